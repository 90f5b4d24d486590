"""The kind `curves`: a model's density, hazard and so on, at several parameter values."""

from typing import TYPE_CHECKING

from lifeaudit.exhibits.definitions import Definitions
from lifeaudit.exhibits.exhibit import Computed, Exhibit
from lifeaudit.exhibits.nodes import Node
from lifeaudit.exhibits.panels import FUNCTIONS, PANEL_KEYS, PanelForm, read_panels
from lifeaudit.exhibits.values import MODEL_KEYS, ModelAtValues
from lifeaudit.render.labels import point_label

if TYPE_CHECKING:
    from matplotlib.figure import Figure

DEFAULT_CURVES = 5  # where no values are given
PANELS = PanelForm(
    keys=("title", "at", *PANEL_KEYS), plots=FUNCTIONS, usual_plots=("pdf", "hazard"), xlabel="x"
)


class Curves(Exhibit):
    """A panel for each function in `show`, with a curve for each point of `at`."""

    keys = (*MODEL_KEYS, *PANEL_KEYS, "panels")

    def __init__(self, key: str, node: Node, study: Definitions) -> None:
        super().__init__(key, node, study)
        self.values = ModelAtValues(node, study)
        self.panels = read_panels(node, PANELS, read_data=lambda _: "")

    @property
    def is_figure(self) -> bool:
        return True

    @property
    def models_used(self) -> dict[str, str]:
        return {self.values.label: self.values.model}

    def default_caption(self) -> str:
        return f"Shapes of {self.values.in_words}."

    def validate(self) -> None:
        self.values.validate_model()
        for points in self._distinct_points():
            self.values.validate_points(points)

    def _distinct_points(self) -> list[tuple[dict[str, float], ...]]:
        """List the panels' sets of points, each once."""
        return list({repr(panel.at): panel.at for panel in self.panels}.values())

    def figure(self, computed: Computed) -> "Figure":
        from lifeaudit.exhibits import drawing
        from lifeaudit.render.style import footnote

        figure, all_axes = drawing.panels_for(len(self.panels))
        all_are_given = all(panel.at for panel in self.panels)
        our_points = [] if all_are_given else self.values.points([], DEFAULT_CURVES)
        for axes, panel in zip(all_axes, self.panels, strict=False):
            distributions = {
                point_label(point, self.style.labels): self.values.distribution(point)
                for point in panel.at or our_points
            }
            span = panel.span or drawing.natural_span(distributions)
            height = drawing.draw_functions(axes, distributions, panel, span)
            if panel.show != "quantile":
                axes.set_ylim(0, panel.top or height)
        drawing.finish(figure, all_axes, self.panels, shared=len(self._distinct_points()) == 1)
        for note in self.values.note_on_common(self.style.labels):
            footnote(figure, note)
        return figure
