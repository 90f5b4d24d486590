"""From a formula's definition to its model."""

from collections.abc import Callable, Sequence
from dataclasses import replace as changed

import numpy as np

from lifeaudit.arrays import quiet
from lifeaudit.formulas import functions as fn
from lifeaudit.formulas.calculus import derivative
from lifeaudit.formulas.definition import Definition
from lifeaudit.formulas.expression import (
    ZERO,
    Node,
    call,
    collect,
    descendants,
    replace,
    symbol,
)
from lifeaudit.formulas.integrals import Integral
from lifeaudit.formulas.logarithms import (
    exp,
    log,
    softplus,
    stable_sum,
)
from lifeaudit.formulas.model import (
    Ends,
    Model,
    V,
    Z,
    by_branch,
    inverse,
    time_at,
    typical_values,
    variable,
    width,
)
from lifeaudit.formulas.slope import with_shorter_density
from lifeaudit.formulas.stabilize import AS_PRINTED, Stabilizer
from lifeaudit.formulas.tokens import FormulaError

MAX_BRANCHES = 8
PROBES = 400


@quiet
def build(definition: Definition) -> Model:
    ranges = definition.ranges
    names = {name: symbol(name, (x.low, x.high)) for name, x in ranges.items()}
    parameters = tuple(names.values())
    low, high = (x and definition.evaluate(AS_PRINTED, names, x) for x in definition.support)
    probes = dict(zip(parameters, typical_values(list(ranges.values()), PROBES), strict=True))
    spread = np.sinh(np.linspace(-3.6, 3.6, PROBES))
    if definition.kind == "Q":
        stable = Stabilizer(Z, probes | {Z: spread.clip(None, 3)})
        u = 1 - call(fn.EXP, -call(fn.EXP, Z))
        quantile = definition.evaluate(AS_PRINTED, names | {"u": u})
        return _from_quantile(quantile, (low, high), parameters, stable)
    stable = Stabilizer(V, probes | {V: spread})
    x = symbol("#x", (low.low if low else -np.inf, high.high if high else np.inf), varies=True)
    printed = definition.evaluate(AS_PRINTED, names | {definition.variable: x})
    printed = _branches(replace(printed, _in_v(x, (low, high))))
    ends = (low and stable(low), high and stable(high))
    if definition.kind in "fh":
        stretch = log(derivative(time_at(ends), V))
        log_rate = by_branch(lambda part: collect(stable.log(part) + stretch), printed)
        real, may_end = ends == (None, None), bool(_linear(stable.positive, ends))
        integral = Integral(log_rate, V, parameters, definition.kind, real, may_end)
        model = Model(parameters, ends, exp(integral.z), integral=integral)
    else:
        cumhaz: Callable[[Node], Node] = {
            "F": lambda part: stable.cumhaz(1 - part),
            "S": stable.cumhaz,
            "H": lambda part: _cumulative_hazard(part, stable),
        }[definition.kind]
        model = Model(parameters, ends, by_branch(cumhaz, printed))
    if printed.op is fn.SELECT:
        return model
    if not ends[1]:
        model = changed(model, conditions=_linear(stable.positive, ends))
    if definition.kind in "FS":
        cdf = printed if definition.kind == "F" else 1 - printed
        model = with_shorter_density(model, cdf, stable)
    return model


def _cumulative_hazard(printed: Node, stable: Stabilizer) -> Node:
    direct, z = stable(printed), stable.log(printed)
    if z.op is fn.JOIN:
        return exp(z)
    return direct if direct.sign == 1 else call(fn.NONNEGATIVE, direct)


def _in_v(x: Node, ends: Ends) -> dict[Node, Node]:
    """The time, and its distance from an upper end, in forms whose signs are plain."""
    values = {x: time_at(ends)}
    if ends[0] and ends[1]:
        values[ends[1] - x] = width(ends) * exp(-softplus(V))
        if ends[0] is not ZERO and (ends[1] - ends[0]).symbols:
            values[ends[1] - ends[0]] = width(ends)
    return values


def _branches(node: Node, room: int = MAX_BRANCHES) -> Node:
    """The same, with every choice made first."""
    choices = [x for x in descendants(node) if x.op is fn.SELECT]
    if not choices:
        return node
    if room < 2:
        raise FormulaError(f"a formula has at most {MAX_BRANCHES} cases")
    condition = choices[0].args[0]
    cases = [node, node]
    for side in (0, 1):
        while same := [
            x for x in descendants(cases[side]) if x.op is fn.SELECT and x.args[0] is condition
        ]:
            cases[side] = replace(cases[side], {same[0]: same[0].args[1 + side]})
    return call(fn.SELECT, condition, *(_branches(x, room // 2) for x in cases))


def _linear(positive: Sequence[Node], ends: Ends) -> tuple[tuple[Node, Node], ...]:
    """Those that are linear in the time, as in (1 - k x/θ)^(1/k), which ends at θ/k if k > 0."""
    found, time = [], exp(V) if ends[0] else V
    for node in dict.fromkeys(x for x in positive if x.varies):
        slope, start = derivative(node, V) / derivative(time, V), replace(node, {time: ZERO})
        if not (slope.varies or start.varies):
            found.append((start, slope))
    return tuple(found)


def _from_quantile(
    printed: Node, ends: Ends, parameters: tuple[Node, ...], stable: Stabilizer
) -> Model:
    if ends == (ZERO, None) and np.nanmin(stable.probe(printed), initial=0) < -1e-9:
        ends = (None, None)  # a quantile function says for itself where it starts

    def in_z(part: Node) -> Node:
        return stable_sum(variable(ends, part, stable.log)) if any(ends) else stable(part)

    quantile = by_branch(in_z, _branches(printed))
    return Model(parameters, ends, exp(inverse(quantile, Z, V, parameters)), quantile)
