"""Which rows each label of a stub is for. It may be printed once for several."""

from collections.abc import Hashable
from functools import cache

from lifeaudit.tables.language.facts import (
    FIXED,
    MODEL,
    PARAMETER,
    WORDED,
    Label,
    is_true_value,
)
from lifeaudit.tables.layout.columns import Column
from lifeaudit.tables.layout.groups import Line, owners
from lifeaudit.tables.layout.sheet import Sheet
from lifeaudit.tables.layout.stubs import Stub
from lifeaudit.tables.symbols import parameter_named


def find_groups(sheet: Sheet, rows: list[int], stubs: list[Stub], results: list[Column]) -> None:
    """Set each stub's `owner` for the rows of one section.

    The stubs with the most labels are the inner ones. They are settled first, and their pattern
    then shows where the groups of the others begin.
    """
    counts = [sum(row in stub.printed for row in rows) for stub in stubs]
    errors = {row for stub in stubs if stub.topic != FIXED for row in stub.asides}
    for stub in stubs:
        stub.owner |= {row: row for row in rows if row in stub.printed}
    for count, stub in sorted(zip(counts, stubs, strict=True), key=lambda pair: -pair[0]):
        if not stub.printed:
            continue
        inner = [other for other, its in zip(stubs, counts, strict=True) if its > count]
        own_rows = [row for row in rows if not stub.asides.get(row, Label()).left_out]
        peers = [other for other, its in zip(stubs, counts, strict=True) if its >= count]
        peers = [other for other in peers if other is not stub]
        _join_stacked_values(
            stub, {row: _line(sheet, row, peers, results, False) for row in own_rows}
        )
        lines = [_line(sheet, row, inner, results, row in errors) for row in own_rows]
        _assign(sheet, stub, own_rows, _with_strangers(sheet, stub, own_rows, lines, inner))
        _apply_spans(sheet, stub, own_rows)
        _doubt_after_ragged(sheet, stub, own_rows)


def _line(sheet: Sheet, row: int, inner: list[Stub], results: list[Column], is_error: bool) -> Line:
    """Describe a row by its inner labels, and by the sorts of number that it has."""
    labels = [stub.label(row) for stub in inner]
    meanings = tuple(
        (frozenset(label.facts.items()), label.doubt, label.left_out) for label in labels
    )
    slots = {
        (meanings, column.label.quantity, entry.bracketed or is_error, entry.name)
        for column in results
        for entry in sheet.numbers(sheet.cells(row)[column.index])
    }
    values = [value for label in labels for value in label.facts.values()]
    if len(values) == 1 and isinstance(values[0], float):
        return Line(frozenset(slots), values[0])
    return Line(frozenset(slots))


def _join_stacked_values(stub: Stub, lines: dict[int, Line]) -> None:
    """Make one label of "α = 1" and "β = 3" where they stand below each other in one group."""
    first: int | None = None  # the row at which the present run of such labels began
    taken: set[Hashable] = set()
    for row, line in lines.items():
        facts = stub.printed.get(row, Label()).facts
        if not facts or not all(map(is_true_value, facts)):
            first = None
        elif first is None or facts.keys() & stub.printed[first].facts.keys() or taken & line.slots:
            first, taken = row, set(line.slots)
        else:
            stub.printed[first] = stub.printed[first].stating(stub.printed.pop(row).facts)
            stub.owner[row] = first
            taken |= line.slots


def _with_strangers(
    sheet: Sheet, stub: Stub, rows: list[int], lines: list[Line], inner: list[Stub]
) -> list[Line]:
    """Note for each row the models in a stub that have no such parameter as the row names."""
    parameters = {}
    for place, row in enumerate(rows):
        model = stub.printed.get(row, Label()).facts.get(MODEL)
        if model and (names := sheet.context.parameters_of(str(model))):
            parameters[place] = names

    @cache
    def strangers(symbol: str) -> frozenset[int]:
        lacking = [place for place in parameters if not parameter_named(symbol, parameters[place])]
        is_nobodys = len(lacking) == len(parameters)  # as a covariate is
        return frozenset(() if is_nobodys else lacking)

    result = []
    for row, line in zip(rows, lines, strict=True):
        facts = [other.label(row).facts for other in inner]
        symbol = next((str(some[PARAMETER]) for some in facts if PARAMETER in some), "")
        result.append(line._replace(strangers=strangers(symbol)))
    return result


def _assign(sheet: Sheet, stub: Stub, rows: list[int], lines: list[Line]) -> None:
    labelled = [place for place, row in enumerate(rows) if row in stub.printed]
    column = stub.column.index
    ruled = {rule.below for rule in sheet.grid.rules if rule.left <= column <= rule.right}
    rules = [place + 1 for place, row in enumerate(rows) if row in ruled]
    for row, owner in zip(rows, owners(labelled, lines, rules), strict=True):
        stub.owner[row] = None if owner is None else rows[owner]


def _apply_spans(sheet: Sheet, stub: Stub, rows: list[int]) -> None:
    """Give a label all the rows that it is merged over. Authors often merge it over too few."""
    for span in sheet.grid.spans:
        if span.left == stub.column.index and span.top in stub.printed and span.top in rows:
            for row in range(span.top, span.bottom + 1):
                if row in rows and row not in stub.printed:
                    stub.owner[row] = span.top


def _doubt_after_ragged(sheet: Sheet, stub: Stub, rows: list[int]) -> None:
    """Give no label to the rows after a ragged one, which may have had a new label for them."""
    if stub.column.index == 0 and stub.topic in WORDED:  # that one has a known place
        return
    is_lost = False
    for row in rows:
        is_lost = (is_lost or sheet.grid.rows[row].ragged) and row not in stub.printed
        if is_lost:
            stub.owner[row] = None
