"""What a test compares, from a label such as "KwW vs Weibull" or "H0: a = b = 1 vs H1: not H0"."""

import re
import unicodedata
from collections.abc import Callable
from typing import NamedTuple

from lifeaudit.tables.entries import entries
from lifeaudit.tables.symbols import bare
from lifeaudit.tables.vocabulary import line_pattern

_NAME = r"[^\W\d][\w{}]*"
_EQUATION = re.compile(rf"((?:{_NAME}\s*(?:=|→|->)\s*)+)([^=→,;]+?(?:,\d+)?)")
_TUPLES = re.compile(r"\(([^()=]+)\)\s*=\s*\(([^()=]+)\)")
_BETWEEN_EQUATIONS = re.compile(rf"\s*(?:[,;&]|\band\b|(?<=\d)\s)\s*(?={_NAME}\s*(?:=|→|->))")
_GLOSSED = re.compile(r"(.+?)\s*(?:\((.+)\)|(?::|,|\bwith\b)\s*(.+))")


class Hypotheses(NamedTuple):
    """The models that a label names, in its order, and the values of its null hypothesis."""

    models: list[str]
    held: dict[str, float]


def hypotheses_in(text: str, is_model: Callable[[str], bool]) -> Hypotheses | None:
    """Read a label of a test, or return None unless all of it is understood.

    "GW vs Weibull (a = 1)" gives the models GW and Weibull, and holds a at 1.
    """
    if "=" not in text and not line_pattern("versus").search(text) and is_model(text):
        return Hypotheses([text], {})
    plain = re.sub(r"H\s?_?\{?([01aA])\}?(?!\w)", r"H\1", unicodedata.normalize("NFKC", text))
    whole = Hypotheses([], {})
    for part in filter(str.strip, line_pattern("versus").split(plain)):
        side = _side(line_pattern("hypothesis").sub("", part.strip(" .,;")).strip(), is_model)
        if side is None or (side.held and whole.held):
            return None
        whole = Hypotheses(whole.models + side.models, whole.held | side.held)
    return whole if len(whole.models) <= 2 else None


def _side(text: str, is_model: Callable[[str], bool]) -> Hypotheses | None:
    """Read one hypothesis: a model, some held values, both, or the denial of the other."""
    if held := _held(text):
        return Hypotheses([], held)
    if "=" not in text and is_model(text):
        return Hypotheses([text], {})
    if line_pattern("denial").fullmatch(text):
        return Hypotheses([], {})
    if glossed := _GLOSSED.fullmatch(text):
        outside, inside = glossed[1], glossed[2] or glossed[3]
        inside = line_pattern("hypothesis").sub("", inside)
        for name, equations in ((outside, inside), (inside, outside)):
            if (held := _held(equations)) and "=" not in name and is_model(name):
                return Hypotheses([name], held)
    return None


def _held(text: str) -> dict[str, float]:
    """Read `a = b = 1, c → ∞` or `(a, b) = (1, 2)`. Any other text holds nothing."""
    if tuples := _TUPLES.fullmatch(text):
        names, values = (re.split("[,;]", side) for side in tuples.groups())
        if len(names) != len(values):
            return {}
        text = "; ".join(f"{name} = {value}" for name, value in zip(names, values, strict=True))
    held: dict[str, float] = {}
    for part in _BETWEEN_EQUATIONS.split(text.strip()):
        equation = _EQUATION.fullmatch(part.strip())
        value = _number(equation[2].strip()) if equation else None
        if equation is None or value is None:
            return {}
        held |= {bare(name): value for name in re.findall(_NAME, equation[1])}
    return held


def _number(text: str) -> float | None:
    if re.fullmatch(r"\+?(∞|inf(inity)?)", text):
        return float("inf")
    numbers = entries(text.removesuffix("+"), "," if "," in text else ".") or []
    is_one_value = len(numbers) == 1 and not numbers[0].rank and numbers[0].text[0] not in "<>"
    return float(numbers[0].text) if is_one_value else None
