"""The kinds of plot that the studies and the command line share."""

from collections.abc import Mapping
from itertools import cycle

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, MaxNLocator
from scipy.special import ndtri

from lifeaudit.arrays import Array, quiet
from lifeaudit.display.curves import plotted_span
from lifeaudit.distributions.law import Distribution
from lifeaudit.estimation.result import Estimate
from lifeaudit.render.style import COLOURS, DASHES, DATA_GREY, canvas, looks

Distributions = Mapping[str, Distribution]
AXIS = {
    "pdf": "Density",
    "hazard": "Hazard rate",
    "sf": "Survival probability",
    "cdf": "Cumulative probability",
}
MAX_POINTS = 1500


def draw_curves(
    axes: Axes,
    distributions: Distributions,
    function: str,
    span: tuple[float, float],
    xlabel: str,
    top: float,
) -> None:
    """Draw the method `function` of each distribution over `span`, on an axis from 0 to `top`."""
    x = np.linspace(*span, 801)
    for (label, life), look in zip(distributions.items(), looks(len(distributions)), strict=True):
        axes.plot(x, getattr(life, function)(x), label=label, **look)
    axes.set(xlabel=xlabel, ylabel=AXIS[function], xlim=span, ylim=(0, top))
    axes.legend()


def thin(*arrays: Array) -> list[Array]:
    """At most MAX_POINTS entries of each, the first and the last among them."""
    length = len(arrays[0])
    index = np.linspace(0, length - 1, min(length, MAX_POINTS)).round().astype(int)
    return [x[index] for x in arrays]


def draw_steps(axes: Axes, x: Array, y: Array, label: str) -> None:
    axes.step(*thin(x, y), where="post", color=DATA_GREY, linestyle="-", linewidth=1.1, label=label)


def draw_points(axes: Axes, x: Array, y: Array, label: str, marker: str = "o") -> None:
    axes.plot(
        *thin(x, y),
        marker=marker,
        linestyle="none",
        color=DATA_GREY,
        markerfacecolor="none",
        markersize=4,
        label=label,
    )


@quiet
def draw_weibull_plot(
    axes: Axes, times: Array, positions: Array, distributions: Distributions, xlabel: str
) -> None:
    """On these axes a two-parameter Weibull distribution is a straight line."""
    shown = (times > 0) & (positions > 0) & (positions < 1)
    times, height = times[shown], np.log(-np.log1p(-positions[shown]))
    ticks = np.array([1e-7, 1e-6, 1e-5, 1e-4, 0.001, 0.01, 0.05, 0.1, 0.2, 0.5, 0.8, 0.95, 0.999])
    axes.set_yticks(np.log(-np.log1p(-ticks)), [f"{100 * p:g}%" for p in ticks])
    axes.set(xscale="log", xlabel=xlabel, ylabel="Share failed (Weibull scale)")
    if not times.size:
        return
    draw_points(axes, times, height, "Data")
    x = np.geomspace(times[0] / 1.2, times[-1] * 1.2, 400)
    for (label, life), look in zip(distributions.items(), looks(len(distributions)), strict=True):
        axes.plot(x, life.log_cumulative_hazard(x), label=label, **look)
    axes.set(xlim=(x[0], x[-1]), ylim=(height[0] - 0.7, height[-1] + 0.7))
    axes.xaxis.set_major_formatter("{x:g}")
    axes.xaxis.set_minor_formatter("")
    if x[-1] / x[0] < 300:  # too few powers of ten to read the axis by
        axes.xaxis.set_major_locator(
            MaxNLocator(5) if x[-1] / x[0] < 5 else LogLocator(subs=(1, 2, 5))
        )
    axes.legend()


@quiet
def draw_normal_plot(
    axes: Axes, values: Array, positions: Array, distributions: Distributions, xlabel: str
) -> None:
    """Draw the probability plot on which a normal distribution is a straight line."""
    shown = (positions > 0) & (positions < 1)
    values, height = values[shown], ndtri(positions[shown])
    ticks = np.array([1e-5, 0.001, 0.01, 0.05, 0.2, 0.5, 0.8, 0.95, 0.99, 0.999, 0.99999])
    axes.set_yticks(ndtri(ticks), [f"{100 * share:g}%" for share in ticks])
    axes.set(xlabel=xlabel, ylabel="Cumulative probability (normal scale)")
    if not values.size:
        return
    draw_points(axes, values, height, "Data")
    x = np.linspace(*plotted_span(values[0], values[-1]), 400)
    for (label, life), look in zip(distributions.items(), looks(len(distributions)), strict=True):
        axes.plot(x, ndtri(life.cdf(x)), label=label, **look)
    axes.set(xlim=(x[0], x[-1]), ylim=(height[0] - 0.5, height[-1] + 0.5))
    axes.legend()


def renewal_bands(
    times: Array, estimates: Mapping[str, Estimate], xlabel: str, level: float
) -> Figure:
    """A panel for each estimate with its band, and the others beside it in grey.

    M(t) never falls, so a band is widened where one of its pointwise limits would.
    """
    figure, panels = canvas(len(estimates))
    top = np.nanmax([np.fmax(x.value, x.high) for x in estimates.values()], initial=1e-9)
    for axes, (label, estimate), colour, dash in zip(
        panels, estimates.items(), cycle(COLOURS), cycle(DASHES)
    ):
        if np.isfinite(estimate.low).any():
            axes.fill_between(
                times,
                np.fmin.accumulate(estimate.low[::-1])[::-1],
                np.fmax.accumulate(estimate.high),
                where=np.isfinite(estimate.low).tolist(),
                color=colour,
                alpha=0.25,
                linewidth=0,
                label=f"{100 * level:g}% bootstrap band",
            )
        for j, other in enumerate(x for x in estimates.values() if x is not estimate):
            axes.plot(
                times,
                other.value,
                color="#888888",
                linestyle="-",
                linewidth=0.6,
                label=None if j else "The other estimates",
            )
        axes.plot(
            times,
            estimate.value,
            color=colour,
            linestyle=dash,
            label="Estimate" if np.isfinite(estimate.value).any() else "Not determined",
        )
        axes.set(title=label, xlabel=xlabel, xlim=(0, times[-1]), ylim=(0, 1.08 * top))
        axes.legend(loc="upper left")
    panels[0].set_ylabel("Expected replacements M(t)")
    return figure
