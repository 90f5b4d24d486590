"""A pandas data frame as a table."""

from typing import Any

import numpy as np

from lifeaudit.errors import InputError
from lifeaudit.reading.grid import Format, Grid
from lifeaudit.reading.splitting import TEXT
from lifeaudit.reading.workbook import cell_text


def frame_grid(frame: Any, form: Format) -> Grid:
    """Rows go by the index if it holds whole numbers, and otherwise by position from 0."""
    import pandas as pd

    if isinstance(frame, pd.Series):
        frame = frame.to_frame("time" if frame.name is None else frame.name)
    if not isinstance(frame, pd.DataFrame):
        raise InputError(
            f"is a {type(frame).__name__}; give a path or a pandas DataFrame, or build a Sample"
        )
    if frame.empty:
        raise InputError("is empty")
    index = frame.index
    numbered = index.dtype.kind in "iu" and not index.hasnans
    lines = index.to_numpy() if numbered else np.arange(len(frame))
    header = [" ".join(map(str, x)) if isinstance(x, tuple) else str(x) for x in frame.columns]
    columns = [x for _, x in frame.items()]
    for level, name in enumerate(index.names):
        # An index of text may end with a row of totals.
        if (name is not None and str(name) not in header) or index.dtype.kind == "O":
            header.append("" if name is None or str(name) in header else str(name))
            columns.append(index.get_level_values(level).to_series())
    notes = tuple(
        f"Column {name!r} holds durations, which are read in hours."
        for name, x in zip(header, columns, strict=True)
        if x.dtype.kind == "m"
    )
    cells = list(map(_cells, columns))
    categories = {
        name: [cell_text(level).strip() for level in series.cat.categories.tolist()]
        for name, series in zip(header, columns, strict=True)
        if isinstance(series.dtype, pd.CategoricalDtype)
    }
    return Grid(header, cells, lines, 0, "data frame", ".", form.decimal, notes, None, categories)


def _cells(series: Any) -> Any:
    import pandas as pd

    if series.dtype.kind in "iuf":
        plain = isinstance(series.dtype, np.dtype)
        return series.to_numpy(copy=True) if plain else series.to_numpy(float, True, np.nan)
    try:
        codes, distinct = pd.factorize(series)
    except TypeError:  # cells such as lists
        codes, distinct = pd.factorize(series.map(str))
    labels = np.array([*(cell_text(x).strip() for x in distinct.tolist()), ""], dtype=object)
    return labels[codes].astype(TEXT) if len(codes) < 10_000 else labels[codes]
