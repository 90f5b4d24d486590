"""The log-likelihood that the printed criteria of one fit imply, and the ways to miscount them."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from lifeaudit.audit.causes import Cause, Causes
from lifeaudit.audit.grading import Span
from lifeaudit.audit.printed import Printed
from lifeaudit.estimation import criteria
from lifeaudit.estimation.criteria import CRITERIA, MULTIPLES

BOZDOGAN = "caic_bozdogan"
LIKELIHOOD_COLUMNS = (*MULTIPLES, *CRITERIA, BOZDOGAN)
PRINTED_LIKELIHOODS = (*LIKELIHOOD_COLUMNS, "caic")  # before CAIC is given one of its meanings
NEED_N = ("aicc", "bic", "hqic", BOZDOGAN)
SLACK = 5e-4  # in log-likelihood, whose last digits no search gets
_MISCOUNTS = (1, -1, 2, -2, 3, -3)  # of the parameters, the likeliest first


class Mistake(NamedTuple):
    """What is wrong with the way in which a column was computed."""

    causes: Causes
    detail: str = ""


# What a log-likelihood column may hold by mistake, as a multiple of what it names.
FACTORS = {
    -1.0: Mistake((Cause.SIGN,)),
    2.0: Mistake((Cause.FACTOR_OF_TWO,), "it is twice what its column names"),
    0.5: Mistake((Cause.FACTOR_OF_TWO,), "it is half of what its column names"),
    -2.0: Mistake((Cause.SIGN, Cause.FACTOR_OF_TWO), "it is minus twice what its column names"),
    -0.5: Mistake((Cause.SIGN, Cause.FACTOR_OF_TWO), "it is minus half of what its column names"),
}
# What a criterion may take for −2 log L, as a multiple of that.
WEIGHTS = {
    0.5: Mistake((Cause.FACTOR_OF_TWO,), "it takes −log L for −2 log L"),
    -1.0: Mistake((Cause.SIGN,), "it takes 2 log L for −2 log L"),
}


@lru_cache(maxsize=4096)
def _penalty(column: str, k: int, n: int) -> float:
    if column == BOZDOGAN:
        return _penalty("bic", k, n) + k
    return float(criteria.criterion(column, 0.0, k, n))


def criterion(column: str, loglik: float, k: int, n: int) -> float:
    """Compute one of `LIKELIHOOD_COLUMNS` for a fit of k parameters to n units."""
    return float(MULTIPLES.get(column, -2) * loglik + _penalty(column, k, n))


class Recipe(NamedTuple):
    """One way, right or wrong, to turn a log-likelihood into the columns of a row."""

    k: int
    n: int
    factor: float = 1.0  # of the columns that have no penalty
    weight: float = 1.0  # of the log-likelihood in those that have one

    @property
    def counts(self) -> tuple[int, int]:
        """The k and the n of its penalties."""
        return self.k, self.n

    def _multiple(self, column: str) -> float:
        return self.factor if column in MULTIPLES else self.weight

    def value(self, column: str, loglik: float) -> float:
        """Compute a column from a log-likelihood."""
        return criterion(column, loglik * self._multiple(column), self.k, self.n)

    def span(self, column: str, logliks: Span) -> Span:
        """Compute the range of a column from a range of log-likelihoods."""
        low, high = sorted(self.value(column, loglik) for loglik in logliks)
        return low, high

    def loglik(self, column: str, printed: Printed) -> float:
        """Find the log-likelihood that gives exactly this print."""
        return (printed.value - self.value(column, 0.0)) / self._slope(column)

    def implied(self, column: str, printed: Printed) -> Span:
        """Find the range of log-likelihoods that give this print, allowing for its rounding."""
        middle = self.loglik(column, printed)
        reach = max(printed.unit, printed.tolerance / 2) / abs(self._slope(column))
        return middle - reach, middle + reach

    def _slope(self, column: str) -> float:
        return MULTIPLES.get(column, -2) * self._multiple(column)

    def mistake(self, column: str, right: "Recipe") -> Mistake | None:
        """Say what this recipe gets wrong in a column, if it differs there from the right one."""
        if column in MULTIPLES:
            return FACTORS.get(self.factor)
        if self.weight != 1:
            return WEIGHTS[self.weight]
        if self.k != right.k:
            return Mistake((Cause.PARAMETER_COUNT,), f"k = {self.k} for {right.k}")
        if self.n != right.n and column in NEED_N:
            return Mistake((Cause.SAMPLE_SIZE,), f"n = {self.n} for {right.n}")
        return None


def usual_recipes(k: int, n: int, sizes: Iterable[int] = ()) -> list[Recipe]:
    """List the right recipe, and then the usual mistakes. `sizes` are further wrong n to try."""
    wrong_ks = [k + step for step in _MISCOUNTS if k + step >= 0]
    wrong_ns = [size for size in dict.fromkeys((*sizes, n + 1, n - 1)) if 1 < size != n]
    counts = [(k, n), *((wrong, n) for wrong in wrong_ks), *((k, wrong) for wrong in wrong_ns)]
    by_factor = [Recipe(*pair, factor) for factor in (1.0, *FACTORS) for pair in counts]
    return by_factor + [Recipe(k, n, weight=weight) for weight in WEIGHTS]


class Agreement(NamedTuple):
    """Columns that one log-likelihood gives by one recipe, each with the range that it allows."""

    recipe: Recipe
    implied: dict[str, Span]

    def span(self, without: str = "") -> Span:
        """Return the log-likelihoods that all the columns allow, or all but one."""
        spans = [span for column, span in self.implied.items() if column != without]
        return max(low for low, _ in spans), min(high for _, high in spans)

    @property
    def loglik(self) -> float:
        """The middle of the log-likelihoods that all the columns allow."""
        return sum(self.span()) / 2

    @property
    def is_corroborated(self) -> bool:
        """Whether more than one column gives it."""
        return len(self.implied) > 1

    def allows(self, loglik: float) -> bool:
        """Say whether all the columns can be from this log-likelihood."""
        return overlap(self.span(), (loglik, loglik))


def overlap(first: Span, second: Span) -> bool:
    """Say whether two ranges of log-likelihood meet, to within what a search can tell."""
    return first[0] - SLACK <= second[1] and second[0] <= first[1] + SLACK


def likelihood_columns(printed: Mapping[str, Printed]) -> dict[str, Printed]:
    """Pick a row's log-likelihood and criteria, in the order in which they are believed."""
    return {
        column: printed[column]
        for column in LIKELIHOOD_COLUMNS
        if column in printed and not printed[column].is_bound
    }


def agreement(
    printed: Mapping[str, Printed],
    recipes: Sequence[Recipe],
    maximum: float | None = None,
    of_estimates: Span | None = None,
) -> Agreement | None:
    """Find the recipe and the log-likelihood on which the most columns of a row agree.

    Among equally many columns, it is better to agree with our `maximum` or with the log-likelihoods
    `of_estimates`; then to use the right recipe, which is the first; and then to include the
    column that is most believed.
    """
    columns, right = likelihood_columns(printed), recipes[0]

    def merit(candidate: Agreement) -> tuple[int, bool, bool, bool]:
        at_maximum = maximum is not None and candidate.allows(maximum)
        is_backed = at_maximum or _follows_from_estimates(candidate, right, of_estimates)
        has_most_believed = next(iter(columns)) in candidate.implied
        return len(candidate.implied), is_backed, candidate.recipe == right, has_most_believed

    candidates = (group for recipe in recipes for group in _agreeing_groups(columns, recipe))
    return max(candidates, key=merit, default=None)


def _agreeing_groups(columns: Mapping[str, Printed], recipe: Recipe) -> Iterator[Agreement]:
    """Give the columns that allow the lowest log-likelihood of each column in turn."""
    spans = {column: recipe.implied(column, printed) for column, printed in columns.items()}
    for loglik, _ in spans.values():
        members = {column: span for column, span in spans.items() if span[0] <= loglik <= span[1]}
        if members:  # an infinite AICc allows none
            yield Agreement(recipe, members)


def _follows_from_estimates(candidate: Agreement, right: Recipe, logliks: Span | None) -> bool:
    """Say whether columns with the right counts agree with the printed estimates' `logliks`."""
    recipe = candidate.recipe
    if logliks is None or recipe.counts != right.counts:
        return False
    # A wide range would take in twice or half the printed value by chance.
    can_tell = abs(recipe.factor * recipe.weight) == 1 or logliks[1] - logliks[0] < 1
    return can_tell and overlap(candidate.span(), logliks)
