"""Accelerated failure time regression: log(scale) is linear in the covariates, for any family."""

from collections.abc import Iterator, Mapping

import numpy as np

from lifeaudit.arrays import Array, slices
from lifeaudit.distributions.family import Family, Local, Role
from lifeaudit.distributions.law import Distribution
from lifeaudit.errors import InputError
from lifeaudit.estimation.differences import differentiate
from lifeaudit.estimation.likelihood import Likelihood
from lifeaudit.estimation.observations import Group, Observations, kinds
from lifeaudit.estimation.problem import Problem, restrict
from lifeaudit.samples.sample import Sample
from lifeaudit.survival.design import Design

CHUNK = 4000


class Regression(Problem):
    """Coordinates: log scale at the mean covariates, standardized slopes, then log shapes."""

    def __init__(self, sample: Sample, family: Family, fixed: Mapping[str, float]) -> None:
        scale = family.index(Role.SCALE)
        if scale is None or any(p.role not in (Role.SHAPE, Role.SCALE) for p in family.parameters):
            raise InputError(
                f"{family.name} cannot take covariates: that needs a scale, and no location or "
                "threshold"
            )
        if family.names[scale] in fixed:
            raise InputError("in a regression the covariates set the scale, so it cannot be fixed")
        self.family, self.scale = family, scale
        self.positive = tuple(name for j, name in enumerate(family.names) if j != scale)
        self.design = Design(sample, ("intercept", *self.positive))
        self.names = ("intercept", *self.design.names, *self.positive)
        self.linear = 1 + len(self.design.names)
        self.free = tuple(
            j for j, name in enumerate(self.names) if j < self.linear or name not in fixed
        )
        self.explore = len(self.free) - self.linear > 1
        self.marginal = Likelihood(family, Observations.of(sample), fixed)
        self.size, self.matrix = (
            self.marginal.size,
            np.c_[np.ones(len(sample.lower)), self.design.matrix],
        )
        self.rows = [np.flatnonzero(mask) for _, mask in kinds(sample)]
        start = self.marginal.anchor[0]
        self.anchor = np.r_[start[scale], np.zeros(self.linear - 1), np.delete(start, scale)][None]
        # From the coordinates to the coefficients of the covariates as given.
        self.transform = np.diag(np.r_[1, 1 / self.design.sd])
        self.transform[0, 1:] = -self.design.mean / self.design.sd

    def chunks(self) -> Iterator[tuple[Group, Array]]:
        """Observations of one kind, with their rows in the sample."""
        for group, rows in zip(self.marginal.data.groups, self.rows, strict=True):
            for columns in slices(len(rows), CHUNK):
                yield group.part(columns=columns), rows[columns]

    def arguments(self, log_scale: Array, log_shapes: Array) -> list[Array]:
        values = list(np.exp(log_shapes).T[:, :, None])
        values.insert(self.scale, np.exp(log_scale))
        return values

    def value(self, points: Array, rows: Array) -> Array:
        total = np.zeros(len(points))
        for group, index in self.chunks():
            predictor = points[:, : self.linear] @ self.matrix[index].T
            values = self.arguments(predictor, points[:, self.linear :])
            total += group.log_probability(self.family, *values) @ group.weight[0]
        return total

    def unit_derivatives(
        self, points: Array, group: Group, index: Array
    ) -> tuple[Array, Array, Array]:
        """Each observation's term, differentiated in its own log scale and in the log shapes."""
        predictor = points[:, : self.linear] @ self.matrix[index].T

        def terms(moved: Array, which: Array) -> Array:
            values = self.arguments(predictor[which] + moved[:, :1], moved[:, 1:])
            return group.log_probability(self.family, *values)

        return differentiate(terms, np.c_[np.zeros(len(points)), points[:, self.linear :]], 1.0)

    def local(self, points: Array, rows: Array, free: tuple[int, ...]) -> Local:
        (count, size), p = points.shape, self.linear
        total, gradient, hessian = (
            np.zeros(count),
            np.zeros((count, size)),
            np.zeros((count, size, size)),
        )
        for group, index in self.chunks():
            term, slope, bend = self.unit_derivatives(points, group, index)
            weight, x = group.weight[0], self.matrix[index]
            weighted = x.T * weight
            total += term @ weight
            gradient[:, :p] += slope[..., 0] @ weighted.T
            gradient[:, p:] += weight @ slope[..., 1:]
            hessian[:, :p, :p] += (weighted * bend[:, None, :, 0, 0]) @ x
            hessian[:, :p, p:] += weighted @ bend[..., 0, 1:]
            hessian[:, p:, p:] += np.tensordot(bend[..., 1:, 1:], weight, axes=(1, 0))
        hessian[:, p:, :p] = hessian[:, :p, p:].mT
        return restrict(Local(points, total, gradient, hessian), free)

    def natural(self, points: Array, rows: Array) -> Array:
        slopes = points[:, 1 : self.linear] / self.design.sd
        return np.c_[
            points[:, 0] - slopes @ self.design.mean, slopes, np.exp(points[:, self.linear :])
        ]

    def coordinate(self, j: int, value: Array | float) -> Array | float:
        return value * self.design.sd[j - 1] if j < self.linear else np.log(value)

    def jacobian(self, points: Array, rows: Array) -> Array:
        jacobian = np.exp(points)[:, :, None] * np.eye(points.shape[1])
        jacobian[:, : self.linear, : self.linear] = self.transform
        return jacobian

    def limits(self, points: Array, rows: Array, drift: Array) -> Array:
        ends = super().limits(points, rows, drift)
        intercept = drift[:, : self.linear] @ self.transform[0]
        ends[:, 0] = np.where(np.abs(intercept) > 0.02, intercept * np.inf, np.nan)
        return ends

    def _marginal_points(self, points: Array) -> Array:
        return np.insert(points[:, self.linear :], self.scale, points[:, 0], axis=1)

    def settled_by_recentring(self, free: tuple[int, ...]) -> tuple[int, ...]:
        return tuple(range(self.linear))

    def recentre(self, points: Array, rows: Array, free: tuple[int, ...]) -> Array:
        points[:, 0] = self.marginal.recentre(self._marginal_points(points), rows, (self.scale,))[
            :, self.scale
        ]
        return points

    def collapsed(self, points: Array, rows: Array) -> Array:
        return self.marginal.collapsed(self._marginal_points(points), rows)

    def law(self, point: Array, covariates: Mapping[str, float] | None = None) -> Distribution:
        given, design = covariates or {}, self.design
        if unknown := given.keys() - set(design.names):
            raise InputError(
                f"no covariate {min(unknown)!r}; the fit has {', '.join(design.names)}"
            )
        if any(map(np.ndim, given.values())):
            raise InputError("give one value for each covariate")
        x = np.array(
            [given.get(name, mean) for name, mean in zip(design.names, design.mean, strict=True)]
        )
        moved = self._marginal_points(point[None])[0]
        moved[self.scale] += point[1 : self.linear] @ ((x - design.mean) / design.sd)
        return Distribution(self.family, *np.exp(moved))
