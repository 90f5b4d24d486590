"""The kind `fits`: models compared on a data set."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from lifeaudit.audit.cells import Cell, Table
from lifeaudit.audit.check import FitsCheck, check_fits
from lifeaudit.audit.criteria import LIKELIHOOD_COLUMNS
from lifeaudit.audit.fits.binding import parameter_names, threshold_of
from lifeaudit.audit.fits.refit import Refits, refit
from lifeaudit.audit.fits.rows import PrintedFits, context_for, fit_number, without_estimates
from lifeaudit.audit.record import GOODNESS_COLUMNS, ModelRow, Record
from lifeaudit.audit.results import OwnEvidence, no_evidence
from lifeaudit.errors import InputError
from lifeaudit.estimation.methods import MLE
from lifeaudit.estimation.notes import NOT_FITTED, limit_text, listed
from lifeaudit.exhibits.definitions import Definitions
from lifeaudit.exhibits.exhibit import TABLE_KEYS, Auditable, Audited, Computed
from lifeaudit.exhibits.fits_sheets import fits_sheets
from lifeaudit.exhibits.fitted import (
    ERRORS,
    ESTIMATES,
    STATUS,
    cells_of,
    cured_share,
    records_in,
    with_edge_errors,
    without_inaccurate,
)
from lifeaudit.exhibits.fitting import request_fits, request_refits
from lifeaudit.exhibits.nodes import Node, nearest
from lifeaudit.exhibits.printed_file import PrintedFile
from lifeaudit.exhibits.selection import Selection
from lifeaudit.exhibits.settings import (
    LAYOUT_KEYS,
    labels_as_written,
    read_fittings,
    read_methods,
    require_fittable,
)
from lifeaudit.reading.reader import blaming
from lifeaudit.render.layout import COLUMN, Sheet, Style
from lifeaudit.samples.sample import Sample
from lifeaudit.tables.labels import labelled
from lifeaudit.tables.reader import read_table
from lifeaudit.tables.transcript import Number, Transcript

USUAL = (
    ESTIMATES, ERRORS, "neg_loglik", "aic", "aicc", "bic", "hqic", "ks", "cvm_star", "ad_star",
    "ks_p_exact",
)  # fmt: skip
COLUMNS = (ESTIMATES, ERRORS, STATUS, *LIKELIHOOD_COLUMNS, *GOODNESS_COLUMNS)
MODELS_ACROSS = 7  # a page holds no more, so a table of more has a row for each
ERROR_DIGITS = 3


class Fits(Auditable):
    """A row for each model and method, with its estimates, criteria and tests."""

    keys = (
        *("data", "model", "models", "methods", "best", "printed", "other_parameters"),
        *TABLE_KEYS,
    )

    def __init__(
        self, key: str, node: Node, study: Definitions, printed: PrintedFile | None = None
    ) -> None:
        super().__init__(key, node, study, printed)
        listed_models = study.listed_models(node["models"])
        if node["model"]:  # the only one, which a printed table then need not name
            self.models = study.listed_models(node["model"])
        elif self.printed:  # which may have a row for any of the study's models
            self.models = study.printable_models | listed_models
        else:
            self.models = listed_models or study.models
        if not (self.models or self.printed):
            raise node.error("needs `models`, here or at the top of the file")
        self.fittings = read_fittings(node, {} if self.printed else self.models)
        self.best = node["best"].text()
        # A printed table may have several data sets, each under a heading of its own, or none.
        self.data, self.headings = "", {}
        self.has_no_data = bool(self.printed) and node["data"].is_none
        if self.has_no_data:
            return
        if self.printed and node["data"].is_mapping:
            entries = node["data"].mapping()
            self.headings = {name: study.one_data_set(entry) for name, entry in entries.items()}
        elif not self.printed or node["data"] or len(study.data) == 1:
            self.data = study.one_data_set(node["data"])

    @cached_property
    def datasets(self) -> list[str]:
        """Those that `data` names, and any others of the study's that the printed table names."""
        if self.has_no_data:
            return []
        stated = [self.data] if self.data else list(self.headings.values())
        numbers = self.transcript.understood if self.printed else []
        in_table = list(dict.fromkeys(number.data for number in numbers))
        names = list(dict.fromkeys(stated + [name for name in in_table if name in self.study.data]))
        if self.study.data and in_table and not names:
            problem = f"say which data it uses ({', '.join(self.study.data)})"
            if entries := [f"{heading}: NAME" for heading in in_table if heading]:
                problem += f", as in {{{', '.join(entries)}}}"
            raise self.node["data"].error(problem)
        return names

    @property
    def models_used(self) -> dict[str, str]:
        if not self.printed:
            return self.models
        rows = PrintedFits.of(self.transcript, self.models).rows
        return {row.label: row.model for row in rows if row.model}

    def default_caption(self) -> str:
        if not self.datasets:
            return "Fitted models."
        is_mle = not self.printed and all(each.method == MLE for each in self.fittings.values())
        subject = "Maximum likelihood fits" if is_mle else "Fits"
        return f"{subject} of the models to {self.study.data_in_words(self.datasets)}."

    def default_style(self) -> Style:
        models_go_across = not self.printed and len(self.fittings) <= MODELS_ACROSS
        return replace(
            super().default_style(),
            across=["model" if models_go_across else COLUMN],
            plain_rows=True,
            error_digits=ERROR_DIGITS,
            labels=labels_as_written(self.models),
        )

    def validate(self) -> None:
        if self.printed:  # where a row whose model is at fault stops nothing
            return
        for model in self.models.values():
            self.study.require_model(self.node["models"], model, allow_cox=True)
        with self.node["show"].blamed():
            self._shown_columns()
        if self.best and not labelled(self.best, list(self.fittings)):
            hint = nearest(self.best, self.fittings, "rows")
            raise self.node["best"].error(f"{self.best!r} is not a row; {hint}")

    def validate_sample(self, sample: Sample) -> None:
        require_fittable(self.node, self.fittings, sample)

    def fits_wanted(self) -> dict[str, dict[str, Any]]:
        if self.printed:
            return {self.key: request_refits(self.datasets, self.transcript, self.models)}
        return {self.key: request_fits(self.data, self.fittings)}

    # Our own table.

    def table(self, computed: Computed) -> Table:
        records = records_in(computed.fits[self.key])
        if self.study.built_in:  # whose printed errors are judged against this table
            return self.table_of(records, computed.sample(self.data))
        records = {label: with_edge_errors(record) for label, record in records.items()}
        table = self.table_of(records, computed.sample(self.data))
        if ERRORS in self._shown_columns().values():
            table.notes += self._note_on_edge_errors(records)
        return table

    def sheets(self, table: Table) -> list[Sheet]:
        """Set estimates and criteria as two tables, unless the layout is a source's or is given."""
        has_own_layout = any(self.node["style"][key] for key in LAYOUT_KEYS)
        if self.study.built_in or self.printed or has_own_layout:
            return super().sheets(table)
        statistics = {
            header: name
            for header, name in self._shown_columns().items()
            if name not in (ESTIMATES, ERRORS)
        }
        data = self.study.data_in_words(self.datasets)
        return fits_sheets(table, statistics, self.style, self.caption, data)

    def table_of(self, records: Mapping[str, Record], sample: Sample) -> Table:
        """Make the exhibit's columns for any fits to a sample, which are given by their labels."""
        columns = self._shown_columns()
        rows = {label: cells_of(record, sample, columns) for label, record in records.items()}
        if not self.show:
            _drop_void_tests(rows)
        sentences = [
            *self._note_on_thresholds(records, sample),
            *self._notes_on_irregular(records),
            *self._note_on_best(records),
        ]
        return Table(rows, [" ".join(sentences)] if sentences else [])

    def as_our_cell(self, number: Number, row: str, column: str) -> Number:
        if row not in self.fittings:
            return number
        model, method = self.fittings[row]
        number = fit_number(number, row, self.our_name(column), parameter_names(model, None))
        return replace(number, method=method, formula=model)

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
            if cured := cured_share(record):
                sentences.append(f"{worded(label)}: a share of {cured:.3g} never fails.")
            if record.status == NOT_FITTED:
                sentences.append(
                    f"{worded(label)} is not fitted, as the data have negative values."
                )
            elif not record.has_estimate:
                sentences.append(
                    f"{worded(label)}: there is no estimate, as the fit is {record.status}."
                )
        return sentences

    def _note_on_edge_errors(self, records: Mapping[str, Record]) -> list[str]:
        """Say how the standard errors of the fits at an edge were got."""
        labels = [self.style.label(label) for label, fit in records.items() if fit.edge_errors]
        if not labels:
            return []
        return [
            f"The standard errors of {listed(labels)} are those of the limiting model: they come "
            "from the observed information without the direction in which the fit runs off, and "
            "so take the limit as known."
        ]

    def _note_on_best(self, records: Mapping[str, Record]) -> list[str]:
        """Say whether the model that `best` names has the lowest AIC."""
        claimed = labelled(self.best, list(records)) if self.best else None
        if claimed is None:
            return []
        records = {
            label: record
            for label, record in records.items()
            if record.status != NOT_FITTED or label == claimed
        }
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

    def read_transcript(self) -> Transcript:
        assert self.printed
        context = context_for(self.models, self.columns, self.headings)
        if self.node["methods"].is_mapping:
            context = replace(context, methods=read_methods(self.node["methods"]))
        if not (self.data or self.headings or self.has_no_data):
            # The table may use the study's own names, but one such as `a` is likelier a symbol.
            names = [
                name
                for name in self.study.data
                if len(name) > 1
                and name not in context.parameters
                and context.parameters_of(name) is None
            ]
            context = replace(context, data_sets={name: name for name in names})
        transcript = read_table(self.printed.path, self.printed.form, context, self.printed.choice)
        with blaming(self.printed.path):
            PrintedFits.of(transcript, self.models)  # which refuses a table of too many rows
        return without_estimates(transcript, self.node["other_parameters"].texts())

    def judgeable(self, transcript: Transcript) -> Selection:
        table = PrintedFits.of(transcript, self.models)
        return Selection([number for row in table.rows for number in row.numbers], table.unread)

    def audit(
        self, transcript: Transcript, computed: Computed, own: OwnEvidence = no_evidence
    ) -> Audited:
        table = PrintedFits.of(transcript, self.models)
        samples = {name: computed.sample(name) for name in self.datasets}
        if self.printed:
            refits = Refits.from_dict(computed.fits[self.key])
            all_samples = {name: computed.sample(name) for name in computed.datasets}
        else:  # a built-in source, some of whose data sets are no lifetimes
            refits, all_samples = refit(table, samples), samples
        refits = without_inaccurate(refits, table, samples)
        check = check_fits(table, samples, refits, self.best or None, own, all_samples)
        if not table.rows:  # the notes would speak of rows, and of a winner among them
            check = replace(check, unread=table.unread, notes=[])
        return Audited(self._recomputed_table(check), check)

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


def _drop_void_tests(rows: dict[str, dict[str, Cell]]) -> None:
    """Remove each test that no row has a value for, as under censoring."""
    for column in GOODNESS_COLUMNS:
        if all(column in row and row[column].void for row in rows.values()):
            for row in rows.values():
                del row[column]
