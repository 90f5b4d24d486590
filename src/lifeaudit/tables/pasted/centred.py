"""Labels on a line of their own, in the middle of a group with an even number of rows."""

from bisect import bisect_left
from itertools import groupby

from lifeaudit.tables.draft import Draft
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
        has_only_values = all(Word(cell, 0, 0).is_value for cell in row.cells[n_stub:])
        return has_only_values and len(row.cells) > n_stub and not (row.ragged or index in titles)

    for in_body, run in groupby(range(len(draft.rows)), key=is_in_body):
        if in_body:
            indices = list(run)
            full = [index for index in indices if any(draft.rows[index].cells[n_stub:])]
            for column in range(n_stub):
                _span_column(draft, indices, full, column)
    # The lines that labels have left would count as rules.
    return draft.keeping_rows([index for index, row in enumerate(draft.rows) if any(row.cells)])


def _stub_width(rows: list[Row]) -> int:
    """Count the columns before the first with results. If none shows them, that is the last."""
    placed = [row.cells for row in rows if not row.ragged and len(row.cells) > 1]
    with_results = (
        column
        for cells in placed
        for column, cell in enumerate(cells)
        if Word(cell, 0, 0).is_result
    )
    return min(with_results, default=max(map(len, placed), default=1) - 1)


def _span_column(draft: Draft, indices: list[int], full: list[int], column: int) -> None:
    """Span the groups of one column. `full` has the rows with results, among all `indices`."""
    labelled = [index for index in indices if draft.rows[index].cells[column]]
    with_results = set(full)
    if with_results.issuperset(labelled):
        return
    groups = []
    start = 0
    for index in labelled:
        n_above = bisect_left(full, index) - start
        size = 2 * n_above + 1 if index in with_results else 2 * n_above
        groups.append(full[start : start + size])
        if size <= 0 or len(groups[-1]) < size or index < groups[-1][0]:
            return
        start += size
    if start != len(full):
        return
    for index, group in zip(labelled, groups, strict=True):
        label = draft.rows[index].cells[column]
        draft.rows[index].cells[column] = ""
        draft.rows[group[0]].cells[column] = label
        draft.spans.append(Span(group[0], column, group[-1], column))
