"""The lognormal law."""

import numpy as np
from scipy import special

from lifeaudit.arrays import Array
from lifeaudit.distributions.family import SCALE, SHAPE, Family
from lifeaudit.distributions.logmath import NEGLIGIBLE, patch


def log_cumhaz(t: Array, shape: Array, scale: Array) -> Array:
    score = np.log(t / scale) / shape
    return patch(np.log(-special.log_ndtr(-score)), score < -9, special.log_ndtr, score)


def log_density(t: Array, shape: Array, scale: Array) -> Array:
    return -0.5 * (np.log(t / scale) / shape) ** 2 - np.log(t) - np.log(shape * np.sqrt(2 * np.pi))


def quantile(z: Array, shape: Array, scale: Array) -> Array:
    score = np.where(z < NEGLIGIBLE, special.ndtri_exp(z), -special.ndtri_exp(-np.exp(z)))
    return scale * np.exp(shape * score)


LOGNORMAL = Family(
    name="lognormal",
    description="log t is normal with mean log(scale) and standard deviation shape",
    parameters=(SHAPE, SCALE),
    start=lambda data: (data.spread, data.scale),
    log_cumhaz=log_cumhaz,
    log_density=log_density,
    quantile=quantile,
)
