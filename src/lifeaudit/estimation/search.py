"""From a problem to its best diagnosed maximum: starts, restarts, and ridges."""

from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np

from lifeaudit.arrays import Array, slices
from lifeaudit.estimation.diagnosis import (
    BOUNDARY,
    OK,
    UNBOUNDED,
    Finding,
    diagnose,
    negligible,
    on_cliff,
    ridge,
    without,
)
from lifeaudit.estimation.newton import TOLERANCE, Peak, climb
from lifeaudit.estimation.problem import Problem

SCOUTING_STEPS = 25
STAGES = (18, 12, 170)  # of a climb
FINALISTS = 3
WEAK = 8.0  # a curvature that leaves a standard error above a third of a log unit


class Solution(NamedTuple):
    finding: Finding
    free: tuple[int, ...]  # the coordinates left after each ridge was cut by holding one
    unidentified: tuple[int, ...]


def solve(problem: Problem, explore: bool = True, starts: Array | None = None) -> Solution:
    """The best point for each sample.

    Many starts are tried where the first finds nothing and, if `explore`, also where it ends at
    an edge or the problem may have several maxima. `starts` replaces the first, for one sample.
    """
    free, unidentified = problem.free, set[int]()
    finding = _first(problem, free, explore) if starts is None else best_from(problem, starts, free)
    # A ridge belongs to the model, so one sample shows it, and no sample can then be regular.
    while (
        not (finding.status == OK).any()
        and (edges := np.flatnonzero(finding.status == BOUNDARY)).size
    ):
        level = ridge(problem, finding.select(edges[:1]), edges[0], free)
        if not level:
            break
        unidentified.update(level)
        free = without(free, level[0])
        finding = _first(problem, free, explore)
    if (cliffs := np.flatnonzero(finding.abrupt)).size:  # nothing better was found: go to the top
        peak = climb(problem, finding.peak.point[cliffs], cliffs, free)
        finding.assign(cliffs, diagnose(problem, peak, cliffs, free))
    return Solution(finding, free, tuple(sorted(unidentified)))


def _first(problem: Problem, free: tuple[int, ...], explore: bool) -> Finding:
    rows = np.arange(len(problem.anchor))
    if sketch := problem.sketch():
        return _refine(problem, _first(sketch, free, explore), free)
    if explore and problem.explore:
        return _scatter(problem, rows, free)
    finding = _ascend(problem, problem.anchor, rows, free)
    settled = finding.status == OK
    if not explore:
        settled |= (finding.status == BOUNDARY) & ~finding.abrupt
    if not settled.all():
        finding.assign(rows[~settled], _scatter(problem, rows[~settled], free))
    return finding


def _ascend(problem: Problem, starts: Array, rows: Array, free: tuple[int, ...]) -> Finding:
    peak, going = climb(problem, starts, rows, free, STAGES[0]), np.arange(len(rows))
    for steps in STAGES[1:]:
        going = going[(peak.gain[going] >= TOLERANCE) & np.isfinite(peak.value[going])]
        if going.size:  # the way up a cliff is long, and seldom needed
            going = going[~on_cliff(problem, peak.point[going], rows[going])]
        if not going.size:
            break
        peak.assign(going, climb(problem, peak.point[going], rows[going], free, steps))
    if problem.rival and problem.rival[0] in free:
        _try_rival(problem, peak, rows, free, *problem.rival)
    return diagnose(problem, peak, rows, free)


def _try_rival(
    problem: Problem, peak: Peak, rows: Array, free: tuple[int, ...], j: int, offset: float
) -> None:
    """Move the peaks that are weakly determined, and lower than the usual rival, to that rival."""
    curvature = -np.linalg.eigvalsh(peak.hessian)[:, -1]
    index = np.flatnonzero((curvature < WEAK) & (curvature > negligible(problem)))
    if not index.size:
        return
    starts = peak.point[index]
    starts[:, j] += offset
    scouts = climb(problem, starts, rows[index], without(free, j), 1)
    promising = scouts.value + 2 * scouts.gain + 1e-3 > peak.value[index]
    if promising.any():
        index = index[promising]
        rival = climb(problem, scouts.point[promising], rows[index], free)
        higher = rival.value > peak.value[index] + 1e-7
        peak.assign(index[higher], rival.select(higher))


def _refine(problem: Problem, rough: Finding, free: tuple[int, ...]) -> Finding:
    if rough.status[0] == OK:
        finding = best_from(problem, rough.peak.point, free)
        if finding.status[0] == OK:
            return finding
    return best_from(problem, np.vstack([rough.peak.point, problem.anchor]), free)


def best_from(problem: Problem, starts: Array, free: tuple[int, ...]) -> Finding:
    """The best climb from several starts, for a problem of one sample."""
    rows = np.zeros(len(starts), dtype=int)
    finding = _ascend(problem, starts, rows, free)
    return finding if len(rows) == 1 else _best(problem, finding, len(starts))


@cache
def _offsets(dimension: int) -> Array:
    """The anchor and the corners of two cubes about it, thinned evenly in many dimensions."""
    varied = min(dimension, 5)
    corners = np.array(list(product((-1.0, 1.0), repeat=varied)))
    corners = np.pad(corners, ((0, 0), (0, dimension - varied)))
    cubes = [1.2 * corners, 3 * corners] if dimension < 4 else [1.5 * corners]
    return np.vstack([np.zeros((1, dimension)), *cubes])


def scattered_starts(problem: Problem, rows: Array, free: tuple[int, ...]) -> tuple[Array, Array]:
    varied = [j for j in free if j not in problem.settled_by_recentring(free)]
    offsets = _offsets(len(varied))
    starts, repeated = (
        np.repeat(problem.anchor[rows], len(offsets), axis=0),
        rows.repeat(len(offsets)),
    )
    starts[:, varied] += np.tile(offsets, (len(rows), 1))
    return problem.recentre(starts, repeated, free), repeated


def _scatter(problem: Problem, rows: Array, free: tuple[int, ...]) -> Finding:
    findings = [_scatter_block(problem, rows[block], free) for block in slices(len(rows), 500)]
    peaks, *rest = zip(*findings, strict=True)
    return Finding(Peak(*map(np.concatenate, zip(*peaks, strict=True))), *map(np.concatenate, rest))


def _scatter_block(problem: Problem, rows: Array, free: tuple[int, ...]) -> Finding:
    starts, repeated = scattered_starts(problem, rows, free)
    each = len(starts) // len(rows)
    if not problem.exact and each > FINALISTS:  # numerical derivatives are dear: drop laggards
        scouts = climb(problem, starts, repeated, free, SCOUTING_STEPS)
        merit = np.where(scouts.at_edge, -np.inf, scouts.value).reshape(-1, each)
        merit[:, 0] = np.inf  # the climb from the anchor always goes on
        leaders = np.argsort(-merit, axis=1, kind="stable")[:, :FINALISTS]
        kept = (leaders + each * np.arange(len(rows))[:, None]).ravel()
        starts, repeated, each = scouts.point[kept], repeated[kept], FINALISTS
    return _best(problem, _ascend(problem, starts, repeated, free), each)


def _best(problem: Problem, finding: Finding, each: int) -> Finding:
    """The highest of each sample's climbs in the best class present; a regular one wins a tie."""
    value, status, abrupt = (
        x.reshape(-1, each) for x in (finding.peak.value, finding.status, finding.abrupt)
    )
    cliff = (status == BOUNDARY) & abrupt
    grade = np.select([cliff, np.isin(status, (OK, BOUNDARY)), status == UNBOUNDED], [2, 3, 1], 0)
    merit = value + (status == OK) * negligible(problem) / 100
    choice = np.where(grade == grade.max(axis=1, keepdims=True), merit, -np.inf).argmax(axis=1)
    best = finding.select(choice + each * np.arange(len(choice)))
    highest_cliff = np.where(cliff, value, -np.inf).max(axis=1)
    higher = highest_cliff > best.peak.value + negligible(problem)
    return best._replace(passed_over=np.where(higher, highest_cliff, np.nan))
