"""The audit of any paper's table of fits, from its refits to its findings."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from lifeaudit.audit.causes import Cause
from lifeaudit.audit.fits.comparison import table_findings
from lifeaudit.audit.fits.findings import row_findings
from lifeaudit.audit.fits.judging import CheckedRow, judge_panel
from lifeaudit.audit.fits.limits import with_limits_judged
from lifeaudit.audit.fits.other_data import other_data_findings, with_other_data
from lifeaudit.audit.fits.ranking import comparable, rank
from lifeaudit.audit.fits.refit import Refits
from lifeaudit.audit.fits.rounded_data import allowing_for_rounded_data, rounded_data_findings
from lifeaudit.audit.fits.rows import Panel, PaperRow, PrintedFits
from lifeaudit.audit.fits.second_thoughts import (
    without_errors_at_joins,
    without_foreign_p_values,
    without_lone_causes,
    without_serial_misprints,
)
from lifeaudit.audit.fits.systematic import all_rows_differ, column_faults, systematic_findings
from lifeaudit.audit.grading import Size
from lifeaudit.audit.results import Finding, OwnEvidence, Ranking, TableCheck, no_evidence
from lifeaudit.audit.wording import by_number
from lifeaudit.estimation.notes import listed
from lifeaudit.optimize.diagnosis import OK
from lifeaudit.samples.sample import Sample
from lifeaudit.tables.labels import labelled
from lifeaudit.tables.transcript import ESTIMATE, UNNAMED

_OF_A_FIT = ("status", "loglik", "n", "parameters", "model")
_OF_A_REFIT = ("standard_errors", "limits", "lower_bound")


class CheckedPanel(NamedTuple):
    """The rows of one data set with their verdicts, and what they show together."""

    data: str
    sample: Sample | None
    rows: list[CheckedRow]
    rankings: list[Ranking]
    findings: list[Finding]


@dataclass(frozen=True)
class FitsCheck(TableCheck):
    """The audit of a table of fits, with a panel for each of its data sets."""

    panels: list[CheckedPanel]

    @property
    def rows(self) -> list[CheckedRow]:
        """The rows of all its panels."""
        return [row for panel in self.panels for row in panel.rows]

    def to_dict(self) -> dict[str, list[dict[str, Any]]]:
        """Return the table's part of the JSON output, with our fit of each row."""
        return super().to_dict() | {"fits": list(map(_fit_as_dict, self.rows))}


def check_fits(
    table: PrintedFits,
    samples: Mapping[str, Sample],
    refits: Refits,
    best: str | None = None,
    own: OwnEvidence = no_evidence,
    all_samples: Mapping[str, Sample] | None = None,
) -> FitsCheck:
    """Judge a table of fits against its `refits`, and write the findings.

    `samples` are the table's by the names of the data sets, and `all_samples` the whole paper's,
    on which a row that is wrong throughout is tried. `best` is the model that the paper prefers.
    """
    parts = table.panels(samples)
    panels = [_check_panel(panel, refits, best, own, all_samples or samples) for panel in parts]
    rows = [row for panel in panels for row in panel.rows]
    findings = [finding for panel in panels for finding in panel.findings]
    findings.sort(key=lambda finding: finding.size != Size.MATERIAL)
    unread = [*table.unread, *_strange_symbols(rows), *(note for row in rows for note in row.notes)]
    unread += _not_refitted([row.row for row in rows], refits)
    if best and not any(_row_named(best, panel.rows) for panel in parts):
        unread.append(f"The claimed winner {best!r} is not a row of the table.")
    return FitsCheck(
        table.transcript,
        [cell for row in rows for cell in row.cells.values()],
        [ranking for panel in panels for ranking in panel.rankings],
        _with_short_labels(findings, table.rows),
        unread,
        _notes(panels),
        panels,
    )


def _check_panel(
    panel: Panel,
    refits: Refits,
    best: str | None,
    own: OwnEvidence,
    all_samples: Mapping[str, Sample],
) -> CheckedPanel:
    """Judge the rows of one data set, and find the faults of its columns, order and rows."""
    others = {name: data for name, data in all_samples.items() if _is_other(data, panel.sample)}
    rows = without_serial_misprints(without_lone_causes(judge_panel(panel, refits, own)))
    rows = allowing_for_rounded_data(rows, panel.sample)
    rows = with_other_data(rows, others)
    rows = without_errors_at_joins(without_foreign_p_values(rows))
    rows = with_limits_judged(rows)
    faults = column_faults(rows)
    rankings, rows = rank(rows, without=faults.defined_otherwise)
    preferred = _row_named(best, panel.rows) if best else None
    of_all_rows = all_rows_differ(rows)
    to_be_told = [row for row in rows if not (of_all_rows and row.name in of_all_rows.rows)]
    findings = [
        *filter(None, [of_all_rows]),
        *other_data_findings(rows),
        *rounded_data_findings(rows),
        *systematic_findings(rows, faults),
        *table_findings(rows, rankings, refits, preferred),
        *(finding for row in to_be_told for finding in row_findings(row, faults.columns)),
    ]
    return CheckedPanel(panel.data, panel.sample, rows, rankings, findings)


def _is_other(sample: Sample, own: Sample | None) -> bool:
    """Say whether a sample differs from a table's own, and can be fitted by the same models."""
    if own is None or sample.covariates.keys() != own.covariates.keys():
        return False
    return not sample.same_lifetimes(own)


def _row_named(label: str, rows: list[PaperRow]) -> str | None:
    """Find the name of the row with this label, among rows of one data set."""
    names = {row.name.removesuffix(f" [{row.data}]"): row.name for row in rows}
    match = labelled(label, list(names))
    return names[match] if match else None


def _with_short_labels(findings: list[Finding], rows: list[PaperRow]) -> list[Finding]:
    """Write KwW(a, b, λ, c) as KwW in the findings, unless that would be another row's name too."""
    short = {}
    for row in rows:
        is_formula = "=" in row.label
        label = row.label if is_formula else re.sub(r"\s*\([^()]*\)$", "", row.label)
        short[row.name] = row.name.replace(row.label, label, 1)
    if not short or len(set(short.values()) - {""}) < len(rows):
        return findings
    any_name = re.compile("|".join(map(re.escape, sorted(short, key=len, reverse=True))))
    return [
        finding._replace(text=any_name.sub(lambda name: short[name[0]], finding.text))
        for finding in findings
    ]


def _not_refitted(rows: list[PaperRow], refits: Refits) -> list[str]:
    """Write a sentence on each reason why rows were not refitted."""
    names_by_reason: dict[str, list[str]] = {}
    for row in rows:
        if problem := refits.of(row).problem:
            names_by_reason.setdefault(problem.rstrip("."), []).append(row.name)
    one, several = "is checked only against itself", "are checked only against themselves"
    return [
        f"{listed(names)} {by_number(len(names), one, several)}: {reason}."
        for reason, names in names_by_reason.items()
    ]


def _strange_symbols(rows: list[CheckedRow]) -> list[str]:
    """Write a sentence on each set of printed symbols that the rows' models lack."""
    rows_by_symbols: dict[tuple[str, ...], list[CheckedRow]] = {}
    for row in rows:
        symbols = tuple(
            repr(column)
            for column, cell in row.cells.items()
            if cell.judgement.due_to(Cause.NO_PARAMETER)
            and cell.number.quantity == ESTIMATE
            and not column.startswith(UNNAMED)
        )
        if symbols:
            rows_by_symbols.setdefault(symbols, []).append(row)
    sentences = []
    for symbols, lacking in rows_by_symbols.items():
        first, verb = lacking[0], by_number(len(lacking), "has", "have")
        parameters = ", ".join(first.convention.fit.record.parameters if first.convention else ())
        sentences.append(
            f"{listed([row.name for row in lacking])} {verb} no parameter {listed(symbols, 'or')}, "
            f"so that is not checked. The parameters of {first.name} are {parameters}."
        )
    return sentences


def _notes(panels: list[CheckedPanel]) -> list[str]:
    """Gather what was unusual in our own fits."""
    if not any(panel.sample for panel in panels):
        return ["There are no data, so each row is checked only against itself."]
    notes = []
    for panel in panels:
        for row in panel.rows:
            notes += [f"{row.name}: {note}" for note in _notes_on_fit(row, panel.sample)]
        if len(groups := comparable(panel.rows)) > 1:
            apart = "; ".join(", ".join(row.name for row in group) for group in groups)
            notes.append(
                "These groups are not likelihoods of the same observations, and are not ranked "
                f"together: {apart}."
            )
    return notes


def _notes_on_fit(row: CheckedRow, sample: Sample | None) -> list[str]:
    """Pick a fit's notes: all if it is unusual, and else those on the use of printed values."""
    if not (row.convention and sample):
        return []
    record = row.convention.fit.record
    is_usual = record.status == OK and record.n == sample.n
    return [note for note in record.notes if not is_usual or "printed" in note]


def _fit_as_dict(row: CheckedRow) -> dict[str, Any]:
    """Describe our fit of a row as the JSON output does."""
    if row.convention is None:
        nothing: dict[str, Any] = {"status": "not_refitted", "loglik": None, "n": None}
        return {"row": row.name, **nothing, "parameters": {}, "model": row.row.model}
    record = row.convention.fit.record
    return {"row": row.name, **{key: getattr(record, key) for key in _OF_A_FIT + _OF_A_REFIT}}
