"""Gather the sources' audits into two tables and a summary."""

from collections.abc import Sequence

import pandas as pd

from lifeaudit.audit.conclusions import FAILS, HOLDS, UNVERIFIABLE
from lifeaudit.audit.verdicts import VERDICTS
from lifeaudit.pipeline.files import read_json, write_text

CELLS = [
    "source",
    "exhibit",
    "row",
    "column",
    "printed",
    "recomputed",
    "replicated",
    "verdict",
    "cause",
]
CONCLUSIONS = ["source", "conclusion", "outcome", "evidence"]


def collect(
    audits: Sequence[str], cells_file: str, conclusions_file: str, summary_file: str
) -> None:
    found = list(map(read_json, audits))
    cells = pd.DataFrame(
        [{"source": x["source"], **cell} for x in found for cell in x["cells"]], columns=CELLS
    )
    conclusions = pd.DataFrame(
        [
            {"source": x["source"], "conclusion": row["claim"], **row}
            for x in found
            for row in x["conclusions"]
        ],
        columns=CONCLUSIONS,
    )
    write_text(cells_file, cells.to_csv(index=False, lineterminator="\n"))
    write_text(conclusions_file, conclusions.to_csv(index=False, lineterminator="\n"))
    write_text(summary_file, summary(cells, conclusions))


def summary(cells: pd.DataFrame, conclusions: pd.DataFrame) -> str:
    counts = "These sources print no numbers to audit."
    if len(cells):
        table = pd.crosstab(cells["source"], cells["verdict"])
        table = table.reindex(index=cells["source"].unique(), columns=VERDICTS, fill_value=0)
        table.loc["all"] = table.sum()
        counts = (
            table.assign(total=table.sum(axis=1)).rename_axis(index=None, columns=None).to_string()
        )
    holds, fails, unknown = (
        int((conclusions["outcome"] == x).sum()) for x in (HOLDS, FAILS, UNVERIFIABLE)
    )
    return f"{counts}\n\nConclusions: {holds} hold, {fails} fail, {unknown} unverifiable.\n"
