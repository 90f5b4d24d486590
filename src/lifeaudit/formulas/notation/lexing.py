"""From printed text to a flat list of items, with all that is only appearance left out."""

import re
import unicodedata
from dataclasses import replace

from lifeaudit.formulas.notation import vocabulary as known
from lifeaudit.formulas.notation.items import INVISIBLE, Item, Unreadable, ambiguous, item_at

_SCRIPTS = {"<super>": "^", "<sub>": "_"}
_MACRONS = "\u0304\u0305"
_UNSEEN = "\u2061\u2062\u200b\u2060\ufeff"  # such as the "function application" that Word inserts
_LATEX = re.compile(
    r"(?P<nothing>(?<![0-9])%[^\n]*|\$|\\(?:left|right)\s*\.|\\(?:label|tag\*?)\s*\{[^{}]*\})"
    r"|(?P<row>\\\\(?:\[[-0-9. ]+[a-z]{2}\])?)"
    r"|(?P<unequal>\\not\s*=)"
    r"|(?P<pause>\\hspace\*?\s*\{[^{}]*\})"
    r"|(?P<reals>\\(?:mathbb|Bbb|mathcal|mathfrak)\s*(?:\{\s*R\s*\}|R))"
    r"|\\(?:mathit|operatorname)\s*\{\s*(?P<word>[A-Za-z](?:[A-Za-z0-9]|\\_)+)\s*\}"
    r"|\\begin\s*\{(?P<begin>[A-Za-z]+)\*?\}(?:\s*\{(?:[lcr| ]|@\{[^{}]*\}|\*?\{\w+\}|[0-9])+\})?"
    r"|\\end\s*\{(?P<end>[A-Za-z]+)\*?\}"
    r"|\\(?P<command>[A-Za-z]+|[\s\S])"
)
_TAKES_COLUMNS = ("array", "alignat", "alignedat")
_TEXT = re.compile(r"\\(?:text(?:rm|it|bf|normal)?|[mh]box)\s*\{([^{}$\\]*)")
_NUMBER = re.compile(r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?P<power>[eE][-+]?[0-9]+(?![0-9^]))?")
_SIGN = re.compile(r"\*\*|<=|>=|!=|:=|[\s\S]")


def is_latex(text: str) -> bool:
    return "\\" in text or "$" in text


def lex(text: str) -> list[Item]:
    """The items of the text, in which brackets are still of the kinds "open" and "close"."""
    items = _Lexer(text).run()
    letters = "".join(item.text for item in items)
    usual = {odd: plain for odd, plain in known.LETTER_VARIANTS.items() if plain not in letters}
    return [replace(item, text=item.text.translate(str.maketrans(usual))) for item in items]


def _style(sign: str) -> str:
    """Unicode's tag for how a sign differs from an ordinary one, such as "<super>"."""
    return unicodedata.decomposition(sign).partition(" ")[0]


def _upright(sign: str) -> str:
    """An italic or bold letter as the ordinary one. It takes one step, so ϑ does not become θ."""
    is_styled = _style(sign) in ("<font>", "<wide>") and sign not in "ℝℜℓ"
    if is_styled or sign in "\u00b5\u2126":  # the micro and ohm signs
        return chr(int(unicodedata.decomposition(sign).split()[-1], 16))
    return sign


def _is_letter(sign: str) -> bool:
    return sign.isalpha() and _style(sign) not in _SCRIPTS and sign not in known.SIGNS


class _Lexer:
    def __init__(self, text: str) -> None:
        self.text, self.is_latex = "".join(map(_upright, text)), is_latex(text)
        self.items: list[Item] = []
        self.place, self.spaces = 0, 0
        self.environments: list[bool] = []  # whether each that is open holds cases

    def run(self) -> list[Item]:
        while self.place < len(self.text):
            self.place = self.read()
        return self.items

    def add(self, kind: str, text: str = "") -> None:
        if self.spaces > 1:
            self.items.append(Item("gap", " ", self.place))
        self.items.append(Item(kind, text, self.place, spaced=self.spaces > 0))
        self.spaces = 0

    def read(self) -> int:
        """Add what stands at the present place, and return the place after it."""
        text, sign = self.text, self.text[self.place]
        if self.is_latex and (match := _LATEX.match(text, self.place)):
            return self.latex(match)
        if match := _NUMBER.match(text, self.place):
            return self.number(match)
        if _is_letter(sign):
            return self.letters()
        if _style(sign) in _SCRIPTS:
            return self.script()
        if sign in "\n\r":
            self.add("pause" if self.is_latex else "line", " ")
        elif sign == "~" and self.is_latex:
            self.spaces += 1
        elif sign.isspace():
            self.spaces = max(self.spaces, 1) if self.is_latex else self.spaces + 1
        elif sign in "{}" and self.is_latex:
            self.add("open" if sign == "{" else "close", INVISIBLE)
        elif sign in _MACRONS and item_at(self.items, len(self.items) - 1).kind == "letters":
            self.bar_last_letter()
        elif _style(sign) == "<fraction>":
            self.vulgar_fraction(sign)
        elif sign not in _UNSEEN:
            signs = _SIGN.match(text, self.place).group()  # type: ignore[union-attr]
            self.sign(signs)
            return self.place + len(signs)
        return self.place + 1

    def sign(self, sign: str) -> None:
        if sign in known.OPENING:
            self.add("open", known.OPENING[sign])
        elif sign in known.CLOSING:
            self.add("close", known.CLOSING[sign])
        elif sign in known.SIGNS:
            self.add(known.SIGNS[sign], sign)
        elif sign == "∞":
            self.add("name", "inf")
        elif sign == "√":
            self.add("function", "sqrt")
        else:
            raise Unreadable(f"{sign!r} has no meaning here", self.place)

    def number(self, match: re.Match[str]) -> int:
        digits = match.group()
        if (power := match["power"]) and self.is_latex:
            stem = digits.removesuffix(power)
            raise ambiguous(f"{stem}*10^({power[1:]})", f"{stem}*{power}", self.place)
        digits = digits.removesuffix(".")  # a full stop
        self.add("number", digits)
        return self.place + len(digits)

    def letters(self) -> int:
        end = self.place
        while end < len(self.text) and (
            _is_letter(self.text[end]) or self.text[end] in "0123456789"
        ):
            end += 1
        run = self.text[self.place : end]
        if self.is_latex and run not in known.FUNCTIONS:  # where a digit is no part of a name
            run = re.split("[0-9]", run)[0]
        if run.lower() in known.CONNECTIVES:
            self.add("break", run.lower())
        elif run.lower() in known.OTHERWISE:
            self.add("otherwise", run)
        elif unicodedata.normalize("NFD", run[-1])[-1] in _MACRONS:  # one sign, as Ḡ is
            self.add("letters", run[:-1] + unicodedata.normalize("NFD", run[-1])[0])
            self.bar_last_letter()
        else:
            self.add("letters", run)
        return self.place + len(run)

    def bar_last_letter(self) -> None:
        run = self.items.pop()
        if len(run.text) > 1:
            self.items.append(replace(run, text=run.text[:-1]))
        self.items.append(replace(run, text=run.text[-1], barred=True))

    def script(self) -> int:
        """Raised or lowered signs, as in x⁻¹, are read as LaTeX's x^{-1}."""
        end, style = self.place, _style(self.text[self.place])
        while end < len(self.text) and _style(self.text[end]) == style:
            end += 1
        ordinary = unicodedata.normalize("NFKC", self.text[self.place : end])
        self.add(_SCRIPTS[style], _SCRIPTS[style])
        try:
            self.braced(_Lexer(ordinary).run())
        except Unreadable as error:
            raise Unreadable(error.problem, self.place) from None
        return end

    def vulgar_fraction(self, sign: str) -> None:
        self.add("\\frac", sign)
        for digits in unicodedata.normalize("NFKC", sign).split("⁄"):
            self.braced(_Lexer(digits).run())

    def braced(self, items: list[Item]) -> None:
        self.add("open", INVISIBLE)
        self.items += [replace(item, place=self.place) for item in items]
        self.add("close", INVISIBLE)

    def latex(self, match: re.Match[str]) -> int:
        kind = str(match.lastgroup)
        if kind == "command":
            self.require_no_prose()
            self.command(match[kind])
        elif kind == "word":
            word = match[kind].replace("\\_", "_")
            self.add("letters" if word in known.FUNCTIONS else "name", word)
        elif kind == "begin":
            self.begin(match[kind])
            if match[kind] not in _TAKES_COLUMNS:
                return self.text.index("}", self.place) + 1
        elif kind == "end":
            holds_cases = bool(self.environments) and self.environments.pop()
            self.add(*(("close", "cases") if holds_cases else ("pause", " ")))
        elif kind == "unequal":
            self.sign("≠")
        elif kind != "nothing":
            self.add(kind, match.group())
        return match.end()

    def require_no_prose(self) -> None:
        """The letters of a word in \\text{…} must not be taken for factors."""
        text = _TEXT.match(self.text, self.place)
        if not text or self.text[: self.place].rstrip("{ ").endswith("_"):
            return
        words = (*known.CONNECTIVES, *known.OTHERWISE, *known.FUNCTIONS, *known.NAME_OR_FUNCTION)
        for word in re.findall("[A-Za-z]{2,}", text[1]):
            if word not in words and word.lower() not in words:
                problem = f"leave out the word {word}; if it is a name, write \\mathit{{{word}}}"
                raise Unreadable(problem, self.place)

    def begin(self, environment: str) -> None:
        """An array that follows a brace holds cases. Any other environment is only layout."""
        holds_cases = environment.endswith("cases")
        for index in reversed(range(len(self.items))):
            item = self.items[index]
            if item.kind == "open" and item.text == "{" and not holds_cases:
                del self.items[index]
                holds_cases = True
            if item.kind not in ("pause", "gap") and (item.kind, item.text) != ("open", INVISIBLE):
                break
        self.environments.append(holds_cases)
        self.add(*(("open", "cases") if holds_cases else ("pause", " ")))

    def command(self, word: str) -> None:
        if word in known.LETTER_COMMANDS:
            self.add("letters", known.LETTER_COMMANDS[word])
        elif word in known.CONSTRUCTIONS:
            self.add(known.CONSTRUCTIONS[word], f"\\{word}")
        elif word in known.FUNCTIONS:
            self.add("function", known.FUNCTIONS[word])
        elif word in (*known.NAME_OR_FUNCTION, "Pr"):
            self.add("name", word)
        elif word in known.PRINTED:
            self.sign(known.PRINTED[word])
        elif word in known.PAUSES:
            self.add(known.PAUSES[word], " ")
        elif word in known.SPACES:
            self.spaces += 1
        elif word not in known.APPEARANCE:
            raise Unreadable(f"\\{word} has no meaning here", self.place)
