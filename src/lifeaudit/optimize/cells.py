"""Maximising along lines on which a function is smooth only between known edges.

At an edge it may have a kink or a jump, so a maximum is just inside one end of a cell, or is an
ordinary one within a cell. Where there are few cells, all are tried. Otherwise a coarse selection
is refined about its best.
"""

from collections.abc import Callable

import numpy as np

from lifeaudit.arrays import Array

INSIDE = 1e-11  # how far inside a cell its ends are taken
PARABOLAS = 12  # steps towards a maximum within a cell
WALKS = 6  # rounds of trying the next cells, once the stride is down to one

# (the lines, a distance along each, a point to start from) -> the values, and their points
Evaluate = Callable[[Array, Array, Array], tuple[Array, Array]]


def best_on_lines(
    evaluate: Evaluate, edges: Array, starts: Array, coarse: int, beam: int
) -> tuple[Array, Array]:
    """The highest value on each line, and its point.

    `edges` has a row for each line, in any order, with NaN for none. `coarse` cells are tried at
    first, and the `beam` best are followed up.
    """
    search = _Search(evaluate, _distinct_sorted(edges), starts)
    lines, last = np.arange(len(edges))[:, None], search.cells[:, None] - 1
    share = np.linspace(0, 1, min(coarse, int(last.max()) + 1))
    if len(share) <= last.max():  # closer together near the ends, where the function is roughest
        share = (share + (1 - np.cos(np.pi * share)) / 2) / 2
    search.visit(lines, np.rint(share * last).astype(int), starts[:, None])
    stride = 1.3 * (last.max() + 1) / len(share)
    for halving in range(1, int(np.log2(stride)) + 1 + WALKS):
        leaders = search.leaders(beam)
        step = int(np.ceil(stride / 2**halving))
        near = np.tile(search.points[lines, leaders], (1, 2, 1))
        if not search.visit(lines, np.c_[leaders - step, leaders + step], near) and step == 1:
            break
    search.look_within(search.leaders(beam))
    return search.best, search.best_points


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
        self.seen = np.zeros(self.ends.shape[:2], dtype=bool)
        self.points = np.repeat(starts[:, None], self.ends.shape[1], axis=1)
        self.best, self.best_points = np.full(len(edges), -np.inf), starts.copy()

    def _try(self, lines: Array, distances: Array, near: Array) -> tuple[Array, Array]:
        values, points = self.evaluate(lines, distances, near)
        order = np.argsort(values)  # the highest is written last
        order = order[values[order] > self.best[lines[order]]]
        self.best[lines[order]], self.best_points[lines[order]] = values[order], points[order]
        return values, points

    def visit(self, lines: Array, cells: Array, near: Array) -> bool:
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
            lines.repeat(2), self.ends[lines, cells].ravel(), near[new].repeat(2, axis=0)
        )
        self.seen[lines, cells], self.heights[lines, cells] = True, values.reshape(-1, 2)
        higher_end = 2 * np.arange(len(new)) + values.reshape(-1, 2).argmax(axis=1)
        self.points[lines, cells] = points[higher_end]
        return True

    def leaders(self, count: int) -> Array:
        return np.argsort(-self.heights.max(axis=2), axis=1, kind="stable")[:, :count]

    def look_within(self, leaders: Array) -> None:
        """Successive parabolic interpolation, in the cells in which it promises the most."""
        lines, cells = np.arange(len(leaders)).repeat(leaders.shape[1]), leaders.ravel()
        tried = np.isfinite(self.heights[lines, cells]).any(axis=1)
        lines, cells = lines[tried], cells[tried]
        ends, near = self.ends[lines, cells], self.points[lines, cells]
        places, heights, following = ends, self.heights[lines, cells], ends.mean(axis=1)
        for _ in range(PARABOLAS):
            if not lines.size:
                return
            values, near = self._try(lines, following, near)
            places, heights = np.c_[places, following], np.c_[heights, values]
            highest = np.argsort(-heights, axis=1)[:, :3]
            places, heights = (np.take_along_axis(a, highest, axis=1) for a in (places, heights))
            following, gain = _vertex(places, heights)
            inside = (ends[:, 0] < following) & (following < ends[:, 1])
            going = inside & (gain > 1e-10) & (heights[:, 0] + 10 * gain > self.best[lines])
            lines, ends, near, places, heights, following = (
                array[going] for array in (lines, ends, near, places, heights, following)
            )


def _vertex(places: Array, heights: Array) -> tuple[Array, Array]:
    """The vertex of the parabola through three points, and how far it is above the first."""
    offsets = places[:, 1:] - places[:, :1]
    chords = (heights[:, 1:] - heights[:, :1]) / offsets
    bend = (chords[:, 1] - chords[:, 0]) / (offsets[:, 1] - offsets[:, 0])
    slope = chords[:, 0] - bend * offsets[:, 0]
    return places[:, 0] - slope / (2 * bend), -(slope**2) / (4 * bend)
