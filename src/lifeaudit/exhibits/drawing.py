"""What the figures of every kind share: panels, curves, and the choice of ranges and legends."""

import math
import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import ScalarFormatter

from lifeaudit.arrays import Array, quiet
from lifeaudit.distributions.law import Distribution
from lifeaudit.exhibits.panels import Panel, Span
from lifeaudit.render.plots import AXIS, Distributions
from lifeaudit.render.style import canvas, looks
from lifeaudit.render.text import plot_text

HEADROOM = 1.12  # the top of an axis, over the highest curve
TOP_OF_PROBABILITIES = 1.02  # so that a curve at 1 clears the frame
_METHODS = {"cumulative-hazard": "cumulative_hazard", "quantile": "ppf"}  # of a Distribution
_AXIS = {**AXIS, "cumulative-hazard": "Cumulative hazard"}
# A legend with more entries than this, or with a longer one, would hide the curves.
_MOST_INSIDE, _LONGEST_INSIDE = 7, 45
_LONGEST_IN_SPARE = 35  # characters that fit the width of one panel
_HANDLE_WIDTH, _CHARACTER_WIDTH, _LINE_HEIGHT = 0.7, 0.062, 0.2  # in a legend, in inches


def panels_for(count: int) -> tuple[Figure, list[Axes]]:
    """Make a figure with so many axes, or with a few more that fill its last row."""
    if count <= 3:
        return canvas(count)
    across, width, height = (2, 7.6, 3.0) if count == 4 else (3, 8.7, 2.7)
    down = math.ceil(count / across)
    figure = Figure(figsize=(width, height * down), layout="constrained")
    return figure, list(figure.subplots(down, across).ravel())


def grid_of(down: int, across: int) -> tuple[Figure, list[list[Axes]]]:
    """Make a figure with rows of axes, which stays within the shape of a page."""
    height = min(2.4 * down + 0.6, 9.0)
    figure = Figure(figsize=(max(2.9 * across + 1, 5.4), height), layout="constrained")
    return figure, figure.subplots(down, across, squeeze=False).tolist()


def legend_text(label: str) -> str:
    """Make a label safe for a legend, which would hide one that starts with an underscore."""
    return f" {plot_text(label)}" if label.startswith("_") else plot_text(label)


def natural_span(distributions: Distributions) -> Span:
    """Choose a range of times with most of every curve, where no long tail squeezes the rest."""
    lives = distributions.values()
    quantiles = np.array([life.ppf([0.002, 0.25, 0.75, 0.985]) for life in lives])
    lowest, lower_quartile, upper_quartile, highest = quantiles.T
    reach = 4 * (upper_quartile - lower_quartile)
    left = np.maximum(lowest, lower_quartile - reach).min()
    own_rights = np.minimum(highest, upper_quartile + reach)
    right = min(own_rights.max(), left + 2.5 * np.median(own_rights - left))
    # Of only one or two curves, neither can be spared.
    right = max(right, upper_quartile.max() if len(distributions) < 3 else 0)
    # An end of the support is shown if it is near.
    starts, ends = np.array([life.support() for life in lives]).T
    width = right - left
    left = starts.min() if left - starts.min() < 0.4 * width else left - 0.05 * width
    right = ends.max() if ends.max() - right < 0.4 * width else right
    return float(left), float(right)


@quiet
def draw_functions(
    axes: Axes,
    distributions: Distributions,
    panel: Panel,
    span: Span,
    function: str = "",
    log: bool = False,
) -> float:
    """Draw a function of each distribution, by default the panel's, and give the height needed."""
    function = function or panel.show
    if function == "quantile":
        grid = np.linspace(0, 0.999, 1000)
    else:
        grid = np.geomspace(*span, 801) if log else np.linspace(*span, 801)
    axes.set_xscale("log" if log else "linear")
    heights = []
    for (label, life), look in zip(distributions.items(), looks(len(distributions)), strict=True):
        curve = getattr(life, _METHODS.get(function, function))(grid)
        if function not in ("cdf", "sf", "quantile"):
            start, end = life.support()
            curve = np.where((grid < start) | (grid >= end), np.nan, curve)
        axes.plot(grid, curve, label=legend_text(label), **look)
        heights.append(_height(life, grid, curve))
    if function == "quantile":
        axes.set(xlabel="Probability", ylabel=plot_text(panel.xlabel), xlim=(0, 1), ylim=span)
        return span[1]
    per_unit = f" (per {panel.unit})" if panel.unit and function in ("pdf", "hazard") else ""
    ylabel = plot_text(_AXIS[function] + per_unit)
    axes.set(xlabel=plot_text(panel.xlabel), ylabel=ylabel, xlim=span)
    if function in ("cdf", "sf"):
        return TOP_OF_PROBABILITIES
    return HEADROOM * max(heights, default=0) or 1.0


def _height(life: Distribution, x: Array, curve: Array) -> float:
    """Give the height to show of a curve: all of a peak, but not a pole or a soaring end."""
    shown = np.isfinite(curve)
    if not shown.any():
        return 0.0
    x, curve = x[shown], curve[shown]
    peak = int(np.argmax(curve))
    if 0 < peak < len(curve) - 1:
        return float(curve[peak])
    margin = 0.04 * np.ptp(x)
    last = min(x[-1] - margin, life.support()[1] - 4 * margin)  # a hazard has a pole at an end
    inner = (x >= x[0] + margin) & (x <= last) & (life.cdf(x) < 0.99)
    usual = curve[inner].max() if inner.any() else np.median(curve)
    return float(min(curve[peak], 1.6 * usual))


def finish(figure: Figure, all_axes: Sequence[Axes], panels: Sequence[Panel], shared: bool) -> None:
    """Add the titles and the legends. Curves that are `shared` by the panels get one legend."""
    used, spare = all_axes[: len(panels)], all_axes[len(panels) :]
    handles = handles_of(used)
    for index, (axes, panel) in enumerate(zip(used, panels, strict=True)):
        letter = f"({chr(ord('a') + index)})" if len(panels) > 1 else ""
        axes.set_title(plot_text(panel.title) or letter)
        shorten_ticks(axes.xaxis)
        shorten_ticks(axes.yaxis)
    for axes in spare:
        axes.set_axis_off()
    longest = max(map(len, handles), default=0)
    is_crowded = len(handles) > _MOST_INSIDE or longest > _LONGEST_INSIDE
    has_one_legend = shared and (len(panels) > 1 or is_crowded)
    if not has_one_legend:
        for axes in used:
            if axes.get_legend_handles_labels()[0]:
                axes.legend(loc="best")
    elif spare and longest <= _LONGEST_IN_SPARE:
        spare[0].legend(list(handles.values()), list(handles), loc="center", fontsize=10)
    elif handles:
        legend_above(figure, handles)


def shorten_ticks(axis: Axis) -> None:
    """Take a power of ten out of tick labels that would otherwise run into each other."""
    formatter, largest = axis.get_major_formatter(), np.abs(axis.get_view_interval()).max()
    if isinstance(formatter, ScalarFormatter) and not 1e-3 < largest < 1e4:
        formatter.set_powerlimits((0, 0))
        formatter.set_useMathText(True)


def handles_of(all_axes: Sequence[Axes]) -> dict[str, Any]:
    """Gather a legend's entries by label, each with its line and its marker if it has both."""
    handles: dict[str, dict[Any, Any]] = {}
    for axes in all_axes:
        for handle, label in zip(*axes.get_legend_handles_labels(), strict=True):
            marker = handle.get_marker() if isinstance(handle, Line2D) else None
            handles.setdefault(label, {}).setdefault(marker, handle)
    return {label: tuple(by_marker.values()) for label, by_marker in handles.items()}


def legend_above(figure: Figure, handles: dict[str, Any]) -> None:
    """Put one legend over the panels, in as few lines as the figure's width allows."""
    most_characters = int((figure.get_figwidth() - _HANDLE_WIDTH) / _CHARACTER_WIDTH)
    handles = {textwrap.fill(label, most_characters): handle for label, handle in handles.items()}
    entry_width = _HANDLE_WIDTH + _CHARACTER_WIDTH * max(map(len, handles))
    most_across = max(int(figure.get_figwidth() / entry_width), 1)
    lines = math.ceil(len(handles) / most_across)
    figure.set_figheight(figure.get_figheight() + _LINE_HEIGHT * lines)
    across = math.ceil(len(handles) / lines)
    figure.legend(list(handles.values()), list(handles), loc="outside upper center", ncols=across)
