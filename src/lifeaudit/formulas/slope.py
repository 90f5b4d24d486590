"""A density from the slope of a cdf as it was printed.

The rewriting that keeps a cdf's digits in both tails can make its derivative long. The derivative
of the printed cdf is often a plain product, because the constants that would cancel have dropped
out. A likelihood then takes a fraction of the work.
"""

from dataclasses import replace as changed

import numpy as np

from lifeaudit.formulas.calculus import derivative
from lifeaudit.formulas.definition import Range
from lifeaudit.formulas.expression import (
    Node,
    add,
    collect,
    common_factor,
    descendants,
    factors,
    multiply,
    replace,
    terms,
)
from lifeaudit.formulas.logarithms import log, without_ratio
from lifeaudit.formulas.model import Model, V, typical_values
from lifeaudit.formulas.program import compile_values
from lifeaudit.formulas.stabilize import Stabilizer, common_denominator, expanded

SHORT = 10  # parts of a log density, below which little could be saved
MOST_TERMS = 4  # beyond the first of each sum; the work of taking logs is exponential in them
ACCURATE = 1e-12  # a relative error in the log density
HALF_THE_DIGITS = 1e-8  # which the short form must keep even at remote parameters
_PROBES = np.sinh(np.linspace(-7.2, 7.2, 200))[:, None]  # values of v, as far as doubles reach


def with_shorter_density(model: Model, cdf: Node, stable: Stabilizer) -> Model:
    """Give the model the slope of `cdf` as its density, if that is shorter and no less accurate."""
    try:
        slope = derivative(cdf, V)
        if _further_terms(slope) > MOST_TERMS or (length := _length(model.log_density)) <= SHORT:
            return model
        shorter = collect(_log_slope(slope, stable) - log(derivative(model.time, V)))
    except (ArithmeticError, RecursionError):  # too many terms, or too deep
        return model
    # A search follows a ridge far out, where lost digits would lead it astray.
    if (
        _length(shorter) < length
        and _agrees(shorter, model, spread=4, count=12, tolerance=10 * ACCURATE)
        and _agrees(shorter, model, spread=20, count=48, tolerance=HALF_THE_DIGITS)
    ):
        return changed(model, known_log_density=shorter)
    return model


def _length(node: Node) -> int:
    return sum(part.varies for part in descendants(node))


def _further_terms(node: Node) -> int:
    sums = (part for part in descendants(node) if part.op == "sum")
    return sum(max(sum(term.varies for term in part.args) - 1, 0) for part in sums)


def _log_slope(slope: Node, stable: Stabilizer) -> Node:
    coefficient, bases = factors(slope)
    slope = multiply((_as_fraction(base), power) for base, power in bases.items()) * coefficient
    # Multiplied out, 1 - (1 - α) S becomes G + α S, in which nothing cancels.
    sums = (part for part in descendants(slope) if part.op == "sum" and part.varies)
    doubtful = {part: expanded(part) for part in sums if _may_cancel(stable(part))}
    safer = {part: longer for part, longer in doubtful.items() if not _may_cancel(stable(longer))}
    return without_ratio(stable.log(replace(slope, safer)))


def _may_cancel(node: Node) -> bool:
    return {(term * c).sign for term, c in terms(node).items()} not in ({1}, {-1})


def _as_fraction(node: Node) -> Node:
    """Bring a sum over one denominator, unless that gives it more terms.

    The quotient rule's 1/(1 + u) - u/(1 + u)² becomes 1/(1 + u)².
    """
    if node.op != "sum":
        return node
    denominator = common_denominator(node)
    numerator = add((expanded(term * denominator), c) for term, c in terms(node).items())
    common, rest = common_factor(collect(numerator))
    return common * rest / denominator if len(terms(rest)) <= len(terms(node)) else node


def _agrees(log_density: Node, model: Model, spread: float, count: int, tolerance: float) -> bool:
    """Tell whether it gives the model's log density wherever that keeps its digits.

    It is tried at `count` sets of parameters, whose logs lie within `spread` of 0.
    """
    values = typical_values([Range(p.low, p.high) for p in model.parameters], count, spread)
    own = compile_values([V], model.parameters, model.log_density)
    right, error = own.with_error(_PROBES, *values)
    (other,) = compile_values([V], model.parameters, log_density)(_PROBES, *values)
    size = 1 + np.abs(right)
    is_known = np.isfinite(right) & (error < ACCURATE * size)
    return bool(is_known.any() and np.all(~is_known | (np.abs(other - right) < tolerance * size)))
