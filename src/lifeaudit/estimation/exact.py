"""Exact derivatives of a sum over observations, for a family that comes from a formula."""

import math
from collections.abc import Sequence
from functools import cache, cached_property, partial
from itertools import combinations_with_replacement

import numpy as np

from lifeaudit.arrays import Array, slices
from lifeaudit.estimation.observations import Group, Kind
from lifeaudit.formulas.compiled import Compiled
from lifeaudit.formulas.program import Program
from lifeaudit.optimize.problem import Local

BLOCK = 32000  # observations at a time: more would leave the cache, fewer cost more in Python
TERMS = {
    Kind.EXACT: "log_density",
    Kind.RIGHT: "log_sf",
    Kind.LEFT: "log_cdf",
    Kind.INTERVAL: "interval",
}
KEPT = 50_000_000  # values up to which the functions of the data alone are computed only once


class Sums:
    """Of some terms of a formula, over one group of observations, with their weights.

    The result has a jet for each point and term: the value, the gradient, and the Hessian's upper
    triangle.
    """

    def __init__(
        self, formula: Compiled, terms: Sequence[str], group: Group, known: Sequence[Array]
    ) -> None:
        group, self.known, self.terms = _without_absent(group), known, len(terms)
        total = "plain" if (group.weight == 1).all() else "weighted"
        self._compile = partial(formula.derivatives, tuple(terms), len(known), total)
        blocks = list(slices(group.time.shape[1], BLOCK))
        self.parts = [group.part(columns=x) for x in blocks] if blocks[1:] else [group]
        self.step = max(1, BLOCK // group.time.shape[1])
        self.size = group.time.size

    @cached_property
    def program(self) -> Program:
        return self._compile()

    @cached_property
    def prepared(self) -> list[list[Array]] | None:
        return list(map(self._prepare, self.parts)) if self.size < KEPT else None

    def _only(self, prepared: list[Array], row: int) -> list[Array]:
        """Return the data of one sample, as plain vectors and numbers."""
        lines = (column[row if len(column) > 1 else 0] for column in prepared)
        return [line if len(line) > 1 else line[0] for line in lines]

    def _prepare(self, part: Group) -> list[Array]:
        ones = np.ones((1, part.time.shape[1]))
        return self.program.prepare(part.time, part.since, part.weight, ones, *self.known)

    def __call__(self, values: Array, rows: Array) -> Array:
        if len(rows) == 1 and len(self.parts) == 1 and self.prepared:  # numbers beat arrays
            only = self._only(self.prepared[0], rows[0])
            return np.array(self.program.run(only, values.ravel())).reshape(1, self.terms, -1)
        total = None
        for data in self.prepared or map(self._prepare, self.parts):
            jets = self.program.run_blocks(data, list(values), rows, self.step)
            total = jets if total is None else total + jets
        return total.reshape(len(rows), self.terms, -1)  # type: ignore[union-attr]


def _without_absent(group: Group) -> Group:
    """A time of weight 0 may be impossible, and 0 × NaN is NaN: put a time that counts there."""
    if group.weight.all() or group.kind is Kind.RIGHT:
        return group
    time, weight, since = np.broadcast_arrays(group.time, group.weight, group.since)
    place = np.where(weight != 0, np.arange(weight.shape[1]), (weight != 0).argmax(axis=1)[:, None])
    time, since = (np.take_along_axis(x, place, axis=1) for x in (time, since))
    return Group(group.kind, time, group.weight, since)


@cache
def jet_places(size: int) -> Array:
    """For each entry of a Hessian, its place in a jet."""
    places = np.zeros((size, size), dtype=int)
    places[np.triu_indices(size)] = np.arange(size * (size + 1) // 2)
    return 1 + size + np.maximum(places, places.T)


def unpack(points: Array, jets: Array) -> Local:
    size = points.shape[1]
    return Local(points, jets[:, 0], jets[:, 1 : 1 + size], jets.take(jet_places(size), axis=1))


def composed_sum(jets: Array, value: Array, slope: Array, bend: Array) -> Array:
    """Return the jet of a sum over the last axis, of a function of the terms whose jets are given.

    Jets run along the first axis. The function's value and two derivatives are given at each term.
    """
    size = (math.isqrt(8 * len(jets) + 1) - 3) // 2
    result = np.vecdot(jets, slope)
    result[0] = value.sum(axis=-1)
    pairs = combinations_with_replacement(range(1, 1 + size), 2)
    for place, (i, j) in enumerate(pairs, start=1 + size):
        result[place] += np.vecdot(bend * jets[i], jets[j])
    return result


def change_variable(local: Local, j: int, slope: Array, bend: Array) -> None:
    """The chain rule, in place, from two derivatives of variable j in the one that replaces it."""
    local.hessian[:, j] *= slope[:, None]
    local.hessian[:, :, j] *= slope[:, None]
    local.hessian[:, j, j] += local.gradient[:, j] * bend
    local.gradient[:, j] *= slope


def profiled(points: Array, hazards: Array, exposure: Array, events: Array, j: int) -> Local:
    """The log-likelihood at the best value of a coordinate j that multiplies the hazard.

    `hazards` is the jet of the failures' summed log hazards, and `exposure` of all units' summed
    cumulative hazards. The best value makes that sum equal the number of failures.
    """
    size = points.shape[1]
    ratio, power = events / exposure[:, 0], hazards[:, 1 + j] / events
    shift = np.log(ratio) / power
    moved = points.copy()
    moved[:, j] += shift
    local = unpack(moved, hazards - ratio[:, None] * exposure)
    local.value[:] += events * np.log(ratio)
    local.gradient[:, j] = 0
    # The power of the factor may depend on other parameters, as with the Weibull scale.
    if np.count_nonzero(slope := hazards[:, jet_places(size)[j]]):
        slope *= (shift / events)[:, None]
        mean = ratio[:, None] * exposure[:, 1 : 1 + size] + events[:, None] * slope / 2
        outer = slope[:, :, None] * mean[:, None, :]
        local.hessian[:] -= outer + outer.mT
    return local
