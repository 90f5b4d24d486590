"""A file as named columns of text, whatever its format."""

import re
from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.errors import InputError
from lifeaudit.reading import dates, decoding, delimiters, headers, limits, numbers, workbook
from lifeaudit.reading.header_row import find_header
from lifeaudit.reading.splitting import (
    TEXT,
    Block,
    Row,
    from_line,
    join_blocks,
    row_blocks,
    split_rows,
    text_blocks,
)

PREVIEW, PREVIEW_CELLS = 400, 20_000  # so many show a file's layout
_LAYOUTS = {
    ",": "separated by commas",
    ";": "separated by semicolons",
    "\t": "separated by tabs",
    delimiters.SPACE: "separated by spaces",
    delimiters.NONE: "one column",
}


@dataclass(frozen=True)
class Format:
    """What the user says of a file; the rest is found out."""

    delimiter: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    date_order: str | None = None
    footer: int | None = None  # the number of last rows that are not data

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise InputError(f"--decimal must be . or , and not {self.decimal!r}")
        if self.date_order not in (None, *dates.ORDERS):
            raise InputError(f"--date-order must be dmy, mdy or ymd, and not {self.date_order!r}")
        if not isinstance(self.footer, int | None):
            raise InputError(f"--footer takes a number of rows, and not {self.footer!r}")


@dataclass(frozen=True)
class Grid:
    """The columns are arrays of text, but those of a data frame or a bulk parser may be typed."""

    header: list[str] | None
    columns: list[Array]
    lines: Array  # each row's number in the file
    skipped: int  # rows of titles and comments
    description: str
    usual_mark: str | None  # the decimal mark that such a file usually has
    stated_mark: str | None
    notes: tuple[str, ...] = ()  # warnings of how it was read
    preview: "Grid | None" = None  # the first rows as text, if the columns are typed
    categories: dict[str, list[str]] = field(default_factory=dict)  # a data frame's, by header

    @cached_property
    def names(self) -> list[str]:
        """Each column's header, or else its position from 1."""
        header = self.header or [""] * len(self.columns)
        return [header[position] or str(position + 1) for position in range(len(self.columns))]

    @cached_property
    def name_counts(self) -> Counter[str]:
        return Counter(self.names)

    def untitled(self, position: int) -> bool:
        return not (self.header and position < len(self.header) and self.header[position])

    def without(self, positions: Collection[int]) -> "Grid":
        """Drop the columns at these positions."""
        kept = sorted(set(range(len(self.columns))) - set(positions))
        header = self.header and [self.header[position] for position in kept]
        return replace(self, header=header, columns=[self.columns[position] for position in kept])

    @cached_property
    def proven_mark(self) -> str | None:
        """The decimal mark that some number in the first rows shows, as 2,5 does and 1,234 not."""
        if self.preview:
            return self.preview.proven_mark
        tops = (cells[:PREVIEW].tolist() for cells in self.columns if cells.dtype.kind in "TO")
        return numbers.proven_mark(cell for top in tops if _may_show_a_mark(top) for cell in top)

    def mark(self, cells: Array, lines: Array | None = None) -> str:
        """Give the decimal mark of a column's cells. `lines` are their rows, for an error."""
        if self.stated_mark:
            return self.stated_mark
        lines = self.lines if lines is None else lines
        return numbers.decimal_mark(cells, lines, self.usual_mark, self.proven_mark)


def _may_show_a_mark(cells: list[str]) -> bool:
    """Tell whether a column has full stops or commas, and is not of dates such as 01.02.2024."""
    if not re.search("[.,]", "".join(cells)):
        return False
    return not any(re.fullmatch(r"\d+\.\d\d?\.\d+", cell) for cell in cells[:20])


@dataclass(frozen=True)
class Layout:
    """A text file whose header and delimiter are known."""

    head: Grid  # without columns
    body: str
    delimiter: str
    first: int  # the number of the body's first row


class _Head(NamedTuple):
    """What stands above a file's data."""

    header: list[str] | None
    first: int  # the number of the first row of data
    titles: int  # the rows above that, other than the header and blank ones

    def empty_grid(self, description: str, usual_mark: str, given: Format) -> Grid:
        """Make a grid that lacks only its columns."""
        no_lines = np.zeros(0)
        return Grid(self.header, [], no_lines, self.titles, description, usual_mark, given.decimal)


def load_grid(path: str | Path, given: Format, expected: Collection[str]) -> Grid:
    """Read every cell of a file as text. `expected` holds the keys of headers to look for."""
    return content_grid(decoding.load(path), given, expected)


def content_grid(content: bytes, given: Format, expected: Collection[str]) -> Grid:
    """Read every cell of a workbook or of a text file, given its bytes, as text."""
    if content.startswith(workbook.SIGNATURES):
        cells, sheet = workbook.sheet_rows(content, given.sheet)
        rows = list(enumerate(cells, start=1))
        head = _find_head(rows, expected)
        empty = head.empty_grid(f"xlsx, sheet {sheet!r}", ".", given)
        return _filled(empty, row_blocks(rows[head.first - 1 :]))
    text, encoding = decoding.decode(content, given.encoding)
    limits.require_within(text.count("\n") - 1, limits.MAX_ROWS, "rows")
    return text_grid(text_layout(text, encoding, given, expected))


def text_layout(text: str, encoding: str, given: Format, expected: Collection[str]) -> Layout:
    """Find the delimiter and the header of a text, and where its data begin."""
    if full_stop := re.search(r"(?<=\d)\.\s*\Z", text[-20:]):  # it ends a list pasted from prose
        text = text[: -len(full_stop[0])]
    text, delimiter = _find_delimiter(text, given)
    quoted = all(line.startswith('"') for line in text[:10_000].split("\n") if line)
    head = _find_head(split_rows(text, delimiter), expected, quoted, delimiter)
    description = f"{encoding}, {_LAYOUTS.get(delimiter, f'separated by {delimiter}')}"
    usual_mark = "," if delimiter == ";" else "."
    empty = head.empty_grid(description, usual_mark, given)
    return Layout(empty, from_line(text, head.first), delimiter, head.first)


def text_grid(layout: Layout, keep_empty: bool = False) -> Grid:
    """Split the body of a text into columns."""
    blocks = text_blocks(layout.body, layout.delimiter, layout.first)
    return _filled(layout.head, blocks, keep_empty)


def _filled(head: Grid, blocks: Iterable[Block], keep_empty: bool = False) -> Grid:
    """Give a grid its columns. One with no header and no cell is dropped, unless `keep_empty`."""
    columns, lines, comments = join_blocks(blocks)
    if not lines.size:
        raise InputError("has no rows of numbers")
    if header := head.header:
        _require_no_wider(columns, lines, len(header))
        columns += [np.full(len(lines), "", TEXT)] * (len(header) - len(columns))
        header = header + [""] * (len(columns) - len(header))
    grid = replace(
        head, header=header, columns=columns, lines=lines, skipped=head.skipped + comments
    )
    if keep_empty:
        return grid
    untitled = filter(grid.untitled, range(len(columns)))
    return grid.without([position for position in untitled if not any(columns[position])])


def _find_head(
    rows: Iterable[Row], expected: Collection[str], quoted: bool = False, delimiter: str = ","
) -> _Head:
    """Find the header and the first row of data among the first rows of a file."""
    lines, top = _first_rows(rows)
    if not top:
        raise InputError("is empty")
    header, first_data = find_header(top, expected, quoted)
    if first_data == len(top):
        raise InputError("has no rows of numbers")
    if header and _has_row_names(len(header), top[first_data:], quoted, delimiter):
        header = ["", *header]
    titles = first_data if header is None else first_data - 1
    return _Head(header, lines[first_data], titles)


def _first_rows(rows: Iterable[Row]) -> tuple[list[int], list[list[str]]]:
    """Give the numbers and the cells of the first rows that are not blank; fewer, if very wide."""
    lines, top, cell_count = [], [], 0
    for line, cells in rows:
        if any(map(str.strip, cells)):
            lines.append(line)
            top.append([cell.strip() for cell in cells])
            cell_count += len(cells)
        if len(top) == PREVIEW or (cell_count > PREVIEW_CELLS and len(top) > 10):
            break
    return lines, top


def _has_row_names(width: int, rows: list[list[str]], quoted: bool, delimiter: str) -> bool:
    """Tell whether each row begins with a name that has no header, as R's write.table has it.

    `width` is the header's. A decimal comma makes rows too long as well, so that is not enough.
    """
    has_extra_cell = all(len(row) == width + 1 for row in rows) and any(row[-1] for row in rows)
    names = [row[0] for row in rows]
    if not has_extra_cell or len(set(names)) < len(names):
        return False
    are_row_numbers = names == [str(number) for number in range(1, len(names) + 1)]
    cannot_be_decimals = delimiter in ("\t", delimiters.SPACE)
    return quoted or (len(names) > 2 and (are_row_numbers or cannot_be_decimals))


def _find_delimiter(text: str, given: Format) -> tuple[str, str]:
    """Give the text without any `sep=;` of Excel's, and its delimiter.

    That is the one that the user gives, or else Excel's, or else the one that the lines show.
    """
    delimiter = given.delimiter and delimiters.NAMED.get(given.delimiter, given.delimiter)
    if declared := re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE):
        text = text[declared.end() - 1 :]  # the line end stays, so that rows keep their numbers
        delimiter = delimiter or declared[1]
    if not delimiter:
        lines = [line[:2000] for line in text[:1_000_000].split("\n", PREVIEW)[:PREVIEW]]
        has_lone_time_header = any(
            not re.search(r"[,;\t]", line) and headers.key(line) in headers.ANY_TIME
            for line in lines
        )
        delimiter = delimiters.detect(lines, has_lone_time_header)
    is_one_character = len(delimiter) == 1 and delimiter not in '"\n\r'
    if not is_one_character and delimiter not in (delimiters.SPACE, delimiters.NONE):
        raise InputError("--delimiter must be one character, or tab, space or none")
    return text, delimiter


def _require_no_wider(columns: list[Array], lines: Array, width: int) -> None:
    """Refuse a row that has something in a cell beyond the header's `width`."""
    for column in columns[width:]:
        if (extra := column != "").any():
            raise InputError(
                f"row {lines[extra.argmax()]} has more cells than the header's {width}. If a "
                "number there has a comma in it, quote it or separate the columns with "
                "semicolons; see --delimiter"
            )
