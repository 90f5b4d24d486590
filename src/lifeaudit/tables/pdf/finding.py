"""The tables of a paper: which rows belong to each caption, on its page and on those after it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from math import inf
from statistics import median

from lifeaudit.tables.document import Caption
from lifeaudit.tables.pdf.bodies import DOWN, UP, Body, body_from, lane_of_rules
from lifeaudit.tables.pdf.captions import Heading, headings_of
from lifeaudit.tables.pdf.pages import Lane, Page
from lifeaudit.tables.pdf.words import Word


@dataclass(eq=False)
class Table:
    """A table, with its caption and its rows on each page that has them."""

    headings: list[Heading]
    bodies: list[Body] = field(default_factory=list)

    @property
    def caption(self) -> Caption:
        first = self.headings[0]
        return Caption(first.number, first.text, first.page.number)


def tables_of(pages: Sequence[Page]) -> list[Table]:
    """List the tables in order. One whose rows are not text, as in a picture, has no body."""
    headings = [heading for page in pages for heading in headings_of(page)]
    plain_numbers = {heading.number for heading in headings if heading.is_plain}
    headings = [one for one in headings if one.is_plain or one.number not in plain_numbers]
    bodies = _own_bodies(headings, pages)
    taken = {word for body in bodies.values() for word in body.words}
    with_body = {heading.number for heading in bodies}
    tables: list[Table] = []
    for heading in headings:
        body = bodies.get(heading)
        if body is None and (heading.number in with_body or not heading.is_plain):
            continue
        table = next((one for one in tables[::-1] if _is_continued_by(one, heading)), None)
        if table is None:
            table = Table([])
            tables.append(table)
        table.headings.append(heading)
        while body:
            table.bodies.append(body)
            taken |= body.words
            body = _continuation(table, pages, taken)
    return tables


def _is_continued_by(table: Table, heading: Heading) -> bool:
    first = table.headings[0]
    last_page = (table.bodies or table.headings)[-1].page.number
    says_nothing_new = heading.says_continued or heading.text in ("", first.text)
    is_next = 0 <= heading.page.number - last_page <= 2
    return heading.number == first.number and says_nothing_new and is_next


def _own_bodies(headings: list[Heading], pages: Sequence[Page]) -> dict[Heading, Body]:
    """Give each caption the rows below or above it, so that no two captions have the same.

    The captions that have rows on one side alone show which side is the paper's custom.
    """
    choices = {heading: _sides(heading, pages) for heading in headings}
    votes = sum(next(iter(sides)) for sides in choices.values() if len(sides) == 1)
    bodies: dict[Heading, Body] = {}
    taken: set[Word] = set()

    def preference(heading: Heading, side: int) -> tuple[bool, float]:
        body = choices[heading][side]
        if side == DOWN:
            gap = body.box.top - heading.rows[-1].baseline - heading.rows[0].size
        else:
            gap = heading.rows[0].top - body.box.bottom
        return side * votes < 0, gap if body.page is heading.page else heading.rows[0].size

    while choices := {heading: sides for heading, sides in choices.items() if sides}:
        heading = min(choices, key=lambda one: (not one.is_plain, len(choices[one])))
        side = min(choices[heading], key=lambda side: preference(heading, side))
        bodies[heading] = choices.pop(heading)[side]
        taken = bodies[heading].words
        for other, sides in choices.items():
            choices[other] = {
                side: body
                for side, body in sides.items()
                if body.page is not bodies[heading].page or taken.isdisjoint(body.words)
            }
    return bodies


def _sides(heading: Heading, pages: Sequence[Page]) -> dict[int, Body]:
    """Give what looks like a table below a caption and above it."""
    page, lane, first, last = heading.page, heading.lane, heading.rows[0], heading.rows[-1]
    if rule := heading.side_rule:
        margin = page.rows(lane._replace(right=rule.left))
        end = next((row.top - 2 for row in margin if row.top > last.baseline), inf)
        beside = body_from(page, lane._replace(left=rule.left - 2), rule.top - 1, DOWN, end)
        if beside and beside.is_convincing:
            return {DOWN: beside}
    below = body_from(page, lane_of_rules(page, lane, last, DOWN), last.baseline + 1, DOWN)
    is_last = not any(row.top > last.baseline for row in page.rows(lane))
    if is_last:
        below = _at_top_of_next(page, lane, pages)
    above = body_from(page, lane_of_rules(page, lane, first, UP), first.top, UP)
    sides = {}
    if below and (below.is_convincing or _is_cut_short(below)):
        sides[DOWN] = below
    if above and above.is_convincing and heading.is_plain:
        sides[UP] = above
    if not heading.is_plain and below and len(below.rules) < 2:
        return {}
    return sides


def _is_cut_short(body: Body) -> bool:
    """Say whether a page ends after the first rows of a table, or it has only one of values."""
    has_cells = any(len(row.phrases) > 1 or row.has_values for row in body.rows)
    return has_cells and (body.ends_its_lane or (len(body.rows) > 1 and bool(body.value_rows)))


def _at_top_of_next(page: Page, lane: Lane, pages: Sequence[Page]) -> Body | None:
    """Find the rows of a table that start the next column, or else the next page."""
    if len(page.columns) > 1 and lane == page.columns[0]:
        following, lane = page, page.columns[1]
    else:
        alike = [one for one in pages if (one.number, one.turns) == (page.number + 1, page.turns)]
        if not alike:
            return None
        following, lane = alike[0], Lane() if lane == Lane() else alike[0].columns[0]
    rows = following.rows(lane)
    if not rows:
        return None
    return body_from(following, lane, rows[0].top - 1.5 * rows[0].size, DOWN)


def _continuation(table: Table, pages: Sequence[Page], taken: set[Word]) -> Body | None:
    """Find the rows that go on from the foot of a page, without a caption of their own."""
    last = table.bodies[-1]
    if not last.ends_its_lane:
        return None
    body = _at_top_of_next(last.page, last.lane, pages)
    if body is None or not body.value_rows or not taken.isdisjoint(body.words):
        return None
    is_left_open = bool(last.rules) and last.rules[-1].level < last.rows[-1].baseline
    if not last.value_rows or (is_left_open and body.rules):
        return body
    counts = {len(row.numbers) for row in last.value_rows}
    is_as_full = sum(1 for row in body.value_rows if len(row.numbers) in counts)
    widths = [median(row.width for row in one.value_rows) for one in (last, body)]
    is_as_wide = min(widths) > 0.6 * max(widths)
    return body if 2 * is_as_full >= len(body.value_rows) and is_as_wide else None
