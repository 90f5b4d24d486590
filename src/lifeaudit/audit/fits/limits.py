"""Printed confidence limits, against the Wald limits of our own fit."""

from itertools import product
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

from lifeaudit.audit.causes import Cause
from lifeaudit.audit.cells import Cell, Slip
from lifeaudit.audit.fits.binding import Limit, as_printed
from lifeaudit.audit.fits.judging import CheckedRow
from lifeaudit.audit.grading import estimate_gap
from lifeaudit.audit.printed import SEARCH_ACCURACY
from lifeaudit.audit.record import ERROR_OF
from lifeaudit.audit.verdicts import Judgement, Verdict, judge

USUAL_LEVELS = (0.95, 0.9, 0.99)
PLAIN, LOG_SCALE = "estimate ± z standard errors", "on the log scale"
_SAME_SHARE = 0.05  # of half an interval: a numerical Hessian is often that far from the exact one


class _Rule(NamedTuple):
    """One way to compute the limits of a table. The level is for those that state none."""

    scale: str
    level: float

    def limit(self, which: Limit, estimate: float, error: float, is_positive: bool) -> float:
        """Compute one limit from an estimate and its standard error."""
        reach = which.side * ndtri((1 + (which.level or self.level)) / 2) * error
        if self.scale == LOG_SCALE and is_positive:
            return float(estimate * np.exp(min(reach / estimate, 700)))
        return float(estimate + reach)


class _PrintedLimit(NamedTuple):
    """One printed limit in a row that has a fit."""

    row: CheckedRow
    column: str
    which: Limit

    @property
    def _is_positive(self) -> bool:
        """Whether its symbol can only be positive, so that its log has a Wald interval too."""
        assert self.row.fit
        return self.row.fit.is_positive(self.which.symbol)

    def ours(self, rule: _Rule) -> tuple[float, float]:
        """Compute our limit under a rule, and its distance from our estimate."""
        assert self.row.fit
        symbol = self.which.symbol
        estimate, error = self.row.fit.value(symbol), self.row.fit.value(ERROR_OF + symbol)
        limit = rule.limit(self.which, estimate, error, self._is_positive)
        is_cut_at_zero = (
            self._is_positive and as_printed(self.row.cells[self.column].number).value == 0
        )
        return (max(limit, 0.0) if is_cut_at_zero else limit), abs(limit - estimate)

    def from_the_row(self, rule: _Rule) -> tuple[float, float] | None:
        """Compute the range of limits that the row's own estimate and error give, as rounded."""
        cells, symbol = self.row.cells, self.which.symbol
        if symbol not in cells or ERROR_OF + symbol not in cells:
            return None
        estimates, errors = (
            as_printed(cells[column].number).originals for column in (symbol, ERROR_OF + symbol)
        )
        is_positive = self._is_positive and estimates[0] > 0
        limits = [rule.limit(self.which, *pair, is_positive) for pair in product(estimates, errors)]
        return min(limits), max(limits)

    def bears_out(self, rule: _Rule) -> bool:
        """Say whether it is about what the rule gives, from our fit or from its own row."""
        printed, (ours, reach) = as_printed(self.row.cells[self.column].number), self.ours(rule)
        own, room = self.from_the_row(rule), _SAME_SHARE * reach
        return printed.agrees(ours - room, ours + room) or bool(own and printed.agrees(*own))

    def judged(self, rule: _Rule) -> Judgement:
        """Judge it under the rule that its table follows."""
        assert self.row.fit
        printed, (ours, reach) = as_printed(self.row.cells[self.column].number), self.ours(rule)
        if np.isnan(ours):
            return judge(printed, Cell(ours, void=Cause.NO_STANDARD_ERROR))
        remark = f"a {100 * (self.which.level or rule.level):g}% Wald limit, {rule.scale}"
        # A limit near 0 is a difference, and has the errors of both its terms.
        room = SEARCH_ACCURACY * (reach + abs(self.row.fit.value(self.which.symbol)))
        if printed.agrees(ours - room, ours + room):
            return Judgement(ours, np.nan, Verdict.REPRODUCED, detail=remark)
        slips = []
        if own := self.from_the_row(rule):
            detail = "it follows from the printed estimate and standard error"
            slips.append(Slip(Cause.FROM_PRINTED_ERROR, sum(own) / 2, own, detail))
        of_estimate = estimate_gap(self.row.fit.value(ERROR_OF + self.which.symbol)) or 0.0
        cell = Cell(ours, material=of_estimate + _SAME_SHARE * reach)
        return judge(printed, cell, slips).with_remarks(remark)


def with_limits_judged(rows: list[CheckedRow]) -> list[CheckedRow]:
    """Judge a table's confidence limits under the Wald rule that most of them bear out.

    If no rule gives most of them, they may be profile or bootstrap limits, and are not judged.
    """
    limits = [
        _PrintedLimit(row, column, which)
        for row in rows
        if row.fit
        for column, which in row.limits.items()
    ]
    if not limits:
        return rows
    rules = [_Rule(scale, level) for level in USUAL_LEVELS for scale in (PLAIN, LOG_SCALE)]
    comparable = [limit for limit in limits if not np.isnan(limit.ours(rules[0])[0])]

    def support(rule: _Rule) -> tuple[int, int]:
        exact = (limit.judged(rule).verdict == Verdict.REPRODUCED for limit in comparable)
        return sum(limit.bears_out(rule) for limit in comparable), sum(exact)

    rule = max(rules, key=support)
    is_followed = support(rule)[0] > len(comparable) / 2
    other = Judgement(np.nan, np.nan, Verdict.UNVERIFIABLE, (Cause.OTHER_DEFINITION,))
    judgements: dict[str, dict[str, Judgement]] = {row.name: {} for row in rows}
    for limit in limits:
        is_judged = is_followed or not any(limit is one for one in comparable)
        judgements[limit.row.name][limit.column] = limit.judged(rule) if is_judged else other
    return [row.with_judgements(judgements[row.name]) for row in rows]
