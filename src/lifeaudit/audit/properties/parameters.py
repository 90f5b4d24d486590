"""Testing whether a table of properties is right for other parameter values than it states."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.audit.causes import Cause
from lifeaudit.audit.cells import Slip
from lifeaudit.audit.other_values import Values, best_fitting, changes, in_words, total_misfit
from lifeaudit.audit.printed import Printed
from lifeaudit.audit.properties.quantities import Quantity, Recomputed
from lifeaudit.distributions.law import distribution
from lifeaudit.distributions.registry import find_family
from lifeaudit.errors import InputError

MOST_CLUES = 5  # numbers that a search fits, as each is an integral
MOST_ROWS = 4  # that are searched one by one; more than these have another fault
MOST_CHANGED = 2  # parameters
MOST_DIGITS = 3  # of a value that an author would have chosen


class Clue(NamedTuple):
    """A printed number, what it may be with the likeliest first, and its stated distribution."""

    printed: Printed
    meanings: tuple[Quantity, ...]
    ours: Recomputed
    is_unsettled: bool  # whether it is off, and has no cause yet

    @property
    def stated(self) -> Values:
        """The parameter values of its row."""
        return self.ours.life.parameters


class _Change(NamedTuple):
    """A way in which the values behind a table may differ from those in it."""

    cause: Cause
    statement: str
    apply: Callable[[Values], Values]


class _Distributions:
    """The properties of one model at any values, each computed once."""

    def __init__(self, model: str) -> None:
        self.model = model
        self._known: dict[tuple[float, ...], Recomputed | None] = {}

    def value(self, clue: Clue, values: Values) -> float:
        """Compute a number at other values, under the convention that comes nearest to it."""
        key = tuple(values.values())
        if key not in self._known:
            try:
                self._known[key] = Recomputed(distribution(self.model, **values))
            except InputError:
                self._known[key] = None
        ours = self._known[key]
        cells = [ours.cell(meaning) for meaning in clue.meanings] if ours else []
        trusted = [float(cell.value) for cell in cells if not cell.void and np.isfinite(cell.value)]
        return min(trusted, key=lambda value: abs(value - clue.printed.value), default=np.nan)

    def fits(self, clue: Clue, change: _Change) -> bool:
        """Tell whether a number is right once its row's values are changed."""
        return clue.printed.agrees(self.value(clue, change.apply(clue.stated)))


def slips_of_other_parameters(clues: Sequence[Clue]) -> list[list[Slip]]:
    """List for each number what it would be under the changes of values that mend several.

    A change is tried on the whole table, and failing that on each row that is mostly off.
    """
    slips: list[list[Slip]] = [[] for _ in clues]
    rows: dict[Recomputed, list[int]] = defaultdict(list)
    for place, clue in enumerate(clues):
        rows[clue.ours].append(place)
    laws = _Distributions(clues[0].ours.life.model)

    def try_on(places: Sequence[int]) -> bool:
        change = _mending_change([clues[place] for place in places], laws)
        for place in places if change else ():
            assert change
            value = laws.value(clues[place], change.apply(clues[place].stated))
            slips[place].append(Slip(change.cause, value, detail=change.statement))
        return change is not None

    if not try_on(range(len(clues))) and len(rows) > 1:
        off = [row for row in rows.values() if sum(clues[at].is_unsettled for at in row) > 1]
        for row in off if len(off) <= MOST_ROWS else ():
            try_on(row)
    return slips


def _mending_change(clues: Sequence[Clue], laws: _Distributions) -> _Change | None:
    """Find the simplest change that mends most of the numbers, if many are off."""
    unsettled = [clue for clue in clues if clue.is_unsettled]
    if len(unsettled) < max(2, len(clues) / 4):
        return None
    tried = [
        unsettled[int(at)]
        for at in np.unique(np.linspace(0, len(unsettled) - 1, MOST_CLUES).round())
    ]
    for change in _changes(clues, tried, laws):
        if sum(laws.fits(clue, change) for clue in tried) >= max(2, len(tried) - 1):
            return change
    return None


def _changes(
    clues: Sequence[Clue], tried: Sequence[Clue], laws: _Distributions
) -> Iterator[_Change]:
    """Yield reciprocals, then swaps, then other values of the parameters that all rows share."""
    stated = tried[0].stated
    yield from map(_reciprocal, stated)
    yield from (_swap(*pair) for pair in combinations(stated, 2))
    shared = [name for name in stated if all(clue.stated[name] == stated[name] for clue in clues)]
    # One number more than there are values to find, or any numbers could be fitted.
    for count in range(1, min(MOST_CHANGED, len(tried) - 1) + 1):
        for free in combinations(shared, count):
            yield from _searched(tried, free, laws)


def _reciprocal(name: str) -> _Change:
    statement = f"the table is right with 1/{name} for {name}, as when a scale is taken for a rate"

    def inverted(values: Values) -> Values:
        return values | {name: 1 / values[name] if values[name] else np.inf}

    return _Change(Cause.RECIPROCAL_PARAMETER, statement, inverted)


def _swap(first: str, second: str) -> _Change:
    statement = f"the table is right with the values of {first} and {second} exchanged"

    def swapped(values: Values) -> Values:
        return values | {first: values[second], second: values[first]}

    return _Change(Cause.OTHER_TRUE_VALUES, statement, swapped)


def _searched(
    tried: Sequence[Clue], free: Sequence[str], laws: _Distributions
) -> Iterator[_Change]:
    """Yield the values of the `free` parameters that fit best, in ever more digits."""
    stated = tried[0].stated

    def misfit(values: Values) -> Array:
        moved = {name: values[name] for name in free}
        ours = np.array([laws.value(clue, clue.stated | moved) for clue in tried])
        printed, units = np.array([(clue.printed.value, clue.printed.unit) for clue in tried]).T
        return np.arcsinh(ours / units) - np.arcsinh(printed / units)  # a log, for either sign

    if not np.isfinite(total_misfit(misfit, stated)):
        return
    best = best_fitting(misfit, find_family(laws.model), stated, free)
    for digits in range(1, MOST_DIGITS + 1):
        rounded = {name: float(f"{best[name]:.{digits}g}") for name in free}
        if changed := changes(stated, rounded):
            yield _other_values(stated, changed)


def _other_values(stated: Values, changed: Values) -> _Change:
    instead = in_words({name: stated[name] for name in changed})
    statement = f"the values are right for {in_words(changed)}, and not for {instead} as stated"
    return _Change(Cause.OTHER_TRUE_VALUES, statement, lambda values: values | changed)
