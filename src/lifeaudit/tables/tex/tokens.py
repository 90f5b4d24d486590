r"""The tokens of a LaTeX file, and a stream that reads arguments from them.

A token is a command such as `\alpha`, a parameter such as `#1`, a run of letters and digits, a
space, or any other one character. Comments are gone, and verbatim text is escaped.
"""

import codecs
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence

from lifeaudit.errors import InputError
from lifeaudit.reading import decoding

Tokens = list[str]
SPACE, PARAGRAPH = " ", "\n\n"
SPACE_AFTER_COMMAND = "\t"  # which TeX skips, though it keeps `\alpha x` apart
SPACES = (SPACE, SPACE_AFTER_COMMAND)
END_OF_FILE, BARRIER = "\x00", "\x01"
MAX_PRODUCED = 2_000_000  # characters that macros may give; a long thesis needs a tenth of that
LEAST_COST = 10  # of using a macro, in such characters, so that one which gives nothing counts too

_CONTROL_CHARACTERS = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f]")
_INPUT_ENCODING = re.compile(rb"^[^%\n]*\\usepackage\s*\[(\w+)\]\s*\{inputenc\}", re.MULTILINE)
_CODECS = {"ansinew": "cp1252", "latin1": "cp1252", "applemac": "mac_roman"}
_HIDDEN = r"comment|filecontents\*?|CCSXML"
_VERBATIM = r"[BL]?[vV]erbatim\*?|lstlisting|minted|S(?:in|out)put|Code(?:Input|Output)?"
_LEXEME = re.compile(
    rf"\\begin *\{{(?P<environment>(?P<hidden>{_HIDDEN})|{_VERBATIM})\}}"
    r"(?P<lines>.*?)(?:\\end *\{(?P=environment)\}|\Z)"
    r"|\\(?:verb\*?|lstinline)(?P<mark>[^\w\s{\[])(?P<inline>[^\n]{0,500}?)(?P=mark)"
    r"|\\(?:url|href|lstinline)\{(?P<address>[^{}#\n]{0,500}%[^{}\n]{0,500})\}"
    r"|(?P<comment>%[^\n]*(?:\n[ \t]*+(?!\n))?)"
    r"|(?P<space>[ \t\n]+)"
    r"|\\[a-zA-Z@]+|\\.|#{1,8}\d|[^\W_]{1,40}|.",
    re.DOTALL,
)
_ESCAPED = {sign: [f"\\{sign}"] for sign in "{}$&#%_"}
_ESCAPED |= {"\\": ["/"], "^": ["ˆ"], "\n": ["\\newline"], "\t": [SPACE]}


def declared_encoding(content: bytes) -> str:
    r"""Give the encoding that `\usepackage[latin2]{inputenc}` names, or else the Western one."""
    declared = _INPUT_ENCODING.search(content)
    name = declared[1].decode() if declared else ""
    is_code_page = re.fullmatch(r"latin([2-9]|10)|cp(125[0-8]|437|85[02])", name)
    return name if is_code_page else _CODECS.get(name, "cp1252")


def decoded(content: bytes, given: str | None, code_page: str) -> str:
    """Give a file's text. Co-authors mix encodings, so each line is UTF-8 if it can be."""
    if given or b"\0" in content:  # as UTF-16 has, and what is no text
        return decoding.decode(content, given)[0]
    lines = []
    for line in content.removeprefix(codecs.BOM_UTF8).splitlines():
        try:
            lines.append(line.decode())
        except UnicodeDecodeError:
            lines.append(line.decode(code_page, "replace"))
    return unicodedata.normalize("NFC", "\n".join(lines))


def tokens_of(text: str) -> Tokens:
    r"""Split LaTeX into tokens: `\bf 0.25%` gives `\bf`, a space, `0`, `.` and `25`."""
    tokens: Tokens = []
    for lexeme in _LEXEME.finditer(_CONTROL_CHARACTERS.sub(" ", text)):
        if lexeme.lastgroup is None:
            tokens.append(lexeme[0])
        elif lexeme["space"]:
            if lexeme[0].count("\n") > 1:
                tokens.append(PARAGRAPH)
            elif tokens and is_word_command(tokens[-1]):
                tokens.append(SPACE_AFTER_COMMAND)
            else:
                tokens.append(SPACE)
        elif not (lexeme["comment"] or lexeme["hidden"]):
            tokens += _verbatim(lexeme["lines"] or lexeme["inline"] or lexeme["address"] or "")
    return tokens


def _verbatim(text: str) -> Iterator[str]:
    for piece in re.findall(r"(?s)[^\W_]{1,40}|.", text):
        yield from _ESCAPED.get(piece, [piece])


def is_word_command(token: str) -> bool:
    r"""Tell `\alpha` from `\%` and from what is no command."""
    return token.startswith("\\") and token[-1].isalpha()


class Stream:
    """The tokens that are still to be read. Nothing reads past a `BARRIER`."""

    def __init__(self) -> None:
        self._ahead: Tokens = []  # the next one is last
        self.open_files: list[str] = []
        self._produced: Counter[str] = Counter()  # characters, by the command that gave them
        self._total = 0

    def push(self, tokens: Sequence[str]) -> None:
        """Put tokens before all the others."""
        self._ahead += reversed(tokens)

    def produce(self, tokens: Sequence[str], command: str) -> None:
        """Put what a command gives before all other tokens, unless it has given too much."""
        self.charge(sum(map(len, tokens)), command)
        self.push(tokens)

    def charge(self, characters: int, command: str) -> None:
        """Count what a command gives against the limit for the whole paper."""
        cost = max(characters, LEAST_COST)
        self._produced[command] += cost
        self._total += cost
        if self._total > MAX_PRODUCED:
            raise InputError(
                f"has a macro that never ends, or gives more than the limit of {MAX_PRODUCED:,} "
                f"characters: {self._produced.most_common(1)[0][0]}"
            )

    def open_file(self, name: str, tokens: Sequence[str]) -> None:
        """Read a file's tokens next."""
        self.open_files.append(name)
        self.push([*tokens, END_OF_FILE])

    def leave_file(self) -> None:
        """Drop what is left of the file that is being read."""
        while self.peek() not in ("", END_OF_FILE):
            self._ahead.pop()

    def remove_barrier(self) -> None:
        """Go on past the barrier at which `pop` has stopped."""
        self._ahead.pop()

    def peek(self) -> str:
        """Give the next token without taking it, or "" if there is none."""
        return self._ahead[-1] if self._ahead and self._ahead[-1] != BARRIER else ""

    def pop(self) -> str:
        """Take the next token, or give "" if there is none."""
        while self._ahead and self._ahead[-1] != BARRIER:
            token = self._ahead.pop()
            if token != END_OF_FILE:
                return token
            self.open_files.pop()
        return ""

    def first_character(self, token: str) -> str:
        """Put back all but the first character of a run of letters and digits."""
        if len(token) > 1 and token.isalnum():
            self._ahead.append(token[1:])
            return token[0]
        return token

    def skip_spaces(self) -> None:
        """Pass over spaces, but not over the end of a paragraph."""
        while self.peek() in SPACES:
            self._ahead.pop()

    def take(self, token: str) -> bool:
        """Take this token and any spaces before it, if it comes next."""
        has_space = self.peek() == SPACE
        self.skip_spaces()
        if self.peek() == token:
            self._ahead.pop()
            return True
        if has_space:
            self._ahead.append(SPACE)
        return False

    def argument(self) -> Tokens:
        """Take the next group without its braces, or else one command or character."""
        self.skip_spaces()
        if self.peek() in ("", "}"):
            return []
        token = self.pop()
        return self.until(["}"]) if token == "{" else [self.first_character(token)]

    def name(self) -> str:
        r"""Take an argument that is a name, such as `table` or `\alpha`."""
        return "".join(self.argument()).strip()

    def option(self) -> Tokens | None:
        """Take what stands in square brackets, if they come next."""
        return self.until(["]"]) if self.take("[") else None

    def until(self, end: Tokens) -> Tokens:
        """Take the tokens up to these, outside any braces, and pass over these."""
        taken: Tokens = []
        depth = 0
        while token := self.pop():
            taken.append(token)
            if depth == 0 and token == end[-1] and taken[-len(end) :] == end:
                return taken[: -len(end)]
            if token == "{":
                depth += 1
            elif token == "}":
                depth = max(depth - 1, 0)
        beginning = " ".join("".join(taken[:30]).split())[:40]
        raise InputError(f"lacks the {''.join(end)} that should end {beginning!r}")
