"""From the text of one label to its facts. Every word of it has to be understood."""

import re
import unicodedata
from dataclasses import replace

from lifeaudit.tables.context import Context
from lifeaudit.tables.entries import entries
from lifeaudit.tables.labels import labelled
from lifeaudit.tables.language.facts import (
    AT,
    DATA,
    LEVEL,
    METHOD,
    MODEL,
    Label,
    N,
    value_of,
)
from lifeaudit.tables.language.words import Words, is_symbol
from lifeaudit.tables.symbols import HATS, bare
from lifeaudit.tables.vocabulary import DASHES, kind_named, letters, line_pattern, terms

IGNORE = "ignore"
LONGEST_LABEL = 300  # characters; anything longer is prose
_NAME = r"(?:[^\W\d][\w\u0302{}]*)"
_VALUE = rf"[+{DASHES}]?\s?(?:[\d.√/¼-¾⅐-⅞]|,(?=\d)|(?<=[√/])\([\d./]+\)|(?<=\d)[eE][-+]?\d)+"
_CHAIN = re.compile(rf"((?:{_NAME}\s*=\s*)+)({_VALUE})(?![\w^%(])")
_TUPLES = re.compile(r"\(([^()=]+)\)\s*=\s*(\((?:[^()]|\([^()]*\))+\))")
_COMMAND = re.compile(r"\\[A-Za-z]{2,}")


def _pattern_for(phrase: str) -> str:
    """Return a pattern for the user's phrase as whole words, whatever its hats and dashes."""
    pieces = []
    for character in unicodedata.normalize("NFD", phrase.strip()):
        if re.fullmatch(rf"[\s{DASHES}]", character):
            pieces.append(rf"[\s{DASHES}]*")
        elif character not in HATS:
            pieces.append(re.escape(character) + f"[{HATS}]?")
    case = "i" if len(phrase) > 2 else ""  # B and b may well be two things
    return rf"(?<![^\W_])(?{case}:{''.join(pieces)})(?![^\W_]|[\u0300-\u036f])"


class _Phrasebook:
    """The user's phrases, each with what it stands for, to be found wherever they stand."""

    def __init__(self, meanings: dict[str, str]) -> None:
        phrases = sorted(filter(str.strip, meanings), key=len, reverse=True)
        self._meanings = [meanings[phrase] for phrase in phrases]
        self._pattern = re.compile("|".join(f"({_pattern_for(phrase)})" for phrase in phrases))

    def _meaning(self, match: re.Match[str]) -> str:
        return self._meanings[(match.lastindex or 1) - 1]

    def translated(self, text: str) -> str:
        """Return the text with each phrase replaced by what it stands for."""
        if not self._meanings:
            return text
        decomposed = unicodedata.normalize("NFD", text)
        return unicodedata.normalize("NFC", self._pattern.sub(self._meaning, decomposed))

    def taken_from(self, text: str) -> tuple[list[str], str]:
        """Return what the phrases in the text stand for, and the text without them."""
        if not self._meanings:
            return [], text
        decomposed = unicodedata.normalize("NFD", text)
        meanings = [self._meaning(match) for match in self._pattern.finditer(decomposed)]
        return meanings, unicodedata.normalize("NFC", self._pattern.sub(" ", decomposed))


class LabelReader:
    """Reads the labels of one table, with the vocabulary and with what the study says."""

    def __init__(self, context: Context, mark: str = ".") -> None:
        self.context, self.mark = context, mark
        self.kind = kind_named(context.kind)
        self.words = Words(self.kind, context.parameters)
        # A number can be translated as a whole label, but not wherever its digits stand.
        worded = {key: ours for key, ours in context.columns.items() if not entries(key, mark)}
        self._columns = _Phrasebook(worded)
        self._methods = _Phrasebook(dict(context.methods))
        self._data_sets = _Phrasebook(dict(context.data_sets))
        self._read: dict[str, Label] = {}
        self._models: dict[str, bool] = {}

    def read(self, text: str) -> Label:
        """Return what a label says. "Bias of β̂, n = 50" gives a quantity, a parameter and n."""
        if text not in self._read:
            self._read[text] = self._meaning(text)
        return self._read[text]

    def translated(self, text: str) -> str:
        """Return a label in our words, as far as `columns` gives them."""
        columns = self.context.columns
        if text in columns:
            return columns[text]
        same = [key for key in columns if len(key) > 2 and _folded(key) == _folded(text) != ""]
        if len(same) == 1:
            return columns[same[0]]
        ours, name_of = self._columns.translated(text), self.kind.quantities.name_of
        # A known name stays whole: {Value: neg_loglik} says nothing about "p-value".
        return text if ours != text and name_of(text) and not name_of(ours) else ours

    def is_model(self, text: str) -> bool:
        """Say whether a label names a model, of the study or of the catalogue."""
        if text not in self._models:
            is_ours = labelled(text, self.context.models) is not None
            could_be = 0 < len(text) <= LONGEST_LABEL and self.kind.states(MODEL)
            self._models[text] = could_be and (
                is_ours or self.context.parameters_of(text) is not None
            )
        return self._models[text]

    def method_named(self, text: str) -> str:
        """Return our name for the method that the whole label is, or "" if it is none."""
        methods, rest = self._methods.taken_from(text)
        if len(methods) == 1 and not letters(rest):
            return methods[0]
        return terms("methods").name_of(self.translated(text))

    def numbers(self, text: str) -> list[float]:
        """Return the numbers of a label such as (0.5, 2), or none if it has anything else."""
        text = line_pattern("counter").sub("", text).strip()
        listed = entries(text, self.mark) or []
        are_plain = all(
            entry.text and not entry.name and not entry.rank and entry.text[0] not in "<>"
            for entry in listed
        )
        return [float(entry.text) for entry in listed] if are_plain else []

    def not_understood(self, text: str, word: str = "") -> Label:
        """Return the label for a text that is not understood, which says what would settle it."""
        key = word or text
        if not re.fullmatch(r"\w[\w .-]*", key):
            key = "'" + key.replace("'", "''") + "'"
        return Label(
            doubt=f"{text[:80]!r} is not understood; `columns` can say what it means, as in "
            f"{{{key}: {self.kind.example}}}, or leave its numbers out, with {{{key}: {IGNORE}}}"
        )

    def is_one_label(self, phrase: str) -> bool:
        """Say whether these words of pasted text make one label. "K-S p-value" makes two."""
        words = phrase.split()
        if not words or re.fullmatch(f"[{DASHES}]", words[-1]):  # a sign, or a dash for nothing
            return False
        if all(len(word) == 1 and word.isalnum() for word in words):  # symbols may spell anything
            return False
        context = self.context
        own = {_folded(key) for key in (*context.columns, *context.data_sets, *context.methods)}
        if _folded(phrase) in own or self.is_model(phrase) or re.fullmatch(r"[zt] value", phrase):
            return True
        if line_pattern("counter").fullmatch(phrase) or line_pattern("data").fullmatch(phrase):
            return True
        if of_symbol := re.fullmatch(r"(.+?)(?: of (\S+)| \((\S+)\))", phrase):
            names_one = len(of_symbol[1].split()) == 1 or self.is_one_label(of_symbol[1])
            return names_one and not self.read(phrase).doubt
        return self.words.is_one_term(self.translated(phrase))

    def _meaning(self, printed: str) -> Label:
        if len(printed) > LONGEST_LABEL:
            return self.not_understood(printed[:40])
        data_sets, text = self._data_sets.taken_from(printed)
        text = self.translated(text.strip())
        if re.search(rf"\b{IGNORE}\b", text):
            return Label(left_out=True)
        if command := _COMMAND.search(text):
            return self.not_understood(printed, command[0])
        if heads := self._heads_several(text):
            return Label(heads=heads)
        label = self._phrase(text, printed)
        if label.doubt and self.kind.states(DATA) and line_pattern("data_word").search(printed):
            return Label({DATA: printed})  # an unknown data set is not taken for any other
        if len(set(data_sets)) > 1:
            return self.not_understood(printed)
        if data_sets:
            return replace(label.stating({DATA: data_sets[0]}), heads=())
        return label

    def _phrase(self, text: str, printed: str) -> Label:
        values, rest = self._assignments(text)
        methods, rest = self._methods.taken_from(rest)
        if self.kind.states(AT):  # elsewhere "Set II" and "II" may be data sets or models
            rest = line_pattern("counter").sub(" ", rest).strip()
        if self.mark == ",":
            rest = re.sub(r"(?<=\d),(?=\d)", ".", rest)
        label, unknown = self.words.read(rest)
        if unknown or len(set(methods)) > 1:
            partly_known = label.facts or values or methods
            is_findable = len(unknown) == 1 and unknown[0] in re.findall(r"[^\s()\[\],;]+", printed)
            return self.not_understood(printed, unknown[0] if partly_known and is_findable else "")
        if methods:
            label = replace(label.stating({METHOD: methods[0]}), heads=())
        if values:
            label = replace(label.stating(values), heads=())
        return label

    def topic_of(self, name: str) -> str:
        """Return the topic of the value in `name = 2`, or "" if a label can state none such."""
        parameter = self.words.parameter(name)
        if parameter and self.kind.states(AT):
            return value_of(parameter)
        heading = terms("headings").name_of(name)
        if heading in (N, LEVEL) and heading in self.kind.facts:
            return heading
        return self.kind.letters.get(name, "")

    def _assignments(self, text: str) -> tuple[dict[str, str | float], str]:
        """Return the values in `a = b = 1` and `(a, b) = (1, 2)`, and the text that is left."""
        values: dict[str, str | float] = {}

        def take(names: list[str], numbers: list[float], whole: str) -> str:
            if self.kind.states(DATA) and names == [N]:  # as in "Data set I (n = 20)"
                return " "
            topics = [self.topic_of(name.strip()) for name in names]
            if not all(topics) or len(numbers) != len(topics) or values.keys() & set(topics):
                return whole
            values.update(zip(topics, numbers, strict=True))
            return " "

        def take_tuples(match: re.Match[str]) -> str:
            return take(re.split("[,;]", match[1]), self.numbers(match[2]), match[0])

        def take_chain(match: re.Match[str]) -> str:
            names = [name.strip() for name in match[1].split("=")[:-1]]
            return take(names, self.numbers(match[2].rstrip(".")) * len(names), match[0])

        text = re.sub(r"(?i)sample size\s*(?:\(?n\)?\s*)?[=:]\s*(?=\d)", "n = ", text)
        rest = _CHAIN.sub(take_chain, _TUPLES.sub(take_tuples, text))
        return values, rest.strip()

    def _heads_several(self, text: str) -> tuple[str, ...]:
        r"""Return the topics of a header such as (α, β), or of a corner such as n\θ."""
        listed = re.fullmatch(r"(?:([^()]*)\()?([^()]+[,;\\/][^()]+?)\)?", text.strip(" ↓→"))
        if not listed or (listed[1] and self.read(listed[1]).facts):
            return ()
        topics: list[str] = []
        for name in re.split(r"[,;\\/]", listed[2]):
            label, unknown = self.words.read(name.strip(" ↓→"))
            if unknown or len(label.heads) != 1:
                return ()
            topics += label.heads
        return tuple(topics)

    def symbols(self, text: str) -> list[str]:
        """Return the symbols of a list such as (α, β̂), or none if it has anything else."""
        names = [bare(name) for name in re.split(r"[,;]", text.strip().strip("()"))]
        are_symbols = all(is_symbol(name, self.context.parameters) for name in names)
        return names if are_symbols else []


def _folded(text: str) -> str:
    return letters(text).casefold()
