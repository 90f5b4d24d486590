"""Recurrent events: several rows of one unit, whose times are its ages since it was new."""

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.reading import evidence, headers
from lifeaudit.reading.column import Column

HEAD = 5000  # rows that are searched for units, in a column whose header does not name them


def _in_sequence(unit: Array, age: Array, running: Array) -> tuple[Array, Array]:
    """Sort rows by unit and age, and mark in that order the rows that follow one of their unit."""
    order = np.lexsort((running, age, unit))
    return order, np.r_[False, np.diff(unit[order]) == 0]


def last_failures(column: Column, age: Array, running: Array, keep: Array, splits: bool) -> Array:
    """Give each row the age at which its unit last failed before it, or 0.

    A unit with the ages 90, 343 and 694 gets 0, 90 and 343. With `splits`, the rows have entry
    times, so a unit may go on after a censored row.
    """
    unit = column.levels.codes
    is_lost_from_a_unit = ~keep & np.isin(unit, unit[keep])
    column.forbid(
        is_lost_from_a_unit | (column.missing & keep),
        "leaves a unit's history incomplete, so the gaps between its failures are not known. Give "
        "each of its rows a unit and every other value, or remove them all",
    )
    order, follows = _in_sequence(unit, age, running)
    after_censoring = follows & np.roll(running[order], 1) & keep[order]
    if after_censoring.any() and not splits:
        place = after_censoring.argmax()
        raise column.fault(
            order[place],
            f"goes on after it was censored in row {column.lines[order[place - 1]]}. --unit needs "
            "the ages since the unit was new; if the times are gaps already, leave it out",
        )
    starts_anew = ~follows | np.roll(~running[order], 1)
    origin = np.where(follows, np.roll(age[order], 1), 0.0)
    latest_start = np.maximum.accumulate(np.where(starts_anew, np.arange(len(order)), 0))
    return origin[latest_start][np.argsort(order)]


def look_like_gaps(column: Column, age: Array) -> bool:
    """Tell whether each unit's rows stand together, and their times both rise and fall."""
    unit = column.levels.codes
    follows = np.diff(unit) == 0
    stand_together = np.count_nonzero(~follows) + 1 == len(np.unique(unit))
    steps = np.diff(age)[follows]
    return bool(stand_together and (steps > 0).any() and (steps < 0).any())


def weight_as_units(column: Column, age: Array, running: Array) -> float:
    """Weigh the sign that a column names units which have several rows, with cumulative ages.

    Such a unit is censored only in its last row. That is not so of paired organs, or of gaps.
    """
    is_named = headers.names_unit(column.key)
    if column.is_running_number or (column.is_numeric and not (column.is_whole or is_named)):
        return evidence.NOTHING
    if is_named:
        rows, unit = np.flatnonzero(~column.missing), column.levels.codes[~column.missing]
    else:
        cells = np.array(column.texts(slice(HEAD)))
        rows = np.flatnonzero(cells != "")
        unit = np.unique(cells[rows], return_inverse=True)[1]
    size = np.bincount(unit)[unit]
    if size.max(initial=0) < 2:
        return evidence.NOTHING
    age, running = age[rows], running[rows]
    order, follows = _in_sequence(unit, age, running)
    strays = np.count_nonzero(follows & np.roll(running[order], 1))
    ends = running & (size > 1)
    if strays > np.count_nonzero(ends) // evidence.ROWS_PER_STRAY:
        return evidence.NOTHING
    is_constant = size[0] == len(rows)  # such as `unit`, with "hours" in every row
    if is_named and (column.is_whole or "id" in column.words or not is_constant):
        return evidence.STRONG
    if np.count_nonzero(ends) < 3:
        return evidence.NOTHING
    # By chance, a censored row is the last of its unit's n rows once in n times.
    return float(evidence.FALSE_ALARMS**2 * np.prod(size[ends], dtype=float))
