"""The functions of a distribution: survival, density, hazard, quantiles and random draws."""

import warnings
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lifeaudit.arrays import Array, quiet
from lifeaudit.distributions import logmath
from lifeaudit.distributions.family import Family
from lifeaudit.errors import AccuracyWarning, InputError

Seed = int | np.random.Generator | None
Limits = tuple[float, float] | None

_EXTREME_LEVELS = np.array([-1500, np.log(800)])  # of the log cumulative hazard
_LEVEL_OF_NOISE = np.log(1e8)  # from here on, rounding in H reaches a hazard's seventh digit


def _warn(place: str) -> None:
    message = f"{place} the formula loses more digits than can be recovered: the value may be wrong"
    warnings.warn(message, AccuracyWarning, stacklevel=3)


class Functions:
    """The part of `Distribution` that its family's formulas give directly."""

    def __init__(self, family: Family, *values: Any) -> None:
        self._family, self._checked = family, family.checked or family
        pairs = zip(family.parameters, map(float, values), strict=True)
        self._values = tuple(np.asarray(p.usable(value)) for p, value in pairs)

    @cached_property
    def _final_level(self) -> float:
        return self._family.final_level(*self._values)

    @property
    def defective(self) -> bool:
        """Whether the cdf stops short of 1, so that the share `cured` never fails.

        Examples
        --------
        >>> import lifeaudit as la
        >>> la.distribution("exponential", scale=1).defective
        False
        """
        return self._final_level < np.inf

    @property
    @quiet
    def cured(self) -> float:
        """The share of units that never fail, which is 0 unless the distribution is defective.

        Examples
        --------
        >>> import lifeaudit as la
        >>> life = la.distribution("S = p + (1 - p)*exp(-x)", p=0.3, allow_cure=True)
        >>> round(life.cured, 4), life.mean()
        (0.3, inf)
        """
        return float(np.exp(-np.exp(self._final_level)))

    def support(self) -> tuple[float, float]:
        """The ends of the range of lifetimes.

        Examples
        --------
        >>> import lifeaudit as la
        >>> life = la.distribution("pareto", shape=3, scale=2)
        >>> life.support()
        (2.0, inf)
        """
        lower, upper = self._family.support(*self._values)
        return float(lower), float(upper)

    @quiet
    def log_cumulative_hazard(self, t: ArrayLike) -> Array:
        """log H(t), which keeps its digits in both tails.

        Examples
        --------
        >>> import lifeaudit as la
        >>> life = la.distribution("weibull", shape=2, scale=10)
        >>> print(life.log_cumulative_hazard(20).round(4))
        1.3863
        """
        return self._level(t, in_logs=True)

    def _level(self, t: ArrayLike, in_logs: bool) -> Array:
        time, (lower, upper) = np.asarray(t, dtype=float), self.support()
        z = self._mended("log_cumhaz", time, None if in_logs else (-np.inf, np.inf))
        return np.where(time <= lower, -np.inf, np.where(time >= upper, self._final_level, z))[()]

    def _mended(self, name: str, time: Array, limits: Limits) -> Array:
        """Return a function of the family, with a warning if some of its values are in doubt.

        A caller whose result is 0 or 1 far out anyway gives the function's `limits` in the tails,
        with NaN for a tail in which it has none.
        """
        value, (lower, upper) = getattr(self._checked, name)(time, *self._values), self.support()
        doubtful = np.isnan(value)
        if not self._family.formula:  # it cannot be checked, but its tails may have underflowed
            doubtful |= self._underflowed(name, time, value, limits)
        doubtful &= (time > lower) & (time < upper)
        if not doubtful.any():
            return value
        value = np.where(doubtful, getattr(self._family, name)(time, *self._values), value)
        if limits:
            early, late = time <= self._extremes[0], time >= self._extremes[1]
            late &= not np.isnan(limits[1])
            value = np.where(doubtful & (early | late), np.where(early, *limits), value)
            doubtful &= ~(early | late)
        if doubtful.any():
            _warn(f"at t = {time[doubtful].flat[0]:.6g}")
        return value

    def _underflowed(self, name: str, time: Array, value: Array, limits: Limits) -> Array:
        """Tell where a family without a formula has values that doubles could not carry."""
        if name == "loghazard" and not self._family.log_hazard:  # it is log f + H
            return ~(self._family.log_cumhaz(time, *self._values) < _LEVEL_OF_NOISE)
        return np.isinf(value) & (self._family.foreign and not limits)

    @cached_property
    def _extremes(self) -> Array:
        """The times beyond which a tail and its density are below the least double; or NaN."""
        return self._checked.time_at(_EXTREME_LEVELS, *self._values)

    @quiet
    def cumulative_hazard(self, t: ArrayLike) -> Array:
        """H(t) = -log S(t), at each of the times `t`.

        Examples
        --------
        >>> import lifeaudit as la
        >>> life = la.distribution("weibull", shape=2, scale=10)
        >>> life.cumulative_hazard([10, 20]).round(4)
        array([1., 4.])
        """
        return np.exp(self.log_cumulative_hazard(t))

    def logsf(self, t: ArrayLike) -> Array:
        """The log of the survival function, which is finite where `sf` underflows to 0.

        Examples
        --------
        >>> import lifeaudit as la
        >>> life = la.distribution("weibull", shape=2, scale=10)
        >>> print(life.logsf(1000).round(4))
        -10000.0
        """
        return -self.cumulative_hazard(t)

    @quiet
    def sf(self, t: ArrayLike) -> Array:
        """The survival function S(t) = P(T > t), at each of the times `t`.

        Examples
        --------
        >>> import lifeaudit as la
        >>> life = la.distribution("weibull", shape=2, scale=10)
        >>> life.sf([0, 10]).round(4).tolist()
        [1.0, 0.3679]
        """
        return np.exp(-np.exp(self._level(t, in_logs=False)))

    @quiet
    def logcdf(self, t: ArrayLike) -> Array:
        """The log of the distribution function, which is finite where `cdf` underflows to 0.

        Examples
        --------
        >>> import lifeaudit as la
        >>> life = la.distribution("exponential", scale=1)
        >>> print(life.logcdf(1).round(4))
        -0.4587
        """
        return logmath.log_cdf(self.log_cumulative_hazard(t))[()]

    @quiet
    def cdf(self, t: ArrayLike) -> Array:
        """The distribution function F(t) = P(T ≤ t), at each of the times `t`.

        Examples
        --------
        >>> import lifeaudit as la
        >>> life = la.distribution("weibull", shape=2, scale=10)
        >>> print(life.cdf(10).round(4))
        0.6321
        """
        return -np.expm1(-np.exp(self._level(t, in_logs=False)))

    def logpdf(self, t: ArrayLike) -> Array:
        """The log of the density; -inf outside the support.

        Examples
        --------
        >>> import lifeaudit as la
        >>> life = la.distribution("exponential", scale=1)
        >>> life.logpdf([-1, 3]).round(4).tolist()
        [-inf, -3.0]
        """
        return self._log_rate("logpdf", t)

    @quiet
    def pdf(self, t: ArrayLike) -> Array:
        """The density f(t), at each of the times `t`.

        Examples
        --------
        >>> import lifeaudit as la
        >>> life = la.distribution("exponential", scale=1)
        >>> print(life.pdf(1).round(4))
        0.3679
        """
        return np.exp(self._log_rate("logpdf", t, (-np.inf, -np.inf)))

    @quiet
    def hazard(self, t: ArrayLike) -> Array:
        """The hazard rate f(t)/S(t), at each of the times `t`.

        Examples
        --------
        >>> import lifeaudit as la
        >>> life = la.distribution("weibull", shape=2, scale=10)
        >>> life.hazard([5, 10]).round(4)
        array([0.1, 0.2])
        """
        return np.exp(self._log_rate("loghazard", t, (-np.inf, np.nan)))

    @quiet
    def _log_rate(
        self, name: str, t: ArrayLike, limits: Limits = None
    ) -> Array:
        time, (lower, upper) = np.asarray(t, dtype=float), self.support()
        rate = self._mended(name, time, limits)
        outside = (time < lower) | (time > upper) | (np.isnan(rate) & ~np.isnan(time))
        rate = np.where(outside, -np.inf, rate)
        if np.isfinite(lower) and np.any(time == lower):
            # The formulas give 0 times infinity at the very start, so take the limit.
            offsets = np.abs(lower) * np.array([1e-14, 1e-11]) if lower else [1e-200, 1e-100]
            near, far = self._mended(name, lower + np.asarray(offsets), limits)
            limit = near if abs(near - far) < 1e-6 else np.inf if near > far else -np.inf
            rate = np.where(time == lower, limit, rate)
        return rate[()]

    def conditional_sf(self, duration: ArrayLike, age: ArrayLike) -> Array:
        """The chance that a unit which has reached `age` lasts `duration` longer.

        Examples
        --------
        >>> import lifeaudit as la
        >>> life = la.distribution("weibull", shape=2, scale=10)
        >>> print(life.conditional_sf(10, age=10).round(4))
        0.0498
        """
        earlier, later = self.logsf(age), self.logsf(np.add(age, duration))
        blurred = (earlier < -np.exp(_LEVEL_OF_NOISE)) & (later - earlier > 1e-14 * earlier - 800)
        if np.any(blurred & (np.asarray(duration) > 0)):
            _warn("at so great an age")
        return np.exp(later - earlier)

    @quiet
    def ppf(self, q: ArrayLike) -> Array:
        """The quantile function: the time by which a share `q` has failed. NaN outside [0, 1].

        Examples
        --------
        >>> import lifeaudit as la
        >>> life = la.distribution("weibull", shape=2, scale=10)
        >>> print(life.ppf(0.1).round(3))
        3.246
        """
        return self._time_at(np.log(-np.log1p(-np.asarray(q, dtype=float))), checked=True)

    @quiet
    def isf(self, q: ArrayLike) -> Array:
        """The time that a share `q` outlasts: `ppf(1 - q)`, but accurate for a tiny `q`.

        Examples
        --------
        >>> import lifeaudit as la
        >>> life = la.distribution("exponential", scale=1)
        >>> print(life.isf(1e-100).round(2))
        230.26
        """
        return self._time_at(np.log(-np.log(np.asarray(q, dtype=float))), checked=True)

    @quiet
    def _time_at(self, z: Array, checked: bool = False) -> Array:
        (lower, upper), family = self.support(), self._checked if checked else self._family
        z = np.asarray(z)
        wanted = z < self._final_level
        inside = np.where(
            np.isnan(z), np.nan, family.time_at(np.where(wanted, z, np.inf), *self._values)
        )
        doubtful = np.isnan(inside) & np.isfinite(z) & wanted
        if checked and doubtful.any():
            _warn("at so far a quantile")
            inside = np.where(doubtful, self._family.time_at(z, *self._values), inside)
        return np.where(z == -np.inf, lower, np.where(z >= self._final_level, upper, inside))[()]

    @quiet
    def _drawn(self, z: Array) -> Array:
        """Return the times at many levels. They are all checked only if a few of them need it."""
        if self._checked.quantile is self._family.quantile or not np.size(z):
            return self._time_at(z)
        levels = np.linspace(np.min(z), np.max(z), 5)
        rough, right = self._time_at(levels), self._time_at(levels, checked=True)
        return self._time_at(z, checked=not np.allclose(rough, right, rtol=1e-8, atol=0))

    def rvs(self, size: int | tuple[int, ...] | None = None, random_state: Seed = None) -> Array:
        """Random lifetimes.

        Parameters
        ----------
        size : int or tuple of int, optional
            The shape of the result; by default one number.
        random_state : int or numpy.random.Generator, optional

        Examples
        --------
        >>> import lifeaudit as la
        >>> life = la.distribution("weibull", shape=2, scale=10)
        >>> life.rvs((2, 3), random_state=1).shape
        (2, 3)
        """
        return self._drawn(np.log(np.random.default_rng(random_state).exponential(size=size)))

    def progressive_rvs(
        self, removed: ArrayLike, size: int | None = None, random_state: Seed = None
    ) -> Array:
        """Random failure times under progressive type II censoring.

        Parameters
        ----------
        removed : array_like
            `removed[i]` units are withdrawn at failure i.
        size : int, optional
            The number of samples, each a row; by default one, as a flat array.
        random_state : int or numpy.random.Generator, optional

        Examples
        --------
        >>> import lifeaudit as la
        >>> life = la.distribution("weibull", shape=2, scale=10)
        >>> life.progressive_rvs([2, 0, 3], size=5, random_state=1).shape
        (5, 3)
        """
        scheme = np.asarray(removed, dtype=float)
        if scheme.ndim != 1 or not scheme.size or np.any((scheme < 0) | (scheme % 1 != 0)):
            raise InputError("a censoring scheme is a list of whole numbers, each 0 or more")
        at_risk = np.cumsum(scheme[::-1] + 1)[::-1]
        shape = scheme.shape if size is None else (size, len(scheme))
        spacings = np.random.default_rng(random_state).exponential(size=shape) / at_risk
        return self._drawn(np.log(np.cumsum(spacings, axis=-1)))

    def median(self) -> float:
        """The time by which half have failed.

        Examples
        --------
        >>> import lifeaudit as la
        >>> life = la.distribution("exponential", scale=1)
        >>> round(life.median(), 4)
        0.6931
        """
        return float(self.ppf(0.5))
