"""Which number is which within a cell: a result, its standard error, its p-value or its rank."""

import re
from collections import defaultdict

from lifeaudit.tables.language.facts import (
    GENERAL,
    INTERVAL,
    LEVEL,
    METHOD,
    P_VALUE,
    PARAMETER,
    QUANTITY,
    RANK,
    SECOND,
    SYMBOLS,
    Label,
)
from lifeaudit.tables.layout.sheet import Sheet
from lifeaudit.tables.meaning.readings import Reading
from lifeaudit.tables.symbols import bare
from lifeaudit.tables.transcript import ALTERNATIVE, ESTIMATE, STANDARD_ERROR

_PLACE = re.compile(r"[1-9]\d?(\.[05])?")  # in a ranking, where a tie gives a half


def with_quantities(sheet: Sheet, readings: list[Reading]) -> list[Reading]:
    """Give each number of a block its own quantity, and leave out the ranks."""
    _name_the_unnamed(sheet, readings)
    readings = _without_ranks(sheet, readings)
    cells: dict[tuple[int, int], list[Reading]] = defaultdict(list)
    for reading in readings:
        cells[reading.row, reading.column.index].append(reading)
    # A number in brackets is a second one only if there are first ones for it to go with.
    firsts = {(one.label.quantity, one.model_place) for one in readings if not one.entry.bracketed}
    with_second = {
        _names(cell[0]) for cell in cells.values() if len(cell) > 1 or cell[0].entry.bracketed
    }
    for cell in cells.values():
        quantity, second = cell[0].quantity, _second(sheet, cell[0].label)
        has_first = (quantity, cell[0].model_place) in firsts
        if _may_be_the_second(sheet, cell[0]) and _names(cell[0]) not in with_second:
            cell[0].doubt("their label names two quantities, and each cell has one number")
        elif quantity == INTERVAL:
            _as_limits(cell)
        elif sheet.kind.lists_estimates and quantity in (ESTIMATE, STANDARD_ERROR):
            _as_estimates(cell, second, has_first)
        elif quantity:
            _as_pair(cell, second, has_first)
    return readings


def _names(reading: Reading) -> tuple[str, str]:
    return reading.label.quantity, reading.fact(SECOND)


def _may_be_the_second(sheet: Sheet, reading: Reading) -> bool:
    """Say whether a single number may be the second name's, as under "K-S (p)" or "Mean (bias)"."""
    second, kind = reading.fact(SECOND), sheet.kind
    is_of_parameter = kind.has_parameter(second) and not kind.lists_estimates
    return second == P_VALUE or (second not in ("", RANK) and is_of_parameter)


def _shown(sheet: Sheet) -> list[str]:
    """Return the quantities that `show` names, for a table in which only the caption does."""
    names = () if sheet.kind.lists_estimates else sheet.context.show
    return [sheet.labels.read(name).quantity for name in names]


def _name_the_unnamed(sheet: Sheet, readings: list[Reading]) -> None:
    """Give a quantity to the numbers whose labels name none, or only name the one in brackets."""
    shown = _shown(sheet)
    # In a simulation, α̂ is the mean estimate only beside measures that are named.
    has_estimates = sheet.kind.lists_estimates or any(one.label.is_specific for one in readings)
    with_brackets = {reading.column.index for reading in readings if reading.entry.bracketed}
    for reading in (reading for reading in readings if not reading.label.quantity):
        facts = reading.label.facts
        has_symbol = reading.entry.name or facts.keys() & {PARAMETER, SYMBOLS}
        is_limit = LEVEL in reading.above.facts  # as under 97.5%
        looks_estimated = (has_symbol or METHOD in reading.above.facts) and not is_limit
        if SECOND in facts and reading.column.index not in with_brackets:
            # Under "α (SE)" with nothing in brackets, the numbers are the errors themselves.
            reading.state(QUANTITY, facts[SECOND])
            reading.forget(SECOND)
        elif shown:
            reading.state(QUANTITY, shown[0])
        elif looks_estimated and (has_estimates or SECOND in facts):
            reading.state(QUANTITY, ESTIMATE)


def _second(sheet: Sheet, label: Label) -> str:
    """Return what a number in brackets is, after one with this label, or "" if nothing says."""
    stated, shown = str(label.facts.get(SECOND, "")), _shown(sheet)
    if stated and stated != P_VALUE:
        return stated
    if label.quantity in sheet.kind.follows:
        return sheet.kind.follows[label.quantity]
    if len(shown) == 2 and _usual(label.quantity) == _usual(shown[0]):
        return shown[1]
    return ""


def _usual(quantity: str) -> str:
    return quantity.partition(ALTERNATIVE)[0]


def _without_ranks(sheet: Sheet, readings: list[Reading]) -> list[Reading]:
    """Leave out the numbers in brackets that are places in a ranking, as in 0.043 (2)."""
    in_row, in_column = defaultdict(list), defaultdict(list)
    for reading in (reading for reading in readings if reading.entry.bracketed):
        in_row[reading.row].append(reading.entry.text)
        in_column[reading.column.index].append(reading.entry.text)

    def is_rank(reading: Reading) -> bool:
        second = _second(sheet, reading.label)
        if second == RANK:
            return True
        if sheet.kind.lists_estimates and reading.label.quantity in (ESTIMATE, STANDARD_ERROR):
            return False
        lines = (in_row[reading.row], in_column[reading.column.index])
        return any(_are_ranks(texts, may_be_results=bool(second)) for texts in lines)

    return [reading for reading in readings if not (reading.entry.bracketed and is_rank(reading))]


def _are_ranks(texts: list[str], may_be_results: bool) -> bool:
    """Say whether numbers are all places. A p-value may be 1, and any result 2.5 by chance."""
    whole = [text for text in texts if text.isdigit() and not (may_be_results and text == "1")]
    return bool(whole) and all(map(_PLACE.fullmatch, texts))


def _as_limits(numbers: list[Reading]) -> None:
    if len(numbers) == 2:
        numbers[0].state(QUANTITY, "lower")
        numbers[1].state(QUANTITY, "upper")
        return
    for reading in numbers:
        reading.doubt(
            "it is not clear which limit of an interval each is: head them Lower and Upper"
        )


def _as_estimates(cell: list[Reading], second: str, has_first: bool) -> None:
    """Read a cell that may have an estimate for each parameter, and their errors in brackets."""
    if cell[0].quantity == ESTIMATE and has_first:
        bracketed = [reading for reading in cell if reading.entry.bracketed]
        for reading in bracketed:
            reading.state(QUANTITY, second)
        if second == INTERVAL:
            _as_limits(bracketed)
    estimates = [reading for reading in cell if reading.quantity == ESTIMATE]
    symbols = cell[0].fact(SYMBOLS).split(";")
    if len(symbols) == len(estimates) > 1:
        for reading, symbol in zip(estimates, symbols, strict=True):
            reading.state(PARAMETER, symbol)
    names_its_own = any(reading.entry.name for reading in estimates)
    for reading in cell:
        if reading.entry.name:
            reading.state(PARAMETER, bare(reading.entry.name))
        elif names_its_own:  # so the column's symbol is not theirs
            reading.forget(PARAMETER)


def _as_pair(cell: list[Reading], second: str, has_first: bool) -> None:
    """Read a cell that has one number, or a second beside it, or only that second in brackets."""
    firsts = [reading for reading in cell if not reading.entry.bracketed]
    seconds = [reading for reading in cell if reading.entry.bracketed]
    is_announced = SECOND in cell[0].label.facts or second.endswith("_p")
    if len(firsts) == 2 and not seconds and is_announced:  # as under Bias/MSE
        firsts, seconds = firsts[:1], firsts[1:]
    if not firsts and not has_first:
        firsts, seconds = seconds, []
    if len(firsts) > 1 or any(reading.entry.name for reading in cell):
        for reading in cell:
            reading.doubt("their cell has more than its labels name")
    for reading in seconds:
        if second and second not in GENERAL and len(seconds) == 1:
            reading.state(QUANTITY, second)
        else:
            advice = "a header such as 'Bias (MSE)' would say, or `show`"
            reading.doubt(f"it is not said what the numbers in brackets are; {advice}")
