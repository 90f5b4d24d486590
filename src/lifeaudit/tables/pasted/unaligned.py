"""The cells of pasted text that has lost its alignment, so that only the order of words is left."""

import re
from collections.abc import Sequence
from itertools import groupby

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
    shape_of,
    shape_under,
)
from lifeaudit.tables.pasted.words import IsOneLabel, Word, grouped, joined, parted

ROWS_COMPARED = 30  # enough to show what each column looks like
_ERROR = re.compile(r"(?i)s\.?[ed]\.?|err(or)?\.?")
_BLANK = Word("", 0, 0)


def draft_of_words(lines: Sequence[Line], is_one_label: IsOneLabel) -> Draft:
    """Place each row that has a cell for every column, or lacks only labels. Others are ragged."""
    draft = Draft()
    names: Cells = []
    for header, below in _tables(lines):
        body = [line for line in below if line.role is Role.BODY]
        if not body or not any(_names_columns(line, body) for line in header):
            draft.rows += map(whole_row, header)
            header = []
        n_names = max([len(names), *(len(line.words) for line in header)])
        has_room = n_names - max((line.n_values for line in body), default=0) > 1
        rows = [_cells(line, has_room, is_one_label) for line in body]
        if header:
            names = _add_header(draft, header, rows, is_one_label)
        _add_body(draft, below, rows, len(names) or max(map(len, rows), default=0))
    return draft


def _tables(lines: Sequence[Line]) -> list[tuple[list[Line], list[Line]]]:
    """Pair the lines of each header with those that follow it."""
    tables: list[tuple[list[Line], list[Line]]] = [([], [])]
    for is_header, run in groupby(lines, key=lambda line: line.role is Role.HEADER):
        if is_header:
            tables.append((list(run), []))
        else:
            tables[-1][1].extend(run)
    return tables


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
        are_two = has_room or shape_of(word) is not shape_of(following)
        return not (are_two and stands_alone(word) and stands_alone(following))

    return grouped(line.words, belong_together)


def _add_header(
    draft: Draft, header: list[Line], rows: list[Cells], is_one_label: IsOneLabel
) -> Cells:
    """Add the lines of a header, and return the name of each column, which may be blank."""
    fullest = max(reversed(header), key=lambda line: len(line.words))
    top = header[0].words if header[0] is not fullest else []
    names, n_from_top = _names_of_columns(fullest, top, rows, is_one_label)
    labels = [name.text for name in names]
    for line in header:
        words = line.words[n_from_top:] if line is header[0] else line.words
        if line is fullest:
            draft.rows.append(Row(line.number, labels))
        else:
            _add_spanning(draft, line.number, words, names)
    return names


def _names_of_columns(
    fullest: Line, top: Cells, rows: list[Cells], is_one_label: IsOneLabel
) -> tuple[Cells, int]:
    """Give each column its name, and count the first words of the top line that are such names."""
    names = _with_parts_joined(fullest.words)
    finer = [part for name in names for part in parted(name, is_one_label)]
    signed = [grouped(row, _is_loose_sign) for row in rows[:ROWS_COMPARED]]
    longest = sorted(rows[:ROWS_COMPARED] + signed, key=len, reverse=True)
    n_headings = next(
        (index for index, word in enumerate(top) if shape_under(word) is Shape.NUMBER), 0
    )
    attempts = [
        ([*top[:n_from_top], *own], n_from_top)
        for own in (names, finer, fullest.phrases)
        for n_from_top in range(n_headings, max(min(len(top), MOST_LABELS), 1))
    ]
    for row in (longest[0], max(signed, key=len)):
        for attempt, n_from_top in attempts:
            if len(attempt) > 1 and (columns := columns_of_names(attempt, row)):
                at_column = dict(zip(columns, attempt, strict=True))
                return [at_column.get(column, _BLANK) for column in range(len(row))], n_from_top
    if len(names) > len(longest[0]) == len(fullest.phrases):
        return fullest.phrases, 0
    labelled = {len(row) for row in rows if not row[0].is_value}
    has_no_corner = labelled == {len(names) + 1} and shape_under(names[0]) is Shape.NUMBER
    return [_BLANK, *names] if has_no_corner else names, 0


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


def _add_spanning(draft: Draft, number: int, words: Cells, names: Cells) -> None:
    """Add a line whose headers share out the repetitions among the names, or else a ragged one."""
    groups = spanning.repeated_groups([name.text for name in names])
    stretch = range(groups[0].start, groups[-1].stop) if groups else range(0)
    are_true_values = not groups and all("=" in word.text for word in words)
    if len(words) == 1 or (are_true_values and len({_name_in(one) for one in words}) == len(words)):
        draft.rows.append(Row(number, [joined(words).text]))
    elif groups and (len(groups) % len(words) == 0 or len(words) == len(stretch)):
        cells = [""] * len(names)
        width = len(stretch) // len(words)
        for word, left in zip(words, stretch[::width], strict=True):
            cells[left] = word.text
            draft.spans.append(Span(len(draft.rows), left, len(draft.rows), left + width - 1))
        draft.rows.append(Row(number, cells))
    else:
        draft.rows.append(Row(number, [word.text for word in words], ragged=True))


def _name_in(equation: Word) -> str:
    return equation.text.partition("=")[0]


def _is_loose_sign(word: Word, following: Word) -> bool:
    return word.is_dash and word.touches(following) and bool(re.match(r"\.?\d", following.text))


def _add_body(draft: Draft, lines: list[Line], rows: list[Cells], width: int) -> None:
    """Add the rows. A dash is a minus only in a row that does not fit while it stands for nothing.

    Under a header such as Estimates some rows are too long in any case. Then no dash is a minus.
    """
    signed = [grouped(row, _is_loose_sign) for row in rows]
    if any(len(row) > width for row in signed):
        signed = rows
    full = [row for row in signed if len(row) == width] or [r for r in rows if len(r) == width]
    remaining = zip(rows, signed, strict=True)
    above: list[Word] = []
    for line in lines:
        if line.role is not Role.BODY:
            draft.rows.append(whole_row(line)._replace(ragged=line.words[0].is_value))
            continue
        row, with_signs = next(remaining)
        placed = (
            _below(row, above)
            or _placed(row, full[:ROWS_COMPARED])
            or _placed(with_signs, full[:ROWS_COMPARED])
        )
        if not placed and len(row) == width and row == with_signs:
            placed = row
        draft.rows.append(Row(line.number, [cell.text for cell in placed or row], not placed))
        above = placed


def _placed(row: Cells, full: list[Cells]) -> Cells:
    """Give the row with a blank for each label that it lacks, or nothing if that is not clear."""
    columns = columns_of_row(row, full) if full else None
    if columns is None:
        return []
    at_column = dict(zip(columns, row, strict=True))
    return [at_column.get(column, _BLANK) for column in range(len(full[0]))]


def _below(row: Cells, above: Cells) -> Cells:
    """Place a line that has just one number in brackets for each result of the row above."""
    results = [column for column, cell in enumerate(above) if cell.is_result]
    if len(row) != len(results) or not all(cell.text.startswith("(") for cell in row):
        return []
    is_last_stretch = results == list(range(results[0], len(above)))
    has_label_before = results[0] == 0 or not above[results[0] - 1].decimals
    at_column = dict(zip(results, row, strict=True))
    if not (is_last_stretch and has_label_before):
        return []
    return [at_column.get(column, _BLANK) for column in range(len(above))]
