"""Which coordinates of a problem move its joins, and the smooth problem that is left without them.

A placement says where the joins are: it holds a regression's slopes, and then the log time of each
join that has a parameter of its own, its lead.
"""

import numpy as np

from lifeaudit.arrays import Array, slices, take
from lifeaudit.estimation.problem import Estimation, Kinked
from lifeaudit.formulas.joins import order_code
from lifeaudit.optimize.problem import Local, Problem

# With one failure time in a piece, its density can be squeezed onto that time without limit.
LEAST_FAILURES = 2
UNMOVED = 1e-6  # a slope of a join's log time that is only rounding
_STEP = 1e-5


class Layout:
    """How the joins of a problem depend on its free coordinates."""

    def __init__(self, problem: Estimation, kinked: Kinked) -> None:
        self.problem, self.kinked = problem, kinked
        self.slopes = [j for j in kinked.slopes if j in problem.free]
        others = [j for j in problem.free if j not in self.slopes]
        # Equal parameters, as at the usual start, can make two cases alike and their join vanish.
        self.start = problem.start.copy()
        self.start[:, others] += np.linspace(-0.05, 0.05, len(others))
        pull = self._generic_jacobian()
        self.led, self.leads = _pivots(pull, others)
        self.smooth = tuple(j for j in others if j not in self.leads)
        # Whether a lead has to move with the smooth coordinates, for its join to stay put.
        self.coupled = bool(np.any(np.abs(pull[np.ix_(self.led, self.smooth)]) > UNMOVED))
        by_led = pull[:, self.leads] @ np.linalg.inv(pull[np.ix_(self.led, self.leads)])
        by_slopes = pull[:, self.slopes] - by_led @ pull[np.ix_(self.led, self.slopes)]
        # The derivatives of every join's log time in the placement.
        self.follow = np.c_[by_slopes, by_led].round(6)
        self.moving = self.follow.any(axis=1) | bool(self.slopes)
        self.jumps = bool(kinked.joins.jumps[self.moving].any())
        self.guarded = self.moving & ~kinked.joins.ends
        self.least = np.full(len(problem.start), LEAST_FAILURES + len(self.slopes))
        if not self.jumps:  # a handful of failures still have a median
            shared = kinked.failures.sum(axis=1) // (1 + self.guarded.sum())
            self.least = np.minimum(self.least, shared)

    @classmethod
    def of(cls, problem: Estimation) -> "Layout | None":
        """None if nothing that is estimated moves a kink or a jump."""
        if (kinked := problem.kinked()) is None:
            return None
        layout = cls(problem, kinked)
        return layout if layout.slopes or layout.leads else None

    def log_times(self, points: Array, rows: Array) -> Array:
        return np.log(self.kinked.times(points, rows))

    def jacobian(self, points: Array, rows: Array, coordinates: list[int]) -> Array:
        """The slopes of the joins' log times in some coordinates, for each point."""
        steps = _STEP * np.eye(points.shape[1])[coordinates]
        moved = points + np.r_[steps, -steps][:, None]
        times = self.log_times(np.concatenate(moved), np.tile(rows, len(moved)))
        up, down = times.reshape(2, len(coordinates), len(points), -1)
        return np.nan_to_num(np.moveaxis(up - down, 0, 2) / (2 * _STEP), posinf=0, neginf=0)

    def _generic_jacobian(self) -> Array:
        """At that point near the start at which the most dependences show."""
        size = self.problem.start.shape[1]
        probes = self.problem.start[0] + np.random.default_rng(0).normal(0, 0.2, (5, size))
        slopes = self.jacobian(probes, np.zeros(5, dtype=int), list(range(size)))
        return slopes[(np.abs(slopes) > UNMOVED).sum(axis=(1, 2)).argmax()]

    def placement(self, points: Array, rows: Array) -> Array:
        return np.c_[points[:, self.slopes], self.log_times(points, rows)[:, self.led]]

    def placed(self, points: Array, rows: Array, placement: Array) -> Array:
        """The points with this placement, by Newton's method in the leads, within their ranges."""
        points = points.copy()
        points[:, self.slopes], wanted = np.hsplit(placement, [len(self.slopes)])
        going, move = np.arange(len(rows)), np.zeros(wanted.shape)
        for _ in range(60 if self.leads else 0):
            miss = wanted[going] - self.log_times(points[going], rows[going])[:, self.led]
            unsettled = ~(np.abs(miss) < 1e-13).all(axis=1) & np.isfinite(wanted[going]).all(axis=1)
            going, miss, move = going[unsettled], miss[unsettled], move[unsettled]
            if not going.size:
                break
            slopes = self.jacobian(points[going], rows[going], self.leads)[:, self.led]
            stuck = np.abs(np.linalg.det(slopes)) < 1e-9  # at the end of a lead's range
            slopes[stuck] = np.eye(len(self.leads))
            newton = np.linalg.solve(slopes, miss[:, :, None])[:, :, 0]
            newton /= np.maximum(np.abs(newton).max(axis=1, keepdims=True) / 3, 1)
            lost = ~np.isfinite(miss).all(axis=1)  # the last move went too far: take half back
            change = np.where(lost[:, None], -move / 2, np.where(stuck[:, None], 0, newton))
            points[np.ix_(going, self.leads)] += change
            move = np.where(lost[:, None], move / 2, change)
            moved = np.abs(move).max(axis=1) > 1e-14
            going, move = going[moved], move[moved]
        return points

    def ages(self, points: Array, rows: Array) -> Array:
        """The log times of the observations, for a unit at the covariates' means."""
        kinked = self.kinked
        log_times = take(kinked.log_times, rows)
        return log_times - points[:, list(kinked.slopes)] @ kinked.design

    def gaps(self, points: Array, rows: Array) -> Array:
        """For each point, join and observation: how far past the join the observation is."""
        return self.ages(points, rows)[:, None] - self.log_times(points, rows)[:, :, None]

    def pulls(self) -> Array:
        """For each join and observation, how the placement closes the gap between them."""
        design = self.kinked.design[[self.kinked.slopes.index(j) for j in self.slopes]]
        by_covariates = np.pad(design.T, ((0, 0), (0, len(self.leads))))
        return self.follow[:, None] + by_covariates

    def fewest_failures(self, points: Array, rows: Array) -> Array:
        """For each point, the least number of distinct failure times in any piece."""
        fewest = np.empty(len(rows))
        joins = np.sort(self.log_times(points, rows)[:, self.guarded], axis=1)
        for block in slices(len(rows), 1_000_000 // self.kinked.failures.shape[1]):
            failures = take(self.kinked.failures, rows[block])[:, None]
            earlier = self.ages(points[block], rows[block])[:, None] < joins[block, :, None]
            counts = (earlier & failures).sum(axis=2)
            total = np.broadcast_to(failures.sum(axis=2), (len(counts), 1))
            fewest[block] = np.diff(counts, prepend=0, append=total).min(axis=1)
        return fewest

    def admissible(self, points: Array, rows: Array) -> Array:
        """Whether the joins are in their intended order, with enough failures in each piece."""
        in_order = ~np.isin(
            order_code(self.kinked.times(points, rows)), self.kinked.joins.wrong_orders
        )
        return in_order & (self.fewest_failures(points, rows) >= self.least[rows])


def _pivots(pull: Array, coordinates: list[int]) -> tuple[list[int], list[int]]:
    """The joins that can be moved one by one, and a coordinate for each, by Gauss's elimination."""
    rest, joins, leads = pull[:, coordinates], [], []
    for join in range(len(pull) if coordinates else 0):
        column = int(np.abs(rest[join]).argmax())
        if abs(rest[join, column]) > 100 * UNMOVED:
            joins.append(join)
            leads.append(coordinates[column])
            rest = rest - np.outer(rest[:, column], rest[join] / rest[join, column])
    return joins, leads


class Held(Problem):
    """The smooth function that is left when the joins are held. Each member has its placement."""

    def __init__(self, layout: Layout, start: Array, samples: Array, placement: Array) -> None:
        """The points in `start` have their placement already."""
        whole = layout.problem
        self.layout, self.whole, self.samples, self.placement = layout, whole, samples, placement
        self.start, self.free, self.size, self.box = start, layout.smooth, whole.size, whole.box
        self.exact = whole.exact and not layout.coupled
        self.closed_form = whole.closed_form if self.exact else None
        self.multimodal = whole.multimodal and len(self.free) > 2

    def placed(self, points: Array, rows: Array) -> Array:
        if not self.layout.coupled:
            return points
        return self.layout.placed(points, self.samples[rows], self.placement[rows])

    def value(self, points: Array, rows: Array) -> Array:
        return self.whole.value(self.placed(points, rows), self.samples[rows])

    def local(self, points: Array, rows: Array, free: tuple[int, ...]) -> Local:
        if self.layout.coupled:
            return super().local(self.placed(points, rows), rows, free)
        return self.whole.local(points, self.samples[rows], free)

    def remoteness(self, points: Array, rows: Array) -> Array:
        return self.whole.remoteness(self.placed(points, rows), self.samples[rows])

    def singular(self, points: Array, rows: Array) -> Array:
        return self.whole.singular(self.placed(points, rows), self.samples[rows])
