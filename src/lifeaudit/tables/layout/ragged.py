"""Putting the numbers of a pasted line under their headers, when it skips some columns."""

import re
from dataclasses import replace

from lifeaudit.tables.grid import Grid, Row
from lifeaudit.tables.language.facts import METHOD, MODEL, PARAMETER
from lifeaudit.tables.layout.blocks import blocks
from lifeaudit.tables.layout.columns import Column, columns_of
from lifeaudit.tables.layout.sheet import Sheet
from lifeaudit.tables.symbols import parameter_named
from lifeaudit.tables.transcript import ESTIMATE, STANDARD_ERROR
from lifeaudit.tables.vocabulary import DASHES


def with_rows_placed(sheet: Sheet) -> Grid:
    """Return the grid with each ragged row in its columns, unless it could go in several ways."""
    rows = list(sheet.grid.rows)
    if not sheet.kind.states(MODEL) or not any(row.ragged for row in rows):
        return sheet.grid
    for block in blocks(sheet):
        columns = columns_of(sheet, block)
        if any(column.model_place or (column.is_stub and column.index) for column in columns):
            continue
        for row in (row for row in block.rows if rows[row].ragged and sheet.numbers_in(row)):
            label, *values = rows[row].cells
            if sheet.numbers(label):
                label, values = "", rows[row].cells
            if values and sheet.is_words(values[0]):  # a second label would shift the numbers
                continue
            if label and sheet.labels.read(label).quantity != STANDARD_ERROR:
                places = _of_a_model(sheet, label, values, columns)
            else:
                places = _of_a_further_line(sheet, rows[row - 1], values, columns)
            if places is not None:
                cells = [label, *[""] * (sheet.width - 1)]
                for place, value in zip(places, values, strict=True):
                    cells[place] = f"{cells[place]} {value}".strip()
                rows[row] = Row(rows[row].number, cells)
    return replace(sheet.grid, rows=rows)


def _of_parameters(columns: list[Column]) -> list[int]:
    """Return the columns of estimates and of their errors."""
    return [
        column.index
        for column in columns[1:]
        if column.label.quantity in (ESTIMATE, STANDARD_ERROR)
        or (not column.label.quantity and column.label.facts.keys() & {PARAMETER, METHOD})
    ]


def _is_of(symbol: str, names: list[str]) -> bool:
    """Say whether a printed symbol, which may be log(λ) or 1/λ, is of one of these parameters."""
    words = [symbol, *re.findall(r"\w+", symbol)]
    words += ["scale"] if symbol == "rate" else []
    return any(parameter_named(word, names) for word in words)


def _of_a_model(
    sheet: Sheet, label: str, values: list[str], columns: list[Column]
) -> list[int] | None:
    """Place a model's line. It is taken to have every statistic, and the model's own estimates."""
    own, width = _of_parameters(columns), len(columns)
    count = len(values) - (width - 1 - len(own))
    if not own or count < 0 or own != list(range(own[0], own[-1] + 1)):
        return None
    if any(column.label.doubt for column in columns[1 : own[-1] + 2]):
        return None  # that column may be of one more parameter
    names = list(sheet.context.parameters_of(label) or ())
    symbols = {place: str(columns[place].label.facts.get(PARAMETER, "")) for place in own}
    if any(symbols.values()):
        middle = [place for place in own if _is_of(symbols[place], names)] if names else own[:count]
    else:  # the estimates, and then their errors
        middle = sorted(own * (count // len(own)))
    has_too_few = len(own) == 1 and count < len(names) - 1  # one may have been held
    if len(middle) != count or has_too_few:
        return None
    following = columns[own[-1] + 1 :]
    ends_in_dash = count and re.fullmatch(f"[{DASHES}]", values[-len(following) - 1])
    if ends_in_dash and following and following[0].label.quantity == "loglik":
        return None  # it is a missing estimate, or the sign of the log-likelihood
    return [*range(1, own[0]), *middle, *range(own[-1] + 1, width)]


def _of_a_further_line(
    sheet: Sheet, above: Row, values: list[str], columns: list[Column]
) -> list[int] | None:
    """Place a line that goes on from the one above: its standard errors, or its next estimate."""
    if above.ragged:
        return None
    own = _of_parameters(columns)
    n_tests = sum(1 for column in columns if column.label.quantity == "ks")
    has_gap = not all(sheet.numbers(above.cells[place]) for place in own)
    if n_tests > 1 or (n_tests and has_gap and len(values) == len(own)):
        return None  # a p-value in brackets could be taken for a standard error
    if len(own) == 1 and not all(value.startswith(("(", "[")) for value in values):
        return own * len(values)
    filled = [
        place for place in own for entry in sheet.numbers(above.cells[place]) if not entry.bracketed
    ]
    tests = [column.index for column in columns if column.label.quantity == "ks"]
    for places in (filled, own, filled + tests):
        if len(places) == len(values):
            return places
    return None
