"""The coordinates in which a family's parameters are estimated, by any method.

Positive parameters are taken in logs, so a change of time unit only shifts the problem.
"""

from collections.abc import Mapping

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.distributions.family import Family, Role
from lifeaudit.distributions.law import Distribution
from lifeaudit.distributions.logmath import Z_MEDIAN
from lifeaudit.errors import InputError
from lifeaudit.estimation.observations import Observations
from lifeaudit.estimation.problem import REACH, Problem

QUARTILES = np.log(-np.log([0.75, 0.25]))
# Of log(first failure - shift). Past these, the differences of times have lost their digits.
SHIFT_REACH = (25.0, 10.0)


class FamilyProblem(Problem):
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
        self.extremes = np.column_stack([self.summary.first, self.summary.last])
        if threshold is not None:
            self.summary = self.summary._replace(first=threshold)
        self.roles = [p.role for p in family.parameters if p.role is not Role.THRESHOLD]
        self.names = family.names[: len(self.roles)]
        self.positive = tuple(p.name for p in family.parameters if p.positive)
        self.free = tuple(j for j, name in enumerate(self.names) if name not in fixed)
        self.explore = len(self.free) > 2 or family.several_peaks or family.foreign
        if Role.SHIFT in self.roles:
            shift = np.array([role is Role.SHIFT for role in self.roles])
            self.reach = (
                np.where(shift, SHIFT_REACH[0], REACH),
                np.where(shift, SHIFT_REACH[1], REACH),
            )
        start = family.start(self.summary)
        self.anchor = np.empty((data.samples, len(self.names)))
        for j, name in enumerate(self.names):
            self.anchor[:, j] = self.coordinate(j, fixed.get(name, start[j]))
            if name in fixed and not np.isfinite(self.anchor[:, j]).all():
                raise InputError(f"{name} = {fixed[name]:g} is not below the first failure")
        self.anchor = self.recentre(self.anchor, np.arange(data.samples), self.free)

    @property
    def _unit(self) -> Array:
        return self.summary.scale * np.minimum(self.summary.spread, 1)

    def coordinate(self, j: int, value: Array | float) -> Array | float:
        match self.roles[j]:
            case Role.REAL:
                return value
            case Role.LOCATION:
                return (value - self.summary.scale) / self._unit
            case Role.SHIFT:
                return np.log(self.summary.first - value)
        return np.log(value)

    def natural(self, points: Array, rows: Array) -> Array:
        values = np.exp(points)
        for j, role in enumerate(self.roles):
            if role is Role.REAL:
                values[:, j] = points[:, j]
            elif role is Role.LOCATION:
                values[:, j] = self.summary.scale[rows] + self._unit[rows] * points[:, j]
            elif role is Role.SHIFT:
                values[:, j] = self.summary.first[rows] - values[:, j]
        return values

    def jacobian(self, points: Array, rows: Array) -> Array:
        slopes = np.exp(points)
        for j, role in enumerate(self.roles):
            if role in (Role.REAL, Role.LOCATION):
                slopes[:, j] = 1 if role is Role.REAL else self._unit[rows]
            elif role is Role.SHIFT:
                slopes[:, j] *= -1
        return slopes[:, :, None] * np.eye(len(self.roles))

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

    def settled_by_recentring(self, free: tuple[int, ...]) -> tuple[int, ...]:
        scale = self.family.index(Role.SCALE)
        if scale is None or scale not in free or self.family.foreign:
            return ()
        return (scale,) if self.family.starts_at_zero else ()

    def recentre(self, points: Array, rows: Array, free: tuple[int, ...]) -> Array:
        for j in self.settled_by_recentring(free):
            median = self.family.time_at(Z_MEDIAN, *self.arguments(points, rows))[:, 0]
            shift = np.log(self.summary.scale[rows] / median)
            points[:, j] += np.where(np.isfinite(shift), shift, 0)
        return points

    def collapsed(self, points: Array, rows: Array) -> Array:
        low, high = self.family.time_at(QUARTILES, *self.arguments(points, rows)).T
        return self.data.has_exact & (high - low < 1e-3 * self._unit[rows]) & (low > 0.99 * high)

    def abrupt(self, points: Array, rows: Array) -> Array:
        arguments, ends = self.arguments(points, rows), self.extremes[rows]
        room = np.minimum(self._unit[rows, None], ends - self.family.support(*arguments)[0])
        inside, outside = (
            self.family.logpdf(t, *arguments) for t in (ends, ends + [-0.01, 0.01] * room)
        )
        return np.max(inside - outside, axis=1) > 3
