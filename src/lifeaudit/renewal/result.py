"""What `estimate_renewal` returns, and the spread of the count that follows from it."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.display.curves import draw_renewals
from lifeaudit.display.tables import Display, Displayed
from lifeaudit.errors import InputError, require_probability
from lifeaudit.estimation.presentation import shortened
from lifeaudit.estimation.result import Estimate, Fit
from lifeaudit.renewal.count import RenewalCount, normal_count, renewal_count
from lifeaudit.renewal.discrete import discrete_count
from lifeaudit.survival.kaplan_meier import KaplanMeier

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

ESTIMATORS = ("parametric", "kaplan_meier", "asymptotic")


@dataclass(frozen=True, eq=False, repr=False)
class RenewalEstimates(Displayed):
    """Three estimates of the renewal function. NaN is a value that the data do not determine.

    Attributes
    ----------
    times : ndarray
    parametric, kaplan_meier, asymptotic : Estimate
        Each has `value`, `low` and `high`, with an entry per time.
    fit : Fit
        The fit behind `parametric`.
    notes : list of str
        What a reader of the estimates should know.

    Examples
    --------
    >>> import lifeaudit as la
    >>> la.estimate_renewal([1, 3], 2, resamples=0).kaplan_meier.value.round(4).tolist()
    [0.75]
    """

    times: Array
    parametric: Estimate
    kaplan_meier: Estimate
    asymptotic: Estimate
    fit: Fit
    notes: list[str]
    _curve: KaplanMeier | None = field(default=None, repr=False)

    @cached_property
    def counts(self) -> dict[str, list[RenewalCount | None]]:
        """For each estimator and time, the distribution of the number of replacements.

        It takes the estimated lifetime distribution as the true one. The asymptotic estimator's is
        the normal limit, from the mean life on. None is one that is not determined, or too widely
        spread to compute.

        Examples
        --------
        >>> import lifeaudit as la
        >>> (count,) = la.estimate_renewal([1, 3], 2, resamples=0).counts["kaplan_meier"]
        >>> count.pmf([0, 1, 2]).round(4).tolist()
        [0.5, 0.25, 0.25]
        """
        return {
            name: [
                self._count(name, float(time)) if np.isfinite(value) else None
                for time, value in zip(self.times, getattr(self, name).value, strict=True)
            ]
            for name in ESTIMATORS
        }

    def std(self) -> dict[str, Array]:
        """The standard deviation of the number of replacements, for each estimator and time.

        Examples
        --------
        >>> import lifeaudit as la
        >>> found = la.estimate_renewal([1, 3], [8, 18], "exponential", resamples=0)
        >>> found.std()["parametric"].round(4).tolist()
        [2.0, 3.0]
        """
        return {
            name: np.array([x.std() if x else np.nan for x in counts])
            for name, counts in self.counts.items()
        }

    def spares(self, probability: float = 0.95) -> dict[str, Array]:
        """The fewest spares that suffice with this probability, for each estimator and time.

        Examples
        --------
        >>> import lifeaudit as la
        >>> found = la.estimate_renewal([1, 3], [8, 18], "exponential", resamples=0)
        >>> found.spares(0.95)["parametric"].tolist()
        [8.0, 14.0]
        """
        require_probability(probability, "the probability that the spares suffice")
        return {
            name: np.array([float(x.spares(probability)) if x else np.nan for x in counts])
            for name, counts in self.counts.items()
        }

    def summary(self, probability: float = 0.95) -> "pd.DataFrame":
        """The estimates as a table.

        Parameters
        ----------
        probability : float
            With which the spares must suffice.

        Returns
        -------
        pandas.DataFrame
            `estimate`, `low`, `high`, `std` and `spares`, by time and estimator.

        Examples
        --------
        >>> import lifeaudit as la
        >>> table = la.estimate_renewal([1, 3], [8, 18], "exponential", resamples=0).summary()
        >>> table.loc[(8, "parametric"), ["estimate", "std", "spares"]].round(3).tolist()
        [4.0, 2.0, 8.0]
        """
        table = self._display().frame().set_index("estimator", append=True)
        for title, by_estimator in (("std", self.std()), ("spares", self.spares(probability))):
            table[title] = np.column_stack([by_estimator[name] for name in ESTIMATORS]).ravel()
        return table

    def plot(
        self, ax: "Axes | None" = None, *, estimator: str | None = None, **line: Any
    ) -> "Axes":
        """Draw the estimates with their bands, at `times`: as curves, or as points if they are few.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            By default the current axes.
        estimator : {"parametric", "kaplan_meier", "asymptotic"}, optional
            By default all that the data determine.
        **line
            For `Axes.plot`, such as `label` and `color`.

        Returns
        -------
        matplotlib.axes.Axes

        Examples
        --------
        >>> import lifeaudit as la
        >>> from matplotlib.figure import Figure
        >>> estimates = la.estimate_renewal([1, 3], range(20), "exponential", resamples=0)
        >>> estimates.plot(Figure().subplots()).get_legend_handles_labels()[1]
        ['Parametric (exponential)', 'Kaplan-Meier', 'Asymptotic']
        """
        if estimator not in (None, *ESTIMATORS):
            raise InputError(f"no estimator {estimator!r}; choose from {', '.join(ESTIMATORS)}")
        titles = (f"Parametric ({shortened(self.fit.model)})", "Kaplan-Meier", "Asymptotic")
        order, drawn = np.argsort(self.times), None
        for name, title in zip(ESTIMATORS, titles, strict=True):
            value, low, high = (column[order] for column in getattr(self, name))
            if estimator in (None, name) and np.isfinite(value).any():
                style = {"label": title, **line}
                drawn = draw_renewals(ax, self.times[order], (value, low, high), **style)
        if drawn is None:
            raise InputError("the data determine no such estimate at these times")
        return drawn

    def _display(self) -> Display:
        value, low, high = np.transpose([getattr(self, name) for name in ESTIMATORS], (1, 2, 0))
        columns = {
            "time": np.repeat(self.times, len(ESTIMATORS)),
            "estimator": list(ESTIMATORS) * len(self.times),
            "estimate": value.ravel(),
            "low": low.ravel(),
            "high": high.ravel(),
        }
        title = (
            f"Expected replacements: {self.fit.n:,} units, {self.fit.events:,} failures, "
            f"model {shortened(self.fit.model)}"
        )
        return Display(title, columns, self.notes)

    def _count(self, name: str, time: float) -> RenewalCount | None:
        if name == "parametric":
            try:
                return renewal_count(self.fit.distribution, time, tolerance=1e-5)
            except InputError:  # too widely spread
                return None
        if (curve := self._curve) is None:
            return None
        lifetime = curve.mean(), float(curve.mass @ (curve.time - curve.mean()) ** 2)
        if name == "kaplan_meier":
            return discrete_count(curve.time, curve.mass, time, lifetime)
        return normal_count(time, lifetime) if time >= lifetime[0] else None
