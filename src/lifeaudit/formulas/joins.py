"""The times at which a formula changes from one case to another, where its density is not smooth.

They are found from the conditions of `ifelse`, `abs`, `min` and `max` that involve the time.
"""

from collections.abc import Callable, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from lifeaudit.arrays import Array, quiet
from lifeaudit.formulas import functions as fn
from lifeaudit.formulas.calculus import solve
from lifeaudit.formulas.compiled import Compiled
from lifeaudit.formulas.definition import Range
from lifeaudit.formulas.expression import ZERO, Node, descendants
from lifeaudit.formulas.model import V, Z, typical_values
from lifeaudit.formulas.program import compile_values
from lifeaudit.formulas.roots import find_root

PROBES = 40  # sets of parameters at which a join is looked at
# Less than these, in the log density and its slope, is what a paper's rounded constants leave.
LEAST_JUMP, LEAST_KINK = 1e-3, 1e-2
_NEAR, _FURTHER = 1e-12, 1e-5  # relative distances from a join
_FAR_OUT = (20.0, 60.0, 300.0, 1e100)  # values of v at which a condition has its final sign

TimeOf = Callable[..., Array]  # from the parameters to a time


class Joins(NamedTuple):
    """A family's kinks and jumps. Each array has an entry for each of them."""

    times: Callable[..., Array]  # from the parameters to the times, along a new last axis
    jumps: Array  # whether the density itself jumps, and not just its slope
    ends: Array  # whether it jumps from 0 or to 0
    wrong_orders: Array  # the `order_code`s for which the formula is not meant


def order_code(times: Array) -> Array:
    """A number for the order in which the times along the last axis come."""
    code = np.zeros(times.shape[:-1], dtype=int)
    for first, second in combinations(range(times.shape[-1]), 2):
        code = 2 * code + (times[..., first] < times[..., second])
    return code


def case_changes(compiled: Compiled) -> list[TimeOf]:
    """For each condition that involves the time, the time at which it changes."""
    model = compiled.model
    whole, variable = (model.known_quantile, Z) if model.known_quantile else (model.log_hazard, V)
    choices = (node for node in descendants(whole) if node.op is fn.SELECT)
    conditions = dict.fromkeys(node.args[0] for node in choices if node.args[0].varies)
    to_time = compiled.function("quantile" if model.known_quantile else "time_of_v")

    def time_of(root: TimeOf) -> TimeOf:
        return lambda *values: to_time(root(*values), *values)

    return [time_of(_root(condition, variable, model.parameters)) for condition in conditions]


def _root(condition: Node, variable: Node, parameters: Sequence[Node]) -> TimeOf:
    """The variable at which the condition is 0, as a function of the parameters."""
    if (closed := solve(condition, ZERO)) is not None:
        program = compile_values([], parameters, closed)
        return lambda *values: program(*(np.asarray(value, dtype=float) for value in values))[0]
    program = compile_values([variable], parameters, condition)

    def rising(v: Array, sign: Array, *values: Array) -> tuple[Array, Array]:
        step = 1e-6 * (1 + np.abs(v))
        before, height, after = sign * program(np.array([v - step, v, v + step]), *values)[0]
        return height, (after - before) / (2 * step)

    def root(*values: Array) -> Array:
        arrays = np.broadcast_arrays(*(np.asarray(value, dtype=float) for value in values))
        sign = np.ones(arrays[0].shape)
        for far in _FAR_OUT:
            height = program(np.asarray(far), *arrays)[0]
            sign = np.where(np.abs(height) > 0, np.sign(height), sign)
        return find_root(rising, np.zeros(sign.shape), sign, *arrays)

    return root


def beside(time: Array, distance: float) -> Array:
    """The times just before and just after, along a new first axis."""
    step = distance * np.where(time == 0, 1, np.abs(time))
    return np.array([time - step, time + step])


@quiet
def find_joins(compiled: Compiled) -> Joins | None:
    """The changes of case at which the density or its slope jumps; None if there is none."""
    if not (changes := case_changes(compiled)):
        return None
    probes = typical_values([Range(p.low, p.high) for p in compiled.model.parameters], PROBES)
    kept: list[TimeOf] = []
    times: list[Array] = []
    jumps, ends, rough, broken = [], [], [], np.zeros(PROBES, dtype=bool)
    for change in changes:
        time = change(*probes)
        if any(np.allclose(time, earlier, equal_nan=True) for earlier in times):
            continue
        has_kink, has_jump, has_end = _roughness(compiled, time, probes)
        before, after = np.exp(compiled.function("z")(beside(time, _NEAR), *probes))
        broken |= np.abs(after - before) > LEAST_JUMP
        if (has_kink | has_jump).any():
            kept.append(change)
            times.append(time)
            jumps.append(has_jump.any())
            ends.append(has_end.any())
            rough.append(has_kink | has_jump)
    if not kept:
        return None
    return Joins(
        lambda *values: np.stack([change(*values) for change in kept], axis=-1),
        np.array(jumps),
        np.array(ends),
        _wrong_orders(order_code(np.column_stack(times)), np.sum(rough, axis=0), broken),
    )


def _roughness(compiled: Compiled, time: Array, probes: list[Array]) -> tuple[Array, Array, Array]:
    """For each probe: whether the density has a kink at the time, a jump, and a jump from 0."""
    log_density = compiled.function("log_density")
    near, further = (log_density(beside(time, distance), *probes) for distance in (_NEAR, _FURTHER))
    change = further - near
    present = np.abs(near) < 200  # further out in a tail, rounding would pass for a kink
    both = present.all(axis=0)
    # A density that starts as a power of the distance is left to the ordinary search.
    level = np.any(present & (np.abs(change) < 0.01), axis=0)
    has_end = level & np.any(~np.isfinite(near), axis=0)
    has_jump = both & (np.abs(near[1] - near[0]) > LEAST_JUMP)
    steepness = 1 + np.abs(change).max(axis=0) / _FURTHER
    has_kink = both & (np.abs(change.sum(axis=0)) / _FURTHER > LEAST_KINK * steepness)
    return has_kink, has_jump | has_end, has_end


def _wrong_orders(codes: Array, active: Array, broken: Array) -> Array:
    """Nested cases assume an order of their joins. In another, the cdf breaks or a case is lost."""
    orders = np.unique(codes)
    wrong = [
        order
        for order in orders
        if broken[codes == order].any() or active[codes == order].max() < active.max()
    ]
    return np.array(wrong if len(wrong) < len(orders) else [], dtype=int)
