"""Exact gradients and Hessians, by forward-mode differentiation of an expression.

See Griewank and Walther, Evaluating Derivatives (2008), chapters 3, 10 and 13. A derivative is kept
as a sum of products of arrays over the observations, each with a coefficient that depends on the
parameters alone. The coefficients are applied after summing, and a last product is a dot product.
"""

from collections.abc import Sequence
from functools import cache
from itertools import combinations_with_replacement

import numpy as np

from lifeaudit.formulas import functions as fn
from lifeaudit.formulas.calculus import partial_derivative
from lifeaudit.formulas.expression import (
    ONE,
    ZERO,
    Node,
    call,
    descendants,
    factors,
    multiply,
    operation,
    replace,
    symbol,
    terms,
    total,
)
from lifeaudit.formulas.logarithms import exp
from lifeaudit.formulas.program import DOT, Lowering, Program, times

Arrays = tuple[Node, ...]  # lowered, to be multiplied
Linear = dict[Arrays, Node]  # each product's coefficient
Jet = dict[tuple[Node, ...], Linear]  # by the variables that it is differentiated in


def in_logs(variable: Node) -> bool:
    """A positive parameter is differentiated in its log, and any other as it is."""
    return variable.low == 0 and variable.high == np.inf and variable.data[0] != "#"


class _Algebra:
    """Sums and products of `Linear`s, and the operations that compute them."""

    def __init__(self, data: Sequence[Node]) -> None:
        self.lower = Lowering(data)
        self.products: dict[Arrays, Node] = {(): ONE}
        self.linear = cache(self._linear)

    def _linear(self, node: Node) -> Linear:
        if not node.varies:
            return {} if node is ZERO else {(): node}
        coefficient, bases = factors(node)
        outside = [x for x in bases.items() if not x[0].varies and x[0].op is not fn.EXP]
        fixed = multiply(outside) * coefficient
        return {(self.lower(node / fixed),): fixed}

    def times(self, a: Linear, b: Linear) -> Linear:
        if not (a and b):
            return {}
        if set(a) != {()}:
            a, b = b, a
        if set(a) != {()}:  # neither is a mere coefficient
            a, b = self.merged(a), self.merged(b)
        ((x, c),) = a.items()
        return {tuple(sorted(x + y, key=lambda z: z.key)): c * d for y, d in b.items()}

    def merged(self, a: Linear) -> Linear:
        """As one array, so that it is multiplied once."""
        if len(a) < 2:
            return a
        common = next(c for x, c in a.items() if x)
        is_shared = all(c / common in (ONE, -ONE) for x, c in a.items() if x)
        divides_by_zero = () in a and not common.sign  # as 1 + (α - 1) S would, at α = 1
        if divides_by_zero or not is_shared:
            common = ONE
        return {(self.array({x: c / common for x, c in a.items()}),): common}

    def _split(self, arrays: Arrays) -> tuple[Node, Node]:
        """Two factors, of which as much as possible has been computed already."""
        choices = [(arrays[:j] + arrays[j + 1 :], arrays[j : j + 1]) for j in range(len(arrays))]
        if len(arrays) > 3:
            pairs = ((i, j) for j in range(len(arrays)) for i in range(j))
            choices += [
                (arrays[:i] + arrays[i + 1 : j] + arrays[j + 1 :], (arrays[i], arrays[j]))
                for i, j in pairs
            ]

        def missing(halves: tuple[Arrays, Arrays]) -> int:
            return sum(len(x) - 1 for x in halves if x not in self.products)

        first, second = min(choices, key=missing)
        return self.product(first), self.product(second)

    def product(self, arrays: Arrays) -> Node:
        if arrays not in self.products:
            self.products[arrays] = times(*self._split(arrays)) if arrays[1:] else arrays[0]
        return self.products[arrays]

    def _combined(self, parts: Sequence[tuple[Node, Node]]) -> Node:
        signed = ((x, c, factors(c)[0] < 0) for x, c in parts)
        return self.lower.signed_sum(
            (times(self.lower(-c if minus else c), x), minus) for x, c, minus in signed
        )

    def array(self, a: Linear) -> Node:
        return self._combined([(self.product(x), c) for x, c in a.items()])

    def summed(self, a: Linear, ones: Node, weight: Node) -> Node:
        parts = []
        for arrays, c in a.items():
            shared = self.product(
                tuple(x for x in arrays if not x.varies)
            )  # a choice of two constants
            each = tuple(sorted((x for x in (*arrays, weight) if x.varies), key=lambda z: z.key))
            pair = self._split(each) if each[1:] else (ones, *(each or (ones,)))
            parts.append((times(shared, operation(DOT, *sorted(pair, key=lambda z: z.key))), c))
        return self._combined(parts)


def _sum(*parts: Linear) -> Linear:
    result: Linear = {}
    for part in parts:
        for x, c in part.items():
            result[x] = result[x] + c if x in result else c
    return {x: c for x, c in result.items() if c is not ZERO}


class _Differentiator(_Algebra):
    def __init__(self, data: Sequence[Node]) -> None:
        super().__init__(data)
        self.first, self.second = cache(self._first), cache(self._second)
        self.partials = cache(_partials)

    def _first(self, node: Node, p: Node) -> Linear:
        if p.data not in node.symbols:
            return {}
        if node is p:
            return self.linear(p if in_logs(p) else ONE)
        if _is_log_of(node, p):
            return {(): ONE}
        if node.op in fn.CHOICES:
            return self._select(node, [self.first(x, p) for x in node.args[1:]])
        pairs = self.partials(node, p.data)
        return _sum(*(self.times(self.linear(slope), self.first(x, p)) for x, slope in pairs))

    def _second(self, node: Node, p: Node, q: Node) -> Linear:
        if not node.symbols >= {p.data, q.data} or _is_log_of(node, p):
            return {}
        if node is p:
            return self.linear(p) if in_logs(p) else {}
        if node.op in fn.CHOICES:
            return self._select(node, [self.second(x, p, q) for x in node.args[1:]])
        parts = []
        for x, slope in self.partials(node, p.data):
            parts.append(self.times(self.first(slope, q), self.first(x, p)))
            parts.append(self.times(self.linear(slope), self.second(x, p, q)))
        return _sum(*parts)

    def _select(self, node: Node, branches: list[Linear]) -> Linear:
        return {(operation(fn.SELECT, self.lower(node.args[0]), *map(self.array, branches)),): ONE}

    def jet(self, root: Node, variables: Sequence[Node]) -> Jet:
        """Variables that act only through one inner node share one step of the chain rule."""
        keys = [x for order in (1, 2) for x in combinations_with_replacement(variables, order)]
        inner, stand_in, outer, rest = _bottleneck(root, variables)
        jet: Jet = {(): _sum(*(self.linear(term * c) for term, c in terms(rest).items()))}
        jet |= {key: (self.second if key[1:] else self.first)(rest, *key) for key in keys}
        if inner is None:
            return jet
        self.lower.done[stand_in] = self.lower(inner)
        others = [p for p in variables if p.data not in inner.symbols]
        outside = self.jet(outer, [stand_in, *others])
        inside = self.jet(inner, [p for p in variables if p not in others])
        slope, bend = (self.merged(outside[(stand_in,) * order]) for order in (1, 2))
        jet[()] = _sum(jet[()], outside[()])
        for key in keys:
            within, beyond = ([p for p in key if (p in others) == k] for k in (False, True))
            parts = [self.times(slope, inside[key])] if not beyond else []
            if not within:
                parts = [outside[key]]
            elif beyond:
                parts = [self.times(outside[stand_in, beyond[0]], inside[within[0],])]
            elif within[1:]:
                parts.append(self.times(self.times(bend, inside[key[:1]]), inside[key[1:]]))
            jet[key] = _sum(jet[key], *parts)
        return jet


def _bottleneck(root: Node, variables: Sequence[Node]) -> tuple[Node | None, Node, Node, Node]:
    """The first node that gathers two or more variables, and a symbol to stand in for it.

    Then the terms of `root` that depend on those variables through it alone, and the other terms.
    """
    names, parts = {p.data for p in variables}, terms(root)
    for inner in descendants(root)[:-1]:
        gathered = inner.symbols & names
        if not inner.varies or len(gathered) < 2 or inner in parts:
            continue
        stand_in = symbol(f"#{inner.key}", (inner.low, inner.high), varies=True)
        changed = {x: _in_terms_of(x, inner, stand_in) for x in parts}
        through = [x for x, y in changed.items() if y is not x and not y.symbols & gathered]
        if through:
            outer = total(changed[x] * parts[x] for x in through)
            return inner, stand_in, outer, root - total(x * parts[x] for x in through)
    return None, ZERO, ZERO, root


def _in_terms_of(node: Node, inner: Node, stand_in: Node) -> Node:
    """Put a symbol for `inner`, also where it is spelt otherwise.

    With s for β v + log λ, both exp(β v + log λ) and λ exp(β v) become exp(s).
    """
    varying = [(term, c) for term, c in terms(inner).items() if term.varies]
    if inner.op != "sum" or len(varying) > 1:
        return replace(node, {inner: stand_in})
    ((term, c),) = varying
    power = call(fn.EXP, term)
    return replace(node, {inner: stand_in, power: exp((stand_in - inner) / c + term)})


def _is_log_of(node: Node, p: Node) -> bool:
    return node.op is fn.LOG and node.args[0] is p and in_logs(p)


def _partials(node: Node, name: str) -> list[tuple[Node, Node]]:
    """Each argument that depends on the named symbol, with the node's derivative in it."""
    if node.op is fn.LOG and node.args[0].op == "product":  # the sum of its factors' logs
        bases = factors(node.args[0])[1].items()
        if not any(base.op is fn.EXP for base, _ in bases):
            return [(base, power / base) for base, power in bases if name in base.symbols]
    pairs = []
    for j, x in enumerate(node.args):
        if name in x.symbols and node.op == "product" and x.op is fn.EXP:
            pairs.append((x.args[0], node * node.data[j]))  # exp(-y) must not pass through exp(y)
        elif name in x.symbols:
            pairs.append((x, partial_derivative(node, j)))
    return [pair for pair in pairs if pair[1] is not ZERO]


def _with_expm1(root: Node) -> Node:
    """Write exp(H) (1 - exp(-H)), a form that suits logs, as the much cheaper expm1(H)."""
    shorter = {}
    for node in descendants(root):
        for base, power in factors(node)[1].items() if node.op == "product" else ():
            if base.op is fn.EXP and base.args[0].op is fn.REVERSED and power == -1:
                cumhaz = exp(base.args[0].args[0])
                rest = node * base / exp(cumhaz)
                if not any(other.op is fn.EXP for other in factors(rest)[1]):
                    shorter[node] = rest * call(fn.EXPM1, cumhaz)
    return replace(root, shorter)


def compile_derivatives(
    data: Sequence[Node],
    parameters: Sequence[Node],
    variables: Sequence[Node],
    roots: Sequence[Node],
    ones: Node | None = None,
    weight: Node = ONE,
    counts: Sequence[Node] = (),
) -> Program:
    """For each root: its value, its gradient, and its Hessian's upper triangle by rows.

    With `ones`, a data symbol that is 1 for each observation, they are summed with `weight`,
    and followed by the plain sums of `counts`.
    """
    tool, outputs = _Differentiator(data), []
    for root in roots:
        jet = tool.jet(_with_expm1(root), variables).values()
        outputs += [tool.array(x) if ones is None else tool.summed(x, ones, weight) for x in jet]
    if ones is not None:
        outputs += [tool.summed(tool.linear(count), ones, ONE) for count in counts]
    return Program(data, parameters, outputs)
