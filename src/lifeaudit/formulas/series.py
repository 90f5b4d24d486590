"""Power series of expressions in a small quantity q, with coefficients that are expressions.

A function's series is the integral of its slope's, so no function needs a rule of its own, and
powers of q may be fractions: acos(1 - q) is √2 q^(1/2) + ….
"""

import math
from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.formulas import functions as fn
from lifeaudit.formulas.calculus import partial_derivative
from lifeaudit.formulas.expression import (
    ONE,
    ZERO,
    Function,
    Node,
    call,
    number,
    replace,
    symbol,
    total,
)
from lifeaudit.formulas.logarithms import exp

# A result this small beside its inputs is a zero that was rounded, as cos(pi/2) is.
RESIDUE = 1e-12
MAX_TERMS = 24
_ARGUMENT = symbol("#argument", varies=True)


class NoSeries(Exception):
    """The expression has no power series here, as log(q) and exp(-1/q) have none."""


class Series(NamedTuple):
    """The coefficient of each power of q, in rising order. Powers from `order` on are unknown."""

    terms: dict[float, Node]
    order: float = math.inf

    @property
    def lowest(self) -> float:
        return next(iter(self.terms), self.order)

    def without_constant(self) -> "Series":
        return Series({power: c for power, c in self.terms.items() if power}, self.order)


def constant(value: Node) -> Series:
    return Series({} if value is ZERO else {0.0: value})


def _slope(node: Node) -> Node:
    """Return a call's derivative in its last argument, with that argument left as it is."""
    assert isinstance(node.op, Function)
    *shapes, argument = node.args
    slope = partial_derivative(call(node.op, *shapes, _ARGUMENT), len(shapes))
    return replace(slope, {_ARGUMENT: argument})


class Expansion:
    """Series of the expressions that depend on the variable through `inner` alone.

    `probe` gives the values of a coefficient at many sets of parameters, to tell whether it is 0.
    `depth` is the number of powers that each series keeps.
    """

    def __init__(
        self, inner: Node, series: Series, probe: Callable[[Node], Array], depth: int
    ) -> None:
        self.probe, self.depth = probe, depth
        self.whole = {inner: series}
        self.partial: dict[tuple[Node, int], Series] = {}

    def __call__(self, node: Node) -> Series:
        if node not in self.whole:
            for argument in node.args if node.varies else ():
                self(argument)
            self.whole[node] = self._of(node, self.depth)
        return self.whole[node]

    def _of(self, node: Node, slopes: int) -> Series:
        """Return the series as far as this many further derivatives give it."""
        if node in self.whole:
            return self.whole[node]
        if (node, slopes) not in self.partial:
            self.partial[node, slopes] = self._expanded(node, slopes)
        return self.partial[node, slopes]

    def _expanded(self, node: Node, slopes: int) -> Series:
        if not node.varies:
            return constant(node)
        if node.op == "sum":
            parts = [self._of(argument, slopes) for argument in node.args]
            weighted = zip(parts, node.data, strict=True)
            terms = ((p, c * weight) for part, weight in weighted for p, c in part.terms.items())
            return self._gathered(terms, min(part.order for part in parts))
        if node.op is fn.EXP and node.args[0].op is fn.LOG:  # slopes write their roots in logs
            return self._of(node.args[0].args[0], slopes)
        if node.op is fn.EXP and node.args[0].op is fn.SOFTPLUS:
            return self._of(1 + exp(node.args[0].args[0]), slopes)
        if node.op == "product":
            result = constant(ONE)
            for base, exponent in zip(node.args, node.data, strict=True):
                result = self._times(result, self._power(self._of(base, slopes), number(exponent)))
            return result
        if node.op is fn.POWER:
            base, exponent = node.args
            if exponent.varies:
                return self._of(call(fn.EXP, exponent * call(fn.LOG, base)), slopes)
            return self._power(self._of(base, slopes), exponent)
        if node.op in ("symbol", *fn.CHOICES) or any(shape.varies for shape in node.args[:-1]):
            raise NoSeries
        return self._call(node, slopes)

    def _call(self, node: Node, slopes: int) -> Series:
        argument = self._of(node.args[-1], slopes)
        change = argument.without_constant()
        start = self._value_at_zero(node, argument)
        if not slopes or not change.terms:
            return Series(start.terms, abs(change.lowest))
        slope = self._of(_slope(node), slopes - 1)
        # q times the derivative in q, whose integral divides each term by its power.
        rate = self._times(slope, Series({p: c * p for p, c in change.terms.items()}, change.order))
        if rate.lowest <= 0:
            raise NoSeries
        integral = ((power, c / power) for power, c in rate.terms.items())
        return self._gathered([*start.terms.items(), *integral], rate.order)

    def _value_at_zero(self, node: Node, argument: Series) -> Series:
        function, shapes = node.op, node.args[:-1]
        assert isinstance(function, Function)
        if argument.order <= 0:
            raise NoSeries
        if argument.lowest < 0:
            is_positive = np.any(self.probe(argument.terms[argument.lowest]) > 0)
            limit = number(math.inf if is_positive else -math.inf)
        else:
            limit = argument.terms.get(0.0, ZERO)
        value = call(function, *shapes, limit)
        values = self.probe(value)
        if not np.isfinite(values).any():
            raise NoSeries
        if argument.lowest == 0:  # it is 0 if it is lost in the rounding of its argument
            nearby = (call(function, *shapes, limit * (1 + side * RESIDUE)) for side in (-1, 1))
            blur = np.fmax(*(np.abs(self.probe(moved) - values) for moved in nearby))
            if not np.any(np.abs(values) > blur):
                return constant(ZERO)
        return constant(value if value.symbols else number(float(values)))

    def _gathered(self, terms: Iterable[tuple[float, Node]], order: float) -> Series:
        by_power: dict[float, list[Node]] = {}
        for power, coefficient in terms:
            by_power.setdefault(round(power, 12) + 0.0, []).append(coefficient)
        kept: dict[float, Node] = {}
        for power, parts in sorted(by_power.items()):
            if power >= order or (kept and power >= next(iter(kept)) + self.depth):
                return Series(kept, min(order, power))
            if not self._cancel(parts):
                kept[power] = total(parts)
        if len(kept) > MAX_TERMS:
            raise NoSeries
        return Series(kept, order)

    def _cancel(self, parts: list[Node]) -> bool:
        if len(parts) == 1:
            return parts[0] is ZERO
        values = list(map(self.probe, parts))
        return not np.any(np.abs(sum(values)) > RESIDUE * sum(map(np.abs, values)))

    def _times(self, first: Series, second: Series) -> Series:
        order = min(first.order + second.lowest, second.order + first.lowest)
        if len(first.terms) > 1 and len(second.terms) > 1:
            order = min(order, first.lowest + second.lowest + self.depth)
        products = (
            (p + r, c * d)
            for p, c in first.terms.items()
            for r, d in second.terms.items()
            if p + r < order
        )
        return self._gathered(products, order)

    def _power(self, base: Series, exponent: Node) -> Series:
        """Return (c q^p (1 + rest))^exponent, by the binomial series in the rest."""
        if exponent is ONE:
            return base
        is_number = exponent.op == "number"
        if not base.terms or (base.lowest and not is_number):
            raise NoSeries
        lead = base.terms[base.lowest]
        relative = {power - base.lowest: c / lead for power, c in base.terms.items()}
        rest = Series(relative, base.order - base.lowest).without_constant()
        order = min(rest.order, self.depth) if rest.terms else rest.order
        terms, term, count = [(0.0, ONE)], constant(ONE), 0
        while term.terms and term.lowest + rest.lowest < order:
            factor = constant((exponent - count) / (count + 1))
            term = self._times(
                self._times(Series(term.terms, min(term.order, order)), rest), factor
            )
            terms, count = terms + list(term.terms.items()), count + 1
            if count > MAX_TERMS:
                raise NoSeries
        if is_number and (exponent.data % 1 == 0 or lead.sign == 1):
            size = lead**exponent.data
        else:
            size = ONE if lead is ONE else call(fn.POWER, lead, exponent)
        shift = base.lowest * exponent.data if is_number else 0.0
        return self._gathered(((p + shift, c * size) for p, c in terms), order + shift)
