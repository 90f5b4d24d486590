"""The result of `lifeaudit check` on the terminal."""

from lifeaudit.audit.causes import causes_of
from lifeaudit.audit.check import FitsCheck
from lifeaudit.audit.grading import MATERIAL
from lifeaudit.audit.results import TableCheck
from lifeaudit.audit.wording import title
from lifeaudit.checking import Check
from lifeaudit.cli import terminal
from lifeaudit.estimation.notes import listed


def _section(heading: str, lines: list[str], bullet: str = "- ") -> None:
    if lines:
        terminal.say(["", heading])
        terminal.say(lines, bullet=bullet)


def show(result: Check) -> None:
    _section("Material findings", [x.text for x in result.findings if x.size == MATERIAL])
    if not result.material:
        terminal.say(["", f"{result.all_clear}."])
    _section("Remarks", [x.text for x in result.findings if x.size != MATERIAL])
    _section("Not checked, or not in full", result.unchecked, "! ")
    for key, table in result.tables.items():
        if len(result.tables) > 1:
            terminal.say(["", key])
        _show_table(table)
    holding = [x["formula"] for x in result.formulas if x["outcome"] == "holds"]
    _section("Equations that hold", [listed(holding)] * bool(holding))
    terminal.say(["", result.headline])
    causes = causes_of(x.judgement.cause for table in result.tables.values() for x in table.cells)
    _section("Causes", [f"{name}: {cause['text']}" for name, cause in causes.items()])
    _section("Notes", result.notes, "! ")


def _show_table(table: TableCheck) -> None:
    rows = []
    details: dict[str, dict[str, list[str]]] = {}
    for cell in table.cells:
        found = cell.judgement
        cause = found.cause + f" ({found.strength})" * bool(found.strength)
        ours = terminal.figure(found.recomputed, 7)
        rows.append([cell.row, cell.column, cell.printed, ours, found.verdict, found.size, cause])
        if found.detail:
            details.setdefault(found.detail, {}).setdefault(cell.row, []).append(cell.column)
    header = [
        "model" if isinstance(table, FitsCheck) else "row",
        "column",
        "printed",
        "recomputed",
        "verdict",
        "size",
        "cause",
    ]
    terminal.show_table(header, rows, left=(0, 1, 4, 5, 6))
    lines = [
        "; ".join(f"{row} ({', '.join(columns)})" for row, columns in about.items())
        + f": {detail}."
        for detail, about in details.items()
    ]
    _section("Details", lines)
    standing: dict[str, list[str]] = {}
    for ranking in (x for x in table.rankings if x.stands):
        standing.setdefault(", ".join(ranking.recomputed), []).append(title(ranking.criterion))
    _section("Rankings that stand", [f"By {listed(x)}: {order}." for order, x in standing.items()])
