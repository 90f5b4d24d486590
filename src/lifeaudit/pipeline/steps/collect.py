"""Gather the sources' audits into three tables and a summary."""

from collections.abc import Sequence

import pandas as pd

from lifeaudit.audit.conclusions import FAILS, HOLDS, UNVERIFIABLE
from lifeaudit.audit.headline import on_explanations
from lifeaudit.audit.verdicts import VERDICTS, Verdict
from lifeaudit.exhibits.formulas import unchecked_equations
from lifeaudit.pipeline.files import read_json, write_text
from lifeaudit.render.text import csv_text, printable

CELLS = ["source", "exhibit", "row", "column", "printed", "recomputed", "replicated", "verdict"]
CELLS += ["cause", "size", "strength"]
CONCLUSIONS = ["source", "conclusion", "outcome", "evidence", "location"]
FORMULAS = ["source", "formula", "outcome", "evidence"]
_LABELS = ("source", "row", "column", "formula")  # a user's own words


def collect(
    audits: Sequence[str],
    cells_file: str,
    conclusions_file: str,
    formulas_file: str,
    summary_file: str,
) -> None:
    found = list(map(read_json, audits))

    def gathered(part: str, columns: list[str], path: str) -> pd.DataFrame:
        rows = [
            {"source": x["source"], "conclusion": row.get("claim"), **row}
            for x in found
            for row in x[part]
        ]
        table = pd.DataFrame(rows, columns=columns)
        safe = table.assign(**{x: table[x].map(csv_text) for x in _LABELS if x in columns})
        write_text(path, safe.to_csv(index=False, lineterminator="\n"))
        return table

    cells = gathered("cells", CELLS, cells_file)
    is_all_unread = cells.empty and any(audit["unchecked"] for audit in found)
    paragraphs = ["No printed number could be checked." if is_all_unread else _counts(cells)]
    outcomes = {
        "Conclusions": gathered("conclusions", CONCLUSIONS, conclusions_file),
        "Formulas": gathered("formulas", FORMULAS, formulas_file),
    }
    lines = on_explanations(list(cells["strength"][cells["verdict"] == Verdict.EXPLAINED]))
    lines += [_outcomes(name, rows) for name, rows in outcomes.items() if len(rows)]
    paragraphs.append("\n".join(lines))
    doubts = [
        (audit["source"], doubt)
        for audit in found
        for doubt in (
            *audit["warnings"],
            *audit["unchecked"],
            *unchecked_equations(audit["formulas"]),
        )
    ]
    paragraphs += ["\n".join(printable(f"! {source}, {doubt}") for source, doubt in doubts)]
    write_text(summary_file, "\n\n".join(filter(None, paragraphs)) + "\n")


def _counts(cells: pd.DataFrame) -> str:
    if not len(cells):
        return "There are no printed numbers to audit."
    table = pd.crosstab(cells["source"], cells["verdict"])
    table = table.reindex(index=cells["source"].unique(), columns=VERDICTS, fill_value=0)
    table = pd.concat([table, table.sum().to_frame("all").T])
    return table.assign(total=table.sum(axis=1)).rename_axis(index=None, columns=None).to_string()


def _outcomes(name: str, rows: pd.DataFrame) -> str:
    holds, fails, unknown = (
        int((rows["outcome"] == x).sum()) for x in (HOLDS, FAILS, UNVERIFIABLE)
    )
    return f"{name}: {holds} hold, {fails} fail, {unknown} unverifiable."
