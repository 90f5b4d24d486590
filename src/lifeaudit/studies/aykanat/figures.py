"""The thesis's figures, with the parameters that its text gives."""

from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure

from lifeaudit.distributions.law import distribution
from lifeaudit.pipeline.stored import Stored
from lifeaudit.render import plots
from lifeaudit.render.style import canvas


class Data(NamedTuple):
    name: str
    axis: str
    unit: str
    end: float


BEARINGS = Data("ball_bearings", "Life (millions of revolutions)", "million revolutions", 200)
PIGS = Data("guinea_pigs", "Survival time (days)", "day", 400)
ESTIMATORS = {"GIED": "Maximum likelihood", "LS": "Least squares", "WLS": "Weighted least squares"}
EXPONENTIAL = {"Exponential, λ = 2.5": distribution("exponential", scale=2.5)}
CHEN = {"Chen, λ = 5.5, β = 0.7": distribution("chen", shape=0.7, level=5.5)}


def _weibull(shape: float) -> plots.Laws:
    """The thesis writes S = exp(-λ t^γ), with λ = 2."""
    return {
        f"Weibull, λ = 2, γ = {shape}": distribution(
            "weibull", shape=shape, scale=2 ** (-1 / shape)
        )
    }


def _gied(*shapes: float) -> plots.Laws:
    return {f"α = {shape:g}, λ = 1": distribution("gied", shape=shape, scale=1) for shape in shapes}


def figure_2_1(stored: Stored) -> Figure:
    return plots.curves(EXPONENTIAL, "hazard", (0, 10), top=0.8)


def figure_2_2(stored: Stored) -> Figure:
    return plots.curves(EXPONENTIAL, "pdf", (0, 10))


def figure_2_3(stored: Stored) -> Figure:
    return plots.curves(_weibull(1.5), "hazard", (0, 2.5), top=6)


def figure_2_4(stored: Stored) -> Figure:
    return plots.curves(_weibull(1.5), "pdf", (0, 2.5))


def figure_2_5(stored: Stored) -> Figure:
    return plots.curves(_weibull(0.5), "hazard", (0, 2.5), top=6)


def figure_2_6(stored: Stored) -> Figure:
    return plots.curves(_weibull(0.5), "pdf", (0, 2.5), top=4)


def figure_2_7(stored: Stored) -> Figure:
    return plots.curves(CHEN, "hazard", (0, 2), top=20)


def figure_2_8(stored: Stored) -> Figure:
    return plots.curves(CHEN, "pdf", (0, 0.8), top=15)


def figure_3_1(stored: Stored) -> Figure:
    return plots.curves(_gied(3, 1, 0.2), "pdf", (0, 4))


def figure_4_1(stored: Stored) -> Figure:
    return plots.curves(_gied(0.5, 1, 3), "sf", (0, 8))


def figure_4_2(stored: Stored) -> Figure:
    return plots.curves(_gied(0.5, 1, 1.5), "hazard", (0, 8))


def _histogram(stored: Stored, data: Data, labels: dict[str, str]) -> Figure:
    laws = {label: stored.record(data.name, name).distribution for name, label in labels.items()}
    return plots.histogram(
        stored.values(data.name), np.arange(0, data.end + 1, 25), laws, data.axis, data.unit
    )


def _empirical_cdf(stored: Stored, data: Data) -> Figure:
    times = np.sort(stored.values(data.name))
    figure, (axes,) = canvas()
    plots.draw_steps(
        axes, np.r_[0, times, data.end], np.r_[np.linspace(0, 1, len(times) + 1), 1], "Empirical"
    )
    plots.draw_curves(
        axes,
        {"GIED": stored.record(data.name, "GIED").distribution},
        "cdf",
        (0, data.end),
        data.axis,
        1.02,
    )
    return figure


def _quantiles(stored: Stored, data: Data) -> Figure:
    times, p = np.sort(stored.values(data.name)), np.linspace(0, 0.999, 1000)
    figure, (axes,) = canvas()
    plots.draw_points(
        axes, np.arange(1, len(times) + 1) / (len(times) + 1), times, "Data, at i/(n + 1)"
    )
    axes.plot(p, stored.record(data.name, "GIED").distribution.ppf(p), label="GIED")
    axes.set(xlabel="Probability", ylabel=data.axis, xlim=(0, 1), ylim=(0, 1.1 * data.end))
    axes.legend()
    return figure


def _estimators(stored: Stored, data: Data, function: str) -> Figure:
    laws = {
        label: stored.record(data.name, name).distribution for name, label in ESTIMATORS.items()
    }
    return plots.curves(laws, function, (0, data.end), data.axis, unit=data.unit)


def figure_5_1(stored: Stored) -> Figure:
    return _histogram(stored, BEARINGS, {"GIED": "GIED", "IED": "IED"})


def figure_5_2(stored: Stored) -> Figure:
    return _empirical_cdf(stored, BEARINGS)


def figure_5_3(stored: Stored) -> Figure:
    return _quantiles(stored, BEARINGS)


def figure_5_4(stored: Stored) -> Figure:
    return _histogram(stored, PIGS, {"GIED": "GIED", "IED": "IED"})


def figure_5_5(stored: Stored) -> Figure:
    return _empirical_cdf(stored, PIGS)


def figure_5_6(stored: Stored) -> Figure:
    return _quantiles(stored, PIGS)


def figure_5_7(stored: Stored) -> Figure:
    return _estimators(stored, BEARINGS, "sf")


def figure_5_8(stored: Stored) -> Figure:
    return _estimators(stored, PIGS, "sf")


def figure_5_9(stored: Stored) -> Figure:
    return _estimators(stored, BEARINGS, "hazard")


def figure_5_10(stored: Stored) -> Figure:
    return _estimators(stored, PIGS, "hazard")


def figure_5_11(stored: Stored) -> Figure:
    return _histogram(stored, PIGS, {"Exp": "Exponential", "Weibull": "Weibull", "Gamma": "Gamma"})
