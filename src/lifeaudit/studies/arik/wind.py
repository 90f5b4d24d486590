"""The wind comparison, on the thesis's data or on a stand-in."""

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.distributions.law import Distribution
from lifeaudit.pipeline.stored import Stored

STAND_IN = "STAND-IN DATA: hourly wind at New York JFK in June 2013, not the thesis's Göztepe data."
DEFINITIONS = (
    "R² and RMSE compare the observed and fitted shares of the speeds in bins of 1 m/s from 0: "
    "RMSE is the root of the mean squared difference, and R² is 1 minus the sum of squared "
    "differences over that of the observed shares about their mean. The thesis does not define "
    "them."
)


def is_stand_in(stored: Stored) -> bool:
    """By its values, so that a renamed or re-saved copy is still known."""
    return np.array_equal(
        np.sort(stored.data["wind"]["speed"]), np.sort(stored.values("wind_stand_in"))
    )


def calms(stored: Stored) -> str:
    speed = stored.data["wind"]["speed"]
    return f"{np.sum(speed == 0)} calms of {len(speed)} readings are set aside."


def bin_edges(speed: Array) -> Array:
    return np.arange(np.floor(speed.max()) + 2)


def binned_fit(speed: Array, law: Distribution) -> dict[str, float]:
    edges = bin_edges(speed)
    observed = np.histogram(speed, edges)[0] / len(speed)
    squares = np.mean((observed - np.diff(law.cdf(edges))) ** 2)
    return {"r_squared": 1 - squares / observed.var(), "rmse": np.sqrt(squares)}
