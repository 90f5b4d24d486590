"""The words of a plain formula, and errors that point to one."""

import re
from typing import NamedTuple

from lifeaudit.errors import InputError

MAX_LENGTH = 2000

# What a word processor or a PDF puts in place of the plain signs.
_SIGNS = {"**": "^", "−": "-", "–": "-", "·": "*", "⋅": "*", "×": "*", "≤": "<=", "≥": ">="}
_SIGNS |= {"[": "(", "]": ")", "{": "(", "}": ")", "\n": ";", "\r": ";"}
_NAMES = {"π": "pi", "∞": "inf"}
_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)"
    r"|(?P<name>∞|[^\W\d_¹²³⁰-⁹ⁿ][^\W¹²³⁰-⁹ⁿ]*)"
    r"|(?P<sign>\*\*|<=|>=|[-+*/^()\[\]{},;=<>\n\r−–·⋅×≤≥])"
    r"|(?P<space>\s)"
)


class Token(NamedTuple):
    kind: str  # "number", "name", "end", or the sign itself
    text: str
    place: int


class FormulaError(InputError):
    """An error in a formula. With a `place`, the message quotes the text and marks it there."""

    def __init__(self, problem: str, text: str = "", place: int | None = None) -> None:
        if place is not None:
            before, after = text[max(place - 30, 0) : place], text[place : place + 15]
            shown = "…" * (place > 30) + f"{before}▶{after}" + "…" * (len(text) > place + 15)
            shown = "".join(x if x.isprintable() else " " for x in shown)
            problem = f'at character {place + 1} of the formula, "{shown}": {problem}'
        super().__init__(problem)


def require_short(text: str) -> None:
    if len(text) > MAX_LENGTH:
        raise FormulaError(f"a formula has at most {MAX_LENGTH:,} characters, not {len(text):,}")


def tokenize(text: str) -> list[Token]:
    require_short(text)
    tokens, place = [], 0
    while place < len(text):
        if not (found := _TOKEN.match(text, place)):
            raise FormulaError(f"{text[place]!r} has no meaning here", text, place)
        kind, word = str(found.lastgroup), found.group()
        if kind == "sign":
            tokens.append(Token(_SIGNS.get(word, word), word, place))
        elif kind != "space":
            tokens.append(Token(kind, _NAMES.get(word, word), place))
        place = found.end()
    return [*tokens, Token("end", "", len(text))]
