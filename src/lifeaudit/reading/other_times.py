"""An unused column that lies on one side of the time: the ages at entry or exit, or a bound."""

from collections.abc import Iterator

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.reading import evidence, headers
from lifeaudit.reading.column import Column
from lifeaudit.reading.evidence import FAINT, FAIR, ROWS_PER_STRAY, STRONG, Meaning
from lifeaudit.reading.lifetimes import Lifetimes

NEAR_THE_TIME = 0.3  # of lower bounds, some reach this share of their upper bounds
SPARSE = 0.2  # the share of empty cells from which a column may date what befell only some units


def as_entry_or_bound(column: Column, values: Array, lifetimes: Lifetimes) -> Iterator[Meaning]:
    """Say what a column could be if it lies on one side of the time in nearly every row."""
    roles, times = lifetimes.roles, lifetimes.time
    is_named_entry = headers.names_entry(column.key)
    are_codes = set(column.labels) <= {"0", "1", ""} or set(column.labels) == {"1", "2"}
    if "n_failed" in roles or (are_codes and not is_named_entry):
        return
    could_be_ages = np.nanmin(values) >= 0 and np.nanmax(values) > 0
    is_often_above = _are_many(values > times, among=~np.isnan(values + times))
    if is_named_entry and is_often_above and roles.is_open("entry"):
        yield Meaning(
            "It exceeds the time, so the time must become the age at exit before you give --entry."
        )
    elif could_be_ages and (weight := evidence.of_order(values, times)):
        if roles.is_open("entry"):
            yield from _as_earlier_time(column, values, weight, lifetimes)
    elif "time" in roles and (weight := evidence.of_order(times, values)):
        yield from _as_later_time(column, values, weight, lifetimes)


def _are_many(rows: Array, among: Array) -> bool:
    """Tell whether more of some rows are marked than typing errors would account for."""
    return bool(np.count_nonzero(rows & among) > np.count_nonzero(among) // ROWS_PER_STRAY)


def _is_sparse_time(column: Column) -> bool:
    """Tell whether a column is named as a time and is empty for many units."""
    is_time = headers.mentions_time(column.key) and column.is_numeric
    return is_time and bool(column.missing.mean() > SPARSE)


def _as_earlier_time(
    column: Column, values: Array, weight: float, lifetimes: Lifetimes
) -> Iterator[Meaning]:
    """Say that a column below the time could hold the ages at entry, or lower bounds.

    The time of a relapse is below it too. But that is one of several times that many units lack;
    or it equals the time of some failures, as no entry does, and is below that of censored units,
    as no lower bound is.
    """
    times, running, earlier = lifetimes.time, lifetimes.upper == np.inf, column.argument
    others = (other for other in lifetimes.roles.columns if other is not column)
    is_one_of_several = _is_sparse_time(column) and any(map(_is_sparse_time, others))
    is_age_on_another_scale = column.key in headers.PERSONAL and weight <= FAIR
    if is_one_of_several or is_age_on_another_scale:
        weight = FAINT
    is_named = bool(column.words & headers.ENTERING)
    as_entry = min(weight, FAIR) if _are_many(values == times, among=~running) else weight
    # An empty entry leaves its row out, which would drop the units that were seen from new.
    fill = "write 0 for units seen from new and " if np.isnan(values).any() else ""
    yield Meaning(
        f"It is below the time: if it holds the ages at entry, {fill}give --entry {earlier}.",
        STRONG if is_named else as_entry,
        is_named,
    )
    if (time := lifetimes.roles.get("time")) and np.nanmax(values / times) > NEAR_THE_TIME:
        fits_a_bound = not (running & (values > 0) & (values < times)).any()
        yield Meaning(
            f"If it holds lower bounds, give --lower {earlier} --upper {time.argument}.",
            weight if fits_a_bound else min(weight, FAIR),
        )


def _as_later_time(
    column: Column, values: Array, weight: float, lifetimes: Lifetimes
) -> Iterator[Meaning]:
    """Say that a column above the time could hold upper bounds, or the ages at exit."""
    roles, times, running = lifetimes.roles, lifetimes.time, lifetimes.upper == np.inf
    earlier, later = roles["time"].argument, column.argument
    is_bounded = np.isfinite(values)
    if running.any() and np.array_equal(is_bounded, ~running):
        weight = STRONG
    elif weight <= FAIR and not roles.chose_lifetime:
        return  # it is too far above to be a bound, and the user has said which column is the exit
    elif _are_many(values == times, is_bounded) and (running & is_bounded & (values > times)).any():
        weight = min(weight, FAIR)  # as the time of a death is, after that of a relapse
    yield Meaning(
        f"It is above the time: if it holds upper bounds, give --lower {earlier} --upper {later}.",
        weight,
    )
    if is_bounded.all() and "entry" not in roles:
        yield Meaning(
            f"If the two are the ages at entry and exit, give --entry {earlier} --time {later}.",
            weight,
        )
