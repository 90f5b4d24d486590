"""The parts of a pasted table, each of which may have its columns in other places."""

from collections.abc import Sequence

from lifeaudit.tables.draft import FULL_WIDTH, Draft
from lifeaudit.tables.grid import Rule
from lifeaudit.tables.pasted.aligned import Layout, draft_of_layout, layout_of
from lifeaudit.tables.pasted.centred import span_lone_labels
from lifeaudit.tables.pasted.columns import Column
from lifeaudit.tables.pasted.lines import Line, Role, lines_of
from lifeaudit.tables.pasted.unaligned import draft_of_words
from lifeaudit.tables.pasted.words import IsOneLabel

MOST_LINES = 60  # a page: more are not laid out anew with each part that follows them


def draft_of_pasted(texts: list[str], is_one_label: IsOneLabel) -> Draft:
    """Find the columns by the places of the words if they are aligned, or else by their order."""
    return draft_of_lines(lines_of(texts, is_one_label), is_one_label)


def draft_of_lines(lines: list[Line], is_one_label: IsOneLabel) -> Draft:
    """Do what `draft_of_pasted` does, for lines that have their words and roles."""
    layouts = _layouts(lines)
    if not any(layout.is_aligned for layout in layouts):
        draft = draft_of_words(lines, is_one_label)
    else:
        draft = Draft()
        for layout in layouts:
            _append(draft, _draft_of_part(layout, draft, is_one_label))
    for index, line in enumerate(lines):
        if line.follows_rule and not line.starts_page:
            draft.rules.append(Rule(index - 1, 0, FULL_WIDTH))
    return span_lone_labels(draft)


def _layouts(lines: list[Line]) -> list[Layout]:
    """Lay out each page, and each table below a header of its own, apart unless they line up."""
    layouts: list[Layout] = []
    for part in _parts(lines):
        alone = layout_of(part)
        if layouts and len(layouts[-1].lines) < MOST_LINES:
            together = layout_of([*layouts[-1].lines, *part])
            if _line_up(layouts[-1], alone, together):
                layouts[-1] = together
                continue
        layouts.append(alone)
    return layouts


def _parts(lines: list[Line]) -> list[list[Line]]:
    parts: list[list[Line]] = []
    has_body = False
    for line in lines:
        if not parts or (has_body and (line.starts_page or line.role is Role.HEADER)):
            parts.append([])
            has_body = False
        parts[-1].append(line)
        has_body |= line.role is Role.BODY
    return parts


def _line_up(above: Layout, below: Layout, together: Layout) -> bool:
    if len(together.misfits) > len(above.misfits) + len(below.misfits):
        return False
    starts_page = any(line.starts_page for line in below.lines)
    if not starts_page and not _has_header(below.lines):
        return True
    fewer, more = sorted([above.columns, below.columns], key=len)
    # On a new page the columns have moved, and may overlap the wrong ones by chance.
    have_moved = starts_page and not all(_keeps_its_place(column, more) for column in fewer)
    return len(together.columns) <= len(more) and not have_moved


def _keeps_its_place(column: Column, others: list[Column]) -> bool:
    return any(
        column.start == other.start
        or column.end == other.end
        or abs(column.start + column.end - other.start - other.end) <= 1
        for other in others
    )


def _has_header(lines: Sequence[Line]) -> bool:
    """Say whether a header reaches as far right as the numbers, as a section's title does not."""
    last_start = max((line.words[-1].start for line in lines if line.role is Role.BODY), default=0)
    return any(
        line.role is Role.HEADER and len(line.phrases) > 1 and line.words[-1].end >= last_start
        for line in lines
    )


def _has_header_on_page_before(lines: Sequence[Line]) -> bool:
    """Say whether a page ends between a header and its first row, so that their places differ."""
    first_row = next(index for index, line in enumerate(lines) if line.role is Role.BODY)
    breaks = [index for index in range(first_row + 1) if lines[index].starts_page]
    if not breaks:
        return False
    before, after = lines[: breaks[-1]], lines[breaks[-1] : first_row]
    return Role.HEADER in {line.role for line in before} - {line.role for line in after}


def _draft_of_part(layout: Layout, above: Draft, is_one_label: IsOneLabel) -> Draft:
    if layout.is_aligned and not _has_header_on_page_before(layout.lines):
        part = draft_of_layout(layout, is_one_label)
    else:
        part = draft_of_words(layout.lines, is_one_label)
    widths = [len(row.cells) for row in above.rows if not row.ragged and len(row.cells) > 1]
    if not widths or _has_header(layout.lines):
        return part
    # A page without a header has the columns of the last one, if it has as many.
    for index, row in enumerate(part.rows):
        is_title = len(row.cells) == 1 and layout.lines[index].role is not Role.BODY
        if len(row.cells) != widths[-1] and not is_title:
            part.rows[index] = row._replace(cells=list(filter(None, row.cells)), ragged=True)
    return part


def _append(draft: Draft, part: Draft) -> None:
    offset = len(draft.rows)
    draft.spans += [
        span._replace(top=span.top + offset, bottom=span.bottom + offset)
        for span in part.spans
        if not part.rows[span.top].ragged
    ]
    draft.rows += part.rows
