"""The values of a YAML file, each with its line, so that a mistake can be pointed at.

Every value is text until it is asked for as something else: a label NO and an equation 2.10 stay as
they were written.
"""

import difflib
import math
import re
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import yaml

from lifeaudit.errors import InputError
from lifeaudit.reading import decoding
from lifeaudit.reading.reader import blaming

MERGE = "<<"  # YAML's key for taking over the entries of another mapping
MAX_MERGES = 3  # one inside another; more could be a loop
LONGEST_WORD = 80  # of which a near spelling is sought, as that is slow for a long one
_QUOTE = "put it in quotation marks if it has a comma, a colon or a bracket"
_SINGLE_QUOTES = "put LaTeX in single quotation marks, as double ones give \\ another meaning"
# LaTeX's commands that start like an escape of YAML's: \theta would be read as a tab and "heta".
_SWALLOWED_COMMAND = re.compile(r"(?<!\\)\\([abefrvLNP][a-zA-Z]+|nu\b|t(heta|au|imes|ext|frac|an))")


def nearest(word: str, known: Collection[str], plural: str) -> str:
    """End a message about a word that is not known: "did you mean bias?", or the list of all."""
    by_folded_case = {name.casefold(): name for name in known}
    close = difflib.get_close_matches(word[:LONGEST_WORD].casefold(), list(by_folded_case), n=1)
    if close:
        return f"did you mean {by_folded_case[close[0]]}?"
    return f"the {plural} are {', '.join(known)}" if known else f"there are no {plural}"


@dataclass(frozen=True)
class Node:
    """One value of the file. A key that is missing gives a false node, on its parent's line."""

    file: Path
    value: yaml.Node | None = None
    keys: tuple[str, ...] = ()  # that lead to it
    line: int = 1

    def __bool__(self) -> bool:
        """Tell whether a value was given. `key:` gives none, but `key: ""` does."""
        if isinstance(self.value, yaml.ScalarNode):
            return bool(self.value.value or self.value.style)
        return self.value is not None

    def error(self, problem: str) -> InputError:
        """Make an error that names the file, the line and the keys of this value."""
        return InputError(": ".join([f"{self.file}, line {self.line}", *self.keys, problem]))

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Blame this value for any InputError that the block raises."""
        try:
            yield
        except InputError as error:
            raise self.error(str(error)) from None

    @property
    def is_text(self) -> bool:
        return isinstance(self.value, yaml.ScalarNode)

    @property
    def is_list(self) -> bool:
        return isinstance(self.value, yaml.SequenceNode)

    @property
    def is_mapping(self) -> bool:
        return isinstance(self.value, yaml.MappingNode)

    @property
    def is_none(self) -> bool:
        """Whether the value is `[]`, which says that there is none, and no default either."""
        return isinstance(self.value, yaml.SequenceNode) and not self.value.value

    def __getitem__(self, key: str) -> "Node":
        missing = Node(self.file, None, (*self.keys, key), self.line)
        return self.mapping().get(key, missing) if self.is_mapping else missing

    def required(self, key: str) -> "Node":
        """Give the value of a key that must be there."""
        if not self[key]:
            raise self.error(f"needs `{key}`")
        return self[key]

    def mapping(self, known: Collection[str] | None = None) -> dict[str, "Node"]:
        """Give the entries by their keys. A key is refused if it comes twice, or is not `known`."""
        if not self:
            return {}
        if not isinstance(self.value, yaml.MappingNode):
            raise self.error("must be a mapping, with `name: value` for each entry")
        entries: dict[str, Node] = {}
        merged: dict[str, Node] = {}
        for key, value in self.value.value:
            place = Node(self.file, key, self.keys, key.start_mark.line + 1)
            name = place.text()
            entry = Node(self.file, value, (*self.keys, name), place.line)
            if name == MERGE and self.keys.count(MERGE) < MAX_MERGES:
                merged = entry.mapping(known)
            elif name in entries:
                raise place.error(f"{name!r} is there twice; see line {entries[name].line}")
            elif known is not None and name not in known:
                # Inside { }, a comma in a text cuts it, and the rest looks like a key alone.
                if self.value.flow_style and not entry:
                    raise place.error(f"unknown key {name!r}; for the value before it, {_QUOTE}")
                raise place.error(f"unknown key {name!r}; {nearest(name, known, 'keys')}")
            else:
                entries[name] = entry
        return merged | entries

    def items(self) -> list["Node"]:
        """Give the items of a list. One value will do for a list of one."""
        if not isinstance(self.value, yaml.SequenceNode):
            return [self] if self else []
        return [
            Node(self.file, item, self.keys, item.start_mark.line + 1) for item in self.value.value
        ]

    def text(self, default: str = "") -> str:
        """Give the value as it was written."""
        if not self:
            return default
        if not isinstance(self.value, yaml.ScalarNode):
            raise self.error(f"must be text; {_QUOTE}")
        return self.value.value.strip()

    def formula(self) -> str:
        """Give the text of a model or an equation, unless YAML has swallowed some of its LaTeX."""
        text = self.text()
        if isinstance(self.value, yaml.ScalarNode) and self.value.style == '"':
            start, end = self.value.start_mark, self.value.end_mark
            typed = start.buffer[start.pointer : end.pointer] if start.buffer else ""
            if command := _SWALLOWED_COMMAND.search(typed):
                raise self.error(f"has {command[0]}; {_SINGLE_QUOTES}")
        return text

    def texts(self) -> list[str]:
        """Give the text of each item of a list."""
        return [item.text() for item in self.items()]

    def named_texts(self, known: Collection[str] | None = None) -> dict[str, str]:
        """Give the text of each entry of a mapping."""
        return {name: entry.text() for name, entry in self.mapping(known).items()}

    def choice(self, known: Collection[str], plural: str, default: str = "") -> str:
        """Give a word that must be one of `known`, which a message calls `plural`."""
        word = self.text(default)
        if word not in known:
            raise self.error(f"{word!r} is not known; {nearest(word, known, plural)}")
        return word

    def flag(self) -> bool:
        """Give `true` or `false`, which is the default."""
        return self.choice(("true", "false"), "values", "false") == "true"

    def number(self, low: float = -math.inf, high: float = math.inf) -> float:
        """Give a number strictly between the bounds. A fraction such as 1/3 will do."""
        text = self.text() if self.is_text else "that"
        numerator, _, denominator = text.replace("−", "-").partition("/")
        try:
            value = float(numerator) / float(denominator or 1)
        except (ValueError, ZeroDivisionError):
            value = math.nan
        if not low < value < high:
            bounds = {"above": low, "below": high}
            limits = [
                f" {side} {bound:g}" for side, bound in bounds.items() if math.isfinite(bound)
            ]
            raise self.error(f"must be a number{' and'.join(limits)}, not {text!r}")
        return value

    def whole(self, least: int, most: int, default: int = 0) -> int:
        """Give a whole number from `least` to `most`."""
        if not self:
            return default
        text = self.text() if self.is_text else "that"
        try:
            value = float(text)
        except ValueError:
            value = math.nan
        if not (least <= value <= most and value.is_integer()):
            raise self.error(f"must be a whole number from {least} to {most:,}, not {text!r}")
        return int(value)


def read_nodes(path: Path, trusted: bool = False) -> Node:
    """Read a YAML file. The faster parser is for `trusted` files, as deep nesting crashes it."""
    with blaming(path):
        text = decoding.decode(decoding.load(path), None)[0]
    loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader) if trusted else yaml.BaseLoader
    try:
        return Node(path, yaml.compose(text, loader))
    except yaml.MarkedYAMLError as error:
        raise _syntax_error(path, error) from None
    except (yaml.YAMLError, RecursionError) as error:
        raise InputError(f"{path}: is not valid YAML: {' '.join(str(error).split())}") from None


def _syntax_error(path: Path, error: yaml.MarkedYAMLError) -> InputError:
    """Word the parser's complaint, with the line at fault and a hint for the usual slips."""
    context, problem = error.context or "", str(error.problem)
    # An unclosed bracket or quotation mark is noticed only lines later, so its start is named.
    is_unclosed = "flow" in context or "quoted" in context
    mark = error.context_mark if is_unclosed and error.context_mark else error.problem_mark
    if "'\\t'" in problem:
        problem += "; indent with spaces"
    elif "escape" in problem or "hexadecimal" in problem:
        problem += f"; {_SINGLE_QUOTES}"
    elif "not allowed" in problem:
        problem += f"; if the text is meant, {_QUOTE}"
    return Node(path, line=mark.line + 1 if mark else 1).error(f"is not valid YAML: {problem}")
