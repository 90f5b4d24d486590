"""The result of `lifeaudit check` on the terminal."""

import math
from collections import defaultdict
from dataclasses import replace

from lifeaudit.audit.causes import Cause, causes_of
from lifeaudit.audit.check import FitsCheck
from lifeaudit.audit.conclusions import HOLDS
from lifeaudit.audit.grading import Size
from lifeaudit.audit.results import CheckedCell, Ranking, TableCheck
from lifeaudit.audit.wording import title
from lifeaudit.checking import Check
from lifeaudit.cli import terminal
from lifeaudit.estimation.notes import listed


def _section(heading: str, lines: list[str], bullet: str = "- ") -> None:
    """Print lines under a heading, or nothing if there are none."""
    if lines:
        terminal.say(["", heading])
        terminal.say(lines, bullet=bullet)


def _show_findings(result: Check) -> None:
    material = [finding.text for finding in result.findings if finding.size == Size.MATERIAL]
    remarks = [finding.text for finding in result.findings if finding.size != Size.MATERIAL]
    _section("Material findings", material)
    if not material:
        terminal.say(["", f"{result.all_clear}."])
    _section("Remarks", remarks)


def show(result: Check) -> None:
    """Print the findings, then each number's verdict, and last what explains them."""
    _show_findings(result)
    _section("Not checked, or not in full", result.unchecked, "! ")
    for key, table in result.tables.items():
        # A simulation that waits for its model would fill pages with lines that all say so.
        shown = [cell for cell in table.cells if not cell.judgement.due_to(Cause.NOT_SIMULATED)]
        if not shown:
            continue
        if len(result.tables) > 1:
            terminal.say(["", key])
        _show_table(replace(table, cells=shown))
    holding = [row["formula"] for row in result.formulas if row["outcome"] == HOLDS]
    _section("Equations that hold", [listed(holding)] if holding else [])
    terminal.say(["", result.headline])
    cells = (cell for table in result.tables.values() for cell in table.cells)
    causes = causes_of(cell.judgement.cause for cell in cells)
    _section("Causes", [f"{name}: {cause['text']}" for name, cause in causes.items()])
    _section("Notes", result.notes, "! ")


def show_paper(result: Check, path: str) -> None:
    """Print the check of a whole paper in short: its findings, its reach and how to go on."""
    origin = result.paper.origin
    assert origin
    rows = [_coverage_of(key, result) for key in result.tables]
    header = ["table", "kind", "data", "numbers", "recomputed", "only against itself", "off"]
    terminal.show_table(header, rows, left=(0, 1, 2))
    _section("Data", origin.data)
    _show_findings(result)
    _section("Not checked, or not in full", origin.doubts, "! ")
    terminal.say(["", _reach(result, origin.tables_left_out), result.headline])
    terminal.say(
        ["", "To go further, draft a folder, and give it the formulas or data that it lacks:"]
    )
    terminal.show_command("lifeaudit", "new", "FOLDER", "--paper", path)
    terminal.say(["Every number's verdict is in --html FILE and --json."])


def _reach(result: Check, tables_left_out: int) -> str:
    """Say how many tables were recomputed, and how many only checked against themselves."""
    tables = result.tables.values()
    recomputed = sum(any(map(_is_recomputed, table.cells)) for table in tables)
    tested = sum(any(map(_is_tested, table.cells)) for table in tables)
    total = len(tables) + tables_left_out
    return (
        f"Tables: {total} found, {recomputed} recomputed at least in part, {tested - recomputed} "
        f"checked only against themselves, {total - tested} not checked."
    )


def _is_recomputed(cell: CheckedCell) -> bool:
    return not math.isnan(cell.judgement.recomputed)


def _is_tested(cell: CheckedCell) -> bool:
    """Tell whether a number was compared with ours, or at least with others of its row."""
    return _is_recomputed(cell) or cell.judgement.is_discrepancy or bool(cell.judgement.detail)


def _coverage_of(key: str, result: Check) -> list[str]:
    exhibit, table = result.paper.tables[key], result.tables[key]
    recomputed = sum(map(_is_recomputed, table.cells))
    counts = [
        table.printed_count,
        recomputed,
        sum(map(_is_tested, table.cells)) - recomputed,
        sum(cell.judgement.is_discrepancy for cell in table.cells),
    ]
    return [key, exhibit.kind, ", ".join(exhibit.datasets), *map(str, counts)]


def _show_table(table: TableCheck) -> None:
    first = "model" if isinstance(table, FitsCheck) else "row"
    header = [first, "column", "printed", "recomputed", "verdict", "size", "cause"]
    terminal.show_table(header, list(map(_line_of, table.cells)), left=(0, 1, 4, 5, 6))
    _section("Details", _details(table.cells))
    _section("Rankings that stand", _standing(table.rankings))


def _line_of(cell: CheckedCell) -> list[str]:
    judgement = cell.judgement
    ours = terminal.figure(judgement.recomputed, 7)
    has_strength = judgement.cause and judgement.strength  # a pass has one too, but no cause
    cause = f"{judgement.cause} ({judgement.strength})" if has_strength else judgement.cause
    return [cell.row, cell.column, cell.printed, ours, judgement.verdict, judgement.size, cause]


def _details(cells: list[CheckedCell]) -> list[str]:
    """Give each detail once, after the rows and columns that it is about."""
    columns: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for cell in cells:
        if cell.judgement.detail:
            columns[cell.judgement.detail][cell.row].append(cell.column)
    lines = []
    for detail, by_row in columns.items():
        places = "; ".join(f"{row} ({', '.join(names)})" for row, names in by_row.items())
        lines.append(f"{places}: {detail}.")
    return lines


def _standing(rankings: list[Ranking]) -> list[str]:
    """Give each order of the models that stands, with the criteria that it is by."""
    criteria: dict[str, list[str]] = defaultdict(list)
    for ranking in rankings:
        if ranking.stands:
            criteria[", ".join(ranking.recomputed)].append(title(ranking.criterion))
    return [f"By {listed(names)}: {order}." for order, names in criteria.items()]
