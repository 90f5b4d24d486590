"""The kind `properties`: moments, quantiles and measures of shape, at several parameter values."""

import numpy as np

from lifeaudit.audit.cells import Cell, Table
from lifeaudit.audit.results import CheckedCell, OwnEvidence, check_of_cells, no_evidence
from lifeaudit.errors import InputError
from lifeaudit.exhibits.definitions import Definitions
from lifeaudit.exhibits.exhibit import (
    TABLE_KEYS,
    Auditable,
    Computed,
    Made,
)
from lifeaudit.exhibits.nodes import Node, nearest
from lifeaudit.exhibits.printed.table import read_printed
from lifeaudit.exhibits.property_audit import judge_properties
from lifeaudit.exhibits.quantities import NAMES, Quantity, Recomputed, quantities_named
from lifeaudit.exhibits.values import MODEL_KEYS, ModelAtValues, row_key
from lifeaudit.render.labels import label, point_label
from lifeaudit.tables.transcript import Transcript

USUAL = ("mean", "variance", "skewness", "kurtosis", "median", "galton", "moors")
DEFAULT_ROWS = 6  # where no values are given


class Properties(Auditable):
    """A row for each point of `at`, and a column for each quantity in `show`."""

    keys = (*MODEL_KEYS, "printed", *TABLE_KEYS)

    def __init__(self, key: str, node: Node, study: Definitions) -> None:
        super().__init__(key, node, study)
        self.values = ModelAtValues(node, study)

    def default_caption(self) -> str:
        return f"Properties of {self.values.in_words}."

    def validate(self) -> None:
        self.values.validate_model()
        self.values.validate_points(self.values.at, whole=not self.printed)
        if self.printed:
            _ = self.transcript
            return
        for header in self.node["show"].items():
            with header.blamed():
                self._quantity_of(header.text())

    def _quantity_of(self, header: str) -> Quantity:
        """Find what a header of `show` usually means."""
        if meanings := quantities_named(self.our_name(header)):
            return meanings[0]
        raise InputError(f"{header!r} is not known; {nearest(header, NAMES, 'quantities')}")

    def table(self, computed: Computed) -> Table:
        columns = {header: self._quantity_of(header) for header in self.show or USUAL}
        rows = {}
        for point in self.values.points(self.values.at, DEFAULT_ROWS):
            ours = Recomputed(self.values.distribution(point))
            rows[row_key(point)] = {
                header: ours.cell(quantity) for header, quantity in columns.items()
            }
        return self._with_notes(rows)

    def _with_notes(self, rows: dict[str, dict[str, Cell]]) -> Table:
        """Make a table of these rows, with the notes that their values call for."""
        table = Table(rows, self.values.note_on_common())
        has_infinity = any(np.isinf(float(cell.value)) for _, _, cell in table)
        if has_infinity and not self.notes:  # an author's own note will say it better
            table.notes.append("∞ marks a moment that does not exist.")
        return table

    def read_transcript(self) -> Transcript:
        return read_printed(self)

    def audit(
        self, transcript: Transcript, computed: Computed, own: OwnEvidence = no_evidence
    ) -> Made:
        numbers = transcript.understood
        points = self.values.points([number.at for number in numbers], 1) if numbers else []
        row_keys = [row_key(point or self.values.common) for point in points]
        ours = {
            row: Recomputed(self.values.distribution(point))
            for row, point in dict(zip(row_keys, points, strict=True)).items()
        }
        rows: dict[str, dict[str, Cell]] = {row: {} for row in ours}
        cells = []
        judged = judge_properties(numbers, [ours[row] for row in row_keys], own)
        for number, row, (quantity, judgement) in zip(numbers, row_keys, judged, strict=True):
            # Two columns may turn out to hold one quantity.
            column = quantity.key if quantity.key not in rows[row] else number.quantity
            rows[row][column] = ours[row].cell(quantity)
            cells.append(CheckedCell(row, column, number, judgement))
        return Made(
            self._with_notes(rows), check_of_cells(transcript, cells, (), label, point_label)
        )
