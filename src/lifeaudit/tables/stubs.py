"""From the stubs of a block, the columns that hold labels, to the labels of each row."""

import re
from collections.abc import Hashable
from dataclasses import dataclass, replace
from itertools import pairwise

from lifeaudit.tables.blocks import Block
from lifeaudit.tables.columns import Column
from lifeaudit.tables.entries import entries
from lifeaudit.tables.facts import (
    ANYTHING,
    AT,
    COUNTER,
    DATA,
    FIXED,
    FORMULA,
    LABEL,
    METHOD,
    MODEL,
    PARAMETER,
    QUANTITY,
    TRUE,
    WORDED,
    Label,
    combined,
    true_values,
    value_of,
)
from lifeaudit.tables.groups import Line, owners
from lifeaudit.tables.lines import model_votes, read_as, reconsidered, sure_methods, with_partners
from lifeaudit.tables.sheet import Sheet
from lifeaudit.tables.symbols import parameter_named
from lifeaudit.tables.transcript import STANDARD_ERROR

SYMBOLS = "symbols"  # of several estimates in one cell, as in "α, β"


@dataclass
class Stub:
    """A column of labels. `printed` has them by the rows in which they stand."""

    column: Column
    topic: str  # what all of them are, if they are models, methods, data sets or the like
    printed: dict[int, Label]
    owner: dict[int, int | None]  # for each row, the row that has its label
    asides: dict[int, Label]  # labels that are only for their own row, as SE under a model is

    def label(self, row: int) -> Label:
        """Return what this column says of a row."""
        owner = self.owner.get(row)
        if row not in self.owner:
            label = Label()
        elif owner is None:
            name = repr(self.column.title) if self.column.title else self.column.index + 1
            label = Label(
                doubt=f"it is not clear which label in column {name} is theirs: "
                "repeat each label on all of its rows"
            )
        else:
            label = self.printed[owner]
        aside = self.asides.get(row, Label())
        return replace(label.stating(aside.facts), left_out=label.left_out or aside.left_out)

    @property
    def sort(self) -> Hashable:
        """What is the same for two stubs that do the same job in panels side by side."""
        topics = frozenset(topic for label in self.printed.values() for topic in label.facts)
        return self.topic or (self.column.label.heads, topics)


def stubs_of(sheet: Sheet, block: Block, columns: list[Column]) -> list[Stub]:
    """Read the labels in a block's stubs, and find the rows that each label is for."""
    stubs = []
    for column in columns:
        if column.is_stub and not column.label.left_out:
            topic = _topic(sheet, block, column, columns, stubs)
            stubs.append(_read(sheet, block, column, topic))
    results = [column for column in columns if not column.is_stub]
    for section in block.sections:
        _find_groups(sheet, section.rows, stubs, results)
    return stubs


def stubs_for(stubs: list[Stub], column: int) -> list[Stub]:
    """Return the stubs that label a column: of each sort the nearest on its left, or else right."""
    nearest: dict[Hashable, Stub] = {}
    left = [stub for stub in stubs if stub.column.index < column]
    right = [stub for stub in stubs if stub.column.index > column]
    for stub in [*reversed(left), *right]:
        nearest.setdefault(stub.sort, stub)
    return sorted(nearest.values(), key=lambda stub: stub.column.index)


def _topic(
    sheet: Sheet, block: Block, column: Column, columns: list[Column], earlier: list[Stub]
) -> str:
    """Return what the labels of a stub are, by its header or else by the labels themselves."""
    heads = column.label.heads
    has_models_across = any(other.model_place for other in columns)
    headings = {heading for other in columns if other.is_stub for heading in other.label.heads}
    if heads == (MODEL,) and has_models_across:  # the corner then heads the row
        return ""
    if heads == (MODEL,) and LABEL in headings:
        return FORMULA
    if heads == (LABEL,):
        return MODEL
    if len(heads) == 1 and heads[0] in WORDED and heads != (ANYTHING,):
        return heads[0]
    texts = [text for row in block.rows if sheet.is_words(text := sheet.cells(row)[column.index])]
    if MODEL not in sheet.kind.facts or not texts:
        return ""
    labels = [sheet.labels.read(text) for text in texts]
    header_says_what = any(
        other.label.is_specific or PARAMETER in other.label.facts
        for other in columns
        if not other.is_stub
    )
    has_models = any(sheet.labels.is_model(text) for text in texts)
    if sure_methods(sheet, texts) and header_says_what and not has_models:
        return METHOD
    if any(DATA in label.facts for label in labels) and not has_models:
        return DATA
    is_first_of_models = not headings & {MODEL, LABEL} and all(
        stub.topic != MODEL for stub in earlier
    )
    votes = model_votes(
        sheet, [text for text in texts if sheet.labels.read(text).quantity != STANDARD_ERROR]
    )
    if not has_models_across and (
        votes > 0 or (is_first_of_models and (votes == 0 or (header_says_what and has_models)))
    ):
        return MODEL
    return ""


def _read(sheet: Sheet, block: Block, column: Column, topic: str) -> Stub:
    stub = Stub(column, topic, {}, {}, {})
    texts = {row: sheet.cells(row)[column.index] for row in block.rows}
    texts = {
        row: text for row, text in texts.items() if sheet.is_words(text) or sheet.numbers(text)
    }
    if topic == MODEL:
        texts = _with_symbols_joined(sheet, texts)
    for row, text in texts.items():
        label = _label(sheet, column, topic, text)
        is_error = label.facts == {QUANTITY: STANDARD_ERROR} and topic in (MODEL, DATA)
        if is_error or topic == FIXED:
            stub.asides[row] = label
        else:
            stub.printed[row] = label
    if topic not in (MODEL, FORMULA, DATA):
        rows = list(stub.printed)
        numbers = [
            [
                entry
                for index, cell in sheet.numbers_in(row).items()
                if index > column.index
                for entry in cell
            ]
            for row in rows
        ]
        own = [texts[row] if not topic or stub.printed[row].quantity else "" for row in rows]
        labels = reconsidered(sheet, own, list(stub.printed.values()), numbers)
        stub.printed = dict(zip(rows, with_partners(sheet, labels)[0], strict=True))
    return stub


def _with_symbols_joined(sheet: Sheet, texts: dict[int, str]) -> dict[int, str]:
    """Join a model's label to its list of symbols, where that has been put on the next line."""
    joined = dict(texts)
    for row, text in texts.items():
        is_list = (
            text.startswith("(") and sheet.labels.symbols(text) and not sheet.labels.is_model(text)
        )
        if is_list and row - 1 in joined and not joined[row - 1].endswith(")"):
            joined[row - 1] += joined.pop(row)
    return joined


def _label(sheet: Sheet, column: Column, topic: str, text: str) -> Label:
    """Read one label of a stub."""
    heads = column.label.heads
    if topic == FORMULA:
        return Label({FORMULA: text})
    if topic == FIXED:
        return _held(sheet, text)
    if topic in (MODEL, METHOD, DATA):
        return read_as(sheet, topic, text)
    if not sheet.numbers(text) or text in sheet.context.columns:
        if (
            topic == PARAMETER
            and AT not in sheet.kind.facts
            and len(symbols := sheet.labels.symbols(text)) > 1
        ):
            return Label({SYMBOLS: ";".join(symbols)})
        label = replace(read_as(sheet, topic, text), heads=())
        is_value = heads and heads[0] not in (*WORDED, COUNTER)
        if is_value and not (label.facts or label.doubt or label.left_out):
            return sheet.labels.not_understood(text)
        return label
    if len(sheet.labels.numbers(text)) > 1:
        return sheet.stated_by(text, heads)
    if heads in ((TRUE,), (PARAMETER,)):
        parameter = column.label.facts.get(PARAMETER)
        return sheet.stated_by(text, [value_of(str(parameter)) if parameter else TRUE])
    if heads == (COUNTER,) or (not heads and _only_counts(sheet, column, text)):
        return Label()
    if heads and heads[0] not in WORDED:
        return sheet.stated_by(text, heads[:1])
    return Label(
        doubt=column.label.doubt
        or f"column {column.index + 1} has no header that says what its numbers are"
    )


def _only_counts(sheet: Sheet, column: Column, text: str) -> bool:
    """Say whether a number under no known header is only the number of its row."""
    numbers = [
        entry.text for entry in sheet.numbers_under(column.index, range(len(sheet.grid.rows)))
    ]
    counts = [str(count) for count in range(1, len(numbers) + 1)]
    return numbers == counts and not re.search(r"[^\W\d]", column.title)


def _held(sheet: Sheet, text: str) -> Label:
    """Read the values at which a fit holds some parameters, as in "shape=1 scale=2"."""
    held = entries(text, sheet.grid.decimal_mark) or []
    if not held or not all(entry.name and entry.text[:1] not in "<>" for entry in held):
        return sheet.labels.not_understood(text)
    return Label({value_of(entry.name): float(entry.text) for entry in held})


def _find_groups(sheet: Sheet, rows: list[int], stubs: list[Stub], results: list[Column]) -> None:
    """Find which label each row of a section has in each stub, from the fullest stub outwards."""

    def count(stub: Stub) -> int:
        return sum(row in stub.printed for row in rows)

    counts = {stub.column.index: count(stub) for stub in stubs}
    ordered = sorted(stubs, key=lambda stub: (count(stub), stub.column.index), reverse=True)
    for stub in ordered:
        if not stub.printed:
            continue
        inner = [
            other for other in ordered if counts[other.column.index] > counts[stub.column.index]
        ]
        lines = [_line(sheet, row, inner, stubs, results) for row in rows]
        _join_stacked_values(sheet, rows, stub, lines)
        labelled = [place for place, row in enumerate(rows) if row in stub.printed]
        if stub.topic == MODEL:
            lines = _with_strangers(sheet, rows, lines, stub, inner)
        column = stub.column.index
        ruled = {rule.below for rule in sheet.grid.rules if rule.left <= column <= rule.right}
        rules = [place + 1 for place, row in enumerate(rows) if row in ruled]
        for row, owner in zip(rows, owners(labelled, lines, rules), strict=True):
            stub.owner[row] = None if owner is None else rows[owner]
        _apply_spans(sheet, rows, stub)
        _doubt_after_ragged(sheet, rows, stub)


def _line(
    sheet: Sheet, row: int, inner: list[Stub], stubs: list[Stub], results: list[Column]
) -> Line:
    """Describe a row by its inner labels, and by the sorts of number that it has."""
    labels = tuple(
        frozenset(stub.label(row).facts.items()) or stub.label(row).doubt for stub in inner
    )
    is_aside = any(row in stub.asides and stub.topic != FIXED for stub in stubs)
    cells = sheet.cells(row)
    slots = {
        (labels, column.label.quantity, entry.bracketed or is_aside, entry.name)
        for column in results
        for entry in sheet.numbers(cells[column.index])
    }
    values = list(inner[0].label(row).facts.values()) if len(inner) == 1 else []
    is_number = len(values) == 1 and isinstance(values[0], float)
    return Line(frozenset(slots), float(values[0]) if is_number else None)


def _with_strangers(
    sheet: Sheet, rows: list[int], lines: list[Line], stub: Stub, inner: list[Stub]
) -> list[Line]:
    """Note for each row the models that have no such parameter as it names."""
    models = {
        place: stub.printed[row].facts.get(MODEL)
        for place, row in enumerate(rows)
        if row in stub.printed
    }
    names = {
        place: sheet.context.parameters_of(str(model)) for place, model in models.items() if model
    }
    result = []
    for row, line in zip(rows, lines, strict=True):
        symbols = [
            str(other.label(row).facts[PARAMETER])
            for other in inner
            if PARAMETER in other.label(row).facts
        ]
        lacking = {
            place
            for place, own in names.items()
            if own and symbols and not parameter_named(symbols[0], own)
        }
        is_anyones = len(lacking) < sum(map(bool, names.values()))  # a covariate is nobody's
        result.append(line._replace(strangers=frozenset(lacking if is_anyones else ())))
    return result


def _join_stacked_values(sheet: Sheet, rows: list[int], stub: Stub, lines: list[Line]) -> None:
    """Make one label of "α = 1" and "β = 3" where they stand below each other in one group."""
    first, taken = None, set[Hashable]()
    for (before, row), (line_before, line) in zip(pairwise(rows), pairwise(lines), strict=True):
        if before in stub.printed:
            first, taken = before, set(line_before.slots)
        label = stub.printed.get(row)
        if first is None or label is None:
            first = None
            continue
        upper = stub.printed[first]
        are_values = all(
            one.facts and len(true_values(one.facts)) == len(one.facts) for one in (upper, label)
        )
        if are_values and not upper.facts.keys() & label.facts.keys() and not taken & line.slots:
            stub.printed[first] = combined(upper, stub.printed.pop(row), sheet.kind)
            taken |= line.slots


def _apply_spans(sheet: Sheet, rows: list[int], stub: Stub) -> None:
    """Give a label all the rows that it is merged over. Authors often merge it over too few."""
    for span in sheet.grid.spans:
        if span.left == stub.column.index and span.top in stub.printed and span.top in rows:
            for row in range(span.top, span.bottom + 1):
                if row in rows and row not in stub.printed:
                    stub.owner[row] = span.top


def _doubt_after_ragged(sheet: Sheet, rows: list[int], stub: Stub) -> None:
    """Give no label to the rows after a ragged one, which may have had a new number for them."""
    if stub.column.index == 0 and stub.topic in WORDED:
        return
    is_lost = False
    for row in rows:
        is_lost = (is_lost or sheet.grid.rows[row].ragged) and row not in stub.printed
        if is_lost:
            stub.owner[row] = None
