"""Each number of a block, with the facts of the labels above it, beside it and over its section."""

import re
from collections import defaultdict
from dataclasses import dataclass, replace

from lifeaudit.tables.blocks import Block
from lifeaudit.tables.columns import Column, columns_of
from lifeaudit.tables.entries import Entry
from lifeaudit.tables.facts import (
    DATA,
    GENERAL,
    HEADING,
    INTERVAL,
    METHOD,
    MODEL,
    P_VALUE,
    PARAMETER,
    QUANTITY,
    RANK,
    SECOND,
    TRUE,
    Label,
    combined,
    overlaid,
    value_of,
)
from lifeaudit.tables.sheet import Sheet
from lifeaudit.tables.stubs import SYMBOLS, Stub, stubs_for, stubs_of
from lifeaudit.tables.symbols import bare
from lifeaudit.tables.transcript import ESTIMATE, STANDARD_ERROR

RAGGED = "their row skips columns, and it is not clear which: put a dash in each gap"


@dataclass(eq=False)
class Reading:
    """One number, and what is known of it so far."""

    entry: Entry
    row: int
    column: Column
    label: Label
    above: Label  # the part of that which its headers say
    beside: Label  # and the part which its row's labels say
    model_place: tuple[int, int] | None = None  # the row and column that name its model
    is_labelled: bool = False  # its row has a label of its own

    @property
    def quantity(self) -> str:
        return "" if self.label.doubt else self.label.quantity

    def fact(self, topic: str) -> str:
        """Return a fact as text, which is empty if nothing states it."""
        return str(self.label.facts.get(topic, ""))

    def state(self, topic: str, value: str | float) -> None:
        self.label = self.label.stating({topic: value})

    def doubt(self, reason: str) -> None:
        """Take away its meaning. The first reason is kept."""
        self.label = replace(self.label, doubt=self.label.doubt or reason)


def readings_of(sheet: Sheet, block: Block) -> tuple[list[Reading], list[str]]:
    """Return the numbers of a block, and a sentence on each cell of results that is no number."""
    columns = columns_of(sheet, block)
    stubs = stubs_of(sheet, block, columns)
    results = {
        column.index: stubs_for(stubs, column.index) for column in columns if not column.is_stub
    }
    header_rows = {line.row for line in block.header}
    readings, notes = [], []
    for section in block.sections:
        for row in (row for row in section.rows if row not in header_rows):
            if sheet.grid.rows[row].ragged:
                readings += _of_ragged_row(sheet, row)
                continue
            for index, own_stubs in results.items():
                text = sheet.cells(row)[index]
                label, above, beside = _labels_at(
                    sheet, section.label, columns[index], own_stubs, row
                )
                if label.left_out:
                    continue
                if sheet.is_words(text):
                    notes.append(
                        f"Row {sheet.grid.rows[row].number}: {text[:60]!r} is not a number."
                    )
                place = columns[index].model_place or _model_place(own_stubs, row)
                is_labelled = any(row in stub.printed for stub in own_stubs)
                readings += [
                    Reading(entry, row, columns[index], label, above, beside, place, is_labelled)
                    for entry in sheet.numbers(text)
                ]
    _name_the_unnamed(sheet, readings)
    readings = _without_ranks(sheet, readings)
    _tell_apart_in_cells(sheet, readings)
    return readings, notes


def _of_ragged_row(sheet: Sheet, row: int) -> list[Reading]:
    doubt = Label(doubt=RAGGED)
    return [
        Reading(entry, row, Column(index, "", doubt), doubt, Label(), Label())
        for index, cell in sheet.numbers_in(row).items()
        for entry in cell
    ]


def _labels_at(
    sheet: Sheet, section: Label, column: Column, stubs: list[Stub], row: int
) -> tuple[Label, Label, Label]:
    """Return what all the labels say of a cell, and what its headers and its row's labels do."""
    beside = Label()
    for stub in stubs:
        beside = combined(beside, stub.label(row), sheet.kind)
    beside, above = _with_true_value(beside, column.label), _with_true_value(column.label, beside)
    if above.is_specific and not sheet.kind.has_parameter(above.quantity):
        beside = beside.without(PARAMETER)  # a fit's AIC stands in the row of any one parameter
    own = combined(above, beside, sheet.kind)
    if HEADING in section.facts and DATA in own.facts:  # then that heading is no data set
        return sheet.labels.not_understood(str(section.facts[HEADING])), above, beside
    return overlaid(section, own, sheet.kind), above, beside


def _with_true_value(label: Label, across: Label) -> Label:
    """Say whose a "True value" is: that of the parameter in the same label, or the one across."""
    parameter = label.facts.get(PARAMETER) or across.facts.get(PARAMETER)
    if TRUE not in label.facts or not parameter:
        return label
    return label.without(TRUE).stating({value_of(str(parameter)): label.facts[TRUE]})


def _model_place(stubs: list[Stub], row: int) -> tuple[int, int] | None:
    for stub in stubs:
        owner = stub.owner.get(row)
        if owner is not None and MODEL in stub.printed[owner].facts:
            return owner, stub.column.index
    return None


def _shown(sheet: Sheet) -> list[str]:
    """Return the quantities that `show` names, for a table in which only the caption does."""
    labels = [sheet.labels.read(name) for name in sheet.context.show]
    return [] if sheet.kind.estimate == ESTIMATE else [label.quantity for label in labels]


def _name_the_unnamed(sheet: Sheet, readings: list[Reading]) -> None:
    """Give a quantity to the numbers whose labels name none, or only name the one in brackets."""
    kind, shown = sheet.kind, _shown(sheet)
    names_others = any(reading.label.is_specific for reading in readings)
    bracketed = {
        place
        for reading in readings
        if reading.entry.bracketed
        for place in _lines_through(reading)
    }
    for reading in readings:
        facts = reading.label.facts
        if reading.label.quantity:
            continue
        is_of_estimates = (
            PARAMETER in facts
            or METHOD in reading.column.label.facts
            or reading.entry.name
            or SYMBOLS in facts
        )
        if SECOND in facts and ("column", reading.column.index) not in bracketed:
            # Under "α (SE)" with nothing in brackets, the numbers are the errors themselves.
            reading.label = reading.label.without(SECOND).stating({QUANTITY: facts[SECOND]})
        elif shown:
            reading.state(QUANTITY, shown[0])
        elif is_of_estimates and (kind.estimate == ESTIMATE or names_others or SECOND in facts):
            reading.state(QUANTITY, ESTIMATE)


def _lines_through(reading: Reading) -> list[tuple[str, int]]:
    return [("column", reading.column.index), ("row", reading.row)]


def _second(sheet: Sheet, label: Label) -> str:
    """Return what a number in brackets is, after one with this label, or "" if nothing says."""
    shown = _shown(sheet)
    from_caption = (
        shown[1]
        if len(shown) == 2 and label.quantity.split(" or ")[0] == shown[0].split(" or ")[0]
        else ""
    )
    second = str(label.facts.get(SECOND, "")) or sheet.kind.follows.get(
        label.quantity, from_caption
    )
    return sheet.kind.follows.get(label.quantity, "") if second == P_VALUE else second


def _without_ranks(sheet: Sheet, readings: list[Reading]) -> list[Reading]:
    """Leave out the numbers in brackets that are places in a ranking, as in 0.043 (2)."""
    lines: dict[tuple[str, int], list[str]] = defaultdict(list)
    for reading in readings:
        for line in _lines_through(reading) if reading.entry.bracketed else ():
            lines[line].append(reading.entry.text)

    def holds_ranks(line: tuple[str, int], second: str) -> bool:
        texts = lines[line]
        are_places = all(re.fullmatch(r"[1-9]\d?(\.[05])?", text) for text in texts)
        # A p-value may be 1, and any other result may be 2.5 by chance.
        is_surely_one = any(text.isdigit() and (text != "1" or not second) for text in texts)
        return are_places and is_surely_one

    def is_rank(reading: Reading) -> bool:
        second = _second(sheet, reading.label)
        if not reading.entry.bracketed or second == RANK:
            return reading.entry.bracketed
        if reading.label.quantity in (ESTIMATE, STANDARD_ERROR) and sheet.kind.estimate == ESTIMATE:
            return False
        return any(holds_ranks(line, second) for line in _lines_through(reading))

    return [reading for reading in readings if not is_rank(reading)]


def _tell_apart_in_cells(sheet: Sheet, readings: list[Reading]) -> None:
    """Say what each number is where a cell has several, or has one in brackets."""
    cells: dict[tuple[int, int], list[Reading]] = defaultdict(list)
    for reading in readings:
        cells[reading.row, reading.column.index].append(reading)
    # A number in brackets is a second one if there is a first with the same quantity for it.
    firsts = {
        (reading.label.quantity, reading.model_place)
        for reading in readings
        if not reading.entry.bracketed
    }
    with_second = {
        cell[0].column.index for cell in cells.values() if len(cell) > 1 or cell[0].entry.bracketed
    }
    for cell in cells.values():
        label = cell[0].label
        has_first = (label.quantity, cell[0].model_place) in firsts
        if label.doubt or not label.quantity:
            continue
        if (
            cell[0].column.label.facts.get(SECOND) == P_VALUE
            and cell[0].column.index not in with_second
        ):
            cell[0].doubt("their header names a statistic and its p-value, and each cell has one")
        elif label.quantity == INTERVAL:
            _as_limits(cell)
        elif sheet.kind.estimate == ESTIMATE and label.quantity in (ESTIMATE, STANDARD_ERROR):
            _as_estimates(cell, _second(sheet, label), has_first)
        else:
            _as_pair(cell, _second(sheet, label), has_first)


def _as_limits(cell: list[Reading]) -> None:
    if len(cell) != 2:
        for reading in cell:
            reading.doubt(
                "it is not clear which limit of an interval each is: head them Lower and Upper"
            )
        return
    for reading, name in zip(cell, ("lower", "upper"), strict=True):
        reading.state(QUANTITY, name)


def _as_estimates(cell: list[Reading], second: str, has_first: bool) -> None:
    """Read a cell that may have an estimate for each parameter, and their errors in brackets."""
    symbols = cell[0].fact(SYMBOLS).split(";")
    if cell[0].quantity == ESTIMATE and has_first:
        for reading in cell:
            if reading.entry.bracketed:
                reading.state(QUANTITY, second)
    estimates = [reading for reading in cell if reading.quantity == ESTIMATE]
    if len(symbols) == len(estimates) > 1:
        for reading, symbol in zip(estimates, symbols, strict=True):
            reading.state(PARAMETER, symbol)
    for reading in cell:
        if reading.entry.name:
            reading.state(PARAMETER, bare(reading.entry.name))
    if any(reading.entry.name for reading in estimates):  # then the column's symbol is not theirs
        for reading in cell:
            if not reading.entry.name:
                reading.label = reading.label.without(PARAMETER)


def _as_pair(cell: list[Reading], second: str, has_first: bool) -> None:
    """Read a cell that has one number, or a second beside it, or only that second in brackets."""
    plain = [reading for reading in cell if not reading.entry.bracketed]
    bracketed = [reading for reading in cell if reading.entry.bracketed]
    is_announced = SECOND in cell[0].label.facts or second.endswith("_p")
    if len(plain) == 2 and not bracketed and is_announced:  # as under Bias/MSE
        plain, bracketed = plain[:1], plain[1:]
    if not plain and not has_first:
        plain, bracketed = bracketed, []
    if len(plain) > 1 or any(reading.entry.name for reading in cell):
        for reading in cell:
            reading.doubt("their cell has several numbers, and its labels name one")
    for reading in bracketed:
        if second and second not in GENERAL and len(bracketed) == 1:
            reading.state(QUANTITY, second)
        else:
            reading.doubt(
                "it is not said what the numbers in brackets are; "
                "a header such as 'Bias (MSE)' would say, or `show`"
            )
