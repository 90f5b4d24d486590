"""What a simulation table may hold: each measure of an estimator, with its Monte Carlo error."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import Self

import numpy as np
from scipy.special import ndtri

from lifeaudit.arrays import Array
from lifeaudit.simulation.performance import Average, average

# Estimates are erratic if the farthest one in 200 make up over a quarter of the squared error.
ERRATIC_ONE_IN, ERRATIC_SHARE = 200, 0.25
TAME_SHARE = 0.95  # of the estimates, nearest to the true value, that any optimiser would give
_QUARTILE = float(ndtri(0.75))  # of the standard normal distribution


class Intervals(StrEnum):
    """The ways in which papers make a Wald interval, each as a report words it."""

    OBSERVED = "intervals from the observed information"
    CUT = "intervals cut off at 0"
    LOG = "intervals on the log scale"
    EXPECTED = "intervals from the expected information"


@dataclass(frozen=True)
class Estimates:
    """One parameter's estimates, and the standard error of each, which is NaN if it has none.

    A miss is an estimate less the true value. `level` is that of the Wald intervals, and the
    estimates in `reserve` serve only to measure a spread.
    """

    values: Array
    errors: Array
    truth: float
    level: float
    reserve: Array = field(default_factory=lambda: np.zeros(0))
    intervals: Intervals = Intervals.OBSERVED

    def mean_of(self, function_of_miss: Callable[[Array], Array]) -> Average:
        """Average a function of the misses."""
        return average(
            function_of_miss(self.values - self.truth), function_of_miss(self.reserve - self.truth)
        )

    def bias(self) -> Average:
        """Average the misses."""
        return self.mean_of(np.asarray)

    def relative_bias(self) -> Average:
        """Average the misses, each over the true value."""
        return self.mean_of(lambda miss: miss / self.truth)

    def median(self) -> Average:
        """Give the median estimate, with an error from the order statistics that bound it."""
        count = len(self.values)
        if count < 2:
            return Average(np.nan, np.nan, count)
        reach = min(1 / np.sqrt(count), 0.5)  # two standard errors of the share below it
        low, high = np.quantile(self.values, [0.5 - reach, 0.5 + reach], method="nearest")
        return Average(float(np.median(self.values)), (high - low) / (4 * reach), count)

    def variance(self) -> Average:
        """Give the variance of the estimates, which is infinite if their mean is."""
        bias = self.bias().value
        centre = bias if np.isfinite(bias) else 0.0
        return self.mean_of(lambda miss: (miss - centre) ** 2)

    @property
    def standard_errors(self) -> Array:
        """The standard errors of those fits that have one."""
        return self.errors[np.isfinite(self.errors)]

    def limits(self) -> tuple[Array, Array]:
        """Give the lower and the upper limits of the intervals."""
        centres = self.values[np.isfinite(self.errors)]
        half_widths = ndtri(0.5 + self.level / 2) * self.standard_errors
        if self.intervals == Intervals.LOG:
            factors = np.exp(half_widths / centres)
            return centres / factors, centres * factors
        floor = 0 if self.intervals == Intervals.CUT else -np.inf
        return np.maximum(centres - half_widths, floor), centres + half_widths

    def coverage(self) -> Average:
        """Give the share of the intervals that hold the true value."""
        lower, upper = self.limits()
        covers = (lower <= self.truth) & (self.truth <= upper)
        if not covers.size:
            return Average(np.nan, np.nan, 0)
        smoothed = (covers.sum() + 1) / (len(covers) + 2)  # so that a share of 0 or 1 has an error
        return Average(float(covers.mean()), float(np.sqrt(smoothed * (1 - smoothed))), len(covers))

    def width(self) -> Average:
        """Average the widths of the intervals."""
        lower, upper = self.limits()
        return average(upper - lower)

    @property
    def is_erratic(self) -> bool:
        """Whether a few estimates are so much of the spread that another run could be far off."""
        squares = np.sort((np.r_[self.values, self.reserve] - self.truth) ** 2)
        farthest = squares[-max(len(squares) // ERRATIC_ONE_IN, 1) :]
        return bool(farthest.sum() > ERRATIC_SHARE * squares.sum())

    @property
    def typical_miss(self) -> float:
        """The median size of a miss, scaled to be the RMSE of an unbiased normal estimator."""
        if not self.values.size:
            return np.nan
        return float(np.median(np.abs(self.values - self.truth))) / _QUARTILE

    def tamed(self) -> Self:
        """Leave out the one estimate in twenty that lies farthest from the true value."""
        nearest = np.argsort(np.abs(self.values - self.truth))[: int(TAME_SHARE * len(self.values))]
        values, errors = self.values[nearest], self.errors[nearest]
        return replace(self, values=values, errors=errors, reserve=np.zeros(0))

    def of_reciprocal(self, numerator: float) -> Self:
        """Give the estimates of `numerator` over the parameter, such as a scale for a rate."""
        return replace(
            self,
            values=numerator / self.values,
            errors=numerator * self.errors / self.values**2,
            truth=numerator / self.truth,
            reserve=numerator / self.reserve,
        )


def _root(mean: Average) -> Average:
    """Take the square root of an average, and of its error by the delta method."""
    return Average(np.sqrt(mean.value), mean.sd / (2 * np.sqrt(mean.value)), mean.replications)


def _in_per_cent(share: Average) -> Average:
    return Average(100 * share.value, 100 * share.sd, share.replications)


def _size(mean: Average) -> Average:
    return mean._replace(value=abs(mean.value))


MEASURES: dict[str, Callable[[Estimates], Average]] = {
    "mean": lambda run: average(run.values, run.reserve),
    "median": Estimates.median,
    "bias": Estimates.bias,
    "absolute_bias": lambda run: _size(run.bias()),
    "relative_bias": Estimates.relative_bias,
    "ratio": lambda run: average(run.values / run.truth, run.reserve / run.truth),
    "mae": lambda run: run.mean_of(np.abs),
    "mre": lambda run: run.mean_of(lambda miss: np.abs(miss / run.truth)),
    "mse": lambda run: run.mean_of(np.square),
    "rmse": lambda run: _root(run.mean_of(np.square)),
    "variance": Estimates.variance,
    "sd": lambda run: _root(run.variance()),
    "mean_se": lambda run: average(run.standard_errors),
    "coverage": Estimates.coverage,
    "width": Estimates.width,
    "lower": lambda run: average(run.limits()[0]),
    "upper": lambda run: average(run.limits()[1]),
    "coverage_percent": lambda run: _in_per_cent(run.coverage()),
    "relative_bias_percent": lambda run: _in_per_cent(run.relative_bias()),
    "absolute_relative_bias": lambda run: _size(run.relative_bias()),
    "absolute_relative_bias_percent": lambda run: _in_per_cent(_size(run.relative_bias())),
}
COVERAGES = ("coverage", "coverage_percent")
OF_INTERVALS = (*COVERAGES, "width", "lower", "upper")  # these have a level
NEED_ERRORS = ("mean_se", *OF_INTERVALS)
