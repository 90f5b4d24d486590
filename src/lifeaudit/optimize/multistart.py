"""From a problem to its best diagnosed maximum: one start, many starts, and ridges."""

from typing import NamedTuple

import numpy as np

from lifeaudit.arrays import Array, slices
from lifeaudit.optimize.diagnosis import (
    BOUNDARY,
    FAILED,
    FAR,
    OK,
    UNBOUNDED,
    Diagnosis,
    count_remote_as_boundary,
    diagnose,
    evidence,
    ridge,
    worth_continuing,
)
from lifeaudit.optimize.problem import Problem, without
from lifeaudit.optimize.rivals import run_with_rivals
from lifeaudit.optimize.starts import leaders, spread_starts
from lifeaudit.optimize.trust_region import CAREFUL_STAGES, Result, maximize

STAGES = (18, 12, *CAREFUL_STAGES)  # the steps of a run
SCREENING_STEPS, FINALISTS = 25, 3
RANDOM_STARTS, RANDOM_FINALISTS = 400, 8
TINY = 30  # a size at which many starts cost little more than one, and are often needed
# Putting an end of the support on an observation gains an exponential amount with mean 1, so a
# degenerate edge that leads another edge by more than this fits the sample as a whole better.
LUCK_OF_ONE = 3.0
_ONE = np.zeros(1, dtype=int)  # the rows of a batch of one


class Solution(NamedTuple):
    diagnosis: Diagnosis
    free: tuple[int, ...]  # the coordinates left after each ridge was cut by holding one
    unidentified: tuple[int, ...]
    remote: Array  # for each member, whether its boundary is a maximum too far out to be regular
    # For a function that is not smooth: what stands for the inverse of minus the Hessian, with NaN
    # where nothing does; and the coordinates in which it has no curvature.
    spread: Array | None = None
    rough: tuple[int, ...] = ()


def solve(
    problem: Problem,
    thorough: bool = True,
    starts: Array | None = None,
    extra_start: Array | None = None,
) -> Solution:
    """The best point for each member of the batch.

    Many starts are tried where the first finds nothing and, if `thorough`, also where it ends at
    a boundary or the problem may have several maxima. For a batch of one, `starts` replaces the
    usual starts, and `extra_start` is tried besides them.
    """
    free, unidentified = problem.free, set[int]()
    found = _search(problem, free, thorough) if starts is None else _best_of(problem, starts, free)
    if extra_start is not None:
        found = _best(problem, _joined([found, _best_of(problem, extra_start, free)]), _ONE)
    # A ridge belongs to the function, so one member shows it, and none can then be regular.
    while (
        not (found.status == OK).any() and (edges := np.flatnonzero(found.status == BOUNDARY)).size
    ):
        level = ridge(problem, found.result.select(edges[:1]), edges[0], free)
        if not level:
            break
        unidentified.update(level)
        free = without(free, level[0])
        found = _search(problem, free, thorough)
    if (index := np.flatnonzero(found.degenerate)).size:  # nothing better was found: finish these
        result = maximize(problem, found.result.point[index], index, free)
        found.assign(index, diagnose(problem, result, index, free))
    remote = count_remote_as_boundary(problem, found, free)
    return Solution(found, free, tuple(sorted(unidentified)), remote)


def _search(problem: Problem, free: tuple[int, ...], thorough: bool) -> Diagnosis:
    rows = np.arange(len(problem.start))
    if approximation := problem.approximation():
        return _refine(problem, _search(approximation, free, thorough), free)
    found = _run(problem, problem.head_start(free), rows, free)
    if not free:  # there is no other start
        return found
    if problem.multimodal and (thorough or (problem.stable and problem.size <= TINY)):
        both = _joined([found, _multistart(problem, rows, free)])
        return _best(problem, both.select(np.arange(2 * len(rows)).reshape(2, -1).T.ravel()), rows)
    settled = found.status == OK
    if not thorough and (problem.size > TINY or not problem.multimodal):
        settled |= (found.status == BOUNDARY) & ~found.degenerate
    if not settled.all():
        found.assign(rows[~settled], _multistart(problem, rows[~settled], free))
    return found


def _run(
    problem: Problem, starts: Array, rows: Array, free: tuple[int, ...], each: int = 1
) -> Diagnosis:
    """A run from each start. Groups of `each` compete, and those that cannot win are given up."""
    if problem.multimodal and len(free) > 1 and each == 1:
        return _against_rivals(problem, starts, rows, free)
    result, going = maximize(problem, starts, rows, free, STAGES[0]), np.arange(len(rows))
    competing, progress = each > 1 and not problem.stable, np.full(len(rows), np.inf)
    for stage, steps in enumerate(STAGES[1:], start=1):
        going = worth_continuing(problem, result, rows, going, check_noise=stage > 1)
        if going.size and competing:  # even at its latest pace, this run would end lower
            hope = result.value + progress * sum(STAGES[stage:]) + problem.negligible
            hopeless = hope[going] < _to_beat(problem, result, rows, free, each)[going]
            result.value[going[hopeless]], going = -np.inf, going[~hopeless]
        if not going.size:
            break
        further = maximize(
            problem, result.point[going], rows[going], free, steps, careful=stage > 1
        )
        progress[going] = (further.value - result.value[going]) / steps
        result.assign(going, further)
    if competing:  # and what is lower than a plain maximum needs no diagnosis
        result.value[result.value < _to_beat(problem, result, rows, free, each) - 1e-3] = -np.inf
    return diagnose(problem, result, rows, free)


def _to_beat(
    problem: Problem, result: Result, rows: Array, free: tuple[int, ...], each: int
) -> Array:
    """For each run, the highest value in its group that is known to be a sound maximum."""
    _, travel, regular = evidence(problem, result, rows, free)
    sound = regular & np.isfinite(result.value)
    if (far := np.flatnonzero(sound & (np.abs(travel).max(axis=1) > FAR))).size:
        points, own = result.point[far], rows[far]
        sound[far] = ~problem.degenerate(points, own) & (
            problem.noise(points, own) < problem.negligible
        )
    return np.where(sound, result.value, -np.inf).reshape(-1, each).max(axis=1).repeat(each)


def _against_rivals(
    problem: Problem, starts: Array, rows: Array, free: tuple[int, ...]
) -> Diagnosis:
    """A run from each start, or in its place a rival that has found a better maximum."""
    runs, owner = run_with_rivals(problem, starts, rows, free)
    diagnosis = diagnose(problem, runs, rows[owner], free)
    if len(owner) == len(rows):
        return diagnosis
    best_rival = np.arange(len(rows))
    value = diagnosis.result.value  # lower than before, where a run had climbed on rounding noise
    is_sound = ~diagnosis.degenerate & np.isin(diagnosis.status, (OK, BOUNDARY))
    usable = np.flatnonzero(is_sound & (value > value[owner] + problem.negligible))
    best_rival[owner[usable]] = usable  # the highest is written last
    pairs = np.column_stack([np.arange(len(rows)), best_rival])
    return _best(problem, diagnosis.select(pairs.ravel()), rows)


def _refine(problem: Problem, rough: Diagnosis, free: tuple[int, ...]) -> Diagnosis:
    if rough.status[0] == OK:
        found = _best_of(problem, rough.result.point, free)
        if found.status[0] == OK:
            return found
    return _best_of(problem, np.vstack([rough.result.point, problem.start]), free)


def _best_of(problem: Problem, starts: Array, free: tuple[int, ...]) -> Diagnosis:
    """The best run from several starts, for a batch of one."""
    found = _run(problem, starts, np.zeros(len(starts), dtype=int), free)
    return found if len(starts) == 1 else _best(problem, found, _ONE)


def _joined(parts: list[Diagnosis]) -> Diagnosis:
    results, *rest = zip(*parts, strict=True)
    return Diagnosis(Result.joined(results), *map(np.concatenate, rest))


def _multistart(problem: Problem, rows: Array, free: tuple[int, ...]) -> Diagnosis:
    problem = problem.for_multistart()
    found = _joined([_from_corners(problem, rows[x], free) for x in slices(len(rows), 500)])
    lost = np.flatnonzero((found.status == FAILED) & (problem.exact | np.isinf(found.result.value)))
    for block in slices(len(lost), 50):
        found.assign(lost[block], _from_random_starts(problem, rows[lost[block]], free))
    return found


def _from_corners(problem: Problem, rows: Array, free: tuple[int, ...]) -> Diagnosis:
    starts, repeated = spread_starts(problem, rows, free)
    each = len(starts) // len(rows)
    if not problem.exact and each > FINALISTS:  # numerical derivatives are dear: drop the slow
        trial = maximize(problem, starts, repeated, free, SCREENING_STEPS)
        merit = np.where(trial.at_edge, -np.inf, trial.value).reshape(-1, each)
        merit[:, 0] = np.inf  # the run from the problem's own start always goes on
        kept = leaders(merit, FINALISTS)
        starts, repeated = trial.point[kept], repeated[kept]
    return _best(problem, _run(problem, starts, repeated, free, len(starts) // len(rows)), rows)


def _from_random_starts(problem: Problem, rows: Array, free: tuple[int, ...]) -> Diagnosis:
    """The last resort, for a function that is finite only in a region far from the start."""
    count = RANDOM_STARTS if problem.exact else RANDOM_STARTS // 10
    offsets = (
        np.random.default_rng(0).normal(size=(count, len(free)))
        * np.linspace(0.3, 4, count)[:, None]
    )
    starts, repeated = problem.start[rows].repeat(count, axis=0), rows.repeat(count)
    starts[:, list(free)] += np.tile(offsets, (len(rows), 1))
    starts[::2] = problem.recentre(starts[::2], repeated[::2], free)
    merit = np.nan_to_num(problem.value(starts, repeated), nan=-np.inf, posinf=-np.inf)
    each = RANDOM_FINALISTS if problem.exact else 2
    kept = leaders(merit.reshape(-1, count), each)
    return _best(problem, _run(problem, starts[kept], repeated[kept], free, each), rows)


def _best(problem: Problem, found: Diagnosis, rows: Array) -> Diagnosis:
    """The highest of each member's runs in the best class present; a regular one wins a tie."""
    each = len(found.status) // len(rows)
    value, status, degenerate, passed_over = (
        x.reshape(-1, each)
        for x in (found.result.value, found.status, found.degenerate, found.passed_over)
    )
    degenerate = (status == BOUNDARY) & degenerate
    outranked = found.cut_short & (status == OK).any(axis=1).repeat(each) & (not problem.stable)
    if (index := np.flatnonzero(outranked)).size:
        degenerate.flat[index] |= problem.degenerate(
            found.result.point[index], rows[index // each], True
        )
    degenerate_height = np.where(degenerate, value, -np.inf).max(axis=1, keepdims=True)
    is_poor_edge = (status == BOUNDARY) & (value < degenerate_height - LUCK_OF_ONE)
    classes = [degenerate | is_poor_edge, np.isin(status, (OK, BOUNDARY)), status == UNBOUNDED]
    grade = np.select(classes, [2, 3, 1], 0)
    merit = value + (status == OK) * problem.negligible / 100
    choice = np.where(grade == grade.max(axis=1, keepdims=True), merit, -np.inf).argmax(axis=1)
    best = found.select(choice + each * np.arange(len(choice)))
    highest = np.fmax(degenerate_height, passed_over).max(axis=1)
    higher = highest > best.result.value + problem.negligible
    return best._replace(passed_over=np.where(higher, highest, np.nan))
