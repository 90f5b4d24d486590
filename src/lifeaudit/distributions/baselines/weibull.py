"""The two-parameter Weibull law."""

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.distributions.family import SCALE, SHAPE, Family, Kernel
from lifeaudit.distributions.kernels.weibull import two_parameters


def log_cumhaz(t: Array, shape: Array, scale: Array) -> Array:
    return shape * np.log(t / scale)


def log_hazard(t: Array, shape: Array, scale: Array) -> Array:
    return np.log(shape / scale) + (shape - 1) * np.log(t / scale)


WEIBULL = Family(
    name="weibull",
    description="S = exp(-(t/scale)^shape)",
    parameters=(SHAPE, SCALE),
    start=lambda data: (np.pi / np.sqrt(6) / data.spread, data.scale),
    log_cumhaz=log_cumhaz,
    log_hazard=log_hazard,
    quantile=lambda z, shape, scale: scale * np.exp(z / shape),
    kernel=Kernel(two_parameters, closed_form=1),
)
