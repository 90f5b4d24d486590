"""The words and rules of each page, without its running heads, page number and line numbers."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from math import inf
from statistics import median
from typing import NamedTuple

from lifeaudit.tables.pdf.characters import identified
from lifeaudit.tables.pdf.ink import turned
from lifeaudit.tables.pdf.isolation import InkedPage
from lifeaudit.tables.pdf.rows import Row, rows_of
from lifeaudit.tables.pdf.strokes import Stroke, sorted_strokes
from lifeaudit.tables.pdf.words import Word, words_of
from lifeaudit.tables.vocabulary import line_pattern

MARGIN_ROWS = 3  # so many at the top and at the foot of a page may be running heads
WATERMARK = 2.5  # times the usual size of type
FEWEST_LINE_NUMBERS = 8
FEWEST_COLUMN_LINES = 6  # of prose, that show a page to have two columns
NARROWEST_GUTTER = 0.7  # ems
_PAGE_NUMBER = re.compile(r"(?i:page )?\W{0,2}\d{1,5}\W{0,2}( (of|/) \d+)?")


class Lane(NamedTuple):
    """A strip that runs down a page."""

    left: float = -inf
    right: float = inf

    def holds(self, item: Word | Row | Stroke) -> bool:
        return self.left <= (item.left + item.right) / 2 < self.right


@dataclass(eq=False)
class Page:
    """What is printed on a page in one direction. A table that is turned has a page to itself."""

    number: int
    turns: int
    words: list[Word]
    rules: list[Stroke]
    uprights: list[Stroke]
    marks: list[Stroke]
    gutter: float | None = None  # the middle of the gap between two columns of text
    sideways: list[Word] = field(default_factory=list)  # the phrases that run in other directions
    _rows: dict[Lane, list[Row]] = field(default_factory=dict)

    def rows(self, lane: Lane | None = None) -> list[Row]:
        """List the rows in a lane, or else across the page, from the top."""
        lane = lane or Lane()
        if lane not in self._rows:
            self._rows[lane] = rows_of(filter(lane.holds, self.words))
        return self._rows[lane]

    def remove(self, words: Sequence[Word]) -> None:
        if unwanted := set(words):
            self.words = [word for word in self.words if word not in unwanted]
            self._rows.clear()

    @cached_property
    def columns(self) -> list[Lane]:
        if self.gutter is None:
            return [Lane()]
        return [Lane(right=self.gutter), Lane(left=self.gutter)]

    def is_across_gutter(self, item: Word | Row | Stroke) -> bool:
        return self.gutter is not None and item.left < self.gutter < item.right


def pages_of(inked_pages: Sequence[InkedPage]) -> list[Page]:
    """List the pages in order, each once for every direction that its text has."""
    pages = [page for pair in enumerate(inked_pages, start=1) for page in _directions(*pair)]
    usual_size = median([word.size for page in pages for word in page.words] or [0])
    for page in pages:
        page.remove([word for word in page.words if word.size > WATERMARK * usual_size])
        page.remove(_line_numbers(page))
    _remove_running_heads(pages, len(inked_pages))
    pages = [page for page in pages if page.words]
    _find_gutters(pages)
    by_number = defaultdict(list)
    for page in pages:
        by_number[page.number].append(page)
    for page in pages:
        for other in by_number[page.number]:
            if other is not page:
                page.sideways += _seen_from(page, other)
    return pages


def _directions(number: int, inked: InkedPage) -> Iterator[Page]:
    by_turns = defaultdict(list)
    for text, glyph in identified(inked.glyphs):
        by_turns[glyph.turns].append((text, glyph))
    for turns, glyphs in sorted(by_turns.items()):
        strokes = sorted_strokes(inked.strokes, turns)
        words, unread = words_of(glyphs, strokes.marks)
        yield Page(number, turns, words, strokes.rules, strokes.uprights, unread)


def _seen_from(page: Page, other: Page) -> Iterator[Word]:
    """Yield each phrase of another direction as a word, at the middle of the place that it has."""
    for row in other.rows():
        for phrase in row.phrases:
            box = phrase.left, -phrase.baseline, phrase.right, -phrase.top
            left, bottom, right, top = turned(box, (page.turns - other.turns) % 4)
            yield Word(phrase.text, left, right, phrase.size / 4 - (bottom + top) / 2, phrase.size)


def _line_numbers(page: Page) -> list[Word]:
    """List the numbers in a manuscript's margin, which count up beside all else on the page."""
    others = [word for word in page.words if not word.text.isdecimal()]
    if not others:
        return []
    # A running head may reach into the margin.
    lefts, rights = sorted(word.left for word in others), sorted(word.right for word in others)
    spare = len(others) // 50
    numbers = [word for row in page.rows() for word in row.words if word.text.isdecimal()]
    in_margins = []
    for in_margin in (
        [word for word in numbers if word.right < lefts[spare] and len(word.text) < 6],
        [word for word in numbers if word.left > rights[-1 - spare] and len(word.text) < 6],
    ):
        steps = Counter(int(lower.text) - int(upper.text) for upper, lower in pairwise(in_margin))
        counts_up = max(steps[1], steps[5]) >= max(0.8 * steps.total(), FEWEST_LINE_NUMBERS - 1)
        # The first column of a table may count up too, but its rules reach over it.
        over = [rule for rule in page.rules if counts_up and Lane(*rule[:2]).holds(in_margin[0])]
        if counts_up and len(over) < 2:
            in_margins += in_margin
    return in_margins


def _remove_running_heads(pages: list[Page], n_pages: int) -> None:
    """Remove from the top and foot of each page its number, and what other pages have there too."""

    def key(page: Page, row: Row) -> tuple[int, str]:
        return page.turns, re.sub(r"[\d\s]", "", row.text)

    margins = [(page, margin) for page in pages for margin in _margins(page)]
    places = defaultdict(list)
    for page, margin in margins:
        for row in margin:
            places[key(page, row)].append((page.number, row.baseline))
    fewest = 2 if n_pages < 8 else 3
    for page, margin in margins:
        for row in margin:
            alike = {one for one, level in places[key(page, row)] if abs(level - row.baseline) < 3}
            is_repeated = len(alike) >= fewest
            if not (is_repeated or (row is margin[0] and _PAGE_NUMBER.fullmatch(row.text))):
                break
            page.remove(row.words)


def _margins(page: Page) -> Iterator[list[Row]]:
    """Yield the rows at the top and at the foot, from the edge inward, that may be no content."""
    rows = page.rows()
    for inward, direction in ((rows, 1), (rows[::-1], -1)):
        margin, set_apart = [], []
        for row, following in zip(inward[:MARGIN_ROWS], [*inward[1:], None], strict=False):
            is_inside_rule = any(
                0 < direction * (row.baseline - rule.level) < 2 * row.size for rule in page.rules
            )
            decimals = [word for word in row.numbers if re.search(r"\d[.,]\d+\)?$", word.text)]
            is_of_table = len(row.phrases) > 4 or len(decimals) > 1
            if is_of_table or line_pattern("caption").match(row.text):
                break
            gap = abs(following.baseline - row.baseline) / row.size if following else inf
            if is_inside_rule and gap < 2.2:
                break
            margin.append(row)
            if gap > 1.5:
                set_apart = list(margin)
        yield set_apart


def _find_gutters(pages: list[Page]) -> None:
    """Find the gap between two columns. A page of tables has that of the pages on its side."""
    for page in pages:
        page.gutter = _gutter(page)
    shown = [page for page in pages if page.gutter is not None]
    if 3 * len(shown) < len({page.number for page in pages}):
        return
    for page in pages:
        alike = [other for other in shown if other.turns == page.turns]
        if page.gutter is None and alike:
            distances = {abs(other.number - page.number): other.gutter for other in alike}
            page.gutter = distances[min(distances, key=lambda apart: (apart % 2, apart))]


def _gutter(page: Page) -> float | None:
    """Give the middle of the page's text, if many full lines of prose end or start just by it."""
    phrases = [phrase for row in page.rows() for phrase in row.parts(NARROWEST_GUTTER)]
    prose = [phrase for phrase in phrases if phrase.n_plain_words >= 4 and not phrase.has_values]
    if not prose:
        return None
    left, right = min(phrase.left for phrase in prose), max(phrase.right for phrase in phrases)
    middle, width = (left + right) / 2, right - left
    full = [phrase for phrase in prose if 0.38 * width < phrase.width < 0.52 * width]
    ends = [phrase.right for phrase in full if abs(phrase.right - middle) < 0.06 * width]
    starts = [phrase.left for phrase in full if abs(phrase.left - middle) < 0.06 * width]
    n_across = sum(1 for phrase in prose if phrase.width > 0.6 * width)
    if len(ends) + len(starts) < max(FEWEST_COLUMN_LINES, n_across / 3):
        return None
    if len(starts) >= 3:
        return median(starts) - 4
    return sorted(ends)[-len(ends) // 4] + 4
