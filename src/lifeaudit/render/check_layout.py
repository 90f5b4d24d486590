"""A checked table as it was printed, with what each of its numbers was taken to be."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from lifeaudit.audit.results import CheckedCell, TableCheck
from lifeaudit.render.labels import label, point_label, symbol
from lifeaudit.tables.grid import Grid
from lifeaudit.tables.transcript import ALTERNATIVE, Number, Position
from lifeaudit.tables.transcript_file import is_transcript

FACTS = ("quantity", "parameter", "model", "data", "method", "n", "true values", "level")
_WHAT_IT_IS = ("quantity", "parameter")  # these stay by each number, even if all have the same


class Shown(NamedTuple):
    """A number of the table. One that was not judged has no `cell`."""

    number: Number
    facts: dict[str, str]  # in words, by the names in FACTS
    cell: CheckedCell | None
    link: int  # the index of the cell, which its line of details is named by

    @property
    def lines(self) -> list[str]:
        """The facts as lines to go under the number, as in ["bias of β", "n = 20 · ML"]."""
        what = " of ".join(self.facts[name] for name in _WHAT_IT_IS if name in self.facts)
        rest = " · ".join(
            _worded(name, text) for name, text in self.facts.items() if name not in _WHAT_IT_IS
        )
        return [line for line in (what, rest) if line] if self.number.quantity else []


class Piece(NamedTuple):
    """Part of a printed cell: a number, or the text between numbers."""

    text: str
    shown: Shown | None = None


class Box(NamedTuple):
    """A printed cell, with the rows and the columns that it spans."""

    pieces: list[Piece]
    rows: int = 1
    columns: int = 1


class PrintedLayout(NamedTuple):
    """What the page shows of one table. A transcript has no `rows`, and its numbers are listed."""

    rows: list[list[Box]]
    numbers: list[Shown]
    throughout: str  # the facts that all the numbers share, which are left out of each

    @property
    def facts(self) -> list[str]:
        """The names of the facts that any of its numbers has."""
        return [name for name in FACTS if any(name in shown.facts for shown in self.numbers)]


def printed_layout(check: TableCheck) -> PrintedLayout:
    """Lay a table out as its grid has it, with each number's facts and verdict in its cell."""
    transcript = check.transcript
    judged = {_identity(cell.number): (cell, index) for index, cell in enumerate(check.cells)}
    numbers = []
    for number in transcript.numbers:
        cell, index = judged.get(_identity(number), (None, 0))
        numbers.append(Shown(number, facts_in_words(cell.number if cell else number), cell, index))
    if transcript.grid is None or is_transcript(transcript.grid):
        return PrintedLayout([], numbers, "")
    shared = _shared_facts([shown for shown in numbers if shown.number.quantity])
    numbers = [
        shown._replace(
            facts={name: text for name, text in shown.facts.items() if name not in shared}
        )
        for shown in numbers
    ]
    throughout = " · ".join(_worded(name, text) for name, text in shared.items())
    return PrintedLayout(_boxes(transcript.grid, numbers), numbers, throughout)


def _identity(number: Number) -> tuple[object, ...]:
    """Tell a number from the table's others, even after an audit has named its parameter."""
    return number.position, number.place, number.printed


def facts_in_words(number: Number) -> dict[str, str]:
    """Word the facts that a number has, by the names in `FACTS`."""
    texts = (
        ALTERNATIVE.join(map(label, number.meanings)),
        symbol(number.parameter),
        number.model,
        number.data,
        label(number.method),
        str(number.n or ""),
        point_label(number.at),
        f"{100 * number.level:g}%" if number.level else "",
    )
    return {name: text for name, text in zip(FACTS, texts, strict=True) if text}


def _worded(fact: str, text: str) -> str:
    """Word a fact so that it can stand without its name."""
    return f"n = {text}" if fact == "n" else text


def _shared_facts(numbers: list[Shown]) -> dict[str, str]:
    """Find the facts that are the same for all these numbers."""
    first = numbers[0].facts if numbers else {}
    return {
        name: text
        for name, text in first.items()
        if name not in _WHAT_IT_IS and all(shown.facts.get(name) == text for shown in numbers)
    }


def _boxes(grid: Grid, numbers: list[Shown]) -> list[list[Box]]:
    """Give the cells of each row. Those that a span covers are left out."""
    in_cell: dict[tuple[int, int], dict[Position, Shown]] = defaultdict(dict)
    for shown in numbers:
        if position := shown.number.position:
            in_cell[position.row, position.cell][position] = shown
    sizes, covered = {}, set()
    for span in grid.spans:
        rows, columns = range(span.top, span.bottom + 1), range(span.left, span.right + 1)
        under = set(product(rows, columns)) - {(span.top, span.left)}
        hides_text = any(
            text for row, column in under for text in grid.rows[row].cells[column : column + 1]
        )
        if not hides_text:
            sizes[span.top, span.left] = len(rows), len(columns)
            covered |= under
    return [
        [
            Box(list(_pieces(text, in_cell[row, column])), *sizes.get((row, column), (1, 1)))
            for column, text in enumerate(line.cells)
            if (row, column) not in covered
        ]
        for row, line in enumerate(grid.rows)
    ]


def _pieces(text: str, numbers: dict[Position, Shown]) -> Iterator[Piece]:
    """Cut a cell's text at the numbers in it."""
    end = 0
    for position in sorted(numbers):
        yield Piece(text[end : position.start])
        yield Piece(text[position.start : position.end], numbers[position])
        end = position.end
    yield Piece(text[end:])
