"""The lines of pasted text, and the part that each plays in its table."""

import re
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cached_property

from lifeaudit.tables import vocabulary
from lifeaudit.tables.delimited import is_rule, plain_cell
from lifeaudit.tables.draft import require_few_cells, shortened
from lifeaudit.tables.entries import entries
from lifeaudit.tables.grid import Row
from lifeaudit.tables.pasted.mending import GONE, mended
from lifeaudit.tables.pasted.words import IsOneLabel, Word, grouped, joined, words_of

FORM_FEED = "\f"
MOST_HEADINGS = 50  # that are kept to compare others with
PROSE_WORDS = 3  # so many in a row make a line a running head, if it has a page number too


class Role(Enum):
    BODY = auto()  # it has numbers
    HEADER = auto()  # it has names for several columns, or stands right above such a line
    LABEL = auto()  # it has no results, and may be centred on the rows around it
    TITLE = auto()  # a caption, a note or the heading of a section, which has no columns


@dataclass
class Line:
    """A line that is not blank."""

    number: int
    words: list[Word]
    role: Role = Role.BODY
    starts_page: bool = False
    follows_rule: bool = False  # or a blank line
    underlines: list[Word] = field(default_factory=list)  # the pieces of a broken rule below it

    @cached_property
    def phrases(self) -> list[Word]:
        """Its words, joined wherever only one space parts them."""
        return grouped(self.words, Word.touches)

    @cached_property
    def cells(self) -> list[Word]:
        """Its values, and its labels joined wherever only one space parts them."""
        return grouped(self.words, _are_one_label)

    @property
    def n_values(self) -> int:
        return sum(1 for word in self.words if word.is_value)


def _are_one_label(word: Word, following: Word) -> bool:
    return word.touches(following) and not word.is_value and not following.is_value


def whole_row(line: Line) -> Row:
    """Give a line as one cell."""
    return Row(line.number, [joined(line.words).text])


def lines_of(texts: list[str], is_one_label: IsOneLabel) -> list[Line]:
    """Split each line into words and give it a role. Rules and page numbers are left out."""
    lines: list[Line] = []
    n_words = 0
    texts = _without_row_numbers(mended(texts))
    starts_page = follows_rule = False
    for number, text in enumerate(texts, start=1):
        if text == GONE:
            continue
        starts_page |= FORM_FEED in text
        text = _plain(shortened(text.replace(FORM_FEED, "")))
        draws_rule = is_rule(text) and not _is_row_of_dashes(text)
        if draws_rule and lines and not follows_rule:
            lines[-1].underlines = _underlines(text)
        if draws_rule or not text.strip():
            follows_rule = True
            continue
        words = words_of(text, is_one_label)
        n_words += len(words)
        require_few_cells(n_words)
        lines.append(Line(number, words, starts_page=starts_page, follows_rule=follows_rule))
        starts_page = follows_rule = False
    lines = _without_page_furniture(lines)
    give_roles(lines)
    return lines


def _plain(text: str) -> str:
    text = text.replace("\u00a0", " ").expandtabs()
    if "\\" not in text and text.count("$") < 2:
        return text
    # Cell by cell, so that each keeps its place.
    return re.sub(r"\S+(?: \S+)*", lambda cell: plain_cell(cell[0]).ljust(len(cell[0])), text)


def _is_caption(text: str) -> bool:
    return bool(vocabulary.line_pattern("caption").search(text.strip()))


def _is_row_of_dashes(text: str) -> bool:
    return bool(re.search(r"(?<!\S)-(?!\S)", text))


def _underlines(rule: str) -> list[Word]:
    """List the pieces of a rule, unless it runs under the whole table."""
    pieces = [Word(piece[0], *piece.span()) for piece in re.finditer(r"\S+", rule)]
    return [] if len(pieces) == 1 and pieces[0].start < 2 else pieces


def _without_row_numbers(texts: list[str]) -> list[str]:
    """Blank the numbers that R and pandas give the rows that they print."""
    starts = [re.match(r" *([0-9]{1,5})(?= +\S)", text) for text in texts]
    numbered = [index for index, start in enumerate(starts) if start]
    numbers = [int(start[1]) for start in starts if start]
    if len(numbers) < 2 or set(numbers) != set(range(min(numbers), min(numbers) + len(numbers))):
        return texts
    widest = max(start.end() for start in starts if start)
    header = [
        text
        for text in texts[: numbered[0]]
        if "  " in text and not is_rule(text) and not _is_caption(text)
    ]
    if min(numbers) > 1 or not header or any(text[: widest + 1].strip() for text in header):
        return texts
    return [
        " " * start.end() + text[start.end() :] if start else text
        for start, text in zip(starts, texts, strict=True)
    ]


def _without_page_furniture(lines: list[Line]) -> list[Line]:
    """Drop the page numbers and running heads at a page break, and mark where a page starts."""
    is_running_head = [_is_running_head(line) for line in lines]
    at_break = [line.starts_page or head for line, head in zip(lines, is_running_head, strict=True)]
    kept: list[Line] = []
    follows_break = False
    for index, line in enumerate(lines):
        is_by_break = follows_break or any(at_break[index : index + 2])
        is_set_off = _is_set_off(lines, index)
        is_page_number = re.fullmatch(r"\W{0,2}\d{1,4}\W{0,2}", joined(line.words).text)
        if is_running_head[index] or (is_page_number and is_by_break and is_set_off):
            follows_break = True
            continue
        line.starts_page |= follows_break
        follows_break = False
        kept.append(line)
    return kept


def _is_set_off(lines: list[Line], index: int) -> bool:
    """Say whether a line does not stand right below a row, as a label centred on its group does."""
    if index == 0 or lines[index].starts_page:
        return True
    above = lines[index - 1]
    return lines[index].follows_rule or above.n_values < 2 or index + 1 == len(lines)


def _is_running_head(line: Line) -> bool:
    """Say whether a line names a journal or the like, or tops a page with prose and its number."""
    text = joined(line.words).text
    has_results = any(word.is_number and word.decimals for word in line.words[1:])
    if "=" in text or has_results:
        return False
    if vocabulary.line_pattern("page").search(text):
        return not _is_caption(text)
    is_numbered = line.phrases[0].text.isdecimal() or line.phrases[-1].text.isdecimal()
    is_prose = any(len(re.findall(r"[^\W\d]{2,}", one.text)) >= PROSE_WORDS for one in line.phrases)
    return line.starts_page and is_numbered and is_prose and len(line.phrases) == 2


def give_roles(lines: list[Line]) -> None:
    """Say of each line whether it is of the header, of the body, a label or a title."""
    for line in lines:
        line.role = _role_alone(line)
    for above, line, below in zip(lines, lines[1:], lines[2:], strict=False):
        if line.role is Role.HEADER and all(
            _is_beside_results(line, row) for row in (above, below)
        ):
            line.role = Role.LABEL
    _extend_headers_upward(lines)
    _find_sections(lines)


def _find_sections(lines: list[Line]) -> None:
    """Tell the headings of sections from labels that are centred on their group.

    A label above the first row is a heading, and so is any other that is like it.
    """
    headings: set[Word] = set()
    on_this_page: set[Word] = set()
    names: set[Word] = set()
    for index, line in enumerate(lines):
        if line.starts_page:
            on_this_page = set()
        if len(line.phrases) > 1 or line.role in (Role.BODY, Role.TITLE):
            if line.role is Role.HEADER:
                names.update(line.words)
            continue
        label = line.phrases[0]
        is_above_rows = index == 0 or lines[index - 1].role in (Role.HEADER, Role.TITLE)
        if is_above_rows and len(headings) < MOST_HEADINGS:
            headings.add(label)
            on_this_page.add(label)
        has_header = any(name.start < label.end and label.start < name.end for name in names)
        is_like_one = any(_are_worded_alike(label, heading) for heading in headings) or (
            not has_header and any(_are_placed_alike(label, heading) for heading in on_this_page)
        )
        if line.role is Role.LABEL and (is_above_rows or is_like_one):
            line.role = Role.TITLE


def _are_worded_alike(label: Word, heading: Word) -> bool:
    """Say whether two labels differ at most in a value or a numeral, as n = 20 and n = 50 do."""
    stems = {re.sub(r"=.*| [IVX\d]+$", "=", word.text) for word in (label, heading)}
    return len(stems) == 1 and "=" in stems.pop()


def _are_placed_alike(label: Word, heading: Word) -> bool:
    is_in_line = label.start == heading.start or abs(label.middle - heading.middle) <= 1
    return is_in_line and "=" not in label.text + heading.text


def _extend_headers_upward(lines: list[Line]) -> None:
    """Let each header take in the lines on top of it: lone labels, and sizes or true values."""
    has_results = any(word.is_result for line in lines for word in line.words)
    widest = max(line.n_values for line in lines) if lines else 0
    for index in reversed(range(len(lines) - 1)):
        line, below = lines[index], lines[index + 1]
        if below.role is not Role.HEADER or below.starts_page or line.role is Role.TITLE:
            continue
        lacks_results = has_results and not any(word.is_result for word in line.words)
        is_sparse = 2 * line.n_values <= widest + 1 and len(line.cells) < len(below.words)
        is_a_row = index > 0 and _is_row_between(lines[index - 1], line, below)
        is_first = not any(other.n_values == widest for other in lines[max(index - 3, 0) : index])
        if line.role is Role.LABEL or (
            not is_a_row and (lacks_results or (is_sparse and is_first))
        ):
            line.role = Role.HEADER


def _is_row_between(above: Line, line: Line, header: Line) -> bool:
    """Say whether a line with numbers is the last row of one table, and no part of the next."""
    if any(word.is_result for word in line.words):
        return True
    if above.role is Role.HEADER:
        return len(above.words) == len(line.cells) > len(header.words) / 2
    return above.role is Role.BODY and above.n_values == line.n_values


def _is_beside_results(line: Line, row: Line) -> bool:
    """Say whether a line ends before the results of a row start."""
    return any(word.is_result for word in row.words) and not any(
        word.is_result and word.start < line.words[-1].end for word in row.words
    )


def _role_alone(line: Line) -> Role:
    text = joined(line.words).text
    if _is_caption(text):
        return Role.TITLE
    if len(line.words) == 1:
        is_error = line.words[0].is_value and len(entries(text) or []) == 1 and text[0] in "(["
        return Role.BODY if line.words[0].is_result or is_error else Role.LABEL
    numbers = [word for word in line.words if word.is_number or word.is_result]
    # As in `Alpha 1` and `-2 log L`.
    are_in_names = all(
        re.fullmatch(r"[-−]?\d", word.text) and word not in line.phrases for word in numbers
    )
    if numbers and not (are_in_names and len(numbers) < len(line.words) - len(numbers)):
        return Role.BODY
    if all(word.is_value for word in line.words[1:]):  # a row of dashes
        return Role.BODY
    return Role.HEADER
