"""The cumulative hazard of a formula that gives only a density or a hazard.

All times with the same parameters are integrated together. `body` serves those that it can. The
rest are left to the adaptive rule of `stretches`.
"""

from collections.abc import Callable, Sequence
from functools import cache, cached_property, partial
from itertools import combinations_with_replacement

import numpy as np

from lifeaudit.arrays import CACHE_ELEMENTS, Array, slices
from lifeaudit.formulas import special
from lifeaudit.formulas.body import Body, Nodes, Tail, rough_quantiles
from lifeaudit.formulas.calculus import derivative
from lifeaudit.formulas.derivatives import compile_derivatives, in_logs
from lifeaudit.formulas.expression import ONE, Function, Node, call, descendants, replace
from lifeaudit.formulas.functions import SELECT
from lifeaudit.formulas.logarithms import exp
from lifeaudit.formulas.program import Program, compile_values
from lifeaudit.formulas.stretches import Stretches

BODY_NODES = (Nodes(37, 49), Nodes(57, 113), Nodes(161, 161))  # tried in turn
BODY_TOLERANCE = 1e-10  # of an error estimate that is on the safe side
FAR_TAIL = 1e-5  # a probability of which that share is about the rounding of 1


class Integral:
    """z as a function of the variable v, from the log of a density or hazard in v.

    With `may_end`, the support can have an end that the formula does not declare.
    """

    def __init__(
        self,
        log_rate: Node,
        variable: Node,
        parameters: Sequence[Node],
        kind: str,
        real: bool,
        may_end: bool,
    ) -> None:
        self.log_rate, self.symbols, self.is_density = (
            log_rate,
            (variable, *parameters),
            kind == "f",
        )
        self._integrand = compile_values([variable], parameters, log_rate)
        self._stretches = Stretches(self._integrand, self._weighed, self.is_density, real, may_end)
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
        tails, _, _ = self._stretches.tails(
            np.zeros((1, 1)), [np.reshape(x, 1) for x in parameters]
        )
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
            reach = float(self._stretches.grid[-1])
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
            body = Body(self._integrand, self.is_density, v, values)
            is_open = np.ones(len(v), dtype=bool)
            for nodes in BODY_NODES:
                is_too_coarse = body.is_heavy & (nodes is BODY_NODES[0])
                if not (rows := np.flatnonzero(is_open & ~is_too_coarse)).size:
                    continue
                finer = body.tails(self._weighed if differentiate else self._integrand, nodes, rows)
                for whole, part in zip(tail, finer, strict=True):
                    whole[..., rows, :] = part
                missing[rows] = ~(finer.error < BODY_TOLERANCE) & ~np.isnan(v[rows])
                # More nodes do not help a time that is lost in rounding.
                is_far = self.is_density & (finer.log_mass < np.log(FAR_TAIL))
                is_open[rows] = np.any(missing[rows] & ~is_far, axis=1)
        row, column = np.nonzero(missing)
        if row.size:
            adaptively = partial(self._stretches.smaller_tail, differentiate=differentiate)
            stacked = _by_parameters(adaptively, v[row, column], [x[row] for x in values])
            for whole, part in zip(tail, (*stacked[:3], stacked[3:]), strict=True):
                whole[..., row, column] = part
        return tail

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
    blocks = slices(len(table), 8 * CACHE_ELEMENTS // (table.shape[1] + 3 * BODY_NODES[0].middle))
    parts = [function(table[block], [x[block] for x in values]) for block in blocks]
    result = np.concatenate(parts, axis=1)
    if places:
        result = result[:, places[0], places[1]]
    return result.reshape(len(result), *shape)
