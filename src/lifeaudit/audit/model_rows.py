"""The errors that are tried on any printed fit.

Two questions are asked of a number that is not the recomputed one: does it follow from the printed
estimates, and are those the maximum?
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from lifeaudit.audit import criteria
from lifeaudit.audit.causes import Cause
from lifeaudit.audit.cells import Slip
from lifeaudit.audit.criteria import Agreement, Recipe
from lifeaudit.audit.estimate_slips import from_estimates
from lifeaudit.audit.grading import SLIGHT_GAP, Span
from lifeaudit.audit.likelihood_slips import (
    Origin,
    carried_misprint,
    from_rounded,
    from_the_row,
    miscounted,
)
from lifeaudit.audit.printed import Printed
from lifeaudit.audit.recipes import recipes_for
from lifeaudit.audit.record import ERROR_OF, GOODNESS_COLUMNS, P_VALUES, ModelRow
from lifeaudit.audit.rounding import MAX_ESTIMATES, RoundingBox
from lifeaudit.audit.verdicts import confirmed_misprint
from lifeaudit.estimation.methods import MLE
from lifeaudit.fitting import COX
from lifeaudit.samples.sample import Sample

Row = Mapping[str, Printed]


@dataclass
class RowEvidence:
    """What was found out about one printed row, with the slips that each column may be due to."""

    slips: dict[str, list[Slip]] = field(default_factory=lambda: defaultdict(list))
    theirs: Agreement | None = None  # the log-likelihood that the printed row implies
    of_estimates: Span | None = None  # those that the printed estimates give, if they are off
    contradicted: list[str] = field(default_factory=list)  # columns that they do not give

    def add(self, slips: Mapping[str, Slip]) -> None:
        """Add a slip to each of some columns, to be tried after those that they have."""
        for column, slip in slips.items():
            self.slips[column].append(slip)

    def explains(self, column: str) -> bool:
        """Say whether a column has a slip that is more than a hint."""
        return any(slip.cause for slip in self.slips[column])

    def near_miss(self, maximum: float) -> float | None:
        """Measure how far the printed estimates miss the row's log-likelihood, if it is narrowly.

        A gap that is slight, and less than the row's distance below the maximum, hints at a search
        that stopped early.
        """
        if not (self.theirs and self.of_estimates):
            return None
        (low, high), loglik = self.of_estimates, self.theirs.loglik
        gap = max(low - loglik, loglik - high)
        return gap if 0 < gap < min(SLIGHT_GAP, maximum - loglik) else None


def box_of(
    row: ModelRow, printed: Row, sample: Sample, tested: Sample | None = None
) -> RoundingBox | None:
    """Make the box of parameters that round to a row's estimates, if it prints them all.

    `tested` is the sample that K-S is computed on, if that is not the fitted one.
    """
    estimates = {}
    for column, symbol in row.symbols.items():
        if column not in printed or printed[column].is_bound:
            continue
        is_held_at_our_value = symbol.parameter in row.held and _agrees(row, printed, column)
        if not is_held_at_our_value:
            estimates[column] = printed[column]
    record = row.record
    given = {row.symbols[column].parameter for column in estimates}
    searched = len(given - set(row.held))
    if record.model == COX or not max(record.n_parameters, 1) <= searched <= MAX_ESTIMATES:
        return None
    known = {name: value for name, value in record.parameters.items() if name not in given}
    return RoundingBox(row, estimates, sample, known, tested)


def examine(
    row: ModelRow, printed: Row, box: RoundingBox | None, sizes: Iterable[int] = ()
) -> RowEvidence:
    """Gather the possible causes for each column of one printed row that differs from our fit.

    `sizes` are wrong n that are worth trying on its criteria.
    """
    evidence = RowEvidence()
    if not row.record.has_estimate:
        return evidence
    off = [column for column in printed if not _agrees(row, printed, column)]
    recipes = criteria.usual_recipes(row.k, row.n, (*sizes, row.record.events))
    statistics = {
        column: number
        for column, number in printed.items()
        if column.removeprefix(ERROR_OF) not in row.symbols
    }
    of_estimates = box.loglik_span() if box and off else None
    evidence.theirs = criteria.agreement(statistics, recipes, row.loglik, of_estimates)
    if not off:
        return evidence
    evidence.add(recipes_for(row, printed, off))
    fault = _add_from_estimates(evidence, row, printed, off, box) if box else None
    _add_from_likelihood(evidence, row, criteria.likelihood_columns(statistics), recipes, fault)
    rest_bears_out_our_fit = len(off) < len(printed)
    if rest_bears_out_our_fit:
        _add_misprints(evidence, row, printed, off)
    return evidence


def _agrees(row: ModelRow, printed: Row, column: str) -> bool:
    return printed[column].agrees(row.value(column))


def _add_from_estimates(
    evidence: RowEvidence, row: ModelRow, printed: Row, off: list[str], box: RoundingBox
) -> Slip | None:
    """Add what the printed estimates explain, and return the likelihood's cause if they give it."""
    wrong_estimates = [column for column in off if column in box.symbols]
    if wrong_estimates and all(map(evidence.explains, wrong_estimates)):
        return None  # they are the right ones, in another form
    slips, likelihood, contradicted = from_estimates(row, printed, off, box, evidence.theirs)
    # The cause of the whole row goes before a test's own.
    overruled = GOODNESS_COLUMNS if wrong_estimates else P_VALUES
    for column, slip in slips.items():
        if slip.cause and column in overruled:
            evidence.slips[column].clear()
    evidence.contradicted = [column for column in contradicted if not evidence.explains(column)]
    evidence.of_estimates = box.loglik_span() if wrong_estimates else None
    evidence.add(slips)
    return likelihood


def _add_from_likelihood(
    evidence: RowEvidence, row: ModelRow, printed: Row, recipes: list[Recipe], fault: Slip | None
) -> None:
    """Add the causes of a row's log-likelihood and criteria.

    `fault` is the error of the printed estimates, if they give the row's log-likelihood.
    """
    theirs, right, maximum = evidence.theirs, recipes[0], row.loglik
    off = {
        column: number
        for column, number in printed.items()
        if not number.agrees(right.value(column, maximum))
    }
    if theirs is None or not off:
        return
    of_the_row: dict[str, Slip] = {}
    if not theirs.allows(maximum):
        if fault is None:
            of_the_row = carried_misprint(printed, theirs, right, maximum)
        if not of_the_row:
            fault = fault or _unreachable(row, theirs, evidence.near_miss(maximum))
            of_the_row = from_the_row(off, theirs, recipes, fault)

    # What the whole row shows comes first. Against a mere hint or proof, a recipe may do better.
    row_is_rightly_computed = theirs.is_corroborated and theirs.recipe == right
    settled = [
        column
        for column, slip in of_the_row.items()
        if row_is_rightly_computed or slip.chance is not None
    ]
    unsettled = {column: number for column, number in off.items() if column not in settled}
    rounded = from_rounded(printed, right, maximum)
    evidence.add({column: slip for column, slip in rounded.items() if column in off})
    evidence.add(miscounted(unsettled, Origin((maximum, maximum)), recipes))
    evidence.add(of_the_row)
    for column in off.keys() - theirs.implied.keys():
        implied = right.value(column, theirs.loglik)
        evidence.add({column: Slip.hint(f"the rest of the row implies {implied:.4f}")})


def _unreachable(row: ModelRow, theirs: Agreement, near_miss: float | None) -> Slip:
    """Describe a log-likelihood that is not the maximum, and that nothing accounts for."""
    detail = f"it implies a log-likelihood of {theirs.loglik:.4f}"
    if row.method != MLE:
        hint = Slip.hint(f"{detail}, where our estimates give {row.loglik:.4f}")
        return replace(hint, shared=theirs.is_corroborated)
    is_higher = theirs.loglik > row.loglik
    if is_higher and row.record.lower_bound:
        return Slip.hint(
            f"{detail}, and our search stopped at {row.loglik:.4f} while that was still rising"
        )
    detail += f", but the maximum is {row.loglik:.4f}"
    if near_miss:
        detail += (
            f"; the printed estimates miss the first by only {near_miss:.4f}, so the search may "
            "have stopped near them"
        )
    slip = replace(Slip.hint(detail), shared=theirs.is_corroborated)
    return replace(slip, cause=Cause.ABOVE_MAXIMUM) if is_higher else slip


def _add_misprints(evidence: RowEvidence, row: ModelRow, printed: Row, off: list[str]) -> None:
    """Add a misprint to each column that looks like one, unless others share its error."""
    for column in off:
        is_shared = any(slip.shared for slip in evidence.slips[column])
        if not is_shared and (misprint := confirmed_misprint(printed[column], row.value(column))):
            evidence.add({column: misprint})
