"""A page's number or running head, which a table takes in where it runs over two pages."""

import re

from lifeaudit.tables.language.facts import COUNTER, DATA, Label
from lifeaudit.tables.layout.sheet import Sheet, are_whole, takes_numbers
from lifeaudit.tables.vocabulary import line_pattern

_PAGE_NUMBER = re.compile(r"[-–]? ?\d{1,4} ?[-–]?")
# Three words or more, after a number or before one that is too large to count the table's parts.
_RUNNING_HEAD = re.compile(r"\d{1,4}(\s+[^\s\d=]+){3,}|([^\s\d=]+\s+){3,}\d{2,4}")


def is_running_head(sheet: Sheet, row: int, is_below_header: bool) -> bool:
    """Say whether a row is a line such as "Smith et al." or "Journal of Statistics 12"."""
    line, cells = sheet.line(row), sheet.numbers_in(row)
    numbers = [entry for cell in cells.values() for entry in cell]
    if not are_whole(numbers) or not sheet.labels.read(line).doubt:
        return False
    # A row of results may have whole numbers and a citation too, but its neighbours are like it.
    neighbours = [sheet.numbers_in(other).keys() for other in (row - 1, row + 1)]
    if sheet.labels.is_model(sheet.cells(row)[0]) or (cells and cells.keys() in neighbours):
        return False
    if line_pattern("page").search(line):
        return True
    return is_below_header and bool(_RUNNING_HEAD.fullmatch(line))


def lone_number(sheet: Sheet, row: int) -> int | None:
    """Return the column of a whole number that is alone in its row, or None if there is none."""
    if not _PAGE_NUMBER.fullmatch(sheet.line(row)):
        return None
    return next((column for column, text in enumerate(sheet.cells(row)) if text), 0)


def belongs_to_column(sheet: Sheet, row: int, column: int, title: Label, others: list[int]) -> bool:
    """Say whether a lone whole number is a result or a centred label, and not a page's number.

    `title` is the header of its column, and `others` are the other rows under that header.
    """
    if sheet.grid.rows[row].ragged:
        return False
    holds_labels = takes_numbers(title) or title.heads in ((COUNTER,), (DATA,))
    if not holds_labels:
        return bool(title.quantity) and are_whole(sheet.numbers_under(column, others))
    above = [other for other in others if other < row and sheet.numbers_in(other)]
    if not above:
        return True
    labels_start_groups = sheet.cells(above[0])[column] and len(sheet.numbers_in(above[0])) > 1
    beside = [sheet.cells(other)[column] for other in (row - 1, row + 1) if other in others]
    return not labels_start_groups and not any(beside)
