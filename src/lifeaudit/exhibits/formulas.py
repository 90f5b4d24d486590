"""A paper's printed equations, each compared with its model at many points and parameter values."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from lifeaudit.arrays import quiet
from lifeaudit.audit.conclusions import Outcome
from lifeaudit.distributions.family import Family
from lifeaudit.distributions.law import Distribution
from lifeaudit.distributions.registry import find_family
from lifeaudit.errors import InputError
from lifeaudit.exhibits.round_values import varied
from lifeaudit.exhibits.settings import Values
from lifeaudit.exhibits.study import Equation
from lifeaudit.exhibits.values import parameter
from lifeaudit.formulas import precise
from lifeaudit.formulas.definition import KINDS, Definition, Range, define
from lifeaudit.formulas.model import typical_values
from lifeaudit.formulas.parser import Equation as Statement
from lifeaudit.formulas.parser import parse

SETS = 12  # of parameter values
SHARES = (0.5, 0.25, 0.75, 0.1, 0.9, 0.01, 0.99)  # of the lifetimes, below each point
TOLERANCE = 1e-6
_METHODS = {"F": "cdf", "S": "sf", "f": "pdf", "h": "hazard", "H": "cumulative_hazard", "Q": "ppf"}


class Point(NamedTuple):
    life: Distribution
    x: float
    printed: float
    right: float

    @property
    def gap(self) -> float:
        """Relative."""
        return (
            abs(self.printed - self.right) / max(abs(self.right), 1e-300)
            if np.isfinite(self.printed)
            else np.inf
        )


def read_printed(model: str, text: str) -> tuple[Definition, dict[str, str]]:
    """The printed formula, and the model's name for each of its parameters.

    It may use the abbreviations of the model's formula, and the model's own F or S.
    """
    family, lent = find_family(model), {}
    own = {x.name for x in parse(text) if isinstance(x, Statement)}
    for statement in filter(str.strip, re.split(r"[;\n]", model)) if family.typed else ():
        if isinstance(found := parse(statement)[0], Statement) and found.name not in own:
            lent[found.name] = statement
    borrows = lent.keys() & set(re.findall(r"\w+", text))
    definition = define("; ".join([*lent.values(), text]) if borrows else text)
    return definition, {name: parameter(name, family.names) for name in definition.ranges}


@quiet
def check_formula(model: str, text: str) -> Outcome:
    family, (definition, names) = find_family(model), read_printed(model, text)
    points = list(_points(family, definition, names))
    if not points:
        return Outcome(None, "it could not be evaluated at any point")
    wrong = [x for x in points if x.gap > TOLERANCE]
    if not wrong:
        sets = len({id(x.life) for x in points})
        return Outcome(
            True,
            f"it agrees with the model at {len(points)} points, under {sets} sets of parameters",
        )
    # The plainest point at which the gap is plain to see.
    worst = next((x for x in wrong if 0.02 < x.gap < np.inf), max(wrong, key=lambda x: x.gap))
    at = worst.life.parameters | {definition.variable: worst.x}
    digits = int(np.clip(2 - np.log10(worst.gap), 6, 10)) if np.isfinite(worst.gap) else 6
    given = "no real number" if np.isnan(worst.printed) else f"{worst.printed:.{digits}g}"
    said = [
        f"at {', '.join(f'{name} = {x:.10g}' for name, x in at.items())} it gives {given}, where "
        f"the model's {KINDS[definition.kind]} is {worst.right:.{digits}g}",
        f"it differs at {len(wrong)} of {len(points)} points",
        *_resemblance(definition.kind, points),
        _right_formula(family, definition.kind),
    ]
    return Outcome(False, "; ".join(said))


def evidence_of(name: str, equation: Equation, outcome: Outcome) -> dict[str, str]:
    """A row of formulas.csv, and the formula as printed."""
    evidence = "; ".join(filter(None, [outcome.evidence, equation.note]))
    return {
        "formula": name,
        "outcome": outcome.word,
        "evidence": evidence,
        "printed": equation.printed,
    }


def _parameter_sets(family: Family) -> Iterator[Values]:
    """Round values first, which make a counterexample that can be checked by hand."""
    ranges = [p.allowed for p in family.parameters]
    drawn = np.column_stack(typical_values(ranges, SETS)).tolist()
    try:
        plain = varied(family, {}, 3)
    except InputError:
        plain = []
    yield from plain
    for row in drawn:
        values = [
            y if r.allows(y := float(f"{x:.3g}")) else x for x, r in zip(row, ranges, strict=True)
        ]
        if not (family.fault and family.fault(values)):
            yield dict(zip(family.names, values, strict=True))


def _points(family: Family, definition: Definition, names: dict[str, str]) -> Iterator[Point]:
    """Those that the printed formula's own inequalities allow."""
    for values in _parameter_sets(family):
        life = Distribution(family, *(values[name] for name in family.names))
        theirs = [values[ours] for ours in names.values()]
        stated = (
            x for x in zip(definition.ranges.values(), theirs, strict=True) if x[0] != Range()
        )
        if not all(allowed.allows(x) for allowed, x in stated):
            continue
        for x in SHARES if definition.kind == "Q" else _times(life):
            right = float(getattr(life, _METHODS[definition.kind])(x))
            printed = precise.settled(
                lambda _, at, *v: precise.as_printed(definition, at, v), x, *theirs
            )
            if printed is not None and np.isfinite(right):
                near_zero = definition.kind == "Q" and abs(printed - right) < 1e-9 * np.ptp(
                    life.ppf([0.25, 0.75])
                )
                yield Point(life, x, right if near_zero else printed, right)


def _times(life: Distribution) -> list[float]:
    """Quantiles, to as few digits as keep them near where they were."""
    times = []
    for share, exact in zip(SHARES, life.ppf(SHARES).tolist(), strict=True):
        rounded = (float(f"{exact:.{digits}g}") for digits in (2, 3, 5, 8))
        near = (x for x in rounded if abs(life.cdf(x) - share) < min(share, 1 - share) / 3)
        times += [x for x in [next(near, np.nan)] if np.isfinite(x)]
    return times


def _resemblance(kind: str, points: list[Point]) -> Iterator[str]:
    """What the printed formula is, if it is something else."""
    printed, right = np.array([x[2:] for x in points]).T

    def equals(values: Any) -> bool:
        return bool(np.allclose(printed, values, rtol=TOLERANCE, atol=0))

    if kind == "Q" and equals([x.life.isf(x.x) for x in points]):
        yield "it is Q(1 − u), which does as well for drawing samples"
    elif equals(right * (factor := printed[0] / right[0])):
        yield f"it is {factor:.6g} times the right one everywhere"
    elif kind != "Q":
        for other, method in _METHODS.items():
            if other != "Q" and equals([getattr(x.life, method)(x.x) for x in points]):
                yield f"it is the model's {KINDS[other]}"


def _right_formula(family: Family, kind: str) -> str:
    from lifeaudit.distributions.display import derived  # SymPy is slow to import

    found = derived(family).get(kind)
    if found is None:
        return f"the model's {KINDS[kind]} has no closed form that we can give"
    return f"the right formula is {kind} = {found[0]}"
