"""Giving columns their roles where the meaning is plain, and refusing where it must be asked."""

import re

import numpy as np

from lifeaudit.errors import InputError
from lifeaudit.reading import events, headers, tallies
from lifeaudit.reading.column import Column
from lifeaudit.reading.options import NONE, Columns, option
from lifeaudit.reading.roles import Roles
from lifeaudit.reading.time_columns import find_lifetime

# The shares of rows in which an entry may exceed the time, or the lower bound. A few such rows
# are typing errors, to be reported later, and a lower bound is 0 for every left-censored unit.
MAX_SHARE_AFTER_TIME, MAX_SHARE_AFTER_LOWER_BOUND = 0.1, 0.5
BODY_WEIGHTS = (20, 300)  # the median person's, in kilograms or in pounds
CLASHES = {
    "n_inspected": ("event", "count", "n_censored", "removed", "lower"),
    "removed": ("n_censored",),
    "unit": ("count", "n_failed", "removed", "lower"),
}


def assign(columns: list[Column], given: Columns) -> Roles:
    """Give each role its column: first those that the user names, then those that are plain.

    Each step claims columns for the roles that are still open, so their order is one of precedence.
    """
    roles = Roles(columns, given)
    _claim_columns_of_stata(roles)
    _claim_tallies(roles)
    if "n_failed" not in roles:
        _claim_event(roles)
        _claim_count(roles)
    find_lifetime(roles)
    _claim_entry(roles)
    if roles.is_open("event", "n_failed"):
        _claim_signs_as_event(roles)
    if roles.is_open("event", "n_failed") and not roles.ignores_rest:
        _refuse_unread_events(roles)
    _refuse_tally_as_event(roles)
    _refuse_clashes(roles)
    return roles


def _claim_columns_of_stata(roles: Roles) -> None:
    """Take `_t`, `_d` and `_t0`, which `stset` writes, before the columns that they came from."""
    by_name = {column.name: column for column in roles.spare}
    time = roles.get("time") if roles.has_lifetime else by_name.get("_t")
    has_event = "_d" in by_name or "event" in roles
    if time is None or time.name != "_t" or not has_event:
        return
    roles["time"] = time
    for role, name in (("event", "_d"), ("entry", "_t0")):
        if name in by_name:
            roles.claim(role, [by_name[name]])
    roles.settled |= {by_name[name] for name in ("_st", "_origin") if name in by_name}


def _claim_tallies(roles: Roles) -> None:
    """Find the numbers failed, censored and at risk, in a table with a row for each time."""
    failed = _whole_numbers_titled(roles, headers.N_FAILED)
    censored = _whole_numbers_titled(roles, headers.N_CENSORED)
    at_risk = _whole_numbers_titled(roles, headers.N_AT_RISK)
    if "n_inspected" in roles:
        roles.claim("n_failed", failed)
        if "n_failed" not in roles:
            raise InputError("--n-inspected needs the numbers that failed too; give --n-failed")
        return
    if roles.has_any("n_failed", "n_censored"):
        if roles.has_any("event", "count"):
            raise InputError("give either --n-failed and --n-censored, or --event and --count")
    else:
        has_tallies = failed and (censored or at_risk)
        if not has_tallies or not roles.is_open("event", "count"):
            return
        # Beside a count, "failed" is the event. But n, in such a table, is the size of the sample.
        if roles.titled(headers.COUNT - {"n"}):
            return
    roles.claim("n_failed", failed)
    if "removed" not in roles:
        roles.claim("n_censored", censored)
    if "n_failed" not in roles:
        raise InputError("--n-censored needs the numbers that failed too; give --n-failed")
    if len(at_risk) == 1 and at_risk[0] in roles.spare and roles.given.n_censored != NONE:
        roles["n_at_risk"] = at_risk[0]


def _whole_numbers_titled(roles: Roles, title: re.Pattern[str]) -> list[Column]:
    """List the spare columns of whole numbers whose header matches a pattern."""
    return [column for column in roles.spare if title.fullmatch(column.key) and column.is_whole]


def _claim_event(roles: Roles) -> None:
    """Find the event by its header, or else by labels such as Deceased and Living."""
    titled = roles.titled(headers.EVENT | headers.CENSORED | headers.EITHER_WAY)
    roles.claim("event", [column for column in titled if not column.is_date])
    roles.claim("event", roles.titled(headers.CNSR))
    if roles.is_open("event"):
        roles.claim("event", [column for column in roles.spare if events.is_plain(column)])


def _claim_count(roles: Roles) -> None:
    """Find the number of units in each row, and ask about a header that may or may not mean it."""
    if len(roles.columns) == 1:
        return
    titled = roles.titled(headers.COUNT)
    roles.claim("count", [column for column in titled if not _holds_row_numbers(column)])

    worded = _whole_numbers_titled(roles, headers.UNIT_COUNT)  # such as "number of items"
    if len(worded) == 1 and _could_count_units(worded[0], roles):
        roles.claim("count", worded)

    doubtful = [
        column for column in roles.titled(headers.MAYBE_COUNT) if not _is_body_weight(column, roles)
    ]
    if doubtful and roles.is_open("count") and not roles.ignores_rest:
        raise InputError(
            f"column {doubtful[0]} may count the units in each row. If so, name it with --count, "
            "or give --n-failed and --n-censored if another column counts the censored units; if "
            f"not, give --count none{_as_inspections(doubtful[0], roles)}"
        )


def _is_body_weight(column: Column, roles: Roles) -> bool:
    """Tell whether `weight` stands beside an age, a sex or a height, and is a person's."""
    are_persons = any(other.key in headers.PERSONAL for other in roles.columns)
    if column.key != "weight" or not are_persons or column.values is None:
        return False
    lightest, heaviest = BODY_WEIGHTS
    return bool(np.nanmin(column.values) > 1 and lightest < np.nanmedian(column.values) < heaviest)


def _as_inspections(failed: Column, roles: Roles) -> str:
    """Give a further sentence if a column may count the failures among the units of another."""
    others = [*roles.spare, *filter(None, [roles.get("count")])]
    totals = [
        column
        for column in others
        if column.key not in headers.ANY_TIME and tallies.could_be_out_of(failed, column)
    ]
    totals.sort(key=lambda column: not column.words & (headers.INSPECTING | headers.COUNT))
    return f". {tallies.inspection_hint(failed, totals[0])}" if totals else ""


def _refuse_tally_as_event(roles: Roles) -> None:
    """Stop at a column such as `failed` that holds 0, 2, 4, 7: it may count, and not be a code."""
    column = roles.get("event")
    if column is None or roles.given.failure or not column.is_whole or events.is_flag(column):
        return
    may_count = headers.N_FAILED.fullmatch(column.key) or column.key in events.FAILED - {"event"}
    if may_count and "=" not in column.name and len(column.labels) > 2:
        raise InputError(
            f"column {column} may count the failures in each row{_as_inspections(column, roles)}. "
            f"If they happened at the row's time, give --n-failed {column.argument}, and "
            "--n-censored for the others; if it holds codes, give --failure for each that means a "
            "failure"
        )


def _refuse_clashes(roles: Roles) -> None:
    """Stop at roles that describe different kinds of table."""
    for role, others in CLASHES.items():
        if role in roles and (clashing := [other for other in others if other in roles]):
            raise InputError(
                f"{option(role)} cannot be used with {option(clashing[0])}, which is column "
                f"{roles[clashing[0]]}"
            )


def _holds_row_numbers(column: Column) -> bool:
    """Tell whether a column runs 1, 2, 3, 4 and so on, as one named n may well do."""
    return len(column.lines) > 3 and column.sample[0] == "1" and column.is_running_number


def _could_count_units(column: Column, roles: Roles) -> bool:
    """Tell whether a column varies as counts do, and is not itself needed as the lifetime."""
    if column.is_running_number or len(column.labels) <= 1:
        return False
    others = [other for other in roles.spare if other is not column]
    return roles.has_lifetime or any(other.is_numeric or other.is_date for other in others)


def _claim_entry(roles: Roles) -> None:
    """Find the age at entry by its header, if its values bear that out.

    Any other column that lies below the time gets a warning, from doubts.py.
    """
    time = roles.get("time") or roles.get("lower")
    if time is None or not roles.is_open("entry"):
        return
    max_share = MAX_SHARE_AFTER_TIME if "time" in roles else MAX_SHARE_AFTER_LOWER_BOUND
    named = [column for column in roles.spare if _is_named_as_entry(column, time)]
    roles.claim("entry", [column for column in named if _lies_below(column, time, max_share)])


def _is_named_as_entry(column: Column, time: Column) -> bool:
    """Tell whether a header names an entry on the scale of the time, as `start` does by `stop`."""
    is_start_beside_stop = column.words & headers.START and time.words & headers.STOP
    if not (headers.names_entry(column.key) or is_start_beside_stop):
        return False
    # An age at entry beside a time since entry is a covariate.
    time_is_an_age = "age" in time.words or bool(time.words & headers.END)
    return time_is_an_age or "age" not in column.words


def _lies_below(column: Column, time: Column, max_share: float) -> bool:
    """Tell whether a column of numbers exceeds the time in at most that share of the rows."""
    if column.is_running_number or column.values is None or time.values is None:
        return False
    return bool(np.mean(column.values > time.values) <= max_share)


def _claim_signs_as_event(roles: Roles) -> None:
    """Take a column of < and > as the time's signs, unless they may belong to other numbers."""
    time = roles.get("time")
    if time is None:
        return
    other_numbers = {
        column.position for column in roles.spare if column.is_numeric and not column.may_identify
    }

    def belongs_to_time(column: Column) -> bool:
        neighbours = {column.position - 1, column.position + 1}
        if not other_numbers:
            return True
        return time.position in neighbours and not other_numbers & neighbours

    near = filter(belongs_to_time, roles.spare)
    roles.claim("event", [column for column in near if events.is_qualifier(column)])


def _refuse_unread_events(roles: Roles) -> None:
    """Stop at a spare column that is too likely to be the event for a warning to do."""
    if "time" not in roles:
        return
    for column in roles.spare:
        texts = [column.name] if column.is_numeric else [column.name, *column.labels]
        if not (events.is_flag(column) or events.mentions_censoring(texts)):
            continue
        if column.is_numeric and not column.is_few_valued:
            raise InputError(
                f"column {column} may hold the times of units still running. If so, move them to "
                f"column {roles['time']}, each with + after it; if not, give --event none"
            )
        as_removals = ""
        if column.is_whole and column.words & headers.REMOVING:
            as_removals = f"if it counts units withdrawn, give --removed {column.argument}; "
        raise InputError(
            f"column {column} may say which units failed. If so, {events.hint(column)}; "
            f"{as_removals}if every unit failed, give --event none"
        )
