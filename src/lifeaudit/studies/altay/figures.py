"""The slides have no figures of results; these are ours."""

import numpy as np
from matplotlib.figure import Figure

from lifeaudit.pipeline.stored import Stored
from lifeaudit.render import plots
from lifeaudit.render.style import canvas

DATA = {
    "glass_fibre": ("Glass fibres", "Strength"),
    "ball_bearings": ("Ball bearings", "Millions of revolutions"),
}
LABELS = {
    "mle": "Maximum likelihood",
    "weibull-plot": "Least squares",
    "bergman": "Bergman",
    "faucher-tyson": "Faucher and Tyson",
    "two-parameter": "Two parameters",
}


def figure_probability_plot(stored: Stored) -> Figure:
    figure, panels = canvas(2)
    for axes, (name, (title, unit)) in zip(panels, DATA.items(), strict=True):
        times, records = np.sort(stored.values(name)), stored.records(name)
        laws = {
            label: records[key].distribution
            for key, label in LABELS.items()
            if records[key].has_estimate
        }
        plots.draw_weibull_plot(
            axes, times, np.arange(1, len(times) + 1) / (len(times) + 1), laws, unit
        )
        axes.set_title(title)
    return figure


def figure_profile_likelihood(stored: Stored) -> Figure:
    figure, panels = canvas(2)
    for axes, (name, (title, unit)) in zip(panels, DATA.items(), strict=True):
        profile, best = stored.fits[f"{name} profile"], stored.record(name, "mle")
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
