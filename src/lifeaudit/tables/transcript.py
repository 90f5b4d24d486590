"""A printed table as a line for each number, which says what that number was taken to be."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from lifeaudit.tables.grid import Grid

ESTIMATE, STANDARD_ERROR = "estimate", "se"
UNNAMED = "#"  # with its position, as in #2, for an estimate that has no symbol
ALTERNATIVE = " or "  # between the meanings of a label that has several, as AB has


class Position(NamedTuple):
    """Where a number stands in its grid: the indices of its row and cell, and its characters."""

    row: int
    cell: int
    start: int
    end: int


@dataclass(frozen=True)
class Number:
    """One printed number and its facts. A fact that the table does not state is left empty.

    In a table of fits `model` is the row's label, and `at` has the parameters that were held.
    Elsewhere `at` has the true values, under the names of the model's parameters.
    """

    printed: str  # as in -0.070, <0.001 or 2.1e-3. It stays text: its digits set its tolerance
    quantity: str = ""  # one of our names, as in bias or moment(2); empty if not understood
    parameter: str = ""  # without its hat, as in β or log(λ)
    model: str = ""
    data: str = ""  # the study's name for the data set, or else the table's heading
    method: str = ""  # our name for the estimator, or else the table's label
    n: int | None = None
    at: Mapping[str, float] = field(default_factory=dict)
    level: float | None = None  # of an interval, as a share
    place: str = ""  # for a person, as in "row 3 column 2"
    formula: str = ""  # the row's model, if the table gives one beside its label
    position: Position | None = None

    @property
    def meanings(self) -> list[str]:
        """The quantities that its label may stand for, the usual one first."""
        return self.quantity.split(ALTERNATIVE) if self.quantity else []


@dataclass(frozen=True)
class Transcript:
    """Every number of a table in reading order, whether or not it was understood.

    `unread` has a sentence on each thing that was not, with what would settle it.
    """

    numbers: list[Number]
    unread: list[str] = field(default_factory=list)
    grid: Grid | None = None  # the layout that `position` refers to

    @property
    def understood(self) -> list[Number]:
        """The numbers that have a meaning, which alone are judged."""
        return [number for number in self.numbers if number.quantity]
