"""Which columns each label of a header is over. It may span several, and sit anywhere on them."""

from collections.abc import Iterator
from itertools import groupby

from lifeaudit.tables.layout.blocks import HeaderLine
from lifeaudit.tables.layout.groups import Line, owners, where_slots_repeat
from lifeaudit.tables.layout.sheet import Sheet

# The cells of a line whose label may be over a column: one, or two if it is not clear. None stands
# for no label.
Candidates = tuple[int | None, ...]
Below = list[tuple[str, ...]]  # for each column, its labels in the lower lines


def reaches(sheet: Sheet, lines: list[HeaderLine], first: int) -> list[list[Candidates]]:
    """Return for each line and column the label over it. Columns before `first` are stubs.

    It goes from the lowest line up, as the pattern below a label shows how far that reaches.
    """
    result: list[list[Candidates]] = []
    below: Below = [()] * sheet.width
    for line in reversed(lines):
        reach = _reach(sheet, line, first, below)
        result.insert(0, reach)
        below = [
            (*texts, *(line.cells[owner] for owner in candidates if owner is not None))
            for texts, candidates in zip(below, reach, strict=True)
        ]
    return result


def _reach(sheet: Sheet, line: HeaderLine, first: int, below: Below) -> list[Candidates]:
    labelled = [column for column, text in enumerate(line.cells) if sheet.is_label(text)]
    reach: list[Candidates] = [(None,)] * sheet.width
    for column in labelled:
        reach[column] = (column,)
    settled = {column for column in labelled if not below[column]}  # with nothing to span
    for owner, columns in _marked_spans(sheet, line, labelled):
        reach[columns.start : columns.stop] = [(owner,)] * len(columns)
        settled.update(columns)
    if not any(below):
        return reach
    # A label may start over a stub that comes again, as n does in panels side by side.
    for column in reversed([column for column in labelled if column < first]):
        if below[column] in below[first:] and not sheet.labels.read(line.cells[column]).heads:
            first = column
    for is_settled, run in groupby(range(first, sheet.width), key=settled.__contains__):
        columns_left = list(run)
        if not is_settled:
            reach[columns_left[0] : columns_left[-1] + 1] = _shared(columns_left, labelled, below)
    return reach


def _marked_spans(
    sheet: Sheet, line: HeaderLine, labelled: list[int]
) -> Iterator[tuple[int, range]]:
    """Yield each label that is merged over some columns, or has a short rule under them."""
    rules = [rule for rule in sheet.grid.rules if rule.below == line.row and rule.left > 0]
    spans = [span for span in sheet.grid.spans if span.top == line.row]
    ranges = [range(rule.left, rule.right + 1) for rule in rules]
    ranges += [range(span.left, span.right + 1) for span in spans]
    for columns in ranges:
        inside = [column for column in labelled if column in columns]
        if len(inside) == 1 and len(columns) > 1 and columns.stop <= sheet.width:
            yield inside[0], columns


def _shared(columns: list[int], labelled: list[int], below: Below) -> list[Candidates]:
    """Share some columns out among the labels that stand over them."""
    places = [place for place, column in enumerate(columns) if column in labelled]
    lines = [Line(frozenset([below[column]] if below[column] else [])) for column in columns]
    each_starts_a_group = set(places) <= set(where_slots_repeat(lines))
    reach: list[Candidates] = []
    for place, owner in enumerate(owners(places, lines)):
        left = max((columns[other] for other in places if other <= place), default=None)
        right = min((columns[other] for other in places if other > place), default=None)
        if owner is not None:
            reach.append((columns[owner],))
        elif each_starts_a_group or right is None:
            reach.append((left,))
        else:
            reach.append((left, right))
    return reach
