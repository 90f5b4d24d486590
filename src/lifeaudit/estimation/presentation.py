"""How fits and rankings show themselves in a terminal or a notebook."""

from typing import TYPE_CHECKING, Any

import numpy as np

from lifeaudit.display.curves import draw_intervals, draw_survival, plotted_span
from lifeaudit.display.tables import Display, Displayed
from lifeaudit.estimation.criteria import CRITERIA

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes


class FitDisplay(Displayed):
    """The part of `Fit` that is about showing it."""

    def summary(self, level: float = 0.95) -> "pd.DataFrame":
        """The estimates as a table.

        Parameters
        ----------
        level : float
            Of the intervals, which are Wald's, on a scale that keeps them in the parameter's range.

        Returns
        -------
        pandas.DataFrame
            `estimate`, `standard_error`, `low` and `high`, by parameter. A defective fit has a
            last row for its `cured share`.

        Examples
        --------
        >>> import lifeaudit as la
        >>> la.fit([1, 2, 3, 6], "exponential").summary().round(2).loc["scale"].tolist()
        [3.0, 1.5, 1.13, 7.99]
        """
        return self._display(level).frame()

    def plot(
        self: Any,
        ax: "Axes | None" = None,
        *,
        level: float = 0.95,
        covariates: dict[str, Any] | None = None,
        **line: Any,
    ) -> "Axes":
        """Draw the survival curve with its pointwise confidence band.

        Cox regression gives no curve, so its coefficients are drawn with their intervals.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            By default the current axes.
        level : float
            Of the band. A fit without standard errors has none.
        covariates : dict, optional
            Of a regression; by default their means.
        **line
            For `Axes.plot`, such as `label` and `color`.

        Returns
        -------
        matplotlib.axes.Axes

        Examples
        --------
        >>> import lifeaudit as la
        >>> from matplotlib.figure import Figure
        >>> sample = la.read("data/device_failures.csv")
        >>> ax = la.kaplan_meier(sample).plot(Figure().subplots())
        >>> la.fit(sample, "weibull").plot(ax).get_legend_handles_labels()[1]
        ['Kaplan-Meier', 'weibull']
        """
        self._require_estimate()
        if self.model == "cox":
            names, value, _, low, high = self._display(level).columns.values()
            title = f"Log hazard ratio, with {100 * level:g}% interval"
            return draw_intervals(ax, names, (value, low, high), title, **line)
        sample = self.sample
        first, last = sample.extent
        start, end = plotted_span(first, last) if sample.real_line else (0, 1.05 * last)
        time = np.linspace(start, end, 301)
        band = self.survival(time, level, covariates)
        given = ", ".join(
            f"{name} = {value}" if name in sample.categories else f"{name} = {value:g}"
            for name, value in (covariates or {}).items()
        )
        label = f"{shortened(self.model)} ({given})" if given else shortened(self.model)
        return draw_survival(ax, time, band, False, **{"label": label, **line})

    def _display(self: Any, level: float = 0.95) -> Display:
        low, high = zip(*self.wald_intervals(level, log=True).values(), strict=True)
        columns = {
            "parameter": list(self.parameters),
            "estimate": list(self.parameters.values()),
            "standard_error": [self.standard_errors[name] for name in self.parameters],
            "low": low,
            "high": high,
        }
        if self.defective:
            row = zip(columns.items(), ("cured share", *self.cured(level)), strict=True)
            columns = {name: [*column, entry] for (name, column), entry in row}
        title = (
            f"{self.model} ({self.status}): {self.n:,} units, {self.events:,} failures, "
            f"log L {self.loglik:z.2f}, AICc {self.aicc:.2f}, {100 * level:g}% intervals"
        )
        return Display(title, columns, self.notes)


class Ranking(Displayed, list[list[Any]]):
    """A list of groups of comparable fits, each best first by the criterion named in `by`.

    Examples
    --------
    >>> import lifeaudit as la
    >>> ranking = la.rank([la.fit([1, 2, 3, 6], "exponential")])
    >>> ranking[0][0].model, ranking.by
    ('exponential', 'aicc')
    """

    by = "aicc"

    def summary(self) -> "pd.DataFrame":
        """The ranking as a table.

        Returns
        -------
        pandas.DataFrame
            By model: its `group`, `status`, `n`, `n_parameters`, `loglik` and criteria, and
            `delta`, its distance from the best of its group.

        Examples
        --------
        >>> import lifeaudit as la
        >>> sample = la.read("data/device_failures.csv")
        >>> list(la.rank(la.fit(sample, x) for x in ("gamma", "weibull")).summary().index)
        ['weibull', 'gamma']
        """
        return Display("", self._columns("n", "n_parameters", "loglik", *CRITERIA)).frame()

    def _columns(self, *names: str) -> dict[str, list[Any]]:
        rows = [(number, group[0], x) for number, group in enumerate(self, start=1) for x in group]
        scores = [
            (float(getattr(x, self.by)), float(getattr(best, self.by))) for _, best, x in rows
        ]
        return {
            "model": [x.model for *_, x in rows],
            "group": [number for number, *_ in rows],
            **{name: [getattr(x, name) for *_, x in rows] for name in ("status", *names)},
            "delta": [own - best if np.isfinite(own) else np.nan for own, best in scores],
        }

    def _display(self) -> Display:
        columns = self._columns("loglik", self.by)
        columns["model"] = list(map(shortened, columns["model"]))
        for name in ("loglik", self.by, "delta"):
            columns[name] = [f"{x:z.2f}" if np.isfinite(x) else "" for x in columns[name]]
        apart = "Groups are not likelihoods of the same observations, and do not compare."
        return Display(f"Fits ranked by {self.by}", columns, [apart] * (len(self) > 1))


def shortened(model: str) -> str:
    line = " ".join(model.split())
    return line if len(line) <= 50 else line[:47] + "..."
