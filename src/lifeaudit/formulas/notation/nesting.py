"""From a flat list of items to nested ones: brackets, fractions, roots, bars and subscripts."""

from dataclasses import replace

from lifeaudit.formulas.notation.items import (
    COMPARISONS,
    INVISIBLE,
    Item,
    Items,
    Unreadable,
    ambiguous,
    has_kind,
    item_at,
    split,
)
from lifeaudit.formulas.notation.vocabulary import FUNCTIONS, GREEK
from lifeaudit.formulas.parser import MAX_DEPTH

LAYOUT = ("pause", "gap", "line", "row", "&")
OPERANDS = ("letters", "name", "number", "group", "fraction", "root", "cases")
_PARTNER = {"(": ")", "[": "]", "{": "}", INVISIBLE: INVISIBLE, "cases": "cases"}
_BETWEEN_CLAUSES = ("=", ",", ";", "break", "otherwise", *COMPARISONS)


def nest(flat: Items, is_latex: bool) -> list[Item]:
    return _shaped(_bracketed(flat), is_latex)


def _bracketed(flat: Items) -> list[Item]:
    openings: list[Item] = []
    contents: list[list[Item]] = [[]]
    for item in flat:
        if item.kind == "open":
            if len(openings) == MAX_DEPTH:
                raise Unreadable(f"a formula is nested at most {MAX_DEPTH} deep", item.place)
            openings.append(item)
            contents.append([])
        elif item.kind != "close":
            contents[-1].append(item)
        elif not openings:
            raise Unreadable("this bracket was never opened", item.place)
        else:
            opening, inside = openings.pop(), tuple(contents.pop())
            brackets = opening.text + item.text
            is_interval = brackets in ("(]", "[)") and has_kind(inside, ",", ";")
            if item.text != _PARTNER[opening.text] and not is_interval:
                problem = f"this does not close the bracket at character {opening.place + 1}"
                raise Unreadable(problem, item.place)
            kind = "cases" if item.text == "cases" else "group"
            contents[-1].append(replace(opening, kind=kind, text=brackets, parts=(inside,)))
    if openings:
        raise Unreadable("this bracket is never closed", openings[-1].place)
    return contents[0]


def _shaped(items: Items, is_latex: bool) -> list[Item]:
    shaped = []
    for item in _with_absolute_values(items):
        if item.parts:
            inside = item.parts[0]
            holds_clauses = item.text == INVISIBLE and has_kind(inside, *_BETWEEN_CLAUSES)
            if item.kind == "group" and not holds_clauses:
                inside = tuple(part for part in inside if part.kind not in LAYOUT)
            item = replace(item, parts=(tuple(_shaped(inside, is_latex)),))
        shaped.append(item)
    shaped = _with_subscripts(_unwrapped(_with_constructions(shaped)), is_latex)
    if not has_kind(shaped, "\\over"):
        return shaped
    numerator, denominator, *others = split(shaped, "\\over")
    if others:
        raise Unreadable("each \\over needs braces of its own", shaped[0].place)
    return [Item("fraction", "", shaped[0].place, parts=(tuple(numerator), tuple(denominator)))]


def _with_absolute_values(items: Items) -> list[Item]:
    """A bar closes one that is open if it follows an operand. The bar of F(x | θ) is left alone."""
    result: list[Item] = []
    open_bars: list[int] = []
    for item in items:
        if item.kind == "|" and open_bars and result[-1].kind in OPERANDS:
            start = open_bars.pop()
            inside = tuple(result[start + 1 :])
            result[start:] = [replace(result[start], kind="group", text="||", parts=(inside,))]
            continue
        if item.kind == "|":
            open_bars.append(len(result))
        result.append(item)
    return result


def _with_constructions(items: Items) -> list[Item]:
    """Give each of \\frac, \\sqrt and \\bar its arguments. Going backwards finds them finished."""
    following: list[Item] = []  # the nearest is last
    for item in reversed(items):
        if item.kind == "\\frac":
            parts = _argument(following, item), _argument(following, item)
            following.append(replace(item, kind="fraction", parts=parts))
        elif item.kind == "\\sqrt":
            has_degree = bool(following) and following[-1].text == "[]"
            degree = following.pop().parts if has_degree else ()
            radicand = _argument(following, item)
            following.append(replace(item, kind="root", parts=(radicand, *degree)))
        elif item.kind == "\\bar":
            letter, *rest = _argument(following, item) or (item,)
            is_one_letter = letter.kind == "letters" and len(letter.text) == 1
            if (
                not is_one_letter
                or letter.barred
                or [part.text for part in rest] not in ([], ["()"])
            ):
                raise Unreadable("a bar belongs on one letter, as in \\bar{G}(x)", item.place)
            following += [*rest, replace(letter, barred=True)]
        else:
            following.append(item)
    return following[::-1]


def _argument(following: list[Item], command: Item) -> tuple[Item, ...]:
    """Take LaTeX's next argument: what is in braces, or else one sign, as \\frac12 has two."""
    while following and following[-1].kind in LAYOUT:
        following.pop()
    if not following or following[-1].kind not in OPERANDS:
        raise Unreadable(f"{command.text} lacks an argument", command.place)
    item = following.pop()
    if item.kind == "group" and item.text == INVISIBLE:
        return item.parts[0]
    if item.kind in ("letters", "number") and len(item.text) > 1:
        if "." in item.text or (item.kind == "number" and command.kind != "\\frac"):
            raise ambiguous(
                f"{command.text}{{{item.text}}}",
                f"{command.text}{{{item.text[0]}}} {item.text[1:]}",
                item.place,
            )
        following.append(replace(item, text=item.text[1:], place=item.place + 1, spaced=False))
        return (replace(item, text=item.text[0]),)
    return (item,)


def _unwrapped(items: Items) -> list[Item]:
    """Drop braces that change nothing, as in {e^{-x}}, {\\rm e} or \\text{for all}."""
    result: list[Item] = []
    for index, item in enumerate(items):
        is_argument = item_at(items, index - 1).kind in ("^", "_", "/")
        if item.kind != "group" or item.text != INVISIBLE or is_argument:
            result.append(item)
        elif _needs_no_braces(item.parts[0], is_raised=item_at(items, index + 1).kind == "^"):
            result += [replace(part, spaced=True) for part in item.parts[0][:1]]
            result += item.parts[0][1:]
        else:
            result.append(item)
    return result


def _needs_no_braces(inside: Items, is_raised: bool) -> bool:
    if not inside or has_kind(inside, *_BETWEEN_CLAUSES):
        return True
    first, rest = inside[0], [part.kind for part in inside[1:]]
    if first.kind == "letters" and len(first.text) > 1 and is_raised:
        return not rest and first.text in FUNCTIONS
    if is_raised:
        return not rest
    is_power = len(rest) == 2 and rest[0] == "^"
    return not rest or is_power or (rest == ["group"] and first.kind == "letters")


def _with_subscripts(items: Items, is_latex: bool) -> list[Item]:
    result: list[Item] = []
    following = list(reversed(items))
    while following:
        item = following.pop()
        if item.kind != "_":
            result.append(item)
            continue
        subscript = _subscript(following, item, is_latex)
        owner = len(result) - 1
        if item_at(result, owner - 1).kind == "^":
            if result[owner].kind != "letters":  # x^2_0
                owner -= 2
            elif is_latex:
                index, power = "".join(part.text for part in subscript), result[owner].text
                raise ambiguous(f"^{{{power}_{index}}}", f"_{index}^{power}", item.place)
        bearer = item_at(result, owner)
        is_letter = bearer.kind in ("letters", "name", "function", "reals")
        is_indicator = bearer.text == "1" and any(part.kind != "letters" for part in subscript)
        if not (is_letter or is_indicator) or bearer.subscript:
            raise Unreadable("a subscript belongs on a letter", item.place)
        result[owner] = replace(bearer, subscript=subscript)
    return result


def _subscript(following: list[Item], sign: Item, is_latex: bool) -> tuple[Item, ...]:
    first = following[-1] if following else sign
    if first.kind == "+":
        return (following.pop(),)
    if first.kind == "-":
        return (following.pop(), *_argument(following, sign))
    if first.kind == "group":
        return following.pop().parts[0]
    if first.kind == "letters" and len(first.text) > 1:
        head, tail = first.text[0], first.text[1:]
        is_word = first.text in ("min", "max", *GREEK)
        may_be_product = len(tail) > 1 if is_latex else tail[-1] in "xt" or not tail.isascii()
        if is_word:
            return (following.pop(),)
        if may_be_product:
            raise ambiguous(f"_{{{first.text}}}", f"_{head}*{tail}", first.place)
    if first.kind in ("letters", "number") and not is_latex:
        return (following.pop(),)
    return _argument(following, sign)
