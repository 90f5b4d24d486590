"""Words that stand side by side, and whether they look like prose or like a table's row."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from statistics import median

from lifeaudit.tables.entries import MINUS
from lifeaudit.tables.pdf.characters import UNKNOWN
from lifeaudit.tables.pdf.words import Word, on_baselines

SAME_ROW = 0.3  # ems, by which the baselines in a row may differ
WIDEST_SPACE = 0.85  # ems; a wider gap parts two cells
PROSE_WORDS = 6
_NUMBER = re.compile(rf"[(\[<>≤≥+{MINUS}]*[.,]?[\d{UNKNOWN}](?![\d.,]*[^\W\deE]{{2}})")
_PLAIN_WORD = re.compile(r"\W?[^\W\d_][^\W\d_A-Z]+(-[^\W\d_]+)*\W{0,2}")


def is_number(word: Word) -> bool:
    """Say whether a word starts as a number does. Its digits may be unknown."""
    return bool(_NUMBER.match(word.text))


@dataclass(eq=False)
class Row:
    """Words on one baseline, from the left. It is a whole line, or only a phrase of one."""

    words: list[Word]

    @property
    def left(self) -> float:
        return self.words[0].left

    @cached_property
    def right(self) -> float:
        return max(word.right for word in self.words)

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def middle(self) -> float:
        return (self.left + self.right) / 2

    @cached_property
    def baseline(self) -> float:
        return median(word.baseline for word in self.words)

    @cached_property
    def size(self) -> float:
        return median(word.size for word in self.words)

    @property
    def top(self) -> float:
        return self.baseline - 0.75 * self.size

    @cached_property
    def text(self) -> str:
        return " ".join(word.text for word in self.words)

    @cached_property
    def phrases(self) -> list["Row"]:
        """Its parts, between which there is more than a space."""
        return self.parts(WIDEST_SPACE)

    def parts(self, widest_space: float) -> list["Row"]:
        """Cut it at each gap of more than so many ems."""
        parts = [[self.words[0]]]
        for word in self.words[1:]:
            if word.left - parts[-1][-1].right > widest_space * self.size:
                parts.append([])
            parts[-1].append(word)
        return [self] if len(parts) == 1 else [Row(part) for part in parts]

    @cached_property
    def numbers(self) -> list[Word]:
        return list(filter(is_number, self.words))

    @cached_property
    def n_plain_words(self) -> int:
        return sum(1 for word in self.words if _PLAIN_WORD.fullmatch(word.text))

    @cached_property
    def has_values(self) -> bool:
        """Whether it is mostly numbers, or has one that is set apart after some label."""
        n_stated = sum(1 for word in self.words if word.text.endswith("="))  # as in n = 50
        if 2 * (len(self.numbers) - n_stated) >= max(len(self.words), 3):
            return True
        if re.fullmatch(r"\W?\d+[.,]\d{3,}\W?", self.phrases[0].text):
            return True
        return any(
            is_number(phrase.words[0])
            and phrase.n_plain_words <= 1  # such as a unit
            and not re.fullmatch(r"\(\d{1,2}(\.\d\d?)?\)", phrase.text)  # it numbers an equation
            for phrase in self.phrases[1:]
        )

    @cached_property
    def is_prose(self) -> bool:
        """Whether it has a run of ordinary words, and no values."""
        has_run = any(
            phrase.n_plain_words >= max(PROSE_WORDS, len(phrase.words) / 3)
            and phrase.width > self.width / 3
            for phrase in self.phrases
        )
        return has_run and not self.has_values


def rows_of(words: Iterable[Word]) -> list[Row]:
    """Sort words into rows, from the top."""
    return [Row(line) for line in on_baselines(words, SAME_ROW)]
