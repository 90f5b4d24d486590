"""Choosing parameter values where a study gives none: round ones, whose curves differ in shape."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np

from lifeaudit.arrays import Array, quiet
from lifeaudit.distributions.family import Family, Parameter, Role
from lifeaudit.distributions.law import Distribution
from lifeaudit.errors import InputError
from lifeaudit.exhibits.settings import Values

MAX_CANDIDATES = 150  # each takes some milliseconds
# A candidate is described by its quantiles at these shares: 2%, 4%, and so on to 98%.
_SHARES = np.linspace(0.02, 0.98, 49)
_FIRST, _LOWER_QUARTILE, _MEDIAN, _UPPER_QUARTILE, _NEAR_LAST, _LAST = 0, 12, 24, 36, 46, 48


class _Candidate(NamedTuple):
    point: Values
    quantiles: Array
    log_curves: Array  # the density and the hazard, at those quantiles


def in_order(points: list[Values]) -> list[Values]:
    """Sort points by their first parameter, then by their second, and so on."""
    return sorted(points, key=lambda point: tuple(point.values()))


@quiet
def varied(family: Family, common: Values, count: int) -> list[Values]:
    """Choose up to `count` points whose curves differ in shape, and still fit one pair of axes.

    The first is an ordinary member of the family, with moments if any candidate has them.
    """
    free = [parameter for parameter in family.parameters if parameter.name not in common]
    if not free:
        return [common]
    candidates = list(_candidates(family, common, free))
    chosen: list[int] = []
    if candidates:
        merits = _Merits(candidates)
        untried = np.ones(len(candidates), dtype=bool)
        while untried.any() and len(chosen) < count:
            best = int(np.argmax(np.where(untried, merits.beside(chosen), -np.inf)))
            untried[best] = False
            values = _in_family_order(family, common | candidates[best].point)
            if not (family.fault and family.fault(values)):
                chosen.append(best)
    if not chosen:
        raise InputError("no round values were found that make the model a distribution; give `at`")
    return [candidates[index].point for index in chosen]


def _in_family_order(family: Family, values: Values) -> list[float]:
    return [values[name] for name in family.names]


def _candidates(family: Family, common: Values, free: list[Parameter]) -> Iterator[_Candidate]:
    """Yield the combinations of round values at which the quantiles are finite and rise."""
    unchecked = replace(family, checked=None)  # rough values will do
    for values in combinations([round_values(parameter) for parameter in free]):
        point = {parameter.name: value for parameter, value in zip(free, values, strict=True)}
        life = Distribution(unchecked, *_in_family_order(family, common | point))
        times = life.ppf(_SHARES)
        if np.isfinite(times).all() and np.all(np.diff(times) > 0):
            yield _Candidate(point, times, np.log([life.pdf(times), life.hazard(times)]))


def round_values(parameter: Parameter) -> list[float]:
    """List a few round values that a parameter may have, the plainest first."""
    if parameter.default is not None:
        return [parameter.default]
    low, high, _ = parameter.allowed
    steps_from_a_bound = (1.5, 1, 2, 0.5, 3, 5, 0.25)
    if parameter.role is Role.LOCATION:
        choices = [5.0]
    elif parameter.role in (Role.SCALE, Role.THRESHOLD, Role.END, Role.SHIFT):
        choices = [1.0, 2.0]
    elif np.isfinite(low) and np.isfinite(high):
        shares = (0.75, 0.25, 0.5, 0.9, 0.1)
        choices = [float(f"{low + (high - low) * share:.3g}") for share in shares]
    elif np.isfinite(low):
        choices = [low + step for step in steps_from_a_bound]
    elif np.isfinite(high):
        choices = [high - step for step in steps_from_a_bound]
    else:
        choices = [0.5, -0.5, 1, 2, -2, 0.2]
    usable = [
        float(value) for value in choices if parameter.allows(value) and value != parameter.singular
    ]
    return usable or [float(f"{(low + min(high, low + 2)) / 2:.3g}")]


def combinations(choices: list[list[float]]) -> list[tuple[float, ...]]:
    """Combine one value from each list: in every way, or else the plainest and a fixed draw."""
    if np.prod([len(values) for values in choices]) <= MAX_CANDIDATES:
        return list(product(*choices))
    rng = np.random.default_rng(0)
    plainest = tuple(values[0] for values in choices)
    drawn = [
        tuple(values[rng.integers(len(values))] for values in choices)
        for _ in range(MAX_CANDIDATES)
    ]
    return list(dict.fromkeys([plainest, *drawn]))


class _Merits:
    """Scores how much each candidate would add to a figure. The weights were set by eye."""

    def __init__(self, candidates: list[_Candidate]) -> None:
        self.quantiles = quantiles = np.array([candidate.quantiles for candidate in candidates])
        self.median = quantiles[:, _MEDIAN]
        self.width = quantiles[:, _NEAR_LAST] - quantiles[:, _FIRST]
        middle_half = quantiles[:, _UPPER_QUARTILE] - quantiles[:, _LOWER_QUARTILE]
        tail = (quantiles[:, _LAST] - self.median) / middle_half
        spike = self.width / (self.median - quantiles[:, _FIRST])
        # A long tail, or a spike at the start, squeezes the other curves.
        self.awkwardness = np.log(np.maximum(tail / 3, 1)) + np.log(np.maximum(spike / 8, 1))
        # Whether the density and the hazard rise or fall: at the start, the middle and the end.
        log_curves = np.nan_to_num([candidate.log_curves for candidate in candidates])
        slopes = np.diff(log_curves, axis=2)[:, :, [0, _MEDIAN, -1]].reshape(len(candidates), -1)
        self.directions = np.where(np.abs(slopes) > 1e-9, np.sign(slopes), 0)

    def beside(self, chosen: list[int]) -> Array:
        """Score each candidate as the next curve after the `chosen` ones.

        It gains by a new shape and by lying apart, and loses by needing other axes than the first.
        """
        if not chosen:
            plainness = -1e-3 * np.arange(len(self.width))  # which only breaks ties
            return plainness - self.awkwardness
        width, median = self.width[chosen[0]], self.median[chosen[0]]
        gaps = np.abs(self.quantiles[:, None] - self.quantiles[chosen]).mean(axis=2) / width
        turns = np.abs(self.directions[:, None] - self.directions[chosen]).sum(axis=2)
        gain = np.minimum(turns.min(axis=1), 2) / 2 + 5 * np.minimum(gaps.min(axis=1), 0.3)
        other_size = 2 * np.maximum(np.abs(np.log(self.width / width)) - 0.6, 0)
        other_place = 2 * np.maximum(np.abs(self.median - median) / width - 0.8, 0)
        return gain - (self.awkwardness + other_size) - other_place
