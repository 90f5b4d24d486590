"""The words of a label, taken from left to right, and each time as many as make one term."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from lifeaudit.tables.language.facts import (
    ANYTHING,
    AT,
    COUNTER,
    FIXED,
    LABEL,
    LEVEL,
    METHOD,
    MODEL,
    P_VALUE,
    PARAMETER,
    QUANTITY,
    RANK,
    READ_LIKE,
    SECOND,
    TRUE,
    Label,
    clash,
    overlaid,
    value_of,
)
from lifeaudit.tables.symbols import bare, has_hat, parameter_named, spelled
from lifeaudit.tables.transcript import ALTERNATIVE
from lifeaudit.tables.vocabulary import DASHES, Kind, terms, with_signs_spelled

LONGEST_TERM = 7  # words, as in "maximum product of spacings estimator"
LOWEST_LEVEL = 0.5  # a smaller percentage is more likely an error rate, or a share censored
USUAL_LEVELS = ("80", "90", "95", "99")
# The fact that a kind of table must have, for a heading to mean anything in it.
_FACT_BEHIND = {LABEL: MODEL, FIXED: MODEL, TRUE: AT}
_IN_ANY_KIND = (PARAMETER, COUNTER, RANK, ANYTHING)
# Any character but these may change a label's meaning, as those of ∆AIC and Bias/α do.
_SIGN = re.compile(rf"""[^\w\s\u0300-\u036f()\[\]{{}},;:.{DASHES}'"’^$&#!?|·†‡§↓→]""")
_WORD = re.compile(rf"\d*\.\d+|(?:[^\W_]|[\u0300-\u036f])+(?:\.\d+)?|{_SIGN.pattern}")
_TRANSFORMED = (r"(?i:log|ln)[\s_]*\(?(.+?)\)?", r"1\s*/\s*(.+)", r"(.+?)(?:²|\^\{?2\}?)")


def is_symbol(text: str, parameters: Sequence[str]) -> bool:
    """Say whether a text looks like an estimate's symbol: b, λ_2, log(σ), 1/θ or "shape (α)"."""

    def is_plain(symbol: str) -> bool:
        symbol = bare(symbol)
        is_letter = re.fullmatch(r"[^\W\d_](\s?_?\d{1,2}|_\w{1,2})?|[α-ω]\w?", symbol)
        return bool(
            is_letter or parameter_named(symbol, parameters) or terms("symbols").name_of(symbol)
        )

    if not re.match(r"[\w(]", text) or text.startswith("χ"):  # −α is not α, and χ² is a test
        return False
    if is_plain(text):
        return True
    if any((form := re.fullmatch(pattern, text)) and is_plain(form[1]) for pattern in _TRANSFORMED):
        return True
    glossed = re.fullmatch(r"([^()]+?)\s*\(([^()]+)\)", text)
    if not glossed or not all(map(is_plain, glossed.groups())):
        return False
    return bool(re.search(r"(?i)shape|scale|rate|loc", text))  # but S(t) is a function


class _Word(NamedTuple):
    text: str
    start: int
    end: int


def _split(phrase: str) -> list[_Word]:
    return [_Word(match[0], *match.span()) for match in _WORD.finditer(phrase)]


def _unclosed(text: str, opening: str, closing: str) -> int:
    """Count the brackets of one sort that a text opens and does not close."""
    return text.count(opening) - text.count(closing)


class Words:
    """Reads phrases with one kind's part of the vocabulary, and a model's parameters."""

    def __init__(self, kind: Kind, parameters: Sequence[str]) -> None:
        self.kind, self.parameters = kind, parameters
        # With true values the model is known, so its own names are used. Otherwise rows may have
        # any model, and a symbol stays as it is printed.
        self.has_one_model = kind.states(AT)

    def parameter(self, text: str) -> str:
        """Return the parameter that the text is, or "". Beside a parameter s, S may be skewness."""
        symbol = bare(text)
        name = parameter_named(symbol, self.parameters) or ""
        is_exact = spelled(name) == spelled(symbol)
        if name and not is_exact and not has_hat(text):
            means_more = self.kind.quantities.name_of(text) or symbol in ("N", "Q", "F", "R")
            name = "" if means_more else name
        return name if self.has_one_model or not name else symbol

    def read(self, text: str) -> tuple[Label, list[str]]:
        """Return what a phrase says, and the words in it that are not understood."""
        if re.fullmatch(r"\([^()]+\)", text) and self.parameter(text[1:-1]):
            text = text[1:-1]
        if symbol := self._symbol(text):
            return self._symbol_alone(symbol, text), []
        if topic := self.kind.letters.get(text):
            return Label(heads=(topic,)), []
        phrase = with_signs_spelled(text)
        words = _split(phrase)
        label, unknown = Label(), []
        while words:
            for count in range(min(len(words), LONGEST_TERM), 0, -1):
                term = self._term(phrase, words[:count], label)
                if term and (added := self._added(label, term, phrase[: words[0].start])):
                    label = added
                    break
            else:
                unknown.append(words[0].text)
            words = words[count:]
        if label.left_out and label.facts and "rank" not in text.casefold():  # as in "Total MSE"
            return Label(), [text]
        return label, unknown

    def is_one_term(self, text: str) -> bool:
        """Say whether the whole phrase is a single term, as "Std. Error" is and "α SE" is not."""
        phrase = with_signs_spelled(text)
        words = _split(phrase)
        if len(words) > 1 and terms("filler").name_of(words[-1].text):
            is_named_closer = words[-1].text.casefold().startswith(("stat", "test", "dist", "star"))
            if is_named_closer and self.kind.quantities.name_of(phrase[: words[-1].start]):
                return True  # as in "KS statistic"
        return bool(self._symbol(text) or (words and self._term(phrase, words, Label())))

    def _symbol(self, text: str) -> str:
        """Return the parameter that a whole label is, or "" if it is none."""
        if name := self.parameter(text):
            return name
        may_be_any_symbol = self.kind.states(PARAMETER) and not self.has_one_model
        if not (may_be_any_symbol and is_symbol(text, self.parameters)):
            return ""
        quantity = self.kind.quantities.name_of(text)
        is_hatted_letter = has_hat(text) and "loglik" not in quantity
        return bare(text) if not quantity or is_hatted_letter else ""

    def _symbol_alone(self, name: str, text: str) -> Label:
        """Return the label of a symbol, which may head estimates, or without a hat true values."""
        facts = {PARAMETER: name} if self.kind.states(PARAMETER) else {}
        if facts and self.has_one_model and re.search(r"(?i).mle?\W*$", text):  # as in α̂_{MLE}
            facts[METHOD] = "mle"
        may_head_values = self.has_one_model and not (facts and has_hat(text))
        return Label(facts, (value_of(name),) if may_head_values else ())

    def _term(self, phrase: str, words: list[_Word], so_far: Label) -> Label | None:
        """Return what these words say as one term, or None if they are not one."""
        text = phrase[words[0].start : words[-1].end]
        if _SIGN.search(text):
            is_separator = text in ("/", "±")
            return self._separator(phrase[words[0].end :], so_far) if is_separator else None
        if self._takes_parameter(so_far) and (name := self._parameter_in_phrase(text, so_far)):
            return Label({PARAMETER: name})
        if self._ends_in_parameter(phrase, words) or self._names_two(text):
            return None
        if self.kind.states(LEVEL) and (level := self._level(text, so_far)):
            return level
        quantity = self.kind.quantities.name_of(text)
        if quantity and not quantity.endswith("_p"):  # K-S and its p-value are two terms
            return Label({QUANTITY: quantity})
        if self.kind.states(METHOD) and (method := terms("methods").name_of(text)):
            return Label({METHOD: method})
        if heading := self._heading(text):
            return Label(left_out=True) if heading == RANK else Label(heads=(heading,))
        is_per_cent = text == "percent" and so_far.quantity in self.kind.percent
        return Label() if is_per_cent or terms("filler").name_of(text) else None

    def _separator(self, following: str, so_far: Label) -> Label | None:
        """Accept the stroke in Bias/MSE, which parts two names, but not the one in Bias/α."""
        is_between_names = so_far.facts and self.read(following.strip())[0].quantity
        return Label() if is_between_names else None

    def _takes_parameter(self, so_far: Label) -> bool:
        if not self.kind.states(PARAMETER) or PARAMETER in so_far.facts:
            return False
        return not so_far.is_specific or self.kind.has_parameter(so_far.quantity)

    def _parameter_in_phrase(self, text: str, so_far: Label) -> str:
        text += "}" * _unclosed(text, "{", "}") + ")" * _unclosed(text, "(", ")")
        if re.search(r"(?i)[^a-z]mle?\W*$", text):  # in α_{MLE}, the method is a term of its own
            return ""
        name = self.parameter(text)
        if not name and (so_far.facts or re.fullmatch("[α-ω]\u0302?|.\u0302", text)):
            name = self._symbol(text)
        return unicodedata.normalize("NFC", name)

    def _names_two(self, text: str) -> bool:
        """Say whether the text has two names, as "Mean (MSE" has, unlike "Mean MSE"."""
        parts = re.split(r"[(\[,]", text, maxsplit=1)
        return len(parts) == 2 and all(map(self.kind.quantities.name_of, parts))

    def _ends_in_parameter(self, phrase: str, words: list[_Word]) -> bool:
        """Say whether the words only spell a term by chance, as MSE(s) spells "mses"."""
        if len(words) < 2 or "-" in phrase[words[0].end : words[-1].start]:
            return False
        for symbol, rest in ((words[-1], words[:-1]), (words[0], words[1:])):
            others = phrase[rest[0].start : rest[-1].end]
            quantity = self.kind.quantities.name_of(others)
            is_of_one = self.kind.has_parameter(quantity) if quantity else False
            is_method = self.kind.states(METHOD) and terms("methods").name_of(others)
            if (is_of_one or is_method) and self.parameter(symbol.text):
                return True
        return False

    def _level(self, text: str, so_far: Label) -> Label | None:
        """Read a level: "95 percent", or after a name such as CP also 95 and 0.95, or CP95."""
        match = re.fullmatch(r"([^\W\d]*)(\d\d(?:\.\d+)?|0?\.\d+)(\s+percent)?", text)
        if not match:
            return None
        name, digits, per_cent = match.groups()
        level = float(digits) / 100 if float(digits) > 1 else float(digits)
        if not LOWEST_LEVEL <= level < 1:
            return None
        label = Label({LEVEL: round(level, 6)})
        if per_cent and not name:
            return label
        if name:
            spelled_out = {"L": "lower", "U": "upper"}.get(name, name)  # as in L95%
            label = label.stating({QUANTITY: self.kind.quantities.name_of(spelled_out)})
        quantity = label.quantity if name else so_far.quantity
        looks_like_one = per_cent or digits in USUAL_LEVELS or "." in digits
        return label if looks_like_one and self.kind.arguments.get(quantity) == LEVEL else None

    def _heading(self, text: str) -> str:
        heading = terms("headings").name_of(text)
        applies = heading in _IN_ANY_KIND or _FACT_BEHIND.get(heading, heading) in self.kind.facts
        return READ_LIKE.get(heading, heading) if applies else ""

    def _added(self, label: Label, term: Label, before: str) -> Label | None:
        """Return the label with one more term, or None if the two cannot stand together."""
        is_in_brackets = _unclosed(before, "(", ")") + _unclosed(before, "[", "]") > 0
        if term.left_out and is_in_brackets and label.facts:  # as in "AIC (rank)"
            return label.stating({SECOND: RANK})
        if term.quantity and label.quantity not in (term.quantity, P_VALUE):
            is_set_apart = is_in_brackets or before.rstrip().endswith(("/", "±", ","))
            if label.quantity and is_set_apart:
                return _with_second(label, term.quantity)
            names_estimates = label.facts.keys() & {PARAMETER, METHOD} or PARAMETER in label.heads
            if is_in_brackets and names_estimates:  # as in "α̂ (SE)" and "Parameters (SE)"
                return _with_second(label, term.quantity)
        if clash(label, term, self.kind):
            return None
        both = overlaid(label, term, self.kind)
        if TRUE in (*label.heads, *term.heads):
            return replace(both, heads=(TRUE,))
        # In "Estimator of α", the first word heads nothing.
        return replace(both, heads=() if both.facts else label.heads or term.heads)


def _with_second(label: Label, name: str) -> Label | None:
    """Add a second name to a label. In "Skewness (β₁)" it only says the first again."""
    own, others = label.quantity.split(ALTERNATIVE), name.split(ALTERNATIVE)
    if set(own) & set(others):
        return label.stating({QUANTITY: ALTERNATIVE.join(dict.fromkeys(own + others))})
    return None if SECOND in label.facts else label.stating({SECOND: name})
