"""Whether one family of distributions contains another, found by matching their curves."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import NamedTuple

import numpy as np
from scipy.special import expit, logit

from lifeaudit.arrays import Array, quiet
from lifeaudit.distributions.family import Family
from lifeaudit.distributions.law import Distribution
from lifeaudit.errors import InputError
from lifeaudit.estimation.methods import MLE
from lifeaudit.estimation.single import Search, fit_family
from lifeaudit.formulas.definition import Range
from lifeaudit.samples.sample import Sample

# The curves are compared far into both tails, where families that only look alike part.
SHARES = expit(np.linspace(-9, 9, 19))
SAME = 1e-6  # in the log of the cumulative hazard
UNLIKE = 1e3  # stands for a gap that cannot be computed
MOST_STEPS = 120
OTHER_MEMBER = 0.3  # how far each coordinate moves, from the fitted member to a second one
FAR_OUT = 9.0  # a coordinate beyond this may be on its way to an end of its range
PSEUDO_SAMPLE = 60


class Nesting(NamedTuple):
    """The values at which a larger family is a given member of a smaller one."""

    values: dict[str, float]
    on_boundary: bool  # some are at an end of their range, or tend to it


def _coordinate(value: float, allowed: Range) -> float:
    """Map a parameter's range onto the whole real line."""
    low, high, _ = allowed
    if np.isfinite(low) and np.isfinite(high):
        return float(logit((value - low) / (high - low)))
    if np.isfinite(low) or np.isfinite(high):
        return float(np.log(value - low if np.isfinite(low) else high - value))
    return float(np.arcsinh(value))


def _value(coordinate: float, allowed: Range) -> float:
    """Map a coordinate back to its parameter."""
    low, high, _ = allowed
    if np.isfinite(low) and np.isfinite(high):
        return float(low + (high - low) * expit(coordinate))
    if np.isfinite(low) or np.isfinite(high):
        return float(low + np.exp(coordinate) if np.isfinite(low) else high - np.exp(coordinate))
    return float(np.sinh(coordinate))


def _point(family: Family, values: Mapping[str, float]) -> Array:
    """Give the coordinates of some values. A value that is missing or out of range has 0."""
    point = [_coordinate(values.get(one.name, np.nan), one.allowed) for one in family.parameters]
    return np.nan_to_num(point, nan=0.0, posinf=0.0, neginf=0.0)


def _values(family: Family, point: Array) -> dict[str, float]:
    pairs = zip(family.parameters, point, strict=True)
    return {one.name: one.usable(_value(coordinate, one.allowed)) for one, coordinate in pairs}


class _Matching:
    """The search of a family for one given distribution."""

    def __init__(self, family: Family, target: Distribution) -> None:
        self.family, self.target = family, target
        times = np.asarray(target.ppf(SHARES))
        # Near a finite end of the support, a time has too few digits to give its share back.
        wanted = np.log(-target.logsf(times))
        usable = np.abs(wanted - np.log(-np.log1p(-SHARES))) < SAME / 10
        self.times, self.wanted = times[usable], wanted[usable]

    def _gaps(self, point: Array) -> Array:
        values = (np.float64(value) for value in _values(self.family, point).values())
        gaps = self.family.log_cumhaz(self.times, *values) - self.wanted
        return np.nan_to_num(gaps, nan=UNLIKE).clip(-UNLIKE, UNLIKE)

    def solve(self, start: Array, held: int | None = None) -> Array | None:
        """Find a point at which the curves are the same, with one coordinate `held` if given."""
        from scipy.optimize import least_squares  # slow to import, and few tables need it

        if len(self.times) < 2 * len(start):
            return None
        free = np.arange(len(start)) != held

        def moved(steps: Array) -> Array:
            point = start.copy()
            point[free] += steps
            return point

        result = least_squares(
            lambda steps: self._gaps(moved(steps)), np.zeros(free.sum()),
            ftol=1e-6, xtol=1e-12, gtol=1e-15, max_nfev=MOST_STEPS,
        )  # fmt: skip
        return moved(result.x) if np.abs(result.fun).max() < SAME else None

    def search(self, guesses: list[Array]) -> Array | None:
        """Solve from each guess, and last from the family's fit to the target's quantiles."""
        points = (self.solve(start) for start in self._starts(guesses))
        return next((point for point in points if point is not None), None)

    def _starts(self, guesses: list[Array]) -> Iterator[Array]:
        yield from guesses
        with suppress(InputError):
            times = self.target.ppf((np.arange(PSEUDO_SAMPLE) + 0.5) / PSEUDO_SAMPLE)
            fit = fit_family(Sample(times), self.family, MLE, {}, Search())
            yield _point(self.family, fit.parameters)

    def is_at_an_end(self, point: Array) -> bool:
        """Say whether some coordinate can go further out, and cannot come back in."""

        def matches_at(index: int, coordinate: float) -> bool:
            start = point.copy()
            start[index] = coordinate
            return self.solve(start, held=index) is not None

        return any(
            matches_at(index, coordinate + np.sign(coordinate)) and not matches_at(index, 0.0)
            for index, coordinate in enumerate(point)
            if abs(coordinate) > FAR_OUT
        )


@quiet
def nesting(
    larger: Family, its_fit: Mapping[str, float], smaller: Family, member: Mapping[str, float]
) -> Nesting | None:
    """Find a member of the smaller family in the larger, or in a limit of it.

    A second member has to be there too, as a Weibull fit may be exponential, and so a gamma
    distribution, by chance. None says that no match was found, which does not prove there is none.
    """
    first = _Matching(larger, Distribution(smaller, *(member[name] for name in smaller.names)))
    guesses = [_point(larger, member), _point(larger, its_fit)]
    point = first.search(guesses)
    if point is None:
        return None
    # Near a limit all members are alike, as a Lomax's are exponential, so the second is ordinary.
    fitted = _point(smaller, member)
    other = _values(smaller, np.where(np.abs(fitted) > FAR_OUT, 0.0, fitted) + OTHER_MEMBER)
    second = _Matching(larger, Distribution(smaller, *other.values()))
    if second.search([point, _point(larger, other)]) is None:
        return None
    return Nesting(_values(larger, point), first.is_at_an_end(point))
