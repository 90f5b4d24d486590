"""Which of a paper's data sets a caption or a heading names."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from lifeaudit.reading.headers import fold

STEM = 5  # letters, by which "fibres" and "fibre" are the same word
_ROMAN = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X")
_ORDINALS = {
    "first|1st|primeiro": 1, "second|2nd|segundo": 2, "third|3rd|terceiro": 3,
    "fou?rth|4th|quarto": 4, "fifth|5th": 5, "sixth|6th": 6,
}  # fmt: skip
_DATA_SET = r"(?:data\s?-?sets?|data|dados|conjunto(?: de dados)?|veri seti|application|example)"
_NUMERAL = rf"(?:\d\d?|(?-i:{'|'.join(reversed(_ROMAN))}|[A-F]))(?![\w-]|[.,]\d)"
_NUMBERED = re.compile(
    rf"(?i)\b{_DATA_SET}\s?[-#(]?\s?(?P<numeral>{_NUMERAL})(?P<more>\s?(?:,|and|e|&)\s{_NUMERAL})?"
    rf"|\b(?P<ordinal>{'|'.join(_ORDINALS)})\s"
    rf"(?:(?:real|life|lifetime|set of)[ -]){{0,2}}{_DATA_SET}"
)
_BEFORE_DATA = re.compile(r"((?:[\w'’-]+\s){1,4})data(?:\s?sets?)?\b")
_AFTER_DATA = re.compile(r"\bdata(?:\s?sets?)? (?:on|of|from) (?:the )?([\w-]+(?: (?!and)[\w-]+)?)")
_PREPOSITION = re.compile(r".*\b(?:for|to|of|on|from|using|with|under|in|and)\s")
_SAYS_NOTHING = {"the", "real", "given", "this", "these", "both", "two", "three", "all", "above"}


class Introduced(NamedTuple):
    """How the paper introduces one of its data sets."""

    ordinal: int | None
    words: str


class Named(NamedTuple):
    """What a caption says of its data: which list it names, or that it names none of the lists."""

    name: str = ""
    is_other: bool = False


def ordinals_in(text: str) -> list[int]:
    """List the data sets that a text numbers: "the first data set and Data Set II" gives [1, 2]."""
    ordinals = []
    for match in _NUMBERED.finditer(text):
        if match["ordinal"]:
            word = match["ordinal"].lower()
            ordinals += [value for words, value in _ORDINALS.items() if re.fullmatch(words, word)]
        else:
            numerals = [match["numeral"], *re.findall(r"\w+$", match["more"] or "")]
            ordinals += map(_value_of, numerals)
    return ordinals


def _value_of(numeral: str) -> int:
    if numeral in _ROMAN:
        return _ROMAN.index(numeral) + 1
    return int(numeral) if numeral.isdigit() else ord(numeral) - ord("A") + 1


def data_named(text: str, lists: Mapping[str, Introduced]) -> Named:
    """Find the list that a caption or a heading names, by number or as in "flood data"."""
    if ordinals := set(ordinals_in(text)):
        names = [name for name, data in lists.items() if {data.ordinal} == ordinals]
    elif stems := _stems_before_data(text):
        names = [name for name, data in lists.items() if stems <= _stems(data.words)]
    else:
        return Named()
    return Named(names[0]) if len(names) == 1 else Named(is_other=True)


def _stems_before_data(text: str) -> set[str]:
    """Give the words that name data: "the flood data" and "the data on floods" give {flood}."""
    match = _BEFORE_DATA.search(text.casefold())
    words = _PREPOSITION.sub("", match[1]).split() if match else []
    stems = _stems(" ".join(word for word in words if word not in _SAYS_NOTHING))
    after = _AFTER_DATA.search(text.casefold())
    return stems or _stems(after[1] if after else "")


def _stems(text: str) -> set[str]:
    return {word.removesuffix("s")[:STEM] for word in re.findall(r"[^\W\d]{3,}", fold(text))}
