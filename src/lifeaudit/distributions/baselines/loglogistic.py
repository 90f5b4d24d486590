"""The log-logistic law."""

import numpy as np
from scipy.special import log_expit

from lifeaudit.distributions.family import SCALE, SHAPE, Family
from lifeaudit.distributions.logmath import from_log_odds, log_odds

LOGLOGISTIC = Family(
    name="loglogistic",
    description="S = 1/(1 + (t/scale)^shape)",
    parameters=(SHAPE, SCALE),
    start=lambda data: (np.pi / np.sqrt(3) / data.spread, data.scale),
    log_cumhaz=lambda t, shape, scale: from_log_odds(shape * np.log(t / scale)),
    log_hazard=lambda t, shape, scale: np.log(shape / t) + log_expit(shape * np.log(t / scale)),
    quantile=lambda z, shape, scale: scale * np.exp(log_odds(z) / shape),
)
