"""The body of a large, regular text file, by pandas' parser.

Whatever it would read differently from the careful reader makes it give way to that one.
"""

import codecs
import io
import re
import warnings
from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from lifeaudit.arrays import Array, slices
from lifeaudit.errors import InputError
from lifeaudit.reading import decoding, delimiters, limits, numbers, workbook
from lifeaudit.reading.grid import Format, Grid, text_grid, text_layout
from lifeaudit.reading.splitting import COMMENTS, separator

MIN_BYTES = 1_000_000  # below this, importing pandas takes longer than it saves
HEAD_BYTES, HEAD_ROWS = 30_000, 12  # the least that shows the layout
_MISSING = [*numbers.MISSING, *map(str.upper, numbers.MISSING), "NaN"]


class Body(NamedTuple):
    """UTF-8 whose rows begin at `start`. Copying it would take a tenth of the parser's time."""

    content: bytes
    start: int
    delimiter: str

    def holds(self, text: str) -> bool:
        return self.content.find(text.encode(), self.start) >= 0

    def count_rows(self) -> int:
        """Count the lines, in pieces that are small enough to stay in the processor's cache."""
        codes = np.frombuffer(self.content, np.uint8, offset=self.start)
        pieces = (codes[piece] for piece in slices(len(codes), 2**18))
        line_ends = int(sum(np.count_nonzero(piece == ord("\n")) for piece in pieces))
        return line_ends if self.content.endswith(b"\n") else line_ends + 1


def bulk_grid(content: bytes, given: Format, expected: Collection[str]) -> Grid | None:
    """Read a large text file with pandas, or give None to leave it to the careful reader.

    That reader still takes the first rows, and so decides the delimiter and the header.
    Numbers come typed, and text as Python strings: categories would turn 1.200 into 1.2.
    """
    if len(content) < MIN_BYTES or content.startswith(workbook.SIGNATURES):
        return None
    content, encoding = _as_utf8(content, given.encoding)
    end_of_head = content.find(b"\n", max(HEAD_BYTES, _line_start(content, HEAD_ROWS)))
    if end_of_head < 0:
        return None
    try:
        head, _ = decoding.decode(content[:end_of_head], "utf-8")
        layout = text_layout(head, encoding, given, expected)
        preview = text_grid(layout, keep_empty=True)
    except InputError:
        return None

    body = Body(content, _line_start(content, layout.first), layout.delimiter)
    if _needs_care(body):
        return None
    rows = body.count_rows()
    limits.require_within(rows, limits.MAX_ROWS, "rows")
    limits.require_within(rows * len(preview.columns), limits.MAX_CELLS, "cells")
    columns = _parse_columns(body, preview)
    if columns is None or len(columns[0]) != rows:  # a quoted line end would shift the row numbers
        return None

    lines = np.arange(layout.first, layout.first + rows)
    if blank_rows := _blank_rows(columns, body):
        kept = np.delete(np.arange(rows), blank_rows)
        columns, lines = [cells[kept] for cells in columns], lines[kept]
    grid = replace(preview, columns=columns, lines=lines, preview=preview)
    return _without_empty_columns(grid, layout.head.header)


def _without_empty_columns(grid: Grid, header: list[str] | None) -> Grid | None:
    """Drop the columns with no header and no cell. Give None if a row is wider than the header."""
    empty = {
        position
        for position, cells in enumerate(grid.columns)
        if grid.untitled(position) and _are_blank(cells).all()
    }
    beyond_header = range(len(header), len(grid.columns)) if header else ()
    return grid.without(empty) if empty.issuperset(beyond_header) else None


def _as_utf8(content: bytes, encoding: str | None) -> tuple[bytes, str]:
    """Give a file as UTF-8 that pandas can split into lines, and the encoding that it had.

    Most large files are plain ASCII, and are passed on without a copy.
    """
    has_mark = content.startswith(codecs.BOM_UTF8)
    signed_bytes = np.frombuffer(content, np.int8, offset=len(codecs.BOM_UTF8) if has_mark else 0)
    is_ascii = signed_bytes.min() > 0  # the others are negative, and UTF-16 has zeros
    has_untidy_end = content.endswith((b"\x1a", b"\n\n", b"\n\r\n"))
    has_bare_returns = re.search(rb"\r(?!\n|$)", content[:HEAD_BYTES])
    if is_ascii and not (encoding or has_untidy_end or has_bare_returns):
        return content, "utf-8-sig" if has_mark else "utf-8"
    text, encoding = decoding.decode(content, encoding)
    return text.rstrip("\n").encode(), encoding


def _line_start(content: bytes, line: int) -> int:
    """Give the offset of a line, counted from 1; or the length of a file that has no such line."""
    offset = 0
    for _ in range(line - 1):
        line_end = content.find(b"\n", offset)
        if line_end < 0:
            return len(content)
        offset = line_end + 1
    return offset


def _needs_care(body: Body) -> bool:
    """Tell whether the rows may hold comments, or be delimited in a way that pandas misreads."""
    for comment in COMMENTS:
        at_line_start = re.compile(rb'(?m)^[ \t"]*' + comment[0].encode())
        if body.holds(comment[0]) and at_line_start.search(body.content, body.start):
            return True
    if body.delimiter == delimiters.SPACE:  # then a comma may be punctuation, as in "1, 2, 3"
        return body.holds(",") or body.holds(";")
    return not body.delimiter.isascii()


def _parse_columns(body: Body, preview: Grid) -> list[Any] | None:
    """Parse the columns: as numbers where pandas reads them as we do, and otherwise as text."""
    known_mark = preview.stated_mark or preview.proven_mark
    mark = known_mark or preview.usual_mark or "."
    if mark == body.delimiter:
        mark = "."
    width = len(preview.columns)
    as_text = {
        position
        for position, cells in enumerate(preview.columns)
        if not _are_plain_numbers(cells, mark, preview)
    }
    table = _parse(body, width, mark, as_text)
    if table is None:
        return None

    # Further down, a column may prove to hold text, or numbers that could be in the thousands.
    mark_is_a_guess = not known_mark and body.holds(mark)
    surprises = set()
    for position, dtype in enumerate(table.dtypes):
        if position in as_text or dtype.kind == "i":
            continue
        holds_text = dtype.kind != "f"
        if holds_text or (mark_is_a_guess and not _has_mark(preview.columns[position], mark)):
            surprises.add(position)
    if surprises:
        table = _parse(body, width, mark, as_text | surprises)
    if table is None:
        return None
    return [_writable_values(series) for _, series in table.items()]


def _has_mark(cells: Array, mark: str) -> bool:
    return mark in "".join(cells.tolist())


def _writable_values(series: Any) -> Array:
    values = series.to_numpy()
    values.flags.writeable = True  # pandas guards its frame, which is not kept
    return values


def _are_plain_numbers(cells: Array, mark: str, preview: Grid) -> bool:
    """Tell whether pandas would read these cells as we do, given that decimal mark.

    A number with a leading zero is a code, and must stay text.
    """
    number = re.compile(rf"-?(0|[1-9]\d*)?(\{mark}\d+)?([eE][-+]?\d+)?")
    texts = [cell for cell in cells.tolist() if cell not in _MISSING]
    if not all(map(number.fullmatch, texts)):
        return False
    if mark not in "".join(texts) or mark == preview.proven_mark:
        return True
    try:
        return preview.mark(cells) == mark
    except InputError:  # they could be in the thousands
        return False


def _parse(body: Body, width: int, decimal: str, as_text: set[int]) -> Any:
    """Give pandas' data frame of the rows, or None if it objects to them.

    The columns at the positions `as_text` keep their cells as written, NA among them.
    """
    import pandas as pd

    file, delimiter = io.BytesIO(body.content), body.delimiter
    file.seek(body.start)
    missing: list[str] | dict[int, list[str]] = _MISSING  # one list is quicker for many columns
    if as_text:
        missing = {position: _MISSING for position in range(width) if position not in as_text}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", pd.errors.DtypeWarning)
        warnings.simplefilter("error", pd.errors.ParserWarning)
        with suppress(ValueError, OverflowError, pd.errors.ParserWarning):
            return pd.read_csv(
                file,
                sep=r"\s+" if delimiter == delimiters.SPACE else separator(delimiter),
                names=range(width),
                index_col=False,
                decimal=decimal,
                dtype=dict.fromkeys(as_text, object) or None,
                skipinitialspace=True,
                skip_blank_lines=False,
                keep_default_na=False,
                na_values=missing,
            )
    return None


def _are_blank(cells: Any) -> Array:
    if cells.dtype.kind in "if":
        return np.isnan(cells)
    return np.asarray(cells == "")


def _blank_rows(columns: list[Any], body: Body) -> list[int]:
    """List the rows that have nothing written in them. A row of NA is not blank."""
    if any(cells.dtype.kind == "i" for cells in columns):  # a gap would have made it float
        return []
    suspects = np.arange(len(columns[0]))
    # Numbers are the quickest to test, and leave few rows to test in the columns of text.
    for cells in sorted(columns, key=lambda cells: cells.dtype.kind != "f"):
        suspects = suspects[_are_blank(cells[suspects])]
    if not suspects.size:
        return []
    lines = body.content[body.start :].decode().split("\n")
    filler = separator(body.delimiter) + ' \t\r"'
    return [row for row in suspects.tolist() if not lines[row].strip(filler)]
