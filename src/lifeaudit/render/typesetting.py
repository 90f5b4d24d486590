"""Setting tables in LaTeX so that they fit the page, in type that can be read."""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import takewhile
from typing import NamedTuple

from lifeaudit.render import text
from lifeaudit.render.labels import point_label
from lifeaudit.render.layout import Entry, Layout, Sheet, Style, paginate

POINTS_PER_CM = 28.45
NARROW_PAGE = 345  # points, the text width of LaTeX's own article class
MOST_LINES = 44  # of a table's body; with its caption and notes, that fills such a page
MOST_FLOATS = 10  # LaTeX holds only so many that wait for their place
GAP = 4  # points, on each side of a column
WIDEST_CELL = 0.4  # of the page; a longer text is broken into lines
WIDEST_WORD = 16  # ems, in a paragraph
# An em of each size in a 10-point document, in points.
_EM = {r"\small": 9.3, r"\footnotesize": 8.55}
# Upper bounds on the widths of Computer Modern's characters, in ems.
_WIDTHS = [
    (re.compile(r"[.,:;!'|il\[\]]"), 0.28),
    (re.compile(r"[ fj-]"), 0.34),
    (re.compile(r"[()trsI]"), 0.4),
    (re.compile(r"[cez]"), 0.45),
    (re.compile(r"[0-9/*ago†⁰¹²³⁴⁵⁶⁷⁸⁹₀-₉]"), 0.5),
    (re.compile(r"[bdhknpquvxyS]"), 0.56),
    (re.compile(r"[EFJLPZα-ω]"), 0.69),
    (re.compile(r"[A-LN-VXYw−+=<>×]"), 0.79),
    (re.compile(r"m"), 0.84),
]
_WIDEST_CHARACTER = 1.05
_TIMES_TEN = 1.0  # what "×10" with a raised power takes more than the e of 1e−5


def ems(words: str) -> float:
    """Estimate from above how wide a text is set, in ems."""
    total = _TIMES_TEN * len(text.POWER_OF_TEN.findall(words))
    for character in words:
        if not character.isascii() and "U+" in (spelt := text.latex(character)):
            total += ems(spelt.replace("{", "").replace("}", ""))
        else:
            widths = (width for letters, width in _WIDTHS if letters.match(character))
            total += next(widths, _WIDEST_CHARACTER)
    return total


def breakable(words: str, widest: float = WIDEST_WORD) -> str:
    """Write text for LaTeX, so that a line may also end inside a word of over `widest` ems.

    Such a word, which is mostly a formula, breaks after its signs, or else anywhere.
    """

    def pieces_of(word: str) -> Iterator[str]:
        for piece in re.findall(r"\w+\W*|\W+", word) if ems(word) > widest else [word]:
            yield from piece if ems(piece) > widest else [piece]

    return " ".join(
        r"\allowbreak{}".join(map(text.latex, pieces_of(word))) for word in words.split(" ")
    )


class Grid(NamedTuple):
    """The texts of a table as they will stand."""

    header: list[list[tuple[str, int]]]  # lines of (label, columns spanned)
    lines: list[list[str] | str]  # a str heads a section
    is_label: list[bool]
    widest_cell: float  # in ems

    def column_widths(self) -> list[float]:
        """Give each column's width in ems. A heading too wide for its columns widens the last."""
        rows = [line for line in self.lines if not isinstance(line, str)]
        widths = [
            min(max(map(ems, column)), self.widest_cell) for column in zip(*rows, strict=True)
        ]
        for line in reversed(self.header):
            start = 0
            for label, span in line:
                needed = min(ems(label), self.widest_cell)
                widths[start + span - 1] += max(needed - sum(widths[start : start + span]), 0)
                start += span
        return widths

    def width(self, size: str) -> float:
        """Give the table's width in points, in type of this size."""
        return sum(_EM[size] * width + 2 * GAP for width in self.column_widths())

    def height(self) -> int:
        """Count the lines of the body, with those that a long text is broken into."""
        rows = ([line] if isinstance(line, str) else line for line in self.lines)
        return sum(math.ceil(max(*map(ems, row), 1) / self.widest_cell) for row in rows)


def _grid(layout: Layout, style: Style) -> Grid:
    """Word a layout. An error goes under its value, and `style.sections` head groups of rows."""
    factors = list(takewhile(lambda factor: factor in style.sections, layout.down))
    if style.wrap > 1 or factors == layout.down:
        factors = []
    depth = len(factors)
    body = [(stub[depth:], entries) for stub, entries in layout.body]
    page = paginate(Layout(layout.down[depth:], layout.heads, body), style)
    lines: list[list[str] | str] = []
    above: tuple[str, ...] = ()
    for (stub, _), row in zip(layout.body, page.body, strict=False):
        cells = [
            style.show_cell(item.cell) if isinstance(item, Entry) else item or "" for item in row
        ]
        if stub[:depth] != above[:depth]:
            pairs = (f"{name}={value}" for name, value in zip(factors, stub, strict=False))
            lines.append(point_label(" ".join(pairs), style.labels))
        elif depth and len(stub) > depth + 1 and stub[depth] == above[depth]:
            cells[0] = ""  # as it is the same as above
        errors = [style.show_error(item.cell) if isinstance(item, Entry) else "" for item in row]
        lines += [cells, errors] if any(errors) else [cells]
        above = stub
    widest_cell = WIDEST_CELL * style.width * POINTS_PER_CM / _EM[r"\footnotesize"]
    return Grid(page.header, lines, page.is_label, widest_cell)


def _slices(count: int, parts: int) -> list[slice]:
    """Cut so many items into runs of nearly equal length, the longer ones first."""
    ends = [math.ceil(count * part / parts) for part in range(parts + 1)]
    return list(map(slice, ends, ends[1:]))


def _parts(layout: Layout, style: Style) -> Iterator[Grid]:
    """Cut a table into as few parts as will each fit a page: by columns, and then by rows."""

    def fits_across(part: Layout, style: Style) -> bool:
        return _grid(part, style).width(r"\footnotesize") <= style.width * POINTS_PER_CM

    while style.wrap > 1 and not fits_across(layout, style):
        style = style.with_fewer_blocks()
    down, heads, body = layout.down, layout.heads, layout.body
    for count in range(1, len(heads) + 1):
        strips = [
            Layout(down, heads[cut], [(stub, entries[cut]) for stub, entries in body])
            for cut in _slices(len(heads), count)
        ]
        if all(fits_across(strip, style) for strip in strips):
            break
    for strip in strips:
        fewest = math.ceil(_grid(strip, style).height() / MOST_LINES)
        for count in range(min(fewest, len(body)), len(body) + 1):
            grids = [
                _grid(Layout(down, strip.heads, strip.body[cut]), style)
                for cut in _slices(len(body), count)
            ]
            if all(grid.height() <= MOST_LINES for grid in grids):
                break
        yield from grids


def typeset(sheets: Sequence[Sheet], number: str = "") -> str:
    """Write `table` environments that need only the booktabs package.

    Several sheets of the `number` 4 are numbered 4a, 4b and so on.
    """
    lines, floats = [], 0
    for position, sheet in enumerate(sheets):
        letter = chr(ord("a") + position) if len(sheets) > 1 else ""
        grids = list(_parts(sheet.layout, sheet.style))
        for grid in grids:
            is_first, floats = grid is grids[0], floats + 1
            lines += [r"\begin{table}[htbp]", r"\centering"]
            if not is_first:
                lines.append(r"\addtocounter{table}{-1}")
            if number:
                lines.append(rf"\renewcommand{{\thetable}}{{{number}{letter}}}")
            caption = breakable(sheet.caption) if is_first else "Continued."
            lines += [rf"\caption{{{caption}}}\smallskip", *_tabular(grid)]
            if grid is grids[-1]:
                lines += [_note(note) for note in sheet.notes if note]
            lines.append(r"\end{table}")
            if floats % MOST_FLOATS == 0:
                lines.append(r"\clearpage")
    return "\n".join([*lines, ""])


def _note(note: str) -> str:
    return rf"\par\smallskip\parbox{{\linewidth}}{{\footnotesize {breakable(note)}}}"


def _tabular(grid: Grid) -> list[str]:
    size = r"\small" if grid.width(r"\small") <= NARROW_PAGE else r"\footnotesize"
    columns = len(grid.is_label)

    def cell(words: str, widest: float = grid.widest_cell) -> str:
        if ems(words) <= widest:
            return text.latex(words)
        box = rf"\raggedright {breakable(words, widest)}\strut"
        return rf"\parbox[t]{{{widest * _EM[size]:.0f}pt}}{{{box}}}"

    def heading(label: str, span: int) -> str:
        return rf"\multicolumn{{{span}}}{{c}}{{{cell(label)}}}" if span > 1 else cell(label)

    body = []
    for line in grid.lines:
        if isinstance(line, str):
            title = cell(line, widest=2 * grid.widest_cell)
            body += [r"\midrule", rf"\multicolumn{{{columns}}}{{l}}{{{title}}} \\"]
        else:
            body.append(" & ".join(map(cell, line)) + r" \\")
    return [
        rf"{size}\setlength{{\tabcolsep}}{{{GAP}pt}}",
        rf"\begin{{tabular}}{{{''.join('l' if label else 'r' for label in grid.is_label)}}}",
        r"\toprule",
        *(" & ".join(heading(*label) for label in line) + r" \\" for line in grid.header),
        *([] if body[0] == r"\midrule" else [r"\midrule"]),
        *body,
        r"\bottomrule",
        r"\end{tabular}",
    ]
