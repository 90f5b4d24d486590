"""Profiles of a function, and where they fall to a level."""

from collections.abc import Callable

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.optimize.problem import Problem, without
from lifeaudit.optimize.trust_region import Result, maximize

OPEN = 30.0  # a profile still above its cutoff this far beyond the start stays there
_ROW = np.zeros(1, dtype=int)


def profile_at(
    problem: Problem, near: Array, j: int, position: float, free: tuple[int, ...]
) -> Result:
    """The maximum over the other coordinates with coordinate j held, from a nearby point."""
    starts = np.array([near, problem.start[0]])
    starts[:, j] = position
    rows, others = np.zeros(2, dtype=int), without(free, j)
    starts[1:] = problem.recentre(starts[1:], _ROW, others)
    result = maximize(problem, starts, rows, others, 80)
    return result.select(np.array([result.value.argmax()]))


def profile_end(
    problem: Problem,
    point: Array,
    j: int,
    side: int,
    cutoff: float,
    free: tuple[int, ...],
    stride: float,
    profile: Callable[..., Result] = profile_at,
    is_interior: bool = False,
) -> float:
    """The coordinate at which the profile first falls to `cutoff`; infinite if it never does.

    If `point` `is_interior`, a maximum away from any edge, `OPEN` counts from there too.
    """
    from scipy.optimize import brentq  # slow to import, and rarely needed

    limit = np.broadcast_to(problem.box[side > 0], point.shape)[j]
    start = side * problem.start[0, j]
    travelled = max(side * point[j] - start, 0) if is_interior else 0
    stop = start + min(travelled + OPEN, limit)
    while side * point[j] < stop:
        position = side * min(side * point[j] + stride, stop)
        beyond = profile(problem, point, j, position, free)
        if beyond.value[0] < cutoff:
            break
        point, stride = beyond.point[0], min(1.6 * stride, 3.0)
    else:
        return side * np.inf

    def excess(x: float) -> float:
        return max(profile(problem, point, j, x, free).value[0] - cutoff, -1e6)

    return float(brentq(excess, point[j], position, xtol=1e-8 * min(stride, 1)))
