"""Runs that set out to beat a weakly determined maximum, and are given up when they cannot."""

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.optimize.continuation import WEAK, other_slopes
from lifeaudit.optimize.diagnosis import is_degenerate, worth_continuing
from lifeaudit.optimize.problem import Problem
from lifeaudit.optimize.starts import leaders, spread_starts
from lifeaudit.optimize.step import curvatures
from lifeaudit.optimize.trust_region import CAREFUL_STAGES, TOLERANCE, Result, maximize

EARLY_STEPS, LATER_STEPS = 8, 12  # of a first run: onto its ridge, and then to most maxima
PLAIN_STAGES = (6, 8)  # the steps after which a rival is judged, before the careful stages
SETTLING_STEPS = 4  # from a rival's start, before its pace means anything
CORNER_STEPS, BEST_CORNERS = 6, 2
HORIZON = 40  # steps at its latest pace, within which a rival must overtake
SAME_HEADING = 0.7  # the cosine of an angle


def run_with_rivals(
    problem: Problem, starts: Array, rows: Array, free: tuple[int, ...]
) -> tuple[Result, Array]:
    """Give a run from each start, and then the rivals that end higher, the highest last.

    Also give, for every run, the number of the first run that it is or that it beats. A step costs
    little more for many runs than for one, so all take their steps together.
    """
    count, owner = len(rows), np.arange(len(rows))
    early = maximize(problem, starts, rows, free, EARLY_STEPS)
    runs = early.select(owner)
    if (going := np.flatnonzero((early.gain >= TOLERANCE) & np.isfinite(early.value))).size:
        runs.assign(going, maximize(problem, early.select(going), rows[going], free, LATER_STEPS))
    others, index = _other_starts(problem, early, runs, rows, free)
    if index.size:
        rivals = maximize(problem, others, rows[index], free, SETTLING_STEPS)
        runs, owner = Result.joined([runs, rivals]), np.r_[owner, index]
    going = np.arange(len(owner))
    for stage, steps in enumerate(PLAIN_STAGES + CAREFUL_STAGES):
        careful = stage >= len(PLAIN_STAGES)
        going = worth_continuing(problem, runs, rows[owner], going, check_noise=careful)
        if not going.size:
            break
        before = runs.select(going)
        after = maximize(problem, before, rows[owner[going]], free, steps, careful)
        runs.assign(going, after)
        hopeless = _cannot_overtake(before, after, runs.select(owner[going]), steps)
        runs.value[going[hopeless & (going >= count)]] = -np.inf
    if not index.size:
        return runs, owner
    # Two ways to one limit differ by their rounding alone.
    higher = np.flatnonzero(runs.value > runs.value[owner] + problem.negligible)
    higher = higher[~(runs.at_edge[higher] & problem.stable)]
    higher = higher[~is_degenerate(problem, runs.point[higher], rows[owner[higher]])]
    kept = np.r_[:count, higher[np.argsort(runs.value[higher], kind="stable")]]
    return runs.select(kept), owner[kept]


def _other_starts(
    problem: Problem, early: Result, first: Result, rows: Array, free: tuple[int, ...]
) -> tuple[Array, Array]:
    """Points on other slopes, and the number of the first run that each is to be held against."""
    curvature = curvatures(first.hessian)
    starts, index = other_slopes(problem, early, first, curvature[:, -1], rows, free)
    # With two weak directions the ridge is a surface, which no path covers.
    on_surface = np.flatnonzero((curvature[:, -2] > -WEAK) & np.isfinite(first.value))
    if not (on_surface.size and problem.exact):  # numerical derivatives are too dear for this
        return starts, index
    corners, members = spread_starts(problem, rows[on_surface], free, few=True)
    trials = maximize(problem, corners, members, free, CORNER_STEPS)
    merit = trials.value.reshape(len(on_surface), -1)
    best = leaders(merit, BEST_CORNERS)
    return np.vstack([starts, trials.point[best]]), np.r_[index, on_surface[best // merit.shape[1]]]


def _cannot_overtake(before: Result, after: Result, first: Result, steps: int) -> Array:
    """Tell which runs are lower than their first, and too slow or merely on their way to it."""
    pace = (after.value - before.value) / steps
    too_slow = after.value + np.maximum(3 * after.gain, HORIZON * pace) < first.value
    moved, gap = after.point - before.point, first.point - after.point
    lengths = np.sqrt(np.vecdot(moved, moved) * np.vecdot(gap, gap))
    follows = np.vecdot(moved, gap) > SAME_HEADING * lengths
    return too_slow | (follows & (after.value < first.value))
