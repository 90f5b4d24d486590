"""What a simulation table may hold: each measure of an estimator, with its Monte Carlo error."""

from collections.abc import Callable, Mapping
from typing import Protocol

import numpy as np
from scipy.special import ndtri

from lifeaudit.arrays import Array, quiet
from lifeaudit.audit.causes import Cause
from lifeaudit.audit.cells import Cell
from lifeaudit.distributions.registry import find_family
from lifeaudit.simulation.design import ERROR, INACCURATE, RESERVE, STATUS, Design
from lifeaudit.simulation.experiment import STATUSES
from lifeaudit.simulation.performance import Average, average

REGULAR = STATUSES.index("ok")
# Estimates are erratic if the farthest one in 200 make up over a quarter of the squared error.
ERRATIC_ONE_IN, ERRATIC_SHARE = 200, 0.25

Outcomes = Mapping[str, Array]  # of one design: each parameter's estimates, and each fit's status


class Replications(Protocol):
    """The outcomes of every design that was run, by its name."""

    def __getitem__(self, name: str, /) -> Outcomes: ...


class Estimates:
    """One parameter's estimates. Replications without one are left out.

    A miss is an estimate less the true value. `level` is that of the Wald intervals.
    """

    def __init__(
        self,
        outcomes: Outcomes,
        reserve: Outcomes,
        name: str,
        truth: float,
        level: float,
        only_regular: bool,
    ) -> None:
        def usable(part: Outcomes) -> Array:
            has_estimate = ~np.isnan(part[name])
            return has_estimate & (part[STATUS] == REGULAR) if only_regular else has_estimate

        self.truth, self.level = truth, level
        kept = usable(outcomes)
        self.values = outcomes[name][kept]
        self.reserve = reserve[name][usable(reserve)] if reserve else np.zeros(0)
        errors = outcomes.get(ERROR + name, np.full(len(kept), np.nan))[kept]
        has_error = np.isfinite(errors)
        self.standard_errors = errors[has_error]
        self._interval_misses = self.values[has_error] - truth
        self._half_widths = ndtri(0.5 + level / 2) * self.standard_errors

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

    def coverage(self) -> Average:
        """Give the share of the intervals that hold the true value."""
        covers = np.abs(self._interval_misses) <= self._half_widths
        if not covers.size:
            return Average(np.nan, np.nan, 0)
        smoothed = (covers.sum() + 1) / (len(covers) + 2)  # so that a share of 0 or 1 has an error
        return Average(float(covers.mean()), float(np.sqrt(smoothed * (1 - smoothed))), len(covers))

    def width(self) -> Average:
        """Average the widths of the intervals."""
        return average(2 * self._half_widths)

    def limit(self, side: int) -> Average:
        """Average the lower limits of the intervals if `side` is -1, and the upper if it is 1."""
        return average(self.truth + self._interval_misses + side * self._half_widths)

    @property
    def is_erratic(self) -> bool:
        """Whether a few estimates are so much of the spread that another run could be far off."""
        squares = np.sort((np.r_[self.values, self.reserve] - self.truth) ** 2)
        farthest = squares[-max(len(squares) // ERRATIC_ONE_IN, 1) :]
        return bool(farthest.sum() > ERRATIC_SHARE * squares.sum())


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
    "lower": lambda run: run.limit(-1),
    "upper": lambda run: run.limit(1),
    "coverage_percent": lambda run: _in_per_cent(run.coverage()),
    "relative_bias_percent": lambda run: _in_per_cent(run.relative_bias()),
    "absolute_relative_bias": lambda run: _size(run.relative_bias()),
}
COVERAGES = ("coverage", "coverage_percent")
OF_INTERVALS = (*COVERAGES, "width", "lower", "upper")  # these have a level
NEED_ERRORS = ("mean_se", *OF_INTERVALS)
# The statuses that each share counts.
_SHARES = {
    "share_ok": ("ok",),
    "share_boundary": ("boundary",),
    "share_failed": tuple(status for status in STATUSES if status not in ("ok", "boundary")),
}
OF_THE_ROW = (*_SHARES, "median_miss")  # these are of whole fits, and not of one parameter


class Run:
    """The stored replications of one design, to be compared with a paper that ran so many."""

    def __init__(
        self, design: Design, results: Replications, paper_replications: int, only_regular: bool
    ) -> None:
        self.paper_replications, self._only_regular = paper_replications, only_regular
        self._design, self._results = design, results
        parameters = find_family(design.model).parameters
        defaults = {each.name: each.default for each in parameters if each.default is not None}
        self.truth = defaults | design.truth
        self.missed_accuracy = bool(self._outcomes[INACCURATE].any())

    @property
    def _outcomes(self) -> Mapping[str, Array]:
        """The replications. They are not kept, since those of all rows may not fit in memory."""
        return self._results[self._design.name]

    @property
    def _reserve(self) -> Mapping[str, Array]:
        return self._results[self._design.name + RESERVE] if self._design.reserve else {}

    def estimates(self, parameter: str, level: float) -> Estimates:
        """Give the estimates of one parameter, with intervals at this level."""
        truth = self.truth[parameter]
        return Estimates(self._outcomes, self._reserve, parameter, truth, level, self._only_regular)

    @quiet
    def cell(self, measure: str, parameter: str, level: float) -> Cell:
        """Compute one of `MEASURES`, with the Monte Carlo errors of our run and of the paper's."""
        mean = MEASURES[measure](self.estimates(parameter, level))
        if np.isnan(mean.value):
            return Cell(np.nan, void=Cause.NOT_COMPUTABLE)
        if self.missed_accuracy:
            return Cell(mean.value, error=mean.error, void=Cause.INACCURATE)
        return Cell.simulated(mean, self.paper_replications)

    @quiet
    def of_the_row(self, measure: str, estimated: list[str]) -> float:
        """Compute one of `OF_THE_ROW`. A fit's miss is its largest relative error."""
        if measure in _SHARES:
            counted = [STATUSES.index(status) for status in _SHARES[measure]]
            return float(np.isin(self._outcomes[STATUS], counted).mean())
        errors = [np.abs(self._outcomes[name] / self.truth[name] - 1) for name in estimated]
        misses = np.max(errors, axis=0)
        misses = misses[~np.isnan(misses)]
        return float(np.median(misses)) if misses.size else np.nan

    @property
    def irregular_share(self) -> float:
        """The share of the fits that have no regular maximum."""
        return float(np.mean(self._outcomes[STATUS] != REGULAR))
