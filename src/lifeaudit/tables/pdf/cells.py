"""The rows of a table in a PDF as cells.

Its words are handed to the reader of aligned text, with their places in units of a wide space.
The rules then add what pasted text has lost: which columns a header spans, and where a group ends.
"""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import pairwise
from statistics import median
from unicodedata import combining

from lifeaudit.tables.draft import FULL_WIDTH, Draft, require_few_cells
from lifeaudit.tables.grid import Rule
from lifeaudit.tables.pasted import words as pasted
from lifeaudit.tables.pasted.aligned import draft_of_layout, layout_of
from lifeaudit.tables.pasted.centred import span_lone_labels
from lifeaudit.tables.pasted.lines import Line, give_roles
from lifeaudit.tables.pasted.words import IsOneLabel
from lifeaudit.tables.pdf.bodies import Body
from lifeaudit.tables.pdf.rows import Row

SPACE = 0.5  # ems; words that are no further apart are as if one space parted them


def draft_of_bodies(bodies: Sequence[Body], is_one_label: IsOneLabel) -> Draft:
    """Find the cells of a table, from what each page has of it."""
    require_few_cells(sum(len(body.words) for body in bodies))
    lines: list[Line] = []
    for body in bodies:
        lines += _Setting(body).lines(len(lines) + 1, is_one_label)
    give_roles(lines)
    draft = draft_of_layout(layout_of(lines), is_one_label)
    for index, line in enumerate(lines):
        if line.follows_rule:
            draft.rules.append(Rule(index - 1, 0, FULL_WIDTH))
    return span_lone_labels(draft)


class _Setting:
    """The body of a table on one page, measured in spaces."""

    def __init__(self, body: Body) -> None:
        self.body, box = body, body.box
        self.rows = body.rows
        self.unit = SPACE * median(word.size for word in body.words)
        self.uprights = [
            upright
            for upright in body.page.uprights
            if box.left < upright.left < box.right
            and upright.top < box.bottom
            and box.top < upright.bottom
        ]

    def place(self, across: float) -> float:
        return (across - self.body.box.left) / self.unit

    def lines(self, first_number: int, is_one_label: IsOneLabel) -> list[Line]:
        lines = []
        for number, row in enumerate(self.rows, start=first_number):
            lines.append(Line(number, self._words(row, is_one_label)))
        levels = [row.baseline for row in self.rows]
        for rule in self.body.rules:
            index = bisect_left(levels, rule.level)
            if 0 < index < len(lines):
                lines[index].follows_rule = True
                if rule.width < 0.95 * self.body.box.width:
                    piece = pasted.Word("", self.place(rule.left), self.place(rule.right))
                    lines[index - 1].underlines.append(piece)
        return lines

    def _words(self, row: Row, is_one_label: IsOneLabel) -> list[pasted.Word]:
        """Split a row into the least pieces that can be cells, as pasted text is."""
        text, starts, ends = "", {}, {}
        for before, word in pairwise([None, *row.words]):
            if before:
                text += " " if word.left - before.right <= self.unit else "     "
            letters = [letter for letter in word.text if not combining(letter)]
            offset = sum(1 for letter in text if not combining(letter))
            step = (word.right - word.left) / max(len(letters), 1)
            for index in range(len(letters)):
                starts[offset + index] = word.left + index * step
                ends[offset + index + 1] = word.left + (index + 1) * step
            text += word.text
        return [
            pasted.Word(word.text, self.place(starts[word.start]), self.place(ends[word.end]))
            for word in pasted.words_of(text, is_one_label)
        ]
