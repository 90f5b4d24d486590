"""The Pareto law, whose scale is the threshold where its support starts."""

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.distributions.family import SHAPE, Family, Parameter, Role


def log_cumhaz(t: Array, shape: Array, scale: Array) -> Array:
    return np.log(shape * np.log1p(np.maximum(t - scale, 0) / scale))


PARETO = Family(
    name="pareto",
    description="S = (t/scale)^(-shape) for t ≥ scale",
    parameters=(SHAPE, Parameter("scale", Role.THRESHOLD)),
    start=lambda data: (0.8 / np.maximum(np.log(data.scale / data.first), 1e-8), data.first),
    log_cumhaz=log_cumhaz,
    log_hazard=lambda t, shape, scale: np.log(shape / t),
    quantile=lambda z, shape, scale: scale * np.exp(np.exp(z) / shape),
    support=lambda shape, scale: (scale, np.inf),
    hazard_power=1,
)
