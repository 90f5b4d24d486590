"""Judge a source's printed numbers and its conclusions."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from lifeaudit.audit.cells import Key, Table
from lifeaudit.audit.conclusions import Numbers
from lifeaudit.audit.printed import Printed
from lifeaudit.audit.verdicts import DISCREPANCIES, Judgement, judge
from lifeaudit.errors import InputError
from lifeaudit.pipeline.catalog import Study, load_study
from lifeaudit.pipeline.datasets import load_published
from lifeaudit.pipeline.files import write_json
from lifeaudit.pipeline.steps.tabulate import write_table
from lifeaudit.pipeline.stored import Stored, load_tables


def audit(
    source: str, published: Sequence[str], data: str, fits: str, values: str, output: str
) -> None:
    study, tables = load_study(source), load_tables(values)
    printed: dict[Key, Printed] = {}
    for path in published:
        printed |= load_published(path, study.printed_cells)
        for exhibit, row, column in printed:
            if exhibit not in tables or column not in tables[exhibit].rows.get(row, {}):
                raise InputError(
                    f"{path}: nothing is recomputed for the cell {exhibit}, {row}, {column}"
                )
    judged = judge_cells(study, Stored.load(data, fits), tables, printed)
    for table in (x for x in study.tables if x.as_published):
        found = {
            key[1:]: x.replicated
            for key, x in judged.items()
            if key[0] == table.key and not np.isnan(x.replicated)
        }
        write_table(
            tables[table.key].as_published(found),
            table,
            Path(output).parent / "tables" / f"{table.key}_as_published",
        )
    cells = [
        {
            "exhibit": key[0],
            "row": key[1],
            "column": key[2],
            "printed": printed[key].text,
            **judgement._asdict(),
        }
        for key, judgement in judged.items()
    ]
    write_json(
        output,
        {
            "source": source,
            "cells": cells,
            "conclusions": judge_conclusions(study, tables, printed, judged),
        },
    )


def judge_cells(
    study: Study, stored: Stored, tables: Mapping[str, Table], printed: Mapping[Key, Printed]
) -> dict[Key, Judgement]:
    nested: dict[str, dict[str, dict[str, Printed]]] = {}
    for (exhibit, row, column), cell in printed.items():
        nested.setdefault(exhibit, {}).setdefault(row, {})[column] = cell
    evidence = study.member("evidence", "evidence")(stored, nested) if study.has("evidence") else {}
    return {
        key: judge(cell, Numbers(tables).cell(*key), evidence.get(key, ()))
        for key, cell in printed.items()
    }


def judge_conclusions(
    study: Study,
    tables: Mapping[str, Table],
    printed: Mapping[Key, Printed],
    judged: Mapping[Key, Judgement],
) -> list[dict[str, Any]]:
    """A cause changes a conclusion if putting its cells' printed values back changes the outcome.

    Cells that are unexplained go together, under the cause "".
    """
    by_cause: dict[str, dict[Key, float]] = {}
    for key, judgement in judged.items():
        if judgement.verdict in DISCREPANCIES:
            for cause in judgement.cause.split("+"):
                by_cause.setdefault(cause, {})[key] = printed[key].value
    results = []
    for name, wording in study.conclusions.items():
        predicate = study.member("conclusions", name)
        outcome = predicate(Numbers(tables))
        changed_by = [
            cause
            for cause, cells in by_cause.items()
            if predicate(Numbers(tables, cells)).holds != outcome.holds
        ]
        results.append(
            {
                "key": name,
                **wording,
                "outcome": outcome.word,
                "evidence": outcome.evidence,
                "changed_by": changed_by,
            }
        )
    return results
