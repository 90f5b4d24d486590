"""The profile likelihoods of a fit, and the intervals that they give."""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from lifeaudit.arrays import Array, quiet
from lifeaudit.distributions.law import Distribution
from lifeaudit.errors import InputError, require_probability
from lifeaudit.estimation.kinks.layout import Layout
from lifeaudit.estimation.kinks.search import kinked_profile_at
from lifeaudit.estimation.methods import MLE
from lifeaudit.estimation.point_estimate import Covariates, PointEstimate
from lifeaudit.estimation.predicted_profile import upper_limit
from lifeaudit.optimize.diagnosis import OK
from lifeaudit.optimize.profile import profile_end


class Profiles(PointEstimate):
    """The part of `Fit` that maximises the likelihood again, with one parameter held."""

    @quiet
    def profile_interval(self, name: str, level: float = 0.95) -> tuple[float, float]:
        """The likelihood-ratio interval. An open end is the end of the parameter's range.

        Parameters
        ----------
        name : str
            One of `profilable`.
        level : float

        Returns
        -------
        low, high : float

        Examples
        --------
        >>> import lifeaudit as la
        >>> fit = la.fit([1, 2, 3, 6], "exponential")
        >>> [round(x, 2) for x in fit.profile_interval("scale")]
        [1.29, 9.66]
        """
        problem, point, free, spread, *_ = self._geometry
        j, cutoff = self._coordinate(name), self.loglik - normal_quantile(level) ** 2 / 2
        if name not in self.profilable:
            raise InputError(
                f"{name} places a jump of the density, so its likelihood ratio is not χ², and "
                "gives no interval. `profile` shows the likelihood at any values of it"
            )
        ends = np.tile(point, (2, 1))
        if name in self.unidentified and j not in self._geometry.ranges:
            ends[:, j] = -np.inf, np.inf
        else:
            error = np.sqrt(spread[free.index(j), free.index(j)])
            stride = float(np.fmin(error, 0.5))
            ends[:, j] = [
                profile_end(
                    problem,
                    point,
                    j,
                    side,
                    cutoff,
                    free,
                    stride,
                    kinked_profile_at,
                    self.status == OK,
                )
                for side in (-1, 1)
            ]
        low, high = np.sort(problem.natural(ends, np.zeros(2, dtype=int))[:, j])
        return float(low), float(high)

    @quiet
    def profile(self, name: str, values: ArrayLike) -> Array:
        """The log-likelihood maximised over the other parameters, with `name` at each value.

        Parameters
        ----------
        name : str
            One of `profilable`, or of `kinks`.
        values : array_like

        Returns
        -------
        ndarray

        Examples
        --------
        >>> import lifeaudit as la
        >>> fit = la.fit([1, 2, 3, 6], "exponential")
        >>> fit.profile("scale", [2, 3]).round(3).tolist()
        [-8.773, -8.394]
        """
        problem, point, free, *_ = self._geometry
        j = self._coordinate(name)
        positions = [
            problem.coordinate(j, x) for x in np.atleast_1d(np.asarray(values, dtype=float))
        ]
        return np.array(
            [kinked_profile_at(problem, point, j, np.ravel(x)[0], free).value[0] for x in positions]
        )

    @property
    @quiet
    def profilable(self) -> list[str]:
        """The estimated parameters, but for a threshold, an intercept and what places a jump.

        Examples
        --------
        >>> import lifeaudit as la
        >>> la.fit([1, 2, 3, 6], "weibull").profilable
        ['shape', 'scale']
        """
        problem = self._geometry.problem
        layout = Layout.of(problem)
        left_out = ("intercept", *(self.kinks if layout and layout.jumps else ()))
        return [problem.names[j] for j in problem.free if problem.names[j] not in left_out]

    @property
    def is_regular(self) -> bool:
        """Whether this is an interior maximum of a likelihood without kinks.

        Examples
        --------
        >>> import lifeaudit as la
        >>> la.fit([1, 2, 3, 6], "weibull").is_regular
        True
        """
        return self.method == MLE and self.status == OK and not self._geometry.problem.kinked()

    def _profile_limits(
        self,
        quantity: Callable[[Distribution], Array],
        center: Array,
        error: Array,
        level: float,
        covariates: Covariates,
    ) -> Array:
        """Give the lower and upper likelihood-ratio limits of a quantity, from its Wald error."""
        if not self.is_regular:
            raise InputError(
                "the profile of a prediction needs a maximum-likelihood fit that is ok, and has no "
                "kink"
            )
        problem, point, free, *_ = self._geometry
        cutoff = self.loglik - normal_quantile(level) ** 2 / 2
        center, error = np.asarray(center), np.asarray(error)

        def standardized(index: tuple[int, ...], side: int, at: Array) -> float:
            value = np.asarray(quantity(problem.law(at, covariates)))[index]
            return float(side * (value - center[index]) / error[index])

        reach = np.zeros((2, *center.shape))
        for index in np.ndindex(center.shape):
            if error[index] > 0:
                reach[:, *index] = [
                    side
                    * upper_limit(problem, point, free, partial(standardized, index, side), cutoff)
                    for side in (-1, 1)
                ]
        return center + reach * error

    def _coordinate(self, name: str) -> int:
        self._require_estimate()
        if self.method != MLE:
            raise InputError("a profile likelihood needs a maximum-likelihood fit")
        if name not in (*self.profilable, *self.kinks):
            raise InputError(f"cannot profile {name!r}; choose from {', '.join(self.profilable)}")
        return self._geometry.problem.names.index(name)


def normal_quantile(level: float) -> float:
    require_probability(level, "the confidence level")
    return float(special.ndtri((1 + level) / 2))
