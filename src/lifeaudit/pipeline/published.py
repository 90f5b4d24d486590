"""A built-in source's printed numbers, as transcripts that go to the judge of `check`.

data/published names each number by the row and the column of our own table. The exhibit's kind
says what that cell holds, and the source adds only its own evidence.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from lifeaudit.audit.causes import AnyCause, Cause
from lifeaudit.audit.cells import Cell, Key, Slip, Table
from lifeaudit.audit.check import check_fits
from lifeaudit.audit.fits.refit import refit
from lifeaudit.audit.fits.rows import PrintedFits, fit_number
from lifeaudit.audit.printed import Printed
from lifeaudit.audit.record import Symbol
from lifeaudit.audit.results import OwnEvidence, TableCheck
from lifeaudit.audit.verdicts import Judgement, Verdict, judge
from lifeaudit.exhibits.exhibit import Auditable, Exhibit
from lifeaudit.exhibits.study import Study
from lifeaudit.pipeline.catalog import has, member
from lifeaudit.pipeline.stored import Stored
from lifeaudit.samples.sample import Sample
from lifeaudit.tables.transcript import Number, Transcript

Row = Mapping[str, Printed]
Published = Mapping[str, Mapping[str, Row]]  # by exhibit, row and column


class OwnFits(NamedTuple):
    """What a source knows of one of its tables of fits, and study.yaml cannot say."""

    models: Mapping[str, str]  # by the label of each row
    sample: Sample | None  # None if the source's data are not to be had
    symbols: Mapping[str, Mapping[str, Symbol]]  # by the label of each row
    loglik_offset: float = 0.0


class Refutation(NamedTuple):
    """A cause that one number would pass, and why several together rule it out."""

    cause: AnyCause
    reason: str


class Evidence(NamedTuple):
    """All that a source adds to the usual audit. Its evidence.py gives this."""

    slips: Mapping[Key, list[Slip]]
    fits: Mapping[str, OwnFits]  # by exhibit
    refuted: Mapping[Key, Sequence[Refutation]] = {}


def judge_published(
    study: Study, stored: Stored, tables: Mapping[str, Table], printed: Mapping[Key, Printed]
) -> dict[Key, Judgement]:
    """Give each of a source's printed numbers its verdict. `tables` are our own, by exhibit."""
    published: dict[str, dict[str, dict[str, Printed]]] = {}
    for (exhibit, row, column), number in printed.items():
        published.setdefault(exhibit, {}).setdefault(row, {})[column] = number
    evidence = Evidence({}, {})
    if has(study, "evidence"):
        evidence = member(study, "evidence", "evidence")(stored, published)
    judgements: dict[Key, Judgement] = {}
    for key, rows in published.items():
        judgements |= _judge_table(study.exhibits[key], rows, tables[key], stored, evidence)
    return {key: judgements[key] for key in printed}


def _judge_table(
    exhibit: Exhibit, rows: Mapping[str, Row], table: Table, stored: Stored, evidence: Evidence
) -> dict[Key, Judgement]:
    """Judge one table's numbers: as its kind does, or against our cell if the kind has no such."""
    keys = [(exhibit.key, row, column) for row, columns in rows.items() for column in columns]
    own_cells = {}
    for key in keys:
        cell = table.rows[key[1]][key[2]]
        known_errors = () if cell.stand_in else cell.slips
        own_cells[key] = replace(cell, slips=(*known_errors, *evidence.slips.get(key, ())))
    by_place = {_place(row, column): (key, row, column) for key, row, column in keys}
    own_fits = evidence.fits.get(exhibit.key)
    check = _check(
        exhibit,
        transcript_of(exhibit, rows, own_fits),
        stored,
        own_fits,
        lambda number: own_cells[by_place[number.place]].slips,
    )
    judgements = (
        {by_place[cell.number.place]: cell.judgement for cell in check.cells} if check else {}
    )
    for key, cell in own_cells.items():
        if key not in judgements:  # such as a ratio test, or a number in the running text
            judgements[key] = judge(rows[key[1]][key[2]], cell)
        elif judgements[key].due_to(Cause.NOT_REFITTED):
            judgements[key] = _with_own_reason(judgements[key], cell)
        judgements[key] = _without_refuted(judgements[key], cell, evidence.refuted.get(key, ()))
    return judgements


def _without_refuted(judgement: Judgement, cell: Cell, refuted: Sequence[Refutation]) -> Judgement:
    """Take back an explanation that rests on a refuted cause."""
    reasons = dict.fromkeys(each.reason for each in refuted if each.cause in judgement.causes)
    if not reasons:
        return judgement
    hint = f"one row alone would pass as {judgement.cause.replace('_', ' ')}, but "
    hint += "; ".join(reasons)
    if cell.void:
        return Judgement(judgement.recomputed, np.nan, Verdict.UNVERIFIABLE, (cell.void,), hint)
    return Judgement(judgement.recomputed, np.nan, Verdict.UNEXPLAINED, (), hint, judgement.size)


def _place(row: str, column: str) -> str:
    return f"row {row} column {column}"


def transcript_of(
    exhibit: Exhibit, rows: Mapping[str, Row], own_fits: OwnFits | None = None
) -> Transcript:
    """Make the transcript of a published table. A number that its kind lacks has no quantity."""
    numbers = []
    for row, columns in rows.items():
        for column, printed in columns.items():
            number = Number(printed.text, place=_place(row, column))
            if own_fits:
                number = fit_number(number, row, column, own_fits.symbols[row])
            elif isinstance(exhibit, Auditable):
                number = exhibit.as_our_cell(number, row, column)
            numbers.append(number)
    return Transcript(numbers)


def _check(
    exhibit: Exhibit,
    transcript: Transcript,
    stored: Stored,
    own_fits: OwnFits | None,
    own: OwnEvidence,
) -> TableCheck | None:
    """Audit a transcript as `check` would, if any of its numbers is of a kind that it knows."""
    if not transcript.understood:
        return None
    if own_fits is None:
        assert isinstance(exhibit, Auditable)
        return exhibit.audit(transcript, stored, own).check
    table = PrintedFits.of(transcript, own_fits.models)
    rows = [
        replace(row, symbols=own_fits.symbols[row.label], loglik_offset=own_fits.loglik_offset)
        for row in table.rows
    ]
    table = replace(table, rows=rows)
    samples = {"": own_fits.sample} if own_fits.sample else {}
    return check_fits(table, samples, refit(table, samples), own=own)


def _with_own_reason(judgement: Judgement, cell: Cell) -> Judgement:
    """Say why a row was not refitted in the source's own terms, if it has such."""
    return judgement._replace(causes=(cell.void,)) if cell.void else judgement
