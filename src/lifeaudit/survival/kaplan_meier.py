"""The Kaplan-Meier estimate, with Greenwood's errors."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lifeaudit.arrays import Array, quiet
from lifeaudit.estimation.result import normal_quantile
from lifeaudit.samples.sample import as_sample


@dataclass(frozen=True, eq=False)
class KaplanMeier:
    """One entry per distinct failure time. The interval is on the log(-log) scale.

    If a unit outlasts every failure, survival beyond `last_time` is not determined, and neither
    are the moments: those are NaN, and `notes` says so.
    """

    time: Array
    at_risk: Array
    failed: Array
    survival: Array
    standard_error: Array
    low: Array
    high: Array
    last_time: float

    @property
    def complete(self) -> bool:
        return bool(self.survival.size and self.survival[-1] == 0)

    @property
    def notes(self) -> list[str]:
        if self.complete:
            return []
        return [
            f"The largest time, {self.last_time:g}, is censored: the Kaplan-Meier curve beyond it, "
            "and so its mean, are not determined."
        ]

    @property
    def mass(self) -> Array:
        return -np.diff(self.survival, prepend=1.0)

    def sf(self, t: ArrayLike) -> Array:
        time = np.asarray(t, dtype=float)
        steps = np.r_[1.0, self.survival][np.searchsorted(self.time, time, side="right")]
        known = (time <= self.last_time) | (self.complete & ~np.isnan(time))
        return np.where(known, steps, np.nan)[()]

    def cdf(self, t: ArrayLike) -> Array:
        return 1 - self.sf(t)

    def moment(self, order: float) -> float:
        return float(self.mass @ self.time**order) if self.complete else np.nan

    def mean(self) -> float:
        return self.moment(1)


@quiet
def kaplan_meier(data: Any, level: float = 0.95) -> KaplanMeier:
    """A unit censored at a failure time counts as at risk then."""
    sample = as_sample(data)
    sample.require_right_censored("Kaplan-Meier")
    times, index = np.unique(sample.lower, return_inverse=True)
    failed = np.bincount(index, sample.count * sample.exact)
    at_risk = np.cumsum(np.bincount(index, sample.count)[::-1])[::-1]
    time, at_risk, failed = (x[failed > 0] for x in (times, at_risk, failed))
    survival = np.cumprod(1 - failed / at_risk)
    log_error = np.sqrt(np.cumsum(failed / (at_risk * (at_risk - failed))))
    power = np.exp(normal_quantile(level) * log_error / np.log(survival))
    low, high = survival ** (1 / power), survival**power
    return KaplanMeier(time, at_risk, failed, survival, survival * log_error, low, high, times[-1])
