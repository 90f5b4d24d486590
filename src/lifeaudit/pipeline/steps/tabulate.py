"""Make a source's tables from its stored fits and replications."""

from collections.abc import Sequence
from pathlib import Path

from lifeaudit.audit.cells import Table
from lifeaudit.pipeline.catalog import Exhibit, load_study
from lifeaudit.pipeline.files import write_json, write_text
from lifeaudit.pipeline.stored import Stored
from lifeaudit.render.tables import to_csv, to_latex


def tabulate(source: str, data: str, fits: str, parts: Sequence[str], output: str) -> None:
    study, stored, tables = load_study(source), Stored.load(data, fits, parts), {}
    for exhibit in study.tables:
        table = study.member(exhibit.module, exhibit.key)(stored)
        write_table(table, exhibit, Path(output).parent / "tables" / exhibit.key)
        tables[exhibit.key] = table.to_dict()
    write_json(output, tables)


def write_table(table: Table, exhibit: Exhibit, stem: Path) -> None:
    caption = f"{exhibit.caption} {exhibit.remark}".strip()
    write_text(stem.with_suffix(".csv"), to_csv(table, exhibit.style))
    write_text(stem.with_suffix(".tex"), to_latex(table, exhibit.style, caption, exhibit.number))
