"""Checking the files in data/ as they are read."""

import csv
import hashlib
from pathlib import Path
from typing import Any

import numpy as np

from lifeaudit.audit.cells import Key
from lifeaudit.audit.printed import Printed
from lifeaudit.errors import InputError
from lifeaudit.exhibits.files import read_with
from lifeaudit.pipeline.files import read_yaml
from lifeaudit.reading import decoding
from lifeaudit.reading.reader import blaming

COVARIATE = "covariate "  # before its name, in a stored sample
REAL_LINE = "real line"  # beside the columns of a stored sample that is on it
PUBLISHED_COLUMNS = ["exhibit", "row", "column", "printed", "kind"]


def load_dataset(name: str, path: str, catalog: str) -> dict[str, Any]:
    """Read a data set of data/ as its columns and its origin, and hold it to the catalog."""
    expected = read_yaml(catalog).get(name)
    if not (isinstance(expected, dict) and expected.keys() >= {"rows", "columns", "sha256"}):
        raise InputError(f"{catalog}: needs an entry {name!r} with rows, columns and sha256")
    with blaming(path):
        text, rows = _rows(path, list(expected["columns"]))
        columns = {}
        for j, (column, (low, high)) in enumerate(expected["columns"].items()):
            columns[column] = [_number(row[j], line, column, low, high) for line, row in rows]
        if len(rows) != expected["rows"]:
            raise InputError(f"has {len(rows)} rows, not {expected['rows']}")
        checksum = hashlib.sha256(text.encode()).hexdigest()
        if checksum != expected["sha256"]:
            raise InputError(
                "its checksum is not the recorded one. If the change is meant, set sha256: "
                f"{checksum} in {Path(catalog).name}"
            )
    return {
        "origin": {key: x for key, x in expected.items() if key != "columns"},
        "columns": columns,
    }


def load_lifetimes(path: str, options: dict[str, Any]) -> dict[str, Any]:
    """Read a study's own file, in any form that `fit` reads, as its columns and its origin."""
    reading = read_with(path, options)
    sample = reading.sample
    columns = {"lower": sample.lower, "upper": sample.upper, "count": sample.count}
    columns |= {} if sample.entry is None else {"entry": sample.entry}
    columns |= {COVARIATE + name: x for name, x in sample.covariates.items()}
    if sample.real_line:
        columns[REAL_LINE] = np.array(True)
    origin = {
        "read_as": reading.read_as,
        "warnings": reading.warnings,
        "sha256": hashlib.sha256(decoding.load(path)).hexdigest(),
    }
    return {"origin": origin, "columns": {name: x.tolist() for name, x in columns.items()}}


def _rows(path: str, header: list[str]) -> tuple[str, list[tuple[int, list[str]]]]:
    text, _ = decoding.decode(decoding.load(path), "utf-8")
    try:
        rows = [
            (line, row) for line, row in enumerate(csv.reader(text.split("\n")), start=1) if row
        ]
    except csv.Error as error:
        raise InputError(f"is not a CSV file: {error}") from None
    if not rows or rows[0][1] != header:
        found = ",".join(rows[0][1])[:80] if rows else "nothing"
        raise InputError(f"its columns must be {','.join(header)}, but its first row has {found}")
    for line, row in rows:
        if len(row) != len(header):
            raise InputError(f"row {line} has {len(row)} cells, not {len(header)}")
    return text, rows[1:]


def _number(cell: str, line: int, column: str, low: float, high: float) -> float:
    try:
        value = float(cell)
    except ValueError:
        raise InputError(
            f"row {line}: {cell[:40]!r} in column {column!r} is not a number"
        ) from None
    if not low <= value <= high:
        raise InputError(
            f"row {line}: {cell} in column {column!r} is outside its range, {low} to {high}"
        )
    return value


def load_published(path: str, expected: int) -> dict[Key, Printed]:
    """It has no checksum, since correcting a transcription should take one edit."""
    cells: dict[Key, Printed] = {}
    with blaming(path):
        for line, (exhibit, row, column, text, kind) in _rows(path, PUBLISHED_COLUMNS)[1]:
            if (exhibit, row, column) in cells:
                raise InputError(f"row {line} repeats the cell {exhibit}, {row}, {column}")
            try:
                cells[exhibit, row, column] = Printed(text, kind)
            except InputError as error:
                raise InputError(f"row {line}: {error}") from None
        if len(cells) != expected:
            raise InputError(f"has {len(cells)} rows, not {expected}")
    return cells
