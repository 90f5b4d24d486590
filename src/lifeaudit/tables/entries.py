"""The numbers in one cell of a printed table, as in `α = 1.58 (0.21); θ = 70`.

Whatever could be two different numbers is taken for none: the cell then counts as text.
"""

import math
import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from lifeaudit.reading import numbers

MINUS = r"\-−–‐‑—﹣"  # for a class of characters
_RAISED_DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_LOWERED = str.maketrans(_RAISED_DIGITS + "⁻⁺", "0123456789-+")
_GROUP = "\u00a0\u202f\u2009'’"  # what may stand between thousands, beside a comma or a point
DIGITS = rf"(?:[0-9]+(?:[.,][0-9]+|[{_GROUP}][0-9]{{3}}(?!\d))*(?:\.(?![\w.]))?|\.[0-9]+)"

# Powers of ten: e-3, × 10^{-3} and ×10⁻³; and 10^{-4} alone, whose minus shows it is no rank.
_WHOLE = rf"[+{MINUS}]?\s?[0-9]+"
_EXPONENT = rf"\^?[({{]\s*{_WHOLE}\s*[)}}]|\^{_WHOLE}|[{MINUS}][0-9]+|[⁻⁺]?[{_RAISED_DIGITS}]+"
_POWER = rf"[eE][+{MINUS}]?[0-9]+|\s?[eE]\s?[+{MINUS}]\s?[0-9]+|\s*[×x*·⋅]\s*10\s?(?:{_EXPONENT})"
_SMALL_POWER = rf"10(?:\^[({{][{MINUS}]\s?[0-9]+[)}}]|\^[{MINUS}][0-9]+|⁻[{_RAISED_DIGITS}]+)"

# What is worked out: 2√(3), 1/2, (1.5)/2, 1/√2 and 1½.
_DECIMAL = r"[0-9]+(?:\.[0-9]+)?"
_ROOT = rf"[0-9]*√(?:\({_DECIMAL}(?:/[0-9]+)?\)|{_DECIMAL})"
_TERM = rf"{_ROOT}|[0-9]+"
_FACTOR = rf"{_TERM}|\((?:{_ROOT}|{_DECIMAL})\)"
# Two decimals with a stroke between them, as in 0.12/0.34, are two numbers.
_QUOTIENT = rf"(?<![/\d])(?:{_FACTOR})[/⁄](?:{_FACTOR})(?!/)"
_WORKED_OUT = rf"{_QUOTIENT}|{_ROOT}|[0-9]*[¼-¾⅐-⅞]"
WORKED_OUT_DIGITS = 10  # beyond any printed table, and within what an integral is computed to

# What may follow a number: a rank as in ^{6}, {6} or ⁶, and a note's mark as in * or ^{a}.
_PLACE = r"[0-9]{1,3}(?:\.[05])?"  # methods that tie share a rank such as 2.5
_ENCLOSED_PLACE = rf"[(\[{{]\s*{_PLACE}\s*[)\]}}]"
_RANK = (
    rf"\s?(?:\^\{{\s*(?:{_PLACE}|{_ENCLOSED_PLACE})\s*\}}|_\{{{_ENCLOSED_PLACE}\}}"
    rf"|\^?\{{{_PLACE}\}}|\^(?:{_PLACE}|{_ENCLOSED_PLACE})|⁽?[{_RAISED_DIGITS}]{{1,2}}⁾?)"
)
_SIGNS_OF_NOTES = "*∗⋆†‡§¶"
_NOTE = rf"\(?[a-z{_SIGNS_OF_NOTES}](?:,?[a-z{_SIGNS_OF_NOTES}]){{0,2}}\)?"
_MARK = rf"[{_SIGNS_OF_NOTES}ᵃᵇᶜᵈ]+|\s?\^\{{{_NOTE}\}}|\^[a-z{_SIGNS_OF_NOTES}]+"

# A minus with a space after it is a sign only where no number stands before it.
NUMBER = (
    rf"(?P<bound>[<>≤≥]=?\s*)?(?P<sign>(?:^|(?<=[(\[=,;])|(?<=[=,;] ))[{MINUS}] |[+{MINUS}])?"
    rf"(?:(?P<worked_out>{_WORKED_OUT})|(?P<small_power>{_SMALL_POWER})"
    rf"|(?P<digits>(?>{DIGITS}))(?P<power>{_POWER})?)"
    rf"(?:{_MARK})?(?P<rank>{_RANK})?(?:{_MARK})?(?![^\W_]|[.√^])"
)
NAME = r"(?:(?:log|ln)\s*\([^()=]+\)|(?:1/)?[^\W\d][^\s=:;,()\[\]]*(?: ?(?:mle|MLE|ML|hat))?)"
# A cell is a run of these: the dash of a range, a number with its name, a bracket, ±, a dash for
# nothing, a mark after a bracket, or a separator.
_TOKEN = re.compile(
    rf"(?P<range>(?<=\d)(?:[{MINUS}]| [{MINUS}] )(?=\.?\d))"
    rf"|(?:(?P<name>{NAME})\s*[=:≈]\s*)?(?P<number>{NUMBER})"
    r"|(?P<open>[(\[{]|_\{(?=[(\[±]))|(?P<close>[)\]}])|(?P<error>±|\+/?-)"
    rf"|(?P<nothing>(?<!\d)[{MINUS}]++(?! ?\.?\d)|…|\.{{2,}}|(?i:n/?a|nan)\b)"
    rf"|(?<=[)\]])(?:{_MARK}|{_RANK})|[\s;,/]"
)
_NOTHING = re.compile(rf"[\s(\[]*([{MINUS}_.…*?×]*|(?i:n/?a|n\.a\.|nan|none|null|#n/a))[\s)\]]*")
# What a float holds. A longer run of digits is no printed number.
_CANONICAL = re.compile(r"[<>]?-?(\d{1,30}(\.\d{0,30})?|\.\d{1,30})([eE][-+]?([12]?\d)?\d)?")
# These read as two numbers, and also as one: 1 1/2, 1/2.5, 1/2/3 and (0.1)/(0.2).
_AMBIGUOUS = re.compile(r"(?<![\d./])\d+(?: \d+/\d+(?![\d.])|/\d+[./]\d)|\d\)/\(\d")


class Entry(NamedTuple):
    """One number of a cell, from its character `start` up to `end`."""

    text: str  # with a decimal point and no grouping, as in -0.070 or <2.1e-3; empty for a dash
    name: str  # what stood before its equals sign
    bracketed: bool  # or after ±
    start: int
    end: int
    rank: str = ""  # raised or in braces after it. On a true value it would be a power instead
    worked_out: bool = False  # it is printed as a fraction or a root, and `text` is its value


def is_nothing(cell: str) -> bool:
    """Say whether a cell is blank, or has only a dash, NA or the like."""
    return bool(_NOTHING.fullmatch(cell))


def entries(cell: str, mark: str = ".") -> list[Entry] | None:
    """List the numbers in a cell, or give None if it holds anything else.

    `1.58 (0.21)` gives 1.58 and a bracketed 0.21, and a dash gives an empty list. The table's
    decimal `mark` decides what 1,234 is.
    """
    known = _entries(cell, mark)
    return None if known is None else list(known)


@lru_cache(maxsize=4096)
def _entries(cell: str, mark: str) -> tuple[Entry, ...] | None:
    if is_nothing(cell):
        return ()
    if _AMBIGUOUS.search(cell):
        return None
    listed: list[Entry] = []
    depth, position, after_plus_minus = 0, 0, False
    while position < len(cell):
        token = _TOKEN.match(cell, position)
        # Outside brackets, 0.12-0.34 may be a range, two columns run together, or 0.12e-34.
        if token is None or (token["range"] and depth == 0):
            return None
        position = token.end()
        bracketed = depth > 0 or after_plus_minus
        if token["number"]:
            in_token = _entries_of_token(token, mark, bracketed)
            if not in_token:
                return None
            listed += in_token
            after_plus_minus = False
        elif token["nothing"]:
            listed.append(Entry("", "", bracketed, *token.span()))
        elif token["open"]:
            depth += 1
        elif token["close"]:
            depth -= 1
        elif token["error"]:
            after_plus_minus = True
    if not listed or depth != 0:
        return None
    return tuple(listed) if any(entry.text for entry in listed) else ()


def _entries_of_token(token: re.Match[str], mark: str, bracketed: bool) -> list[Entry]:
    """Give the token's number, or those of a list such as 1.5,2.25; or none if it is in doubt."""
    if token["worked_out"]:
        pieces = [(_value_of(token["worked_out"]), *token.span("worked_out"))]
    elif token["small_power"]:
        pieces = [("1" + _exponent("×" + token["small_power"]), *token.span("small_power"))]
    else:
        pieces = _decimals(token, mark, bracketed)
    if not pieces or _rank_may_be_a_power(token):
        return []

    listed = [Entry(text, "", bracketed, start, end) for text, start, end in pieces]
    bound = (token["bound"] or "")[:1].replace("≤", "<").replace("≥", ">")
    sign = "-" if token["sign"] not in (None, "+") else ""
    listed[0] = listed[0]._replace(
        text=bound + sign + listed[0].text, name=token["name"] or "", start=token.start("number")
    )
    rank = re.sub(r"[^0-9.]", "", (token["rank"] or "").translate(_LOWERED))
    listed[-1] = listed[-1]._replace(rank=rank, worked_out=bool(token["worked_out"]))
    return listed if all(_CANONICAL.fullmatch(entry.text) for entry in listed) else []


def _rank_may_be_a_power(token: re.Match[str]) -> bool:
    """Say whether the raised digits could be an exponent, as in 10³, 2⁵ and σ² = 0.5²."""
    is_enclosed = re.search(r"[(\[⁽]|\{\{|^\s?\{", token["rank"] or "")
    if not token["rank"] or is_enclosed:
        return False
    is_usual_base = re.fullmatch(r"\d|10", token["digits"] or "0") and not token["power"]
    return bool(token["name"] or is_usual_base)


def _decimals(token: re.Match[str], mark: str, bracketed: bool) -> list[tuple[str, int, int]]:
    """Give the text, start and end of each number in a run of digits, points and commas."""
    digits, start = token["digits"], token.start("digits")
    is_whole_tuple = bracketed and re.fullmatch(r"[1-9]\d{0,2}(,[1-9]\d?)+", digits)
    if text := with_point(digits, mark):
        pieces = [(digits, text)]
    elif (mark == "." and is_whole_tuple) or ("." in digits and "," in digits):
        pieces = [(piece, with_point(piece, ".")) for piece in digits.split(",")]
    else:  # one number with the other mark is a slip of the typist
        pieces = [(digits, with_point(digits, "," if mark == "." else "."))]

    located = []
    for piece, text in pieces:
        located.append((text, start, start + len(piece)))
        start += len(piece) + 1
    if token["power"] and located[-1][0]:
        text, start, _ = located[-1]
        located[-1] = (text + _exponent(token["power"]), start, token.end("power"))
    return located


def with_point(digits: str, mark: str) -> str:
    """Write digits with a decimal point and no grouping: `1.234,5` gives 1234.5 for a comma.

    The result is empty if they are no number with that decimal mark.
    """
    whole, separator, decimals = digits.partition(mark)
    digits = whole + separator + re.sub(f"[{_GROUP}]", "", decimals)
    text = digits
    if not digits.replace(mark, "", 1).isdecimal() or mark != ".":
        text = str(numbers.plain(np.array([digits], dtype=np.dtypes.StringDType()), mark)[0])
    return text.removesuffix(".") if re.fullmatch(r"\d+\.?\d*|\.\d+", text) else ""


def _exponent(power: str) -> str:
    """Write a power of ten as an exponent: ` × 10^{−3}` gives e-3."""
    power = re.sub(r"\s", "", power)
    letter = power[0] if power[0] in "eE" else "e"
    digits = re.sub(r"^(?:[eE]|[×x*·⋅]10)|[\^(){}]", "", power).translate(_LOWERED)
    return letter + re.sub(f"[{MINUS}]", "-", digits)


def _value_of(expression: str) -> str:
    """Work out a fraction or a root: `1/√(2)` gives 0.7071067812, and `1/0` gives nothing."""
    try:
        return f"{_evaluated(expression):#.{WORKED_OUT_DIGITS}g}"
    except (ZeroDivisionError, OverflowError):
        return ""


def _evaluated(expression: str) -> float:
    if quotient := re.fullmatch(rf"({_FACTOR})[/⁄]({_FACTOR})", expression):
        return _evaluated(quotient[1]) / _evaluated(quotient[2])
    if expression.startswith("("):
        return _evaluated(expression[1:-1])
    if "√" in expression:
        factor, _, radicand = expression.partition("√")
        return float(factor or 1) * math.sqrt(_evaluated(radicand))
    if "/" in expression:
        numerator, _, denominator = expression.partition("/")
        return float(numerator) / float(denominator)
    if not expression[-1].isdecimal():  # as in 1½
        return float(expression[:-1] or 0) + unicodedata.numeric(expression[-1])
    return float(expression)
