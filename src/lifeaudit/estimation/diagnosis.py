"""What a climb has found: a maximum, an edge, a ridge or nothing, by the function alone."""

from typing import NamedTuple

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.estimation.newton import MAX_COORDINATE, Peak, climb
from lifeaudit.estimation.problem import Problem

OK, BOUNDARY, NOT_IDENTIFIED, UNBOUNDED, FAILED = (
    "ok",
    "boundary",
    "not_identified",
    "unbounded",
    "failed",
)
CONVERGED = 1e-6  # gain in prospect
DOUBTFUL = 0.05  # a numerical curvature this small is checked by profiling
CREEPING = 1e-2  # gain in prospect on a ridge too narrow to follow to its end
FAR = 4.0  # from the anchor: a factor of 55 in some parameter


class Finding(NamedTuple):
    """Diagnosed climbs.

    Some edges turn the law into one that starts or stops dead at an observation. Like a threshold
    put on the first failure, they owe their height to that one point, and are `abrupt`.
    """

    peak: Peak
    status: Array
    drift: Array  # the direction in which the coordinates run off; 0 for those that stay
    abrupt: Array
    passed_over: Array  # the value at a higher, abrupt edge that was not chosen; else NaN

    def select(self, index: Array) -> "Finding":
        return Finding(self.peak.select(index), *(field[index] for field in self[1:]))

    def assign(self, index: Array, other: "Finding") -> None:
        self.peak.assign(index, other.peak)
        for field, values in zip(self[1:], other[1:], strict=True):
            field[index] = values


def negligible(problem: Problem) -> float:
    """A curvature, or a change in value, too small to tell from none."""
    return max(1e-5, (1e-11 if problem.exact else 1e-7) * problem.size)


def diagnose(problem: Problem, peak: Peak, rows: Array, free: tuple[int, ...]) -> Finding:
    found = np.isfinite(peak.value)
    status = np.where(found, OK, FAILED).astype("<U14")
    finding = Finding(
        peak, status, np.zeros(peak.point.shape), np.zeros_like(found), peak.value * np.nan
    )
    if not free:
        return finding
    least = np.linalg.eigvalsh(peak.hessian)[:, -1]
    travel = (peak.point - problem.anchor[rows])[:, list(free)]
    regular = (peak.gain < CONVERGED) & (least < -negligible(problem)) & ~peak.at_edge
    plain = regular & (least < -DOUBTFUL) & (np.abs(travel).max(axis=1) <= FAR)
    if (index := np.flatnonzero(found & ~plain)).size:
        evidence = least[index], travel[index], regular[index]
        finding.assign(index, _examine(problem, peak.select(index), rows[index], free, *evidence))
    return finding


def _examine(
    problem: Problem,
    peak: Peak,
    rows: Array,
    free: tuple[int, ...],
    least: Array,
    travel: Array,
    regular: Array,
) -> Finding:
    """The diagnosis of climbs that went far, ended on flat ground or did not converge."""
    heading = _heading(peak.hessian, travel, negligible(problem))
    far = np.abs(travel).max(axis=1) > FAR
    flat = (np.abs(least) <= negligible(problem)) & (peak.gain < CONVERGED)
    abrupt = on_cliff(problem, peak.point, rows)
    overflowed = np.linalg.norm(peak.point, axis=1) > MAX_COORDINATE - 1
    edge = flat | peak.at_edge | (abrupt & ~overflowed) | (far & ~regular & (peak.gain < CREEPING))
    if not problem.exact:
        unsure = np.flatnonzero(~edge & regular)
        edge[unsure] = _keeps_rising(
            problem, peak.select(unsure), rows[unsure], free, heading[unsure]
        )
    steep = peak.at_edge & (np.vecdot(peak.gradient, heading) > 0.01)
    collapsed = (edge | ~regular) & problem.collapsed(peak.point, rows)
    status = np.select([steep | collapsed, edge, regular], [UNBOUNDED, BOUNDARY, OK], FAILED)
    drift = np.zeros(peak.point.shape)
    drift[:, list(free)] = heading * (np.abs(heading) > 0.005) * (edge | collapsed)[:, None]
    return Finding(peak, status, drift, abrupt, peak.value * np.nan)


def on_cliff(problem: Problem, points: Array, rows: Array) -> Array:
    far = np.abs(points - problem.anchor[rows]).max(axis=1) > FAR
    return far & problem.abrupt(points, rows)


def _heading(hessian: Array, travel: Array, flat: float) -> Array:
    """The way the climb came, within the flattest directions; its largest entry is ±1."""
    curvature, axes = np.linalg.eigh(hessian)
    size = np.abs(curvature)
    along = np.vecdot(axes.mT, travel[:, None, :])
    along = np.where(along == 0, 1e-9, along)
    along *= size <= np.maximum(size.min(axis=1, keepdims=True), flat)
    heading = np.vecdot(axes, along[:, None, :])
    return heading / np.abs(heading).max(axis=1, keepdims=True)


def _keeps_rising(
    problem: Problem, peak: Peak, rows: Array, free: tuple[int, ...], heading: Array
) -> Array:
    """Whether the profile is no lower one unit further on."""
    rising = np.zeros(len(rows), dtype=bool)
    further = peak.point.copy()
    further[:, list(free)] += heading
    leads = np.abs(heading).argmax(axis=1)
    for lead in np.unique(leads):
        group = leads == lead
        profile = climb(problem, further[group], rows[group], without(free, free[lead]), 30)
        rising[group] = profile.value > peak.value[group] - negligible(problem)
    return rising


def without(free: tuple[int, ...], coordinate: int) -> tuple[int, ...]:
    return tuple(j for j in free if j != coordinate)


def ridge(problem: Problem, finding: Finding, row: int, free: tuple[int, ...]) -> list[int]:
    """The coordinates that can take ordinary values without lowering one sample's supremum."""
    peak, rows = finding.peak, np.full(4, row)
    curvature, axes = np.linalg.eigh(peak.hessian[0])
    flat = np.abs(curvature) <= max(np.abs(curvature).min(), 100 * negligible(problem))
    level = []
    for j, loading in zip(free, np.linalg.norm(axes[:, flat], axis=1), strict=True):
        if loading < 1e-3:
            continue
        # Two values of the coordinate, each from the anchor and from the peak.
        starts = np.repeat([problem.anchor[row], peak.point[0]], 2, axis=0)
        starts[:, j] = problem.anchor[row, j] + np.array([0, 0.5, 0, 0.5])
        profile = climb(problem, starts, rows, without(free, j), 60).value.reshape(2, 2).max(axis=0)
        if np.all(np.abs(profile - peak.value[0]) < negligible(problem)):
            level.append(j)
    return level
