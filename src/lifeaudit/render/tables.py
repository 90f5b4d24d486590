"""A table as CSV, with every digit, and as LaTeX, for a paper."""

import csv
import io
from collections.abc import Iterable, Sequence

from lifeaudit.audit.cells import Table
from lifeaudit.render import text
from lifeaudit.render.layout import COLUMN, Entry, Layout, Page, Style, lay_out, paginate

WIDEST, LONGEST = 150, 60  # characters and lines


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


def error_text(entry: Entry, style: Style) -> str:
    return (
        f"({text.number(entry.cell.error, style.decimals, 2, style.zeros)})"
        if entry.cell.error
        else ""
    )


def to_latex(table: Table, style: Style, caption: str, number: str = "") -> str:
    """A `table` environment that needs only the booktabs package; several, if one would not fit."""
    notes = [table.warning, *table.notes]
    if any(cell.error for _, _, cell in table):
        notes.append("Monte Carlo standard errors are in brackets.")
    parts = [paginate(x, style) for x in _parts(lay_out(table, style), style)]
    lines = []
    for j, page in enumerate(parts):
        lines += [
            r"\begin{table}[htbp]",
            r"\centering",
            *[r"\addtocounter{table}{-1}"] * (j > 0),
            *([rf"\renewcommand{{\thetable}}{{{number}}}"] if number else []),
            rf"\caption{{{'Continued.' if j else text.latex(caption)}}}\smallskip",
            *_tabular(page, style),
            *(
                rf"\par\smallskip\parbox{{\linewidth}}{{{text.latex(note)}}}"
                for note in notes
                if note and j == len(parts) - 1
            ),
            r"\end{table}",
            *[r"\clearpage"] * (j % 10 == 9),  # LaTeX holds only so many floats
        ]
    return "\n".join([*lines, ""])


def _texts(page: Page, style: Style) -> list[list[str]]:
    cells = []
    for row in page.body:
        cells.append([style.show_cell(x.cell) if isinstance(x, Entry) else x or "" for x in row])
        errors = [error_text(x, style) if isinstance(x, Entry) else "" for x in row]
        if any(errors):
            cells.append(errors)
    return cells


def _width(page: Page, cells: list[list[str]]) -> int:
    titles = [label for label, span in page.header[-1] for _ in range(span)]
    return sum(max(map(len, column)) + 2 for column in zip(titles, *cells, strict=True))


def _parts(layout: Layout, style: Style) -> list[Layout]:
    """The table in halves, and those in halves, until each fits a page."""
    page = paginate(layout, style)
    cells, down, heads, body = _texts(page, style), layout.down, layout.heads, layout.body
    if _width(page, cells) > WIDEST and len(heads) > 1:
        cut = (slice(len(heads) // 2), slice(len(heads) // 2, None))
        halves = [Layout(down, heads[x], [(stub, line[x]) for stub, line in body]) for x in cut]
    elif len(cells) > LONGEST:
        halves = [Layout(down, heads, x) for x in (body[: len(body) // 2], body[len(body) // 2 :])]
    else:
        return [layout]
    return [part for half in halves for part in _parts(half, style)]


def _tabular(page: Page, style: Style) -> list[str]:
    cells = _texts(page, style)
    width = _width(page, cells)
    size = (
        r"\tiny" if width > 125 else r"\scriptsize" if width > 95 or len(cells) > 42 else r"\small"
    )
    return [
        rf"{size}\setlength{{\tabcolsep}}{{4pt}}",
        rf"\begin{{tabular}}{{{''.join('l' if label else 'r' for label in page.is_label)}}}",
        r"\toprule",
        *(" & ".join(_spanning(*label) for label in line) + r" \\" for line in page.header),
        r"\midrule",
        *(" & ".join(map(text.latex, row)) + r" \\" for row in cells),
        r"\bottomrule",
        r"\end{tabular}",
    ]


def _spanning(label: str, span: int) -> str:
    return rf"\multicolumn{{{span}}}{{c}}{{{text.latex(label)}}}" if span > 1 else text.latex(label)
