"""Numbers and labels as text that is safe in each format."""

import re
import unicodedata

import numpy as np

_GREEK = dict(
    zip(
        "αβγδεζηθικλμνξπρστυφχψω",
        [
            "alpha",
            "beta",
            "gamma",
            "delta",
            "epsilon",
            "zeta",
            "eta",
            "theta",
            "iota",
            "kappa",
            "lambda",
            "mu",
            "nu",
            "xi",
            "pi",
            "rho",
            "sigma",
            "tau",
            "upsilon",
            "phi",
            "chi",
            "psi",
            "omega",
        ],
        strict=True,
    )
)
_LATEX = {
    **{letter: f"$\\{name}$" for letter, name in _GREEK.items()},
    **{character: f"\\{character}" for character in "&%$#_{}"},
    **{character: f"${character}$" for character in "<>|*"},
    **{digit: f"$_{value}$" for value, digit in enumerate("₀₁₂₃₄₅₆₇₈₉")},
    **{digit: f"$^{value}$" for value, digit in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "[": "{[}",
    "]": "{]}",
    "−": "$-$",
    "∞": r"$\infty$",
    "→": r"$\to$",
    "×": r"$\times$",
    "√": r"$\surd$",
    "≥": r"$\geq$",
    "≤": r"$\leq$",
    "′": "$'$",
}


def number(value: float, decimals: int | None = None, significant: int = 6) -> str:
    """For people: a true minus sign, ∞, and nothing for NaN."""
    if np.isnan(value):
        return ""
    if np.isinf(value):
        text = "∞" if value > 0 else "-∞"
    elif value == round(value) and abs(value) < 1e9 and decimals is None:
        text = f"{value:.0f}"
    elif decimals is None or abs(value) >= 1e6:
        text = re.sub(r"e\+?(-?)0*", r"e\1", f"{value:.{significant if decimals is None else 3}g}")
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
    return "".join(_LATEX.get(character, character) for character in printable(text))


def csv_text(text: str) -> str:
    """A spreadsheet would run a cell that starts like a formula."""
    return (
        "'" + printable(text) if text.lstrip().startswith(("=", "+", "-", "@")) else printable(text)
    )


def plot_text(text: str) -> str:
    """Matplotlib would read text between dollar signs as mathematics."""
    return printable(text).replace("$", r"\$")
