"""The lines of a page in the order in which they are read."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from lifeaudit.tables.document import Line
from lifeaudit.tables.pdf.bodies import Body
from lifeaudit.tables.pdf.captions import Heading
from lifeaudit.tables.pdf.finding import Table
from lifeaudit.tables.pdf.pages import Page
from lifeaudit.tables.pdf.rows import Row, rows_of
from lifeaudit.tables.pdf.words import Word

ACROSS = -1  # in the place of a column's index, for what spans both


class _Block(NamedTuple):
    """Lines that are read together: a table's rows, a caption, or a single line of text."""

    top: float
    column: int
    lines: list[Line]


def lines_of(page: Page, tables: Sequence[Table]) -> Iterator[Line]:
    """Yield a page's lines: the left column before the right, down to whatever spans both."""
    waiting: list[_Block] = []
    for block in sorted(_blocks(page, tables), key=lambda block: block.top):
        if block.column == ACROSS:
            yield from _by_column(waiting)
            yield from block.lines
            waiting = []
        else:
            waiting.append(block)
    yield from _by_column(waiting)


def _by_column(blocks: list[_Block]) -> Iterator[Line]:
    for block in sorted(blocks, key=lambda block: block.column):
        yield from block.lines


def _blocks(page: Page, tables: Sequence[Table]) -> Iterator[_Block]:
    taken: set[Word] = set()
    for table in tables:
        parts: list[Heading | Body] = [*table.headings, *table.bodies]
        for part in (part for part in parts if part.page is page):
            rows, lane = part.rows, part.lane
            caption = table.caption if isinstance(part, Body) else None
            taken.update(word for row in rows for word in row.words)
            column = page.columns.index(lane) if lane in page.columns else ACROSS
            lines = [Line(row.text, page.number, caption) for row in rows]
            yield _Block(rows[0].top, column, lines)

    in_columns = []
    for row in rows_of(word for word in page.words if word not in taken):
        if any(map(page.is_across_gutter, row.phrases)) and not _has_gap_at_gutter(page, row):
            yield _Block(row.top, ACROSS, [Line(row.text, page.number)])
        else:
            in_columns += row.words
    for column, lane in enumerate(page.columns):
        for row in rows_of(filter(lane.holds, in_columns)):
            yield _Block(row.top, column, [Line(row.text, page.number)])


def _has_gap_at_gutter(page: Page, row: Row) -> bool:
    """Say whether a row is two lines, in columns that are closer than two cells would be."""
    assert page.gutter is not None
    return not any(
        word.left < page.gutter + 3 and word.right > page.gutter - 3 for word in row.words
    )
