"""Each number of a block, with the facts of the labels above it, beside it and over its section."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from lifeaudit.tables.entries import Entry
from lifeaudit.tables.language.facts import (
    DATA,
    HEADING,
    MODEL,
    PARAMETER,
    TRUE,
    Label,
    combined,
    overlaid,
    value_of,
)
from lifeaudit.tables.layout.blocks import Block
from lifeaudit.tables.layout.columns import Column, columns_of
from lifeaudit.tables.layout.rows import find_groups
from lifeaudit.tables.layout.sheet import Sheet
from lifeaudit.tables.layout.stubs import Stub, stubs_for, stubs_of

RAGGED = "their row skips columns, and it is not clear which: put a dash in each gap"


@dataclass(eq=False)
class Reading:
    """One number, and what is known of it so far."""

    entry: Entry
    row: int
    column: Column
    label: Label
    above: Label = field(default_factory=Label)  # the part of that which its headers say
    beside: Label = field(default_factory=Label)  # the part which its row's labels say
    over: Label = field(default_factory=Label)  # and the part which its section's headings say
    model_place: tuple[int, int] | None = None  # the row and column that name its model
    is_labelled: bool = False  # its row has a label of its own

    @property
    def quantity(self) -> str:
        """Its quantity, which is empty once there is any doubt about it."""
        return "" if self.label.doubt else self.label.quantity

    def fact(self, topic: str) -> str:
        """Return a fact as text, which is empty if nothing states it."""
        return str(self.label.facts.get(topic, ""))

    def state(self, topic: str, value: str | float) -> None:
        """Add a fact, or replace the one on that topic."""
        self.label = self.label.stating({topic: value})

    def forget(self, *topics: str) -> None:
        """Take away the facts on these topics."""
        self.label = self.label.without(*topics)

    def doubt(self, reason: str) -> None:
        """Take away its meaning. The first reason is kept."""
        self.label = self.label.doubted(reason)


def readings_of(sheet: Sheet, block: Block) -> tuple[list[Reading], list[str]]:
    """Return the numbers of a block, and a sentence on each cell of results that is no number."""
    columns = columns_of(sheet, block)
    stubs = stubs_of(sheet, block, columns)
    results = [column for column in columns if not column.is_stub]
    stubs_by_column = [stubs_for(stubs, column.index) for column in results]
    header_rows = {line.row for line in block.header}
    readings: list[Reading] = []
    notes: list[str] = []
    for section in block.sections:
        find_groups(sheet, section.rows, stubs, results)
        for row in (row for row in section.rows if row not in header_rows):
            if sheet.grid.rows[row].ragged:
                readings += _of_ragged_row(sheet, row)
                continue
            for column, own_stubs in zip(results, stubs_by_column, strict=True):
                cell = _Cell(sheet, row, column, own_stubs, section.label)
                readings += cell.readings()
                notes += cell.notes()
    return readings, notes


def _of_ragged_row(sheet: Sheet, row: int) -> Iterator[Reading]:
    label = Label(doubt=RAGGED)
    for index, numbers in sheet.numbers_in(row).items():
        yield from (Reading(entry, row, Column(index, "", label), label) for entry in numbers)


class _Cell:
    """A cell of results, with what all its labels say."""

    def __init__(
        self, sheet: Sheet, row: int, column: Column, stubs: list[Stub], section: Label
    ) -> None:
        self.sheet, self.row, self.column, self.stubs = sheet, row, column, stubs
        self.text, self.section = sheet.cells(row)[column.index], section
        beside = Label()
        for stub in stubs:
            beside = combined(beside, stub.label(row), sheet.kind)
        self.above = _with_true_value(column.label, beside)
        self.beside = _with_true_value(beside, column.label)
        if self.above.is_specific and not sheet.kind.has_parameter(self.above.quantity):
            self.beside = self.beside.without(PARAMETER)  # AIC stands in any one parameter's row
        own = combined(self.above, self.beside, sheet.kind)
        self.label = overlaid(section, own, sheet.kind)
        if HEADING in section.facts and DATA in own.facts:  # then that heading is no data set
            unknown = sheet.labels.not_understood(str(section.facts[HEADING]))
            self.label = self.label.doubted(unknown.doubt)

    def readings(self) -> list[Reading]:
        """Return its numbers, unless they are ranks or to be ignored."""
        is_labelled = any(self.row in stub.printed for stub in self.stubs)
        labels, place = (self.label, self.above, self.beside, self.section), self._model_place()
        numbers = [] if self.label.left_out else self.sheet.numbers(self.text)
        return [Reading(one, self.row, self.column, *labels, place, is_labelled) for one in numbers]

    def notes(self) -> list[str]:
        """Return a sentence if it has words where a number is due."""
        if self.label.left_out or not self.sheet.is_words(self.text):
            return []
        return [f"Row {self.sheet.grid.rows[self.row].number}: {self.text[:60]!r} is not a number."]

    def _model_place(self) -> tuple[int, int] | None:
        for stub in self.stubs:
            owner = stub.owner.get(self.row)
            if owner is not None and MODEL in stub.printed[owner].facts:
                return owner, stub.column.index
        return self.column.model_place


def _with_true_value(label: Label, across: Label) -> Label:
    """Say whose a "True value" is: that of the parameter in the same label, or the one across."""
    parameter = label.facts.get(PARAMETER) or across.facts.get(PARAMETER)
    if TRUE not in label.facts or not parameter:
        return label
    return label.without(TRUE).stating({value_of(str(parameter)): label.facts[TRUE]})
