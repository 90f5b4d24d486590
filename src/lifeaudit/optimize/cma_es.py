"""CMA-ES as another way to the maximum (Hansen, The CMA Evolution Strategy: A Tutorial, 2016)."""

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.optimize.problem import Problem
from lifeaudit.optimize.starts import spread_starts

RUNS = 6
GENERATIONS = 400


def evolve(problem: Problem, seed: int) -> Array:
    """Where several seeded runs end, for a batch of one.

    On an unbounded function some runs end on the singularity. They are told from the rest by
    the diagnosis that every optimiser's result goes through.
    """
    starts, _ = spread_starts(problem, np.zeros(1, dtype=int), problem.free)
    rng = np.random.default_rng(seed)
    chosen = np.vstack([starts[:1], rng.permutation(starts[1:])[: RUNS - 1]])
    return np.array([_run(problem, start, int(rng.integers(2**31))) for start in chosen])


def _run(problem: Problem, start: Array, seed: int) -> Array:
    from cmaes import CMA  # it imports scipy.stats, which is slow

    free, centre = list(problem.free), problem.start[0]
    low, high = (centre - problem.box[0])[free], (centre + problem.box[1])[free]
    bounds = np.column_stack([low, high])
    search = CMA(np.clip(start[free], low, high), 0.3, bounds, seed=seed)
    points = np.tile(start, (search.population_size, 1))
    best = start
    for _ in range(GENERATIONS if free else 0):
        points[:, free] = [search.ask() for _ in points]
        cost = -problem.value(points, np.zeros(len(points), dtype=int))
        cost = np.nan_to_num(cost, nan=1e300, posinf=1e300)
        search.tell(list(zip(points[:, free], cost, strict=True)))
        best = points[cost.argmin()].copy()
        if search.should_stop() or (np.ptp(cost) < 1e-9 and cost.max() < 1e300):
            break
    return best
