"""Estimators that match plotting positions: by the cdf, the quantiles or the Weibull plot."""

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any

import numpy as np

from lifeaudit.arrays import CACHE_ELEMENTS, Array, slices, take
from lifeaudit.distributions.family import Family, Role
from lifeaudit.errors import InputError
from lifeaudit.estimation.exact import Sums, composed_sum, unpack
from lifeaudit.estimation.family_problem import FamilyProblem
from lifeaudit.estimation.observations import Group, Kind, Observations
from lifeaudit.optimize.problem import Local, restrict

MAX_FAILURES = 20_000_000  # every failure gets a position of its own

CURVATURE = 6  # makes a sum of squares about as curved as a log-likelihood
# This share of the times' own sum of squares keeps the log of a perfect fit's finite.
LEAST_UNEXPLAINED = 1e-4

Weights = Callable[[Array], Array]
Positions = Callable[[Observations], tuple[Array, Array, Array]]


def equal(position: Array) -> Array:
    return np.ones_like(position)


def inverse_variance(position: Array) -> Array:
    """Of the uniform order statistic with this mean, up to a constant."""
    return 1 / (position * (1 - position))


def bergman(position: Array) -> Array:
    return ((1 - position) * np.log1p(-position)) ** 2


def faucher_tyson(position: Array) -> Array:
    """Their formula turns negative above 0.9938, and such points get no weight."""
    return np.maximum(3.3 * position - 27.5 * (1 - (1 - position) ** 0.025), 0)


def ordered_failures(data: Observations, purpose: str) -> tuple[Array, Array, Array]:
    """Sorted times, with a column for each failure: whether it is one, and its number of units."""
    exposure = data.exposure(())
    if exposure is None:
        raise InputError(f"{purpose} cannot use left- or interval-censored lifetimes")
    time, failed, units = np.broadcast_arrays(*exposure[:3])
    if failed.max() > 1:
        if failed.sum() > MAX_FAILURES:
            raise InputError(f"{purpose} takes at most {MAX_FAILURES:,} failures")
        copies = np.maximum(failed[0], 1).astype(int)
        each = (time, failed / copies, units / copies)
        time, failed, units = (np.repeat(x, copies, axis=1) for x in each)
    order = np.argsort(time, axis=1, kind="stable")  # failures come first, and stay so in ties
    time, failed, units = (np.take_along_axis(x, order, axis=1) for x in (time, failed, units))
    return time, failed, units


def plotting_positions(data: Observations) -> tuple[Array, Array, Array]:
    """Sorted times, whether each is a failure, and its position i/(n + 1).

    Under right censoring these are the Herd-Johnson positions.
    """
    time, failed, units = ordered_failures(data, "least squares")
    at_risk = np.cumsum(units[:, ::-1], axis=1)[:, ::-1]
    return time, failed > 0, -np.expm1(np.cumsum(np.log1p(-failed / (at_risk + 1)), axis=1))


def step_midpoints(data: Observations) -> tuple[Array, Array, Array]:
    """The same with (i - 1/2)/n: the middle of each step of the Kaplan-Meier curve."""
    time, failed, units = ordered_failures(data, "a minimum distance estimator")
    hazard = failed / np.cumsum(units[:, ::-1], axis=1)[:, ::-1].clip(1)
    before = np.c_[np.ones(len(time)), np.cumprod(1 - hazard, axis=1)[:, :-1]]
    return time, failed > 0, 1 - before * (1 - hazard / 2)


class CdfDistance(FamilyProblem):
    """Minus the weighted squares of F(t) - position."""

    term = "square"  # a formula's name for one observation's part

    def __init__(self, positions: Positions, weights: Weights, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.time, failed, position = positions(self.data)
        self.position = np.where(failed, position, 0.5)
        weight = weights(self.position) * failed
        self.weight = weight / weight.mean(axis=1, keepdims=True)
        self.exact = bool(self.family.formula and not self.family.formula.implicit)

    def value(self, points: Array, rows: Array) -> Array:
        blocks = slices(len(rows), CACHE_ELEMENTS // self.time.shape[1])
        return -np.concatenate([self._squares(points[block], rows[block]) for block in blocks])

    @cached_property
    def _sums(self) -> Sums:
        group = Group(Kind.RIGHT, self.time, CURVATURE * self.weight, self.position)
        return Sums(self.family.formula, [self.term], group, self.threshold)  # type: ignore[arg-type]

    def local(self, points: Array, rows: Array, free: tuple[int, ...]) -> Local:
        if not self.exact:
            return super().local(points, rows, free)
        local = unpack(points.copy(), self._jets(points, rows))
        return restrict(self.in_coordinates(local, rows), free)

    def _jets(self, points: Array, rows: Array) -> Array:
        """Return, for each point, the value and its derivatives in the formula's parameters."""
        return self._sums(self.natural(points, rows).T[:, :, None], rows)[:, 0]

    def _squares(self, points: Array, rows: Array) -> Array:
        z = self.family.log_cumhaz(take(self.time, rows), *self.arguments(points, rows))
        residual = -np.expm1(-np.exp(z)) - take(self.position, rows)
        return CURVATURE * np.vecdot(take(self.weight, rows), residual**2)


class RightTailAndersonDarling(CdfDistance):
    """But for a constant, the statistic is -2 Σ F + (1 - p) log S, with p = (i - 1/2)/n."""

    term = "right_tail"

    def __init__(self, *arguments: Any) -> None:
        super().__init__(step_midpoints, equal, *arguments)

    def _squares(self, points: Array, rows: Array) -> Array:
        weight = take(self.weight, rows)
        z = self.family.log_cumhaz(take(self.time, rows), *self.arguments(points, rows))
        cumhaz = np.where(weight > 0, np.exp(z), 0)
        distance = np.expm1(-cumhaz) + (1 - take(self.position, rows)) * cumhaz
        return CURVATURE * np.vecdot(weight, distance)


class Percentiles(CdfDistance):
    """The least sum of squares of t - Q(position), for the positions i/(n + 1).

    What is maximised is -n/2 times the log of that sum. It has the same best point, has no unit,
    and stays well scaled when a heavy tail makes the largest time outweigh all the others.
    """

    def __init__(self, *arguments: Any) -> None:
        super().__init__(plotting_positions, equal, *arguments)
        formula = self.family.formula
        # Differences are cheap enough where the quantile has a closed form.
        self.exact = bool(self.exact and formula and formula.model.quantile_is_a_root)
        self.level = np.log(-np.log1p(-self.position))
        share = self.weight / self.weight.sum(axis=1, keepdims=True)
        deviation = self.time - np.vecdot(share, self.time)[:, None]
        sd = np.sqrt(np.vecdot(share, deviation**2))
        self.sd = np.where(sd > 0, sd, self._unit)[:, None]

    def _jets(self, points: Array, rows: Array) -> Array:
        blocks = slices(len(rows), CACHE_ELEMENTS // self.time.shape[1])
        return np.concatenate([self._block_of_jets(points[block], rows[block]) for block in blocks])

    def _block_of_jets(self, points: Array, rows: Array) -> Array:
        assert self.family.formula
        program = self.family.formula.derivatives(("time_at_other",), len(self.threshold), "")
        time, level, weight = (take(x, rows) for x in (self.time, self.level, self.weight))
        known, values = (x[rows] for x in self.threshold), self.natural(points, rows).T[:, :, None]
        quantile, *rises = program(time, level, weight, weight, *known, *values)
        misses = np.array(np.broadcast_arrays(quantile - time, *rises)) / self.sd[rows]
        misses, share = np.where(weight > 0, misses, 0), weight / time.shape[1]
        squares = composed_sum(misses, share * misses[0] ** 2, 2 * share * misses[0], 2 * share)
        total = squares[0, :, None] + LEAST_UNEXPLAINED
        log_total = composed_sum(squares[:, :, None], np.log(total), 1 / total, -1 / total**2)
        return -self.size / 2 * log_total.T

    def _squares(self, points: Array, rows: Array) -> Array:
        weight = take(self.weight, rows)
        quantile = self.family.time_at(take(self.level, rows), *self.arguments(points, rows))
        residual = np.where(weight > 0, (take(self.time, rows) - quantile) / self.sd[rows], 0)
        unexplained = np.mean(weight * residual**2, axis=1)
        distance = self.size / 2 * np.log(unexplained + LEAST_UNEXPLAINED)
        return np.where(np.isnan(distance), np.inf, distance)


class WeibullPlot(CdfDistance):
    """Regression of log(-log(1 - position)) on log(t - location); only the location is searched."""

    def __init__(
        self,
        weights: Weights,
        family: Family,
        data: Observations,
        fixed: Mapping[str, float],
        *rest: Any,
    ) -> None:
        if family.name not in ("weibull", "weibull3"):
            raise InputError(f"the Weibull plot fits weibull and weibull3, not {family.name}")
        if fixed.keys() - {"location"}:
            raise InputError("on the Weibull plot only the location can be held fixed")
        super().__init__(plotting_positions, weights, family, data, fixed, *rest)
        self.free = tuple(j for j in self.free if self.roles[j] is Role.SHIFT)
        self.multimodal = self.exact = False

    def _line(self, points: Array, rows: Array) -> tuple[Array, Array, Array]:
        """The slope, the time at which the line crosses 0, and the sum of squares about it."""
        weight = take(self.weight, rows)
        share = weight / weight.sum(axis=1, keepdims=True)
        # Ages are measured against the first failure's, which keeps their digits at any location.
        first = self.summary.first[rows, None]
        gap = np.exp(points[:, 2:]) if Role.SHIFT in self.roles else first
        x = np.log1p(np.maximum(take(self.time, rows) - first, 0) / gap)
        y = np.log(-np.log1p(-take(self.position, rows)))
        x_mean, y_mean = np.vecdot(share, x), np.vecdot(share, y)
        x, y = x - x_mean[:, None], y - y_mean[:, None]
        slope = np.vecdot(share * x, y) / np.vecdot(share * x, x)
        squares = np.vecdot(weight, (y - slope[:, None] * x) ** 2)
        return slope, gap[:, 0] * np.exp(x_mean - y_mean / slope), squares

    def _squares(self, points: Array, rows: Array) -> Array:
        return self._line(points, rows)[2]

    def natural(self, points: Array, rows: Array) -> Array:
        values = super().natural(points, rows)
        values[:, 0], values[:, 1], _ = self._line(points, rows)
        return values

    def limits(self, points: Array, rows: Array, drift: Array) -> Array:
        ends = super().limits(points, rows, drift)
        ends[np.isneginf(ends[:, -1]), :2] = np.inf  # shape and scale go with the location
        return ends

    def set_by_recentring(self, free: tuple[int, ...]) -> tuple[int, ...]:
        return ()
