"""The Rayleigh law: a hazard proportional to age."""

import numpy as np

from lifeaudit.distributions.family import SCALE, Family
from lifeaudit.distributions.logmath import LOG_2

RAYLEIGH = Family(
    name="rayleigh",
    description="S = exp(-t²/(2 scale²))",
    parameters=(SCALE,),
    start=lambda data: (data.scale,),
    log_cumhaz=lambda t, scale: 2 * np.log(t / scale) - LOG_2,
    log_hazard=lambda t, scale: np.log(t / scale) - np.log(scale),
    quantile=lambda z, scale: scale * np.exp((z + LOG_2) / 2),
    hazard_power=-2,
)
