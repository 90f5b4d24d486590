"""A printed table whose model or data are still to be given. It stops nothing."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from lifeaudit.audit.cells import Table
from lifeaudit.audit.column_findings import Wording, column_findings
from lifeaudit.audit.grading import Size
from lifeaudit.audit.results import CheckedCell, OwnEvidence, TableCheck, no_evidence
from lifeaudit.audit.simulations.alone import against_itself
from lifeaudit.exhibits.definitions import Definitions
from lifeaudit.exhibits.exhibit import Auditable, Audited, Computed, unused_key
from lifeaudit.exhibits.nodes import Node
from lifeaudit.exhibits.selection import Selection, select
from lifeaudit.exhibits.values import row_key
from lifeaudit.reading.reader import blaming
from lifeaudit.render.labels import label, point_label
from lifeaudit.tables.context import Context
from lifeaudit.tables.grid import Grid
from lifeaudit.tables.reader import read_table
from lifeaudit.tables.sources import read_grid
from lifeaudit.tables.symbols import bare, has_hat
from lifeaudit.tables.transcript import Number, Transcript
from lifeaudit.tables.vocabulary import line_pattern, quantities_named

SIMULATION, TESTS = "simulation", "tests"
NEED_A_MODEL, NEED_DATA = (SIMULATION, "properties"), ("summary", TESTS)
# One small letter with any hat and index, as in θ̂ and β_{1}.
SYMBOL = (
    r"(?<![\w\u0302\\'’^-])(?<!_\{)(?:[a-zα-ωϑϕϵ]\u0302?(?:_\{\w\}|_?\d|[₀-₉])?|[âĉêĝĥŝ])\u0302?"
)
_SYMBOL_ALONE = re.compile(rf"{SYMBOL}(?![^\W_]|[-.'’′])")
_NO_PARAMETERS = ("n", "x", "t", "u")  # the sample size, times and a probability


def what_is_lacking(kind: str, node: Node, study: Definitions) -> str:
    """Say what keeps a printed table from being recomputed, or nothing if all is there."""
    if not node["printed"]:
        return ""
    if kind in NEED_DATA and node["data"].is_none:
        return "it is not said which data it uses"
    if kind in NEED_A_MODEL and node["model"].is_none:
        return "it has no model"
    if kind in NEED_A_MODEL and (name := node["model"].formula()) in study.untyped:
        return f"the formula of {name} is not given"
    return ""


def symbols_in(texts: Iterable[str]) -> list[str]:
    """List what may be parameters in a table's labels: "MSE(β̂), n = 20" gives [β]."""
    printed = [symbol for text in texts for symbol in _SYMBOL_ALONE.findall(text)]
    symbols = [bare(symbol) for symbol in printed if has_hat(symbol) or not _is_moment(symbol)]
    return [symbol for symbol in dict.fromkeys(symbols) if symbol not in _NO_PARAMETERS]


def _is_moment(symbol: str) -> bool:
    """Tell whether a symbol is likelier a moment or a quantile, as μ_{2} is, than a parameter."""
    return len(symbol) > 1 and symbol[0] in "μmq" and bool(quantities_named(symbol, "properties"))


def context_without_model(
    kind: str, grid: Grid, show: Sequence[str] = (), columns: Mapping[str, str] | None = None
) -> Context:
    """Tell the reader what it otherwise learns from the models, as far as the table shows it."""

    def parameters_of(text: str) -> Sequence[str] | None:
        names_a_test = line_pattern("versus").search(text) or re.match(r"H\W*_?\W*0\W*:", text)
        return () if names_a_test else None

    if kind == TESTS:
        show = show or ["statistic"]
        return Context(kind, parameters_of=parameters_of, columns=columns or {}, show=show)
    cells = [cell for row in grid.rows for cell in row.cells]
    symbols = symbols_in([*cells, *(columns or {}).values()]) if kind in NEED_A_MODEL else []
    return Context(kind, symbols, columns=columns or {}, show=show)


class Incomplete(Auditable):
    """A simulation is checked against itself. Any other kind is only listed as not checked."""

    def __init__(self, key: str, node: Node, study: Definitions) -> None:
        super().__init__(key, node, study)
        self.lacking = what_is_lacking(self.kind, node, study)
        self.common = {name: value.number() for name, value in node["common"].mapping().items()}

    def read_transcript(self) -> Transcript:
        assert self.printed
        path, form, choice = self.printed.path, self.printed.form, self.printed.choice
        with blaming(path):
            grid = read_grid(path, form, choice=choice)
        context = context_without_model(self.kind, grid, self.show, self.columns)
        transcript = read_table(path, form, context, choice)
        numbers = [
            replace(number, at={**self.common, **number.at}) for number in transcript.numbers
        ]
        return replace(transcript, numbers=numbers)

    def judgeable(self, transcript: Transcript) -> Selection:
        if not transcript.numbers:  # which says why
            return Selection([], transcript.unread)
        if self.kind != SIMULATION:
            return Selection([], [f"It is not checked, as {self.lacking}."])
        numbers, unread = select(transcript, _facts_of)
        return Selection(
            numbers, [f"It is checked only against itself, as {self.lacking}.", *unread]
        )

    def audit(
        self, transcript: Transcript, computed: Computed, own: OwnEvidence = no_evidence
    ) -> Audited:
        numbers, unread = self.judgeable(transcript)
        judgements, is_material = against_itself(numbers)
        rows: dict[str, dict[str, float]] = {}
        cells = []
        for number, judgement in zip(numbers, judgements, strict=True):
            row = self._row_of(number)
            name = "_".join(filter(None, [number.meanings[0], number.parameter]))
            column = unused_key(name, rows.setdefault(row, {}))
            rows[row][column] = np.nan
            cells.append(CheckedCell(row, column, number, judgement))
        size = Size.MATERIAL if is_material else Size.REMARK
        findings = column_findings(cells, [""] * len(cells), Wording(label, point_label), size)
        check = TableCheck(replace(transcript, unread=unread), cells, [], findings, unread, [])
        return Audited(Table.of(rows, unread[:1]), check)

    def _row_of(self, number: Number) -> str:
        """Name a number's row by what the table states of it, as in "a=1 n=20 method=mle"."""
        values = {name: value for name, value in number.at.items() if name not in self.common}
        key = row_key(values | {"n": number.n} if number.n else values)
        return f"{key} method={number.method}".strip() if number.method else key or "row=1"


def _facts_of(number: Number) -> tuple[object, ...]:
    setting = (number.n, number.method, *sorted(number.at.items()))
    return number.quantity, number.parameter, number.level, setting
