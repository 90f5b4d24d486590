"""Judge a source's printed numbers, its conclusions and its equations."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from lifeaudit.audit.cells import Key, Table
from lifeaudit.audit.conclusions import Numbers
from lifeaudit.audit.equations import SCAN
from lifeaudit.audit.printed import Printed
from lifeaudit.audit.verdicts import Judgement, Verdict
from lifeaudit.errors import InputError
from lifeaudit.exhibits.formulas import check_formula, evidence_of
from lifeaudit.exhibits.study import Study
from lifeaudit.pipeline.catalog import load_study, member
from lifeaudit.pipeline.datasets import load_published
from lifeaudit.pipeline.files import read_json, write_json
from lifeaudit.pipeline.published import judge_published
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
    parts: Sequence[str] = (),
    replications: int = 0,
) -> None:
    """Write a source's verdicts, and its tables with their errors repeated.

    A built-in source's numbers are in `published`, and are judged here. Those of a folder were
    judged as its tables were made, and are stored with those in `values`.
    """
    study, tables = load_study(folder or source), load_tables(values)
    stored = replace(Stored.load(data, fits, parts), count=replications)
    printed = _read_published(published, study, tables)
    judged = judge_published(study, stored, tables, printed)
    _write_as_published(study, tables, judged, Path(output).parent / "tables")
    checks = {key: table["check"] for key, table in read_json(values).items() if "check" in table}
    cells = [
        {"exhibit": key[0], "row": key[1], "column": key[2], "printed": printed[key].text}
        | judgement.to_dict()
        for key, judgement in judged.items()
    ]
    write_json(
        output,
        {
            "source": source,
            "cells": cells + _gathered(checks, "cells"),
            "conclusions": judge_conclusions(study, tables, printed, judged),
            "formulas": judge_formulas(study),
            "findings": _gathered(checks, "findings"),
            "unchecked": _sentences(study, checks, "unchecked"),
            "notes": _sentences(study, checks, "notes"),
            "warnings": [
                f"{name}: {warning}"
                for name, dataset in read_json(data).items()
                for warning in dataset["origin"].get("warnings", ())
            ],
        },
    )


def _read_published(
    paths: Sequence[str], study: Study, tables: Mapping[str, Table]
) -> dict[Key, Printed]:
    """Read a source's printed numbers, and refuse any that none of our tables has a cell for."""
    printed: dict[Key, Printed] = {}
    for path in paths:
        printed |= load_published(path, study.printed_cells)
        for exhibit, row, column in printed:
            if exhibit not in tables or column not in tables[exhibit].rows.get(row, {}):
                raise InputError(
                    f"{path}: nothing is recomputed for the cell {exhibit}, {row}, {column}"
                )
    return printed


def _write_as_published(
    study: Study, tables: Mapping[str, Table], judged: Mapping[Key, Judgement], folder: Path
) -> None:
    """Write each table that asks for it once more, with the errors that the audit could repeat."""
    for exhibit in study.tables:
        if not exhibit.extras.as_published:
            continue
        table, theirs = tables[exhibit.key], {}
        for row, column, cell in table:
            judgement = judged.get((exhibit.key, row, column))
            if judgement and not np.isnan(judgement.replicated):
                theirs[row, column] = judgement.replicated
            elif judgement and judgement.verdict == Verdict.REPRODUCED and not cell.slips:
                theirs[row, column] = judgement.recomputed  # under the source's convention
        write_table(table.as_published(theirs), exhibit, folder / f"{exhibit.key}_as_published")


def _gathered(checks: Mapping[str, Any], part: str) -> list[dict[str, Any]]:
    """List one part of all the tables' checks, each entry with the key of its exhibit."""
    return [{"exhibit": key, **entry} for key, check in checks.items() for entry in check[part]]


def _sentences(study: Study, checks: Mapping[str, Any], part: str) -> list[str]:
    """List one kind of sentence from all the tables' checks, each after its table's title."""
    return [
        f"{study.exhibits[key].title}: {sentence}"
        for key, check in checks.items()
        for sentence in check[part]
    ]


def judge_formulas(study: Study) -> list[dict[str, str]]:
    """Compare each printed equation with its model, or run the source's own check of it."""
    results = []
    for name, equation in study.formulas.items():
        outcome = (
            member(study, "formulas", equation.function)()
            if equation.function
            else check_formula(equation.model, equation.printed)
        )
        if study.built_in and SCAN in equation.note and not outcome.holds:
            outcome = outcome._replace(holds=None)
        results.append(evidence_of(name, equation, outcome))
    return results


def judge_conclusions(
    study: Study,
    tables: Mapping[str, Table],
    printed: Mapping[Key, Printed],
    judged: Mapping[Key, Judgement],
) -> list[dict[str, Any]]:
    """Test each conclusion on our tables, and find the causes that change its outcome.

    A cause does so if putting its cells' printed values back changes the outcome. Cells that have
    no cause go together, under "".
    """
    by_cause: dict[str, dict[Key, float]] = {}
    for key, judgement in judged.items():
        if judgement.is_discrepancy:
            for cause in judgement.causes or ("",):
                by_cause.setdefault(str(cause), {})[key] = printed[key].value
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
