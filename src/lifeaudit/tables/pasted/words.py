"""The words of a line of pasted text, each with its place in the line."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from itertools import accumulate
from typing import NamedTuple

from lifeaudit.tables import vocabulary
from lifeaudit.tables.entries import MINUS, entries

IsOneLabel = Callable[[str], bool]
LONGEST_LABEL = 6  # words
LABEL_DECIMALS = 2  # that a true value seldom exceeds
# A word runs on through brackets, and around the signs that bind a number to its neighbour.
_WORD = re.compile(
    rf"(?:[<>≤≥] ?|\([^()]*\)|\[[^\[\]]*\]|\{{[^{{}}]*\}}| {{0,3}}[=±] {{0,3}}| × ?(?=10)"
    rf"|× (?=10)|(?<=\d[eE]) ?[{MINUS}] ?(?=\d)|\S)+"
)
_LEVEL = re.compile(r"[\d.,]+ ?%")
_STARS = re.compile(r"(?<=\d) (?:\*{1,3}|\.)\s*$")  # of significance, as R prints them


class Word(NamedTuple):
    """A piece of a line, from its character `start` up to `end`."""

    text: str
    start: float
    end: float

    @property
    def middle(self) -> float:
        return (self.start + self.end) / 2

    @property
    def is_value(self) -> bool:
        """Whether it is a number or a dash for one. `n = 20` may be a label, so it is none."""
        in_word = entries(self.text)
        return in_word is not None and not any(entry.name for entry in in_word)

    @property
    def is_number(self) -> bool:
        return self.is_value and bool(entries(self.text))

    @property
    def is_result(self) -> bool:
        """Whether it has more decimals than true values and sizes have, or an error in brackets."""
        in_word = entries(self.text) or []
        has_error = any(entry.bracketed for entry in in_word) and not in_word[0].bracketed
        return bool(in_word) and (self.decimals > LABEL_DECIMALS or has_error)

    @property
    def decimals(self) -> int:
        """The number of digits after its first decimal mark."""
        fraction = re.search(r"[.,](\d+)", self.text)
        return len(fraction[1]) if fraction else 0

    @property
    def is_symbol(self) -> bool:
        """Whether it looks like a parameter, as α̂, b, λ₁ and shape do."""
        text = unicodedata.normalize("NFKD", self.text)
        is_letter = re.fullmatch(r"[a-zΑ-ω]\W?\d?", text)
        return bool(is_letter or (text.islower() and vocabulary.terms("symbols").name_of(text)))

    @property
    def is_dash(self) -> bool:
        return bool(re.fullmatch(f"[{MINUS}]", self.text))

    def touches(self, following: "Word") -> bool:
        """Say whether only one space parts it from the word that follows."""
        return following.start - self.end <= 1


def joined(words: Sequence[Word]) -> Word:
    """Make one word of several."""
    return Word(" ".join(word.text for word in words), words[0].start, words[-1].end)


def grouped(words: Sequence[Word], belong_together: Callable[[Word, Word], bool]) -> list[Word]:
    """Join each word to what stands before it, wherever the two belong together."""
    groups: list[Word] = []
    for word in words:
        if groups and belong_together(groups[-1], word):
            groups[-1] = joined([groups[-1], word])
        else:
            groups.append(word)
    return groups


def parted(label: Word, is_one_label: IsOneLabel) -> list[Word]:
    """Part a label that can also be two, as Mean Bias can. Any other stays whole."""
    for space in re.finditer(" ", label.text):
        first = Word(label.text[: space.start()], label.start, label.start + space.start())
        second = Word(label.text[space.end() :], first.end + 1, label.end)
        are_labels = all(part.is_symbol or is_one_label(part.text) for part in (first, second))
        if are_labels and not second.text.startswith("("):
            return [first, second]
    return [label]


def words_of(line: str, is_one_label: IsOneLabel) -> list[Word]:
    """Split a line into the least pieces that can be cells: `W`, `1.4 (0.1)`, `Std. Error`."""
    line = _STARS.sub("", line)
    # An accent takes no room of its own.
    place = [0, *accumulate(0 if unicodedata.combining(letter) else 1 for letter in line)]
    words = []
    for match in _WORD.finditer(line):
        text = match[0].strip()
        start = match.start() + match[0].index(text)
        words.append(Word(text, place[start], place[start + len(text)]))
    return grouped(_with_labels_joined(_with_levels(words), is_one_label), _is_completed_by)


def _with_levels(words: list[Word]) -> list[Word]:
    """Join each level to its name, as in `Lower 95%`, or as in `95% CP` if the line has it so."""
    words = grouped(words, lambda word, following: following.text == "%" and word.is_number)
    levels = [index for index, word in enumerate(words) if _LEVEL.fullmatch(word.text)]

    def is_named_by(level: int, other: int) -> bool:
        if not 0 <= other < len(words):
            return False
        first, second = sorted([level, other])
        return words[first].touches(words[second]) and _has_level(words[other].text)

    come_first = not all(is_named_by(level, level - 1) for level in levels)
    firsts = set()
    for level in levels:
        if come_first and is_named_by(level, level + 1):
            firsts.add(words[level])
        elif is_named_by(level, level - 1):
            firsts.add(words[level - 1])
    return grouped(words, lambda word, _: word in firsts)


def _has_level(name: str) -> bool:
    """Say whether a name is that of an interval's coverage, length or limit."""
    quantities = vocabulary.quantities_named(name.partition("(")[0], "simulation")
    return bool(quantities) and quantities[0] in vocabulary.kind_named("simulation").arguments


def _with_labels_joined(words: list[Word], is_one_label: IsOneLabel) -> list[Word]:
    """Join the longest runs of words that are known as one label."""
    has_numbers = any(word.is_number and word.decimals for word in words)
    labels = []
    start = 0
    while start < len(words):
        run = words[start : start + 1]
        for word in words[start + 1 : start + LONGEST_LABEL]:
            is_decimal = has_numbers and word.is_value and not word.text.isdecimal()
            if not run[-1].touches(word) or is_decimal:
                break
            run.append(word)
        stands_alone = has_numbers and run[0].is_value
        lengths = () if stands_alone else range(len(run), 1, -1)
        length = next((n for n in lengths if _is_label(run[:n], is_one_label)), 1)
        labels.append(joined(run[:length]))
        start += length
    return labels


def _is_label(words: list[Word], is_one_label: IsOneLabel) -> bool:
    """Ask `is_one_label`, unless the words are more likely two headers that spell a third.

    As in `a b`, `c AIC`, `k̂ ML` and `Model a`, or with a last dash, which may be a minus.
    """
    first, rest = words[0], joined(words[1:])
    heading = vocabulary.terms("headings").name_of(first.text)
    if rest.is_symbol and heading in ("model", "method", "data"):
        return False
    is_own_label = rest.text.split()[0].isupper() and is_one_label(words[1].text)
    if first.is_symbol and (words[1].is_symbol or is_own_label):
        return False
    return not words[-1].is_dash and is_one_label(joined(words).text)


def _is_completed_by(word: Word, following: Word) -> bool:
    """Say whether two words are one, as `1.4 (0.1)`, `K-S (p)` and `a=1, b=2` are."""
    if not word.touches(following):
        return False
    if word.text.endswith((",", ";")):
        return True
    if following.text.startswith(("(", "[", "{")):
        is_number_first = following.is_number and not entries(word.text)
        is_closed = word.text.endswith((")", "]", "}")) and word.is_value and following.is_value
        return not is_closed and not is_number_first and not word.is_dash
    return False
