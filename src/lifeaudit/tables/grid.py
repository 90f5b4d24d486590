"""A printed table as cells of text, whatever it was read from."""

from dataclasses import dataclass, field
from typing import NamedTuple


class Row(NamedTuple):
    """One line of a table.

    A cell is plain text. Raised and lowered text stands as in `0.070^{6}` and `α_{1}`, a hat as
    a combining accent, a fraction as `1/2` or `(a + b)/2`, and a root as `√(2)`. A LaTeX command
    that is not known stays as it was written, so that nothing takes its cell for understood.
    """

    number: int  # as the user would count it: the line of the file, or the row of the sheet
    cells: list[str]
    ragged: bool = False  # its cells are in order, but which columns they skip is not known


class Span(NamedTuple):
    """Cells that are merged, by inclusive indices. The text is in the top left one."""

    top: int
    left: int
    bottom: int
    right: int


class Rule(NamedTuple):
    """A horizontal line below the row with this index, from one column to another inclusive."""

    below: int
    left: int
    right: int


@dataclass(frozen=True)
class Grid:
    """No row is blank, and all but the ragged ones have the same number of cells.

    A blank line between rows counts as a rule across the table.
    """

    rows: list[Row]
    decimal_mark: str = "."
    spans: list[Span] = field(default_factory=list)
    rules: list[Rule] = field(default_factory=list)
