"""The kind `properties`: moments, quantiles and measures of shape, at several parameter values."""

from dataclasses import replace

import numpy as np

from lifeaudit.audit.cells import Cell, Table
from lifeaudit.audit.column_findings import Wording, column_findings
from lifeaudit.audit.properties.judging import judge_properties
from lifeaudit.audit.properties.quantities import NAMES, Quantity, Recomputed
from lifeaudit.audit.results import CheckedCell, OwnEvidence, TableCheck, no_evidence
from lifeaudit.errors import InputError
from lifeaudit.exhibits.definitions import Definitions
from lifeaudit.exhibits.exhibit import TABLE_KEYS, Auditable, Audited, Computed, unused_key
from lifeaudit.exhibits.nodes import Node, nearest
from lifeaudit.exhibits.selection import Selection, select
from lifeaudit.exhibits.values import MODEL_KEYS, ModelAtValues, row_key
from lifeaudit.render.labels import label, point_label
from lifeaudit.tables.context import Context
from lifeaudit.tables.reader import read_table
from lifeaudit.tables.transcript import Number, Transcript
from lifeaudit.tables.vocabulary import quantities_named

KIND = "properties"  # in the vocabulary
USUAL = ("mean", "variance", "skewness", "kurtosis", "median", "galton", "moors")
DEFAULT_ROWS = 6  # where no values are given
ZERO_IF_SYMMETRIC, NOISE = ("skewness", "galton"), 1e-9


class Properties(Auditable):
    """A row for each point of `at`, and a column for each quantity in `show`."""

    keys = (*MODEL_KEYS, "printed", *TABLE_KEYS)

    def __init__(self, key: str, node: Node, study: Definitions) -> None:
        super().__init__(key, node, study)
        self.values = ModelAtValues(node, study)

    @property
    def models_used(self) -> dict[str, str]:
        return {self.values.label: self.values.model}

    def default_caption(self) -> str:
        return f"Properties of {self.values.in_words}."

    def validate(self) -> None:
        self.values.validate_model()
        self.values.validate_points(self.values.at, whole=not self.printed)
        if self.printed:
            return
        for header in self.node["show"].items():
            with header.blamed():
                self._quantity_of(header.text())

    # Our own table.

    def _quantity_of(self, header: str) -> Quantity:
        """Find what a header of `show` means, or refuse it."""
        if quantity := quantity_named(self.our_name(header)):
            return quantity
        raise InputError(f"{header!r} is not known; {nearest(header, NAMES, 'quantities')}")

    def table(self, computed: Computed) -> Table:
        columns = {header: self._quantity_of(header) for header in self.show or USUAL}
        rows = {}
        for point in self.values.points(self.values.at, DEFAULT_ROWS):
            ours = Recomputed(self.values.distribution(point))
            rows[row_key(point)] = {
                header: self._without_noise(ours.cell(quantity), quantity)
                for header, quantity in columns.items()
            }
        return self._with_notes(rows)

    def _without_noise(self, cell: Cell, quantity: Quantity) -> Cell:
        """Give a symmetric distribution a skewness of 0, and not what rounding leaves of it."""
        is_noise = quantity.key in ZERO_IF_SYMMETRIC and abs(float(cell.value)) < NOISE
        return replace(cell, value=0.0) if is_noise and not self.study.built_in else cell

    def as_our_cell(self, number: Number, row: str, column: str) -> Number:
        points = {row_key(point): point for point in self.values.points(self.values.at, 1)}
        if row not in points or column not in (self.show or USUAL):
            return number
        return replace(number, quantity=self._quantity_of(column).key, at=points[row])

    def _with_notes(self, rows: dict[str, dict[str, Cell]]) -> Table:
        """Make a table of these rows, with the notes that their values call for."""
        table = Table(rows, self.values.note_on_common())
        has_infinity = any(np.isinf(float(cell.value)) for _, _, cell in table)
        if has_infinity and not self.notes:  # an author's own note will say it better
            table.notes.append("∞ marks a moment that does not exist.")
        return table

    # The paper's table.

    def read_transcript(self) -> Transcript:
        assert self.printed
        context = Context(KIND, self.values.family.names, columns=self.columns, show=self.show)
        transcript = read_table(self.printed.path, self.printed.form, context, self.printed.choice)
        numbers = [
            replace(number, at=self.values.with_stated(number.at)) for number in transcript.numbers
        ]
        return replace(transcript, numbers=numbers)

    def judgeable(self, transcript: Transcript) -> Selection:
        def identify(number: Number) -> tuple[object, ...]:
            if not all(Quantity.parse(name).is_computable for name in number.meanings):
                raise InputError(f"we do not compute {number.quantity}")
            return number.quantity, self.values.whole(number.at)

        return select(transcript, identify)

    def audit(
        self, transcript: Transcript, computed: Computed, own: OwnEvidence = no_evidence
    ) -> Audited:
        numbers, unread = self.judgeable(transcript)
        row_keys = self._row_keys(numbers)
        ours = {
            row: Recomputed(self.values.distribution(self.values.with_stated(number.at)))
            for row, number in dict(zip(row_keys, numbers, strict=True)).items()
        }
        judged = judge_properties(numbers, [ours[row] for row in row_keys], own)
        headers = {} if self.printed else {self._quantity_of(name): name for name in self.show}
        rows: dict[str, dict[str, Cell]] = {row: {} for row in ours}
        cells = []
        for number, row, (quantity, judgement, _) in zip(numbers, row_keys, judged, strict=True):
            column = unused_key(headers.get(quantity, quantity.key), rows[row])
            rows[row][column] = ours[row].cell(quantity)
            cells.append(CheckedCell(row, column, number, judgement))
        statements = [each.statement for each in judged]
        findings = column_findings(cells, statements, Wording(label, point_label))
        check = TableCheck(replace(transcript, unread=unread), cells, [], findings, unread, [])
        return Audited(self._with_notes(rows), check)

    def _row_keys(self, numbers: list[Number]) -> list[str]:
        """Name each number's row: as our own table does if it has that row, or by its values."""
        own_keys = {}
        if self.values.at and not self.printed:
            points = self.values.points(self.values.at, DEFAULT_ROWS)
            own_keys = {self.values.whole(point): row_key(point) for point in points}
        return [
            own_keys.get(self.values.whole(number.at)) or row_key(point or self.values.common)
            for number, point in zip(numbers, self.values.printed_points(numbers), strict=True)
        ]


def quantity_named(header: str) -> Quantity | None:
    """Find what a header usually means. It may be written as a key is, as in second_moment."""
    meanings = quantities_named(header.replace("_", " "), KIND)
    return Quantity.parse(meanings[0]) if meanings else None
