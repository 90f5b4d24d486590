"""Maximising along lines on which a function is smooth only between known edges.

At an edge it may have a kink or a jump, so a maximum is just inside one end of a cell, or is an
ordinary one within a cell. A coarse selection of the cells is tried first, a finer one is screened
by rough values, and the best are followed up, with ever shorter strides.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from lifeaudit.arrays import Array

INSIDE = 1e-11  # how far inside a cell its ends are taken
REFINEMENTS = 12  # steps towards a maximum within a cell
WALKS = 6  # rounds of trying the next cells, once the stride is down to one

# (lines, a distance along each, points to start from, whether rough values will do) -> the values
# and their points
Evaluate = Callable[[Array, Array, Array, bool], tuple[Array, Array]]


class Breadth(NamedTuple):
    """How many cells of a line are looked at."""

    coarse: int
    screened: int
    beam: int  # followed up


def best_on_lines(
    evaluate: Evaluate, edges: Array, starts: Array, breadth: Breadth
) -> tuple[Array, Array]:
    """The highest value on each line, and its point.

    `edges` has a row for each line, in any order, with NaN for none.
    """
    search = _Search(evaluate, _distinct_sorted(edges), starts)
    lines, last = np.arange(len(edges))[:, None], search.cells[:, None] - 1
    cells = _spread(last, breadth.coarse)
    search.visit(lines, cells, starts[:, None])
    if cells.shape[1] < min(breadth.screened, last.max() + 1):
        cells = _spread(last, breadth.screened)
        search.visit(lines, cells, search.nearest_points(cells), rough=True)
    stride = 1.3 * (last.max() + 1) / cells.shape[1]
    for halving in range(1, int(np.log2(stride)) + 1 + WALKS):
        leaders = search.leaders(breadth.beam)
        step = int(np.ceil(stride / 2**halving))
        near = np.tile(search.points[lines, leaders], (1, 3, 1))
        cells = np.c_[leaders, leaders - step, leaders + step]
        if not search.visit(lines, cells, near) and step == 1:
            break
    search.look_within(search.leaders(breadth.beam))
    return search.best, search.best_points


def _spread(last: Array, most: int) -> Array:
    """All the cells up to each line's last, or so many of them, closer together near the ends."""
    share = np.linspace(0, 1, min(most, int(last.max()) + 1))
    if len(share) <= last.max():
        share = (share + (1 - np.cos(np.pi * share)) / 2) / 2
    return np.rint(share * last).astype(int)


def _distinct_sorted(edges: Array) -> Array:
    """Each row's distinct edges in order, with one more beyond each end, and then NaN."""
    edges = np.sort(edges, axis=1)
    edges[:, 1:][np.diff(edges, axis=1) < 4 * INSIDE] = np.nan
    first, last = np.fmin.reduce(edges, axis=1), np.fmax.reduce(edges, axis=1)
    return np.sort(np.c_[first - 1, edges, last + 1], axis=1)


class _Search:
    """What is known of each cell of each line."""

    def __init__(self, evaluate: Evaluate, edges: Array, starts: Array) -> None:
        self.evaluate = evaluate
        self.ends = np.stack([edges[:, :-1] + INSIDE, edges[:, 1:] - INSIDE], axis=-1)
        self.cells = np.maximum(np.isfinite(edges).sum(axis=1) - 1, 1)
        self.heights = np.full(self.ends.shape, -np.inf)
        self.seen: Array = np.zeros(self.ends.shape[:2], dtype=bool)
        self.points = np.repeat(starts[:, None], self.ends.shape[1], axis=1)
        self.best, self.best_points = np.full(len(edges), -np.inf), starts.copy()

    def _try(
        self, lines: Array, distances: Array, near: Array, rough: bool = False
    ) -> tuple[Array, Array]:
        values, points = self.evaluate(lines, distances, near, rough)
        if rough:
            return values, points
        order = np.argsort(values)  # the highest is written last
        order = order[values[order] > self.best[lines[order]]]
        self.best[lines[order]], self.best_points[lines[order]] = values[order], points[order]
        return values, points

    def visit(self, lines: Array, cells: Array, near: Array, rough: bool = False) -> bool:
        """Try both ends of those of the cells that are new, and say whether there were any."""
        near = np.broadcast_to(near, (*cells.shape, near.shape[-1])).reshape(cells.size, -1)
        lines = np.broadcast_to(lines, cells.shape).ravel()
        cells = cells.ravel().clip(0, self.cells[lines] - 1)
        _, first = np.unique(lines * self.seen.shape[1] + cells, return_index=True)
        new = first[~self.seen[lines[first], cells[first]]]
        if not new.size:
            return False
        lines, cells = lines[new], cells[new]
        values, points = self._try(
            lines.repeat(2), self.ends[lines, cells].ravel(), near[new].repeat(2, axis=0), rough
        )
        self.seen[lines, cells], self.heights[lines, cells] = not rough, values.reshape(-1, 2)
        higher_end = 2 * np.arange(len(new)) + values.reshape(-1, 2).argmax(axis=1)
        self.points[lines, cells] = points[higher_end]
        return True

    def nearest_points(self, cells: Array) -> Array:
        """For each of a table of cells, the point of the nearest on its line that has a value."""
        known, index = np.isfinite(self.heights).any(axis=2), np.arange(self.seen.shape[1])
        before = np.maximum.accumulate(np.where(known, index, -len(index)), axis=1)
        after = np.minimum.accumulate(np.where(known, index, 2 * len(index))[:, ::-1], axis=1)[
            :, ::-1
        ]
        nearest = np.where(index - before < after - index, before, after).clip(0, len(index) - 1)
        lines = np.arange(len(cells))[:, None]
        return self.points[lines, nearest[lines, cells]]

    def leaders(self, count: int) -> Array:
        return np.argsort(-self.heights.max(axis=2), axis=1, kind="stable")[:, :count]

    def look_within(self, leaders: Array) -> None:
        """Close in on the maxima that lie inside these cells, by parabolas and by halving."""
        lines, cells = np.arange(len(leaders)).repeat(leaders.shape[1]), leaders.ravel()
        tried = np.isfinite(self.heights[lines, cells]).any(axis=1)
        lines, cells = lines[tried], cells[tried]
        places, heights = self.ends[lines, cells], self.heights[lines, cells]
        near = self.points[lines, cells]
        # The middle, and beside each end, which shows whether the function rises from there.
        following = places[:, :1] + np.diff(places) * [0.002, 0.5, 0.998]
        for _ in range(REFINEMENTS):
            if not lines.size:
                return
            count, each = following.shape[1], np.arange(len(lines))
            values, points = self._try(
                lines.repeat(count), following.ravel(), near.repeat(count, axis=0)
            )
            values = values.reshape(-1, count)
            near = points[count * each + values.argmax(axis=1)]
            places, heights, inside = _bracket(np.c_[places, following], np.c_[heights, values])
            wider = np.where(np.diff(places, 2)[:, 0] > 0, places[:, 2], places[:, 0])
            halfway = (places[:, 1] + wider) / 2
            vertex = _vertex(places, heights)
            following = np.c_[halfway, np.where(np.isfinite(vertex), vertex, halfway)]
            fall = heights[:, 1] - heights.min(axis=1)
            going = inside & (fall > 1e-8) & (heights[:, 1] + 10 * fall > self.best[lines])
            lines, near, places, heights, following = (
                array[going] for array in (lines, near, places, heights, following)
            )


def _bracket(places: Array, heights: Array) -> tuple[Array, Array, Array]:
    """In each row, the highest point between its neighbours; and whether it has both."""
    each = np.arange(len(places))
    best = heights.argmax(axis=1)
    offsets = places - places[each, best][:, None]
    left = np.where(offsets < 0, offsets, -np.inf).argmax(axis=1)
    right = np.where(offsets > 0, offsets, np.inf).argmin(axis=1)
    index = (each[:, None], np.c_[left, best, right])
    return places[index], heights[index], (offsets < 0).any(axis=1) & (offsets > 0).any(axis=1)


def _vertex(places: Array, heights: Array) -> Array:
    """Where the parabola through three points has its vertex."""
    chords = np.diff(heights) / np.diff(places)
    bend = (chords[:, 1] - chords[:, 0]) / (places[:, 2] - places[:, 0])
    return (places[:, 0] + places[:, 1] - chords[:, 0] / bend) / 2
