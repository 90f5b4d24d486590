"""The result of fitting one sample, and the inference that follows from it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from lifeaudit.arrays import Array, quiet
from lifeaudit.distributions.law import Distribution
from lifeaudit.errors import share_failed
from lifeaudit.estimation.coordinates import interval_within
from lifeaudit.estimation.criteria import CRITERIA
from lifeaudit.estimation.point_estimate import Covariates
from lifeaudit.estimation.presentation import FitDisplay
from lifeaudit.estimation.profiles import Profiles, normal_quantile
from lifeaudit.samples.categories import with_indicators


class Estimate(NamedTuple):
    """A value with its confidence interval, whose ends are NaN where there is none.

    Examples
    --------
    >>> import lifeaudit as la
    >>> value, low, high = la.fit([1, 2, 3, 6], "exponential").survival(3)
    >>> print(f"{value:.3f} ({low:.3f} to {high:.3f})")
    0.368 (0.070 to 0.687)
    """

    value: Any
    low: Any
    high: Any


class Cured(NamedTuple):
    """The share of units that never fail, with its standard error and confidence interval.

    Examples
    --------
    >>> import lifeaudit as la
    >>> la.fit([1, 2, 3, 6], "exponential").cured()
    Cured(value=0.0, standard_error=nan, low=nan, high=nan)
    """

    value: float
    standard_error: float
    low: float
    high: float


@dataclass(frozen=True, eq=False, repr=False)
class Fit(FitDisplay, Profiles):
    """What a fit found. Read `status` first: only `ok` is an ordinary estimate.

    At a `boundary`, `limits` says where parameters run to, `loglik` is the supremum, and
    `parameters` is a point that comes as close to it as can be computed. If `lower_bound` is
    set, the likelihood was still rising there, and the supremum is higher than `loglik`.

    Attributes
    ----------
    status : {"ok", "boundary", "not_identified", "unbounded", "failed"}
    parameters, standard_errors : dict of float
    covariance : ndarray
        The inverse of the observed information, in the order of `parameters`.
    n, events, n_parameters : int
        The numbers of units, of failures, and of estimated parameters.
    unidentified : tuple of str
        The parameters that the data do not determine.
    kinks : tuple of str
        The parameters that place a kink or a jump of the density, and have no standard error.
    defective : bool
        Whether the fitted cdf stops short of 1, so that the share `cured()` never fails.
    notes : list of str
        Whatever is unusual, in words.
    sample : Sample
        The observations that the likelihood is of.

    Examples
    --------
    >>> import lifeaudit as la
    >>> fit = la.fit([1, 2, 3, 6], "exponential")
    >>> fit.status, round(fit.loglik, 3), round(fit.standard_errors["scale"], 3)
    ('ok', -8.394, 1.5)
    """

    @quiet
    def wald_intervals(
        self, level: float = 0.95, log: bool = False
    ) -> dict[str, tuple[float, float]]:
        """Each estimate ± z standard errors.

        Parameters
        ----------
        level : float
        log : bool
            Whether to keep each interval inside its parameter's range, by working on the log scale
            for a parameter with one bound, and in log odds for one with two. Without it the
            intervals are the plain ones that papers print, which may leave the range.

        Returns
        -------
        dict of (low, high)

        Examples
        --------
        >>> import lifeaudit as la
        >>> fit = la.fit([1, 2, 3, 6], "exponential")
        >>> [round(x, 2) for x in fit.wald_intervals(log=True)["scale"]]
        [1.13, 7.99]
        """
        intervals, problem = {}, self._geometry.problem
        for name, value in self.parameters.items():
            reach = normal_quantile(level) * self.standard_errors[name] * np.array([-1, 1])
            low, high = value + reach
            if log and name in problem.allowed:
                low, high = interval_within(problem.allowed[name], np.float64(value), reach)
            intervals[name] = (float(low), float(high))
        return intervals

    def quantile(
        self,
        p: ArrayLike,
        level: float = 0.95,
        covariates: Covariates = None,
        *,
        profile: bool = False,
    ) -> Estimate:
        """The time by which a share `p` has failed.

        Parameters
        ----------
        p : array_like
            Shares, written as 0.1, "10%" or "B10".
        level : float
            Of the interval, which is Wald's on the log scale if the quantiles are positive.
        covariates : mapping of str to float or str, optional
            Of a regression, with a category by the name of its level; by default their means.
        profile : bool
            Give the likelihood-ratio interval instead. The fit must be `is_regular`.

        Returns
        -------
        Estimate

        Examples
        --------
        >>> import lifeaudit as la
        >>> fit = la.fit([1, 2, 3, 6], "exponential")
        >>> round(float(fit.quantile(0.1).value), 3)
        0.316
        """
        shares = np.reshape([share_failed(share) for share in np.ravel(p).tolist()], np.shape(p))
        interval = self._profiled if profile else self._delta
        are_positive = np.all(self.distribution_at(covariates).ppf(shares) > 0)
        may_turn_negative = profile and self.distribution_at(covariates).support()[0] != 0
        if are_positive and not may_turn_negative:
            return interval(lambda fitted: np.log(fitted.ppf(shares)), np.exp, level, covariates)
        return interval(lambda fitted: fitted.ppf(shares), np.asarray, level, covariates)

    def survival(
        self,
        t: ArrayLike,
        level: float = 0.95,
        covariates: Covariates = None,
        *,
        profile: bool = False,
    ) -> Estimate:
        """The probability of lasting beyond `t`.

        Parameters
        ----------
        t : array_like
        level : float
            Of the interval, which is Wald's on the log(-log) scale.
        covariates : mapping of str to float or str, optional
            Of a regression, with a category by the name of its level; by default their means.
        profile : bool
            Give the likelihood-ratio interval instead. The fit must be `is_regular`.

        Returns
        -------
        Estimate

        Examples
        --------
        >>> import lifeaudit as la
        >>> fit = la.fit([1, 2, 3, 6], "exponential")
        >>> fit.survival([3, 6]).value.round(3).tolist()
        [0.368, 0.135]
        """
        interval = self._profiled if profile else self._delta
        return interval(
            lambda fitted: -fitted.log_cumulative_hazard(t),
            lambda x: np.exp(-np.exp(-x)),
            level,
            covariates,
            floor=1e-4,
        )

    def hazard(self, t: ArrayLike, level: float = 0.95, covariates: Covariates = None) -> Estimate:
        """The hazard rate at `t`.

        Parameters
        ----------
        t : array_like
        level : float
            Of the interval, which is Wald's on the log scale.
        covariates : mapping of str to float or str, optional
            Of a regression, with a category by the name of its level; by default their means.

        Returns
        -------
        Estimate

        Examples
        --------
        >>> import lifeaudit as la
        >>> fit = la.fit([1, 2, 3, 6], "exponential")
        >>> round(float(fit.hazard(2).value), 3)
        0.333
        """
        return self._delta(lambda fitted: np.log(fitted.hazard(t)), np.exp, level, covariates)

    @quiet
    def cured(self, level: float = 0.95) -> Cured:
        """The share of units that never fail. It is 0, without an error, if the cdf reaches 1.

        Parameters
        ----------
        level : float
            Of the interval, which is Wald's in log odds.

        Returns
        -------
        Cured

        Examples
        --------
        >>> import lifeaudit as la
        >>> sample = la.Sample([1, 2, 3, 100], event=[1, 1, 1, 0])
        >>> share = la.fit(sample, "S = p + (1 - p)*exp(-x/s); 0 < p < 1").cured()
        >>> round(share.value, 3), round(share.standard_error, 3)
        (0.25, 0.217)
        """
        log_odds, error = self._with_error(
            lambda fitted: special.logit(fitted.cured), special.expit, None, floor=1e-4
        )
        error = np.where(error > 0, error, np.nan)  # a share that is held has no error
        share, reach = special.expit(log_odds), normal_quantile(level) * error
        low, high = special.expit([log_odds - reach, log_odds + reach])
        return Cured(*map(float, (share, error * share * (1 - share), low, high)))

    def to_dict(self) -> dict[str, Any]:
        """The estimates, criteria, status and notes, and any cured share, for storing.

        Examples
        --------
        >>> import lifeaudit as la
        >>> la.fit([1, 2, 3, 6], "exponential").to_dict()["status"]
        'ok'
        """
        names = ("model", "method", "status", "parameters", "standard_errors", "loglik", *CRITERIA)
        more = ("n", "events", "n_parameters", "limits", "unidentified", "notes", "lower_bound")
        stored = {name: getattr(self, name) for name in names + more}
        if self.defective:
            stored["cured"] = self.cured()._asdict()
        return stored

    @quiet
    def _delta(
        self,
        quantity: Callable[[Distribution], Array],
        back: Callable[[Array], Array],
        level: float,
        covariates: Covariates,
        floor: float = 0.0,
    ) -> Estimate:
        """A Wald interval on a scale without bounds, taken back by a rising function."""
        center, error = self._with_error(quantity, back, covariates, floor)
        reach = normal_quantile(level) * error
        return Estimate(*(back(x)[()] for x in (center, center - reach, center + reach)))

    @quiet
    def _profiled(
        self,
        quantity: Callable[[Distribution], Array],
        back: Callable[[Array], Array],
        level: float,
        covariates: Covariates,
        floor: float = 0.0,
    ) -> Estimate:
        """Give the likelihood-ratio interval of each entry of a quantity, as `_delta` Wald's."""
        center, error = self._with_error(quantity, back, covariates, floor)
        low, high = self._profile_limits(quantity, center, error, level, covariates)
        return Estimate(*(back(value)[()] for value in (center, low, high)))

    def _with_error(
        self,
        quantity: Callable[[Distribution], Array],
        back: Callable[[Array], Array],
        covariates: Covariates,
        floor: float,
    ) -> tuple[Array, Array]:
        """A quantity of the fitted distribution, and its standard error by the delta method."""
        problem, point, free, spread, as_good, _ = self._geometry
        center = quantity(self.distribution_at(covariates))
        for other in as_good:  # what differs between equally good fits is not determined
            there = back(quantity(problem.law(other, covariates)))
            same = np.isclose(back(center), there, 1e-3, floor)
            center = np.where(same, center, np.nan)
        given = with_indicators(covariates, self.sample.categories)
        if self.limits.keys() & (self.sample.covariates.keys() - given.keys()):
            center = center * np.nan  # an infinite coefficient times a covariate's mean
        variance = center * np.nan
        if free and np.isfinite(spread).all():
            # Along the axes of the covariance, a step is small against the error of every estimate.
            steps = np.zeros((len(free), len(point)))
            steps[:, list(free)] = 1e-4 * np.linalg.cholesky(spread).T
            up, down = (
                [quantity(problem.law(point + sign * x, covariates)) for x in steps]
                for sign in (1, -1)
            )
            variance = ((np.subtract(up, down) / 2e-4) ** 2).sum(axis=0)
        return center, np.sqrt(variance)
