"""The cells of pasted text that has lost its alignment, so that only the order of words is left."""

from collections.abc import Sequence
from itertools import groupby
from statistics import mode

from lifeaudit.tables import vocabulary
from lifeaudit.tables.draft import Draft
from lifeaudit.tables.grid import Row
from lifeaudit.tables.pasted.lines import Line, Role, whole_row
from lifeaudit.tables.pasted.shapes import (
    OF_VALUES,
    ROWS_COMPARED,
    Cells,
    Shape,
    columns_of_row,
    count_labels,
    first_result_in,
    shape_of,
    sign_versions,
    spread,
)
from lifeaudit.tables.pasted.unaligned_header import add_header
from lifeaudit.tables.pasted.words import IsOneLabel, Word, grouped
from lifeaudit.tables.transcript import ESTIMATE, STANDARD_ERROR


def draft_of_words(lines: Sequence[Line], is_one_label: IsOneLabel) -> Draft:
    """Place each row that has a cell for every column, or lacks only labels. Others are ragged."""
    draft = Draft()
    names: Cells = []
    has_header = False
    for header, below in _tables(lines):
        body = [line for line in below if line.role is Role.BODY]
        if not body or not any(_names_columns(line, body) for line in header):
            draft.rows += map(whole_row, header)
            header = []
        n_names = max([len(names), *(len(line.words) for line in header)])
        has_room = n_names - max((line.n_values for line in body), default=0) > 1
        rows = [_cells(line, has_room, is_one_label) for line in body]
        if header:
            names, has_header = add_header(draft, header, rows, is_one_label), True
        _add_body(draft, below, rows, len(names) if has_header else max(map(len, rows), default=0))
    return draft


def _tables(lines: Sequence[Line]) -> list[tuple[list[Line], list[Line]]]:
    """Pair the lines of each header with those that follow it."""
    tables: list[tuple[list[Line], list[Line]]] = [([], [])]
    for is_header, run in groupby(lines, key=lambda line: line.role is Role.HEADER):
        if is_header:
            tables.append((list(run), []))
        else:
            tables[-1][1].extend(run)
    for header, below in tables:
        while header and below and _is_line_of_values(below[0], below[1:ROWS_COMPARED]):
            header.append(below.pop(0))
    return tables


def _is_line_of_values(line: Line, below: list[Line]) -> bool:
    """Say whether a line has only sizes or true values, one over each column of results."""
    n_results = max((sum(word.is_result for word in row.words) for row in below), default=0)
    are_facts = all(word.is_number and not word.is_result for word in line.words)
    return are_facts and len(line.words) == n_results


def _names_columns(line: Line, body: list[Line]) -> bool:
    """Say whether a line has enough words to name the columns, and does not just head a section."""
    n_results = max(sum(word.is_value for word in row.words[1:]) for row in body)
    if all("=" in word.text for word in line.words):
        return len(line.words) >= n_results
    return 2 * len(line.words) >= n_results


def _cells(line: Line, has_room: bool, is_one_label: IsOneLabel) -> Cells:
    """Part a row's labels where each is one by itself, and they differ in sort or have headers."""

    def stands_alone(word: Word) -> bool:
        return shape_of(word) is not Shape.TEXT or is_one_label(word.text)

    def belong_together(word: Word, following: Word) -> bool:
        if Shape.NUMBER in (shape_of(word), shape_of(following)):
            is_open = word.is_number and not word.text.endswith((")", "]"))
            return is_open and following.text.startswith(("(", "["))
        if shape_of(following) is Shape.EQUATION:
            return False
        if has_room or line.words[0].is_number:
            return not stands_alone(following)
        quantities = vocabulary.quantities_named(following.text, "fits")
        names_quantity = quantities in ([ESTIMATE], [STANDARD_ERROR])
        differ = names_quantity or shape_of(word) is not shape_of(following)
        return not (differ and stands_alone(word) and (word.is_symbol or stands_alone(following)))

    return grouped(line.words, belong_together)


def _add_body(draft: Draft, lines: list[Line], rows: list[Cells], width: int) -> None:
    """Add the rows, with a sort of dash taken for a minus if some rows are too long without that.

    Under a header such as Estimates some rows are too long in any case. Then no dash is a minus.
    """
    attempts = []
    for version in sign_versions(rows):
        full = _full_rows(version, width)
        if version is rows or all(len(row) <= width for row in version):
            attempts.append(_placed(version, full))
    has_long_rows = any(len(row) > width for row in rows)
    candidates = attempts[1:] if has_long_rows and len(attempts) > 1 else attempts
    best = max(candidates, key=lambda placed: sum(map(bool, placed)))
    remaining = zip(rows, best, strict=True)
    above: Cells = []
    follows_ragged = False
    most_labels = max(map(count_labels, rows), default=0)
    for line in lines:
        if line.role is not Role.BODY:
            draft.rows.append(whole_row(line)._replace(ragged=line.words[0].is_value))
            continue
        row, placed = next(remaining)
        placed = _below(row, above) or placed
        if placed and not placed[0].text and follows_ragged:  # it would take the wrong labels
            placed = []
        is_further_line = all(cell.is_result or cell.text.startswith("(") for cell in row)
        follows_ragged = follows_ragged if is_further_line else not placed
        texts = [cell.text for cell in placed or row]
        if not placed and 0 < count_labels(row) < most_labels:  # its label is not the first one
            texts.insert(0, "")
        draft.rows.append(Row(line.number, texts, ragged=not placed))
        above = placed


def _full_rows(rows: list[Cells], width: int) -> list[Cells]:
    """List the rows with a cell for each column, unless some have a label for another's result."""
    full = [row for row in rows if len(row) == width]
    first_result = first_result_in(full)
    if not first_result:
        return full
    if any(count_labels(row) > first_result for row in rows):
        return []

    def sorts_of_labels(row: Cells) -> tuple[Shape, ...]:
        shapes = map(shape_of, row[:first_result])
        return tuple(shape if shape in (*OF_VALUES, Shape.DATA) else Shape.TEXT for shape in shapes)

    usual = mode(map(sorts_of_labels, full))
    return [row for row in full if sorts_of_labels(row) == usual]


def _placed(rows: list[Cells], full: list[Cells]) -> list[Cells]:
    """Give each row with a blank for each label that it lacks, or empty if that is not clear."""
    surely_full = {tuple(row) for row in full if not any(cell.is_dash for cell in row)}
    placed = []
    for row in rows:
        if tuple(row) in surely_full:
            placed.append(row)
        elif full and (columns := columns_of_row(row, full[:ROWS_COMPARED])):
            placed.append(spread(row, columns, len(full[0])))
        else:
            placed.append([])
    return placed


def _below(row: Cells, above: Cells) -> Cells:
    """Place a line that has just one number in brackets for each result of the row above."""
    results = [column for column, cell in enumerate(above) if cell.is_result]
    if len(row) != len(results) or not all(cell.text.startswith("(") for cell in row):
        return []
    is_last_stretch = results == list(range(results[0], len(above)))
    has_label_before = results[0] == 0 or not above[results[0] - 1].decimals
    return spread(row, results, len(above)) if is_last_stretch and has_label_before else []
