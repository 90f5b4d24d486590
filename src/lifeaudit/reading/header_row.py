"""Which of a file's first rows is its header."""

import re
from collections.abc import Collection

import numpy as np

from lifeaudit.reading import headers, numbers
from lifeaudit.reading.delimiters import is_value
from lifeaudit.reading.splitting import COMMENTS

MAX_TITLES = 50  # no header is looked for by its names below so many rows
_CODES_OF_NO_VALUE = (*numbers.MISSING, "inf", "-inf", "infinity")


def find_header(
    rows: list[list[str]], expected: Collection[str], quoted: bool = False
) -> tuple[list[str] | None, int]:
    """Give the header, or None if there is none, and the index of the first row of data.

    `rows` are a file's first rows that are not blank, and `expected` holds the keys of the headers
    that we know. `quoted` is whether every row begins with a quotation mark, as R writes them.

    The rows [["Life test"], ["time", "event"], ["5", "1"], ["8", "0"]] give ["time", "event"]
    and 2. If no row holds data, the index is the number of rows.
    """
    if len(rows) > 2 and _is_default_header_of_pandas(rows[0], rows[1]):
        return rows[0], 1

    top = _TopOfFile(rows, expected, quoted)
    first_data = top.first_row_of_data()
    named = top.row_with_most_known_names(first_data)
    if named is not None and top.spans_the_table(named):
        return rows[named], named + 1

    # The header has no name that we know, so it can only be the row above the data.
    if first_data == len(rows):
        return None, first_data
    while first_data > 0 and top.is_spoilt_data(first_data - 1):
        first_data -= 1
    if first_data > 0 and top.heads_every_column(first_data - 1):
        return rows[first_data - 1], first_data
    return None, first_data


class _TopOfFile:
    """The first rows of a file: any titles, perhaps a header, and the beginning of the data."""

    def __init__(self, rows: list[list[str]], expected: Collection[str], quoted: bool) -> None:
        self.rows, self.expected, self.quoted = rows, expected, quoted
        self.filled = [[cell for cell in row if cell] for row in rows]
        # Titles stand at the top, so the lower half shows how many cells a row of data fills.
        lower_half = self.filled[len(rows) // 2 :]
        self.width = int(np.median([len(cells) for cells in lower_half]))

    def first_row_of_data(self) -> int:
        """Give the index of the first row that looks like data, or the number of rows."""
        for index, cells in enumerate(self.filled):
            if self._looks_like_data(cells) and not self._count_known_names(cells):
                return index
        return len(self.rows)

    def _looks_like_data(self, cells: list[str]) -> bool:
        """Tell whether a row holds values alone, or holds one and is as wide as the table."""
        if cells[0].startswith("#"):
            return False
        are_values = [is_value(cell) or bool(re.fullmatch(r"-?\d\S*", cell)) for cell in cells]
        return all(are_values) or (any(are_values) and len(cells) >= self.width)

    def _count_known_names(self, cells: list[str]) -> int:
        """Count the headers that we know in a row. A row with a value is no header, and has 0."""
        known = [cell for cell in cells if headers.key(cell) in self.expected]
        return len(known) if known and _has_no_value(cells) else 0

    def row_with_most_known_names(self, first_data: int) -> int | None:
        """Give the index of the row that has most headers that we know, if any row has one.

        Of rows with equally many, the fuller is taken, and then the one that is the last above the
        data or else the first below their beginning.
        """
        merits = {}
        for index, cells in enumerate(self.filled[:MAX_TITLES]):
            # Lines such as "Units tested, 23" may stand above the header, but no bare numbers.
            if all(map(numbers.looks_numeric, cells)):
                break
            known = self._count_known_names(cells)
            is_above_data = index < first_data
            # Below what looks like data, one known word among others may be a unit's label.
            if known and (is_above_data or known >= min(2, self.width)):
                merits[index] = (known, len(cells), index if is_above_data else -index)
        return max(merits, key=merits.__getitem__, default=None)

    def spans_the_table(self, index: int) -> bool:
        """Tell a header from a title of one cell, such as "Time", over several columns."""
        return len(self.filled[index]) > 1 or self.width == 1 or self._heads_row_names(index)

    def heads_every_column(self, index: int) -> bool:
        """Tell whether a row has a cell for each column of data, except perhaps the row names."""
        return len(self.filled[index]) >= self.width or self._heads_row_names(index)

    def _heads_row_names(self, index: int) -> bool:
        """Tell whether a row is a header that lacks only a cell over the names of the rows.

        pandas leaves that cell empty, and R leaves it empty or leaves it out.
        """
        row, cells = self.rows[index], self.filled[index]
        if len(cells) != self.width - 1 or not _has_no_value(cells):
            return False
        names = [below[0] for below in self.rows[index + 1 :]]
        every_row_has_its_own_name = bool(names) and all(names) and len(set(names)) == len(names)
        is_left_empty = not row[0]
        is_left_out = self.quoted and len(row) == self.width - 1
        return every_row_has_its_own_name and (is_left_empty or is_left_out)

    def is_spoilt_data(self, index: int) -> bool:
        """Tell whether the row just above the data is a row of data with a mistyped value.

        If it passed for the header, a unit would be lost without a word.
        """
        has_row_above = index > 0
        if self.width == 1:
            cells = self.filled[index]
            return len(cells) == 1 and _is_spoilt_value(cells[0], has_row_above)
        return has_row_above and _is_spoilt_row(*self.rows[index - 1 : index + 2])


def _has_no_value(cells: list[str]) -> bool:
    return not any(map(is_value, cells))


def _is_default_header_of_pandas(row: list[str], below: list[str]) -> bool:
    """Tell whether a row is like ["", "0", "1"], which pandas writes over unnamed columns."""
    numbered = ["", *map(str, range(len(row) - 1))]
    return len(row) > 1 and row == numbered and bool(below[0])


def _is_spoilt_row(above: list[str], row: list[str], below: list[str]) -> bool:
    """Tell whether `above` could be the header, and `row` is spoilt where `below` has a value."""
    could_be_header = len(above) == len(below) and all(above[1:]) and not above[0].startswith("#")
    over_values = [cell for cell, under in zip(row, below, strict=False) if is_value(under)]
    if not (could_be_header and over_values):
        return False
    return all(_is_spoilt_value(cell, has_row_above=True) for cell in over_values)


def _is_spoilt_value(cell: str, has_row_above: bool) -> bool:
    """Tell whether a cell stands for a value, as "NA", "#DIV/0!" and "12 x" do.

    A number among words counts only if there is a row above, as "Table 3" may be the header.
    """
    text = cell.lower()
    if text.startswith(COMMENTS):
        return False
    is_error = bool(re.fullmatch(r"#.*[!?]", text))
    if is_error or text in _CODES_OF_NO_VALUE:
        return True
    return has_row_above and any(map(numbers.looks_numeric, text.split()))
