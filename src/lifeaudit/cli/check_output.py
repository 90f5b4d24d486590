"""The result of `lifeaudit check` on the terminal."""

from collections import defaultdict

from lifeaudit.audit.causes import causes_of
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


def show(result: Check) -> None:
    """Print the findings, then each number's verdict, and last what explains them."""
    material = [finding.text for finding in result.findings if finding.size == Size.MATERIAL]
    remarks = [finding.text for finding in result.findings if finding.size != Size.MATERIAL]
    _section("Material findings", material)
    if not material:
        terminal.say(["", f"{result.all_clear}."])
    _section("Remarks", remarks)
    _section("Not checked, or not in full", result.unchecked, "! ")
    for key, table in result.tables.items():
        if not table.cells:
            continue
        if len(result.tables) > 1:
            terminal.say(["", key])
        _show_table(table)
    holding = [row["formula"] for row in result.formulas if row["outcome"] == HOLDS]
    _section("Equations that hold", [listed(holding)] if holding else [])
    terminal.say(["", result.headline])
    cells = (cell for table in result.tables.values() for cell in table.cells)
    causes = causes_of(cell.judgement.cause for cell in cells)
    _section("Causes", [f"{name}: {cause['text']}" for name, cause in causes.items()])
    _section("Notes", result.notes, "! ")


def _show_table(table: TableCheck) -> None:
    first = "model" if isinstance(table, FitsCheck) else "row"
    header = [first, "column", "printed", "recomputed", "verdict", "size", "cause"]
    terminal.show_table(header, list(map(_line_of, table.cells)), left=(0, 1, 4, 5, 6))
    _section("Details", _details(table.cells))
    _section("Rankings that stand", _standing(table.rankings))


def _line_of(cell: CheckedCell) -> list[str]:
    judgement = cell.judgement
    ours = terminal.figure(judgement.recomputed, 7)
    cause = f"{judgement.cause} ({judgement.strength})" if judgement.strength else judgement.cause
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
