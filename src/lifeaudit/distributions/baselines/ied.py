"""The inverted exponential law."""

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.distributions.family import SCALE, Family
from lifeaudit.distributions.logmath import flip, log_odds


def log_hazard(t: Array, scale: Array) -> Array:
    log_ratio = np.log(scale / t)
    return log_ratio - log_odds(log_ratio) - np.log(t)


IED = Family(
    name="ied",
    description="F = exp(-scale/t)",
    parameters=(SCALE,),
    start=lambda data: (data.scale,),
    log_cumhaz=lambda t, scale: flip(np.log(scale / t)),
    log_hazard=log_hazard,
    quantile=lambda z, scale: scale * np.exp(-flip(z)),
)
