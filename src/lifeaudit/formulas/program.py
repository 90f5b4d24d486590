"""Evaluating expressions: a list of NumPy operations, run in order.

Each result is computed once and freed after its last use, so the arrays stay in the cache. What
depends on the data alone is computed once for all parameter values.
"""

import operator
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np

from lifeaudit.arrays import Array, slices
from lifeaudit.formulas import functions as fn
from lifeaudit.formulas.expression import (
    ONE,
    ZERO,
    Function,
    Node,
    call,
    factors,
    multiply,
    number,
    operation,
    ordered,
    terms,
)
from lifeaudit.formulas.logarithms import shared_values

ADD, SUBTRACT = Function("add", operator.add), Function("subtract", operator.sub)
MULTIPLY, DIVIDE = Function("multiply", operator.mul), Function("divide", operator.truediv)
NEGATE = Function("negate", operator.neg)
_UFUNCS = {
    operator.add: np.add,
    operator.sub: np.subtract,
    operator.mul: np.multiply,
    operator.truediv: np.divide,
    operator.neg: np.negative,
}
_IDENTITIES = (fn.SAME, fn.NONNEGATIVE, fn.LOGIT)

Instruction = tuple[Callable[..., Any], int, tuple[int, ...]]


def _dot(a: Array, b: Array) -> Array:
    """Along the observations, which are the last axis; or of two vectors, as a number."""
    return np.dot(a, b) if a.ndim < 2 else np.vecdot(a, b)[..., None]


DOT = Function("dot", _dot)


def times(a: Node, b: Node) -> Node:
    if ZERO in (a, b) or ONE in (a, b):
        return ZERO if ZERO in (a, b) else a if b is ONE else b
    return operation(MULTIPLY, *sorted((a, b), key=lambda x: x.key))


class Lowering:
    """Turns sums and products into operations on two values, cheap values first."""

    def __init__(self, data: Iterable[Node]) -> None:
        self.data = frozenset(x.data for x in data)
        self.done: dict[Node, Node] = {}

    def __call__(self, root: Node) -> Node:
        for node in ordered([root], lambda x: () if x in self.done else self._parts(x)):
            if node not in self.done:
                self.done[node] = self._lowered(node)
        return self.done[root]

    def stage(self, node: Node) -> int:
        """0 for what all observations share, 1 for the data alone, 2 for the rest."""
        return 0 if not node.varies else 1 if node.symbols <= self.data else 2

    def _powers(self, node: Node) -> list[tuple[Node, float]]:
        """The factors of a product, with its exponentials merged so that none overflows alone."""
        kept, merged = [], []
        for base, exponent in factors(node)[1].items():
            is_time = self.stage(base) == 1 and abs(exponent) <= 2
            if base.op is fn.EXP and not is_time:
                merged.append(base.args[0] * exponent)
            else:
                kept.append((base, exponent))
        if merged:
            kept.append((call(fn.EXP, sum(merged[1:], merged[0])), 1))
        return sorted(kept, key=lambda pair: (self.stage(pair[0]), pair[1] < 0))

    def _scaled(self, term: Node, size: float) -> Node:
        """A term whose number, if it has parameters for factors, goes with those."""
        bases = factors(term)[1]
        fixed = multiply(x for x in bases.items() if not x[0].varies and x[0].op is not fn.EXP)
        if size == 1 or fixed is ONE or not term.varies:
            return term if size == 1 else call(MULTIPLY, number(size), term)
        return call(MULTIPLY, fixed * size, term / fixed)

    def _parts(self, node: Node) -> Sequence[Node]:
        if node.op == "sum":
            return [self._scaled(x, abs(c)) for x, c in terms(node).items()]
        if node.op == "product":
            return [base for base, _ in self._powers(node)]
        return node.args[:1] if node.op in _IDENTITIES else (*node.args, *shared_values(node))

    def _lowered(self, node: Node) -> Node:
        parts = [self.done[x] for x in self._parts(node)]
        if node.op == "sum":
            return self.signed_sum(zip(parts, (c < 0 for c in node.data), strict=True))
        if node.op == "product":
            result = ONE
            for base, (_, exponent) in zip(parts, self._powers(node), strict=True):
                size = abs(exponent)
                power = {1.0: base, 2.0: times(base, base)}.get(size) or operation(
                    fn.POWER, base, number(size)
                )
                result = times(result, power) if exponent > 0 else operation(DIVIDE, result, power)
            return result
        if node.op is MULTIPLY:
            return times(*parts)
        if node.op in _IDENTITIES:
            return parts[0]
        return operation(node.op, *parts) if isinstance(node.op, Function) else node

    def signed_sum(self, parts: Iterable[tuple[Node, bool]]) -> Node:
        """Of lowered terms, each with whether it is subtracted."""
        result, negated = ZERO, False
        for part, minus in sorted(parts, key=lambda pair: (self.stage(pair[0]), pair[1])):
            if result is ZERO:
                result, negated = part, minus
            elif minus == negated:
                result = operation(ADD, result, part)
            else:
                result, negated = (
                    operation(SUBTRACT, *((result, part) if minus else (part, result))),
                    False,
                )
        return operation(NEGATE, result) if negated else result


class Program:
    """A function of `data` and `parameters`, which are symbols, giving lowered `outputs`."""

    def __init__(
        self, data: Sequence[Node], parameters: Sequence[Node], outputs: Sequence[Node]
    ) -> None:
        nodes = ordered([*data, *parameters, *outputs], lambda x: x.args)
        slot = {node: j for j, node in enumerate(nodes)}
        self._data, self._parameters = [slot[x] for x in data], [slot[x] for x in parameters]
        self._outputs, names = [slot[x] for x in outputs], {x.data for x in data}
        self._blank: list[Any] = [np.float64(x.data) if x.op == "number" else None for x in nodes]
        constants, early, late = (list[Instruction]() for _ in range(3))
        for node in nodes:
            if isinstance(node.op, Function):
                stage = late if node.symbols - names else early if node.symbols else constants
                stage.append((node.op.evaluate, slot[node], tuple(slot[x] for x in node.args)))
        with np.errstate(all="ignore"):
            _run(_with_last_uses(constants, range(len(nodes))), self._blank)
        needed = {j for _, _, args in late for j in args} | set(self._outputs)
        self._prepared = sorted(needed & {*self._data, *(out for _, out, _ in early)})
        self._early = _with_last_uses(early, needed)
        self._late = _with_last_uses(late, self._outputs)
        self._own_errors = {
            slot[x]: x.op.error for x in nodes if isinstance(x.op, Function) and x.op.error
        }
        summed = any(x.op is DOT for x in nodes)
        self._stages = _stages(nodes, late, self._outputs) if summed else ()

    def prepare(self, *data: Array) -> list[Array]:
        """All that `run` needs of the data."""
        values = self._blank.copy()
        for j, x in zip(self._data, data, strict=True):
            values[j] = x
        _run(self._early, values)
        return [values[j] for j in self._prepared]

    def run(self, prepared: Sequence[Array], parameters: Iterable[Array]) -> list[Array]:
        values = self._blank.copy()
        for j, x in zip(self._prepared + self._parameters, (*prepared, *parameters), strict=True):
            values[j] = x
        _run(self._late, values)
        return [values[j] for j in self._outputs]

    def run_blocks(
        self, prepared: Sequence[Array], parameters: Sequence[Array], rows: Array, step: int
    ) -> Array:
        """Outputs that are sums, as columns. Row i of `parameters` goes with data row `rows[i]`.

        Only the work on the observations is done in blocks of `step` rows. What comes before it,
        and after, is done for all rows at once.
        """
        values, result = self._blank.copy(), np.empty((len(rows), len(self._outputs)))
        before, during, after, inputs, sums = self._stages
        for j, x in zip(self._parameters, parameters, strict=True):
            values[j] = x
        for j, x in zip(self._prepared, prepared, strict=True):
            is_deferred = x.shape[1] > 1 and step < len(rows)
            values[j] = x if len(x) == 1 or is_deferred else x.take(rows, axis=0)
        _run(before, values)
        if step >= len(rows):
            _run(during, values)
        else:
            totals, own = np.empty((len(sums), len(rows), 1)), values.copy()
            wide = [j for j, x in zip(self._prepared, prepared, strict=True) if min(x.shape) > 1]
            narrow = [j for j in inputs if j not in wide and np.shape(values[j]) == (len(rows), 1)]
            for block in slices(len(rows), step):
                for j in wide:
                    own[j] = values[j].take(rows[block], axis=0)
                for j in narrow:
                    own[j] = values[j][block]
                _run(during, own)
                for total, j in zip(totals, sums, strict=True):
                    total[block] = own[j]
            for total, j in zip(totals, sums, strict=True):
                values[j] = total
        _run(after, values)
        for k, j in enumerate(self._outputs):
            result[:, k : k + 1] = values[j]
        return result

    def __call__(self, *arguments: Array) -> list[Array]:
        split = len(self._data)
        return self.run(self.prepare(*arguments[:split]), arguments[split:])

    def with_error(self, *arguments: Array) -> tuple[Array, Array]:
        """The first output, and an estimate of its rounding error.

        The program is run twice more with every result jolted, and the jolts' effect is scaled
        down to a double's rounding (Parker, Monte Carlo Arithmetic, 1997).
        """
        value, error, own_errors = self(*arguments)[0], np.zeros(()), dict[int, Array]()
        for jolts in _JOLTS:
            values = self._blank.copy()
            for j, x in zip(self._data + self._parameters, arguments, strict=True):
                values[j] = x
            for k, (function, out, args, _) in enumerate(self._early + self._late):
                inputs, jolt = [values[j] for j in args], jolts[k % len(jolts)]
                values[out] = function(*inputs) * jolt
                if function is np.exp:  # below 1e-308 its rounding is absolute
                    values[out] = values[out] + np.where(values[out] > 0, _GAIN * 5e-324, 0)
                elif out in self._own_errors:
                    if out not in own_errors:
                        own_errors[out] = self._own_errors[out](*inputs)
                    values[out] = values[out] + np.sign(jolt - 1) * _GAIN * own_errors[out]
            moved = values[self._outputs[0]]
            error = np.maximum(error, np.where(moved == value, 0, np.abs(moved - value)) / _GAIN)
        return value, error


_GAIN = 64.0
_JOLTS = 1 + _GAIN * 2.0**-53 * np.random.default_rng(0).uniform(-1.7, 1.7, (2, 997))


def _with_last_uses(instructions: list[Instruction], kept: Iterable[int]) -> list[Any]:
    seen, result = set(kept), []
    for function, out, args in reversed(instructions):
        result.append((function, out, args, tuple(set(args) - seen)))
        seen.update(args)
    return result[::-1]


def _stages(nodes: list[Node], late: list[Instruction], outputs: list[int]) -> tuple[Any, ...]:
    """The steps before, on and after the observations; what the middle ones take, and give."""
    wide = {j for j, node in enumerate(nodes) if node.op == "symbol" and node.varies}
    slot = {node: j for j, node in enumerate(nodes)}
    for j, node in enumerate(nodes):
        if node.op is not DOT and any(slot[x] in wide for x in node.args):
            wide.add(j)
    during = [x for x in late if x[1] in wide or nodes[x[1]].op is DOT]
    sums = [out for _, out, _ in during if out not in wide]
    before, after = (
        [x for x in late if x not in during and nodes[x[1]].varies == k] for k in (0, 1)
    )
    inputs = {j for _, _, args in during for j in args} - {out for _, out, _ in during}
    everything = range(len(nodes))
    steps = (before, everything), (during, [*inputs, *sums, *outputs]), (after, everything)
    before, during, after = (_with_last_uses(*x) for x in steps)
    return before, _in_place(during), after, sorted(inputs), sums


def _in_place(instructions: list[Any]) -> list[Any]:
    """Steps write over an array that is no longer needed, which keeps the work in the cache."""
    own, result = set[int](), []
    for function, out, args, spent in instructions:
        ufunc = _UFUNCS.get(function, function)
        if isinstance(ufunc, np.ufunc):
            if free := sorted(own.intersection(spent)):
                function, args = ufunc, (*args, free[0])
            own.add(out)
        result.append((function, out, args, spent))
    return result


def _run(instructions: list[Any], values: list[Any]) -> None:
    for function, out, args, spent in instructions:
        if len(args) == 2:  # the common cases, without the cost of unpacking
            values[out] = function(values[args[0]], values[args[1]])
        elif len(args) == 1:
            values[out] = function(values[args[0]])
        elif len(args) == 3:
            values[out] = function(values[args[0]], values[args[1]], values[args[2]])
        else:
            values[out] = function(*[values[j] for j in args])
        for j in spent:
            values[j] = None


def compile_values(data: Sequence[Node], parameters: Sequence[Node], *outputs: Node) -> Program:
    return Program(data, parameters, list(map(Lowering(data), outputs)))
