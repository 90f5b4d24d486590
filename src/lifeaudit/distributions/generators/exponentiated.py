"""The exponentiated generator: the baseline's cdf to a power."""

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.distributions.family import Family, Parameter
from lifeaudit.distributions.logmath import flip, log_cdf

# Beyond this the hazard is the baseline's, and the two cumulative hazards would only cancel.
FAR_TAIL = np.log(600)


def log_cumhaz(z: Array, power: Array) -> Array:
    return flip(np.log(power) + flip(z))


def log_density(z: Array, power: Array) -> Array:
    return np.log(power) + (power - 1) * log_cdf(z) - np.exp(z)


def log_hazard(z: Array, power: Array) -> Array:
    z = np.minimum(z, FAR_TAIL)
    return log_density(z, power) + np.exp(log_cumhaz(z, power))


EXPONENTIATED = Family(
    name="exponentiated",
    description="F = G^power",
    parameters=(Parameter("power"),),
    start=lambda data: (1.0,),
    log_cumhaz=log_cumhaz,
    log_hazard=log_hazard,
    log_density=log_density,
    quantile=lambda z, power: log_cumhaz(z, 1 / power),
)
