"""Looking a phrase up in vocabulary.yaml, the one list of what labels mean."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

import yaml

from lifeaudit.tables.transcript import ALTERNATIVE, ESTIMATE

DASHES = r"\-−–‐‑—﹣"  # for a class of characters
_ORDINALS = {"first": "1st", "second": "2nd", "third": "3rd", "fourth": "4th", "fifth": "5th"}
_SIGNS = {
    # A dash is a minus at the start, or before a log-likelihood. In K-S it is a hyphen.
    rf"^\s*[{DASHES}](?=\s*[\w(])|(?<![\w)])[{DASHES}](?=\s*(?i:2|log|ln|ll?\b))": " minus ",
    r"\|([^|]+)\|": r" abs \1 ",
    r"[*∗⋆]\s*(?=(?i:log|ln|l))": " ",  # a product, as in -2*logLik
    r"[*∗⋆]": " star ",
    r"(?<![a-z]{3})['’′]": " prime ",  # but not in Akaike's
    "%": " percent ",
    "√": " root ",
    "[∑Σ](?= ?[Rr]ank)": " sum ",
}


@cache
def _file() -> dict[str, Any]:
    loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
    text = Path(__file__).with_name("vocabulary.yaml").read_text(encoding="utf-8")
    return dict(yaml.load(text, loader))


def with_signs_spelled(text: str) -> str:
    """Return the text with a word for each sign that matters: −ℓ* gives "minus l star"."""
    text = unicodedata.normalize("NFKC", text)
    for sign, word in _SIGNS.items():
        text = re.sub(sign, word, text)
    return text.strip()


def letters(phrase: str) -> str:
    """Return a phrase as the patterns see it: "Std. Dev" gives StdDev, and Q(0.25) Qat0.25."""
    text = re.sub(r"\(\s*(?=\.?\d)", "at", with_signs_spelled(phrase))
    text = re.sub(rf"(?i)\b({'|'.join(_ORDINALS)})(?= (raw|central|moment))", _ordinal, text)
    text = unicodedata.normalize("NFKD", text.replace("ı", "i"))
    return re.sub(r"[^\w.]|_|\.(?!\d)", "", text)


def _ordinal(word: re.Match[str]) -> str:
    return _ORDINALS[word[0].lower()]


def _compiled(pattern: str) -> re.Pattern[str]:
    """Compile a pattern of the file, with its parts put in and its capitals kept as capitals."""
    pattern = re.sub(r"(?<!\?P)<(\w+)>", lambda part: f"(?:{_file()['parts'][part[1]]})", pattern)
    pattern = re.sub(r"(?<!\(\?)[A-Z]", r"(?-i:\g<0>)", pattern)
    return re.compile(pattern.replace(" ", ""), re.IGNORECASE)


class Terms:
    """A list of our names, each with the patterns for what papers call it."""

    def __init__(self, *lists: Mapping[str, str | list[str]]) -> None:
        entries = [entry for patterns in lists for entry in patterns.items()]
        self._patterns = [
            (name, _compiled(pattern))
            for name, listed in entries
            for pattern in ([listed] if isinstance(listed, str) else listed)
        ]
        usual_names = (name.split(ALTERNATIVE)[0] for name, _ in entries if "#" not in name)
        self._own = {letters(name): name for name in usual_names}
        self._seen: dict[str, str] = {}

    def name_of(self, phrase: str) -> str:
        """Return our name for the whole phrase, or an empty string if it has none."""
        if phrase not in self._seen:
            self._seen[phrase] = self._search(letters(phrase))
        return self._seen[phrase]

    def _search(self, text: str) -> str:
        for name, pattern in self._patterns:
            if match := pattern.fullmatch(text):
                return _with_number(name, match["number"]) if "#" in name else name
        return self._own.get(text, "")


def _with_number(name: str, digits: str) -> str:
    """Put a number into a name: quantile(#%) and 95 give quantile(0.95)."""
    if "#%" in name:
        return name.replace("#%", f"{float(digits) / 100:g}") if 0 < float(digits) < 100 else ""
    if "0.#" in name:
        return name.replace("0.#", f"{float('0.' + digits):g}")
    return name.replace("#", f"{float(digits):g}")


@dataclass(frozen=True)
class Kind:
    """What sets one kind of table apart. vocabulary.yaml describes the fields."""

    quantities: Terms
    facts: list[str]
    example: str
    of_parameter: list[str] | None = None
    estimate: str = ""
    follows: Mapping[str, str] = field(default_factory=dict)
    arguments: Mapping[str, str] = field(default_factory=dict)
    letters: Mapping[str, str] = field(default_factory=dict)
    under_argument: Mapping[str, str] = field(default_factory=dict)
    counts: list[str] = field(default_factory=list)
    percent: list[str] = field(default_factory=list)
    of_any_test: Mapping[str, str] = field(default_factory=dict)

    @property
    def lists_estimates(self) -> bool:
        """Whether it prints single estimates, so that a cell may have one for each parameter."""
        return self.estimate == ESTIMATE

    def states(self, topic: str) -> bool:
        """Say whether its labels may state a fact on this topic."""
        return topic in self.facts

    def is_test(self, quantity: str) -> bool:
        """Say whether a quantity is a statistic that may have a p-value."""
        return quantity in self.follows and quantity != ESTIMATE

    def has_parameter(self, quantity: str) -> bool:
        """Say whether a quantity belongs to one parameter, as a bias does and AIC does not."""
        if self.of_parameter is None:
            return self.states("parameter")
        return quantity in self.of_parameter


@cache
def kind_named(name: str) -> Kind:
    """Return a kind of table: fits, properties, simulation, summary or tests."""
    settings = dict(_file()["kinds"][name])
    lists = [settings.pop("quantities")]
    if "also" in settings:
        lists.append(_file()["kinds"][settings.pop("also")]["quantities"])
    return Kind(Terms(*lists), **settings)


@cache
def terms(section: str) -> Terms:
    """Return a list that all kinds share: `headings`, `methods`, `filler` and so on."""
    patterns = _file()[section]
    return Terms({section: patterns} if isinstance(patterns, str) else patterns)


@cache
def line_pattern(name: str) -> re.Pattern[str]:
    """Return a pattern for text as it is printed: `caption`, `page`, `counter` and so on."""
    return re.compile(_file()[name].replace(" ", ""), re.IGNORECASE)


def quantities_named(header: str, kind: str) -> list[str]:
    """Return our names for what a header may mean, the usual one first, or none if it is unknown.

    In a simulation, "Std Dev" gives [sd], and AB gives [bias, absolute_bias, mae].
    """
    table = kind_named(kind)
    name = table.quantities.name_of(header)
    if not name and (glossed := re.fullmatch(r"([^()]+)\(([^()]+)\)", header.strip())):
        outside, inside = (table.quantities.name_of(part) for part in glossed.groups())
        name = outside if inside in outside.split(ALTERNATIVE) else ""  # as in Mean (μ)
    lacks_argument = table.arguments.get(name, "level") != "level"
    return name.split(ALTERNATIVE) if name and not lacks_argument else []
