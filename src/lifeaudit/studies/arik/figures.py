"""The thesis's figures. Our copy has lost the pictures, and with them their parameter values."""

import numpy as np
from matplotlib.figure import Figure
from scipy.special import ndtri

from lifeaudit.distributions.law import distribution
from lifeaudit.pipeline.stored import Stored
from lifeaudit.render import plots
from lifeaudit.render.style import canvas, footnote
from lifeaudit.studies.arik import wind
from lifeaudit.studies.arik.fits import sample_for

Values = list[tuple[float, ...]]
# For each model: the thesis's symbols for the parameters that vary, and those held.
_SYMBOLS: dict[str, tuple[dict[str, str], dict[str, float]]] = {
    "rayleigh": ({"scale": "c"}, {}),
    "odd-burr:rayleigh": ({"a": "a", "b": "b", "scale": "c"}, {}),
    "odd-burr:pareto": ({"a": "a", "b": "b", "shape": "α"}, {"scale": 1}),
    "odd-burr:loglogistic": ({"a": "a", "b": "b", "shape": "γ"}, {"scale": 1}),
}


def _shapes(
    model: str, function: str, span: tuple[float, float], *panels: tuple[str, float | None, Values]
) -> Figure:
    """Each panel is a title, the top of its axis, and the parameters of its curves."""
    figure, all_axes = canvas(len(panels))
    symbols, held = _SYMBOLS[model]
    for axes, (title, top, curves) in zip(all_axes, panels, strict=True):
        laws = {}
        for values in curves:
            label = ", ".join(
                f"{symbol} = {x:g}" for symbol, x in zip(symbols.values(), values, strict=True)
            )
            laws[label] = distribution(model, **dict(zip(symbols, values, strict=True)), **held)
        plots.draw_curves(axes, laws, function, span, "x", top)
        axes.set_title(title)
    return figure


def figure_4_1(stored: Stored) -> Figure:
    return _shapes("rayleigh", "pdf", (0, 8), ("", None, [(0.5,), (1,), (2,), (3,)]))


def figure_4_2(stored: Stored) -> Figure:
    return _shapes(
        "odd-burr:rayleigh",
        "pdf",
        (0, 5),
        ("(a) Skewed to the right", 1.5, [(0.75, 2, 1), (1, 0.5, 1), (1.5, 0.3, 1)]),
        ("(b) Symmetric or skewed to the left", 3.6, [(2, 2, 1), (4, 5, 2), (5, 10, 3)]),
        ("(c) With two modes", 0.8, [(0.3, 0.5, 0.7), (0.4, 0.2, 0.5), (0.25, 1, 1)]),
    )


def figure_4_3(stored: Stored) -> Figure:
    return _shapes(
        "odd-burr:rayleigh",
        "hazard",
        (0, 3),
        ("(a) Increasing", None, [(1, 1, 1), (2, 1, 1), (3, 0.25, 1)]),
        ("(b) Bathtub", 3.0, [(0.2, 1, 1), (0.3, 2, 1), (0.25, 1, 0.6)]),
    )


def figure_4_6(stored: Stored) -> Figure:
    return _shapes(
        "odd-burr:pareto",
        "pdf",
        (1, 4),
        ("(a) Decreasing", 3.0, [(0.5, 1, 2), (0.75, 0.5, 2), (1, 2, 1)]),
        ("(b) Skewed to the right", 2.2, [(2, 1, 2), (2, 0.5, 1.5), (3, 0.5, 1)]),
        ("(c) Nearly symmetric", 4.2, [(5, 5, 1), (8, 3, 0.8), (6, 5, 0.6)]),
    )


def figure_4_7(stored: Stored) -> Figure:
    return _shapes(
        "odd-burr:pareto",
        "hazard",
        (1, 6),
        ("(a) Decreasing", 3.0, [(0.5, 1, 2), (0.75, 0.5, 2), (1, 2, 1)]),
        ("(b) With one peak", 3.6, [(2, 1, 2), (2, 0.5, 1.5), (3, 1, 1)]),
    )


def figure_4_10(stored: Stored) -> Figure:
    return _shapes(
        "odd-burr:loglogistic",
        "pdf",
        (0, 3),
        ("(a) Decreasing", 2.0, [(0.5, 1, 1), (0.5, 2, 1.5), (1, 0.5, 1)]),
        ("(b) Skewed to the right", 1.7, [(1, 2, 2), (1.5, 1, 2), (2, 0.4, 2.5)]),
        ("(c) Nearly symmetric", 5.6, [(2, 2, 2.5), (3, 10, 2), (4, 2, 3)]),
    )


def figure_4_11(stored: Stored) -> Figure:
    return _shapes(
        "odd-burr:loglogistic",
        "hazard",
        (0, 5),
        ("", 3.0, [(0.5, 1, 1), (0.5, 2, 1.5), (1.5, 1, 2), (2, 0.7, 2.5)]),
    )


def _laws(stored: Stored, exhibit: str) -> plots.Laws:
    records = {label: x for label, x in stored.records(exhibit).items() if x.has_estimate}
    *rivals, proposed = records
    return {
        label + " (at its limit)" * bool(records[label].limits): records[label].distribution
        for label in (proposed, *rivals)
    }


def figure_4_4(stored: Stored) -> Figure:
    figure = plots.histogram(
        stored.values("glass_fibre"),
        np.arange(0, 2.7, 0.2),
        _laws(stored, "table_4_4"),
        "Strength (unit not given)",
    )
    figure.axes[0].legend(loc="upper left")
    return figure


def figure_4_5(stored: Stored) -> Figure:
    speed, stand_in = sample_for(stored, "wind").lower, wind.is_stand_in(stored)
    figure = plots.histogram(
        speed, wind.bin_edges(speed), _laws(stored, "table_4_5"), "Wind speed (m/s)", "m/s"
    )
    footnote(figure, f"{wind.STAND_IN * stand_in} {wind.calms(stored)}".strip())
    if stand_in:
        figure.axes[0].set_title("Stand-in data")
    return figure


def figure_4_8(stored: Stored) -> Figure:
    return plots.histogram(
        stored.values("bladder_cancer"),
        np.arange(0, 81, 2.5),
        _laws(stored, "table_4_10"),
        "Remission time (months)",
        "month",
        0.14,
    )


def figure_4_9(stored: Stored) -> Figure:
    return plots.histogram(
        stored.values("wheaton_floods"),
        np.arange(0, 71, 5),
        _laws(stored, "table_4_11"),
        "Flood peak exceedance (m³/s)",
        "m³/s",
        0.2,
    )


def figure_4_12(stored: Stored) -> Figure:
    order = np.argsort(stored.fits["deviance"])
    residuals, failed = (
        np.array(stored.fits["deviance"])[order],
        stored.data["voltage"]["event"][order] == 1,
    )
    normal = ndtri((np.arange(len(order)) + 0.5) / len(order))
    figure, (axes,) = canvas()
    axes.plot([-3, 3], [-3, 3], label="Standard normal")
    plots.draw_points(axes, normal[failed], residuals[failed], "Failed")
    plots.draw_points(axes, normal[~failed], residuals[~failed], "Censored", marker="x")
    axes.set(xlabel="Standard normal quantile", ylabel="Deviance residual")
    axes.legend()
    return figure
