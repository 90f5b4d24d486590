"""Nadarajah and Haghighi's extension of the exponential law."""

import numpy as np

from lifeaudit.distributions.family import SCALE, SHAPE, Family
from lifeaudit.distributions.logmath import log_odds

NADARAJAH_HAGHIGHI = Family(
    name="nadarajah-haghighi",
    description="S = exp(1 - (1 + t/scale)^shape)",
    parameters=(SHAPE, SCALE),
    start=lambda data: (np.minimum(1 / data.spread, 1), data.scale),
    log_cumhaz=lambda t, shape, scale: log_odds(np.log(shape * np.log1p(t / scale))),
    log_hazard=lambda t, shape, scale: np.log(shape / scale) + (shape - 1) * np.log1p(t / scale),
    quantile=lambda z, shape, scale: scale * np.expm1(np.logaddexp(0, z) / shape),
)
