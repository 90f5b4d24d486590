"""Cox's proportional hazards regression, with Efron's treatment of ties."""

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.errors import InputError
from lifeaudit.estimation.least_squares import MAX_FAILURES
from lifeaudit.estimation.problem import Estimation
from lifeaudit.optimize.problem import Local, restrict
from lifeaudit.samples.sample import Sample
from lifeaudit.survival.design import Design


class _Ranges:
    """Sums over risk sets where row i is at risk at the times from `first[i]` to before `end[i]`.

    Subtracting the units yet to enter would lose every digit once their risks dwarf the others'.
    So each range is split into the nodes of a segment tree, and nothing is subtracted.
    """

    def __init__(self, first: Array, end: Array, size: int) -> None:
        from scipy import sparse

        self.size, self.depth = size, size.bit_length()
        low, high = first + 2**self.depth, end + 2**self.depth
        rows, nodes = [], []
        for _ in range(self.depth):
            for edge, node in ((low, low), (high, high - 1)):
                rows.append(np.flatnonzero((low < high) & (edge % 2 == 1)))
                nodes.append(node[rows[-1]])
            low, high = (low + 1) // 2, high // 2
        index = np.concatenate(rows), np.concatenate(nodes)
        shape = len(first), 2 ** (self.depth + 1)
        self.parts = sparse.csr_array((np.ones(len(index[0])), index), shape=shape)

    def over_rows(self, values: Array) -> Array:
        """At each time, the sum of the rows at risk."""
        tree = self.parts.T @ values
        for width in 2 ** np.arange(self.depth):
            tree[2 * width : 4 * width] += np.repeat(tree[width : 2 * width], 2, axis=0)
        return tree[2**self.depth :][: self.size]

    def over_times(self, values: Array) -> Array:
        """For each row, the sum over the times at which it is at risk."""
        tree = np.zeros(2 ** (self.depth + 1))
        tree[2**self.depth :][: self.size] = values
        for width in 2 ** np.arange(self.depth)[::-1]:
            tree[width : 2 * width] = tree[2 * width : 4 * width].reshape(-1, 2).sum(axis=1)
        return self.parts @ tree


class PartialLikelihood(Estimation):
    """A row with a count stands for that many tied units. Coordinates are standardized slopes."""

    exact = stable = True

    def __init__(self, sample: Sample) -> None:
        sample.require_right_censored("Cox regression", entry=True)
        if not sample.covariates:
            raise InputError("Cox regression needs at least one covariate")
        if sample.events > MAX_FAILURES:
            raise InputError(f"Cox regression takes at most {MAX_FAILURES:,} failures")
        design = Design(sample)
        self.names, self.sd, self.size = design.names, design.sd, float(sample.events)
        self.free, self.start = tuple(range(len(self.names))), np.zeros((1, len(self.names)))
        order = np.argsort(-sample.lower, kind="stable")  # latest first: risk sets are running sums
        self.order = order
        self.x, self.count = design.columns.take(order, axis=1), sample.count[order]
        self.failed = self.count * sample.exact[order]
        new_time = np.r_[True, np.diff(sample.lower[order]) != 0]
        self.starts, self.block = np.flatnonzero(new_time), np.cumsum(new_time) - 1
        # One entry per failure: its time, and the share of its ties taken to have gone before it.
        ties = np.add.reduceat(self.failed, self.starts).astype(int)
        self.when = np.repeat(np.arange(len(ties)), ties)
        self.gone = (np.arange(ties.sum()) - (np.cumsum(ties) - ties)[self.when]) / ties[self.when]
        self.last = np.r_[self.starts[1:], len(order)][self.when] - 1  # the last row at its time
        self.tied = np.flatnonzero(self.gone)
        self.tied_rows = np.flatnonzero((self.failed > 0) & (ties[self.block] > 1))
        _, self.tie_starts = np.unique(self.block[self.tied_rows], return_index=True)
        self.tie = (np.cumsum(ties > 1) - 1)[self.when[self.tied]]
        self.ranges: _Ranges | None = None
        if sample.entry is not None:
            times, entry = sample.lower[order][self.starts], sample.entry[order]
            ends = np.where(entry > 0, np.searchsorted(-times, -entry), len(times))
            self.ranges = _Ranges(self.block, ends, len(times))

    def _at_risk(self, values: Array, risk: Array) -> Array:
        """For each failure, each row of `values` summed with the risks of Efron's risk set."""
        weighted = values * (self.count * risk)
        if self.ranges is None:
            sums = np.cumsum(weighted, axis=1, out=weighted).take(self.last, axis=1)
        else:
            sums = self.ranges.over_rows(weighted.T)[self.when].T
        if self.tied.size:
            own = values[:, self.tied_rows] * (self.failed * risk)[self.tied_rows]
            together = np.add.reduceat(own, self.tie_starts, axis=1)
            sums[:, self.tied] -= self.gone[self.tied] * together[:, self.tie]
        return sums

    def _while_at_risk(self, values: Array) -> Array:
        """Sum a value of each failure over those at which a row's units are at risk.

        A failed unit is only partly at risk at the failures that are tied with its own.
        """
        at_time, relief = (
            np.bincount(self.when, share * values, len(self.starts)) for share in (1, self.gone)
        )
        if self.ranges is None:
            exposure = np.cumsum(at_time[::-1])[::-1][self.block]
        else:
            exposure = self.ranges.over_times(at_time)
        return self.count * exposure - self.failed * relief[self.block]

    def _risk_sets(self, point: Array) -> tuple[Array, Array, Array, Array]:
        """Give each row's predictor and risk, and each failure's total risk and mean covariates."""
        predictor = point @ self.x
        predictor -= predictor.max()
        risk = np.exp(predictor)
        (total,), mean = (self._at_risk(x, risk) for x in (np.ones((1, len(risk))), self.x))
        mean /= total
        return predictor, risk, total, mean

    def residuals(self, point: Array) -> tuple[Array, Array]:
        """Give a unit's cumulative hazard and score in each row, in the sample's own order."""
        _, risk, total, mean = self._risk_sets(point)
        hazard = risk * self._while_at_risk(1 / total) / self.count
        ties = np.maximum(np.bincount(self.when, minlength=len(self.starts)), 1)
        score = np.empty_like(self.x)
        for j, (covariate, at_risk) in enumerate(zip(self.x, mean, strict=True)):
            at_own_time = (np.bincount(self.when, at_risk, len(self.starts)) / ties)[self.block]
            expected = covariate * hazard - risk * self._while_at_risk(at_risk / total) / self.count
            score[j] = self.failed / self.count * (covariate - at_own_time) - expected
        back = np.argsort(self.order)
        return hazard[back], score[:, back] * self.sd[:, None]

    def _derivatives(self, point: Array) -> tuple[float, Array, Array]:
        predictor, risk, total, mean = self._risk_sets(point)
        expected = risk * self._while_at_risk(1 / total)
        value = self.failed @ predictor - np.log(total).sum()
        return (
            value,
            self.x @ (self.failed - expected),
            mean @ mean.T - (self.x * expected) @ self.x.T,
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

    def set_by_recentring(self, free: tuple[int, ...]) -> tuple[int, ...]:
        return free  # the partial likelihood is concave, so one start is enough
