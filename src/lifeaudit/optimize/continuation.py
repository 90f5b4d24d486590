"""Looking for a second maximum along the ridge through a weakly determined one.

The ridge is followed outwards on either side by predictor-corrector continuation (Allgower and
Georg, Numerical Continuation Methods, 1990). The coordinate that moves fastest leads, the others
follow by one Newton step, and the stride adapts to how well the ridge was foreseen. That costs two
dozen evaluations at most, where many starts would cost hundreds.
"""

from typing import NamedTuple

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.optimize.diagnosis import CONVERGED, FAR
from lifeaudit.optimize.problem import Local, Problem
from lifeaudit.optimize.step import solve_positive
from lifeaudit.optimize.trust_region import Result

WEAK = 3.0  # a curvature that leaves a standard error above 0.6 of a log unit
LEVEL = 0.02  # a curvature so slight, far from the start, that the run was heading for a limit
DEEPEST = 2.5  # a valley deeper than this is not crossed
NEARLY = 0.3  # a peak that was seen this far below the maximum may be higher between two strides
STILL = 3e-3  # a change over a long stride that shows a limit to be reached
ROUNDS = 12
SHORTEST_STRIDE = 0.05  # a walk that needs a shorter one has lost its ridge
FIRST_STRIDE, LONG_STRIDE = 0.8, 1.5  # further out, a stride is up to 0.6 of the way walked
# The gain of the step back onto the ridge: as strides are meant to leave it, and at the very most.
AIMED_MISS, WORST_MISS = 0.3, 2.0


class _Walks(NamedTuple):
    """Walks along ridges, one to a row. Directions are in the free coordinates."""

    owner: Array  # the number of the result whose ridge it is
    point: Array
    value: Array
    lead: Array  # the coordinate in which strides are measured
    tangent: Array  # for a unit stride
    bend: Array  # the tangent's change over a unit stride
    stride: Array
    walked: Array  # negative on the way back to the start

    def select(self, which: Array) -> "_Walks":
        return _Walks(*(field[which] for field in self))


def other_slopes(
    problem: Problem,
    early: Result,
    result: Result,
    flattest: Array,
    rows: Array,
    free: tuple[int, ...],
) -> tuple[Array, Array]:
    """A point on each slope by which a ridge rises again, and the number of the result of each.

    `early` has the runs after a few steps, and `flattest` the highest eigenvalue of each Hessian.
    """
    weak = (flattest > -WEAK) & np.isfinite(result.value)
    if not weak.any():
        return result.point[:0], rows[:0]
    far = np.abs(result.point - problem.start[rows]).max(axis=1) > FAR
    ran_off = (far & (flattest > -LEVEL)) | (result.gain > CONVERGED)
    stayed, left = np.flatnonzero(weak & ~ran_off), np.flatnonzero(weak & ran_off)
    walks = _set_out(problem, early, result, stayed, left, rows, free)
    points, owners = [], []
    # For each walk: its latest point on an upward slope, and the height to be hoped for beyond it.
    uphill, hope = walks.point.copy(), np.full(len(walks.owner), -np.inf)
    for rounds_left in range(ROUNDS - 1, -1, -1):
        last_value = walks.value
        walks, slope, doubt = _advance(problem, walks, rows[walks.owner], free)
        height, rise = walks.value - result.value[walks.owner], walks.value - last_value
        climbs = (slope > doubt) | ((rise > 0) & ((slope > 0) | np.isinf(hope)))
        uphill[climbs] = walks.point[climbs]
        hope[climbs] = (height + np.maximum(slope - doubt, 0) * walks.stride / 2)[climbs]
        at_limit = (np.abs(rise) < STILL) & ~np.isnan(slope) & (walks.walked > FAR)
        still_falling = (rise < 0) & (walks.walked > 2 * FAR)
        is_over = ~(height > -DEEPEST) | at_limit | still_falling
        is_cut_short = ~is_over & ((walks.stride < SHORTEST_STRIDE) | (rounds_left == 0))
        past_peak = np.isfinite(hope) & ((slope <= 0) | ((rise < 0) & ~climbs) | is_over)
        promising = past_peak & (np.maximum(hope, height) > -NEARLY)
        promising |= is_cut_short & np.isfinite(hope)
        points.append(uphill[promising])
        owners.append(walks.owner[promising])
        hope[past_peak] = -np.inf
        if not (going := np.flatnonzero(~is_over & ~is_cut_short)).size:
            break
        walks, uphill, hope = walks.select(going), uphill[going], hope[going]
    return np.concatenate(points), np.concatenate(owners)


def _set_out(
    problem: Problem,
    early: Result,
    result: Result,
    stayed: Array,
    left: Array,
    rows: Array,
    free: tuple[int, ...],
) -> _Walks:
    """Two walks from each run that `stayed` at a maximum, and one for each that `left` for a limit.

    That one begins where the run was early on, and goes the other way.
    """
    owner, moving = np.r_[stayed, left], list(free)
    origin = Result.joined([result.select(stayed), early.select(left)])
    lead = _fastest(problem, np.linalg.eigh(origin.hessian)[1][:, :, -1], free)
    tangent, correction = _predictor_corrector(Local(*origin[:4]), lead)
    tangent[np.vecdot(tangent, (result.point[owner] - origin.point)[:, moving]) > 0] *= -1
    origin.point[:, moving] += correction
    value = origin.value + np.vecdot(origin.gradient, correction) / 2
    way_back = np.abs(origin.point - problem.start[rows[owner]]).max(axis=1)
    way_back[: len(stayed)] = 0
    stride = np.maximum(FIRST_STRIDE, way_back / 4)
    walks = _Walks(owner, origin.point, value, lead, tangent, 0 * tangent, stride, -way_back)
    walks = walks.select(np.r_[: len(owner), : len(stayed)])
    walks.tangent[len(owner) :] *= -1
    return walks


def _advance(
    problem: Problem, walks: _Walks, rows: Array, free: tuple[int, ...]
) -> tuple[_Walks, Array, Array]:
    """Take a stride, and give the ridge's slope there, and the error that this may have.

    A walk that lands too far from its ridge stays, with a shorter stride and a slope of NaN.
    """
    moving, each, stride = list(free), np.arange(len(rows)), walks.stride[:, None]
    target = walks.point.copy()
    target[:, moving] += stride * (walks.tangent + stride / 2 * walks.bend)
    here = problem.local(target, rows, free)
    tangent, correction = _predictor_corrector(here, walks.lead)
    tangent *= walks.tangent[each, walks.lead, None]
    bend, miss = (tangent - walks.tangent) / stride, np.vecdot(here.gradient, correction) / 2
    point = here.point.copy()
    point[:, moving] += correction

    lead, walked = _fastest(problem, tangent, free), walks.walked + walks.stride
    pace = tangent[each, lead, None]  # of the new lead, for a unit stride in the old
    growth = np.minimum((AIMED_MISS / np.abs(miss)) ** 0.25, 2)  # a miss goes as stride⁴ or faster
    longest = np.maximum(LONG_STRIDE, 0.6 * np.abs(walked))
    moved = _Walks(
        owner=walks.owner,
        point=point,
        value=here.value + miss,
        lead=lead,
        tangent=tangent / np.abs(pace),
        bend=(bend - tangent * bend[each, lead, None] / pace) / pace**2,
        stride=np.minimum(walks.stride * growth * np.abs(pace[:, 0]), longest),
        walked=walked,
    )
    on_ridge = np.isfinite(here.value) & (miss < WORST_MISS) & (np.abs(correction).max(axis=1) < 1)
    if (lost := np.flatnonzero(~on_ridge)).size:
        for field, old in zip(moved, walks._replace(stride=0.45 * walks.stride), strict=True):
            field[lost] = old[lost]
    return moved, np.where(on_ridge, np.vecdot(here.gradient, tangent), np.nan), miss / 2


def _fastest(problem: Problem, direction: Array, free: tuple[int, ...]) -> Array:
    """The place of each direction's largest entry, but for a coordinate that is not stepped."""
    stepped = np.array([j != problem.closed_form for j in free])
    return np.where(stepped, np.abs(direction), -1).argmax(axis=1)


def _predictor_corrector(here: Local, lead: Array) -> tuple[Array, Array]:
    """The ridge's direction for a unit step in the lead coordinate, and the step onto the ridge.

    Both are NaN where the function does not fall away from a ridge on all sides.
    """
    is_lead = np.eye(here.gradient.shape[1])[lead]
    others = 1 - is_lead
    matrix = -here.hessian * others[:, :, None] * others[:, None, :]
    matrix += (is_lead + 1e-9)[:, :, None] * np.eye(len(is_lead.T))
    pulls = np.stack([np.vecdot(here.hessian, is_lead[:, None, :]), here.gradient], axis=-1)
    steps = solve_positive(matrix, pulls * others[:, :, None])
    return is_lead + steps[..., 0], steps[..., 1]
