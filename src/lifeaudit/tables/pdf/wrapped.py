"""Cells that run over several lines, or stand between two, put back into the rows of a table."""

import re
from collections.abc import Sequence
from functools import reduce
from itertools import pairwise
from math import inf

from lifeaudit.tables.pasted.words import IsOneLabel
from lifeaudit.tables.pdf.characters import DASHES
from lifeaudit.tables.pdf.labels import Label, Wraps
from lifeaudit.tables.pdf.rows import Row, is_number
from lifeaudit.tables.pdf.strokes import Stroke
from lifeaudit.tables.pdf.words import Word

# In ems, from one baseline to the next.
HALF_LINE = 0.85  # no two lines of one cell are so close
NEXT_LINE = 1.85  # nor further apart than this


def unwrapped(rows: Sequence[Row], rules: Sequence[Stroke], is_one_label: IsOneLabel) -> list[Row]:
    """Give the rows with each cell on one line. The rows that are given stay as they are."""
    table = _Table(rows, rules, is_one_label)
    table.join_signs()
    table.join_labels()
    table.merge_half_lines()
    return table.rows


def _is_bracketed(row: Row) -> bool:
    """Say whether all the numbers of a row are in brackets, as a line of standard errors is."""
    cells = [phrase for phrase in row.phrases if is_number(phrase.words[0])]
    return bool(cells) and all(cell.text[0] in "([{" for cell in cells)


def _dashes(row: Row) -> list[Word]:
    return [word for word in row.words if re.fullmatch(f"[(]?[{DASHES}]", word.text)]


def _overlap(upper: Row | Word | Stroke, lower: Row | Word) -> bool:
    return upper.left < lower.right and lower.left < upper.right


def _joined(upper: str, lower: str) -> str:
    """Join two lines of a label. A hyphen stays, as it may be the label's own."""
    return upper + lower if re.search(rf"\S[{DASHES}]$", upper) else f"{upper} {lower}"


class _Table:
    """Rows that are being mended."""

    def __init__(
        self, rows: Sequence[Row], rules: Sequence[Stroke], is_one_label: IsOneLabel
    ) -> None:
        self.rows, self.rules, self.is_one_label = list(rows), rules, is_one_label

    def _is_ruled(self, upper: Row | Word, lower: Row | Word) -> bool:
        return any(
            upper.baseline < rule.level < lower.baseline and _overlap(rule, lower)
            for rule in self.rules
        )

    def _is_next_line(self, upper: Row | Word, lower: Row | Word) -> bool:
        is_near = HALF_LINE < (lower.baseline - upper.baseline) / upper.size < NEXT_LINE
        return is_near and _overlap(upper, lower) and not self._is_ruled(upper, lower)

    def _replace(self, old: Sequence[Word], new: Word, home: Word) -> None:
        """Take some words out, and put a new one in the row that has the word `home`."""
        rows = []
        for row in self.rows:
            words = [word for word in row.words if word not in old]
            if home in row.words:
                new.baseline = row.baseline
                words = sorted([*words, new], key=lambda word: word.left)
            if words:
                rows.append(row if words == row.words else Row(words))
        self.rows = rows

    def join_signs(self) -> None:
        """Put back the minus that Word leaves on a line of its own, above a number too wide."""
        pairs = []
        for index, row in enumerate(self.rows):
            dashes = _dashes(row)
            for lower in self.rows[index + 1 : index + 3] if dashes else []:
                numbers = [word for word in lower.words if re.match(r"\.?\d", word.text)]
                signed = [
                    (dash, number)
                    for dash in dashes
                    for number in numbers
                    if self._is_next_line(dash, number)
                ]
                # A row of its own would have other numbers, or a label and dashes like this one.
                others = set(numbers) - {number for _, number in signed}
                has_gaps = len(lower.phrases) < len(row.phrases) and not _dashes(lower)
                is_rest = has_gaps or self._has_no_label(lower)
                if is_rest and all(word.text.isdecimal() for word in others):
                    pairs += signed
        for dash, number in pairs:
            whole = Word(dash.text + number.text, number.left, number.right, 0, number.size)
            self._replace([dash, number], whole, home=dash)

    def _has_no_label(self, row: Row) -> bool:
        return is_number(row.words[0]) and row.left > min(one.left for one in self.rows) + row.size

    def join_labels(self) -> None:
        """Join the lines of each label that is wrapped, in the columns before the numbers."""
        records = [row for row in self.rows if row.has_values and not _is_bracketed(row)]
        for labels in self._columns_of_labels(records):
            wraps = Wraps(labels, records, self.rules, self.is_one_label)
            stacks = [labels[:1]]
            for index, (upper, lower) in enumerate(pairwise(labels)):
                if self._is_next_line(upper.phrase, lower.phrase) and wraps.is_wrapped(index):
                    stacks[-1].append(lower)
                else:
                    stacks.append([lower])
            for stack in stacks:
                if len(stack) > 1:
                    self._join(stack, records)

    def _columns_of_labels(self, records: list[Row]) -> list[list[Label]]:
        """List the lines of text below the header and before the first numbers, by column."""
        if not records:
            return []
        numbers = [word.left for row in records for word in row.numbers if word is not row.words[0]]
        edge = min(numbers, default=-inf)
        above = self.rows[: self.rows.index(records[0])]
        header_end = max((row.baseline for row in above if row.right > edge), default=-inf)
        labels = [
            Label(phrase, row)
            for row in self.rows
            if row.baseline > header_end and (row.has_values or row.right < edge)
            for phrase in row.phrases
            if phrase.left < edge and not (is_number(phrase.words[0]) or phrase.has_values)
        ]
        columns: list[list[Label]] = []
        for label in sorted(labels, key=lambda label: label.phrase.left):
            if not columns or all(one.phrase.right < label.phrase.left for one in columns[-1]):
                columns.append([])
            columns[-1].append(label)
        return [sorted(column, key=lambda label: label.row.baseline) for column in columns]

    def _join(self, stack: list[Label], records: list[Row]) -> None:
        """Make one word of a label's lines, in the first row of values that it stands beside."""
        lines = [label.phrase for label in stack]
        top, bottom = stack[0].row.baseline, stack[-1].row.baseline
        beside = [row for row in records if top <= row.baseline <= bottom]
        home = beside[0].words[-1] if beside else lines[0].words[0]
        text = reduce(_joined, (line.text for line in lines))
        left, right = min(line.left for line in lines), max(line.right for line in lines)
        old = [word for line in lines for word in line.words]
        self._replace(old, Word(text, left, right, 0, lines[0].size), home)

    def merge_half_lines(self) -> None:
        """Move into a neighbouring row the cells that are centred on two lines.

        In a header they go to the line below, and between estimates and their errors to the one
        above. A label in the middle of a group stays, as the group is not yet known.
        """
        rows: list[Row] = []
        for row, following in zip(self.rows, [*self.rows[1:], None], strict=True):
            last = rows[-1] if rows else None
            is_header = not any(other.has_values for other in rows)
            is_header &= not row.has_values or self._ends_header(row)
            is_corner = is_header and len(rows) > 1 and _is_corner(rows[-2], rows[-1], row)
            if last is None or not (is_corner or _interlock(last, row)):
                rows.append(row)
                continue
            is_of_record = _is_rest_of(last, row, following)
            is_centred = following is not None and _interlock(row, following, HALF_LINE / 2)
            if (is_header and not is_centred) or is_of_record:
                rows[-1] = Row(sorted(last.words + row.words, key=lambda word: word.left))
                rows[-1].baseline = row.baseline if is_header else last.baseline
            else:
                rows.append(row)
        self.rows = rows

    def _ends_header(self, row: Row) -> bool:
        """Say whether a row of numbers is a header, by the rule below it and its blank corner."""
        below = self.rows[self.rows.index(row) + 1 :]
        return bool(below) and self._is_ruled(row, below[0]) and self._has_no_label(row)


def _interlock(upper: Row, lower: Row, least: float = 0) -> bool:
    """Say whether two rows are too close to be two lines, and have no word above another."""
    distance = (lower.baseline - upper.baseline) / max(upper.size, lower.size)
    collide = any(_overlap(one, other) for one in upper.phrases for other in lower.phrases)
    return least <= distance < HALF_LINE and not collide


def _is_rest_of(estimates: Row, row: Row, following: Row | None) -> bool:
    """Say whether a row, half a line below some estimates, has their model's name or criteria."""
    if not estimates.has_values or _is_bracketed(estimates):
        return False
    is_above_errors = (
        following is not None
        and _is_bracketed(following)
        and _overlap(following, estimates.numbers[-1])
    )
    is_around = row.left < estimates.left and row.right > estimates.right
    return is_above_errors or (is_around and row.has_values)


def _is_corner(upper: Row, row: Row, lower: Row) -> bool:
    """Say whether a row has only names for the first columns, between two lines of a header."""
    is_between = lower.baseline - upper.baseline < 2.6 * row.size
    return is_between and row.right < min(upper.left, lower.left)
