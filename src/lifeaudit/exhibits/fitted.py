"""From the stored fits back to what tables and figures use."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from lifeaudit.audit.causes import Cause
from lifeaudit.audit.cells import Cell
from lifeaudit.audit.fits.binding import threshold_of, without_first
from lifeaudit.audit.fits.refit import Refits, RowFits
from lifeaudit.audit.fits.rows import PrintedFits
from lifeaudit.audit.record import GOODNESS_COLUMNS, ModelRow, Record
from lifeaudit.distributions.accuracy import watched_accuracy
from lifeaudit.distributions.registry import find_family
from lifeaudit.fitting import COX
from lifeaudit.samples.sample import Sample
from lifeaudit.survival.goodness import distances

ESTIMATES, ERRORS, STATUS = "estimates", "errors", "status"  # in `show`, beside the statistics


def records_in(group: Mapping[str, Any]) -> dict[str, Record]:
    """Restore one group of stored fits, by their labels."""
    return {label: Record(**stored) for label, stored in group.items()}


def model_row(record: Record) -> ModelRow:
    """Make a table's row of a fit, with each estimate under its symbol in the model's formula."""
    searched = [name for name in record.parameters if name != threshold_of(record.model)]
    return ModelRow.of(record, **{name: name for name in searched})


def cells_of(record: Record, sample: Sample, columns: Mapping[str, str]) -> dict[str, Cell]:
    """Fill a fit's row of our table. `columns` has our name for each header."""
    row = model_row(record)
    # Of the tests, a record holds only the K-S distance.
    needs_tests = any(name in GOODNESS_COLUMNS and name != "ks" for name in columns.values())
    if needs_tests and record.has_estimate and not sample.covariates:
        fitted_sample = sample if record.n == sample.n else without_first(sample)
        row = replace(row, distances=distances(fitted_sample, record.unchecked_distribution))
    cells: dict[str, Cell] = {}
    for header, name in columns.items():
        if name == ESTIMATES:
            cells |= row.cells(row.with_errors if ERRORS in columns.values() else row.symbols)
            cells |= {name: replace(cells[name], is_limit=True) for name in _running_off(row)}
            thresholds = (symbol for symbol in record.parameters if symbol not in row.symbols)
            cells |= {symbol: Cell(record.parameters[symbol]) for symbol in thresholds}
        elif name == STATUS:
            cells[header] = Cell(record.status)
        elif name != ERRORS:  # which stand beside their estimates
            cells[header] = row.cell(name)
    if misses_accuracy(record, sample):
        return {
            header: cell
            if cell.void or isinstance(cell.value, str)
            else replace(cell, void=Cause.INACCURATE)
            for header, cell in cells.items()
        }
    return cells


def _running_off(row: ModelRow) -> list[str]:
    """Name the parameters whose estimates are given as their limits."""
    if not row.record.has_estimate:
        return []
    return [name for name in row.record.limits if not row.is_unidentified(name)]


def with_edge_errors(record: Record) -> Record:
    """Give a fit at an edge the standard errors of its limiting model."""
    return replace(record, standard_errors=record.standard_errors | record.edge_errors)


def cured_share(record: Record) -> float:
    """Give the share of units that never fail under a fit, which is 0 but for a cure model."""
    return float(record.unchecked_distribution.cured) if _is_one_distribution(record) else 0.0


def _is_one_distribution(record: Record) -> bool:
    """Tell a plain fit from a regression, and from one that has no estimate."""
    if not record.has_estimate or record.model.lower() == COX:
        return False
    return record.parameters.keys() == set(find_family(record.model).names)


def misses_accuracy(record: Record, sample: Sample) -> bool:
    """Tell whether a fit's functions cannot be computed accurately at the data.

    Only the estimate counts, and not the far-off values that its search passed through.
    """
    if not _is_one_distribution(record):
        return False
    times = np.unique(np.r_[sample.lower, sample.upper])
    times = times[np.isfinite(times)]
    with watched_accuracy() as accuracy:
        life = record.unchecked_distribution
        life.logpdf(times)
        life.cdf(times)
    return accuracy.missed


def without_inaccurate(refits: Refits, table: PrintedFits, samples: Mapping[str, Sample]) -> Refits:
    """Take away each fit that misses its accuracy, so that nothing is judged against it."""
    rows = dict(refits.rows)
    for panel in table.panels(samples):
        for row in panel.rows:
            fits = refits.of(row)
            record = fits.whole or fits.without_first
            if record and panel.sample and misses_accuracy(record, panel.sample):
                rows[row.name] = RowFits(problem="our fit missed its accuracy, and may be wrong")
    return replace(refits, rows=rows)
