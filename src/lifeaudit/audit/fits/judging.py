"""Judging every number of a table of fits, under the conventions that its rows follow."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import IntEnum

import numpy as np

from lifeaudit.audit.causes import Cause
from lifeaudit.audit.cells import Cell
from lifeaudit.audit.consistency import UNKNOWN_SIZE, ImpliedSize, against_itself, implied_size
from lifeaudit.audit.criteria import LIKELIHOOD_COLUMNS, NEED_N
from lifeaudit.audit.fits.binding import Limit, as_printed, bind, parameter_names
from lifeaudit.audit.fits.conventions import (
    MEANING_NAMES,
    MEANINGS,
    Convention,
    conventions_of,
    possible_meanings,
)
from lifeaudit.audit.fits.refit import Refits, RowFits, estimated_threshold
from lifeaudit.audit.fits.rows import PARAMETER_COUNT, SAMPLE_SIZE, Panel, PaperRow
from lifeaudit.audit.grading import SLIGHT_GAP, Size, Strength
from lifeaudit.audit.model_rows import RowEvidence, examine
from lifeaudit.audit.printed import Printed
from lifeaudit.audit.record import ERROR_OF, GOODNESS_COLUMNS, ModelRow
from lifeaudit.audit.results import CheckedCell, OwnEvidence
from lifeaudit.audit.verdicts import Judgement, Verdict, judge
from lifeaudit.samples.sample import Sample

Meanings = Mapping[str, str]  # of the columns that have two
_NEAR_LIKELIHOOD = 4.0  # in a criterion: the edge of a 95% interval for one parameter


class _Merit(IntEnum):
    """How well a reading of a row accounts for one number. Readings compete on the sum.

    A miscount ranks low, since another convention often gives the same number with no error at all.
    """

    NOTHING = 0
    SUGGESTED_MISCOUNT = 1
    IN_STEP_WITH_ROW = 4
    SHOWN_MISCOUNT = 5
    SUGGESTED = 6
    SHOWN = 10
    RIGHT = 12


@dataclass(frozen=True)
class CheckedRow:
    """One printed row with the verdict on each column, and the reading that gave those."""

    row: PaperRow
    cells: dict[str, CheckedCell]
    convention: Convention | None = None  # None if the row was not refitted
    evidence: RowEvidence = field(default_factory=RowEvidence)
    meanings: Meanings = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    limits: Mapping[str, Limit] = field(default_factory=dict)  # by their columns
    right_for: str = ""  # another of the paper's data sets, if the row is of that

    @property
    def name(self) -> str:
        """The row's name in findings, which is unique in its table."""
        return self.row.name

    @property
    def fit(self) -> ModelRow | None:
        """Our fit of its model, if that has an estimate."""
        if self.convention and self.convention.fit.record.has_estimate:
            return self.convention.fit
        return None

    @property
    def usual_fit(self) -> ModelRow:
        """The fit of a refitted row under the usual convention, whichever the row follows."""
        assert self.convention
        fit = self.convention.fit
        return replace(fit, record=self.convention.variant_of or fit.record)

    @property
    def recomputable(self) -> list[str]:
        """The columns that `fit` has a value for: its estimates, errors, criteria and tests."""
        of_parameters = self.fit.with_errors if self.fit else []
        known = (*of_parameters, *LIKELIHOOD_COLUMNS, *GOODNESS_COLUMNS)
        return [column for column in self.cells if self.meaning(column) in known]

    def with_judgements(self, judgements: Mapping[str, Judgement]) -> "CheckedRow":
        """Return the same row with other verdicts in some of its columns."""
        cells = dict(self.cells)
        for column, judgement in judgements.items():
            cells[column] = cells[column]._replace(judgement=judgement)
        return replace(self, cells=cells)

    def meaning(self, column: str) -> str:
        """Say what a column was taken to be: `caic` may be `aicc`, and `aic` is always itself."""
        return self.meanings.get(column, column)

    def is_likelihood(self, cell: CheckedCell) -> bool:
        """Say whether a cell holds the log-likelihood or a criterion."""
        return self.meaning(cell.column) in LIKELIHOOD_COLUMNS


def judge_panel(panel: Panel, refits: Refits, own: OwnEvidence) -> list[CheckedRow]:
    """Judge the rows of one data set.

    A number that fits neither meaning of its column is compared under the one that the rest use.
    """
    judges = [_RowJudge(row, panel.sample, refits.of(row), own) for row in panel.rows]
    size = _implied_size(judges, panel.sample)
    usual = {column: meanings[0] for column, meanings in MEANINGS.items()}
    rows = [row_judge.judged(usual, size) for row_judge in judges]
    followed = _most_used_meanings(rows)
    if followed == usual:
        return rows
    return [row_judge.judged(followed, size) for row_judge in judges]


def _implied_size(judges: list["_RowJudge"], sample: Sample | None) -> ImpliedSize:
    """Find the n that the criteria imply, if any. Against the data's n, it takes two of them."""
    if not any(row_judge.printed.keys() & {*NEED_N, "caic"} for row_judge in judges):
        return UNKNOWN_SIZE
    size = implied_size([(row_judge.printed, row_judge.counts()) for row_judge in judges])
    return size if size.support > 1 or sample is None else UNKNOWN_SIZE


def _most_used_meanings(rows: list[CheckedRow]) -> Meanings:
    """For each column of two meanings, find the one that accounts for its number in most rows."""
    votes = {column: Counter(dict.fromkeys(meanings, 0)) for column, meanings in MEANINGS.items()}
    for row in rows:
        for column, meaning in row.meanings.items():
            if _merit(row, column) >= _Merit.IN_STEP_WITH_ROW:
                votes[column][meaning] += 1
    return {column: counts.most_common(1)[0][0] for column, counts in votes.items()}


def _merit(row: CheckedRow, column: str) -> _Merit:
    """Rate how well the reading behind a checked row accounts for one of its numbers."""
    judgement = row.cells[column].judgement
    if judgement.verdict == Verdict.REPRODUCED:
        return _Merit.RIGHT
    if judgement.verdict == Verdict.UNVERIFIABLE:
        agrees_with_its_row = bool(judgement.detail)  # without a fit, that is the best it can do
        return _Merit.RIGHT if agrees_with_its_row and not row.fit else _Merit.NOTHING
    if judgement.verdict == Verdict.UNEXPLAINED:
        return _Merit.IN_STEP_WITH_ROW if _is_in_step(row, column) else _Merit.NOTHING
    is_shown = judgement.strength == Strength.SHOWN
    if judgement.causes[0] in (Cause.PARAMETER_COUNT, Cause.SAMPLE_SIZE):
        return _Merit.SHOWN_MISCOUNT if is_shown else _Merit.SUGGESTED_MISCOUNT
    return _Merit.SHOWN if is_shown else _Merit.SUGGESTED


def _is_in_step(row: CheckedRow, column: str) -> bool:
    """Say whether a column shares a log-likelihood with another, under the k and n of our fit."""
    theirs, fit = row.evidence.theirs, row.fit
    if not (theirs and fit and theirs.is_corroborated):
        return False
    return row.meaning(column) in theirs.implied and theirs.recipe.counts == (fit.k, fit.n)


def _standing(row: CheckedRow) -> tuple[int, tuple[int, int]]:
    """Rate a reading by what it accounts for. In a tie, a variant that is nearer goes first."""
    is_variant = row.convention and row.convention.variant_of
    merit = sum(_merit(row, column) for column in row.cells)
    return merit, _closeness(row) if is_variant else (0, 0)


def _is_believable(other: CheckedRow, usual: CheckedRow) -> bool:
    """Say whether a row's numbers show that it may follow another convention than the usual one."""
    assert other.convention
    if other.convention.variant_of:
        return _closeness(other) > _closeness(usual)
    # A model without a threshold has no need to leave out an observation.
    return bool(other.convention.threshold) or _has_right_likelihood(other)


def _closeness(row: CheckedRow) -> tuple[int, int]:
    """Count a row's numbers that are reproduced, and then those that are near ours."""
    cells = row.cells.values()
    reproduced = sum(cell.judgement.verdict == Verdict.REPRODUCED for cell in cells)
    return reproduced, sum(_is_near(row, cell) for cell in cells)


def _is_near(row: CheckedRow, cell: CheckedCell) -> bool:
    """Say whether a likelihood or an estimate is about ours, as after an inexact search."""
    gap = abs(as_printed(cell.number).value - cell.judgement.recomputed)
    if row.fit and cell.column in row.fit.symbols:
        return gap < row.fit.value(ERROR_OF + cell.column)
    return row.is_likelihood(cell) and gap < _NEAR_LIKELIHOOD


def _has_right_likelihood(row: CheckedRow) -> bool:
    """Say whether a row's log-likelihood, or one of its criteria, is reproduced."""
    likelihoods = filter(row.is_likelihood, row.cells.values())
    return any(cell.judgement.verdict == Verdict.REPRODUCED for cell in likelihoods)


class _RowJudge:
    """Judges one printed row under each convention and each meaning of its columns."""

    def __init__(
        self, row: PaperRow, sample: Sample | None, fits: RowFits, own: OwnEvidence
    ) -> None:
        self.row, self.sample, self.bound = row, sample, bind(row, sample)
        self.own = {column: own(number) for column, number in self.bound.numbers.items()}
        self.printed = self.bound.printed
        self.stated = {  # the k and the n that the row prints, which are counts and not results
            column: self.printed.pop(column)
            for column in (PARAMETER_COUNT, SAMPLE_SIZE)
            if column in self.printed
        }
        self.conventions = list(conventions_of(row, self.bound, fits, sample)) if sample else []

    def counts(self) -> list[int]:
        """List the numbers of parameters that the row's criteria may count, if that is known."""
        if self.row.model:
            k = len(parameter_names(self.row.model, self.sample)) - len(self.row.fixed)
            return [k, k - 1] if estimated_threshold(self.row) else [k]
        stated = self.stated.get(PARAMETER_COUNT)
        return [round(stated.value)] if stated else []

    def judged(self, preferred: Meanings, size: ImpliedSize) -> CheckedRow:
        """Judge the row under the convention that accounts for most of it, or the first of such.

        `preferred` are the meanings to try first, and `size` the n that the table implies.
        """
        if not self.conventions:
            return self._with_best_meanings(None, preferred, size)
        usual, *others = (
            self._with_best_meanings(convention, preferred, size) for convention in self.conventions
        )
        readings = [usual, *(other for other in others if _is_believable(other, usual))]
        return max(readings, key=_standing)

    def _with_best_meanings(
        self, convention: Convention | None, preferred: Meanings, size: ImpliedSize
    ) -> CheckedRow:
        """Judge the row under one convention, each column in the meaning that suits it best."""
        options = {
            column: possible_meanings(column, self.printed)
            for column in sorted(self.printed)
            if column in MEANINGS and column not in self.bound.symbols
        }
        first_choice = {
            column: preferred[column] if preferred[column] in meanings else meanings[0]
            for column, meanings in options.items()
        }
        best = self._under(convention, first_choice, size)
        for column, meanings in options.items():
            for meaning in meanings:
                if meaning != first_choice[column] and _merit(best, column) < _Merit.RIGHT:
                    trial = self._under(convention, {**best.meanings, column: meaning}, size)
                    best = trial if _merit(trial, column) > _merit(best, column) else best
        return best

    def _under(
        self, convention: Convention | None, meanings: Meanings, size: ImpliedSize
    ) -> CheckedRow:
        """Judge every number of the row under one convention and one meaning of each column."""
        printed = {meanings.get(column, column): self.printed[column] for column in self.printed}
        evidence = RowEvidence()
        if convention and convention.fit.record.has_estimate:
            evidence = examine(convention.fit, printed, convention.box, [size.n] if size.n else [])
            by_meaning = self._against_fit(convention.fit, meanings, evidence)
        else:
            by_meaning = self._against_itself(printed, size, fit_was_tried=bool(convention))
        cells = {}
        for column, number in self.bound.numbers.items():
            if column in self.stated:
                judgement = _judge_count(column, self.stated[column], convention)
            elif column in self.bound.limits:  # which are judged later, all together
                why = Cause.NO_ESTIMATE if convention else Cause.NOT_REFITTED
                judgement = judge(as_printed(number), Cell(np.nan, void=why))
            elif column in self.bound.loose:
                why = Cause.NO_PARAMETER if convention else Cause.NOT_REFITTED
                judgement = judge(as_printed(number), Cell(np.nan, void=why))
            else:
                judgement = by_meaning[meanings.get(column, column)]
                judgement = _with_conventions(judgement, column, meanings, convention)
            cells[column] = CheckedCell(self.row.name, column, number, judgement)
        notes, limits = self.bound.notes, self.bound.limits
        return CheckedRow(self.row, cells, convention, evidence, meanings, notes, limits)

    def _against_fit(
        self, fit: ModelRow, meanings: Meanings, evidence: RowEvidence
    ) -> dict[str, Judgement]:
        """Judge the row's results against our fit, and return the verdicts by their meanings."""
        judgements = {}
        for column, number in self.printed.items():
            meaning = meanings.get(column, column)
            ours = fit.cell(meaning).with_own(self.own[column])
            judgement = judge(number, ours, evidence.slips[meaning])
            has_no_standard_error = meaning in fit.symbols and ours.material is None
            if judgement.size and has_no_standard_error and _as_good_as_limit(fit, evidence):
                judgement = judgement._replace(size=Size.SLIGHT)
            has_no_cause = judgement.verdict == Verdict.UNEXPLAINED and not judgement.causes
            if has_no_cause and meaning in fit.symbols and fit.record.limits:
                judgement = judgement._replace(causes=(Cause.AT_A_LIMIT,))
            judgements[meaning] = judgement
        return judgements

    def _against_itself(
        self, printed: Mapping[str, Printed], size: ImpliedSize, fit_was_tried: bool
    ) -> dict[str, Judgement]:
        """Judge the row's criteria against each other, as we have no fit to compare them with."""
        judgements = against_itself(printed, self.counts(), self._size(printed, size))
        for meaning, judgement in judgements.items():
            if fit_was_tried and judgement.verdict == Verdict.UNVERIFIABLE:
                judgements[meaning] = judgement._replace(causes=(Cause.NO_ESTIMATE,))
        return judgements

    def _size(self, printed: Mapping[str, Printed], of_table: ImpliedSize) -> ImpliedSize:
        """Find the row's n: from the data, as the row states it, or as the criteria imply it."""
        if self.sample:
            return ImpliedSize.exactly(self.sample.n)
        if SAMPLE_SIZE in self.stated and (stated := round(self.stated[SAMPLE_SIZE].value)):
            return ImpliedSize.exactly(stated)
        return implied_size([(printed, self.counts())]) if self.row.own_data else of_table


def _as_good_as_limit(fit: ModelRow, evidence: RowEvidence) -> bool:
    """Say whether our maximum is a limit, and the printed estimates fit all but as well."""
    logliks = evidence.of_estimates
    return bool(fit.record.limits and logliks and fit.loglik - logliks[1] < SLIGHT_GAP)


def _with_conventions(
    judgement: Judgement, column: str, meanings: Meanings, convention: Convention | None
) -> Judgement:
    """Name in a verdict's detail the conventions under which its number was compared."""
    was_compared = judgement.verdict != Verdict.UNVERIFIABLE or judgement.detail
    if not was_compared:
        return judgement
    meaning = MEANING_NAMES[meanings[column]] if column in meanings else ""
    return judgement.with_remarks(meaning, convention.remarks.get(column, "") if convention else "")


def _judge_count(column: str, printed: Printed, convention: Convention | None) -> Judgement:
    """Judge a printed k or n. A count has no rounding, so it has to be exactly ours."""
    if convention is None:
        return Judgement(np.nan, np.nan, Verdict.UNVERIFIABLE, (Cause.NOT_REFITTED,))
    right = convention.fit.k if column == PARAMETER_COUNT else convention.fit.n
    if printed.value == right:
        return Judgement(right, np.nan, Verdict.REPRODUCED)
    return Judgement(right, np.nan, Verdict.UNEXPLAINED, size=Size.MATERIAL)
