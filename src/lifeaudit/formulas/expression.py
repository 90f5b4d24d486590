"""Expressions as shared graphs, with sums and products in one canonical form.

Equal expressions are the same object, so like terms cancel and nothing is computed twice. Each
carries bounds on its value, from which the rewriting rules know its sign.
"""

import math
import threading
import zlib
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any
from weakref import WeakValueDictionary

Bounds = tuple[float, float]
REAL, POSITIVE = (-math.inf, math.inf), (0.0, math.inf)
REMEMBERED = 4096  # results of an operation, as rewriting a formula meets most of them many times


@dataclass(frozen=True, eq=False)
class Function:
    """`evaluate` takes the arguments, and then the values that `shared` names, as arrays."""

    name: str
    evaluate: Callable[..., Any]
    bounds: Bounds | Callable[..., Bounds] = REAL
    shared: Callable[..., tuple["Node", ...]] | None = None
    # For a function that is made at run time: its derivative in one argument.
    partial: Callable[["Node", int], "Node"] | None = None
    # For a function that runs a program of its own: the error of its result, from its arguments.
    error: Callable[..., Any] | None = None


class Node:
    """A "number", a "symbol", a "sum", a "product", or a call of a `Function`.

    `data` is the number, the symbol's name, the terms' coefficients or the factors' exponents.
    `varies` says whether the node depends on the observation, and not on parameters alone.
    """

    __slots__ = ("__weakref__", "args", "data", "high", "key", "low", "op", "symbols", "varies")
    op: str | Function
    args: tuple["Node", ...]
    data: Any
    key: int  # orders terms by their structure alone, so that results repeat to the last bit
    low: float
    high: float
    symbols: frozenset[str]
    varies: bool

    @property
    def sign(self) -> int:
        """1 or -1; 0 if it is not known."""
        return 1 if self.low >= 0 else -1 if self.high <= 0 else 0

    def __add__(self, other: "Node | float") -> "Node":
        return add([(self, 1), (wrap(other), 1)])

    def __sub__(self, other: "Node | float") -> "Node":
        return add([(self, 1), (wrap(other), -1)])

    def __rsub__(self, other: float) -> "Node":
        return add([(self, -1), (ONE, other)])

    def __neg__(self) -> "Node":
        return add([(self, -1)])

    def __mul__(self, other: "Node | float") -> "Node":
        return multiply([(self, 1), (wrap(other), 1)])

    def __truediv__(self, other: "Node | float") -> "Node":
        return multiply([(self, 1), (wrap(other), -1)])

    def __rtruediv__(self, other: float) -> "Node":
        return multiply([(self, -1), (wrap(other), 1)])

    def __pow__(self, exponent: float) -> "Node":
        return multiply([(self, exponent)])

    __radd__, __rmul__ = __add__, __mul__

    def __repr__(self) -> str:
        if isinstance(self.op, Function):
            return f"{self.op.name}({', '.join(map(repr, self.args))})"
        if not self.args:
            return str(self.data)
        form, glue = ("{1:g}*{0}", " + ") if self.op == "sum" else ("{0}^{1:g}", " * ")
        return f"({glue.join(form.format(*x) for x in zip(self.args, self.data, strict=True))})"


_NODES: WeakValueDictionary[tuple[Any, ...], Node] = WeakValueDictionary()
_INTERNING = threading.Lock()


def _node(
    op: str | Function,
    args: tuple[Node, ...],
    data: Any,
    bounds: Callable[[], Bounds],
    *tag: Any,
    varies: bool = False,
) -> Node:
    identity = (op, args, data, *tag)
    if (existing := _NODES.get(identity)) is not None:
        return existing
    if op != "symbol" and data is not None and any(map(math.isnan, data if args else [data])):
        raise FloatingPointError("a constant is not a number")
    node = Node()
    node.op, node.args, node.data = op, args, data
    low, high = bounds()
    node.low, node.high = (low if low == low else -math.inf), (high if high == high else math.inf)
    name = op.name if isinstance(op, Function) else op
    node.key = hash((zlib.crc32(f"{name}{data}".encode()), *(x.key for x in args)))
    node.symbols = frozenset([data] if op == "symbol" else ()).union(*(x.symbols for x in args))
    node.varies = varies or any(x.varies for x in args)
    with _INTERNING:  # other threads see a node only when it is whole, and all get the same one
        return _NODES.setdefault(identity, node)


@lru_cache(REMEMBERED)
def number(value: float) -> Node:
    value = float(value) + 0.0  # no negative zero
    return _node("number", (), value, lambda: (value, value))


def symbol(name: str, bounds: Bounds = REAL, varies: bool = False) -> Node:
    return _node("symbol", (), name, lambda: bounds, bounds, varies, varies=varies)


def wrap(value: Node | float) -> Node:
    return value if isinstance(value, Node) else number(value)


ZERO, ONE = number(0), number(1)


def call(function: Function, *args: Node) -> Node:
    rule = function.bounds
    return _node(function, args, None, lambda: rule(*args) if callable(rule) else rule)


def operation(function: Function, *args: Node) -> Node:
    """A call that is a step of a program. It is never simplified, so it needs no bounds."""
    return _node(function, args, None, lambda: REAL, "operation")


def terms(node: Node) -> dict[Node, float]:
    """The terms and their coefficients. A constant is a multiple of `ONE`."""
    if node.op == "sum":
        return dict(zip(node.args, node.data, strict=True))
    return {node: 1.0} if node.op != "number" else {ONE: node.data} if node.data else {}


def factors(node: Node) -> tuple[float, dict[Node, float]]:
    """The numerical coefficient, and the bases with their exponents."""
    if node.op == "number":
        return node.data, {}
    if node.op == "sum" and len(node.args) == 1:
        return node.data[0], factors(node.args[0])[1]
    return 1.0, dict(zip(node.args, node.data, strict=True)) if node.op == "product" else {node: 1}


def _gathered(pairs: Iterable[tuple[Node, float]]) -> list[tuple[Node, float]]:
    totals: dict[Node, float] = {}
    for node, amount in pairs:
        total = totals.get(node, 0.0) + amount
        totals[node] = 0.0 if abs(total) < 1e-15 * abs(amount) else total  # 1 - 0.3 - 0.7 is 0
    return sorted((pair for pair in totals.items() if pair[1]), key=lambda pair: pair[0].key)


def add(parts: Iterable[tuple[Node, float]]) -> Node:
    return _sum(tuple(parts))


@lru_cache(REMEMBERED)
def _sum(parts: tuple[tuple[Node, float], ...]) -> Node:
    kept = _gathered((x, c * weight) for part, weight in parts for x, c in terms(part).items())
    if not kept or (len(kept) == 1 and kept[0][0] is ONE):
        return number(kept[0][1] if kept else 0)
    if len(kept) == 1 and kept[0][1] == 1:
        return kept[0][0]

    def bounds() -> Bounds:
        lows, highs = zip(*(sorted((c * x.low, c * x.high)) for x, c in kept), strict=True)
        return sum(lows), sum(highs)

    return _node("sum", tuple(x for x, _ in kept), tuple(c for _, c in kept), bounds)


def total(parts: Iterable[Node]) -> Node:
    return add((part, 1) for part in parts)


def multiply(parts: Iterable[tuple[Node, float]]) -> Node:
    """Exponents are whole numbers, unless the base is known to be positive."""
    return _product(tuple(parts))


@lru_cache(REMEMBERED)
def _product(parts: tuple[tuple[Node, float], ...]) -> Node:
    coefficient, pairs = 1.0, list[tuple[Node, float]]()
    for part, exponent in parts:
        own, bases = factors(part)
        if exponent % 1 and (own < 0 or any(x.sign < 1 for x in bases)):
            own, bases = 1.0, {part: 1}
        coefficient *= _power(own, exponent)
        pairs += [(base, power * exponent) for base, power in bases.items()]
    kept = _gathered(pairs)
    if not (kept and coefficient):
        return number(coefficient)
    if len(kept) == 1 and kept[0][1] == 1:
        return add([(kept[0][0], coefficient)])
    ordered_bases, exponents = zip(*kept, strict=True)
    node = _node("product", ordered_bases, exponents, lambda: _product_bounds(kept))
    return node if coefficient == 1 else add([(node, coefficient)])


def _power(base: float, exponent: float) -> float:
    try:
        return math.pow(base, exponent)
    except (OverflowError, ValueError):
        return math.copysign(math.inf, base if exponent % 2 else 1)


def _product_bounds(pairs: list[tuple[Node, float]]) -> Bounds:
    low = high = 1.0
    for base, exponent in pairs:
        ends = [_power(x or 0.0 * base.sign, exponent) for x in (base.low, base.high)]
        if not base.sign:
            ends += [0.0] if exponent > 0 else [math.inf, -math.inf if exponent % 2 else 0.0]
        corners = [a * b if a and b else 0.0 for a in (low, high) for b in ends]
        low, high = min(corners), max(corners)
    return low, high


def common_factor(node: Node) -> tuple[Node, Node]:
    """What all the terms of a sum share, and the sum without it."""
    parts = terms(node)
    if len(parts) < 2:
        return node, ONE
    first, *others = (factors(part)[1] for part in parts)
    shared = []
    for base, exponent in first.items():
        exponents = [exponent, *(other.get(base, 0) for other in others)]
        if all(x * exponent > 0 for x in exponents):
            shared.append((base, min(exponents, key=abs)))
    sizes = {abs(c) for c in parts.values()}
    common = multiply(shared) * (sizes.pop() if len(sizes) == 1 else 1)
    return common, add((part / common, c) for part, c in parts.items())


def separate(node: Node) -> tuple[Node, Node]:
    """The factors that depend on the parameters alone, and the rest."""
    coefficient, bases = factors(node)
    fixed, varying = ([x for x in bases.items() if x[0].varies == kind] for kind in (False, True))
    return multiply(fixed) * coefficient, multiply(varying)


def collect(node: Node) -> Node:
    """Terms that differ only in their parameters become one: (b - 1) λ x + λ x is b λ x."""
    if node.op != "sum" or not node.varies:
        return node
    groups: dict[Node, list[Node]] = {}
    for part, c in terms(node).items():
        fixed, varying = separate(part)
        groups.setdefault(varying, []).append(fixed * c)
    merged = []
    for varying, parts in groups.items():
        common, rest = (total(parts), ONE) if varying is ONE else common_factor(total(parts))
        merged.append(common * rest * varying)
    return total(merged)


def ordered(roots: Iterable[Node], children: Callable[[Node], Iterable[Node]]) -> list[Node]:
    """Each node once, after its children. A loop, as derivatives nest too deep for recursion."""
    done: dict[Node, None] = {}
    stack = [(root, False) for root in roots][::-1]
    while stack:
        node, ready = stack.pop()
        if ready:
            done[node] = None
        elif node not in done:
            stack += [(node, True), *((child, False) for child in list(children(node))[::-1])]
    return list(done)


def descendants(*roots: Node) -> list[Node]:
    return ordered(roots, lambda node: node.args)


def replace(root: Node, values: Mapping[Node, Node], apply: Callable[..., Node] = call) -> Node:
    """`root` with some nodes replaced. `apply` makes each call anew, and may simplify it."""
    new = dict(values)
    for node in ordered([root], lambda x: () if x in values else x.args):
        if node in new:
            continue
        args = tuple(new[x] for x in node.args)
        if args == node.args:
            new[node] = node
        elif isinstance(node.op, Function):
            new[node] = apply(node.op, *args)
        else:
            new[node] = (add if node.op == "sum" else multiply)(zip(args, node.data, strict=True))
    return new[root]
