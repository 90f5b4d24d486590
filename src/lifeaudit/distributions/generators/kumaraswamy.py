"""The Kumaraswamy generator: the exponentiated hazard times a constant."""

import numpy as np

from lifeaudit.distributions.family import Family, Parameter
from lifeaudit.distributions.generators.exponentiated import EXPONENTIATED

KUMARASWAMY = Family(
    name="kumaraswamy",
    description="S = (1 - G^a)^b",
    parameters=(Parameter("a"), Parameter("b")),
    start=lambda data: (1.0, 1.0),
    log_cumhaz=lambda z, a, b: np.log(b) + EXPONENTIATED.log_cumhaz(z, a),
    log_hazard=lambda z, a, b: np.log(b) + EXPONENTIATED.loghazard(z, a),
    quantile=lambda z, a, b: EXPONENTIATED.time_at(z - np.log(b), a),
)
