"""The header of pasted text that has lost its alignment: which name is over which column."""

import re
from collections.abc import Iterator
from itertools import takewhile
from typing import NamedTuple

from lifeaudit.tables import vocabulary
from lifeaudit.tables.draft import Draft
from lifeaudit.tables.grid import Row, Span
from lifeaudit.tables.pasted import spanning
from lifeaudit.tables.pasted.lines import Line
from lifeaudit.tables.pasted.shapes import (
    BLANK,
    MOST_LABELS,
    OF_VALUES,
    ROWS_COMPARED,
    Cells,
    Shape,
    columns_of_names,
    count_labels,
    first_result_in,
    shape_of,
    shape_under,
    sign_versions,
    spread,
)
from lifeaudit.tables.pasted.words import IsOneLabel, Word, joined, parted

_ERROR = re.compile(r"(?i)s\.?[ed]\.?|err(or)?\.?")


def add_header(
    draft: Draft, header: list[Line], rows: list[Cells], is_one_label: IsOneLabel
) -> Cells:
    """Add the lines of a header, and return the name of each column, which may be blank."""
    rows = rows[:ROWS_COMPARED]
    lowest, names, n_from_top = _matched_names(header, rows, is_one_label) or _names_in_order(
        header, rows, is_one_label
    )
    n_labels = first_result_in([row for row in rows if len(row) == len(names)])
    labels = [name.text for name in names]
    placed: list[tuple[Row, list[range]]] = []
    for line in reversed(header):
        words = line.words[n_from_top:] if line is header[0] else line.words
        shares = {} if line is lowest else _shares(words, labels, n_labels, is_one_label)
        if line is lowest and names:
            row = Row(line.number, [name.text for name in names])
        elif shares:
            row = Row(line.number, [""] * len(names))
        elif len(words) == 1 or _is_one_setting(words):
            row = Row(line.number, [joined(words).text])
        else:
            row = Row(line.number, [word.text for word in words], ragged=True)
        for word, columns in shares.items():
            row.cells[columns[0]] = word.text
            labels[columns.start : columns.stop] = [f"{word.text} {labels[c]}" for c in columns]
        placed.append((row, list(shares.values())))
    for row, spanned in reversed(placed):
        top = len(draft.rows)
        draft.spans += [Span(top, columns[0], top, columns[-1]) for columns in spanned]
        draft.rows.append(row)
    return names


class _Names(NamedTuple):
    line: Line  # of the header, that names single columns
    names: Cells  # one for each column, or none if the line cannot be placed
    n_from_top: int = 0  # the first ones may stand in the header's top line


def _matched_names(
    header: list[Line], rows: list[Cells], is_one_label: IsOneLabel
) -> _Names | None:
    """Find the header's line whose names match the cells of a full row, in number and sort."""
    full_rows = [max(version, key=len) for version in sign_versions(rows)]
    for line, names, n_from_top in _ways_to_read(header, is_one_label):
        for row in full_rows:
            if n_from_top > (first_result_in([row]) or 1):
                continue
            columns = columns_of_names(names, row)
            if not columns or _may_be_miscounted(names, row, is_one_label):
                continue
            # A word that is not known may be part of a label, and have no column of its own.
            unnamed = [cell for column, cell in enumerate(row[1:], 1) if column not in columns]
            if not any(_is_unknown(cell, is_one_label) for cell in unnamed):
                return _Names(line, spread(names, columns, len(row)), n_from_top)
    return None


def _ways_to_read(header: list[Line], is_one_label: IsOneLabel) -> Iterator[_Names]:
    """Give each line's names, from the lowest up, after ever more first words of the top line."""
    top = list(takewhile(lambda word: "=" not in word.text, header[0].words[:-1]))[:MOST_LABELS]
    headings = [index for index, word in enumerate(top) if shape_under(word) is not Shape.NUMBER]
    for line in reversed(header):
        names = _with_parts_joined(line.words)
        finer = [part for name in names for part in parted(name, is_one_label)]
        counts = range(max(headings, default=-1) + 1, len(top) + 1)
        for n_from_top in [0] if line is header[0] else counts:
            for own in (names, finer, line.phrases):
                yield _Names(line, [*top[:n_from_top], *own], n_from_top)


def _names_in_order(header: list[Line], rows: list[Cells], is_one_label: IsOneLabel) -> _Names:
    """Take a header's fullest line as it is, with a blank corner if the rows need one."""
    line = max(reversed(header), key=lambda line: len(line.words))
    names, longest = _with_parts_joined(line.words), max(rows, key=len)
    if len(names) > len(longest) == len(line.phrases):
        return _Names(line, line.phrases)
    if _may_be_miscounted(names, longest, is_one_label):
        return _Names(line, [])
    labelled = {len(row) for row in rows if not row[0].is_value}
    is_partable = any(len(parted(name, is_one_label)) > 1 for name in names)
    if is_partable and len(longest) > len(names):
        return _Names(line, [])
    if labelled == {len(names) + 1} and shape_under(names[0]) is Shape.NUMBER:
        names = [BLANK, *names]
    full = [row for row in rows if len(row) == len(names)]
    if any(_is_out_of_step(names, row, is_one_label) for row in full):
        return _Names(line, [])
    return _Names(line, names)


def _is_out_of_step(names: Cells, row: Cells, is_one_label: IsOneLabel) -> bool:
    """Say whether a label would stand under the name of a number, or a symbol under Model."""
    first_result = first_result_in([row])
    n_labels = count_labels(row) if first_result is None else first_result
    for column, (name, cell) in enumerate(zip(names, row, strict=True)):
        is_label = column < n_labels and shape_of(cell) not in OF_VALUES
        heads_models = vocabulary.terms("headings").name_of(name.text) == "model"
        if (is_label and _names_a_number(name, is_one_label)) or (heads_models and cell.is_symbol):
            return True
    return False


def _is_unknown(word: Word, is_one_label: IsOneLabel) -> bool:
    return shape_of(word) is Shape.TEXT and not is_one_label(word.text)


def _names_a_number(name: Word, is_one_label: IsOneLabel) -> bool:
    return shape_under(name) is Shape.NUMBER and (
        name.is_symbol or "(" in name.text or is_one_label(name.text)
    )


def _may_be_miscounted(names: Cells, row: Cells, is_one_label: IsOneLabel) -> bool:
    """Say whether an unknown word may be only part of a name, and the longest row not show it.

    That is so if the row is short, has a dash that may be a minus, or if a name may be two.
    """
    has_unknown = any(
        re.fullmatch(r"[^\W\d]+|\\.*", name.text) and _is_unknown(name, is_one_label)
        for name in names[1:]
    )
    has_loose_sign = any(version != [row] for version in sign_versions([row]))
    is_partable = any(len(parted(name, is_one_label)) > 1 for name in names)
    return has_unknown and (len(row) < len(names) or has_loose_sign or is_partable)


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


def _shares(
    words: Cells, labels: list[str], n_labels: int | None, is_one_label: IsOneLabel
) -> dict[Word, range]:
    """Give an upper line's headers one repetition of the labels below each, or one result each."""
    results = range(len(labels) if n_labels is None else n_labels, len(labels))
    if len(words) == 1 and results and "=" not in words[0].text:
        finer = parted(words[0], is_one_label)
        if len(finer) != len(spanning.repeated_groups(labels)):
            return {words[0]: results}
    singles = [range(column, column + 1) for column in results]
    for headers in (words, [part for word in words for part in parted(word, is_one_label)]):
        for shares in (spanning.repeated_groups(labels), singles):
            if len(headers) == len(shares) and not (shares is singles and _is_one_setting(words)):
                return dict(zip(headers, shares, strict=True))
    return {}


def _is_one_setting(words: Cells) -> bool:
    """Say whether a line gives each of several things one value, as `α=1 β=3` does."""
    names = {word.text.partition("=")[0] for word in words if "=" in word.text}
    return len(names) == len(words)
