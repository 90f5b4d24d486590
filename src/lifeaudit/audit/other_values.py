"""Guessing the parameter values for which a table is right, if not for those that it states.

A guess uses the printed numbers, and is only a hypothesis. The caller tests it afresh.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import combinations, product

import numpy as np

from lifeaudit.arrays import Array, quiet
from lifeaudit.distributions.family import Family
from lifeaudit.errors import InputError

Values = dict[str, float]
# For each printed number, how far it lies from what these parameter values would give.
Misfit = Callable[[Values], Array]

MOST_STEPS = 25  # of one search
_NO_DISTRIBUTION = 1e3  # the misfit where the values give none, which turns the search back
_ROUND = np.array([1, 1.2, 1.25, 1.5, 1.75, 2, 2.5, 3, 3.5, 4, 4.5, 5, 6, 7, 7.5, 8, 9, 10])


def in_words(values: Mapping[str, float]) -> str:
    """Write values as a caption does: {"a": 0.5, "b": 2} gives "a = 0.5, b = 2"."""
    return ", ".join(f"{name} = {value:g}" for name, value in values.items())


def changes(stated: Mapping[str, float], guessed: Mapping[str, float]) -> Values:
    """Pick out the guessed values that are not the stated ones."""
    return {name: value for name, value in guessed.items() if value != stated[name]}


def swaps(stated: Mapping[str, float]) -> Iterator[Values]:
    """Yield the values with each pair of them exchanged."""
    for first, second in combinations(stated, 2):
        yield {**stated, first: stated[second], second: stated[first]}


@quiet
def total_misfit(misfit: Misfit, values: Values) -> float:
    """Sum the squared misfits. Values that give no distribution have an infinite sum."""
    try:
        total = float(np.sum(misfit(values) ** 2))
    except (InputError, np.linalg.LinAlgError):
        return np.inf
    return total if np.isfinite(total) else np.inf


@quiet
def best_fitting(misfit: Misfit, family: Family, stated: Values, free: Sequence[str]) -> Values:
    """Move the `free` parameters from their stated values to where the misfit is least."""
    from scipy.optimize import least_squares  # slow to import, and rarely needed

    positive = {each.name for each in family.parameters if each.positive and stated[each.name]}
    count = len(misfit(stated))

    def values_at(steps: Array) -> Values:
        moved = {
            name: stated[name] * np.exp(step) if name in positive else stated[name] + step
            for name, step in zip(free, steps, strict=True)
        }
        return stated | {name: float(value) for name, value in moved.items()}

    def residuals(steps: Array) -> Array:
        try:
            residual = misfit(values_at(steps))
        except (InputError, np.linalg.LinAlgError):
            residual = np.full(count, np.nan)
        return np.where(np.isfinite(residual), residual, _NO_DISTRIBUTION)

    # The first trust region is as wide as the start is far from 0, so the steps start at 1.
    start = np.ones(len(free))
    search = least_squares(lambda at: residuals(at - 1), start, max_nfev=MOST_STEPS, diff_step=1e-5)
    return values_at(search.x - 1)


def round_neighbours(values: Values, free: Sequence[str]) -> Iterator[Values]:
    """Yield the points around `values` whose `free` parameters are as round as authors choose."""
    for chosen in product(*(_round_on_either_side(values[name]) for name in free)):
        yield values | dict(zip(free, chosen, strict=True))


def _round_on_either_side(value: float) -> list[float]:
    """Give the round numbers next to a value: 0.53 gives 0.5 and 0.6."""
    if value == 0 or not np.isfinite(value):
        return [value]
    decade = np.sign(value) * 10 ** np.floor(np.log10(abs(value)))
    above = int(np.clip(np.searchsorted(_ROUND, value / decade), 1, len(_ROUND) - 1))
    return [float(f"{decade * digits:.3g}") for digits in _ROUND[above - 1 : above + 1]]
