"""The figures of the applications, from our fits and from the printed estimates."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from scipy.special import ndtri

from lifeaudit.arrays import Array
from lifeaudit.distributions.law import distribution
from lifeaudit.exhibits.drawing import draw_functions, looks
from lifeaudit.exhibits.exhibit import Exhibit
from lifeaudit.exhibits.kinds.fit_plots import FitPlots
from lifeaudit.pipeline.stored import Stored
from lifeaudit.render import plots
from lifeaudit.render.plots import Distributions
from lifeaudit.render.style import BAR_GREY, canvas, footnote
from lifeaudit.studies.arik import wind
from lifeaudit.studies.arik.printed import ESTIMATES, printed_deviance

PRINTED = "From the estimates that the thesis prints."
RAYLEIGH = "RD's c is read as in S = exp(−x²/c²), which gives its printed likelihood on the fibres."
_NO_DATA = "no data"  # the label of axes that have curves alone
# Of Figures 4.8 and 4.9: the data, the axis, and the width and end of the bars of the first panel.
PARETOS = {
    "table_4_10": ("bladder_cancer", "Remission time (months)", 2.5, 30),
    "table_4_11": ("wheaton_floods", "Flood peak exceedance (m³/s)", 5, 40),
}


def _printed(stored: Stored, table: str) -> Distributions:
    found = {}
    for label, values in ESTIMATES[table].items():
        usable = {"c": values["c"] / np.sqrt(2)} if label == "RD" else values
        found[label] = distribution(stored.record(table, label).model, **usable)
    return found


def _refitted(stored: Stored, table: str) -> Distributions:
    records = {label: stored.record(table, label) for label in ESTIMATES[table]}
    return {
        f"{label} (at its limit)" if record.limits else label: record.unchecked_distribution
        for label, record in records.items()
    }


def figure_4_4_as_published(exhibit: FitPlots, stored: Stored) -> Figure:
    figure = exhibit.draw(stored.sample, {"glass_fibre": _printed(stored, "table_4_4")})
    footnote(figure, f"{PRINTED} {RAYLEIGH}")
    return figure


def figure_4_5_as_published(exhibit: FitPlots, stored: Stored) -> Figure:
    """The printed estimates are not drawn over a stand-in's histogram."""
    curves = _printed(stored, "table_4_5")
    if wind.is_stand_in(stored):
        figure, (axes,) = canvas()
        axes.set_ylim(0, draw_functions(axes, curves, exhibit.panels[0], (0, 8), "pdf"))
        axes.legend()
        axes.set_label(_NO_DATA)
    else:
        figure = exhibit.draw(stored.sample, {"wind": curves})
    footnote(figure, f"{PRINTED} {RAYLEIGH}")
    return figure


def with_wind_remarks(figure: Figure, exhibit: Exhibit, stored: Stored) -> None:
    if figure.axes[0].get_label() == _NO_DATA:
        figure.axes[0].set_title("Without the Göztepe data, which are not public")
        return
    stand_in = wind.is_stand_in(stored)
    footnote(figure, f"{wind.STAND_IN * stand_in} {wind.calms(stored)}".strip())
    figure.axes[0].set_title("Stand-in data" * stand_in)


def _bars(axes: Axes, edges: Array, heights: Array) -> None:
    axes.bar(
        edges[:-1], heights, np.diff(edges), align="edge", color=BAR_GREY, ec="#999999", lw=0.5
    )


def _paretos(stored: Stored, table: str, curves: Distributions, note: str) -> Figure:
    """Draw the densities, and beside them those of the logarithm, which show both ends."""
    name, label, width, end = PARETOS[table]
    times, (figure, (plain, logged)) = stored.values(name), canvas(2)
    edges = np.arange(0, end + width, width)
    heights = np.histogram(times, edges)[0] / (len(times) * width)
    _bars(plain, edges, heights)
    edges = np.geomspace(times.min(), times.max() * 1.001, 13)
    _bars(logged, edges, np.histogram(times, edges)[0] / (len(times) * np.diff(np.log(edges))))
    x = np.geomspace(times.min() * 1.001, 2 * times.max(), 500)
    for (model, fitted), look in zip(curves.items(), looks(len(curves)), strict=True):
        plain.plot(x, fitted.pdf(x), label=model, **look)
        logged.plot(x, x * fitted.pdf(x), **look)
    # The plain Pareto density starts at α/θ, which is many times any other's peak.
    peak = max(fitted.pdf(x).max() for model, fitted in curves.items() if model != "PD")
    top = 1.08 * max(peak, heights.max())
    plain.set(title="(a) Density", xlabel=label, xlim=(0, end), ylim=(0, top))
    logged.set(title="(b) Density of the logarithm", xlabel=label, xscale="log", ylim=(0, 0.5))
    plain.legend()
    footnote(figure, f"{note} (a) leaves out the start of PD, and the values above {end}.")
    return figure


def figure_4_8(stored: Stored) -> Figure:
    note = "Our fits, all without the first observation."
    return _paretos(stored, "table_4_10", _refitted(stored, "table_4_10"), note)


def figure_4_8_as_published(exhibit: Exhibit, stored: Stored) -> Figure:
    return _paretos(stored, "table_4_10", _printed(stored, "table_4_10"), PRINTED)


def figure_4_9(stored: Stored) -> Figure:
    note = "Our fits, all without the first observation."
    return _paretos(stored, "table_4_11", _refitted(stored, "table_4_11"), note)


def figure_4_9_as_published(exhibit: Exhibit, stored: Stored) -> Figure:
    return _paretos(stored, "table_4_11", _printed(stored, "table_4_11"), PRINTED)


def _normal_plot(stored: Stored, deviance: Array, note: str) -> Figure:
    order = np.argsort(deviance)
    residuals, failed = deviance[order], stored.data["voltage"]["event"][order] == 1
    normal = ndtri((np.arange(len(order)) + 0.5) / len(order))
    figure, (axes,) = canvas()
    axes.plot([-3, 3], [-3, 3], label="Standard normal")
    plots.draw_points(axes, normal[failed], residuals[failed], "Failed")
    plots.draw_points(axes, normal[~failed], residuals[~failed], "Censored", marker="x")
    axes.set(xlabel="Standard normal quantile", ylabel="Deviance residual")
    axes.set_ylim(-3.2, max(4.5, residuals[-1] + 0.2))
    axes.legend()
    footnote(figure, note)
    return figure


def figure_4_12(stored: Stored) -> Figure:
    return _normal_plot(stored, np.array(stored.fits["deviance"]), "From our fit.")


def figure_4_12_as_published(exhibit: Exhibit, stored: Stored) -> Figure:
    return _normal_plot(stored, printed_deviance(stored), PRINTED)
