"""The verdict on each number of a printed table of tests between models."""

from collections.abc import Callable, Sequence

import numpy as np

from lifeaudit.audit import choices
from lifeaudit.audit.causes import Cause
from lifeaudit.audit.cells import Slip
from lifeaudit.audit.choices import Conventions
from lifeaudit.audit.fits.data_rounding import unrounded_versions
from lifeaudit.audit.grading import SLIGHT_GAP, SLIGHT_SHARE, Size, Span
from lifeaudit.audit.model_tests.lines import STATISTICS, Line
from lifeaudit.audit.model_tests.values import (
    DF,
    EITHER,
    LR,
    VUONG,
    Unrounded,
    chi_square,
)
from lifeaudit.audit.verdicts import Judgement, Verdict
from lifeaudit.audit.wording import by_number

LEVEL = 0.05  # at which a changed decision is material
SLIGHT_P = 0.001  # no reader minds a smaller error in a p-value, however small that is
MOST_DF = 8  # that a wrong p-value is tried with
DRAWS = 16  # versions of the unrounded data; each costs a refit of every model


class Judge:
    """Judges the statistics first, since a p-value may only follow from a wrong one."""

    def __init__(self, lines: Sequence[Line], conventions: Conventions) -> None:
        self.lines, self.conventions = lines, conventions
        self.judgements = {line.claim: self._alone(line) for line in lines if not line.is_p_value}
        self.judgements |= {line.claim: self._p_value(line) for line in lines if line.is_p_value}
        for data in dict.fromkeys(line.number.data for line in lines):
            self._put_down_to_rounding([line for line in lines if line.number.data == data])
        self.changed_decisions = list(filter(self._changes_decision, lines))
        for line in self.changed_decisions:
            for claim in (one.claim for one in lines if one.row is line.row):
                if self.judgements[claim].is_discrepancy:
                    self.judgements[claim] = self.judgements[claim]._replace(size=Size.MATERIAL)

    def _right(self, line: Line) -> float:
        return self.conventions.meant(line.claim).value

    def beside(self, line: Line, *quantities: str) -> Line | None:
        """Find another number of the same test."""
        in_row = (one for one in self.lines if one.row is line.row and one.test == line.test)
        return next((one for one in in_row if one.number.quantity in quantities), None)

    def _alone(self, line: Line) -> Judgement:
        """Judge a statistic, its degrees of freedom or its critical value."""
        right = self._right(line)
        if np.isnan(right):
            return _unverifiable(line)
        if not line.is_statistic:
            return self.conventions.judge(line.claim)
        if self._may_be_p_values():
            detail = "no label says that these are statistics, and they may be p-values"
            return Judgement(right, np.nan, Verdict.UNVERIFIABLE, (Cause.NOT_COMPUTABLE,), detail)
        least_gap = 2 * SLIGHT_GAP if line.test == LR else SLIGHT_GAP
        slips = self._slips_of_ratio(line, right) if line.test == LR else []
        judgement = self.conventions.judge(
            line.claim, slips, max(least_gap, SLIGHT_SHARE * abs(right))
        )
        is_in_a_limit = any(side.is_in_a_limit for side in line.row.tested.fits.sides)
        if judgement.verdict == Verdict.UNEXPLAINED and is_in_a_limit:
            return judgement.with_remarks("a fit is best in a limit, where a search may stop short")
        return judgement

    def _may_be_p_values(self) -> bool:
        """Say whether a table has only unnamed numbers from 0 to 1, of which none is right."""
        return all(
            one.number.quantity == EITHER
            and 0 <= one.claim.printed.value <= 1
            and not one.claim.is_plainly_right
            for one in self.lines
        )

    def _slips_of_ratio(self, line: Line, right: float) -> list[Slip]:
        """List the usual mistakes in a likelihood-ratio statistic that its whole column allows."""
        column = [one for one in self.lines if one.is_statistic and one.test == LR]
        # Each log-likelihood is off by up to half a unit, and their difference is doubled.
        reach = min(line.claim.printed.unit, SLIGHT_GAP)
        slips = [Slip(Cause.ROUNDED_LIKELIHOOD, right, (right - reach, right + reach))]
        for cause, factor in (
            (Cause.FACTOR_OF_TWO, 0.5),
            (Cause.FACTOR_OF_TWO, 2),
            (Cause.TURNED_SIGN, -1),
        ):
            fitting = [one.claim.printed.agrees(factor * self._right(one)) for one in column]
            if 2 * sum(fitting) > len(column):
                slip = Slip(cause, factor * right)
                slips += [slip] if sum(fitting) > 1 else choices.guessed(line.claim, right, [slip])
        return slips

    def _p_value(self, line: Line) -> Judgement:
        """Judge a p-value, which may be right for its statistic as that is printed."""
        right = self._right(line)
        if np.isnan(right):
            return _unverifiable(line)
        if line.number.printed == "1" == str(line.row.tested.fits.df) and not line.claim.agreeing:
            detail = "it may be the degrees of freedom"
            return Judgement(right, np.nan, Verdict.UNVERIFIABLE, (Cause.NOT_COMPUTABLE,), detail)
        statistic = self.beside(line, *STATISTICS)
        following = self._following(line, statistic) if statistic else []
        slips = following + choices.guessed(line.claim, right, self._wrong_tails(line))
        judgement = self.conventions.judge(line.claim, slips, max(SLIGHT_P, SLIGHT_SHARE * right))
        if statistic and judgement.due_to(Cause.FROM_PRINTED_STATISTIC):
            size = self.judgements[statistic.claim].size or Size.SLIGHT
            return judgement._replace(size=min(size, judgement.size, key=Size.MATERIAL.__eq__))
        return judgement

    def _following(self, line: Line, statistic: Line) -> list[Slip]:
        """Give the p-values of a statistic as it is printed."""
        printed = statistic.claim.printed
        tails = [] if printed.is_bound else line.row.tested.tails(line.test).values()
        return [
            Slip(
                Cause.FROM_PRINTED_STATISTIC,
                float(tail(printed.value)),
                _span(tail, printed.originals),
            )
            for tail in tails
        ]

    def _wrong_tails(self, line: Line) -> list[Slip]:
        """Give the p-values of a likelihood ratio by other distributions than its own."""
        if line.test != LR:
            return []
        statistic, df = line.row.tested.likelihood_ratio, line.row.tested.fits.df
        return [
            Slip(Cause.OTHER_TAIL, 1 - chi_square(df)(statistic)),
            *(
                Slip(
                    Cause.DEGREES_OF_FREEDOM,
                    chi_square(other)(statistic),
                    detail=f"it is right for {other} {by_number(other, 'degree', 'degrees')} of "
                    f"freedom, and the test has {df}",
                )
                for other in range(1, MOST_DF + 1)
                if other != df
            ),
        ]

    def _put_down_to_rounding(self, lines: list[Line]) -> None:
        """Excuse the numbers of one data set that its rounding can give, unless others deny it."""
        lines = [line for line in lines if not np.isnan(self._right(line))]
        suspects = [line for line in lines if self._is_open(line)]
        samples = unrounded_versions(lines[0].row.tested.sample) if suspects else []
        if not samples:
            return
        unrounded = Unrounded(samples[:DRAWS])
        rows = {line.row.name: line.row for line in lines}
        versions = {name: unrounded.versions(row.tested.fits) for name, row in rows.items()}
        spreads = {
            line.claim: choices.spread_of(
                line.claim,
                [one.options(line.number.quantity, line.test) for one in versions[line.row.name]],
            )
            for line in lines
        }
        # A p-value only says again what its statistic does.
        evidence = {
            line.claim: spreads[line.claim]
            for line in lines
            if not (line.is_p_value and self.beside(line, *STATISTICS))
        }
        if choices.is_of_data_as_printed(evidence, self.conventions):
            return
        for line in suspects:
            statistic = self.beside(line, *STATISTICS) if line.is_p_value else None
            follows = self.judgements[line.claim].due_to(Cause.FROM_PRINTED_STATISTIC)
            if (
                statistic and not follows
            ):  # then it contradicts its own statistic, whatever the data
                continue
            excuse = choices.put_down_to_rounding(line.claim, spreads[line.claim], self.conventions)
            if excuse:
                self.judgements[line.claim] = excuse

    def _is_open(self, line: Line) -> bool:
        """Say whether a number is off, and no mistake in the arithmetic accounts for it."""
        judgement = self.judgements[line.claim]
        statistic = self.beside(line, *STATISTICS) if line.is_p_value else None
        if statistic:
            return judgement.is_discrepancy and self._is_open(statistic)
        # Rounded log-likelihoods give any small error, and so rule out no other cause.
        is_any_small_error = judgement.due_to(Cause.ROUNDED_LIKELIHOOD)
        has_recipe = not (np.isnan(judgement.replicated) or is_any_small_error)
        return judgement.is_discrepancy and not (has_recipe or line.claim.is_count)

    def _changes_decision(self, line: Line) -> bool:
        """Say whether a wrong p-value is on the other side of 5% from ours, beyond its rounding."""
        judgement, printed = self.judgements[line.claim], line.claim.printed
        if not (line.is_p_value and judgement.is_discrepancy) or judgement.due_to(
            Cause.ROUNDED_DATA
        ):
            return False
        statistic = self.beside(line, *STATISTICS)
        follows = judgement.due_to(Cause.FROM_PRINTED_STATISTIC) and judgement.size == Size.SLIGHT
        if statistic and follows:
            of_statistic = self.judgements[statistic.claim]
            if not of_statistic.is_discrepancy or of_statistic.due_to(Cause.ROUNDED_LIKELIHOOD):
                return False  # the statistic is only rounded
        if printed.is_bound:
            rejects = printed.text.startswith("<") and printed.value <= LEVEL
            accepts = printed.text.startswith(">") and printed.value >= LEVEL
        else:
            rejects, accepts = printed.originals[1] <= LEVEL, printed.originals[0] >= LEVEL
        # Which convention a wrong number was meant to follow may be open, so all have to differ.
        ours = [one.value for one in line.claim.options if not self.conventions.departures(one)]
        ours.append(judgement.recomputed)
        return (rejects and min(ours) > LEVEL) or (accepts and max(ours) < LEVEL)


def _span(tail: Callable[[float], float], statistics: Span) -> Span:
    """Give the range of the p-values of the statistics in a range."""
    low, high = statistics
    values = [float(tail(statistic)) for statistic in (low, high, min(max(0.0, low), high))]
    return min(values), max(values)


def _unverifiable(line: Line) -> Judgement:
    """Say why a number has no right value."""
    if line.row.tested.fits.problem:
        return Judgement(np.nan, np.nan, Verdict.UNVERIFIABLE, (Cause.NOT_COMPUTABLE,))
    if line.test == VUONG and line.number.quantity != DF:
        detail = "the two fits are the same distribution, so Vuong's statistic is 0/0"
        return Judgement(np.nan, np.nan, Verdict.UNVERIFIABLE, (Cause.NOT_COMPUTABLE,), detail)
    detail = ""
    if not line.test:
        detail = "it is not said which test this is; `columns` can name `lr` or `vuong`"
    return Judgement(np.nan, np.nan, Verdict.UNVERIFIABLE, (Cause.NOT_NESTED,), detail)
