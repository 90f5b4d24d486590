"""Warnings of the ways in which a table may have been misread."""

from collections.abc import Iterator

import numpy as np

from lifeaudit.arrays import Array, quiet
from lifeaudit.reading import headers, spans
from lifeaudit.reading.column import Column, listed
from lifeaudit.reading.lifetimes import Lifetimes
from lifeaudit.reading.options import REST
from lifeaudit.reading.roles import Roles
from lifeaudit.reading.unused import Meaning, doubtful_columns

MAX_EXPLAINED = 3  # doubtful columns for which the warning gives an option; it names the others
# The correlation with the span between two dates from which the time is taken to measure it.
# A header such as `hours` needs little support. Without one, the time must be that span.
SUPPORTS_A_HEADER, IS_THE_SPAN = 0.5, 0.999


@quiet
def doubts(roles: Roles, lifetimes: Lifetimes) -> list[str]:
    """Warn of a doubtful column of times, and once of all the doubtful columns that are unused."""
    warnings: list[str] = []
    if (time := roles.get("time")) and roles.chose_lifetime:
        warnings += _of_its_values(time, roles, lifetimes)
        warnings += _of_unused_dates(time, roles)
    if not roles.ignores_rest and (doubtful := doubtful_columns(roles, lifetimes)):
        warnings.append(_of_unused_columns(doubtful, roles))
    return warnings


def _of_unused_columns(doubtful: dict[Column, list[Meaning]], roles: Roles) -> str:
    """Say all that the likeliest column may be, and then the likeliest meaning of the next."""
    first, *others = doubtful
    sentences = [f"Column {first} is not used.", *(meaning.text for meaning in doubtful[first])]
    for column in others[: MAX_EXPLAINED - 1]:
        sentences += [f"Nor is {column}.", doubtful[column][0].text]
    if unexplained := others[MAX_EXPLAINED - 1 :]:
        sentences.append(f"Also in doubt: {listed(unexplained)}.")
    ignored = [column.argument for column in doubtful] if roles.has_header(REST) else [REST]
    flags = " ".join(f"--ignore {name}" for name in ignored)
    return " ".join([*sentences, f"Otherwise give {flags}."])


def _of_its_values(time: Column, roles: Roles, lifetimes: Lifetimes) -> Iterator[str]:
    """Warn of a time that looks like dates, or like the numbers of the units or the rows."""
    is_grouped = roles.has_any("count", "n_failed")
    if is_grouped or len(time.lines) <= 4:  # such times may well be 1, 2, 3
        return
    is_alone, is_titled = len(roles.columns) == 1, bool(time.words & headers.ANY_TIME)
    is_numbering = time.is_running_number or (time.may_identify and not is_titled)
    if time.is_date or (is_numbering and not is_alone):
        likeness = "dates" if time.is_date else "the units' numbers"
        yield (
            f"Column {time} is read as the lifetimes, but looks like {likeness}. Name the "
            "lifetimes with --time."
        )
    elif is_alone and time.mark == "," and _counts_up(np.floor(lifetimes.time)):
        yield (
            "The commas are read as decimal marks, but the numbers before them count up. "
            "If they part two columns, give --delimiter , and --time 2; if not, --time 1."
        )


def _of_unused_dates(time: Column, roles: Roles) -> Iterator[str]:
    """Warn of two spare columns of dates whose span the time does not follow."""
    dates = [column for column in roles.spare if column.is_date]
    pair = spans.in_order(dates[0], dates[-1]) if len(dates) > 1 else None
    if pair is None:
        return
    start, end = pair
    enough = SUPPORTS_A_HEADER if time.words & headers.ANY_TIME else IS_THE_SPAN
    if spans.correlation(time, start, end) < enough:
        yield (
            f"Column {time} is read as the lifetimes, and the dates in {listed(dates)} are not "
            f"used. If the lifetime is the span between two, give --start {start.argument} "
            f"--end {end.argument}; if not, --time {time.argument}."
        )


def _counts_up(values: Array) -> bool:
    return bool((np.diff(values) == 1).all())
