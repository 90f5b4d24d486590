"""What the estimation of a family's parameters shares, whatever the method."""

from collections.abc import Mapping

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.distributions.family import Family, Role
from lifeaudit.distributions.formula_family import not_a_distribution
from lifeaudit.distributions.law import Distribution
from lifeaudit.distributions.logmath import Z_MEDIAN
from lifeaudit.errors import InputError
from lifeaudit.estimation.coordinates import SIGNED_LOG, axis, is_plain, spread_in_time
from lifeaudit.estimation.cure import NEEDS_CENSORING
from lifeaudit.estimation.evaluations import count_evaluation
from lifeaudit.estimation.exact import change_variable
from lifeaudit.estimation.observations import NORMAL_IQR, Observations, first_of_ties, side_by_side
from lifeaudit.estimation.problem import Estimation, Kinked
from lifeaudit.optimize.problem import MAX_DISTANCE, Local

QUARTILES = np.log(-np.log([0.75, 0.25]))
# A parameter with a unit follows the others: the a of a x^b, or Stacy's scale near the lognormal.
WITH_UNIT = 600.0
ORIGIN_BELOW = 2  # ranges of the data; so far that no join in or near them comes before it


class FamilyProblem(Estimation):
    """A threshold is not a coordinate: it is known, or was taken from the sample beforehand."""

    def __init__(
        self,
        family: Family,
        data: Observations,
        fixed: Mapping[str, float],
        threshold: Array | None = None,
    ) -> None:
        self.family, self.data, self.size = family, data, data.size
        self.threshold = () if threshold is None else (threshold[:, None],)
        self.summary = data.summary()
        if family.defective:  # units that never fail say nothing of when the others do
            failing = data.failures().summary()
            self.summary = self.summary._replace(
                scale=np.broadcast_to(failing.scale, data.samples),
                spread=np.broadcast_to(failing.spread, data.samples),
                centre=np.broadcast_to(failing.median, data.samples),
            )
        self.extremes = np.column_stack([self.summary.first, self.summary.last])
        if threshold is not None:
            self.summary = self.summary._replace(first=threshold)
        self._unit = spread_in_time(self.summary)
        parameters = [p for p in family.parameters if p.role is not Role.THRESHOLD]
        self.allowed = {p.name: p.allowed for p in family.parameters}
        self.roles, self.names = [p.role for p in parameters], family.names[: len(parameters)]
        self.free = tuple(j for j, name in enumerate(self.names) if name not in fixed)
        self.multimodal = len(self.free) > 2 or family.several_peaks or family.foreign
        if family.typed and family.formula and len(self.free) == 2:
            self.multimodal = not family.formula.model.is_location_scale
            if self.multimodal and family.scaling:
                self.multimodal = not family.scaling.integral_has_one_peak
        self.may_be_faulty = family.doubtful
        reached = data.reached() if Role.END in self.roles else self.summary.last
        self.axes = [
            axis(p, self.summary, reached, WITH_UNIT if self._has_unit(j) else MAX_DISTANCE)
            for j, p in enumerate(parameters)
        ]
        self.curved = [j for j, p in enumerate(parameters) if not is_plain(p)]
        self.box = tuple(np.array([x.box for x in self.axes]).reshape(-1, 2).T)  # type: ignore[assignment]
        self._set_start(fixed)

    def _has_unit(self, j: int) -> bool:
        if scaling := self.family.scaling:
            return bool(scaling.exact and scaling.weights[j] > 0.01)
        return self.family.foreign and self.roles[j] is Role.SCALE

    def _set_start(self, fixed: Mapping[str, float]) -> None:
        family, rows = self.family, np.arange(self.data.samples)
        values = np.empty((len(rows), len(family.names)))
        for j, (p, usual) in enumerate(
            zip(family.parameters, family.start(self.summary), strict=True)
        ):
            values[:, j] = p.usable(fixed[p.name]) if p.name in fixed else usual
        if family.scaling:
            values = self._matched(values, rows, self.free)
            for j in np.flatnonzero(family.scaling.in_logs).tolist():
                if j < len(self.axes) and self.axes[j].link is SIGNED_LOG and j in self.free:
                    self.axes[j] = self.axes[j]._replace(unit=10 * np.abs(values[:, j]))
        self.start = np.empty((len(rows), len(self.names)))
        for j, name in enumerate(self.names):
            self.start[:, j] = self.coordinate(j, values[:, j])
            if name in fixed and not np.isfinite(self.start[:, j]).all():
                if self.roles[j] not in (Role.SHIFT, Role.END):  # it is held at its bound
                    self.start[:, j] = -40.0
                    continue
                place = "below the first" if self.roles[j] is Role.SHIFT else "above the last"
                raise InputError(f"{name} = {fixed[name]:g} is not {place} failure")
        if not family.scaling:
            self.start = self.recentre(self.start, rows, self.free)

    def coordinate(self, j: int, value: Array | float) -> Array | float:
        return self.axes[j].coordinate(value) if j in self.curved else np.log(value)

    def natural(self, points: Array, rows: Array) -> Array:
        count_evaluation(len(rows))  # every function of the parameters starts here
        values = np.exp(points)
        for j in self.curved:
            values[:, j] = self.axes[j].value(points[:, j], rows)
        return values

    def jacobian(self, points: Array, rows: Array) -> Array:
        slopes = np.exp(points)
        for j in self.curved:
            slopes[:, j] = self.axes[j].slope(points[:, j], rows)
        return slopes[:, :, None] * np.eye(len(self.roles))

    def chain_rule(self, j: int, coordinate: Array, rows: Array) -> tuple[Array, Array]:
        """Two derivatives, in coordinate j, of what a formula is differentiated in.

        That is the log of a positive parameter, and any other parameter itself.
        """
        line = self.axes[j]
        slope, bend = line.slope(coordinate, rows), line.bend(coordinate, rows)
        if self.family.parameters[j].allowed[:2] != (0, np.inf):
            return slope, bend
        value = line.value(coordinate, rows)
        return slope / value, bend / value - (slope / value) ** 2

    def in_coordinates(self, local: Local, rows: Array) -> Local:
        """From a formula's own derivatives."""
        for j in self.curved:
            change_variable(local, j, *self.chain_rule(j, local.point[:, j], rows))
        return local

    def limits(self, points: Array, rows: Array, drift: Array) -> Array:
        if Role.SHIFT in self.roles:  # at the singularity, what the others do is beside the point
            shift = np.array(self.roles) == Role.SHIFT
            drift = np.where((drift[:, shift] < 0) & ~shift, 0, drift)
        return super().limits(points, rows, drift)

    def arguments(self, points: Array, rows: Array) -> tuple[Array, ...]:
        """The family's parameters, each a column that broadcasts against rows of times."""
        return *self.natural(points, rows).T[:, :, None], *(x[rows] for x in self.threshold)

    def law(self, point: Array, covariates: Mapping[str, float] | None = None) -> Distribution:
        if covariates:
            raise InputError("this fit has no covariates")
        arguments = self.arguments(point[None], np.zeros(1, dtype=int))
        return Distribution(self.family, *(x[0, 0] for x in arguments))

    def kinked(self) -> Kinked | None:
        if not (joins := self.family.joins):
            return None
        # The search works in log time, so on the real line it measures from below the data.
        origin = np.zeros((self.data.samples, 1))
        if self.data.real_line:
            first, last = self.extremes.T
            origin[:, 0] = first - ORIGIN_BELOW * np.maximum(last - first, self._unit)
        parts = [pair for group in self.data.factors for pair in group.log_times(origin)]
        log_times, failed = (
            side_by_side(arrays, self.data.samples) for arrays in zip(*parts, strict=True)
        )
        return Kinked(
            joins=joins,
            times=lambda points, rows: (
                joins.times(*self.arguments(points, rows))[:, 0] - origin[rows]
            ),
            log_times=log_times,
            failures=first_of_ties(log_times, failed),
            unit_terms=self._unit_terms,
            in_closed_form=not self.family.is_integrated,
            slopes=(),
            design=np.zeros((0, log_times.shape[1])),
            origin=float(origin[0, 0]),
        )

    def _unit_terms(self, points: Array, rows: Array) -> tuple[Array, Array]:
        parts, values = (
            [group.part(rows) for group in self.data.groups],
            self.arguments(points, rows),
        )
        terms = np.hstack([part.unit_terms(self.family, *values) for part in parts])
        return terms, side_by_side([part.weight for part in parts], len(rows))

    def is_defective(self, point: Array) -> bool:
        return bool(self.family.fault and self.data.any_running()[0] and self.law(point).defective)

    def fault(self, point: Array, row: int) -> str:
        if not self.family.fault:
            return ""
        values = [x[0, 0] for x in self.arguments(point[None], np.array([row]))]
        censored = self.data.any_running()[row]
        if not (fault := self.family.fault(values, censored)):
            return ""
        if not censored and not self.family.fault(values, True):
            fault += f". {NEEDS_CENSORING}"
        return not_a_distribution(self.family.names, values, fault)

    def set_by_recentring(self, free: tuple[int, ...]) -> tuple[int, ...]:
        if scaling := self.family.scaling:
            leader = max(free, key=scaling.weights.__getitem__, default=None)
            moved = [leader] if leader is not None and scaling.weights[leader] > 0.01 else []
            moved *= scaling.exact or len(free) == 1
            return tuple(j for j in (*moved, scaling.location) if j in free)
        scale = self.family.index(Role.SCALE)
        if scale is None or scale not in free or self.family.foreign:
            return ()
        return (scale,) if self.family.starts_at_zero else ()

    def _matched(self, values: Array, rows: Array, free: tuple[int, ...]) -> Array:
        assert self.family.scaling
        median = np.clip(
            self.summary.median, None, np.where(self._bounded, self.summary.last, np.inf)
        )
        return self.family.scaling.match(values, median[rows], NORMAL_IQR * self._unit[rows], free)

    @property
    def _bounded(self) -> bool:
        return Role.END in self.roles or self.family.bounds[1] < np.inf

    def recentre(self, points: Array, rows: Array, free: tuple[int, ...]) -> Array:
        if self.family.scaling:
            values, scaling = np.hstack(self.arguments(points, rows)), self.family.scaling
            with_unit = np.flatnonzero(scaling.weights > 0.01).tolist()
            if (
                scaling.exact
                and len(with_unit) == 1
                and with_unit[0] in set(free) - set(self.curved)
            ):
                values[:, with_unit] = 1  # it is set afresh, and all samples then share the work
            values = self._matched(values, rows, free)
            for j in free:
                moved = self.axes[j].coordinate(values[:, j], rows)
                points[:, j] = np.where(np.isfinite(moved), moved, points[:, j])
            return points
        for j in self.set_by_recentring(free):
            median = self.family.failure_time_at(Z_MEDIAN, *self.arguments(points, rows))[:, 0]
            shift = np.log(self.summary.scale[rows] / median)
            points[:, j] += np.where(np.isfinite(shift), shift, 0)
        return points

    def remoteness(self, points: Array, rows: Array) -> Array:
        """The logs of the positive parameters over their starts, with time in the data's own unit.

        So the a of a x^b is not remote for data of size 1e-9, though it may be 1e27.
        """
        start, scaling = self.start[rows], self.family.scaling
        if scaling and scaling.model.is_location_scale:  # such a maximum is never vague
            return np.zeros(points.shape)
        distance = points - start
        if scaling and scaling.constant is None:
            first, last = self.extremes[rows].T
            count = len(self.names) + 8
            if self.data.real_line:
                times = np.linspace(first, last, count, axis=1)
            else:
                times = np.geomspace(np.maximum(first, 1e-6 * last), last, count, axis=1)
            there, at_start = (
                scaling.powers_of_time(np.hstack(self.arguments(place, rows)), times)
                for place in (points, start)
            )
            change = (there - at_start)[:, : len(self.names)]
            unit_free = distance - change * np.log(self.summary.scale[rows, None])
            # Without an exact rule for the units, a parameter gets the benefit of the doubt.
            distance = np.where(
                scaling.exact | (np.abs(unit_free) < np.abs(distance)), unit_free, distance
            )
        distance[:, self.curved] = 0
        distance[:, [j for j in self.free if self._is_scale(j)]] = 0
        return distance

    def _is_scale(self, j: int) -> bool:
        """A scale or a rate only follows the shapes, as Stacy's does far out near the lognormal."""
        scaling = self.family.scaling
        if scaling and scaling.exact and scaling.constant is not None:
            return bool(scaling.constant[j])
        return self.roles[j] is Role.SCALE

    def singular(self, points: Array, rows: Array) -> Array:
        """The distribution has shrunk onto a failure time, where its density has no bound."""
        low, high = self.family.failure_time_at(QUARTILES, *self.arguments(points, rows)).T
        is_narrow = self.data.has_exact & (high - low < 1e-3 * self._unit[rows])
        return is_narrow if self.data.real_line else is_narrow & (low > 0.99 * high)

    def degenerate(self, points: Array, rows: Array, nearly: bool = False) -> Array:
        """The density starts or stops abruptly at the first or last observation.

        Like a threshold put on the first failure, such a fit owes its height to that one point.
        """
        arguments, ends = self.arguments(points, rows), self.extremes[rows]
        low, high = self.family.support(*arguments)
        room = np.minimum(self._unit[rows, None], np.minimum(ends - low, high - ends))
        room *= 10 if nearly else 1
        inside, outside = (
            self.family.logpdf(t, *arguments) for t in (ends, ends + [-0.01, 0.01] * room)
        )
        return np.max(inside - outside, axis=1) > 3
