"""The plots that set fitted models against their data."""

from collections.abc import Mapping
from typing import Any, NamedTuple, Self

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from lifeaudit.arrays import Array, quiet
from lifeaudit.exhibits.drawing import (
    HEADROOM,
    TOP_OF_PROBABILITIES,
    draw_functions,
    legend_text,
)
from lifeaudit.exhibits.panels import Panel, Span
from lifeaudit.render import plots
from lifeaudit.render.plots import Distributions
from lifeaudit.render.style import BAR_GREY, GUIDE, looks, markers
from lifeaudit.render.text import plot_text
from lifeaudit.samples.sample import Sample
from lifeaudit.survival.goodness import is_complete
from lifeaudit.survival.kaplan_meier import kaplan_meier
from lifeaudit.survival.turnbull import turnbull

WIDE = 30  # data whose largest is this many medians get log axes, and a histogram of their bulk
MAX_BINS = 500
MAX_MARKERS = 150  # more would merge, so they are drawn as a line
MAX_UNPACKED = 1_000_000  # lifetimes that are listed one by one, where a file gives counts
DATA = "Data"
_OF_LIFETIMES = {"ttt": "A TTT plot", "weibull": "A Weibull plot"}


class Empirical(NamedTuple):
    """The data's own cdf at its steps: the plain one, Kaplan and Meier's, or Turnbull's."""

    sample: Sample
    times: Array
    cdf: Array
    last: float  # the largest time, censored or not

    @classmethod
    def of(cls, sample: Sample) -> Self:
        """Estimate a sample's cdf in the way that its censoring calls for."""
        if sample.bracketed.any():
            times, survival = turnbull(sample)
        else:
            curve = kaplan_meier(sample)
            times, survival = curve.time, curve.survival
        return cls(
            sample, times, 1 - survival, max(sample.lower.max(), times.max(initial=sample.origin))
        )

    @property
    def mass(self) -> Array:
        """The height of each step."""
        return np.diff(np.r_[0, self.cdf])

    @property
    def is_wide(self) -> bool:
        """Whether a plain axis would squeeze most of the data into a corner."""
        return self.last > WIDE * np.median(self.times) and self.times[0] > 0

    def positions(self) -> tuple[Array, Array]:
        """Give times and shares to plot: i/(n + 1) if complete, or else each step's middle."""
        if is_complete(self.sample) and self.sample.n <= MAX_UNPACKED:
            times = np.sort(np.repeat(self.sample.lower, self.sample.count.astype(int)))
            return times, np.arange(1, len(times) + 1) / (len(times) + 1)
        steps = self.mass > 1e-6  # Turnbull's estimate leaves crumbs where it has no mass
        return self.times[steps], (self.cdf - self.mass / 2)[steps]

    @property
    def span(self) -> Span:
        """The range of the times with a margin. It starts at 0 unless the data are far from it."""
        width = (self.last - self.times[0]) or abs(self.last)
        if self.sample.real_line:
            return self.times[0] - 0.05 * width, self.last + 0.05 * width
        start = self.times[0] - 0.15 * width
        return (start if start > width / 2 else 0.0), self.last + 0.05 * width


def draw_panel(axes: Axes, panel: Panel, data: Empirical, distributions: Distributions) -> None:
    """Draw the plot that the panel shows, of the data and of each distribution."""
    if panel.show in _OF_LIFETIMES and data.sample.negative.any():
        refusal = (
            f"{_OF_LIFETIMES[panel.show]} needs\npositive data, and these\nhave negative values."
        )
        axes.text(0.5, 0.5, refusal, ha="center", va="center", transform=axes.transAxes)
        axes.set(xticks=[], yticks=[])
    else:
        _PLOTS.get(panel.show, _function)(axes, panel, data, distributions)


@quiet
def _histogram(axes: Axes, panel: Panel, data: Empirical, distributions: Distributions) -> None:
    """Draw the densities over the histogram, and say what share of the data it leaves out."""
    edges = _bin_edges(panel, data)
    widths = np.diff(edges)
    heights = np.histogram(data.times, edges, weights=data.mass)[0] / widths
    bars: dict[str, Any] = {"color": BAR_GREY, "edgecolor": "#999999", "linewidth": 0.5}
    axes.bar(edges[:-1], heights, widths, align="edge", **bars)
    right = edges[-1] + widths[0] if edges[-1] >= data.last else edges[-1]
    span = panel.span or (max(edges[0] - widths[0], data.sample.origin), right)
    needed = draw_functions(axes, distributions, panel, span, "pdf")
    # A density that soars must not flatten the bars.
    axes.set_ylim(0, panel.top or np.clip(needed, HEADROOM * heights.max(), 1.8 * heights.max()))
    if beyond := data.mass[data.times > edges[-1]].sum():
        axes.set_xlabel(plot_text(f"{panel.xlabel} ({beyond:.0%} lie beyond)"))


def _bin_edges(panel: Panel, data: Empirical) -> Array:
    """Place the bars: as wide as the panel says, or else at round numbers."""
    start, end = panel.span or (data.times[0], data.last)
    if data.is_wide and not panel.span:
        end = data.times[np.searchsorted(data.cdf, 0.9 * data.cdf[-1])]
    if panel.bins:
        start = start if panel.span else start // panel.bins * panel.bins
        count = np.clip(np.ceil((end - start) / panel.bins - 1e-9), 1, MAX_BINS)
        return start + panel.bins * np.arange(count + 1)
    count = np.clip(2.5 * data.sample.events ** (1 / 3), 6, 40)
    edges = np.asarray(MaxNLocator(int(count), steps=[1, 2, 2.5, 5, 10]).tick_values(start, end))
    return edges[edges >= data.sample.origin]


def _function(axes: Axes, panel: Panel, data: Empirical, distributions: Distributions) -> None:
    """Draw a function of each distribution, over the data's own where they have one."""
    span = panel.span or data.span
    times, cdf = np.r_[span[0], data.times, data.last], np.r_[0, data.cdf, data.cdf[-1]]
    all_have_failed = data.cdf[-1] > 1 - 1e-9
    if all_have_failed:  # so the last step is known to go on
        times[-1] = max(span[1], data.last)
    with np.errstate(divide="ignore"):
        steps = {"cdf": cdf, "sf": 1 - cdf, "cumulative-hazard": -np.log1p(-np.minimum(cdf, 1))}
    if panel.show in steps:
        plots.draw_steps(axes, times, steps[panel.show], DATA)
    elif panel.show == "quantile":
        times, shares = data.positions()
        label = f"{DATA}, at i/(n + 1)" if is_complete(data.sample) else DATA
        plots.draw_points(axes, shares, times, label)
    has_log_axis = data.is_wide and not panel.span and panel.show in steps
    if has_log_axis:
        span = (data.times[0] / 1.5, data.last * 1.5)
    needed = draw_functions(axes, distributions, panel, span, log=has_log_axis)
    if panel.show != "quantile":
        axes.set_ylim(0, panel.top or needed)


def _against_diagonal(axes: Axes, pairs: Mapping[str, tuple[Array, Array]], span: Span) -> None:
    """Plot each model's values against the data's, with the line on which they would agree."""
    axes.plot(span, span, **GUIDE)
    count = len(pairs)
    for (label, pair), look, marker in zip(
        pairs.items(), looks(count), markers(count), strict=True
    ):
        if len(pair[0]) <= MAX_MARKERS:
            look |= {"linestyle": "none", **marker}
        axes.plot(*plots.thin(*pair), label=legend_text(label), **look)
    axes.set(xlim=span, ylim=span)


def _pp(axes: Axes, panel: Panel, data: Empirical, distributions: Distributions) -> None:
    """Draw the P-P plot."""
    times, shares = data.positions()
    pairs = {label: (shares, life.cdf(times)) for label, life in distributions.items()}
    _against_diagonal(axes, pairs, (0, 1))
    axes.set(xlabel="Empirical probability", ylabel="Fitted probability")


def _qq(axes: Axes, panel: Panel, data: Empirical, distributions: Distributions) -> None:
    """Draw the Q-Q plot."""
    times, shares = plots.thin(*data.positions())
    pairs = {label: (times, life.ppf(shares)) for label, life in distributions.items()}
    if data.is_wide and not panel.span:
        axes.set(xscale="log", yscale="log")
        low, high = times[0] / 2, times[-1] * 2
    else:
        low = data.span[0]
        high = low + 1.05 * (times[-1] - low)
        farthest = low + 1.5 * (high - low)  # one model's far quantile must not squeeze the rest
        high = max(
            [
                high,
                *(
                    min(fitted[-1] + 0.03 * abs(fitted[-1]), farthest)
                    for _, fitted in pairs.values()
                ),
            ]
        )
        if data.sample.real_line:
            lowest = min([low, *(fitted[0] - 0.03 * (high - low) for _, fitted in pairs.values())])
            low = max(lowest, low - 0.5 * (high - low))
    _against_diagonal(axes, pairs, panel.span or (low, high))
    axes.set(xlabel="Observed quantile", ylabel="Fitted quantile")


@quiet
def _ttt(axes: Axes, panel: Panel, data: Empirical, distributions: Distributions) -> None:
    """Draw Barlow and Campo's total time on test, which is concave where the hazard rises.

    The models' curves are scaled at the last failure, as the data's is.
    """
    axes.plot([0, 1], [0, 1], **GUIDE)
    observed = _time_on_test(data.times, data.cdf, 1 - data.cdf + data.mass)
    axes.plot(*plots.thin(*observed), color="#555555", linestyle="-", linewidth=1.1, label=DATA)
    end = data.times[-1]
    for (label, life), look in zip(distributions.items(), looks(len(distributions)), strict=True):
        quantiles = np.clip(life.ppf(np.linspace(0, 1, 200)), 0, end)
        times = np.union1d(np.linspace(0, end, 400), quantiles)
        middles = (times + np.r_[0, times[:-1]]) / 2
        fitted = _time_on_test(times, life.cdf(times), life.sf(middles))
        axes.plot(*fitted, label=legend_text(label), **look)
    axes.set(xlabel="Share of failures", ylabel="Scaled total time on test")
    axes.set(xlim=(0, 1), ylim=(0, TOP_OF_PROBABILITIES))


def _time_on_test(times: Array, cdf: Array, survival_before: Array) -> tuple[Array, Array]:
    """Give the cdf and the area under the survival function, each as a share of its last value."""
    area = np.r_[0, np.cumsum(survival_before * np.diff(np.r_[0, times]))]
    return np.r_[0, cdf] / cdf[-1], area / area[-1]


def _weibull(axes: Axes, panel: Panel, data: Empirical, distributions: Distributions) -> None:
    """Draw the Weibull probability plot, and leave its legend to the figure."""
    labelled = {legend_text(label): life for label, life in distributions.items()}
    plots.draw_weibull_plot(axes, *data.positions(), labelled, plot_text(panel.xlabel))
    if legend := axes.get_legend():
        legend.remove()


_PLOTS = {"histogram": _histogram, "pp": _pp, "qq": _qq, "ttt": _ttt, "weibull": _weibull}
