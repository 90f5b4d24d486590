"""Opening a whole paper, as a PDF or as LaTeX, and choosing one of its tables."""

import os
import re
from dataclasses import dataclass
from pathlib import Path

from lifeaudit.errors import InputError
from lifeaudit.reading import decoding
from lifeaudit.tables.context import Choice
from lifeaudit.tables.document import Caption, Document
from lifeaudit.tables.tex.document import LatexDocument
from lifeaudit.tables.tex.folder import MAX_BYTES as MAX_LATEX_BYTES
from lifeaudit.tables.tex.folder import Folder

MAX_BYTES = 200_000_000  # of a paper in any format; each format's reader has limits of its own
MOST_KEPT_OPEN = 4
MOST_TABLES_LISTED = 40
_HEAD_OF_PDF = 1024  # bytes, within which the signature must stand
_ANY_LATEX = re.compile(rb"\\(?:begin|input|include|documentclass)\b")
_WHOLE_LATEX = re.compile(rb"^[^%\n]*\\(?:documentclass|begin\s*\{document\})", re.MULTILINE)


@dataclass
class _Opened:
    """A paper as it was when it was opened. A refusal is kept too, as it may have taken long."""

    content: bytes
    encoding: str | None
    outcome: Document | InputError
    folder: Folder | None = None  # of a LaTeX paper

    def is_current(self, content: bytes, encoding: str | None) -> bool:
        """Tell whether opening the paper again would give the same."""
        is_same_file = (content, encoding) == (self.content, self.encoding)
        return is_same_file and not (self.folder and self.folder.has_changed())


_opened: dict[Path, _Opened] = {}  # the most recently used comes last


def is_pdf(content: bytes) -> bool:
    """Tell whether a file's content is a PDF."""
    return bool(re.search(rb"%PDF-\d", content[:_HEAD_OF_PDF]))


def is_document(path: str | Path) -> bool:
    """Tell a PDF, or LaTeX with a preamble, from a file that holds one table and from a folder."""
    head = _head(path, MAX_LATEX_BYTES)
    # Without its zero bytes, UTF-16 has the same commands as any other encoding.
    return is_pdf(head) or bool(_WHOLE_LATEX.search(head.replace(b"\0", b"").replace(b"\r", b"\n")))


def open_document(path: str | Path, encoding: str | None = None) -> Document:
    """Open a paper, whose content tells its format. It is read anew only if it has changed.

    An `InputError` says what is wrong with it, and leaves it to the caller to name the file.
    """
    outcome = _current(Path(path), encoding).outcome
    if isinstance(outcome, InputError):
        raise InputError(str(outcome))
    return outcome


def input_files(path: str | Path, encoding: str | None = None) -> list[str]:
    """Name the other files that a paper reads, from its folder: `["tables/fits.tex"]`.

    A PDF has none. Of a paper that cannot be opened, these are the files read up to the fault.
    """
    if is_pdf(_head(path, _HEAD_OF_PDF)):  # which spares opening it
        return []
    try:
        folder = _current(Path(path), encoding).folder
    except InputError:
        return []
    return folder.names_read() if folder else []


def _head(path: str | Path, size: int) -> bytes:
    """Give the first bytes of an ordinary file, and none of a pipe, which that would use up."""
    if not os.path.isfile(path):
        return b""
    try:
        with open(path, "rb") as file:
            return file.read(size)
    except OSError:
        return b""


def _current(path: Path, encoding: str | None) -> _Opened:
    if os.path.isfile(path) and path.stat().st_size > MAX_BYTES:
        raise InputError(f"has more than the limit of {MAX_BYTES:,} bytes for a paper")
    if os.path.exists(path) and not os.path.isfile(path):
        raise InputError("is not an ordinary file")
    content, key = decoding.load(path.absolute()), path.absolute()
    opened = _opened.pop(key, None)
    if opened is None or not opened.is_current(content, encoding):
        opened = _open(path, content, encoding)
    _opened[key] = opened
    if len(_opened) > MOST_KEPT_OPEN:
        del _opened[next(iter(_opened))]
    return opened


def _open(path: Path, content: bytes, encoding: str | None) -> _Opened:
    folder = None
    try:
        if is_pdf(content):
            return _Opened(content, encoding, _open_pdf(content))
        if not _ANY_LATEX.search(content.replace(b"\0", b"")):
            raise InputError("is neither a PDF nor LaTeX, so it has no numbered tables")
        folder = Folder(path, content)
        return _Opened(content, encoding, LatexDocument(content, folder, encoding), folder)
    except InputError as error:
        return _Opened(content, encoding, error, folder)


def _open_pdf(content: bytes) -> Document:
    from lifeaudit.tables.pdf.document import PdfDocument  # PDFium is slow to import

    return PdfDocument(content)


def chosen_caption(document: Document, choice: Choice) -> Caption:
    """Find the one table that is meant, or say which tables there are."""
    captions = [each for caption in document.captions() for each in (caption, *caption.parts)]
    named = [caption for caption in captions if _is_numbered(caption, choice.table)]
    named = named or [caption for caption in captions if caption.label == choice.table]
    if not named:
        for caption in captions:
            if _is_numbered(caption, f"{choice.table}?"):
                raise InputError(
                    f"may give the number {choice.table} to another table, as {caption.doubt}. "
                    f"If the one captioned {caption.text[:60]!r} is meant, give "
                    f'`table: "{caption.label or caption.number}"`'
                )
        raise InputError(f"has no table {choice.table}; {_tables_there_are(document)}")
    has_pages = all(caption.page for caption in named)
    if choice.page and has_pages:
        on_page = [caption for caption in named if caption.page == choice.page]
        if not on_page:
            raise InputError(
                f"has no table {choice.table} that begins on page {choice.page}, but on "
                f"{_pages(named)}; `page` counts the pages of the file from 1"
            )
        named = on_page
    if len(named) > 1:
        raise InputError(f"has {len(named)} tables {choice.table}{_how_to_tell_apart(named)}")
    return named[0]


def _is_numbered(caption: Caption, table: str) -> bool:
    """Tell whether a caption has this number, whatever its case, spaces and brackets."""

    def bare(number: str) -> str:
        return re.sub(r"[\s()]", "", number).rstrip(".:").casefold()

    return bare(caption.number) == bare(table)


def _tables_there_are(document: Document) -> str:
    names = [
        f"{caption.number} ({caption.label})" if caption.label else caption.number
        for caption in document.captions()
    ]
    if not names:
        return "no table with a numbered caption was found in it"
    if len(names) > MOST_TABLES_LISTED:
        names[MOST_TABLES_LISTED:] = [f"and {len(names) - MOST_TABLES_LISTED} more"]
    return f"its tables are {', '.join(names)}"


def _pages(captions: list[Caption]) -> str:
    pages = list(dict.fromkeys(str(caption.page) for caption in captions))
    return f"page {pages[0]}" if len(pages) == 1 else f"pages {', '.join(pages)}"


def _how_to_tell_apart(captions: list[Caption]) -> str:
    """End the message on several tables that have the same number."""
    if len({caption.page for caption in captions}) > 1:
        return f", on {_pages(captions)}; say which with `page`"
    labels = [caption.label for caption in captions if caption.label]
    if labels and len(set(labels)) == len(labels):
        return f"; give as `table` the \\label of the one that is meant: {', '.join(labels)}"
    return "; copy the one that is meant into a file of its own"
