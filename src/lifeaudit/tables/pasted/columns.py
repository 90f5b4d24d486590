"""The columns of text that is laid out with spaces, found from the gaps that run down it."""

from collections.abc import Sequence
from itertools import islice, pairwise
from math import inf
from typing import NamedTuple

from lifeaudit.tables.pasted.words import Word, joined

CELLS_COMPARED = 30
Line = list[Word]


class Column(NamedTuple):
    """The characters from `start` up to `end`, and the words there by the index of their line."""

    start: float
    end: float
    words: dict[int, list[Word]]

    @property
    def cells(self) -> dict[int, Word]:
        return {line: joined(words) for line, words in self.words.items()}

    @property
    def first_cells(self) -> list[Word]:
        """Enough of its cells to show what sort it has."""
        return [joined(words) for words in islice(self.words.values(), CELLS_COMPARED)]

    @property
    def holds_numbers(self) -> bool:
        return any(word.is_value for words in self.words.values() for word in words[:1])

    def gap_to(self, word: Word) -> float:
        """Count the spaces between it and a word. The count is negative if they overlap."""
        return max(word.start - self.end, self.start - word.end)


def _start(piece: Word | Column) -> float:
    return piece.start


def columns_of(lines: dict[int, Line]) -> tuple[list[Column], list[int]]:
    """Find the columns of a table's body, and the lines that do not keep to them.

    The fullest lines come first, so that one which is out of step cannot blur the rest.
    """
    columns = _with_lines([], lines)
    if all(map(_is_one_column, columns)):
        return columns, []
    columns, misfits = [], []
    for index in sorted(lines, key=lambda index: -sum(word.is_value for word in lines[index])):
        widened = _with_lines(columns, {index: lines[index]})
        if all(map(_is_one_column, widened)):
            columns = widened
        else:
            misfits.append(index)
    return columns, misfits


def _with_lines(columns: list[Column], lines: dict[int, Line]) -> list[Column]:
    """Add the words of these lines, and merge whatever then overlaps."""
    added = [
        Column(word.start, word.end, {index: [word]})
        for index, line in lines.items()
        for word in line
    ]
    runs: list[list[Column]] = []
    end = -inf
    for piece in sorted(columns + added, key=_start):
        if piece.start >= end:
            runs.append([])
        runs[-1].append(piece)
        end = max(end, piece.end)
    return [_union(run) for run in runs]


def _union(pieces: list[Column]) -> Column:
    words: dict[int, list[Word]] = {}
    for piece in pieces:
        for line, in_line in piece.words.items():
            words[line] = sorted(words.get(line, []) + in_line, key=_start)
    return Column(pieces[0].start, max(piece.end for piece in pieces), words)


def _is_one_column(column: Column) -> bool:
    """Say whether no line has words in it that are set apart, or a label and then a decimal."""
    return all(
        word.touches(following) and not _is_label_and_result(word, following)
        for words in column.words.values()
        for word, following in pairwise(words)
    )


def _is_label_and_result(word: Word, following: Word) -> bool:
    return not word.is_value and following.is_number and "." in following.text


def with_tight_ones_parted(columns: list[Column], names: Sequence[Word]) -> list[Column]:
    """Part each column that has, in every line, just one number for each of the names over it."""
    parted = []
    for column in columns:
        count = sum(1 for name in names if column.gap_to(name) < 0)
        lines = column.words.values()
        if count < 2 or any(len(words) != count or not words[0].is_value for words in lines):
            parted.append(column)
            continue
        for place in range(count):
            own = {line: words[place] for line, words in column.words.items()}
            start = min(word.start for word in own.values())
            end = max(word.end for word in own.values())
            parted.append(Column(start, end, {line: [word] for line, word in own.items()}))
    return parted


def with_parts_joined(columns: list[Column], names: Sequence[Word]) -> list[Column]:
    """Join each column that only continues the one before it. `names` are the header's words."""
    whole: list[Column] = []
    for column in columns:
        if whole and _continues(whole[-1], column, names):
            whole[-1] = _union([whole[-1], column])
        else:
            whole.append(column)
    return whole


def _continues(left: Column, right: Column, names: Sequence[Word]) -> bool:
    """Say whether `right` has the second words of labels, brackets, or the digits after a minus."""
    over_left = {name for name in names if left.gap_to(name) < 0}
    over_right = {name for name in names if right.gap_to(name) < 0}
    if over_left - over_right and over_right - over_left:
        return False
    before, after = left.cells, right.cells
    pairs = [(before[line], after[line]) for line in after if line in before]
    if not pairs:  # a number that is centred, or a little out of step
        return right.start - left.end <= 1 and left.holds_numbers == right.holds_numbers
    all_touch = all(word.touches(following) for word, following in pairs)
    if all(word.is_dash for word in before.values()):
        is_signed = len(pairs) == len(before) and all(word.is_number for _, word in pairs)
        return all_touch and is_signed and not over_left - over_right
    are_brackets = all(word.text.startswith(("(", "[", "±")) for word in after.values())
    if are_brackets and len(pairs) == len(after) and not over_right - over_left:
        return True
    never_stands_alone = len(pairs) == min(len(before), len(after))
    are_labels = not any(word.is_value and following.is_value for word, following in pairs)
    has_results = any(word.is_result or (word.decimals and not names) for word in after.values())
    return all_touch and never_stands_alone and are_labels and not has_results
