"""A printed simulation's numbers beside our runs: how far to run each row, and the audit."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from lifeaudit.audit.causes import Cause
from lifeaudit.audit.cells import Cell
from lifeaudit.audit.column_findings import Wording, column_findings
from lifeaudit.audit.grading import Size
from lifeaudit.audit.other_values import Values
from lifeaudit.audit.printed import Precision, Printed
from lifeaudit.audit.results import CheckedCell, Finding, OwnEvidence, TableCheck, no_evidence
from lifeaudit.audit.simulations.bound import shortfall
from lifeaudit.audit.simulations.censoring_times import has_open_times, under_best_times
from lifeaudit.audit.simulations.conventions import measures_meant
from lifeaudit.audit.simulations.judging import judge_simulation, undecided_runs
from lifeaudit.audit.simulations.numbers import Simulated
from lifeaudit.audit.simulations.runs import Replications, Run
from lifeaudit.audit.verdicts import judge
from lifeaudit.errors import InputError
from lifeaudit.exhibits.censoring import in_words
from lifeaudit.exhibits.exhibit import unused_key
from lifeaudit.exhibits.simulation_table import per_cent
from lifeaudit.render.labels import label, point_label
from lifeaudit.simulation.design import Design
from lifeaudit.simulation.measures import OF_INTERVALS
from lifeaudit.simulation.stages import GLANCE, SEED, Gathered, Wanted, next_stage, run_piece
from lifeaudit.tables.transcript import Number, Transcript

USUAL_REPLICATIONS = 1000
REPLICATIONS_ASSUMED = (
    f"The paper is taken to have run {USUAL_REPLICATIONS:,} replications; `replications` sets that."
)
RAN_OUT = "This slow simulation was stopped before all was decided; `--thorough` goes on."
AT_OTHER_VALUES = 500  # replications of a row, to test a guess at its true values


class Placed(NamedTuple):
    """A printed number, with the key and the design of its row, its parameter and its level."""

    number: Number
    row: str
    design: Design
    parameter: str
    level: float

    @property
    def usual_measure(self) -> str:
        """What its label most often means."""
        return measures_meant(self.number.meanings)[0]

    @property
    def is_far_below_the_bound(self) -> bool:
        """Whether it is a spread that the inverse information alone puts in doubt."""
        printed = Printed(self.number.printed, Precision.SIMULATED)
        return bool(shortfall(self.design, self.parameter, self.usual_measure, printed))


class Compared(NamedTuple):
    """The verdicts and findings on a table, with our runs and values by the keys of its rows."""

    cells: list[CheckedCell]
    findings: list[Finding]
    runs: dict[str, Run]
    rows: dict[str, dict[str, Cell]]
    ran_out: bool = False  # whether some replications were left undone for want of budget


class Comparison(NamedTuple):
    """The numbers of a printed simulation, and what is known of how the paper ran it."""

    placed: Sequence[Placed]
    stated_replications: int | None
    only_regular: bool
    column_key: Callable[[str, str], str]  # names the column of a measure and a parameter

    @property
    def levels(self) -> set[float]:
        """The levels of the table's intervals."""
        return {each.level for each in self.placed if each.usual_measure in OF_INTERVALS}

    def _simulated(self, results: Replications) -> list[Simulated]:
        """Pair each number with the one run of its row."""
        designs = {each.row: each.design for each in self.placed}
        replications = self.stated_replications or USUAL_REPLICATIONS
        runs = {
            row: Run(design, results, replications, self.only_regular)
            for row, design in designs.items()
        }
        return [
            Simulated(each.number, each.parameter, each.level, runs[each.row], each.usual_measure)
            for each in self.placed
        ]

    def _first_stages(self) -> dict[str, Wanted]:
        """Give the fewest replications on which each row may be judged, by its key."""
        doubted = {each.row for each in self.placed if each.is_far_below_the_bound}
        return {
            each.row: Wanted(each.design, GLANCE)
            if each.row in doubted
            else next_stage(each.design, 0)
            for each in self.placed
        }

    def _rows_left(self, results: Replications) -> set[str]:
        """Find the rows whose first stage was not finished within the budget."""
        if not (isinstance(results, Gathered) and results.ran_out):
            return set()
        stages = self._first_stages().items()
        return {row for row, (design, count) in stages if results.count(design) < count}

    def wanted(self, gathered: Gathered) -> list[Wanted]:
        """Ask for the first stage of every row, and after that for the next of the undecided."""
        designs = {each.row: each.design for each in self.placed}
        if not any(gathered.count(design) for design in designs.values()):
            return list(self._first_stages().values())
        undecided = {run.design.name for run in undecided_runs(self._simulated(gathered))}
        return [
            next_stage(design, gathered.count(design))
            for design in designs.values()
            if design.name in undecided
        ]

    def judged(self, results: Replications, own: OwnEvidence, may_rerun: bool) -> Compared:
        """Judge the numbers. If it `may_rerun` rows, it also tries other true values."""
        rows_left = self._rows_left(results)
        run = self._replace(placed=[each for each in self.placed if each.row not in rows_left])
        budget = results.budget if isinstance(results, Gathered) else math.inf
        numbers, reruns = run._simulated(results), _Reruns(budget / 2) if may_rerun else None
        if reruns:
            numbers = under_best_times(numbers, reruns.of_design)
        judged = judge_simulation(numbers, own, reruns)
        has_several_levels = len(self.levels) > 1
        ran_out = isinstance(results, Gathered) and results.ran_out
        compared = Compared([], [], {}, {}, ran_out or bool(reruns and reruns.ran_out))
        for placed, (simulated, judgement, _) in zip(run.placed, judged.numbers, strict=True):
            column = self.column_key(simulated.measure, simulated.parameter)
            if simulated.measure in OF_INTERVALS and has_several_levels:
                column += f" at {per_cent(simulated.level)}"
            our_row = compared.rows.setdefault(placed.row, {})
            column = unused_key(column, our_row)
            our_row[column] = simulated.ours()
            compared.runs[placed.row] = simulated.run
            compared.cells.append(CheckedCell(placed.row, column, placed.number, judgement))
        statements = [each.statement for each in judged.numbers]
        least = Size.MATERIAL if judged.has_large_contradiction else Size.REMARK
        wording = Wording(label, point_label)
        findings = column_findings(compared.cells, statements, wording, least)
        left = [self._not_simulated(each) for each in self.placed if each.row in rows_left]
        return compared._replace(cells=compared.cells + left, findings=findings)

    def _not_simulated(self, placed: Placed) -> CheckedCell:
        """List a number of a row that the budget did not reach."""
        printed = Printed(placed.number.printed, Precision.SIMULATED)
        judgement = judge(printed, Cell(math.nan, void=Cause.TOO_SLOW))
        column = self.column_key(placed.usual_measure, placed.parameter)
        return CheckedCell(placed.row, column, placed.number, judgement)

    def check(self, transcript: Transcript, compared: Compared) -> TableCheck:
        """Put verdicts and findings together with the notes on how many replications were run."""
        is_assumed = compared.cells and not self.stated_replications
        notes = [REPLICATIONS_ASSUMED] if is_assumed else []
        notes += _note_on_stages(list(compared.runs.values()))
        notes += [RAN_OUT] if compared.ran_out else []
        notes += _notes_on_censoring(self.placed, compared)
        unread = list(transcript.unread)
        return TableCheck(transcript, compared.cells, [], compared.findings, unread, notes)

    def so_far(self, transcript: Transcript, gathered: Gathered) -> TableCheck | None:
        """Judge the rows that had some replications before Ctrl-C, if any had."""
        begun = [each for each in self.placed if gathered.count(each.design)]
        if not begun:
            return None
        compared = self._replace(placed=begun).judged(gathered, no_evidence, may_rerun=False)
        note = _note_on_interruption(len(self.placed) - len(begun))
        return self.check(replace(transcript, unread=[*transcript.unread, note]), compared)


class _Reruns:
    """Runs rows at other true values, or otherwise censored, each once.

    The budget is for other true values, which only explain a number. Other censoring may clear it.
    """

    def __init__(self, budget: float) -> None:
        self._gathered, self._budget, self.ran_out = Gathered(SEED), budget, False

    def __call__(self, run: Run, values: Values) -> Run:
        design = run.design._replace(truth=values, replications=AT_OTHER_VALUES, reserve=0)
        if self._gathered.work > self._budget and not self._gathered.count(design):
            self.ran_out = True
            raise InputError("the budget for other true values is spent")
        return self.of_design(run, design)

    def of_design(self, run: Run, design: Design) -> Run:
        """Run all the replications of a design that is to stand in for a row's own."""
        for piece in self._gathered.pieces([Wanted(design, design.replications)]):
            self._gathered.add(run_piece(piece))
        return Run(design, self._gathered, run.paper_replications, run.only_regular)


def _note_on_stages(runs: Sequence[Run]) -> list[str]:
    """Say how many replications were run, if some rows have fewer than were planned."""
    if all(run.is_complete for run in runs):
        return []
    counts = dict.fromkeys(f"{pick(run.count for run in runs):,}" for pick in (min, max))
    return [f"We ran {' to '.join(counts)} replications of each row."]


def _notes_on_censoring(placed: Sequence[Placed], compared: Compared) -> list[str]:
    """Say what censoring times were taken, where only the share censored is given."""
    taken = (
        compared.runs[each.row].design.censoring for each in placed if has_open_times(each.design)
    )
    return [
        f"{in_words(censoring)} We assumed those times; `times` sets them."
        for censoring in dict.fromkeys(taken)
        if censoring
    ]


def _note_on_interruption(not_begun: int) -> str:
    """Say that a table was judged after Ctrl-C, and how many of its numbers had no replication."""
    note = "The check was interrupted, so this table is judged on the replications done by then."
    return f"{note} Numbers in rows not yet begun are left: {not_begun}." if not_begun else note
