"""Where a plain formula has a meaning, but probably not the one that was meant."""

import re
import unicodedata
from collections.abc import Collection, Sequence

from lifeaudit.formulas.notation.vocabulary import GREEK
from lifeaudit.formulas.parser import Equation
from lifeaudit.formulas.writing import bases_of

_EULER = ("e", "E", "Exp", "EXP")
_PIECE = re.compile("|".join([*sorted(GREEK, key=len, reverse=True), r"\D[0-9]*"]))
_USUAL_NAMES = ("sd", "xm", "tm", "min", "max")


def cautions(
    equations: Sequence[Equation], variable: str, parameters: Collection[str]
) -> tuple[str, ...]:
    """A sentence for each doubt about the names of a formula."""
    bases = {base.text for equation in equations for base in bases_of(equation.body)}
    doubts = [_about_variable(equations, variable, parameters)]
    for name in parameters:
        others = {*parameters, variable} - {name}
        doubts.append(
            _about_constant(name, bases, others)
            or _about_lookalike(name, others)
            or _about_product(name, others, variable)
        )
    return tuple(filter(None, doubts))


def _ordinary(name: str) -> str:
    return unicodedata.normalize("NFKC", name)


def _about_variable(
    equations: Sequence[Equation], variable: str, parameters: Collection[str]
) -> str:
    stated = next((one.argument for one in equations[::-1] if one.argument in parameters), "")
    is_used = any(name.text == variable for one in equations for name in one.body.names())
    if stated and (stated == equations[-1].argument or stated in "xty"):
        return (
            f"The left side names {stated}, but {stated} is a parameter here, and the variable is "
            f"{variable}. If {stated} is the variable, call it {'u' if variable == 'u' else 'x'}"
            + (f" and rename {variable}." if variable in "xu" and is_used else ".")
        )
    if not is_used and len(parameters) > 1:
        return (
            "The hazard does not depend on x, so it is constant, and all of "
            f"{', '.join(parameters)} are parameters. If one is the time, call it x."
        )
    return ""


def _about_constant(name: str, bases: Collection[str], others: Collection[str]) -> str:
    letter = _ordinary(name)
    follows_d = letter.replace("e", "d").replace("E", "D") in others  # as in a, b, c, d and e
    if letter in _EULER and (name in bases or (letter == "e" and not follows_d)):
        return f"{name} is a parameter here, and not Euler's number. For that, write exp(…)."
    if letter in ("Pi", "PI", "π") and name != "ϖ":
        return f"{name} is a parameter here, and not the constant. For that, write pi."
    return ""


def _about_lookalike(name: str, others: Collection[str]) -> str:
    def letter(text: str) -> str:
        return GREEK.get(text, _ordinary(text))

    twin = next((other for other in sorted(others) if letter(other) == letter(name)), None)
    if twin and (twin < name or twin in "xtu"):
        return f"{name} and {twin} are different names here. If they are one, write it in one way."
    if any(unicodedata.decomposition(sign).startswith("<super>") for sign in name):
        return f"{name} is one parameter here. For a power, write ^."
    return ""


def _about_product(name: str, others: Collection[str], variable: str) -> str:
    pieces = _PIECE.findall(_ordinary(name))
    if len(pieces) < 2 or "_" in name or name in _USUAL_NAMES:
        return ""
    is_timed = len(pieces) == 3 and pieces[-1] == variable == "x"
    has_greek = not name.isascii() and any(piece in GREEK.values() for piece in pieces)
    if len(pieces) == 2 or is_timed or has_greek or {*pieces} <= {*others}:
        return f"{name} is one parameter here. For a product, write {'*'.join(pieces)}."
    return ""
