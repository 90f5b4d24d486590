"""A table as CSV, with every digit, and as LaTeX, for a paper."""

import csv
import io
from collections.abc import Iterable, Sequence

from lifeaudit.audit.cells import Table
from lifeaudit.render import text
from lifeaudit.render.layout import COLUMN, Style, lay_out, sheet_of
from lifeaudit.render.typesetting import typeset


def csv_rows(rows: Iterable[Sequence[str | float]]) -> str:
    out = io.StringIO()
    csv.writer(out, lineterminator="\n").writerows(
        [x if isinstance(x, str) else text.exact(x) for x in row] for row in rows
    )
    return out.getvalue()


def to_csv(table: Table, style: Style) -> str:
    """A simulated column is followed by its Monte Carlo standard error, as `_mcse`."""
    layout = lay_out(table, style)
    shown = [j for j, name in enumerate(layout.down) if name]
    simulated = [
        any((entry := line[1][j]) and entry.cell.error for line in layout.body)
        for j in range(len(layout.heads))
    ]
    header = ["quantity" if layout.down[j] == COLUMN else layout.down[j] for j in shown]
    for head, with_error in zip(layout.heads, simulated, strict=True):
        name = (
            " ".join(
                x if factor in (COLUMN, style.stub) else f"{factor}={x}"
                for factor, x in zip(style.across, head, strict=True)
            )
            or "value"
        )
        header += [name, f"{name}_mcse"] if with_error else [name]
    rows: list[Sequence[str | float]] = [list(map(text.csv_text, header))]
    for stub, entries in layout.body:
        row: list[str | float] = [text.csv_text(stub[j]) for j in shown]
        for entry, with_error in zip(entries, simulated, strict=True):
            value = entry.cell.value if entry else ""
            row.append(text.csv_text(value) if isinstance(value, str) else value)
            row += [(entry and entry.cell.error) or ""] * with_error
        rows.append(row)
    if table.warning:
        rows.append([table.warning, *[""] * (len(header) - 1)])
    return csv_rows(rows)


def to_latex(table: Table, style: Style, caption: str, number: str = "") -> str:
    """A `table` environment that needs only the booktabs package; several, if one would not fit."""
    return typeset([sheet_of(table, style, caption)], number)
