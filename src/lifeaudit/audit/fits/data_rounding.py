"""How far the rounding of the printed data can move each number of a fit.

Each time is moved at random within its rounding, and the row is refitted.
"""

from dataclasses import replace
from decimal import Decimal

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.audit.fits.judging import CheckedRow
from lifeaudit.audit.record import ERROR_OF, GOODNESS_COLUMNS, ModelRow
from lifeaudit.fitting import COX, refit_nearby
from lifeaudit.optimize.diagnosis import OK
from lifeaudit.samples.sample import Sample
from lifeaudit.survival.goodness import distances

DRAWS = 40
MAX_UNITS = 5000  # in a larger sample nobody prints the data
_FULL_DIGITS = 7  # times with more significant digits than this were not rounded for print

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


def moves_smoothly(row: CheckedRow, sample: Sample) -> bool:
    """Say whether a row has an ordinary fit of all the data, which small changes move smoothly."""
    if not (row.fit and row.convention):
        return False
    record = row.fit.record
    has_threshold = len(row.fit.held) > len(row.row.fixed) or row.convention.threshold_is_free
    return (
        record.status == OK and record.n == sample.n and record.model != COX and not has_threshold
    )


def unrounded_versions(sample: Sample) -> list[Sample]:
    """Draw samples that would be printed as this one. The draws are the same at every call."""
    if sample.bracketed.any() or sample.n > MAX_UNITS:
        return []
    rows = np.repeat(np.arange(len(sample.lower)), sample.count.astype(int))
    times, units = sample.lower[rows], rounding_units(sample.lower)[rows]
    if not units.any():
        return []
    entry = None if sample.entry is None else sample.entry[rows]
    covariates = {name: values[rows] for name, values in sample.covariates.items()}
    failed, versions = sample.exact[rows], []
    for shifts in np.random.default_rng(0).uniform(-0.5, 0.5, (DRAWS, len(times))):
        moved = times + shifts * units
        if entry is not None:
            moved = np.where(moved > entry, moved, times)
        versions.append(
            Sample(moved, failed, covariates=covariates, entry=entry, real_line=sample.real_line)
        )
    return versions


def spread_of(row: CheckedRow, versions: list[Sample]) -> Spread:
    """Measure how far each of a row's values lies from ours, over these versions of the data."""
    assert row.fit
    usual = row.usual_fit
    fits = [fit for version in versions if (fit := _refitted(row, usual, version))]
    if len(fits) < len(versions) or not fits:
        return {}
    spread = {}
    for column in row.recomputable:
        meaning = row.meaning(column)
        gaps = np.array([fit.value(meaning) for fit in fits]) - usual.value(meaning)
        gaps *= _rescaling(meaning, usual, row.fit)
        if np.isfinite(gaps).all():
            spread[column] = float(np.sqrt(np.mean(gaps**2)))
    return spread


def _rescaling(column: str, usual: ModelRow, printed: ModelRow) -> float:
    """Find how much further an estimate moves on the paper's scale, by its standard errors."""
    symbol = column.removeprefix(ERROR_OF)
    if symbol not in usual.symbols:
        return 1.0
    ratio = np.float64(printed.value(ERROR_OF + symbol)) / usual.value(ERROR_OF + symbol)
    return float(ratio) if np.isfinite(ratio) else 1.0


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
