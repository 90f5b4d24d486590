"""Writing a table in each of its formats."""

from pathlib import Path

from lifeaudit.audit.cells import Table
from lifeaudit.exhibits.exhibit import Exhibit
from lifeaudit.pipeline.files import write_text
from lifeaudit.render.tables import to_csv
from lifeaudit.render.typesetting import typeset


def write_table(table: Table, exhibit: Exhibit, stem: Path) -> None:
    with exhibit.node.blamed():
        write_text(f"{stem}.csv", to_csv(table, exhibit.style))
        write_text(f"{stem}.tex", typeset(exhibit.sheets(table), exhibit.number))
