"""The rows of a table, found by walking from its caption until something else begins."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from math import inf
from statistics import median

from lifeaudit.tables.pdf.captions import CONTINUED, is_caption
from lifeaudit.tables.pdf.pages import Lane, Page
from lifeaudit.tables.pdf.rows import Row
from lifeaudit.tables.pdf.strokes import Stroke
from lifeaudit.tables.pdf.words import Word

DOWN, UP = 1, -1
# In ems, from one baseline or rule to the next.
FIRST_GAP, WIDEST_GAP, WIDEST_RULED_GAP = 6, 3.3, 6
MOST_PROSE_ROWS = 3  # in succession, within the rules of a table
MOST_WORDY_ROWS = 8  # and rules, between two rows of values that no later rule encloses
Item = Row | Stroke


@dataclass(eq=False)
class Body:
    """What one page has of a table."""

    page: Page
    lane: Lane
    rows: list[Row]
    rules: list[Stroke]

    @cached_property
    def words(self) -> set[Word]:
        return {word for row in self.rows for word in row.words}

    @cached_property
    def box(self) -> Stroke:
        items: list[Item] = [*self.rows, *self.rules]
        left, right = min(item.left for item in items), max(item.right for item in items)
        return Stroke(left, right, min(item.top for item in items), max(map(level_of, items)))

    @cached_property
    def value_rows(self) -> list[Row]:
        return [row for row in self.rows if row.has_values]

    @property
    def is_convincing(self) -> bool:
        """Whether it has rows of cells between rules, or else numbers below one another."""
        has_cells = any(len(row.phrases) > 1 or row.has_values for row in self.rows)
        if len(self.rules) > 1 and has_cells:
            return True
        return any(lines_up(row, self.value_rows[:-1]) for row in self.value_rows[-1:])

    @property
    def ends_its_lane(self) -> bool:
        """Whether nothing follows but a remark that it goes on, or a footnote."""
        last = self.rows[-1]
        below = [row for row in self.page.rows(self.lane) if row.top > last.baseline]
        below = [row for row in below if not CONTINUED.search(row.text)]
        return len(below) <= 3 and all(row.size < 0.95 * last.size for row in below)


def level_of(item: Item) -> float:
    return item.baseline if isinstance(item, Row) else item.level


def lines_up(row: Row, others: Sequence[Row]) -> bool:
    """Say whether most of the numbers in a row have one of some other rows above or below them."""
    numbers = [word for other in others[-8:] for word in other.numbers]
    in_line = [
        word
        for word in row.numbers
        if any(word.left < other.right and other.left < word.right for other in numbers)
    ]
    is_only_first = in_line == row.words[:1] and len(row.words) > 1  # as a section's number is
    return 2 * len(in_line) > len(row.numbers) and not is_only_first


def body_from(
    page: Page, lane: Lane, start: float, direction: int, end: float = inf
) -> Body | None:
    """Find the table that begins just past a level of the page, going `DOWN` or `UP`."""
    items = [item for item in _items(page, lane, start, direction) if level_of(item) < end]
    walked = _walk(items, start)
    if direction == DOWN:
        kept = _trimmed(walked, ends_lane=len(walked) == len(items))
    else:
        kept = _trimmed_upward(walked)[::-1]
    rows = [item for item in kept if isinstance(item, Row) and not _says_continued(item)]
    rules = [item for item in kept if isinstance(item, Stroke)]
    return Body(page, lane, rows, rules) if rows else None


def _says_continued(row: Row) -> bool:
    return len(row.phrases) == 1 and bool(CONTINUED.search(row.text))


def _items(page: Page, lane: Lane, start: float, direction: int) -> list[Item]:
    """List the rows and rules past a level, in the order in which they are met."""
    items: list[Item] = [*page.rows(lane), *filter(lane.holds, page.rules)]
    ahead = [item for item in items if direction * (level_of(item) - start) > 0]
    return sorted(ahead, key=lambda item: direction * level_of(item))


def lane_of_rules(page: Page, lane: Lane, caption: Row, direction: int) -> Lane:
    """Narrow a lane to the rules by a caption, on a side that has prose or a figure."""
    rules = [
        rule
        for rule in page.rules
        if rule.left < caption.right and caption.left < rule.right and lane.holds(rule)
        if direction * (rule.level - caption.baseline) > 0
    ][::direction]
    if not rules or abs(rules[0].level - caption.baseline) > FIRST_GAP * caption.size:
        return lane
    first, alike = rules[0], [rule for rule in rules if _are_alike(rule, rules[0])]
    if len(alike) < 2 or any(rule.width > first.width + 4 for rule in rules[:3]):
        return lane
    top, bottom = sorted([first.level, alike[:3][-1].level])

    def rows_in(left: float, right: float) -> list[Row]:
        return [row for row in page.rows(Lane(left, right)) if top < row.baseline < bottom]

    inside = rows_in(first.left, first.right)
    if _are_foreign(rows_in(lane.left, first.left), inside):
        lane = lane._replace(left=first.left)
    if _are_foreign(rows_in(first.right, lane.right), inside):
        lane = lane._replace(right=first.right)
    return lane


def _are_foreign(beside: list[Row], inside: list[Row]) -> bool:
    """Say whether the rows beside a table's rules are prose, or out of line with its own rows."""
    foreign = [
        row
        for row in beside
        if row.n_plain_words >= 4 or all(abs(row.baseline - own.baseline) > 0.5 for own in inside)
    ]
    return 2 * len(foreign) > len(beside)


def _are_alike(rule: Stroke, other: Stroke) -> bool:
    return abs(rule.left - other.left) < 4 and abs(rule.right - other.right) < 4


def _walk(items: list[Item], start: float) -> list[Item]:
    """Take items up to a caption, a wide gap, or prose that the table's rules do not enclose."""
    for index, item in enumerate(items):
        if isinstance(item, Row) and is_caption(item) and not _says_continued(item):
            items = items[:index]
            break
    sizes = [item.size for item in items[:12] if isinstance(item, Row)]
    size = median(sizes or [0])
    walked: list[Item] = []
    widest: Stroke | None = None
    n_prose, last_level = 0, start
    for index, item in enumerate(items):
        is_enclosed = widest is not None and any(
            isinstance(ahead, Stroke) and _are_alike(ahead, widest) for ahead in items[index:]
        )
        allowed = WIDEST_RULED_GAP if is_enclosed else WIDEST_GAP
        if walked and walked[-1] is widest and len(walked) > 3 and isinstance(item, Row):
            allowed = WIDEST_GAP
        if abs(level_of(item) - last_level) > size * (allowed if walked else FIRST_GAP):
            break
        if isinstance(item, Stroke):
            if widest is None or item.width > widest.width - 4:
                widest = item
        elif item.is_prose:
            n_prose += 1
            is_before_first_rule = widest is None and len(walked) < MOST_PROSE_ROWS
            sticks_out = widest and (item.left < widest.left - 4 or item.right > widest.right + 4)
            is_inside = is_enclosed and not sticks_out and n_prose <= MOST_PROSE_ROWS
            if not (is_inside or (is_before_first_rule and _meets_rule(items[index:]))):
                break
        elif len(item.phrases) > 1:
            n_prose = 0
        walked.append(item)
        last_level = level_of(item)
    return walked


def _meets_rule(items: list[Item]) -> bool:
    return any(isinstance(item, Stroke) for item in items[: MOST_PROSE_ROWS + 1])


def _long_rules(items: list[Item]) -> list[int]:
    """Give the indices of the rules that run along most of the table."""
    widths = [item.width for item in items if isinstance(item, Stroke) or item.has_values]
    return [
        index
        for index, item in enumerate(items)
        if isinstance(item, Stroke) and item.width > 0.7 * max(widths)
    ]


def _value_rows(items: list[Item]) -> list[int]:
    """Give the indices of the rows of values, but not of a figure's or an equation's numbers."""
    rules = _long_rules(items)
    indices: list[int] = []
    values: list[Row] = []
    for index, item in enumerate(items):
        if not isinstance(item, Row) or not (item.has_values or item.numbers == item.words):
            continue
        is_ruled_off = bool(rules) and index < rules[-1]
        is_after_end = bool(values) and len(rules) > 2 and not is_ruled_off
        is_early = len(values) < 3 and not is_after_end
        follows = not values or (
            index - indices[-1] <= MOST_WORDY_ROWS and abs(item.size / values[-1].size - 1) < 0.25
        )
        if is_ruled_off or (follows and (is_early or lines_up(item, values))):
            indices.append(index)
            values.append(item)
    return indices


def _trimmed(items: list[Item], ends_lane: bool) -> list[Item]:
    """Cut off what follows the last row of values and the rule that closes it, such as notes."""
    rules, with_values = _long_rules(items), _value_rows(items)
    if not with_values:
        return items[: rules[-1] + 1] if len(rules) > 1 and rules[-1] > 1 else items
    last = with_values[-1]
    closing = next((rule for rule in rules if rule > last), last)
    between = [item for item in items[last + 1 : closing] if isinstance(item, Row)]
    is_ruled_above = bool(rules) and rules[0] < last
    if any(row.is_prose for row in between) or (between and not is_ruled_above):
        closing = last
    rest = [item for item in items[closing + 1 :] if isinstance(item, Row)]
    is_next_header = ends_lane and len(rest) <= 2 and all(len(row.phrases) > 2 for row in rest)
    # The labels of a group that the page cuts short may hang below its last row.
    are_labels = ends_lane and closing == last and all(len(row.words) < 4 for row in rest)
    return items if rest and (is_next_header or (are_labels and rules)) else items[: closing + 1]


def _trimmed_upward(items: list[Item]) -> list[Item]:
    """Cut off the notes below a table, and what stands above its top rule or its header."""
    rules = _long_rules(items)
    if not rules:
        items = _up_to_blank_line(items)
    with_values = _value_rows(items)
    if len(rules) > 1 and not any(index > rules[-1] for index in with_values):
        has_header_above = len(rules) == 2 and _is_header(items[rules[-1] + 1 :][:1])
        if not has_header_above:
            return items[min(rules[0], *with_values[:1], len(items)) : rules[-1] + 1]
    if not with_values:
        return []
    rows = [item for item in items[: with_values[-1] + 1] if isinstance(item, Row)]
    pitch = median([low.baseline - high.baseline for low, high in pairwise(rows)] or [rows[0].size])
    end = with_values[-1] + 1
    while end < len(items) and level_of(items[end - 1]) - level_of(items[end]) < 1.6 * pitch:
        end += 1
    return items[min([*rules[:1], with_values[0]]) : end]


def _up_to_blank_line(items: list[Item]) -> list[Item]:
    """Stop at a blank line above a header, unless more rows of the same sort come above that."""
    rows = [item for item in items if isinstance(item, Row)]
    for count, (low, high) in enumerate(pairwise(rows), start=1):
        values = [row for row in rows[:count] if row.has_values]
        is_blank = low.baseline - high.baseline > 2 * low.size
        is_more = len(high.phrases) > 1 and (lines_up(high, values) or not high.numbers)
        if values and is_blank and not is_more and not lines_up(low, values[:-1]):
            return items[: items.index(high)]
    return items


def _is_header(items: list[Item]) -> bool:
    return any(isinstance(item, Row) and len(item.phrases) > 2 for item in items)
