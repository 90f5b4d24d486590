"""The findings on a table of simulations or of properties, which say each thing once."""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

from lifeaudit.audit.causes import Cause, Causes
from lifeaudit.audit.grading import Size
from lifeaudit.audit.results import CheckedCell, Finding, by_causes, check_of_cells, rows_of
from lifeaudit.audit.wording import MOST_LISTED, by_number, capitalized, like
from lifeaudit.estimation.notes import listed
from lifeaudit.tables.transcript import Transcript

MOST_COLUMNS = 6  # named in one sentence


class Wording(NamedTuple):
    """How the keys of a column and of a row are written for a reader."""

    column: Callable[[str], str]
    row: Callable[[str], str]


def column_findings(
    cells: Sequence[CheckedCell],
    statements: Sequence[str],
    wording: Wording,
    of_contradictions: Size = Size.REMARK,
) -> list[Finding]:
    """Write one finding for each cause, and one for all the material numbers that have none.

    `statements` has for each cell what its fault comes to, as in "the sign is turned", or nothing.
    `of_contradictions` is the size of the finding on contradictions, if no one number is material.
    """
    stated = {id(cell): statement for cell, statement in zip(cells, statements, strict=True)}
    discrepancies = [cell for cell in cells if cell.judgement.is_discrepancy]
    findings = []
    for causes, alike in by_causes(discrepancies).items():
        material = [cell for cell in alike if cell.judgement.size == Size.MATERIAL]
        said = [stated[id(cell)] for cell in alike]
        if causes == (Cause.CONTRADICTION,):
            size = Size.MATERIAL if material else of_contradictions
            findings.append(_on_contradictions(alike, size, wording))
        elif all(said) and (material or len(alike) > 1):
            findings.append(_on_a_fault(causes, alike, said, cells, wording))
        elif len(material) > MOST_LISTED and not causes:
            findings.append(_on_many_without_cause(material, cells, wording))
        else:
            findings += check_of_cells(Transcript([]), material, (), *wording).findings
    return sorted(findings, key=lambda finding: finding.size != Size.MATERIAL)


def _size(cells: Sequence[CheckedCell]) -> Size:
    is_material = any(cell.judgement.size == Size.MATERIAL for cell in cells)
    return Size.MATERIAL if is_material else Size.REMARK


def _on_a_fault(
    causes: Causes,
    alike: Sequence[CheckedCell],
    statements: Sequence[str],
    table: Sequence[CheckedCell],
    wording: Wording,
) -> Finding:
    """Say which columns have one cause, and what it comes to in each."""
    by_statement: dict[str, list[CheckedCell]] = {}
    for cell, statement in zip(alike, statements, strict=True):
        by_statement.setdefault(statement, []).append(cell)
    sentences = [
        f"{_which_are_off(cells, table, wording)}: {statement}."
        for statement, cells in list(by_statement.items())[:MOST_COLUMNS]
    ]
    if len(by_statement) > MOST_COLUMNS:
        sentences.append("The details name more of the kind.")
    if causes != (Cause.BELOW_INFORMATION,):  # which is not measured against our own value
        sentences.append(_example(alike, wording))
    return Finding(_size(alike), rows_of(alike), " ".join(sentences))


def _on_many_without_cause(
    material: Sequence[CheckedCell], table: Sequence[CheckedCell], wording: Wording
) -> Finding:
    which = _which_are_off(material, table, wording)
    text = f"{which}, and we found no cause. {_example(material, wording)}"
    return Finding(Size.MATERIAL, rows_of(material), text)


def _on_contradictions(alike: Sequence[CheckedCell], size: Size, wording: Wording) -> Finding:
    """Show one contradiction, a material one if there is any, and count the rows with others."""
    shown = max(alike, key=lambda cell: cell.judgement.size == Size.MATERIAL)
    text = (
        f"The table does not agree with itself: for {wording.column(shown.column)} at "
        f"{wording.row(shown.row)}, {shown.judgement.detail}."
    )
    rows = rows_of(alike)
    if others := len(rows) - 1:
        columns = [wording.column(name) for name in dict.fromkeys(cell.column for cell in alike)]
        more = f"{others} more {by_number(others, 'row', 'rows')}"
        text += f" There are contradictions in {more}, under {_few_of(columns)}."
    return Finding(size, rows, text)


def _which_are_off(
    cells: Sequence[CheckedCell], table: Sequence[CheckedCell], wording: Wording
) -> str:
    """Count numbers by their columns: "5 of the 6 numbers under MSE(a) and MSE(b) are off"."""
    columns = Counter(cell.column for cell in cells)
    total = sum(cell.column in columns for cell in table)
    under = f"under {_few_of([wording.column(name) for name in columns])}"
    if total == 1:
        return f"The number {under} is off"
    if len(cells) == total == 2:
        return f"Both numbers {under} are off"
    how_many = f"all {total}" if len(cells) == total else f"{len(cells)} of the {total}"
    return capitalized(f"{how_many} numbers {under} {by_number(len(cells), 'is', 'are')} off")


def _few_of(names: Sequence[str]) -> str:
    if len(names) <= MOST_COLUMNS:
        return listed(names)
    return listed([*names[: MOST_COLUMNS - 1], f"{len(names) - MOST_COLUMNS + 1} more columns"])


def _example(cells: Sequence[CheckedCell], wording: Wording) -> str:
    """Put one of the numbers, a material one if there is any, beside ours."""
    cell = max(cells, key=lambda cell: cell.judgement.size == Size.MATERIAL)
    ours = like(cell.judgement.recomputed, cell.printed)
    row, column = wording.row(cell.row), wording.column(cell.column)
    return f"At {row}, we get {column} {ours} (printed {cell.printed})."
