"""The cells, spans and rules of a LaTeX tabular."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from lifeaudit.tables.draft import FULL_WIDTH, Draft, require_few_cells, shortened
from lifeaudit.tables.grid import Row, Rule, Span
from lifeaudit.tables.latex_text import Source, plain_text

MAX_COLUMNS = 200  # that a column specification may ask for; no page holds so many
ENVIRONMENT = r"(?:tabular[x*y]?|x?longtable\*?|xltabular|supertabular|array|(?:long)?tblr)"
_HAS_WIDTH = re.compile(r"\{(?:tabular[x*y]|xltabular)\}")
_TOKEN = re.compile(
    rf"(?P<begin>\\begin\s*\{{{ENVIRONMENT}\}})|(?P<end>\\end\s*\{{{ENVIRONMENT}\}})"
    r"|(?P<row>(?:\\\\\*?|\\tabularnewline|\\cr\b)(?:\s*\[[-\d., ]+(?:[a-z]{2}|\\[a-z]+)\])?)"
    r"|\\(?P<part>end(?:firsthead|head|foot|lastfoot))\b"
    r"|\\(?P<rule>hline|[cX]line|hhline|[hc]dashline|Xhline|(?:top|c?mid|bottom|special)rule"
    r"|addlinespace|morecmidrules)(?![a-zA-Z])"
    r"|\\.|[&{}]|[^\\&{}]+|\\",
    re.DOTALL,
)
_RULE_ARGUMENTS = {"cline": 1, "cmidrule": 1, "cdashline": 1, "hhline": 1, "Xhline": 1}
_RULE_ARGUMENTS |= {"Xline": 2, "specialrule": 3}
_COLUMNS_SPANNED = re.compile(r"\\multicolumn\s*\{?\s*(\d{1,2})")
_ROWS_SPANNED = re.compile(r"\\multirow(?:cell|thead)?\s*(?:\[\w\])?\s*\{\s*(-?\d{1,3})")
# The package colortab gives the colours of the columns in a row that is not printed.
_COLUMN_COLOURS = re.compile(r"\\LCC\b.{0,2000}?\\\\|\\ECC\b", re.DOTALL)
_TABULARRAY_SPAN = r"\\SetCell\s*\[[^\]]*\b{}\s*=\s*(\d{{1,2}})"


@dataclass
class _SourceRow:
    """The source of a row's cells, and the first and last column of each rule above it."""

    line: int = 0
    cells: list[str] = field(default_factory=lambda: [""])
    rules_above: list[tuple[int, int]] = field(default_factory=list)
    glue: dict[int, str] = field(default_factory=dict)  # as `_glue` gives it for its tabular

    def column_of(self, source_column: int) -> int:
        """Count a column as the grid does, where those that are glued together are one."""
        return source_column - sum(1 for glued in self.glue if glued <= source_column)


class _Cell(NamedTuple):
    text: str
    left: int
    right: int
    height: int  # in rows; negative if it reaches upward


def is_latex(text: str) -> bool:
    """Say whether a text holds a tabular, or only rows of one."""
    return bool(re.search(rf"\\begin\s*\{{{ENVIRONMENT}\}}|^[^&\n]*&.*\\\\", text, re.MULTILINE))


def draft_of_latex(text: str) -> Draft:
    """Read every tabular in a text, one below another. A row has the number of its first line."""
    require_few_cells(text.count("&") + text.count("\\\\"))
    draft = Draft()
    spanning: list[tuple[int, _Cell]] = []
    text = re.sub(r"(?<!\\)((?:\\\\)*)%.*", r"\1", text)
    text = _COLUMN_COLOURS.sub(lambda colours: "\n" * colours[0].count("\n"), text)
    for source_row in _source_rows(text):
        for left, right in source_row.rules_above:
            columns = source_row.column_of(left), source_row.column_of(right)
            draft.rules.append(Rule(len(draft.rows) - 1, *columns))
        cells = _cells(source_row)
        texts = [""] * (max(cell.right for cell in cells) + 1)
        for cell in cells:
            texts[cell.left] += cell.text
        spanning += [(len(draft.rows), cell) for cell in cells if cell.text]
        draft.rows.append(Row(source_row.line, texts))
    for index, cell in spanning:
        _add_span(draft, index, cell)
    return draft


def _source_rows(text: str) -> Iterator[_SourceRow]:
    source = Source(text)
    has_tabular = False
    while token := _TOKEN.match(text, source.position):
        source.position = token.end()
        if token["begin"]:
            has_tabular = True
            glue = _glue(_column_specification(source, token["begin"]))
            yield from _rows_of_tabular(source, glue)
    if not has_tabular:
        yield from _rows_of_tabular(Source(text), {})


def _column_specification(source: Source, beginning: str) -> str:
    if _HAS_WIDTH.search(beginning):
        source.argument()
    source.options()
    has_argument = re.compile(r"\s*\{").match(source.source, source.position)
    return source.argument() if has_argument else ""


def _glue(specification: str) -> dict[int, str]:
    """Find the columns that print as one with the column before: `lr@{.}l` gives {2: "."}."""
    source, column, glue = Source(specification), 0, {}
    for _ in range(10 * MAX_COLUMNS):
        token = source.take(r"(?s)\\[a-zA-Z]+|.")
        if not token:
            break
        if token == "*":
            count, repeated = source.argument().strip(), source.argument()
            times = min(int(count), MAX_COLUMNS) if re.fullmatch(r"[0-9]{1,3}", count) else 1
            rest = repeated * times + source.source[source.position :]
            source = Source(rest[: 100 * MAX_COLUMNS])
        elif token == "@":
            between = plain_text(source.argument())
            if column > 0 and re.fullmatch(r"[.,±×eE]", between):
                glue[column] = between
        elif token == "{":
            source.position -= 1
            source.argument()
        elif token == "[":
            source.take(r"[^\]]*")
        elif token.isalpha():
            column += 1
    return glue


def _rows_of_tabular(source: Source, glue: dict[int, str]) -> list[_SourceRow]:
    """Read up to the end of the tabular. One that is nested in a cell is that cell's text."""
    rows = [_SourceRow(glue=glue)]
    parts: dict[str, list[_SourceRow]] = {}
    nesting = braces = 0
    line, counted = 1, 0
    while token := _TOKEN.match(source.source, source.position):
        source.position = token.end()
        line, counted = line + source.source.count("\n", counted, token.start()), token.start()
        row, is_outermost = rows[-1], nesting == 0 and braces == 0
        if len(row.cells) == 1:
            row.line = line
        if token["end"] and nesting == 0:
            break
        if token["rule"]:
            columns = _ruled_columns(source, token["rule"])
            if is_outermost:
                row.rules_above.append(columns)
        elif token["row"] and is_outermost:
            rows.append(_SourceRow(glue=glue))
        elif token["part"]:
            parts[token["part"]], rows = rows, [_SourceRow(glue=glue)]
        elif token[0] == "&" and is_outermost:
            row.cells.append("")
        elif token.lastgroup or token[0] == "&":
            row.cells[-1] += " "
            if token["begin"]:
                _column_specification(source, token["begin"])
                nesting += 1
            elif token["end"]:
                nesting -= 1
        else:
            braces = max(braces + {"{": 1, "}": -1}.get(token[0], 0), 0)
            row.cells[-1] += token[0]
    # What a longtable repeats on each page is no part of the table.
    head = parts.get("endfirsthead") or parts.get("endhead", [])
    return head + rows + parts.get("endlastfoot", [])


def _ruled_columns(source: Source, command: str) -> tuple[int, int]:
    """Pass over the arguments of a rule, and return its first and last column."""
    source.take(r"(?:\s*\[[-\d./ ]+[a-z]{2}[^\]]*\])?(?:\s*\([lr][^()]*\))?")
    arguments = [source.argument() for _ in range(_RULE_ARGUMENTS.get(command, 0))]
    if columns := re.fullmatch(r"\s*(\d{1,3})\s*-\s*(\d{1,3})\s*", "".join(arguments[:1])):
        return int(columns[1]) - 1, int(columns[2]) - 1
    return 0, FULL_WIDTH


def _cells(row: _SourceRow) -> list[_Cell]:
    cells: list[_Cell] = []
    column = 0
    for source in row.cells:
        text = plain_text(shortened(source))
        if column in row.glue and text:
            text = row.glue[column] + text
        width = max(_count(_COLUMNS_SPANNED, source), 1)
        # In tabularray, the cells that a span covers are written out as well.
        covered = max(width, _count(_TABULARRAY_SPAN.format("c"), source))
        height = _count(_ROWS_SPANNED, source) or _count(_TABULARRAY_SPAN.format("r"), source)
        left, right = row.column_of(column), row.column_of(column + covered - 1)
        cells.append(_Cell(text, left, right, height or 1))
        column += width
    return cells


def _count(pattern: str | re.Pattern[str], source: str) -> int:
    match = re.search(pattern, source)
    return int(match[1]) if match else 0


def _add_span(draft: Draft, index: int, cell: _Cell) -> None:
    """Span the blank cells that this one reaches, and put its text in the top one."""
    step = 1 if cell.height > 0 else -1
    far = index
    for other in range(index + step, index + cell.height, step):
        if not 0 <= other < len(draft.rows):
            break
        if any(draft.rows[other].cells[cell.left : cell.right + 1]):
            break
        far = other
    if far < index:
        top = draft.rows[far].cells
        top += [""] * (cell.left + 1 - len(top))
        top[cell.left], draft.rows[index].cells[cell.left] = cell.text, ""
    if far != index or cell.right > cell.left:
        draft.spans.append(Span(min(index, far), cell.left, max(index, far), cell.right))
