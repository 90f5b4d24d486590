"""The likelihood-ratio interval of a function of the parameters, such as a quantile."""

from collections.abc import Callable

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.optimize.problem import Problem
from lifeaudit.optimize.trust_region import maximize

STIFFNESS = 10.0  # of the pull, against the log-likelihood's own curvature of 1
GROWTH, MAX_STRIDES = 1.6, 14  # which reach over a thousand standard errors
NEWTON_STEPS = 30
MAX_MISS = 0.01  # of the cutoff; a greater one is a jump from one local maximum to another
_ROW = np.zeros(1, dtype=int)


class _Unlimited(Exception):
    """The function is infinite at a point that is likely enough."""


class _Pulled(Problem):
    """A log-likelihood, less a penalty for the distance of a function from `target`.

    Wherever its maximum ends, no point with the same value of the function is more likely. So the
    maximum lies exactly on the function's profile, although it falls short of the target.
    """

    def __init__(self, problem: Problem, function: Callable[[Array], float], cutoff: float) -> None:
        self.problem, self.function, self.cutoff, self.target = problem, function, cutoff, 0.0
        self.start, self.free, self.box = problem.start, problem.free, problem.box
        self.size = problem.size

    def value(self, points: Array, rows: Array) -> Array:
        loglik = self.problem.value(points, rows)
        distance = np.array([self.function(point) for point in points]) - self.target
        if ((distance == np.inf) & (loglik > self.cutoff)).any():
            raise _Unlimited
        value = loglik - STIFFNESS * distance**2 / 2
        return np.where(np.isnan(value), -np.inf, value)


def upper_limit(
    problem: Problem,
    point: Array,
    free: tuple[int, ...],
    function: Callable[[Array], float],
    cutoff: float,
) -> float:
    """Give the value above 0 at which a function's profile falls to `cutoff`.

    `function` is 0 at the maximum `point`, and has a standard error of 1. The limit is infinite if
    the profile stays above the cutoff, and NaN if it cannot be followed.
    """
    from scipy.optimize import brentq  # slow to import, and rarely needed

    pulled, maxima = _Pulled(problem, function, cutoff), {0.0: point}

    def excess(target: float) -> float:
        if target not in maxima:
            nearest = maxima[min(maxima, key=lambda known: abs(known - target))]
            pulled.target = target
            maxima[target] = maximize(pulled, np.array([nearest]), _ROW, free, NEWTON_STEPS).point[
                0
            ]
        return float(problem.value(maxima[target][None], _ROW)[0] - cutoff)

    inside = 0.0
    try:
        for stride in GROWTH ** np.arange(MAX_STRIDES):
            if excess(inside + stride) < 0:
                target = brentq(excess, inside, inside + stride, xtol=1e-5)
                return function(maxima[target]) if abs(excess(target)) < MAX_MISS else np.nan
            inside += stride
            if problem.singular(maxima[inside][None], _ROW)[0]:
                return np.nan
    except _Unlimited:
        return np.inf
    return np.inf
