"""Which character separates the cells of a text file."""

import csv
import re
from typing import NamedTuple

from lifeaudit.errors import InputError
from lifeaudit.reading import dates, headers
from lifeaudit.reading.numbers import PLUS_OR_MINUS, SIGN, looks_numeric

SPACE, NONE = "space", "none"
NAMED = {"tab": "\t", "\\t": "\t", "comma": ",", "semicolon": ";", " ": SPACE}
SURELY_EVENTS = 5  # so many first decimals would not all look like event codes
_ANY_DELIMITER = re.compile(r"[\t;|,]")
_SIGNED = f"{SIGN}{PLUS_OR_MINUS}?"
_LONE_NUMBER = re.compile(
    _SIGNED + r"(\d+|\d{1,3}(\.\d{3})+|\d{1,3}(\s\d{3})+)(,\d+)?([eE][-+]?\d+)?[*+]?"
)
_COMMA_GROUPED = re.compile(_SIGNED + r"[1-9]\d{0,2}(,\d{3}){0,2}(\.\d+)?[*+]?")
_SPACE_GROUPED = re.compile(PLUS_OR_MINUS + r"?\d{1,3}( \d{3}){0,2}([.,]\d+)?[*+]?")


def is_value(cell: str) -> bool:
    """Tell whether a cell is a number, a clock time or a date."""
    return looks_numeric(cell) or dates.is_clock(cell) or dates.is_date(cell)


def split_on_spaces(line: str) -> list[str]:
    """Split a line into words, as "1.5, 2.5, 4." into 1.5, 2.5 and 4.

    A comma or full stop that ends a word is punctuation, as in a list pasted from a paper.
    """
    words = next(csv.reader([line.strip()], delimiter=" ", skipinitialspace=True), [])
    return [word.rstrip(",.;") or word for word in words]


class _Lines(NamedTuple):
    """The lines of a file that show its delimiter."""

    numeric: list[str]  # those that hold a number, and if possible do not begin with a word
    body: list[str]  # those that are taken to be data
    unquoted: list[str]  # the body, with a letter in place of each quoted cell
    above: str  # the line above the first number, which may be the header; or ""


def detect(first_lines: list[str], known_header: bool) -> str:
    """Give the delimiter of a file: a character, or SPACE, or NONE for a single column.

    `known_header` is whether one of its first lines is just the name of a time, which shows that
    there is one column. Where the lines could be read in two ways, the user is asked.
    """
    lines = _telling_lines(first_lines)
    for delimiter in "\t;|":  # unlike a comma or a space, these are never part of a number
        split_lines = [line for line in lines.unquoted if delimiter in line]
        if split_lines and len(split_lines) >= len(lines.body) / 2:
            return delimiter
    if not any("," in line for line in lines.unquoted):
        return _detect_without_commas(lines, known_header)
    if _has_decimal_commas_between_spaces(lines.body):
        return SPACE
    return NONE if _commas_are_in_numbers(lines, known_header) else ","


def _telling_lines(first_lines: list[str]) -> _Lines:
    """Sort out a file's first lines, leaving aside blank ones and comments."""
    lines = [
        line.strip(" ") for line in first_lines if line.strip(" \t,;") and not _is_comment(line)
    ]
    numeric = [line for line in lines if _has_number(line)]
    body = numeric[len(numeric) // 4 :] or lines  # a title may hold numbers too
    unquoted = [re.sub(r'"[^"]*"', "q", line) for line in body]
    rows = [line for line in numeric if not line[0].isalpha()] or numeric  # unlike "Test 4"
    first_row = lines.index(rows[0]) if rows else 0
    has_header = first_row > 0 and lines[first_row - 1] not in numeric
    return _Lines(rows, body, unquoted, lines[first_row - 1] if has_header else "")


def _detect_without_commas(lines: _Lines, known_header: bool) -> str:
    """Give the delimiter of data in which only spaces could part the cells."""
    unsigned = [
        re.sub(r"^([<>≤≥]=?) ", r"\1", line) for line in lines.unquoted
    ]  # "< 5" is one cell
    spaced = [line for line in unsigned if " " in line]
    spaces_part_values = spaced and all(any(map(is_value, line.split())) for line in spaced)
    if not spaces_part_values:
        has_quoted_cells = not spaced and any('"' in line for line in lines.body)
        return "," if "," in lines.above or has_quoted_cells else NONE
    if all(map(_SPACE_GROUPED.fullmatch, lines.body)):  # as in 1 234
        if known_header:
            return NONE
        if len(lines.body) > 1:
            raise InputError(
                f"{spaced[0]!r} could be one number or several. Say which with --delimiter none or "
                "--delimiter space"
            )
    return SPACE if len(spaced) >= len(lines.body) / 2 else NONE


def _is_comment(line: str) -> bool:
    """Tell whether a line starts with # and has no header that we know.

    A header may start with # too: NumPy writes one so, and people do for "number of".
    """
    return line.startswith("#") and not any(
        headers.key(cell) in headers.KNOWN for cell in _ANY_DELIMITER.split(line)
    )


def _has_number(line: str) -> bool:
    """Tell whether a cell of a line is a value, whatever the delimiter, or half its words are."""
    if any(is_value(cell.strip('" ')) for cell in _ANY_DELIMITER.split(line)):
        return True
    words = line.split()
    values = [word for word in words if is_value(word.strip('"'))]
    return len(values) >= len(words) / 2


def _has_decimal_commas_between_spaces(body: list[str]) -> bool:
    """Tell whether lines are like "1,5 2,75", with every comma inside a number."""
    if not any(re.search(r"\d,\d+[*+]?,? +\S", line) for line in body):
        return False
    words = [word for line in body for word in split_on_spaces(line)]
    return all(word.count(",") == 1 and looks_numeric(word) for word in words if "," in word)


def _commas_are_in_numbers(lines: _Lines, known_header: bool) -> bool:
    """Tell whether lines such as 12,1 hold one number each, and not two cells; or ask the user."""
    if not all(
        _LONE_NUMBER.fullmatch(line) or _COMMA_GROUPED.fullmatch(line) for line in lines.body
    ):
        return False
    if known_header:
        return True
    is_series_of_pandas = lines.numeric[:1] == [",0"]  # its header for one without a name
    has_two_headers = lines.above.count(",") == 1
    if is_series_of_pandas or has_two_headers:
        return False
    after_commas = {line.partition(",")[2] for line in lines.numeric}
    could_be_events = after_commas <= {"0", "1"} or after_commas <= {"1", "2"}
    if not could_be_events:
        return True
    if len(lines.numeric) >= SURELY_EVENTS:
        return False
    raise InputError(
        f"{lines.body[0]!r} could be one number or a time and an event. Say which with --delimiter "
        "none or --delimiter ,"
    )
