"""A paper's LaTeX source as a `Document`."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from functools import cached_property, partial
from itertools import count

from lifeaudit.errors import InputError
from lifeaudit.reading.grid import Format
from lifeaudit.tables.document import Caption, Line
from lifeaudit.tables.draft import FULL_WIDTH, MAX_CHARACTERS, Draft, finished, require_few_cells
from lifeaudit.tables.grid import Grid, Row, Rule, Span
from lifeaudit.tables.latex import draft_of_latex
from lifeaudit.tables.pasted.words import IsOneLabel
from lifeaudit.tables.tex import prose, tokens
from lifeaudit.tables.tex.counters import styled
from lifeaudit.tables.tex.expansion import Expander
from lifeaudit.tables.tex.floats import TABLE, Content, Heading, Item
from lifeaudit.tables.tex.folder import Folder
from lifeaudit.tables.tex.outline import Outline

LONGEST_TYPED_CAPTION = 600  # characters of source, with what stands between it and its tabular
_TYPED_CAPTION = re.compile(
    r"(?i:table|tabela|tabla|tableau|tabelle|tablo|çizelge) ?"
    r"([A-Z]?\.?\d+(?:\.\d+)*[a-z]?|[IVX]+)(?:\.?$| ?[.:–—-] ?(?!\d)| (?=[A-Z(]))(.*)"
)
_EDGE_OF_FLOAT = re.compile(r"\\(?:begin|end)\{(?:sideways|wrap)?table\*?\}(?:\[[^\]]{0,9}\])?")
_CONTINUED = re.compile(r"(?i)\W{0,5}\b(?:cont(?:inu\w+|'?d|\.|$)|devamı?)(?: from \w+ page)?\W*")


class LatexDocument:
    """A paper with the files that it inputs. `unread` says which of those could not be read."""

    def __init__(self, content: bytes, folder: Folder, encoding: str | None = None) -> None:
        decode = partial(
            tokens.decoded, given=encoding, code_page=tokens.declared_encoding(content)
        )
        expander = Expander(folder, decode)
        expander.stream.push(tokens.tokens_of(decode(content)))
        try:
            outline = Outline(expander)
        except RecursionError:
            raise InputError("has a macro that never ends: its arguments hold itself") from None
        self.unread = list(dict.fromkeys(expander.unread))
        self._text, self._tabulars = outline.text, outline.tabulars
        self._items: list[Item] = sorted([*outline.headings, *outline.tabulars], key=_start)
        headings = [heading for heading in outline.headings if heading.kind == TABLE]
        tables = _with_continuations(sorted([*headings, *self._typed(outline)], key=_start))
        self._numbers: dict[str, str] = {}  # by label
        for table in tables:
            self._number_parts(table)
        self._headings: dict[Caption, list[Heading]] = {}
        self._captions = [self._register(table) for table in tables]

    def captions(self) -> Sequence[Caption]:
        """List the tables in order. One that continues in another float is listed once."""
        return self._captions

    def grid(self, caption: Caption, form: Format, is_one_label: IsOneLabel) -> Grid:
        """Read a caption's tabulars, one below another. Rows are counted from the table's top."""
        headings = self._headings[caption]
        contents = [content for heading in headings for content in heading.contents]
        problems = [content.problem for content in contents if content.problem]
        tabulars = [content for content in contents if content.is_tabular]
        if unread := [problem for problem in problems if problem.startswith("inputs")]:
            raise InputError(unread[0])
        if not tabulars:
            raise InputError(problems[0] if problems else "has no tabular that is clearly its own")
        if sum(tabular.end - tabular.start for tabular in tabulars) > MAX_CHARACTERS:
            raise InputError(f"has more than the limit of {MAX_CHARACTERS:,} characters")
        stacked = Draft()
        for heading in headings:
            if heading is not headings[0]:
                _add_title(stacked, self._news_of(heading, headings[0]))
            own = [content for content in heading.contents if content.is_tabular]
            for tabular, title in zip(own, self._titles(own), strict=True):
                _add_title(stacked, title if len(tabulars) > 1 else "")
                _add_below(stacked, self._draft(tabular))
        numbers = count(1)
        stacked.rows = [
            Row(next(numbers) if any(row.cells) else 0, row.cells) for row in stacked.rows
        ]
        return finished(stacked, form.decimal)

    def lines(self) -> Sequence[Line]:
        """Give a line for each paragraph, caption and row of a tabular."""
        return self._lines

    def equations(self) -> Sequence[str]:
        """Give the source of each displayed equation, with the author's macros expanded."""
        return list(prose.equations(self._text))

    # Captions

    def _number_parts(self, table: list[Heading]) -> None:
        """Letter a table's subtables, and note the number that each label stands for."""
        for place, part in enumerate(_parts(table), start=1):
            part.number, part.doubt = table[0].number + styled(place, "\\alph"), table[0].doubt
        for heading in [*table, *_parts(table)]:
            self._numbers |= dict.fromkeys(heading.labels, heading.number)

    def _register(self, table: list[Heading]) -> Caption:
        first = table[0]
        caption = Caption(
            number=f"{first.number}?" if first.doubt else first.number,
            text=" ".join(self._plain(first.source)),
            label=next(iter(first.labels), ""),
            doubt=first.doubt,
            parts=tuple(self._register([part]) for part in _parts(table) if part is not first),
        )
        if caption in self._headings:  # alike in every word, and only its place tells it apart
            caption = caption._replace(label=f"#{len(self._headings) + 1}")
        self._headings[caption] = table
        return caption

    def _typed(self, outline: Outline) -> Iterator[Heading]:
        r"""Find the captions that are typed, as in `\textbf{Table 1.} Fits`, beside a tabular."""
        claimed = {content for heading in outline.headings for content in heading.contents}
        free = [tabular for tabular in self._tabulars if tabular not in claimed]
        above = {tabular: self._typed_in(self._before(tabular), -1) for tabular in free}
        below = {tabular: self._typed_in(self._after(tabular), 0) for tabular in free}
        # A caption between two tabulars could be of either, so the paper's habit decides.
        habit = max(above, below, key=lambda side: len(list(filter(None, side.values()))))
        for tabular, typed in habit.items():
            if typed:
                number, source = typed
                yield Heading(
                    start=tabular.start, end=tabular.start, kind=TABLE, number=number,
                    source=source, contents=[tabular],
                )  # fmt: skip

    def _typed_in(self, source: str, nearest: int) -> tuple[str, str] | None:
        """Give the number and the text of a caption in the first (0) or last (-1) lines."""
        if nearest == 0:
            lines = prose.plain_lines(source[:LONGEST_TYPED_CAPTION])[:1]
        else:
            lines = prose.plain_lines(source[-LONGEST_TYPED_CAPTION:])[-2:]
        for place, line in reversed(list(enumerate(lines))):
            if typed := _TYPED_CAPTION.match(line):
                return typed[1], " ".join([typed[2], *lines[place + 1 :]]).strip()
        return None

    # Tabulars

    def _before(self, item: Item) -> str:
        """Give the source between an item and the one before it."""
        place = bisect_left(self._items, item.start, key=_start)
        return self._text[self._items[place - 1].end if place else 0 : item.start]

    def _after(self, item: Item) -> str:
        """Give the source between an item and the next one."""
        place = bisect_left(self._items, item.end, key=_start)
        return self._text[item.end : self._items[place].start if place < len(self._items) else None]

    def _plain(self, source: str) -> list[str]:
        return prose.plain_lines(prose.with_numbers(source, self._numbers))

    def _draft(self, tabular: Content) -> Draft:
        source = self._text[tabular.start : tabular.end]
        return draft_of_latex(prose.with_numbers(source, self._numbers))

    def _titles(self, tabulars: list[Content]) -> list[str]:
        """Give the title of each of a table's several tabulars, such as its data set."""
        parts = [tabular.subcaption for tabular in tabulars]
        if len(tabulars) < 2 or any(parts):
            return [self._words(part.source) if part else "" for part in parts]
        before = [_EDGE_OF_FLOAT.split(self._before(tabular))[-1] for tabular in tabulars]
        above = list(map(self._words, before))
        last = self._words(_EDGE_OF_FLOAT.split(self._after(tabulars[-1]))[0])
        below = [*above[1:], last]
        if all(re.match(r"\(?[a-z]\)", title) for title in below):
            return below
        may_be_below = all(below) and not above[0]
        is_row_of_titles = bool(above[0]) and not all(above) and "&" in before[0]
        if may_be_below or is_row_of_titles:
            raise InputError("has several tabulars, and it is not clear which title is whose")
        return above

    def _words(self, source: str) -> str:
        """Give a title's text. A command that is not known is far more often spacing than not."""
        return re.sub(r"\\[a-zA-Z@]+(\{[^{}]*\})*", "", " ".join(self._plain(source))).strip()

    def _news_of(self, continuation: Heading, first: Heading) -> str:
        """Give what the caption of a continuation says, unless it only repeats the first one."""
        text, first_text = (" ".join(self._plain(each.source)) for each in (continuation, first))
        text = _CONTINUED.sub(" ", text).strip(" .")
        is_repetition = text in first_text or _TYPED_CAPTION.fullmatch(text + ".")
        return "" if is_repetition else text

    @cached_property
    def _lines(self) -> list[Line]:
        owners = {
            content: caption
            for caption in self._captions
            for heading in self._headings[caption]
            for content in heading.contents
        }
        lines: list[Line] = []
        place = 0
        for item in self._items:
            lines += map(Line, self._plain(self._text[place : item.start]))
            place = max(place, item.end)
            if isinstance(item, Content):
                lines += (Line(row, table=owners.get(item)) for row in self._rows(item))
            elif isinstance(item, Heading):
                opening = [f"Table {item.number}."] if item.kind == TABLE else []
                lines.append(Line(" ".join([*opening, *self._plain(item.source)])))
        lines += map(Line, self._plain(self._text[place:]))
        return [line for line in lines if line.text]

    def _rows(self, tabular: Content) -> list[str]:
        try:
            return [" ".join(filter(None, row.cells)) for row in self._draft(tabular).rows]
        except InputError:  # which is reported if the table is asked for
            return []


def _start(item: Item) -> int:
    return item.start


def _parts(table: list[Heading]) -> list[Heading]:
    contents = (content for heading in table for content in heading.contents)
    return list(dict.fromkeys(content.subcaption for content in contents if content.subcaption))


def _with_continuations(headings: list[Heading]) -> list[list[Heading]]:
    """Group each caption with those that continue its table under the same number."""
    tables: list[list[Heading]] = []
    for heading in headings:
        has_same_number = bool(tables) and tables[-1][0].number == heading.number
        if has_same_number and (heading.is_continuation or _CONTINUED.search(heading.source)):
            tables[-1].append(heading)
        else:
            tables.append([heading])
    return tables


def _add_title(stacked: Draft, title: str) -> None:
    if title:
        _add_below(stacked, Draft([Row(0, [title])], [Span(0, 0, 0, FULL_WIDTH)]))


def _add_below(stacked: Draft, draft: Draft) -> None:
    shift = len(stacked.rows)
    require_few_cells(shift)
    stacked.rules.append(Rule(shift - 1, 0, FULL_WIDTH))
    stacked.rules += [rule._replace(below=rule.below + shift) for rule in draft.rules]
    stacked.spans += [
        span._replace(top=span.top + shift, bottom=span.bottom + shift) for span in draft.spans
    ]
    stacked.rows += draft.rows
