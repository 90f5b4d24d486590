"""The functions that expressions are made of, and how NumPy computes each.

Those after the elementary ones are what a formula is rewritten into. With G a cdf and
z = log(-log(1 - G)), each takes a logarithm, so that its argument neither overflows nor underflows.
"""

import math
from collections.abc import Callable
from functools import cache, partial

import numpy as np
from scipy.special import gammainccinv, gammaincinv

from lifeaudit.arrays import Array, quiet
from lifeaudit.formulas import special
from lifeaudit.formulas.expression import POSITIVE, Bounds, Function, Node, call, terms
from lifeaudit.formulas.roots import find_root

OUTSIDE = -1e6  # stands for the log of a distance that is 0 or less


def _monotone(name: str, evaluate: Callable[..., Array], least: float = -math.inf) -> Function:
    @quiet
    def bounds(x: Node) -> Bounds:
        low, high = evaluate(np.array([max(x.low, least), x.high]))
        return float(low), float(high)

    return Function(name, evaluate, bounds)


EXP, EXPM1 = _monotone("exp", np.exp), _monotone("expm1", np.expm1)
LOG, LOG1P = _monotone("log", np.log, 0), _monotone("log1p", np.log1p, -1)
SIN, COS = Function("sin", np.sin, (-1, 1)), Function("cos", np.cos, (-1, 1))
ASIN, ATAN = _monotone("asin", np.arcsin, -1), _monotone("atan", np.arctan)
ACOS = Function("acos", np.arccos, (0, math.pi))
SINH, ASINH = _monotone("sinh", np.sinh), _monotone("asinh", np.arcsinh)


@quiet
def _power_bounds(base: Node, exponent: Node) -> Bounds:
    ends = np.power([[max(base.low, 0.0)], [base.high]], [exponent.low, exponent.high])
    return float(ends.min()), float(ends.max())


POWER = Function("power", np.power, _power_bounds)
SELECT = Function(
    "select",
    lambda condition, first, second: np.where(condition > 0, first, second),
    lambda _, first, second: (min(first.low, second.low), max(first.high, second.high)),
)
# The same choice between two forms of one smooth function, so it makes no kink.
JOIN = Function("join", SELECT.evaluate, SELECT.bounds)
CHOICES = (SELECT, JOIN)

# These three give their first argument. SAME keeps it from being simplified, and NONNEGATIVE says
# that it is positive. LOGIT(log odds of G, dG/dv, v) keeps a derivative that has no cancellation.
SAME = Function("same", lambda x: x, lambda x: (x.low, x.high))
NONNEGATIVE = Function("nonnegative", lambda x: x, POSITIVE)
LOGIT = Function("logit", lambda x, *_: x)

# Logs of a time's distance from an end of the support. At the end itself a density is its limit,
# and beyond it is NaN. A censored time has a probability even there, so LOG_GAP stays finite.
LOG_EDGE = Function("log_edge", lambda x: np.log(x + 1e-304))
INSIDE = Function("inside", lambda v: v * 0)  # NaN where its argument is
LOG_GAP = Function("log_gap", lambda x: np.where(x <= 0, OUTSIDE, np.log(x)))
INVERSE_GAP = Function("inverse_gap", lambda x: np.where(x <= 0, 0, 1 / x), POSITIVE)

_SOFTPLUS_REST = Function("softplus_rest", special.softplus_rest, POSITIVE)


def _either_sign(y: Node) -> Node:
    """The same node for y and for -y."""
    return y if next(iter(terms(y).values()), 1) > 0 else -y


SOFTPLUS = Function(  # log(1 + exp(y))
    "softplus",
    special.softplus,
    lambda y: (float(np.logaddexp(0, y.low)), float(np.logaddexp(0, y.high))),
    lambda y: (call(_SOFTPLUS_REST, _either_sign(y)),),
)
LOG_SOFTPLUS = Function(
    "log_softplus",
    lambda y, softplus: np.where(y < special.NEGLIGIBLE, y, np.log(softplus)),
    shared=lambda y: (call(SOFTPLUS, y),),
)

# These four take z, and then H and -log G, which `logarithms.shared_values` supplies.
REVERSED = Function("reversed", special.reversed_cumhaz, POSITIVE)  # -log G, from z and H alone
FLIP = Function(  # log(-log G)
    "flip", lambda z, cumhaz, reverse: special.log_reversed(cumhaz, reverse)
)
LOG_ODDS = Function("log_odds", lambda z, cumhaz, reverse: cumhaz - reverse)
LOG_RATIO = Function("log_ratio", special.log_ratio, POSITIVE)  # log(H/G)

EXPM1MX = Function("expm1mx", special.expm1mx, POSITIVE, lambda w: (call(EXPM1, w),))


def _series(name: str, evaluate: Callable[[int, Array], Array]) -> Callable[[int], Function]:
    """A function and its derivatives, by order."""

    @cache
    def derivative(order: int) -> Function:
        return Function(
            f"{name}{order}",
            partial(evaluate, order),
            partial=lambda node, _: call(derivative(order + 1), *node.args),
        )

    return derivative


LOG_GAMMA = _series("log_gamma", special.polygamma)(0)
STIRLING = _series("stirling", special.stirling)(0)  # log Γ(a) - a log a + a

# z of three distributions. Their last argument is centred, so that they vary slowly with shape.
NORMAL_Z = Function("normal_z", special.normal_z)
GAMMA_Z = Function("gamma_z", special.gamma_z)
BETA_Z = Function("beta_z", special.beta_z)
NORMAL_FROM_Z = Function("normal_from_z", special.normal_from_z)


def _gamma_from_z(a: Array, z: Array) -> Array:
    a, z = np.broadcast_arrays(a, z)
    early, late = gammaincinv(a, -np.expm1(-np.exp(z))), gammainccinv(a, np.exp(-np.exp(z)))
    w = np.log(np.where(z < special.Z_MEDIAN, early, late) / a)

    def searched(a: Array, z: Array) -> Array:
        return find_root(lambda w, a: (special.gamma_z(a, w), None), z, a)

    return special.patch(w, ~(np.abs(w) < 600) | (a >= special.NEAR_NORMAL), searched, a, z)


GAMMA_FROM_Z = Function("gamma_from_z", _gamma_from_z)
