"""The Marshall-Olkin generator: the baseline's odds divided by a constant."""

import numpy as np
from scipy.special import log_expit

from lifeaudit.distributions.family import Family, Parameter
from lifeaudit.distributions.logmath import from_log_odds, log_cdf, log_odds

MARSHALL_OLKIN = Family(
    name="marshall-olkin",
    description="S = tilt (1 - G)/(G + tilt (1 - G))",
    parameters=(Parameter("tilt"),),
    start=lambda data: (1.0,),
    log_cumhaz=lambda z, tilt: from_log_odds(log_odds(z) - np.log(tilt)),
    log_hazard=lambda z, tilt: log_expit(log_odds(z) - np.log(tilt)) - log_cdf(z),
    quantile=lambda z, tilt: from_log_odds(log_odds(z) + np.log(tilt)),
)
