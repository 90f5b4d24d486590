"""The lines that a page draws: rules, and the small shapes that may be part of its text."""

from collections.abc import Iterable, Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

from lifeaudit.tables.pdf.characters import Box
from lifeaudit.tables.pdf.ink import THIN, turned

SEAM = 1.2  # the widest gap between two pieces of one rule, as between the borders of two cells
DASH = 7  # the longest piece of a dashed rule, and the widest gap in it
SHORTEST_RULE = 20


class Stroke(NamedTuple):
    """A line or a small shape. `top` is less than `bottom`."""

    left: float
    right: float
    top: float
    bottom: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def level(self) -> float:
        return (self.top + self.bottom) / 2

    @property
    def is_flat(self) -> bool:
        return self.height <= THIN and self.width > self.height

    @property
    def flipped(self) -> "Stroke":
        """Its mirror image in the diagonal, which is flat if it is upright."""
        return Stroke(self.top, self.bottom, self.left, self.right)


class Strokes(NamedTuple):
    """The strokes of a page, each sort from the top down."""

    rules: list[Stroke]
    uprights: list[Stroke]
    marks: list[Stroke]  # such as a bar over a letter, or a minus sign that is drawn


def sorted_strokes(boxes: Iterable[Box], turns: int) -> Strokes:
    """Sort the strokes of a page that is turned, and join the pieces of each rule."""
    strokes = []
    for box in boxes:
        left, bottom, right, top = turned(box, turns)
        strokes.append(Stroke(left, right, -top, -bottom))
    flat = list(_joined(stroke for stroke in strokes if stroke.is_flat))
    upright = _joined(stroke.flipped for stroke in strokes if stroke.flipped.is_flat)
    marks = [stroke for stroke in flat if 2 < stroke.width < SHORTEST_RULE]
    marks += [stroke for stroke in strokes if min(stroke.width, stroke.height) > THIN]
    return Strokes(
        [stroke for stroke in flat if stroke.width >= SHORTEST_RULE],
        [stroke.flipped for stroke in upright if stroke.width > DASH],
        sorted(marks, key=lambda mark: mark.level),
    )


def _joined(pieces: Iterable[Stroke]) -> Iterator[Stroke]:
    """Join the flat strokes that continue one another, and the dashes of a dashed rule."""
    by_level = sorted(pieces, key=lambda piece: piece.level)
    for _, in_line in groupby(by_level, key=lambda piece: round(piece.level * 2)):
        solid: list[Stroke] = []
        for piece in sorted(in_line):
            if not solid or piece.left - solid[-1].right > SEAM:
                solid.append(piece)
            elif piece.right > solid[-1].right:
                solid[-1] = solid[-1]._replace(right=piece.right)
            elif piece.width < SHORTEST_RULE:  # as the bar of a root that touches a rule
                yield piece
        runs = [solid[:1]]
        for last, piece in pairwise(solid):
            if max(last.width, piece.width, piece.left - last.right) > DASH:
                runs.append([])
            runs[-1].append(piece)
        for run in runs:
            yield from [run[0]._replace(right=run[-1].right)] if len(run) > 4 else run
