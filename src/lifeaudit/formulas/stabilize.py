"""From a formula as it is printed to an expression that keeps its digits.

Most formulas need only the rules of `logarithms`. Others build a cdf from sums and ratios, as the
transmuted and Marshall-Olkin families do. For those, 1 - G is brought over a common denominator so
that the 1 cancels exactly, and G is then carried as its log odds.
"""

import math
from collections.abc import Callable, Mapping
from functools import partial
from itertools import product

import numpy as np
from scipy import special

from lifeaudit.arrays import Array
from lifeaudit.formulas import functions as fn
from lifeaudit.formulas import transcendental
from lifeaudit.formulas.calculus import derivative, partial_derivative
from lifeaudit.formulas.definition import Arithmetic
from lifeaudit.formulas.expression import (
    ONE,
    ZERO,
    Function,
    Node,
    add,
    call,
    collect,
    descendants,
    factors,
    multiply,
    number,
    terms,
    total,
)
from lifeaudit.formulas.logarithms import (
    apply,
    complement,
    exp,
    log,
    log_beta,
    log_odds,
    shared_values,
    softplus,
    stable_sum,
    with_log_odds,
)
from lifeaudit.formulas.tails import Tails

MAX_TERMS = 60  # of an expansion
FURTHEST = 700.0  # the log of the largest time that a double holds

# Upper tails, so that a special cdf is 1 minus something, like every other.
_NORMAL_SF = Function(
    "normal_sf", lambda u: special.ndtr(-u), (0, 1), partial=lambda node, _: -_normal(*node.args)
)
_GAMMA_SF = Function(
    "gamma_sf", special.gammaincc, (0, 1), partial=lambda node, _: -_gamma(*node.args)
)
_BETA_SF = Function(
    "beta_sf",
    lambda a, b, x: 1 - special.betainc(a, b, x),
    (0, 1),
    partial=lambda node, _: -_beta(*node.args),
)


def _slope_of_beta(node: Node, j: int) -> Node:
    a, b = node.args
    own, both = (partial_derivative(call(fn.LOG_GAMMA, x), 0) for x in (node.args[j], a + b))
    return node * (own - both)


_BETA = Function("beta", special.beta, (0, math.inf), partial=_slope_of_beta)


def _normal(u: Node) -> Node:
    return call(fn.EXP, -(u**2) / 2) / math.sqrt(2 * math.pi)


def _gamma(a: Node, u: Node) -> Node:
    return _power(u, a - 1) * call(fn.EXP, -u) / _gamma_function(a)


def _beta(a: Node, b: Node, u: Node) -> Node:
    return _power(u, a - 1) * _power(1 - u, b - 1) / exp(log_beta(a, b))


def _gamma_function(u: Node) -> Node:
    return call(fn.EXP, call(fn.LOG_GAMMA, u))


def _power(base: Node, exponent: Node) -> Node:
    if exponent.op == "number" and exponent.data % 1 == 0 and abs(exponent.data) <= 100:
        return base**exponent.data
    return call(fn.POWER, base, exponent)


def _ifelse(condition: Node, first: Callable[[], Node], second: Callable[[], Node]) -> Node:
    if condition.op == "number":  # it does not count as a case
        return first() if condition.data > 0 else second()
    return call(fn.SELECT, condition, first(), second())


def _erf(u: Node) -> Node:
    if u.sign == 1:
        return 1 - call(_GAMMA_SF, number(0.5), u**2)
    return 1 - 2 * call(_NORMAL_SF, u * math.sqrt(2))


_exp, _log = partial(call, fn.EXP), partial(call, fn.LOG)
_TRIGONOMETRIC: dict[str, Callable[[Node], Node]] = {
    **{x.name: partial(call, x) for x in (fn.SIN, fn.COS, fn.ASIN, fn.ACOS, fn.ATAN, fn.ASINH)},
    "tan": lambda u: call(fn.SIN, u) / call(fn.COS, u),
    "sinh": lambda u: (_exp(u) - _exp(-u)) / 2 if u.sign else call(fn.SINH, u),
    "cosh": lambda u: (_exp(u) + _exp(-u)) / 2,
    "tanh": lambda u: (1 - _exp(-2 * u)) / (1 + _exp(-2 * u)),
    "acosh": lambda u: _log(u + _power((u - 1) * (u + 1), number(0.5))),
    "atanh": lambda u: _log((1 + u) / (1 - u)) / 2,
}
for _name, _partner in (("cot", "tan"), ("sec", "cos"), ("csc", "sin")):
    for _h in ("", "h"):
        _TRIGONOMETRIC[_name + _h] = lambda u, f=_TRIGONOMETRIC[_partner + _h]: 1 / f(u)  # type: ignore[misc]
        _TRIGONOMETRIC[f"a{_name}{_h}"] = lambda u, f=_TRIGONOMETRIC[f"a{_partner}{_h}"]: f(1 / u)  # type: ignore[misc]

# A formula as an expression, with no more than its sums and products put in order.
AS_PRINTED: Arithmetic = {
    "number": lambda text: number(float(text)),
    "pi": lambda: number(math.pi),
    "sum": lambda *parts: total(parts),
    "product": lambda *parts: multiply((x, 1) for x in parts),
    "negative": lambda u: -u,
    "inverse": lambda u: 1 / u,
    "power": _power,
    "exp": _exp,
    "log": _log,
    "sqrt": lambda u: _power(u, number(0.5)),
    "erf": _erf,
    "Phi": lambda u: 1 - call(_NORMAL_SF, u),
    "gamma": _gamma_function,
    "beta": partial(call, _BETA),
    "gammainc": lambda a, x: 1 - call(_GAMMA_SF, a, x),
    "betainc": lambda a, b, x: 1 - call(_BETA_SF, a, b, x),
    "lambertw": partial(call, transcendental.LAMBERTW),
    "lambertwm1": partial(call, transcendental.LAMBERTWM1),
    "besseli": partial(call, transcendental.BESSELI),
    "besselk": partial(call, transcendental.BESSELK),
    "ifelse": _ifelse,
    **_TRIGONOMETRIC,
}


class Probe:
    """The values of expressions, at the given values of their symbols."""

    def __init__(self, values: Mapping[Node, Array]) -> None:
        self.values = dict(values)

    def __call__(self, node: Node) -> Array:
        if node not in self.values:
            args = list(map(self, node.args))
            if isinstance(node.op, Function):
                value = node.op.evaluate(*args, *map(self, shared_values(node)))
            elif node.op == "sum":
                value = sum(c * x for x, c in zip(args, node.data, strict=True))
            elif node.op == "product":
                value = self._product(node)
            else:
                value = node.data
            self.values[node] = np.asarray(value, dtype=float)
        return self.values[node]

    def _product(self, node: Node) -> Array:
        """Merge the exponentials, as a program does, so that none overflows alone."""
        powers = factors(node)[1].items()
        exponent = sum(self(base.args[0]) * power for base, power in powers if base.op is fn.EXP)
        others = (self(base) ** power for base, power in powers if base.op is not fn.EXP)
        return math.prod(others, start=np.exp(exponent))


class Stabilizer:
    """`probes` gives many values of each symbol, which show whether a part is a probability."""

    def __init__(self, variable: Node, probes: Mapping[Node, Array]) -> None:
        self.variable, self.probe = variable, Probe(probes)
        far_out = np.sinh(np.linspace(-1, 1, len(probes[variable])) * np.arcsinh(FURTHEST))
        self.tails = Tails(self, Probe({**probes, variable: far_out}))
        self.done: dict[Node, Node] = {}
        self.positive: list[Node] = []  # what the formula takes the log or a real power of

    def __call__(self, node: Node) -> Node:
        if node not in self.done:
            self.done[node] = stable = self._by_parts(node)
            if node.varies and not _is_probability(stable) and self._seems_probability(node):
                cumhaz = self.cumhaz(node) if node.op in ("sum", "product") else self._mended(node)
                self.done[node] = stable if cumhaz is None else exp(-cumhaz)
        return self.done[node]

    def log(self, positive: Node) -> Node:
        """Return the log of a positive expression, accurate where that vanishes."""
        return self.tails.log(positive, log(self(positive)))

    def cumhaz(self, survival: Node) -> Node:
        """-log of a survival function, accurate at both ends."""
        upper = self._by_parts(survival)
        if _is_probability(upper):
            return -log(upper)
        lower = self._by_parts(1 - survival)
        if _is_probability(lower):
            return complement(-log(lower))
        cumhaz = self._from_sums(survival, upper, lower)
        direct = log_odds(log(cumhaz))
        mended = self.tails.log_odds(1 - survival, direct)
        return cumhaz if mended is direct else softplus(mended)

    def _from_sums(self, survival: Node, upper: Node, lower: Node) -> Node:
        """Return -log S where neither S nor 1 - S, `upper` and `lower`, is a plain product."""
        sides = [_cancelled(x) for x in (survival, 1 - survival)]
        if sides == [None, None]:
            if ONE in terms(survival) and len(terms(survival)) == 2:
                return complement(call(fn.NONNEGATIVE, -log(lower)))
            if len(terms(survival)) == 1:
                return call(fn.NONNEGATIVE, -log(upper))
        typed = -upper if sides[0] is None else lower  # its derivative has no cancellation
        upper, lower = (
            old if new is None else self._by_parts(new)
            for old, new in zip((upper, lower), sides, strict=True)
        )
        logit = with_log_odds(collect(log(lower) - log(upper)))
        if derivative(logit, self.variable).sign:  # its terms have one sign, so nothing cancels
            return softplus(logit)
        return softplus(call(fn.LOGIT, logit, derivative(typed, self.variable), self.variable))

    def _mended(self, probability: Node) -> Node | None:
        """Return -log of a function that is a probability, if a tail of it needs a series."""
        cumhaz = self.cumhaz(probability)
        return cumhaz if any(part.op is fn.JOIN for part in descendants(cumhaz)) else None

    def _by_parts(self, node: Node) -> Node:
        if node.op == "sum":
            parts = (self._factors(x) if x.op == "product" else self(x) for x in node.args)
            return stable_sum(add(zip(parts, node.data, strict=True)))
        if node.op == "product":
            return self._factors(node)
        if not isinstance(node.op, Function):
            return node
        if not node.varies and {ZERO, ONE}.intersection(node.args):
            for plain in (ZERO, ONE):  # asin(0) or gammainc(a, 0) would put log(0) in a sum
                if np.all(self.probe(node) == plain.data):
                    return plain
        *shapes, last = args = list(map(self, node.args))
        if node.op in (fn.POWER, fn.LOG) and not args[0].sign:
            self.positive.append(args[0])
        match node.op:
            case fn.POWER:
                return exp(args[1] * stable_sum(log(args[0])))
            case fn.LOG:
                return stable_sum(log(last))
        if node.op in transcendental.REWRITTEN:
            return transcendental.REWRITTEN[node.op](*args)
        if node.op is _BETA:
            return exp(log_beta(*args))
        if node.op is _NORMAL_SF:
            return exp(-exp(call(fn.NORMAL_Z, last)))
        if node.op is _GAMMA_SF:
            return exp(-exp(call(fn.GAMMA_Z, *shapes, log(last) - log(shapes[0]))))
        if node.op is _BETA_SF:
            centred = log(last / self(1 - node.args[2])) - log(shapes[0]) + log(shapes[1])
            return exp(-exp(call(fn.BETA_Z, *shapes, centred)))
        return apply(node.op, *args)

    def _factors(self, node: Node) -> Node:
        return multiply(zip(map(self, node.args), node.data, strict=True))

    def _seems_probability(self, node: Node) -> bool:
        """Whether it runs from 0 to 1 and never beyond, at every probe."""
        values = self.probe(node)
        values = values[np.isfinite(values)]
        return bool(values.size) and -1e-9 < values.min() < 1e-3 and 0.999 < values.max() < 1 + 1e-9


def _is_probability(node: Node) -> bool:
    """Tell whether it is exp(-K), with a positive K that keeps its digits as it nears 0."""
    if node.sign != 1 or len(terms(node)) != 1 or log(node).sign != -1:
        return False
    return not any(term.op is fn.LOG and term.varies for term in terms(log(node)))


def _cancelled(node: Node) -> Node | None:
    """A sum with a constant term as one fraction, if that cancels the constant."""
    if ONE not in terms(node):
        return None
    denominator = common_denominator(node)
    try:
        constant = expanded(denominator)
        numerator = add((expanded(x * denominator), c) for x, c in terms(node).items())
    except OverflowError:
        return None
    if terms(constant).keys() <= terms(numerator).keys():
        return None
    return collect(numerator) / denominator


def common_denominator(node: Node) -> Node:
    """Return the product of the sums by which the terms of a sum are divided."""
    powers: dict[Node, float] = {}
    for term in terms(node):
        for base, exponent in factors(term)[1].items():
            powers[base] = max(powers.get(base, 0), -exponent if base.op == "sum" else 0)
    return multiply(powers.items())


def expanded(node: Node) -> Node:
    """Multiply out the products of sums. Too many terms raise OverflowError."""
    if node.op == "sum":
        return add((expanded(x), c) for x, c in terms(node).items())
    result = ONE if node.op == "product" else node
    for base, exponent in factors(node)[1].items() if node.op == "product" else ():
        is_polynomial = base.op == "sum" and exponent > 0 and not exponent % 1
        for part in [expanded(base)] * int(exponent) if is_polynomial else [base**exponent]:
            pairs = product(terms(result).items(), terms(part).items())
            result = add((x * y, a * b) for (x, a), (y, b) in pairs)
            if len(terms(result)) > MAX_TERMS:
                raise OverflowError
    return result
