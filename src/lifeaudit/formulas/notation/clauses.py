"""Parting a printed formula into equations and conditions, and reading each left side."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from lifeaudit.formulas.notation.items import (
    COMPARISONS,
    OPERATORS,
    Item,
    Items,
    Unreadable,
    has_kind,
    item_at,
    split,
)
from lifeaudit.formulas.notation.nesting import LAYOUT, OPERANDS

SEPARATORS = (",", ";", "break")
_STATING = ("=", *COMPARISONS)
_INDICATORS = ("I", "1")
_NO_FACTOR = ("+", "-", "/", "^", *_STATING)  # before a 1 that is a number, and no indicator
_NAMES = ("letters", "name")
# The kind of formula that a letter defines, where it is no abbreviation.
_KINDS = {letter: letter for letter in "FSHhfQ"} | {"R": "S", "Fbar": "S"}


class Left(NamedTuple):
    """The left side of an equation."""

    name: str  # by which other equations can use it
    kind: str  # F, S, H, h, f or Q; or "" if it can only be an abbreviation
    arguments: tuple[str, ...]  # the variable first, and then any parameters that are listed
    place: int


class Printed(NamedTuple):
    """An equation, with its right side not yet read."""

    left: Left
    body: Items
    is_aside: bool  # whether it comes after "where"


def equations_and_conditions(items: Items) -> tuple[list[Printed], list[Items]]:
    equations, conditions, is_aside = list[Printed](), list[Items](), False
    for connective, clause in clauses(items):
        is_aside = is_aside or (connective in ("where", "with") and bool(equations))
        if has_kind(clause, "="):
            if not _lists_parameters(clause):
                equations.append(_equation(clause, is_aside))
        elif not is_equation_number(clause[0]) or len(clause) > 1:
            conditions += _for_each_name(clause)
    return equations, conditions


def _names_in(bracket: Item) -> list[Item]:
    """The names of (a, b), or none if the item is something else."""
    members = split(bracket.parts[0], ",") if bracket.text == "()" else []
    are_names = all(len(member) == 1 and member[0].kind in _NAMES for member in members)
    return [member[0] for member in members] if are_names and len(members) > 1 else []


def _lists_parameters(equation: Items) -> bool:
    """Whether it is like ξ = (a, b), perhaps transposed."""
    is_whole = len(equation) == 3 or item_at(equation, 3).kind == "^"
    return is_whole and equation[1].kind == "=" and bool(_names_in(equation[2]))


def _for_each_name(condition: Items) -> list[Items]:
    """ "(a, b) > 0" and "(a, b) ∈ ℝ₊²" are conditions on a and on b."""
    if not (names := _names_in(condition[0])):
        return [condition]
    is_power_of_set = (
        has_kind(condition, "∈") and item_at(condition, len(condition) - 2).kind == "^"
    )
    exponent = (condition[-1].parts or [condition[-1:]])[0]
    if is_power_of_set and [item.text for item in exponent] == [str(len(names))]:
        condition = condition[:-2]
    return [[name, *condition[1:]] for name in names]


def is_equation_number(item: Item) -> bool:
    return item.text == "()" and [part.kind for part in item.parts[0]] == ["number"]


def clauses(items: Items) -> Iterator[tuple[str, Items]]:
    """Each stretch between separators, with the word, such as "where", that comes before it."""
    connective, clause = "", list[Item]()
    for item in [*_with_layout_resolved(_with_stops_resolved(items)), Item(";", ";", 0)]:
        if item.kind not in SEPARATORS:
            clause.append(item)
            continue
        formula, condition = _without_final_condition(clause)
        if formula:
            yield connective, formula
        if condition:
            yield from clauses(condition)
        if clause or item.kind == "break":
            connective, clause = item.text, []


def _without_final_condition(clause: Items) -> tuple[Items, Items]:
    """The two parts of "F = … (x > 0)", or of a density that ends in the indicator of its support.

    That may be I(x > 0), 1_{x > 0} or I_{(0, 1)}(x).
    """
    last, before = item_at(clause, len(clause) - 1), item_at(clause, len(clause) - 2)
    if last.is_bracket and has_kind(last.parts[0], *COMPARISONS):
        if before.text in _INDICATORS and item_at(clause, len(clause) - 3).kind not in _NO_FACTOR:
            return _without_final_sign(clause[:-2]), last.parts[0]
        is_call = before.kind == "letters" and not last.spaced
        return (clause, []) if is_call else (clause[:-1], last.parts[0])
    if last.text in _INDICATORS and last.subscript:
        inside = last.subscript[0].parts[0] if last.subscript[0].is_bracket else last.subscript
        if has_kind(inside, *COMPARISONS):
            return _without_final_sign(clause[:-1]), inside
    is_interval = len(before.subscript) == 1 and before.subscript[0].kind == "group"
    if before.text in _INDICATORS and is_interval and last.is_bracket:
        member = [*last.parts[0], Item("∈", "∈", last.place), *before.subscript]
        return _without_final_sign(clause[:-2]), member
    return clause, []


def _without_final_sign(items: Items) -> Items:
    return items[:-1] if items and items[-1].kind == "*" else items


def _with_stops_resolved(items: Items) -> list[Item]:
    """A dot between two operands is a product, and any other ends a sentence."""
    resolved = []
    for index, item in enumerate(items):
        if item.kind == ".":
            following = item_at(items, index + 1)
            starts_clause = following.spaced and has_kind(_next_clause(items, index), *_STATING)
            is_product = following.kind in (*OPERANDS, "function") and not starts_clause
            is_product = is_product and not is_equation_number(following)
            item = replace(item, kind="*" if is_product else ";")
        resolved.append(item)
    return resolved


def _with_layout_resolved(items: Items) -> list[Item]:
    """A wide space or a new line parts two clauses, or else only breaks a long one."""
    resolved: list[Item] = []
    for index, item in enumerate(items):
        if item.kind not in LAYOUT:
            resolved.append(item)
            continue
        previous, following = item_at(resolved, len(resolved) - 1), _next_clause(items, index)
        is_unfinished = previous.kind in ("end", *OPERATORS, *_STATING, *SEPARATORS)
        if is_unfinished or not following or following[0].kind in _STATING:
            continue
        starts_list = _starts_list_of_names(items, index)
        if starts_list and item.kind == "gap":
            problem = "this name can end the formula or start a condition; put * or a comma here"
            raise Unreadable(problem, item.place)
        is_new_line = item.kind == "line" and following[0].kind not in OPERATORS
        is_label = len(following) == 1 and is_equation_number(following[0])
        if has_kind(following, *_STATING) or starts_list or is_new_line or is_label:
            resolved.append(replace(item, kind=";"))
    return resolved


def _next_clause(items: Items, index: int) -> Items:
    """What follows this place, as far as the next separator or layout. "F &= …" is kept whole."""
    for end in range(index + 1, len(items)):
        is_alignment = end > index + 1 and item_at(items, end + 1).kind in _STATING
        if items[end].kind in SEPARATORS or (items[end].kind in LAYOUT and not is_alignment):
            return items[index + 1 : end]
    return items[index + 1 :]


def _starts_list_of_names(items: Items, index: int) -> bool:
    """Whether what follows this place is like "α, β > 0"."""
    is_name = item_at(items, index + 1).kind in _NAMES
    if not (is_name and item_at(items, index + 2).kind == ","):
        return False
    later = (item.kind for item in items[index + 3 :] if item.kind not in (*LAYOUT, *_NAMES, ","))
    return next(later, "") in COMPARISONS


def _equation(clause: Items, is_aside: bool) -> Printed:
    """In "S(x) = 1 - F(x) = …", all but the last side say what is defined."""
    *sides, body = split(clause, "=")
    lefts = [_left(sides[0], clause[0].place)]
    try:
        lefts += [_left(side, clause[0].place) for side in sides[1:]]
    except Unreadable as error:
        raise Unreadable("keep one of the forms of this equation", error.place) from None
    if len({left.kind for left in lefts}) > 1 and lefts[0].kind:
        raise Unreadable("these sides define different things", lefts[1].place)
    if len(lefts) > 1 and not lefts[-1].kind:
        raise Unreadable("write each equation by itself, with one =", lefts[1].place)
    arguments = next((left.arguments for left in lefts if left.arguments), ())
    return Printed(lefts[0]._replace(kind=lefts[-1].kind, arguments=arguments), body, is_aside)


def _left(side: Items, place: int) -> Left:
    place = side[0].place if side else place
    if [item.text for item in side[:1]] == ["1"] and item_at(side, 1).kind == "-":
        cdf = _left(side[2:], place)
        if cdf.kind == "F":
            return Left("S", "S", cdf.arguments, place)
    elif side and side[0].kind in _NAMES:
        head, rest = side[0], side[1:]
        kind = _KINDS.get(replace(head, subscript=()).name, "")
        if not rest and head.text in "xt" and head.name[1:] in ("_p", "_q", "_u"):
            return Left(head.name, "Q", (head.name[-1],), place)
        if not rest and head.name in ("x", "X"):
            return Left("Q", "Q", (), place)
        if not rest:
            return Left(head.name, kind, (), place)
        if head.text in ("P", "Pr") and len(rest) == 1 and rest[0].is_bracket:
            return _probability(rest[0]) or Left(head.name, "", _arguments(rest[0]), place)
        if len(rest) == 1 and rest[0].is_bracket:
            return Left(head.name, kind, _arguments(rest[0]), place)
        if kind == "F" and _is_inverse(rest[:-1]) and rest[-1].is_bracket:
            return Left("Q", "Q", _arguments(rest[-1]), place)
    raise Unreadable("the left side of an equation is a name, as in F = … or F(x; a, b) = …", place)


def _is_inverse(items: Items) -> bool:
    power = [part for item in items for part in (item.parts[0] if item.parts else [item])]
    return [item.kind for item in power] == ["^", "-", "number"] and power[-1].text == "1"


def _probability(bracket: Item) -> Left | None:
    """P(X ≤ x) is the cdf, and P(X > x) the survival function."""
    match bracket.parts[0]:
        case (Item(kind="letters") as lifetime, sign, Item(kind="letters") as time):
            if lifetime.text.isupper() and sign.kind[0] in "<>":
                kind = "F" if sign.kind[0] == "<" else "S"
                return Left(kind, kind, (time.name,), bracket.place)
    return None


def listed_arguments(bracket: Item) -> list[list[Item]]:
    return split(bracket.parts[0], ",", ";", "|")


def _arguments(bracket: Item) -> tuple[str, ...]:
    """The names in F(x; a, b). A variance may be listed as σ², and x may come last."""
    names: list[str] = []
    for argument in listed_arguments(bracket):
        is_name = len(argument) == 1 or (len(argument) == 3 and argument[1].kind == "^" and names)
        if not is_name or argument[0].kind not in _NAMES:
            raise Unreadable("the left side lists only names, as in F(x; a, b)", bracket.place)
        names.append(argument[0].name)
    return tuple(names)
