"""The last step of every source of a table: from its rows as they were found to a `Grid`."""

import re
import unicodedata
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field

from lifeaudit.errors import InputError
from lifeaudit.reading import numbers
from lifeaudit.tables.entries import DIGITS, entries, with_point
from lifeaudit.tables.grid import Grid, Row, Rule, Span

MAX_CELLS, MAX_CHARACTERS, LONGEST_CELL = 50_000, 1_000_000, 2000
FULL_WIDTH = MAX_CELLS  # as the last column of a rule or span that reaches the right edge
_WIDE_CHARACTERS = {0xFF01 + offset: chr(0x21 + offset) for offset in range(94)}
# Word's equations are set in letters of their own, such as 𝛼 for α.
_MATH_LETTERS = {code: unicodedata.normalize("NFKC", chr(code)) for code in range(0x1D400, 0x1D800)}
_PLAIN_CHARACTERS = _WIDE_CHARACTERS | _MATH_LETTERS
# The workbook reader writes a stored 1.234 as 1.234e0, lest it be taken for thousands.
_STORED = re.compile(r"^(-?\d+)\.(\d{3})e0$")


@dataclass
class Draft:
    """A grid that may still have blank rows and columns, and rows of unequal length."""

    rows: list[Row] = field(default_factory=list)
    spans: list[Span] = field(default_factory=list)
    rules: list[Rule] = field(default_factory=list)
    usual_mark: str = "."  # the decimal mark that such a file usually has

    def keeping_rows(self, kept: list[int]) -> "Draft":
        """Give the draft with only the rows that have these indices."""
        columns = range(FULL_WIDTH + 1)
        return Draft(
            [self.rows[index] for index in kept],
            _renumbered_spans(self.spans, kept, columns),
            _renumbered_rules(self.rules, kept, columns),
            self.usual_mark,
        )


def require_few_cells(count: int) -> None:
    """Refuse a table that no paper could print, before it takes long to read."""
    if count > MAX_CELLS:
        raise InputError(f"has more than the limit of {MAX_CELLS:,} cells for a printed table")


def shortened(text: str) -> str:
    """Cut an overlong text, and say so in it, so that what is left is taken for no number."""
    return text if len(text) <= LONGEST_CELL else text[:LONGEST_CELL] + "[cut]"


def finished(draft: Draft, stated_mark: str | None = None) -> Grid:
    """Drop the blank rows and columns, make the rows equally long, and find the decimal mark."""
    require_few_cells(sum(len(row.cells) for row in draft.rows))
    rows = [row._replace(cells=[_tidy(cell) for cell in row.cells]) for row in draft.rows]
    kept_rows = [index for index, row in enumerate(rows) if any(row.cells)]
    if not kept_rows:
        raise InputError("is empty")
    placed = [row.cells for row in rows if not row.ragged]
    kept_columns = sorted({column for cells in placed for column, cell in enumerate(cells) if cell})
    require_few_cells(len(kept_rows) * len(kept_columns) // 10)  # with its blanks, ten times more
    mark = stated_mark or _decimal_mark(rows, draft.usual_mark)

    def evened(row: Row) -> Row:
        cells = [_STORED.sub(rf"\1{mark}\2", cell) for cell in row.cells]
        if not row.ragged:
            cells = [cells[column] if column < len(cells) else "" for column in kept_columns]
        return row._replace(cells=cells)

    blank_rows = [index for index, row in enumerate(rows) if not any(row.cells)]
    rules = draft.rules + [Rule(index, 0, FULL_WIDTH) for index in blank_rows]
    return Grid(
        [evened(rows[index]) for index in kept_rows],
        mark,
        _renumbered_spans(draft.spans, kept_rows, kept_columns),
        _renumbered_rules(rules, kept_rows, kept_columns),
    )


def _tidy(cell: str) -> str:
    return re.sub(r"[ \t\n]+", " ", shortened(cell).translate(_PLAIN_CHARACTERS)).strip()


def _kept_between(kept: Sequence[int], first: int, last: int) -> tuple[int, int]:
    """Give the new indices of the first and last of the rows or columns kept in a range."""
    return bisect_left(kept, first), bisect_right(kept, last) - 1


def _renumbered_spans(spans: list[Span], rows: list[int], columns: Sequence[int]) -> list[Span]:
    renumbered = []
    for span in spans:
        top, bottom = _kept_between(rows, span.top, span.bottom)
        left, right = _kept_between(columns, span.left, span.right)
        if top <= bottom and left <= right and (top, left) != (bottom, right):
            renumbered.append(Span(top, left, bottom, right))
    return sorted(renumbered)


def _renumbered_rules(rules: list[Rule], rows: list[int], columns: Sequence[int]) -> list[Rule]:
    """Keep the rules between rows. Those above and below the whole table part nothing."""
    renumbered = set()
    for rule in rules:
        below = bisect_right(rows, rule.below) - 1
        left, right = _kept_between(columns, rule.left, rule.right)
        if 0 <= below < len(rows) - 1 and left <= right:
            renumbered.add(Rule(below, left, right))
    return sorted(renumbered)


def _decimal_mark(rows: list[Row], usual: str) -> str:
    """Give the mark that most numbers show, or else the one that such a file usually has."""
    printed = [
        (row.number, digits)
        for row in rows
        for cell in row.cells
        if entries(cell) and not _STORED.match(cell)
        for digits in re.findall(DIGITS, _without_whole_tuples(cell))
    ]
    proven = [mark for _, digits in printed if (mark := proven_mark(digits))]
    if proven:
        return max(".,", key=proven.count)
    with_comma = [(line, digits) for line, digits in printed if "," in digits]
    if with_comma and usual == ".":
        line, digits = with_comma[0]
        raise InputError(
            f"row {line}: {digits!r} could be a decimal or a number in the thousands. Give the "
            "decimal mark with --decimal . or --decimal ,"
        )
    return usual if with_comma else "."


def _without_whole_tuples(cell: str) -> str:
    """Leave out a label such as (1,2), which says nothing of the decimal mark."""
    return "" if re.fullmatch(r"\(\d+(?:,\d\d?)+\)", cell) else cell


def proven_mark(digits: str) -> str | None:
    """Give the decimal mark that one number shows beyond doubt, as 0,123 does and 1,234 not."""
    mark = numbers.proven_mark([digits]) if re.search(r"[.,]\d", digits) else None
    return mark if mark and with_point(digits, mark) else None
