"""The profile likelihoods of a fit, on grids that show their confidence intervals."""

from typing import NamedTuple

import numpy as np

from lifeaudit.arrays import quiet
from lifeaudit.estimation.result import Fit

POINTS = 18  # on each side of the estimate
SHOWN_LEVEL = 0.998  # of the interval that a profile spans, which is a fall of 4.8
OPEN_REACH = 100.0  # the least factor by which a profile follows an interval that does not end
LOG_RATIO = 20  # a profile that spans more than this factor gets a log axis


class Profile(NamedTuple):
    """One parameter's profile log-likelihood."""

    values: list[float]
    logliks: list[float]
    estimate: float  # NaN if it is at an edge
    has_log_axis: bool


def profiles_of(fit: Fit, level: float) -> dict[str, Profile]:
    """Profile each parameter that has a likelihood-ratio interval, and is identified.

    A fit holds one of those that are not, which would give the others a peak that they lack.
    """
    if not fit.has_estimate:
        return {}
    names = [name for name in fit.profilable if name not in fit.unidentified]
    return {name: _profile(fit, name, level) for name in names}


@quiet
def _profile(fit: Fit, name: str, level: float) -> Profile:
    is_regular = name not in fit.limits
    estimate = fit.parameters[name] if is_regular else np.nan
    interval = fit.profile_interval(name, level)
    ends = fit.profile_interval(name, max(SHOWN_LEVEL, (1 + level) / 2))
    low, high, has_log_axis = _span(*ends, [*interval, estimate], fit.parameters[name])
    spaced = np.geomspace if has_log_axis else np.linspace
    if low < estimate < high:
        values = np.r_[spaced(low, estimate, POINTS), spaced(estimate, high, POINTS)[1:]]
    else:
        values = spaced(low, high, 2 * POINTS)
    # The ends move inwards a little, as they may be those of the parameter's range.
    values[[0, -1]] += 1e-3 * (values[[1, -2]] - values[[0, -1]])
    logliks = fit.profile(name, values)
    return Profile(values.tolist(), logliks.tolist(), estimate, has_log_axis)


def _span(
    low: float, high: float, marks: list[float], fallback: float
) -> tuple[float, float, bool]:
    """Choose the ends of a profile, and whether its axis is in logs.

    An end that is open, at 0 or infinity, is replaced by one well beyond all the `marks`.
    """
    closed = [value for value in (low, high, *marks) if np.isfinite(value) and value] or [fallback]
    if low < 0:
        reach = 2 * (np.ptp(closed) or abs(closed[0]) or 1)
        low = low if np.isfinite(low) else min(closed) - reach
        return low, high if np.isfinite(high) else max(closed) + reach, False
    if low == 0 and high < LOG_RATIO * min(closed):  # so a plain axis shows the way to 0
        return low, high, False
    factor = max(OPEN_REACH, max(closed) / min(closed))
    low = low or min(closed) / factor
    high = high if np.isfinite(high) else max(closed) * factor
    return low, high, bool(high > LOG_RATIO * low)
