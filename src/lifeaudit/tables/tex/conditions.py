r"""TeX's conditions, from `\if…` to `\fi`.

One that depends on the class or on typesetting cannot be decided here. It is taken to be false,
and its command stays in the text, so that a cell with it is not taken for understood.
"""

import operator
import re
from collections.abc import Callable

from lifeaudit.errors import InputError
from lifeaudit.tables.tex.macros import Macros
from lifeaudit.tables.tex.tokens import SPACES, Stream, Tokens

# In or out of mathematics, a macro that asks prints the same.
_ALWAYS = dict.fromkeys(("\\iftrue", "\\ifmmode", "\\ifpdf"), True) | {"\\iffalse": False}
_NEEDS_NO_FI = re.compile(r"\\if(?:f|undef|def(?!ined)\w*|(?:num|dim|str)\w+)")  # ⇔, etoolbox's
_RELATIONS = {"<": operator.lt, "=": operator.eq, ">": operator.gt}
_MAY_COUNT_A_TABLE = {"\\caption", "\\captionof", "\\input", "\\include", "longtable"}


class Conditions:
    """The conditions that are open. `following` gives the next token that does not expand."""

    def __init__(self, stream: Stream, macros: Macros, following: Callable[[], str]) -> None:
        self._stream, self._macros, self._following = stream, macros, following
        self._open: list[str] = []  # the command of each that was not decided, and "" for others
        self._undecided_count = 0
        self.may_have_hidden_a_table = ""  # the first such command

    @property
    def undecided(self) -> str:
        """The command of a condition that is open and was not decided, if there is one."""
        return next(filter(None, reversed(self._open))) if self._undecided_count else ""

    def begins_one(self, command: str) -> bool:
        r"""Tell a condition from `\iff`, and from a command with arguments like `\ifthenelse`."""
        if not command.startswith("\\if") or _NEEDS_NO_FI.fullmatch(command):
            return False
        return command in _ALWAYS or self._stream.peek() != "{"

    def begin(self, command: str) -> bool:
        """Go to the branch that holds, and say whether it is known to."""
        holds = self._test(command)
        skipped: Tokens = []
        if holds or self._skip(command, ("\\else", "\\fi"), skipped) == "\\else":
            self._open.append(command if holds is None else "")
            if holds is None:
                self._undecided_count += 1
        if holds is None and not _MAY_COUNT_A_TABLE.isdisjoint(skipped):
            self.may_have_hidden_a_table = self.may_have_hidden_a_table or command
        return holds is not None

    def end(self, command: str) -> None:
        r"""Leave the branch that held, at its `\else` or `\fi`."""
        if not self._open:
            return
        if command == "\\else":
            self._skip(command, ("\\fi",), [])
        if self._open.pop():
            self._undecided_count -= 1

    def _skip(self, command: str, ends: tuple[str, ...], skipped: Tokens) -> str:
        """Move tokens to `skipped`, up to the first of `ends` that is not an inner condition's."""
        depth = 0
        while token := self._stream.pop():
            meaning = self._macros.of(token)
            if depth == 0 and meaning in ends:
                return str(meaning)
            if meaning == "\\fi":
                depth -= 1
            elif token == "\\newif":
                self._stream.argument()
            elif isinstance(meaning, str) and self.begins_one(meaning):
                depth += 1
            skipped.append(token)
        raise InputError(f"lacks the \\fi that should end {command}")

    def _test(self, command: str) -> bool | None:
        """Read what a condition asks, and answer it if that can be done."""
        self._stream.skip_spaces()
        match command:
            case "\\if":
                return self._character() == self._character()
            case "\\ifx":
                first, second = (self._macros.of(self._stream.name()) for _ in range(2))
                may_be_latexs = all(str(each).startswith("\\") for each in (first, second))
                return None if may_be_latexs and first != second else first == second
            case "\\ifdefined":
                return True if self._stream.pop() in self._macros.meanings else None
            case "\\ifnum":
                left, relation, right = self._number(), self._character(), self._number()
                if left is None or right is None or relation not in _RELATIONS:
                    return None
                return bool(_RELATIONS[relation](left, right))
        return _ALWAYS.get(command)

    def _character(self) -> str:
        while (token := self._following()) in SPACES:
            pass
        if token in ("{", "}"):  # which belongs to the text, as no test of ours needs one
            self._stream.push([token])
        return self._stream.first_character(token)

    def _number(self) -> int | None:
        digits = self._character()
        if digits == "\\z@":
            return 0
        while re.fullmatch(r"-?[0-9]{0,9}", digits) and self._stream.peek()[:1].isdigit():
            digits += self._stream.first_character(self._stream.pop())
        self._stream.skip_spaces()
        return int(digits) if re.fullmatch(r"-?[0-9]+", digits) else None
