"""A paper's expanded text, with its captions numbered as LaTeX numbers them."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field

from lifeaudit.errors import InputError
from lifeaudit.tables.latex import ENVIRONMENT
from lifeaudit.tables.latex_text import plain_text
from lifeaudit.tables.tex import floats
from lifeaudit.tables.tex.expansion import UNREAD, Expander
from lifeaudit.tables.tex.floats import OTHER, SUBTABLE, TABLE, Content, Heading, Item
from lifeaudit.tables.tex.macros import Macro
from lifeaudit.tables.tex.tokens import SPACE_AFTER_COMMAND, Tokens, is_word_command

MAX_GROUPS = 255  # within each other, which is TeX's own limit
MAX_ITEMS = 3000  # captions, tabulars and pictures
FEWEST_WORDS_OF_PROSE = 12  # that part a tabular from a caption outside a float
NEAR = 10  # characters
BRACE = "{"  # as the name of a group
_TABULAR = re.compile(ENVIRONMENT)
_COUNTS_ITSELF = re.compile(r"x?longtable|xltabular")  # even if it has no caption
_TABLE_FLOAT = re.compile(
    r"(?:sideways|wrap|SC|FP|margin|special|deluxe|floating|l)?[tT]able(?:here|org)?\*?"
)
_OTHER_FLOAT = re.compile(r"\w*figure\w*\*?|algorithm\*?|listing|scheme|chart")
_PART = re.compile(r"sub(?:table|figure)")
_HOLDS_NO_TABLE = re.compile(r"\S*\.(?:bbl|pgf|tikz|pdf_tex|eps_tex|pstex_t|def|sty),")
_CAPTION_TYPE, _CONTINUED = "\\@captype", "\\@continued"
_CLOSE = "\\@close"  # ends an environment after the author's own code for its end
# These take their arguments unexpanded, so in `\frac\a\b` each macro is one whole argument.
_ARGUMENT_COUNTS = dict.fromkeys(("\\frac", "\\dfrac", "\\tfrac"), 2)
_ARGUMENT_COUNTS |= dict.fromkeys(("\\hat", "\\widehat", "\\bar", "\\tilde", "\\widetilde"), 1)


@dataclass
class _Group:
    """An open brace or environment."""

    name: str
    start: int
    is_float: bool = False
    heading: Heading | None = None  # whose text this is
    items: list[Item] = field(default_factory=list)  # that are not yet paired
    headings: list[Heading] = field(default_factory=list)  # of a float, paired or not
    labels: list[str] = field(default_factory=list)  # of a float, before its first caption
    last_heading: Heading | None = None  # to which a \label refers here


class Outline:
    """Reads all the tokens of a paper. `text` is its body, in which the items have their places."""

    def __init__(self, expander: Expander) -> None:
        self._expander, self._stream, self._macros = expander, expander.stream, expander.macros
        self._pieces: list[str] = []  # one for each character, so that any stretch is at hand
        self._last_token = ""
        self._groups = [_Group("", 0)]
        self._floats: list[_Group] = []
        self._hidden_environments: set[str] = set()
        self._is_preamble = self._has_ended = False
        self._parts_take_a_number = True  # in a float with no caption, as subcaption has it
        self._doubt = ""
        self._item_count = self._end_of_last_item = 0
        self.headings: list[Heading] = []
        self.tabulars: list[Content] = []
        readers: dict[str, Callable[[str], None]] = {
            **dict.fromkeys(("{", "\\bgroup", "\\begingroup"), self._open_brace),
            **dict.fromkeys(("}", "\\egroup", "\\endgroup"), self._close_brace),
            **dict.fromkeys(("\\caption", "\\captionof", "\\subcaption"), self._caption),
            **dict.fromkeys(_ARGUMENT_COUNTS, self._brace_arguments),
            "\\usepackage": self._use_package,
            "\\captionsetup": self._caption_setup,
            "\\ContinuedFloat": self._continued_float,
            "\\label": self._label,
            "\\begin": self._begin,
            "\\end": self._end,
            _CLOSE: lambda _: self._close_environment(self._stream.name()),
            "\\documentclass": self._document_class,
            "\\excludecomment": lambda _: self._hidden_environments.add(self._stream.name()),
            "\\@picture": lambda _: self._add_unreadable("is a picture, which cannot be read"),
            UNREAD: self._unread_file,
        }
        while not self._has_ended and (token := expander.next()):
            readers.get(token, self._write)(token)
        while len(self._groups) > 1:
            self._close_group()
        floats.settled(self._groups[0].items, is_in_float=False)
        self.text = self._since(0)

    def _write(self, token: str) -> None:
        if token[0].isalpha() and is_word_command(self._last_token):
            self._pieces.append(" ")
        self._pieces += " " if token == SPACE_AFTER_COMMAND else token
        self._last_token = token

    def _since(self, start: int) -> str:
        return "".join(self._pieces[start:])

    def _brace_arguments(self, command: str) -> None:
        self._write(command)
        self._stream.skip_spaces()
        braced: Tokens = []
        for _ in range(_ARGUMENT_COUNTS[command]):
            argument = self._stream.argument()
            if len(argument) == 1 and re.fullmatch(r"\\(?:math|text|bold|bm)\w*", argument[0]):
                argument += ["{", *self._stream.argument(), "}"]  # as in \hat\mathbf{a}
            braced += ["{", *argument, "}"]
        self._stream.produce(braced, command)

    def _document_class(self, _: str) -> None:
        options, name = "".join(self._stream.option() or []), self._stream.name()
        self._is_preamble = True
        if "compsoc" not in options:  # with which IEEEtran numbers as others do
            self._stream.push([f"\\class@{name}"])

    def _use_package(self, _: str) -> None:
        self._stream.option()
        if re.search(r"\bsubfig(?:ure)?\b", self._stream.name()):
            self._parts_take_a_number = False

    # Groups and environments

    def _open_group(self, name: str) -> _Group:
        if len(self._groups) > MAX_GROUPS:
            raise InputError(f"has more than {MAX_GROUPS} braces or environments within each other")
        self._groups.append(_Group(name, len(self._pieces)))
        self._macros.open_group()
        return self._groups[-1]

    def _open_brace(self, token: str) -> None:
        self._open_group(BRACE)
        if token == "{":
            self._write(token)

    def _close_brace(self, token: str) -> None:
        if token == "}":
            self._write(token)
        if self._groups[-1].name == BRACE:
            self._close_group()

    def _begin(self, _: str) -> None:
        name = self._expander.text_of_argument()
        if name == "document":
            self._begin_document()
        elif name in self._hidden_environments:
            self._skip_environment(name)
        elif self._is_macro(name):
            self._open_group(f"\\{name}")
            self._stream.push([f"\\{name}"])
        else:
            group = self._open_group(name)
            self._write(f"\\begin{{{name}}}")
            self._set_caption_type(group)

    def _is_macro(self, environment: str) -> bool:
        """Tell whether an environment stands for other LaTeX, and is not one that we read."""
        is_read = environment in ("table", "tabular") or _PART.fullmatch(environment)
        return not is_read and isinstance(self._macros.of(f"\\{environment}"), Macro)

    def _begin_document(self) -> None:
        while len(self._groups) > 1:
            self._close_group()
        self._pieces, self._groups, self.headings, self.tabulars = [], [_Group("", 0)], [], []
        self._is_preamble, self._doubt, self._end_of_last_item = False, "", 0
        self._expander.conditions.may_have_hidden_a_table = ""

    def _skip_environment(self, name: str) -> None:
        while token := self._stream.pop():
            if token == "\\end" and self._stream.name() == name:
                return

    def _set_caption_type(self, group: _Group) -> None:
        if _TABLE_FLOAT.fullmatch(group.name) or _OTHER_FLOAT.fullmatch(group.name):
            group.is_float = not _PART.fullmatch(group.name)
        if group.is_float:
            self._floats.append(group)
        is_free_table = group.name == "threeparttable" and not self._floats
        if _PART.fullmatch(group.name):
            self._define(_CAPTION_TYPE, SUBTABLE)
        elif _OTHER_FLOAT.fullmatch(group.name):
            self._define(_CAPTION_TYPE, OTHER)
        elif group.is_float or is_free_table or _COUNTS_ITSELF.match(group.name):
            self._define(_CAPTION_TYPE, TABLE)
        if _COUNTS_ITSELF.fullmatch(group.name):
            self._expander.step("table")

    def _define(self, command: str, text: str) -> None:
        self._macros.define(command, Macro([text]))

    def _end(self, _: str) -> None:
        name = self._expander.text_of_argument()
        if name == "document":
            self._has_ended = True
        elif self._is_macro(name):
            ending = [f"\\end{name}"] if f"\\end{name}" in self._macros.meanings else []
            self._stream.produce([*ending, _CLOSE, "{", f"\\{name}", "}"], "\\end")
        else:
            if self._floats and self._floats[-1].name == name:
                self._number_bare_parts(self._floats[-1])
            self._write(f"\\end{{{name}}}")
            self._close_environment(name)

    def _number_bare_parts(self, group: _Group) -> None:
        """Give an empty caption to a table that has only those of its subtables."""
        has_only_parts = {heading.kind for heading in group.headings} == {SUBTABLE}
        if has_only_parts and self._parts_take_a_number and _TABLE_FLOAT.fullmatch(group.name):
            self._heading(TABLE, is_counted=False)

    def _close_environment(self, name: str) -> None:
        """Close an environment, and any brace that the author left open in it."""
        if name and any(group.name == name for group in reversed(self._groups)):
            while self._close_group().name != name:
                pass

    def _close_group(self) -> _Group:
        group = self._groups.pop()
        self._macros.close_group()
        if group.heading:
            group.heading.end = self._end_of_last_item = len(self._pieces)
            group.heading.source = self._since(group.start)
        elif _TABULAR.fullmatch(group.name) and not self._only_arranges(group):
            self._close_tabular(group)
        elif group.is_float:
            self._close_float(group)
        elif group.items:
            self._groups[-1].items += floats.settled(group.items, bool(self._floats))
        return group

    def _only_arranges(self, tabular: _Group) -> bool:
        """Tell a tabular that sets others side by side, or a matrix in the text, from a table."""
        if tabular.name == "array" and not self._floats:
            return True
        inner = (self._pieces[item.start : item.end] for item in tabular.items)
        inner_cells = sum(characters.count("&") for characters in inner)
        own_cells = self._pieces[tabular.start :].count("&") - inner_cells
        return inner_cells > 0 and inner_cells >= own_cells

    def _close_tabular(self, group: _Group) -> None:
        tabular = Content(start=group.start, end=len(self._pieces), is_tabular=True)
        while self.tabulars and self.tabulars[-1].start > group.start:  # those in its cells
            self.tabulars.pop()
        self.tabulars.append(tabular)
        for item in group.items:
            if isinstance(item, Content) and item.problem.startswith("inputs"):
                tabular.problem = item.problem
        headings = [item for item in group.items if isinstance(item, Heading)]
        if headings:
            headings[0].contents.append(tabular)
            self._end_of_last_item = tabular.end
        else:
            self._add(tabular)

    def _close_float(self, group: _Group) -> None:
        self._floats.pop()
        rest = floats.settled(group.items, is_in_float=True)
        contents = [item for item in rest if isinstance(item, Content)]
        headings = [heading for heading in group.headings if heading.kind != SUBTABLE]
        if headings and all(heading.contents for heading in headings):
            floats.give_to_nearest(contents, headings)
        elif not headings and _TABLE_FLOAT.fullmatch(group.name):
            for content in contents:  # whose caption may be in the file that was not read
                if content.problem.startswith("inputs"):
                    self._doubt = self._doubt or f"the paper {content.problem}"
        if headings and not headings[0].labels:
            headings[0].labels = group.labels

    def _add(self, item: Item) -> None:
        self._item_count += 1
        if self._item_count > MAX_ITEMS:
            raise InputError(f"has more than the limit of {MAX_ITEMS:,} captions and tabulars")
        between = "".join(self._pieces[self._end_of_last_item : item.start])
        words = re.findall(r"(?<=\s)[^\W\d]+(?=[\s,.])", between)
        item.follows_prose = len(words) >= FEWEST_WORDS_OF_PROSE
        self._end_of_last_item = item.end
        self._groups[-1].items.append(item)

    def _add_unreadable(self, problem: str) -> None:
        self._add(Content(start=len(self._pieces), end=len(self._pieces), problem=problem))

    def _unread_file(self, _: str) -> None:
        reason = self._expander.unread[-1] if self._expander.unread else "a file"
        self._add_unreadable(f"inputs {reason}")
        is_in_tabular = any(_TABULAR.fullmatch(group.name) for group in self._groups)
        if not (self._floats or is_in_tabular or _HOLDS_NO_TABLE.match(reason)):
            self._doubt = self._doubt or f"the paper inputs {reason}"

    # Captions

    def _caption(self, command: str) -> None:
        is_unnumbered = self._stream.take("*")
        kind = SUBTABLE if command == "\\subcaption" else self._text_of(_CAPTION_TYPE)
        if command == "\\captionof":
            kind = self._expander.text_of_argument()
            self._define(_CAPTION_TYPE, kind)
        self._stream.option()
        text = self._stream.argument()
        counting = self._in_longtable()
        is_repeated = bool(counting and counting[-1].last_heading)  # on a longtable's next pages
        if is_unnumbered and not counting:
            self._stream.produce(["\\par", "{", *text, "}", "\\par"], command)
        elif not (is_unnumbered or is_repeated or self._is_preamble):
            heading = self._heading(kind, is_counted=bool(counting))
            for group in [*counting[-1:], *self._floats[-1:], self._innermost_environment()]:
                group.last_heading = heading
            self._write("\\caption")
            self._open_group(BRACE).heading = heading
            self._write("{")
            self._stream.produce([*text, "}"], command)

    def _in_longtable(self) -> list[_Group]:
        return [group for group in self._groups if _COUNTS_ITSELF.match(group.name)]

    def _heading(self, kind: str, is_counted: bool) -> Heading:
        place = len(self._pieces)
        heading = Heading(start=place, end=place, kind=kind if kind in (TABLE, SUBTABLE) else OTHER)
        if kind == TABLE:
            heading.is_continuation = _CONTINUED in self._macros.meanings
            if not is_counted:
                self._expander.step("table")
            heading.number = plain_text(self._text_of("\\thetable"))
            heading.doubt = self._doubt_of_number()
        self._add(heading)
        self.headings.append(heading)
        if self._floats:
            self._floats[-1].headings.append(heading)
        return heading

    def _doubt_of_number(self) -> str:
        conditions = self._expander.conditions
        if condition := conditions.may_have_hidden_a_table or conditions.undecided:
            self._doubt = self._doubt or f"the paper's {condition} cannot be decided"
        if setting := self._expander.unknown_setting:
            self._doubt = self._doubt or f"the paper's {setting}{{table}} cannot be followed"
        return self._doubt

    def _text_of(self, command: str) -> str:
        return "".join(self._expander.expanded([command])).strip()

    def _innermost_environment(self) -> _Group:
        return next(group for group in reversed(self._groups) if group.name != BRACE)

    def _caption_setup(self, _: str) -> None:
        self._stream.take("*")
        self._stream.option()
        if kind := re.search(r"(?<!\w)type\s*=\s*(\w+)", "".join(self._stream.argument())):
            self._define(_CAPTION_TYPE, kind[1])

    def _continued_float(self, _: str) -> None:
        if not self._stream.take("*") and self._text_of(_CAPTION_TYPE) == TABLE:
            self._expander.counters.values["table"] -= 1
            self._define(_CONTINUED, "")

    def _label(self, _: str) -> None:
        label = self._expander.text_of_argument()
        heading = next(filter(None, (group.last_heading for group in reversed(self._groups))), None)
        # Outside a float, a label that comes later is that of a section or an equation.
        is_near = heading and (self._floats or len(self._pieces) - heading.end < NEAR)
        if heading and label and (is_near or self._groups[-1].heading or self._in_longtable()):
            heading.labels.append(label)
        elif self._floats and label:
            self._floats[-1].labels.append(label)
