"""One column of a table, and what its values show it to be."""

import re
import shlex
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from math import isnan
from typing import Any, NamedTuple

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.errors import InputError
from lifeaudit.reading import dates, headers, numbers
from lifeaudit.reading.grid import Grid
from lifeaudit.reading.splitting import TEXT

SAMPLE = 400  # cells that stand for a long column when its kind is judged
VOTERS = 50  # of those, about so many decide what most cells are
FEW = 12  # distinct values
MAX_NAME = 40  # characters of a header or a cell that a message shows
SERIAL_SPREAD = 1.2  # the serial numbers of a batch differ by less than this factor


class Levels(NamedTuple):
    """A column's distinct cells, and each row's index among them: F, S, F is (F, S) and 0, 1, 0."""

    labels: Array
    codes: Array


class Column:
    """A column of a grid.

    Text is parsed once for each distinct cell. Numbers that come `typed`, from a data frame or
    from pandas' parser, are not parsed at all.
    """

    def __init__(self, grid: Grid, position: int) -> None:
        self.grid, self.position, self.lines = grid, position, grid.lines
        self.name, self.stored = grid.names[position], grid.columns[position]
        self.key = headers.key(grid.header[position]) if grid.header else ""
        self.words = set(self.key.split())
        self.typed = self.stored.dtype.kind in "iuf"
        self.mark = "."  # the decimal mark, once the numbers have been read

    def __str__(self) -> str:
        return repr(self.name[:MAX_NAME])

    @property
    def argument(self) -> str:
        """The column as it is written after an option: its name if that will do, else its place."""
        is_unique = self.grid.name_counts[self.name] == 1 and self.name not in ("all", "none")
        return shlex.quote(self.name) if is_unique else str(self.position + 1)

    def texts(self, rows: Any) -> list[str]:
        """Give the cells of some rows as text. `rows` is a slice, a mask or a list of indices."""
        return self._as_text(self.stored[rows])

    def _as_text(self, cells: Any) -> list[str]:
        if not self.typed:
            return [cell.strip() for cell in cells.tolist()]
        return ["" if isnan(value) else repr(value).removesuffix(".0") for value in cells.tolist()]

    def fault(self, row: Any, complaint: str) -> InputError:
        """Make an error such as "row 7: '-3' in column 'time' is a negative time"."""
        return numbers.fault(self.lines[row], self.texts([row])[0], self.name, complaint)

    def forbid(self, are_wrong: Array, complaint: str) -> None:
        """Raise the fault of the first row that is wrong, if any is."""
        if are_wrong.any():
            raise self.fault(are_wrong.argmax(), complaint)

    @property
    def sampled(self) -> Array | slice:
        """The rows of the sample. They lie all along the column, since a file may be sorted."""
        size = len(self.lines)
        return slice(None) if size <= SAMPLE else np.linspace(0, size - 1, SAMPLE).astype(int)

    @cached_property
    def sample(self) -> list[str]:
        """The cells that stand for the column: all of them, or SAMPLE of a long one."""
        return self.texts(self.sampled)

    @cached_property
    def present(self) -> list[str]:
        """The cells of the sample that hold a value."""
        if self.typed:
            return list(filter(None, self.sample))
        return [
            cell
            for cell in self.sample
            if cell.lower() not in numbers.MISSING and not numbers.is_error(cell)
        ]

    @cached_property
    def levels(self) -> Levels:
        """The distinct cells of the whole column as text, and for each row the index of its own."""
        cells = self.stored
        if cells.dtype.kind in "iu" and cells.min() >= 0 and cells.max() <= 1:
            # A column of 0s and 1s is its own index, which spares a long event column the hashing.
            distinct = np.arange(cells.min(), cells.max() + 1)
            codes = cells - distinct[0] if distinct[0] else cells
        elif isinstance(cells, np.ndarray) and cells.dtype == TEXT:
            code_of: dict[str, int] = {}
            codes = np.array([code_of.setdefault(cell, len(code_of)) for cell in cells.tolist()])
            return Levels(np.array(list(code_of), dtype=TEXT), codes)
        else:
            import pandas as pd  # such a column came from it

            codes, distinct = pd.factorize(cells, use_na_sentinel=False)
        return Levels(np.array(self._as_text(distinct), dtype=TEXT), codes)

    def for_each_row(self, function: Callable[[str], Any]) -> Array:
        """Give a function of each row's cell, calling it only once for each distinct cell."""
        labels, codes = self.levels
        return np.array([function(label) for label in labels.tolist()])[codes]

    @cached_property
    def first_lines(self) -> Array:
        """For each distinct cell, the number of the row in which it first stands."""
        labels, codes = self.levels
        first = np.full(len(labels), self.lines.max())
        np.minimum.at(first, codes, self.lines)
        return first

    @cached_property
    def labels(self) -> list[str]:
        """The distinct cells of the sample; or of the whole column, if the sample has only one."""
        seen = list(dict.fromkeys(self.sample))
        return seen if len(seen) > 1 or len(self.lines) <= SAMPLE else self.all_labels

    @property
    def all_labels(self) -> list[str]:
        """The distinct cells of the whole column, up to SAMPLE of them."""
        return list(dict.fromkeys(self.levels.labels[:SAMPLE].tolist()))

    @cached_property
    def missing(self) -> Array:
        """For each row, whether its cell is empty or holds a code such as NA."""
        if self.typed:
            return np.isnan(self.stored)
        labels, codes = self.levels
        return numbers.is_missing(labels)[codes]

    def _mostly(self, test: Callable[[str], bool]) -> bool:
        """Tell whether more than half of the cells that hold a value pass a test."""
        voters = self.present[:: 1 + len(self.present) // VOTERS]
        return len(list(filter(test, voters))) > len(voters) / 2

    @cached_property
    def is_numeric(self) -> bool:
        """Whether most cells are numbers. A date such as 01.02.2024 is none."""
        if not self.present:  # a sparse column may have escaped the sample
            return self.typed and not self.missing.all()
        if self.typed:
            return True
        return self._mostly(numbers.looks_numeric) and not self._mostly(dates.is_date)

    @cached_property
    def is_date(self) -> bool:
        """Whether most cells are dates, or all are like 20240131, which is a number as well."""
        if not self.typed and self._mostly(dates.is_date):
            return True
        return bool(self.present) and all(map(dates.is_compact_date, self.present))

    @cached_property
    def is_clock(self) -> bool:
        """Whether most cells are like 12:30 or 12:30:05."""
        return not self.typed and self._mostly(dates.is_clock)

    @cached_property
    def is_few_valued(self) -> bool:
        """Whether it has up to three values, or up to FEW that clearly repeat."""
        distinct = len(self.labels)
        return distinct <= FEW and distinct <= max(3, 0.6 * len(self.lines))

    @cached_property
    def is_running_number(self) -> bool:
        """Whether it holds whole numbers that rise by one from row to row."""
        if len(self.lines) < 3 or not all(map(str.isdecimal, self.sample)):
            return False
        # The ends rule out nearly every other column, without reading it all.
        if float(self.sample[-1]) - float(self.sample[0]) != len(self.lines) - 1:
            return False
        return self.values is not None and bool((np.diff(self.values) == 1).all())

    @property
    def is_named_identifier(self) -> bool:
        """Whether its header is like `id`, or is the blank that pandas and R put over row names."""
        if self.key:
            return headers.names_identifier(self.key)
        return bool(self.grid.header) and self.position == 0

    @cached_property
    def may_identify(self) -> bool:
        """Whether its name, or whole numbers that never repeat, suggest the units' numbers."""
        if self.is_running_number or self.is_named_identifier:
            return True
        never_repeats = len(self.labels) >= max(5, len(self.sample))
        if not (never_repeats and self.is_whole) or self.values is None:
            return False
        lie_close = self.values.max() < SERIAL_SPREAD * self.values.min()
        return bool(lie_close or np.median(np.diff(self.values)) == 1)

    @cached_property
    def is_whole(self) -> bool:
        """Whether it holds whole numbers, 0 or more."""
        are_whole = (re.fullmatch(r"\d+([.,]0+)?", cell) for cell in self.present)
        return bool(self.present) and all(are_whole)

    @cached_property
    def values(self) -> Array | None:
        """Its numbers, whatever marks of censoring they bear; or None if it cannot be read so."""
        with suppress(InputError):
            if self.is_numeric or self.is_clock:
                return self.read(marked=True, allow_infinite=True)[0]
        return None

    def read(
        self, marked: bool = False, allow_infinite: bool = False
    ) -> tuple[Array, Array | None]:
        """Give the numbers, with NaN for a missing one, and the sides on which the lifetimes lie.

        If `marked`, the cells "<2", "5" and "9+" give 2, 5 and 9, with the sides -1, 0 and 1.
        Where no cell has a mark, the sides are None.
        """
        if self.typed:
            values = self.stored.astype(float, copy=False)
            if not allow_infinite:
                self.forbid(np.isinf(values), "is not a number")
            return values, None
        labels, codes = self.levels
        sides = np.zeros(0)
        if marked:
            labels, sides = numbers.strip_marks(labels)
        if self.is_clock:
            values = dates.hours(labels, self.first_lines, self.name)
        else:
            self.mark = self.grid.mark(labels, self.first_lines)
            values = numbers.parse(labels, self.first_lines, self.name, self.mark, allow_infinite)
        return values[codes], sides[codes] if sides.any() else None


def columns_of(grid: Grid) -> list[Column]:
    return [Column(grid, position) for position in range(len(grid.columns))]


def listed(items: Any, most: int = FEW) -> str:
    """Join columns, cells or row numbers for a message, as in "'a', 'b', ..."."""
    shown = [repr(item[:MAX_NAME]) if isinstance(item, str) else str(item) for item in items[:most]]
    if len(items) > most:
        shown.append("...")
    return ", ".join(shown)
