"""A table of fits as papers set it: one table of estimates, and one of criteria and tests."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace

from lifeaudit.audit.cells import Cell, Table
from lifeaudit.audit.criteria import LIKELIHOOD_COLUMNS
from lifeaudit.audit.record import ERROR_OF, GOODNESS_COLUMNS, P_VALUES
from lifeaudit.render import digits
from lifeaudit.render.layout import COLUMN, Entry, Layout, Sheet, Style, lay_out

CRITERION_DECIMALS, TEST_DECIMALS = 2, 4
ESTIMATE_DIGITS = 4  # of one that has no standard error to go by
P_VALUE_HEADER = "p-value"


def fits_sheets(
    table: Table, statistics: Mapping[str, str], style: Style, caption: str, data: str
) -> list[Sheet]:
    """Make the two tables, or the one that has any columns.

    `statistics` has our name for the header of each column that is no estimate or error, and
    `data` is how a caption names the data.
    """
    present = {column for _, column, _ in table}
    statistics = {header: name for header, name in statistics.items() if header in present}
    sheets, notes = [], [table.warning, *table.notes]
    if estimates := _estimates(table, statistics, style):
        sheets.append(Sheet(*estimates, caption, notes))
        has_tests = any(name in GOODNESS_COLUMNS for name in statistics.values())
        subject = "Criteria and goodness-of-fit tests" if has_tests else "Criteria"
        caption, notes = f"{subject} of the models fitted to {data}.", [table.warning]
        if table.notes:  # which may say that the criteria do not compare
            notes.append("The notes under the estimates apply here too.")
    if statistics:
        notes = [*notes, " ".join(_definitions(statistics.values()))]
        sheets.append(Sheet(*_criteria(table, statistics, style), caption, notes))
    return sheets


def _definitions(names: Collection[str]) -> Iterator[str]:
    """Say what the tests are, where a header cannot."""
    if "cvm_star" in names and "ad_star" in names:
        yield (
            "W* and A* are the Cramér-von Mises and Anderson-Darling statistics, as modified by "
            "Chen and Balakrishnan."
        )
    if any(name.startswith("ks_p") for name in names):
        yield "The K-S p-value takes the parameters as known, so it is too high for a fitted model."


def _estimates(
    table: Table, statistics: Mapping[str, str], style: Style
) -> tuple[Layout, Style] | None:
    """Lay out a row for each model, with its estimates in the order of the symbols in its label."""
    body, labels = [], {}
    for row, cells in table.rows.items():
        errors = {ERROR_OF + column for column in cells}
        symbols = [column for column in cells if column not in statistics and column not in errors]
        label = f"{style.label(row)} ({', '.join(map(style.label, symbols))})"
        labels[label] = label
        entries = [Entry(row, symbol, _with_error(cells, symbol)) for symbol in symbols]
        body.append((label, entries))
    width = max(len(entries) for _, entries in body)
    if not width:
        return None
    has_errors = any(entry.cell.error for _, entries in body for entry in entries)
    heading = "estimates (standard errors)" if has_errors else "estimates"
    layout = Layout(
        down=[style.stub],
        heads=[(heading,)] * width,
        body=[((label,), [*entries, *[None] * (width - len(entries))]) for label, entries in body],
    )
    if style.error_digits:
        style = replace(style, significant=ESTIMATE_DIGITS)
    return layout, replace(style, across=[COLUMN], labels={**style.labels, **labels})


def _with_error(cells: Mapping[str, Cell], symbol: str) -> Cell:
    """Join an estimate and its standard error in one cell."""
    error = float(cells.get(ERROR_OF + symbol, Cell(0.0)).value)
    return replace(cells[symbol], error=error if error > 0 else 0.0)


def _criteria(table: Table, statistics: Mapping[str, str], style: Style) -> tuple[Layout, Style]:
    """Lay out a row for each model with its criteria and tests, each p-value after its test."""
    headers = list(statistics)
    labels = {}
    for test in list(headers):
        p_values = [each for each in headers if _test_of(statistics[each]) == statistics[test]]
        if len(p_values) == 1:  # several need their full names
            headers.remove(p_values[0])
            headers.insert(headers.index(test) + 1, p_values[0])
            labels[statistics[p_values[0]]] = P_VALUE_HEADER
    rows = {
        row: {header: _rounded(cells[header], statistics[header], style) for header in headers}
        for row, cells in table.rows.items()
    }
    style = replace(style, across=[COLUMN], labels={**labels, **style.labels})
    return lay_out(Table(rows), style), style


def _test_of(name: str) -> str:
    """Name the statistic whose p-value a column is, if it is one."""
    return P_VALUES[name].distance if name in P_VALUES else ""


def _rounded(cell: Cell, name: str, style: Style) -> Cell:
    """Give a statistic the decimals that are usual for it, unless the study has chosen digits."""
    if isinstance(cell.value, str) or not style.error_digits:
        return cell
    decimals = CRITERION_DECIMALS if name in LIKELIHOOD_COLUMNS else TEST_DECIMALS
    return replace(cell, value=digits.fixed(cell.value, decimals))
