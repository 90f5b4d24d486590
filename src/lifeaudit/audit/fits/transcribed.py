"""The transcript of a table of fits, from the reader in layout.py."""

from collections.abc import Mapping
from pathlib import Path

from lifeaudit.audit.fits.layout import read_fits_table
from lifeaudit.audit.fits.rows import PrintedFits
from lifeaudit.audit.paper import ERROR, ESTIMATE, FitsTable
from lifeaudit.reading.grid import Format
from lifeaudit.tables.grid import Grid, Row
from lifeaudit.tables.transcript import STANDARD_ERROR, Number, Position, Transcript


def read_printed_fits(
    path: str | Path,
    form: Format | None = None,
    models: Mapping[str, str] | None = None,
    columns: Mapping[str, str] | None = None,
) -> PrintedFits:
    return PrintedFits.of(transcribed(read_fits_table(path, form, models, columns)), models or {})


def transcribed(table: FitsTable) -> Transcript:
    numbers = []
    for row in table.rows:
        label, method = row.name, ""
        if row.problem.startswith("its method is"):
            label, _, method = row.name.rpartition(", ")
        for number in row.numbers:
            quantity = {ESTIMATE: ESTIMATE, ERROR: STANDARD_ERROR}.get(number.role)
            numbers.append(
                Number(
                    number.text,
                    quantity or number.name,
                    number.name if quantity else "",
                    label,
                    f"row {row.line}" if row.own_data else "",
                    method,
                    at=row.fixed,
                    formula=row.model,
                    position=Position(*number.place),
                )
            )
    grid = Grid([Row(*line) for line in table.sheet.lines], table.sheet.mark)
    return Transcript(numbers, table.unread, grid)
