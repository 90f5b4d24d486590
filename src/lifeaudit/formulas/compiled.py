"""A model's expressions as functions of arrays."""

from collections.abc import Callable
from dataclasses import replace as changed
from functools import cache, cached_property

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.formulas import functions as fn
from lifeaudit.formulas.calculus import solve
from lifeaudit.formulas.definition import Range
from lifeaudit.formulas.derivatives import compile_derivatives
from lifeaudit.formulas.expression import ONE, ZERO, Node, call, replace, symbol
from lifeaudit.formulas.logarithms import complement, exp
from lifeaudit.formulas.model import Model, V, Z, by_branch, typical_values, variable
from lifeaudit.formulas.program import Program, compile_values
from lifeaudit.formulas.shortcut import Shortcut, needs_series, without_series

# The columns of data: a time; the start of its interval, or its plotting position; and its weight.
COLUMNS = tuple(symbol(f"#{name}", varies=True) for name in ("t", "other", "w", "1"))
TIME, OTHER, WEIGHT, ONES = COLUMNS
_RECEDING_LEVELS = -(3.0 ** np.arange(-1, 13))  # of z, from near the median to far in the left tail

# The attribute of a model whose digits a term of a likelihood needs, where that is not z.
_ATTRIBUTES = {name: name for name in ("log_density", "log_hazard", "cumhaz")} | {
    "log_sf": "cumhaz"
}


class Compiled:
    """Each function takes the time, or z for a quantile, and then the parameters."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.program, self.derivatives = cache(self._program), cache(self._derivatives)
        # Whether the ends follow from the formula, and are not simply those declared.
        self.implicit = bool(model.conditions or model.known_quantile)
        self.plain = not self.implicit and model.ends in ((ZERO, None), (None, None))

    def _at(self, node: Node, time: Node = TIME, censored: bool = False) -> Node:
        logarithm = fn.LOG_GAP if censored and not self.plain else fn.LOG
        if not (censored or self.plain) and self.dense_at_ends:
            logarithm = fn.LOG_EDGE
        v = call(fn.SAME, variable(self.model.ends, time, lambda gap: call(logarithm, gap)))
        return replace(node, {V: v}) + (ZERO if self.plain or censored else call(fn.INSIDE, v))

    @cached_property
    def dense_at_ends(self) -> bool:
        """Whether the density is finite and positive at its declared ends, as Pareto's is."""
        ranges = [Range(p.low, p.high) for p in self.model.parameters]
        sides = [side for side, end in zip((-1, 1), self.model.ends, strict=True) if end]
        v = np.outer([300, 600], sides)[..., None]
        with np.errstate(all="ignore"):
            near, nearer = self.function("log_density_of_v")(v, *typical_values(ranges, 3))
            return bool(np.all(np.abs(near - nearer) < 1e-6))

    @cached_property
    def loses_digits(self) -> bool:
        """Whether rounding spoils the density or the cdf somewhere, at ordinary parameters."""
        ranges = [Range(p.low, p.high) for p in self.model.parameters]
        v, values = np.sinh(np.linspace(-4.5, 4.5, 300))[:, None], typical_values(ranges, 3)
        with np.errstate(all="ignore"):
            for name in ("log_density",) if self.model.integral else ("log_density", "z"):
                value, error = self.program(f"{name}_of_v").with_error(v, *values)
                if np.any(np.isfinite(value) & (error > 1e-7 * (1 + np.abs(value)))):
                    return True
        return False

    @cached_property
    def searches_for_quantile(self) -> bool:
        """Whether the quantile is found as a root, for want of a closed form."""
        return bool(self.model.integral or solve(self.model.z, Z) is None) and not self.implicit

    def term(self, name: str) -> Node:
        """One observation's part in a likelihood or a distance."""
        model = self.model
        match name:
            case "log_density" | "log_hazard" | "z":
                return self._at(getattr(model, name))
            case "cumhaz":
                return self._at(model.cumhaz, censored=True)
            case "log_sf":
                return -self.term("cumhaz")
            case "log_cdf":
                return -self._at(by_branch(complement, model.cumhaz), censored=True)
            case "time_at_other":  # the quantile, where the other column holds its level z
                return replace(model.time, {V: call(fn.SAME, replace(model.quantile, {Z: OTHER}))})
            case "square":  # minus the squared distance of the cdf from a plotting position
                return -((1 - OTHER - exp(self.term("log_sf"))) ** 2)
            case "right_tail":  # F + (1 - position) log S, of the right-tail Anderson-Darling
                return 1 - exp(self.term("log_sf")) + (1 - OTHER) * self.term("log_sf")
        early, late = (
            call(fn.SAME, self._at(model.z, time, censored=True)) for time in (OTHER, TIME)
        )
        # H(late) - H(early) is H(late) (1 - exp(early - late)).
        between = late - complement(call(fn.NONNEGATIVE, late - early))
        return -exp(early) - complement(exp(between))

    def _program(self, name: str) -> Program:
        model = self.model
        if name == "quantile":
            v = call(fn.SAME, model.quantile)
            return compile_values([Z], model.parameters, replace(model.time, {V: v}))
        if name == "v":
            v = variable(model.ends, TIME, lambda gap: call(fn.LOG, gap))
            return compile_values([TIME], model.parameters, v)
        if name.endswith("_of_v"):  # with v in the place of the time, given or returned
            node = getattr(model, name.removesuffix("_of_v"))
            return compile_values([Z if "quantile" in name else V], model.parameters, node)
        data = [TIME, OTHER] if name == "interval" else [TIME]
        return compile_values(data, model.parameters, self.term(name))

    def function(self, name: str) -> Callable[..., Array]:
        def evaluate(*arguments: Array) -> Array:
            arrays = [np.asarray(x, dtype=float) for x in arguments]
            return self.finish(name, self.program(name)(*arrays)[0], *arrays)

        return evaluate

    def finish(self, name: str, value: Array, time: Array, *values: Array) -> Array:
        """A program's result at its full shape, with the right values outside the support."""
        shape = np.broadcast(time, *values).shape
        if np.shape(value) != shape:
            value = np.broadcast_to(value, shape)
        if self.plain or name not in ("z", "log_density", "log_hazard"):
            return value
        low, high = self.support(*values)
        if name == "z":
            return np.where(time <= low, -np.inf, np.where(time >= high, np.inf, value))
        return np.where((time < low) | (time > high), -np.inf, value)

    @cached_property
    def _ends(self) -> Program:
        model = self.model
        ends = (x or ONE * (side * np.inf) for x, side in zip(model.ends, (-1, 1), strict=True))
        return compile_values([], model.parameters, *ends, *sum(model.conditions, ()))

    @np.errstate(all="ignore")
    def support(self, *values: Array) -> tuple[Array, Array]:
        low, high, *conditions = self._ends(*(np.asarray(x, dtype=float) for x in values))
        origin = low if self.model.ends[0] else 0
        for start, slope in zip(conditions[::2], conditions[1::2], strict=True):
            low = np.where(slope > 0, np.maximum(low, origin - start / slope), low)
            high = np.where(slope < 0, np.minimum(high, origin - start / slope), high)
        if self.model.known_quantile:
            quantile = self.function("quantile")
            ends = [quantile(z, *values) for z in (-np.inf, -1e6, np.inf, 700.0)]
            given = [np.where(np.isnan(x), near, x) for x, near in (ends[:2], ends[2:])]
            if np.isnan(given[0]).any():
                given[0] = np.where(np.isnan(given[0]), self._settled_start(*values), given[0])
            unknown = list(self._residue_at_ends)
            if any(np.isnan(end).any() for end in given):  # the log of a residue below 0 is NaN
                is_defined = np.isfinite(quantile(0.0, *values))
                unknown = [
                    noisy | (np.isnan(end) & is_defined)
                    for noisy, end in zip(unknown, given, strict=True)
                ]
            low, high = map(np.where, unknown, (low, high), given)
        return low, high

    def _settled_start(self, *values: Array) -> Array:
        """Give the value at which a quantile function comes to rest as u → 0, or else NaN.

        Further out it may be 0 × ∞, as u^a - (1 - u)^b is once it is rewritten to keep its digits.
        """
        columns = (np.asarray(value, dtype=float)[..., None] for value in values)
        times = self.function("quantile")(_RECEDING_LEVELS, *columns)
        nearer, farther = times[..., :-1], times[..., 1:]
        at_rest = np.abs(farther - nearer) < 1e-13 * np.abs(farther - times[..., :1])
        return np.fmin.reduce(np.where(at_rest, farther, np.nan), axis=-1)

    @cached_property
    def _residue_at_ends(self) -> Array:
        """For each end, whether a given quantile function stops short of it only by rounding.

        Its value there is then noise, and far from that at a tail probability of 1e-9.
        """
        values = typical_values([Range(p.low, p.high) for p in self.model.parameters], 12)
        levels = np.array([-1e6, 700, -20, 3])[:, None]
        with_error = self.program("quantile_of_v").with_error(levels, *values)
        v, error, _ = np.broadcast_arrays(*with_error, levels)  # it may be a constant
        is_noise = np.isfinite(v[:2]) & ~(error[:2] < 1e-3)
        return np.any(is_noise & (np.abs(v[:2] - v[2:]) > 0.05), axis=1)

    def _derivatives(self, names: tuple[str, ...], known: int, total: str) -> Program:
        """Of the named terms, in all parameters but the last `known`, which count as data.

        `total` is "weighted" or "plain" for sums over the observations, or "" for no sum.
        """
        if not total or not self._body or all(self.term(x) is self._body.term(x) for x in names):
            return self._compiled_derivatives(names, known, total)
        times = (TIME, OTHER) if "interval" in names else (TIME,)
        needed = needs_series(
            self.model, self._body.model, [_ATTRIBUTES.get(x, "z") for x in names]
        )
        censored = not {"log_density", "log_hazard"}.intersection(names)
        far = sum((self._at(needed, time, censored) for time in times), ZERO)
        return Shortcut(
            self._body._compiled_derivatives(names, known, total, far),
            lambda: self._compiled_derivatives(names, known, total),
            len(COLUMNS) + known,
        )

    @cached_property
    def _body(self) -> "Compiled | None":
        """The model without the series of its tails, if it has any."""
        whole = self.model.cumhaz, self.model.known_log_density
        cumhaz, log_density = without_series(whole[0]), whole[1] and without_series(whole[1])
        if (cumhaz, log_density) == whole:
            return None
        return Compiled(changed(self.model, cumhaz=cumhaz, known_log_density=log_density))

    def _compiled_derivatives(
        self, names: tuple[str, ...], known: int, total: str, *counts: Node
    ) -> Program:
        split = len(self.model.parameters) - known
        free, given = self.model.parameters[:split], self.model.parameters[split:]
        terms = list(map(self.term, names))
        if integral := self.model.integral:
            terms = list(map(integral.with_derivatives, terms))
        return compile_derivatives(
            [*COLUMNS, *given],
            free,
            free,
            terms,
            ONES if total else None,
            WEIGHT if total == "weighted" else ONE,
            counts,
        )
