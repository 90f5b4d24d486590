"""Series in the place of a formula, far in a tail where it would leave only a rounding residue.

The time reaches 1 - sin(pi/2*G) through G alone. As q = 1 - G falls, the sine rounds to 1, but the
series pi²/8 q² + … keeps its digits, and its log is exact even where q underflows. The two are
joined where both are accurate. The result is an expression like any other, with exact derivatives.
"""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.formulas import functions as fn
from lifeaudit.formulas.expression import (
    ONE,
    ZERO,
    Function,
    Node,
    call,
    descendants,
    ordered,
    total,
)
from lifeaudit.formulas.logarithms import complement, exp, log
from lifeaudit.formulas.series import Expansion, NoSeries, Series

FAR = (-1e5, -200.0)  # the logs of q at which a formula is tried
SMALL = 60.0  # there, the log of what vanishes with q is further from 0 than this
TRUNCATION = 1e-13  # of a series, where it takes over
DEPTHS = (6, 10)  # the longer expansion is for a formula whose first terms cancel
MAX_ORDER = 5.0  # more terms for a higher leading power would cost more than they gain
SUSPECT = 1e-8  # a first term this small beside the others may be a residue that was missed
MAX_SIZE = 400  # of a series, in distinct parts


class _Approach(NamedTuple):
    """A way in which a part of a formula nears 0, 1 or infinity, as q falls to 0."""

    inner: Node
    log_q: Node
    sign: int
    near_one: bool  # whether the part is a power of 1 - q, and not of q
    power: int

    def series(self, depth: int) -> Series:
        sign = ONE * self.sign
        if not self.near_one:
            return Series({float(self.power): sign})
        if self.power == 1:
            return Series({0.0: sign, 1.0: -sign})
        return Series(dict.fromkeys(map(float, range(depth)), sign), depth)


class Tails:
    """`stable` rewrites a part of the formula, and `probe` evaluates it far into both tails."""

    def __init__(self, stable: Callable[[Node], Node], probe: Callable[[Node], Array]) -> None:
        self.stable, self.probe = stable, probe

    def log_odds(self, probability: Node, direct: Node) -> Node:
        """Return the log odds of a probability as printed, or `direct` if that loses nothing."""

        def near_an_end(series: Series, approach: _Approach) -> tuple[Node, Node]:
            limit = self.probe(series.terms[0.0]) if series.lowest == 0 else 0.0
            if series.lowest == 0 and np.any(np.abs(limit - 1) > 1e-12):
                raise NoSeries
            side = -1 if series.lowest == 0 else 1
            applies, log_tail = self._log_of_series(series.without_constant(), side, approach.log_q)
            return applies, (log_tail - call(fn.LOG1P, -call(fn.EXP, log_tail))) * side

        return self._mended(probability, direct, near_an_end)

    def log(self, positive: Node, direct: Node) -> Node:
        """Return the log of a positive value as printed, or `direct` if that loses nothing."""
        return self._mended(
            positive,
            direct,
            lambda series, approach: self._log_of_series(series, 1, approach.log_q),
        )

    def _mended(
        self, node: Node, direct: Node, tail: Callable[[Series, _Approach], tuple[Node, Node]]
    ) -> Node:
        for approach in self._approaches(node):
            log_q, values = np.broadcast_arrays(self.probe(approach.log_q), self.probe(direct))
            far = (log_q > FAR[0]) & (log_q < FAR[1])
            if np.all(np.isfinite(values[far]) & (np.abs(values[far]) > SMALL)):
                continue
            for depth in DEPTHS:
                try:
                    series = Expansion(approach.inner, approach.series(depth), self.probe, depth)
                    applies, value = tail(series(node), approach)
                except _TooShort:
                    continue
                except (NoSeries, ArithmeticError):
                    break
                if self._improves(value, values, applies, far):
                    direct = call(fn.JOIN, applies, value, direct)
                break
        return direct

    def _log_of_series(self, series: Series, sign: int, log_q: Node) -> tuple[Node, Node]:
        """Return what is positive where a series is accurate, and the log of ± its sum."""
        if not series.terms:
            raise _TooShort
        lowest = series.lowest
        if not lowest:  # nothing vanishes
            raise NoSeries
        # The faster it vanishes, the sooner the formula loses digits and the series must serve.
        span = 3 + math.ceil(min(abs(lowest), MAX_ORDER))
        if series.order < lowest + span:
            raise _TooShort
        kept = {p - lowest: c * sign for p, c in series.terms.items() if p < lowest + span}
        if len(descendants(*kept.values())) > MAX_SIZE:
            raise NoSeries
        sizes = np.abs(np.broadcast_arrays(*map(self.probe, kept.values())))
        if not np.any(sizes[0] > SUSPECT * sizes.max(axis=0)):
            raise NoSeries
        log_reach = call(_log_radius(tuple(kept)), *kept.values()) + math.log(TRUNCATION) / span
        q = call(fn.SAME, exp(log_q))
        polynomial = total(c * (q**p if p % 1 == 0 else exp(log_q * p)) for p, c in kept.items())
        return log_reach - log_q, log_q * lowest + call(fn.LOG, polynomial)

    def _improves(self, value: Node, direct: Array, applies: Node, far: Array) -> bool:
        """Tell whether a series differs from the formula far out, and meets it at the joint."""
        series, margin = (np.broadcast_to(self.probe(x), far.shape) for x in (value, applies))
        agrees = np.abs(series - direct) < 1e-9 * (1 + np.abs(series))
        meets = ~(np.abs(series - direct) > 1e-3) | ~((margin > 0) & (margin < 1))
        usable = far & (margin > 0) & np.isfinite(series)
        return bool(np.any(usable & ~agrees) and np.mean(~meets) < 0.002)

    def _approaches(self, node: Node) -> Iterator[_Approach]:
        for inner in _gateways(node):
            if node.op == "sum" and [part for part in node.args if part.varies] == [inner]:
                continue  # it would be the same series over again
            stable = self.stable(inner)
            if not stable.sign:
                continue
            size = log(stable * stable.sign)
            if size.sign != 1:
                yield _Approach(inner, size, stable.sign, False, 1)
            if size.sign != -1:
                yield _Approach(inner, -size, stable.sign, False, -1)
            if size.sign:
                yield _Approach(inner, -complement(size * size.sign), stable.sign, True, -size.sign)


class _TooShort(NoSeries):
    """So many terms cancelled that too few are left."""


def _gateways(node: Node) -> Iterator[Node]:
    """Yield the parts through which alone the variable reaches `node`, outermost first."""
    waiting = set[Node]()
    for part in reversed(ordered([node], lambda x: (a for a in x.args if a.varies))):
        if waiting == {part}:
            yield part
        waiting.discard(part)
        waiting.update(argument for argument in part.args if argument.varies)


def _log_radius(powers: tuple[float, ...]) -> Function:
    """Return the log of the q, at most 1, below which no term is larger than the first."""

    def evaluate(first: Array, *others: Array) -> Array:
        least = np.where(first > 0, 0.0, -np.inf)
        for power, coefficient in zip(powers[1:], others, strict=True):
            least = np.minimum(least, np.log(np.abs(first / coefficient)) / power)
        return least

    return Function("log_radius", evaluate, partial=lambda *_: ZERO)  # it only places the joint
