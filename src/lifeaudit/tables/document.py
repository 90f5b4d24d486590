"""A whole paper, whether it was read from its PDF or from its LaTeX source."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from lifeaudit.reading.grid import Format
from lifeaudit.tables.grid import Grid
from lifeaudit.tables.pasted.words import IsOneLabel


class Caption(NamedTuple):
    """The caption by which a table is found. Its text is written as a grid's cells are."""

    number: str  # as the paper prints it, as in 6, A1, 4.2 or IV
    text: str  # without the opening "Table 6."
    page: int | None = None  # of a PDF, counted from 1 whatever the paper prints on it
    label: str = ""  # the \label of a LaTeX table
    doubt: str = ""  # why LaTeX may give it another number; its `number` then ends in "?"
    parts: tuple["Caption", ...] = ()  # its subtables, which can be read alone too, as 2a and 2b


class Line(NamedTuple):
    """A line of a paper's text, written as a grid's cells are."""

    text: str
    page: int | None = None
    table: Caption | None = None  # the table that it is a row of, if any


class Document(Protocol):
    """A paper that has been opened. What cannot be read raises an `InputError`."""

    @property
    def unread(self) -> Sequence[str]:
        """Each file that the paper inputs and that could not be read, with the reason."""

    def captions(self) -> Sequence[Caption]:
        """List the tables in order. One that continues on another page is listed once."""

    def grid(self, caption: Caption, form: Format, is_one_label: IsOneLabel) -> Grid:
        """Read the table under or over a caption."""

    def lines(self) -> Sequence[Line]:
        """Give the text in reading order, without running heads and page numbers."""

    def equations(self) -> Sequence[str]:
        """Give the LaTeX source of each displayed equation. A PDF has none."""
