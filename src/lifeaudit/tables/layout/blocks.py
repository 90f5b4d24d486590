"""A table as blocks: each has a header, and under it sections of rows."""

from dataclasses import dataclass, field
from typing import NamedTuple

from lifeaudit.tables.language.facts import (
    DATA,
    HEADING,
    MODEL,
    PARAMETER,
    QUANTITY,
    Label,
    is_true_value,
    overlaid,
)
from lifeaudit.tables.layout.roles import Role, roles
from lifeaudit.tables.layout.sheet import Sheet
from lifeaudit.tables.vocabulary import line_pattern

SHIFTED = "the header does not fit the columns below it: part the cells with tabs or commas"


class HeaderLine(NamedTuple):
    row: int
    cells: list[str]


class Section(NamedTuple):
    """Rows that follow each other, with what the headings above them say."""

    label: Label
    rows: list[int]


@dataclass
class Block:
    header: list[HeaderLine]
    sections: list[Section] = field(default_factory=list)

    @property
    def rows(self) -> list[int]:
        """All the rows of its body."""
        return [row for section in self.sections for row in section.rows]


def blocks(sheet: Sheet) -> list[Block]:
    """Cut a table at each header. One that is only repeated, as on a new page, cuts nothing."""
    role_of = roles(sheet)
    headings = _Headings(sheet, role_of)
    result = [Block([])]
    header: list[HeaderLine] = []
    is_new_section = True
    for row, role in enumerate(role_of):
        if role is Role.SECTION:
            headings.add(row)
            is_new_section = True
        elif role is Role.HEADER:
            header.append(HeaderLine(row, sheet.cells(row)))
        elif role is Role.BODY:
            rows = [row]
            if header and _has_model_of_next_row(sheet, header[-1]):
                last = header.pop()
                header.append(HeaderLine(last.row, ["", *last.cells[1:]]))
                rows.insert(0, last.row)
            header = _completed(sheet, header, result[-1].header)
            if [line.cells for line in header] != [line.cells for line in result[-1].header]:
                result.append(Block(header))
            if is_new_section or not result[-1].sections:
                result[-1].sections.append(Section(headings.in_force(), []))
            result[-1].sections[-1].rows.extend(rows)
            header, is_new_section = [], False
    return [block for block in result if block.sections]


def _has_model_of_next_row(sheet: Sheet, line: HeaderLine) -> bool:
    """Say whether a line has a model's label beside its symbols, and its numbers come below."""
    label, *others = line.cells
    symbols = [text for text in others if text]
    is_label = sheet.labels.is_model(label) or (label and sheet.labels.read(label).doubt)
    are_symbols = all(sheet.labels.read(text).facts.keys() == {PARAMETER} for text in symbols)
    has_models = sheet.kind.states(MODEL)
    return bool(has_models and is_label and are_symbols and not sheet.cells(line.row + 1)[0])


def _topics(sheet: Sheet, cells: list[str]) -> set[str]:
    labels = map(sheet.labels.read, filter(sheet.is_words, cells))
    return {topic for label in labels for topic in label.facts}


def _completed(sheet: Sheet, new: list[HeaderLine], old: list[HeaderLine]) -> list[HeaderLine]:
    """Complete a further header from the last, as it may give only the labels that change."""
    if not new or not old:
        return new or old
    if all(line.cells in [other.cells for other in old] for line in new):
        return old
    labels = [
        sheet.labels.read(text) for line in new for text in filter(sheet.is_words, line.cells)
    ]
    if any(QUANTITY in label.facts or label.doubt for label in labels):
        return _with_corner(sheet, new, old)
    lines, added = list(old), []
    for line in new:
        alike = [index for index, other in enumerate(old) if _is_like(sheet, line, other)]
        if alike:
            lines[alike[-1]] = _with_gaps_filled(sheet, line, old[alike[-1]])
        else:
            added.append(line)
    has_own_corner = any(label.heads and not label.facts for label in labels)
    if added and has_own_corner and len(new) >= len(old):
        return _with_corner(sheet, new, old)
    return [*lines, *added]


def _with_gaps_filled(sheet: Sheet, line: HeaderLine, old: HeaderLine) -> HeaderLine:
    """Fill a line's blanks from the one it replaces: with AIC, say, but not with an old symbol."""
    topics = _topics(sheet, line.cells)
    cells = list(line.cells)
    for column, text in enumerate(old.cells):
        is_outdated = _topics(sheet, [text]) & topics or sheet.numbers(text)
        if not cells[column] and not is_outdated:
            cells[column] = text
    return HeaderLine(line.row, cells)


def _is_like(sheet: Sheet, line: HeaderLine, other: HeaderLine) -> bool:
    """Say whether two lines of headers state the same sort of fact."""
    if any(map(sheet.numbers, line.cells)):
        return line.cells[0] == other.cells[0] and any(map(sheet.numbers, other.cells))
    return bool(_topics(sheet, line.cells) & _topics(sheet, other.cells))


def _with_corner(sheet: Sheet, new: list[HeaderLine], old: list[HeaderLine]) -> list[HeaderLine]:
    """Give a header the last one's names for the first columns, where it leaves those blank."""
    cells = list(new[-1].cells)
    for column in range(sheet.width):
        if any(line.cells[column] for line in new):
            break
        names = [line.cells[column] for line in old if line.cells[column]]
        if names and sheet.labels.read(names[-1]).heads:
            cells[column] = names[-1]
    return [*new[:-1], HeaderLine(new[-1].row, cells)]


class _Headings:
    """What the headings so far say about the rows that come next."""

    def __init__(self, sheet: Sheet, role_of: list[Role]) -> None:
        self.sheet, self.role_of = sheet, role_of
        self.known = Label()
        self.unknown = Label()  # the heading in force that is not understood, or says to ignore
        self.unknown_is_outer = False
        self.after_unknown = False  # no row has come since

    def _label(self, row: int) -> Label:
        line = self.sheet.line(row)
        if self.sheet.numbers(line):
            return self.sheet.stated_by(line, self.sheet.order)
        return self.sheet.labels.read(line)

    def _is_unknown(self, row: int) -> bool:
        """Say whether a heading is not understood, though it may have been kept as a data set."""
        label, line = self._label(row), self.sheet.line(row)
        is_ours = line in self.sheet.context.data_sets.values()
        return bool(label.doubt) or (label.facts.get(DATA) == line and not is_ours)

    def _is_title(self, row: int) -> bool:
        """Say whether a line is the table's title, and not the first of the unknown headings."""
        if any(role in (Role.HEADER, Role.BODY) for role in self.role_of[:row]):
            return False
        if line_pattern("caption").search(self.sheet.line(row)):
            return True
        body = [index for index, role in enumerate(self.role_of) if role is Role.BODY] or [0]
        later = (index for index in range(body[0], body[-1]) if self.role_of[index] is Role.SECTION)
        return not any(map(self._is_unknown, later))

    def _is_unplaced_header(self, row: int) -> bool:
        """Say whether a line belongs to a header, but its labels could not be put over columns."""
        line = self.sheet.grid.rows[row]
        is_by_header = Role.HEADER in self.role_of[max(row - 1, 0) : row + 2]
        return line.ragged and len(line.cells) > 1 and is_by_header

    def add(self, row: int) -> None:
        """Take in the next heading."""
        label, line = self._label(row), self.sheet.line(row)
        is_caption = bool(line_pattern("caption").search(line))
        if label.doubt and self._is_unplaced_header(row):
            self.unknown = Label(doubt=SHIFTED)
            self.unknown_is_outer, self.after_unknown = False, True
            return
        if (self._is_unknown(row) or is_caption) and self._is_title(row):
            return
        if label.doubt or label.left_out:
            may_be_data = label.doubt and self.sheet.kind.states(DATA)
            self.unknown = Label({HEADING: line}) if may_be_data else label
            self.unknown_is_outer, self.after_unknown = False, True
            return
        # An unknown heading straight above a known one is over all of that sort that follow.
        self.unknown_is_outer = self.unknown_is_outer or self.after_unknown
        if not self.unknown_is_outer or DATA in label.facts:
            self.unknown = Label()
        if line_pattern("counter").search(line):  # Set II has not the values of Set I
            self.known = self.known.without(*filter(is_true_value, self.known.facts))
        self.known = self.known.stating(label.facts)

    def in_force(self) -> Label:
        """Return what is true of the rows that begin here."""
        self.after_unknown = False
        return overlaid(self.known, self.unknown, self.sheet.kind)
