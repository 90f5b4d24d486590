"""The search over the placements of a problem's joins, with the other coordinates maximised out."""

from copy import copy
from itertools import combinations, permutations, product
from typing import NamedTuple

import numpy as np

from lifeaudit.arrays import Array, slices
from lifeaudit.estimation.kinks.errors import covariance
from lifeaudit.estimation.kinks.layout import LEAST_FAILURES, UNMOVED, Held, Layout
from lifeaudit.estimation.problem import Estimation
from lifeaudit.optimize.cells import INSIDE, Breadth, best_on_lines
from lifeaudit.optimize.diagnosis import (
    BOUNDARY,
    FAILED,
    OK,
    UNBOUNDED,
    count_remote_as_boundary,
    diagnose,
)
from lifeaudit.optimize.multistart import Solution, solve
from lifeaudit.optimize.problem import without
from lifeaudit.optimize.profile import profile_at
from lifeaudit.optimize.trust_region import Result, maximize

NEWTON_STEPS = 40  # for each placement
MAX_CLIMBS = 60
GAIN = 1e-6  # the least for which the lines are searched again
BLOCK = 2_000_000  # placements times observations at a time


class Effort(NamedTuple):
    """How hard the search tries."""

    breadth: Breadth  # on each line
    placements: int  # tried at first, where a single line does not hold them all
    starts: int  # of those, how many are followed up


def _effort(layout: Layout, thorough: bool) -> Effort:
    """Budgets are in placements times observations, and smaller where evaluations are dear."""
    cheap = layout.kinked.in_closed_form and layout.problem.exact and not layout.coupled
    several_lines = len(layout.leads) > 1
    budget = (400_000 if thorough else 20_000) // (1 if cheap else 40)
    cells = budget // layout.kinked.log_times.shape[1]
    if layout.slopes and not layout.jumps:  # many lines, on each of which there is one peak or few
        return Effort(Breadth(8, 0, 2), 12, 2 if cells > 2000 else 1)
    if layout.slopes:
        return Effort(Breadth(12, 60, 3), min(max(cells, 100), 3000), 8 if cells > 1000 else 2)
    on_line = cells // 8 if several_lines else cells
    coarse = max(on_line, 40) if thorough and cheap else 20
    # A kink leaves the profile smooth enough to be followed from a coarse selection.
    screened = max(6 * on_line, 200 if thorough else 100) if layout.jumps else 0
    breadth = Breadth(coarse, screened, 8 if thorough else 5)
    if not several_lines:
        return Effort(breadth, 1, 1)
    if thorough and cheap:
        return Effort(breadth, min(max(2 * cells, 150), 15_000), 12 if cells > 400 else 4)
    return Effort(breadth, min(max(2 * cells, 150), 1600), 4)


def best_solution(problem: Estimation, thorough: bool) -> Solution:
    """The best point for each sample, whether or not the problem has kinks."""
    layout = Layout.of(problem)
    return solve_kinked(layout, thorough) if layout else solve(problem, thorough)


def solve_kinked(layout: Layout, thorough: bool = True, extra: Array | None = None) -> Solution:
    """The best point for each sample. A single sample may have an `extra` point to start from."""
    problem, effort = layout.problem, _effort(layout, thorough)
    rows = np.arange(len(problem.start))
    values, points = np.empty(len(rows)), problem.start.copy()
    for block in slices(len(rows), BLOCK // (50 * layout.kinked.log_times.shape[1])):
        starts, own = _starts(layout, rows[block], effort)
        if extra is not None:
            starts, own = np.r_[starts, extra], np.r_[own, 0]
        values[block], points[block] = _highest(
            *_climb(layout, starts, own, effort), len(rows[block])
        )
    held, solution = _finish(layout, points, thorough)
    # The other coordinates may have a higher maximum, for which the joins belong elsewhere.
    better = solution.diagnosis.result.value > values + 1e-4
    if (again := np.flatnonzero(better & np.isfinite(values))).size:
        reached = held.placed(solution.diagnosis.result.point, rows)[again]
        points[again] = _climb(layout, reached, again, effort)[1]
        held, solution = _finish(layout, points, thorough)
    solution.diagnosis.status[~np.isfinite(values)] = FAILED
    return _in_all_coordinates(held, solution)


def kinked_profile_at(
    problem: Estimation, near: Array, j: int, position: float, free: tuple[int, ...]
) -> Result:
    """As `profile_at`, but the joins that can still move are searched for again."""
    rest = copy(problem)
    rest.free, rest.start, start = without(free, j), problem.start.copy(), near[None].copy()
    rest.start[:, j] = start[:, j] = position
    if (layout := Layout.of(rest)) is None:
        return profile_at(problem, near, j, position, free)
    return solve_kinked(layout, False, start).diagnosis.result


def _evaluate(
    layout: Layout, near: Array, rows: Array, placement: Array, rough: bool = False
) -> tuple[Array, Array]:
    """The maximum with each placement held, from a point nearby; -inf if it is not admissible.

    A `rough` value is what is in prospect after a single step.
    """
    values, points = np.full(len(rows), -np.inf), layout.placed(near, rows, placement)
    allowed = np.flatnonzero(layout.admissible(points, rows))
    for block in slices(len(allowed), BLOCK // layout.kinked.log_times.shape[1]):
        index = allowed[block]
        held = Held(layout, points[index], rows[index], placement[index])
        members = np.arange(len(index))
        result = maximize(held, points[index], members, held.free, 1 if rough else NEWTON_STEPS)
        values[index], points[index] = result.value, held.placed(result.point, members)
        if rough:
            values[index] += np.where(np.isfinite(result.value), result.gain, 0)
    return values, points


def _highest(values: Array, points: Array, groups: int) -> tuple[Array, Array]:
    """The highest value and its point, in each of so many equal runs of them."""
    table = values.reshape(groups, -1)
    best = table.argmax(axis=1) + table.shape[1] * np.arange(groups)
    return values[best], points[best]


def _starts(layout: Layout, rows: Array, effort: Effort) -> tuple[Array, Array]:
    """Equally many points for each sample to climb from, and their samples."""
    start = layout.start
    tried = [_first_placements(layout, row, effort.placements) for row in rows]
    count = max(map(len, tried))
    placements = np.concatenate([np.resize(own, (count, own.shape[1])) for own in tried])
    own = rows.repeat(count)
    if count == 1:
        return layout.placed(start[own], own, placements), own
    values, points = _evaluate(layout, start[own], own, placements)
    best = np.argsort(-values.reshape(len(rows), count), axis=1, kind="stable")[:, : effort.starts]
    chosen = (best + count * np.arange(len(rows))[:, None]).ravel()
    return points[chosen], own[chosen]


def _first_placements(layout: Layout, row: int, most: int) -> Array:
    """A grid of the joins over the failures, for each of some guesses at a regression's slopes."""
    joins, guesses = len(layout.leads), _slope_guesses(layout)
    failed = layout.kinked.failures[min(row, len(layout.kinked.failures) - 1)]
    side = max(round((most / len(guesses)) ** (1 / max(joins, 1))), 3)
    if joins < 2 and not layout.slopes:
        side = 1
    placements = []
    for slopes in guesses:
        point = layout.problem.start[[row]]
        point[0, layout.slopes] = slopes
        ages = np.sort(layout.ages(point, np.array([row]))[0][failed])
        sides = np.sort(np.r_[ages - INSIDE, ages + INSIDE]) if ages.size else np.zeros(1)
        grid = np.unique(sides[((np.arange(side) + 0.5) / side * len(sides)).astype(int)])
        times = list(product(grid, repeat=joins))
        if joins == 2 and layout.jumps:
            times += _tight_pieces(ages, most // len(guesses) // 4)
        placements += [[*slopes, *log_times] for log_times in times]
    return np.array(placements)


def _tight_pieces(ages: Array, most: int) -> list[tuple[float, ...]]:
    """Pairs of joins about the closest few failures, which a grid would pass between."""
    pairs: list[tuple[float, ...]] = []
    for failures in (2, 3, 5, 8):
        first, last = ages[: 1 - failures], ages[failures - 1 :]
        for k in np.argsort(np.exp(last) - np.exp(first))[: most // 16 + 1]:
            pairs += permutations((first[k] - INSIDE, last[k] + INSIDE))
        for k in np.argsort(last - first)[: most // 16 + 1]:
            pairs += permutations((first[k] - INSIDE, last[k] + INSIDE))
    return pairs


def _slope_guesses(layout: Layout) -> Array:
    """Least squares on the failures' log times, and others within a few standard errors of it."""
    if not layout.slopes:
        return np.zeros((1, 0))
    kinked, point = layout.kinked, layout.problem.start.copy()
    point[:, layout.slopes] = 0
    ages = layout.ages(point, np.zeros(1, dtype=int))[0][kinked.failures[0]]
    design = kinked.design[[kinked.slopes.index(j) for j in layout.slopes]][:, kinked.failures[0]]
    matrix = np.c_[design.T, np.ones(len(ages))]
    coefficients = np.linalg.lstsq(matrix, ages)[0]
    error = np.std(ages - matrix @ coefficients) / np.sqrt(len(ages))
    offsets = np.random.default_rng(0).normal(0, 1.5 * error, (24, len(layout.slopes)))
    offsets[0] = 0
    return coefficients[:-1] + offsets[: 24 if layout.jumps else 1]


def _climb(layout: Layout, points: Array, rows: Array, effort: Effort) -> tuple[Array, Array]:
    """From each point, move to the best placement on the lines through it, until none is better."""
    # The lines start from the points as given: a maximum for one placement may suit no other.
    near = points.copy()
    values, points = _evaluate(layout, points, rows, layout.placement(points, rows))
    one_line = layout.moving.sum() == 1 and not layout.slopes and len(layout.smooth) < 3
    going = np.arange(len(rows))
    for _ in range(1 if one_line else MAX_CLIMBS):
        reached, there = _best_nearby(layout, near[going], rows[going], effort)
        gained = reached > values[going] + GAIN
        higher = reached > values[going]
        values[going[higher]], points[going[higher]] = reached[higher], there[higher]
        going, near = going[gained], points
        # Climbs that have met need go on only once.
        going = going[np.unique(np.c_[rows[going], values[going].round(7)], True, axis=0)[1]]
        if not going.size:
            break
    return values, points


def _best_nearby(layout: Layout, points: Array, rows: Array, effort: Effort) -> tuple[Array, Array]:
    """The best value and point on the lines through each point."""
    gaps, pulls = layout.gaps(points, rows), layout.pulls()
    if layout.slopes:
        directions = np.array([_edge_directions(own, pulls) for own in gaps])
    else:
        directions = np.tile(np.eye(len(layout.leads)), (len(rows), 1, 1))
    origin = np.arange(len(rows)).repeat(directions.shape[1])
    directions = np.concatenate(directions)
    rates = np.moveaxis(pulls @ directions.T, 2, 0)
    edges = np.where(np.abs(rates) > UNMOVED, gaps[origin] / rates, np.nan)
    placements = layout.placement(points, rows)[origin]

    def evaluate(lines: Array, distances: Array, near: Array, rough: bool) -> tuple[Array, Array]:
        moved = placements[lines] + distances[:, None] * directions[lines]
        return _evaluate(layout, near, rows[origin[lines]], moved, rough)

    edges = np.where(np.isfinite(edges), edges, np.nan).reshape(len(origin), -1)
    if layout.slopes:  # far along such a line the fit is absurd, and slow to maximise
        nearest = np.argsort(np.abs(edges), axis=1)[:, : 30 + int(3 * np.sqrt(edges.shape[1]))]
        edges = np.take_along_axis(edges, nearest, axis=1)
    best = best_on_lines(evaluate, edges, points[origin], effort.breadth)
    return _highest(*best, len(rows))


def _edge_directions(gaps: Array, pulls: Array) -> Array:
    """Directions that keep all but one of the nearest observations on their joins, and the axes.

    As in least absolute deviations, a regression has its maximum where several lie on a join. One
    more than is needed is taken, because ties can put more than that there.
    """
    size = pulls.shape[-1]
    normals = pulls.reshape(-1, size)[np.argsort(np.abs(gaps).ravel())[: 50 * size]]
    normals = normals[np.sort(np.unique(normals.round(9), True, axis=0)[1])]
    basis: list[int] = []
    for k in range(len(normals)):
        if len(basis) < size and np.linalg.matrix_rank(normals[[*basis, k]], 1e-6) > len(basis):
            basis.append(k)
    spare = [k for k in range(len(normals)) if k not in basis][:1]
    kept = list(combinations([*basis, *spare], size - 1))[: 4 * size] if size > 1 else []
    edges = [np.linalg.svd(normals[list(some)])[2][-1] for some in kept]
    return np.resize(
        np.vstack([np.eye(size), *edges]), (size + min(size * (size + 1) // 2, 4 * size), size)
    )


def _finish(layout: Layout, points: Array, thorough: bool) -> tuple[Held, Solution]:
    """The diagnosed maximum of the smooth problem at each point's placement."""
    rows = np.arange(len(points))
    placement = layout.placement(points, rows)
    start = points.copy()
    start[:, layout.smooth] = layout.start[:, layout.smooth]
    held = Held(layout, start, rows, placement)
    if len(rows) == 1 and thorough:
        return held, solve(held, extra_start=points)
    diagnosis = diagnose(held, maximize(held, points, rows, held.free), rows, held.free)
    return held, Solution(
        diagnosis, held.free, (), count_remote_as_boundary(held, diagnosis, held.free)
    )


def _in_all_coordinates(held: Held, solution: Solution) -> Solution:
    """The solution of the whole problem, from that with its joins held."""
    layout, diagnosis = held.layout, solution.diagnosis
    rows, result = np.arange(len(diagnosis.status)), diagnosis.result
    result.point[:] = held.placed(result.point, rows)
    if layout.least.min() < LEAST_FAILURES:  # so few failures may all lie on a kink
        diagnosis.status[held.singular(result.point, rows)] = UNBOUNDED
    if layout.leads:  # one that no longer moves its join is at the end of its range
        pull = np.abs(layout.jacobian(result.point, rows, layout.leads)).max(axis=1)
        at_end = (pull < 10 * UNMOVED) & np.isin(diagnosis.status, (OK, BOUNDARY))[:, None]
        travel = (result.point - layout.problem.start)[:, layout.leads]
        diagnosis.drift[:, layout.leads] = np.where(at_end, np.sign(travel), 0)
        diagnosis.status[at_end.any(axis=1)] = BOUNDARY
    free = tuple(sorted((*solution.free, *layout.slopes, *layout.leads)))
    kept, smooth = np.array(free), np.searchsorted(free, solution.free)
    gradient = np.zeros((len(rows), len(free)))
    hessian = np.tile(-held.size * np.eye(len(free)), (len(rows), 1, 1))
    gradient[:, smooth], hessian[np.ix_(rows, smooth, smooth)] = result.gradient, result.hessian
    return solution._replace(
        diagnosis=diagnosis._replace(result=result._replace(gradient=gradient, hessian=hessian)),
        free=free,
        spread=covariance(held, solution)[np.ix_(rows, kept, kept)],
        rough=(*layout.leads, *layout.slopes) if layout.jumps else tuple(layout.leads),
    )
