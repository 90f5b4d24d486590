"""The verdicts on a printed table of properties or of a simulation, as `check` gives them."""

from collections.abc import Iterable

import numpy as np

from lifeaudit.audit.causes import common_causes
from lifeaudit.audit.check import TableCheck
from lifeaudit.audit.fits.findings import MOST_LISTED, Finding, like
from lifeaudit.audit.fits.judging import CheckedCell, CheckedRow
from lifeaudit.audit.grading import MATERIAL
from lifeaudit.audit.paper import FitsTable, PaperRow, Place
from lifeaudit.audit.tables.sheet import Line, Sheet
from lifeaudit.estimation.notes import listed
from lifeaudit.render.labels import label, point_label
from lifeaudit.tables.transcript import Number, Transcript


def checked(printed: Transcript, cells: list[CheckedCell], notes: Iterable[str] = ()) -> TableCheck:
    rows: dict[str, dict[str, CheckedCell]] = {}
    for cell in cells:
        rows.setdefault(cell.row, {})[cell.column] = cell
    return TableCheck(
        FitsTable(
            Sheet(
                [Line(x.number, x.cells) for x in printed.grid.rows] if printed.grid else [], "."
            ),
            [],
            printed.unread,
        ),
        None,
        [CheckedRow(PaperRow(0, name, ""), x) for name, x in rows.items()],
        [],
        _findings([x for x in cells if x.judgement.size == MATERIAL]),
        printed.unread,
        list(notes),
    )


def _findings(cells: list[CheckedCell]) -> list[Finding]:
    """One for each cause."""
    findings = []
    for cause in dict.fromkeys(x.judgement.cause for x in cells):
        own = [x for x in cells if x.judgement.cause == cause]
        more = len(own) - MOST_LISTED
        shown = listed([*map(_against, own[:MOST_LISTED]), *[f"{more} more"] * (more > 0)])
        titles = [common_causes()[x]["title"] for x in cause.split("+") if x]
        if cause == "contradiction":
            why = f"The table does not agree with itself: {own[0].judgement.detail}."
        elif titles:
            sure = any(x.judgement.strength == "shown" for x in own) or cause == "infinite_moment"
            why = f"{'The' if sure else 'A likely'} cause: {titles[0][0].lower()}{titles[0][1:]}."
        else:
            why = "We found no cause for the difference."
        rows = list(dict.fromkeys(x.row for x in own))
        findings.append(Finding(MATERIAL, rows, f"We get {shown}. {why}"))
    return findings


def _against(cell: CheckedCell) -> str:
    value = cell.judgement.recomputed
    ours = "∞" if value == np.inf else like(value, cell.printed)
    return f"{label(cell.column)} {ours} (printed {cell.printed}) at {point_label(cell.row)}"


def place_of(number: Number) -> Place:
    return Place(*(number.position or (0, 0, 0, 0)))
