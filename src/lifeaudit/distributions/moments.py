"""The moments of a distribution, and the measures that are made of them."""

from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from lifeaudit.arrays import Array, quiet
from lifeaudit.distributions.confirmation import Expectation, confirmed, exponential, power
from lifeaudit.distributions.functions import Functions
from lifeaudit.distributions.generating import diverges, moment_generating
from lifeaudit.distributions.quadrature import partial_moment
from lifeaudit.errors import InputError


class Moments(Functions):
    """The part of `Distribution` that takes an integral."""

    @cached_property
    def _whole_moments(self) -> dict[tuple[float, float], Expectation]:
        """Those computed so far, by order and centre, as one measure needs those of another."""
        return {}

    def _moment(
        self, order: float, center: float = 0.0, after: float = -np.inf, before: float = np.inf
    ) -> float:
        """Return E[(T - center)^order; T ≤ before | T > after]."""
        is_whole = (after, before) == (-np.inf, np.inf)
        known = self._whole_moments if is_whole else {}
        key = float(order), float(center)
        if key not in known:
            known[key] = self._integral(order, center, after, before)
        return known[key].value_or_warning()

    @quiet
    def _integral(self, order: float, center: float, after: float, before: float) -> Expectation:
        if order < 0:
            raise InputError(f"the order of a moment must be 0 or more, not {order}")
        if self.defective and before == np.inf:
            return Expectation(np.inf if order else 1.0)
        first, last = (
            time if np.isinf(time) else float(self.log_cumulative_hazard(time))
            for time in (after, before)
        )
        if last == -np.inf:
            return Expectation(0.0)
        value = partial_moment(self._family, self._values, order, center, first, last)
        return confirmed(value, power(order, center), self._family, self._values, after, before)

    def _generating(self, s: float) -> float:
        if s == 0 or not np.isfinite(s):
            return 1.0 if s == 0 else np.nan
        if diverges(self._checked, self._values, s):
            return np.inf
        value = moment_generating(self._family, self._values, s)
        return confirmed(value, exponential(s), self._family, self._values).value_or_warning()

    def moment(self, order: float) -> float:
        """E[T^order] for an `order` of 0 or more; infinite where the tail is too heavy.

        Examples
        --------
        >>> import lifeaudit as la
        >>> life = la.distribution("pareto", shape=3, scale=1)
        >>> round(life.moment(2), 4), life.moment(3)
        (3.0, inf)
        """
        return self._moment(order)

    @quiet
    def mgf(self, s: ArrayLike) -> Array:
        """The moment generating function E[exp(s T)].

        Parameters
        ----------
        s : array_like
            Of either sign; a negative one gives the Laplace transform.

        Returns
        -------
        ndarray
            Infinite where the expectation does not exist, or is beyond 1e308.

        Examples
        --------
        >>> import lifeaudit as la
        >>> life = la.distribution("exponential", scale=1)
        >>> life.mgf([-1, 0.5, 1]).round(4).tolist()
        [0.5, 2.0, inf]
        """
        if self.defective:
            raise InputError("the generating function needs a cdf that reaches 1")
        return np.vectorize(self._generating, otypes=[float])(s)[()]

    def mean(self) -> float:
        """The mean lifetime, which may be infinite.

        Examples
        --------
        >>> import lifeaudit as la
        >>> life = la.distribution("weibull", shape=2, scale=10)
        >>> round(life.mean(), 3)
        8.862
        """
        return self._moment(1)

    def var(self) -> float:
        """The variance, which may be infinite.

        Examples
        --------
        >>> import lifeaudit as la
        >>> life = la.distribution("weibull", shape=2, scale=10)
        >>> round(life.var(), 2)
        21.46
        """
        mean = self.mean()
        return self._moment(2, mean) if np.isfinite(mean) else np.inf

    def std(self) -> float:
        """The standard deviation, which may be infinite.

        Examples
        --------
        >>> import lifeaudit as la
        >>> life = la.distribution("weibull", shape=2, scale=10)
        >>> round(life.std(), 3)
        4.633
        """
        return self.var() ** 0.5

    def skewness(self) -> float:
        """The third standardized moment; not finite if the third moment is not.

        Examples
        --------
        >>> import lifeaudit as la
        >>> life = la.distribution("exponential", scale=1)
        >>> round(life.skewness(), 4)
        2.0
        """
        return self._standardized(3)

    def kurtosis(self) -> float:
        """The fourth standardized moment, not in excess: the normal distribution has 3.

        Examples
        --------
        >>> import lifeaudit as la
        >>> life = la.distribution("exponential", scale=1)
        >>> round(life.kurtosis(), 4)
        9.0
        """
        return self._standardized(4)

    def _standardized(self, order: int) -> float:
        raw = self._moment(order)
        if not np.isfinite(raw):
            return raw
        return self._moment(order, self.mean()) / self.std() ** order

    def incomplete_moment(self, order: float, t: float) -> float:
        """E[T^order; T ≤ t]: the part of a moment that comes from failures by time `t`.

        Examples
        --------
        >>> import lifeaudit as la
        >>> life = la.distribution("exponential", scale=1)
        >>> round(life.incomplete_moment(1, t=1), 4)
        0.2642
        """
        return self._moment(order, before=t)

    def conditional_moment(self, order: float, t: float) -> float:
        """E[T^order | T > t]: a moment of the units that outlast time `t`.

        Examples
        --------
        >>> import lifeaudit as la
        >>> life = la.distribution("exponential", scale=1)
        >>> round(life.conditional_moment(1, t=2), 4)
        3.0
        """
        return self._moment(order, after=t)

    @quiet
    def mean_residual_life(self, t: ArrayLike) -> Array:
        """E[T - t | T > t]: the life expected to remain at each of the ages `t`.

        Examples
        --------
        >>> import lifeaudit as la
        >>> life = la.distribution("pareto", shape=3, scale=1)
        >>> life.mean_residual_life([2, 6]).round(4)
        array([1., 3.])
        """

        def at(age: float) -> float:
            return self._moment(1, age, after=age)

        return np.vectorize(at, otypes=[float])(t)[()]

    def mean_deviation(self, about: str = "mean") -> float:
        """E|T - c|, the mean distance from a centre c.

        Parameters
        ----------
        about : {"mean", "median"}
            The centre.

        Examples
        --------
        >>> import lifeaudit as la
        >>> life = la.distribution("exponential", scale=1)
        >>> round(life.mean_deviation(), 4), round(life.mean_deviation("median"), 4)
        (0.7358, 0.6931)
        """
        if about not in ("mean", "median"):
            raise InputError(f"about must be 'mean' or 'median', not {about!r}")
        mean = self.mean()
        if not np.isfinite(mean):
            return np.inf
        center = mean if about == "mean" else self.median()
        below = self._moment(1, center, before=center)
        return mean - center - 2 * below
