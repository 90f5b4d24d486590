"""Cells that run over several lines, or stand between two, put back into the rows of a table."""

import re
from collections.abc import Sequence
from itertools import pairwise

from lifeaudit.tables.pasted.words import IsOneLabel
from lifeaudit.tables.pdf.characters import DASHES
from lifeaudit.tables.pdf.rows import Row, is_number
from lifeaudit.tables.pdf.strokes import Stroke
from lifeaudit.tables.pdf.words import Word

# In ems, from one baseline to the next.
HALF_LINE = 0.85  # no two lines of one cell are so close
NEXT_LINE = 1.85  # nor further apart than this
# What no label ends in, as it only qualifies the next word.
_UNFINISHED = re.compile(
    rf"(?i)(\S[{DASHES}]|[,&]|\b(of|and|the|with|inverse|power|odd|new|type|unit)|[a-z]{{3}}ed)$"
)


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
        """Join the lines of each label that is wrapped in the first column."""
        records = [row for row in self.rows if row.has_values and not _is_bracketed(row)]
        if not records:
            return
        numbers = [word.left for row in records for word in row.numbers if word is not row.words[0]]
        edge = min(numbers, default=0.0)
        header_end = max(
            (row.baseline for row in self.rows[: self.rows.index(records[0])] if row.right > edge),
            default=-float("inf"),
        )
        labels = [
            (row.phrases[0], row)
            for row in self.rows
            if row.baseline > header_end and row.left < edge and not is_number(row.words[0])
            if not row.phrases[0].has_values and (row.has_values or row.right < edge)
        ]
        judge = _Wraps(labels, records, self.rules, self.is_one_label)
        stacks = [[label] for label, _ in labels[:1]]
        for index, ((upper, _), (lower, _)) in enumerate(pairwise(labels)):
            if self._is_next_line(upper, lower) and judge.is_wrapped(index):
                stacks[-1].append(lower)
            else:
                stacks.append([lower])
        homes = dict(labels)
        for stack in (stack for stack in stacks if len(stack) > 1):
            text = stack[0].text
            for line in stack[1:]:
                text = _joined(text, line.text)
            left, right = min(one.left for one in stack), max(one.right for one in stack)
            top, bottom = stack[0].baseline, stack[-1].baseline
            beside = [homes[line] for line in stack if homes[line] in records]
            beside = beside or [row for row in records if top < row.baseline < bottom]
            home = beside[0].words[-1] if beside else stack[0].words[0]
            old = [word for line in stack for word in line.words]
            self._replace(old, Word(text, left, right, 0, stack[0].size), home)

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
            is_centred = following is not None and _interlock(row, following)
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


def _interlock(upper: Row, lower: Row) -> bool:
    """Say whether two rows are too close to be two lines, and have no word above another."""
    is_close = lower.baseline - upper.baseline < HALF_LINE * max(upper.size, lower.size)
    return is_close and not any(
        _overlap(one, two) for one in upper.phrases for two in lower.phrases
    )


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


class _Wraps:
    """Tells whether a label goes on in the one below it, which could also head a section."""

    def __init__(
        self,
        labels: list[tuple[Row, Row]],
        records: list[Row],
        rules: Sequence[Stroke],
        is_one_label: IsOneLabel,
    ) -> None:
        self.labels, self.records, self.is_one_label = labels, records, is_one_label
        self.rules = [rule for rule in rules if labels and _overlap(rule, labels[0][0])]
        steps = [lower.baseline - upper.baseline for upper, lower in pairwise(records)]
        self.pitch = min(steps, default=0.0)

    def is_wrapped(self, index: int) -> bool:
        """Say whether the label with this index and the next are one."""
        (upper, upper_row), (lower, lower_row) = self.labels[index : index + 2]
        are_beside = [row in self.records for row in (upper_row, lower_row)]
        if all(are_beside) or ("=" in upper.text and "=" not in lower.text and not are_beside[0]):
            return False
        is_finished = not _UNFINISHED.search(upper.text)
        if lower_row.has_values and not are_beside[1]:  # it may name the errors: Estimate, (SE)
            names_errors = lower.text[0] in "([" or self.is_one_label(lower.text)
            is_one = self.is_one_label(f"{upper.text} {lower.text}")
            return not is_finished or not names_errors or (is_one and lower.text[0] != "(")
        if not is_finished or self._is_alone_between_rules(upper, lower):
            return not self._heads_section(index) or self._is_alone_between_rules(upper, lower)
        if not any(are_beside):
            return any(upper.baseline < row.baseline < lower.baseline for row in self.records) or (
                not self._starts_next(index + 1)
            )
        if are_beside[1]:
            return not self._heads_section(index) and self._starts_next(index)
        return not self._heads_section(index + 1) and not self._starts_next(index + 1)

    def _is_alone_between_rules(self, upper: Row, lower: Row) -> bool:
        """Say whether two lines share a ruled row, in a table that rules off every row."""
        above = [rule.level for rule in self.rules if rule.level < upper.baseline]
        below = [rule.level for rule in self.rules if rule.level > lower.baseline]
        if not (above and below) or len(self.rules) <= len(self.records):
            return False
        return sum(1 for row in self.records if max(above) < row.baseline < min(below)) == 1

    def _heads_section(self, index: int) -> bool:
        """Say whether a label without values is set as the one above the first row is."""
        first, label = self.labels[0][0], self.labels[index][0]
        has_sections = first.baseline < self.records[0].baseline - HALF_LINE * first.size
        has_sections &= not _UNFINISHED.search(first.text)
        is_counted = re.search(r"(?i)=|\b(data|set|panel|case|scenario|sample)", label.text)
        return bool(is_counted) or (has_sections and abs(label.left - first.left) < 1)

    def _starts_next(self, index: int) -> bool:
        """Say whether a line without values belongs to the label below it, not the one above."""
        if index + 1 >= len(self.labels):
            return False
        line, below = self.labels[index][0], self.labels[index + 1][0]
        above = self.labels[index - 1][0] if index else None
        if above and _UNFINISHED.search(above.text):
            return False
        if _UNFINISHED.search(line.text):
            return True
        gap_above = line.baseline - above.baseline if above else float("inf")
        return below.baseline - line.baseline < gap_above - 0.1 * line.size
