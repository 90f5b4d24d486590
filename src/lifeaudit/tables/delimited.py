"""The cells of a table that a character parts: CSV and its kin, and Markdown."""

import csv
import html
import re

from lifeaudit.errors import InputError
from lifeaudit.tables.draft import Draft, require_few_cells, shortened
from lifeaudit.tables.entries import entries
from lifeaudit.tables.grid import Row
from lifeaudit.tables.latex_text import plain_text

LINES_TRIED = 200  # enough to tell the delimiter
_RULE = re.compile(r"[\s|+:]*[-=_─━]{3}[-=_─━\s|+:]*|\|[:|\s]*-[-:|\s]*\|")
# A fence of Markdown, Excel's hint of the delimiter, a comment, and the column types of a tibble.
_NO_CONTENT = re.compile(r"```.*|sep=.|# .*|(<\w+> *)+")
_EMPHASIS = re.compile(r"(?<![\w)*])(\*\*|__|\*|`)(?=[^\s*])([^*`]+?)(?<=\S)\1(?![\w(])")


def is_rule(line: str) -> bool:
    """Say whether a line of text only draws a horizontal line."""
    return bool(_RULE.fullmatch(shortened(line.strip())))


def content_lines(text: str) -> list[str]:
    """Split a text into lines, with those that are no part of a table left blank."""
    text = re.sub(r"(?m)^#[>#]", "  ", text)  # R's output, in a vignette
    return ["" if _NO_CONTENT.fullmatch(line.strip()) else line for line in text.split("\n")]


def delimiter_of(lines: list[str]) -> str | None:
    """Find the character that parts most of the lines with numbers, or None for spaces."""
    text = "\n".join(shortened(line) for line in lines[:LINES_TRIED] if not is_rule(line))
    text = re.sub(r"\([^()\n]*\)|\[[^\[\]\n]*\]", "(0)", re.sub(r'"[^"]*"', _unquoted, text))
    bare = [line for line in text.split("\n") if line.strip()]
    numeric = [line for line in bare if re.search(r"\d[.,]\d|(?<![\w(])\d+\b", line)] or bare
    for delimiter in "\t|;,":
        header_widths = {line.count(delimiter) for line in bare if _is_header(line, delimiter)}
        parted = [
            line
            for line in numeric
            if line.count(delimiter) in header_widths or _parts_off_a_value(line, delimiter)
        ]
        if parted and 2 * len(parted) >= len(numeric):
            return delimiter
    return None


def _unquoted(quoted: re.Match[str]) -> str:
    return "0" if re.search(r"\d", quoted[0]) else "text"


def _is_header(line: str, delimiter: str) -> bool:
    """Say whether the delimiter parts names, and is not the punctuation of a caption."""
    is_caption = re.match(r"\s*(?i:tab|note)", line) and f"{delimiter} " in line
    return delimiter in line and not is_caption and not re.search(r"\d[.,]\d|=|\d +[-−\d.]", line)


def _parts_off_a_value(line: str, delimiter: str) -> bool:
    """Say whether the delimiter leaves a blank or a lone number, and is no punctuation."""
    if delimiter == "\t":
        return delimiter in line.strip(" ")
    has_only_decimal_commas = not re.search(r"(?<!\d),(?! )|,(?![\d ])|\d\.\d|,\d+,|, \S+,", line)
    if delimiter == "," and has_only_decimal_commas and re.search(r"\s[-−(<]?\d+,\d", f" {line}"):
        return False
    cells = line.strip().removeprefix("|").removesuffix(delimiter).split(delimiter)
    is_first_cut_off = len(cells) > 1 and not cells[1].startswith(" ")
    candidates = cells if is_first_cut_off else cells[1:]
    return any(_is_blank_or_one_value(cell.strip()) for cell in candidates)


def _is_blank_or_one_value(cell: str) -> bool:
    in_cell = entries(plain_cell(cell))
    if in_cell is None or any(entry.name for entry in in_cell):
        return False
    return sum(1 for entry in in_cell if not entry.bracketed) <= 1


def draft_of_delimited(lines: list[str], delimiter: str) -> Draft:
    """Part each line at the delimiter. A rule becomes a blank row."""
    lines = ["" if is_rule(line) else line for line in lines]
    if delimiter == "|":
        rows = [Row(number, _between_bars(line)) for number, line in enumerate(lines, start=1)]
    else:
        rows = _csv_rows(lines, delimiter)
    return Draft(plain_rows(rows), usual_mark="," if delimiter == ";" else ".")


def _between_bars(line: str) -> list[str]:
    inner = re.sub(r"^\||(?<!\\)\|$", "", line.strip())
    return [cell.replace("\\|", "|") for cell in re.split(r"(?<!\\)\|", inner)]


def _csv_rows(lines: list[str], delimiter: str) -> list[Row]:
    reader = csv.reader((line + "\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
    rows, number = [], 1
    try:
        for cells in reader:
            require_few_cells(len(cells))
            rows.append(Row(number, _rejoined(cells, delimiter)))
            number = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"row {number}: {error}; check its quotation marks") from None
    return rows


def _rejoined(cells: list[str], delimiter: str) -> list[str]:
    """Make one cell of a label such as KwW(a, b), even if it was not put in quotation marks."""
    closing = [index for index, cell in enumerate(cells) if _open_brackets(cell) < 0]
    if not closing or delimiter == "\t":
        return cells
    joined: list[str] = []
    depth = 0
    for index, cell in enumerate(cells):
        if depth > 0 and index <= closing[-1]:
            joined[-1] += f"{delimiter} {cell}"
            depth += _open_brackets(cell)
        else:
            joined.append(cell)
            depth = _open_brackets(cell)
    return joined


def _open_brackets(cell: str) -> int:
    return cell.count("(") + cell.count("[") - cell.count(")") - cell.count("]")


def plain_rows(rows: list[Row]) -> list[Row]:
    """Give the rows with each cell as plain text."""
    require_few_cells(sum(len(row.cells) for row in rows))
    return [row._replace(cells=[plain_cell(cell) for cell in row.cells]) for row in rows]


def plain_cell(cell: str) -> str:
    """Write a cell without the marks of Markdown or LaTeX: `**0.07**<sup>2</sup>` is 0.07^{2}."""
    cell = re.sub(r"<br\s*/?>", " ", shortened(cell.strip()))
    cell = re.sub(r"<sup>(.*?)</sup>", r"^{\1}", re.sub(r"<sub>(.*?)</sub>", r"_{\1}", cell))
    cell = re.sub(r"&#?\w{1,8};", lambda entity: html.unescape(entity[0]), cell)
    cell = _EMPHASIS.sub(r"\2", cell)
    cell = re.sub(r"(?<=\w) ?\\ ?(?=\w\b)", "/", cell)  # a corner such as a\b has no command
    return plain_text(cell) if "\\" in cell or cell.count("$") > 1 else cell
