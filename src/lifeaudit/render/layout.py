"""Where each cell of a table goes on the page."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

from lifeaudit.audit.causes import Cause
from lifeaudit.audit.cells import Cell, Table
from lifeaudit.errors import InputError
from lifeaudit.render import labels, text

COLUMN = "column"
DOUBT_MARK = "†"  # after a value that missed its accuracy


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

    def label(self, key: str) -> str:
        return labels.label(key, self.labels)

    def show(self, value: float | str) -> str:
        return (
            value
            if isinstance(value, str)
            else text.number(value, self.decimals, self.significant, self.zeros)
        )

    def show_cell(self, cell: Cell) -> str:
        """Write a cell's value, with a mark if it missed its accuracy."""
        mark = DOUBT_MARK if cell.void == Cause.INACCURATE else ""
        return self.show(cell.value) + mark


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
