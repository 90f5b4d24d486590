"""The plain text of a piece of LaTeX. Nothing is run or expanded."""

import re
import unicodedata

MAX_NESTING = 40  # of braces and arguments, far below Python's limit on recursion
_TOKEN = re.compile(r"\\[a-zA-Z]+|\\.|.", re.DOTALL)
_TOKEN_OR_RUN = re.compile(rf"[^\\^_{{}}$~]+|{_TOKEN.pattern}", re.DOTALL)
_OPTIONS = r"(?:\s*\[[^\]]{0,500}\])*"  # bounded, as many unclosed brackets would take long
# Placeholders, so that digits which print apart from a number never run into it.
_SMALLER, _EDGE_OF_FRACTION = "\x01", "\x02"

_SYMBOLS = {
    "ell": "ℓ", "pm": "±", "textpm": "±", "times": "×", "texttimes": "×", "cdot": "·", "ast": "*",
    "star": "*", "textasteriskcentered": "*", "ne": "≠", "neq": "≠",
    "le": "≤", "leq": "≤", "leqslant": "≤", "ge": "≥",
    "geq": "≥", "geqslant": "≥", "textless": "<", "lt": "<", "textgreater": ">", "gt": ">",
    "log": "log ", "ln": "ln ", "exp": "exp", "max": "max", "min": "min", "approx": "≈",
    "simeq": "≈", "infty": "∞", "dagger": "†", "dag": "†", "ddagger": "‡", "ddag": "‡",
    "textendash": "–", "textemdash": "—", "textminus": "-", "dots": "…", "ldots": "…",
    "cdots": "…", "vdots": "…", "prime": "′", "sum": "∑",
    "vert": "|", "lvert": "|", "rvert": "|", "mid": "|", "textbar": "|", "lbrace": "{",
    "rbrace": "}", "lbrack": "[", "rbrack": "]", "percent": "%", "i": "ı", "ss": "ß", "o": "ø",
    "downarrow": "↓", "rightarrow": "→", "to": "→", "backslash": "/", "textbackslash": "/",
    "setminus": "/", "colon": ":", "sim": "~", "in": "∈", "int": "∫", "prod": "∏",
    "partial": "∂", "circ": "∘", "textdegree": "°", "textquotesingle": "'",
}  # fmt: skip
_SPACES = frozenset(
    {",", ";", ":", " ", "\n", "\\"}
    | {"quad", "qquad", "enspace", "thinspace", "space", "newline", "linebreak", "par", "hfill"}
)
_HATS = {
    "hat": "\u0302", "widehat": "\u0302", "tilde": "\u0303", "widetilde": "\u0303",
    "bar": "\u0304", "overline": "\u0304", "check": "\u030c", "breve": "\u0306", "dot": "\u0307",
}  # fmt: skip
_ACCENTS = {
    "'": "\u0301", "`": "\u0300", '"': "\u0308", "^": "\u0302", "~": "\u0303", ".": "\u0307",
    "=": "\u0304", "c": "\u0327", "u": "\u0306", "v": "\u030c",
}  # fmt: skip
_SMALL_TYPE = re.compile(r"tiny|(?:script|footnote)size|small|(?:script)+style")
# These set a font or the like. An argument of theirs is text like any other.
_STYLE = re.compile(
    r"(?:text|math)(?:bf|it|rm|sf|tt|sc|sl|up|md|normal|cal|scr|bb|frak)|text|emph|em|bf|it|rm|sf"
    r"|tt|sc|sl|cal|(?:bf|md)series|(?:it|sc|sl|up)shape|(?:rm|sf|tt)family|(?:un)?boldmath|bm|pmb"
    r"|boldsymbol|bold|normalsize|normalfont|selectfont|[lL]arge|(?:display|text)style|[mhf]box"
    r"|ensuremath|operatorname|underline|uline|boxed|hl|centering|ragged(?:right|left)|protect"
    r"|arraybackslash|left|right|[bB]igg?[lr]?|(?:math)?strut|relax|noindent|(?:no)?limits|[lr]lap"
    r"|smash|(?:small|med|big)skip|nonumber|(?:no)?pagebreak|newpage|xspace|hfil|[-!/()\[\]@]"
)
# These have options and then so many arguments that print nothing. Any further one is text.
_LAYOUT_ARGUMENTS = {
    name: count
    for count, names in {
        0: "makecell shortstack thead rothead makebox footnotemark bigstrut",
        1: "label caption cite citep citet citealp citeauthor citeyear ref eqref footnote tnote "
        "vspace phantom hphantom vphantom color cellcolor rowcolor textcolor colorbox parbox "
        "rotatebox scalebox noalign multirowcell multirowthead SetCell SetRow",
        2: "multicolumn multirow rule setlength addtolength renewcommand resizebox fontsize",
    }.items()
    for name in names.split()
}


class _TooDeepError(Exception):
    pass


def plain_text(source: str) -> str:
    r"""Write LaTeX as a grid's cell has it: `$\hat\alpha = \frac{1}{2}$` gives `α̂ = 1/2`.

    A command that is not known stays, with its arguments.
    """
    source = re.sub(r"(?<=\d)\\,(?=\d{3}(?!\d))", "\u2009", source)
    try:
        text = Source(source).text()
    except _TooDeepError:
        return source
    text = re.sub(rf"(?<=\d){_SMALLER}+ ?(\d[\d.]*)", r"^{\1}", text).replace(_SMALLER, "")
    text = re.sub(rf"(?<=[\d)]){_EDGE_OF_FRACTION}+(?=[\d(√.])", "·", text)
    text = re.sub(r"-{2,3}", "–", text.replace(_EDGE_OF_FRACTION, ""))
    return re.sub(r" (?=[\^_]\{)", "", re.sub(r"[ \t\n]+", " ", text)).strip()


class Source:
    """LaTeX that is read from left to right."""

    def __init__(self, source: str, nesting: int = 0) -> None:
        if nesting > MAX_NESTING:
            raise _TooDeepError
        self.source, self.position, self.nesting = source, 0, nesting

    def take(self, pattern: str | re.Pattern[str]) -> str:
        """Pass over what matches here, if anything does, and return it."""
        match = re.compile(pattern).match(self.source, self.position)
        if match is None:
            return ""
        self.position = match.end()
        return match[0]

    def options(self) -> str:
        """Pass over a star and any options in square brackets, and return them."""
        return self.take(rf"\*?{_OPTIONS}")

    def argument(self) -> str:
        """Return the source of the next group without its braces, or else the next token."""
        self.take(r"\s*")
        if not self.take(r"\{"):
            return self.take(_TOKEN)
        start, depth = self.position, 1
        for brace in re.compile(r"\\.|[{}]", re.DOTALL).finditer(self.source, start):
            depth += {"{": 1, "}": -1}.get(brace[0], 0)
            if depth == 0:
                self.position = brace.end()
                return self.source[start : brace.start()]
        self.position = len(self.source)
        return self.source[start:]

    def text(self) -> str:
        """Return the plain text of all that is left."""
        pieces = []
        while token := self.take(_TOKEN_OR_RUN):
            if token in ("^", "_"):
                pieces.append(self._script(token))
            elif token.startswith("\\") and len(token) > 1:
                pieces.append(self._command(token[1:]))
            elif token not in ("{", "}", "$"):
                pieces.append(" " if token == "~" else token)
        return "".join(pieces)

    def _argument_text(self) -> str:
        argument = self.argument()
        if argument.startswith("\\") and _STYLE.fullmatch(argument[1:]):  # as in \hat\mathbf{a}
            argument = self.argument()
        return Source(argument, self.nesting + 1).text().replace(_SMALLER, "").strip()

    def _script(self, sign: str) -> str:
        """Read what is raised or lowered. Without braces, `se_shape` and `10^-3` stay as typed."""
        if re.match(r"[-\w]\w", self.source[self.position : self.position + 2].replace("_", " ")):
            return sign
        return _scripted(sign, self._argument_text())

    def _command(self, name: str) -> str:
        if name in _SPACES:
            if name == "\\":
                self.take(r"\[[-\d. ]+[a-z]{2}\]")
            return " "
        if symbol := _SYMBOLS.get(name) or _greek_letter(name):
            return symbol
        if _SMALL_TYPE.fullmatch(name):
            return _SMALLER
        if _STYLE.fullmatch(name):
            return ""
        if name in _LAYOUT_ARGUMENTS:
            self._skip_layout(name)
            return ""
        if name in _HATS:
            return _with_hat(self._argument_text(), _HATS[name])
        if name in _ACCENTS:
            return unicodedata.normalize("NFC", self._argument_text() + _ACCENTS[name])
        if not name.isalpha():
            return name  # an escaped character, such as \%
        start = self.position
        if (text := self._construction(name)) is not None:
            return text
        self.position = start
        self.options()
        while self.source.startswith("{", self.position):
            self.argument()
        return f"\\{name}{self.source[start : self.position] or ' '}"

    def _skip_layout(self, name: str) -> None:
        if name != "multirow":  # whose width may be a bare star
            self.take(r"\*")
        for _ in range(_LAYOUT_ARGUMENTS[name]):
            self.take(_OPTIONS)
            self.argument()
        if name == "multirow" or _LAYOUT_ARGUMENTS[name] == 0:
            self.options()

    def _construction(self, name: str) -> str | None:
        """Read a command that arranges its arguments, or give None if it is not known."""
        match name:
            case "frac" | "dfrac" | "tfrac" | "cfrac" | "nicefrac" | "sfrac":
                above, below = self._argument_text(), self._argument_text()
                return (
                    f"{_EDGE_OF_FRACTION}{as_factor(above)}/{as_factor(below)}{_EDGE_OF_FRACTION}"
                )
            case "sqrt" if not self.options():
                return f"√({self._argument_text()})"
            case "textsuperscript":
                return _scripted("^", self._argument_text())
            case "textsubscript":
                return _scripted("_", self._argument_text())
            case "underset":
                below = self._argument_text()
                return f"{self._argument_text()} {below}"
            case "diagbox" | "backslashbox":
                self.options()
                return f"{self._argument_text()}/{self._argument_text()}"
            case "num" | "tablenum" | "numprint":
                self.options()
                number = self._argument_text().replace(" ", "").replace("+-", "±")
                return None if "(" in number else number  # 1.23(4) means 1.23 ± 0.04
            case "hspace" | "raisebox":
                self.options()
                self.argument()
                return " " if name == "hspace" else _SMALLER
        return None


def _scripted(sign: str, text: str) -> str:
    """Raise or lower a text. Stars and primes are raised as they are."""
    if not text.strip("*∗†‡′'"):
        return text
    return f"{sign}{{{text}}}"


def as_factor(text: str) -> str:
    """Bracket a part of a fraction, unless it is one whole number, word or root."""
    return text if re.fullmatch(r"[\w\u0300-\u036f]+|√\([^()]*\)", text) else f"({text})"


def _with_hat(text: str, hat: str) -> str:
    """Put an accent on a symbol, before any subscript."""
    symbol, sign, script = text.partition("_")
    return symbol + hat + sign + script


def _greek_letter(name: str) -> str:
    letter = name.removeprefix("var").removeprefix("text")
    if letter != "upsilon":
        letter = letter.removeprefix("up")
    case = "CAPITAL" if letter[:1].isupper() else "SMALL"
    try:
        return unicodedata.lookup(f"GREEK {case} LETTER {letter.upper().replace('MBD', 'MD')}")
    except KeyError:
        return ""
