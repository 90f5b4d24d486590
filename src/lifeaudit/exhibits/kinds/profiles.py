"""The kind `profiles`: the profile log-likelihood of each parameter of a fit."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

from lifeaudit.estimation.methods import MLE
from lifeaudit.estimation.notes import listed
from lifeaudit.estimation.profiles import normal_quantile
from lifeaudit.exhibits.definitions import Definitions
from lifeaudit.exhibits.exhibit import Computed, Exhibit
from lifeaudit.exhibits.fitting import request_profiles
from lifeaudit.exhibits.nodes import Node
from lifeaudit.exhibits.profiling import Profile
from lifeaudit.exhibits.settings import Fitting, require_fittable
from lifeaudit.exhibits.values import model_in_words
from lifeaudit.render.text import plot_text
from lifeaudit.samples.sample import Sample

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

USUAL_LEVEL = 0.95
DEPTH = 2.7  # of the axis below the maximum, in falls to the interval's ends
HIGHER = 0.01  # a profile that passes the maximum by more has found a better fit
CLIFF = 2.5  # a change between neighbouring points, of which a smooth profile has a fifth


class Profiles(Exhibit):
    """A panel for each parameter, with its estimate and the height that bounds its interval."""

    keys = ("data", "model", "level")

    def __init__(self, key: str, node: Node, study: Definitions) -> None:
        super().__init__(key, node, study)
        self.data = study.one_data_set(node["data"])
        self.label, self.model = study.one_model(node["model"])
        self.level = node["level"].number(0, 1) if node["level"] else USUAL_LEVEL

    @property
    def is_figure(self) -> bool:
        return True

    @property
    def datasets(self) -> list[str]:
        return [self.data]

    @property
    def models_used(self) -> dict[str, str]:
        return {self.label: self.model}

    def default_caption(self) -> str:
        data = self.study.data_in_words(self.datasets)
        return f"Profile log-likelihoods of {model_in_words(self.label)}, fitted to {data}."

    def validate(self) -> None:
        self.study.require_model(self.node["model"], self.model, allow_cox=True)

    def validate_sample(self, sample: Sample) -> None:
        require_fittable(self.node, {self.label: Fitting(self.model, MLE)}, sample)

    def fits_wanted(self) -> dict[str, dict[str, Any]]:
        return {self.key: request_profiles(self.data, self.model, self.level)}

    def figure(self, computed: Computed) -> "Figure":
        from lifeaudit.exhibits import drawing
        from lifeaudit.render.style import footnote

        stored = computed.fits[self.key]
        profiles = {name: Profile(*fields) for name, fields in stored["profiles"].items()}
        figure, all_axes = drawing.panels_for(max(len(profiles), 1))
        for axes in all_axes[len(profiles) :]:
            axes.set_axis_off()
        if not profiles:
            reason = f"There is nothing to profile: the fit's status is {stored['status']}."
            figure.text(0.5, 0.5, reason, ha="center")
            return figure
        for axes, (name, profile) in zip(all_axes, profiles.items(), strict=False):
            self._draw(axes, profile, stored["loglik"])
            axes.set_xlabel(plot_text(self.style.label(name)))
            if axes.get_subplotspec().is_first_col():  # type: ignore[union-attr]
                axes.set_ylabel("Profile log-likelihood")
            drawing.shorten_ticks(axes.xaxis)
        drawing.legend_above(figure, drawing.handles_of(all_axes))
        if remarks := " ".join(
            _remarks(list(profiles.values()), stored["loglik"], stored["unidentified"])
        ):
            footnote(figure, remarks)
        return figure

    def _draw(self, axes: "Axes", profile: Profile, maximum: float) -> None:
        """Draw one profile, with the height at which it leaves the interval."""
        from lifeaudit.render.style import COLOURS, GUIDE

        fall = normal_quantile(self.level) ** 2 / 2
        axes.plot(profile.values, profile.logliks)
        cutoff: dict[str, Any] = GUIDE | {"linestyle": "--", "color": COLOURS[1]}
        axes.axhline(maximum - fall, label=f"Limit of the {100 * self.level:g}% interval", **cutoff)
        if np.isfinite(profile.estimate):
            axes.plot(profile.estimate, maximum, "o", color="black", markersize=4, label="Estimate")
        top = np.nanmax([maximum, *np.minimum(profile.logliks, maximum + DEPTH * fall)])
        axes.set(xscale="log" if profile.has_log_axis else "linear")
        axes.set_ylim(maximum - DEPTH * fall, top + 0.2 * fall)
        axes.ticklabel_format(axis="y", useOffset=False)
        if not profile.has_log_axis:
            axes.locator_params(axis="x", nbins=5)


def _remarks(profiles: list[Profile], maximum: float, unidentified: list[str]) -> Iterator[str]:
    """Explain what a reader would not expect of a profile."""
    if unidentified:
        yield f"The data do not determine {listed(unidentified)}, for which there is no panel."
    if any(np.isnan(profile.estimate) for profile in profiles):
        yield "An estimate that is at an edge is not marked."
    if any(np.any(np.array(profile.logliks) > maximum + HIGHER) for profile in profiles):
        yield "A profile rises above the fit, which is only a local maximum."
    with np.errstate(invalid="ignore"):
        steps = np.concatenate([np.abs(np.diff(profile.logliks)) for profile in profiles])
    if not np.all(steps < CLIFF):
        yield (
            "A sudden fall may only be where the search for the other parameters has to stop, "
            "and then ends no interval."
        )
