"""Numbers and labels as text that is safe in each format."""

import re
import unicodedata

import numpy as np

_SMALL = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau"
_CAPITAL = "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
GREEK = dict(
    zip(
        "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ",
        f"{_SMALL} upsilon phi chi psi omega {_CAPITAL}".split(),
        strict=True,
    )
)
# What LaTeX has without any package.
_MATHEMATICS = {
    "∞": "infty", "→": "to", "←": "leftarrow", "↔": "leftrightarrow", "↑": "uparrow",
    "↓": "downarrow", "⇒": "Rightarrow", "⇔": "Leftrightarrow", "×": "times", "√": "surd",
    "≥": "geq", "≤": "leq", "≈": "approx", "≠": "neq", "≡": "equiv", "∼": "sim", "≃": "simeq",
    "≅": "cong", "∝": "propto", "±": "pm", "∓": "mp", "·": "cdot", "⋅": "cdot", "÷": "div",
    "∑": "sum", "∏": "prod", "∫": "int", "∂": "partial", "∇": "nabla", "∈": "in", "∉": "notin",
    "⊂": "subset", "⊆": "subseteq", "∪": "cup", "∩": "cap", "∅": "emptyset", "∀": "forall",
    "∃": "exists", "ℓ": "ell", "≪": "ll", "≫": "gg", "∗": "ast", "⋆": "star", "∘": "circ",
    "•": "bullet", "∆": "Delta", "ϑ": "vartheta", "ϕ": "phi", "ς": "varsigma", "ϵ": "epsilon",
    "⊕": "oplus", "⊗": "otimes", "⊥": "perp", "∧": "wedge", "∨": "vee", "¬": "neg", "✓": "surd",
}  # fmt: skip
_LETTERS = {
    "ı": "i", "ß": "ss", "ø": "o", "Ø": "O", "ł": "l", "Ł": "L", "æ": "ae", "Æ": "AE", "œ": "oe",
    "Œ": "OE", "§": "S", "¶": "P", "†": "dag", "‡": "ddag", "£": "pounds", "€": "texteuro",
    "°": "textdegree", "©": "copyright", "‰": "textperthousand", "…": "ldots",
    "\\": "textbackslash", "~": "textasciitilde", "^": "textasciicircum",
}  # fmt: skip
_LATEX = {
    **{character: f"$\\{name}$" for character, name in (GREEK | _MATHEMATICS).items()},
    **{character: f"\\{name}{{}}" for character, name in _LETTERS.items()},
    **{character: f"\\{character}" for character in "&%$#_{}"},
    **{character: f"${character}$" for character in "<>|"},
    **{digit: f"$_{value}$" for value, digit in enumerate("₀₁₂₃₄₅₆₇₈₉")},
    **{digit: f"$^{value}$" for value, digit in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")},
    **dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο‘’‐‑⁄", "ABEZHIKMNOPTXo`'--/", strict=True)),
    **{
        "*": "{*}",
        "[": "{[}",
        "]": "{]}",
        "−": "$-$",
        "⁻": "$^-$",
        "′": "$'$",
        "–": "--",
        "—": "---",
    },
    **{"“": "``", "”": "''", "«": "``", "»": "''"},
}
# Each combining mark's command in text, and over a symbol.
_ACCENTS = {
    "\u0300": ("`", "grave"), "\u0301": ("'", "acute"), "\u0302": ("^", "hat"),
    "\u0303": ("~", "tilde"), "\u0304": ("=", "bar"), "\u0305": ("=", "bar"),
    "\u0306": ("u", "breve"), "\u0307": (".", "dot"), "\u0308": ('"', "ddot"),
    "\u030a": ("r", "mathring"), "\u030b": ("H", "ddot"), "\u030c": ("v", "check"),
    "\u0323": ("d", ""), "\u0326": ("c", ""), "\u0327": ("c", ""), "\u0328": ("c", ""),
}  # fmt: skip
# A number such as 5.6e−13, which a paper sets with a power of ten.
POWER_OF_TEN = re.compile(r"(?<![\w.])(\d+(?:\.\d+)?)e([-−+]?\d{1,3})(?!\w|\.\d)")


def number(
    value: float, decimals: int | None = None, significant: int = 6, zeros: bool = False
) -> str:
    """For people: a true minus sign, ∞, and nothing for NaN. `zeros` keeps the trailing ones."""
    if np.isnan(value):
        return ""
    if np.isinf(value):
        text = "∞" if value > 0 else "-∞"
    elif value == round(value) and abs(value) < 1e9 and decimals is None:
        text = f"{value:.0f}"
    elif decimals is None or abs(value) >= 1e6:
        text = f"{value:{'#' * zeros}.{significant if decimals is None else 3}g}".removesuffix(".")
        text = re.sub(r"e\+?(-?)0*", r"e\1", text)
    else:
        text = f"{value:z.{decimals}f}"
    return text.replace("-", "−")


def exact(value: float) -> str:
    """For programs: every digit, `inf`, and nothing for NaN."""
    return "" if np.isnan(value) else repr(float(value)).removesuffix(".0")


def printable(text: str) -> str:
    """Without the control characters that would steer a terminal."""
    return "".join("?" if unicodedata.category(c) in ("Cc", "Cf", "Cs") else c for c in text)


def latex(text: str) -> str:
    """For pdflatex without packages. A character that it lacks becomes its code, as [U+5BFF]."""
    plain, *rest = POWER_OF_TEN.split(text)
    pieces = [_escaped(plain)]
    for mantissa, power, plain in zip(rest[::3], rest[1::3], rest[2::3], strict=True):
        exponent = int(power.replace("−", "-"))
        pieces += [rf"${mantissa}{{\times}}10^{{{exponent}}}$", _escaped(plain)]
    return "".join(pieces)


def _escaped(text: str) -> str:
    pieces: list[str] = []
    for character in printable(text.replace("\n", " ").replace("\t", " ")):
        known = character in _LATEX
        for part in character if known else unicodedata.normalize("NFKD", character):
            if part in _ACCENTS and pieces:
                pieces[-1] = _accented(pieces[-1], *_ACCENTS[part])
            else:
                plain = part if part.isascii() else f"{{[}}U+{ord(part):04X}{{]}}"
                pieces.append(_LATEX.get(part, plain))
    return "".join(pieces)


def _accented(piece: str, in_text: str, in_mathematics: str) -> str:
    if piece.startswith("$\\") and in_mathematics:
        return f"$\\{in_mathematics}{{{piece.strip('$')}}}$"
    return f"\\{in_text}{{{piece}}}" if piece.isalpha() else piece


def csv_text(text: str) -> str:
    """A spreadsheet would run a cell that starts like a formula, unless it is a number."""
    if re.fullmatch(r"-[0-9]+(\.[0-9]+)?(e[-+]?[0-9]+)?", text):
        return text
    return (
        "'" + printable(text) if text.lstrip().startswith(("=", "+", "-", "@")) else printable(text)
    )


def plot_text(text: str) -> str:
    """Matplotlib would read text between dollar signs as mathematics."""
    return printable(text).replace("$", r"\$")
