"""The generalized inverted exponential law."""

import numpy as np

from lifeaudit.distributions.baselines.ied import IED
from lifeaudit.distributions.family import SCALE, SHAPE, Family, Kernel
from lifeaudit.distributions.kernels.gied import prepare

GIED = Family(
    name="gied",
    description="S = (1 - exp(-scale/t))^shape",
    parameters=(SHAPE, SCALE),
    start=lambda data: (np.exp(np.minimum(1 / data.spread, 200)) / data.spread / 2, data.scale),
    log_cumhaz=lambda t, shape, scale: np.log(shape) + IED.log_cumhaz(t, scale),
    log_hazard=lambda t, shape, scale: np.log(shape) + IED.loghazard(t, scale),
    quantile=lambda z, shape, scale: IED.time_at(z - np.log(shape), scale),
    kernel=Kernel(prepare, closed_form=0),
)
