"""How an estimator performed over its replications."""

from typing import NamedTuple

import numpy as np

from lifeaudit.arrays import Array, quiet
from lifeaudit.simulation.experiment import STATUSES


class Average(NamedTuple):
    """A mean over replications, with the standard deviation of one of them."""

    value: float
    sd: float
    replications: int

    @property
    def error(self) -> float:
        return self.sd / np.sqrt(self.replications)


class Performance(NamedTuple):
    """Replications without an estimate are left out; an infinite estimate makes a mean infinite."""

    mean: Average
    bias: Average
    mse: Average
    median: float


_NONE = np.zeros(0)


@quiet
def average(values: Array, reserve: Array = _NONE) -> Average:
    """Further values in `reserve` count towards the standard deviation alone."""
    if len(values) < 2:
        return Average(np.nan, np.nan, len(values))
    pooled = np.r_[values, reserve[np.isfinite(reserve)]]
    return Average(float(values.mean()), float(pooled.std(ddof=1)), len(values))


def performance(estimates: Array, truth: float, reserve: Array = _NONE) -> Performance:
    found = estimates[~np.isnan(estimates)]
    miss, more = found - truth, reserve - truth
    median = float(np.median(found)) if found.size else np.nan
    return Performance(
        average(found, reserve), average(miss, more), average(miss**2, more**2), median
    )


def shares(codes: Array) -> dict[str, float]:
    """The share of replications that ended with each status."""
    return {status: float(np.mean(codes == code)) for code, status in enumerate(STATUSES)}
