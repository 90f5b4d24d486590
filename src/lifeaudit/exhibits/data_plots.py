"""The plots that set fitted models against their data."""

from collections.abc import Mapping
from itertools import cycle
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from lifeaudit.arrays import Array, quiet
from lifeaudit.exhibits.drawing import (
    draw_functions,
    legend_text,
    looks,
)
from lifeaudit.exhibits.panels import Panel, Span
from lifeaudit.render import plots
from lifeaudit.render.plots import Distributions
from lifeaudit.render.style import BAR_GREY
from lifeaudit.render.text import plot_text
from lifeaudit.samples.sample import Sample
from lifeaudit.survival.goodness import is_complete
from lifeaudit.survival.kaplan_meier import kaplan_meier
from lifeaudit.survival.turnbull import turnbull

WIDE = 30  # data whose largest is this many medians get log axes, and a histogram of their bulk
MAX_BINS, MAX_MARKERS = 500, 150
DATA = "Data"


class Empirical(NamedTuple):
    """The data's own cdf: the plain one, Kaplan and Meier's, or Turnbull's."""

    sample: Sample
    times: Array
    cdf: Array
    last: float

    @classmethod
    def of(cls, sample: Sample) -> "Empirical":
        if sample.bracketed.any():
            times, survival = turnbull(sample)
        else:
            curve = kaplan_meier(sample)
            times, survival = curve.time, curve.survival
        return cls(sample, times, 1 - survival, max(sample.lower.max(), times.max(initial=0)))

    @property
    def mass(self) -> Array:
        return np.diff(np.r_[0, self.cdf])

    @property
    def is_wide(self) -> bool:
        return self.last > WIDE * np.median(self.times) and self.times[0] > 0

    def positions(self) -> tuple[Array, Array]:
        """Of a complete sample i/(n + 1), and of any other the middle of each step."""
        if is_complete(self.sample) and self.sample.n <= 1_000_000:
            times = np.sort(np.repeat(self.sample.lower, self.sample.count.astype(int)))
            return times, np.arange(1, len(times) + 1) / (len(times) + 1)
        steps = self.mass > 1e-6
        return self.times[steps], (self.cdf - self.mass / 2)[steps]

    @property
    def span(self) -> Span:
        width = (self.last - self.times[0]) or self.last
        start = self.times[0] - 0.15 * width
        return (start if start > width / 2 else 0.0), self.last + 0.05 * width


def draw_panel(axes: Axes, panel: Panel, data: Empirical, distributions: Distributions) -> None:
    """Draw the plot that the panel shows, of the data and of each distribution."""
    _PLOTS.get(panel.show, _function)(axes, panel, data, distributions)


@quiet
def _histogram(axes: Axes, panel: Panel, data: Empirical, distributions: Distributions) -> None:
    start, end = panel.span or (data.times[0], data.last)
    if data.is_wide and not panel.span:
        end = data.times[np.searchsorted(data.cdf, 0.9 * data.cdf[-1])]
    if panel.bins:
        start = start if panel.span else start // panel.bins * panel.bins
        count = np.clip(np.ceil((end - start) / panel.bins - 1e-9), 1, MAX_BINS)
        edges = start + panel.bins * np.arange(count + 1)
    else:
        count = np.clip(2.5 * data.sample.events ** (1 / 3), 6, 40)
        edges = np.asarray(
            MaxNLocator(int(count), steps=[1, 2, 2.5, 5, 10]).tick_values(start, end)
        )
        edges = edges[edges >= 0]
    heights = np.histogram(data.times, edges, weights=data.mass)[0] / np.diff(edges)
    bars = {"color": BAR_GREY, "edgecolor": "#999999", "linewidth": 0.5}
    axes.bar(edges[:-1], heights, np.diff(edges), align="edge", **bars)  # type: ignore[arg-type]
    room = np.diff(edges)[0]
    span = panel.span or (max(edges[0] - room, 0), edges[-1] + room * (edges[-1] >= data.last))
    needed = draw_functions(axes, distributions, panel, span, "pdf")
    axes.set_ylim(0, panel.top or np.clip(needed, 1.12 * heights.max(), 1.8 * heights.max()))
    if beyond := data.mass[data.times > edges[-1]].sum():
        axes.set_xlabel(plot_text(f"{panel.xlabel} ({beyond:.0%} lie beyond)"))


def _function(axes: Axes, panel: Panel, data: Empirical, distributions: Distributions) -> None:
    span = panel.span or data.span
    times, cdf = np.r_[span[0], data.times, data.last], np.r_[0, data.cdf, data.cdf[-1]]
    if data.cdf[-1] > 1 - 1e-9:
        times[-1] = max(span[1], data.last)
    with np.errstate(divide="ignore"):
        steps = {"cdf": cdf, "sf": 1 - cdf, "cumulative-hazard": -np.log1p(-np.minimum(cdf, 1))}
    if panel.show in steps:
        plots.draw_steps(axes, times, steps[panel.show], DATA)
    elif panel.show == "quantile":
        times, shares = data.positions()
        plots.draw_points(axes, shares, times, DATA + ", at i/(n + 1)" * is_complete(data.sample))
    if log := data.is_wide and not panel.span and panel.show in steps:
        span = (data.times[0] / 1.5, data.last * 1.5)
    needed = draw_functions(axes, distributions, panel, span, log=log)
    if panel.show != "quantile":
        axes.set_ylim(0, panel.top or needed)


def _against_diagonal(axes: Axes, pairs: Mapping[str, tuple[Array, Array]], span: Span) -> None:
    axes.plot(span, span, color="#999999", linestyle="-", linewidth=0.8)
    for (label, pair), look, marker in zip(pairs.items(), looks(len(pairs)), cycle("os^vD<>")):
        points = {"marker": marker, "markersize": 3, "markerfacecolor": "none", "linestyle": "none"}
        style = look | points | {"markeredgewidth": 0.7} if len(pair[0]) <= MAX_MARKERS else look
        axes.plot(*plots.thin(*pair), label=legend_text(label), **style)
    axes.set(xlim=span, ylim=span)


def _pp(axes: Axes, panel: Panel, data: Empirical, distributions: Distributions) -> None:
    times, shares = data.positions()
    _against_diagonal(axes, {k: (shares, x.cdf(times)) for k, x in distributions.items()}, (0, 1))
    axes.set(xlabel="Empirical probability", ylabel="Fitted probability")


def _qq(axes: Axes, panel: Panel, data: Empirical, distributions: Distributions) -> None:
    times, shares = plots.thin(*data.positions())
    pairs = {label: (times, life.ppf(shares)) for label, life in distributions.items()}
    low, high = data.span[0], data.span[0] + 1.05 * (times[-1] - data.span[0])
    # One model's far quantile must not squeeze the rest.
    high = max([high, *(min(x[-1] * 1.03, low + 1.5 * (high - low)) for _, x in pairs.values())])
    if data.is_wide and not panel.span:
        axes.set(xscale="log", yscale="log")
        low, high = times[0] / 2, times[-1] * 2
    _against_diagonal(axes, pairs, panel.span or (low, high))
    axes.set(xlabel="Observed quantile", ylabel="Fitted quantile")


@quiet
def _ttt(axes: Axes, panel: Panel, data: Empirical, distributions: Distributions) -> None:
    """Barlow and Campo's plot: concave where the hazard rises, and convex where it falls.

    The models' curves are scaled at the last failure, as the data's is.
    """

    def scaled(times: Array, cdf: Array, survival: Array) -> tuple[Array, Array]:
        total = np.r_[0, np.cumsum(survival * np.diff(np.r_[0, times]))]
        return np.r_[0, cdf] / cdf[-1], total / total[-1]

    axes.plot([0, 1], [0, 1], color="#999999", linestyle="-", linewidth=0.8)
    x, y = scaled(data.times, data.cdf, 1 - data.cdf + data.mass)
    axes.plot(*plots.thin(x, y), color="#555555", linestyle="-", linewidth=1.1, label=DATA)
    for (label, life), look in zip(distributions.items(), looks(len(distributions)), strict=True):
        end = data.times[-1]
        times = np.union1d(
            np.linspace(0, end, 400), np.clip(life.ppf(np.linspace(0, 1, 200)), 0, end)
        )
        middle = (times + np.r_[0, times[:-1]]) / 2
        axes.plot(
            *scaled(times, life.cdf(times), life.sf(middle)), label=legend_text(label), **look
        )
    axes.set(
        xlabel="Share of failures", ylabel="Scaled total time on test", xlim=(0, 1), ylim=(0, 1.02)
    )


def _weibull(axes: Axes, panel: Panel, data: Empirical, distributions: Distributions) -> None:
    named = {legend_text(label): life for label, life in distributions.items()}
    plots.draw_weibull_plot(axes, *data.positions(), named, plot_text(panel.xlabel))
    if legend := axes.get_legend():
        legend.remove()


_PLOTS = {"histogram": _histogram, "pp": _pp, "qq": _qq, "ttt": _ttt, "weibull": _weibull}
