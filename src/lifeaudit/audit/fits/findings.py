"""What was found in one row of a table of fits, in sentences for a referee's report."""

from collections.abc import Collection, Iterator
from typing import NamedTuple

import numpy as np

from lifeaudit.audit.causes import Cause
from lifeaudit.audit.criteria import LIKELIHOOD_COLUMNS, WEIGHTS, Agreement
from lifeaudit.audit.estimate_slips import COMPATIBLE
from lifeaudit.audit.fits.judging import CheckedRow
from lifeaudit.audit.grading import SLIGHT_GAP, Size, Span, Strength
from lifeaudit.audit.record import ERROR_OF, ModelRow, Record
from lifeaudit.audit.results import CheckedCell, Finding, by_causes
from lifeaudit.audit.verdicts import Judgement
from lifeaudit.audit.wording import (
    MOST_LISTED,
    by_number,
    capitalized,
    like,
    loglik_text,
    title,
    uncapitalized,
)
from lifeaudit.estimation.methods import MLE
from lifeaudit.estimation.notes import limit_text, listed

_FROM_ESTIMATES = (Cause.NOT_A_MAXIMUM, Cause.FLAT_LIKELIHOOD, Cause.NOT_IDENTIFIED)
_WITHOUT_EXPLANATION = ((), (Cause.AT_A_LIMIT,))
# Each completes "the difference is accounted for by".
_ACCOUNTS: dict[str, str] = {
    Cause.MISPRINT: "a misprint",
    Cause.CARRIED_MISPRINT: "the misprinted log-likelihood",
    Cause.ONE_SIDED_KS: "taking the distance on one side of the steps only",
    Cause.FROM_PRINTED_KS: "taking the p-value of the printed distance",
    Cause.PARAMETER_COUNT: "another number of parameters",
    Cause.SAMPLE_SIZE: "another sample size",
    Cause.RATE_FOR_SCALE: "the reciprocal form of the parameter",
    Cause.LOG_FOR_SCALE: "the log of the parameter",
    Cause.SWAPPED_ESTIMATES: "two estimates in each other's place",
    Cause.VARIANCE_FOR_ERROR: "the variance in place of the standard error",
    Cause.SIGN: "the opposite sign",
    Cause.FACTOR_OF_TWO: "a factor of two",
    Cause.ROUNDED_LIKELIHOOD: "the rounded log-likelihood",
    Cause.ROUNDED_ESTIMATES: "the rounded estimates",
    Cause.FROM_PRINTED_ERROR: "the printed estimate and standard error",
    Cause.OTHER_ESTIMATES: "the printed estimates, which are not those of the row's method",
    **dict.fromkeys(_FROM_ESTIMATES, "the printed estimates"),
}


class _Account(NamedTuple):
    """Some sentences, and the cells that they account for."""

    text: str
    cells: list[CheckedCell]


def row_findings(row: CheckedRow, reported: Collection[str] = ()) -> Iterator[Finding]:
    """Give one finding for all that is material in a row, the cause of the whole row first.

    `reported` are the columns that have a finding of their own.
    """
    material = [
        cell
        for column, cell in row.cells.items()
        if cell.judgement.size == Size.MATERIAL
        and column not in reported
        and not cell.judgement.due_to(Cause.OTHER_DATA)
    ]
    sentences, left = [], material
    if row.fit and row.fit.method == MLE:
        story = _RowStory(row, row.fit, reported)
        for tell in (
            story.impossible,
            story.not_the_maximum,
            story.likelihood_off,
            story.not_theirs,
        ):
            if account := tell(left):
                sentences.append(account.text)
                left = [cell for cell in left if cell not in account.cells]
    for causes, alike in by_causes(left).items():
        are_only_errors = all(cell.column.startswith(ERROR_OF) for cell in alike)
        if causes == (Cause.AT_A_LIMIT,) and row.fit:
            sentences.append(_at_a_limit(row.fit.record, alike))
        elif sentences and are_only_errors and not causes:
            sentences.append(_errors_unaccounted_for(alike))
        else:
            sentences.append(by_cause(alike))
    if sentences:
        text = f"{row.name}: {uncapitalized(' '.join(sentences))}"
        yield Finding(Size.MATERIAL if material else Size.REMARK, [row.name], text)


def limits_text(record: Record) -> str:
    """Say where the parameters of a fit run to, as in "a → ∞ and b → 0"."""
    return listed([f"{name} → {limit_text(limit)}" for name, limit in record.limits.items()])


def _against(cells: list[CheckedCell]) -> str:
    """List our values beside the printed ones, as in "AIC 230.060 (printed 233.802)"."""
    shown = [
        f"{title(cell.column)} {like(cell.judgement.recomputed, cell.printed)} "
        f"(printed {cell.printed})"
        for cell in cells[:MOST_LISTED]
    ]
    if (more := len(cells) - MOST_LISTED) > 0:
        shown.append(f"{more} more that {by_number(more, 'differs', 'differ')}")
    return listed(shown)


def _at_a_limit(record: Record, cells: list[CheckedCell]) -> str:
    printed = listed([f"{cell.column} {cell.printed}" for cell in cells])
    return (
        f"The fit is best in a limit, as {limits_text(record)}. So no ordinary values are the "
        f"estimates, and the printed {printed} can only be where a search stopped."
    )


def _errors_unaccounted_for(cells: list[CheckedCell]) -> str:
    symbols = listed([cell.column.removeprefix(ERROR_OF) for cell in cells])
    errors = by_number(len(cells), "error", "errors")
    return f"We could not account for the standard {errors} of {symbols}."


class _RowStory:
    """The faults that a refitted row can have as a whole.

    Each public method takes the material cells not yet accounted for, and tells of one such fault.
    """

    def __init__(self, row: CheckedRow, fit: ModelRow, reported: Collection[str]) -> None:
        self.row, self.fit, self.theirs = row, fit, row.evidence.theirs
        told = set(map(row.meaning, reported)) - set(LIKELIHOOD_COLUMNS)
        self.contradicted = [column for column in row.evidence.contradicted if column not in told]

    def impossible(self, cells: list[CheckedCell]) -> _Account | None:
        """Tell of estimates that the model or the data rule out, whatever their size."""
        ruled_out = [
            cell for cell in self.row.cells.values() if cell.judgement.due_to(Cause.OUTSIDE_SUPPORT)
        ]
        if not ruled_out:
            return None
        why = capitalized(ruled_out[0].judgement.detail)
        return _Account(f"{why}.{self._where(ruled_out)}", ruled_out)

    def not_the_maximum(self, cells: list[CheckedCell]) -> _Account | None:
        """Tell of estimates that give their own row, but are not the maximiser."""
        following = [cell for cell in cells if cell.judgement.due_to(*_FROM_ESTIMATES)]
        logliks, theirs = self.row.evidence.of_estimates, self.theirs
        if not (following and logliks):
            return None
        if theirs and theirs.implied.keys().isdisjoint(self.contradicted):
            loglik, what = min(theirs.loglik, logliks[1]), "the printed likelihood"
        elif self._estimates(following):
            loglik, what = logliks[1], "the row's other numbers"
        else:
            return None
        is_shown = any(cell.judgement.strength == Strength.SHOWN for cell in following)
        text = f"The printed estimates {'give' if is_shown else 'are compatible with'} {what}"
        shortfall = self.fit.loglik - loglik
        if shortfall < SLIGHT_GAP:
            text += (
                f", and come within {max(shortfall, 0.001):.3f} of the highest log-likelihood, but "
                f"are not the maximiser.{self._where(following)}"
            )
            if not self._estimates(following):
                text += f" At the maximum we get {_against(following)}."
            return _Account(text, following)
        reaches = "reaches at least" if self.fit.record.lower_bound else "reaches"
        text += (
            f", but are not the maximum. The log-likelihood is {loglik:.2f} there and {reaches} "
            f"{self.fit.loglik:.2f}{self._criterion(following)}.{self._where(following)}"
        )
        return _Account(text, following)

    def likelihood_off(self, cells: list[CheckedCell]) -> _Account | None:
        """Tell of a log-likelihood that is not the maximum, and has no known cause."""
        theirs = self.theirs
        if theirs is None or abs(theirs.loglik - self.fit.loglik) < SLIGHT_GAP:
            return None
        implying = [
            cell
            for cell in cells
            if self.row.meaning(cell.column) in theirs.implied
            and cell.judgement.causes in ((), (Cause.ABOVE_MAXIMUM,))
        ]
        if not implying:
            return None
        likelihoods = list(filter(self.row.is_likelihood, self.row.cells.values()))
        subject = "row implies"
        if len(theirs.implied) != len(likelihoods):
            titles = listed([title(cell.column) for cell in implying])
            subject = f"printed {titles} {by_number(len(implying), 'implies', 'imply')}"
        side = "above" if theirs.loglik > self.fit.loglik else "below"
        ours = "the highest that we could reach" if self.fit.record.lower_bound else "the maximum"
        text = (
            f"The {subject} a log-likelihood of {theirs.loglik:.2f}. That is {side} {ours} on "
            f"these data ({self.fit.loglik:.2f}){self._criterion(implying)}."
        )
        return _Account(text, implying)

    def not_theirs(self, cells: list[CheckedCell]) -> _Account | None:
        """Tell of estimates that do not give the other numbers of their row."""
        logliks = self.row.evidence.of_estimates
        if not (self.contradicted and logliks):
            return None
        unexplained = [
            cell for cell in self._estimates(cells) if cell.judgement.causes in _WITHOUT_EXPLANATION
        ]
        if self.theirs and self.contradicted[0] in self.theirs.implied:
            text, is_slight = self._missed_likelihood(self.theirs, logliks)
        else:
            printed_as = {meaning: column for column, meaning in self.row.meanings.items()}
            titles = [title(printed_as.get(column, column)) for column in self.contradicted]
            text = f"The printed estimates do not give the row's {listed(titles, 'or')}."
            is_slight = self.fit.loglik - logliks[1] < SLIGHT_GAP
        if is_slight and not unexplained:
            return None
        loses_a_unit_at_each_observation = self.fit.loglik - logliks[1] > self.fit.n
        if loses_a_unit_at_each_observation:
            text += (
                " They fit so badly that the paper's symbols may not mean what they do in the "
                "model as we took it."
            )
        return _Account(text + self._where(unexplained) if unexplained else text, unexplained)

    def _missed_likelihood(self, theirs: Agreement, logliks: Span) -> tuple[str, bool]:
        """Say how the estimates' `logliks` miss the row's, and whether the miss is slight."""
        low, high = logliks
        side, nearest = ("at most", high) if high < theirs.loglik else ("at least", low)
        is_slight = abs(nearest - theirs.loglik) < SLIGHT_GAP
        decimals = 4 if is_slight else 2
        given = "no likelihood that can be computed"
        if np.isfinite(high):
            ours, implied = loglik_text(nearest, decimals), loglik_text(theirs.loglik, decimals)
            given = f"a log-likelihood of {side} {ours}, not the row's {implied}"
        how = "do not give their own row"
        if is_slight:
            how = "come close to their row, but do not give it"
        text = f"The printed estimates {how}: however they were rounded, they give {given}."
        if self.row.evidence.near_miss(self.fit.loglik):
            text += (
                f" Both are below the maximum, {self.fit.loglik:.4f}, so the search may have "
                "stopped short."
            )
        return text, is_slight

    def _estimates(self, cells: list[CheckedCell]) -> list[CheckedCell]:
        return [cell for cell in cells if cell.column in self.fit.symbols]

    def _criterion(self, cells: list[CheckedCell]) -> str:
        """Write a clause on the first criterion among these cells, if there is one."""
        likelihoods = filter(self.row.is_likelihood, cells)
        criteria = [cell for cell in likelihoods if "loglik" not in cell.column]
        return f", which gives {_against(criteria[:1])}" if criteria else ""

    def _where(self, cells: list[CheckedCell]) -> str:
        """Write a further sentence on where the maximum is, for the estimates among these cells."""
        if self.fit.record.limits:
            return f" The likelihood is highest in a limit, as {limits_text(self.fit.record)}."
        estimates = self._estimates(cells)
        return f" The maximum has {_against(estimates)}." if estimates else ""


def by_cause(cells: list[CheckedCell]) -> str:
    """Write a sentence on some cells of one row that have the same cause, or none."""
    first = cells[0].judgement
    printed = listed([f"{title(cell.column)} {cell.printed}" for cell in cells])
    if first.due_to(Cause.CONTRADICTION):
        if len(cells) > 1:
            return f"The printed {printed} do not agree with one log-likelihood: {first.detail}."
        return f"The printed {printed} does not agree with the rest of its row: {first.detail}."
    if np.isnan(first.recomputed):
        verb = by_number(len(cells), "is", "are")
        opening = f"The printed {printed} {verb} out of step with the row"
    else:
        opening = f"We get {_against(cells)}"
    if first.due_to(Cause.ABOVE_MAXIMUM):
        return f"{opening}; the printed value implies a likelihood above the maximum."
    if first.causes:
        return f"{opening}; the difference {_accounted_for(first)}."
    if all(cell.judgement.detail.startswith(COMPATIBLE) for cell in cells):
        return f"{opening}; {COMPATIBLE}."
    return f"{opening}, and found no cause for the difference."


def _accounted_for(judgement: Judgement) -> str:
    """Complete "the difference …" with a cause, as in "could be due to the opposite sign"."""
    verb = "is accounted for by" if judgement.strength == Strength.SHOWN else "could be due to"
    accounts = [_ACCOUNTS.get(cause, cause.replace("_", " ")) for cause in judgement.causes]
    detail = judgement.detail.partition(";")[0]
    detail_adds_something = (
        judgement.causes[0] in (Cause.PARAMETER_COUNT, Cause.SAMPLE_SIZE)
        or judgement.due_to(Cause.MISPRINT)
        or detail in (mistake.detail for mistake in WEIGHTS.values())
    )
    text = f"{verb} {listed(accounts)}"
    return f"{text} ({detail})" if detail_adds_something else text
