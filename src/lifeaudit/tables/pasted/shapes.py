"""Which column a cell belongs to by its looks, when its place in the line says nothing."""

import re
from collections.abc import Sequence
from enum import Enum, auto
from functools import lru_cache, partial
from itertools import combinations, takewhile

from lifeaudit.tables import vocabulary
from lifeaudit.tables.pasted.words import Word, grouped

MOST_LABELS = 6  # in one row
RESULT_DECIMALS = 4  # more make no difference to what a number looks like
MOST_DECIMALS_APART = 2  # in one column
ROWS_COMPARED = 30  # enough to show what each column looks like
BLANK = Word("", 0, 0)
Cells = list[Word]


class Shape(Enum):
    NUMBER = auto()
    EQUATION = auto()  # as n = 20, which needs no header
    SYMBOL = auto()
    METHOD = auto()
    DATA = auto()
    TEXT = auto()


# An unknown method looks like any text, and a model may have the letters of a method.
_WORDS = {Shape.METHOD, Shape.DATA, Shape.TEXT}
OF_VALUES = (Shape.NUMBER, Shape.EQUATION)
_SHAPE_UNDER = {
    "parameter": Shape.SYMBOL,
    "method": Shape.METHOD,
    "data": Shape.DATA,
    **dict.fromkeys(["model", "label", "anything"], Shape.TEXT),
}


@lru_cache(maxsize=4096)
def shape_of(cell: Word) -> Shape:
    """Say what sort of thing a cell of the body is."""
    if cell.is_value or cell.is_result:
        return Shape.NUMBER
    if "=" in cell.text:
        return Shape.EQUATION
    if cell.is_symbol:
        return Shape.SYMBOL
    if vocabulary.terms("methods").name_of(cell.text):
        return Shape.METHOD
    return Shape.DATA if vocabulary.line_pattern("data").fullmatch(cell.text) else Shape.TEXT


def shape_under(name: Word) -> Shape:
    """Say what sort of thing a header has below it."""
    return _SHAPE_UNDER.get(vocabulary.terms("headings").name_of(name.text), Shape.NUMBER)


def first_result_in(rows: Sequence[Cells]) -> int | None:
    """Count the cells before the first result in rows of one length, if any has a result."""
    results = (column for row in rows for column, cell in enumerate(row) if cell.is_result)
    return min(results, default=None)


def _mismatch(shape: Shape, other: Shape) -> float:
    if shape is other:
        return 0
    return 1 if {shape, other} <= _WORDS else float("inf")


def columns_of_names(names: Cells, row: Cells) -> list[int] | None:
    """Give each name its cell of a full row, if in only one way every number then has a name.

    Under `n Bias`, the row `20 α 0.1` gives the columns 0 and 2.
    """
    shapes = [shape_of(cell) for cell in row]
    labels = [column for column, shape in enumerate(shapes) if shape is not Shape.NUMBER]
    n_unnamed = len(row) - len(names)
    if n_unnamed < 0 or len(labels) > MOST_LABELS:
        return None
    wanted = [shape_under(name) for name in names]
    ways = {}
    for unnamed in combinations(labels, n_unnamed):
        columns = tuple(column for column in range(len(row)) if column not in unnamed)
        ways[columns] = sum(map(_mismatch, (shapes[column] for column in columns), wanted))
    least = min(ways.values(), default=float("inf"))
    best = [columns for columns, mismatch in ways.items() if mismatch == least]
    return list(best[0]) if len(best) == 1 and least < float("inf") else None


def columns_of_row(row: Cells, full: Sequence[Cells]) -> list[int] | None:
    """Give the columns of a row that lacks only labels, by comparing it with the full rows.

    The labels left out are the first ones, if that fits, as a paper does not repeat them. The
    result is None if the row could as well lack its last numbers.
    """
    width = len(full[0])
    n_skipped = width - len(row)
    if n_skipped < 0 or len(row) < 2:
        return None
    n_labels = first_result_in(full)
    while n_labels and all(other[n_labels - 1].is_dash for other in full):
        n_labels -= 1
    first_dash = 1 if n_labels is None else n_labels  # no label is a dash
    if n_labels is None:
        n_labels = width - 1

    def unlikeness(columns: Sequence[int]) -> float:
        return max(
            _unlikeness(cell, [other[column] for other in full], may_be_dash=column >= first_dash)
            for cell, column in zip(row, columns, strict=True)
            # The innermost labels may be symbols and words alike, as θ and SE(θ) are.
            if column != n_labels - 1 or not _are_named([cell, full[0][column]])
        )

    as_start = unlikeness(range(len(row))) if n_skipped else float("inf")
    ways = []
    # Only a further line of numbers lacks the innermost label.
    n_optional = n_labels if n_skipped >= n_labels else n_labels - 1
    for skipped in combinations(range(min(n_optional, MOST_LABELS)), n_skipped):
        columns = [column for column in range(width) if column not in skipped]
        if unlikeness(columns) <= MOST_DECIMALS_APART and unlikeness(columns) < as_start:
            ways.append(columns)
    lacks_the_first = bool(ways) and ways[0][0] == n_skipped
    return ways[0] if lacks_the_first or len(ways) == 1 else None


def _are_named(cells: Cells) -> bool:
    return not any(shape_of(cell) in OF_VALUES for cell in cells)


def _unlikeness(cell: Word, column: Cells, may_be_dash: bool) -> float:
    """Count the decimals by which a cell differs from the likest in a column, if any is like it."""
    if cell.is_dash:
        return 0 if may_be_dash else float("inf")
    alike = [
        other
        for other in column
        if _mismatch(shape_of(other), shape_of(cell)) <= 1
        and other.text.startswith("(") == cell.text.startswith("(")
    ]
    if may_be_dash and cell.is_value and all(other.is_dash for other in column):
        return 0
    if cell.is_result:
        alike = [other for other in alike if other.decimals]
    return min((abs(_decimals(other) - _decimals(cell)) for other in alike), default=float("inf"))


def _decimals(cell: Word) -> int:
    return min(cell.decimals, RESULT_DECIMALS) if cell.is_value else 0


def count_labels(row: Cells) -> int:
    """Count the cells of text that a row starts with."""
    return len(list(takewhile(lambda cell: shape_of(cell) not in OF_VALUES, row)))


def spread(cells: Cells, columns: list[int], width: int) -> Cells:
    """Put the cells in these columns, and blanks in the others."""
    at_column = dict(zip(columns, cells, strict=True))
    return [at_column.get(column, BLANK) for column in range(width)]


def sign_versions(rows: list[Cells]) -> list[list[Cells]]:
    """Give the rows as they are, and then with a dash before a number as its minus.

    A true minus sign is that dash. Otherwise it has to be the only sort in the table.
    """
    dashes = {cell.text for row in rows for cell in row if cell.is_dash}
    if "−" not in dashes and len(dashes) != 1:
        return [rows]
    is_sign = partial(_is_loose_sign, dash="−" if "−" in dashes else dashes.pop())
    return [rows, [grouped(row, is_sign) for row in rows]]


def _is_loose_sign(word: Word, following: Word, dash: str) -> bool:
    is_unsigned = re.match(r"\.?\d", following.text)
    return word.text == dash and word.touches(following) and bool(is_unsigned)
