"""A family as expressions: its cumulative hazard, and all that follows from it.

They are written in a variable v that runs over the whole real line as the time runs over its
support: log(x - lower), the log odds of x between two bounds, or x itself.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.formulas import functions as fn
from lifeaudit.formulas.calculus import derivative, solve
from lifeaudit.formulas.definition import Range
from lifeaudit.formulas.expression import (
    ONE,
    ZERO,
    Function,
    Node,
    call,
    collect,
    descendants,
    replace,
    symbol,
    terms,
)
from lifeaudit.formulas.integrals import Integral
from lifeaudit.formulas.logarithms import (
    complement,
    exp,
    log,
    softplus,
    without_ratio,
)
from lifeaudit.formulas.program import compile_values
from lifeaudit.formulas.roots import find_quantiles, find_root
from lifeaudit.formulas.tokens import FormulaError

# No parameter can have these names.
V, Z = symbol("#v", varies=True), symbol("#z", varies=True)
MAX_SIZE = 2500  # of a density, in distinct parts

Ends = tuple[Node | None, Node | None]


@dataclass(frozen=True, eq=False)
class Model:
    parameters: tuple[Node, ...]
    ends: Ends  # of the support, as declared
    cumhaz: Node
    known_quantile: Node | None = None  # v as a function of Z
    # Each must be positive, which may end the support sooner: its value at v's origin, and its
    # slope in the time.
    conditions: tuple[tuple[Node, Node], ...] = ()
    integral: Integral | None = None
    known_log_density: Node | None = None  # a shorter form than `cumhaz` gives

    @cached_property
    def z(self) -> Node:
        return by_branch(log, self.cumhaz)

    @cached_property
    def flat(self) -> Node:
        """1 in a case of the formula in which the cdf is constant, and 0 in the others."""
        return by_branch(lambda cumhaz: ZERO if cumhaz.varies else ONE, self.cumhaz)

    @cached_property
    def time(self) -> Node:
        return time_at(self.ends)

    @cached_property
    def log_hazard(self) -> Node:
        log_density = self.known_log_density
        if log_density and terms(-self.cumhaz).items() <= terms(log_density).items():
            return log_density + self.cumhaz  # which cancels exactly
        return self._per_time(lambda cumhaz: log(derivative(cumhaz, V)))

    @cached_property
    def log_density(self) -> Node:
        def log_density(cumhaz: Node) -> Node:
            # Where the cdf is the simpler function, its derivative is too.
            tail = complement(cumhaz) if cumhaz.op is fn.REVERSED else cumhaz
            return log(derivative(tail, V) * (1 if tail is cumhaz else -1)) - tail

        return self.known_log_density or self._per_time(log_density)

    def _per_time(self, log_rate: Callable[[Node], Node]) -> Node:
        stretch = log(derivative(self.time, V))
        rate = by_branch(
            lambda cumhaz: collect(without_ratio(log_rate(cumhaz)) - stretch), self.cumhaz
        )
        if len(descendants(rate)) > MAX_SIZE:
            raise FormulaError(f"the density of a formula has at most {MAX_SIZE:,} distinct parts")
        return rate

    @cached_property
    def quantile(self) -> Node:
        guess = self.integral.rough_quantile if self.integral else None
        return self.known_quantile or inverse(self.z, V, Z, self.parameters, guess)

    @property
    def quantile_is_a_root(self) -> bool:
        """Whether the quantile has no closed form, and is searched for."""
        return isinstance(self.quantile.op, Function) and self.quantile.op.name == "root"

    @cached_property
    def is_location_scale(self) -> bool:
        """Whether the parameters only shift and stretch v, as the Weibull ones do."""
        node = self.z
        while isinstance(node.op, Function) and len(node.args) == 1:
            node = node.args[0]
        fixed_ends = not any(x.symbols for x in self.ends if x)
        return fixed_ends and not derivative(node, V).varies and node.op is not fn.SELECT

    @cached_property
    def proportional(self) -> int | None:
        """The number of a parameter of which some power multiplies the hazard, if there is one."""
        for j, p in enumerate(self.parameters):
            if (p.low, p.high) != (0, np.inf) or any(p.data in x.symbols for x in self.ends if x):
                continue
            power = derivative(self.z, p) * p
            if (
                not power.varies
                and power.sign
                and power is not ZERO
                and p.data not in power.symbols
            ):
                return j
        return None


def by_branch(function: Callable[[Node], Node], node: Node) -> Node:
    if node.op is not fn.SELECT:
        return function(node)
    return call(fn.SELECT, node.args[0], *(by_branch(function, x) for x in node.args[1:]))


def width(ends: Ends) -> Node:
    span = ends[1] - ends[0]  # type: ignore[operator]
    return span if span.sign == 1 else call(fn.NONNEGATIVE, span)


def time_at(ends: Ends) -> Node:
    low, high = ends
    if low is None:
        return V if high is None else high - exp(-V)
    return low + (exp(V) if high is None else width(ends) * exp(-softplus(-V)))


def variable(ends: Ends, x: Node, logarithm: Callable[[Node], Node]) -> Node:
    """v as a function of the time."""
    low, high = ends
    if low is None:
        return x if high is None else -logarithm(high - x)
    return logarithm(x - low) - (ZERO if high is None else logarithm(high - x))


def inverse(
    node: Node,
    of: Node,
    value: Node,
    parameters: Sequence[Node],
    guess: Callable[..., Array] | None = None,
) -> Node:
    """`of`, where a rising function of it has this value: in closed form, or else as a root.

    The search for a quantile starts at `guess(value, *parameters)`, if that is given.
    """
    if (closed := solve(node, value)) is not None:
        numerical = (fn.NORMAL_FROM_Z, fn.GAMMA_FROM_Z)  # a cdf must be differentiable
        if of is V or not any(x.op in numerical for x in descendants(closed)):
            return closed
    slope = by_branch(lambda x: derivative(x, of), node)
    program = compile_values([of], parameters, node, slope)

    def value_and_slope(*arguments: Array) -> tuple[Array, Array]:
        reached, rise = program(*arguments)
        return reached, rise

    def evaluate(target: Array, *values: Array) -> Array:
        if of is V:
            return find_quantiles(value_and_slope, target, *values, guess=guess)
        return find_root(value_and_slope, target, *values)

    def error(target: Array, *values: Array) -> Array:
        root = evaluate(target, *values)
        reached, noise = program.with_error(root, *values)
        miss = np.where(np.abs(reached - target) < 1e-13 * np.abs(target), 0, reached - target)
        return np.where(np.isinf(target), 0, (noise + np.abs(miss)) / program(root, *values)[1])

    def partial(root: Node, j: int) -> Node:  # by the implicit function theorem
        rise = -derivative(node, parameters[j - 1]) if j else ONE
        return replace(
            rise / slope, dict(zip((of, *parameters), (root, *root.args[1:]), strict=True))
        )

    return call(Function("root", evaluate, partial=partial, error=error), value, *parameters)


def typical_values(ranges: Sequence[Range], count: int, spread: float = 1.2) -> list[Array]:
    """For each range, values spread about its middle; the same at every call."""
    values = []
    for j, (low, high, _) in enumerate(ranges):
        step = np.random.default_rng(j).uniform(-spread, spread, count)
        if np.isfinite([low, high]).all():
            values.append(low + (high - low) / (1 + np.exp(-2 * step)))
        elif np.isfinite([low, high]).any():
            values.append(low + np.exp(step) if np.isfinite(low) else high - np.exp(step))
        else:
            values.append(step)
    return values
