"""How a formula's parameters change with the unit of time, found from the formula itself.

A rate goes as 1/unit, the a of a x^b as unit^-b, and the mean of a log by adding log(unit). With
that, a start can be moved to data of any size. Some families, such as Lindley's, have no exact
rule; they follow the nearest one in small steps.
"""

from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache

import numpy as np

from lifeaudit.arrays import Array, quiet
from lifeaudit.distributions.cure import among_failing, final_level
from lifeaudit.formulas.compiled import Compiled
from lifeaudit.formulas.definition import Range
from lifeaudit.formulas.model import typical_values
from lifeaudit.formulas.special import Z_MEDIAN

QUARTILES = np.log(-np.log([0.75, 0.5, 0.25]))
STEP = 1e-5
_STANDARD_GRID = np.linspace(-5, 5, 201)  # about the body, in units of its width


def _once_for_each_row(function: Callable[[Array], Array]) -> Callable[[Array], Array]:
    """Spare a function of rows their repeats, as all samples and all fits share their start."""

    @lru_cache(32)
    def remembered(content: bytes, columns: int) -> Array:
        return function(np.frombuffer(content).reshape(-1, columns))

    def for_rows(values: Array) -> Array:
        if (values == values[0]).all():
            distinct, place = values[:1], np.zeros(len(values), dtype=int)
        else:
            distinct, place = np.unique(values, axis=0, return_inverse=True)
        return remembered(distinct.tobytes(), values.shape[1])[place.ravel()]

    return for_rows


def _trusted(shift: Array, pace: Array) -> Array:
    """Cut a shift in log time to what an inexact rule is good for.

    `pace` is the most that a parameter moves for a unit of shift. A parameter moves by 4 at most,
    and the time by 3, unless that hardly moves the parameters, as near an end of (0, 1). A long
    shift is a whole number, so that samples of like size share their work.
    """
    longest = np.maximum(3, 1 / np.maximum(pace, 1e-6))
    shift = np.where(np.abs(shift) > 1, shift.clip(-longest, longest).round(), shift)
    return shift / np.maximum(np.abs(shift) * pace / 4, 1)


class Scaling:
    """Parameter values are arrays with a row for each point and a column for each parameter."""

    @quiet
    def __init__(self, compiled: Compiled, held: int = 0, cure: bool = False) -> None:
        """The first `held` parameters are known to have no unit.

        With `cure`, the cdf may stop short of 1, and quantiles are of the units that ever fail.
        """
        model = self.model = compiled.model
        self._z, self._inverse, self._v = map(compiled.function, ("z_of_v", "quantile_of_v", "v"))
        # An exact quantile takes several integrals. A start needs one only on the real line, where
        # a narrow peak with heavy tails may lie anywhere.
        if model.integral and any(model.ends):
            self._inverse = model.integral.rough_quantile
        self._log_cumhaz, self._cure = compiled.function("z"), cure
        ranges = [Range(p.low, p.high) for p in model.parameters]
        bounding = {name for end in model.ends if end for name in end.symbols}
        self.real_line = not any(model.ends)
        self.in_logs = np.array([x == Range() for x in ranges])
        signed = np.array([x == Range(-np.inf, np.inf) for x in ranges])
        self.movable = (self.in_logs | signed) & [p.data not in bounding for p in model.parameters]
        self.movable[:held] = False
        self._levels = np.linspace(-3, 1.3, len(ranges) + 4)
        probes = np.column_stack(typical_values(ranges, 4, 0.6))
        probes = np.where(signed & bool(model.known_quantile), np.abs(probes), probes)
        self._probes = probes
        self.location: int | None = None
        self.exact = True
        if self.real_line:
            self.location = self._find_location(probes)
        direction, miss = self._direction(probes)
        # A signed parameter is multiplied, like a rate, or else shifted, like the mean of a log.
        powers = direction / probes
        self.in_logs |= signed & (np.ptp(powers, axis=0) < 1e-4) & (np.abs(powers[0]) > 1e-4)
        self.exact = bool(np.all(miss < 1e-5))
        direction = self._direction(probes)[0]
        self.constant = direction[0].round(5) if np.ptp(direction, axis=0).max() < 1e-6 else None
        self._quartiles = _once_for_each_row(lambda x: self._quantile(QUARTILES[:, None], *x.T).T)
        self._heading = _once_for_each_row(lambda x: self._direction(x)[0])
        self.weights = np.nan_to_num(np.abs(direction)).mean(axis=0).round(4)

    @cached_property
    @quiet
    def integral_has_one_peak(self) -> bool:
        """Whether a typed density or hazard is a log-concave law of v, shifted and stretched.

        Its likelihood then has one maximum. An integral hides that form, so it is found by trial.
        """
        model = self.model
        if not model.integral or any(end.symbols for end in model.ends if end):
            return False
        v, in_v, in_parameters = self._slopes(self._probes)
        width = np.ptp(v, axis=1, keepdims=True)
        shifts = np.moveaxis(in_parameters, 2, 0) / in_v  # of each quantile, by each parameter
        stretches = np.diff(shifts) / np.diff(v) * width
        if not np.all(np.ptp(stretches, axis=2) < 1e-4 * np.abs(shifts).max(axis=2)):
            return False
        grid, values = v[:, :1] + width * _STANDARD_GRID, self._probes.T[:, :, None]
        log_density = model.integral.log_integrand(grid, *values)
        if not model.integral.is_density:
            log_density = log_density - np.exp(self._z(grid, *values))
        return bool(np.all(np.diff(log_density, 2) < 1e-9))

    def _quantile(self, level: Array | float, *values: Array) -> Array:
        if self._cure:
            level = among_failing(level, final_level(self._log_cumhaz, *values))
        return self._inverse(level, *values)

    def _slopes(self, values: Array, times: Array | None = None) -> tuple[Array, Array, Array]:
        """At the times, or a few quantiles: v, and the slopes of z in v and in each parameter."""
        columns = list(values.T[:, :, None])
        v = self._quantile(self._levels, *columns) if times is None else self._v(times, *columns)
        width = STEP * np.ptp(v, axis=1, keepdims=True)
        later, earlier = np.hsplit(self._z(np.hstack([v + width, v - width]), *columns), 2)
        steps = STEP * np.eye(values.shape[1])[:, None, :]
        moved = self._moved(values, np.array([steps, -steps]))
        up, down = self._z(v, *np.moveaxis(moved, -1, 0)[..., None])
        return v, (later - earlier) / (2 * width), np.moveaxis(up - down, 0, 2) / (2 * STEP)

    def _moved(self, values: Array, change: Array) -> Array:
        return np.where(self.in_logs, values * np.exp(change), values + change)

    def _find_location(self, probes: Array) -> int | None:
        _, in_v, in_parameters = self._slopes(probes)
        ratio = in_parameters / np.where(self.in_logs, probes, 1)[:, None] / in_v[..., None]
        for j in np.flatnonzero(np.all(np.abs(ratio + 1) < 1e-4, axis=(0, 1)))[:1]:
            self.movable[j] = False
            return int(j)
        return None

    def _origin(self, values: Array) -> Array:
        return np.zeros(len(values)) if self.location is None else values[:, self.location]

    def _direction(self, values: Array) -> tuple[Array, Array]:
        """The change in the parameters that best stands for a longer time, and what it misses."""
        v, in_v, in_parameters = self._slopes(values)
        wanted = -in_v * (v - self._origin(values)[:, None] if self.real_line else 1)
        matrix, wanted = (
            np.where(np.isfinite(x), x, 0) for x in (in_parameters * self.movable, wanted)
        )
        # Without an exact rule, large changes that nearly cancel would be the best fit.
        direction = np.vecdot(
            np.linalg.pinv(matrix, 1e-7 if self.exact else 0.1), wanted[:, None, :]
        )
        miss = np.vecdot(matrix, direction[:, None, :]) - wanted
        return direction, np.abs(miss).max(axis=1) / np.abs(wanted).max(axis=1)

    def powers_of_time(self, values: Array, times: Array) -> Array:
        """The power of time that is each parameter's unit, such as -b for the a of a x^b.

        It is read at a row of times for each point, as a term may matter at only one of them.
        """
        v, in_v, in_parameters = self._slopes(values, times)
        wanted = -in_v * (v - self._origin(values)[:, None] if self.real_line else 1)
        matrix, wanted = (
            np.where(np.isfinite(slopes), slopes, 0)
            for slopes in (in_parameters * (self.weights > 0.01), wanted)
        )
        return np.vecdot(np.linalg.pinv(matrix, 1e-9), wanted[:, None, :])

    def _about_origin(self, values: Array) -> Array:
        """Return the quartiles less the location. Points that differ only in it share the work."""
        if self.location is not None and self.model.parameters[self.location].low < 0:
            values = values.copy()
            values[:, self.location] = 0
        return self._quartiles(values) - self._origin(values)[:, None]

    def _shortfall(self, values: Array, median: Array, width: Array) -> Array:
        """How much larger the data are than the distribution, as a log."""
        low, middle, high = self._about_origin(values).T
        if not self.real_line:
            return self._v(median, *values.T) - middle
        if self.location is not None:
            return np.log(width / (high - low))
        return np.log((width + np.abs(median)) / (high - low + np.abs(middle)))

    def match(self, values: Array, median: Array, width: Array, free: Sequence[int]) -> Array:
        """The free parameters, moved until the distribution has about this median and width."""
        allowed = np.isin(np.arange(values.shape[1]), free)
        values, rows, last = values.copy(), np.arange(len(values)), np.full(len(values), np.inf)
        unmoved, stretch = values.copy(), np.ones(len(values))
        for _ in range(1 if self.exact else 25):
            shift = self._shortfall(values[rows], median[rows], width[rows])
            going = np.isfinite(shift)
            if not self.exact:  # go on while the gap is wide, and closing
                going &= (np.abs(shift) > 0.1) & (np.abs(shift) < last - 0.05)
            rows, shift, last = rows[going], shift[going], np.abs(shift[going])
            if not rows.size:
                break
            direction = self._heading(values[rows]) if self.constant is None else self.constant
            pace = np.abs(direction).max(axis=-1)
            needs_check = (np.abs(shift) > 1) | (np.abs(shift) * pace > 2)
            if not self.exact:
                shift = _trusted(shift, pace)
            values[rows] = self._moved(values[rows], shift[:, None] * direction * allowed)
            stretch[rows] *= np.exp(shift)
            rows, last = rows[needs_check], last[needs_check]
            if not rows.size:
                break
        if self.location is not None and self.location in free:
            if self.exact and allowed[self.weights > 0].all():  # it was only stretched
                middle = self._origin(values) + stretch * self._about_origin(unmoved)[:, 1]
            else:
                middle = self._quantile(Z_MEDIAN, *values.T)
            move = np.nan_to_num(median - middle, posinf=0, neginf=0)
            moved, lowest = (
                values[:, self.location] + move,
                self.model.parameters[self.location].low,
            )
            values[:, self.location] = np.where(moved > lowest, moved, values[:, self.location])
        return values
