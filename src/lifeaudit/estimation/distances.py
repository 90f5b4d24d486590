"""Estimators that are a likelihood of the ordered times, arranged in another way."""

from collections.abc import Sequence
from copy import copy
from typing import Any

import numpy as np

from lifeaudit.arrays import CACHE_ELEMENTS, Array, slices, take
from lifeaudit.estimation.exact import Sums, composed_sum, unpack
from lifeaudit.estimation.head_start import well_determined_peaks
from lifeaudit.estimation.least_squares import ordered_failures, step_midpoints
from lifeaudit.estimation.likelihood import Likelihood
from lifeaudit.estimation.observations import Group, Kind, Observations
from lifeaudit.formulas.compiled import Compiled
from lifeaudit.optimize.problem import Local, Problem


def _groups(*groups: Group) -> Observations:
    return Observations(tuple(group for group in groups if group.weight.any()))


class _Rearranged(Likelihood):
    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.stable = False  # that is known of the likelihood alone


class Spacings(_Rearranged):
    """The product of the cdf's steps between failures (Cheng and Amin, 1983).

    A tie's empty step is replaced by the density. A censored unit gives its survival.
    """

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        formula = self.family.formula
        self._steps = None
        if formula and self.family.is_integrated:
            self._steps = _Steps(formula, self.data, self.threshold)

    def derivatives(self, points: Array, rows: Array, profile: bool = False) -> Local:
        if self._steps is None:
            return super().derivatives(points, rows, profile)
        jets = self._steps(self.natural(points, rows).T[:, :, None], rows)
        return self.in_coordinates(unpack(points.copy(), jets), rows)

    def head_start(self, free: tuple[int, ...]) -> Array:
        """Start from the likelihood's maximum, where that needs no integral.

        The two estimates then differ by about 1/n, which halves the steps that need integrals.
        """
        formula = self.family.formula
        has_density = formula and formula.model.integral and formula.model.integral.is_density
        if not (has_density and free) or self.may_be_faulty or self.data.any_running().any():
            return self.start
        likelihood = copy(self)
        likelihood._steps = None
        likelihood.use(self.data)
        return well_determined_peaks(likelihood, free)

    def observed(self, data: Observations) -> Observations:
        time, failed, units = ordered_failures(data, "maximum product of spacings")
        before = _previous_failure(time, failed)
        last = np.where(failed > 0, time, -np.inf).max(axis=1)
        stepped, one = failed * (time > before) * (before > -np.inf), np.ones((len(time), 1))
        first = np.where(failed > 0, time, np.inf).min(axis=1, keepdims=True)
        return _groups(
            _used(Kind.EXACT, time, failed * (time == before), time),
            _used(Kind.RIGHT, np.c_[time, last], np.c_[units - failed, one], None),
            Group(Kind.LEFT, first, one, first),
            _used(Kind.INTERVAL, time, stepped, np.where(stepped > 0, before, time / 2)),
        )

    def approximation(self) -> Problem | None:
        return None  # the steps of a subsample are not the sample's own


class _Steps:
    """The log product of spacings with its derivatives, from one pass over the ordered times.

    That is for a cdf which takes an integral: as a likelihood, it would take four. With H for the
    cumulative hazard, each new failure time adds log(1 - exp(-ΔH)) - H, and a censored unit -H.
    """

    def __init__(self, formula: Compiled, data: Observations, known: Sequence[Array]) -> None:
        time, failed, units = ordered_failures(data, "maximum product of spacings")
        is_new = (failed > 0) & (time > _previous_failure(time, failed))
        ties = _used(Kind.EXACT, time, failed * ~is_new, time)
        self.ties = Sums(formula, ["log_density"], ties, known) if ties.weight.any() else None
        order = np.argsort(~is_new, axis=1, kind="stable")  # each step starts at the column before
        self.time, self.is_step, self.survivors = (
            np.take_along_axis(column, order, axis=1)
            for column in (time, is_new, np.where(is_new, 1, 0) + units - failed)
        )
        self.program, self.known = formula.derivatives(("cumhaz",), len(known), ""), known

    def __call__(self, values: Array, rows: Array) -> Array:
        blocks = slices(len(rows), 2 * CACHE_ELEMENTS // self.time.shape[1])
        jets = np.concatenate([self._jets(values[:, block], rows[block]) for block in blocks])
        return jets + self.ties(values, rows)[:, 0] if self.ties else jets

    def _jets(self, values: Array, rows: Array) -> Array:
        time, is_step, survivors, *known = (
            take(column, rows) for column in (self.time, self.is_step, self.survivors, *self.known)
        )
        unused = (time, time, time)  # the other columns of data
        cumhaz = np.array(np.broadcast_arrays(*self.program(time, *unused, *known, *values)))
        rises = np.diff(cumhaz, prepend=0)
        rise = np.where(is_step, rises[0], np.inf)
        slope = 1 / np.expm1(rise)
        jets = composed_sum(rises, np.log(-np.expm1(-rise)), slope, -slope * (1 + slope))
        return (jets - np.vecdot(cumhaz, survivors)).T


def _previous_failure(time: Array, failed: Array) -> Array:
    """Return, for each of the sorted times, the latest failure before its column, or -∞."""
    latest = np.maximum.accumulate(np.where(failed > 0, time, -np.inf), axis=1)
    return np.c_[np.full(len(time), -np.inf), latest[:, :-1]]


def _used(kind: Kind, time: Array, weight: Array, since: Array | None) -> Group:
    used = weight.any(axis=0)
    return Group(kind, time[:, used], weight[:, used], (time if since is None else since)[:, used])


class AndersonDarling(_Rearranged):
    """But for a constant, A² is -2 Σ p log F + (1 - p) log S, with p = (i - 1/2)/n."""

    def observed(self, data: Observations) -> Observations:
        time, failed, position = step_midpoints(data)
        return _groups(
            _used(Kind.RIGHT, time, failed * (1 - position), None),
            _used(Kind.LEFT, time, failed * position, None),
        )
