"""The slides have no figures of results; this one is ours."""

import numpy as np
from matplotlib.figure import Figure

from lifeaudit.exhibits.exhibit import Exhibit
from lifeaudit.pipeline.stored import Stored
from lifeaudit.render import plots
from lifeaudit.render.style import canvas

DATA = {
    "glass_fibre": ("Glass fibres", "Strength"),
    "ball_bearings": ("Ball bearings", "Millions of revolutions"),
}


def with_legends_below(figure: Figure, exhibit: Exhibit, stored: Stored) -> None:
    """Move each legend out of its panel, where its marker would pass for an observation."""
    figure.set_figheight(figure.get_figheight() + 0.8)
    for axes in figure.axes:
        axes.legend(loc="upper center", bbox_to_anchor=(0.45, -0.18), ncols=2, fontsize=7.5)


def figure_profile_likelihood(stored: Stored) -> Figure:
    figure, panels = canvas(2)
    for axes, (name, (title, unit)) in zip(panels, DATA.items(), strict=True):
        profile, best = stored.fits[f"{name} profile"], stored.record(f"table_{name}", "mle")
        axes.plot(profile["gap"], profile["loglik"], label="Profile likelihood")
        gap = stored.values(name).min() - best.parameters["location"]
        plots.draw_points(axes, np.array([gap]), np.array([best.loglik]), "Interior maximum")
        axes.set(
            title=title,
            xscale="log",
            xlabel=f"First failure − location ({unit.lower()})",
            ylabel="Log-likelihood",
        )
        axes.legend()
    return figure
