"""Censoring a simulated life test: what is observed, and how many units are at risk."""

from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np
from scipy.special import bdtr, gammaln, xlogy

from lifeaudit.arrays import Array, quiet
from lifeaudit.distributions.law import Distribution
from lifeaudit.distributions.quadrature import gauss_legendre
from lifeaudit.errors import InputError

TYPE_1, TYPE_2, PROGRESSIVE, RANDOM = "type-1", "type-2", "progressive", "random"
PROPORTIONAL, UNIFORM, EXPONENTIAL = TIME_LAWS = ("proportional", "uniform", "exponential")
_WIDEST_LOG = 600.0  # of a censoring time's scale, that a double holds with room to spare


class Streams(NamedTuple):
    """The random numbers of the lifetimes, and those of the censoring times."""

    lifetimes: np.random.Generator
    censoring: np.random.Generator


class Scheme(Protocol):
    """A life test of n units whose lifetimes have a known distribution."""

    def variates(self, streams: Streams, size: int) -> tuple[Array, ...]:
        """Draw all the random numbers of `size` samples. Doing only this skips those samples."""

    def observed(self, *variates: Array) -> tuple[Array, Array]:
        """Turn them into a row of n times for each sample, and whether each time is a failure."""

    def at_risk(self, cumhaz: Array, time: Array) -> Array:
        """Give the expected number of units on test at these times, of this cumulative hazard."""

    def end(self) -> float:
        """Give the cumulative hazard at or about which the test is over, which may be ∞."""


@dataclass(frozen=True)
class Complete:
    """Every unit is watched until it fails, so no time needs to be marked as a failure."""

    life: Distribution
    n: int

    def variates(self, streams: Streams, size: int) -> tuple[Array, ...]:
        return (streams.lifetimes.exponential(size=(size, self.n)),)

    def observed(self, *variates: Array) -> tuple[Array, None]:
        return self.life._drawn(np.log(variates[0])), None


@dataclass(frozen=True)
class _StoppedByTime:
    """Each unit is watched until a time of its own, which is independent of its lifetime."""

    life: Distribution
    n: int
    law: str  # of those times: TYPE_1 if they are all the same, or else one of TIME_LAWS
    scale: float  # the latest time, the exponential's mean, or the lifetimes' hazard over theirs

    def variates(self, streams: Streams, size: int) -> tuple[Array, ...]:
        shape = size, self.n
        return streams.lifetimes.exponential(size=shape), streams.censoring.random(shape)

    def observed(self, *variates: Array) -> tuple[Array, Array]:
        cumhaz, uniform = variates
        lifetime, limit = self.life._drawn(np.log(cumhaz)), self._limits(uniform)
        return np.minimum(lifetime, limit), lifetime <= limit

    def _limits(self, uniform: Array) -> Array | float:
        """Turn uniform variates into censoring times."""
        if self.law == TYPE_1:
            return self.scale
        if self.law == UNIFORM:
            return self.scale * uniform
        exponential = -self.scale * np.log1p(-uniform)
        return exponential if self.law == EXPONENTIAL else self.life._drawn(np.log(exponential))

    def watched(self, cumhaz: Array, time: Array) -> Array:
        """Give the chance that a unit's censoring time is later than each of these times."""
        if self.law == TYPE_1:
            return np.where(time <= self.scale, 1.0, 0.0)
        if self.law == UNIFORM:
            return np.clip(1 - time / self.scale, 0, 1)
        return np.exp(-(np.maximum(time, 0) if self.law == EXPONENTIAL else cumhaz) / self.scale)

    def at_risk(self, cumhaz: Array, time: Array) -> Array:
        return self.n * np.exp(-cumhaz) * self.watched(cumhaz, time)

    def end(self) -> float:
        return -float(self.life.logsf(self.scale)) if self.law in (TYPE_1, UNIFORM) else np.inf


@dataclass(frozen=True)
class _StoppedByFailures:
    """At each failure some of the running units are withdrawn, and at the last one all of them."""

    life: Distribution
    removed: Array

    @property
    def _on_test(self) -> Array:
        """The number of units just before each failure: removing 2, 0, 3 gives 8, 5, 4."""
        return np.cumsum(self.removed[::-1] + 1)[::-1]

    def variates(self, streams: Streams, size: int) -> tuple[Array, ...]:
        return (streams.lifetimes.exponential(size=(size, len(self.removed))),)

    def observed(self, *variates: Array) -> tuple[Array, Array]:
        # The steps of the cumulative hazard between failures are independent and exponential.
        failures = self.life._drawn(np.log(np.cumsum(variates[0] / self._on_test, axis=1)))
        times = np.hstack([failures, np.repeat(failures, self.removed, axis=1)])
        return times, np.arange(times.shape[1]) < len(self.removed)

    def at_risk(self, cumhaz: Array, time: Array) -> Array:
        n, cdf = int(self._on_test[0]), -np.expm1(-cumhaz)
        if not self.removed[:-1].any():  # a unit is at risk until so many of the others have failed
            return n * np.exp(-cumhaz) * bdtr(len(self.removed) - 1, n - 1, cdf)
        # The number of the n lifetimes that are over, counting withdrawn units too, is binomial.
        over = np.arange(n)[:, None]
        log_ways = gammaln(n + 1) - gammaln(over + 1) - gammaln(n - over + 1)
        chances = np.exp(log_ways + xlogy(over, cdf) - (n - over) * cumhaz)
        return self._on_test_by_lifetimes_over() @ chances

    def _on_test_by_lifetimes_over(self) -> Array:
        """Give the expected number on test when 0, 1, …, n − 1 of all the lifetimes are over."""
        on_test, expected = self._on_test, []
        chances = np.zeros(len(on_test))  # of each number of failures that the test has seen
        chances[0] = 1
        for running in range(on_test[0], 0, -1):
            expected.append(chances @ on_test)
            # The next lifetime to end is seen if its unit is on test.
            seen = chances * np.minimum(on_test / running, 1)
            chances = chances - seen + np.r_[0, seen[:-1]]
        return np.array(expected)

    def end(self) -> float:
        return float(np.sum(1 / self._on_test))


class Censoring(NamedTuple):
    """A scheme as study.yaml states it, such as `Censoring("type-2", (15,))`.

    Under RANDOM the setting is the share censored, and `law` is that of the censoring times; it is
    empty if it was not stated. Under the kinds UNIFORM and EXPONENTIAL it is those times' scale.
    """

    kind: str
    setting: tuple[float, ...]
    law: str = ""

    @property
    def counts_failures(self) -> bool:
        """Whether the test ends at a given failure, and not by the clock."""
        return self.kind in (TYPE_2, PROGRESSIVE)

    @property
    def has_unit(self) -> bool:
        """Whether it names a time, so that it censors otherwise if the lifetimes are stretched."""
        return self.kind in (TYPE_1, UNIFORM, EXPONENTIAL)

    def scheme(self, life: Distribution, n: int) -> Scheme:
        """Apply it to n units with these lifetimes."""
        value = self.setting[0]
        if self.kind == PROGRESSIVE:
            return _StoppedByFailures(life, np.array(self.setting, dtype=int))
        if self.kind == TYPE_2:
            return _StoppedByFailures(life, np.r_[np.zeros(int(value) - 1), n - value].astype(int))
        if self.kind == RANDOM:
            law = self.law or PROPORTIONAL
            return _StoppedByTime(life, n, law, _scale_for_share(life, law, value))
        return _StoppedByTime(life, n, self.kind, value)


@quiet
def _scale_for_share(life: Distribution, law: str, share: float) -> float:
    """Find the scale of the censoring times at which a unit is censored with this chance."""
    if law == PROPORTIONAL:
        return (1 - share) / share
    if life.support()[0] < 0:
        raise InputError(f"{law} censoring times are for positive lifetimes; use {PROPORTIONAL}")
    from scipy.optimize import brentq  # slow to import, and rarely needed

    z, width = gauss_legendre(np.arange(-20, 3.6, 0.5))
    cumhaz, time = np.exp(z), life._drawn(z)
    chance = width * cumhaz * np.exp(-cumhaz)

    def excess(log_scale: float) -> float:
        watched = _StoppedByTime(life, 1, law, np.exp(log_scale)).watched(cumhaz, time)
        return 1 - chance @ watched - share

    if not excess(-_WIDEST_LOG) > 0 > excess(_WIDEST_LOG):
        raise InputError(f"no {law} censoring times give a share of {share:g}")
    return float(np.exp(brentq(excess, -_WIDEST_LOG, _WIDEST_LOG, xtol=1e-9)))
