"""A source's conclusions, as predicates on recomputed numbers."""

from collections.abc import Mapping, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from lifeaudit.audit.cells import STANDARD_ERRORS, Cell, Key, Table

HOLDS, FAILS, UNVERIFIABLE = "holds", "fails", "unverifiable"


class Numbers:
    """The recomputed tables, with any cells in `replaced` standing at other values."""

    def __init__(
        self, tables: Mapping[str, Table], replaced: Mapping[Key, float] | None = None
    ) -> None:
        self.tables, self._replaced = tables, replaced or {}

    def cell(self, exhibit: str, row: str, column: str) -> Cell:
        """Return one recomputed cell, which is never replaced."""
        return self.tables[exhibit].rows[row][column]

    def __call__(self, exhibit: str, row: str, column: str) -> float:
        """Return the value of one cell."""
        return self._replaced.get(
            (exhibit, row, column), float(self.cell(exhibit, row, column).value)
        )

    def column(self, exhibit: str, column: str) -> dict[str, float]:
        """Return a column's values by row, for the rows that have it."""
        return {
            row: self(exhibit, row, column)
            for row, cells in self.tables[exhibit].rows.items()
            if column in cells
        }

    def series(self, exhibit: str, column: str, varied: str) -> list[dict[str, float]]:
        """Split a column into runs of rows whose keys, as "a=2 n=50", differ only in `varied`."""
        runs: dict[tuple[str, ...], dict[str, float]] = {}
        for row, value in self.column(exhibit, column).items():
            rest = tuple(part for part in row.split() if not part.startswith(f"{varied}="))
            runs.setdefault(rest, {})[row] = value
        return list(runs.values())

    def ranking(self, exhibit: str, column: str) -> list[str]:
        """List the rows by a column, lowest value first."""
        values = self.column(exhibit, column)
        return sorted(values, key=values.__getitem__)

    def listing(self, exhibit: str, column: str, decimals: int = 2) -> str:
        """Write a column as text, lowest value first, as in "Ga 230.06, EW 231.95"."""
        return ", ".join(
            f"{row} {self(exhibit, row, column):.{decimals}f}"
            for row in self.ranking(exhibit, column)
        )

    def is_best(self, row: str, exhibit: str, *columns: str) -> bool:
        """Say whether a row has the lowest value in every one of these columns."""
        return all(self.ranking(exhibit, column)[0] == row for column in columns)


class Outcome(NamedTuple):
    """Whether a conclusion or an equation holds, and the evidence for saying so."""

    holds: bool | None  # None if it turns on a convention, or on something that we do not have
    evidence: str

    @property
    def word(self) -> str:
        """The outcome as the output has it."""
        if self.holds is None:
            return UNVERIFIABLE
        return HOLDS if self.holds else FAILS


def course(values: ArrayLike, tolerance: float = 1e-12) -> str:
    """Say how a curve runs: "-" if it falls, "+-" if it has one peak, "" if it is level."""
    curve = np.asarray(values, dtype=float)
    steps = np.diff(curve)
    moves = steps[np.abs(steps) > tolerance * np.minimum(np.abs(curve[1:]), np.abs(curve[:-1]))]
    return "".join("+" if rises else "-" for rises, _ in groupby((moves > 0).tolist()))


def falls_within_error(values: Sequence[float], errors: Sequence[float]) -> bool:
    """Say whether simulated values get smaller in size, with no step up beyond their error.

    An infinite value is larger than any other. One that starts within its error of 0 cannot be
    seen to fall, and need only stay there.
    """
    sizes = [abs(value) for value in values]
    margins = [STANDARD_ERRORS * np.hypot(*pair) for pair in pairwise(errors)]
    never_rises = all(
        np.isinf(earlier) or later - earlier <= margin
        for (earlier, later), margin in zip(pairwise(sizes), margins, strict=True)
    )
    ends_lower = sizes[-1] < sizes[0] or sizes[-1] <= STANDARD_ERRORS * errors[-1]
    return never_rises and bool(np.isfinite(sizes[-1])) and ends_lower
