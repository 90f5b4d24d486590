"""What the figures of every kind share: panels, curves, and the choice of ranges and legends."""

from collections.abc import Sequence
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lifeaudit.arrays import Array, quiet
from lifeaudit.distributions.law import Distribution
from lifeaudit.exhibits.panels import Panel, Span
from lifeaudit.render.plots import AXIS, Distributions
from lifeaudit.render.style import COLOURS, DASHES, canvas
from lifeaudit.render.text import plot_text

_METHODS = {"cumulative-hazard": "cumulative_hazard", "quantile": "ppf"}
_AXIS = {**AXIS, "cumulative-hazard": "Cumulative hazard"}


def panels_for(count: int) -> tuple[Figure, list[Axes]]:
    """There may be more axes than were asked for, to fill the last row."""
    if count <= 3:
        return canvas(count)
    across = 2 if count == 4 else 3
    down = -(-count // across)
    figure = Figure(figsize=(3.3 * across + (across == 2), 3.0 * down), layout="constrained")
    return figure, list(figure.subplots(down, across).ravel())


def looks(count: int) -> list[dict[str, Any]]:
    """Past six curves the colours come again, under other dashes."""
    return [
        {"color": colour, "linestyle": DASHES[(j + j // len(COLOURS)) % len(DASHES)]}
        for j, colour in zip(range(count), cycle(COLOURS))
    ]


def legend_text(label: str) -> str:
    """Matplotlib would hide a label that starts with an underscore."""
    return " " * label.startswith("_") + plot_text(label)


def natural_span(distributions: Distributions) -> Span:
    """Most of every curve, without letting one long tail squeeze the rest."""
    low, first, middle, last = np.array(
        [x.ppf([0.002, 0.25, 0.75, 0.985]) for x in distributions.values()]
    ).T
    starts, ends = np.array([x.support() for x in distributions.values()]).T
    right = np.minimum(last, middle + 4 * (middle - first))
    left = np.maximum(low, first - 4 * (middle - first)).min()
    right = max(
        min(right.max(), left + 2.5 * np.median(right - left)),
        middle.max() if len(distributions) < 3 else 0,
    )
    width = right - left
    left = starts.min() if left - starts.min() < 0.4 * width else left - 0.05 * width
    return float(left), float(ends.max() if ends.max() - right < 0.4 * width else right)


@quiet
def draw_functions(
    axes: Axes,
    distributions: Distributions,
    panel: Panel,
    span: Span,
    name: str = "",
    log: bool = False,
) -> float:
    """Draws the function `name`, or else the panel's, and returns the height that it needs."""
    name, tops = name or panel.show, []
    is_quantile = name == "quantile"
    x = (
        np.linspace(0, 0.999, 1000)
        if is_quantile
        else (np.geomspace if log else np.linspace)(*span, 801)
    )
    axes.set_xscale("log" if log else "linear")
    for (label, life), look in zip(distributions.items(), looks(len(distributions)), strict=True):
        y = getattr(life, _METHODS.get(name, name))(x)
        low, high = life.support()
        y = y if name in ("cdf", "sf", "quantile") else np.where((x < low) | (x >= high), np.nan, y)
        axes.plot(x, y, label=legend_text(label), **look)
        tops.append(_height(life, x, y))
    per = f" (per {panel.unit})" if panel.unit and name in ("pdf", "hazard") else ""
    if is_quantile:
        axes.set(xlabel="Probability", ylabel=plot_text(panel.xlabel), xlim=(0, 1), ylim=span)
        return span[1]
    axes.set(xlabel=plot_text(panel.xlabel), ylabel=plot_text(_AXIS[name] + per), xlim=span)
    return 1.02 if name in ("cdf", "sf") else 1.12 * max(tops, default=0) or 1.0


def _height(life: Distribution, x: Array, y: Array) -> float:
    """A pole is cut off, and so is a hazard that soars where nothing is left to fail."""
    shown = np.isfinite(y)
    if not shown.any():
        return 0.0
    x, y = x[shown], y[shown]
    margin = 0.04 * np.ptp(x)
    last = min(x[-1] - margin, life.support()[1] - 4 * margin)  # a hazard has a pole at an end
    inner = (x >= x[0] + margin) & (x <= last) & (life.cdf(x) < 0.99)
    usual = y[inner].max() if inner.any() else np.median(y)
    peak = int(np.argmax(y))
    return float(y[peak] if 0 < peak < len(y) - 1 else min(y[peak], 1.6 * usual))


def finish(figure: Figure, axes: Sequence[Axes], panels: Sequence[Panel], shared: bool) -> None:
    """Titles and legends. Curves that are `shared` by the panels get one legend."""
    entries: dict[str, Any] = {}
    for j, (one, panel) in enumerate(zip(axes, panels, strict=False)):
        one.set_title(plot_text(panel.title) or f"({chr(ord('a') + j)})" * (len(panels) > 1))
        handles, labels = one.get_legend_handles_labels()
        entries = dict(zip(labels, handles, strict=True)) | entries
    longest = max(map(len, entries), default=0)
    crowded = len(entries) > 7 or longest > 45
    spare = list(axes[len(panels) :])
    for one in spare:
        one.set_axis_off()
    if not (shared and (len(panels) > 1 or crowded)):
        for one in axes[: len(panels)]:
            _legend_inside(one)
    elif spare and longest < 36:
        spare[0].legend(list(entries.values()), list(entries), loc="center", fontsize=10)
    elif entries:
        most = max(int(figure.get_figwidth() / (0.7 + 0.062 * longest)), 1)
        rows = -(-len(entries) // most)
        figure.set_figheight(figure.get_figheight() + 0.2 * rows)
        across = -(-len(entries) // rows)
        figure.legend(
            list(entries.values()), list(entries), loc="outside upper center", ncols=across
        )


def _legend_inside(axes: Axes) -> None:
    if axes.get_legend_handles_labels()[0]:
        axes.legend(loc="best")
