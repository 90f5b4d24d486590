"""Choosing true values for a simulation: round ones, at which samples determine the parameters.

The choice depends on the model alone. Its trial samples have a fixed seed, and nothing is timed.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from lifeaudit.arrays import Array, quiet
from lifeaudit.distributions.family import Family, Parameter
from lifeaudit.distributions.law import distribution
from lifeaudit.errors import InputError
from lifeaudit.estimation.batch import fit_many
from lifeaudit.exhibits.round_values import combinations, round_values
from lifeaudit.exhibits.settings import Values
from lifeaudit.optimize.diagnosis import OK

SIZES = ((25, 50, 100, 200), (50, 100, 200), (100, 200, 500), (200, 500, 1000), (500, 1000, 2000))
# Errors are relative: to the distance from a bound, or for an unbounded parameter to 1.
MOST_ERROR = 0.5  # the standard error that is accepted at the smallest size
MOST_QUARTILE = 0.7  # of the errors' sizes; with MOST_ERROR and a normal distribution it is 0.58
WILD = 2.3  # an estimate that is further off than this is wrong by a factor of 10
TRIAL_SAMPLES, MOST_WILD = 40, 2  # of those fits, so many may be wild or have no estimate
LEADERS = 2  # the best points, which the search improves
SWEEPS = 3  # through all the parameters, in improving a point one value at a time
_STEP = 1e-4  # of the differences that give the scores
# The information is summed over these values of the log cumulative hazard.
_LEVELS = np.linspace(-7.0, 2.2, 47)
_WEIGHTS = np.exp(_LEVELS - np.exp(_LEVELS)) * (_LEVELS[1] - _LEVELS[0])

Point = tuple[float, ...]


class TrueValues(NamedTuple):
    """Where to simulate a model, and with which sample sizes."""

    values: Values
    sizes: tuple[int, ...]
    is_well_determined: bool  # if not, these are the values with the most information
    is_regular: bool  # whether most fits are, which they never are if the support's end is fitted


def true_values(model: str, family: Family, ordinary: Values) -> TrueValues:
    """Find round values that the smallest samples determine, or else that larger ones do.

    The expected information ranks the candidates, and trial fits decide. `ordinary` is preferred.
    """
    usual = tuple(ordinary[name] for name in family.names)
    choices = list(map(round_values, family.parameters))
    errors = _searched(family, usual, choices)

    def oddness(point: Point) -> int:
        return -1 if point == usual else sum(map(list.index, choices, point))

    def first(points: Iterable[Point], order: Callable[[Point], float]) -> Point:
        return next(filter(partial(_is_distribution, family), sorted(points, key=order)), ())

    for sizes in SIZES:
        hopeful = [point for point in errors if errors[point] < MOST_ERROR * np.sqrt(sizes[0])]
        plainest, best = first(hopeful, oddness), first(hopeful, errors.__getitem__)
        for point in filter(None, dict.fromkeys([plainest, best])):
            values = dict(zip(family.names, point, strict=True))
            is_close, is_regular = _trial(model, family, values, sizes[0])
            if is_close:
                return TrueValues(values, sizes, True, is_regular)
    point = first(errors, errors.__getitem__) or usual
    return TrueValues(dict(zip(family.names, point, strict=True)), SIZES[2], False, False)


def _is_distribution(family: Family, point: Point) -> bool:
    return not (family.fault and family.fault(list(point)))


def _searched(family: Family, usual: Point, choices: list[list[float]]) -> dict[Point, float]:
    """Give the largest error of each point that a search for the least of them met."""
    errors: dict[Point, float] = {}

    def measure(points: list[Point]) -> None:
        if new := [point for point in dict.fromkeys(points) if point not in errors]:
            errors.update(zip(new, _largest_errors(family, np.array(new)), strict=True))

    measure([usual, *combinations(choices)])
    for _ in range(SWEEPS):
        leaders = sorted(errors, key=errors.__getitem__)[:LEADERS]
        measure([near for point in leaders for near in _neighbours(point, choices)])
    return errors


def _neighbours(point: Point, choices: list[list[float]]) -> Iterator[Point]:
    """Yield the points that differ from this one in one parameter."""
    for index, values in enumerate(choices):
        for value in values:
            yield (*point[:index], value, *point[index + 1 :])


def _units(family: Family, points: Array) -> Array:
    """Give what each parameter's error is relative to: about its distance from a bound, or 1."""
    low, high = np.array([parameter.allowed[:2] for parameter in family.parameters]).T
    nearness = 1 / (points - low) + 1 / (high - points)
    return np.where(nearness > 0, 1 / nearness, 1.0)


@quiet
def _largest_errors(family: Family, points: Array) -> Array:
    """Give the largest relative standard error at each point, for a sample of one."""
    steps = _STEP * _units(family, points)
    times = family.time_at(_LEVELS, *points.T[:, :, None])

    def score(shift: Array) -> Array:
        up, down = ((points + sign * shift * steps).T[:, :, None] for sign in (1, -1))
        return (family.logpdf(times, *up) - family.logpdf(times, *down)) / (2 * _STEP)

    scores = np.stack([score(shift) for shift in np.eye(points.shape[1])], axis=1)
    # Next to an end of the support that moves, a step can leave it.
    is_known = np.isfinite(scores).all(axis=1)
    scores = np.where(is_known[:, None], np.clip(scores, -1e6, 1e6), 0)
    curvatures, directions = np.linalg.eigh((scores * _WEIGHTS) @ scores.mT)
    variances = (directions**2 / np.maximum(curvatures, 1e-12)[:, None]).sum(axis=2)
    return np.where(is_known @ _WEIGHTS > 0.9, np.sqrt(variances.max(axis=1)), np.inf)


@quiet
def _trial(model: str, family: Family, values: Values, n: int) -> tuple[bool, bool]:
    """Fit trial samples. Tell whether the estimates are close, and whether most are regular."""
    try:
        times = distribution(model, **values).rvs((TRIAL_SAMPLES, n), np.random.default_rng(0))
        fits = fit_many(times, model, real_line=True)
    except InputError:
        return False, False
    errors = np.array(
        [
            _unbounded(each, fits.parameters[each.name]) - _unbounded(each, values[each.name])
            for each in family.parameters
        ]
    )
    misses = np.where(np.isnan(errors), np.inf, np.abs(errors))
    wild = np.sum(misses.max(axis=0) > WILD)
    # A second maximum, as when two terms of the model swap roles, shows in the quartile.
    is_close = wild <= MOST_WILD and np.sort(misses)[:, -TRIAL_SAMPLES // 4].max() < MOST_QUARTILE
    return bool(is_close), bool(np.mean(fits.status == OK) > 0.5)


def _unbounded(parameter: Parameter, value: Array | float) -> Array | float:
    """Take a value to the scale on which errors are relative: its log, its log odds, or itself."""
    low, high, _ = parameter.allowed
    if np.isinf(low) and np.isinf(high):
        return value
    above = np.log(value - low) if np.isfinite(low) else 0.0
    below = np.log(high - value) if np.isfinite(high) else 0.0
    return above - below
