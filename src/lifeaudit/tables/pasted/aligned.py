"""The cells of pasted text whose columns are aligned, so that a word's place tells its column."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import groupby, pairwise

from lifeaudit.tables.draft import FULL_WIDTH, Draft
from lifeaudit.tables.grid import Row, Span
from lifeaudit.tables.pasted import spanning
from lifeaudit.tables.pasted.columns import (
    Column,
    columns_of,
    with_parts_joined,
    with_tight_ones_parted,
)
from lifeaudit.tables.pasted.lines import Line, Role, whole_row
from lifeaudit.tables.pasted.words import IsOneLabel, Word, grouped, joined, parted

MOST_MISFITS = 1 / 3  # of the body's lines; with more, the text only happens to line up in places
Placed = dict[Word, range]  # the columns of each header in a line


@dataclass
class Layout:
    """The columns of some lines, and the indices of the lines that do not keep to them."""

    lines: Sequence[Line]
    columns: list[Column]
    misfits: list[int]

    @property
    def is_aligned(self) -> bool:
        body = [line.words for line in self.lines if line.role is Role.BODY]
        gaps = {right.start - left.end for words in body for left, right in pairwise(words)}
        indents = {line.words[0].start for line in self.lines if line.role is not Role.TITLE}
        is_evenly_spaced = len(gaps) <= 1 and len(indents) <= 1
        is_padded = any(
            not left.touches(right) for line in self.lines for left, right in pairwise(line.words)
        )
        has_few_misfits = len(self.misfits) <= MOST_MISFITS * len(body)
        return bool(body) and is_padded and not is_evenly_spaced and has_few_misfits


def layout_of(lines: Sequence[Line]) -> Layout:
    """Find the columns from the lines with numbers, and from labels that stand alone among them."""
    body = {index: line.words for index, line in enumerate(lines) if line.role is Role.BODY}
    columns, misfits = columns_of(body)
    names = [word for line in _lowest_headers(lines) for word in line.words]
    columns = with_tight_ones_parted(with_parts_joined(columns, names), names)
    for index, line in enumerate(lines):
        if line.role is Role.LABEL and columns:
            columns = _with_lone_labels(columns, index, line.phrases)
    return Layout(lines, _with_empty_columns(columns, lines), misfits)


def _lowest_headers(lines: Sequence[Line]) -> list[Line]:
    """List the fullest line of each header, which names single columns."""
    runs = groupby(lines, key=lambda line: line.role is Role.HEADER)
    return [
        max(reversed(list(run)), key=lambda line: len(line.words))
        for is_header, run in runs
        if is_header
    ]


def _with_lone_labels(columns: list[Column], index: int, labels: list[Word]) -> list[Column]:
    """Put the labels of a line without numbers in their columns, unless they head a section."""
    widened = list(columns)
    for label in labels:
        under = [column for column in widened if column.gap_to(label) < 1]
        if len(under) > 1 or (under and index in under[0].words):
            return columns
        if under and not _may_hold(under[0], label):
            return columns
        if not under and any(_has_results(column) for column in widened if column.end < label.end):
            return columns
        column = under[0] if under else Column(label.start, label.end, {})
        extent = min(column.start, label.start), max(column.end, label.end)
        widened = [other for other in widened if other is not column]
        widened.append(Column(*extent, column.words | {index: [label]}))
    return sorted(widened, key=lambda column: column.start)


def _has_results(column: Column) -> bool:
    return any(cell.is_result for cell in column.first_cells)


def _may_hold(column: Column, label: Word) -> bool:
    """Say whether a label is like some cell of a column, in starting with a digit or not."""
    is_like_one = any(_is_numeric(cell) == _is_numeric(label) for cell in column.first_cells)
    return is_like_one and not _has_results(column)


def _is_numeric(word: Word) -> bool:
    return word.is_value or word.text[0].isdecimal()


def _with_empty_columns(columns: list[Column], lines: Sequence[Line]) -> list[Column]:
    """Add a column for each header with nothing below, if the rest of its line is in place.

    Otherwise the header has only drifted from its columns, and an added one would shift them.
    """
    for line in _lowest_headers(lines):
        headed = [any(column.gap_to(word) <= 0 for word in line.words) for column in columns]
        clear = [name for name in line.phrases if all(one.gap_to(name) > 0 for one in columns)]
        places = [sum(1 for column in columns if column.start < name.start) for name in clear]
        have_headed_neighbours = all(all(headed[max(one - 1, 0) : one + 1]) for one in places)
        n_to_head = sum(
            1
            for column, is_headed in zip(columns, headed, strict=True)
            if is_headed or column.holds_numbers
        )
        if have_headed_neighbours and len(line.words) > n_to_head:
            empty = [Column(name.start, name.end, {}) for name in clear]
            columns = sorted(columns + empty, key=lambda column: column.start)
    return columns


def draft_of_layout(layout: Layout, is_one_label: IsOneLabel) -> Draft:
    """Give a row for each line, with the headers over the columns that they stand for."""
    draft = Draft()
    headers = _Headers(layout.columns, is_one_label)
    indices = range(len(layout.lines))
    for is_header, run in groupby(indices, lambda index: layout.lines[index].role is Role.HEADER):
        if not is_header:
            for index in run:
                _add_row(draft, layout, index)
            continue
        lines = [layout.lines[index] for index in run]
        for line, placed in zip(lines, headers.place(lines), strict=True):
            _add_header(draft, line, placed, len(layout.columns))
    return draft


def _add_row(draft: Draft, layout: Layout, index: int) -> None:
    line = layout.lines[index]
    cells = [
        joined(column.words[index]).text if index in column.words else ""
        for column in layout.columns
    ]
    if any(cells):
        draft.rows.append(Row(line.number, cells))
    elif index in layout.misfits:
        cells = [cell.text for cell in line.cells]
        draft.rows.append(Row(line.number, cells, ragged=len(cells) != len(layout.columns)))
    else:
        draft.spans.append(Span(len(draft.rows), 0, len(draft.rows), FULL_WIDTH))
        draft.rows.append(whole_row(line))


def _add_header(draft: Draft, line: Line, placed: Placed | None, width: int) -> None:
    if placed is None:
        draft.rows.append(Row(line.number, [word.text for word in line.phrases], ragged=True))
        return
    cells = [""] * width
    for header, columns in sorted(placed.items(), key=lambda item: item[0].start):
        cells[columns[0]] = f"{cells[columns[0]]} {header.text}".strip()
        draft.spans.append(Span(len(draft.rows), columns[0], len(draft.rows), columns[-1]))
    draft.rows.append(Row(line.number, cells))


@dataclass
class _Headers:
    """Places the lines of each header from the lowest up, and remembers the last header."""

    columns: list[Column]
    is_one_label: IsOneLabel
    extents: list[Word] = field(init=False)  # of each column, with the header that is its own
    labels: list[str] = field(init=False)  # for each column, what the lines placed so far say

    def __post_init__(self) -> None:
        self.extents = [Word("", column.start, column.end) for column in self.columns]
        self.labels = [""] * len(self.columns)

    def place(self, lines: list[Line]) -> list[Placed | None]:
        """Give the columns of each line's headers, or None where they cannot be told."""
        if not lines:
            return []
        if len(lines) > 1 and self._heads_sections(lines[-1], self._labels_of(lines[-2])):
            return self.place(lines[:-1]) + self.place(lines[-1:])
        if len(lines) == 1 and self._heads_sections(lines[0], self.labels):
            return [spanning.by_repetition(lines[0].phrases, self.labels, self.extents)]

        named_before = {column for column, label in enumerate(self.labels) if label}
        self.labels = [""] * len(self.columns)
        placed: list[Placed | None] = []
        for line in reversed(lines):
            in_line = self._upper(line) if placed else self._singly(self._names(line))
            placed.insert(0, in_line)
            self._remember(in_line or {})
        unnamed = self._numeric({c for c, label in enumerate(self.labels) if not label})
        self._widen(placed, unnamed - named_before)
        return placed

    def _labels_of(self, line: Line) -> list[str]:
        labels = [""] * len(self.columns)
        for name, columns in self._singly(self._names(line)).items():
            labels[columns[0]] = name.text
        return labels

    def _heads_sections(self, line: Line, labels_above: list[str]) -> bool:
        """Say whether a line has one label for each repetition of the header above it."""
        owned = spanning.by_repetition(line.phrases, labels_above, self.extents)
        return len(owned) == len(line.phrases) > 1 and all(len(own) > 1 for own in owned.values())

    def _numeric(self, columns: set[int]) -> set[int]:
        """Keep the columns of numbers, from the first that is sure to hold results."""
        with_results = (index for index, column in enumerate(self.columns) if _has_results(column))
        first = next(with_results, 0)
        # Estimates of two decimals may stand before it, but not sizes, which have none.
        while first > 0 and all(cell.decimals for cell in self.columns[first - 1].first_cells):
            first -= 1
        return {index for index in columns if index >= first and self.columns[index].holds_numbers}

    def _remember(self, placed: Placed) -> None:
        for header, columns in placed.items():
            for column in columns:
                self.labels[column] = f"{header.text}\n{self.labels[column]}".strip()
            own = self.extents[columns[0]]
            if len(columns) == 1 and spanning.overlapped(header, self.extents) == [columns[0]]:
                start, end = min(own.start, header.start), max(own.end, header.end)
                self.extents[columns[0]] = Word("", start, end)

    def _names(self, line: Line) -> list[Word]:
        """Part words that touch only where each lines up with a column of its own, as in R."""
        words = []
        for word in line.words:
            is_over_several = len(spanning.overlapped(word, self.extents)) > 1
            words += parted(word, self.is_one_label) if is_over_several else [word]
        homes = [spanning.nearest(word, self.extents) for word in words]
        if homes == list(range(len(self.columns))):
            return words

        def belong_together(word: Word, following: Word) -> bool:
            first = spanning.nearest(word, self.extents)
            second = spanning.nearest(following, self.extents)
            ends_its_column = word.end == self.extents[first].end
            starts_its_column = following.start == self.extents[second].start
            if first != second and (ends_its_column or starts_its_column):
                return False
            are_both_known = self.is_one_label(word.text) and self.is_one_label(following.text)
            return word.touches(following) and not (first != second and are_both_known)

        return grouped(words, belong_together)

    def _singly(self, names: list[Word]) -> Placed:
        """Give each name the columns that it overlaps and no other name is nearest to."""
        homes = spanning.one_each(names, self.extents)
        placed = {}
        taken = set(homes)
        for name, home in zip(names, homes, strict=True):
            own = {home} | (set(spanning.overlapped(name, self.extents)) - taken)
            placed[name] = range(min(own), max(own) + 1) if len(own) > 1 else range(home, home + 1)
            taken |= own
        return placed

    def _upper(self, line: Line) -> Placed | None:
        """Place a line that has another below it."""
        headers = line.phrases
        if len(headers) == 1 and not line.underlines and self._is_title(headers[0]):
            return {headers[0]: range(len(self.columns))}
        lowest = [label.rpartition("\n")[2] for label in self.labels]
        unwrapped = [header for header in headers if not self._is_single(header)]
        placed = (
            spanning.by_underlines(headers, line.underlines, self.extents)
            or spanning.by_repetition(unwrapped, self.labels, self.extents)
            or spanning.by_repetition(unwrapped, lowest, self.extents)
        )
        headers = [name for name in self._names(line) if not spanning.overlapped(name, [*placed])]
        placed |= self._singly([header for header in headers if self._is_single(header)])
        headers = [header for header in headers if header not in placed]
        taken = {column for columns in placed.values() for column in columns}
        labelled = {column for column, label in enumerate(self.labels) if label}
        homes = [spanning.nearest(header, self.extents) for header in headers]
        open_columns = self._numeric(labelled) - taken
        are_side_by_side = len(homes) > 1 and homes == list(range(homes[0], len(self.columns)))
        if are_side_by_side:
            return placed | self._singly(headers)
        shared = spanning.by_position(headers, self.extents, open_columns)
        if len(headers) > 1 and not (shared or placed):
            return None
        return placed | (shared or self._singly(headers))

    def _is_title(self, header: Word) -> bool:
        starts_at_margin = header.start < self.extents[0].end and not self._is_single(header)
        return starts_at_margin or "=" in header.text

    def _is_single(self, header: Word) -> bool:
        """Say whether a header has no other below it, or only the rest of its own name."""
        column = spanning.nearest(header, self.extents)
        below = self.labels[column].partition("\n")[0]
        if not below:
            under = spanning.overlapped(header, self.extents)
            return not any(self.labels[other] for other in under)
        is_wrapped = self.is_one_label(f"{header.text} {below}") and not self.is_one_label(below)
        return is_wrapped or not self.columns[column].holds_numbers

    def _widen(self, placed: list[Placed | None], unnamed: set[int]) -> None:
        """Give columns without any header to those beside them that are centred or flush left."""
        lowest = placed[-1] or {}
        beside = [
            header
            for header, columns in lowest.items()
            if {columns.start - 1, columns.stop} & unnamed and self._numeric(set(columns))
        ]
        own = {column for header in beside for column in lowest[header]}
        widened = spanning.by_position(beside, self.extents, unnamed | own)
        if unnamed <= {column for columns in widened.values() for column in columns}:
            lowest |= widened
