"""A table as CSV, with every digit, and as LaTeX, for a paper."""

import csv
import io
from collections.abc import Iterable, Sequence

from lifeaudit.audit.cells import Table
from lifeaudit.render import text
from lifeaudit.render.layout import COLUMN, Entry, Style, lay_out, paginate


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
    return f"({text.number(entry.cell.error, style.decimals, 2)})" if entry.cell.error else ""


def to_latex(table: Table, style: Style, caption: str, number: str = "") -> str:
    """A `table` environment that needs only the booktabs package."""
    page = paginate(lay_out(table, style), style)
    head = [" & ".join(_spanning(*label) for label in line) + r" \\" for line in page.header]
    cells = []
    for row in page.body:
        cells.append([style.show(x.cell.value) if isinstance(x, Entry) else x or "" for x in row])
        errors = [error_text(x, style) if isinstance(x, Entry) else "" for x in row]
        if any(errors):
            cells.append(errors)
    body = [" & ".join(map(text.latex, row)) + r" \\" for row in cells]
    titles = [label for label, span in page.header[-1] for _ in range(span)]
    width = sum(max(map(len, column)) + 2 for column in zip(titles, *cells, strict=True))
    size = (
        r"\tiny" if width > 125 else r"\scriptsize" if width > 95 or len(body) > 42 else r"\small"
    )
    notes = [table.warning, *table.notes]
    if any(cell.error for _, _, cell in table):
        notes.append("Monte Carlo standard errors are in brackets.")
    return "\n".join(
        [
            r"\begin{table}[htbp]",
            r"\centering",
            *([rf"\renewcommand{{\thetable}}{{{number}}}"] if number else []),
            rf"\caption{{{text.latex(caption)}}}\smallskip",
            rf"{size}\setlength{{\tabcolsep}}{{4pt}}",
            rf"\begin{{tabular}}{{{''.join('l' if label else 'r' for label in page.is_label)}}}",
            r"\toprule",
            *head,
            r"\midrule",
            *body,
            r"\bottomrule",
            r"\end{tabular}",
            *(
                rf"\par\smallskip\parbox{{\linewidth}}{{{text.latex(note)}}}"
                for note in notes
                if note
            ),
            r"\end{table}",
            "",
        ]
    )


def _spanning(label: str, span: int) -> str:
    return rf"\multicolumn{{{span}}}{{c}}{{{text.latex(label)}}}" if span > 1 else text.latex(label)
