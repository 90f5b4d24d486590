"""Values that are checked for lost digits, and computed again in more digits where they are.

Where even that fails the value is NaN, so that a caller can tell the right from the doubtful.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from lifeaudit.arrays import CACHE_ELEMENTS, Array, quiet
from lifeaudit.formulas import precise
from lifeaudit.formulas.compiled import Compiled
from lifeaudit.formulas.roots import find_root

TOLERANCE = 1e-9  # in the log of a probability or a density, beyond which it is computed again
BEARABLE = 1e-7  # the same, for a value that cannot be computed again
MAX_POINTS = 400  # at a millisecond or more each; others are interpolated
UNDERFLOW = 745.0  # of a log probability beyond this, only the leading digits can matter
DEEPEST = 2000.0  # a cumulative hazard beyond this would take more digits than are tried
_LARGEST, _SMALLEST = np.finfo(float).max, np.finfo(float).tiny

Values = tuple[Array, ...]


class Guard:
    """For one set of parameters at a time. Without an exact `cdf` it checks, but cannot mend."""

    def __init__(
        self, compiled: Compiled, cdf: precise.Cdf | None, quantile: precise.Cdf | None = None
    ) -> None:
        self.compiled, self.cdf, self.exact_quantile = compiled, cdf, quantile
        # The cdf, its log and the survival are often asked for in turn, at the same times.
        self._latest: tuple[object, Array] = None, np.zeros(0)

    def function(self, name: str) -> Callable[..., Array]:
        """Return "z", "log_density" or "log_hazard" as a function of the time and parameters."""
        return partial(self._evaluate, name)

    def _evaluate(self, name: str, x: Array, *values: Array) -> Array:
        x = np.asarray(x, dtype=float)
        if x.size > CACHE_ELEMENTS:
            return self._mended(name, x, values)
        question = name, x.shape, x.tobytes(), np.array(values, dtype=float).tobytes()
        latest = self._latest
        if latest[0] != question:
            latest = self._latest = question, self._mended(name, x, values)
        return latest[1].copy()

    @quiet
    def _mended(self, name: str, x: Array, values: Values) -> Array:
        value, error = self._in_doubles(name, x, values)
        lost = ~(error < TOLERANCE)
        if not lost.any():
            return value
        better = np.full(x.shape, np.nan)
        if self.cdf:
            z, z_error = self._in_doubles("z", x, values)
            wanted = lost & ~((z > np.log(DEEPEST)) & (z_error < 1e-3))
            times, place = np.unique(x[wanted], return_inverse=True)
            better[wanted] = self._precise(name, times, values)[place]
        return np.where(lost & ~(np.isnan(better) & (error < BEARABLE)), better, value)

    def _in_doubles(self, name: str, x: Array, values: Values) -> tuple[Array, Array]:
        """Return the values, and the relative errors of the probabilities or rates they give."""
        value, error = self.compiled.program(name).with_error(x, *values)
        value = np.array(self.compiled.finish(name, value, x, *values))
        if name == "z":  # an error in z counts H times in the log of S
            error = error * np.where(value < np.log(UNDERFLOW), np.exp(value).clip(1), 1)
        if name != "log_hazard":
            error = np.where(np.abs(value) > UNDERFLOW, error / np.abs(value), error)
        if self.cdf and not np.isfinite(value).all():  # it may be an underflow, which no jolt shows
            v = self.compiled.function("v")(x, *values)
            is_exact = np.isinf(value) & (self.compiled.function("flat_of_v")(v, *values) > 0)
            error = np.where(np.isfinite(value), error, np.where(is_exact, 0, np.inf))
        low, high = self.compiled.support(*values)
        return value, np.where((x > low) & (x < high), error, 0)

    def _precise(self, name: str, x: Array, values: Values) -> Array:
        """Return the values at times in rising order, working outwards until the digits run out."""
        assert self.cdf
        if len(x) > MAX_POINTS:
            return self._interpolated(name, x, values)
        low, high = self.compiled.support(*values)
        room = np.minimum(np.minimum(x - low, high - x), np.abs(x) + (x == 0))
        centre = self.compiled.function("quantile")(np.log(np.log(2)), *values)
        middle, result = int(np.searchsorted(x, centre)), np.full(len(x), np.nan)
        for outwards in (range(middle, len(x)), range(middle - 1, -1, -1)):
            digits, failures = list(precise.DIGITS), 0
            for j in outwards:
                value = precise.from_cdf(self.cdf, name, x[j], values, room[j], digits)
                result[j] = np.nan if value is None else value
                failures = failures + 1 if np.isnan(result[j]) else 0
                if failures == 2:  # one alone may be at a kink
                    break
        return result

    def _interpolated(self, name: str, x: Array, values: Values) -> Array:
        """Return a spline through some of the values, where a coarser one agrees with it."""
        from scipy.interpolate import make_interp_spline  # slow to import, and rarely needed

        v = self.compiled.function("v")(x, *values)
        by_rank = np.linspace(0, len(v) - 1, MAX_POINTS // 2).astype(int)
        by_value = np.searchsorted(v, np.linspace(v[0], v[-1], MAX_POINTS // 2)).clip(0, len(v) - 1)
        knots, result = np.union1d(by_rank, by_value), np.full(len(x), np.nan)
        result[knots] = self._precise(name, x[knots], values)
        usable = knots[np.isfinite(result[knots])]
        usable = usable[np.diff(v[usable], prepend=-np.inf) > 0]
        if len(usable) >= 20:
            fine, coarse = (
                make_interp_spline(v[usable[::k]], result[usable[::k]], k=5)(v) for k in (1, 2)
            )
            weight = np.exp(fine).clip(1, UNDERFLOW) if name == "z" else 1
            smooth = np.abs(fine - coarse) * weight < BEARABLE
            between = (v >= v[usable[0]]) & (v <= v[usable[-1]])
            result = np.where(np.isnan(result) & smooth & between, fine, result)
        missing = np.setdiff1d(np.flatnonzero(np.isnan(result)), knots)
        if len(missing) < len(x) - len(knots) or len(missing) <= MAX_POINTS:
            result[missing] = self._precise(name, x[missing], values)
        return result

    @quiet
    def quantile(self, z: Array, *values: Array) -> Array:
        """Return the times at which the log cumulative hazard is `z`."""
        z = np.asarray(z, dtype=float)
        x, error = np.array(self.compiled.function("quantile")(z, *values)), np.array(np.inf)
        if self.compiled.model.known_quantile:
            error = self.compiled.program("quantile").with_error(z, *values)[1]
        lost = np.array(np.isfinite(z) & ~(error < TOLERANCE * np.abs(x)))
        if self.exact_quantile:
            exact = (precise.from_quantile(self.exact_quantile, level, values) for level in z[lost])
            x[lost] = [np.nan if time is None else time for time in exact]
            return x
        lost[lost] = ~self._is_quantile(x[lost], z[lost], values)
        if lost.any():
            roots = self._searched(z[lost], values)
            x[lost] = np.where(self._is_quantile(roots, z[lost], values), roots, np.nan)
        return x

    def _is_quantile(self, x: Array, z: Array, values: Values) -> Array:
        """Tell where z is reached within eight digits of x, or beyond the doubles as x says."""
        near = x.clip(-_LARGEST, _LARGEST)
        step = np.maximum(1e-8 * np.abs(near), _SMALLEST)
        before, after = self._evaluate("z", np.array([near - step, near + step]), *values)
        slack = TOLERANCE / np.exp(z).clip(1) + 1e-14 * np.abs(z)
        return (before <= z + slack) & (after >= z - slack)

    def _searched(self, z: Array, values: Values) -> Array:
        time = self.compiled.function("time_of_v")

        def z_and_slope(v: Array) -> tuple[Array, Array]:
            x, stretch = (
                time(v, *values),
                (time(v + 1e-6, *values) - time(v - 1e-6, *values)) / 2e-6,
            )
            level = self._evaluate("z", x, *values)
            return level, np.exp(self._evaluate("log_hazard", x, *values) - level) * stretch

        # Beyond these levels a search would only find the place at which the digits run out.
        reachable = np.where((z > -DEEPEST) & (z < np.log(DEEPEST)), z, np.nan)
        return time(find_root(z_and_slope, reachable), *values)
