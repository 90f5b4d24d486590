"""Cox's proportional hazards regression, with Efron's treatment of ties."""

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.distributions.family import Local
from lifeaudit.errors import InputError
from lifeaudit.estimation.least_squares import MAX_FAILURES
from lifeaudit.estimation.problem import Problem, restrict
from lifeaudit.samples.sample import Sample
from lifeaudit.survival.design import Design


class PartialLikelihood(Problem):
    """A row with a count stands for that many tied units. Coordinates are standardized slopes."""

    exact = True

    def __init__(self, sample: Sample) -> None:
        sample.require_right_censored("Cox regression")
        if not sample.covariates:
            raise InputError("Cox regression needs at least one covariate")
        if sample.events > MAX_FAILURES:
            raise InputError(f"Cox regression takes at most {MAX_FAILURES:,} failures")
        design = Design(sample)
        self.names, self.sd, self.size = design.names, design.sd, float(sample.events)
        self.free, self.anchor = tuple(range(len(self.names))), np.zeros((1, len(self.names)))
        order = np.argsort(-sample.lower, kind="stable")  # latest first: risk sets are running sums
        self.x, self.count = design.matrix[order], sample.count[order]
        self.failed = self.count * sample.exact[order]
        new_time = np.r_[True, np.diff(sample.lower[order]) != 0]
        self.starts, self.block = np.flatnonzero(new_time), np.cumsum(new_time) - 1
        # One entry per failure: its time, and the share of its ties taken to have gone before it.
        ties = np.add.reduceat(self.failed, self.starts).astype(int)
        self.when = np.repeat(np.arange(len(ties)), ties)
        self.gone = (np.arange(ties.sum()) - (np.cumsum(ties) - ties)[self.when]) / ties[self.when]

    def _at_risk(self, values: Array) -> Array:
        """For each failure, the sums of the columns of `values` over Efron's risk set."""
        everyone = np.cumsum(np.add.reduceat(self.count[:, None] * values, self.starts), axis=0)
        tied = np.add.reduceat(self.failed[:, None] * values, self.starts)
        return everyone[self.when] - self.gone[:, None] * tied[self.when]

    def _derivatives(self, point: Array) -> tuple[float, Array, Array]:
        predictor = self.x @ point
        predictor -= predictor.max()
        risk = np.exp(predictor)
        sums = self._at_risk(np.c_[risk, risk[:, None] * self.x])
        total, mean = sums[:, 0], sums[:, 1:] / sums[:, :1]
        hazard, relief = (
            np.bincount(self.when, x / total, len(self.starts)) for x in (1, self.gone)
        )
        cumulative = np.cumsum(hazard[::-1])[::-1]
        expected = risk * (self.count * cumulative[self.block] - self.failed * relief[self.block])
        value = self.failed @ predictor - np.log(total).sum()
        return (
            value,
            (self.failed - expected) @ self.x,
            mean.T @ mean - (self.x.T * expected) @ self.x,
        )

    def local(self, points: Array, rows: Array, free: tuple[int, ...]) -> Local:
        parts = zip(*map(self._derivatives, points), strict=True)
        return restrict(Local(points, *map(np.array, parts)), free)

    def value(self, points: Array, rows: Array) -> Array:
        return self.local(points, rows, self.free).value

    def natural(self, points: Array, rows: Array) -> Array:
        return points / self.sd

    def coordinate(self, j: int, value: Array | float) -> Array | float:
        return value * self.sd[j]

    def jacobian(self, points: Array, rows: Array) -> Array:
        return np.tile(np.diag(1 / self.sd), (len(points), 1, 1))

    def settled_by_recentring(self, free: tuple[int, ...]) -> tuple[int, ...]:
        return free  # the partial likelihood is concave, so one start is enough
