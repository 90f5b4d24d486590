"""Accelerated failure time regression: covariates multiply the lifetime, for any family."""

from collections.abc import Mapping
from copy import copy
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from lifeaudit.arrays import Array, slices
from lifeaudit.distributions.family import Family, Role
from lifeaudit.distributions.law import Distribution
from lifeaudit.distributions.registry import SCALED, find_family
from lifeaudit.errors import InputError
from lifeaudit.estimation.exact import TERMS, change_variable, jet_places
from lifeaudit.estimation.likelihood import Likelihood
from lifeaudit.estimation.observations import Group, Kind, Observations, factor_rows, first_of_ties
from lifeaudit.estimation.problem import Estimation, Kinked
from lifeaudit.formulas.program import Program
from lifeaudit.optimize.differences import differentiate
from lifeaudit.optimize.problem import Local, Problem, restrict
from lifeaudit.samples.categories import with_indicators
from lifeaudit.samples.sample import Sample
from lifeaudit.survival.design import Design

CHUNK, SUBSAMPLE = 8000, 4000


class Chunk(NamedTuple):
    """Observations of one kind, with their rows in the sample."""

    group: Group
    rows: Array
    design: Array  # a row of ones, and then a row for each covariate


class Regression(Estimation):
    """Coordinates: the log scale at the mean covariates, standardized slopes, then the shapes'.

    A formula with no parameter named as its scale keeps all of its own, and has no intercept: it
    is the distribution of a unit whose covariates are 0.
    """

    _is_thin = False

    def __init__(self, sample: Sample, family: Family, fixed: Mapping[str, float]) -> None:
        self.has_intercept = family.index(Role.SCALE) is not None
        self.family = _with_scale(family, fixed)
        self.scale = self.family.index(Role.SCALE) or 0
        shapes = [p for p in self.family.parameters if p.role is not Role.SCALE]
        self.shapes = tuple(p.name for p in shapes)
        self.allowed = {p.name: p.allowed for p in shapes}
        design = self.design = Design(sample, ("intercept", *self.shapes))
        self.names = (*["intercept"] * self.has_intercept, *design.names, *self.shapes)
        self.linear = len(self.names) - len(shapes)
        self.free = tuple(
            j for j, name in enumerate(self.names) if j < self.linear or name not in fixed
        )
        self.multimodal = len(self.free) - self.linear > 1 + (not self.has_intercept)
        self.stable = family.stable and self.has_intercept and not self.multimodal
        self.marginal = Likelihood(family, Observations.of(sample), fixed)
        self.size = self.marginal.size
        self.exact = bool(self.family.formula and not self.family.formula.implicit)
        self.may_be_faulty = family.doubtful
        # The marginal problem's coordinate for each shape.
        self.own = [family.names.index(name) for name in self.shapes]
        self.start = np.r_[np.zeros(self.linear), self.marginal.start[0, self.own]][None]
        self.box = tuple(np.r_[np.full(self.linear, 120.0), x[self.own]] for x in self.marginal.box)  # type: ignore[index]
        # From the coordinates to the coefficients of the covariates as given.
        if self.has_intercept:
            self.start[0, 0] = self.marginal.start[0, self.scale]
            self.transform = np.diag(np.r_[1, 1 / design.sd])
            self.transform[0, 1:] = -design.mean / design.sd
        else:
            self.transform = np.diag(1 / design.sd)
        self.columns = np.empty((1 + len(design.names), len(sample.lower)))
        self.columns[0], self.columns[1:] = 1, design.columns
        if not self.has_intercept:
            self.columns[1:] += (design.mean / design.sd)[:, None]
        self._chunks = [
            Chunk(group.part(columns=part), rows[part], self.columns.take(rows[part], axis=1))
            for group, rows in zip(self.marginal.data.factors, factor_rows(sample), strict=True)
            for part in slices(len(rows), CHUNK)
        ]
        if self.has_intercept and not self.multimodal:
            self._start_by_least_squares()

    @property
    def matrix(self) -> Array:
        """The design, with a row for each observation and a column for each coefficient."""
        return self.columns[1 - self.has_intercept :].T

    def _start_by_least_squares(self) -> None:
        """The failures' log times on the covariates give slopes, and the spread that is left."""
        group, _, x = self._chunks[0]
        if group.kind is not Kind.EXACT or x.shape[1] < 3 * len(x) or not group.time.all():
            return
        y = np.log(group.time[0])
        slopes = np.linalg.solve(x @ x.T + 1e-6 * len(y) * np.eye(len(x)), x @ y)
        left = np.std(y - slopes @ x) / np.std(y)
        if left > 1e-3:
            summary = self.marginal.summary
            usual = self.family.start(summary._replace(spread=left * summary.spread))
            self.start[0, 1 : self.linear] = slopes[1:]
            for k, j in enumerate(self.own, start=self.linear):
                if k in self.free:
                    self.start[:, k] = self.marginal.coordinate(j, usual[j])

    def approximation(self) -> Problem | None:
        if (step := self.columns.shape[1] // SUBSAMPLE) < 5 or self._is_thin:
            return None
        thin, kept = copy(self), slice(None, None, step)
        thin.__dict__.pop("_prepared", None)
        thin._is_thin, thin._chunks = True, []
        for group, rows, design in self._chunks:
            part = group.part(columns=kept)
            part = replace(part, weight=part.weight * (group.weight.sum() / part.weight.sum()))
            thin._chunks.append(Chunk(part, rows[kept], design[:, kept]))
        return thin

    def _shape_values(self, coordinates: Array) -> list[Array]:
        rows, axes = np.zeros(len(coordinates), dtype=int), self.marginal.axes
        return [axes[j].value(x, rows) for j, x in zip(self.own, coordinates.T, strict=True)]

    def arguments(self, log_scale: Array, shape_coordinates: Array) -> list[Array]:
        values = [x[:, None] for x in self._shape_values(shape_coordinates)]
        values.insert(self.scale, np.exp(log_scale))
        return values

    def _values(self, points: Array, design: Array) -> list[Array]:
        predictor = points[:, : self.linear] @ design[1 - self.has_intercept :]
        return self.arguments(predictor, points[:, self.linear :])

    def value(self, points: Array, rows: Array) -> Array:
        return sum(  # type: ignore[return-value]
            group.log_probability(self.family, *self._values(points, design)) @ group.weight[0]
            for group, _, design in self._chunks
        )

    @cached_property
    def _prepared(self) -> list[tuple[Program, list[Array]]]:
        """Each chunk's program for derivatives, and what it needs of the data."""
        assert self.family.formula
        found = []
        for group, _, _ in self._chunks:
            program = self.family.formula.derivatives((TERMS[group.kind],), 0, "")
            found.append((program, program.prepare(group.time, group.since, *[group.weight] * 2)))
        return found

    def _jets(self, points: Array, number: int) -> Array:
        """For one chunk's observations: the term, and its derivatives in the family's parameters.

        The first axis runs over a jet, the second over the points.
        """
        group, _, design = self._chunks[number]
        if self.exact:
            program, data = self._prepared[number]
            found = program.run(data, self._values(points, design))
        else:
            found = self._differenced(points, group, design)
        jets = np.empty((len(found), len(points), design.shape[1]))
        for row, x in zip(jets, found, strict=True):
            row[:] = x
        return jets

    def _differenced(self, points: Array, group: Group, design: Array) -> list[Array]:
        scales = self._values(points, design)[self.scale]

        def terms(moved: Array, which: Array) -> Array:
            values = self.arguments(
                moved[:, self.scale, None], np.delete(moved, self.scale, axis=1)
            )
            values[self.scale] = values[self.scale] * scales[which]
            return group.log_probability(self.family, *values)

        centres = np.insert(points[:, self.linear :], self.scale, 0, axis=1)
        term, slope, bend = differentiate(terms, centres, 1.0)
        pairs = zip(*np.triu_indices(centres.shape[1]), strict=True)
        return [term, *np.moveaxis(slope, -1, 0), *(bend[..., i, j] for i, j in pairs)]

    @cached_property
    def _places(self) -> tuple[Array, Array]:
        """In a jet, of the gradient and of the Hessian, with the scale first."""
        order = [self.scale, *(j for j in range(1 + len(self.own)) if j != self.scale)]
        return 1 + np.array(order), jet_places(len(order))[order][:, order]

    def _stretch(self, points: Array) -> list[tuple[int, Array, Array]]:
        """The chain rule from a formula's own variables, for the coordinates that differ."""
        rows = np.zeros(len(points), dtype=int)
        return [
            (k, *self.marginal.chain_rule(j, points[:, k], rows))
            for k, j in enumerate(self.own, start=self.linear)
            if self.exact and j in self.marginal.curved
        ]

    def chunks(self) -> list[tuple[Group, Array]]:
        return [(chunk.group, chunk.rows) for chunk in self._chunks]

    def unit_derivatives(self, points: Array, group: Group, rows: Array) -> tuple[Array, Array]:
        """For one of `chunks`: each term, and its slope in its own log scale and in each shape."""
        jets = self._jets(points, [x.group is group for x in self._chunks].index(True))
        slopes = np.moveaxis(jets[self._places[0]], 0, -1)
        for k, slope, _ in self._stretch(points):
            slopes[..., 1 + k - self.linear] *= slope[:, None]
        return jets[0], slopes

    def local(self, points: Array, rows: Array, free: tuple[int, ...]) -> Local:
        (first, second), p, skip = self._places, self.linear, 1 - self.has_intercept
        sums, square = 0, 0
        for number, (group, _, design) in enumerate(self._chunks):
            jets = self._jets(points, number)
            jets *= group.weight
            sums = sums + jets @ design.T  # its first column is the plain sum
            square = square + (design * jets[second[0, 0]][:, None]) @ design.T
        assert isinstance(sums, np.ndarray)
        assert isinstance(square, np.ndarray)
        gradient = np.concatenate([sums[first[0], :, skip:], sums[first[1:], :, 0].T], axis=1)
        hessian = np.empty((*points.shape, points.shape[1]))
        hessian[:, :p, :p] = square[:, skip:, skip:]
        hessian[:, p:, :p] = sums[second[0, 1:], :, skip:].transpose(1, 0, 2)
        hessian[:, :p, p:] = hessian[:, p:, :p].mT
        hessian[:, p:, p:] = sums[second[1:, 1:], :, 0].transpose(2, 0, 1)
        local = Local(points, sums[0, :, 0].copy(), gradient, hessian)
        for k, slope, bend in self._stretch(points):
            change_variable(local, k, slope, bend)
        return restrict(local, free)

    def natural(self, points: Array, rows: Array) -> Array:
        slopes = points[:, self.has_intercept : self.linear] / self.design.sd
        intercept = [points[:, 0] - slopes @ self.design.mean] * self.has_intercept
        return np.column_stack([*intercept, slopes, *self._shape_values(points[:, self.linear :])])

    def coordinate(self, j: int, value: Array | float) -> Array | float:
        if j >= self.linear:
            return self.marginal.coordinate(self.own[j - self.linear], value)
        return value / self.transform[j, j]

    def point_at(self, values: Mapping[str, float]) -> Array:
        point = super().point_at(values)
        if self.has_intercept and "intercept" in values:
            point[0, 0] -= point[0, 1 : self.linear] @ self.transform[0, 1:]
        return point

    def jacobian(self, points: Array, rows: Array) -> Array:
        jacobian = np.zeros((*points.shape, points.shape[1]))
        jacobian[:, : self.linear, : self.linear] = self.transform
        for k, j in enumerate(self.own, start=self.linear):
            jacobian[:, k, k] = self.marginal.axes[j].slope(points[:, k], rows)
        return jacobian

    def limits(self, points: Array, rows: Array, drift: Array) -> Array:
        ends = super().limits(points, rows, drift)
        if self.has_intercept:
            intercept = drift[:, : self.linear] @ self.transform[0]
            ends[:, 0] = np.where(np.abs(intercept) > 0.02, intercept * np.inf, np.nan)
        return ends

    def _marginal_points(self, points: Array) -> Array:
        shapes = points[:, self.linear :].copy()
        return np.insert(shapes, self.scale, points[:, 0], axis=1) if self.has_intercept else shapes

    def set_by_recentring(self, free: tuple[int, ...]) -> tuple[int, ...]:
        own = [self.own[j - self.linear] for j in free if j >= self.linear]
        led = () if self.has_intercept else self.marginal.set_by_recentring(tuple(own))
        return *range(self.linear), *(self.linear + j for j in led)

    def recentre(self, points: Array, rows: Array, free: tuple[int, ...]) -> Array:
        marginal = self._marginal_points(points)
        if self.has_intercept:
            points[:, 0] = self.marginal.recentre(marginal, rows, (self.scale,))[:, self.scale]
        else:
            own = tuple(j - self.linear for j in free if j >= self.linear)
            points[:, self.linear :] = self.marginal.recentre(marginal, rows, own)
        return points

    def singular(self, points: Array, rows: Array) -> Array:
        if self.has_intercept:
            return self.marginal.singular(self._marginal_points(points), rows)
        values = self.arguments(np.zeros((len(points), 1)), points[:, self.linear :])
        low, high = self.family.failure_time_at(np.array([-1.0, 0.3]), *values).T
        return self.marginal.data.has_exact & (low > (1 - 1e-4) * high) & (low > 0)

    def kinked(self) -> Kinked | None:
        if not (joins := self.family.joins):
            return None
        parts = [
            (*pair, self.design.columns[:, rows])
            for group, rows, _ in self._chunks
            for pair in group.log_times()
        ]
        log_times, failed, design = map(np.hstack, zip(*parts, strict=True))
        distinct = np.unique(np.r_[log_times, design], return_inverse=True, axis=1)[1]
        shift = 0 if self.has_intercept else self.design.mean / self.design.sd
        at_means = np.r_[1, shift + np.zeros(len(design))][:, None]
        return Kinked(
            joins=joins,
            times=lambda points, _: joins.times(*self._values(points, at_means))[:, 0],
            log_times=log_times,
            failures=first_of_ties(distinct.reshape(1, -1), failed),
            unit_terms=self._unit_terms,
            in_closed_form=not self.family.is_integrated,
            slopes=tuple(range(self.linear - len(design), self.linear)),
            design=design,
        )

    def _unit_terms(self, points: Array, rows: Array) -> tuple[Array, Array]:
        units = [chunk for chunk in self._chunks if chunk.group.weight.min() >= 0]  # not entries
        terms = [
            group.unit_terms(self.family, *self._values(points, design))
            for group, _, design in units
        ]
        return np.hstack(terms), np.hstack([chunk.group.weight for chunk in units])

    def is_defective(self, point: Array) -> bool:
        return self.marginal.is_defective(self._marginal_points(point[None])[0])

    def fault(self, point: Array, row: int) -> str:
        return self.marginal.fault(self._marginal_points(point[None])[0], row)

    def law(self, point: Array, covariates: Mapping[str, float] | None = None) -> Distribution:
        design = self.design
        given = with_indicators(covariates, design.categories)
        if unknown := given.keys() - set(design.names):
            raise InputError(
                f"no covariate {min(unknown)!r}; the fit has {', '.join(design.names)}"
            )
        if any(map(np.ndim, given.values())):
            raise InputError("give one value for each covariate")
        if texts := [name for name, value in given.items() if isinstance(value, str)]:
            raise InputError(f"covariate {texts[0]!r} takes a number, and not {given[texts[0]]!r}")
        x = np.array(
            [given.get(name, mean) for name, mean in zip(design.names, design.mean, strict=True)]
        )
        row = np.r_[1, (x - design.mean) / design.sd] if self.has_intercept else x / design.sd
        values = self.arguments(point[: self.linear] @ row, point[None, self.linear :])
        return Distribution(self.family, *(np.ravel(x)[0] for x in values))


def _with_scale(family: Family, fixed: Mapping[str, float]) -> Family:
    scale, roles = family.index(Role.SCALE), {p.role for p in family.parameters}
    if scale is not None and family.names[scale] in fixed:
        raise InputError("in a regression the covariates set the scale, so it cannot be fixed")
    if scale is not None and roles <= {Role.SHAPE, Role.REAL, Role.SCALE}:
        return family
    if scale is None and family.formula and roles <= {Role.SHAPE, Role.REAL, Role.LOCATION}:
        return find_family(f"{SCALED}:{family.name}")
    raise InputError(
        f"{family.name} cannot take covariates: that needs a scale, and no location or threshold"
    )
