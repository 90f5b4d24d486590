"""A source's conclusions, as predicates on recomputed numbers."""

from collections.abc import Mapping
from typing import NamedTuple

from lifeaudit.audit.cells import Cell, Key, Table

HOLDS, FAILS, UNVERIFIABLE = "holds", "fails", "unverifiable"


class Numbers:
    """The recomputed tables, with any cells in `replaced` standing at other values."""

    def __init__(
        self, tables: Mapping[str, Table], replaced: Mapping[Key, float] | None = None
    ) -> None:
        self.tables, self._replaced = tables, replaced or {}

    def cell(self, exhibit: str, row: str, column: str) -> Cell:
        return self.tables[exhibit].rows[row][column]

    def __call__(self, exhibit: str, row: str, column: str) -> float:
        return self._replaced.get(
            (exhibit, row, column), float(self.cell(exhibit, row, column).value)
        )

    def column(self, exhibit: str, column: str) -> dict[str, float]:
        return {
            row: self(exhibit, row, column)
            for row, cells in self.tables[exhibit].rows.items()
            if column in cells
        }

    def ranking(self, exhibit: str, column: str) -> list[str]:
        """The rows, lowest value first."""
        values = self.column(exhibit, column)
        return sorted(values, key=values.__getitem__)

    def listing(self, exhibit: str, column: str, decimals: int = 2) -> str:
        return ", ".join(
            f"{row} {self(exhibit, row, column):.{decimals}f}"
            for row in self.ranking(exhibit, column)
        )

    def is_best(self, row: str, exhibit: str, *columns: str) -> bool:
        return all(self.ranking(exhibit, column)[0] == row for column in columns)


class Outcome(NamedTuple):
    holds: bool | None  # None if it cannot be checked
    evidence: str

    @property
    def word(self) -> str:
        return UNVERIFIABLE if self.holds is None else HOLDS if self.holds else FAILS
