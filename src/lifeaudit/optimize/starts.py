"""Starts that are spread about a problem's own."""

from functools import cache
from itertools import product

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.optimize.problem import Problem

MOST_VARIED = 5  # coordinates; the others keep their starts


@cache
def _offsets(dimension: int, few: bool) -> Array:
    """The start and the corners of two cubes about it, thinned evenly in many dimensions.

    `few` are the corners of one cube. From three dimensions up they are the half that still has
    each pair of coordinates at all four combinations of signs.
    """
    varied = min(dimension, MOST_VARIED)
    corners = np.array(list(product((-1.0, 1.0), repeat=varied)))
    if few and varied > 2:
        corners = corners[corners.prod(axis=1) > 0]
    corners = np.pad(corners, ((0, 0), (0, dimension - varied)))
    if few:
        return 1.5 * corners
    cubes = [1.2 * corners, 3 * corners] if dimension < 4 else [1.5 * corners]
    return np.vstack([np.zeros((1, dimension)), *cubes])


def spread_starts(
    problem: Problem, rows: Array, free: tuple[int, ...], few: bool = False
) -> tuple[Array, Array]:
    """Starts about each member's own, and the member that each belongs to."""
    varied = [j for j in free if j not in problem.set_by_recentring(free)]
    offsets = _offsets(len(varied), few)
    starts, repeated = problem.start[rows].repeat(len(offsets), axis=0), rows.repeat(len(offsets))
    starts[:, varied] += np.tile(offsets, (len(rows), 1))
    return problem.recentre(starts, repeated, free), repeated


def leaders(merit: Array, count: int) -> Array:
    """The places, in the flattened table, of the best few in each row."""
    best = np.argsort(-merit, axis=1, kind="stable")[:, :count]
    return (best + merit.shape[1] * np.arange(len(merit))[:, None]).ravel()
