"""The rows of a table in a PDF as cells.

Its words are handed to the reader of aligned text, with their places in units of a wide space.
The rules add what pasted text has lost: which columns a header spans, and where a group ends.
"""

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import pairwise, takewhile
from math import inf
from statistics import median
from unicodedata import combining

from lifeaudit.tables.draft import Draft, require_few_cells
from lifeaudit.tables.pasted import words as pasted
from lifeaudit.tables.pasted.lines import Line, Role, give_roles
from lifeaudit.tables.pasted.pages import draft_of_lines
from lifeaudit.tables.pasted.words import IsOneLabel
from lifeaudit.tables.pdf.bodies import Body
from lifeaudit.tables.pdf.characters import DASHES, UNKNOWN
from lifeaudit.tables.pdf.rows import WIDEST_SPACE, Row, is_number, rows_of
from lifeaudit.tables.pdf.strokes import Stroke
from lifeaudit.tables.pdf.words import Word
from lifeaudit.tables.pdf.wrapped import HALF_LINE, unwrapped

# In ems.
WIDE_SPACE = 0.5  # words that are no further apart are as if one space parted them
PLAIN_SPACE = 0.36  # the words of one label are seldom further apart, and two cells seldom closer
THIN_SPACE = 0.2  # TeX puts less after a comma in a formula, even in 0,25
MOST_HEADER_ROWS = 5
_BINDER = "\0"  # stands for the spaces in a word, while its line is split


def draft_of_bodies(bodies: Sequence[Body], is_one_label: IsOneLabel) -> Draft:
    """Find the cells of a table, from what each page has of it."""
    require_few_cells(sum(len(body.words) for body in bodies))
    parts = [_Part(body, is_one_label) for body in bodies]
    draft = draft_of_lines(_lines(parts, drops_headers=True), is_one_label)
    if len(parts) > 1 and any(row.ragged for row in draft.rows):
        return draft_of_lines(_lines(parts, drops_headers=False), is_one_label)
    return draft


def _lines(parts: list["_Part"], drops_headers: bool) -> list[Line]:
    """List the lines of all parts. Without a repeated header, a group goes on over the page."""
    lines = parts[0].lines()
    for last, part in pairwise(parts):
        following = part.lines()
        if drops_headers and part.header and part.header == parts[0].header:
            following = following[len(part.header) :]
        for line in following[:1]:
            line.follows_rule = False
            line.starts_page = not part.has_columns_of(last)
        lines += following
    for number, line in enumerate(lines, start=1):
        line.number = number
    give_roles(lines)
    n_header = parts[0].n_ruled_header
    for line in lines[:n_header]:
        line.role = Role.HEADER
    for part in parts:
        for line in part.between_rows:
            line.role = Role.LABEL
    body = [line for line in lines[max(n_header, 1) :] if len(line.phrases) > 1]
    if not any(line.role is Role.BODY for line in body):  # no cell is a number alone
        for line in body:
            line.role, line.words = Role.BODY, line.phrases
    return lines


class _Part:
    """What one page has of a table."""

    def __init__(self, body: Body, is_one_label: IsOneLabel) -> None:
        self.body, self.is_one_label = body, is_one_label
        box = body.box
        self.uprights = [
            line for line in body.page.uprights if line.top < box.bottom and box.top < line.bottom
        ]
        self.frame = max(body.rules, key=lambda rule: rule.width, default=body.box)
        words = [*(word for row in body.rows for word in row.words), *_insets(body)]
        rows = [_with_numbers_closed_up(row) for row in rows_of(words)]
        self.rows = unwrapped(rows, body.rules, is_one_label)
        self.header = [row.text for row in takewhile(lambda row: not row.has_values, self.rows)]
        self.size = median(word.size for word in body.words)
        self.unit = max(WIDE_SPACE * self.size, 1.05 * _fixed_pitch(body))
        gaps = sorted(
            right.left - left.right
            for row in body.value_rows
            for left, right in pairwise(row.words)
            if is_number(left) and right.text[0] not in "([±" and left.text[-1] not in ",;"
            if is_number(right)
        )
        # Its columns may be no further apart than its words.
        self.is_tight = bool(gaps) and gaps[len(gaps) // 10] < self.unit

    @property
    def n_ruled_header(self) -> int:
        """The number of rows above the first long rule inside, if they have no results."""
        for count, (row, below) in enumerate(pairwise(self.rows[: MOST_HEADER_ROWS + 1]), start=1):
            is_named_above = count == 1 or len(self.rows[count - 2].phrases) > len(row.phrases) / 2
            if is_named_above and any(pasted.Word(one.text, 0, 0).is_result for one in row.numbers):
                break
            if len(row.phrases) > 1 and any(
                row.baseline < rule.level < below.baseline and rule.width > 0.95 * self.frame.width
                for rule in self.body.rules
            ):
                n_with_values = sum(1 for one in self.rows[:count] if one.has_values)
                return count if n_with_values <= 1 else 0
        return 0

    def has_columns_of(self, other: "_Part") -> bool:
        """Say whether the rules show that two parts are set alike."""
        is_ruled = bool(self.body.rules and other.body.rules)
        return is_ruled and abs(self.frame.width - other.frame.width) < 0.5

    def _place(self, text: str, left: float, right: float) -> pasted.Word:
        # The reader of aligned text compares some places for equality.
        start, end = (round(4 * (edge - self.frame.left) / self.unit) / 4 for edge in (left, right))
        return pasted.Word(text, start, max(end, start + 0.25))

    def lines(self) -> list[Line]:
        lines = [Line(0, self._words(row)) for row in self.rows]
        levels = [row.baseline for row in self.rows]
        for rule in self.body.rules:
            index = bisect_left(levels, rule.level)
            if not 0 < index < len(lines):
                continue
            if rule.width < 0.95 * self.frame.width:
                lines[index - 1].underlines.append(self._place("", rule.left, rule.right))
            lines[index].follows_rule |= rule.left < self.frame.left + self.size
        self.between_rows = [lines[index] for index in self._centred_labels()]
        for line, row in zip(lines, self.rows, strict=True):
            if not line.underlines:
                line.underlines = [self._place("", *edges) for edges in self._merged_cells(row)]
        return lines

    def _centred_labels(self) -> Iterator[int]:
        """Yield the rows that are squeezed between two others, as no heading of a section is."""
        for index, (above, row, below) in enumerate(
            zip(self.rows, self.rows[1:], self.rows[2:], strict=False), start=1
        ):
            step = min(row.baseline - above.baseline, below.baseline - row.baseline)
            is_in_stub = row.right < min(above.middle, below.middle)
            if step < HALF_LINE * row.size and is_in_stub and above.has_values:
                yield index

    def _merged_cells(self, row: Row) -> list[tuple[float, float]]:
        """Give the edges of a row's cells, if upright lines show them or it is a centred title."""
        box = self.body.box
        edges = sorted(
            upright.left
            for upright in self.uprights
            if upright.top < row.baseline - row.size / 4 < upright.bottom
            and box.left + self.size < upright.left < box.right - self.size
        )
        is_centred = abs(row.middle - (self.frame.left + self.frame.right) / 2) < 0.2 * self.size
        if edges or (is_centred and len(row.phrases) == 1 and not row.has_values):
            return list(pairwise([box.left, *edges, box.right]))
        return []

    def _words(self, row: Row) -> list[pasted.Word]:
        """Split a row into the least pieces that can be cells, as pasted text is."""
        text, offset = "", 0
        edges: dict[float, float] = {}  # on the page, by the place in the text
        for before, word in zip([None, *row.words], row.words, strict=False):
            gap = self._gap(before, word, row) if before else ""
            offset += len(gap)
            length = max(sum(1 for letter in word.text if not combining(letter)), 1)
            step = (word.right - word.left) / length
            for index in range(length + 1):
                edges[offset + index] = word.left + index * step
            text += gap + word.text.replace(" ", _BINDER)
            offset += length
        return [
            self._place(word.text.replace(_BINDER, " "), edges[word.start], edges[word.end])
            for word in pasted.words_of(text, self.is_one_label)
        ]

    def _gap(self, before: Word, word: Word, row: Row) -> str:
        """Write the gap between two words so that it binds them, may bind them, or parts them."""
        width = word.left - before.right
        is_lined = any(
            before.right - 1 < upright.left < word.left + 1
            and upright.top < word.baseline - word.size / 4 < upright.bottom
            for upright in self.uprights
        )
        is_open = before.text[-1] in "=±×<>≤≥" or word.text[0] in "=±×"
        if "×" in (before.text, word.text) and width <= PLAIN_SPACE * word.size:
            return _BINDER
        is_listing = before.text[-1] in ",;" and width < WIDEST_SPACE * word.size
        if (is_open or is_listing) and width < word.size and not is_lined:
            return " "
        if width > self.unit or is_lined:
            return " " * 5
        if width > PLAIN_SPACE * word.size or (is_number(before) and is_number(word)):
            return " "
        if before.text.endswith("(") or word.text.startswith(")"):
            return ""
        if self.is_tight:
            is_text = all(one.text.isalpha() for one in (before, word))
            return _BINDER if is_text and not (before.text + word.text).isupper() else " "
        return " " if is_number(word) and row.has_values and "." in word.text else _BINDER


def _fixed_pitch(body: Body) -> float:
    """Give the width of a letter if all are as wide, as in a program's output, or else 0."""
    widths = sorted((word.right - word.left) / len(word.text) for word in body.words)
    spare = len(widths) // 10
    has_letters = any(row.n_plain_words for row in body.rows)
    return widths[spare] if has_letters and widths[-1 - spare] < 1.04 * widths[spare] else 0.0


def _insets(body: Body) -> Iterator[Word]:
    """Yield the labels within a table that are turned on their side, or are drawn and unknown."""
    box, size = body.box, body.rows[0].size

    def is_inside(item: Word | Stroke, level: float) -> bool:
        return box.left < (item.left + item.right) / 2 < box.right and box.top < level < box.bottom

    yield from (word for word in body.page.sideways if is_inside(word, word.baseline))
    for mark in body.page.marks:
        if is_inside(mark, mark.level) and not mark.is_flat:
            row = min(body.rows, key=lambda row: abs(row.baseline - size / 4 - mark.level))
            yield Word(UNKNOWN, mark.left, mark.right, row.baseline, size)


def _with_numbers_closed_up(row: Row) -> Row:
    """Close the small gaps that TeX leaves within a number, as in − 0.25 and 0, 25."""
    words = row.words[:1]
    for word, following in zip(row.words[1:], [*row.words[2:], None], strict=False):
        last = words[-1]
        gap = (word.left - last.right) / word.size
        gap_before = (last.left - words[-2].right) / word.size if len(words) > 1 else inf
        stands_apart = gap_before > max(1.5 * gap, PLAIN_SPACE) or words[-2].text[-1] in "=,;"
        is_signed = re.fullmatch(f"[(\\[]?[{DASHES}]", last.text) and gap <= PLAIN_SPACE
        ends_number = following is None or following.left - word.right > THIN_SPACE * word.size
        has_comma = (
            re.fullmatch(f"[{DASHES}]?\\d+,", last.text)
            and re.fullmatch(r"\d+(\^.*)?", word.text)
            and gap < THIN_SPACE
            and ends_number
        )
        if (is_signed or has_comma) and stands_apart and is_number(word):
            words[-1] = Word(last.text + word.text, last.left, word.right, word.baseline, word.size)
        else:
            words.append(word)
    return Row(words)
