"""Whether a formula is a distribution at given parameters, and a point that shows it if not.

A grid of doubles finds suspects, and each is confirmed in more digits, so that rounding alone
never condemns a formula.
"""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from lifeaudit.arrays import Array, quiet
from lifeaudit.formulas import precise
from lifeaudit.formulas.compiled import TIME, Compiled
from lifeaudit.formulas.definition import Definition
from lifeaudit.formulas.expression import descendants, symbol
from lifeaudit.formulas.functions import SELECT
from lifeaudit.formulas.joins import beside, case_changes
from lifeaudit.formulas.program import compile_values
from lifeaudit.formulas.stabilize import AS_PRINTED

SLACK = 1e-9
TOTAL_SLACK = 1e-6  # of a density's integral
LEAST_STEP = 0.01  # in a cdf; rounded constants leave smaller ones between its cases
_SETTLED = 30  # points of the grid over which a limit must have stopped changing
_LOG_GRID = np.r_[-690, -345, np.sinh(np.linspace(-6, 6, 1201)), 345, 690]
_LOG_GRID = np.unique(np.r_[_LOG_GRID, np.arange(-20, 20, 0.05)])


class Validity:
    def __init__(self, definition: Definition, compiled: Compiled) -> None:
        self.definition, self.compiled = definition, compiled
        names = {name: symbol(name, x[:2]) for name, x in definition.ranges.items()}
        printed = definition.evaluate(AS_PRINTED, names | {definition.variable: TIME})
        self._printed = compile_values([TIME], list(names.values()), printed)
        has_cases = any(node.op is SELECT for node in descendants(compiled.model.cumhaz))
        self._changes = case_changes(compiled) if has_cases else []

    @quiet
    def fault(self, values: Sequence[float], allow_cure: bool = False) -> str:
        """What is wrong at these parameters, which are in the definition's order; or "".

        With `allow_cure`, a cdf may stop short of 1, provided that the time has no upper end.
        """
        kind, arrays = self.definition.kind, [np.asarray(x, dtype=float) for x in values]
        low, high = (0.0, 1.0) if kind == "Q" else map(float, self.compiled.support(*arrays))
        if not low < high:
            return f"it is defined for no {self.definition.variable}"
        x = _grid(low, high)
        rough = np.broadcast_to(self._printed(x, *arrays)[0], x.shape)

        undefined = np.isnan(rough)
        if kind != "Q":  # mostly that is an overflow, which the rewritten formula does not have
            name = {"f": "log_density", "h": "log_hazard"}.get(kind, "z")
            undefined &= np.isnan(self.compiled.function(name)(x, *arrays))

        def exact(j: int) -> float | None:
            return precise.settled(
                lambda mp, x, *given: precise.as_printed(self.definition, x, given),
                x[j],
                *values,
                digits=precise.DIGITS[:3],
            )

        def at(j: int, value: float, name: str = kind) -> str:
            return f"{name}({x[j]:.6g}) = {value:.7g}"

        if (fault := next(self._pointwise(x, rough, undefined, exact, at), "")) or kind == "Q":
            return fault
        if kind == "f":
            area = self.compiled.model.integral.total(*arrays)  # type: ignore[union-attr]
            over = f"from {low:.6g} to {high:.6g}"
            return f"its integral {over} is {area:.7g}, not 1" * (abs(area - 1) > TOTAL_SLACK)
        if fault := self._step(arrays):
            return fault
        cdf, ends = np.zeros(len(x)), [0, _SETTLED, -1 - _SETTLED, -1]
        cdf[ends] = -np.expm1(-np.exp(self.compiled.function("z")(x[ends], *arrays)))
        may_stop_short = allow_cure and high == np.inf
        # At remote parameters the printed formula overflows or rounds off before its end.
        is_excused = cdf[0] < SLACK, may_stop_short or cdf[-1] > 1 - SLACK
        if kind == "h":
            return next(_limits("F", cdf, lambda j: cdf[j], at, is_excused), "")
        return next(_limits(kind, rough, exact, at, is_excused), "")

    def _step(self, values: list[Array]) -> str:
        """Where the cdf has a step, because two cases do not meet; or ""."""
        for change in self._changes:
            time = change(*values)
            levels = self.compiled.function("z")(beside(time, 2e-14), *values)
            before, after = -np.expm1(-np.exp(levels))
            if abs(after - before) > LEAST_STEP:
                return (
                    f"its cases do not meet: F jumps from {before:.4g} to {after:.4g} at {time:.6g}"
                )
        return ""

    @quiet
    def degeneracy(self, values: Sequence[float], levels: Array) -> str:
        """At ordinary parameters, a distribution also passes through its quartiles.

        `levels` are the log cumulative hazards that it should have there.
        """
        arrays = [np.asarray(x) for x in values]
        x = self.compiled.function("quantile")(levels, *arrays)
        if np.all(np.abs(self.compiled.function("z")(x, *arrays) - levels) < 1e-3):
            return ""
        low, high = map(float, self.compiled.support(*arrays))
        at = 0.5 if self.definition.kind == "Q" else float(np.median(_grid(low, high)))
        value = float(self._printed(np.asarray(at), *arrays)[0])
        return f"it has no quartiles: {self.definition.kind}({at:.6g}) = {value:.7g}"

    def _pointwise(
        self,
        x: Array,
        rough: Array,
        undefined: Array,
        exact: Callable[[int], float | None],
        at: Callable[..., str],
    ) -> Iterator[str]:
        kind = self.definition.kind
        floor, ceiling = -np.inf if kind == "Q" else -SLACK * (kind in "FSH"), np.inf
        ceiling = 1 + SLACK if kind in "FS" else ceiling
        for j, value in _confirmed((rough < floor) | (rough > ceiling), rough, exact):
            if value < floor or value > ceiling:
                yield f"{at(j, value)}, which is {'negative' if value < 0 else 'above 1'}"
        for j, value in _confirmed(undefined, rough, exact):
            if np.isnan(value):
                yield f"{kind}({x[j]:.6g}) is not a real number"
        if kind in "fh":
            return
        sign = -1 if kind == "S" else 1
        best = np.fmax.accumulate(sign * rough)
        fall = (best - sign * rough) / np.maximum(np.abs(best), 1)
        for j, value in _confirmed(
            fall > min(1e-3, np.nanmax(fall, initial=0) / 2 + SLACK), rough, exact
        ):
            k = int(np.argmax(best == best[j]))
            if (before := exact(k)) is not None and sign * (before - value) > SLACK * abs(before):
                trend = "rises" if sign < 0 else "falls"
                yield f"it {trend} from {at(k, before)} to {at(j, value)}"


def _grid(low: float, high: float) -> Array:
    """Times that reach as near each end as a double can."""
    distance = np.exp(_LOG_GRID)
    if np.isfinite([low, high]).all():
        x = np.r_[low + (high - low) / (1 + distance), high - (high - low) / (1 + distance)]
    else:
        start = low if np.isfinite(low) else high if np.isfinite(high) else 0.0
        x = np.r_[start - distance, start + distance]
    margins = (1e-14 * abs(end) if np.isfinite(end) else 0 for end in (low, high))
    return np.unique(x[(x > low + next(margins)) & (x < high - next(margins))])


def _confirmed(
    suspect: Array, rough: Array, exact: Callable[[int], float | None]
) -> Iterator[tuple[int, float]]:
    """The exact values at a few suspects, the most ordinary times first."""
    index = np.flatnonzero(suspect)
    index = index[np.argsort(np.abs(index - len(rough) // 2), kind="stable")]
    chosen = dict.fromkeys(int(index[min(k, len(index) - 1)]) for k in (10, 0, 100) if index.size)
    return ((j, value) for j in chosen if (value := exact(j)) is not None)


def _limits(
    kind: str,
    rough: Array,
    exact: Callable[[int], float | None],
    at: Callable[..., str],
    is_excused: tuple[bool, bool],
) -> Iterator[str]:
    """A function fails at an end only if it has settled there, at the wrong value.

    `is_excused` says which of the two ends need no check.
    """
    known = np.flatnonzero(~np.isnan(rough))
    wanted = {"F": (0, 1), "S": (1, 0), "H": (0, np.inf)}[kind]
    for side, limit in enumerate(wanted if known.size > 100 else ()):
        last, earlier = (known[-k - 1 if side else k] for k in (0, _SETTLED))
        if is_excused[side] or rough[last] == limit or abs(rough[last] - limit) < SLACK:
            continue
        value, before = exact(last), exact(earlier)
        if value is None or before is None or abs(value - limit) < SLACK:
            continue
        way_come = abs(value - wanted[1 - side])  # one that has hardly set out has not settled
        if abs(value - before) <= 1e-6 * min(abs(value - limit), way_come, 1):
            goal = f"{'reach' if side else 'start at'} {limit:g}".replace(
                "reach inf", "grow without limit"
            )
            yield f"it does not {goal}: {at(last, value, kind)}"
