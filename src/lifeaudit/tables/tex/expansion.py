"""The tokens of a paper, with its macros expanded, its conditions decided and its inputs read."""

import posixpath
import re
from collections.abc import Callable

from lifeaudit.errors import InputError
from lifeaudit.tables.tex import counters
from lifeaudit.tables.tex.conditions import Conditions
from lifeaudit.tables.tex.folder import Folder
from lifeaudit.tables.tex.macros import Definitions, Macro, Macros
from lifeaudit.tables.tex.prelude import PRELUDE
from lifeaudit.tables.tex.tokens import BARRIER, Stream, Tokens, tokens_of

UNREAD = "\\@unread"  # stands for a file that was not read; `Expander.unread` ends with why
MAX_OPEN_FILES = 20  # TeX itself allows 15
_INPUTS = ("\\input", "\\@@input", "\\expandableinput", "\\include", "\\subfile")
_IMPORTS = ("\\import", "\\subimport", "\\inputfrom", "\\subinputfrom")
_SETTINGS = ("\\setcounter", "\\addtocounter")
_RESETS = ("\\@addtoreset", "\\@removefromreset")
_IN_FILE_NAME = re.compile(r"[\w./-]+")


class Expander:
    """Gives a paper's tokens one by one. `decode` turns the bytes of a file into its text."""

    def __init__(self, folder: Folder, decode: Callable[[bytes], str]) -> None:
        self._folder, self._decode = folder, decode
        self.stream, self.macros, self.counters = Stream(), Macros(), counters.Counters()
        self.conditions = Conditions(self.stream, self.macros, self._unexpandable)
        self._definitions = Definitions(
            self.stream, self.macros, self.expanded, lambda: not self.conditions.undecided
        )
        self.unread: list[str] = []
        self.unknown_setting = ""  # of the counter of tables, to a value that is not followed
        self._files: dict[str, Tokens] = {}
        self._directories: dict[str, str] = {}  # where each file's own inputs are sought first
        self._expanders: dict[str, Callable[[str], None]] = {
            **dict.fromkeys(counters.STYLES, self._counter),
            **dict.fromkeys(("\\else", "\\fi"), self.conditions.end),
            **dict.fromkeys((*_INPUTS, *_IMPORTS), self._input),
            **dict.fromkeys(("\\@ifstar", "\\@ifnextchar"), self._look_ahead),
            "\\@styled": self._styled,
            "\\csname": self._command_by_name,
            "\\expandafter": self._expand_after,
            "\\ifthenelse": self._if_then_else,
            "\\@keyedcaption": self._keyed_caption,
            "\\endinput": lambda _: self.stream.leave_file(),
        }
        self._assignments: dict[str, Callable[[str], None]] = {
            **self._definitions.readers,
            **dict.fromkeys(_SETTINGS, self._set_counter),
            **dict.fromkeys(_RESETS, self._set_reset),
            "\\stepcounter": lambda _: self.step(self.text_of_argument()),
        }
        self.stream.push(tokens_of(PRELUDE))
        while self.next():
            pass
        self._definitions.are_the_authors = True

    def next(self) -> str:
        """Give the next token that neither expands nor defines, or "" at the end."""
        while (token := self._unexpandable()) in self._assignments:
            self._assignments[token](token)
        return token

    def expanded(self, tokens: Tokens) -> Tokens:
        """Expand these tokens, apart from those that follow in the paper."""
        self.stream.produce([*tokens, BARRIER], "an argument")
        expansion = list(iter(self._unexpandable, ""))
        self.stream.remove_barrier()
        return expansion

    def text_of_argument(self) -> str:
        """Take an argument that is a name or a number, which macros may spell."""
        return "".join(self.expanded(self.stream.argument())).strip()

    def step(self, counter: str) -> None:
        """Add 1 to a counter."""
        self.stream.charge(self.counters.step(counter), "\\stepcounter")

    def _unexpandable(self) -> str:
        while True:
            token = self.stream.pop()
            if not token.startswith("\\"):
                return token
            if (left := self._expand_once(token)) is not None:
                return left

    def _expand_once(self, token: str) -> str | None:
        """Put a token's expansion into the stream, or else return what the token means."""
        meaning = self.macros.of(token)
        if isinstance(meaning, Macro):
            meaning.expand(token, self.stream)
        elif meaning in self._expanders:
            self._expanders[meaning](meaning)
        elif meaning == "\\noexpand":
            self.stream.skip_spaces()
            return self.stream.pop()
        elif meaning.startswith("\\c@"):
            self._push_text(str(self.counters.values[meaning.removeprefix("\\c@")]), meaning)
        elif not (self.conditions.begins_one(meaning) and self.conditions.begin(meaning)):
            return meaning
        return None

    def _push_text(self, text: str, command: str) -> None:
        self.stream.produce(tokens_of(text), command)

    def _expand_after(self, _: str) -> None:
        self.stream.skip_spaces()
        first = self.stream.pop()
        self.stream.skip_spaces()
        left = self._expand_once(self.stream.pop())
        self.stream.push([token for token in (first, left) if token])

    def _command_by_name(self, command: str) -> None:
        name = []
        while (token := self._unexpandable()) not in ("\\endcsname", ""):
            name.append(token)
        self.stream.produce(["\\" + "".join(name).strip()], command)

    def _look_ahead(self, command: str) -> None:
        """Choose between two arguments by the token after them. A star is taken, as LaTeX does."""
        sought = "*" if command == "\\@ifstar" else self.stream.name()
        if_there, if_not = self.stream.argument(), self.stream.argument()
        is_there = bool(sought) and self.stream.take(sought)
        if is_there and command != "\\@ifstar":
            self.stream.push([sought])
        self.stream.produce(if_there if is_there else if_not, command)

    def _if_then_else(self, command: str) -> None:
        test = "".join(self.expanded(self.stream.argument())).strip()
        if switch := re.fullmatch(r"\\boolean\s*\{(\w+)\}", test):
            self.stream.produce(["\\ifbool", "{", switch[1], "}"], command)
        elif texts := re.fullmatch(r"\\equal\s*\{([^{}]*)\}\s*\{([^{}]*)\}", test):
            self.stream.push(["\\@firstoftwo" if texts[1] == texts[2] else "\\@secondoftwo"])
        else:
            if_true, if_false = self.stream.argument(), self.stream.argument()
            undecided = ["\\ifundecided", "\\relax", *if_true, "\\else", *if_false, "\\fi"]
            self.stream.produce(undecided, command)

    def _keyed_caption(self, command: str) -> None:
        r"""Read the options `caption={…}, label=…` of a \ctable or a longtblr."""
        values: dict[str, Tokens] = {}
        self.stream.produce([*self.stream.argument(), ",", "\\@last", ","], command)
        while (entry := self.stream.until([","])) != ["\\@last"]:
            if "=" in entry:
                sign = entry.index("=")
                values["".join(entry[:sign]).strip()] = entry[sign + 1 :]
        label = "".join(values.get("label", [])).strip("{} \t\n")
        if "caption" in values:
            self.stream.push(
                ["\\caption", "{", *values["caption"], "}", "\\label", "{", label or " ", "}"]
            )

    # Counters

    def _counter(self, style: str) -> None:
        value = self.counters.values[self.text_of_argument()]
        self._push_text(counters.styled(value, style), style)

    def _styled(self, command: str) -> None:
        style, value = self.stream.name(), _whole_number(self.text_of_argument())
        is_known = value is not None and style in counters.STYLES
        self._push_text(counters.styled(value or 0, style) if is_known else "?", command)

    def _set_counter(self, command: str) -> None:
        name, value = self.text_of_argument(), _whole_number(self.text_of_argument())
        if value is None:
            if name == "table":
                self.unknown_setting = command
        elif command == "\\setcounter":
            self.counters.values[name] = value
        else:
            self.counters.values[name] += value

    def _set_reset(self, command: str) -> None:
        inner, outer = self.text_of_argument(), self.text_of_argument()
        if command == "\\@addtoreset":
            self.counters.within[outer].add(inner)
        else:
            self.counters.within[outer].discard(inner)

    # Files

    def _input(self, command: str) -> None:
        open_files = self.stream.open_files
        directory = self._directories.get(open_files[-1], "") if open_files else ""
        if command in _IMPORTS:
            self.stream.take("*")
            parent = directory if command.startswith("\\sub") else ""
            directory = posixpath.join(parent, self.text_of_argument())
        written = self._file_name()
        places = dict.fromkeys([posixpath.join(directory, written), written])
        for name in (place + suffix for place in places for suffix in (".tex", "")):
            if (content := self._folder.read(name)) is not None:
                name = posixpath.normpath(name)
                is_subfile = command == "\\subfile"
                self._directories[name] = posixpath.dirname(name) if is_subfile else directory
                self._open(name, content)
                return
        place = next(iter(places))
        is_outside = self._folder.is_outside(place) or self._folder.is_outside(f"{place}.tex")
        why = "is outside the paper's folder" if is_outside else "is not a file in its folder"
        self.unread.append(f"{written[:100]}, which {why}")
        self.stream.produce([UNREAD], command)

    def _file_name(self) -> str:
        self.stream.skip_spaces()
        if self.stream.peek() == "{":
            return self.text_of_argument().strip('"')
        name = ""
        while _IN_FILE_NAME.fullmatch(self.stream.peek()):  # as in \input tables/one
            name += self.stream.pop()
        return name

    def _open(self, name: str, content: bytes) -> None:
        if name in self.stream.open_files or len(self.stream.open_files) >= MAX_OPEN_FILES:
            chain = " → ".join([*self.stream.open_files, name])
            raise InputError(f"inputs files within each other without end: {chain}")
        if name in self._files:
            self.stream.charge(len(content), f"\\input{{{name}}}")
        else:
            try:
                self._files[name] = _without_own_preamble(tokens_of(self._decode(content)))
            except InputError as error:
                raise InputError(f"inputs {name}, which {error}") from None
        self.stream.open_file(name, self._files[name])


def _whole_number(text: str) -> int | None:
    r"""Read a number, or a sum such as `\numexpr 3 - 1\relax`."""
    text = re.sub(r"\\(?:the|numexpr|relax)|\s", "", text)
    if not re.fullmatch(r"[-+]?[0-9]{1,9}(?:[-+][0-9]{1,9}){0,9}", text):
        return None
    return sum(map(int, re.findall(r"[-+]?[0-9]+", text)))


def _without_own_preamble(tokens: Tokens) -> Tokens:
    """Of a file that is a document by itself as well, as a subfile is, keep only the body."""
    if "\\documentclass" not in tokens:
        return tokens
    edges = [
        place
        for place, token in enumerate(tokens)
        if token in ("\\begin", "\\end") and tokens[place + 1 : place + 4] == ["{", "document", "}"]
    ]
    return tokens[edges[0] + 4 : edges[1]] if len(edges) > 1 else tokens
