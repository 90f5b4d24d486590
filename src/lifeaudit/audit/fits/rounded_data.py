"""Whether a paper may have fitted its data before it rounded them for print.

Each time is moved at random within its rounding, and the row is refitted. That shows how far each
printed number could be from ours with nothing wrong.
"""

from dataclasses import replace
from decimal import Decimal

import numpy as np
from scipy.special import erf

from lifeaudit.arrays import Array
from lifeaudit.audit.causes import Cause
from lifeaudit.audit.criteria import LIKELIHOOD_COLUMNS
from lifeaudit.audit.fits.binding import as_printed
from lifeaudit.audit.fits.judging import CheckedRow
from lifeaudit.audit.grading import Size, Strength
from lifeaudit.audit.record import GOODNESS_COLUMNS, ModelRow
from lifeaudit.audit.results import CheckedCell, Finding, rows_of
from lifeaudit.audit.verdicts import Judgement, Verdict
from lifeaudit.audit.wording import by_number
from lifeaudit.estimation.notes import listed
from lifeaudit.fitting import COX, refit_nearby
from lifeaudit.optimize.diagnosis import OK
from lifeaudit.samples.sample import Sample
from lifeaudit.survival.goodness import distances

DRAWS, FIRST_DRAWS = 40, 4
REACH = 4.0  # standard deviations, as for a simulated number
HOPELESS = 20.0  # the same, as measured by the first draws alone
TELLING = 0.3  # a number that other data would give less often than this speaks for the same data
MAX_UNITS = 5000  # in a larger sample nobody prints the data
_FULL_DIGITS = 7  # times with more significant digits than this were not rounded for print
# The row's own numbers show these, whatever its data were.
_OWN_FAULTS = (Cause.PARAMETER_COUNT, Cause.SAMPLE_SIZE, Cause.SIGN, Cause.FACTOR_OF_TWO)

Spread = dict[str, float]  # the standard deviation of each column, over the roundings of the data


def rounding_units(times: Array) -> Array:
    """Find the last digit's unit for each time, whether they share their decimals or their digits.

    For 0.39 and 12.5 it is 0.01 and 0.1: three digits are the most that either shows.
    """
    shown = [Decimal(f"{time:.15g}").normalize().as_tuple() for time in times if time]
    most_digits = max(len(number.digits) for number in shown)
    if most_digits > _FULL_DIGITS:
        return np.zeros(len(times))
    finest = min(int(number.exponent) for number in shown)
    magnitudes = np.floor(np.log10(np.where(times != 0, np.abs(times), 1)))
    return np.where(times != 0, 10.0 ** np.maximum(finest, magnitudes + 1 - most_digits), 0)


def allowing_for_rounded_data(rows: list[CheckedRow], sample: Sample | None) -> list[CheckedRow]:
    """Make slight each discrepancy that rounding could give, unless other numbers rule that out."""
    if sample is None or sample.bracketed.any() or sample.n > MAX_UNITS:
        return rows
    refitted = [row for row in rows if _can_be_refitted(row, sample)]
    suspects = [row for row in refitted if _open_discrepancies(row)]
    if not suspects:
        return rows
    versions = _unrounded_versions(sample)
    first = versions[:FIRST_DRAWS]
    if not any(_within(row, _spread(row, first), HOPELESS) for row in suspects):
        return rows
    spreads = {row.name: _spread(row, versions) for row in refitted}
    if _fitted_as_printed(refitted, spreads):
        return rows
    return [_excused(row, spreads[row.name]) if row.name in spreads else row for row in rows]


def _can_be_refitted(row: CheckedRow, sample: Sample) -> bool:
    """Say whether a row has an ordinary fit of all the data, which small changes move smoothly."""
    if not (row.fit and row.convention and not row.convention.is_variant):
        return False
    record = row.fit.record
    has_threshold = len(row.fit.held) > len(row.row.fixed) or row.convention.threshold_is_free
    return (
        record.status == OK and record.n == sample.n and record.model != COX and not has_threshold
    )


def _open_discrepancies(row: CheckedRow) -> list[CheckedCell]:
    """List a row's discrepancies, but for those that it shows by itself or that a recipe gives."""
    theirs, cells = row.evidence.theirs, []
    for cell in row.cells.values():
        judgement, column = cell.judgement, row.meaning(cell.column)
        is_out_of_step = False
        if theirs and row.fit and column in LIKELIHOOD_COLUMNS and theirs.is_corroborated:
            right = theirs.recipe._replace(k=row.fit.k, n=row.fit.n, factor=1.0, weight=1.0)
            is_out_of_step = column not in theirs.implied or bool(
                theirs.recipe.mistake(column, right)
            )
        is_shown = judgement.strength == Strength.SHOWN
        has_own_fault = is_shown and not set(judgement.causes).isdisjoint(_OWN_FAULTS)
        is_settled = is_shown and not np.isnan(judgement.replicated)
        if judgement.is_discrepancy and not (is_out_of_step or has_own_fault or is_settled):
            cells.append(cell)
    return cells


def _unrounded_versions(sample: Sample) -> list[Sample]:
    """Draw samples that would be printed as this one. The draws are the same at every call."""
    rows = np.repeat(np.arange(len(sample.lower)), sample.count.astype(int))
    times, units = sample.lower[rows], rounding_units(sample.lower)[rows]
    if not units.any():
        return []
    entry = None if sample.entry is None else sample.entry[rows]
    covariates = {name: values[rows] for name, values in sample.covariates.items()}
    versions = []
    for shifts in np.random.default_rng(0).uniform(-0.5, 0.5, (DRAWS, len(times))):
        moved = times + shifts * units
        if entry is not None:
            moved = np.where(moved > entry, moved, times)
        versions.append(Sample(moved, sample.exact[rows], covariates=covariates, entry=entry))
    return versions


def _spread(row: CheckedRow, versions: list[Sample]) -> Spread:
    """Measure how far each of a row's values lies from ours, over these versions of the data."""
    assert row.fit
    fits = [fit for version in versions if (fit := _refitted(row, row.fit, version))]
    if len(fits) < len(versions) or not fits:
        return {}
    spread = {}
    for column in row.recomputable:
        meaning = row.meaning(column)
        gaps = np.array([fit.value(meaning) for fit in fits]) - row.fit.value(meaning)
        if np.isfinite(gaps).all():
            spread[column] = float(np.sqrt(np.mean(gaps**2)))
    return spread


def _refitted(row: CheckedRow, fit: ModelRow, version: Sample) -> ModelRow | None:
    """Fit a row's model to slightly different data, if the search from our estimates converges."""
    record = fit.record
    nearby = refit_nearby(version, record.model, row.row.method, row.row.fixed, record.parameters)
    if nearby is None:
        return None
    record = replace(
        record,
        parameters=nearby.parameters,
        standard_errors=nearby.standard_errors,
        loglik=nearby.loglik,
    )
    prints_tests = any(row.meaning(column) in GOODNESS_COLUMNS for column in row.cells)
    if prints_tests and not version.covariates:
        return replace(
            fit, record=record, distances=distances(version, record.unchecked_distribution)
        )
    return replace(fit, record=record)


def _within(row: CheckedRow, spread: Spread, reach: float) -> list[CheckedCell]:
    """List the row's open discrepancies that lie within so many standard deviations of ours."""
    cells = []
    for cell in _open_discrepancies(row):
        ours, margin = cell.judgement.recomputed, reach * spread.get(cell.column, np.nan)
        if as_printed(cell.number).agrees(ours - margin, ours + margin):
            cells.append(cell)
    return cells


def _fitted_as_printed(rows: list[CheckedRow], spreads: dict[str, Spread]) -> bool:
    """Say whether most of the numbers that other data would have moved are reproduced."""
    reproduced = []
    for row in rows:
        for column, deviation in spreads[row.name].items():
            cell = row.cells[column]
            tolerance = as_printed(cell.number).tolerance
            if deviation and erf(tolerance / (deviation * np.sqrt(2))) < TELLING:
                reproduced.append(cell.judgement.verdict == Verdict.REPRODUCED)
    return sum(reproduced) >= max(len(reproduced) / 2, 2)


def _excused(row: CheckedRow, spread: Spread) -> CheckedRow:
    """Put down to the rounding of the data each discrepancy of a row that this can give."""
    judgements = {
        cell.column: Judgement(
            cell.judgement.recomputed,
            np.nan,
            Verdict.EXPLAINED,
            (Cause.ROUNDED_DATA,),
            f"data that round to the printed ones move it by about {spread[cell.column]:.2g}",
            Size.SLIGHT,
            Strength.SUGGESTED,
        )
        for cell in _within(row, spread, REACH)
    }
    if not judgements:
        return row
    # What the printed estimates give on the rounded data is then beside the point.
    evidence = replace(row.evidence, contradicted=[])
    return replace(row.with_judgements(judgements), evidence=evidence)


def rounded_data_findings(rows: list[CheckedRow]) -> list[Finding]:
    """Say once how many numbers were put down to the rounding of the data."""
    cells = [
        cell
        for row in rows
        for cell in row.cells.values()
        if cell.judgement.due_to(Cause.ROUNDED_DATA)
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
