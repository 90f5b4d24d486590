"""Lambert's W and the modified Bessel functions, in logs, with their derivatives.

Equation numbers are those of the NIST Digital Library of Mathematical Functions.
"""

import math
from collections.abc import Callable
from functools import cache

import numpy as np
from numpy.polynomial.polynomial import polyval
from scipy import special

from lifeaudit.arrays import Array, quiet
from lifeaudit.formulas import functions as fn
from lifeaudit.formulas.calculus import derivative
from lifeaudit.formulas.expression import Bounds, Function, Node, call, replace, symbol
from lifeaudit.formulas.logarithms import apply, exp, log, softplus
from lifeaudit.formulas.special import LOG_2, expm1mx, patch

_BRANCH_POINT = -1 / math.e
_ROUNDING = 1e-15  # by which an argument at the branch point may miss it


def _principal(u: Array) -> Array:
    value = np.where(u > _BRANCH_POINT, special.lambertw(u).real, -1.0)
    return np.where(u >= _BRANCH_POINT - _ROUNDING, value, np.nan)


@quiet
def _principal_bounds(u: Node) -> Bounds:
    low, high = _principal(np.array([max(u.low, _BRANCH_POINT), u.high]))
    return float(low), float(high)


def _log_omega(y: Array) -> Array:
    """Return log W(exp(y)), which is y - W(exp(y))."""
    omega = special.wrightomega(y)
    return np.where(y < 0, y - omega, np.log(omega))


def _log_lower_branch(y: Array) -> Array:
    """Return t = log(-W₋₁(-exp(y))), by Newton's method on exp(t) - 1 - t = -1 - y."""
    depth = np.where(np.abs(1 + y) < _ROUNDING, 0, -1 - y)
    t = np.log1p(depth + np.sqrt(2 * depth))  # within a tenth of the root
    for _ in range(5):
        slope = np.expm1(t)
        t = np.where((t > 0) & (t < np.inf), t - (expm1mx(t, slope) - depth) / slope, t)
    return t


LAMBERTW = Function(
    "lambertw", _principal, _principal_bounds, partial=lambda w, _: exp(-w) / (1 + w)
)
_LOG_OMEGA = Function("log_omega", _log_omega, partial=lambda t, _: exp(-softplus(t)))
_LOG_LOWER_BRANCH = Function(
    "log_lower_branch",
    _log_lower_branch,
    (0, math.inf),
    partial=lambda t, _: -1 / call(fn.EXPM1, t),
)


def lambertw(u: Node) -> Node:
    """Return the principal branch of W, through its log where the argument is positive."""
    return exp(call(_LOG_OMEGA, log(u))) if u.sign == 1 else call(LAMBERTW, u)


def lambertwm1(u: Node) -> Node:
    """Return the branch of W that is below -1."""
    return -exp(call(_LOG_LOWER_BRANCH, log(-u)))


# Debye's polynomials U_k(p)/p^k, in powers of p² (10.41.10).
_DEBYE = (
    np.array([3, -5]) / 24,
    np.array([81, -462, 385]) / 1152,
    np.array([30375, -369603, 765765, -425425]) / 414720,
    np.array([4465125, -94121676, 349922430, -446185740, 185910725]) / 39813120,
)
_LARGE = 50  # an order or an argument from which those four give eleven digits
_I, _K = 1, -1  # the sign of x in the exponential by which each kind grows


def _debye(kind: int, order: Array, log_x: Array) -> Array:
    """Return the scaled log for a large order or argument (10.41.3 and 10.41.4)."""
    order, x = np.abs(order), np.exp(log_x)
    radius = np.hypot(order, x)
    exponent = order**2 / (radius + x) - order * np.arcsinh(order / x)
    exponent = np.where(log_x < -600, order * (1 + log_x - np.log(2 * order)), exponent)
    corrections = (
        polyval((order / radius) ** 2, coefficients) * (kind / radius) ** power
        for power, coefficients in enumerate(_DEBYE, 1)
    )
    return (
        kind * (exponent - np.log(np.pi) / 2) - np.log(2 * radius) / 2 + np.log1p(sum(corrections))
    )


def _near_zero(kind: int, order: Array, log_x: Array) -> Array:
    """Return the scaled log for an argument so small that the function is a power of it."""
    log_half, x = log_x - LOG_2, np.exp(log_x)
    if kind == _I:
        return order * log_half - special.gammaln(order + 1) - x
    order = np.maximum(np.abs(order), 1e-8)  # K is even in its order, and so is flat at 0
    # Below an order of 1, the opposite power counts too (10.27.4).
    opposite = 2 * order * log_half + special.gammaln(1 - order) - special.gammaln(1 + order)
    both = np.where(order < 0.5, np.log(-np.expm1(opposite)), 0)
    return special.gammaln(order) - LOG_2 - order * log_half + both + x


def _scaled_log(kind: int, order: Array, log_x: Array) -> Array:
    """Return log(I(x) exp(-x)) or log(K(x) exp(x)), also where SciPy's value is out of range."""
    x = np.exp(log_x)
    scaled = special.ive(order, x) if kind == _I else special.kve(order, x)
    value = np.log(scaled)
    out_of_range = (~(np.abs(value) < 650) | (log_x < -650)) & ~(scaled < 0)
    large = np.hypot(order, x) >= _LARGE
    value = patch(value, out_of_range & large, lambda *at: _debye(kind, *at), order, log_x)
    return patch(value, out_of_range & ~large, lambda *at: _near_zero(kind, *at), order, log_x)


_STENCIL = np.arange(-3.0, 4.0)
_ORDER, _LOG_X = symbol("#order"), symbol("#log_x", varies=True)


def _in_order(kind: int, count: int) -> Callable[[Array, Array], Array]:
    """Return a derivative in the order, by central differences good to about nine digits."""
    weights = math.factorial(count) * np.linalg.inv(np.vander(_STENCIL, increasing=True))[count]

    def evaluate(order: Array, log_x: Array) -> Array:
        order, log_x = np.broadcast_arrays(order, log_x)
        # The distance over which the log bends: I has a zero near -1, and K a corner at 0.
        corner = np.abs(order) + 1 / (1 + np.maximum(-log_x, 0))
        reach = (np.abs(order + 1) if kind == _I else corner) + np.exp(np.minimum(log_x, 20) / 2)
        step = reach / 100
        values = _scaled_log(kind, order + np.multiply.outer(_STENCIL, step), log_x)
        return np.tensordot(weights, values - values[3], 1) / step**count

    return evaluate


@cache
def _bessel(kind: int, count: int) -> Function:
    """Return the scaled log at an order and log x, or its `count`-th derivative in the order."""

    def partial(node: Node, j: int) -> Node:
        if j == 0:
            return call(_bessel(kind, count + 1), *node.args)
        own, following = (call(_bessel(kind, 0), _ORDER + k, _LOG_X) for k in (0, 1))
        slope = _ORDER + kind * (exp(_LOG_X + following - own) - exp(_LOG_X))  # 10.29.2
        for _ in range(count):
            slope = derivative(slope, _ORDER)
        return replace(slope, dict(zip((_ORDER, _LOG_X), node.args, strict=True)), apply)

    evaluate = _in_order(kind, count) if count else lambda *at: _scaled_log(kind, *at)
    # The log of a value near 1 has an absolute error, however small the log itself is.
    return Function(f"bessel({kind}, {count})", evaluate, partial=partial, error=lambda *_: 1e-15)


def besseli(order: Node, u: Node) -> Node:
    """Return I. Of a whole order, it takes negative arguments too."""
    if u.sign != 1 and order.op == "number" and order.data % 1 == 0:
        log_size, power = log(u**2) / 2, order.data % 2
        scaled = call(_bessel(_I, 0), order, log_size)
        return u**power * exp(scaled + exp(log_size) - log_size * power)
    return exp(call(_bessel(_I, 0), order, log(u)) + u)


def besselk(order: Node, u: Node) -> Node:
    """Return K."""
    return exp(call(_bessel(_K, 0), order, log(u)) - u)


def _bessel_as_printed(kind: int) -> Function:
    def slope(node: Node, _: int) -> Node:  # 10.29.1
        order, u = node.args
        return (call(bessel, order - 1, u) + call(bessel, order + 1, u)) * (kind / 2)

    bessel: Function = Function(
        f"bessel({kind})", special.iv if kind == _I else special.kv, partial=slope
    )
    return bessel


# The functions as they stand in a formula, with their slopes in the last argument.
LAMBERTWM1 = Function(
    "lambertwm1",
    lambda u: -np.exp(_log_lower_branch(np.log(-u))),
    (-math.inf, -1),
    partial=lambda w, _: w / (w.args[0] * (1 + w)),
)
BESSELI, BESSELK = _bessel_as_printed(_I), _bessel_as_printed(_K)

# What each becomes, once its arguments have been rewritten.
REWRITTEN: dict[Function, Callable[..., Node]] = {
    LAMBERTW: lambertw,
    LAMBERTWM1: lambertwm1,
    BESSELI: besseli,
    BESSELK: besselk,
}
