"""Whether a paper fitted its data before it rounded them for print, and what that excuses."""

from collections.abc import Mapping
from dataclasses import replace
from math import prod

import numpy as np
from scipy.special import ndtr

from lifeaudit.audit.causes import Cause
from lifeaudit.audit.criteria import LIKELIHOOD_COLUMNS
from lifeaudit.audit.fits.binding import as_printed
from lifeaudit.audit.fits.conventions import MEANINGS
from lifeaudit.audit.fits.data_rounding import Spread, moves_smoothly, spread_of, unrounded_versions
from lifeaudit.audit.fits.judging import CheckedRow
from lifeaudit.audit.grading import Size, Strength
from lifeaudit.audit.record import P_VALUES
from lifeaudit.audit.results import CheckedCell, Finding, rows_of
from lifeaudit.audit.verdicts import Judgement, Verdict
from lifeaudit.audit.wording import by_number
from lifeaudit.estimation.notes import listed
from lifeaudit.samples.sample import Sample

REACH = 4.0  # standard deviations, as for a simulated number
FIRST_DRAWS, HOPELESS = 4, 20.0  # a number so many away on these draws is not worth the others
# A table's numbers are so many times likelier from unrounded data than from the printed ones.
LIKELY, RULED_OUT = 100.0, 0.01
# One number in ten is wrong, either way and over five e-folds of size. This is its density in
# log size, counting both ends of the printed digit.
_STRAY_ERRORS = 0.02
_FROM_ESTIMATES = (Cause.NOT_A_MAXIMUM, Cause.FLAT_LIKELIHOOD)
# The row's own numbers show these, whatever its data were.
_OWN_FAULTS = (Cause.PARAMETER_COUNT, Cause.SAMPLE_SIZE, Cause.SIGN, Cause.FACTOR_OF_TWO)


def allowing_for_rounded_data(rows: list[CheckedRow], sample: Sample | None) -> list[CheckedRow]:
    """Make slight each discrepancy that rounding could give, unless other numbers rule that out.

    Where the table leaves it in doubt, only what would be a material accusation is excused.
    """
    smooth = [row for row in rows if sample and moves_smoothly(row, sample)]
    suspects = [row for row in smooth if _unsettled(row)]
    versions = unrounded_versions(sample) if sample and suspects else []
    first = versions[:FIRST_DRAWS]
    if not any(_within(_unsettled(row), spread_of(row, first), HOPELESS) for row in suspects):
        return rows
    spreads = {row.name: spread for row in smooth if (spread := spread_of(row, versions))}
    measured = [row for row in rows if row.name in spreads]
    odds = np.exp(min(sum(_log_odds(row, spreads[row.name]) for row in measured), 700))
    if odds < RULED_OUT:
        return rows
    if odds < LIKELY:
        return [_excused(row, _material(row), spreads.get(row.name, {})) for row in rows]
    return [
        _excused(row, _of_the_data(row), spreads[row.name])
        if row.name in spreads and not _has_tied_spacings(row, sample)
        else _without_spread(row, spreads)
        for row in rows
    ]


def _has_tied_spacings(row: CheckedRow, sample: Sample | None) -> bool:
    """Say whether a fit is by spacings on tied times. Rounding then decides which are dropped."""
    return bool(sample and row.row.method == "mps" and len(np.unique(sample.lower)) < sample.n)


def _of_the_data(row: CheckedRow) -> list[CheckedCell]:
    """List a row's discrepancies, but for those that it shows by itself, whatever its data."""
    return [
        cell
        for cell in row.cells.values()
        if cell.judgement.is_discrepancy and not _is_own_fault(row, cell)
    ]


def _is_own_fault(row: CheckedRow, cell: CheckedCell) -> bool:
    """Say whether a criterion is miscounted, or out of step with the others of its row."""
    if cell.judgement.strength == Strength.SHOWN and cell.judgement.due_to(*_OWN_FAULTS):
        return True
    theirs, column = row.evidence.theirs, row.meaning(cell.column)
    if not (theirs and row.fit and column in LIKELIHOOD_COLUMNS and theirs.is_corroborated):
        return False
    # An n that is off by one is no proof: it moves a criterion less than rounding often does.
    right = theirs.recipe._replace(k=row.fit.k, factor=1.0, weight=1.0)
    return column not in theirs.implied or bool(theirs.recipe.mistake(column, right))


def _unsettled(row: CheckedRow) -> list[CheckedCell]:
    """List those of them that no error of a program has been shown to give on the printed data.

    Where rounding has moved dozens of numbers, one may well look like a misprint.
    """
    return [
        cell
        for cell in _of_the_data(row)
        if cell.judgement.strength != Strength.SHOWN or cell.judgement.due_to(Cause.MISPRINT)
    ]


def _material(row: CheckedRow) -> list[CheckedCell]:
    return [cell for cell in _unsettled(row) if cell.judgement.size == Size.MATERIAL]


def _within(cells: list[CheckedCell], spread: Spread, reach: float) -> list[CheckedCell]:
    """Pick the cells that lie within so many standard deviations of ours."""

    def is_within(cell: CheckedCell) -> bool:
        ours, margin = cell.judgement.recomputed, reach * spread.get(cell.column, np.nan)
        return as_printed(cell.number).agrees(ours - margin, ours + margin)

    return list(filter(is_within, cells))


def _log_odds(row: CheckedRow, spread: Spread) -> float:
    """Weigh a row's numbers as evidence of unrounded data. Those beyond their reach are none.

    The likelihood columns follow from each other and count as one, and a p-value does not count.
    """
    reproduced = [
        cell for cell in row.cells.values() if cell.judgement.verdict == Verdict.REPRODUCED
    ]
    of_likelihood, of_others = [1.0], list[float]()
    for cell in reproduced + _within(_unsettled(row), spread, REACH):
        if spread.get(cell.column) and row.meaning(cell.column) not in P_VALUES:
            ratios = of_likelihood if row.is_likelihood(cell) else of_others
            ratios.append(_likelihood_ratio(cell, spread[cell.column]))
    most_telling = max(of_likelihood, key=lambda ratio: abs(np.log(ratio)))
    return float(np.log(most_telling * prod(of_others)))


def _likelihood_ratio(cell: CheckedCell, deviation: float) -> float:
    """Compare the chance of a number from unrounded data with that from the printed ones."""
    printed = as_printed(cell.number)
    gap, room = abs(printed.value - cell.judgement.recomputed), printed.tolerance
    if printed.is_bound:
        return 1.0
    chance = float(ndtr((room - gap) / deviation) - ndtr((-room - gap) / deviation))
    if cell.judgement.verdict == Verdict.REPRODUCED:
        return max(chance, RULED_OUT)  # so that no one coincidence decides
    return max(chance / (_STRAY_ERRORS * room / gap), 1.0)


def due_to_rounded_data(ours: float, deviation: float) -> Judgement:
    """Give the verdict on a number that the data's rounding, which moves it so far, can give."""
    detail = f"data that round to the printed ones move it by about {deviation:.2g}"
    causes = (Cause.ROUNDED_DATA,)
    return Judgement(
        ours, np.nan, Verdict.EXPLAINED, causes, detail, Size.SLIGHT, Strength.SUGGESTED
    )


def _excused(row: CheckedRow, cells: list[CheckedCell], spread: Spread) -> CheckedRow:
    """Put down to the rounding of the data each of these discrepancies that it can give."""
    cells = [_under_nearest_convention(row, cell) for cell in cells]
    judgements = {
        cell.column: due_to_rounded_data(cell.judgement.recomputed, spread[cell.column])
        for cell in _within(cells, spread, REACH)
    }
    if any(row.is_likelihood(row.cells[column]) for column in judgements):
        for column, cell in row.cells.items():
            if column not in judgements and cell.judgement.due_to(*_FROM_ESTIMATES):
                judgements[column] = cell.judgement.without_cause("the data seem to be rounded")
    return _with_excuses(row, judgements)


def _under_nearest_convention(row: CheckedRow, cell: CheckedCell) -> CheckedCell:
    """Compare a material number with our value under the convention that comes nearest.

    The row's convention was chosen for agreeing on the printed data, which may have been chance.
    """
    if cell.judgement.size != Size.MATERIAL or not row.fit:
        return cell
    meanings = MEANINGS[cell.column] if cell.column in row.meanings else [cell.column]
    values = np.array([cell.judgement.recomputed, *map(row.usual_fit.value, meanings)])
    gaps = np.nan_to_num(np.abs(values - as_printed(cell.number).value), nan=np.inf)
    nearest = float(values[np.argmin(gaps)])
    return cell._replace(judgement=cell.judgement._replace(recomputed=nearest))


def _with_excuses(row: CheckedRow, judgements: Mapping[str, Judgement]) -> CheckedRow:
    """Give a row these verdicts. What its estimates give on the rounded data is then no matter."""
    if not judgements:
        return row
    return replace(row.with_judgements(judgements), evidence=replace(row.evidence, contradicted=[]))


def _without_spread(row: CheckedRow, spreads: Mapping[str, Spread]) -> CheckedRow:
    """Leave unjudged the discrepancies of an irregular fit, which rounding may move any distance.

    Its likelihood moves about as far as the other rows', so one that is further off stands.
    """
    widest = {
        column: max(spread.get(column, 0.0) for spread in spreads.values()) for column in row.cells
    }
    cells = _unsettled(row) if row.fit else []
    likelihoods = list(filter(row.is_likelihood, cells))
    if len(_within(likelihoods, widest, REACH)) < len(likelihoods):
        return row
    if any(row.meaning(cell.column) == "ks" for cell in cells):  # its p-value goes with it
        cells += [one for one in row.cells.values() if one.judgement.due_to(Cause.FROM_PRINTED_KS)]
    detail = "the data seem to be rounded, and we cannot tell how far that moves this fit"
    unjudged = Judgement(np.nan, np.nan, Verdict.UNVERIFIABLE, (Cause.ROUNDED_DATA,), detail)
    return _with_excuses(
        row,
        {cell.column: unjudged._replace(recomputed=cell.judgement.recomputed) for cell in cells},
    )


def rounded_data_findings(rows: list[CheckedRow]) -> list[Finding]:
    """Say once how many numbers were put down to the rounding of the data."""
    cells = [
        cell
        for row in rows
        for cell in row.cells.values()
        if cell.judgement.is_discrepancy and cell.judgement.due_to(Cause.ROUNDED_DATA)
    ]
    if not cells:
        return []
    subject = by_number(len(cells), "One number", f"{len(cells)} numbers")
    text = (
        f"{subject} of {listed(rows_of(cells))} {by_number(len(cells), 'differs', 'differ')} from "
        "ours by no more than the rounding of the printed data can give. The paper may have fitted "
        "the data before it rounded them."
    )
    return [Finding(Size.REMARK, rows_of(cells), text)]
