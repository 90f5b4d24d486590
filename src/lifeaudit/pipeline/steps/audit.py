"""Judge a source's printed numbers and its conclusions."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from lifeaudit.audit.cells import Key, Table
from lifeaudit.audit.conclusions import Numbers
from lifeaudit.audit.criteria import LIKELIHOOD_COLUMNS
from lifeaudit.audit.grading import MATERIAL
from lifeaudit.audit.printed import Printed
from lifeaudit.audit.record import GOODNESS_COLUMNS
from lifeaudit.audit.verdicts import DISCREPANCIES, Judgement, judge
from lifeaudit.errors import InputError
from lifeaudit.exhibits.formulas import check_formula, evidence_of
from lifeaudit.exhibits.study import Study
from lifeaudit.pipeline.catalog import has, load_study, member
from lifeaudit.pipeline.datasets import load_published
from lifeaudit.pipeline.files import read_json, write_json
from lifeaudit.pipeline.stored import Stored, load_tables
from lifeaudit.pipeline.table_files import write_table


def audit(
    source: str,
    published: Sequence[str],
    data: str,
    fits: str,
    values: str,
    output: str,
    folder: str = "",
) -> None:
    study, tables = load_study(folder or source), load_tables(values)
    printed: dict[Key, Printed] = {}
    for path in published:
        printed |= load_published(path, study.printed_cells)
        for exhibit, row, column in printed:
            if exhibit not in tables or column not in tables[exhibit].rows.get(row, {}):
                raise InputError(
                    f"{path}: nothing is recomputed for the cell {exhibit}, {row}, {column}"
                )
    judged = judge_cells(study, Stored.load(data, fits), tables, printed)
    for table in (x for x in study.tables if x.extras.as_published):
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
            **judgement.to_dict(),
        }
        for key, judgement in judged.items()
    ]
    checks = {key: x["check"] for key, x in read_json(values).items() if "check" in x}

    def gathered(part: str) -> list[dict[str, Any]]:
        return [{"exhibit": key, **x} for key, check in checks.items() for x in check[part]]

    def sentences(part: str) -> list[str]:
        return [
            f"{study.exhibits[key].title}: {x}"
            for key, check in checks.items()
            for x in check[part]
        ]

    origins = {name: x["origin"] for name, x in read_json(data).items()}
    write_json(
        output,
        {
            "source": source,
            "cells": cells + gathered("cells"),
            "conclusions": judge_conclusions(study, tables, printed, judged),
            "formulas": judge_formulas(study),
            "findings": gathered("findings"),
            "unchecked": sentences("unchecked"),
            "notes": sentences("notes"),
            "warnings": [
                f"{name}: {x}"
                for name, origin in origins.items()
                for x in origin.get("warnings", ())
            ],
        },
    )


def judge_formulas(study: Study) -> list[dict[str, str]]:
    results = []
    for name, equation in study.formulas.items():
        outcome = (
            member(study, "formulas", equation.function)()
            if equation.function
            else check_formula(equation.model, equation.printed)
        )
        results.append(evidence_of(name, equation, outcome))
    return results


def judge_cells(
    study: Study, stored: Stored, tables: Mapping[str, Table], printed: Mapping[Key, Printed]
) -> dict[Key, Judgement]:
    nested: dict[str, dict[str, dict[str, Printed]]] = {}
    for (exhibit, row, column), cell in printed.items():
        nested.setdefault(exhibit, {}).setdefault(row, {})[column] = cell
    evidence = (
        member(study, "evidence", "evidence")(stored, nested) if has(study, "evidence") else {}
    )
    judged = {
        key: judge(cell, Numbers(tables).cell(*key), evidence.get(key, ()))
        for key, cell in printed.items()
    }
    return {
        key: x._replace(size=MATERIAL) if x.size and _reorders(tables, key, printed[key]) else x
        for key, x in judged.items()
    }


def _reorders(tables: Mapping[str, Table], key: Key, printed: Printed) -> bool:
    """Whether the printed value, in place of ours, changes the ranking of the models."""
    exhibit, _, column = key
    if column not in (*LIKELIHOOD_COLUMNS, *GOODNESS_COLUMNS) or Numbers(tables).cell(*key).void:
        return False
    theirs = Numbers(tables, {key: printed.value})
    return theirs.ranking(exhibit, column) != Numbers(tables).ranking(exhibit, column)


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
        predicate = member(study, "conclusions", name)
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
