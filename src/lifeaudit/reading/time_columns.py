"""Which columns hold the lifetime: one time, two bounds, or a start and an end."""

import numpy as np

from lifeaudit.errors import InputError
from lifeaudit.reading import events, headers, spans
from lifeaudit.reading.column import Column, listed
from lifeaudit.reading.roles import LIFETIME_ROLES, Roles

CALENDARS = ((1900, 2100), (30_000, 55_000))  # years, and a spreadsheet's day numbers
FORMS = ({"time"}, {"lower", "upper"}, {"start", "end"})
MIN_SERIAL_NUMBERS = 8  # fewer lifetimes may well all differ and have equally many digits


def find_lifetime(roles: Roles) -> None:
    """Give columns to one of the FORMS of a lifetime, by their headers or else by their values."""
    if roles.has_any("lower", "upper") and "time" not in roles:  # the user may have named only one
        roles.claim("lower", roles.titled(headers.LOWER))
        roles.claim("upper", roles.titled(headers.UPPER))
    for claim in (
        _claim_titled_bounds,
        _claim_titled_time,
        _claim_numbers_named_start_and_end,
        _claim_time_and_event_without_header,
        _claim_by_values,
    ):
        if not roles.has_lifetime:
            claim(roles)

    if roles.keys() & LIFETIME_ROLES not in FORMS:
        raise InputError(
            "give either --time, or both --lower and --upper, or both --start and --end"
        )
    if roles.given.until and "end" not in roles:
        raise InputError("--until needs a start and an end; give --start and --end")
    if "time" in roles and roles["time"].is_date and not roles["time"].is_numeric:
        raise roles["time"].fault(0, "is a date, and not a lifetime. Give --start and --end")


def _claim_titled_bounds(roles: Roles) -> None:
    """Take a pair such as `left` and `right`, or `lower limit` and `upper limit`, as bounds."""
    # In a survival table, lower and upper are the limits of an interval for the curve.
    if "n_failed" in roles and roles.titled(headers.TIME):
        return
    pairs = [(roles.titled(lower), roles.titled(upper)) for lower, upper in headers.BOUNDS]
    if not roles.titled(headers.ANY_TIME):
        pairs.append(_worded_as_bounds(roles))
    for lower, upper in pairs:
        if lower and upper and not roles.has_lifetime:
            roles.claim("lower", lower)
            roles.claim("upper", upper)


def _worded_as_bounds(roles: Roles) -> tuple[list[Column], list[Column]]:
    """List the columns with `lower` in their header, and those with `upper`.

    Both lists are empty if more columns than these could be the time.
    """
    worded = [
        column for column in roles.spare if column.words & {"lower", "upper"} and not column.is_date
    ]
    if len(worded) < len(_possible_times(roles)):
        return [], []
    lower = [column for column in worded if "lower" in column.words]
    upper = [column for column in worded if "upper" in column.words]
    return lower, upper


def _claim_titled_time(roles: Roles) -> None:
    """Find the time by its header: `time` before `follow-up time`, and that before `days`."""

    def undated(columns: list[Column]) -> list[Column]:
        return [column for column in columns if column.is_numeric or not column.is_date]

    roles.claim("time", undated(roles.titled(headers.TIME)))

    worded = [
        column
        for column in roles.spare
        if headers.TIME & column.words and column.is_numeric and not headers.names_entry(column.key)
    ]
    are_start_and_end_time = len(worded) == 2 and _named_start_and_end(worded)
    if not are_start_and_end_time:
        roles.claim("time", worded)

    roles.claim("time", undated(roles.titled(headers.TIME_UNITS)))

    is_from_cdisc = "event" in roles and roles["event"].key in headers.CNSR
    if is_from_cdisc:
        roles.claim("time", roles.titled({"aval"}))

    has_entry = "entry" in roles or any(
        headers.names_entry(column.key) and column.is_numeric for column in roles.spare
    )
    if has_entry:  # then `exit` is the age at exit
        exits = [column for column in _possible_times(roles) if column.words & headers.END]
        roles.claim("time", exits)


def _named_start_and_end(columns: list[Column]) -> tuple[Column, Column] | None:
    """Give the one column that is named as a start and the one named as an end, if both exist."""
    starts = [column for column in columns if column.words & headers.START]
    ends = [column for column in columns if column.words & headers.END]
    if len(starts) == len(ends) == 1 and starts != ends:
        return starts[0], ends[0]
    return None


def _claim_numbers_named_start_and_end(roles: Roles) -> None:
    """Decide whether such numbers are points on a calendar, bounds, or ages at entry and exit."""
    numeric = [column for column in roles.spare if column.is_numeric and not column.is_date]
    pair = _named_start_and_end(numeric)
    if not pair or not roles.is_open("entry"):
        return
    start, end = pair
    as_ages = f"--entry {start.argument} --time {end.argument}"
    other_readings = (
        f"If they bound each failure, give --lower {start.argument} --upper {end.argument}; if "
        f"the lifetime is their difference, --start {start.argument} --end {end.argument}"
    )
    has_event = "event" in roles
    others = (column for column in roles.spare if column not in pair)
    if "date" in start.words & end.words:  # a spreadsheet's day numbers
        roles.update(start=start, end=end)
    elif not has_event and "*" in (*start.labels, *end.labels):  # Minitab's open ends
        roles.update(lower=start, upper=end)
    elif has_event and _could_be_ages(start, end):
        roles.update(entry=start, time=end)
        is_as_in_r = end.words & headers.STOP and "count" not in roles  # start, stop and status
        if not is_as_in_r:
            roles.warnings.append(
                f"Columns {start} and {end} are read as the ages at entry and at exit "
                f"({as_ages}). {other_readings}."
            )
    elif not has_event and any(map(events.is_flag, others)):
        roles.update(entry=start, time=end)  # the event column is asked about first
    else:
        raise InputError(
            f"cannot tell what the columns {start} and {end} are. {other_readings}; if they are "
            f"the ages at entry and at exit, {as_ages}"
        )


def _could_be_ages(start: Column, end: Column) -> bool:
    """Tell whether every unit has an end, and nothing suggests years or day numbers."""
    is_on_a_calendar = start.values is not None and any(
        np.all((start.values > first) & (start.values < last)) for first, last in CALENDARS
    )
    if is_on_a_calendar and not end.words & headers.STOP:
        return False
    return not end.missing.any()


def _claim_time_and_event_without_header(roles: Roles) -> None:
    """Take two bare columns as the time and the event, if the second has codes such as 0 and 1."""
    spare = roles.spare
    has_header = bool(roles.columns[0].grid.header)
    if not has_header and not roles and len(spare) == 2 and events.is_flag(spare[1]):
        roles["time"] = spare[0]
        roles.claim("event", [spare[1]])


def _possible_times(roles: Roles) -> list[Column]:
    """List the spare columns of numbers that could be lifetimes.

    Dates, the units' numbers and entry times are dropped in turn, unless no other column is left.
    """
    possible = [column for column in roles.spare if column.is_numeric or len(roles.columns) == 1]
    if len(possible) > 1 and possible[0].grid.header:
        possible = [
            column
            for column in possible
            if column.key not in headers.IDENTIFIER and not events.is_flag(column)
        ]
    for is_unlikely in (
        lambda column: column.is_date,
        lambda column: column.is_running_number or column.is_named_identifier,
        lambda column: headers.names_entry(column.key),
    ):
        possible = [column for column in possible if not is_unlikely(column)] or possible
    return possible


def _claim_by_values(roles: Roles) -> None:
    """Take two dates, clock times or the only possible column of numbers; or else ask the user."""
    possible = _possible_times(roles)
    if "count" in roles and not roles.given.count and roles["count"].key == "n":
        possible.append(roles["count"])  # in a fatigue test, N is the cycles to failure
    likely = [
        column
        for column in possible
        if not (column.may_identify or column.is_few_valued or column.is_date)
    ]
    dates = [column for column in roles.spare if column.is_date]
    clocks = [column for column in roles.spare if column.is_clock]

    if len(dates) > 1 and (pair := _dates_of_lifetime(dates, likely, "event" in roles)):
        roles.update(start=pair[0], end=pair[1])
    elif len(clocks) == 1 and not likely:
        roles["time"] = clocks[0]
    elif len(clocks) == 2 and not likely and (pair := _named_start_and_end(clocks)):
        roles.update(start=pair[0], end=pair[1])
    elif len(possible) == 1 and not _is_surely_no_time(possible[0], roles):
        roles["time"] = possible[0]
    else:
        advice = "Name it with --time"
        if not roles.columns[0].grid.header:
            advice += " (a position, or `all` if every cell is a lifetime)"
        if len(dates) > 1 or len(clocks) > 1:
            advice += ", or give --start and --end"
        elif len(possible) > 1:
            advice += ", or give --lower and --upper, --entry and --time, or --start and --end"
        raise InputError(
            f"cannot tell which of the columns {listed(roles.columns)} holds the times. {advice}"
        )


def _is_surely_no_time(column: Column, roles: Roles) -> bool:
    """Tell whether the only column of numbers is the count, or just numbers the units."""
    if column is roles.get("count"):
        return True
    # Grouped data may well have the times 1, 2, 3 and so on.
    if len(roles.columns) == 1 or roles.has_any("count", "n_failed"):
        return False
    has_rival = any(other.is_date or other.is_clock for other in roles.spare)
    return column.is_running_number and (has_rival or column.is_named_identifier)


def _dates_of_lifetime(
    dates: list[Column], rivals: list[Column], has_event: bool
) -> tuple[Column, Column] | None:
    """Give the dates of the start and the end, unless a rival column of numbers may be the time."""
    named = _named_start_and_end(dates)
    pair = named
    if pair is None and len(dates) == 2:
        pair = spans.in_order(*dates)
    if pair is None or not rivals:
        return pair
    dates_are_plain = named is not None and has_event
    if not (dates_are_plain or all(map(_is_like_serial_numbers, rivals))):
        return None
    # A mileage or a count of hours grows with the days in service; a covariate need not.
    if any(spans.grows_with(rival, *pair) for rival in rivals):
        return None
    return pair


def _is_like_serial_numbers(column: Column) -> bool:
    """Tell whether a column holds whole numbers of one length, of which no two are alike."""
    cells = column.sample
    all_differ = len(cells) >= MIN_SERIAL_NUMBERS and len(set(cells)) == len(cells)
    return column.is_whole and all_differ and len(set(map(len, cells))) == 1
