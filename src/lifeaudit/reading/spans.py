"""A lifetime as the span from a start to an end."""

import re
from contextlib import suppress

import numpy as np

from lifeaudit.arrays import Array, quiet
from lifeaudit.errors import InputError
from lifeaudit.reading import dates
from lifeaudit.reading.column import Column
from lifeaudit.reading.splitting import TEXT

CLEAR_MAJORITY = 5  # rows whose dates run one way, for each that runs the other


def unit_of(start: Column) -> str:
    """Give the unit of the spans from a column of starts, or "" if they are plain numbers."""
    if start.is_date:
        return "days"
    return "hours" if start.is_clock else ""


def moments(columns: list[Column], order: str | None, literal: str | None = None) -> list[Array]:
    """Put the start, the end and any further columns on one axis, with `literal` after them.

    `literal` is a date or a number given for --until, and `order` is that of --date-order.
    """
    if columns[0].is_date:
        return _day_numbers(columns, order, literal)
    values = [column.read()[0] for column in columns]
    return [*values, _number(literal, columns[0])] if literal else values


def _day_numbers(columns: list[Column], order: str | None, literal: str | None) -> list[Array]:
    """Read dates as days. If the day and the month could be either way round, ask the user."""
    readings = _readings(columns, order, literal)
    if len(readings) > 1 and "ymd" in readings:
        start, end, *_ = readings["ymd"]
        if (end < start).any():  # it is rare with a short year, so ask only if it could be right
            del readings["ymd"]
    first, *others = readings.values()
    if all(_are_equal(first, other) for other in others):
        return first
    cells = (cell for column in columns for cell in column.present)
    example = next((cell for cell in cells if not re.match(r"\d{4}", cell)), str(literal))
    options = " or ".join(f"--date-order {possible}" for possible in readings)
    raise InputError(
        f"the day and the month cannot be told apart in columns {columns[0]} and {columns[1]}, as "
        f"in {example!r}. Give {options}"
    )


def _readings(
    columns: list[Column], order: str | None, literal: str | None
) -> dict[str, list[Array]]:
    """Give the day numbers of each column and of `literal`, in each order that reads them all."""
    distinct = [
        dates.DateColumn(column.levels.labels, column.first_lines, column.name)
        for column in columns
    ]
    codes = [column.levels.codes for column in columns]
    if literal:
        if np.isnan([dates.day_number(literal, possible) for possible in dates.ORDERS]).all():
            raise InputError(
                f"--until takes a column or a date such as 2024-12-31, not {literal!r}"
            )
        cells = np.array([literal], dtype=TEXT)
        distinct.append(dates.DateColumn(cells, columns[1].lines[:1], "--until"))
        codes.append(np.zeros(1, dtype=int))
    return {
        possible: [days[rows] for days, rows in zip(reading, codes, strict=True)]
        for possible, reading in dates.days(distinct, order).items()
    }


def _are_equal(one: list[Array], other: list[Array]) -> bool:
    return all(np.array_equal(*pair, equal_nan=True) for pair in zip(one, other, strict=True))


def _number(literal: str, like: Column) -> Array:
    """Read the value of --until as a column of clock times or of numbers is read."""
    with suppress(ValueError):
        if like.is_clock:
            return dates.hours(np.array([literal], dtype=TEXT), like.lines, "--until")
        if np.isfinite(float(literal)):
            return np.array([float(literal)])
    raise InputError(f"--until takes a column or a value like those of {like}, not {literal!r}")


def _sampled_spans(start: Column, end: Column) -> list[Array]:
    """Give the days from start to end in the sampled rows, in each order that reads most dates."""
    pairs = list(zip(start.sample, end.sample, strict=True))
    by_order = [
        np.array(
            [dates.day_number(to, order) - dates.day_number(since, order) for since, to in pairs]
        )
        for order in dates.ORDERS
    ]
    fewest_unread = min(np.isnan(days).sum() for days in by_order)
    if fewest_unread == len(pairs):
        return []
    return [days for days in by_order if np.isnan(days).sum() == fewest_unread]


def in_order(one: Column, other: Column) -> tuple[Column, Column] | None:
    """Give the earlier of two columns of dates and then the later, if nearly every row agrees."""
    for days in _sampled_spans(one, other):
        forward, backward = (days > 0).sum(), (days < 0).sum()
        if forward > CLEAR_MAJORITY * backward:
            return one, other
        if backward > CLEAR_MAJORITY * forward:
            return other, one
    return None


@quiet
def correlation(column: Column, start: Column, end: Column) -> float:
    """Correlate a column's numbers with the span between two dates; 0 if negative or unknown."""
    if column.values is None:
        return 0.0
    values, highest = column.values[column.sampled], 0.0
    for days in _sampled_spans(start, end):
        known = np.isfinite(days + values)
        if known.sum() > 2:
            highest = float(np.fmax(highest, np.corrcoef(days[known], values[known])[0, 1]))
    return highest


def grows_with(column: Column, start: Column, end: Column) -> bool:
    """Tell whether a column's numbers clearly rise with the span between two dates."""
    return correlation(column, start, end) > 0.5
