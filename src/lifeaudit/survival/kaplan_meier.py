"""The Kaplan-Meier estimate, with Greenwood's errors."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from lifeaudit.arrays import Array, quiet
from lifeaudit.display.curves import draw_survival, plotted_span
from lifeaudit.display.tables import Display, Displayed
from lifeaudit.estimation.profiles import normal_quantile
from lifeaudit.samples.sample import Sample, as_sample

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False, repr=False)
class KaplanMeier(Displayed):
    """One entry per distinct failure time. The interval is on the log(-log) scale.

    If a unit outlasts every failure, survival beyond `last_time` is not determined, and neither
    are the moments: those are NaN, and `notes` says so.

    Examples
    --------
    >>> import lifeaudit as la
    >>> curve = la.kaplan_meier([1, 2, 2, 4])
    >>> curve.time.tolist(), curve.at_risk.tolist(), curve.failed.tolist()
    ([1.0, 2.0, 4.0], [4.0, 3.0, 1.0], [1.0, 2.0, 1.0])
    """

    time: Array
    at_risk: Array
    failed: Array
    survival: Array
    standard_error: Array
    low: Array
    high: Array
    last_time: float
    level: float = 0.95
    entry_notes: tuple[str, ...] = ()

    @property
    def complete(self) -> bool:
        """Whether the curve reaches 0.

        Examples
        --------
        >>> import lifeaudit as la
        >>> la.kaplan_meier(la.Sample([1, 3], [1, 0])).complete
        False
        """
        return bool(self.survival.size and self.survival[-1] == 0)

    @property
    def notes(self) -> list[str]:
        """Sentences on what the data leave undetermined.

        Examples
        --------
        >>> import lifeaudit as la
        >>> la.kaplan_meier(la.Sample([1, 3], [1, 0])).notes[0][:32]
        'The largest time, 3, is censored'
        """
        if self.complete:
            return [*self.entry_notes]
        return [
            *self.entry_notes,
            f"The largest time, {self.last_time:g}, is censored: the Kaplan-Meier curve beyond it, "
            "and so its mean, are not determined.",
        ]

    @property
    def mass(self) -> Array:
        """The probability at each failure time.

        Examples
        --------
        >>> import lifeaudit as la
        >>> la.kaplan_meier([1, 2, 2, 4]).mass.round(2).tolist()
        [0.25, 0.5, 0.25]
        """
        return -np.diff(self.survival, prepend=1.0)

    def sf(self, t: ArrayLike) -> Array:
        """Survival at the times `t`; NaN where the data do not determine it.

        Examples
        --------
        >>> import lifeaudit as la
        >>> la.kaplan_meier([1, 2, 3, 4]).sf([0.5, 2]).tolist()
        [1.0, 0.5]
        """
        time = np.asarray(t, dtype=float)
        steps = np.r_[1.0, self.survival][np.searchsorted(self.time, time, side="right")]
        known = (time <= self.last_time) | (self.complete & ~np.isnan(time))
        return np.where(known, steps, np.nan)[()]

    def cdf(self, t: ArrayLike) -> Array:
        """The share failed by the times `t`.

        Examples
        --------
        >>> import lifeaudit as la
        >>> float(la.kaplan_meier([1, 2, 3, 4]).cdf(1))
        0.25
        """
        return 1 - self.sf(t)

    def moment(self, order: float) -> float:
        """The moment of this order about zero; NaN unless the curve reaches 0.

        Examples
        --------
        >>> import lifeaudit as la
        >>> la.kaplan_meier([1, 3]).moment(2)
        5.0
        """
        return float(self.mass @ self.time**order) if self.complete else np.nan

    def mean(self) -> float:
        """The mean lifetime; NaN unless the curve reaches 0.

        Examples
        --------
        >>> import lifeaudit as la
        >>> la.kaplan_meier([1, 3]).mean()
        2.0
        """
        return self.moment(1)

    def summary(self) -> "pd.DataFrame":
        """The curve as a table.

        Returns
        -------
        pandas.DataFrame
            `at_risk`, `failed`, `survival`, `standard_error`, `low` and `high`, by failure time.

        Examples
        --------
        >>> import lifeaudit as la
        >>> la.kaplan_meier([1, 2, 2, 4]).summary()["survival"].round(2).to_dict()
        {1.0: 0.75, 2.0: 0.25, 4.0: 0.0}
        """
        return self._display().frame()

    def plot(self, ax: "Axes | None" = None, **line: Any) -> "Axes":
        """Draw the curve with its pointwise confidence band.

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
        >>> la.kaplan_meier([1, 2, 2, 4]).plot(Figure().subplots()).get_ylabel()
        'Survival probability'
        """
        value, low, high = (np.r_[1.0, x] for x in (self.survival, self.low, self.high))
        # Where the curve falls to 0 it has no interval, and the step before must keep its band.
        low, high = np.nan_to_num(low), np.nan_to_num(high)
        band = np.r_[value, value[-1]], np.r_[low, low[-1]], np.r_[high, high[-1]]
        first = self.time.min(initial=self.last_time)
        start = plotted_span(first, self.last_time)[0] if first < 0 else 0
        time = np.r_[start, self.time, self.last_time]
        return draw_survival(ax, time, band, True, **{"label": "Kaplan-Meier", **line})

    def _display(self) -> Display:
        names = ("time", "at_risk", "failed", "survival", "standard_error", "low", "high")
        title = f"Kaplan-Meier: {self.failed.sum():,.0f} failures, {100 * self.level:g}% intervals"
        return Display(title, {name: getattr(self, name) for name in names}, self.notes)


@quiet
def kaplan_meier(data: Any, level: float = 0.95) -> KaplanMeier:
    """The Kaplan-Meier estimate of survival.

    A unit censored at a failure time counts as at risk then, and one that enters then does not.

    Parameters
    ----------
    data : Sample, array_like or scipy.stats.CensoredData
        Exact or right-censored lifetimes, with or without entry times.
    level : float
        Of the pointwise intervals.

    Returns
    -------
    KaplanMeier

    Examples
    --------
    >>> import lifeaudit as la
    >>> la.kaplan_meier(la.Sample([2, 4, 5], [1, 1, 0], entry=[0, 0, 3])).survival.tolist()
    [0.5, 0.25]
    """
    sample = as_sample(data, entry=True)
    sample.require_right_censored("Kaplan-Meier", entry=True)
    times, index = np.unique(sample.lower, return_inverse=True)
    failed: Array = np.bincount(index, sample.count * sample.exact)
    at_risk: Array = np.cumsum(np.bincount(index, sample.count)[::-1])[::-1] - yet_to_enter(
        sample, times
    )
    time, at_risk, failed = (x[failed > 0] for x in (times, at_risk, failed))
    survival = np.cumprod(1 - failed / at_risk)
    log_error = np.sqrt(np.cumsum(failed / (at_risk * (at_risk - failed))))
    power = np.exp(normal_quantile(level) * log_error / np.log(survival))
    low, high = survival ** (1 / power), survival**power
    error, notes = survival * log_error, _entry_notes(sample, time[survival == 0])
    return KaplanMeier(time, at_risk, failed, survival, error, low, high, times[-1], level, notes)


def yet_to_enter(sample: Sample, times: Array) -> Array | float:
    """The units that enter at or after each of these rising times."""
    if sample.entry is None:
        return 0.0
    missed = np.searchsorted(times, sample.entry, side="right") * (sample.entry > 0)
    return np.cumsum(np.bincount(missed, sample.count, len(times) + 1)[::-1])[::-1][1:]


def _entry_notes(sample: Sample, at_zero: Array) -> tuple[str, ...]:
    if sample.entry is None:
        return ()
    notes = []
    if (first := sample.entry.min()) > 0:
        notes.append(
            f"No unit was observed before {first:g}, so the Kaplan-Meier curve is of survival "
            "given that age."
        )
    if at_zero.size and at_zero[0] < sample.lower.max():
        notes.append(
            f"Every unit at risk at {at_zero[0]:g} failed, so the Kaplan-Meier curve is 0 from "
            "there on, although others entered later."
        )
    return tuple(notes)
