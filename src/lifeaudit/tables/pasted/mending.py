"""Undoing what `pdftotext` does to accents, exponents and fractions. Each line keeps its number."""

import re

HAT = "\u0302"
# TeX's wide hat has the code of a b. It comes out after its letter, or starts a new line.
_WIDE_HAT = re.compile(r"(?<![^\W\d])([α-ω])b(?!\w)")
_HAT_ON_NEW_LINE = re.compile(r" *b(?= |$)")
_LONE_LETTER = re.compile(rf"(?<![^\W\d])[a-zα-ω](?![^\W\d]|{HAT})")
_ONLY_DIGITS = re.compile(r" *[−-]?\d\d?(?: +[−-]?\d\d?)* *")
_GAP_OF_EXPONENT = re.compile(
    r"(?<=\([A-Z]) (?=\))|(?<=× 10)(?= |$)(?! [−-]\d\d?\b(?!\.))"
)  # as in E(X )
GONE = "\0"  # for a line that has been joined to another, and is no blank line
REACH = 3  # characters, by which a hat may have drifted from its letter


def mended(texts: list[str]) -> list[str]:
    """Put hats and exponents back in their lines. A line that this empties is marked as gone."""
    texts = [_WIDE_HAT.sub(rf"\1{HAT}", text) for text in texts]
    for index in reversed(range(1, len(texts))):
        above, text = texts[index - 1].rstrip(), texts[index]
        whole = (
            _with_hat(above, text) or _with_exponents(above, text) or _with_numerator(above, text)
        )
        if whole:
            texts[index - 1], texts[index] = whole, GONE
    # An exponent that cannot be put back must not leave E(X) behind.
    return [_GAP_OF_EXPONENT.sub("^{?}", text) for text in texts]


def _with_hat(above: str, text: str) -> str:
    """Join a line that starts with a hat to the one that it continues, or give nothing."""
    hat = _HAT_ON_NEW_LINE.match(text)
    if hat is None or "  " not in above + text:
        return ""
    rest = text[hat.end() :]
    rest_start = len(text) - len(rest.lstrip())
    letters = [one for one in _LONE_LETTER.finditer(above) if abs(one.end() - hat.end()) <= REACH]
    if not letters or (rest.strip() and rest_start <= len(above) - REACH):
        return ""
    end = letters[-1].end()
    start = above[:end] + HAT + above[end:]
    return f"{start.ljust(rest_start - 1)}  {rest.lstrip()}".rstrip()


def _with_exponents(above: str, text: str) -> str:
    """Fill the gaps of a line with the digits that stand alone above it, or give nothing."""
    exponents = above.split()
    if not _ONLY_DIGITS.fullmatch(above) or len(exponents) != len(_GAP_OF_EXPONENT.findall(text)):
        return ""
    raised = str.maketrans("0123456789−-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻")
    return _GAP_OF_EXPONENT.sub(lambda _: exponents.pop(0).translate(raised), text)


def _with_numerator(above: str, text: str) -> str:
    """Mark a row's label as unknown if a lone digit stands on it, as in a stacked fraction."""
    if not re.fullmatch(r" *\d", above):
        return ""
    column = len(above) - 1
    if not re.match(rf" {{{column}}}\d  +\S", text):
        return ""
    return f"{above}?{text[column]} {text[column + 3 :]}"
