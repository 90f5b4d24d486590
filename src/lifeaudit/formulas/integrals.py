"""The cumulative hazard of a formula that gives only a density or a hazard.

All times with the same parameters are integrated together: the stretches between them are summed
from either end, so both tails keep their digits. Everything is done in logs.
"""

from collections.abc import Sequence
from functools import cache, cached_property
from itertools import combinations_with_replacement
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from lifeaudit.arrays import CACHE_ELEMENTS, Array, slices
from lifeaudit.formulas import special
from lifeaudit.formulas.calculus import derivative
from lifeaudit.formulas.derivatives import compile_derivatives, in_logs
from lifeaudit.formulas.expression import ONE, Function, Node, call, replace
from lifeaudit.formulas.logarithms import exp
from lifeaudit.formulas.program import Program, compile_values

TOLERANCE = 1e-9  # between two rules, of which the finer is far better than that
MAX_ROUNDS, MAX_PANELS = 56, 2000  # the panels are for each time, and bound a noisy integrand


def clenshaw_curtis(count: int) -> tuple[Array, Array]:
    """Return the nodes and weights of the rule on (-1, 1)."""
    nodes, orders = chebyshev.chebpts2(count), np.arange(0, count, 2)
    moments = np.zeros(count)
    moments[::2] = 2 / (1 - orders**2)
    return nodes, np.linalg.solve(chebyshev.chebvander(nodes, count - 1).T, moments)


# A rule that includes its ends cannot miss a peak just inside one.
(_NODES, _FINE), _COARSE = clenshaw_curtis(17), clenshaw_curtis(9)[1]
_LOG_TIMES = np.r_[-13, -10, np.arange(-8, 8.5), 10, 13]
_REAL_TIMES = np.r_[-700, -100, np.arange(-30, 31, 3), 100, 700]


class _Panels(NamedTuple):
    """Pieces of the axis asinh(v), each within one stretch between neighbouring times."""

    stretch: Array
    low: Array
    high: Array


class Integral:
    """z as a function of the variable v, from the log of a density or hazard in v."""

    def __init__(
        self, log_rate: Node, variable: Node, parameters: Sequence[Node], kind: str, real: bool
    ) -> None:
        self.log_rate, self.symbols, self.is_density = (
            log_rate,
            (variable, *parameters),
            kind == "f",
        )
        self.grid = _REAL_TIMES if real else _LOG_TIMES
        self._integrand = compile_values([variable], parameters, log_rate)
        self._pairs = list(combinations_with_replacement(range(len(parameters)), 2))
        self._jet, self._entry = Function("integral_jet", self._derivatives), cache(self._function)
        self.z = call(self._entry(), *self.symbols)

    def _function(self, *orders: int) -> Function:
        """z, or its derivative in the parameters with these numbers."""
        if not orders:
            return Function("integral", self._value, partial=self._partial, error=self._error)
        k = len(self.symbols) - 1
        place = orders[0] if len(orders) == 1 else k + self._pairs.index(orders)  # type: ignore[arg-type]
        return Function(
            f"integral{orders}",
            lambda *x: x[-1][place],
            shared=lambda *args: (call(self._jet, *args),),
            partial=lambda node, j: self._partial(node, j, *orders),
        )

    def _partial(self, node: Node, j: int, *orders: int) -> Node:
        if j:
            entry = call(self._entry(*sorted((*orders, j - 1))), *node.args)
            return entry / node.args[j] if in_logs(self.symbols[j]) else entry
        slope = exp(self.log_rate - self.z + (exp(self.z) if self.is_density else 0))
        for p in (self.symbols[1 + k] for k in orders):
            slope = derivative(slope, p) * (p if in_logs(p) else ONE)
        return replace(slope, dict(zip(self.symbols, node.args, strict=True)))

    def total(self, *parameters: Array) -> float:
        tails, _, _ = self._tails(np.zeros((1, 1)), [np.reshape(x, 1) for x in parameters])
        return float(np.exp(tails).sum())

    def _value(self, v: Array, *parameters: Array) -> Array:
        return self._evaluate(v, *parameters)[0]

    def _error(self, v: Array, *parameters: Array) -> Array:
        """Return the error of z: that of its integrand there, and what halving could not remove."""
        z, missed = self._evaluate(v, *parameters)
        error = np.where(np.isfinite(z), missed + self._integrand.with_error(v, *parameters)[1], 0)
        return error / np.exp(z).clip(1) if self.is_density else error

    def _derivatives(self, v: Array, *parameters: Array) -> Array:
        return self._evaluate(v, *parameters, differentiate=True)[1:]

    def _evaluate(self, v: Array, *parameters: Array, differentiate: bool = False) -> Array:
        """z, stacked with its derivatives or else with the relative error of its integral."""
        shape = np.broadcast_shapes(*map(np.shape, (v, *parameters)))
        sets = np.stack(np.broadcast_arrays(*parameters), axis=-1)
        values, row = np.unique(sets.reshape(-1, len(parameters)), axis=0, return_inverse=True)
        row = np.broadcast_to(row.reshape(sets.shape[:-1]), shape).ravel()
        order, counts = np.argsort(row, kind="stable"), np.bincount(row, minlength=1)
        column = np.empty_like(row)
        column[order] = np.arange(len(row)) - np.repeat(np.cumsum(counts) - counts, counts)
        given, table = np.broadcast_to(v, shape).ravel(), np.zeros((len(values), counts.max() or 1))
        table[row, column] = np.where(np.isfinite(given), given, 0)
        blocks = slices(len(values), 4 * CACHE_ELEMENTS // (table.shape[1] + len(self.grid)))
        parts = [self._z(table[x], list(values[x].T), differentiate) for x in blocks]
        result = np.concatenate(parts, axis=1)[:, row, column] if parts else np.zeros((2, 0))
        result[0] = np.where(np.isfinite(given), result[0], given)
        return result.reshape(len(result), *shape)

    def _z(self, v: Array, values: list[Array], differentiate: bool) -> Array:
        (lower, upper), missed, means = self._tails(v, values, differentiate)
        early = lower < upper if self.is_density else np.ones(v.shape, dtype=bool)
        z = lower
        if self.is_density:
            z = np.where(early, special.flip(np.log(-lower)), np.log(-upper))
        if means is None:
            return np.array([z, np.nan_to_num(np.where(early, *missed), posinf=np.inf)])
        slope, bend = np.ones_like(z), np.zeros_like(z)  # of z in the log of the smaller tail
        if self.is_density:
            slope = np.where(early, np.exp(lower + np.exp(z) - z), 1 / upper)
            bend = slope * np.where(early, 1 + np.expm1(z) * slope, -slope)
        first, second = np.split(np.where(early, *means), [len(values)])
        squares = np.array([first[i] * first[j] for i, j in self._pairs])
        return np.concatenate([z[None], slope * first, slope * (second - squares) + bend * squares])

    def _log_terms(self, panels: _Panels, values: list[Array]) -> tuple[Array, Array]:
        """The nodes of each panel, and the log of the integrand there times half its width."""
        half = (panels.high - panels.low)[:, None] / 2
        u = panels.low[:, None] + half * (_NODES + 1)
        v = np.sinh(u)
        log_terms = self._integrand(v, *(x[:, None] for x in values))[0] + np.log(half * np.cosh(u))
        return v, np.where(log_terms < np.inf, log_terms, -np.inf)  # NaN is beyond the support

    def _tails(
        self, v: Array, values: list[Array], differentiate: bool = False
    ) -> tuple[Array, Array, Array | None]:
        """Logs of the integrals below and above each time, their errors and the score's moments."""
        u = np.arcsinh(v)
        ends = np.c_[u.min(axis=1) - 2, u.max(axis=1) + 2].clip(-709, 709)
        edges = np.c_[u, np.broadcast_to(self.grid, (len(u), len(self.grid))), ends]
        order = np.argsort(edges, axis=1, kind="stable")
        edges, asked = np.take_along_axis(edges, order, 1), order < u.shape[1]
        masses, errors, panels = self._integrate(edges, asked, values)
        place = np.argsort(order, axis=1)[:, : u.shape[1]]

        def either_side(logs: Array) -> Array:
            return np.array(
                [np.take_along_axis(x, place, 1) for x in _cumulate(np.logaddexp, logs)]
            )

        tails = either_side(masses)
        missed = np.exp(either_side(errors) - tails) if errors.max() > -np.inf else 0 * tails
        if not differentiate:
            return tails, missed, None
        top = masses.max(axis=1)
        sums = self._moments(panels, masses.shape, values, top)
        found = np.array([np.take_along_axis(x, place[None], 2) for x in _cumulate(np.add, sums)])
        return tails, missed, found[:, 1:] / found[:, :1]

    def _integrate(
        self, edges: Array, asked: Array, values: list[Array]
    ) -> tuple[Array, Array, _Panels]:
        """The log mass of each stretch, by halving the panels whose error matters to some tail.

        Then the log of the error that is left in each, where halving had to stop.
        """
        shape = (len(edges), edges.shape[1] - 1)
        panels = _Panels(np.arange(np.prod(shape)), edges[:, :-1].ravel(), edges[:, 1:].ravel())
        if not self.is_density:  # a hazard is needed only up to the last time
            wanted = np.logical_or.accumulate(asked[:, :0:-1], axis=1)[:, ::-1].ravel()
            panels = _Panels(*(x[wanted] for x in panels))
        settled, kept = np.full(np.prod(shape), -np.inf), []
        unresolved = settled.copy()
        for remaining in range(MAX_ROUNDS, -1, -1):
            _, log_terms = self._log_terms(panels, [x[panels.stretch // shape[1]] for x in values])
            top = log_terms.max(axis=1).clip(-1e308)
            scaled = np.exp(log_terms - top[:, None])
            fine = scaled @ _FINE
            mass, error = top + np.log(fine), top + np.log(np.abs(fine - scaled[:, ::2] @ _COARSE))
            masses = settled.copy()
            np.logaddexp.at(masses, panels.stretch, mass)
            least = self._least_tail(masses.reshape(shape), asked).ravel()[panels.stretch]
            rough = error > least + np.log(TOLERANCE + 1e-14 * np.abs(least))
            if not remaining or rough.sum() >= MAX_PANELS * len(edges) + asked.sum():
                np.logaddexp.at(unresolved, panels.stretch[rough], error[rough])
                rough[:] = False
            np.logaddexp.at(settled, panels.stretch[~rough], mass[~rough])
            kept.append([x[~rough & (mass > least - 45)] for x in panels])
            if not rough.any():
                break
            stretch, low, high = (x[rough] for x in panels)
            middle = (low + high) / 2
            panels = _Panels(np.r_[stretch, stretch], np.r_[low, middle], np.r_[middle, high])
        used = _Panels(*map(np.concatenate, zip(*kept, strict=True)))
        return settled.reshape(shape), unresolved.reshape(shape), used

    def _least_tail(self, masses: Array, asked: Array) -> Array:
        """For each stretch, the smallest of the wanted integrals that it is part of."""
        below, above = (np.where(asked, x, np.inf) for x in _cumulate(np.logaddexp, masses))
        least = np.minimum.accumulate(below[:, :0:-1], axis=1)[:, ::-1]
        if self.is_density:
            least = np.minimum(least, np.minimum.accumulate(above[:, :-1], axis=1))
        return least

    @cached_property
    def _scores(self) -> Program:
        variable, *parameters = self.symbols
        return compile_derivatives([variable], parameters, parameters, [self.log_rate])

    def _moments(
        self, panels: _Panels, shape: tuple[int, ...], values: list[Array], top: Array
    ) -> Array:
        """Over each stretch: the integrand and its first two derivatives, relative to exp(top)."""
        row = panels.stretch // shape[1]
        own = [x[row] for x in values]
        v, log_terms = self._log_terms(panels, own)
        weight = np.exp(log_terms - top[row, None]) * _FINE
        _, *jet = self._scores(v, *(x[:, None] for x in own))
        score, bend = jet[: len(values)], jet[len(values) :]
        second = (x + score[i] * score[j] for x, (i, j) in zip(bend, self._pairs, strict=True))
        sums = (np.where(weight > 0, weight * x, 0).sum(axis=1) for x in (1, *score, *second))
        return np.array([np.bincount(panels.stretch, x, np.prod(shape)) for x in sums]).reshape(
            -1, *shape
        )


def _cumulate(operation: np.ufunc, parts: Array) -> tuple[Array, Array]:
    """At each edge between the parts along the last axis: all before it, and all after it."""
    nothing = np.full((*parts.shape[:-1], 1), operation.identity, dtype=float)
    before = operation.accumulate(np.concatenate([nothing, parts], axis=-1), axis=-1)
    after = operation.accumulate(np.concatenate([nothing, parts[..., ::-1]], axis=-1), axis=-1)
    return before, after[..., ::-1]
