"""`check`: a paper, its folder or one of its tables, to an audit."""

import warnings
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from lifeaudit.audit.causes import Cause
from lifeaudit.audit.conclusions import FAILS
from lifeaudit.audit.fits.refit import Map
from lifeaudit.audit.grading import Size
from lifeaudit.audit.headline import Tally, extent, on_numbers
from lifeaudit.audit.results import Finding, TableCheck
from lifeaudit.audit.verdicts import Judgement, Verdict
from lifeaudit.audit.wording import by_number
from lifeaudit.distributions.real_line import any_on_real_line
from lifeaudit.drafting.folder import is_paper, read_paper
from lifeaudit.errors import DataWarning, InputError
from lifeaudit.exhibits.checking_tables import InterruptedTables, Progress, check_tables
from lifeaudit.exhibits.formulas import check_formula, evidence_of, unchecked_equations
from lifeaudit.exhibits.model_notes import notes_on_formulas
from lifeaudit.exhibits.paper import (
    Paper,
    models_of,
    paper_of,
    read_folder,
    read_one_table,
)
from lifeaudit.exhibits.schema import is_study
from lifeaudit.reading.grid import Format
from lifeaudit.reading.keywords import errors_with_keywords, with_keywords
from lifeaudit.reading.options import Columns
from lifeaudit.reading.reader import Reading, read_described
from lifeaudit.samples.sample import as_sample

if TYPE_CHECKING:
    import pandas as pd

MOST_REASONS = 8  # in the error that says that nothing could be checked
# A number that is unverifiable for one of these causes has still told the reader something.
_AFTER_A_FIT = (
    Cause.NO_ESTIMATE,
    Cause.NO_KS,
    Cause.NOT_IDENTIFIED,
    Cause.NO_STANDARD_ERROR,
    Cause.INFINITE_MEAN,
    Cause.ERRATIC_ESTIMATES,
    Cause.TOO_UNCERTAIN,
    Cause.TOO_FEW_DIGITS,
)


@dataclass(frozen=True, repr=False)
class Check:
    """The audit of a paper's tables. Printing it gives the findings.

    Examples
    --------
    >>> import lifeaudit as la
    >>> list(la.check("docs/examples/bearings").tables)
    ['table_2']
    """

    paper: Paper
    tables: dict[str, TableCheck]
    formulas: list[dict[str, str]] = field(default_factory=list)
    formula_notes: list[str] = field(default_factory=list)

    def _named(self, key: str, text: str) -> str:
        """Put a table's key before a sentence on it, unless it is the only table."""
        return f"{key}: {text}" if len(self.tables) > 1 or self.paper.origin else text

    @property
    def findings(self) -> list[Finding]:
        """The material findings, and then the remarks, each with `size`, `rows` and `text`.

        Examples
        --------
        >>> import lifeaudit as la
        >>> la.check("docs/examples/bearings").findings[0].text[:35]
        'By AIC the best model is Ga, not W.'
        """
        of_tables = [
            finding._replace(text=self._named(key, finding.text))
            for key, table in self.tables.items()
            for finding in table.findings
        ]
        findings = of_tables + self._wrong_equations
        return sorted(findings, key=lambda finding: finding.size != Size.MATERIAL)

    @property
    def _wrong_equations(self) -> list[Finding]:
        return [
            Finding(Size.MATERIAL, [], f"Equation {row['formula']} is wrong: {row['evidence']}.")
            for row in self.formulas
            if row["outcome"] == FAILS
        ]

    @property
    def _judgements(self) -> list[Judgement]:
        return [cell.judgement for table in self.tables.values() for cell in table.cells]

    @property
    def _tally(self) -> Tally:
        printed = sum(table.printed_count for table in self.tables.values())
        left_out = self.paper.origin.numbers_left_out if self.paper.origin else 0
        return Tally(self._judgements, printed + left_out)

    @property
    def material(self) -> bool:
        """Whether anything material was found.

        Examples
        --------
        >>> import lifeaudit as la
        >>> la.check("docs/examples/bearings").material
        True
        """
        return any(finding.size == Size.MATERIAL for finding in self.findings)

    @property
    def counts(self) -> dict[str, int]:
        """How many numbers have each verdict.

        Examples
        --------
        >>> import lifeaudit as la
        >>> la.check("docs/examples/bearings").counts
        {'reproduced': 19, 'explained': 10}
        """
        counts = Counter(judgement.verdict for judgement in self._judgements)
        return {str(verdict): counts[verdict] for verdict in Verdict if counts[verdict]}

    @property
    def unchecked(self) -> list[str]:
        """A sentence on each row, column or exhibit that was not understood or not refitted.

        Examples
        --------
        >>> import lifeaudit as la
        >>> la.check("docs/examples/bearings").unchecked
        []
        """
        of_tables = [
            self._named(key, line) for key, table in self.tables.items() for line in table.unread
        ]
        of_draft = self.paper.origin.doubts if self.paper.origin else []
        return of_draft + of_tables + unchecked_equations(self.formulas)

    @property
    def notes(self) -> list[str]:
        """How typed formulas were read, and what was unusual in the fits.

        Examples
        --------
        >>> import lifeaudit as la
        >>> la.check("docs/examples/bearings").notes
        []
        """
        of_tables = [
            self._named(key, note) for key, table in self.tables.items() for note in table.notes
        ]
        of_draft = self.paper.origin.data if self.paper.origin else []
        return of_draft + self.formula_notes + of_tables

    @property
    def warnings(self) -> list[str]:
        """Doubts about how the data were read.

        Examples
        --------
        >>> import lifeaudit as la
        >>> la.check("docs/examples/bearings").warnings
        []
        """
        return [doubt for reading in self.paper.readings for doubt in reading.warnings]

    @property
    def headline(self) -> str:
        """A few sentences on how many numbers were judged and are right, and on the equations.

        Examples
        --------
        >>> import lifeaudit as la
        >>> la.check("docs/examples/bearings").headline[:48]
        '29 printed numbers: 19 reproduced, 10 explained.'
        """
        sentences = on_numbers(self._tally)
        if self.formulas:
            counts = Counter(row["outcome"] for row in self.formulas)
            outcomes = [
                f"{count} {by_number(count, outcome, outcome.removesuffix('s'))}"
                for outcome, count in counts.items()
            ]
            sentences.append(f"Of the equations, {', '.join(outcomes)}.")
        return " ".join(sentences)

    @property
    def all_clear(self) -> str:
        """What is said in place of material findings. It reaches no further than what was judged.

        Examples
        --------
        >>> import lifeaudit as la
        >>> la.check("docs/examples/bearings").all_clear
        ''
        """
        if self.material:
            return ""
        outcomes = {*self.counts, *(row["outcome"] for row in self.formulas)}
        if self.paper.origin and not tests_anything(self.to_dict()):
            return "No number could be recomputed, or checked against its row"
        if outcomes == {Verdict.UNVERIFIABLE}:
            return "No number could be recomputed, and none contradicts its row"
        return f"Nothing material was found{extent(self._tally)}"

    def to_dict(self) -> dict[str, Any]:
        """What `lifeaudit check --json` prints.

        Examples
        --------
        >>> import lifeaudit as la
        >>> la.check("docs/examples/bearings").to_dict()["fits"][0]["status"]
        'ok'
        """
        parts = {key: table.to_dict() for key, table in self.tables.items()}

        def gathered(name: str) -> list[dict[str, Any]]:
            return [row | {"exhibit": key} for key, part in parts.items() for row in part[name]]

        of_equations = [
            finding._asdict() | {"size": str(finding.size), "exhibit": ""}
            for finding in self._wrong_equations
        ]
        findings = gathered("findings") + of_equations
        return {
            "cells": gathered("cells"),
            "rankings": gathered("rankings"),
            "notes": [*self.unchecked, *self.notes],
            "fits": gathered("fits"),
            "findings": sorted(findings, key=lambda finding: finding["size"] != Size.MATERIAL),
            "read_as": [line for reading in self.paper.readings for line in reading.read_as],
            "warnings": self.warnings,
            "formulas": self.formulas,
            "numbers": {"printed": self._tally.printed, "judged": self._tally.judged},
        }

    def summary(self) -> "pd.DataFrame":
        """A row for each printed number, with its verdict.

        Examples
        --------
        >>> import lifeaudit as la
        >>> la.check("docs/examples/bearings").summary().loc[0, "verdict"]
        'reproduced'
        """
        import pandas as pd

        return pd.DataFrame(self.to_dict()["cells"])

    def to_html(self) -> str:
        """One self-contained page, with each table as printed and the fitted curves.

        Examples
        --------
        >>> import lifeaudit as la
        >>> la.check("docs/examples/bearings").to_html()[:15]
        '<!doctype html>'
        """
        from lifeaudit.render.check_page import page

        return page(self)

    def _repr_html_(self) -> str:
        from lifeaudit.render.check_page import fragment

        return fragment(self)

    def __repr__(self) -> str:
        lines = [] if self.material else [f"{self.all_clear}."]
        lines += [f"- {finding.text}" for finding in self.findings]
        return "\n".join([*lines, self.headline, *(f"! {line}" for line in self.unchecked)])


def check(
    source: str | Path,
    data: Any = None,
    *,
    models: Mapping[str, str] | None = None,
    columns: Mapping[str, str] | None = None,
    best: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    thorough: bool = False,
) -> Check:
    """Refit the models in a paper's tables, and judge every printed number.

    Parameters
    ----------
    source : str or Path
        A whole paper as PDF or LaTeX, a folder with a study.yaml, or one table as printed. The
        other arguments are for a table, and `data` also for a whole paper.
    data : Sample, array_like or path, optional
        The lifetimes. Without them each row is checked only against itself. If a message about
        their file names keywords, give those to `read`, and its Sample here.
    models : mapping, optional
        The catalogue name or formula for each of the paper's labels.
    columns : mapping, optional
        Our name for each header that is not a usual one.
    best : str, optional
        The label of the model that the paper prefers.
    decimal, sheet : str, optional
        The table's decimal mark, and its sheet in a workbook.
    thorough : bool
        Whether to simulate for as long as it takes. Otherwise a slow table is judged in part.

    Returns
    -------
    Check
        With `findings`, `material`, `counts`, `unchecked`, `notes` and `formulas`, and the methods
        `summary`, `to_dict` and `to_html`.

    Examples
    --------
    >>> import lifeaudit as la
    >>> la.check("docs/examples/aykanat_table_5_5.csv", "data/guinea_pigs.csv").material
    True
    """
    with errors_with_keywords():
        if is_study(source):
            if any(given is not None for given in (data, models, columns, best, decimal, sheet)):
                raise InputError(
                    "a study folder takes no other arguments; give them in its study.yaml"
                )
            paper = read_folder(source)
        elif is_paper(source):
            if any(given is not None for given in (models, columns, best, decimal, sheet)):
                raise InputError(
                    "a whole paper takes only `data`; `lifeaudit new --paper` goes further"
                )
            if isinstance(data, str | Path):
                data = read_described(data, Columns(), Format())
            is_read = data is None or isinstance(data, Reading)
            paper = read_paper(source, data if is_read else as_sample(data, entry=True))
        else:
            form = Format(decimal=decimal, sheet=sheet)
            table = read_one_table(source, form, data is not None, models, columns, best)
            if isinstance(data, str | Path):
                data = read_described(
                    data, Columns(), Format(), lambda: any_on_real_line(models_of(table))
                )
            paper = paper_of(table, data)
    for reading in paper.readings:
        for doubt in reading.warnings:
            warnings.warn(f"{reading.source}: {with_keywords(doubt)}", DataWarning, stacklevel=2)
    return check_paper(paper, thorough=thorough)


class InterruptedCheck(KeyboardInterrupt):
    """Ctrl-C during `check`, with the `result` so far."""

    def __init__(self, result: Check) -> None:
        self.result = result


class NothingChecked(InputError):
    """Not one number could be checked. The `result` says why."""

    def __init__(self, result: Check) -> None:
        reasons = " ".join([*result.unchecked, *result.notes][:MOST_REASONS])
        super().__init__(f"{result.paper.name}: none of its numbers could be checked. {reasons}")
        self.result = result


def check_paper(
    paper: Paper, progress: Progress = lambda _: None, mapper: Map = map, thorough: bool = False
) -> Check:
    """Audit a paper's tables and equations. `progress` is told of each row that is computed."""
    formulas = [
        evidence_of(name, equation, check_formula(equation.model, equation.printed))
        for name, equation in paper.equations.items()
    ]
    notes = notes_on_formulas(paper.tables.values(), paper.equations)
    try:
        result = Check(paper, check_tables(paper, progress, mapper, thorough), formulas, notes)
    except InterruptedTables as interruption:
        raise InterruptedCheck(Check(paper, interruption.checks, formulas, notes)) from None
    if not tests_anything(result.to_dict()):  # to report no discrepancy would mislead
        raise NothingChecked(result)
    return result


def tests_anything(audit: Mapping[str, Any]) -> bool:
    """Tell whether any of the `cells` or `formulas` of an audit, as JSON has it, was tested."""
    return any(row["outcome"] != Verdict.UNVERIFIABLE for row in audit["formulas"]) or any(
        cell["verdict"] != Verdict.UNVERIFIABLE or cell["detail"] or cell["cause"] in _AFTER_A_FIT
        for cell in audit["cells"]
    )
