"""A family's functions at one set of parameters, with a warning for any value in doubt."""

import warnings
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lifeaudit.arrays import Array, quiet
from lifeaudit.distributions.family import Family
from lifeaudit.errors import AccuracyWarning

Limits = tuple[float, float] | None

_EXTREME_LEVELS = np.array([-1500, np.log(800)])  # of the log cumulative hazard
LEVEL_OF_NOISE = np.log(1e8)  # from here on, rounding in H reaches a hazard's seventh digit


def warn_of_lost_digits(place: str) -> None:
    message = f"{place} the formula loses more digits than can be recovered: the value may be wrong"
    warnings.warn(message, AccuracyWarning, stacklevel=3)


class Evaluation:
    """The part of `Distribution` that calls its family, and deals with the ends and the tails."""

    def __init__(self, family: Family, *values: Any) -> None:
        self._family, self._checked = family, family.checked or family
        pairs = zip(family.parameters, map(float, values), strict=True)
        self._values = tuple(np.asarray(p.usable(value)) for p, value in pairs)

    @cached_property
    def _final_level(self) -> float:
        return self._family.final_level(*self._values)

    def support(self) -> tuple[float, float]:
        """The ends of the range of lifetimes.

        Examples
        --------
        >>> import lifeaudit as la
        >>> life = la.distribution("pareto", shape=3, scale=2)
        >>> life.support()
        (2.0, inf)
        """
        lower, upper = self._family.support(*self._values)
        return float(lower), float(upper)

    def _level(self, t: ArrayLike, in_logs: bool) -> Array:
        time, (lower, upper) = np.asarray(t, dtype=float), self.support()
        z = self._mended("log_cumhaz", time, None if in_logs else (-np.inf, np.inf))
        return np.where(time <= lower, -np.inf, np.where(time >= upper, self._final_level, z))[()]

    def _mended(self, name: str, time: Array, limits: Limits) -> Array:
        """Return a function of the family, with a warning if some of its values are in doubt.

        A caller whose result is 0 or 1 far out anyway gives the function's `limits` in the tails,
        with NaN for a tail in which it has none.
        """
        value, (lower, upper) = getattr(self._checked, name)(time, *self._values), self.support()
        doubtful = np.isnan(value)
        if not self._family.formula:  # it cannot be checked, but its tails may have underflowed
            doubtful |= self._underflowed(name, time, value, limits)
        doubtful &= (time > lower) & (time < upper)
        if not doubtful.any():
            return value
        value = np.where(doubtful, getattr(self._family, name)(time, *self._values), value)
        if limits:
            early, late = time <= self._extremes[0], time >= self._extremes[1]
            late &= not np.isnan(limits[1])
            value = np.where(doubtful & (early | late), np.where(early, *limits), value)
            doubtful &= ~(early | late)
        if doubtful.any():
            warn_of_lost_digits(f"at t = {time[doubtful].flat[0]:.6g}")
        return value

    def _underflowed(self, name: str, time: Array, value: Array, limits: Limits) -> Array:
        """Tell where a family without a formula has values that doubles could not carry."""
        if name == "loghazard" and not self._family.log_hazard:  # it is log f + H
            return ~(self._family.log_cumhaz(time, *self._values) < LEVEL_OF_NOISE)
        return np.isinf(value) & (self._family.foreign and not limits)

    @cached_property
    def _extremes(self) -> Array:
        """The times beyond which a tail and its density are below the least double; or NaN."""
        return self._checked.time_at(_EXTREME_LEVELS, *self._values)

    @quiet
    def _log_rate(self, name: str, t: ArrayLike, limits: Limits = None) -> Array:
        time, (lower, upper) = np.asarray(t, dtype=float), self.support()
        rate = self._mended(name, time, limits)
        outside = (time < lower) | (time > upper) | (np.isnan(rate) & ~np.isnan(time))
        rate = np.where(outside, -np.inf, rate)
        if np.isfinite(lower) and np.any(time == lower):
            # The formulas give 0 times infinity at the very start, so take the limit.
            offsets = np.abs(lower) * np.array([1e-14, 1e-11]) if lower else [1e-200, 1e-100]
            near, far = self._mended(name, lower + np.asarray(offsets), limits)
            limit = near if abs(near - far) < 1e-6 else np.inf if near > far else -np.inf
            rate = np.where(time == lower, limit, rate)
        return rate[()]

    @quiet
    def _time_at(self, z: Array, checked: bool = False) -> Array:
        (lower, upper), family = self.support(), self._checked if checked else self._family
        z = np.asarray(z)
        wanted = z < self._final_level
        inside = np.where(
            np.isnan(z), np.nan, family.time_at(np.where(wanted, z, np.inf), *self._values)
        )
        doubtful = np.isnan(inside) & np.isfinite(z) & wanted
        if checked and doubtful.any():
            warn_of_lost_digits("at so far a quantile")
            inside = np.where(doubtful, self._family.time_at(z, *self._values), inside)
        return np.where(z == -np.inf, lower, np.where(z >= self._final_level, upper, inside))[()]

    @quiet
    def _drawn(self, z: Array) -> Array:
        """Return the times at many levels. They are all checked only if a few of them need it."""
        if self._checked.quantile is self._family.quantile or not np.size(z):
            return self._time_at(z)
        levels = np.linspace(np.min(z), np.max(z), 5)
        rough, right = self._time_at(levels), self._time_at(levels, checked=True)
        return self._time_at(z, checked=not np.allclose(rough, right, rtol=1e-8, atol=0))
