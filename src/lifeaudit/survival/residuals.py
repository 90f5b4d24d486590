"""Residuals of a regression."""

from typing import TYPE_CHECKING, Any, NamedTuple, cast

import numpy as np

from lifeaudit.arrays import Array, quiet
from lifeaudit.display.curves import draw_cox_snell
from lifeaudit.estimation.result import Fit
from lifeaudit.samples.sample import Sample
from lifeaudit.survival.aft import Regression
from lifeaudit.survival.cox import PartialLikelihood
from lifeaudit.survival.kaplan_meier import kaplan_meier

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Distributions for which log t = log(scale) + σ × error, with the power of `shape` that σ is.
_SIGMA_POWER = {"weibull": -1, "loglogistic": -1, "burr12": -1, "lognormal": 1}


class Residuals(NamedTuple):
    """The residuals of a regression, each with an entry per row of the sample.

    Attributes
    ----------
    standardized : ndarray
        (log t - log scale)/σ, with σ = 1 for a distribution without one; NaN for Cox's model.
    cox_snell : ndarray
        The fitted cumulative hazard over the time that the unit was observed.
    martingale, deviance : ndarray
        The failure indicator less that hazard, and its more symmetric transform.
    score : dict of ndarray
        The derivative of the row's log-likelihood in each parameter; for Cox's model, its share
        of the partial likelihood's.

    Examples
    --------
    >>> import lifeaudit as la
    >>> sample = la.Sample([1, 3, 4, 12], covariates={"dose": [0, 0, 1, 1]})
    >>> la.fit(sample, "exponential").residuals().martingale.round(3).tolist()
    [0.5, -0.5, 0.5, -0.5]
    """

    standardized: Array
    cox_snell: Array
    martingale: Array
    deviance: Array
    score: dict[str, Array]


def _residuals(
    standardized: Array, cumhaz: Array, failed: Array, score: dict[str, Array]
) -> Residuals:
    """Add the residuals that follow from the cumulative hazard."""
    martingale = failed - cumhaz
    squared = -2 * (martingale + np.where(failed, np.log(cumhaz), 0))
    deviance = np.sign(martingale) * np.sqrt(np.maximum(squared, 0))
    return Residuals(standardized, cumhaz, martingale, deviance, score)


class RegressionFit(Fit):
    """What `fit` returns for a sample with covariates: a `Fit` that also has residuals.

    Examples
    --------
    >>> import lifeaudit as la
    >>> list(la.fit(la.read("data/voltage.csv", covariates=["kv"]), "weibull").parameters)
    ['intercept', 'kv', 'shape']
    """

    @quiet
    def residuals(self) -> Residuals:
        """The residuals of exact and right-censored lifetimes.

        Returns
        -------
        Residuals

        Examples
        --------
        >>> import lifeaudit as la
        >>> sample = la.Sample([1, 3, 4, 12], covariates={"dose": [0, 0, 1, 1]})
        >>> la.fit(sample, "exponential").residuals().cox_snell.round(3).tolist()
        [0.5, 1.5, 0.5, 1.5]
        """
        self._require_estimate()
        self.sample.require_right_censored("residuals", entry=True)
        if isinstance(self._geometry.problem, PartialLikelihood):
            cumhaz, scores = self._geometry.problem.residuals(self._geometry.point)
            score = dict(zip(self.parameters, scores, strict=True))
            return _residuals(np.full(len(cumhaz), np.nan), cumhaz, self.sample.exact, score)
        problem, point = cast(Regression, self._geometry.problem), self._geometry.point[None]
        time, failed = self.sample.lower, self.sample.exact
        predictor = point[:, : problem.linear] @ problem.matrix.T
        values = problem.arguments(predictor, point[:, problem.linear :])
        cumhaz = np.exp(problem.family.log_cumhaz(time, *values)[0])
        if (entry := self.sample.entry) is not None:  # only the hazard since then was observed
            cumhaz -= np.where(entry > 0, np.exp(problem.family.log_cumhaz(entry, *values)[0]), 0)
        sigma = self.parameters.get("shape", 1) ** _SIGMA_POWER.get(self.model.split(":")[-1], 0)

        slopes = np.zeros((len(time), 1 + len(problem.shapes)))
        for group, rows in problem.chunks():
            slopes[rows] += (
                np.sign(group.weight.T) * problem.unit_derivatives(point, group, rows)[1][0]
            )
        score = {"intercept": slopes[:, 0]} if problem.has_intercept else {}
        score |= {name: slopes[:, 0] * x for name, x in self.sample.covariates.items()}
        stretch = problem.jacobian(point, np.zeros(1, dtype=int))[0].diagonal()[problem.linear :]
        score |= dict(zip(problem.shapes, (slopes[:, 1:] / stretch).T, strict=True))
        return _residuals((np.log(time) - predictor[0]) / sigma, cumhaz, failed, score)

    @quiet
    def cox_snell(self) -> tuple[Array, Array]:
        """The points of the Cox-Snell plot, which follow the diagonal if the model is right.

        The residuals are then a censored sample from the standard exponential distribution.

        Returns
        -------
        residual : ndarray
            The distinct Cox-Snell residuals of the failures, in order.
        cumulative_hazard : ndarray
            -log of the residuals' Kaplan-Meier curve at each. Where the curve reaches 0 that is
            infinite, and the point is left out.

        Examples
        --------
        >>> import lifeaudit as la
        >>> sample = la.Sample([1, 3, 2, 14], covariates={"dose": [0, 0, 1, 1]})
        >>> [x.round(3).tolist() for x in la.fit(sample, "exponential").cox_snell()]
        [[0.25, 0.5, 1.5], [0.288, 0.693, 1.386]]
        """
        residual = self.residuals().cox_snell
        curve = kaplan_meier(Sample(residual, self.sample.exact, count=self.sample.count))
        finite = curve.survival > 0
        return curve.time[finite], -np.log(curve.survival[finite])

    def plot_cox_snell(self, ax: "Axes | None" = None, **line: Any) -> "Axes":
        """Draw the points of `cox_snell`, and the diagonal that they should follow.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            By default the current axes.
        **line
            For `Axes.plot`, such as `label` and `color`.

        Returns
        -------
        matplotlib.axes.Axes

        Examples
        --------
        >>> import lifeaudit as la
        >>> from matplotlib.figure import Figure
        >>> sample = la.Sample([1, 3, 2, 14], covariates={"dose": [0, 0, 1, 1]})
        >>> la.fit(sample, "weibull").plot_cox_snell(Figure().subplots()).get_xlabel()
        'Cox-Snell residual'
        """
        return draw_cox_snell(ax, *self.cox_snell(), **{"label": self.model, **line})
