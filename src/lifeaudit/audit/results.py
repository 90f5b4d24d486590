"""The result of auditing one printed table, of whatever kind."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from lifeaudit.audit.causes import Cause, Causes, common_causes
from lifeaudit.audit.cells import Slip
from lifeaudit.audit.grading import Size, Strength
from lifeaudit.audit.verdicts import Judgement
from lifeaudit.audit.wording import MOST_LISTED, like, uncapitalized
from lifeaudit.estimation.notes import listed
from lifeaudit.tables.transcript import Number, Transcript

_FACTS = ("quantity", "parameter", "model", "data", "method", "n", "at", "level", "place")
# What a built-in source knows about one of its numbers. It is tried before the usual errors.
OwnEvidence = Callable[[Number], Sequence[Slip]]


def no_evidence(number: Number) -> Sequence[Slip]:
    """Give the own evidence of a paper that has none."""
    return ()


class CheckedCell(NamedTuple):
    """One printed number with its verdict, under the keys of its row and its column."""

    row: str
    column: str
    number: Number
    judgement: Judgement

    @property
    def printed(self) -> str:
        """The number as it is printed."""
        return self.number.printed

    def to_dict(self) -> dict[str, Any]:
        """Return the cell as the JSON output has it, with what its number was taken to be."""
        keys = {"row": self.row, "column": self.column, "printed": self.printed}
        facts = {name: getattr(self.number, name) for name in _FACTS} | {"at": dict(self.number.at)}
        return keys | self.judgement.to_dict() | facts


class Finding(NamedTuple):
    """A `text` for a referee's report, on some `rows`. Its `size` is "material" or "remark".

    Examples
    --------
    >>> import lifeaudit as la
    >>> finding = la.check("docs/examples/bearings").findings[0]
    >>> finding.size, finding.text[:35]
    ('material', 'By AIC the best model is Ga, not W.')
    """

    size: Size
    rows: list[str]
    text: str


class Ranking(NamedTuple):
    """The models, best first, by one column. It stands unless some pair changes places."""

    criterion: str
    printed: list[str]
    recomputed: list[str]
    stands: bool


@dataclass(frozen=True)
class TableCheck:
    """The verdicts on a printed table, and what follows from them."""

    transcript: Transcript
    cells: list[CheckedCell]
    rankings: list[Ranking]
    findings: list[Finding]  # the material ones first
    unread: list[str]  # what was not understood, or could not be recomputed
    notes: list[str]  # what was unusual in our own computation

    @property
    def printed_count(self) -> int:
        """How many numbers the table prints, with those that were not understood."""
        return max(len(self.transcript.numbers), len(self.cells))

    def to_dict(self) -> dict[str, list[dict[str, Any]]]:
        """Return the table's part of the JSON output."""
        return {
            "cells": [cell.to_dict() for cell in self.cells],
            "rankings": [ranking._asdict() for ranking in self.rankings],
            "fits": [],
            "findings": [
                finding._asdict() | {"size": str(finding.size)} for finding in self.findings
            ],
        }


def check_of_cells(
    transcript: Transcript,
    cells: list[CheckedCell],
    notes: Iterable[str] = (),
    column_label: Callable[[str], str] = str,
    row_label: Callable[[str], str] = str,
) -> TableCheck:
    """Sum up a table whose numbers were judged one by one, with a finding for each cause.

    The two functions write the keys of a column and of a row for a reader.
    """

    def against_ours(cell: CheckedCell) -> str:
        ours = like(cell.judgement.recomputed, cell.printed)
        column, row = column_label(cell.column), row_label(cell.row)
        return f"{column} {ours} (printed {cell.printed}) at {row}"

    material = [cell for cell in cells if cell.judgement.size == Size.MATERIAL]
    findings = []
    for alike in by_causes(material).values():
        shown = [against_ours(cell) for cell in alike[:MOST_LISTED]]
        if len(alike) > MOST_LISTED:
            shown.append(f"{len(alike) - MOST_LISTED} more")
        findings.append(
            Finding(Size.MATERIAL, rows_of(alike), f"We get {listed(shown)}. {_why(alike)}")
        )
    return TableCheck(transcript, cells, [], findings, list(transcript.unread), list(notes))


def by_causes(cells: Iterable[CheckedCell]) -> dict[Causes, list[CheckedCell]]:
    """Group cells by their causes, in the order in which those first occur."""
    groups: dict[Causes, list[CheckedCell]] = {}
    for cell in cells:
        groups.setdefault(cell.judgement.causes, []).append(cell)
    return groups


def rows_of(cells: Iterable[CheckedCell]) -> list[str]:
    """List the rows that these cells are in, each once."""
    return list(dict.fromkeys(cell.row for cell in cells))


def _why(cells: list[CheckedCell]) -> str:
    """Write a sentence on the cause that these cells share."""
    first = cells[0].judgement
    if not first.causes:
        return "We found no cause for the difference."
    if first.due_to(Cause.CONTRADICTION):
        return f"The table does not agree with itself: {first.detail}."
    is_shown = any(cell.judgement.strength == Strength.SHOWN for cell in cells)
    opening = "The cause" if is_shown or first.due_to(Cause.INFINITE_MOMENT) else "A likely cause"
    cause = first.causes[0]
    name = common_causes()[cause]["title"] if cause in common_causes() else cause.replace("_", " ")
    return f"{opening}: {uncapitalized(name)}."
