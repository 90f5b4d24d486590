"""A parameter's symbol as papers print it: with a hat, spelled out, or with a subscript."""

import re
import unicodedata
from collections.abc import Collection

from lifeaudit.reading.headers import fold

HATS = "\u0302\u0303\u0304\u0305ˆ"
_DECORATION = re.compile(
    rf"[{HATS}]|^\^|\^$|^hat[ _(]+|[ _.-]?hat$"
    r"|(?<=.)[ _^]*[({]?(?:mle|MLE|ML)[)}]?$|(?<=[^a-zA-Z])[ _]*ml$"
)


def bare(symbol: str) -> str:
    """Return a symbol without its hat or a subscript that names the estimator: θ̂mle gives θ."""
    text = unicodedata.normalize("NFD", symbol.strip())
    text = _DECORATION.sub("", _DECORATION.sub("", text))  # it may have both
    if text.count(")") > text.count("("):
        text = text.removesuffix(")")
    text = re.sub(r"([_^])\{(\w+)\}", r"\1\2", text)
    return unicodedata.normalize("NFC", text).strip()


def has_hat(symbol: str) -> bool:
    """Say whether a symbol is marked as an estimate, as α̂ and alpha_hat are."""
    return bool(_DECORATION.search(unicodedata.normalize("NFD", symbol.strip())))


def spelled(symbol: str) -> str:
    """Return a symbol in Latin letters, so that α₁, α_{1} and alpha1 all give alpha1."""

    def name(letter: re.Match[str]) -> str:
        word = unicodedata.name(letter[0], "").split(" ")[-1].replace("LAMDA", "LAMBDA")
        return word.capitalize() if letter[0].isupper() else word.lower()

    return re.sub(r"[Α-ω]", name, re.sub(r"[\s_{}]", "", unicodedata.normalize("NFKC", symbol)))


def parameter_named(text: str, names: Collection[str]) -> str | None:
    """Return the one of `names` that the text spells. Case counts only where it has to."""
    for form in (str, spelled, lambda symbol: fold(spelled(symbol))):
        matches = [name for name in names if form(name) == form(text)]
        if len(matches) == 1:
            return matches[0]
    return None
