"""A printed number of a simulation beside our own, and what the comparison is able to show."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lifeaudit.arrays import quiet
from lifeaudit.audit.causes import Cause
from lifeaudit.audit.cells import STANDARD_ERRORS, Cell
from lifeaudit.audit.grading import SLIGHT_SHARE, Span
from lifeaudit.audit.printed import Precision, Printed
from lifeaudit.audit.simulations.runs import Run
from lifeaudit.simulation.measures import COVERAGES, NEED_ERRORS, Estimates, Intervals
from lifeaudit.tables.transcript import Number

# A number is clearly wrong if it is off by this share of ours; a coverage, by this many points.
_CLEAR_SHARE = {"mse": 2 / 3, "variance": 2 / 3} | dict.fromkeys(
    ("rmse", "sd", "mae", "mre", "mean_se", "width"), 1 / 3
)
_CLEAR_COVERAGE = 0.1
# A run that was stopped early calls a number off only at six standard errors in place of four,
# so that looking several times adds next to no false alarms.
EARLY_CAUTION = 1.5
_ROBUST = ("median", *COVERAGES)  # a few far-off estimates do not move these


def margins(cell: Cell) -> Span:
    """Give the range in which another right simulation may lie."""
    return float(cell.value) - cell.margin, float(cell.value) + cell.margin


def factor_of(measure: str, truth: float) -> float:
    """Give what turns the parameter's unit into a measure's: 1 / truth for a relative one."""
    is_relative = "relative" in measure or measure in ("ratio", "mre")
    per_cent = 100.0 if measure.endswith("_percent") else 1.0
    if not is_relative:
        return per_cent
    return per_cent / truth if truth else np.nan


@quiet
def clear_gap(measure: str, estimates: Estimates, ours: float) -> float:
    """Give the distance from our value at which a printed one is clearly wrong.

    A mean or a bias has no size of its own, as it may be near 0. It is clearly wrong if it is off
    by half a typical miss, by half our bias and by 5% of the true value.
    """
    if measure in _CLEAR_SHARE:
        return _CLEAR_SHARE[measure] * abs(ours)
    factor = abs(factor_of(measure, estimates.truth))
    if measure in COVERAGES:
        return factor * _CLEAR_COVERAGE
    bias = abs(ours - perfect_value(measure, estimates.truth))
    by_scale = max(estimates.typical_miss / 2, SLIGHT_SHARE * abs(estimates.truth))
    return max(factor * by_scale, bias / 2)


def perfect_value(measure: str, truth: float) -> float:
    """Give the measure of an estimator that always gives the true value."""
    if measure in ("mean", "median", "lower", "upper"):
        return truth
    return 1.0 if measure == "ratio" else 0.0


@dataclass(frozen=True, eq=False)
class Simulated:
    """A printed number, what it is taken to be, and our run of its row."""

    number: Number
    parameter: str
    level: float
    run: Run
    measure: str
    intervals: Intervals = Intervals.OBSERVED

    @cached_property
    def printed(self) -> Printed:
        """The number with its tolerance."""
        return Printed(self.number.printed, Precision.SIMULATED)

    @property
    def truth(self) -> float:
        """The true value of its parameter."""
        return self.run.truth[self.parameter]

    def estimates(self) -> Estimates:
        """Give our estimates of its parameter."""
        return self.run.estimates(self.parameter, self.level, self.intervals)

    def ours(self, measure: str = "") -> Cell:
        """Compute its own measure, or another, for the same parameter, row and level."""
        measure = measure or self.measure
        intervals = self.intervals if measure in NEED_ERRORS else Intervals.OBSERVED
        return self.run.cell(measure, self.parameter, self.level, intervals)

    @cached_property
    def agrees(self) -> bool:
        """Whether it lies within the Monte Carlo error of our value."""
        return not self.ours().void and self.printed.agrees(*margins(self.ours()))

    @cached_property
    def gap(self) -> float:
        """The distance from our value at which it would be clearly wrong."""
        return clear_gap(self.measure, self.estimates(), float(self.ours().value))

    @cached_property
    def doubt(self) -> Cause | None:
        """Why our run can neither pass the number nor call it off, if it cannot."""
        cell = self.ours()
        if cell.void:
            return Cause(cell.void)
        if self.agrees:
            return self._why_no_pass(cell)
        if self._may_be_erratic(cell):
            return Cause.ERRATIC_ESTIMATES
        wider = EARLY_CAUTION * cell.margin
        is_near = self.printed.agrees(float(cell.value) - wider, float(cell.value) + wider)
        return Cause.TOO_UNCERTAIN if is_near and not self.run.is_complete else None

    @property
    def is_right(self) -> bool:
        """Whether it passed a test that a clearly wrong number would have failed."""
        return self.agrees and not self.doubt

    @property
    def is_off(self) -> bool:
        """Whether our run shows it to be wrong."""
        return not self.agrees and not self.doubt

    def _why_no_pass(self, cell: Cell) -> Cause | None:
        """Tell why a clearly wrong number would have agreed too, if it would."""
        if self.printed.is_bound:
            return Cause.TOO_FEW_DIGITS
        if cell.margin + self.printed.tolerance < self.gap:
            return None
        return Cause.TOO_FEW_DIGITS if self.printed.tolerance > cell.margin else Cause.TOO_UNCERTAIN

    @quiet
    def _may_be_erratic(self, cell: Cell) -> bool:
        """Tell whether other luck with a few wild estimates could have given the number.

        More of them move it farther from a perfect estimator's. With none, it is the others' value.
        """
        estimates = self.estimates()
        if self.measure in _ROBUST or not estimates.is_erratic:
            return False
        perfect, ours = perfect_value(self.measure, self.truth), float(cell.value)
        if (self.printed.value - ours) * (ours - perfect) > 0:
            return True
        low, high = margins(self.run.cell_of(self.measure, estimates.tamed()))
        return self.printed.agrees(min(low, ours), max(high, ours))

    @property
    def is_decided(self) -> bool:
        """Whether the rest of the design's replications are unlikely to change its verdict."""
        cell, run = self.ours(), self.run
        if run.is_complete or cell.void or self.is_off:
            return True
        final_error = cell.error * np.sqrt(run.count / run.design.replications)
        final_margin = STANDARD_ERRORS * np.hypot(final_error, cell.source_error)
        # What our value has still to move, as one standard deviation.
        drift = np.sqrt(cell.error**2 - final_error**2)
        distance = abs(self.printed.value - float(cell.value))
        will_agree = distance + drift < final_margin + self.printed.tolerance
        cannot_pass = self.printed.tolerance > self.gap or not final_margin < 2 * self.gap
        return bool(will_agree and (self.is_right or cannot_pass))
