"""A paper's printed equations, each compared with its model at many points and parameter values."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from lifeaudit.arrays import quiet
from lifeaudit.audit.conclusions import UNVERIFIABLE, Outcome
from lifeaudit.audit.equations import SCAN
from lifeaudit.distributions.accuracy import watched_accuracy
from lifeaudit.distributions.family import Family
from lifeaudit.distributions.law import Distribution
from lifeaudit.distributions.registry import find_family
from lifeaudit.errors import InputError
from lifeaudit.exhibits.round_values import varied
from lifeaudit.exhibits.settings import Values
from lifeaudit.exhibits.study import Equation
from lifeaudit.exhibits.values import parameter
from lifeaudit.formulas import precise
from lifeaudit.formulas.definition import KINDS, Definition, Range
from lifeaudit.formulas.model import typical_values
from lifeaudit.formulas.printed import define_printed

ROUND_SETS, DRAWN_SETS = 3, 12  # of parameter values
SHARES = (0.5, 0.25, 0.75, 0.1, 0.9, 0.01, 0.99)  # of the lifetimes, below each point
TOLERANCE = 1e-6
PLAIN_GAP = 0.02  # a counterexample with a wider gap can be checked on a calculator
_METHODS = {"F": "cdf", "S": "sf", "f": "pdf", "h": "hazard", "H": "cumulative_hazard", "Q": "ppf"}


class Point(NamedTuple):
    """The printed formula's value and the model's, at a time or, for a quantile, at a share."""

    life: Distribution
    argument: float
    printed: float
    right: float

    @property
    def gap(self) -> float:
        """The relative difference, which is infinite if the formula gives no finite number."""
        if not np.isfinite(self.printed):
            return np.inf
        return abs(self.printed - self.right) / max(abs(self.right), 1e-300)


def read_printed(model: str, text: str) -> tuple[Definition, dict[str, str]]:
    """Read a printed formula, and give the model's name for each of its parameters.

    It may use the abbreviations of a typed model, and that model's own F or S.
    """
    family = find_family(model)
    definition = define_printed(text, family.definition if family.typed else None, family.names)
    return definition, {name: parameter(name, family.names) for name in definition.ranges}


@quiet
def check_formula(model: str, text: str) -> Outcome:
    """Say whether a printed formula agrees with its model, with a counterexample if it does not."""
    family = find_family(model)
    try:
        definition, names = read_printed(model, text)
        points = list(_points(family, definition, names))
    except InputError as error:
        return Outcome(None, f"it could not be read: {str(error).rstrip('.')}")
    if not points:
        return Outcome(None, "it could not be evaluated at any point")
    wrong = [point for point in points if point.gap > TOLERANCE]
    if not wrong:
        sets = len({id(point.life) for point in points})
        return Outcome(
            True,
            f"it agrees with the model at {len(points)} points, under {sets} sets of parameters",
        )
    evidence = [
        _counterexample(definition, wrong),
        f"it differs at {len(wrong)} of {len(points)} points",
        *_resemblances(definition.kind, points),
        _right_formula(family, definition.kind),
    ]
    return Outcome(False, "; ".join(evidence))


def evidence_of(name: str, equation: Equation, outcome: Outcome) -> dict[str, str]:
    """Make an equation's row of formulas.csv, with the formula as printed beside it."""
    return {
        "formula": name,
        "outcome": outcome.word,
        "evidence": "; ".join(filter(None, [outcome.evidence, equation.note])),
        "printed": equation.printed,
    }


def unchecked_equations(rows: Iterable[Mapping[str, str]]) -> list[str]:
    """Give a sentence on each row of `evidence_of` whose equation could not be checked."""
    unverifiable = (
        row for row in rows if row["outcome"] == UNVERIFIABLE and SCAN not in row["evidence"]
    )
    return [f"Equation {row['formula']}: {row['evidence']}." for row in unverifiable]


def _parameter_sets(family: Family) -> Iterator[Values]:
    """Yield the values to try. Round ones come first, as they make the plainest counterexample."""
    try:
        round_sets = varied(family, {}, ROUND_SETS)
    except InputError:
        round_sets = []
    yield from round_sets
    ranges = [each.allowed for each in family.parameters]
    for drawn in np.column_stack(typical_values(ranges, DRAWN_SETS)).tolist():
        values = [_shortened(value, allowed) for value, allowed in zip(drawn, ranges, strict=True)]
        if not (family.fault and family.fault(values, family.defective)):
            yield dict(zip(family.names, values, strict=True))


def _shortened(value: float, allowed: Range) -> float:
    """Round a value to three digits, unless that takes it out of its range."""
    rounded = float(f"{value:.3g}")
    return rounded if allowed.allows(rounded) else value


def _points(family: Family, definition: Definition, names: dict[str, str]) -> Iterator[Point]:
    """Evaluate both formulas, at all the values that the printed one's inequalities allow.

    `names` has the model's name for each parameter of the printed formula.
    """
    for values in _parameter_sets(family):
        printed_values = [values[name] for name in names.values()]
        ranges = zip(definition.ranges.values(), printed_values, strict=True)
        if not all(stated == Range() or stated.allows(value) for stated, value in ranges):
            continue
        life = Distribution(family, *(values[name] for name in family.names))
        for argument in SHARES if definition.kind == "Q" else _round_quantiles(life):
            if point := _point(life, definition, argument, printed_values):
                yield point


def _point(
    life: Distribution, definition: Definition, argument: float, values: Sequence[float]
) -> Point | None:
    """Evaluate both formulas at one argument. None if either value cannot be settled."""
    with watched_accuracy() as accuracy:
        right = float(getattr(life, _METHODS[definition.kind])(argument))
    printed = precise.settled(
        lambda _, at, *parameters: precise.as_printed(definition, at, parameters), argument, *values
    )
    if printed is None or accuracy.missed or not np.isfinite(right):
        return None
    # A quantile may be 0, where only the distribution's spread says what a small gap is.
    if definition.kind == "Q" and abs(printed - right) < 1e-9 * np.ptp(life.ppf([0.25, 0.75])):
        printed = right
    return Point(life, argument, printed, right)


def _round_quantiles(life: Distribution) -> Iterator[float]:
    """Yield the quantiles at `SHARES`, each to as few digits as keep it near its share."""
    for share, exact in zip(SHARES, life.ppf(SHARES).tolist(), strict=True):
        for digits in (2, 3, 5, 8):
            x = float(f"{exact:.{digits}g}")
            if np.isfinite(x) and abs(life.cdf(x) - share) < min(share, 1 - share) / 3:
                yield x
                break


def _counterexample(definition: Definition, wrong: list[Point]) -> str:
    """Word the first point whose gap is plain to see, or else the one with the widest."""
    plain = (point for point in wrong if PLAIN_GAP < point.gap < np.inf)
    point = next(plain, max(wrong, key=lambda point: point.gap))
    values = point.life.parameters | {definition.variable: point.argument}
    place = ", ".join(f"{name} = {value:.10g}" for name, value in values.items())
    digits = int(np.clip(2 - np.log10(point.gap), 6, 10))  # enough to show the gap
    printed = "no real number" if np.isnan(point.printed) else f"{point.printed:.{digits}g}"
    return (
        f"at {place} it gives {printed}, where the model's {KINDS[definition.kind]} is "
        f"{point.right:.{digits}g}"
    )


def _resemblances(kind: str, points: list[Point]) -> Iterator[str]:
    """Say what a wrong formula is instead: a multiple of the right one, or another function."""
    printed = np.array([point.printed for point in points])
    right = np.array([point.right for point in points])

    def gives(method: str) -> bool:
        values = [getattr(point.life, method)(point.argument) for point in points]
        return bool(np.allclose(printed, values, rtol=TOLERANCE, atol=0))

    factor = printed[0] / right[0]
    if kind == "Q" and gives("isf"):
        yield "it is Q(1 − u), which does as well for drawing samples"
    elif np.allclose(printed, factor * right, rtol=TOLERANCE, atol=0):
        yield f"it is {factor:.6g} times the right one everywhere"
    elif kind != "Q":
        for other, method in _METHODS.items():
            if other != "Q" and gives(method):
                yield f"it is the model's {KINDS[other]}"


def _right_formula(family: Family, kind: str) -> str:
    """Give the model's own formula for F, f or another function, if it has a closed form."""
    from lifeaudit.distributions.display import derived  # SymPy is slow to import

    forms = derived(family).get(kind)
    if forms is None:
        return f"the model's {KINDS[kind]} has no closed form that we can give"
    return f"the right formula is {kind} = {forms[0]}"
