"""What the numbers of one parameter in one row must satisfy among themselves, in any run."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, product
from typing import NamedTuple

import numpy as np

from lifeaudit.audit.grading import SLIGHT_SHARE, Span
from lifeaudit.audit.printed import Printed
from lifeaudit.audit.simulations.numbers import Simulated, factor_of, perfect_value
from lifeaudit.audit.simulations.runs import Run

_OF_BIAS = ("mean", "ratio", "bias", "relative_bias", "relative_bias_percent")
_OF_ITS_SIZE = ("absolute_bias", "absolute_relative_bias", "absolute_relative_bias_percent")
FEWEST_REPLICATIONS = 100  # that a paper may have run, whatever it is taken to have
NAMES = {
    "mse": "MSE", "rmse": "RMSE", "sd": "SD", "mae": "MAE", "mre": "MRE",
    "lower": "lower limit", "upper": "upper limit",
}  # fmt: skip


def name_of(measure: str) -> str:
    """Name a measure in a sentence: "relative_bias_percent" gives "relative bias in per cent"."""
    return NAMES.get(measure, measure.replace("_percent", " in per cent").replace("_", " "))


class Implied(NamedTuple):
    """The range in which a printed number puts some quantity, allowing for its rounding."""

    source: Simulated
    span: Span

    def __str__(self) -> str:
        return f"{name_of(self.source.measure)} {self.source.printed.text}"


class Contradiction(NamedTuple):
    """Printed numbers that cannot all be right. It `is_large` if they are over 5% apart."""

    numbers: tuple[Simulated, ...]
    detail: str
    is_large: bool


def rounding(printed: Printed, centre: float = 0.0) -> Span:
    """Give the range of what may have been printed so, measured from `centre`."""
    return printed.value - centre - printed.tolerance, printed.value - centre + printed.tolerance


def size(span: Span) -> Span:
    """Give the range of the absolute values in a range: (-1, 2) gives (0, 2)."""
    low, high = span
    return max(low, -high, 0), max(abs(low), abs(high))


def squared(span: Span) -> Span:
    """Give the range of the squares of the numbers in a range."""
    low, high = size(span)
    return low * low, high * high


def times(span: Span, factor: float) -> Span:
    """Give the range of the numbers in a range times a factor: (1, 2) and -1 give (-2, -1)."""
    low, high = sorted(end * factor for end in span)
    return low, high


class Row:
    """What a table prints about one parameter in one row, as ranges of a few basic quantities."""

    def __init__(self, numbers: Sequence[Simulated]) -> None:
        # A bound such as <0.001 implies too little about its neighbours.
        self._numbers = [each for each in numbers if not each.printed.is_bound]
        self.biases = self._in_own_unit(_OF_BIAS)
        self.sizes_of_bias = [
            Implied(source, size(span))
            for source, span in (*self.biases, *self._in_own_unit(_OF_ITS_SIZE))
        ]
        self.maes = [
            Implied(source, size(span)) for source, span in self._in_own_unit(("mae", "mre"))
        ]
        self.mses = self._squares("mse", "rmse")
        self.variances = self._squares("variance", "sd")

    def _in_own_unit(self, measures: Sequence[str]) -> list[Implied]:
        """Turn numbers into distances from the true value, in the parameter's own unit."""
        implied = []
        for each in self._numbers:
            factor = factor_of(each.measure, each.truth)
            if each.measure in measures and np.isfinite(factor):
                distance = rounding(each.printed, perfect_value(each.measure, each.truth))
                implied.append(Implied(each, times(distance, 1 / factor)))
        return implied

    def _squares(self, square: str, root: str) -> list[Implied]:
        """Give the range of a square from each number that is that square, or its root."""
        spans = [(each, rounding(each.printed)) for each in self._numbers]
        return [
            Implied(each, span if each.measure == square else squared(span))
            for each, span in spans
            if each.measure in (square, root)
        ]

    @property
    def related(self) -> list[Simulated]:
        """The numbers that some identity or inequality ties to another of the row."""
        spreads = [*self.sizes_of_bias, *self.maes, *self.variances, *self.mses]
        groups = [spreads] if self.mses else [[*self.sizes_of_bias, *self.maes], self.variances]
        return [each.source for group in groups if len(group) > 1 for each in group]

    def contradictions(self) -> list[Contradiction]:
        """List each set of numbers that cannot all be right, once."""
        by_numbers: dict[frozenset[Simulated], Contradiction] = {}
        for broken in (*self._equalities(), *self._orders(), *self._sums(), *self._widths()):
            by_numbers.setdefault(frozenset(broken.numbers), broken)
        return list(by_numbers.values())

    def _equalities(self) -> Iterator[Contradiction]:
        """Compare the numbers that state one quantity in several forms."""
        forms = [
            ("a bias", self.biases),
            ("a bias, but for its sign,", self.sizes_of_bias),
            ("a mean absolute error", self.maes),
            ("an MSE", self.mses),
            ("a variance", self.variances),
        ]
        for quantity, implied in forms:
            for first, second in combinations(implied, 2):
                detail = (
                    f"the printed {first} means {quantity} of {_middle(first.span):.4g}, and the "
                    f"printed {second} one of {_middle(second.span):.4g}"
                )
                yield from _if_apart(first.span, second.span, (first, second), detail)

    def _orders(self) -> Iterator[Contradiction]:
        """Test that |bias| ≤ MAE ≤ RMSE, and that the variance is at most the MSE."""
        floors = [
            *((each, squared(each.span)) for each in (*self.sizes_of_bias, *self.maes)),
            *((each, _by_either_divisor(each)) for each in self.variances),
        ]
        for mse, (other, floor) in product(self.mses, floors):
            detail = (
                f"the printed {other} means an MSE of at least {_middle(floor):.4g}, which the "
                f"printed {mse} falls short of"
            )
            yield from _if_apart(mse.span, (floor[0], np.inf), (mse, other), detail)
        for mae, bias in product(self.maes, self.sizes_of_bias):
            detail = f"the printed {mae} is less than the printed {bias} allows"
            yield from _if_apart(mae.span, (bias.span[0], np.inf), (mae, bias), detail)

    def _sums(self) -> Iterator[Contradiction]:
        """Test that the MSE is the variance plus the squared bias."""
        for mse, variance, bias in product(self.mses, self.variances, self.sizes_of_bias):
            (low, high), (least, most) = _by_either_divisor(variance), squared(bias.span)
            total = _middle(variance.span) + _middle((least, most))
            detail = f"the printed {variance} and {bias} give an MSE of {total:.4g}, and not {mse}"
            span = low + least, high + most
            yield from _if_apart(mse.span, span, (mse, variance, bias), detail)

    def _widths(self) -> Iterator[Contradiction]:
        """Test that the mean width is the mean upper limit less the mean lower one."""
        widths, lowers, uppers = (
            [
                Implied(each, rounding(each.printed))
                for each in self._numbers
                if each.measure == name
            ]
            for name in ("width", "lower", "upper")
        )
        for width, lower, upper in product(widths, lowers, uppers):
            if width.source.level == lower.source.level == upper.source.level:
                span = upper.span[0] - lower.span[1], upper.span[1] - lower.span[0]
                detail = f"the printed limits are {_middle(span):.4g} apart, and not by the {width}"
                yield from _if_apart(width.span, span, (width, lower, upper), detail)


def rows_of(numbers: Iterable[Simulated]) -> dict[tuple[Run, str], Row]:
    """Gather the numbers by their run and their parameter."""
    alike: dict[tuple[Run, str], list[Simulated]] = defaultdict(list)
    for each in numbers:
        alike[each.run, each.parameter].append(each)
    return {key: Row(row) for key, row in alike.items()}


def contradictions_in(numbers: Iterable[Simulated]) -> list[Contradiction]:
    """List the contradictions within every row of a table."""
    return [broken for row in rows_of(numbers).values() for broken in row.contradictions()]


def _middle(span: Span) -> float:
    return sum(span) / 2


def _by_either_divisor(variance: Implied) -> Span:
    """Give the range of a variance with the divisor N, if it may have had N - 1."""
    replications = min(variance.source.run.paper_replications, FEWEST_REPLICATIONS)
    low, high = variance.span
    return low * (1 - 1 / replications), high


def _if_apart(
    first: Span, second: Span, involved: Sequence[Implied], detail: str
) -> Iterator[Contradiction]:
    """Yield a contradiction if two ranges for one quantity have nothing in common."""
    lower, upper = sorted([first, second])
    if (distance := upper[0] - lower[1]) > 0:
        is_large = distance > SLIGHT_SHARE * max(abs(upper[0]), abs(lower[1]))
        yield Contradiction(tuple(each.source for each in involved), detail, is_large)
