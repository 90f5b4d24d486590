"""What the usual mistakes in a table of simulations would give for each of its numbers."""

from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np

from lifeaudit.arrays import quiet
from lifeaudit.audit.causes import Cause
from lifeaudit.audit.cells import Cell, Slip
from lifeaudit.audit.grading import Span, chance_within
from lifeaudit.audit.simulations.identities import Row, name_of, size, squared, times
from lifeaudit.audit.simulations.numbers import Simulated, clear_gap, factor_of, margins
from lifeaudit.distributions.law import Distribution
from lifeaudit.distributions.registry import find_family
from lifeaudit.simulation.measures import COVERAGES, Estimates

# What a column may hold by mistake, for each measure that it names.
_MISTAKEN = {
    "mse": {"rmse": Cause.ROOT_MIXED, "variance": Cause.VARIANCE_FOR_MSE},
    "rmse": {"mse": Cause.ROOT_MIXED, "sd": Cause.VARIANCE_FOR_MSE},
    "variance": {"sd": Cause.ROOT_MIXED},
    "sd": {"variance": Cause.ROOT_MIXED},
    "bias": {"relative_bias": Cause.BIAS_FOR_RELATIVE},
}
_SIGNED = ("bias", "relative_bias", "relative_bias_percent")
_TURNED = "the sign is turned, as in the true value less the mean"
_POWERS_OF_TEN = (10, 100, 1000)  # by which tables scale their small numbers
_VAGUE = 3  # a value whose margin is so many clear gaps wide would fit almost any number


def slip_over(cause: Cause, span: Span, statement: str) -> Slip:
    """Make a slip that gives any number in a range."""
    return Slip(cause, sum(span) / 2, span, statement)


def slips_from_the_row(simulated: Simulated, row: Row, is_in_doubt: bool) -> Iterator[Slip]:
    """Yield the mistakes that the row's other printed numbers would show, with no simulation.

    They count for a number that is off, or that `is_in_doubt` although our run cannot fault it.
    """
    for cause, span, right, statement in _recipes_of_the_row(simulated, row):
        chance = chance_within(simulated.printed, right, span)
        yield Slip(cause, sum(span) / 2, span, statement, chance, proves=is_in_doubt)


def _recipes_of_the_row(simulated: Simulated, row: Row) -> Iterator[tuple[Cause, Span, float, str]]:
    """Yield each mistake's cause, what it gives, what the number should be, and its statement."""
    measure = simulated.measure
    sizes = [each.span for each in row.sizes_of_bias if each.source is not simulated]
    if measure in ("mse", "rmse") and sizes:
        bias = min(sizes, key=np.ptp)
        span = squared(bias) if measure == "mse" else bias
        statement = "the variance is left out, so that the MSE is the square of the printed bias"
        right = np.nan if simulated.doubt else float(simulated.ours().value)
        yield Cause.SQUARED_BIAS_FOR_MSE, span, right, statement
    means = [each.span for each in row.biases if each.source.measure in ("mean", "ratio")]
    biases = [each.span for each in row.biases if each.source.measure == "bias"]
    factor = factor_of(measure, simulated.truth)
    if measure in _SIGNED and means and np.isfinite(factor):
        implied = times(means[0], factor)
        yield Cause.BIAS_SIGN, times(implied, -1), sum(implied) / 2, _TURNED
    if "relative_bias" in measure and (biases or means) and np.isfinite(factor):
        bias = (biases or means)[0]
        bias = size(bias) if measure.startswith("absolute") else bias
        for multiple, statement in _undivided():
            yield Cause.BIAS_FOR_RELATIVE, times(bias, multiple), factor * sum(bias) / 2, statement


def _undivided() -> Iterator[tuple[int, str]]:
    """Yield the multiples of the bias that pass for a relative bias, each with its statement."""
    yield 1, "the bias is printed, and not its ratio to the true value"
    yield 100, "100 times the bias is printed, and not its ratio to the true value"


def slips_from_our_run(
    simulated: Simulated, measures: Sequence[str], parameters: Sequence[str]
) -> Iterator[Slip]:
    """Yield the mistakes that our own run would show.

    `measures` and `parameters` are those whose column may have been printed for this one.
    """
    measure = simulated.measure
    mistaken = dict(_MISTAKEN.get(measure, {}))
    mistaken |= {other: Cause.OTHER_COLUMN for other in measures if other not in mistaken}
    for other, cause in mistaken.items():
        if other != measure and (span := _span_of(simulated, other)):
            yield slip_over(cause, span, f"the {name_of(other)} is printed")
    if own := _span_of(simulated, measure):
        if measure in _SIGNED:
            yield slip_over(Cause.BIAS_SIGN, times(own, -1), _TURNED)
        for power in () if measure in COVERAGES else _POWERS_OF_TEN:
            statement = f"{power:g} times the right value is printed"
            yield slip_over(Cause.POWER_OF_TEN, times(own, power), statement)
    if bias := _span_of(simulated, "bias"):
        yield from _slips_with_our_bias(measure, bias)
    yield from _other_parameters(simulated, parameters)


def _slips_with_our_bias(measure: str, bias: Span) -> Iterator[Slip]:
    if measure in ("mse", "rmse"):
        span = squared(bias) if measure == "mse" else size(bias)
        statement = "the variance is left out, so that the MSE is the square of the bias"
        yield slip_over(Cause.SQUARED_BIAS_FOR_MSE, span, statement)
    elif "relative_bias" in measure:
        bias = size(bias) if measure.startswith("absolute") else bias
        for multiple, statement in _undivided():
            yield slip_over(Cause.BIAS_FOR_RELATIVE, times(bias, multiple), statement)


def _other_parameters(simulated: Simulated, parameters: Sequence[str]) -> Iterator[Slip]:
    """Yield the same measure of each other parameter, and of a scale's or rate's reciprocal."""
    run, measure = simulated.run, simulated.measure
    for name in dict.fromkeys([simulated.parameter, *parameters]):
        estimates = run.estimates(name, simulated.level, simulated.intervals)
        readings = []
        if name != simulated.parameter:
            readings.append((Cause.OTHER_COLUMN, estimates, f"the values for {name} are printed"))
        if _sets_the_unit(run.design.model, tuple(run.truth.items()), name):
            # Relative errors do not depend on the unit, so ours serve for any true value,
            # unless the censoring is at a stated time.
            has_unit = run.design.censoring and run.design.censoring.has_unit
            numerators = [1.0] if has_unit else [estimates.truth**2, 1.0]
            statement = f"the values are those for 1/{name}, as when a scale is taken for a rate"
            for numerator in dict.fromkeys(numerators):
                inverted = _inverted(estimates, numerator)
                remark = " in the fits alone" if numerator != estimates.truth**2 else ""
                readings.append((Cause.RECIPROCAL_PARAMETER, inverted, statement + remark))
        for cause, other, statement in readings:
            if span := sharp_span(run.cell_of(measure, other), measure, other):
                yield slip_over(cause, span, statement)


_inverted = quiet(Estimates.of_reciprocal)


@cache
@quiet
def _sets_the_unit(model: str, truth: tuple[tuple[str, float], ...], name: str) -> bool:
    """Tell whether a parameter is a scale or a rate: one that only stretches the time axis."""
    family, values = find_family(model), dict(truth)
    parameter = family.parameters[family.names.index(name)]
    if not (values[name] > 0 and parameter.allows(2 * values[name])):
        return False
    stated, doubled = (
        Distribution(family, *(point[each] for each in family.names)).ppf([0.1, 0.5, 0.9])
        for point in (values, values | {name: 2 * values[name]})
    )
    stretch = doubled / stated
    return bool(np.ptp(stretch) < 1e-6 * stretch[0])


def _span_of(simulated: Simulated, measure: str) -> Span | None:
    return sharp_span(simulated.ours(measure), measure, simulated.estimates())


def sharp_span(cell: Cell, measure: str, estimates: Estimates) -> Span | None:
    """Give the range of a simulated value, unless it is so wide that a fit would show nothing."""
    if cell.void or not cell.margin < _VAGUE * clear_gap(measure, estimates, float(cell.value)):
        return None
    return margins(cell)
