"""A printed table as rows of text: from CSV, a workbook, Markdown, LaTeX or pasted text."""

import csv
import re
from collections.abc import Callable
from functools import partial
from pathlib import Path

from lifeaudit.errors import InputError
from lifeaudit.reading import decoding, workbook
from lifeaudit.reading.grid import Format
from lifeaudit.reading.numbers import proven_mark
from lifeaudit.tables import latex
from lifeaudit.tables.entries import DIGITS, entries
from lifeaudit.tables.grid import Grid, Row
from lifeaudit.tables.spaced import spaced_rows

MAX_CELLS, MAX_CHARACTERS, LONGEST_CELL = 50_000, 1_000_000, 2000
_FULL_WIDTH = {0xFF01 + j: 0x21 + j for j in range(94)}
_RULE = re.compile(
    r"[\s|+:]*[-=_─━]{3}[-=_─━\s|+:]*|\|[-:|\s]*-[-:|\s]*|```.*|sep=.|# .*|(<\w+> *)+"
)


def read_grid(
    path: str | Path,
    form: Format | None = None,
    is_one_label: Callable[[str], bool] = lambda _: False,
) -> Grid:
    """`is_one_label` tells the headers and labels of several words, for text parted only by spaces."""
    form = form or Format()
    if form.decimal not in (None, ".", ","):
        raise InputError(f"--decimal must be . or , and not {form.decimal!r}")
    content = decoding.load(path)
    if not content.startswith((workbook.ZIP, workbook.OLD_EXCEL)):
        return grid_of_text(decoding.decode(content, form.encoding)[0], form, is_one_label)
    rows = workbook.sheet_rows(content, form.sheet)[0]
    lines = [Row(j, list(row)) for j, row in enumerate(rows, start=1)]
    return _finished(lines, form.decimal, ".")


def grid_of_text(text: str, form: Format, is_one_label: Callable[[str], bool]) -> Grid:
    if len(text) > MAX_CHARACTERS:
        raise InputError(f"has more than the limit of {MAX_CHARACTERS:,} characters for a table")
    if latex.is_latex(text):
        return _finished([Row(*row) for row in latex.tabular_rows(text)], form.decimal, ".")
    text = re.sub(r"(?m)^#[>#]", "  ", text)  # R's output, in a vignette
    raw = ["" if _RULE.fullmatch(x.strip()) else x for x in text.split("\n")]
    delimiter = _delimiter(raw)
    if delimiter is None:
        tidy = [latex.plain_text(x) if "\\" in x else x.replace("\u00a0", " ") for x in raw]
        split = spaced_rows([x[:LONGEST_CELL] for x in tidy], is_one_label)
        lines = [Row(j, *row) for j, row in enumerate(split, start=1)]
    elif delimiter == "|":
        cut = (re.sub(r"^\s*\||\|\s*$", "", x).split("|") for x in raw)
        lines = [Row(j, cells) for j, cells in enumerate(cut, start=1)]
    else:
        lines = _delimited(raw, delimiter)
    return _finished(lines, form.decimal, "," if delimiter == ";" else ".")


def _delimiter(lines: list[str]) -> str | None:
    """The one that parts the most lines, the header among them; None for spaces."""
    text = re.sub(r'"[^"]*"', "q", "\n".join(lines))
    bare = [re.sub(r"\([^()]*\)", "()", x) for x in text.split("\n") if x.strip()]
    numeric = [j for j, x in enumerate(bare) if re.search(r"\d[.,]\d|\b\d+\b", x)]
    for delimiter in "\t|;,":
        parted = [x for x in bare if delimiter in x]
        # Within a cell, these two may only part its numbers. Then no header has them.
        in_header = delimiter in "\t|" or any(
            not re.search(r"\d[.,]\d|=", x) or not numeric for x in parted[:3]
        )
        if 2 * len(parted) >= max(len(numeric), 3) and in_header:
            return delimiter
    return None


def _delimited(raw: list[str], delimiter: str) -> list[Row]:
    reader = csv.reader((x + "\n" for x in raw), delimiter=delimiter, skipinitialspace=True)
    lines, number = [], 1
    try:
        for cells in reader:
            lines.append(Row(number, _rejoined(cells, delimiter)))
            number = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"row {number}: {error}; check its quotation marks") from None
    return lines


def _rejoined(cells: list[str], delimiter: str) -> list[str]:
    """A label such as KwW(a, b) is one cell, even if it was not put in quotation marks."""
    joined: list[str] = []
    for j, cell in enumerate(cells):
        is_open = joined and joined[-1].count("(") > joined[-1].count(")")
        if is_open and any(x.count(")") > x.count("(") for x in cells[j:]):
            joined[-1] += f"{delimiter} {cell}"
        else:
            joined.append(cell)
    return joined


def _finished(lines: list[Row], stated: str | None, usual: str) -> Grid:
    if sum(len(x.cells) for x in lines) > MAX_CELLS:
        raise InputError(f"has more than the limit of {MAX_CELLS:,} cells for a printed table")
    lines = [x._replace(cells=[_plain(cell) for cell in x.cells]) for x in lines]
    lines = [x for x in lines if any(x.cells)]
    if not lines:
        raise InputError("is empty")
    placed = [x.cells for x in lines if not x.ragged]
    used = sorted({j for cells in placed for j, cell in enumerate(cells) if cell})
    if len(placed) == len(lines):
        lines = [
            x._replace(cells=[x.cells[j] if j < len(x.cells) else "" for j in used]) for x in lines
        ]
    else:
        width = max(used, default=0) + 1
        lines = [
            x if x.ragged else x._replace(cells=(x.cells + [""] * width)[:width]) for x in lines
        ]
    mark = stated or _mark(lines, usual)
    # The workbook reader writes a stored 1.234 as 1.234e0, lest it be taken for thousands.
    stored = partial(re.sub, r"^(-?\d+)\.(\d{3})e0$", rf"\1{mark}\2")
    return Grid([x._replace(cells=list(map(stored, x.cells))) for x in lines], mark)


def _plain(cell: str) -> str:
    """Without Markdown's emphasis or LaTeX's commands."""
    cell = re.sub(r"<br\s*/?>", " ", cell[:LONGEST_CELL].strip().translate(_FULL_WIDTH))
    cell = re.sub(r"(?<![\w)*])(\*\*|__|\*|`)(?=[^\s*])([^*`]+?)(?<=\S)\1(?![\w(])", r"\2", cell)
    if "\\" in cell or cell.count("$") > 1:
        cell = latex.plain_text(cell)
    return re.sub(r"[ \t\n]+", " ", cell)


def _mark(lines: list[Row], usual: str) -> str:
    """What the numbers show, or else what such a file usually has."""
    numbers = [
        (line.number, digits)
        for line in lines
        for cell in line.cells
        if entries(cell) and not cell.endswith("e0")
        for digits in re.findall(DIGITS, cell)
    ]
    proven = [mark for _, digits in numbers if (mark := proven_mark([digits]))]
    if proven:
        return max(".,", key=proven.count)
    for number, digits in numbers:
        if "," in digits and usual == ".":
            raise InputError(
                f"row {number}: {digits!r} could be a decimal or a number in the thousands. Give "
                "the decimal mark with --decimal . or --decimal ,"
            )
    return usual if any("," in digits for _, digits in numbers) else "."
