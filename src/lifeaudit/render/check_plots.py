"""Each model of a checked table over the data: as refitted, and at its printed estimates."""

import base64
import io
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lifeaudit.arrays import Array, quiet
from lifeaudit.audit.check import CheckedPanel, FitsCheck
from lifeaudit.audit.fits.judging import CheckedRow
from lifeaudit.audit.results import TableCheck
from lifeaudit.display.curves import plotted_span
from lifeaudit.distributions.law import Distribution
from lifeaudit.render import plots
from lifeaudit.render.style import BAR_GREY, styled
from lifeaudit.render.text import plot_text
from lifeaudit.samples.sample import Sample
from lifeaudit.survival.goodness import is_complete
from lifeaudit.survival.kaplan_meier import kaplan_meier
from lifeaudit.survival.turnbull import turnbull

MAX_PANELS, ACROSS = 16, 4
WIDE = 10  # data whose largest is this many medians get a log axis


def fitted_curves(check: TableCheck) -> list[tuple[str, str]]:
    """A caption and an SVG data address for each figure; none with covariates or entry times."""
    panels = check.panels if isinstance(check, FitsCheck) else []
    return [
        (f"{panel.data}: {caption}" if len(panels) > 1 else caption, address)
        for panel in panels
        for caption, address in _curves_of(panel)
    ]


def _curves_of(panel: CheckedPanel) -> list[tuple[str, str]]:
    """Draw the figures of one data set."""
    sample, rows = panel.sample, [row for row in panel.rows if row.fit][:MAX_PANELS]
    if sample is None or not rows:
        return []
    is_one_population = not sample.covariates and sample.entry is None
    if not (is_one_population and sample.lower.any()):
        return []
    if is_complete(sample):
        captions = {
            "pdf": "Densities, over the histogram.",
            "sf": "Survival functions, over the empirical one.",
        }
    else:
        estimate = "Turnbull" if sample.bracketed.any() else "Kaplan-Meier"
        captions = {"sf": f"Survival functions, over the {estimate} estimate."}
    with styled():
        return [(text, _address(_figure(rows, sample, name))) for name, text in captions.items()]


def _address(figure: Figure) -> str:
    stream = io.BytesIO()
    figure.savefig(stream, format="svg", metadata={"Date": None, "Creator": None})
    return "data:image/svg+xml;base64," + base64.b64encode(stream.getvalue()).decode()


def _distributions(row: CheckedRow) -> dict[str, Distribution]:
    assert row.fit
    assert row.convention
    distributions, box = {"Refitted": row.fit.record.distribution}, row.convention.box
    if box and row.evidence.of_estimates and np.isfinite(row.evidence.of_estimates[1]):
        distributions["Printed estimates"] = box.distribution(box.likeliest)
    return distributions


@quiet
def _figure(rows: list[CheckedRow], sample: Sample, function: str) -> Figure:
    across = min(len(rows), ACROSS)
    down = -(-len(rows) // across)
    width = max(0.5 + 2.7 * across, 4.2)  # in inches; the legend needs more than one panel's
    figure = Figure(figsize=(width, 0.4 + 2.2 * down), layout="constrained")
    panels = figure.subplots(down, across, squeeze=False, sharey=True).ravel()
    times = np.r_[sample.lower, sample.upper]
    times = times[(times > sample.origin) & np.isfinite(times)]
    log = not sample.real_line and times.max() > WIDE * np.median(times)
    if sample.real_line:
        x = np.linspace(*plotted_span(*sample.extent), 300)
    elif log:
        x = np.geomspace(times.min() / 1.5, times.max() * 1.5, 300)
    else:
        x = np.linspace(max(1.15 * times.min() - 0.15 * times.max(), 0), 1.05 * times.max(), 300)
    legend: dict[str, Any] = {}
    for j, (axes, row) in enumerate(zip(panels, rows, strict=False)):
        top = _histogram(axes, sample, log) if function == "pdf" else _steps(axes, sample, x)
        for label, life in _distributions(row).items():
            y = getattr(life, function)(x) * (x if log and function == "pdf" else 1)
            axes.plot(x, y, label=label)
        ylabel = "Density of log time" if log and function == "pdf" else plots.AXIS[function]
        axes.set(xscale="log" if log else "linear", xlim=(x[0], x[-1]), ylim=(0, top))
        axes.set(title=plot_text(row.row.name[:32]), ylabel=ylabel if j % across == 0 else "")
        axes.set(xlabel="Time" if j >= len(rows) - across else "")
        legend |= dict(zip(*reversed(axes.get_legend_handles_labels()), strict=True))
    for axes in panels[len(rows) :]:
        axes.remove()
    figure.legend(list(legend.values()), list(legend), loc="outside upper left", ncols=len(legend))
    return figure


def _histogram(axes: Axes, sample: Sample, log: bool) -> float:
    """Returns the height that the axis needs."""
    values = (
        np.log(np.maximum(sample.lower, sample.lower[sample.lower > 0].min()))
        if log
        else sample.lower
    )
    bins = int(np.clip(2 * sample.n ** (1 / 3), 5, 40))
    heights, edges = np.histogram(values, bins, weights=sample.count, density=True)
    axes.stairs(heights, np.exp(edges) if log else edges, fill=True, color=BAR_GREY, label="Data")
    return 1.45 * heights.max()


def _steps(axes: Axes, sample: Sample, x: Array) -> float:
    if sample.bracketed.any():
        times, survival = turnbull(sample)
    else:
        curve = kaplan_meier(sample)
        times, survival = curve.time, curve.survival
    end = max(sample.lower.max(), times.max(initial=sample.origin))
    plots.draw_steps(axes, np.r_[x[0], times, end], np.r_[1, survival, survival[-1:]], "Data")
    return 1.02
