"""Recomputed results, made without sight of the printed ones."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import Any, Self

import numpy as np

from lifeaudit.audit.causes import AnyCause, Cause, Causes, causes_text, parse_causes
from lifeaudit.simulation.performance import Average

STANDARD_ERRORS = 4
Key = tuple[str, str, str]  # exhibit, row, column


@dataclass(frozen=True)
class Slip:
    """A named mistake, and the number that repeating it gives.

    A mistake with chance in it gives any number in `span`. Evidence that is not one number, such
    as that the printed estimates are not a maximum, has no `value`, and `detail` states it.
    `chance` is how often a wrong number would have passed the same test; for a recipe it is worked
    out if not given.

    Evidence that `proves` is from the source's own numbers, and stands even where the printed
    value is within tolerance of ours. `implied` is what those numbers say that it should be.
    Evidence that is `shared` shows other numbers to have the same error, so it is no misprint.
    """

    cause: AnyCause | None
    value: float | None
    span: tuple[float, float] | None = None
    detail: str = ""
    chance: float | None = None
    proves: bool = False
    implied: float | None = None
    shared: bool = False
    further: Causes = ()  # mistakes that were made together with the first

    @classmethod
    def hint(cls, detail: str) -> Self:
        """Make a slip that explains nothing, and only tells the reader what was noticed."""
        return cls(None, None, detail=detail)

    @property
    def causes(self) -> Causes:
        """All its causes, of which a hint has none."""
        return (self.cause, *self.further) if self.cause else ()

    def due_to(self, causes: Causes) -> Self:
        """Return the same slip with these causes in place of its own."""
        return replace(self, cause=causes[0] if causes else None, further=causes[1:])

    def to_dict(self) -> dict[str, Any]:
        """Return the slip as it is stored, with its causes as one text."""
        stored = asdict(self) | {"cause": causes_text(self.causes)}
        del stored["further"]
        return stored

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> Self:
        """Restore what `to_dict` gave."""
        return cls(**stored).due_to(parse_causes(stored["cause"]))


@dataclass(frozen=True)
class Cell:
    """One recomputed value, with what is needed to judge a printed one against it."""

    value: float | str
    slips: tuple[Slip, ...] = ()  # mistakes that are worth trying on it, the likeliest first
    error: float = 0.0  # our Monte Carlo standard error
    source_error: float = 0.0  # that of a run of the source's size
    void: AnyCause | None = None  # why there is nothing to compare the printed value with
    stand_in: bool = False  # computed from other data than the source's
    material: float | None = None  # the gap beyond which an error is material, if not 5%
    is_limit: bool = False  # the value is what an estimate runs off to

    @property
    def margin(self) -> float:
        """How far apart two right simulations may lie."""
        return STANDARD_ERRORS * float(np.hypot(self.error, self.source_error))

    @classmethod
    def simulated(cls, average: Average, source_replications: int) -> Self:
        """Make the cell of a simulated mean, for a source that ran so many replications."""
        if not np.isfinite(average.value):
            return cls(average.value, void=Cause.INFINITE_MEAN)
        return cls(average.value, (), average.error, average.sd / np.sqrt(source_replications))

    def with_own(self, slips: Iterable[Slip]) -> Self:
        """Return the same cell with a source's own evidence, to be tried before any other."""
        return replace(self, slips=(*slips, *self.slips))

    def to_dict(self) -> dict[str, Any]:
        """Return the cell as it is stored."""
        slips = [slip.to_dict() for slip in self.slips]
        return vars(self) | {"slips": slips, "void": str(self.void or "")}

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> Self:
        """Restore what `to_dict` gave."""
        slips = tuple(map(Slip.from_dict, stored["slips"]))
        void = next(iter(parse_causes(stored["void"])), None)
        return replace(cls(**stored), slips=slips, void=void)


@dataclass
class Table:
    """Rows and columns carry the keys of data/published. `warning` goes into every format."""

    rows: dict[str, dict[str, Cell]]
    notes: list[str] = field(default_factory=list)
    warning: str = ""

    @classmethod
    def of(
        cls,
        rows: Mapping[str, Mapping[str, Any]],
        notes: list[str] | None = None,
        warning: str = "",
    ) -> Self:
        """Make a table from rows that hold cells, numbers and text alike."""
        cells = {
            row: {column: _as_cell(value) for column, value in values.items()}
            for row, values in rows.items()
        }
        return cls(cells, notes or [], warning)

    def __iter__(self) -> Iterator[tuple[str, str, Cell]]:
        """Go through the cells by rows, each with the keys of its row and its column."""
        for row, cells in self.rows.items():
            for column, cell in cells.items():
                yield row, column, cell

    def as_published(self, replicated: Mapping[tuple[str, str], float]) -> "Table":
        """Repeat the table's errors: those that the audit `replicated`, or else each cell's own."""
        rows = {row: dict(cells) for row, cells in self.rows.items()}
        for row, column, cell in self:
            value = replicated.get((row, column), cell.slips[0].value if cell.slips else None)
            if value is not None:
                rows[row][column] = Cell(value)
        note = "Computed with the source's known errors repeated on purpose."
        return Table(rows, [note], self.warning)

    def to_dict(self) -> dict[str, Any]:
        """Return the table as it is stored."""
        rows = {
            row: {column: cell.to_dict() for column, cell in cells.items()}
            for row, cells in self.rows.items()
        }
        return {"rows": rows, "notes": list(self.notes), "warning": self.warning}

    @classmethod
    def from_dict(cls, stored: dict[str, Any]) -> Self:
        """Restore what `to_dict` gave."""
        rows = {
            row: {column: Cell.from_dict(cell) for column, cell in cells.items()}
            for row, cells in stored["rows"].items()
        }
        return cls(rows, stored["notes"], stored["warning"])


def _as_cell(value: Any) -> Cell:
    if isinstance(value, Cell):
        return value
    return Cell(value if isinstance(value, str) else float(value))
