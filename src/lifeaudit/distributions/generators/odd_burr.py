"""The Odd Burr generator: a Burr XII law on the baseline's odds."""

import numpy as np
from scipy.special import log_expit

from lifeaudit.arrays import Array
from lifeaudit.distributions.family import Family, Parameter
from lifeaudit.distributions.logmath import from_log_odds, log_cdf, log_odds


def log_hazard(z: Array, a: Array, b: Array) -> Array:
    return np.log(a) + np.log(b) + log_expit(a * log_odds(z)) - log_cdf(z)


ODD_BURR = Family(
    name="odd-burr",
    description="S = (1 + (G/(1 - G))^a)^(-b)",
    parameters=(Parameter("a"), Parameter("b")),
    start=lambda data: (1.0, 1.0),
    log_cumhaz=lambda z, a, b: np.log(b) + from_log_odds(a * log_odds(z)),
    log_hazard=log_hazard,
    quantile=lambda z, a, b: from_log_odds(log_odds(z - np.log(b)) / a),
)
