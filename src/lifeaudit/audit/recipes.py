"""The usual errors in an estimate, a standard error or a K-S test, repeated on the right fit."""

from collections.abc import Iterable, Iterator, Mapping

import numpy as np

from lifeaudit.arrays import quiet
from lifeaudit.audit.causes import Cause
from lifeaudit.audit.cells import Slip
from lifeaudit.audit.grading import Span, chance_among
from lifeaudit.audit.likelihood_slips import speculative
from lifeaudit.audit.printed import Printed
from lifeaudit.audit.record import ERROR_OF, P_VALUES, ModelRow
from lifeaudit.audit.verdicts import span_of_recipe

Row = Mapping[str, Printed]


@quiet
def recipes_for(row: ModelRow, printed: Row, off: Iterable[str]) -> dict[str, Slip]:
    """For each column that is off, find the first usual error that gives its printed value."""
    slips = {}
    for column in off:
        tried: dict[Span, Slip] = {}
        for slip in _usual_errors(row, printed, column):
            if slip.value is not None and np.isfinite(slip.value):
                tried.setdefault(span_of_recipe(slip), slip)
        number = printed[column]
        if matched := next((span for span in tried if number.agrees(*span)), None):
            chance = chance_among(number, row.value(column), matched, tried)
            slips[column] = speculative(tried[matched], chance)
    return slips


def _usual_errors(row: ModelRow, printed: Row, column: str) -> Iterator[Slip]:
    """Give the value that each usual error would put in this column."""
    if column in row.symbols:
        yield from _other_forms(row, column)
        yield from _swaps(row, printed, column, prefix="")
    elif (symbol := column.removeprefix(ERROR_OF)) in row.symbols:
        yield from _errors_of_standard_error(row, printed, symbol)
    elif column == "ks":
        yield from (Slip(Cause.ONE_SIDED_KS, value) for value in row.record.one_sided_ks)
    elif column in P_VALUES:
        statistic = printed.get(P_VALUES[column].distance)
        if statistic and not statistic.is_bound:
            yield _p_value_of_printed(row, column, statistic)


def _other_forms(row: ModelRow, column: str) -> Iterator[Slip]:
    """Give the same estimate in the other usual parametrisations, such as a rate for a scale."""
    record, symbol = row.record, row.symbols[column]
    if symbol.log or symbol.exp or symbol.parameter in record.limits:
        return
    yield Slip(Cause.RATE_FOR_SCALE, float(1 / np.float64(row.value(column))))
    if symbol.parameter == "scale" and record.model == "weibull":
        rate = np.float64(record.parameters["scale"]) ** -record.parameters["shape"]
        yield Slip(Cause.RATE_FOR_SCALE, float(rate), detail="λ in exp(-λ t^shape)")
    if symbol.parameter == "scale" and record.model == "lognormal":
        yield Slip(Cause.LOG_FOR_SCALE, float(np.log(record.parameters["scale"])))


def _errors_of_standard_error(row: ModelRow, printed: Row, symbol: str) -> Iterator[Slip]:
    """Give the variance of an estimate, and the standard errors that go with its other forms."""
    error, estimate = np.float64(row.value(ERROR_OF + symbol)), np.float64(row.value(symbol))
    yield Slip(Cause.VARIANCE_FOR_ERROR, error**2)
    if symbol in printed and printed[symbol].agrees(1 / estimate):
        yield Slip(Cause.RATE_FOR_SCALE, error / estimate**2)
    yield from _swaps(row, printed, symbol, prefix=ERROR_OF)


def _swaps(row: ModelRow, printed: Row, symbol: str, prefix: str) -> Iterator[Slip]:
    """Give the column `prefix` + other, for each other estimate that changed places with this."""
    if symbol not in printed:
        return
    for other in row.symbols:
        if other == symbol or other not in printed:
            continue
        if printed[symbol].agrees(row.value(other)) and printed[other].agrees(row.value(symbol)):
            detail = f"it is that of {other}"
            yield Slip(Cause.SWAPPED_ESTIMATES, row.value(prefix + other), detail=detail)


def _p_value_of_printed(row: ModelRow, column: str, statistic: Printed) -> Slip:
    """Compute the p-value of a test's statistic as it is printed."""
    name = P_VALUES[column].distance

    def p_value(distance: float) -> float:
        return row.goodness(column, {**row.distances, name: distance})

    shortest, longest = statistic.originals
    # A wrong distance may have been rounded after its p-value was computed.
    span = None if statistic.agrees(row.value(name)) else (p_value(longest), p_value(shortest))
    detail = f"it is that of a distance of {statistic.text}"
    return Slip(Cause.FROM_PRINTED_KS, p_value(statistic.value), span, detail)
