"""Verdicts on single cells that the rest of their column does not bear out."""

from collections import Counter

import numpy as np

from lifeaudit.audit.causes import Cause
from lifeaudit.audit.fits.binding import as_printed
from lifeaudit.audit.fits.judging import CheckedRow
from lifeaudit.audit.fits.systematic import FEWEST_ROWS, refitted_column
from lifeaudit.audit.grading import Strength
from lifeaudit.audit.printed import MOVED_POINT
from lifeaudit.audit.results import CheckedCell, rows_of
from lifeaudit.audit.verdicts import Judgement, Verdict
from lifeaudit.distributions.registry import find_family
from lifeaudit.fitting import COX
from lifeaudit.tables.transcript import STANDARD_ERROR

# Errors and habits of a program, which are tried on speculation.
_GUESSED = (
    Cause.SIGN,
    Cause.FACTOR_OF_TWO,
    Cause.SAMPLE_SIZE,
    Cause.ONE_SIDED_KS,
    Cause.RATE_FOR_SCALE,
    Cause.LOG_FOR_SCALE,
    Cause.VARIANCE_FOR_ERROR,
    Cause.ROUNDED_LIKELIHOOD,
    Cause.ROUNDED_ESTIMATES,
)
_OFTEN_SIMULATED = ("cvm_p", "ad_p", "cvm_star_p", "ad_star_p")
_SERIAL = "most of its column is off alike, as from another formula"
_UNJUDGED = Judgement(np.nan, np.nan, Verdict.UNVERIFIABLE, (Cause.OTHER_DEFINITION,))


def without_lone_causes(rows: list[CheckedRow]) -> list[CheckedRow]:
    """Take back each doubtful cause that one cell has, and no other of its column or its row.

    A program that makes such an error makes it throughout, so that one match is likely chance.
    """
    revised = []
    for row in rows:
        lone = {
            column: cell.judgement.without_cause("no other number of its row or column has that")
            for column, cell in row.cells.items()
            if _has_lone_cause(cell, row, refitted_column(rows, column))
        }
        revised.append(row.with_judgements(lone))
    return revised


def _has_lone_cause(cell: CheckedCell, row: CheckedRow, column: list[CheckedCell]) -> bool:
    judgement = cell.judgement
    if judgement.strength != Strength.SUGGESTED or not judgement.due_to(*_GUESSED):
        return False
    others = [other for other in (*column, *row.cells.values()) if other is not cell]
    is_shared = any(other.judgement.causes == judgement.causes for other in others)
    return len(column) >= FEWEST_ROWS and not is_shared


def without_serial_misprints(rows: list[CheckedRow]) -> list[CheckedRow]:
    """Take back the misprints of a column in which most numbers seem to have one.

    A formula that is off by 1 changes one digit in every row, which no typist does.
    """
    cells = [cell for row in rows for cell in row.cells.values()]
    lengths = Counter(cell.column for cell in cells)
    misprints = Counter(cell.column for cell in cells if _has_wrong_digit(cell.judgement))
    serial = [column for column, count in misprints.items() if count > max(lengths[column] / 2, 1)]
    revised = []
    for row in rows:
        # Without a fit, it is the row's own numbers that show one of them to be off.
        proof = () if row.fit else (Cause.CONTRADICTION,)
        taken_back = {
            column: cell.judgement.without_cause(_SERIAL)._replace(causes=proof)
            for column, cell in row.cells.items()
            if column in serial and _has_wrong_digit(cell.judgement)
        }
        revised.append(row.with_judgements(taken_back))
    return revised


def _has_wrong_digit(judgement: Judgement) -> bool:
    return judgement.due_to(Cause.MISPRINT) and MOVED_POINT not in judgement.detail


def without_foreign_p_values(rows: list[CheckedRow]) -> list[CheckedRow]:
    """Leave unjudged the p-values of W or A that differ, unless a usual formula gives most."""
    for column in _OFTEN_SIMULATED:
        cells = refitted_column(rows, column)
        telling = list(filter(_is_telling_p_value, cells))
        given = [cell for cell in telling if cell.judgement.verdict != Verdict.UNEXPLAINED]
        if len(given) > len(telling) / 2:
            continue
        off = rows_of(cell for cell in cells if cell.judgement.is_discrepancy)
        rows = [row.with_judgements({column: _UNJUDGED} if row.name in off else {}) for row in rows]
    return rows


def without_errors_at_joins(rows: list[CheckedRow]) -> list[CheckedRow]:
    """Leave unjudged the standard errors that differ, in a model whose formula has several pieces.

    Its likelihood has corners, so that a numerical Hessian depends on the length of its steps.
    """
    revised = []
    for row in rows:
        has_joins = row.fit and row.row.model != COX and find_family(row.row.model).joins
        differing = [
            column
            for column, cell in row.cells.items()
            if cell.number.quantity == STANDARD_ERROR and cell.judgement.is_discrepancy
        ]
        revised.append(
            row.with_judgements(dict.fromkeys(differing if has_joins else [], _UNJUDGED))
        )
    return revised


def _is_telling_p_value(cell: CheckedCell) -> bool:
    """Say whether a p-value can tell formulas apart, as none can below a bound or at 0 or 1."""
    printed = as_printed(cell.number)
    return not printed.is_bound and printed.unit < printed.value < 1 - printed.unit
