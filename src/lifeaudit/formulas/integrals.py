"""The cumulative hazard of a formula that gives only a density or a hazard.

All times with the same parameters are integrated together. `body` serves those that it can. For the
rest, the stretches between them are integrated adaptively and summed from either end, in logs, so
that both tails keep their digits however far out.
"""

from collections.abc import Callable, Sequence
from functools import cache, cached_property, partial
from itertools import combinations_with_replacement
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from lifeaudit.arrays import CACHE_ELEMENTS, Array, slices
from lifeaudit.formulas import special
from lifeaudit.formulas.body import Body, Tail, rough_quantiles
from lifeaudit.formulas.calculus import derivative
from lifeaudit.formulas.derivatives import compile_derivatives, in_logs
from lifeaudit.formulas.expression import ONE, Function, Node, call, descendants, replace
from lifeaudit.formulas.functions import SELECT
from lifeaudit.formulas.logarithms import exp
from lifeaudit.formulas.program import Program, compile_values

TOLERANCE = 1e-9  # between two rules, of which the finer is far better than that
MAX_ROUNDS, MAX_PANELS = (
    28,
    1000,
)  # the panels are for each set of parameters, and bound a noisy one
_CUTS = np.linspace(0, 1, 5)  # a round costs more than its panels, so a rough one is quartered
BODY_NODES = (41, 81, 161)  # to a panel, tried in turn
BODY_TOLERANCE = 1e-10  # of an error estimate that is on the safe side
FAR_TAIL = 1e-5  # a probability of which that share is about the rounding of 1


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
        self._z_of_jet = self._from_jet(0)
        self._is_smooth = not any(node.op is SELECT for node in descendants(log_rate))

    def with_derivatives(self, node: Node) -> Node:
        """Return the same expression, with each integral taken along with its derivatives."""
        integrals = (part for part in descendants(node) if part.op is self.z.op)
        return replace(node, {part: call(self._z_of_jet, *part.args) for part in integrals})

    def _function(self, *orders: int) -> Function:
        """z, or its derivative in the parameters with these numbers."""
        if not orders:
            return Function("integral", self._value, partial=self._partial, error=self._error)
        k = len(self.symbols) - 1
        place = orders[0] if len(orders) == 1 else k + self._pairs.index(orders)  # type: ignore[arg-type]
        return self._from_jet(1 + place, *orders)

    def _from_jet(self, place: int, *orders: int) -> Function:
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

    def log_integrand(self, v: Array, *parameters: Array) -> Array:
        """Return the log of the density or hazard in v."""
        return self._integrand(v, *parameters)[0]

    def total(self, *parameters: Array) -> float:
        tails, _, _ = self._tails(np.zeros((1, 1)), [np.reshape(x, 1) for x in parameters])
        return float(np.exp(tails).sum())

    def _value(self, v: Array, *parameters: Array) -> Array:
        return self._evaluate(v, *parameters)[0]

    def _error(self, v: Array, *parameters: Array) -> Array:
        """Return the error of z: that of its integrand there, and what the rule left over."""
        z, missed = self._evaluate(v, *parameters)
        error = np.where(np.isfinite(z), missed + self._integrand.with_error(v, *parameters)[1], 0)
        return error / np.exp(z).clip(1) if self.is_density else error

    def _derivatives(self, v: Array, *parameters: Array) -> Array:
        return self._evaluate(v, *parameters, differentiate=True)

    def rough_quantile(self, z: Array | float, *parameters: Array) -> Array:
        """Return about the v at which z is reached, which serves as a start."""

        def of_rows(levels: Array, values: list[Array]) -> Array:
            reach = float(self.grid[-1])
            return rough_quantiles(self._integrand, self.is_density, reach, levels, values)[None]

        return _by_parameters(of_rows, np.asarray(z, dtype=float), parameters)[0]

    def _evaluate(self, v: Array, *parameters: Array, differentiate: bool = False) -> Array:
        """z, stacked with its derivatives or else with the relative error of its integral."""
        result = _by_parameters(partial(self._z, differentiate=differentiate), v, parameters)
        if not (finite := np.isfinite(v)).all():
            result = np.where(finite, result, 0)
            result[0] = np.where(finite, result[0], v)
        return result

    def _z(self, v: Array, values: list[Array], differentiate: bool) -> Array:
        early, log_mass, missed, means = self._smaller_tail(v, values, differentiate)
        z = log_mass
        if self.is_density:
            z = np.log(-log_mass)
            z[early] = special.flip(z[early])
        if not differentiate:
            return np.array([z, np.where(np.isnan(missed), 0, missed)])
        slope, bend = np.ones(()), np.zeros(())  # of z in the log of the smaller tail
        if self.is_density:
            slope = np.where(early, np.exp(log_mass + np.exp(z) - z), 1 / log_mass)
            bend = slope * np.where(early, 1 + np.expm1(z) * slope, -slope)
        first, second = means[: len(values)], means[len(values) :]
        squares = np.array([first[i] * first[j] for i, j in self._pairs])
        return np.concatenate([z[None], slope * first, slope * second + (bend - slope) * squares])

    def _smaller_tail(self, v: Array, values: list[Array], differentiate: bool) -> Tail:
        """Integrate by the cheapest rule that is accurate at each time. NaN stands for no time."""
        count = len(values) + len(self._pairs) if differentiate else 0
        missing = ~np.isnan(v)
        tail = Tail(missing.copy(), v.copy(), np.zeros(v.shape), np.zeros((count, *v.shape)))
        if self._is_smooth:
            body, rows = Body(self._integrand, self.is_density, v, values), np.arange(len(v))
            for nodes in BODY_NODES:
                finer = body.tails(self._weighed if differentiate else self._integrand, nodes, rows)
                for whole, part in zip(tail, finer, strict=True):
                    whole[..., rows, :] = part
                missing[rows] = ~(finer.error < BODY_TOLERANCE) & ~np.isnan(v[rows])
                # More nodes do not help a time that is lost in rounding.
                is_far = self.is_density & (finer.log_mass < np.log(FAR_TAIL))
                rows = rows[np.any(missing[rows] & ~is_far, axis=1)]
                if not rows.size:
                    break
        row, column = np.nonzero(missing)
        if row.size:

            def adaptively(times: Array, own: list[Array]) -> Array:
                return self._adaptive(times, own, differentiate)

            stacked = _by_parameters(adaptively, v[row, column], [x[row] for x in values])
            for whole, part in zip(tail, (*stacked[:3], stacked[3:]), strict=True):
                whole[..., row, column] = part
        return tail

    def _adaptive(self, v: Array, values: list[Array], differentiate: bool) -> Array:
        """Return the fields of a `Tail`, stacked."""
        v = np.where(np.isnan(v), v[:, :1], v)
        tails, missed, means = self._tails(v, values, differentiate)
        early = tails[0] < tails[1] if self.is_density else np.ones(v.shape, dtype=bool)
        averaged = () if means is None else np.where(early, *means)
        return np.array([early, np.where(early, *tails), np.where(early, *missed), *averaged])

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
        """The log mass of each stretch, by dividing the panels whose error matters to some tail.

        Then the log of the error that is left in each, where dividing had to stop.
        """
        shape = (len(edges), edges.shape[1] - 1)
        panels = _Panels(np.arange(np.prod(shape)), edges[:, :-1].ravel(), edges[:, 1:].ravel())
        if not self.is_density:  # a hazard is needed only up to the last time
            wanted = np.logical_or.accumulate(asked[:, :0:-1], axis=1)[:, ::-1].ravel()
            panels = _Panels(*(x[wanted] for x in panels))
        settled, kept = np.full(np.prod(shape), -np.inf), []
        unresolved, most_panels = settled.copy(), MAX_PANELS + asked.sum(axis=1)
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
            row = panels.stretch // shape[1]
            is_noisy = np.bincount(row[rough], minlength=len(edges)) >= most_panels
            given_up = rough & (is_noisy[row] | (remaining == 0))
            np.logaddexp.at(unresolved, panels.stretch[given_up], error[given_up])
            rough &= ~given_up
            np.logaddexp.at(settled, panels.stretch[~rough], mass[~rough])
            kept.append([x[~rough & (mass > least - 45)] for x in panels])
            if not rough.any():
                break
            stretch, low, high = (x[rough] for x in panels)
            cuts = low[:, None] + (high - low)[:, None] * _CUTS
            cuts[:, -1] = high
            panels = _Panels(stretch.repeat(4), cuts[:, :-1].ravel(), cuts[:, 1:].ravel())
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

    def _weighed(self, v: Array, *values: Array) -> list[Array]:
        """Return the log of the integrand, and its first two derivatives over the integrand."""
        log_rate, *jet = self._scores(v, *values)
        score, bend = jet[: len(values)], jet[len(values) :]
        second = (x + score[i] * score[j] for x, (i, j) in zip(bend, self._pairs, strict=True))
        return [log_rate, *score, *second]

    def _moments(
        self, panels: _Panels, shape: tuple[int, ...], values: list[Array], top: Array
    ) -> Array:
        """Over each stretch: the integrand and its first two derivatives, relative to exp(top)."""
        row = panels.stretch // shape[1]
        own = [x[row] for x in values]
        v, log_terms = self._log_terms(panels, own)
        weight = np.exp(log_terms - top[row, None]) * _FINE
        _, *ratios = self._weighed(v, *(x[:, None] for x in own))
        sums = (np.where(weight > 0, weight * x, 0).sum(axis=1) for x in (1, *ratios))
        return np.array([np.bincount(panels.stretch, x, np.prod(shape)) for x in sums]).reshape(
            -1, *shape
        )


def _by_parameters(
    function: Callable[[Array, list[Array]], Array], points: Array, parameters: Sequence[Array]
) -> Array:
    """Apply a function of a table of points, with a row for each set of parameters.

    The table has NaN for a point that is not finite, and where a row is short. The function returns
    a stack of tables, and the result is a stack of arrays in the shape of the arguments.
    """
    shape = np.broadcast(points, *parameters).shape
    points = np.broadcast_to(np.where(np.isfinite(points), points, np.nan), shape)
    places: tuple[Array, ...] = ()
    if not points.size:
        table, values = np.zeros((1, 1)), [np.ones(1) for _ in parameters]
        places = (np.zeros(0, dtype=int),) * 2
    elif all(np.size(x) == 1 for x in parameters):
        table, values = points.reshape(1, -1), [np.reshape(x, 1) for x in parameters]
    elif shape[-1] > 1 and all(np.shape(x)[-1:] in ((), (1,)) for x in parameters):
        table = points.reshape(-1, shape[-1])
        values = [np.broadcast_to(x, (*shape[:-1], 1)).ravel() for x in parameters]
    else:
        sets = np.array([np.broadcast_to(x, shape).ravel() for x in parameters])
        order = np.lexsort(sets)
        sets = sets[:, order]
        is_new = np.append(True, np.any(sets[:, 1:] != sets[:, :-1], axis=0))
        row, column = places = np.empty_like(order), np.empty_like(order)
        row[order] = np.cumsum(is_new) - 1
        column[order] = np.arange(len(order)) - np.flatnonzero(is_new)[row[order]]
        table, values = np.full((row.max() + 1, column.max() + 1), np.nan), list(sets[:, is_new])
        table[places] = points.ravel()
    blocks = slices(len(table), 2 * CACHE_ELEMENTS // (table.shape[1] + 3 * BODY_NODES[0]))
    parts = [function(table[block], [x[block] for x in values]) for block in blocks]
    result = np.concatenate(parts, axis=1)
    if places:
        result = result[:, places[0], places[1]]
    return result.reshape(len(result), *shape)


def _cumulate(operation: np.ufunc, parts: Array) -> tuple[Array, Array]:
    """At each edge between the parts along the last axis: all before it, and all after it."""
    nothing = np.full((*parts.shape[:-1], 1), operation.identity, dtype=float)
    before = operation.accumulate(np.concatenate([nothing, parts], axis=-1), axis=-1)
    after = operation.accumulate(np.concatenate([nothing, parts[..., ::-1]], axis=-1), axis=-1)
    return before, after[..., ::-1]
