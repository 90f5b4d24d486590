"""Choosing what each column of a simulation holds, where the field has several conventions."""

from collections.abc import Sequence
from dataclasses import replace

from lifeaudit.audit.simulations.identities import contradictions_in
from lifeaudit.audit.simulations.numbers import Simulated
from lifeaudit.simulation.measures import NEED_ERRORS, Intervals

# What else the field means by a name. None of these is an error.
_OTHER_CONVENTIONS = {
    "bias": ("absolute_bias",),
    "relative_bias": (
        "relative_bias_percent",
        "absolute_relative_bias",
        "absolute_relative_bias_percent",
    ),
    "relative_bias_percent": ("absolute_relative_bias_percent",),
    "absolute_relative_bias": ("absolute_relative_bias_percent",),
    "coverage": ("coverage_percent",),
}
_SYNONYMS = {"estimate": ("mean",), "se": ("sd", "mean_se")}
_FIRST_TRIED = 3  # numbers that are off, on which another kind of interval must do some good


def measures_meant(names: Sequence[str]) -> list[str]:
    """List what a label's names may stand for: ["bias"] gives ["bias", "absolute_bias"]."""
    stated = [measure for name in names for measure in _SYNONYMS.get(name, (name,))]
    others = _OTHER_CONVENTIONS.get(stated[0], ()) if stated else ()
    return list(dict.fromkeys([*stated, *others]))


def under_conventions(numbers: Sequence[Simulated]) -> list[Simulated]:
    """Read each column as most of its numbers bear out. A tie goes to the usual convention.

    The numbers with one `quantity` are a column, and all intervals of a table are of one kind.
    """
    table = list(numbers)
    quantities = dict.fromkeys(each.number.quantity for each in table)
    # Twice, as a column is also weighed by its neighbours, which may have changed since.
    for quantity in [*quantities, *quantities]:
        readings = [_read_as(table, quantity, measure) for measure in _possible(table, quantity)]
        table = max(readings, key=_support) if len(readings) > 1 else table
    return _with_best_intervals(table)


def _possible(table: Sequence[Simulated], quantity: str) -> list[str]:
    """List what a column may hold. One with a negative number holds no sizes of biases."""
    column = [each for each in table if each.number.quantity == quantity]
    usual, *others = measures_meant(column[0].number.meanings)
    if any(each.printed.value < 0 for each in column):
        others = [name for name in others if not name.startswith(("absolute", "mae", "mre"))]
    return [usual, *others]


def _read_as(table: Sequence[Simulated], quantity: str, measure: str) -> list[Simulated]:
    def changes(each: Simulated) -> bool:
        return each.number.quantity == quantity and each.measure != measure

    return [replace(each, measure=measure) if changes(each) else each for each in table]


def _support(table: Sequence[Simulated]) -> int:
    """Count the numbers that agree with our run, less the contradictions among them."""
    return sum(each.agrees for each in table) - len(contradictions_in(table))


def _with_best_intervals(table: list[Simulated]) -> list[Simulated]:
    """Take the kind of Wald interval under which the fewest numbers are off."""
    best = table
    for kind in Intervals:
        off = [each for each in best if each.measure in NEED_ERRORS and each.is_off]
        if not any(replace(each, intervals=kind).agrees for each in off[:_FIRST_TRIED]):
            continue
        reading = [
            replace(each, intervals=kind) if each.measure in NEED_ERRORS else each for each in table
        ]
        if sum(each.agrees for each in reading) > sum(each.agrees for each in best):
            best = reading
    return best
