"""What a row's printed estimates explain: its likelihood, standard errors and distances."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cached_property
from math import prod
from typing import NamedTuple

import numpy as np

from lifeaudit.audit.causes import Cause
from lifeaudit.audit.cells import Slip
from lifeaudit.audit.criteria import Agreement, overlap
from lifeaudit.audit.grading import PLAUSIBLE, RARE, Span, chance_within
from lifeaudit.audit.printed import Printed
from lifeaudit.audit.record import ERROR_OF, GOODNESS_COLUMNS, P_VALUES, ModelRow
from lifeaudit.audit.rounding import RoundingBox, span_of
from lifeaudit.audit.wording import loglik_text
from lifeaudit.estimation.methods import MLE

Row = Mapping[str, Printed]
COMPATIBLE = "the printed estimates are compatible with it, but that could be chance"
VAGUE = 0.25  # a number that the rounding leaves this free tests nothing
AS_HIGH = 1e-3  # a log-likelihood this near the maximum is on its flat top


class FromEstimates(NamedTuple):
    """What was learnt from evaluating a row at its printed estimates."""

    slips: dict[str, Slip]  # and hints
    likelihood: Slip | None = None  # if they give the row's log-likelihood, and that is off
    contradicted: tuple[str, ...] = ()  # the columns that they do not give


class _Test(NamedTuple):
    """The comparison of one standard error or distance with what the printed estimates give."""

    exact: bool  # they give it just as they are printed
    within: bool  # some values that round to them do
    chance: float
    detail: str


def from_estimates(
    row: ModelRow, printed: Row, off: list[str], box: RoundingBox, theirs: Agreement | None
) -> FromEstimates:
    """Ask whether the columns that are `off` follow from the printed estimates.

    `theirs` is the log-likelihood that the printed row implies, if it prints any.
    """
    inquiry = _Inquiry(row, printed, off, box, theirs)
    if inquiry.wrong_estimates and (impossibility := box.impossibility()):
        proof = Slip(Cause.OUTSIDE_SUPPORT, None, detail=impossibility)
        return FromEstimates(dict.fromkeys(inquiry.wrong_estimates, proof))
    return FromEstimates(
        inquiry.slips_of_tests() | inquiry.slips_of_estimates(),
        inquiry.slip_of_likelihood(),
        inquiry.contradicted(),
    )


class _Inquiry:
    """One printed row, compared with what its own estimates give."""

    def __init__(
        self,
        row: ModelRow,
        printed: Row,
        off: list[str],
        box: RoundingBox,
        theirs: Agreement | None,
    ) -> None:
        self.row, self.printed, self.off, self.box, self.theirs = row, printed, off, box, theirs
        self.wrong_estimates = [column for column in off if column in box.symbols]
        self.logliks = box.loglik_span()
        self.row_is_at_maximum = theirs is not None and theirs.allows(row.loglik)
        self.can_give_likelihood = theirs is not None and overlap(theirs.span(), self.logliks)

    @cached_property
    def tests(self) -> dict[str, _Test]:
        """The comparison of each distance, and of each standard error if any of those is off."""
        some_error_is_off = any(map(_is_error, self.off))  # they are slow to compute
        columns = (column for column in self.printed if some_error_is_off or not _is_error(column))
        tests = {name: _test(self.row, self.printed[name], name, self.box) for name in columns}
        return {column: test for column, test in tests.items() if test}

    @property
    def _chance_limit(self) -> float:
        """How often a wrong number may pass a test that still counts as evidence."""
        if not self.wrong_estimates:  # then all that is claimed is an effect of rounding
            return RARE
        likelihood_speaks_against = self.theirs is not None and not self.can_give_likelihood
        return PLAUSIBLE if likelihood_speaks_against else VAGUE

    @cached_property
    def _following(self) -> list[dict[str, float]]:
        """The standard errors, and then the distances, that are off and follow from the estimates.

        Each comes with its chance. The members of a kind are computed together, and are one test.
        """
        errors = {column: test for column, test in self.tests.items() if _is_error(column)}
        distances = {column: test for column, test in self.tests.items() if column not in errors}
        return [self._passed(errors), self._passed(distances)]

    def _passed(self, tests: Mapping[str, _Test]) -> dict[str, float]:
        """Pick the tests of one kind that explain a column that is off, each with its chance."""
        exactness_tells = bool(self.wrong_estimates) or all(test.exact for test in tests.values())
        passed = {}
        for column, test in tests.items():
            limit = VAGUE if test.exact and exactness_tells else self._chance_limit
            if column in self.off and test.within and test.chance < limit:
                passed[column] = test.chance
        return passed

    @cached_property
    def _likelihood_chance(self) -> float | None:
        """The chance of the match, if the estimates account for a log-likelihood that is off."""
        theirs, at_print = self.theirs, self.box.loglik
        if theirs is None or not self.can_give_likelihood or self.row_is_at_maximum:
            return None
        matches_exactly = theirs.allows(at_print)
        logliks = (at_print, at_print) if matches_exactly else self.logliks
        chance = min(
            chance_within(
                self.printed[column],
                theirs.recipe.value(column, self.row.loglik),
                theirs.recipe.span(column, logliks),
            )
            for column in theirs.implied
        )
        return chance if self.wrong_estimates or matches_exactly or chance < RARE else None

    @property
    def gives_likelihood(self) -> bool:
        """Whether the printed estimates give the row's log-likelihood, and not by mere chance."""
        if self.row_is_at_maximum:
            return self.can_give_likelihood
        return self._likelihood_chance is not None

    @cached_property
    def _chances(self) -> list[float]:
        """The chance of each independent test that the printed estimates have passed."""
        chances = [min(kind.values()) for kind in self._following if kind]
        return chances if self._likelihood_chance is None else [*chances, self._likelihood_chance]

    @property
    def _cause(self) -> Cause:
        """The cause of whatever follows from the printed estimates."""
        if not self.wrong_estimates:
            return Cause.ROUNDED_ESTIMATES
        if self.row.method != MLE:
            return Cause.OTHER_ESTIMATES
        if self.gives_likelihood:
            is_flat = self.row_is_at_maximum
        else:
            is_flat = self.logliks[1] > self.row.loglik - AS_HIGH
        return Cause.FLAT_LIKELIHOOD if is_flat else Cause.NOT_A_MAXIMUM

    @property
    def _detail(self) -> str:
        """The three log-likelihoods: of the printed estimates, of the row, and the maximum."""
        implied = f", the printed value implies {self.theirs.loglik:.4f}," if self.theirs else ""
        ours = "the maximum is" if self.row.method == MLE else "our estimates give"
        return (
            f"the printed estimates give a log-likelihood of {_range(self.logliks, loglik_text)}"
            f"{implied} and {ours} {self.row.loglik:.4f}"
        )

    def slips_of_tests(self) -> dict[str, Slip]:
        """Give each standard error and distance that is off its cause, or else a hint."""
        slips = {}
        for column, test in self.tests.items():
            if any(column in kind for kind in self._following):
                slips[column] = Slip(self._cause, None, detail=test.detail, chance=test.chance)
            elif column in self.off:
                hint = f"{COMPATIBLE}: {test.detail}" if test.within else test.detail
                slips[column] = Slip.hint(hint)
        return slips

    def slips_of_estimates(self) -> dict[str, Slip]:
        """Give each wrong estimate its cause if the rest of the row bears it out, else a hint."""
        if not self._estimates_are_borne_out():
            return dict.fromkeys(self.wrong_estimates, Slip.hint(self._detail))
        slip = Slip(self._cause, None, detail=self._detail, chance=prod(self._chances))
        unidentified = replace(slip, cause=Cause.NOT_IDENTIFIED)
        return {
            column: unidentified if self.row.is_unidentified(column) else slip
            for column in self.wrong_estimates
        }

    def _estimates_are_borne_out(self) -> bool:
        """Say whether the row was computed from the printed estimates, so they are no misprints."""
        if self.theirs and not self.gives_likelihood:
            return False
        return bool(self._chances) or (self.gives_likelihood and self._search_stopped_short())

    def _search_stopped_short(self) -> bool:
        """Say whether several estimates are off, as after a search on a flat likelihood."""
        if self.row.record.unidentified or self.row.record.limits:
            return True
        moved = [
            column
            for column in self.box.symbols
            if abs(self.printed[column].value - self.row.value(column)) > self.printed[column].unit
        ]
        return len(moved) > 1

    def slip_of_likelihood(self) -> Slip | None:
        """Give the cause of the row's log-likelihood, if that is off and the estimates give it."""
        if self._likelihood_chance is None:
            return None
        return Slip(self._cause, None, detail=self._detail, chance=self._likelihood_chance)

    def contradicted(self) -> tuple[str, ...]:
        """List the columns that no rounding of the estimates gives, if the estimates are wrong."""
        if not self.wrong_estimates:
            return ()
        likelihoods = self.theirs.implied if self.theirs and not self.gives_likelihood else {}
        missed = [column for column, test in self.tests.items() if not test.within]
        return (*likelihoods, *(column for column in missed if column in GOODNESS_COLUMNS))


def _is_error(column: str) -> bool:
    return column.startswith(ERROR_OF)


def _range(span: Span, text: Callable[[float], str]) -> str:
    """Write a range as `1.2 to 1.3`, or as one number if both ends look the same."""
    return " to ".join(dict.fromkeys(map(text, span)))


def _test(row: ModelRow, printed: Printed, column: str, box: RoundingBox) -> _Test | None:
    """Compare a standard error or a distance with the printed estimates, if they give one."""
    symbol = column.removeprefix(ERROR_OF)
    if column in row.symbols:
        return None
    if column in GOODNESS_COLUMNS:
        at_print, span = _goodness(row, printed, column, box)
    elif symbol in box.symbols and box.standard_errors:
        at_print, span = box.standard_errors[symbol]
    else:
        return None
    if np.isnan(span).any():
        return None
    exact = printed.agrees(at_print)
    if exact:
        span = (at_print, at_print)
    chance = chance_within(printed, row.value(column), span)
    detail = f"the printed estimates give {_range(span, '{:.5g}'.format)}"
    return _Test(exact, printed.agrees(*span), chance, detail)


def _goodness(row: ModelRow, printed: Printed, column: str, box: RoundingBox) -> tuple[float, Span]:
    """Compute a distance or its p-value at the printed estimates, and its range over the box.

    A distance may be least inside the box. That is slow to find, and is sought only if it matters.
    """
    at_print, span = _over_points(row, column, box.distances)
    if printed.agrees(*span):
        return at_print, span
    _, widest_span = _over_points(row, column, [*box.distances, box.floor()])
    if not printed.agrees(*widest_span):
        return at_print, span
    least = box.nearest(P_VALUES[column].distance if column in P_VALUES else column)
    return _over_points(row, column, [*box.distances, least])


def _over_points(row: ModelRow, column: str, points: list[dict[str, float]]) -> tuple[float, Span]:
    """Compute a column at the first of some points, given by their distances, and over them all."""
    if column in P_VALUES:  # it is slow, and falls as the distance grows
        distance = P_VALUES[column].distance
        ordered = sorted(points, key=lambda point: np.nan_to_num(point.get(distance, np.nan)))
        points = [points[0], ordered[0], ordered[-1]]
    values = np.array([row.goodness(column, point) for point in points])
    return float(values[0]), span_of(values)
