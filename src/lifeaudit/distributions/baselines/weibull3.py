"""The Weibull law shifted by a location."""

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.distributions.baselines.weibull import WEIBULL, log_cumhaz, log_hazard
from lifeaudit.distributions.family import SCALE, SHAPE, Family, Kernel, Parameter, Role, Summary
from lifeaudit.distributions.kernels.weibull import three_parameters


def start(data: Summary) -> tuple[float, Array, Array]:
    width = np.where(data.last > data.first, data.last - data.first, data.scale)
    return 2.0, width / 2, data.first - width / 8


WEIBULL3 = Family(
    name="weibull3",
    description="S = exp(-((t - location)/scale)^shape)",
    parameters=(SHAPE, SCALE, Parameter("location", Role.SHIFT)),
    start=start,
    log_cumhaz=lambda t, shape, scale, at: log_cumhaz(np.maximum(t - at, 0), shape, scale),
    log_hazard=lambda t, shape, scale, at: log_hazard(t - at, shape, scale),
    quantile=lambda z, shape, scale, at: at + WEIBULL.time_at(z, shape, scale),
    support=lambda shape, scale, at: (at, np.inf),
    kernel=Kernel(three_parameters, closed_form=1),
    caveat="This likelihood always grows without limit as the location nears the first failure, "
    "so only an interior local maximum counts as an estimate.",
    remedy="There is no interior maximum: use the two-parameter fit, weibull.",
)
