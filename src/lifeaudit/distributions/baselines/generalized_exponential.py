"""The generalized exponential law of Gupta and Kundu."""

from dataclasses import replace

import numpy as np

from lifeaudit.distributions.baselines.exponential import EXPONENTIAL
from lifeaudit.distributions.compose import compose
from lifeaudit.distributions.family import SCALE, SHAPE
from lifeaudit.distributions.generators.exponentiated import EXPONENTIATED

GENERALIZED_EXPONENTIAL = replace(
    compose(EXPONENTIATED, EXPONENTIAL),
    name="generalized-exponential",
    description="F = (1 - exp(-t/scale))^shape",
    parameters=(SHAPE, SCALE),
    start=lambda data: (np.exp(np.minimum(1 / data.spread, 200)) / data.spread / 2, data.scale),
)
