"""Labels on a line of their own, in the middle of a group with an even number of rows."""

from itertools import groupby
from statistics import mode

from lifeaudit.tables.draft import Draft
from lifeaudit.tables.entries import entries
from lifeaudit.tables.grid import Row, Span
from lifeaudit.tables.pasted.words import Word


def span_lone_labels(draft: Draft) -> Draft:
    """Move such labels to the first rows of their groups, as cells that span them.

    This is done only where the labels of a column, each taken as the middle of its group, share
    out the rows exactly. A line that is left blank is dropped.
    """
    titles = {span.top for span in draft.spans if span.right > span.left}
    n_stub = _stub_width(draft.rows)

    def is_in_body(index: int) -> bool:
        row = draft.rows[index]
        has_results = any(entries(cell) for cell in row.cells[n_stub:])
        is_lone = len(row.cells) > n_stub and not any(row.cells[n_stub:])
        return index not in titles and not row.ragged and (has_results or is_lone)

    for in_body, run in groupby(range(len(draft.rows)), key=is_in_body):
        if in_body:
            indices = list(run)
            full = [index for index in indices if any(draft.rows[index].cells[n_stub:])]
            for column in range(n_stub):
                _span_column(draft, indices, full, column)
    return _without_blank_rows(draft)


def _stub_width(rows: list[Row]) -> int:
    """Count the columns up to the last that has a label on a line without results."""
    lasts = {
        index: max(column for column, cell in enumerate(row.cells) if cell)
        for index, row in enumerate(rows)
        if not row.ragged and any(row.cells) and len(row.cells) > 1
    }
    if not lasts:
        return 0
    usual = mode(lasts.values())
    lone = [
        last
        for index, last in lasts.items()
        if last < usual and not _has_results(rows[index]) and _is_amid(rows, index)
    ]
    return max(lone, default=-1) + 1


def _is_amid(rows: list[Row], index: int) -> bool:
    """Say whether a line stands between two rows with numbers, as a header does not."""
    around = rows[max(index - 1, 0) : index] + rows[index + 1 : index + 2]
    return len(around) == 2 and all(any(map(entries, row.cells[1:])) for row in around)


def _has_results(row: Row) -> bool:
    return any(Word(cell, 0, 0).is_result for cell in row.cells)


def _span_column(draft: Draft, indices: list[int], full: list[int], column: int) -> None:
    """Span the groups of one column. `full` has the rows with results, among all `indices`."""
    labelled = [index for index in indices if draft.rows[index].cells[column]]
    if set(labelled) <= set(full):
        return
    groups = []
    start = 0
    for index in labelled:
        n_above = sum(1 for other in full[start:] if other < index)
        size = 2 * n_above + 1 if index in full else 2 * n_above
        groups.append(full[start : start + size])
        if size == 0 or len(groups[-1]) < size or index < groups[-1][0]:
            return
        start += size
    if start != len(full):
        return
    for index, group in zip(labelled, groups, strict=True):
        label = draft.rows[index].cells[column]
        draft.rows[index].cells[column] = ""
        draft.rows[group[0]].cells[column] = label
        draft.spans.append(Span(group[0], column, group[-1], column))


def _without_blank_rows(draft: Draft) -> Draft:
    """Drop the lines that labels have left, which would otherwise count as rules."""
    kept = [index for index, row in enumerate(draft.rows) if any(row.cells)]
    return draft.keeping_rows(kept)
