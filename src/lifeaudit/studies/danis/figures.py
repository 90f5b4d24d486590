"""The thesis has no figures; these are ours."""

import numpy as np
from matplotlib.figure import Figure

from lifeaudit.estimation.result import Estimate
from lifeaudit.pipeline.stored import Stored
from lifeaudit.render import plots
from lifeaudit.render.style import COLOURS, canvas
from lifeaudit.studies.danis.fits import MONTHS
from lifeaudit.survival.kaplan_meier import kaplan_meier

TITLES = {
    "parametric": "Parametric (Weibull)",
    "kaplan_meier": "Kaplan-Meier",
    "asymptotic": "Asymptotic",
}


def figure_kaplan_meier(stored: Stored) -> Figure:
    sample = stored.sample("device_failures")
    curve, censored = kaplan_meier(sample), sample.lower[sample.running]
    figure, (axes,) = canvas()
    low, high = np.nan_to_num([curve.low, curve.high])
    axes.fill_between(
        curve.time,
        low,
        high,
        step="post",
        color=COLOURS[0],
        alpha=0.25,
        linewidth=0,
        label="95% pointwise interval",
    )
    axes.step(np.r_[0, curve.time], np.r_[1, curve.survival], where="post", label="Kaplan-Meier")
    plots.draw_points(axes, censored, curve.sf(censored), "Censored", marker="d")
    axes.set(xlabel="Time (months)", ylabel=plots.AXIS["sf"], xlim=(20, 65), ylim=(0, 1.04))
    axes.legend(loc="lower left")
    return figure


def figure_renewal(stored: Stored) -> Figure:
    estimates = {
        title: Estimate(*np.array(stored.fits["renewal"][name])) for name, title in TITLES.items()
    }
    return plots.renewal_bands(MONTHS, estimates, "Time (months)", 0.95)
