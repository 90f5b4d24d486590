"""A printed table as a grid, from a paper, CSV, a workbook, Markdown, LaTeX or pasted text."""

import io
from pathlib import Path

from lifeaudit.errors import InputError
from lifeaudit.reading import decoding, delimiters, workbook
from lifeaudit.reading.grid import Format
from lifeaudit.tables import delimited, documents, latex
from lifeaudit.tables.context import Choice
from lifeaudit.tables.document import Document
from lifeaudit.tables.draft import MAX_CHARACTERS, Draft, finished
from lifeaudit.tables.grid import Grid, Row, Span
from lifeaudit.tables.pasted.pages import draft_of_pasted
from lifeaudit.tables.pasted.words import IsOneLabel


def _knows_no_label(text: str) -> bool:
    return False


def read_grid(
    path: str | Path,
    form: Format | None = None,
    is_one_label: IsOneLabel = _knows_no_label,
    choice: Choice | None = None,
) -> Grid:
    """Read the table in a file, whose content tells its type, or the chosen table of a paper.

    Where only spaces part the columns, `is_one_label` says which words belong together.
    """
    form = form or Format()
    if choice:
        return _grid_in_paper(
            documents.open_document(path, form.encoding), choice, form, is_one_label
        )
    content = decoding.load(path)
    if documents.is_pdf(content):
        example = f'printed: {{file: {Path(path).name}, table: "1"}}'
        raise InputError(f"is a whole paper; say which table is meant, as in `{example}`")
    if content.startswith(workbook.SIGNATURES):
        return finished(_draft_of_workbook(content, form.sheet), form.decimal)
    text, _ = decoding.decode(content, form.encoding)
    return grid_of_text(text, form, is_one_label)


def _grid_in_paper(paper: Document, choice: Choice, form: Format, is_one_label: IsOneLabel) -> Grid:
    caption = documents.chosen_caption(paper, choice)
    try:
        return paper.grid(caption, form, is_one_label)
    except InputError as error:
        raise InputError(f"table {choice.table}: {error}") from None


def grid_of_text(
    text: str, form: Format | None = None, is_one_label: IsOneLabel = _knows_no_label
) -> Grid:
    """Read a table from the text of a file, as `read_grid` does."""
    form = form or Format()
    if len(text) > MAX_CHARACTERS:
        raise InputError(f"has more than the limit of {MAX_CHARACTERS:,} characters for a table")
    if latex.is_latex(text):
        return finished(latex.draft_of_latex(text), form.decimal)
    lines = delimited.content_lines(text)
    stated = delimiters.NAMED.get(form.delimiter or "", form.delimiter)
    delimiter = stated or delimited.delimiter_of(lines)
    if delimiter and len(delimiter) == 1:
        return finished(delimited.draft_of_delimited(lines, delimiter), form.decimal)
    return finished(draft_of_pasted(lines, is_one_label), form.decimal)


def _draft_of_workbook(content: bytes, sheet: str | None) -> Draft:
    from python_calamine import CalamineWorkbook

    cells, name = workbook.sheet_rows(content, sheet)
    rows = [Row(number, list(row)) for number, row in enumerate(cells, start=1)]
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    merged = book.get_sheet_by_name(name).merged_cell_ranges or []
    spans = [Span(*top_left, *bottom_right) for top_left, bottom_right in merged]
    return Draft(delimited.plain_rows(rows), spans)
