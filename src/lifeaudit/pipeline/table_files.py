"""Writing a table in each of its formats."""

from pathlib import Path

from lifeaudit.audit.cells import Table
from lifeaudit.exhibits.exhibit import Exhibit
from lifeaudit.pipeline.files import write_text
from lifeaudit.render.tables import to_csv, to_latex


def write_table(table: Table, exhibit: Exhibit, stem: Path) -> None:
    caption = f"{exhibit.caption} {exhibit.remark}".strip()
    with exhibit.node.blamed():
        write_text(f"{stem}.csv", to_csv(table, exhibit.style))
        write_text(f"{stem}.tex", to_latex(table, exhibit.style, caption, exhibit.number))
