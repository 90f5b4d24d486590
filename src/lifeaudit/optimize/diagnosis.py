"""What a run has found: a maximum, a boundary, a ridge or nothing, by the function alone."""

from typing import NamedTuple

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.optimize.problem import MAX_DISTANCE, Problem, without
from lifeaudit.optimize.step import curvatures
from lifeaudit.optimize.trust_region import MAX_COORDINATE, TOLERANCE, Result, maximize

OK, BOUNDARY, NOT_IDENTIFIED, UNBOUNDED, FAILED = (
    "ok",
    "boundary",
    "not_identified",
    "unbounded",
    "failed",
)
CONVERGED = 1e-6  # gain in prospect
DOUBTFUL = 0.05  # a curvature this small is checked by profiling
SLIGHTEST = 2e-8  # and one smaller than this is what is left on the way to a boundary
LOST = 1e-3  # a rounding error in the value that is far more than a result may have
STEEP = 0.01  # a slope at the edge of the search that shows no sign of ending
FAR = 4.0  # from the start: a factor of 55 in some parameter
REMOTE = 18.4  # from an ordinary value: a factor of 1e8
_SHARES_OF_WAY = np.array([0.25, 0.5, 0.75, 0.9, 0.99, 0.999])  # to which a noisy run may go back


class Diagnosis(NamedTuple):
    """Runs, and what each has found."""

    result: Result
    status: Array
    drift: Array  # the direction in which the coordinates run off; 0 for those that stay
    degenerate: Array
    passed_over: Array  # the value at a higher, degenerate boundary that was not chosen; else NaN
    cut_short: Array  # the function was still rising where the run had to stop

    def select(self, index: Array) -> "Diagnosis":
        return Diagnosis(self.result.select(index), *(field[index] for field in self[1:]))

    def assign(self, index: Array, other: "Diagnosis") -> None:
        self.result.assign(index, other.result)
        for field, values in zip(self[1:], other[1:], strict=True):
            field[index] = values


def diagnose(
    problem: Problem, result: Result, rows: Array, free: tuple[int, ...], retries: int = 2
) -> Diagnosis:
    found, no = np.isfinite(result.value), np.zeros(len(rows), dtype=bool)
    status = np.where(found, OK, FAILED).astype("<U14")
    drift, nothing = np.zeros(result.point.shape), result.value * np.nan
    diagnosis = Diagnosis(result, status, drift, no, nothing, no.copy())
    if not free:
        return diagnosis
    least, travel, regular = evidence(problem, result, rows, free)
    plain = regular & (least < -DOUBTFUL) & (np.abs(travel).max(axis=1) <= FAR)
    if (index := np.flatnonzero(found & ~plain)).size:
        diagnosis.assign(index, _examine(problem, result.select(index), rows[index], free, retries))
    return diagnosis


def evidence(
    problem: Problem, result: Result, rows: Array, free: tuple[int, ...]
) -> tuple[Array, Array, Array]:
    """The flattest curvature, the way come, and whether the point looks like a maximum."""
    least = curvatures(result.hessian)[:, -1]
    travel = (result.point - problem.start[rows])[:, list(free)]
    return (
        least,
        travel,
        (result.gain < CONVERGED) & (least < -problem.negligible) & ~result.at_edge,
    )


def _examine(
    problem: Problem, result: Result, rows: Array, free: tuple[int, ...], retries: int
) -> Diagnosis:
    """The diagnosis of runs that went far, ended on flat ground or did not converge."""
    singular = problem.singular(result.point, rows)
    noisy = _retreat_from_noise(problem, result, rows, free, ~singular)
    least, travel, regular = evidence(problem, result, rows, free)
    heading = _heading(result.hessian, travel, problem.negligible)
    far, converged = np.abs(travel).max(axis=1) > FAR, result.gain < CONVERGED
    if not problem.stable and (index := np.flatnonzero(far & ~singular)).size:
        lost = index[_curvature_is_noise(problem, result.point[index], rows[index], free)]
        gone = travel[lost] * (np.abs(travel[lost]) > FAR / 2)
        heading[lost] = gone / np.abs(gone).max(axis=1, keepdims=True)
        noisy[lost], regular[lost] = True, False
    flat = (np.abs(least) <= problem.negligible) & converged
    degenerate = far & problem.degenerate(result.point, rows)
    overflowed = np.linalg.norm(result.point, axis=1) > MAX_COORDINATE - 1
    edge = flat | result.at_edge | ((degenerate | (far & ~regular)) & ~overflowed)

    # A slight curvature proves little. It may be an error of the differences, or lie at a point
    # of inflection; and a true maximum has one on a long ridge. The profile decides.
    slight = regular & ~edge & ((least > -DOUBTFUL) | (not problem.exact))
    long = edge & converged & far & (least < -SLIGHTEST) & ~(degenerate | result.at_edge | singular)
    unsure = np.flatnonzero((slight | long) & (not problem.stable))
    reach = np.where(long, np.sqrt(200 * problem.negligible / np.abs(least)), 1)
    step = heading * reach.clip(1, np.abs(travel).max(axis=1) / 3 + 1)[:, None]
    beyond, mean = _profile_either_side(
        problem, result.select(unsure), rows[unsure], free, step[unsure]
    )
    rise = beyond.value - result.value[unsure]
    falls = (rise < -problem.negligible) & (slight[unsure] | (beyond.gain < CONVERGED))
    edge[unsure], regular[unsure] = ~falls, falls
    if (mend := falls & long[unsure] & (noisy[unsure] | (not problem.exact))).any():
        index = unsure[mend]  # the profile measures this curvature better than differences do
        axis = np.linalg.eigh(result.hessian[index])[1][:, :, -1]
        measured = 2 * (mean[mend] - result.value[index]) / np.vecdot(step[index], axis) ** 2
        result.hessian[index] += (
            (measured - least[index])[:, None, None] * axis[:, None] * axis[..., None]
        )

    slope = np.vecdot(result.gradient, heading)
    singular &= edge | ~regular
    unbounded = singular | (result.at_edge & (slope > STEEP))
    unbounded |= _steep_at_bound(problem, result, travel, free)
    classes = [~np.isfinite(result.value), unbounded, edge, regular]
    status = np.select(classes, [FAILED, UNBOUNDED, BOUNDARY, OK], FAILED)
    # A coordinate that is settling on a value still has a small part in the heading.
    moving = np.abs(heading) > np.where(np.abs(travel) > FAR / 2, 0.005, 0.02)
    drift = np.zeros(result.point.shape)
    drift[:, list(free)] = heading * moving * (edge | singular)[:, None]
    rising = (result.gain > 10 * problem.negligible) | (result.at_edge & (slope > CONVERGED))
    cut_short = (status == BOUNDARY) & (rising | (noisy & ~flat))
    diagnosis = Diagnosis(result, status, drift, degenerate, result.value * np.nan, cut_short)
    if retries and (higher := rise > problem.negligible).any():
        index = unsure[higher]
        again = maximize(problem, beyond.point[higher], rows[index], free, 50, careful=True)
        diagnosis.assign(index, diagnose(problem, again, rows[index], free, retries - 1))
    return diagnosis


def _steep_at_bound(
    problem: Problem, result: Result, travel: Array, free: tuple[int, ...]
) -> Array:
    """A side of the box is drawn in where digits run out, and a run may stall just short of it."""
    below = np.broadcast_to(problem.box[0], problem.start.shape[1])[list(free)]
    near = (below < MAX_DISTANCE) & (travel < 8 - below)
    return np.any(near & (result.gradient < -STEEP), axis=1)


def _retreat_from_noise(
    problem: Problem, result: Result, rows: Array, free: tuple[int, ...], wanted: Array
) -> Array:
    """Lost digits can make a false maximum. Such runs go back, and are repeated with a guard."""
    if problem.stable:
        return np.zeros(len(rows), dtype=bool)
    noisy = wanted & ~(problem.noise(result.point, rows) < problem.negligible)
    if (index := np.flatnonzero(noisy)).size:
        points, own = result.point[index], rows[index]
        start = problem.start[own]
        way = start + _SHARES_OF_WAY[:, None, None] * (points - start)
        between, members = np.concatenate(way), np.tile(own, len(way))
        value = problem.value(between, members)
        is_sound = (value > -np.inf) & (problem.noise(between, members) < problem.negligible)
        merit = np.where(is_sound, value, -np.inf).reshape(len(way), -1)
        best = way[merit.argmax(axis=0), np.arange(len(own))]
        chosen = np.where(merit.max(axis=0)[:, None] > -np.inf, best, start)
        result.assign(index, maximize(problem, chosen, own, free, 60, problem.exact, guarded=True))
    return noisy


def _curvature_is_noise(
    problem: Problem, points: Array, rows: Array, free: tuple[int, ...]
) -> Array:
    """Derivatives lose their digits before values do, and then change with a point's last bits."""
    moved = np.tile(points, (3, 1))
    moved[:, list(free)] += np.repeat([-1e-12, 0, 1e-12], len(points))[:, None]
    hessian = np.nan_to_num(
        problem.local(moved, np.tile(rows, 3), free).hessian, posinf=0, neginf=0
    )
    curvature = np.linalg.eigvalsh(hessian).reshape(3, len(points), -1)
    spread = np.ptp(curvature, axis=0)
    return np.any(spread > np.maximum(0.1 * np.abs(curvature[1]), problem.negligible), axis=1)


def count_remote_as_boundary(
    problem: Problem, diagnosis: Diagnosis, free: tuple[int, ...]
) -> Array:
    """Give the status of a boundary to maxima that are remote and vague, and say which those are.

    Such a maximum has a coordinate that is many orders of magnitude from an ordinary value, yet
    only a few standard errors from it.
    """
    result, moving = diagnosis.result, list(free)
    remote = np.zeros(len(result.value), dtype=bool)
    far = np.abs(result.point - problem.start).max(axis=1, initial=0) > FAR
    rows = np.flatnonzero(far & (diagnosis.status == OK))
    if not (rows.size and free):
        return remote
    distance = problem.remoteness(result.point[rows], rows)[:, moving]
    suspect = np.abs(distance).max(axis=1) > REMOTE
    rows, distance = rows[suspect], distance[suspect]
    if not rows.size:
        return remote
    step = 1e-3
    moved = result.point[rows, None] + step * np.eye(result.point.shape[1])[moving]
    nearby = problem.remoteness(np.concatenate(moved), rows.repeat(len(free)))[:, moving]
    jacobian = (nearby.reshape(len(rows), len(free), -1).mT - distance[:, :, None]) / step
    error = np.sqrt(np.vecdot(jacobian @ np.linalg.inv(-result.hessian[rows]), jacobian))
    # With two coordinates, a remote one is what a handful of close observations rightly give.
    errors_away = 3.0 if len(free) > 2 else 1.5
    vague = (np.abs(distance) > REMOTE) & (np.abs(distance) < errors_away * error)
    remote[rows] = vague.any(axis=1)
    diagnosis.status[remote] = BOUNDARY
    travel = (result.point - problem.start)[np.ix_(rows, moving)]
    diagnosis.drift[np.ix_(rows, moving)] = np.where(vague, np.sign(travel), 0)
    return remote


def is_degenerate(problem: Problem, points: Array, rows: Array) -> Array:
    far = np.abs(points - problem.start[rows]).max(axis=1) > FAR
    if far.any():
        far[far] = problem.degenerate(points[far], rows[far])
    return far


def worth_continuing(
    problem: Problem, result: Result, rows: Array, going: Array, check_noise: bool
) -> Array:
    """Pick those of the runs numbered in `going` that have not ended and may yet find something.

    With `check_noise`, a run that climbs on rounding errors stops too, as diagnosis sends it back.
    """
    going = going[(result.gain[going] >= TOLERANCE) & np.isfinite(result.value[going])]
    if going.size:  # the way to a degenerate supremum is long, and seldom needed
        going = going[~is_degenerate(problem, result.point[going], rows[going])]
    if going.size and check_noise and not problem.stable:
        going = going[~(problem.noise(result.point[going], rows[going]) > LOST)]
    return going


def _heading(hessian: Array, travel: Array, flat: float) -> Array:
    """The way the run came, within the flattest directions; its largest entry is ±1."""
    curvature, axes = np.linalg.eigh(hessian)
    size = np.abs(curvature)
    along = np.vecdot(axes.mT, travel[:, None, :])
    along = np.where(along == 0, 1e-9, along)
    along *= size <= np.maximum(size.min(axis=1, keepdims=True), flat)
    heading = np.vecdot(axes, along[:, None, :])
    return heading / np.abs(heading).max(axis=1, keepdims=True)


def _profile_either_side(
    problem: Problem, result: Result, rows: Array, free: tuple[int, ...], step: Array
) -> tuple[Result, Array]:
    """The higher of the profile's points one step on and one step back, and their mean value."""
    best, mean = result.select(np.arange(len(rows))), np.zeros(len(rows))
    leads = np.abs(step).argmax(axis=1)
    for lead in np.unique(leads):
        index = np.flatnonzero(leads == lead)
        starts = np.tile(result.point[index], (2, 1))
        starts[:, list(free)] += np.r_[step[index], -step[index]]
        found = maximize(problem, starts, np.tile(rows[index], 2), without(free, free[lead]), 40)
        choice = found.value.reshape(2, -1).argmax(axis=0) * len(index) + np.arange(len(index))
        best.point[index], best.value[index] = found.point[choice], found.value[choice]
        best.gain[index] = found.gain.reshape(2, -1).max(axis=0)
        mean[index] = found.value.reshape(2, -1).mean(axis=0)
    return best, mean


def ridge(problem: Problem, result: Result, row: int, free: tuple[int, ...]) -> list[int]:
    """The coordinates that can take ordinary values without lowering one member's supremum."""
    rows, level = np.full(4, row), []
    for j in flat_coordinates(problem, result, free):
        # Two values of the coordinate, each from the start and from the result.
        starts = np.repeat([problem.start[row], result.point[0]], 2, axis=0)
        starts[:, j] = problem.start[row, j] + np.array([0, 0.5, 0, 0.5])
        values = maximize(problem, starts, rows, without(free, j), 60).value
        if np.all(np.abs(values.reshape(2, 2).max(axis=0) - result.value[0]) < problem.negligible):
            level.append(j)
    return level


def flat_coordinates(problem: Problem, result: Result, free: tuple[int, ...]) -> list[int]:
    """Those that take part in the flattest directions at one result."""
    curvature, axes = np.linalg.eigh(result.hessian[0])
    flat = np.abs(curvature) <= max(np.abs(curvature).min(), 100 * problem.negligible)
    loadings = np.linalg.norm(axes[:, flat], axis=1)
    return [j for j, loading in zip(free, loadings, strict=True) if loading >= 1e-3]
