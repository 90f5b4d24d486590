"""Make a source's tables from its stored fits and replications."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from lifeaudit.pipeline.catalog import load_study
from lifeaudit.pipeline.files import write_json
from lifeaudit.pipeline.stored import Stored
from lifeaudit.pipeline.table_files import write_table


def tabulate(
    source: str,
    data: str,
    fits: str,
    parts: Sequence[str],
    output: str,
    replications: int = 0,
    folder: str = "",
) -> None:
    study, stored, tables = load_study(folder or source), Stored.load(data, fits, parts), {}
    stored = replace(stored, count=replications)
    for exhibit in study.tables:
        table, check = exhibit.make_table(stored)
        if exhibit.has_output:
            write_table(table, exhibit, Path(output).parent / "tables" / exhibit.key)
        tables[exhibit.key] = table.to_dict()
        if check:
            tables[exhibit.key]["check"] = check.to_dict() | {
                "unchecked": check.unread,
                "notes": check.notes,
            }
    write_json(output, tables)
