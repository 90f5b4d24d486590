"""The exponential law: a constant hazard."""

import numpy as np

from lifeaudit.distributions.family import SCALE, Family

EXPONENTIAL = Family(
    name="exponential",
    description="S = exp(-t/scale)",
    parameters=(SCALE,),
    start=lambda data: (data.scale,),
    log_cumhaz=lambda t, scale: np.log(t / scale),
    log_hazard=lambda t, scale: np.zeros_like(t) - np.log(scale),
    quantile=lambda z, scale: scale * np.exp(z),
    hazard_power=-1,
)
