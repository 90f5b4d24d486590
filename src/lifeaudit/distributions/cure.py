"""Defective distributions, whose cdf stops short of 1 because a share of units never fails."""

from collections.abc import Callable

import numpy as np

from lifeaudit.arrays import Array, quiet

# Times at which a cdf has ended its rise, in any unit. A formula may overflow at the later ones.
_FAR_TIMES = np.exp([40.0, 60.0, 100.0, 150.0, 345.0, 690.0])
_SETTLED = 1e-6  # the change in the log cumulative hazard from one such time to the next


@quiet
def final_level(log_cumhaz: Callable[..., Array], *values: Array) -> Array:
    """The log cumulative hazard after endless time, which is infinite if the cdf reaches 1.

    The parameter values are arrays that broadcast, and the result has their shape.
    """
    levels = log_cumhaz(_FAR_TIMES, *(np.asarray(value)[..., None] for value in values))
    final = np.full(levels.shape[:-1], np.inf)
    for k in range(1, len(_FAR_TIMES)):
        earlier, later = levels[..., k - 1], levels[..., k]
        final = np.where(np.abs(later - earlier) < _SETTLED, later, final)
    return final


@quiet
def among_failing(level: Array | float, final: Array | float) -> Array:
    """The log cumulative hazard of all units, when that of the units that ever fail is `level`.

    If half are cured, the median of those that fail is the lower quartile of all.
    """
    share_failed = np.expm1(-np.exp(level)) * np.expm1(-np.exp(final))
    return np.where(final < np.inf, np.log(-np.log1p(-share_failed)), level)
