"""The conditions that follow a printed formula, and a formula that is given by cases."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from lifeaudit.formulas.notation.clauses import clauses
from lifeaudit.formulas.notation.expressions import expression
from lifeaudit.formulas.notation.items import COMPARISONS, Item, Items, Unreadable, has_kind, split
from lifeaudit.formulas.notation.scope import Scope
from lifeaudit.formulas.parser import Tree
from lifeaudit.formulas.writing import applied, difference, named, number, written

_INFINITY = named("inf")
_MINUS_INFINITY = applied("negative", _INFINITY)
# What each kind of formula is below its support, and above it.
_OUTSIDE = {"F": ("0", "1"), "S": ("1", "0"), "f": ("0", "0"), "h": ("0", "0"), "H": ("0", "inf")}


class Comparison(NamedTuple):
    """One step of a condition. The sign is "<", "<=" or "≠"."""

    lesser: Tree
    sign: str
    greater: Tree


def comparisons(conditions: Sequence[Items], scope: Scope) -> list[Comparison]:
    """The steps of conditions such as "α, β > 0", "0 < p < 1" or "μ ∈ ℝ", parted at each comma."""
    steps: list[Comparison] = []
    index = 0
    while index < len(conditions):
        members = _sharing(conditions[index:])
        index += len(members)
        if len(members) == 1:
            steps += _steps(members[0], scope)
            continue
        subjects = [members[0][-1], *(member[0] for member in members[1:])]
        for subject in subjects:
            steps += _steps([*members[0][:-1], subject, *members[-1][1:]], scope)
    return steps


def _is_name(items: Items) -> bool:
    return len(items) == 1 and items[0].kind == "name" and items[0].text not in ("inf", "pi", "π")


def _sharing(conditions: Sequence[Items]) -> Sequence[Items]:
    """The first clauses, as far as they share their bounds: "α, β > 0" or "0 < p, q < 1"."""
    first = conditions[0]
    sides = split(first, *COMPARISONS)
    opens_list = len(sides) == 2 and not _is_name(sides[0]) and _is_name(sides[1])
    if not (_is_name(first) or opens_list):
        return conditions[:1]
    end = 1
    while end < len(conditions) and _is_name(conditions[end]):
        end += 1
    if end < len(conditions) and _is_name(split(conditions[end], *COMPARISONS)[0]):
        sign = conditions[end][1].kind
        if not opens_list or sign[0] == first[-2].kind[0]:
            return conditions[: end + 1]
        return conditions[:1]
    return conditions[:end]


def _steps(condition: Items, scope: Scope) -> Iterator[Comparison]:
    signs, place = [item for item in condition if item.kind in COMPARISONS], condition[0].place
    parts = split(condition, *COMPARISONS)
    if not signs:
        raise Unreadable("expected a statement such as F = … or 0 < p < 1", place)
    if [sign.kind for sign in signs] == ["∈"]:
        yield from _membership(expression(parts[0], scope, place), parts[1], scope, signs[0].place)
        return
    directions = {sign.kind[0] for sign in signs} - {"≠"}
    if len(directions) > 1 or "∈" in directions:
        raise Unreadable("write a range as 0 < p < 1", signs[-1].place)
    sides = [expression(part, scope, place) for part in parts]
    for sign, (left, right) in zip(signs, pairwise(sides), strict=True):
        lesser, greater = (right, left) if sign.kind[0] == ">" else (left, right)
        if lesser.kind == "abs" and sign.kind != "≠":
            yield Comparison(
                applied("negative", greater), sign.kind.replace(">", "<"), lesser.arguments[0]
            )
            lesser = lesser.arguments[0]
        yield Comparison(lesser, sign.kind.replace(">", "<"), greater)


def _membership(subject: Tree, items: Items, scope: Scope, place: int) -> Iterator[Comparison]:
    """ℝ, ℝ⁺ or an interval. A point that is left out, as in ℝ ∖ {0}, changes no range."""
    if len(items) > 2 and items[-2].kind in ("∖", "-") and items[-1].text == "{}":
        items = items[:-2]
    if items and (items[0].kind == "reals" or items[0].text == "R"):
        marks = (*items[0].subscript, *items[1:])
        mark = "".join(part.text for item in marks for part in (item.parts or [[item]])[0])
        if mark in ("", "+", "^+", ">0"):
            yield Comparison(number("0") if mark else _MINUS_INFINITY, "<", subject)
            yield Comparison(subject, "<", _INFINITY)
            return
    elif len(items) == 1 and items[0].text in ("()", "[]", "(]", "[)"):
        ends = [expression(end, scope, place) for end in split(items[0].parts[0], ",", ";")]
        if len(ends) == 2:
            yield Comparison(ends[0], "<=" if items[0].text[0] == "[" else "<", subject)
            yield Comparison(subject, "<=" if items[0].text[1] == "]" else "<", ends[1])
            return
    raise Unreadable("expected ℝ, ℝ⁺ or an interval such as (0, 1]", place)


def inequalities(steps: Sequence[Comparison], variable: str) -> list[str]:
    """The plain statements, one for each name. "k ≠ 0" says that k may have either sign."""
    lows: dict[str, str] = {}
    highs: dict[str, str] = {}
    subjects: dict[str, None] = {}  # in their order of appearance
    others = []
    for lesser, sign, greater in steps:
        is_low = greater.text == variable or (
            lesser.text != variable and _is_subject(greater) and not _is_subject(lesser)
        )
        subject = greater if is_low else lesser
        bounds = lows if is_low else highs
        bound = f"{written(lesser)} {sign} " if is_low else f" {sign} {written(greater)}"
        if sign == "≠":
            continue
        if not _is_subject(subject):
            others.append(f"{written(lesser)} {sign} {written(greater)}")
        elif bounds.setdefault(subject.text, bound) != bound:
            side = "lower" if is_low else "upper"
            raise Unreadable(f"{subject.text} has two {side} bounds; keep one", None)
        else:
            subjects[subject.text] = None
    for lesser, sign, greater in steps:
        is_nonzero = sign == "≠" and _is_subject(lesser) and greater.text == "0"
        if is_nonzero and lesser.text not in (*lows, variable):
            lows[lesser.text], subjects[lesser.text] = "-inf < ", None
    return [_statement(name, lows.get(name, ""), highs.get(name, "")) for name in subjects] + others


def _is_subject(tree: Tree) -> bool:
    return tree.kind == "name" and tree.text not in ("inf", "pi")


def _statement(name: str, low: str, high: str) -> str:
    if high and (high != " < inf" or low in ("", "-inf < ")):
        return f"{low}{name}{high}"
    bound, sign = low.rsplit(maxsplit=1)
    return f"{name} {sign.replace('<', '>')} {bound}"


class _Case(NamedTuple):
    value: Tree
    low: Comparison | None
    high: Comparison | None


def by_cases(cases: Item, kind: str, scope: Scope) -> tuple[Tree, list[Comparison]]:
    """The formula, and its conditions. Cases that lie outside the support become its bounds."""
    rows, otherwise, conditions = [], None, []
    lines = [replace(item, kind=",") if item.kind == "&" else item for item in cases.parts[0]]
    for line in split(lines, "row"):
        parts = [clause for _, clause in clauses(line)]
        if not parts:
            continue
        if any(has_kind(clause, "=") for clause in parts[1:]):
            continue  # such as the case α = 1, which is taken as a limit of the other
        value = expression(parts[0], scope, cases.place)
        if [item.kind for clause in parts[1:] for item in clause] == ["otherwise"]:
            otherwise = value
            continue
        steps = comparisons(parts[1:], scope)
        low = next((step for step in steps if step.greater.text == scope.variable), None)
        high = next((step for step in steps if step.lesser.text == scope.variable), None)
        conditions += [step for step in steps if step not in (low, high)]
        rows.append(_Case(value, low, high))
    rows = _in_order(rows, otherwise, kind, cases.place)
    below, above = _OUTSIDE.get(kind, ("", ""))
    if len(rows) > 1 and written(rows[0].value) == below:
        del rows[0]
    if len(rows) > 1 and written(rows[-1].value) == above:
        del rows[-1]
    value = rows[-1].value
    for row in reversed(rows[:-1]):
        assert row.high
        value = applied("ifelse", difference(row.high.greater, row.high.lesser), row.value, value)
    return value, [*filter(None, (rows[0].low, rows[-1].high)), *conditions]


def _in_order(rows: list[_Case], otherwise: Tree | None, kind: str, place: int) -> list[_Case]:
    """The cases from the earliest to the latest, each starting where the one before it ends."""
    problem = "the cases must be for intervals of the variable that follow one another"
    ends = {written(row.high.greater) for row in rows if row.high}
    ordered = [row for row in rows if not (row.low and written(row.low.lesser) in ends)]
    if len(ordered) != 1:
        raise Unreadable(problem, place)
    while len(ordered) < len(rows):
        end = ordered[-1].high and written(ordered[-1].high.greater)
        following = [row for row in rows if row.low and written(row.low.lesser) == end]
        if len(following) != 1 or following[0] in ordered:
            raise Unreadable(problem, place)
        ordered += following
    if otherwise is None or written(otherwise) in _OUTSIDE.get(kind, ()):
        return ordered
    low, high = ordered[0].low, ordered[-1].high
    if high and (not low or low.lesser.text == "0"):
        return [*ordered, _Case(otherwise, Comparison(high.greater, "<", high.lesser), None)]
    if low and not high:
        return [_Case(otherwise, None, Comparison(low.greater, "<", low.lesser)), *ordered]
    raise Unreadable(problem, place)
