"""The optimiser: Newton's method within a trust region, over a batch of points at once."""

from typing import NamedTuple

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.distributions.family import Local
from lifeaudit.estimation.problem import Problem

TOLERANCE = 1e-10  # of the gain that one more step promises
PATIENCE = 16  # steps in a row that gain next to nothing
MAX_RADIUS = 8.0
MAX_COORDINATE = 700.0  # exp of more overflows


class Peak(NamedTuple):
    """Where climbs ended. Derivatives are in the free coordinates."""

    point: Array
    value: Array
    gradient: Array
    hessian: Array
    gain: Array  # that one more step promised
    at_edge: Array  # of the region searched

    def select(self, index: Array) -> "Peak":
        return Peak(*(field[index] for field in self))

    def assign(self, index: Array, other: "Peak") -> None:
        for field, values in zip(self, other, strict=True):
            field[index] = values


def climb(
    problem: Problem, start: Array, rows: Array, free: tuple[int, ...], iterations: int = 200
) -> Peak:
    """Climb from each start in the `free` coordinates. No accepted step lowers the value."""
    solved = free.index(problem.closed_form) if problem.closed_form in free else None
    moving = list(free) if len(free) < start.shape[1] else slice(None)
    anchor = problem.anchor[rows]
    low, high = (anchor - problem.reach[0])[:, moving], (anchor + problem.reach[1])[:, moving]
    if solved is not None:
        low[:, solved], high[:, solved] = -np.inf, np.inf

    here = problem.local(start, rows, free)
    usable = _usable(here)
    peak = Peak(
        here.point.copy(),
        np.where(usable, here.value, -np.inf),
        np.zeros_like(here.gradient),
        np.zeros_like(here.hessian),
        np.where(usable, 0.0, np.inf),
        np.zeros(len(rows), dtype=bool),
    )
    active = np.flatnonzero(usable)
    if not (free and active.size):
        return peak
    if active.size < len(rows):
        here, rows, low, high = _select(here, active), rows[active], low[active], high[active]
    radius, idle = np.ones(active.size), np.zeros(active.size)
    for remaining in range(iterations, -1, -1):
        position, gradient, hessian = here.point[:, moving], here.gradient, here.hessian
        blocked = np.where(gradient > 0, position >= high, position <= low)
        if blocked.any():
            gradient = np.where(blocked, 0, gradient)
            either = blocked[:, :, None] | blocked[:, None, :]
            hessian = np.where(either, -np.eye(len(free)), hessian)
        step, gain = _step(
            gradient, hessian, radius, solved, 1e-9 * problem.size * (not problem.exact)
        )
        done = (gain < TOLERANCE) | (idle >= (PATIENCE if remaining else 0))
        if done.any():
            point = here.point.copy()
            # So near a maximum the last step needs no check, and it doubles the correct digits.
            point[:, moving] += step * (np.abs(step).max(axis=1) < 1e-4)[:, None]
            ended = Peak(point, *here[1:], gain, np.any(blocked, axis=1))
            if len(done) == len(peak.value) and done.all():
                return ended
            peak.assign(active[done], ended.select(done))
            if done.all():
                break
            going = ~done
            here, position, step = _select(here, going), position[going], step[going]
            active, rows, low, high = active[going], rows[going], low[going], high[going]
            radius, idle = radius[going], idle[going]

        target = here.point.copy()
        target[:, moving] = np.minimum(np.maximum(position + step, low), high)
        trial = problem.local(target, rows, free)
        rounding = 1e-14 * (np.abs(here.value) + problem.size)
        better = _usable(trial) & (trial.value >= here.value - rounding)
        idle = np.where(better & (trial.value > here.value + 100 * TOLERANCE), 0, idle + 1)
        if solved is not None:
            step[:, solved] = 0
        length = np.abs(step).max(axis=1)
        grown = np.minimum(np.maximum(radius, 2 * length), MAX_RADIUS)
        radius = np.where(better, grown, np.minimum(radius, length) / 4)
        if not better.all():
            for field, old in zip(trial, here, strict=True):
                field[~better] = old[~better]
        here = trial
    return peak


def _select(local: Local, index: Array) -> Local:
    return Local(*(field[index] for field in local))


def _usable(local: Local) -> Array:
    total = local.value + local.hessian.sum(axis=(1, 2))
    return np.isfinite(total) & (np.abs(local.point).max(axis=1) < MAX_COORDINATE)


def _step(
    gradient: Array, hessian: Array, radius: Array, solved: int | None, floor: float
) -> tuple[Array, Array]:
    """An uphill step of at most `radius` along each principal axis, and the gain in prospect.

    A coordinate with a closed form is eliminated first, so the step is on the profile function.
    """
    if solved is None:
        curvature, axes = np.linalg.eigh(hessian)
        slope = np.vecdot(axes.mT, gradient[:, None, :])
        curvature, steepness = np.abs(curvature) + (floor + 1e-300), np.abs(slope)
        move = slope / np.maximum(curvature, steepness / radius[:, None])
        gain = np.vecdot(slope, slope / np.maximum(curvature, steepness)) / 2
        return np.vecdot(axes, move[:, None, :]), gain
    others = [j for j in range(gradient.shape[1]) if j != solved]
    step = np.zeros_like(gradient)
    if not others:
        return step, step[:, 0].copy()
    cross = hessian[:, others, solved]
    follow = -cross / hessian[:, solved, solved, None]
    profile = hessian[:, others][:, :, others] + cross[:, :, None] * follow[:, None, :]
    move, gain = _step(gradient[:, others], profile, radius, None, floor)
    step[:, others], step[:, solved] = move, np.vecdot(follow, move)
    return step, gain
