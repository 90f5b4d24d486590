"""A paper that is read from its PDF."""

import re
from collections.abc import Sequence

from lifeaudit.errors import InputError
from lifeaudit.reading.grid import Format
from lifeaudit.tables.document import Caption, Line
from lifeaudit.tables.draft import finished
from lifeaudit.tables.grid import Grid
from lifeaudit.tables.pasted.words import IsOneLabel
from lifeaudit.tables.pdf.cells import draft_of_bodies
from lifeaudit.tables.pdf.characters import UNKNOWN
from lifeaudit.tables.pdf.finding import tables_of
from lifeaudit.tables.pdf.isolation import inked_pages
from lifeaudit.tables.pdf.order import lines_of
from lifeaudit.tables.pdf.pages import pages_of

_OTHERWISE = "Use the LaTeX source or another copy, or type the table as CSV"


class PdfDocument:
    """The tables and the text of a PDF, as `Document` describes them."""

    unread = ()  # a PDF inputs no files

    def __init__(self, content: bytes) -> None:
        inked = inked_pages(content)
        self._pages = pages_of(inked)
        self._tables = tables_of(self._pages)
        if self._tables:
            return
        text = "".join(word.text for page in self._pages for word in page.words)
        # An archive puts a cover with real text before its scans.
        if not text or 2 * sum(1 for page in inked if page.is_scan) > len(inked):
            raise InputError(
                "is a scan, or has no text. Digits that a program has recognised in a picture "
                f"are guesses, and are not read. {_OTHERWISE}"
            )
        has_unknown_digits = len(re.findall(rf"{UNKNOWN}\.{UNKNOWN}", text)) > 10
        if has_unknown_digits or 2 * text.count(UNKNOWN) > len(text):
            raise InputError(
                "has fonts that do not say which digits they print, and none is guessed. "
                + _OTHERWISE
            )

    def captions(self) -> Sequence[Caption]:
        """List the tables in order. One that continues on another page is listed once."""
        return [table.caption for table in self._tables]

    def grid(self, caption: Caption, form: Format, is_one_label: IsOneLabel) -> Grid:
        """Read the table under or over a caption."""
        table = self._tables[self.captions().index(caption)]
        if not table.bodies:
            raise InputError(
                f"has no rows of text by the caption of table {caption.number} on page "
                f"{caption.page}, which may be a picture. {_OTHERWISE}"
            )
        return finished(draft_of_bodies(table.bodies, is_one_label), form.decimal)

    def lines(self) -> Sequence[Line]:
        """Give the text in reading order, without running heads and page numbers."""
        return [line for page in self._pages for line in lines_of(page, self._tables)]

    def equations(self) -> Sequence[str]:
        """Give nothing, as a PDF does not keep the source of its equations."""
        return []
