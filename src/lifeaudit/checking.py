"""`check`: a paper's folder, or one of its tables, to an audit."""

import warnings
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from lifeaudit.audit.conclusions import FAILS
from lifeaudit.audit.fits.refit import Map
from lifeaudit.audit.fits.transcribed import read_printed_fits
from lifeaudit.audit.grading import MATERIAL
from lifeaudit.audit.results import Finding, TableCheck
from lifeaudit.audit.verdicts import DISCREPANCIES, UNVERIFIABLE, Verdict
from lifeaudit.errors import DataWarning, InputError
from lifeaudit.exhibits.formulas import check_formula, evidence_of
from lifeaudit.exhibits.paper import Paper, check_tables, one_table, read_folder
from lifeaudit.exhibits.schema import is_study
from lifeaudit.reading.grid import Format
from lifeaudit.reading.options import Columns
from lifeaudit.reading.reader import read_described

if TYPE_CHECKING:
    import pandas as pd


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

    def _named(self, key: str, text: str) -> str:
        return f"{key}: {text}" if len(self.tables) > 1 else text

    @property
    def findings(self) -> list[Finding]:
        """The material findings, and then the remarks, each with `size`, `rows` and `text`.

        Examples
        --------
        >>> import lifeaudit as la
        >>> la.check("docs/examples/bearings").findings[0].text[:35]
        'By AIC the best model is Ga, not W.'
        """
        found = [
            x._replace(text=self._named(key, x.text))
            for key, table in self.tables.items()
            for x in table.findings
        ]
        found += [
            Finding(MATERIAL, [], f"Equation {x['formula']} is wrong: {x['evidence']}.")
            for x in self.formulas
            if x["outcome"] == FAILS
        ]
        return sorted(found, key=lambda x: x.size != MATERIAL)

    @property
    def material(self) -> bool:
        """Whether anything material was found.

        Examples
        --------
        >>> import lifeaudit as la
        >>> la.check("docs/examples/bearings").material
        True
        """
        return any(x.size == MATERIAL for x in self.findings)

    @property
    def counts(self) -> dict[str, int]:
        """How many numbers have each verdict.

        Examples
        --------
        >>> import lifeaudit as la
        >>> la.check("docs/examples/bearings").counts
        {'reproduced': 19, 'explained': 10}
        """
        found = Counter(x.judgement.verdict for y in self.tables.values() for x in y.cells)
        return {str(verdict): found[verdict] for verdict in Verdict if found[verdict]}

    @property
    def unchecked(self) -> list[str]:
        """A sentence on each row, column or exhibit that was not understood or not refitted.

        Examples
        --------
        >>> import lifeaudit as la
        >>> la.check("docs/examples/bearings").unchecked
        []
        """
        own = [self._named(key, x) for key, table in self.tables.items() for x in table.unread]
        unknown = (x for x in self.formulas if x["outcome"] == UNVERIFIABLE)
        return own + [f"Equation {x['formula']}: {x['evidence']}." for x in unknown]

    @property
    def notes(self) -> list[str]:
        """What was unusual in the fits.

        Examples
        --------
        >>> import lifeaudit as la
        >>> la.check("docs/examples/bearings").notes
        []
        """
        return [self._named(key, x) for key, table in self.tables.items() for x in table.notes]

    @property
    def warnings(self) -> list[str]:
        """Doubts about how the data were read.

        Examples
        --------
        >>> import lifeaudit as la
        >>> la.check("docs/examples/bearings").warnings
        []
        """
        return [x for reading in self.paper.readings for x in reading.warnings]

    @property
    def headline(self) -> str:
        """A sentence or two on how many numbers are right, and one on the equations.

        Examples
        --------
        >>> import lifeaudit as la
        >>> la.check("docs/examples/bearings").headline[:48]
        '29 printed numbers: 19 reproduced, 10 explained.'
        """
        outcomes = Counter(x["outcome"] for x in self.formulas)
        equations = ", ".join(
            f"{count} {name.removesuffix('s' * (count > 1))}" for name, count in outcomes.items()
        )
        return " ".join(
            [self._numbers] * bool(self.tables)
            + [f"Of the equations, {equations}."] * bool(outcomes)
        )

    @property
    def all_clear(self) -> str:
        """What is said in place of material findings. Without a refit, that is no pass.

        Examples
        --------
        >>> import lifeaudit as la
        >>> la.check("docs/examples/bearings").all_clear
        ''
        """
        if self.material:
            return ""
        if self.counts.keys() == {UNVERIFIABLE} and not self.formulas:
            return "No number could be recomputed, and none contradicts its row"
        return "Nothing material was found"

    @property
    def _numbers(self) -> str:
        sizes = Counter(x.judgement.size for y in self.tables.values() for x in y.cells)
        counts, off = self.counts, sum(self.counts.get(x, 0) for x in DISCREPANCIES)
        total = sum(counts.values())
        text = f"{total} printed number{'s' * (total > 1)}: "
        text += ", ".join(f"{count} {verdict}" for verdict, count in counts.items()) + "."
        if off:
            material = sizes[MATERIAL]
            if off == 1:
                return f"{text} The discrepancy is {'material' if material else 'slight'}."
            some = (
                f"{'all' if material == off else material} are"
                if material > 1
                else "one is"
                if material
                else "none is"
            )
            return f"{text} Of the {off} discrepancies, {some} material."
        return text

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

        return {
            "cells": gathered("cells"),
            "rankings": gathered("rankings"),
            "notes": [*self.unchecked, *self.notes],
            "fits": gathered("fits"),
            "findings": sorted(
                [
                    *gathered("findings"),
                    *(x._asdict() | {"exhibit": ""} for x in self.findings if not x.rows),
                ],
                key=lambda x: x["size"] != MATERIAL,
            ),
            "warnings": self.warnings,
            "formulas": self.formulas,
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
        lines = [f"- {x.text}" for x in self.findings]
        lines = lines if self.material else [f"{self.all_clear}.", *lines]
        return "\n".join([*lines, self.headline, *(f"! {x}" for x in self.unchecked)])


def check(
    source: str | Path,
    data: Any = None,
    *,
    models: Mapping[str, str] | None = None,
    columns: Mapping[str, str] | None = None,
    best: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
) -> Check:
    """Refit the models in a paper's tables, and judge every printed number.

    Parameters
    ----------
    source : str or Path
        A folder with a study.yaml, or one table as printed. The other arguments are for a table.
    data : Sample, array_like or path, optional
        The lifetimes. Without them each row is checked only against itself.
    models : mapping, optional
        The catalogue name or formula for each of the paper's labels.
    columns : mapping, optional
        Our name for each header that is not a usual one.
    best : str, optional
        The label of the model that the paper prefers.
    decimal, sheet : str, optional
        The table's decimal mark, and its sheet in a workbook.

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
    if is_study(source):
        if any(x is not None for x in (data, models, columns, best, decimal, sheet)):
            raise InputError("a study folder takes no other arguments; give them in its study.yaml")
        paper = read_folder(source)
    else:
        table = read_printed_fits(source, Format(decimal=decimal, sheet=sheet), models, columns)
        if isinstance(data, str | Path):
            data = read_described(data, Columns(), Format())
        paper = one_table(source, table, data, best)
    for reading in paper.readings:
        for doubt in reading.warnings:
            warnings.warn(f"{reading.source}: {doubt}", DataWarning, stacklevel=2)
    return check_paper(paper)


def check_paper(
    paper: Paper, progress: Callable[[int], None] = lambda _: None, mapper: Map = map
) -> Check:
    """`progress` is told of each row that has been refitted or simulated."""
    tables = check_tables(paper, progress, mapper)
    equations = paper.study.formulas if paper.study else {}
    formulas = [evidence_of(k, x, check_formula(x.model, x.printed)) for k, x in equations.items()]
    result = Check(paper, tables, formulas)
    cells = (cell.judgement for table in tables.values() for cell in table.cells)
    tried = any(
        x.verdict != UNVERIFIABLE
        or x.detail
        or x.cause
        in ("no_estimate", "no_ks", "not_identified", "no_standard_error", "infinite_mean")
        for x in cells
    )
    if not (tried or formulas):  # to report no discrepancy would mislead
        why = " ".join([*result.unchecked, *result.notes][:8])
        raise InputError(f"{paper.name}: none of its numbers could be checked. {why}")
    return result
