"""Which columns a header of pasted text stands for, where its place or the line below shows it."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import pairwise
from statistics import median

from lifeaudit.tables.pasted.words import Word

OFF_CENTRE = 1.5  # characters, by which a header that is meant to be centred may always miss


def repeated_groups(labels: Sequence[str]) -> list[range]:
    """Find the longest stretch of labels that repeats itself, as its repetitions.

    n, Bias, MSE, Bias, MSE gives the columns 1 to 2 and 3 to 4. A blank label repeats nothing.
    """
    best: list[range] = []
    for start in range(len(labels)):
        for width in range(1, (len(labels) - start) // 2 + 1):
            pattern = labels[start : start + width]
            stop = start + width
            while all(pattern) and labels[stop : stop + width] == pattern:
                stop += width
            groups = [range(left, left + width) for left in range(start, stop, width)]
            if len(groups) > 1 and stop - start > sum(map(len, best)):
                best = groups
    return best


def by_repetition(
    headers: Sequence[Word], labels: Sequence[str], extents: Sequence[Word]
) -> dict[Word, range]:
    """Give each repetition of the labels below to the one header above it, however far off-centre.

    Without exactly one header for each, the result is empty. A header may also have the same
    number of repetitions as every other.
    """
    groups = repeated_groups(labels)
    if not groups:
        return {}
    stretch = range(groups[0].start, groups[-1].stop)
    above = [header for header in headers if nearest(header, extents) in stretch]
    if not above or len(groups) % len(above):
        return {}
    width = len(stretch) // len(above)
    shares = [range(left, left + width) for left in stretch[::width]]
    owned = dict(zip(above, shares, strict=True))
    return owned if all(_is_over(header, extents, owned[header]) for header in above) else {}


def _is_over(header: Word, extents: Sequence[Word], columns: range) -> bool:
    is_within = extents[columns[0]].start <= header.start < extents[columns[-1]].end
    return is_within or nearest(header, extents) in columns


def nearest(word: Word, extents: Sequence[Word]) -> int:
    """Give the column that is nearest to the middle of a word."""

    def distance(column: int) -> float:
        return max(extents[column].start - word.middle, word.middle - extents[column].end)

    return min(range(len(extents)), key=distance)


def one_each(names: Sequence[Word], extents: Sequence[Word]) -> list[int]:
    """Give each name a column of its own, in order, so that together they move the least.

    With more names than columns, each gets its nearest.
    """
    homes = [nearest(name, extents) for name in names]
    if len(names) > len(extents) or all(left < right for left, right in pairwise(homes)):
        return homes
    # For each number of columns used, the least distance so far and the columns that give it.
    best: list[tuple[float, list[int]]] = [(0, [])] * (len(extents) + 1)
    for name in names:
        earlier, best = best, [(float("inf"), [])]
        for column, extent in enumerate(extents):
            distance, columns = earlier[column]
            best.append(
                min(best[-1], (distance + abs(name.middle - extent.middle), [*columns, column]))
            )
    return best[-1][1]


def overlapped(word: Word, extents: Sequence[Word]) -> list[int]:
    """List the columns that have a character under the word."""
    return [
        column
        for column, extent in enumerate(extents)
        if word.start < extent.end and extent.start < word.end
    ]


def by_position(
    headers: Sequence[Word], extents: Sequence[Word], open_columns: set[int]
) -> dict[Word, range]:
    """Share out the open columns among headers that are all centred, or all flush left.

    Headers that follow one another get columns that do, unless others lie between that are not
    open. If there is no such layout, the result is empty.
    """
    # One column more moves the centre by half its pitch, so a quarter still tells them apart.
    pitches = [right.middle - left.middle for left, right in pairwise(extents)]
    is_centred = partial(_is_centred, max(OFF_CENTRE, median(pitches or [0]) / 4))
    layouts = [
        layout
        for fits in (is_centred, _is_flush_left)
        if (layout := _widest_layout(headers, extents, open_columns, fits))
    ]
    return dict(zip(headers, max(layouts, key=_merit), strict=True)) if layouts else {}


def _merit(layout: list[range]) -> tuple[int, int, int]:
    """Rank a layout by how far right it reaches, how much it covers, and how evenly."""
    widths = [len(columns) for columns in layout]
    return layout[-1].stop, sum(widths), min(widths) - max(widths)


def _is_centred(margin: float, header: Word, first: Word, last: Word) -> bool:
    return abs(header.middle - (first.start + last.end) / 2) <= margin


def _is_flush_left(header: Word, first: Word, last: Word) -> bool:
    return header.start == first.start


def _widest_layout(
    headers: Sequence[Word],
    extents: Sequence[Word],
    open_columns: set[int],
    fits: Callable[[Word, Word, Word], bool],
) -> list[range]:
    best_ending_at: dict[int, list[range]] = {-1: []}
    for header in headers:
        extended: dict[int, list[range]] = {}
        for columns in _ranges_under(header, extents, open_columns):
            if not fits(header, extents[columns[0]], extents[columns[-1]]):
                continue
            for stop, layout in best_ending_at.items():
                skipped = set(range(stop, columns.start))
                if stop <= columns.start and not (layout and skipped & open_columns):
                    rivals = [[*layout, columns], extended.get(columns.stop, [columns])]
                    extended[columns.stop] = max(rivals, key=lambda one: (len(one), _merit(one)))
        best_ending_at = extended
    return max(best_ending_at.values(), key=_merit, default=[]) if headers else []


def _ranges_under(header: Word, extents: Sequence[Word], open_columns: set[int]) -> list[range]:
    """List the runs of open columns that hold the one nearest to a header."""
    left = right = home = nearest(header, extents)
    while left - 1 in open_columns:
        left -= 1
    while right + 1 in open_columns:
        right += 1
    return [
        range(first, last + 1) for first in range(left, home + 1) for last in range(home, right + 1)
    ]


def by_underlines(
    headers: Sequence[Word], underlines: Sequence[Word], extents: Sequence[Word]
) -> dict[Word, range]:
    """Give each header the columns of the short rule below it, if it has one to itself."""
    owned = {}
    for underline in underlines:
        above = [header for header in headers if underline.start <= header.middle <= underline.end]
        columns = overlapped(underline, extents)
        if len(above) == 1 and columns:
            owned[above[0]] = range(columns[0], columns[-1] + 1)
    are_apart = all(left.stop <= right.start for left, right in pairwise(owned.values()))
    return owned if are_apart else {}
