"""The kind `simulation`: how estimators perform on samples drawn from a model."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from itertools import product
from typing import NamedTuple

from lifeaudit.audit.causes import Cause
from lifeaudit.audit.cells import Cell, Table
from lifeaudit.audit.results import CheckedCell, OwnEvidence, check_of_cells, no_evidence
from lifeaudit.errors import InputError
from lifeaudit.estimation.methods import MLE
from lifeaudit.exhibits.definitions import Definitions
from lifeaudit.exhibits.exhibit import (
    TABLE_KEYS,
    Auditable,
    Computed,
    Made,
)
from lifeaudit.exhibits.measures import MEASURES, NEED_ERRORS, OF_THE_ROW, Run
from lifeaudit.exhibits.nodes import Node, nearest
from lifeaudit.exhibits.printed.table import read_printed
from lifeaudit.exhibits.printed.words import measures_named
from lifeaudit.exhibits.settings import MAX_ROWS, Values, read_methods
from lifeaudit.exhibits.simulation_audit import Simulated, judge_simulation, measures_meant
from lifeaudit.exhibits.values import MODEL_KEYS, ModelAtValues, parameter, row_key
from lifeaudit.render.labels import label, point_label
from lifeaudit.render.layout import Style
from lifeaudit.simulation.design import Design
from lifeaudit.tables.transcript import Number, Transcript

USUAL_SIZES, USUAL_MEASURES = (25, 50, 100, 200), ("mean", "bias", "mse", "coverage")
USUAL_REPLICATIONS, USUAL_LEVEL = 1000, 0.95
MAX_N = 100_000
JOINT = "joint_"  # before a measure: with the `known` parameters estimated too
SMALL = 100  # the n up to which a reserve is drawn
# Beside a printed table we run at least and at most this many, whatever the paper ran.
FEWEST, MOST = 1000, 10_000


class Case(NamedTuple):
    """What one row simulates."""

    point: Values
    n: int
    method: str  # its label


class Column(NamedTuple):
    """What one column holds."""

    measure: str
    parameter: str  # empty for a measure of the whole row
    joint: bool


class Simulation(Auditable):
    """A row for each point, sample size and method, and a column for each measure and parameter."""

    keys = (
        *MODEL_KEYS,
        *("n", "methods", "replications", "known", "level", "only_regular", "reserve", "printed"),
        *TABLE_KEYS,
    )

    def __init__(self, key: str, node: Node, study: Definitions) -> None:
        super().__init__(key, node, study)
        self.values = ModelAtValues(node, study)
        self.sizes = [size.whole(2, MAX_N) for size in node["n"].items()]
        self.methods = read_methods(node["methods"])
        self.replications = node["replications"].whole(20, 10_000_000, USUAL_REPLICATIONS)
        self.reserve = node["reserve"].whole(0, 100_000)
        self.level = node["level"].number(0, 1) if node["level"] else USUAL_LEVEL
        self.only_regular = node["only_regular"].flag()
        self._known = node["known"].texts()

    def default_caption(self) -> str:
        return f"Simulated estimates of the parameters of {self.values.in_words}."

    def default_style(self) -> Style:
        style = super().default_style()
        return style if self.study.built_in else replace(style, significant=4)

    def validate(self) -> None:
        self.values.validate_model()
        with self.node["known"].blamed():
            if len(self.known) == len(self.values.family.names):
                raise InputError("leaves nothing to estimate")
        self.values.validate_points(self.values.at, whole=not self.printed)
        if self.printed:
            _ = self.transcript
            return
        with self.node["show"].blamed():
            self._columns()
        if len(self._cases) > MAX_ROWS:
            raise self.node.error(f"has more than the limit of {MAX_ROWS:,} rows")

    # What is simulated.

    def _spelled(self, values: Values) -> Values:
        """Put values under the model's own names.

        A built-in source has those, or translates its own in `columns`, so its model need not be
        built to plan a run.
        """
        if self.study.built_in:
            return {self.our_name(name): value for name, value in values.items()}
        return self.values.respelled(values)

    @cached_property
    def known(self) -> list[str]:
        """The parameters that are held at their true values."""
        return list(self._spelled(dict.fromkeys(self._known, 0.0)))

    @cached_property
    def estimated(self) -> list[str]:
        """The other parameters, in the order in which the rows give their values."""
        first_point = next((case.point for case in self._cases.values()), {})
        names = dict.fromkeys([*first_point, *self.values.family.names])
        return [name for name in names if name not in self.known]

    @cached_property
    def _cases(self) -> dict[str, Case]:
        """What each row simulates, by its key."""
        cases = self._printed_cases() if self.printed else self._stated_cases()
        if len({case.method for case in cases}) == 1:
            return {self._stream(case): case for case in cases}
        # A row's key is split at its spaces and its equals signs.
        return {
            f"{self._stream(case)} method={case.method.replace(' ', '_').replace('=', '')}": case
            for case in cases
        }

    def _stated_cases(self) -> list[Case]:
        """Combine each point of `at` with each of `n` and each of `methods`."""
        if self.study.built_in:
            points = [self._spelled(point) for point in self.values.at]
        else:
            points = self.values.points(self.values.at, default_count=1)
        return [Case(*each) for each in product(points, self.sizes or USUAL_SIZES, self.methods)]

    def _printed_cases(self) -> list[Case]:
        """Give the case of each printed number."""
        numbers = self.transcript.understood
        points = self.values.points([number.at for number in numbers], default_count=1)
        return [
            Case(point, number.n or 0, number.method)
            for number, point in zip(numbers, points, strict=False)
        ]

    def _stream(self, case: Case) -> str:
        """Name a case's samples, as in "a=1 n=20". Every method is given the same ones."""
        size = "sample_size" if "n" in case.point else "n"  # a parameter may be called n
        point = {self.their_name(name): value for name, value in case.point.items()}
        return row_key(point | {size: case.n})

    def _replications_to_run(self, configured: int) -> int:
        """Take the config's number of replications if it has one, and else the exhibit's."""
        if configured:
            return configured
        return min(max(self.replications, FEWEST), MOST) if self.printed else self.replications

    def _row_designs(self, replications: int) -> dict[str, Design]:
        """Give the design of each row, by its key."""
        designs, needs_errors = {}, self._needs_errors()
        for key, case in self._cases.items():
            method = self.methods.get(case.method, case.method)
            designs[key] = Design(
                stream=self._stream(case),
                model=self.values.model,
                truth=self._spelled(self.values.common) | case.point,
                n=case.n,
                method=method,
                known=self.known,
                replications=self._replications_to_run(replications),
                reserve=self.reserve if case.n <= SMALL else 0,
                errors=needs_errors and method == MLE,
            )
        return designs

    def _needs_errors(self) -> bool:
        """Tell whether any column may need the fits' standard errors, which take time."""
        if self.printed:
            numbers = self.transcript.understood
            names = [name for number in numbers for name in measures_meant(number.meanings)]
        else:
            headers = [self.our_name(header) for header in self.show or USUAL_MEASURES]
            names = headers + [name for header in headers for name in _measures_named(header)]
        return any(name.startswith(NEED_ERRORS) for name in names)

    def designs(self, replications: int = 0) -> list[Design]:
        designs = list(self._row_designs(replications).values())
        if any(self.our_name(header).startswith(JOINT) for header in self.show):
            designs += [design._replace(known=[]) for design in designs]
        return designs

    def _run(self, design: Design, computed: Computed) -> Run:
        return Run(design, computed.replications, self.replications, self.only_regular)

    # Our own table.

    def _columns(self) -> dict[str, Column]:
        """Give the columns by their keys. Without `show` they are grouped by parameter."""
        if self.show:
            return dict(column for header in self.show for column in self._columns_of(header))
        has_intervals = MLE in self.methods.values()
        usual = [name for name in USUAL_MEASURES if has_intervals or name not in NEED_ERRORS]
        return {
            self._column_key(measure, name): Column(measure, name, joint=False)
            for name in self.estimated
            for measure in usual
        }

    def _columns_of(self, header: str) -> Iterator[tuple[str, Column]]:
        """Yield the columns of one header: `mse` has one for each parameter, and `mse_a` one."""
        is_joint = self.our_name(header).startswith(JOINT)
        name = self.our_name(header).removeprefix(JOINT)
        prefixes = [measure for measure in MEASURES if name.startswith(f"{measure}_")]
        if name in OF_THE_ROW:
            yield header, Column(name, "", is_joint)
        elif meanings := _measures_named(name):
            for subject in self.estimated:
                yield self._column_key(header, subject), Column(meanings[0], subject, is_joint)
        elif prefixes:
            measure = max(prefixes, key=len)
            subject = parameter(name.removeprefix(f"{measure}_"), self.estimated)
            yield header, Column(measure, subject, is_joint)
        else:
            hint = nearest(header, [*MEASURES, *OF_THE_ROW], "measures")
            raise InputError(f"{header!r} is not known; {hint}")

    def _column_key(self, measure: str, subject: str) -> str:
        """Name a column, as in mse_a. The only estimated parameter is not named."""
        return f"{measure}_{self.their_name(subject)}" if len(self.estimated) > 1 else measure

    def table(self, computed: Computed) -> Table:
        columns, rows = self._columns(), {}
        all_runs: list[Run] = []
        for key, design in self._row_designs(computed.count).items():
            runs = {
                joint: self._run(design._replace(known=[]) if joint else design, computed)
                for joint in {column.joint for column in columns.values()}
            }
            rows[key] = {
                name: self._cell(runs[column.joint], column) for name, column in columns.items()
            }
            all_runs += runs.values()
        return self._with_notes(rows, all_runs, computed)

    def _cell(self, run: Run, column: Column) -> Cell:
        if column.measure in OF_THE_ROW:
            return Cell(run.of_the_row(column.measure, self.estimated))
        cell = run.cell(column.measure, column.parameter, self.level)
        # A median's rough error is good enough to judge by, but not to print.
        return Cell(cell.value) if column.measure == "median" else cell

    def _with_notes(
        self, rows: dict[str, dict[str, Cell]], runs: Iterable[Run], computed: Computed
    ) -> Table:
        """Make a table of these rows, with a note on how they were simulated."""
        columns = {column for cells in rows.values() for column in cells}
        cells = [cell for row in rows.values() for cell in row.values()]
        sentences = [f"{self._replications_to_run(computed.count):,} replications of each row."]
        if any(column.startswith("bias") for column in columns):
            sentences.append("Bias is mean minus true value.")
        if any(column.startswith(NEED_ERRORS) for column in columns):
            level = f"{100 * self.level:g}%"
            sentences.append(f"Intervals are {level} Wald intervals of maximum likelihood.")
        if irregular := max((run.irregular_share for run in runs), default=0):
            sentences.append(
                f"In a row, up to {100 * irregular:.3g}% of the fits have no regular maximum."
            )
            sentences.append(
                "Those are left out."
                if self.only_regular
                else "Those at an edge count with their limit, and those with no estimate are "
                "left out."
            )
        if any(cell.void == Cause.INFINITE_MEAN for cell in cells):
            sentences.append("∞ means that some estimates are infinite.")
        if self.reserve and any(cell.error for cell in cells):
            sentences.append(
                f"For n ≤ {SMALL} the standard errors use {self.reserve:,} further replications."
            )
        return Table(rows, [*self.values.note_on_common(), " ".join(sentences)])

    # The paper's table.

    def read_transcript(self) -> Transcript:
        return read_printed(self)

    def audit(
        self, transcript: Transcript, computed: Computed, own: OwnEvidence = no_evidence
    ) -> Made:
        designs = self._row_designs(computed.count)
        runs = {key: self._run(design, computed) for key, design in designs.items()}
        keys = [self._row_of(number, designs, runs) for number in transcript.understood]
        numbers = [
            Simulated(replace(number, level=number.level or self.level), runs[key])
            for number, key in zip(transcript.understood, keys, strict=True)
        ]
        rows: dict[str, dict[str, Cell]] = {key: {} for key in keys}
        cells = []
        judged = judge_simulation(numbers, own)
        for key, simulated, (measure, judgement) in zip(keys, numbers, judged, strict=True):
            number = simulated.number
            column = self._column_key(measure, number.parameter)
            if column in rows[key]:  # two columns turned out to hold one measure
                column = f"{number.quantity} {number.parameter}"
            rows[key][column] = simulated.ours(measure)
            cells.append(CheckedCell(key, column, number, judgement))
        notes = []
        if not self.node["replications"]:
            notes.append(
                f"The paper is taken to have run {USUAL_REPLICATIONS:,} replications; "
                "`replications` sets that."
            )
        table = self._with_notes(rows, runs.values(), computed)
        return Made(table, check_of_cells(transcript, cells, notes, label, point_label))

    def _row_of(self, number: Number, designs: dict[str, Design], runs: dict[str, Run]) -> str:
        """Find the key of the row that simulates a number's values, size and method."""
        return next(
            key
            for key, design in designs.items()
            if (design.n, design.method) == (number.n, number.method)
            and number.at.items() <= runs[key].truth.items()
        )


def _measures_named(header: str) -> list[str]:
    """List the measures that a header of `show` may mean, the usual one first."""
    return [name for name in measures_named(header) if name in MEASURES]
