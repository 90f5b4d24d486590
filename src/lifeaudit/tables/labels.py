"""Telling that two labels are the same, however each is dressed."""

import re
from collections.abc import Iterable

from lifeaudit.reading.headers import fold

_CITATION = re.compile(r"\s*\[[\d\s,–-]+\]$")
_LAST_BRACKETS = re.compile(r"\s*\(.*\)\W*$")


def without_brackets(label: str) -> str:
    """Return a label without the brackets at its end: KwW(a, b) gives KwW."""
    return _LAST_BRACKETS.sub("", label)


def bare_name(label: str) -> str:
    """Return a model's label without its brackets or the word "model": GW model gives GW."""
    return re.sub(r"(?i:\s+(distribution|model))$", "", without_brackets(label))


def label_key(label: str) -> str:
    """Return a label's letters and digits before any brackets: Kw-W(a, b) [12] gives kww."""
    return re.sub(r"[\W_]", "", fold(bare_name(_CITATION.sub("", label))))


def labelled(label: str, labels: Iterable[str]) -> str | None:
    """Return the one of `labels` that this label is, or None if there is not exactly one."""
    candidates = list(labels)
    for form in (str.strip, without_brackets, label_key):
        matches = [other for other in candidates if form(other) == form(label) != ""]
        if len(matches) == 1:
            return matches[0]
    return None
