"""Our replications of one row of a simulation, ready to be compared with a paper's."""

from collections.abc import Mapping
from functools import cached_property
from typing import Protocol

import numpy as np

from lifeaudit.arrays import Array, quiet
from lifeaudit.audit.causes import Cause
from lifeaudit.audit.cells import Cell
from lifeaudit.distributions.registry import find_family
from lifeaudit.simulation.asymptotics import expected_errors
from lifeaudit.simulation.design import ERROR, INACCURATE, RESERVE, STATUS, Design
from lifeaudit.simulation.experiment import STATUSES
from lifeaudit.simulation.measures import MEASURES, Estimates, Intervals

REGULAR = STATUSES.index("ok")
MOST_EXPECTED = 1000  # fits at which the expected information is computed, as each is an integral
# The statuses that each share counts.
_SHARES = {
    "share_ok": ("ok",),
    "share_boundary": ("boundary",),
    "share_failed": tuple(status for status in STATUSES if status not in ("ok", "boundary")),
}
OF_THE_ROW = (*_SHARES, "median_miss")  # these are of whole fits, and not of one parameter

Outcomes = Mapping[str, Array]  # of one design: each parameter's estimates, and each fit's status


class Replications(Protocol):
    """The outcomes of every design that was run, by its name."""

    def __getitem__(self, name: str, /) -> Outcomes: ...


class Run:
    """The stored replications of one design, to be compared with a paper that ran so many.

    `count` is how many there are, which is fewer than the design's if the run was stopped early.
    """

    def __init__(
        self, design: Design, results: Replications, paper_replications: int, only_regular: bool
    ) -> None:
        self.design, self._results = design, results
        self.paper_replications, self.only_regular = paper_replications, only_regular
        self.truth = design.whole_truth
        self.count = len(self._outcomes[STATUS])
        self.missed_accuracy = bool(self._outcomes[INACCURATE].any())
        self._cells: dict[tuple[str, str, float, Intervals], Cell] = {}

    @property
    def _outcomes(self) -> Outcomes:
        """The replications. They are not kept, since those of all rows may not fit in memory."""
        return self._results[self.design.name]

    @property
    def is_complete(self) -> bool:
        """Whether all the replications of the design were run."""
        return self.count >= self.design.replications

    @property
    def estimated(self) -> list[str]:
        """The parameters that are not held at their true values."""
        names = find_family(self.design.model).names
        return [name for name in names if name not in self.design.known]

    def _usable(self, outcomes: Outcomes, parameter: str) -> Array:
        """Mark the replications that count: those with an estimate, or with a regular one."""
        has_estimate = ~np.isnan(outcomes[parameter])
        return has_estimate & (outcomes[STATUS] == REGULAR) if self.only_regular else has_estimate

    def estimates(
        self, parameter: str, level: float, intervals: Intervals = Intervals.OBSERVED
    ) -> Estimates:
        """Give the estimates of one parameter, with intervals at this level."""
        outcomes, reserve = self._outcomes, np.zeros(0)
        if intervals == Intervals.EXPECTED:
            errors = self._expected_errors[parameter]
        else:
            errors = outcomes.get(ERROR + parameter, np.full(self.count, np.nan))
        if self.design.reserve:
            further = self._results[self.design.name + RESERVE]
            reserve = further[parameter][self._usable(further, parameter)]
        kept, truth = self._usable(outcomes, parameter), self.truth[parameter]
        return Estimates(outcomes[parameter][kept], errors[kept], truth, level, reserve, intervals)

    @cached_property
    def _expected_errors(self) -> dict[str, Array]:
        """The standard errors from the expected information, at the first regular fits."""
        outcomes, estimated = self._outcomes, self.estimated
        errors = {name: np.full(self.count, np.nan) for name in estimated}
        regular = np.flatnonzero((outcomes[STATUS] == REGULAR) & self.design.errors)
        for index in regular[:MOST_EXPECTED]:
            fitted = self.truth | {name: float(outcomes[name][index]) for name in estimated}
            for name, error in expected_errors(self.design, fitted).items():
                errors[name][index] = error
        return errors

    def cell(
        self, measure: str, parameter: str, level: float, intervals: Intervals = Intervals.OBSERVED
    ) -> Cell:
        """Compute one of `MEASURES`, with the Monte Carlo errors of our run and of the paper's."""
        key = measure, parameter, level, intervals
        if key not in self._cells:
            self._cells[key] = self.cell_of(measure, self.estimates(parameter, level, intervals))
        return self._cells[key]

    @quiet
    def cell_of(self, measure: str, estimates: Estimates) -> Cell:
        """Compute a measure of any estimates that derive from this run."""
        mean = MEASURES[measure](estimates)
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
