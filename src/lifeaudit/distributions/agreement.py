"""Whether a formula that was derived for display gives the values of its family."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from lifeaudit.arrays import quiet
from lifeaudit.distributions.family import Family
from lifeaudit.formulas import precise
from lifeaudit.formulas.definition import Definition, Range
from lifeaudit.formulas.model import typical_values
from lifeaudit.formulas.parser import Equation, parse
from lifeaudit.formulas.tokens import FormulaError

SETS = 4  # of parameters at which the formulas are compared
CANDIDATES = 24  # sets to choose them from, as a family may be a distribution only at some
SHARES = np.array([0.03, 0.3, 0.7, 0.97])  # of the failures, before each point
TOLERANCE = 1e-5  # a wrong derivation misses by far more


class Point(NamedTuple):
    parameters: list[float]
    values: dict[str, float]  # of F, S, f, h and H, with the time under Q
    spread: float  # of the times at these parameters


@quiet
def points(family: Family) -> list[Point]:
    """The family's own values at a few times, for a few ordinary sets of parameters."""
    ranges = [parameter.allowed for parameter in family.parameters]
    candidates = np.column_stack(typical_values(ranges, CANDIDATES)).tolist()
    chosen: list[Point] = []
    for parameters in candidates:
        if not (family.fault and family.fault(parameters, allow_cure=True)):
            chosen += _at(family, parameters)
        if len(chosen) >= SETS * len(SHARES):
            break
    return chosen


def _at(family: Family, parameters: list[float]) -> Iterator[Point]:
    checked = family.checked or family
    arrays = [np.asarray(value) for value in parameters]
    times = family.failure_time_at(np.log(-np.log1p(-SHARES)), *arrays)
    cumhaz = np.exp(checked.log_cumhaz(times, *arrays))
    hazard = np.exp(checked.loghazard(times, *arrays))
    columns = {"F": -np.expm1(-cumhaz), "S": np.exp(-cumhaz), "H": cumhaz, "h": hazard}
    columns |= {"f": hazard * np.exp(-cumhaz), "Q": times}
    low, high = family.support(*arrays)
    # So near an end of the support, the rounding of the time itself would decide.
    is_inside = np.minimum(times - low, high - times) > 1e-7 * np.abs(times)
    for j in np.flatnonzero(is_inside & np.isfinite([*columns.values()]).all(axis=0)):
        values = {letter: float(column[j]) for letter, column in columns.items()}
        yield Point(parameters, values, float(np.ptp(times[1:3])))


def agrees(letter: str, text: str, names: tuple[str, ...], known: list[Point]) -> bool:
    """Whether the text, read as a user's would be, is the family's F, S, f, h, H or Q."""
    variable = "u" if letter == "Q" else "x"
    try:
        (equation,) = parse(f"{letter} = {text}")
    except FormulaError:
        return False
    assert isinstance(equation, Equation)
    if variable in names or any(
        name.text not in (*names, variable, "pi") for name in equation.body.names()
    ):
        return False
    definition = Definition(
        text, (equation,), variable, dict.fromkeys(names, Range()), (None, None)
    )
    compared = False
    for parameters, values, spread in known:
        value = precise.settled(
            lambda _, at, *others: precise.as_printed(definition, at, others),
            values["F" if letter == "Q" else "Q"],
            *parameters,
        )
        if value is None:
            continue
        size = abs(values[letter]) + (spread if letter == "Q" else 0)
        if not abs(value - values[letter]) <= TOLERANCE * size:
            return False
        compared = True
    return compared
