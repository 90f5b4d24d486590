"""Where each cell of a table goes on the page."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import NamedTuple

from lifeaudit.audit.causes import Cause
from lifeaudit.audit.cells import Cell, Table
from lifeaudit.errors import InputError
from lifeaudit.render import digits, labels, text

COLUMN = "column"
DOUBT_MARK = "†"  # after a value that missed its accuracy
MONTE_CARLO_DIGITS = 2  # of a simulation's standard error


@dataclass(frozen=True)
class Style:
    """A row key such as "a=1 b=2" has the factors a and b; any other has one, named by `stub`.

    The cell's column is a factor too. Those in `across` head the columns, and the rest the rows,
    which are sorted by those in `first`.
    A `stub` of "" shows no row labels. `wrap` sets a long table in that many blocks side by side.
    """

    across: Sequence[str] = (COLUMN,)
    first: Sequence[str] = ()
    order: Sequence[str] = ()  # columns that go before the rest
    stub: str = "model"
    decimals: int | None = None
    significant: int = 6
    zeros: bool = False  # whether trailing zeros are shown
    wrap: int = 1
    wrap_by_row: bool = False
    plain_rows: bool = False  # a row's key is one label, whatever it looks like
    labels: Mapping[str, str] = field(default_factory=dict)
    error_digits: int = 0  # if set, an error has so many, and its value ends at the same place
    sections: Sequence[str] = ()  # factors that head a group of rows in LaTeX, if they come first
    width: float = 16.0  # of the page's text, in centimetres

    def label(self, key: str) -> str:
        return labels.label(key, self.labels)

    def with_fewer_blocks(self) -> "Style":
        """Give the same style with one block fewer side by side."""
        return replace(self, wrap=self.wrap - 1)

    def show_cell(self, cell: Cell) -> str:
        """Write a cell's value, with an arrow if it is a limit, and a mark if it is in doubt."""
        mark = DOUBT_MARK if cell.void == Cause.INACCURATE else ""
        return self._value_of(cell) + mark

    def _value_of(self, cell: Cell) -> str:
        value = cell.value
        if isinstance(value, str):
            return value
        if cell.is_limit:
            return f"→ {text.number(value)}"
        if self.error_digits and 0 < cell.error < math.inf:
            return digits.as_far_as(value, cell.error, self.error_digits)
        if self.decimals is None:
            return digits.significant(value, self.significant, self.zeros)
        may_be_zero = abs(value) < cell.error
        return (text.number if may_be_zero else digits.fixed)(value, self.decimals)

    def show_error(self, cell: Cell) -> str:
        """Write a cell's standard error in brackets, if it has one."""
        if not cell.error:
            return ""
        if self.decimals is not None:
            return f"({digits.fixed(cell.error, self.decimals)})"
        count = self.error_digits or MONTE_CARLO_DIGITS
        return f"({digits.significant(cell.error, count, self.zeros)})"


class Entry(NamedTuple):
    row: str
    column: str
    cell: Cell


@dataclass(frozen=True)
class Layout:
    down: list[str]
    heads: list[tuple[str, ...]]  # for each column, its value of each factor in `across`
    body: list[tuple[tuple[str, ...], list[Entry | None]]]


def _factors(row: str, column: str, style: Style) -> dict[str, str]:
    words = [word.split("=") for word in row.split()]
    named = (
        {word[0]: word[1] for word in words}
        if all(len(word) == 2 for word in words) and not style.plain_rows
        else {style.stub: row}
    )
    return named | {COLUMN: column}


def _column_order(table: Table) -> list[str]:
    """Every row's order is kept, so a later model's parameters come before the criteria."""
    order: list[str] = []
    for cells in table.rows.values():
        place = len(order)
        for column in reversed(cells):
            if column not in order:
                order.insert(place, column)
            place = order.index(column)
    return order


def lay_out(table: Table, style: Style) -> Layout:
    order, placed = dict.fromkeys([*style.order, *_column_order(table)]), {}
    heads: dict[tuple[str, ...], None] = {}
    stubs: dict[tuple[str, ...], None] = {}
    down: list[str] = []
    for row, cells in table.rows.items():
        for column in order:
            factors = _factors(row, column, style)
            down = [
                name for name in dict.fromkeys([*style.first, *factors]) if name not in style.across
            ]
            if unknown := {*style.across, *style.first} - factors.keys():
                raise InputError(
                    f"`style` names {min(unknown)!r}; the table has {', '.join(factors)}"
                )
            head, stub = (tuple(factors[name] for name in names) for names in (style.across, down))
            heads[head] = stubs[stub] = None
            if column in cells:
                placed[stub, head] = Entry(row, column, cells[column])
    leads = list(dict.fromkeys(stub[: len(style.first)] for stub in stubs))
    ordered = sorted(stubs, key=lambda stub: leads.index(stub[: len(style.first)]))
    body = [(stub, [placed.get((stub, head)) for head in heads]) for stub in ordered]
    return Layout(down, list(heads), [line for line in body if any(line[1])])


class Sheet(NamedTuple):
    """One table of a paper. An exhibit may be set as several."""

    layout: Layout
    style: Style
    caption: str
    notes: list[str]


def sheet_of(table: Table, style: Style, caption: str) -> Sheet:
    """Set a table as its style says, with its warning and its notes under it."""
    notes = [table.warning, *table.notes]
    if any(cell.error for _, _, cell in table):
        notes.append("Monte Carlo standard errors are in brackets.")
    return Sheet(lay_out(table, style), style, caption, notes)


class Page(NamedTuple):
    """A layout with its labels worded and its blocks side by side."""

    header: list[list[tuple[str, int]]]  # lines of (label, columns spanned)
    body: list[list[str | Entry | None]]  # a str is a row label
    is_label: list[bool]


def paginate(layout: Layout, style: Style) -> Page:
    shown = [j for j, name in enumerate(layout.down) if name]
    header = []
    for level, factor in enumerate(style.across):
        last = level == len(style.across) - 1
        line = [
            (style.label(layout.down[j]) if last and layout.down[j] != COLUMN else "", 1)
            for j in shown
        ]
        for key, group in groupby([head[: level + 1] for head in layout.heads]):
            label = style.label(key[-1])
            line.append(
                (
                    label if factor in (COLUMN, style.stub) else f"{style.label(factor)} = {label}",
                    len(list(group)),
                )
            )
        header.append(line * style.wrap)
    lines: list[list[str | Entry | None]] = [
        [*(style.label(stub[j]) for j in shown), *entries] for stub, entries in layout.body
    ]
    width, height = len(lines[0]), -(-len(lines) // style.wrap)
    lines += [[None] * width] * (height * style.wrap - len(lines))
    blocks = [
        lines[i * style.wrap : (i + 1) * style.wrap] if style.wrap_by_row else lines[i::height]
        for i in range(height)
    ]
    if header and not shown and len(layout.heads) == 1:  # a plain list needs its heading once
        header = [[(header[0][0][0], style.wrap)]]
    if not header:  # one column of values
        header = [
            [
                *((style.label(name) if name != COLUMN else "", 1) for name in layout.down),
                ("value", 1),
            ]
        ]
    body = [[item for line in block for item in line] for block in blocks]
    return Page(header, body, [j < len(shown) for j in range(width)] * style.wrap)
