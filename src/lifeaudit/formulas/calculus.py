"""Derivatives and inverses of expressions."""

import math
from collections.abc import Callable
from functools import cache, partial

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.formulas import functions as fn
from lifeaudit.formulas.expression import (
    ONE,
    POSITIVE,
    ZERO,
    Function,
    Node,
    call,
    collect,
    common_factor,
    ordered,
    replace,
    symbol,
    total,
)
from lifeaudit.formulas.logarithms import (
    apply,
    exp,
    log,
    log_beta,
    log_odds,
    reversed_cumhaz,
    softplus,
)


def _log_ratio(z: Node) -> Node:
    return call(fn.LOG_RATIO, z)


def _flip(z: Node) -> Node:
    return log(reversed_cumhaz(z))


def _log_density(node: Node) -> Node:
    """Of the distribution whose z is `node`, in its last argument."""
    *shapes, w = node.args
    if node.op is fn.NORMAL_Z:
        return -(w**2) / 2 - math.log(2 * math.pi) / 2
    if node.op is fn.GAMMA_Z:
        return -shapes[0] * call(fn.EXPM1MX, w) - call(fn.STIRLING, shapes[0])
    a, b = shapes
    logit = w + log(a) - log(b)
    return -a * softplus(-logit) - b * softplus(logit) - log_beta(a, b)


# From the argument and the value. Where it can, each is a product, so that its log is a sum.
_SLOPES: dict[Function, Callable[[Node, Node], Node]] = {
    fn.EXP: lambda u, value: value,
    fn.EXPM1: lambda u, value: exp(u),
    fn.EXPM1MX: lambda u, value: call(fn.EXPM1, u),
    fn.LOG: lambda u, value: 1 / u,
    fn.LOG1P: lambda u, value: exp(-value),
    fn.LOG_EDGE: lambda u, value: 1 / u,
    fn.INSIDE: lambda u, value: ZERO,
    fn.LOG_GAP: lambda u, value: call(fn.INVERSE_GAP, u),
    fn.INVERSE_GAP: lambda u, value: -(value**2),
    fn.SIN: lambda u, value: call(fn.COS, u),
    fn.COS: lambda u, value: -call(fn.SIN, u),
    fn.ASIN: lambda u, value: exp(-log((1 - u) * (1 + u)) / 2),
    fn.ACOS: lambda u, value: -exp(-log((1 - u) * (1 + u)) / 2),
    fn.ATAN: lambda u, value: 1 / (1 + u**2),
    fn.SINH: lambda u, value: (exp(u) + exp(-u)) / 2,
    fn.ASINH: lambda u, value: exp(-log(1 + u**2) / 2),
    fn.SAME: lambda u, value: ONE,
    fn.NONNEGATIVE: lambda u, value: ONE,
    fn.SOFTPLUS: lambda y, value: exp(-softplus(-y)),
    fn.LOG_SOFTPLUS: lambda y, value: exp(-_log_ratio(value)),
    fn.REVERSED: lambda z, value: -exp(_log_ratio(z) - exp(z)),
    fn.FLIP: lambda z, value: -exp(_log_ratio(z) - _log_ratio(value)),
    fn.LOG_ODDS: lambda z, value: exp(_log_ratio(z)),
    fn.LOG_RATIO: lambda z, value: 1 - exp(value - exp(z)),
}
_SPECIAL = (fn.NORMAL_Z, fn.GAMMA_Z, fn.BETA_Z)


def partial_derivative(node: Node, j: int) -> Node:
    """In argument number j."""
    if node.op == "sum":
        return ONE * node.data[j]
    if node.op == "product":
        return node / node.args[j] * node.data[j]
    assert isinstance(node.op, Function)
    if node.op.partial:
        return node.op.partial(node, j)
    if node.op is fn.LOGIT:
        return ZERO if j else ONE
    if node.op is fn.POWER:  # a series keeps a power of parameters as it was printed
        base, exponent = node.args
        return node * (log(base) if j else exponent / base)
    if node.op not in _SPECIAL:
        return _SLOPES[node.op](node.args[0], node)
    if j == len(node.args) - 1:
        return exp(_log_density(node) + exp(node) - node)
    return call(_in_shapes(node.op, j), *node.args) / node.args[j]


@cache
def _in_shapes(function: Function, *shapes: int) -> Function:
    """A derivative of the incomplete gamma or beta function in the logs of its shapes.

    These alone have no closed form. Only a censored observation needs them.
    """

    def further(node: Node, j: int) -> Node:
        if j < len(node.args) - 1:
            return call(_in_shapes(function, *sorted((*shapes, j))), *node.args) / node.args[j]
        (shape,) = shapes  # the order of the two derivatives does not matter
        return _mixed(function, node.args, shape)

    return Function(
        f"{function.name}{shapes}",
        lambda *args: _differences(args[-1], shapes),
        shared=lambda *args: (call(_on_stencil(function), *args),),
        partial=further,
    )


_STEP, _OFFSETS = 0.01, np.array([-2, -1, 1, 2])


@cache
def _on_stencil(function: Function) -> Function:
    """The function at its arguments, then moved along each shape, and along both together."""

    def evaluate(*args: Array) -> Array:
        *shapes, last = np.broadcast_arrays(*args)
        directions = np.array([[1]] if len(shapes) == 1 else [[1, 0], [0, 1], [1, 1]])
        steps = np.vstack([0 * directions[0], *(np.outer(_OFFSETS, x) for x in directions)])
        moved = (
            np.multiply.outer(np.exp(_STEP * k), x) for k, x in zip(steps.T, shapes, strict=True)
        )
        return function.evaluate(*moved, last)

    return Function(f"{function.name}_stencil", evaluate)


def _differences(values: Array, shapes: tuple[int, ...]) -> Array:
    """Central differences of fourth order, good to about nine digits."""

    def along(direction: int, weights: list[int]) -> Array:
        return np.tensordot(weights, values[1 + 4 * direction :][:4] - values[0], 1) / 12

    if len(shapes) == 1:
        return along(shapes[0], [1, -8, 8, -1]) / _STEP
    bends = [
        along(j, [-1, 16, 16, -1]) / _STEP**2
        for j in (range(3) if len({*shapes}) > 1 else shapes[:1])
    ]
    return bends[0] if len(bends) == 1 else (bends[2] - bends[0] - bends[1]) / 2


def _mixed(function: Function, args: tuple[Node, ...], shape: int) -> Node:
    plain = [symbol(f"#{j}", POSITIVE) for j in range(len(args) - 1)] + [symbol("#", varies=True)]
    slope = partial_derivative(call(function, *plain), len(args) - 1)
    mixed = slope * derivative(log(slope), plain[shape]) * plain[shape]
    return replace(mixed, dict(zip(plain, args, strict=True)), apply)


def _joined(condition: Node, first: Node, second: Node) -> Node:
    return first if first is second else call(fn.JOIN, condition, first, second)


def derivative(root: Node, variable: Node) -> Node:
    """With common factors taken out of each sum, ready for its log to be taken."""
    slopes = {variable: ONE}
    # A condition has no derivative, and is still as it was printed.
    for node in ordered([root], lambda part: part.args[1:] if part.op is fn.SELECT else part.args):
        moving = [j for j, x in enumerate(node.args) if x in slopes]
        if not moving:
            continue
        if node.op is fn.LOGIT and variable.varies:
            density = node.args[1] * slopes[node.args[2]]
            slopes[node] = density * exp(softplus(node) + softplus(-node))
        elif node.op is fn.SELECT:
            slopes[node] = call(
                fn.SELECT, node.args[0], *(slopes.get(x, ZERO) for x in node.args[1:])
            )
        elif node.op is fn.JOIN:
            slopes[node] = _joined(node.args[0], *(slopes.get(x, ZERO) for x in node.args[1:]))
        else:
            parts = (partial_derivative(node, j) * slopes[node.args[j]] for j in moving)
            common, rest = common_factor(collect(total(parts)))
            slopes[node] = common * rest
    return slopes.get(root, ZERO)


# From the value back to the last argument.
_INVERSES: dict[Function, Callable[..., Node]] = {
    fn.EXP: log,
    fn.EXPM1: partial(call, fn.LOG1P),
    fn.LOG: exp,
    fn.LOG1P: partial(call, fn.EXPM1),
    fn.SINH: partial(call, fn.ASINH),
    fn.ASINH: partial(call, fn.SINH),
    fn.SAME: lambda value: value,
    fn.NONNEGATIVE: lambda value: value,
    fn.SOFTPLUS: lambda value: log_odds(log(value)),
    fn.LOG_SOFTPLUS: log_odds,
    fn.REVERSED: lambda value: _flip(log(value)),
    fn.FLIP: _flip,
    fn.LOG_ODDS: lambda value: log(softplus(value)),
    fn.NORMAL_Z: partial(call, fn.NORMAL_FROM_Z),
    fn.GAMMA_Z: partial(call, fn.GAMMA_FROM_Z),
}


def solve(node: Node, value: Node) -> Node | None:
    """The varying symbol at which `node` has this value, if it occurs once and can be undone."""
    while node.args:
        args = node.args[:1] if node.op is fn.LOGIT else node.args
        moving = [j for j, x in enumerate(args) if x.varies]
        if len(moving) != 1:
            return None
        inner = args[moving[0]]
        if node.op == "sum":
            value = (value - (node - inner * node.data[moving[0]])) / node.data[moving[0]]
        elif node.op == "product":
            power = node.data[moving[0]]
            value = value / (node / inner**power)
            if abs(power) != 1 and inner.sign != 1:
                return None
            value = value**power if abs(power) == 1 else exp(log(value) / power)
        elif node.op in _INVERSES and inner is args[-1]:
            value = _INVERSES[node.op](*args[:-1], value)
        elif node.op is not fn.LOGIT:
            return None
        node = inner
    return value
