"""A file or a data frame as a table that holds one kind of record in every row."""

from dataclasses import replace
from os import PathLike
from typing import Any

import numpy as np

from lifeaudit.reading import decoding, headers
from lifeaudit.reading.bulk import bulk_grid
from lifeaudit.reading.column import Column, columns_of
from lifeaudit.reading.events import is_flag
from lifeaudit.reading.frames import frame_grid
from lifeaudit.reading.grid import Format, Grid, content_grid
from lifeaudit.reading.options import ALL, Columns
from lifeaudit.reading.splitting import TEXT

WIDE = 5  # so many columns of bare numbers are a list, set in rows to fit a page


def is_path(source: Any) -> bool:
    return isinstance(source, str | PathLike)


def load_table(source: Any, given: Columns, form: Format) -> Grid:
    """Read a file or a data frame. A list of lifetimes that is set in rows becomes one column."""
    expected = headers.KNOWN | set(map(headers.key, given.named))
    if is_path(source):
        content = decoding.load(source)
        grid = bulk_grid(content, form, expected) or content_grid(content, form, expected)
    else:
        grid = frame_grid(source, form)
    if given.time == ALL:
        return _as_list(grid)
    if _is_list(grid, given):
        return _as_list(replace(grid, notes=_doubts_of_a_list(grid)))
    return grid


def _is_list(grid: Grid, given: Columns) -> bool:
    """Tell whether bare numbers are all lifetimes, being one row, a wide block or a ragged one."""
    if grid.header or given.named or len(grid.columns) == 1:
        return False
    if len(grid.lines) == 1:
        return True
    columns = columns_of(grid)
    has_event = len(grid.lines) > 2 and any(map(is_flag, columns[1:]))
    if has_event or any(column.present and not column.is_numeric for column in columns[:WIDE]):
        return False
    if len(columns) >= WIDE:
        return True
    return len(columns) > 2 and any("" in column.sample for column in columns)


def _doubts_of_a_list(grid: Grid) -> tuple[str, ...]:
    """Warn of the first column of a list that does not look like lifetimes, if there is one."""
    if len(grid.lines) <= 5:  # too few rows to tell
        return ()
    for position in range(len(grid.columns)):
        column = Column(grid, position)
        if column.is_running_number or len(column.labels) <= 3:
            likeness = "a running number" if column.is_running_number else "a code"
            return (
                f"Every cell is read as a lifetime, but column {column} looks like {likeness}. "
                "Name the column of lifetimes with --time; if every cell is one, give --time all.",
            )
    return ()


def _as_list(grid: Grid) -> Grid:
    """Put every cell that is not empty into one column, row by row."""
    kinds = {cells.dtype.kind for cells in grid.columns}
    are_alike = kinds <= {TEXT.kind} or kinds <= set("iuf")
    cells = np.column_stack(grid.columns if are_alike else list(map(_texts, columns_of(grid))))
    filled = cells != "" if cells.dtype == TEXT else ~np.isnan(cells)
    return replace(
        grid,
        header=None,
        columns=[cells[filled]],
        lines=np.broadcast_to(grid.lines[:, None], cells.shape)[filled],
        description=grid.description + ", a list",
    )


def _texts(column: Column) -> Any:
    """Give a column as text. A typed 1.234 becomes "1.234e0", which cannot be in the thousands."""
    texts = column.texts(slice(None))
    if column.typed:
        texts = [f"{text}e0" if text and "e" not in text else text for text in texts]
    return np.array(texts, dtype=TEXT)
