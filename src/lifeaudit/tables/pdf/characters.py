"""What each glyph of a PDF is, where its font says so in one way or another.

A glyph that nothing identifies is `UNKNOWN`, which keeps its cell from being read as a number.
"""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from functools import lru_cache
from string import ascii_lowercase, ascii_uppercase, digits
from typing import NamedTuple

from fontTools.agl import toUnicode

Box = tuple[float, float, float, float]  # left, bottom, right and top, as a PDF has them
UNKNOWN = "\ufffd"
HAT, TILDE, BAR = "\u0302", "\u0303", "\u0304"
DASHES = "-−–—‐‑"
_ACCENTS = {
    "^": HAT, "ˆ": HAT, "˜": TILDE, "~": TILDE, "¯": BAR, "ˉ": BAR, "‾": BAR, "\u0305": BAR,
    "´": "\u0301", "`": "\u0300", "¨": "\u0308", "˘": "\u0306", "ˇ": "\u030c", "˙": "\u0307",
    "¸": "\u0327",
}  # fmt: skip
_LOOKALIKES = str.maketrans(
    {"µ": "μ", "∗": "*", "\u2126": "Ω", "∆": "Δ", "ℎ": "h", "\u00ad": "-", "ϕ": "φ", "ϵ": "ε"}
)
# TeX's own names for glyphs, without the endings that give their size.
_TEX_NAMES = {
    "hatwide": HAT, "hatwider": HAT, "hatwidest": HAT, "tildewide": TILDE, "tildewider": TILDE,
    "tildewidest": TILDE, "lscript": "ℓ", "prime": "′", "latticetop": "⊤", "negationslash": "/",
}  # fmt: skip
_SIZE_IN_NAME = re.compile(r"([bB]igg?|text|display|\d)$")


def _pairs(keys: Iterable[str], values: Iterable[str]) -> dict[str, str]:
    return dict(zip(keys, values, strict=True))


def _private(first: int, count: int) -> list[str]:
    return [chr(code) for code in range(first, first + count)]


# Word puts each character of the font Symbol at 0xF000 past its place in that font.
_SYMBOL = (
    _pairs(ascii_lowercase, "αβχδεφγηιφκλμνοπθρστυϖωξψζ")
    | _pairs(ascii_uppercase, "ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ")
    | _pairs("-¢£¥±³´¹»×Öå", "−′≤∞±≥×≠≈·√∑")
    | {same: same for same in " !%()*+,./:;<=>[]{|}" + digits}
)
# Typesetters' fonts that hold other characters in the places of the Latin ones, by the font's
# name. A key is the character that the font claims, or the name of the glyph. The rest are unknown.
_RECODED_FONTS = {
    r"AdvP4C4E74|TeX_CM_(Bold_)?Maths_Symbols": _pairs("¼ðÞþ½01jfgp", "=()+[′∞|{}√")
    | _pairs(["C138", "C1", "C2", "C3", "C6", "C20", "C21"], "]·×*±≤≥"),
    r"AdvP4C4E51|TeX_CM_(Bold_)?Maths_Italic": _pairs(":;=<>`‘@", ".,/<>ℓℓ∂"),
    r"AdvP4C4E46|TeX_CM_Maths_Extension": _pairs("bcdefg", HAT * 3 + TILDE * 3)
    | _pairs("pqrsPX", "√√√√∑∑"),
    r"AdvPSMP1[03]$": _pairs("abcdefghjklmnpqrsuvwx/CDHKRUWX", "αβγδεζηθκλμνξπρστφχψωφΓΔΘΛΣΦΨΩ"),
}
# Adobe's fonts have their proportional and old-style digits at fixed private codes.
_ADOBE_FONTS = re.compile(r"(Myriad|Minion|Warnock|AGaramond|ACaslon)Pro")
_ADOBE_DIGITS = (
    _pairs(["\uf639", "\uf6dc", *_private(0xF63A, 8)], digits)
    | _pairs(_private(0xF643, 10), digits)
    | _pairs(_private(0xF730, 10), digits)
)


class Ink(NamedTuple):
    """A glyph as the PDF has it, on a page that is turned to make it upright."""

    code: int  # in Unicode, as far as the font is to be believed; 0 if it gives none
    name: str  # in the font's program, if the code is in doubt
    font: str
    shape: Box  # the bounds of its outline, in ems from its origin
    turns: int  # quarter turns to the left, by which it is printed
    left: float
    right: float
    baseline: float  # grows down the page
    size: float


def identified(glyphs: Iterable[Ink]) -> Iterator[tuple[str, Ink]]:
    """Yield the text of each glyph that has any. An accent is a combining character."""
    first_half = 0
    for glyph in glyphs:
        code = glyph.code
        if 0xD800 <= code < 0xDC00:  # PDFium gives a letter such as 𝛼 in two halves
            first_half = code
            continue
        if 0xDC00 <= code < 0xE000 and first_half:
            code = 0x10000 + (first_half - 0xD800) * 0x400 + code - 0xDC00
        first_half = 0
        yield character(code, glyph.name, glyph.font, glyph.shape), glyph


@lru_cache(maxsize=20_000)
def character(code: int, name: str, font: str, shape: Box) -> str:
    """Say what a glyph is. What is printed as a dash is one, whatever its font calls it."""
    left, bottom, right, top = shape
    claimed = _claimed(chr(code) if code <= 0x10FFFF else UNKNOWN, name, font)
    if claimed.isspace() or min(right - left, top - bottom) < 0.005:
        is_blank = claimed.isspace() or (claimed == UNKNOWN and code != 0)
        return " " if is_blank else claimed
    if is_dash(shape):
        return claimed if claimed in DASHES else "−"
    floats_above = bottom > 0.4 and top - bottom < 0.35
    if claimed in _ACCENTS and (floats_above or claimed == "¸"):
        return _ACCENTS[claimed]
    is_too_low_for_a_digit = top - bottom < 0.33  # as an equals sign that is called 5
    return UNKNOWN if claimed.isdecimal() and is_too_low_for_a_digit else claimed


def is_dash(shape: Box) -> bool:
    """Say whether an outline, in ems from the baseline, is a bar at the height of a minus sign."""
    left, bottom, right, top = shape
    return top - bottom < 0.13 and 0.25 < right - left < 1.1 and bottom > 0.12 and top < 0.45


def _claimed(letter: str, name: str, font: str) -> str:
    """Give the character that a font's table of codes or its name for the glyph stands for."""
    for pattern, table in _RECODED_FONTS.items():
        if re.search(pattern, font) and (letter < "\u0100" or letter in table):
            return table.get(name) or table.get(letter) or UNKNOWN
    if "\uf020" <= letter <= "\uf0ff" and re.match(r"Symbol(MT)?\b", font):
        return _SYMBOL.get(chr(ord(letter) - 0xF000), UNKNOWN)
    if letter in _ADOBE_DIGITS and _ADOBE_FONTS.search(font):
        return _ADOBE_DIGITS[letter]
    text = _named(name) or letter
    if text != "\t" and any(unicodedata.category(one) in ("Cc", "Co", "Cs", "Cn") for one in text):
        return UNKNOWN
    is_styled = "\U0001d400" <= text <= "\U0001d7ff" or "ﬀ" <= text <= "ﬆ"
    return (unicodedata.normalize("NFKC", text) if is_styled else text).translate(_LOOKALIKES)


def _named(name: str) -> str:
    """Give the character for a glyph's name, such as alpha or parenleftbigg."""
    if re.fullmatch(r"uni[0-9a-fA-F]{8}", name):  # as FreeType numbers the glyphs without one
        return ""
    stem = _SIZE_IN_NAME.sub("", name) if re.match("[A-Za-z]{3}", name) else name
    of_stem = "" if toUnicode(stem).isdecimal() else toUnicode(stem)
    return toUnicode(name) or _TEX_NAMES.get(stem) or of_stem
