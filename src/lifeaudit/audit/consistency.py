"""Checking rows against themselves: their criteria must agree on one log-likelihood, k and n."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.audit.causes import Cause
from lifeaudit.audit.cells import Cell, Slip
from lifeaudit.audit.criteria import (
    BOZDOGAN,
    NEED_N,
    Agreement,
    Recipe,
    agreement,
    likelihood_columns,
    usual_recipes,
)
from lifeaudit.audit.grading import likelihood_gap, size_of
from lifeaudit.audit.likelihood_slips import from_the_row
from lifeaudit.audit.printed import Printed
from lifeaudit.audit.verdicts import Judgement, confirmed_misprint, judge
from lifeaudit.estimation import criteria

Row = Mapping[str, Printed]
ANY_COUNT = tuple(range(1, 13))  # of parameters, for a row whose model is not known
_ANY_N = 2  # stands in where no column that is compared depends on n
# Where only some columns agree, it takes so many: a likelihood, a k and an n can fit any three.
_BEYOND_CHANCE = 4
_NO_PENALTY = Recipe(k=0, n=3)
_NO_VALUE = Cell(np.nan, void=Cause.NOT_REFITTED)


class ImpliedSize(NamedTuple):
    """The n that printed criteria imply, and how many different penalties bear it out."""

    n: int | None
    support: int
    possible: Array  # every n on which as many agree

    @classmethod
    def exactly(cls, n: int) -> "ImpliedSize":
        """Give a size that is known, from the data or because it is printed."""
        return cls(n, 0, np.array([n]))


UNKNOWN_SIZE = ImpliedSize(None, 0, np.zeros(0))


def implied_size(rows: Sequence[tuple[Row, Sequence[int]]]) -> ImpliedSize:
    """Find the n on which the most criteria of these rows agree.

    Each row comes with its possible k, if that is known. Every n is tried, since one that is
    guessed would make right rows contradict themselves. Of several, the middle one is taken.
    """
    agreeing = sum(_most_agreeing_by_size(printed, counts) for printed, counts in rows)
    best_sizes = _sizes()[agreeing == np.max(agreeing)]
    n = int(best_sizes[len(best_sizes) // 2])
    # Some n gives any one penalty, so that the same one in another row is no further evidence.
    penalties: set[tuple[str, int]] = set()
    for printed, counts in rows:
        penalties |= max((_bearing_out(one, counts, n) for one in _readings(printed)), key=len)
    return ImpliedSize(n, len(penalties), best_sizes) if penalties else UNKNOWN_SIZE


def _readings(printed: Row) -> list[Row]:
    """List a row's likelihood columns once for each meaning of CAIC."""
    if "caic" not in printed:
        return [likelihood_columns(printed)]
    return [
        likelihood_columns({meaning: printed["caic"], **printed}) for meaning in ("aicc", BOZDOGAN)
    ]


def _most_agreeing_by_size(printed: Row, counts: Sequence[int]) -> Array:
    """At each of `_sizes`, count the most columns that agree under any reading and any k."""
    return np.max(
        [_agreeing(reading, k) for reading in _readings(printed) for k in counts or ANY_COUNT],
        axis=0,
    )


def _agreeing(printed: Row, k: int) -> Array:
    """At each of `_sizes`, count the most columns that agree on one log-likelihood."""
    spans = []
    for column, number in printed.items():
        low, high = _NO_PENALTY.implied("aic" if column in NEED_N else column, number)
        shift = 0.0 if column in criteria.MULTIPLES else _penalties(column, k) / 2
        spans.append((low + shift, high + shift))
    most = np.zeros(len(_sizes()), dtype=int)
    for loglik, _ in spans:
        allowing = sum(1 * ((low <= loglik) & (loglik <= high)) for low, high in spans)
        most = np.maximum(most, allowing)
    return most


@cache
def _sizes() -> Array:
    """List every n at first, and then steps that no printed criterion can tell apart."""
    return np.unique(np.rint(np.geomspace(3, 1e7, 60_000)))


@cache
def _penalties(column: str, k: int) -> Array:
    """Compute a criterion's penalty at each of `_sizes`, with NaN where it has none."""
    if column == BOZDOGAN:
        return _penalties("bic", k) + k
    penalty = criteria.criterion(column, 0.0, k, _sizes())
    return np.where(np.isfinite(penalty), penalty, np.nan)


def _rightly_computed(printed: Row, counts: Sequence[int], n: int) -> Agreement | None:
    """Find the most columns that agree without any mistake, for any of these k."""
    return agreement(printed, [Recipe(k, n) for k in counts or ANY_COUNT])


def _bearing_out(printed: Row, counts: Sequence[int], n: int) -> set[tuple[str, int]]:
    """Find the columns that depend on n, and at this n agree with another, each with its k."""
    theirs = _rightly_computed(printed, counts, n)
    if not (theirs and theirs.is_corroborated):
        return set()
    return {(column, theirs.recipe.k) for column in theirs.implied if column in NEED_N}


def against_itself(printed: Row, counts: Sequence[int], size: ImpliedSize) -> dict[str, Judgement]:
    """Judge a row that was not refitted, whose k is one of `counts` if any are given.

    What agrees is `unverifiable`, as it may all be wrong alike.
    """
    judgements = {column: judge(number, _NO_VALUE) for column, number in printed.items()}
    n = size.n
    columns = {
        column: number
        for column, number in likelihood_columns(printed).items()
        if n or column not in NEED_N
    }
    without_mistake = _rightly_computed(columns, counts, n or _ANY_N)
    if len(columns) < 2 or without_mistake is None:
        return judgements
    recipes, of_whole_row = _recipes_to_try(columns, counts, without_mistake)
    right, theirs = recipes[0], agreement(columns, of_whole_row) or without_mistake
    terms = _terms(columns, counts, right, size)
    if not theirs.is_corroborated:
        return judgements | {
            column: _against_one_other(column, columns, right, terms if counts else None)
            for column in columns
        }
    slips = from_the_row(columns, theirs, recipes, None)
    return judgements | {
        column: _against_the_rest(column, number, theirs, right, terms, slips.get(column))
        for column, number in columns.items()
    }


class _Terms(NamedTuple):
    """Those of a row's k and n that the table determines, as in ["k = 2"]."""

    named: list[str]
    loglik_is_known: bool

    def before(self, statement: str) -> str:
        """Put the terms before a statement, as in "with k = 2, the row implies 3.1"."""
        return f"with {' and '.join(self.named)}, {statement}" if self.named else statement


def _terms(columns: Row, counts: Sequence[int], right: Recipe, size: ImpliedSize) -> _Terms:
    """Name the k and the n of a row, unless other values would make as many columns agree."""
    most = [_most_agreeing(columns, k, size) for k in counts or ANY_COUNT]
    may_be_chance = not counts and max(most) < min(len(columns), _BEYOND_CHANCE)
    k_is_known = most.count(max(most)) == 1 and not may_be_chance
    named = [f"k = {right.k}"] if k_is_known else []
    n_is_stated = size.support == 0
    n_is_known = len(size.possible) == 1 and (n_is_stated or not may_be_chance)
    if columns.keys() & set(NEED_N) and n_is_known:
        named.append(f"n = {size.n}")
    return _Terms(named, k_is_known or bool(columns.keys() & criteria.MULTIPLES.keys()))


def _most_agreeing(columns: Row, k: int, size: ImpliedSize) -> int:
    """Count the most columns that agree with this k, at any n that the table allows."""
    if len(size.possible) > 1:
        return int(_agreeing(columns, k)[np.isin(_sizes(), size.possible)].max())
    theirs = _rightly_computed(columns, [k], size.n or _ANY_N)
    return len(theirs.implied) if theirs else 0


def _recipes_to_try(
    columns: Row, counts: Sequence[int], without_mistake: Agreement
) -> tuple[list[Recipe], list[Recipe]]:
    """List the usual recipes for a row, and those of them that the whole row may follow.

    A k that is only inferred from the row cannot be wrong for all of it.
    """
    k, n = without_mistake.recipe.counts
    all_agree = len(without_mistake.implied) == len(columns)
    own_n, support, _ = UNKNOWN_SIZE if all_agree else implied_size([(columns, counts)])
    at_own_n = _rightly_computed(columns, counts, own_n) if own_n and support > 1 else None
    has_own_n = at_own_n and (counts or len(at_own_n.implied) >= min(len(columns), _BEYOND_CHANCE))
    recipes = usual_recipes(k, n, [own_n] if own_n and has_own_n else [])
    if counts:
        return recipes, recipes
    return recipes, [recipe for recipe in recipes if recipe.counts in ((k, n), (k, own_n))]


def _against_the_rest(
    column: str,
    printed: Printed,
    theirs: Agreement,
    right: Recipe,
    terms: _Terms,
    slip: Slip | None,
) -> Judgement:
    """Judge one column against several that agree."""
    if column in theirs.implied and not theirs.recipe.mistake(column, right):
        loglik = f"a log-likelihood of {theirs.loglik:.4f}" if terms.loglik_is_known else "itself"
        detail = terms.before(f"the row is in step with {loglik}")
        return judge(printed, _NO_VALUE, [Slip.hint(detail)])
    implied = right.value(column, sum(theirs.span(without=column)) / 2)
    detail = terms.before(f"the rest of the row implies {implied:.4f}")
    causes = filter(None, [slip, confirmed_misprint(printed, implied)])
    return _contradicted(column, printed, implied, detail, list(causes))


def _against_one_other(column: str, columns: Row, right: Recipe, terms: _Terms | None) -> Judgement:
    """Judge a column of a row in which no two agree, so that none can be told as the wrong one.

    Without `terms` the row's k is not known, and the k that comes nearest is used.
    """
    other = next(name for name in columns if name != column)

    def gap(recipe: Recipe) -> float:
        own, others = (recipe.implied(name, columns[name])[0] for name in (column, other))
        return abs(own - others)

    if terms is None:
        right = min((right._replace(k=k) for k in ANY_COUNT), key=gap)
    implied = right.value(column, right.loglik(other, columns[other]))
    statement = f"the printed {columns[other].text} implies {implied:.4f}"
    detail = terms.before(statement) if terms else f"no k gives it: at best, {statement}"
    return _contradicted(column, columns[column], implied, detail, [])


def _contradicted(
    column: str, printed: Printed, implied: float, detail: str, causes: list[Slip]
) -> Judgement:
    """Judge a number that should be `implied` by its own row, with any causes worth trying."""
    judgement = judge(printed, _NO_VALUE, [*causes, Slip(Cause.CONTRADICTION, None, detail=detail)])
    return judgement._replace(size=size_of(printed, implied, likelihood_gap(column)))
