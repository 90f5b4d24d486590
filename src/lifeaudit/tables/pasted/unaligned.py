"""The cells of pasted text that has lost its alignment, so that only the order of words is left."""

import re
from collections.abc import Sequence
from itertools import groupby

from lifeaudit.tables.draft import Draft
from lifeaudit.tables.grid import Row, Span
from lifeaudit.tables.pasted import spanning
from lifeaudit.tables.pasted.lines import Line, Role, whole_row
from lifeaudit.tables.pasted.words import IsOneLabel, Word, grouped, joined, parted

RESULT_DECIMALS = 4  # more make no difference to what a number looks like
ROWS_COMPARED = 50  # among so many there is a full one
_ERROR = re.compile(r"(?i)s\.?[ed]\.?|err(or)?\.?")
Cells = list[Word]


def draft_of_words(lines: Sequence[Line], is_one_label: IsOneLabel) -> Draft:
    """Place each row that has a cell for every column, or lacks only its first labels.

    Any other row is ragged.
    """
    draft = Draft()
    header: list[Line] = []
    names: Cells = []
    for is_header, run in groupby(lines, key=lambda line: line.role is Role.HEADER):
        if is_header:
            header = list(run)
            continue
        below = list(run)
        body = [line for line in below if line.role is Role.BODY]
        if not body or not any(_names_columns(line, body) for line in header):
            draft.rows += map(whole_row, header)
            header = []
        lowest = max(reversed(header), key=lambda line: len(line.words), default=None)
        if lowest:
            names = _names(lowest, body, is_one_label)
        rows = _with_signs([_cells(line, names, body, is_one_label) for line in body], len(names))
        if lowest:
            names = _with_corner(names, rows)
        for line in header:
            _add_header(draft, line, names, is_lowest=line is lowest)
        _add_body(draft, below, rows, len(names) or max(map(len, rows), default=0))
        header = []
    draft.rows += map(whole_row, header)
    return draft


def _names_columns(line: Line, body: list[Line]) -> bool:
    """Say whether a line has enough words to name the columns, and does not just head a section."""
    n_values = max(row.n_values for row in body)
    if all("=" in word.text for word in line.words):
        return len(line.words) >= n_values - 1
    return 2 * len(line.words) >= n_values


def _names(header: Line, body: list[Line], is_one_label: IsOneLabel) -> Cells:
    """Give the names in a header's fullest line. Wide gaps alone part them, if that fits."""
    widest = max(len(line.cells) for line in body)
    phrases_fit = len(header.phrases) > 1 and len(header.phrases) in (widest, widest - 1)
    if len(header.words) > widest and phrases_fit:
        return header.phrases
    names: Cells = []
    for word in header.words:
        earlier = [name.text for name in names[:-1]]
        # As in `SE α` after a column α, or in `Alpha 1`.
        is_error_of = names and _ERROR.fullmatch(names[-1].text) and word.text in earlier
        is_subscript = names and word.text.isdecimal() and names[-1].touches(word)
        if (is_error_of and not _ERROR.fullmatch(word.text)) or is_subscript:
            names[-1] = joined([names[-1], word])
        else:
            names.append(word)
    finer = [part for name in names for part in parted(name, is_one_label)]
    return finer if len(names) < widest == len(finer) else names


def _cells(line: Line, names: Cells, body: list[Line], is_one_label: IsOneLabel) -> Cells:
    """Part a row's labels only if the header has room for several, and each is one by itself."""
    words = grouped(line.words, _is_bracket_after)
    if len(names) - max(other.n_values for other in body[:ROWS_COMPARED]) < 2:
        return grouped(words, _are_both_text)

    def are_one_label(word: Word, following: Word) -> bool:
        both_stand_alone = all(_stands_alone(one, is_one_label) for one in (word, following))
        return _are_both_text(word, following) and word.touches(following) and not both_stand_alone

    return grouped(words, are_one_label)


def _stands_alone(word: Word, is_one_label: IsOneLabel) -> bool:
    is_symbol = re.fullmatch(r"[Α-ω]\W?|.*=.*", word.text)
    return bool(is_symbol) or is_one_label(word.text)


def _are_both_text(word: Word, following: Word) -> bool:
    is_estimate = "=" in following.text and "=" not in word.text
    return not word.is_value and not following.is_value and not is_estimate


def _is_bracket_after(word: Word, following: Word) -> bool:
    return word.is_number and word.text[-1] not in ")]" and following.text[0] in "(["


def _with_signs(rows: list[Cells], width: int) -> list[Cells]:
    """Join a minus to its number where a PDF has parted them.

    A dash also stands for nothing. So it is a sign only if every labelled row is just full when
    all its dashes before numbers are taken for signs, and some row was too long without that.
    """
    signed = [grouped(row, _is_loose_sign) for row in rows]
    changed = [index for index, row in enumerate(rows) if row != signed[index]]
    are_all_full = all(len(signed[index]) == width for index in changed)
    has_gaps = any(cell.is_dash for row in signed for cell in row)
    is_header_short = any(len(row) > width for row in signed)
    # Under a header such as Estimates, a row may be too long whatever its dashes are.
    labelled = [row for row in signed if len(row) > 1 and not row[0].text.startswith("(")]
    are_alike = len({len(row) for row in labelled if not row[0].is_value}) <= 1
    if are_all_full and are_alike and not has_gaps and not is_header_short:
        return signed
    return rows


def _is_loose_sign(word: Word, following: Word) -> bool:
    return word.is_dash and word.touches(following) and bool(re.match(r"\.?\d", following.text))


def _with_corner(names: Cells, rows: list[Cells]) -> Cells:
    """Add a blank name for the labels, if every labelled row has one cell more than the header."""
    labelled = {len(row) for row in rows if len(row) > 1 and not row[0].is_value}
    names_labels = names[0].text.casefold().startswith(("model", "dist", "dağ"))
    if labelled == {len(names) + 1} and not names_labels:
        return [Word("", 0, 0), *names]
    return names


def _add_header(draft: Draft, line: Line, names: Cells, is_lowest: bool) -> None:
    """Add the line of names, or one with a header for each repetition in it."""
    labels = [name.text for name in names]
    groups = spanning.repeated_groups(labels)
    if is_lowest:
        draft.rows.append(Row(line.number, labels))
    elif len(line.words) == len(groups):
        cells = [""] * len(names)
        for header, columns in zip(line.words, groups, strict=True):
            cells[columns[0]] = header.text
            draft.spans.append(Span(len(draft.rows), columns[0], len(draft.rows), columns[-1]))
        draft.rows.append(Row(line.number, cells))
    elif len(line.words) == 1 or (not groups and all("=" in word.text for word in line.words)):
        draft.rows.append(whole_row(line))
    else:
        draft.rows.append(Row(line.number, [word.text for word in line.words], ragged=True))


def _add_body(draft: Draft, lines: list[Line], rows: list[Cells], width: int) -> None:
    full = [row for row in rows if len(row) == width][:ROWS_COMPARED]
    remaining = iter(rows)
    for line in lines:
        if line.role is not Role.BODY:
            draft.rows.append(whole_row(line)._replace(ragged=line.words[0].is_value))
            continue
        row = next(remaining)
        texts = [cell.text for cell in row]
        if len(row) == width or _lacks_first_labels(row, full):
            draft.rows.append(Row(line.number, [""] * (width - len(row)) + texts))
        else:
            draft.rows.append(Row(line.number, texts, ragged=True))


def _lacks_first_labels(row: Cells, full: list[Cells]) -> bool:
    """Say whether a short row looks like the end of the full ones, and not like their start."""
    if not full or len(row) >= len(full[0]) or len(row) < 2:
        return False
    skipped = len(full[0]) - len(row)
    skips_results = any(cell.is_result for cell in full[0][:skipped])
    as_end = min(_unlikeness(row, other[skipped:]) for other in full)
    as_start = min(_unlikeness(row, other[: len(row)]) for other in full)
    return not skips_results and as_end <= 2 and as_end < as_start


def _unlikeness(row: Cells, other: Cells) -> float:
    """Give the most decimals by which two cells differ, or infinity if one alone is text."""
    differences = [0.0]
    for cell, counterpart in zip(row, other, strict=True):
        one_is_bracketed = cell.text.startswith("(") != counterpart.text.startswith("(")
        if cell.is_value != counterpart.is_value or one_is_bracketed:
            return float("inf")
        if cell.is_number and counterpart.is_number:
            decimals = [min(one.decimals, RESULT_DECIMALS) for one in (cell, counterpart)]
            differences.append(abs(decimals[0] - decimals[1]))
    return max(differences)
