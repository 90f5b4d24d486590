"""The kind `simulation-plots`: bias, MSE and so on against the sample size."""

from typing import TYPE_CHECKING

import numpy as np

from lifeaudit.estimation.notes import listed
from lifeaudit.exhibits.exhibit import Computed
from lifeaudit.exhibits.simulated import OfSimulation, Row
from lifeaudit.render.text import plot_text
from lifeaudit.simulation.measures import MEASURES, NEED_ERRORS

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

MOST_MEASURES = 3  # side by side on a page
MOST_TICKS = 8
LOG_RATIO = 30  # errors that span more than this factor get a log axis
_SIZES_OF_ERRORS = ("mse", "rmse", "mae", "mre", "variance", "sd", "width", "mean_se")


class SimulationPlots(OfSimulation):
    """A panel for each parameter and measure, with a curve for each method and point."""

    keys = ("of", "show")
    known_measures = tuple(MEASURES)
    usual_measures = ("bias", "mse")

    @property
    def is_figure(self) -> bool:
        return True

    def default_caption(self) -> str:
        measures = listed([self.style.label(measure) for measure in self.measures])
        model = self.simulation.values.in_words
        return f"Simulated {measures} of the estimates of {model}, against the sample size."

    def validate(self) -> None:
        super().validate()
        if len(self.measures) > MOST_MEASURES:
            raise self.node["show"].error(f"has more than the limit of {MOST_MEASURES} measures")
        for measure in self.measures:
            if measure.startswith(NEED_ERRORS) and not any(each.errors for each in self.designs()):
                problem = f"{measure} needs {self.simulation.key} to show it too, for `mle`"
                raise self.node["show"].error(problem)

    def figure(self, computed: Computed) -> "Figure":
        from lifeaudit.exhibits import drawing
        from lifeaudit.render.style import footnote

        rows = self.rows(computed)
        left_out = {rows[0].size_factor, *self.shared_factors(rows)}
        curves: dict[str, list[Row]] = {}
        for row in sorted(rows, key=lambda row: row.run.design.n):
            own = {name: value for name, value in row.factors.items() if name not in left_out}
            label = self.worded(own) or self.style.label(row.run.design.method)
            curves.setdefault(label, []).append(row)
        parameters = self.simulation.estimated
        figure, grid = drawing.grid_of(len(parameters), len(self.measures))
        for line, parameter in zip(grid, parameters, strict=True):
            for axes, measure in zip(line, self.measures, strict=True):
                self._draw(axes, curves, measure, parameter)
        for axes in grid[-1]:
            axes.set_xlabel("Sample size")
        drawing.legend_above(figure, drawing.handles_of(figure.axes))
        sentences = [*self.sentences_on(rows), "Bars are ± 2 Monte Carlo standard errors."]
        footnote(figure, " ".join(sentences))
        return figure

    def _draw(
        self, axes: "Axes", curves: dict[str, list[Row]], measure: str, parameter: str
    ) -> None:
        """Draw one measure of one parameter."""
        from lifeaudit.exhibits.drawing import legend_text
        from lifeaudit.render.style import GUIDE, looks, markers

        heights: list[float] = []
        for (label, rows), look, marker in zip(
            curves.items(), looks(len(curves)), markers(len(curves)), strict=True
        ):
            sizes = [row.run.design.n for row in rows]
            cells = [self.cell(row, measure, parameter) for row in rows]
            values, errors = np.array([(cell.value, cell.error) for cell in cells], dtype=float).T
            axes.plot(sizes, values, label=legend_text(label), linewidth=1.2, **look, **marker)
            low, high = values - 2 * errors, values + 2 * errors
            if measure in _SIZES_OF_ERRORS:
                low = np.maximum(low, 0)
            axes.vlines(sizes, low, high, colors=look["color"], linewidths=0.6, alpha=0.6)
            heights += values[np.isfinite(values)].tolist()
        if measure.endswith("bias"):
            axes.axhline(0, **GUIDE)
        elif measure == "coverage":
            axes.axhline(self.simulation.level, **GUIDE)
        elif measure in _SIZES_OF_ERRORS and heights:
            if max(heights) > LOG_RATIO * min(heights) > 0:
                axes.set(yscale="log", ylim=(min(heights) / 2, max(heights) * 3))
            else:
                axes.set_ylim(bottom=0)
        sizes = sorted({row.run.design.n for rows in curves.values() for row in rows})
        ticks = sizes[:: -(-len(sizes) // MOST_TICKS)]
        axes.set(xscale="log", xlim=(sizes[0] / 1.15, sizes[-1] * 1.15))
        axes.set_xticks(ticks, list(map(str, ticks)))
        axes.set_xticks([], minor=True)
        axes.set_ylabel(plot_text(f"{self.style.label(measure)} of {self.style.label(parameter)}"))
        if len(heights) < sum(map(len, curves.values())):
            axes.set_title("Some values are infinite or missing", fontsize=8)
