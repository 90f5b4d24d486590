"""The labels in a block's stubs, which are the columns that label its rows."""

from collections.abc import Hashable
from dataclasses import dataclass, field, replace

from lifeaudit.tables.entries import Entry, entries
from lifeaudit.tables.language.facts import (
    ANYTHING,
    COUNTER,
    DATA,
    FIXED,
    FORMULA,
    HYPOTHESIS,
    LABEL,
    METHOD,
    MODEL,
    PARAMETER,
    QUANTITY,
    RANK,
    SYMBOLS,
    TRUE,
    WORDED,
    Label,
    value_of,
)
from lifeaudit.tables.layout.blocks import Block
from lifeaudit.tables.layout.columns import Column
from lifeaudit.tables.layout.lines import (
    model_votes,
    read_as,
    reconsidered,
    sure_methods,
    with_covariates,
)
from lifeaudit.tables.layout.partners import with_partners
from lifeaudit.tables.layout.sheet import Sheet, count_up, takes_numbers
from lifeaudit.tables.transcript import STANDARD_ERROR
from lifeaudit.tables.vocabulary import terms


@dataclass
class Stub:
    """A column of labels. `printed` has them by the rows in which they stand."""

    column: Column
    topic: str  # what all of them are, if they are models, methods, data sets or the like
    printed: dict[int, Label] = field(default_factory=dict)
    asides: dict[int, Label] = field(default_factory=dict)  # for their own row only, as SE is
    owner: dict[int, int | None] = field(default_factory=dict)  # the row that has a row's label

    def label(self, row: int) -> Label:
        """Return what this column says of a row."""
        aside = self.asides.get(row, Label())
        if row not in self.owner or aside.left_out:
            return aside
        owner = self.owner[row]
        if owner is None:
            name = repr(self.column.title) if self.column.title else self.column.index + 1
            advice = "repeat each label on all of its rows"
            return Label(doubt=f"it is not clear which label in column {name} is theirs: {advice}")
        return self.printed[owner].stating(aside.facts)

    @property
    def job(self) -> Hashable:
        """What is the same for two stubs that do the same job, in panels side by side."""
        topics = frozenset(topic for label in self.printed.values() for topic in label.facts)
        return self.topic or (self.column.label.heads, topics)


def stubs_of(sheet: Sheet, block: Block, columns: list[Column]) -> list[Stub]:
    """Read the labels in a block's stubs. Which rows each is for is not yet known."""
    stubs: list[Stub] = []
    for column in columns:
        if column.is_stub and not column.label.left_out:
            texts = _texts(sheet, block, column)
            topic = _topic_by_header(column, columns)
            if topic is None:
                has_models = any(stub.topic == MODEL for stub in stubs)
                topic = _topic_by_labels(sheet, list(texts.values()), columns, has_models)
            stubs.append(_read(sheet, Stub(column, topic), texts))
    return stubs


def stubs_for(stubs: list[Stub], column: int) -> list[Stub]:
    """Return the stubs that label a column: for each job the nearest on its left, or else right."""
    nearest: dict[Hashable, Stub] = {}
    left = [stub for stub in stubs if stub.column.index < column]
    right = [stub for stub in stubs if stub.column.index > column]
    for stub in [*reversed(left), *right]:
        nearest.setdefault(stub.job, stub)
    return sorted(nearest.values(), key=lambda stub: stub.column.index)


def _texts(sheet: Sheet, block: Block, column: Column) -> dict[int, str]:
    cells = {row: sheet.cells(row)[column.index] for row in block.rows}
    return {row: text for row, text in cells.items() if sheet.is_label(text)}


def _headings(columns: list[Column]) -> set[str]:
    return {heading for column in columns if column.is_stub for heading in column.label.heads}


def _topic_by_header(column: Column, columns: list[Column]) -> str | None:
    """Return what a stub's header says that its labels are, or None if it says nothing."""
    heads = column.label.heads
    if heads == (MODEL,) and any(other.model_place for other in columns):
        return ""  # the corner heads the row of models, and not this column
    if heads == (MODEL,) and LABEL in _headings(columns):
        return FORMULA
    if heads == (LABEL,):
        return MODEL
    return heads[0] if len(heads) == 1 and heads[0] in WORDED and heads != (ANYTHING,) else None


def _topic_by_labels(
    sheet: Sheet, texts: list[str], columns: list[Column], has_models: bool
) -> str:
    """Return whether a stub's labels are all models, methods or data sets, or else ""."""
    read, words = sheet.labels.read, list(filter(sheet.is_words, texts))
    if not sheet.kind.states(MODEL) or not words:
        return ""
    results = [column.label for column in columns if not column.is_stub]
    header_says_what = any(label.is_specific or PARAMETER in label.facts for label in results)
    names_a_model = any(map(sheet.labels.is_model, words))
    if not names_a_model and header_says_what and sure_methods(sheet, words):
        return METHOD
    if not names_a_model and any(DATA in read(text).facts for text in words):
        return DATA
    if any(column.model_place for column in columns):
        return ""
    votes = model_votes(sheet, [text for text in words if read(text).quantity != STANDARD_ERROR])
    models_are_elsewhere = has_models or _headings(columns) & {MODEL, LABEL}
    may_be_models = votes == 0 or (header_says_what and names_a_model)
    return MODEL if votes > 0 or (may_be_models and not models_are_elsewhere) else ""


def _read(sheet: Sheet, stub: Stub, texts: dict[int, str]) -> Stub:
    """Fill a stub with the meanings of its labels."""
    if stub.topic == MODEL:
        texts = _with_symbols_joined(sheet, texts)
    numbers = [entry for text in texts.values() for entry in sheet.numbers(text)]
    only_counts = count_up(numbers) and not sheet.is_words(stub.column.title.strip("#"))
    for row, text in texts.items():
        label = Label() if only_counts and sheet.numbers(text) else _label(sheet, stub, text)
        is_error = label.facts == {QUANTITY: STANDARD_ERROR} and stub.topic in (MODEL, DATA)
        is_of_ranks = label.left_out and terms("headings").name_of(text) == RANK
        if is_error or is_of_ranks or stub.topic == FIXED:
            stub.asides[row] = label
        else:
            stub.printed[row] = label
    if stub.topic not in (MODEL, FORMULA, DATA):
        _settle(sheet, stub, texts)
    return stub


def _settle(sheet: Sheet, stub: Stub, texts: dict[int, str]) -> None:
    """Let the labels of a stub settle each other, as a row p does after a row K-S."""

    def results_in(row: int) -> list[Entry]:
        cells = sheet.numbers_in(row)
        return [entry for index in cells if index > stub.column.index for entry in cells[index]]

    rows, labels = list(stub.printed), list(stub.printed.values())
    # Under a heading such as Parameter, k is a parameter whatever its numbers are.
    open_texts = [
        texts[row] if not stub.topic or stub.printed[row].quantity else "" for row in rows
    ]
    labels = with_covariates(sheet, open_texts, labels)
    labels = reconsidered(sheet, open_texts, labels, [results_in(row) for row in rows])
    stub.printed = dict(zip(rows, with_partners(sheet.kind, labels)[0], strict=True))


def _with_symbols_joined(sheet: Sheet, texts: dict[int, str]) -> dict[int, str]:
    """Join a model's label to its list of symbols, where that has been put on the next line."""
    joined = dict(texts)
    for row, text in texts.items():
        is_list = text.startswith("(") and sheet.labels.symbols(text)
        follows_name = row - 1 in joined and not joined[row - 1].endswith(")")
        if is_list and follows_name and not sheet.labels.is_model(text):
            joined[row - 1] += joined.pop(row)
    return joined


def _label(sheet: Sheet, stub: Stub, text: str) -> Label:
    """Read one label of a stub."""
    if stub.topic == FORMULA or (stub.topic == FIXED and sheet.kind.states(HYPOTHESIS)):
        return Label({FORMULA: text})
    if stub.topic == FIXED:
        return _held(sheet, text)
    if stub.topic in (MODEL, METHOD, DATA):
        return read_as(sheet, stub.topic, text)
    if sheet.numbers(text) and text not in sheet.context.columns:
        return _of_numbers(sheet, stub.column, text)
    symbols = sheet.labels.symbols(text)
    if stub.topic == PARAMETER and sheet.kind.lists_estimates and len(symbols) > 1:
        return Label({SYMBOLS: ";".join(symbols)})
    label = replace(read_as(sheet, stub.topic, text), heads=())
    if label == Label() and takes_numbers(stub.column.label):  # words, where a value is due
        return sheet.labels.not_understood(text)
    return label


def _of_numbers(sheet: Sheet, column: Column, text: str) -> Label:
    """Read a label that is a number, or several, by the header of its column."""
    header = column.label
    if header.doubt:
        return Label(doubt=header.doubt)
    if len(sheet.labels.numbers(text)) > 1:
        return sheet.stated_by(text, header.heads)
    if header.heads in ((TRUE,), (PARAMETER,)):
        parameter = header.facts.get(PARAMETER)
        return sheet.stated_by(text, [value_of(str(parameter)) if parameter else TRUE])
    if header.heads == (COUNTER,):
        return Label()
    if header.heads and header.heads[0] not in WORDED:
        return sheet.stated_by(text, header.heads[:1])
    return Label(doubt=f"column {column.index + 1} has no header that says what its numbers are")


def _held(sheet: Sheet, text: str) -> Label:
    """Read the values at which a fit holds some parameters, as in "shape=1 scale=2"."""
    held = entries(text, sheet.grid.decimal_mark) or []
    if not held or not all(entry.name and entry.text[:1] not in "<>" for entry in held):
        return sheet.labels.not_understood(text)
    return Label({value_of(entry.name): float(entry.text) for entry in held})
