"""Rows that are right for another of the paper's data sets than their table's."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from math import prod

import numpy as np

from lifeaudit.audit.causes import Cause
from lifeaudit.audit.fits.binding import as_printed
from lifeaudit.audit.fits.judging import CheckedRow, judge_panel
from lifeaudit.audit.fits.refit import refit_rows
from lifeaudit.audit.fits.rows import Panel
from lifeaudit.audit.grading import RARE, Size, Strength, chance_within
from lifeaudit.audit.results import CheckedCell, Finding, no_evidence
from lifeaudit.audit.verdicts import Verdict
from lifeaudit.audit.wording import by_number
from lifeaudit.estimation.notes import listed
from lifeaudit.samples.sample import Sample


def with_other_data(rows: list[CheckedRow], others: Mapping[str, Sample]) -> list[CheckedRow]:
    """Explain each row that is wrong throughout, and right for one of these other data sets."""
    return [_on_other_data(row, others) if _is_wrong_throughout(row) else row for row in rows]


def _results(row: CheckedRow) -> list[CheckedCell]:
    """List a row's estimates and likelihood columns."""
    symbols = row.fit.symbols if row.fit else {}
    return [
        cell for cell in row.cells.values() if cell.column in symbols or row.is_likelihood(cell)
    ]


def _is_wrong_throughout(row: CheckedRow) -> bool:
    """Say whether a refitted row has no right likelihood, and material errors without a cause."""
    results = _results(row) if row.fit else []
    has_right_likelihood = any(
        row.is_likelihood(cell) and cell.judgement.verdict == Verdict.REPRODUCED for cell in results
    )
    return not has_right_likelihood and any(
        cell.judgement.verdict == Verdict.UNEXPLAINED and cell.judgement.size == Size.MATERIAL
        for cell in results
    )


def _on_other_data(row: CheckedRow, others: Mapping[str, Sample]) -> CheckedRow:
    for name, sample in others.items():
        panel = Panel(name, [row.row], sample)
        (there,) = judge_panel(panel, refit_rows([panel]), no_evidence)
        if there.fit and _chance_of_match(row, there) < RARE:
            return _explained_by(row, there, name)
    return row


def _chance_of_match(row: CheckedRow, there: CheckedRow) -> float:
    """Compute how often a wrong row would match as well as this does `there`, on other data.

    The likelihood columns follow from each other, and count as one number.
    """
    estimates, likelihoods = list[float](), [1.0]
    for cell in _results(there):
        if cell.judgement.verdict == Verdict.REPRODUCED and cell.column in row.cells:
            ours, theirs = row.cells[cell.column].judgement.recomputed, cell.judgement.recomputed
            chance = chance_within(as_printed(cell.number), ours, (theirs, theirs))
            (likelihoods if there.is_likelihood(cell) else estimates).append(chance)
    matched = len(estimates) + len(likelihoods) - 1
    return prod(estimates) * min(likelihoods) if matched > len(_results(there)) / 2 else 1.0


def _explained_by(row: CheckedRow, there: CheckedRow, name: str) -> CheckedRow:
    """Give the cause to each discrepancy of a row that is right `there`, on the named data."""
    judgements = {}
    for column, cell in row.cells.items():
        other = there.cells.get(column)
        if (
            cell.judgement.is_discrepancy
            and other
            and other.judgement.verdict == Verdict.REPRODUCED
        ):
            judgements[column] = cell.judgement._replace(
                replicated=other.judgement.recomputed,
                verdict=Verdict.EXPLAINED,
                causes=(Cause.OTHER_DATA,),
                detail=f"it is right for the data set {name}",
                strength=Strength.SHOWN,
            )
    evidence = replace(row.evidence, contradicted=[])
    return replace(row.with_judgements(judgements), evidence=evidence, right_for=name)


def other_data_findings(rows: list[CheckedRow]) -> Iterator[Finding]:
    """Give one finding for the rows that belong to each other data set."""
    for name in dict.fromkeys(row.right_for for row in rows if row.right_for):
        misplaced = [row for row in rows if row.right_for == name]
        names = [row.name for row in misplaced]
        is_material = any(
            cell.judgement.size == Size.MATERIAL and not np.isnan(cell.judgement.replicated)
            for row in misplaced
            for cell in row.cells.values()
        )
        subject = by_number(len(names), "The row of", "The rows of")
        text = (
            f"{subject} {listed(names)} {by_number(len(names), 'is', 'are')} right for the data "
            f"set {name}, and not for the data of this table."
        )
        yield Finding(Size.MATERIAL if is_material else Size.REMARK, names, text)
