"""The kind `fit-plots`: fitted models against their data."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from lifeaudit.distributions.law import Distribution
from lifeaudit.exhibits.definitions import Definitions
from lifeaudit.exhibits.exhibit import Computed, Exhibit
from lifeaudit.exhibits.fitted import records_in
from lifeaudit.exhibits.fitting import request_fits
from lifeaudit.exhibits.nodes import Node
from lifeaudit.exhibits.panels import FUNCTIONS, PANEL_KEYS, PanelForm, read_panels
from lifeaudit.exhibits.settings import labels_as_written, read_fittings, require_fittable
from lifeaudit.render.layout import Style
from lifeaudit.samples.sample import Sample
from lifeaudit.survival.goodness import is_complete

if TYPE_CHECKING:
    from matplotlib.figure import Figure

PANELS = PanelForm(
    keys=("title", "data", "bins", *PANEL_KEYS),
    plots=("histogram", "pp", "qq", "ttt", "weibull", *FUNCTIONS),
    usual_plots=("histogram", "cdf", "pp", "qq", "ttt"),
    xlabel="Time",
)


class FitPlots(Exhibit):
    """A panel for each plot in `show`, with the data and a curve for each model and method."""

    keys = ("data", "models", "methods", *PANEL_KEYS, "bins", "panels")

    def __init__(self, key: str, node: Node, study: Definitions) -> None:
        super().__init__(key, node, study)
        self.models = study.listed_models(node["models"]) or study.models
        if not self.models:
            raise node.error("needs `models`, here or at the top of the file")
        self.fittings = read_fittings(node, self.models)
        self.panels = read_panels(node, PANELS, study.one_data_set)

    @property
    def is_figure(self) -> bool:
        return True

    @property
    def datasets(self) -> list[str]:
        return list(dict.fromkeys(panel.data for panel in self.panels))

    @property
    def models_used(self) -> dict[str, str]:
        return self.models

    def default_caption(self) -> str:
        return f"The fitted models against {self.study.data_in_words(self.datasets)}."

    def default_style(self) -> Style:
        return replace(super().default_style(), labels=labels_as_written(self.models))

    def validate(self) -> None:
        for model in self.models.values():
            self.study.require_model(self.node["models"], model)

    def validate_sample(self, sample: Sample) -> None:
        if sample.covariates:
            raise self.node["data"].error("has covariates, which this kind cannot show")
        require_fittable(self.node, self.fittings, sample)

    def fits_wanted(self) -> dict[str, dict[str, Any]]:
        return {self._group(name): request_fits(name, self.fittings) for name in self.datasets}

    def _group(self, dataset: str) -> str:
        """Name the group under which the fits to one data set are stored."""
        return self.key if len(self.datasets) == 1 else f"{self.key} {dataset}"

    def figure(self, computed: Computed) -> "Figure":
        curves = {name: self._fitted_curves(computed, name) for name in self.datasets}
        return self.draw(computed.sample, curves)

    def _fitted_curves(self, computed: Computed, dataset: str) -> dict[str, Distribution]:
        """Give the distribution of each fit that has an estimate, by its words in the legend."""
        curves = {}
        for label, record in records_in(computed.fits[self._group(dataset)]).items():
            if record.has_estimate:
                remark = " (at its limit)" if record.limits else ""
                curves[self.style.label(label) + remark] = record.unchecked_distribution
        return curves

    def draw(
        self,
        sample_of: Callable[[str], Sample],
        curves: Mapping[str, Mapping[str, Distribution]],
    ) -> "Figure":
        """Draw any distributions over the data. They are given by data set, and then by label."""
        from lifeaudit.exhibits import data_plots, drawing
        from lifeaudit.render.style import footnote

        figure, all_axes = drawing.panels_for(len(self.panels))
        data = {name: data_plots.Empirical.of(sample_of(name)) for name in self.datasets}
        for axes, panel in zip(all_axes, self.panels, strict=False):
            data_plots.draw_panel(axes, panel, data[panel.data], curves[panel.data])
        same_labels = len({tuple(labels) for labels in curves.values()}) == 1
        drawing.finish(figure, all_axes, self.panels, shared=same_labels)
        remarks = [
            remark
            for name in self.datasets
            for remark in self._remarks(data[name].sample, drawn=len(curves[name]))
        ]
        if remarks:
            footnote(figure, " ".join(dict.fromkeys(remarks)))
        return figure

    def _remarks(self, sample: Sample, drawn: int) -> list[str]:
        """Say how censored or truncated data are shown, and how many models are not."""
        remarks = []
        if not is_complete(sample):
            estimate = "Turnbull's" if sample.bracketed.any() else "the Kaplan-Meier"
            remarks.append(f"The data are shown through {estimate} estimate.")
        if sample.entry is not None and sample.entry.min() > 0:
            age = sample.entry.min()
            remarks.append(f"That is of units that reach age {age:g}; the models are of all.")
        if missing := len(self.fittings) - drawn:
            remarks.append(f"{missing} of the models had no estimate to draw.")
            if sample.negative.any():
                remarks.append("A model for positive values is not fitted to negative ones.")
        return remarks
