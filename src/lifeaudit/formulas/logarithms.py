"""Logs, exponentials and complements of expressions, in forms that keep their digits.

A probability is kept as exp(-K) with K known to be positive. Then its powers are products, its
log is exact, and 1 minus it is exp(-complement(K)), so nothing is ever subtracted from 1.
"""

import math

from lifeaudit.formulas import functions as fn
from lifeaudit.formulas.expression import (
    ONE,
    Function,
    Node,
    add,
    call,
    collect,
    common_factor,
    factors,
    multiply,
    number,
    separate,
    terms,
    total,
)

# Each of these is the log of its partner, at the same argument.
_EXP_OF = {fn.LOG_SOFTPLUS: fn.SOFTPLUS, fn.FLIP: fn.REVERSED}
_LOG_OF = {value: key for key, value in _EXP_OF.items()}


def exp(node: Node) -> Node:
    parts = []
    for term, c in terms(node).items():
        if term.op in _EXP_OF:
            parts.append((call(_EXP_OF[term.op], *term.args), c))
        elif term.op is fn.LOG and term.args[0].sign == 1:
            parts.append((term.args[0], c))
        elif term is ONE and abs(c) < 100:
            parts.append((number(math.exp(c)), 1))
        else:
            parts.append((call(fn.EXP, term), c))
    return multiply(parts)


def log(node: Node) -> Node:
    """NaN where the node is negative: factors of unknown sign stay together under one log."""
    sign, bases = factors(node)
    if not sign:
        return number(-math.inf)
    if len(terms(node)) > 1:
        common, rest = common_factor(collect(node))
        if common is not ONE:
            return log(common * rest) if len(terms(common * rest)) < 2 else log(common) + log(rest)
        return _log_of_sum(rest)
    logs, unknown = [number(math.log(abs(sign)))], []
    for base, exponent in bases.items():
        if not base.sign:
            unknown.append((base, exponent))
            continue
        sign *= base.sign if exponent % 2 else 1
        logs.append(_log_of_positive(base * base.sign) * exponent)
    rest = multiply(unknown) * math.copysign(1, sign)
    if rest is not ONE:
        logs.append(log(rest) if len(terms(rest)) > 1 else _log_of_unknown(rest))
    return with_log_odds(total(logs))


def _log_of_positive(node: Node) -> Node:
    if node.op is fn.EXP:
        return node.args[0]
    if node.op in _LOG_OF:
        return call(_LOG_OF[node.op], *node.args)
    return log(node) if len(terms(node)) > 1 else call(fn.LOG, node)


def _log_of_unknown(node: Node) -> Node:
    coefficient, bases = factors(node)
    if coefficient == 1 and len(bases) == 1 and next(iter(bases.values())) < 0:
        return -call(fn.LOG, 1 / node)  # so that it cancels against the log of its inverse
    return call(fn.LOG, node)


def _log_of_sum(node: Node) -> Node:
    parts = [term * c for term, c in terms(node).items()]
    if all(part.sign == 1 for part in parts):
        first = total(x for x in parts if not x.varies) if node.varies else parts[0]
        first = first if terms(first) else parts[0]
        first = number(terms(node)[ONE]) if ONE in terms(node) and not node.varies else first
        return log(first) + softplus(log(node - first) - log(first))
    if (constant := terms(node).get(ONE, 0)) > 0:
        return call(fn.LOG1P, node / constant - 1) + math.log(constant)
    return call(fn.LOG, node)


def with_log_odds(node: Node) -> Node:
    """log G - log(1 - G) as one term, whose derivative is then a product and not a sum."""
    for term, c in terms(node).items():
        if term.op in (fn.REVERSED, fn.SOFTPLUS) and terms(node).get(term) == c:
            other = terms(complement(term))
            if len(other) == 1 and all(terms(node).get(x) == -c * k for x, k in other.items()):
                (y,) = term.args
                odds = call(fn.LOG_ODDS, y) if term.op is fn.REVERSED else -y
                node = add([(node, 1), (term, -c), (complement(term), c), (odds, -c)])
    return node


def without_ratio(node: Node) -> Node:
    """log(H/G) + log G as log H, which is cheaper."""
    for term, c in terms(node).items():
        if term.op is fn.LOG_RATIO:
            reverse = reversed_cumhaz(term.args[0])
            if all(terms(node).get(x) == -c * k for x, k in terms(reverse).items()):
                node = add([(node, 1), (term, -c), (reverse, c), (term.args[0], c)])
    return node


def softplus(y: Node) -> Node:
    """log(1 + exp(y))."""
    y = with_log_odds(y)
    common, rest = common_factor(y)
    if not common.varies and with_log_odds(rest) is not rest:
        y = common * with_log_odds(rest)
    if y.op is fn.LOG_ODDS:
        return exp(y.args[0])
    if (-y).op is fn.LOG_ODDS:
        return reversed_cumhaz((-y).args[0])
    if y.op == "number":
        return number(call(fn.SOFTPLUS, y).low)
    return call(fn.SOFTPLUS, y)


def reversed_cumhaz(z: Node) -> Node:
    """-log(1 - exp(-exp(z)))."""
    if z.op is fn.FLIP:
        return exp(z.args[0])
    return softplus(-z.args[0]) if z.op is fn.LOG_SOFTPLUS else call(fn.REVERSED, z)


def complement(cumhaz: Node) -> Node:
    """-log(1 - exp(-K)): from -log S to -log F, and back."""
    return reversed_cumhaz(log(cumhaz))


def log_odds(z: Node) -> Node:
    if z.op is fn.FLIP:
        return -log_odds(z.args[0])
    return z.args[0] if z.op is fn.LOG_SOFTPLUS else call(fn.LOG_ODDS, z)


def log_beta(a: Node, b: Node) -> Node:
    remainder = call(fn.STIRLING, a) + call(fn.STIRLING, b) - call(fn.STIRLING, a + b)
    return remainder - a * softplus(log(b) - log(a)) - b * softplus(log(a) - log(b))


def shared_values(node: Node) -> tuple[Node, ...]:
    """Return what a call takes after its arguments: values that other calls need as well."""
    if node.op is fn.REVERSED:
        return (exp(node.args[0]),)
    if node.op in (fn.FLIP, fn.LOG_ODDS, fn.LOG_RATIO):
        return exp(node.args[0]), reversed_cumhaz(node.args[0])
    return node.op.shared(*node.args) if isinstance(node.op, Function) and node.op.shared else ()


def apply(function: Function, *args: Node) -> Node:
    """A call, simplified."""
    return _SIMPLIFIED.get(function, lambda *x: call(function, *x))(*args)


_SIMPLIFIED = {
    fn.EXP: exp,
    fn.LOG: log,
    fn.SOFTPLUS: softplus,
    fn.LOG_SOFTPLUS: lambda y: log(softplus(y)),
    fn.REVERSED: reversed_cumhaz,
    fn.FLIP: lambda z: log(reversed_cumhaz(z)),
    fn.LOG_ODDS: log_odds,
}


def stable_sum(node: Node) -> Node:
    """A sum as a product, where it has a common factor or is a difference of exponentials."""
    if len(terms(node)) < 2:
        return node
    common, rest = common_factor(with_log_odds(node))
    rest = with_log_odds(rest)
    parts = [term * c for term, c in terms(rest).items()]
    if len(parts) > 2:  # 1 + r - r G is 1 + r (1 - G)
        rest = _factored_in_pairs(rest)
        parts = [term * c for term, c in terms(rest).items()]
    plus, minus = (total(x * side for x in parts if x.sign == side) for side in (1, -1))
    if not (terms(plus) and terms(minus) and all(x.sign for x in parts)):
        return common * rest
    if not any(map(_is_exponential, parts)):
        return common * rest
    gap = stable_sum(collect(log(plus) - log(minus)))  # P - N is P (1 - exp(-gap))
    if gap.sign:
        return common * (plus if gap.sign > 0 else -minus) * exp(-complement(gap * gap.sign))
    if minus.varies and plus.varies:
        return -common * plus * call(fn.EXPM1, -gap)
    if plus.varies or (not minus.varies and _is_exponential(plus)):
        return common * minus * call(fn.EXPM1, gap)
    return -common * plus * call(fn.EXPM1, -gap)


def _is_exponential(node: Node) -> bool:
    """The time itself is the exp of a symbol, and a difference such as x - μ is best left."""
    bases = factors(node)[1]
    return any(x.op is fn.EXP and not (x.varies and x.args[0].op == "symbol") for x in bases)


def _factored_in_pairs(node: Node) -> Node:
    """c - c p, for a probability p, as c times its complement."""
    for term, c in terms(node).items():
        fixed, varying = separate(term)
        is_probability = varying.low >= 0 and varying.high <= 1 and _is_exponential(varying)
        if is_probability and terms(node).get(fixed) == -c:
            node = node - term * c + fixed * c - fixed * c * stable_sum(1 - varying)
    return node
