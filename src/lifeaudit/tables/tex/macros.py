r"""The author's macros: reading `\newcommand`, `\def` and `\let`, and filling in arguments."""

import re
from collections.abc import Callable, Iterable
from itertools import accumulate
from typing import NamedTuple

from lifeaudit.tables.tex.tokens import SPACE_AFTER_COMMAND, SPACES, Stream, Tokens

# We read these ourselves. An author who redefines one changes how it looks, not what it says.
_RESERVED = re.compile(
    r"\\(?:begin|end|input|include|(?:sub)?caption(?:of)?|label|ref|cite[a-z]*|footnote|item|par"
    r"|chapter|(?:sub)*section|[hc]line|(?:top|c?mid|bottom)rule|multi(?:column|row)|\\"
    r"|(?:end)?(?:table|figure|tabular|longtable|document"
    r"|equation|eqnarray|displaymath|(?:fl)?align(?:at)?|gather|multline)\*?)"
)
# A macro with one of these works on TeX's own machinery, which is not followed.
_MACHINERY = re.compile(r"\\(?:futurelet|afterassignment|catcode|loop|[a-zA-Z]*@[a-zA-Z@]+)")
_FOLLOWED = re.compile(r"\\(?:c@\w+|@(?:captype|ifstar|ifnextchar|addtoreset|@input))")
_BY_ARGUMENTS = ("\\newcommand", "\\renewcommand", "\\providecommand", "\\DeclareRobustCommand")
_BY_PATTERN = ("\\def", "\\gdef", "\\edef", "\\xdef")


class Macro(NamedTuple):
    """A command that stands for other tokens."""

    body: Tokens
    ends: tuple[Tokens, ...] = ()  # for each parameter, the tokens that end it; often none
    default: Tokens | None = None  # of the first parameter, if that is optional
    opening: tuple[str, ...] = ()  # the tokens that stand before the first parameter

    def expand(self, command: str, stream: Stream) -> None:
        """Take the arguments from the stream, and put the filled body there."""
        if stream.peek() == SPACE_AFTER_COMMAND:
            stream.pop()
        for token in self.opening:
            stream.take(token)
        arguments: list[Tokens] = []
        for end in self.ends:
            if self.default is not None and not arguments:
                option = stream.option()
                arguments.append(self.default if option is None else option)
            else:
                arguments.append(_unbraced(stream.until(end)) if end else stream.argument())
        by_parameter = {f"#{place}": tokens for place, tokens in enumerate(arguments, start=1)}
        sizes = {name: sum(map(len, tokens)) for name, tokens in by_parameter.items()}
        stream.charge(sum(sizes.get(token) or len(token) for token in self.body), command)
        filled: Tokens = []
        for token in self.body:
            if token.startswith("##"):  # a parameter of a macro that this one defines
                filled.append(token[len(token) // 2 :])
            else:
                filled += by_parameter.get(token, (token,))
        stream.push(filled)


def _unbraced(tokens: Tokens) -> Tokens:
    """Drop the braces around an argument that is one group, as TeX does."""
    depths = accumulate({"{": 1, "}": -1}.get(token, 0) for token in tokens[:-1])
    return tokens[1:-1] if tokens[:1] == ["{"] and all(depths) else tokens


Meaning = Macro | str  # a text is the token that a command was \let to


class Macros:
    """What each command means. A definition ends with its group, unless it is global."""

    def __init__(self) -> None:
        self.meanings: dict[str, Meaning] = {}
        self._to_restore: list[dict[str, Meaning | None]] = []  # for each open group

    def of(self, token: str) -> Meaning:
        """Give a token's meaning, which is the token itself unless it was defined."""
        return self.meanings.get(token, token)

    def define(self, command: str, meaning: Meaning, is_global: bool = False) -> None:
        """Give a command a meaning."""
        if is_global:
            for earlier in self._to_restore:
                earlier.pop(command, None)
        elif self._to_restore:
            self._to_restore[-1].setdefault(command, self.meanings.get(command))
        self.meanings[command] = meaning

    def open_group(self) -> None:
        """Begin a group."""
        self._to_restore.append({})

    def close_group(self) -> None:
        """End a group, and with it what was defined there."""
        for command, meaning in self._to_restore.pop().items():
            if meaning is None:
                self.meanings.pop(command, None)
            else:
                self.meanings[command] = meaning


class Definitions:
    """Reads definitions from a stream into `macros`."""

    def __init__(
        self,
        stream: Stream,
        macros: Macros,
        expanded: Callable[[Tokens], Tokens],
        is_certain: Callable[[], bool],
    ) -> None:
        self._stream, self._macros = stream, macros
        self._expanded, self._is_certain = expanded, is_certain
        self._is_global = False
        self._authors: set[str] = set()
        self.are_the_authors = False  # and not those of our prelude
        self.readers: dict[str, Callable[[str], None]] = {
            **dict.fromkeys((*_BY_ARGUMENTS, "\\newrobustcmd"), self._new_command),
            **dict.fromkeys(_BY_PATTERN, self._def),
            **dict.fromkeys(("\\newenvironment", "\\renewenvironment"), self._new_environment),
            **dict.fromkeys(("\\NewDocumentCommand", "\\RenewDocumentCommand"), self._specified),
            "\\let": self._let,
            "\\newif": self._new_if,
            "\\global": self._global,
        }

    def _define(self, command: str, meaning: Meaning) -> None:
        """Define a command. One that cannot be followed is left unknown, so as to mislead none."""
        is_global, self._is_global = self._is_global, False
        if self.are_the_authors:
            if _RESERVED.fullmatch(command) or not command.startswith("\\"):
                return
            if isinstance(meaning, Macro) and {"\\noalign", "\\hrule"} <= set(meaning.body):
                meaning = meaning._replace(body=["\\hline"])  # a rule of the author's own making
            uses_machinery = isinstance(meaning, Macro) and self._has_machinery(meaning.body)
            if uses_machinery or not self._is_certain():
                if command not in self._authors:
                    return
                meaning = command
            self._authors.add(command)
        self._macros.define(command, meaning, is_global)

    def _has_machinery(self, body: Iterable[str]) -> bool:
        unknown = (token for token in body if token not in self._macros.meanings)
        return any(_MACHINERY.fullmatch(name) and not _FOLLOWED.fullmatch(name) for name in unknown)

    def _global(self, _: str) -> None:
        self._stream.skip_spaces()
        following = self._stream.peek()
        self._is_global = following in (*_BY_PATTERN, "\\let", "\\expandafter") or (
            following.endswith(("true", "false"))
        )

    def _new_command(self, definer: str) -> None:
        self._stream.take("*")
        command = self._stream.name()
        macro = self._with_counted_arguments()
        is_taken = command in self._authors and command in self._macros.meanings
        if not (is_taken and definer in ("\\newcommand", "\\providecommand")):
            self._define(command, macro)

    def _new_environment(self, _: str) -> None:
        self._stream.take("*")
        name = self._stream.name()
        self._define(f"\\{name}", self._with_counted_arguments())
        self._define(f"\\end{name}", Macro(self._stream.argument()))

    def _with_counted_arguments(self) -> Macro:
        """Read `[2][default]{body}`."""
        written = "".join(self._stream.option() or []).strip()
        count = int(written) if re.fullmatch(r"[0-9]", written) else 0
        default = self._stream.option()
        return Macro(self._stream.argument(), ([],) * count, default)

    def _specified(self, _: str) -> None:
        """Read a definition whose arguments are specified as in `{O{default} m m}`."""
        command = self._stream.name()
        specification = [token for token in self._stream.argument() if token not in SPACES]
        body = self._stream.argument()
        if plain := re.fullmatch(r"(O\{[^{}]*\})?(m{0,8})", "".join(specification)):
            default = specification[2 : specification.index("}")] if plain[1] else None
            count = len(plain[2]) if default is None else len(plain[2]) + 1
            self._define(command, Macro(body, ([],) * count, default))

    def _def(self, definer: str) -> None:
        self._stream.skip_spaces()
        command = self._stream.pop()
        pattern: list[Tokens] = [[]]
        for token in self._stream.until(["{"]):
            if re.fullmatch(r"#\d", token):
                pattern.append([])
            elif token != SPACE_AFTER_COMMAND:
                pattern[-1].append(token)
        body = self._stream.until(["}"])
        if definer in ("\\edef", "\\xdef"):
            body = self._expanded(body)
        self._is_global = self._is_global or definer in ("\\gdef", "\\xdef")
        self._define(command, Macro(body, tuple(pattern[1:]), opening=tuple(pattern[0])))

    def _let(self, _: str) -> None:
        self._stream.skip_spaces()
        command = self._stream.pop()
        self._stream.take("=")
        self._stream.skip_spaces()
        original = self._stream.first_character(self._stream.pop())
        self._define(command, self._macros.of(original))

    def _new_if(self, _: str) -> None:
        condition = self._stream.name()
        self._define(condition, "\\iffalse")
        for value in ("true", "false"):
            setter = "\\" + condition.removeprefix("\\if") + value
            self._define(setter, Macro(["\\let", condition, f"\\if{value}"]))
