"""Chen's bathtub law.

Chen's own two-parameter form is scale = 1. Its fit changes with the time unit, so the scale is
estimated unless the caller holds it fixed.
"""

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.distributions.family import SHAPE, Family, Parameter, Role
from lifeaudit.distributions.logmath import from_log_odds, log_odds


def log_cumhaz(t: Array, shape: Array, level: Array, scale: Array) -> Array:
    return np.log(level) + log_odds(shape * np.log(t / scale))


def log_hazard(t: Array, shape: Array, level: Array, scale: Array) -> Array:
    log_power = shape * np.log(t / scale)
    return np.log(level * shape / t) + log_power + np.exp(log_power)


def quantile(z: Array, shape: Array, level: Array, scale: Array) -> Array:
    return scale * np.exp(from_log_odds(z - np.log(level)) / shape)


CHEN = Family(
    name="chen",
    description="S = exp(level (1 - exp((t/scale)^shape))); Chen's own form has scale = 1",
    parameters=(SHAPE, Parameter("level"), Parameter("scale", Role.SCALE, default=1.0)),
    start=lambda data: (0.7 / data.spread, 1.0, data.scale),
    log_cumhaz=log_cumhaz,
    log_hazard=log_hazard,
    quantile=quantile,
)
