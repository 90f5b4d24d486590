"""The kind `simulation`: how estimators perform on samples drawn from a model."""

from collections.abc import Collection
from dataclasses import replace
from functools import cached_property
from itertools import product
from typing import NamedTuple

from lifeaudit.audit.cells import Cell, Table
from lifeaudit.audit.results import (
    OwnEvidence,
    TableCheck,
    no_evidence,
)
from lifeaudit.audit.simulations.conventions import measures_meant
from lifeaudit.audit.simulations.runs import OF_THE_ROW, Run
from lifeaudit.errors import InputError
from lifeaudit.estimation.methods import MLE
from lifeaudit.exhibits.censoring import (
    MAX_N,
    NEED_COMPLETE_DATA,
    in_words,
    read_censoring,
    require_complete,
    require_usable,
    scheme_of_printed,
    schemes_for,
    short_name,
)
from lifeaudit.exhibits.definitions import Definitions
from lifeaudit.exhibits.exhibit import TABLE_KEYS, Auditable, Audited, Computed
from lifeaudit.exhibits.nodes import Node
from lifeaudit.exhibits.selection import Selection, select
from lifeaudit.exhibits.settings import MAX_ROWS, Values, can_estimate, read_methods
from lifeaudit.exhibits.simulation_check import (
    USUAL_REPLICATIONS,
    Comparison,
    Placed,
)
from lifeaudit.exhibits.simulation_table import (
    EACH,
    JOINT,
    KIND,
    SMALL,
    Column,
    column_named,
    measures_named,
    notes_on_errors,
    notes_on_irregular,
    notes_on_measures,
)
from lifeaudit.exhibits.values import MODEL_KEYS, ModelAtValues, row_key
from lifeaudit.render.layout import MONTE_CARLO_DIGITS, Style
from lifeaudit.simulation.censoring import Censoring
from lifeaudit.simulation.design import Design
from lifeaudit.simulation.measures import MEASURES, NEED_ERRORS, OF_INTERVALS
from lifeaudit.simulation.stages import Gathered, Wanted
from lifeaudit.tables.context import Context
from lifeaudit.tables.reader import read_table
from lifeaudit.tables.transcript import Number, Transcript

USUAL_SIZES, USUAL_MEASURES = (25, 50, 100, 200), ("mean", "bias", "mse", "coverage")
USUAL_LEVEL = 0.95
# Beside a printed table we run at least and at most this many, whatever the paper ran.
FEWEST, MOST = 1000, 10_000


class Case(NamedTuple):
    """What one row simulates."""

    point: Values
    n: int
    method: str  # its label
    censoring: Censoring | None


class RowFacts(NamedTuple):
    """A row as a printed number finds it."""

    values: tuple[float, ...]  # of every parameter
    n: int
    method: str  # our name
    censoring: Censoring | None


class Simulation(Auditable):
    """A row for each point, sample size and method, and a column for each measure and parameter."""

    keys = (
        *MODEL_KEYS,
        *("n", "methods", "replications", "known", "level", "only_regular", "reserve", "printed"),
        "censoring",
        *TABLE_KEYS,
    )

    def __init__(self, key: str, node: Node, study: Definitions) -> None:
        super().__init__(key, node, study)
        self.values = ModelAtValues(node, study)
        self.censoring = read_censoring(node["censoring"])
        self.sizes = [size.whole(2, MAX_N) for size in node["n"].items()]
        self.sizes = self.sizes or list(dict.fromkeys(each.n for each in self.censoring if each.n))
        self.methods = read_methods(node["methods"])
        self.replications = node["replications"].whole(20, 10_000_000, USUAL_REPLICATIONS)
        self.reserve = node["reserve"].whole(0, 100_000)
        self.level = node["level"].number(0, 1) if node["level"] else USUAL_LEVEL
        self.only_regular = node["only_regular"].flag()
        self._known = node["known"].texts()
        if study.built_in:  # so that a run can be planned without building its model
            self.values.rename(self.our_name)
            self._known = list(map(self.our_name, self._known))

    @property
    def models_used(self) -> dict[str, str]:
        return {self.values.label: self.values.model}

    def default_caption(self) -> str:
        return f"Simulated estimates of the parameters of {self.values.in_words}."

    def default_style(self) -> Style:
        style = super().default_style()
        if self.study.built_in:
            return style
        true_values = list(map(self.their_name, self.values.family.names))
        return replace(style, significant=4, error_digits=MONTE_CARLO_DIGITS, sections=true_values)

    def validate(self) -> None:
        self.values.validate_model()
        with self.node["known"].blamed():
            if len(self.known) == len(self.values.family.names):
                raise InputError("leaves nothing to estimate")
        self.values.validate_points(self.values.at, whole=not self.printed)
        is_censored = any(entry.censoring for entry in self.censoring)
        if is_censored and (unfit := set(self.methods.values()) & set(NEED_COMPLETE_DATA)):
            raise self.node["methods"].error(f"{min(unfit)} cannot take censored samples")
        if self.printed:
            return
        with self.node["censoring"].blamed():
            for case in self._cases.values():
                require_usable(case.censoring, self.values, case.point, case.n)
        with self.node["show"].blamed():
            self._columns()
        if len(self._cases) > MAX_ROWS:
            raise self.node.error(f"has more than the limit of {MAX_ROWS:,} rows")

    # What is simulated.

    def _spelled(self, values: Values) -> Values:
        """Put values under the model's own names, as a built-in source's are from the start."""
        return values if self.study.built_in else self.values.respelled(values)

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
        has_several_schemes = len({case.censoring for case in cases}) > 1
        has_several_methods = len({case.method for case in cases}) > 1
        by_key = {}
        for case in cases:
            key = self._stream(case)
            if has_several_schemes:
                key += f" censoring={short_name(case.censoring)}"
            if has_several_methods:  # a row's key is split at its spaces and its equals signs
                key += f" method={case.method.replace(' ', '_').replace('=', '')}"
            by_key[key] = case
        return by_key

    def _stated_cases(self) -> list[Case]:
        """Combine each point of `at` with each of `n`, its schemes, and each of `methods`."""
        at = self.values.at
        points = at if self.study.built_in else self.values.points(at, default_count=1)
        return [
            Case(point, n, method, censoring)
            for point, n in product(points, self.sizes or USUAL_SIZES)
            for censoring, method in product(schemes_for(self.censoring, n), self.methods)
        ]

    def _printed_cases(self) -> list[Case]:
        """Give the case of each printed number that can be judged."""
        numbers = self.selection.numbers
        return [
            Case(point, number.n or 0, number.method, self._row_facts(number).censoring)
            for number, point in zip(numbers, self.values.printed_points(numbers), strict=True)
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
                censoring=case.censoring,
            )
        return designs

    def _needs_errors(self) -> bool:
        """Tell whether any column may need the fits' standard errors, which take time."""
        if self.printed:
            numbers = self.selection.numbers
            names = [name for number in numbers for name in measures_meant(number.meanings)]
        else:
            headers = [self.our_name(header) for header in self.show or USUAL_MEASURES]
            names = headers + [name for header in headers for name in measures_named(header)]
        return any(name.startswith(NEED_ERRORS) for name in names)

    def designs(self, replications: int = 0) -> list[Design]:
        designs = list(self._row_designs(replications).values())
        if any(self.our_name(header).startswith(JOINT) for header in self.show):
            designs += [design._replace(known=[]) for design in designs]
        return designs

    def _run(self, design: Design, computed: Computed) -> Run:
        return Run(design, computed.replications, self.replications, self.only_regular)

    def runs(self, computed: Computed) -> dict[str, Run]:
        """Give the replications of each row, by its key."""
        designs = self._row_designs(computed.count)
        return {key: self._run(design, computed) for key, design in designs.items()}

    # Our own table.

    def _columns(self) -> dict[str, Column]:
        """Give the columns by their keys. Without `show` they are grouped by parameter."""
        if not self.show:
            has_intervals = MLE in self.methods.values()
            usual = [name for name in USUAL_MEASURES if has_intervals or name not in NEED_ERRORS]
            pairs = product(self.estimated, usual)
            return {
                self._column_key(measure, name): Column(measure, name) for name, measure in pairs
            }
        columns = {}
        for header in self.show:
            column = column_named(self.our_name(header), self.estimated)
            if column.parameter != EACH:
                columns[header] = column
                continue
            for name in self.estimated:
                columns[self._column_key(header, name)] = column._replace(parameter=name)
        return columns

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
        return self._with_notes(rows, all_runs, computed, [self.level])

    def as_our_cell(self, number: Number, row: str, column: str) -> Number:
        case, meaning = self._cases.get(row), self._columns().get(column)
        if case is None or meaning is None or meaning.joint or meaning.measure in OF_THE_ROW:
            return number
        method = self.methods.get(case.method, case.method)
        return replace(
            number,
            quantity=meaning.measure,
            parameter=meaning.parameter,
            at=case.point,
            n=case.n,
            method=method,
        )

    def _cell(self, run: Run, column: Column) -> Cell:
        if column.measure in OF_THE_ROW:
            return Cell(run.of_the_row(column.measure, self.estimated))
        cell = run.cell(column.measure, column.parameter, self.level)
        if column.measure == "median" and not run.missed_accuracy:
            return Cell(cell.value)  # its rough error is good enough to judge by, but not to print
        return cell

    def _with_notes(
        self,
        rows: dict[str, dict[str, Cell]],
        runs: Collection[Run],
        computed: Computed,
        levels: list[float],
    ) -> Table:
        """Make a table of these rows, with a note on how they were simulated."""
        table = Table(rows, self.values.note_on_common())
        schemes = dict.fromkeys(run.design.censoring for run in runs if run.design.censoring)
        sentences = [
            f"{self._replications_to_run(computed.count):,} replications of each row.",
            *map(in_words, schemes),
            *notes_on_measures(table, levels or [self.level]),
            *notes_on_irregular(runs, self.only_regular),
            *notes_on_errors(table, self.reserve),
        ]
        table.notes.append(" ".join(sentences))
        return table

    # The paper's table.

    def read_transcript(self) -> Transcript:
        assert self.printed
        context = Context(
            KIND,
            self.values.family.names,
            methods={theirs: ours for theirs, ours in self.methods.items() if theirs != ours},
            columns=self.columns,
            show=self.show,
        )
        transcript = read_table(self.printed.path, self.printed.form, context, self.printed.choice)
        if not self.node["censoring"]:
            require_complete(self.printed, transcript)
        return replace(transcript, numbers=list(map(self._completed, transcript.numbers)))

    def _completed(self, number: Number) -> Number:
        """Fill in each fact that a number lacks, and for which study.yaml leaves one choice."""
        if not number.quantity:  # the label that was not understood may state any of them
            return number
        methods = list(self.methods.values())
        estimated = [name for name in self.values.family.names if name not in self.known]
        has_level = any(measure in OF_INTERVALS for measure in number.meanings)
        return replace(
            number,
            at=self.values.with_stated(number.at),
            n=number.n or (self.sizes[0] if len(self.sizes) == 1 else None),
            method=number.method or (methods[0] if len(methods) == 1 else ""),
            parameter=number.parameter or (estimated[0] if len(estimated) == 1 else ""),
            level=(number.level or self.level) if has_level else None,
        )

    def _row_facts(self, number: Number) -> RowFacts:
        """Give what a completed number's row simulates, or say what keeps it from being judged."""
        values = self.values.whole(number.at)
        if not set(measures_meant(number.meanings)) <= MEASURES.keys():
            raise InputError(f"we do not compute {number.quantity}")
        if not number.n:
            raise InputError("the sample size is not given: set `n`")
        if not 2 <= number.n <= MAX_N:
            raise InputError(f"{number.n} is no sample size that we simulate")
        if not number.method:
            raise InputError("the table does not say which of `methods` it is")
        if not can_estimate(number.method, self.values.family, self.known):
            raise InputError(f"we cannot compute the estimator {number.method!r}")
        if not number.parameter or number.parameter in self.known:
            raise InputError("the table does not say which estimated parameter it is")
        censoring = scheme_of_printed(self.censoring, number.n, number.method)
        require_usable(censoring, self.values, self.values.with_stated(number.at), number.n)
        return RowFacts(values, number.n, number.method, censoring)

    def judgeable(self, transcript: Transcript) -> Selection:
        def identify(number: Number) -> tuple[object, ...]:
            number = self._completed(number)
            row = self._row_facts(number)
            if not self.printed and row not in self._keys_of_rows:
                raise InputError("the exhibit simulates no such row")
            return row, number.quantity, number.parameter, number.level

        return select(transcript, identify)

    @cached_property
    def _keys_of_rows(self) -> dict[RowFacts, str]:
        """The key of each row, by what it simulates."""
        return {
            RowFacts(
                self.values.whole(design.truth), design.n, design.method, design.censoring
            ): key
            for key, design in self._row_designs(0).items()
        }

    def _comparison(self, numbers: list[Number], replications: int = 0) -> Comparison:
        """Find the row of each number that can be judged."""
        designs, placed = self._row_designs(replications), []
        for number in numbers:
            facts = self._completed(number)
            row = self._keys_of_rows[self._row_facts(facts)]
            level = facts.level or self.level
            placed.append(Placed(number, row, designs[row], facts.parameter, level))
        stated = self.replications if self.node["replications"] else None
        return Comparison(placed, stated, self.only_regular, self._column_key)

    def replications_wanted(self, gathered: Gathered) -> list[Wanted]:
        return self._comparison(self.selection.numbers).wanted(gathered)

    def check_so_far(self, gathered: Gathered) -> TableCheck | None:
        numbers, unread = self.selection
        return self._comparison(numbers).so_far(replace(self.transcript, unread=unread), gathered)

    def audit(
        self, transcript: Transcript, computed: Computed, own: OwnEvidence = no_evidence
    ) -> Audited:
        numbers, unread = self.judgeable(transcript)
        comparison = self._comparison(numbers, computed.count)
        compared = comparison.judged(computed.replications, own, may_rerun=bool(self.printed))
        levels = sorted(comparison.levels)
        table = self._with_notes(compared.rows, compared.runs.values(), computed, levels)
        return Audited(table, comparison.check(replace(transcript, unread=unread), compared))
