"""Discrepancies that run through a table of fits.

They point to other data, another definition or one error in a program, more than to an error in
each row, so a report gives them once, and first.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations, permutations
from typing import NamedTuple

from lifeaudit.audit.causes import Cause, Causes
from lifeaudit.audit.fits.binding import as_printed
from lifeaudit.audit.fits.findings import by_cause
from lifeaudit.audit.fits.judging import CheckedRow, judge_panel
from lifeaudit.audit.fits.refit import Refits
from lifeaudit.audit.fits.rows import Panel
from lifeaudit.audit.fits.symbols import INTERCEPT
from lifeaudit.audit.grading import Size, size_of
from lifeaudit.audit.record import DISTANCES
from lifeaudit.audit.results import CheckedCell, Finding, by_causes, no_evidence, rows_of
from lifeaudit.audit.verdicts import Verdict
from lifeaudit.audit.wording import like, title, uncapitalized
from lifeaudit.estimation.notes import listed

FEWEST_ROWS = 3  # that make a pattern
FEWEST_REPEATED = 3  # numbers, for a row to have been copied from another
_ERRORS_OF_A_PROGRAM: tuple[Causes, ...] = (
    (Cause.SIGN,),
    (Cause.FACTOR_OF_TWO,),
    (Cause.SIGN, Cause.FACTOR_OF_TWO),
    (Cause.SAMPLE_SIZE,),
    (Cause.ONE_SIDED_KS,),
)


class ColumnFaults(NamedTuple):
    """The columns of a table that are off in every row."""

    defined_otherwise: list[str]  # distances that the paper may define in another way
    with_usual_error: dict[Causes, list[str]]

    @property
    def columns(self) -> list[str]:
        """All these columns, which have findings of their own."""
        by_error = self.with_usual_error.values()
        return [*self.defined_otherwise, *(column for columns in by_error for column in columns)]


def column_faults(rows: list[CheckedRow]) -> ColumnFaults:
    """Find the columns that have one fault in all the refitted rows."""
    foreign = [column for column in (*DISTANCES, "ks_p") if _seems_defined_otherwise(rows, column)]
    with_usual_error: dict[Causes, list[str]] = {}
    for column in dict.fromkeys(column for row in rows for column in row.cells):
        cells = refitted_column(rows, column)
        for causes, alike in by_causes(cells).items():
            if len(alike) == len(cells) >= FEWEST_ROWS and causes in _ERRORS_OF_A_PROGRAM:
                with_usual_error.setdefault(causes, []).append(column)
    return ColumnFaults(foreign, with_usual_error)


def _seems_defined_otherwise(rows: list[CheckedRow], column: str) -> bool:
    """Say whether a distance is unexplained throughout, and mostly far off in the right fits."""
    of_right_fits = refitted_column(list(filter(_is_the_maximum, rows)), column)
    far_off = list(filter(_is_far_off, of_right_fits))
    return (
        len(of_right_fits) >= FEWEST_ROWS
        and _verdicts(refitted_column(rows, column)) == {Verdict.UNEXPLAINED}
        and len(far_off) > len(of_right_fits) / 2
    )


def systematic_findings(rows: list[CheckedRow], faults: ColumnFaults) -> Iterator[Finding]:
    """Give a finding for each fault that several rows share."""
    refitted = [row for row in rows if row.fit and _estimates_and_likelihoods(row)]
    yield from _exchanged_rows(refitted)
    yield from _repeated_numbers(refitted)
    for column in faults.defined_otherwise:
        yield _other_definition(rows, column)
    for columns in faults.with_usual_error.values():
        yield _same_error(rows, columns)


def all_rows_differ(rows: list[CheckedRow]) -> Finding | None:
    """Suspect other data if every likelihood is unexplained, unless the estimates are right.

    This finding stands for those on the single rows.
    """
    rows = [row for row in rows if row.fit and _estimates_and_likelihoods(row)]
    estimates = [cell for row in rows for cell in _estimates(row)]
    estimates_are_right = _verdicts(estimates) == {Verdict.REPRODUCED}
    all_differ = len(rows) >= FEWEST_ROWS and all(map(_has_another_likelihood, rows))
    if estimates_are_right or not all_differ:
        return None
    example = _likelihoods(rows[0])[0]
    text = (
        f"The likelihood differs from ours in all {len(rows)} rows, and we found no cause: for "
        f"{example.row} we get {title(example.column)} "
        f"{like(example.judgement.recomputed, example.printed)} (printed {example.printed}). The "
        "paper may have used other data or another unit of time: compare them before relying on "
        "the other findings."
    )
    if names := _at_odds_with_themselves(rows):
        text += (
            f" Whatever its data, the criteria of {listed(names)} do not follow from one "
            "log-likelihood and one sample size."
        )
    return _finding([cell for row in rows for cell in row.cells.values()], text)


def _at_odds_with_themselves(rows: list[CheckedRow]) -> list[str]:
    """Name the rows that would contradict themselves if the table came without data."""
    is_regression = any(INTERCEPT in row.fit.record.parameters for row in rows if row.fit)
    # Without data the covariates are not known, and so neither is a regression's k.
    alone = [replace(row.row, model="") if is_regression else row.row for row in rows]
    checked = judge_panel(Panel("", alone, None), Refits(), no_evidence)
    cells = (cell for row in checked for cell in row.cells.values())
    return rows_of(cell for cell in cells if cell.judgement.due_to(Cause.CONTRADICTION))


def _exchanged_rows(rows: list[CheckedRow]) -> Iterator[Finding]:
    """Find the pairs of rows that each print the other's log-likelihood."""
    for first, second in combinations(rows, 2):
        if _has_likelihood_of(first, second) and _has_likelihood_of(second, first):
            yield _finding(
                _estimates_and_likelihoods(first) + _estimates_and_likelihoods(second),
                f"{first.name} and {second.name} each print the other's log-likelihood, "
                "so their rows may have changed places.",
            )


def _repeated_numbers(rows: list[CheckedRow]) -> Iterator[Finding]:
    """Find the rows whose unexplained numbers are, digit for digit, those of another row."""
    for row, other in permutations(rows, 2):
        repeated = [
            cell
            for column, cell in row.cells.items()
            if column in other.cells
            and cell.printed == other.cells[column].printed
            and cell.judgement.verdict
            == Verdict.UNEXPLAINED
            != other.cells[column].judgement.verdict
        ]
        if len(repeated) >= FEWEST_REPEATED:
            columns = listed([title(cell.column) for cell in repeated])
            text = (
                f"{row.name} prints the same {columns} as {other.name}, and they are not its own."
            )
            yield _finding(repeated, text)


def _other_definition(rows: list[CheckedRow], column: str) -> Finding:
    """Say that a column differs throughout, with an example from a row whose fit is right."""
    cells, example = (
        refitted_column(rows, column),
        refitted_column(list(filter(_is_the_maximum, rows)), column)[0],
    )
    ours = like(example.judgement.recomputed, example.printed)
    ending = ", so the models are not ranked by it." if column in DISTANCES else "."
    return _finding(
        cells,
        f"The printed {title(column)} differs from ours in all {len(cells)} rows, also where "
        f"the fit is right: for {example.row} we get {ours} (printed {example.printed}). The "
        f"paper may define it in another way{ending}",
    )


def _same_error(rows: list[CheckedRow], columns: list[str]) -> Finding:
    """Say that some columns have one usual error throughout, with the first row as the example."""
    cells = [cell for column in columns for cell in refitted_column(rows, column)]
    example = by_cause([cell for cell in cells if cell.row == cells[0].row])
    return _finding(
        cells,
        f"Every refitted row has the same error in {listed(list(map(title, columns)))}. For "
        f"{cells[0].row}, {uncapitalized(example)}",
    )


def _finding(cells: list[CheckedCell], text: str) -> Finding:
    """Make a finding on these cells, which is material if any of them is."""
    is_material = any(cell.judgement.size == Size.MATERIAL for cell in cells)
    return Finding(Size.MATERIAL if is_material else Size.REMARK, rows_of(cells), text)


def _verdicts(cells: list[CheckedCell]) -> set[Verdict]:
    return {cell.judgement.verdict for cell in cells}


def _is_far_off(cell: CheckedCell) -> bool:
    """Say whether a cell is material by its own size, whatever it does to a ranking."""
    return size_of(as_printed(cell.number), cell.judgement.recomputed) == Size.MATERIAL


def refitted_column(rows: list[CheckedRow], column: str) -> list[CheckedCell]:
    """Pick a column's cells from those of the rows that were refitted."""
    return [row.cells[column] for row in rows if row.fit and column in row.cells]


def _estimates(row: CheckedRow) -> list[CheckedCell]:
    return [cell for cell in row.cells.values() if row.fit and cell.column in row.fit.symbols]


def _likelihoods(row: CheckedRow) -> list[CheckedCell]:
    return list(filter(row.is_likelihood, row.cells.values()))


def _estimates_and_likelihoods(row: CheckedRow) -> list[CheckedCell]:
    return _estimates(row) + _likelihoods(row)


def _is_the_maximum(row: CheckedRow) -> bool:
    return _verdicts(_estimates_and_likelihoods(row)) == {Verdict.REPRODUCED}


def _has_another_likelihood(row: CheckedRow) -> bool:
    return _verdicts(_likelihoods(row)) == {Verdict.UNEXPLAINED}


def _has_likelihood_of(row: CheckedRow, other: CheckedRow) -> bool:
    """Say whether a row's unexplained log-likelihood is our maximum for the other row."""
    theirs, fit = row.evidence.theirs, other.fit
    return bool(theirs and fit and theirs.allows(fit.loglik) and _has_another_likelihood(row))
