"""The kind `fits`: models compared on a data set."""

from collections.abc import Mapping
from dataclasses import asdict, replace
from functools import cached_property
from typing import Any

import numpy as np

from lifeaudit.audit.cells import Cell, Table
from lifeaudit.audit.check import FitsCheck, check_fits
from lifeaudit.audit.criteria import LIKELIHOOD_COLUMNS
from lifeaudit.audit.fits.binding import threshold_of, without_first
from lifeaudit.audit.fits.refit import Refits
from lifeaudit.audit.fits.rows import PrintedFits
from lifeaudit.audit.fits.transcribed import read_printed_fits
from lifeaudit.audit.record import GOODNESS_COLUMNS, ModelRow, Record
from lifeaudit.errors import InputError
from lifeaudit.estimation.notes import limit_text, listed
from lifeaudit.exhibits.definitions import Definitions
from lifeaudit.exhibits.exhibit import TABLE_KEYS, Auditable, Computed, Made
from lifeaudit.exhibits.fitted import distribution_of, model_row, records_in
from lifeaudit.exhibits.fitting import request_fits
from lifeaudit.exhibits.nodes import Node, nearest
from lifeaudit.exhibits.settings import labels_as_written, read_fittings
from lifeaudit.render.layout import COLUMN, Style
from lifeaudit.samples.sample import Sample
from lifeaudit.survival.goodness import distances
from lifeaudit.tables.labels import labelled

ESTIMATES, ERRORS, STATUS = "estimates", "errors", "status"
USUAL = (ESTIMATES, ERRORS, "neg_loglik", "aic", "aicc", "bic", "hqic", "ks", "cvm_star", "ad_star")
COLUMNS = (ESTIMATES, ERRORS, STATUS, *LIKELIHOOD_COLUMNS, *GOODNESS_COLUMNS)
MODELS_ACROSS = 7  # a page holds no more, so a table of more has a row for each


class Fits(Auditable):
    """A row for each model and method, with its estimates, criteria and tests."""

    keys = ("data", "models", "methods", "best", "printed", *TABLE_KEYS)

    def __init__(self, key: str, node: Node, study: Definitions) -> None:
        super().__init__(key, node, study)
        listed_models = study.listed_models(node["models"])
        # A printed table may have a row for any of the study's models.
        self.models = (
            study.models | listed_models if self.printed else listed_models or study.models
        )
        if not (self.models or self.printed):
            raise node.error("needs `models`, here or at the top of the file")
        self.fittings = read_fittings(node, {} if self.printed else self.models)
        self.best = node["best"].text()
        is_without_data = self.printed and not (node["data"] or study.data)
        self.data = "" if is_without_data else study.one_data_set(node["data"])

    @property
    def datasets(self) -> list[str]:
        return [self.data] if self.data else []

    def default_caption(self) -> str:
        names = " and ".join(self.datasets).replace("_", " ")
        return f"Models fitted to the data set {names}." if names else "Fitted models."

    def default_style(self) -> Style:
        models_go_across = not self.printed and len(self.fittings) <= MODELS_ACROSS
        return replace(
            super().default_style(),
            across=["model" if models_go_across else COLUMN],
            plain_rows=True,
            labels=labels_as_written(self.models),
        )

    def validate(self) -> None:
        if self.printed:  # where a row whose model is at fault stops nothing
            _ = self.printed_fits
            return
        for model in self.models.values():
            self.study.require_model(self.node["models"], model, allow_cox=True)
        with self.node["show"].blamed():
            self._shown_columns()
        if self.best and not labelled(self.best, list(self.fittings)):
            hint = nearest(self.best, self.fittings, "rows")
            raise self.node["best"].error(f"{self.best!r} is not a row; {hint}")

    def validate_sample(self, sample: Sample) -> None:
        if not sample.events:
            raise self.node["data"].error("has no failures, so nothing can be fitted")

    def fits_wanted(self) -> dict[str, dict[str, Any]]:
        if self.printed:
            form = asdict(self.printed.form)
            request = {"form": form, "models": self.models, "columns": self.columns}
            return {self.key: {"data": self.data, **request}}
        return {self.key: request_fits(self.data, self.fittings)}

    # Our own table.

    def table(self, computed: Computed) -> Table:
        return self.table_of(records_in(computed.fits[self.key]), computed.sample(self.data))

    def table_of(self, records: Mapping[str, Record], sample: Sample) -> Table:
        """Make the exhibit's columns for any fits to a sample, which are given by their labels."""
        columns = self._shown_columns()
        rows = {label: _cells(record, sample, columns) for label, record in records.items()}
        if not self.show:
            _drop_void_tests(rows)
        sentences = [
            *self._note_on_thresholds(records, sample),
            *self._notes_on_irregular(records),
            *self._note_on_best(records),
        ]
        return Table(rows, [" ".join(sentences)] if sentences else [])

    def _shown_columns(self) -> dict[str, str]:
        """Give our name for each header of `show`."""
        columns = {header: self.our_name(header) for header in self.show or USUAL}
        for header, name in columns.items():
            if name not in COLUMNS:
                raise InputError(f"{header!r} is not known; {nearest(name, COLUMNS, 'columns')}")
        return columns

    def _note_on_thresholds(self, records: Mapping[str, Record], sample: Sample) -> list[str]:
        """Say which models took the first observation as their threshold, and lost it by that."""
        thresholds = {
            label: threshold
            for label, record in records.items()
            if record.n < sample.n and (threshold := threshold_of(record.model))
        }
        if not thresholds:
            return []
        symbols = sorted({self.style.label(name) for name in thresholds.values()})
        start = f"{' or '.join(symbols)} is the sample minimum."
        remaining = records[next(iter(thresholds))].n
        if len(thresholds) == len(records):
            return [f"{start} Every model is fitted to the other {remaining} observations."]
        return [
            f"{start} That leaves {remaining} observations for {listed(list(thresholds))}, whose "
            "likelihood and criteria do not compare with the others'."
        ]

    def _notes_on_irregular(self, records: Mapping[str, Record]) -> list[str]:
        """Give a sentence on each fit that is not an ordinary maximum."""
        sentences, worded = [], self.style.label
        for label, record in records.items():
            if record.unidentified:
                names = listed([worded(name) for name in record.unidentified])
                verb = "are" if len(record.unidentified) > 1 else "is"
                sentences.append(f"{worded(label)}: {names} {verb} not identified.")
            if record.limits:
                limits = [
                    f"{worded(name)} → {limit_text(end)}" for name, end in record.limits.items()
                ]
                sentences.append(
                    f"{worded(label)}: the fit is best in the limit {', '.join(limits)}."
                )
            if not record.has_estimate:
                sentences.append(
                    f"{worded(label)}: there is no estimate, as the fit is {record.status}."
                )
        return sentences

    def _note_on_best(self, records: Mapping[str, Record]) -> list[str]:
        """Say whether the model that `best` names has the lowest AIC."""
        claimed = labelled(self.best, list(records)) if self.best else None
        if claimed is None:
            return []
        same_observations = len({record.n for record in records.values()}) == 1
        if not (same_observations and all(record.has_estimate for record in records.values())):
            return [
                f"Whether {claimed} is the best cannot be told, as the rows do not all compare."
            ]
        winner = min(records, key=lambda label: ModelRow.of(records[label]).criterion("aic"))
        if winner == claimed:
            return [f"{winner} has the lowest AIC."]
        return [f"{winner} has the lowest AIC, and not {claimed}."]

    # The paper's table.

    @cached_property
    def printed_fits(self) -> PrintedFits:
        """The printed table, as a row for each model."""
        assert self.printed
        with self.node["printed"].blamed():
            return read_printed_fits(
                self.printed.path, self.printed.form, self.models, self.columns
            )

    def _table_and_check(self, computed: Computed) -> Made:
        if not self.printed:
            return Made(self.table(computed))
        samples = {name: computed.sample(name) for name in self.datasets}
        refits = Refits.from_dict(computed.fits[self.key])
        check = check_fits(self.printed_fits, samples, refits, self.best or None)
        return Made(self._recomputed_table(check), check)

    def _recomputed_table(self, check: FitsCheck) -> Table:
        """Make the table of our value for each printed number, under the paper's conventions."""
        rows, records, not_refitted = {}, {}, []
        for row in check.rows:
            rows[row.row.name] = {
                column: cell.judgement.recomputed if row.fit else np.nan
                for column, cell in row.cells.items()
            }
            if row.convention:
                records[row.row.name] = row.convention.fit.record
            else:
                not_refitted.append(f"{row.row.name} could not be refitted.")
        sentences = self._notes_on_irregular(records) + not_refitted
        return Table.of(rows, [" ".join(sentences)] if sentences else [])


def _cells(record: Record, sample: Sample, columns: Mapping[str, str]) -> dict[str, Cell]:
    """Fill one row. `columns` has our name for each header."""
    row = model_row(record)
    # Of the tests, a record holds only the K-S distance.
    needs_tests = any(name in GOODNESS_COLUMNS and name != "ks" for name in columns.values())
    if needs_tests and record.has_estimate and not sample.covariates:
        fitted_sample = sample if record.n == sample.n else without_first(sample)
        row = replace(row, distances=distances(fitted_sample, distribution_of(record)))
    cells: dict[str, Cell] = {}
    for header, name in columns.items():
        if name == ESTIMATES:
            cells |= row.cells(row.with_errors if ERRORS in columns.values() else row.symbols)
            thresholds = (symbol for symbol in record.parameters if symbol not in row.symbols)
            cells |= {symbol: Cell(record.parameters[symbol]) for symbol in thresholds}
        elif name == STATUS:
            cells[header] = Cell(record.status)
        elif name != ERRORS:  # which stand beside their estimates
            cells[header] = row.cell(name)
    return cells


def _drop_void_tests(rows: dict[str, dict[str, Cell]]) -> None:
    """Remove each test that no row has a value for, as under censoring."""
    for column in GOODNESS_COLUMNS:
        if all(column in row and row[column].void for row in rows.values()):
            for row in rows.values():
                del row[column]
