"""A file as named columns of text, whatever its format."""

import csv
import re
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, islice, zip_longest
from pathlib import Path

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.errors import InputError
from lifeaudit.samples import decoding, delimiters, headers, limits, numbers, workbook

TEXT = np.dtypes.StringDType()
COMMENTS = ("# ", "```")
PREVIEW, CHUNK = 400, 20_000
Row = tuple[int, list[str]]  # its number in the file, and its cells
_SEPARATED = {",": "commas", ";": "semicolons", "\t": "tabs", delimiters.SPACE: "spaces"}


@dataclass(frozen=True)
class Format:
    """What the user says of a file; the rest is found out."""

    delimiter: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None


@dataclass(frozen=True)
class Grid:
    header: list[str] | None
    columns: list[Array]
    lines: Array  # each row's number in the file
    skipped: int  # rows of titles and comments
    description: str
    usual_mark: str | None  # the decimal mark that such a file usually has
    stated_mark: str | None

    @property
    def names(self) -> list[str]:
        """A column without a header goes by its position."""
        return [
            (self.header[j] if self.header else "") or str(j + 1) for j in range(len(self.columns))
        ]

    def mark(self, cells: Array) -> str:
        if self.stated_mark:
            return self.stated_mark
        elsewhere = numbers.proven_mark(
            chain.from_iterable(x[:PREVIEW] for x in self.columns if self._numeric(x))
        )
        return numbers.decimal_mark(cells, self.lines, self.usual_mark, elsewhere)

    @staticmethod
    def _numeric(cells: Array) -> bool:
        """Dates such as 01.02.2024 prove nothing about numbers."""
        return not any(re.fullmatch(r"\d+\.\d\d?\.\d+", cell) for cell in cells[:20])


def load_grid(path: str | Path, given: Format, expected: Collection[str]) -> Grid:
    """`expected` holds the keys of headers to look for."""
    if given.decimal not in (None, ".", ","):
        raise InputError(f"--decimal must be . or , and not {given.decimal!r}")
    content = decoding.load(path)
    rows: Iterator[Row]
    if content.startswith((workbook.ZIP, workbook.OLD_EXCEL)):
        cells, sheet = workbook.sheet_rows(content, given.sheet)
        rows, description, usual = enumerate(cells, start=1), f"xlsx, sheet {sheet!r}", "."
    else:
        text, encoding = decoding.decode(content, given.encoding)
        del content
        limits.require_within(text.count("\n") - 1, limits.MAX_ROWS, "rows")
        if stop := re.search(r"(?<=\d)\.\s*\Z", text[-20:]):  # it ends a list pasted from prose
            text = text[: -len(stop[0])]
        text, delimiter = _delimiter(text, given)
        rows, usual = _split(text, delimiter), "," if delimiter == ";" else "."
        layout = (
            "one column"
            if delimiter == delimiters.NONE
            else f"separated by {_SEPARATED.get(delimiter, delimiter)}"
        )
        description = f"{encoding}, {layout}"
    preview = list(islice(((n, row) for n, row in rows if any(map(str.strip, row))), PREVIEW))
    if not preview:
        raise InputError("is empty")
    header, first = _find_header([[cell.strip() for cell in row] for _, row in preview], expected)
    columns, lines, comments = _columns(chain(preview[first:], rows))
    if not lines.size:
        raise InputError("has no rows of numbers")
    if header is not None:
        _require_no_wider(columns, lines, len(header))
        columns += [np.full(len(lines), "", TEXT)] * (len(header) - len(columns))
    used = [
        j
        for j, x in enumerate(columns)
        if (x != "").any() or (header and j < len(header) and header[j])
    ]
    header = header and [header[j] for j in used]
    skipped = first - (header is not None) + comments
    return Grid(
        header, [columns[j] for j in used], lines, skipped, description, usual, given.decimal
    )


def _delimiter(text: str, given: Format) -> tuple[str, str]:
    delimiter = given.delimiter and delimiters.NAMED.get(given.delimiter, given.delimiter)
    if declared := re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE):  # Excel's own hint
        text, delimiter = text[declared.end() - 1 :], delimiter or declared[1]
    if not delimiter:
        lines = [line[:2000] for line in text[:1_000_000].split("\n", PREVIEW)[:PREVIEW]]
        lone = any(
            headers.key(line) in headers.TIME[0] | headers.TIME[1]
            and not re.search(r"[,;\t]", line)
            for line in lines
        )
        delimiter = delimiters.detect(lines, lone)
    if delimiter not in (delimiters.SPACE, delimiters.NONE) and (
        len(delimiter) != 1 or delimiter in '"\n\r'
    ):
        raise InputError("--delimiter must be one character, or tab, space or none")
    return text, delimiter


def _lines(text: str) -> Iterator[str]:
    start = 0
    while start < len(text):
        end = text.find("\n", start + 1_000_000) + 1 or len(text)
        yield from text[start:end].removesuffix("\n").split("\n")
        start = end


def _split(text: str, delimiter: str) -> Iterator[Row]:
    lines, number = _lines(text), 0
    try:
        if delimiter == delimiters.SPACE:
            for number, line in enumerate(lines, start=1):
                yield number, delimiters.split_on_spaces(line.replace("\t", " "))
            return
        separator = "\x1f" if delimiter == delimiters.NONE else delimiter
        reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
        for row in reader:
            yield number + 1, row
            number = reader.line_num
    except csv.Error as error:
        raise InputError(f"row {number + 1}: {error}; check its quotation marks") from None


def _find_header(rows: list[list[str]], expected: Collection[str]) -> tuple[list[str] | None, int]:
    """The header, if there is one, and the index of the first row of data."""
    filled = [[cell for cell in row if cell] for row in rows]
    width = int(np.median([len(row) for row in filled[len(filled) // 2 :]]))

    def is_data(row: list[str]) -> bool:
        counted = sum(
            numbers.looks_numeric(cell) or bool(re.fullmatch(r"-?\d\S*", cell)) for cell in row
        )
        return (
            not row[0].startswith("#")
            and counted > 0
            and (counted == len(row) or len(row) >= width)
        )

    def known(row: list[str]) -> int:
        return sum(headers.key(cell) in expected for cell in row)

    def is_worded(row: list[str]) -> bool:
        return not any(map(numbers.looks_numeric, row))

    first = next(
        (i for i, row in enumerate(filled) if is_data(row) and not (known(row) and is_worded(row))),
        len(rows),
    )
    # Lines such as "Units tested, 23" may stand above the header, but no line of bare numbers.
    bare = next(
        (i for i, row in enumerate(filled) if all(map(numbers.looks_numeric, row))), len(rows)
    )
    named = [
        i
        for i in range(min(bare, 50))
        if known(filled[i])
        and is_worded(filled[i])
        and (i < first or known(filled[i]) >= min(2, width))
    ]
    if named:
        at = max(named, key=lambda i: (known(filled[i]), len(filled[i]), i if i < first else -i))
        if len(filled[at]) > 1 or width == 1:
            return rows[at], at + 1
    # In a single column, a spoilt or missing first value must not pass for the header.
    while width == 1 and 0 < first < len(rows) and _is_spoilt_value(filled[first - 1], first > 1):
        first -= 1
    above = len(filled[first - 1]) if 0 < first < len(rows) else 0
    if above >= width and (above > 1 or width == 1):
        return rows[first - 1], first
    return None, first


def _is_spoilt_value(row: list[str], has_text_above: bool) -> bool:
    text = row[0].lower()
    if len(row) > 1 or text.startswith(COMMENTS):
        return False
    is_code = text in (*numbers.MISSING, "inf", "-inf", "infinity") or bool(
        re.fullmatch(r"#.*[!?]", text)
    )
    return is_code or (has_text_above and any(map(numbers.looks_numeric, text.split())))


def _columns(rows: Iterable[Row]) -> tuple[list[Array], Array, int]:
    """The columns, the row numbers and the count of comments. Blank rows are dropped."""
    chunks: list[list[Array]] = []
    kept_lines, comments, total, widest = [np.zeros(0, dtype=int)], 0, 0, 1
    iterator = iter(rows)
    while chunk := list(islice(iterator, CHUNK)):
        lines, cells = zip(*chunk, strict=True)
        total, widest = total + len(chunk), max(widest, *map(len, cells))
        limits.require_within(total * widest, limits.MAX_CELLS, "cells")
        table = np.strings.strip(np.array(list(zip_longest(*cells, fillvalue="")), dtype=TEXT))
        if not table.size:
            continue
        comment = np.any(
            [table[0] == "#", *(np.strings.startswith(table[0], x) for x in COMMENTS)], axis=0
        )
        keep = (table != "").any(axis=0) & ~comment
        chunks.append(list(table if keep.all() else table[:, keep]))
        kept_lines.append(np.array(lines)[keep])
        comments += int(comment.sum())
    width = max(map(len, chunks), default=0)
    columns = [
        np.concatenate([x[j] if j < len(x) else np.full(len(x[0]), "", TEXT) for x in chunks])
        for j in range(width)
    ]
    return columns, np.concatenate(kept_lines), comments


def _require_no_wider(columns: list[Array], lines: Array, width: int) -> None:
    for column in columns[width:]:
        if (extra := column != "").any():
            raise InputError(
                f"row {lines[extra.argmax()]} has more cells than the header's {width}. If a "
                "number there "
                "has a comma in it, quote it or separate the columns with semicolons; see "
                "--delimiter"
            )
