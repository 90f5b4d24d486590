"""What the unused columns may mean, judged by their values and so in any language."""

import re
from collections import Counter
from collections.abc import Iterator

import numpy as np

from lifeaudit.arrays import Array, quiet
from lifeaudit.reading import events, headers, numbers, spans
from lifeaudit.reading.column import Column, listed
from lifeaudit.reading.lifetimes import Lifetimes
from lifeaudit.reading.options import NONE
from lifeaudit.reading.roles import LIFETIME_ROLES, Roles

MAX_WARNINGS = 6  # columns that get a warning of their own
MAX_NEIGHBOURS = 50  # columns that are searched for a second count, lest a wide table be slow
MAX_DIGIT_CODES = 6  # an event in digits has 0 and a code for each of a few modes of failure
# With many modes of failure, the code of the running units still has this share of the rows.
# Numbers tie by chance more often than labels do.
COMMONEST_NUMBER, COMMONEST_LABEL = 0.3, 0.15
SMALL_COUNT = 10  # counts of units nearly always have one this low
MAX_GROUPS, FEW_GROUPS = 30, 12  # the rows of grouped data: at most, and in a short table
ROWS_PER_STRAY = 20  # a typing error in one of so many rows must not hide an entry or a bound
NEAR_THE_TIME = 0.3  # of lower bounds, some reach this share of their upper bounds
# The correlation with the span between two dates from which the time is taken to measure it.
# A header such as `hours` needs little support. Without one, the time must be that span.
SUPPORTS_A_HEADER, IS_THE_SPAN = 0.5, 0.999
_NON_DETECTS = headers.phrases("nd, n d, u, bdl, lod, loq, lloq, mdl, blq, bql")


@quiet
def doubts(roles: Roles, lifetimes: Lifetimes) -> list[str]:
    """Give a warning for each way in which the table may have been misread."""
    doubter = _Doubter(roles, lifetimes)
    return [*doubter.of_the_time(), *doubter.of_spare_columns()]


class _Doubter:
    """A table as it was read, to be compared with the other ways of reading it."""

    def __init__(self, roles: Roles, lifetimes: Lifetimes) -> None:
        self.roles, self.lifetimes = roles, lifetimes
        self.time = roles.get("time")
        self.we_chose_the_time = roles.given.stated.keys().isdisjoint(LIFETIME_ROLES)
        self.time_is_titled = bool(self.time and self.time.words & headers.ANY_TIME)
        self.chosen_event = None if roles.given.event else roles.get("event")
        # A column of one value may be something else, and another the real event.
        is_constant = self.chosen_event is not None and len(self.chosen_event.labels) == 1
        self.lacks_event = roles.is_open("n_failed") and (roles.is_open("event") or is_constant)

    def of_the_time(self) -> Iterator[str]:
        """Warn if the column that we took for the time may not hold the lifetimes."""
        if self.time and self.we_chose_the_time:
            yield from self._of_its_values(self.time)
            yield from self._of_unused_dates(self.time)

    def _of_its_values(self, time: Column) -> Iterator[str]:
        """Warn of a time that looks like dates, or like the numbers of the units or the rows."""
        is_grouped = self.roles.has_any("count", "n_failed")
        if is_grouped or len(time.lines) <= 4:  # such times may well be 1, 2, 3
            return
        is_alone = len(self.roles.columns) == 1
        is_numbering = time.is_running_number or (time.may_identify and not self.time_is_titled)
        if time.is_date or (is_numbering and not is_alone):
            likeness = "dates" if time.is_date else "the units' numbers"
            yield (
                f"Column {time} is read as the lifetimes, but looks like {likeness}. Name the "
                "lifetimes with --time."
            )
        elif is_alone and time.mark == "," and _counts_up(np.floor(self.lifetimes.time)):
            yield (
                "The commas are read as decimal marks, but the numbers before them count up. "
                "If they part two columns, give --delimiter , and --time 2; if not, --time 1."
            )

    def _of_unused_dates(self, time: Column) -> Iterator[str]:
        """Warn of two spare columns of dates whose span the time does not follow."""
        dates = [column for column in self.roles.spare if column.is_date]
        pair = spans.in_order(dates[0], dates[-1]) if len(dates) > 1 else None
        if pair is None:
            return
        start, end = pair
        enough = SUPPORTS_A_HEADER if self.time_is_titled else IS_THE_SPAN
        if spans.correlation(time, start, end) < enough:
            yield (
                f"Column {time} is read as the lifetimes, and the dates in {listed(dates)} are not "
                f"used. If the lifetime is the span between two, give --start {start.argument} "
                f"--end {end.argument}; if not, --time {time.argument}."
            )

    def of_spare_columns(self) -> list[str]:
        """Warn of each unused column that may mean something, up to MAX_WARNINGS of them."""
        warnings: list[str] = []
        for column in self.roles.spare:
            meanings = " ".join(self._possible_meanings(column))
            if not meanings:
                continue
            if len(warnings) == MAX_WARNINGS:
                warnings.append(
                    f"Further unused columns, from {column} on, are in doubt too. Settle those "
                    "above to see them, or keep only the columns needed."
                )
                break
            warnings.append(
                f"Column {column} is not used. {meanings} If it has no bearing, give --ignore "
                f"{column.argument}."
            )
        return warnings

    def _possible_meanings(self, column: Column) -> Iterator[str]:
        """Give a sentence for each role that a column could have, with the option that sets it."""
        if not column.present and any(map(numbers.is_error, column.labels)):
            yield "It holds only errors, or formulas that were never calculated."
        if _identifies_the_units(column) or self._repeats_a_role(column):
            return
        yield from self._as_event(column)
        if self.we_chose_the_time:
            yield from self._as_time(column)
        if column.is_clock and self.time and not self.time.is_clock:
            return  # a time of day has no place on the scale of the lifetimes
        if column.is_date:
            if "start" in self.roles:
                yield (
                    "If it dates the start, the end or a late entry, give --start, --end or "
                    "--entry."
                )
        elif column.key not in headers.GROUPING and column.values is not None:
            yield from self._as_counts(column, column.values)
            yield from self._as_entry_or_bound(column, column.values)

    def _repeats_a_role(self, column: Column) -> bool:
        """Tell whether a column is a copy of one that is used."""
        return any(
            column.sample == used.sample and np.array_equal(column.levels.codes, used.levels.codes)
            for used in self.roles.values()
        )

    def _as_event(self, column: Column) -> Iterator[str]:
        """Say so if a column could tell the failures from the censored units."""
        if self.lacks_event:
            could_be_event = _looks_like_codes(column)
        else:
            could_be_event = bool(self.chosen_event and _contradicts(column, self.chosen_event))
        if could_be_event:
            yield f"If it says which units failed, {events.hint(column)}."
            if {headers.key(label) for label in column.labels} & _NON_DETECTS:
                yield "If it marks values below a limit, write those as in <0.75."
        elif events.is_qualifier(column):
            yield "If its signs belong to the lifetimes, write them there, as in <0.75."

    def _as_time(self, column: Column) -> Iterator[str]:
        """Say so if a column could hold the lifetimes, as it is or once its units are removed."""
        if "lower" in self.roles:
            could_be_time = column.key in headers.TIME and column.is_numeric
        elif column.is_clock:
            could_be_time = not self.time_is_titled
        elif self.time and not self.time.is_clock:
            could_be_time = False
        else:  # dates or clock times were preferred to it
            could_be_time = column.is_numeric and not (column.is_date or events.is_flag(column))
        if could_be_time:
            yield f"If it holds the lifetimes, give --time {column.argument}."
        elif not self.time_is_titled and _holds_numbers_with_units(column):
            yield "If it holds the lifetimes, write them as bare numbers in one unit."

    def _as_counts(self, column: Column, values: Array) -> Iterator[str]:
        """Say so if a column could count all the units in each row, or the censored ones."""
        roles = self.roles
        is_settled = roles.given.count == NONE or roles.has_any("n_censored", "n_at_risk")
        if is_settled or not column.is_whole or not self._look_like_counts(values):
            return
        has_event = "event" in roles
        if counted := roles.get("n_failed") or roles.get("count"):
            if not has_event:
                yield (
                    f"If it counts the censored units, give --n-failed {counted.argument} "
                    f"--n-censored {column.argument}."
                )
            return
        yield f"If it counts the units in each row, give --count {column.argument}."
        others = (other for other in roles.spare[:MAX_NEIGHBOURS] if other is not column)
        if not has_event and any(not other.may_identify and other.is_whole for other in others):
            yield (
                "If failed and censored units are counted apart, give --n-failed and --n-censored."
            )

    def _look_like_counts(self, values: Array) -> bool:
        """Tell whether whole numbers are small, or are in a table as short as a grouped one."""
        largest = np.nanmax(values)
        if largest < 2:  # 0 and 1 are codes
            return False
        smallest = np.nanmin(values)
        if smallest <= SMALL_COUNT or np.nanmedian(values) <= 2 * SMALL_COUNT:
            return True
        is_short_and_sorted = (
            len(values) <= MAX_GROUPS and (np.diff(self.lifetimes.lower) >= 0).all()
        )
        are_few_and_uneven = len(values) <= FEW_GROUPS and largest >= 5 * smallest
        return bool(is_short_and_sorted or are_few_and_uneven)

    def _as_entry_or_bound(self, column: Column, values: Array) -> Iterator[str]:
        """Say what a column could be if it lies on one side of the time in nearly every row."""
        roles = self.roles
        is_named_entry = headers.names_entry(column.key)
        if "n_failed" in roles or (set(column.labels) <= {"0", "1", ""} and not is_named_entry):
            return
        times = self.lifetimes.upper if "lower" in roles else self.lifetimes.time
        strays = np.count_nonzero(~np.isnan(values + times)) // ROWS_PER_STRAY
        rows_below, rows_above = np.count_nonzero(values < times), np.count_nonzero(values > times)
        lies_below = rows_below > 0 and rows_above <= strays
        lies_above = rows_above > 0 and rows_below <= strays
        if is_named_entry and rows_above > strays and roles.is_open("entry"):
            yield "It exceeds the time, so for --entry the time must first become the age at exit."
        elif lies_below and np.nanmin(values) >= 0 and np.nanmax(values) > 0:
            if roles.is_open("entry"):
                yield from self._as_earlier_time(column, values)
        elif lies_above and self.time:
            yield from self._as_later_time(column, values, self.time)

    def _as_earlier_time(self, column: Column, values: Array) -> Iterator[str]:
        """Say that a column below the time could hold the ages at entry, or lower bounds."""
        earlier = column.argument
        yield f"It is below the time: if it holds the ages at entry, give --entry {earlier}."
        if self.time and np.nanmax(values / self.lifetimes.time) > NEAR_THE_TIME:
            yield f"If it holds lower bounds, give --lower {earlier} --upper {self.time.argument}."

    def _as_later_time(self, column: Column, values: Array, time: Column) -> Iterator[str]:
        """Say that a column above the time could hold upper bounds, or the ages at exit."""
        earlier, later = time.argument, column.argument
        yield (
            f"It is above the time: if it holds upper bounds, give --lower {earlier} --upper "
            f"{later}."
        )
        if np.isfinite(values).all() and "entry" not in self.roles:
            yield (
                f"If the two are the ages at entry and exit, give --entry {earlier} --time {later}."
            )


def _counts_up(values: Array) -> bool:
    return bool((np.diff(values) == 1).all())


def _identifies_the_units(column: Column) -> bool:
    """Tell whether a column is a running number, or is named as an identifier and could be one."""
    rows = len(column.lines)
    if column.is_running_number and rows > 3:  # just 1, 2, 3 may as well be counts or codes
        return True
    if not column.is_named_identifier:
        return False
    return "id" in column.words or len(column.labels) == rows or not column.is_few_valued


def _looks_like_codes(column: Column) -> bool:
    """Tell whether a column has few values, blanks or one common value, as an event column has."""
    labels, cells = column.labels, column.sample
    if len(labels) < 2:
        return events.says_running(labels[0])
    if column.is_whole and max(map(len, labels)) == 1 and len(labels) <= MAX_DIGIT_CODES:
        return True
    has_repeats = len(set(cells)) < len(cells)
    if column.is_few_valued and (has_repeats or not column.is_numeric):
        return True
    if any(label.lower() in numbers.MISSING for label in labels):
        return True
    least_share = COMMONEST_NUMBER if column.is_numeric else COMMONEST_LABEL
    return has_repeats and max(Counter(cells).values()) >= least_share * len(cells)


def _holds_numbers_with_units(column: Column) -> bool:
    """Tell whether most cells are like "12 h", and too varied to be categories."""
    if column.is_numeric or column.is_date or column.is_few_valued:
        return False
    with_units = [cell for cell in column.present if re.fullmatch(r"\d[\d.,]* ?[^\W\d].*", cell)]
    return len(with_units) > len(column.present) / 2


def _contradicts(column: Column, event: Column) -> bool:
    """Tell whether a column speaks of censoring, and parts the units otherwise than the event."""
    speaks_of_censoring = events.is_plain(column) or (
        events.names_censoring(column) and column.is_few_valued
    )
    if not speaks_of_censoring:
        return False
    combinations = set(zip(column.sample, event.sample, strict=True))
    return len(combinations) > len(set(column.sample))
