"""The functions of a distribution: survival, density, hazard, quantiles and random draws."""

import numpy as np
from numpy.typing import ArrayLike

from lifeaudit.arrays import Array, quiet
from lifeaudit.distributions import logmath
from lifeaudit.distributions.evaluation import LEVEL_OF_NOISE, Evaluation, warn_of_lost_digits
from lifeaudit.errors import InputError

Seed = int | np.random.Generator | None


class Functions(Evaluation):
    """The part of `Distribution` that its family's formulas give directly."""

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
        blurred = (earlier < -np.exp(LEVEL_OF_NOISE)) & (later - earlier > 1e-14 * earlier - 800)
        if np.any(blurred & (np.asarray(duration) > 0)):
            warn_of_lost_digits("at so great an age")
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
