"""The Burr XII law: the log-logistic hazard times a constant."""

import numpy as np

from lifeaudit.distributions.baselines.loglogistic import LOGLOGISTIC as BASE
from lifeaudit.distributions.family import SCALE, SHAPE, Family, Parameter

BURR12 = Family(
    name="burr12",
    description="S = (1 + (t/scale)^shape)^(-tail)",
    parameters=(SHAPE, Parameter("tail"), SCALE),
    start=lambda data: (BASE.start(data)[0], 1.0, data.scale),
    log_cumhaz=lambda t, shape, tail, scale: np.log(tail) + BASE.log_cumhaz(t, shape, scale),
    log_hazard=lambda t, shape, tail, scale: np.log(tail) + BASE.loghazard(t, shape, scale),
    quantile=lambda z, shape, tail, scale: BASE.time_at(z - np.log(tail), shape, scale),
)
