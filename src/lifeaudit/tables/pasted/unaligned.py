"""The cells of pasted text that has lost its alignment, so that only the order of words is left."""

import re
from collections.abc import Sequence
from itertools import groupby, product, takewhile
from typing import NamedTuple

from lifeaudit.tables.draft import Draft
from lifeaudit.tables.grid import Row, Span
from lifeaudit.tables.pasted import spanning
from lifeaudit.tables.pasted.lines import Line, Role, whole_row
from lifeaudit.tables.pasted.shapes import (
    MOST_LABELS,
    Cells,
    Shape,
    columns_of_names,
    columns_of_row,
    n_labels_in,
    shape_of,
    shape_under,
)
from lifeaudit.tables.pasted.words import IsOneLabel, Word, grouped, joined, parted

ROWS_COMPARED = 30  # enough to show what each column looks like
_ERROR = re.compile(r"(?i)s\.?[ed]\.?|err(or)?\.?")
_OF_VALUES = (Shape.NUMBER, Shape.EQUATION)
_BLANK = Word("", 0, 0)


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
            names, has_header = _add_header(draft, header, rows, is_one_label), True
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
        if has_room:
            return not stands_alone(following)
        differ = shape_of(word) is not shape_of(following)
        return not (differ and stands_alone(word) and stands_alone(following))

    return grouped(line.words, belong_together)


def _add_header(
    draft: Draft, header: list[Line], rows: list[Cells], is_one_label: IsOneLabel
) -> Cells:
    """Add the lines of a header, and return the name of each column, which may be blank."""
    rows = rows[:ROWS_COMPARED]
    lowest, names, n_from_top = _matched_names(header, rows, is_one_label) or _names_in_order(
        header, rows, is_one_label
    )
    n_labels = n_labels_in([row for row in rows if len(row) == len(names)])
    for line in header:
        words = line.words[n_from_top:] if line is header[0] else line.words
        if line is not lowest:
            _add_spanning(draft, line.number, words, names, n_labels)
        elif names:
            draft.rows.append(Row(line.number, [name.text for name in names]))
        else:
            draft.rows.append(Row(line.number, [word.text for word in words], ragged=True))
    return names


class _Names(NamedTuple):
    line: Line  # of the header, that names single columns
    names: Cells  # one for each column, or none if the line cannot be placed
    n_from_top: int = 0  # the first ones may stand in the header's top line


def _matched_names(
    header: list[Line], rows: list[Cells], is_one_label: IsOneLabel
) -> _Names | None:
    """Find the line of a header whose names match the cells of a full row, in number and in sort."""
    full_rows = [max(version, key=len) for version in _versions(rows)]
    top = list(takewhile(lambda word: "=" not in word.text, header[0].words[:-1]))
    for line in reversed(header):
        names = _with_parts_joined(line.words)
        finer = [part for name in names for part in parted(name, is_one_label)]
        for own, row in product((names, finer, line.phrases), full_rows):
            most = 0 if line is header[0] else min(len(top), n_labels_in([row]) or 1, MOST_LABELS)
            headings = [
                index
                for index, word in enumerate(top[:most])
                if shape_under(word) is not Shape.NUMBER
            ]
            for n_from_top in range(max(headings, default=-1) + 1, most + 1):
                attempt = [*top[:n_from_top], *own]
                columns = columns_of_names(attempt, row)
                if columns and not _may_be_miscounted(attempt, is_one_label):
                    return _Names(line, _spread(attempt, columns, len(row)), n_from_top)
    return None


def _names_in_order(header: list[Line], rows: list[Cells], is_one_label: IsOneLabel) -> _Names:
    """Take a header's fullest line as it is, with a blank corner if the rows need one."""
    line = max(reversed(header), key=lambda line: len(line.words))
    names = _with_parts_joined(line.words)
    if len(names) > max(map(len, rows)) == len(line.phrases):
        return _Names(line, line.phrases)
    labelled = {len(row) for row in rows if not row[0].is_value}
    if labelled == {len(names) + 1} and shape_under(names[0]) is Shape.NUMBER:
        return _Names(line, [_BLANK, *names])
    # If the name of a number would stand over labels, some word is only part of a name.
    is_out_of_step = any(
        _n_labels(row) > column and _names_a_number(name, is_one_label)
        for row in rows
        if len(row) == len(names)
        for column, name in enumerate(names)
    )
    return _Names(line, [] if is_out_of_step or _may_be_miscounted(names, is_one_label) else names)


def _names_a_number(name: Word, is_one_label: IsOneLabel) -> bool:
    return shape_under(name) is Shape.NUMBER and (name.is_symbol or is_one_label(name.text))


def _may_be_miscounted(names: Cells, is_one_label: IsOneLabel) -> bool:
    """Say whether one name may be two, as Mean Bias, while an unknown word may belong to another."""
    has_unknown = any(
        shape_of(name) is Shape.TEXT and not is_one_label(name.text) for name in names[1:]
    )
    return has_unknown and any(len(parted(name, is_one_label)) > 1 for name in names)


def _n_labels(row: Cells) -> int:
    """Count the cells of text that a row starts with."""
    return len(list(takewhile(lambda cell: shape_of(cell) not in _OF_VALUES, row)))


def _spread(cells: Cells, columns: list[int], width: int) -> Cells:
    at_column = dict(zip(columns, cells, strict=True))
    return [at_column.get(column, _BLANK) for column in range(width)]


def _with_parts_joined(words: Cells) -> Cells:
    """Make one name of `SE α` after a column α, and of `Alpha 1`."""
    names = words[:1]
    for word in words[1:]:
        last = names[-1]
        is_repeated = word.text in (name.text for name in names) and word.text != last.text
        is_error_of = _ERROR.fullmatch(last.text) and is_repeated and shape_of(word) is Shape.SYMBOL
        is_subscript = word.text.isdecimal() and not last.is_value and last.touches(word)
        if is_error_of or is_subscript:
            names[-1] = joined([last, word])
        else:
            names.append(word)
    return names


def _add_spanning(
    draft: Draft, number: int, words: Cells, names: Cells, n_labels: int | None
) -> None:
    """Add a line whose headers share out the repetitions among the names, or else a ragged one."""
    groups = spanning.repeated_groups([name.text for name in names])
    results = range(len(names) if n_labels is None else n_labels, len(names))
    are_equations = all("=" in word.text for word in words)
    is_one_setting = are_equations and len(set(map(_name_in, words))) == len(words) != len(groups)
    if is_one_setting or (len(words) == 1 and not results):
        draft.rows.append(Row(number, [joined(words).text]))
        return
    if len(words) in (1, len(results)):
        stretch = results
    elif groups and len(groups) % len(words) == 0:
        stretch = range(groups[0].start, groups[-1].stop)
    else:
        draft.rows.append(Row(number, [word.text for word in words], ragged=True))
        return
    cells = [""] * len(names)
    width = len(stretch) // len(words)
    for word, left in zip(words, stretch[::width], strict=True):
        cells[left] = word.text
        draft.spans.append(Span(len(draft.rows), left, len(draft.rows), left + width - 1))
    draft.rows.append(Row(number, cells))


def _name_in(equation: Word) -> str:
    return equation.text.partition("=")[0]


def _versions(rows: list[Cells]) -> list[list[Cells]]:
    """Give the rows as they are, and then with each sort of dash before a number as its minus."""
    dashes = sorted({cell.text for row in rows for cell in row if cell.is_dash})

    def signed(row: Cells, dash: str) -> Cells:
        return grouped(row, lambda word, following: _is_loose_sign(word, following, dash))

    return [rows, *([signed(row, dash) for row in rows] for dash in dashes)]


def _is_loose_sign(word: Word, following: Word, dash: str) -> bool:
    is_unsigned = re.match(r"\.?\d", following.text)
    return word.text == dash and word.touches(following) and bool(is_unsigned)


def _add_body(draft: Draft, lines: list[Line], rows: list[Cells], width: int) -> None:
    """Add the rows, with a sort of dash taken for a minus if some rows are too long without that.

    Under a header such as Estimates some rows are too long in any case. Then no dash is a minus.
    """
    attempts = []
    for version in _versions(rows):
        full = _full_rows(version, width)
        if version is rows or all(len(row) <= width for row in version):
            attempts.append([_placed(row, full) for row in version])
    has_long_rows = any(len(row) > width for row in rows)
    candidates = attempts[1:] if has_long_rows and len(attempts) > 1 else attempts
    best = max(candidates, key=lambda placed: sum(map(bool, placed)))
    remaining = zip(rows, best, strict=True)
    above: Cells = []
    for line in lines:
        if line.role is not Role.BODY:
            draft.rows.append(whole_row(line)._replace(ragged=line.words[0].is_value))
            continue
        row, placed = next(remaining)
        placed = _below(row, above) or placed
        draft.rows.append(Row(line.number, [cell.text for cell in placed or row], not placed))
        above = placed


def _full_rows(rows: list[Cells], width: int) -> list[Cells]:
    """List the rows with a cell for each column, unless some have a label for another's result."""
    full = [row for row in rows if len(row) == width][:ROWS_COMPARED]
    first_result = n_labels_in(full)
    are_out_of_step = first_result is not None and any(
        _n_labels(row) > first_result > 0 for row in full
    )
    return [] if are_out_of_step else full


def _placed(row: Cells, full: list[Cells]) -> Cells:
    """Give the row with a blank for each label that it lacks, or nothing if that is not clear."""
    if full and len(row) == len(full[0]) and not any(cell.is_dash for cell in row):
        return row
    columns = columns_of_row(row, full) if full else None
    return _spread(row, columns, len(full[0])) if columns else []


def _below(row: Cells, above: Cells) -> Cells:
    """Place a line that has just one number in brackets for each result of the row above."""
    results = [column for column, cell in enumerate(above) if cell.is_result]
    if len(row) != len(results) or not all(cell.text.startswith("(") for cell in row):
        return []
    is_last_stretch = results == list(range(results[0], len(above)))
    has_label_before = results[0] == 0 or not above[results[0] - 1].decimals
    return _spread(row, results, len(above)) if is_last_stretch and has_label_before else []
