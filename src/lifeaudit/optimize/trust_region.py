"""Newton's method within a trust region, over a batch of points at once.

See Nocedal and Wright, Numerical Optimization (2006), chapter 4, and §15.6 for the second-order
correction. The step is in `step.py`.
"""

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.optimize.problem import Local, Problem
from lifeaudit.optimize.step import Step, correction, newton_step

TOLERANCE = 1e-10  # of the gain that one more step promises
PATIENCE = 16  # steps in a row that gain next to nothing
GUARDED_PATIENCE = 8  # as many refusals shorten the step 65,000 times: noise bars the way
FULL_STEPS = 8
CAREFUL_STAGES = (20, 30, 40)  # the steps of a run that has turned out to be on a narrow ridge
CORRECTIONS = 2  # of one step of a careful run
MAX_RADIUS = 8.0
MAX_COORDINATE = 700.0  # exp of more overflows


class Result(NamedTuple):
    """Where runs ended. Derivatives are in the free coordinates."""

    point: Array
    value: Array
    gradient: Array
    hessian: Array
    gain: Array  # that one more step promised
    at_edge: Array  # of the box searched

    @staticmethod
    def joined(parts: Sequence["Result"]) -> "Result":
        return Result(*map(np.concatenate, zip(*parts, strict=True)))

    def select(self, index: Array) -> "Result":
        return Result(*(field[index] for field in self))

    def assign(self, index: Array, other: "Result") -> None:
        for field, values in zip(self, other, strict=True):
            field[index] = values


def maximize(
    problem: Problem,
    start: Array | Result,
    rows: Array,
    free: tuple[int, ...],
    iterations: int = 200,
    careful: bool = False,
    guarded: bool = False,
) -> Result:
    """A run from each start in the `free` coordinates. No accepted step lowers the value.

    A `careful` run bends each step and corrects it, which lets it follow a narrow, curved
    ridge. A `guarded` run refuses points at which the value has lost its digits.
    """
    if isinstance(start, Result):  # runs that were stopped go on with the derivatives they have
        here, start = Local(*start[:4]), start.point
    else:
        here = problem.local(start, rows, free)
    if (
        len(rows) == 1
        and free
        and iterations
        and not guarded
        and _in_the_open(problem, start, rows)
    ):
        here, finished = _full_steps(problem, here, rows, free)
        if finished:
            return finished
    usable = _usable(here)
    result = Result(
        here.point.copy(),
        np.where(usable, here.value, -np.inf),
        np.zeros(here.gradient.shape),
        np.zeros(here.hessian.shape),
        np.where(usable, 0.0, np.inf),
        np.zeros(len(rows), dtype=bool),
    )
    if not (free and usable.any()):
        return result
    runs = _Runs(problem, here, rows, free)
    if not usable.all():
        runs.keep(usable)
    patience = GUARDED_PATIENCE if guarded else PATIENCE
    for remaining in range(iterations, -1, -1):
        step, blocked = runs.plan()
        done = (step.gain < TOLERANCE) | (runs.idle >= (patience if remaining else 0))
        if count := np.count_nonzero(done):
            ended = runs.end(step, blocked)
            if count == len(rows):
                return ended
            result.assign(runs.index[done], ended.select(done))
            if count == len(done):
                break
            runs.keep(~done)
            step = Step(*(field[~done] for field in step))
        runs.advance(step, careful, guarded)
    return result


def _in_the_open(problem: Problem, start: Array, rows: Array) -> bool:
    """Whether a few short steps stay inside the box, which reaches at least 10 from the start."""
    return start is problem.start or bool(np.abs(start - problem.start[rows]).max() < 2)


def _full_steps(
    problem: Problem, here: Local, rows: Array, free: tuple[int, ...]
) -> tuple[Local, Result | None]:
    """Plain Newton steps for a single run, while each leads uphill; and the result, if they end it.

    That is enough for most fits, and costs a third as much in Python as the trust region.
    """
    moving = list(free) if len(free) < here.point.shape[1] else slice(None)
    with suppress(np.linalg.LinAlgError):
        for _ in range(FULL_STEPS):
            move = np.linalg.solve(curvature := -here.hessian[0], here.gradient[0])
            gain, square, point = move @ here.gradient[0] / 2, move @ move, here.point.copy()
            if not (gain >= 0 and square < 4 and here.value[0] > -np.inf):
                break
            if gain < TOLERANCE:
                np.linalg.cholesky(curvature)  # it raises at a saddle
                point[0, moving] += move * (square < 1e-8)
                return here, Result(point, *here[1:], np.array([gain]), np.zeros(1, dtype=bool))
            point[0, moving] += move / max(float(square), 1) ** 0.5
            trial = problem.local(point, rows, free)
            least = here.value[0] - 1e-14 * (abs(here.value[0]) + problem.size)
            if not (trial.value[0] >= least and np.isfinite(trial.hessian).all()):
                break
            here = trial
    return here, None


class _Runs:
    """The runs that are still going. Those that end are dropped, so they cost nothing more."""

    def __init__(self, problem: Problem, here: Local, rows: Array, free: tuple[int, ...]) -> None:
        self.problem, self.free, self.here, self.rows = problem, free, here, rows
        self.solved = free.index(problem.closed_form) if problem.closed_form in free else None
        self.moving = list(free) if len(free) < here.point.shape[1] else slice(None)
        start = problem.start[rows]
        self.low = (start - problem.box[0])[:, self.moving]
        self.high = (start + problem.box[1])[:, self.moving]
        if self.solved is not None:
            self.low[:, self.solved], self.high[:, self.solved] = -np.inf, np.inf
        self.index, self.radius = np.arange(len(rows)), np.ones(len(rows))
        self.idle, self.stride = np.zeros(len(rows)), np.zeros(len(rows))
        self.bend = np.zeros(here.gradient.shape)

    def keep(self, which: Array) -> None:
        which = np.flatnonzero(which)
        self.here = Local(*(field[which] for field in self.here))
        for name in ("rows", "low", "high", "index", "radius", "idle", "stride", "bend"):
            setattr(self, name, getattr(self, name)[which])

    def plan(self) -> tuple[Step, Array]:
        """The next step, and the coordinates that the edge of the box holds back."""
        point, _, gradient, hessian = self.here
        position = point[:, self.moving]
        blocked = np.where(gradient > 0, position >= self.high, position <= self.low)
        if np.count_nonzero(blocked):
            gradient = np.where(blocked, 0, gradient)
            either = blocked[:, :, None] | blocked[:, None, :]
            hessian = np.where(either, -np.eye(len(self.free)), hessian)
        noise = 0 if self.problem.exact else 1e-9 * self.problem.size
        return newton_step(gradient, hessian, self.radius, self.stride, self.solved, noise), blocked

    def end(self, step: Step, blocked: Array) -> Result:
        # So near a maximum the last step needs no check, and it doubles the correct digits.
        point = self.here.point.copy()
        is_last = (step.length < 1e-4) & ((step.gain < TOLERANCE) | (self.idle >= PATIENCE))
        point[:, self.moving] += np.where(is_last[:, None], step.move, 0)
        return Result(point, *self.here[1:], step.gain, np.any(blocked, axis=1))

    def _trial(self, origin: Array, move: Array, which: Array | slice = slice(None)) -> Local:
        target = origin.copy()
        moved = np.maximum(target[:, self.moving] + move, self.low[which])
        target[:, self.moving] = np.minimum(moved, self.high[which])
        return self.problem.local(target, self.rows[which], self.free)

    def _along_ridge(self, step: Step) -> Local:
        """A trial that bends as the ridge did at the last long step, and is then moved onto it."""
        here, square = self.here, np.vecdot(step.move, step.move)[:, None]
        trial = self._trial(here.point, step.move + self.bend * square)
        index, remaining = np.flatnonzero(_usable(trial)), np.zeros(step.move.shape)
        for _ in range(CORRECTIONS):
            across = correction(trial.gradient[index], trial.hessian[index], step.move[index])
            remaining[index] = across.move
            # Beside a curved ridge the curvature along it is false, and the next step too short.
            rise = trial.value[index] - here.value[index]
            needed = (across.gain > rise / 10) & (rise + 3 * across.gain > 0)
            if not (index := index[needed]).size:
                break
            corrected = self._trial(trial.point[index], across.move[needed], index)
            better = _usable(corrected) & (corrected.value > trial.value[index])
            index = index[better]
            remaining[index] = 0
            for field, new in zip(trial, corrected, strict=True):
                field[index] = new[better]
        is_long = (step.length >= self.radius) & (trial.value > here.value)
        swerve = (trial.point - here.point)[:, self.moving] + remaining - step.move
        self.bend[is_long] = (swerve / square)[is_long]
        return trial

    def advance(self, step: Step, careful: bool, guarded: bool) -> None:
        here = self.here
        if careful and len(self.free) > 1:
            trial, growth = self._along_ridge(step), 1.3  # of the radius; a failure is dear
        else:
            trial, growth = self._trial(here.point, step.move), 2.0
        usable = _usable(trial)
        if guarded:
            usable &= self.problem.noise(trial.point, self.rows) < self.problem.negligible
        rise = np.where(usable, trial.value - here.value, -np.inf)
        worse = rise < -1e-14 * (np.abs(here.value) + self.problem.size)  # beyond rounding
        self.idle = (self.idle + 1) * (rise < 100 * TOLERANCE)
        radius = np.minimum(np.maximum(self.radius, growth * step.length), MAX_RADIUS)
        if np.count_nonzero(worse):
            radius[worse] = np.minimum(self.radius, step.length)[worse] / 4
            for field, old in zip(trial, here, strict=True):
                field[worse] = old[worse]
        self.here, self.radius, self.stride = trial, radius, step.stride * ~worse


def _usable(local: Local) -> Array:
    count = len(local.value)
    entries = local.hessian.reshape(count, -1)
    total = local.value + np.vecdot(entries, entries * 0)  # NaN unless all are finite
    return np.isfinite(total) & (np.vecdot(local.point, local.point) < MAX_COORDINATE**2)
