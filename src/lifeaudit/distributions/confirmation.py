"""Expectations that are confirmed by a second route, or else flagged.

The first route integrates over the quantile function. The second integrates the density over time,
adaptively, and must find the right total probability on its way. If the two differ, as they do at
a kink, a third decides: integration by parts, which needs only the survival function.
"""

import warnings
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.distributions.adaptive import Estimate, Stretch, integrate
from lifeaudit.distributions.family import Family
from lifeaudit.distributions.logmath import log1mexp, log_cdf
from lifeaudit.errors import AccuracyWarning

AGREEMENT = 1e-7  # between two routes, relative to the expectation of |g|

# From times to the log of a function's size there, and its sign.
Signed = Callable[[Array], tuple[Array, Array]]


class Statistic(NamedTuple):
    """A function g of the lifetime whose expectation is wanted, and its derivative."""

    name: str
    value: Signed
    slope: Signed


def power(order: float, center: float) -> Statistic:
    """Return (T - center)^order."""

    def raised(exponent: float, factor: float) -> Signed:
        def evaluate(x: Array) -> tuple[Array, Array]:
            log_size = exponent * np.log(np.abs(x - center)) if exponent else np.zeros_like(x)
            return log_size + np.log(factor), np.where(x < center, -1.0, 1.0) ** exponent

        return evaluate

    return Statistic(f"a moment of order {order:g}", raised(order, 1), raised(order - 1, order))


def exponential(s: float) -> Statistic:
    """Return exp(s T)."""
    return Statistic(
        f"the generating function at {s:g}",
        lambda x: (s * x, np.ones_like(x)),
        lambda x: (s * x + np.log(abs(s)), np.full_like(x, np.sign(s))),
    )


class Expectation(NamedTuple):
    """The likeliest value of an expectation, and what is to be said if it was not confirmed."""

    value: float
    doubt: str = ""

    def value_or_warning(self) -> float:
        """Give the value, and warn if it is in doubt."""
        if self.doubt:
            warnings.warn(self.doubt, AccuracyWarning, stacklevel=2)
        return self.value


def confirmed(
    by_quantiles: float,
    statistic: Statistic,
    family: Family,
    values: tuple[Array, ...],
    after: float = -np.inf,
    before: float = np.inf,
) -> Expectation:
    """Return E[g(T); T ≤ before | T > after] if two routes agree, or the likeliest with a doubt.

    `by_quantiles` is the first route's result. Lost digits would not move two routes alike, so the
    slower functions that mend them are used only after a disagreement.
    """
    region = _Region(family, values, after, before)
    if not region.ends[0] < region.ends[1]:
        return Expectation(by_quantiles)
    by_density = region.by_density(statistic)
    if not _agree(by_quantiles, by_density) and family.checked:
        region = _Region(family.checked, values, after, before)
        by_density = region.by_density(statistic)
    if _agree(by_quantiles, by_density):
        return Expectation(by_quantiles)
    by_parts = region.by_parts(statistic)
    likeliest = by_density.value if by_density else by_quantiles
    if _agree(likeliest, by_parts):
        return Expectation(likeliest)
    doubt = f"{statistic.name} could not be confirmed by a second method, and may be wrong"
    return Expectation(likeliest, doubt)


class _Region:
    """The times from `after` to `before`, with probabilities conditional on outlasting `after`."""

    def __init__(
        self, family: Family, values: tuple[Array, ...], after: float, before: float
    ) -> None:
        self.family, self.values = family, values
        self.support = tuple(map(float, family.support(*values)))
        self.ends = max(after, self.support[0]), min(before, self.support[1])
        self.levels = tuple(
            side * np.inf if end == limit else float(self.family.log_cumhaz(np.array(end), *values))
            for side, end, limit in zip((-1, 1), self.ends, self.support, strict=True)
        )
        self.log_mass = float(self._log_between(*map(np.array, self.levels)))
        self.stretches = self._stretches()

    def _log_between(self, early: Array, late: Array) -> Array:
        """Return the log of the probability between two levels of the log cumulative hazard."""
        log_gap = late + log1mexp(np.maximum(late - early, 0))
        log_gap = np.where(late == np.inf, late, log_gap)
        log_mass = np.exp(self.levels[0]) - np.exp(early) + log_cdf(log_gap)
        return np.where(early >= late, -np.inf, log_mass)

    def _stretches(self) -> list[Stretch]:
        """Return the ways from the region's median to its ends, or none if doubles blur it."""
        shares = np.log([0.25, 0.5, 0.75]) + self.log_mass
        excess = np.where(shares < -37, shares, np.log(-np.log1p(-np.exp(shares))))
        low, median, high = self.family.time_at(np.logaddexp(self.levels[0], excess), *self.values)
        if not self.ends[0] <= low < median < high <= self.ends[1]:
            return []
        sides = zip((low, high), self.ends, self.support, strict=True)
        return [Stretch(median, quartile, end, end == limit) for quartile, end, limit in sides]

    def by_density(self, statistic: Statistic) -> Estimate | None:
        if not self.stretches:
            return None

        def integrands(x: Array) -> tuple[Array, Array]:
            log_density = self.family.logpdf(x, *self.values) + np.exp(self.levels[0])
            log_size, sign = statistic.value(x)
            logs = [self._times(log_density, log_size), log_density - self.log_mass]
            return np.array(logs), np.array([sign, np.ones_like(x)])

        expectation, mass = integrate(integrands, self.stretches)
        # A density that gives the wrong probability has a part that the nodes missed.
        return expectation if _agree(1.0, mass) else None

    def by_parts(self, statistic: Statistic) -> Estimate | None:
        if not self.stretches:
            return None
        median, (first, last) = self.stretches[0].start, map(np.array, self.levels)

        def integrands(x: Array) -> tuple[Array, Array]:
            z, late = self.family.log_cumhaz(x, *self.values), x > median
            log_tail = np.where(late, self._log_between(z, last), self._log_between(first, z))
            log_size, sign = statistic.slope(x)
            return self._times(log_tail, log_size)[None], np.where(late, sign, -sign)[None]

        (change,) = integrate(integrands, self.stretches)
        log_size, sign = statistic.value(np.array(median))
        size = float(np.exp(log_size + self.log_mass))
        return change and Estimate(change.value + float(sign) * size, change.size + size)

    def _times(self, log_probability: Array, log_size: Array) -> Array:
        """Return the log of a product, or NaN where it is only noise or an underflow."""
        total = log_probability + log_size
        cancelled = (np.abs(log_size) > 1e8) & (np.abs(total) < 1e-9 * np.abs(log_size) + 1e3)
        # SciPy's tails round to 0, which tells nothing where the other factor is huge.
        underflowed = self.family.foreign & (log_size > 100)
        zero = np.where(underflowed, np.nan, -np.inf)
        return np.where(log_probability == -np.inf, zero, np.where(cancelled, np.nan, total))


def _agree(value: float, estimate: Estimate | None) -> bool:
    if estimate is None:
        return False
    if np.isfinite([value, estimate.value]).all():
        return abs(value - estimate.value) <= AGREEMENT * estimate.size
    return bool(np.array_equal(value, estimate.value, equal_nan=True))
