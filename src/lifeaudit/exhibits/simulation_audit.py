"""The verdicts on a printed simulation: against our own run, and against the table itself."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from lifeaudit.audit.causes import Cause
from lifeaudit.audit.cells import Cell, Slip
from lifeaudit.audit.grading import Span
from lifeaudit.audit.printed import Precision, Printed
from lifeaudit.audit.results import OwnEvidence
from lifeaudit.audit.verdicts import Judgement, Verdict, judge
from lifeaudit.exhibits.measures import COVERAGES, Run
from lifeaudit.render.labels import label
from lifeaudit.tables.transcript import Number

# What else the field means by a name. None of these is an error.
_OTHER_CONVENTIONS = {
    "bias": ("absolute_bias",),
    "relative_bias": ("relative_bias_percent", "absolute_relative_bias"),
    "coverage": ("coverage_percent",),
}
_SYNONYMS = {"estimate": ("mean",), "se": ("sd", "mean_se")}
# A column of biases is taken for one of their sizes only if that mends two numbers or more.
_DOUBT_OF_SIZES = 1.5
_ROBUST = ("median", *COVERAGES)  # a few far-off estimates do not move these


class Simulated(NamedTuple):
    """A printed number, the parameter and the level that it is of, and our run of its row."""

    number: Number
    parameter: str
    level: float
    run: Run

    @property
    def printed(self) -> Printed:
        """The number with its tolerance."""
        return Printed(self.number.printed, Precision.SIMULATED)

    def ours(self, measure: str) -> Cell:
        """Compute any measure for the same parameter, row and level."""
        return self.run.cell(measure, self.parameter, self.level)


class JudgedMeasure(NamedTuple):
    """What a number's column was taken to hold, and the verdict on the number."""

    measure: str
    judgement: Judgement


def measures_meant(names: Sequence[str]) -> list[str]:
    """List what a label's names may stand for: ["bias"] gives ["bias", "absolute_bias"]."""
    stated = [measure for name in names for measure in _SYNONYMS.get(name, (name,))]
    others = _OTHER_CONVENTIONS.get(stated[0], ()) if stated else ()
    return list(dict.fromkeys([*stated, *others]))


def judge_simulation(numbers: Sequence[Simulated], own: OwnEvidence) -> list[JudgedMeasure]:
    """Judge each number. Those with one `quantity` are a column, and follow one convention."""
    columns: dict[str, list[Simulated]] = defaultdict(list)
    for simulated in numbers:
        columns[simulated.number.quantity].append(simulated)
    followed = {name: _convention_of(column) for name, column in columns.items()}
    neighbours: dict[tuple[Run, str], dict[str, Simulated]] = defaultdict(dict)
    for simulated in numbers:
        measure = followed[simulated.number.quantity]
        neighbours[simulated.run, simulated.parameter].setdefault(measure, simulated)
    judged = []
    for simulated in numbers:
        number, measure = simulated.number, followed[simulated.number.quantity]
        in_row = neighbours[simulated.run, simulated.parameter] | {measure: simulated}
        judgement = _ParameterRow(in_row, own).verdict(measure)
        if measure != measures_meant(number.meanings)[0]:
            judgement = judgement.with_remarks(f"taken as the {label(measure)}")
        judged.append(JudgedMeasure(measure, judgement))
    return judged


def _convention_of(column: Sequence[Simulated]) -> str:
    """Choose the measure that most of a column's numbers bear out. A tie goes to the usual one."""
    measures = measures_meant(column[0].number.meanings)

    def support(measure: str) -> float:
        agreeing = sum(_agrees(each.printed, each.ours(measure)) for each in column)
        drops_the_sign = measures[0] == "bias" and measure == "absolute_bias"
        return agreeing - _DOUBT_OF_SIZES if drops_the_sign else agreeing

    return max(measures, key=support) if len(measures) > 1 else measures[0]


class _Identity(NamedTuple):
    """What some printed numbers of a row say that another of them must be."""

    measure: str
    span: Span
    others: tuple[str, ...]
    detail: str


class _ParameterRow:
    """The numbers that a table prints about one parameter in one row, by their measures."""

    def __init__(self, numbers: Mapping[str, Simulated], own: OwnEvidence) -> None:
        self._numbers, self._own = numbers, own
        first = next(iter(numbers.values()))
        self._run, self._truth = first.run, first.run.truth[first.parameter]
        # A bound such as <0.001 implies too little about its neighbours.
        self._printed = {
            measure: each.printed for measure, each in numbers.items() if not each.printed.is_bound
        }

    def verdict(self, measure: str) -> Judgement:
        """Judge one number. Within Monte Carlo error it is still wrong if its row rules it out."""
        simulated, judgement = self._numbers[measure], self._against_ours(measure)
        for identity in self._identities():
            printed = self._printed[identity.measure]
            if printed.agrees(*identity.span):
                continue
            if identity.measure == "bias" and printed.agrees(*_turned(identity.span)):
                is_to_blame = measure == "bias"
                evidence = _slip(Cause.BIAS_SIGN, _turned(identity.span), identity.detail)
            else:
                is_to_blame = (
                    measure in self._culprits(identity) and judgement.verdict != Verdict.EXPLAINED
                )
                evidence = Slip(Cause.CONTRADICTION, None, detail=identity.detail)
            if is_to_blame:
                own_slips = tuple(self._own(simulated.number))
                ruled_out = Cell(simulated.ours(measure).value, own_slips, void=Cause.CONTRADICTION)
                return judge(simulated.printed, ruled_out, [evidence])
        return judgement

    def _culprits(self, broken: _Identity) -> list[str]:
        """Blame those numbers of a broken identity that differ from ours, or else its subject."""
        involved = (broken.measure, *broken.others)
        return [name for name in involved if self._against_ours(name).size] or [broken.measure]

    def _against_ours(self, measure: str) -> Judgement:
        """Judge one number against our run alone."""
        simulated = self._numbers[measure]
        cell = simulated.ours(measure)
        with_own = cell.with_own(self._own(simulated.number))
        judgement = judge(simulated.printed, with_own, list(self._usual_slips(measure)))
        is_settled = judgement.verdict in (Verdict.CONSISTENT, Verdict.EXPLAINED)
        if not is_settled and self._may_be_erratic(measure, cell):
            return judge(simulated.printed, replace(cell, void=Cause.ERRATIC_ESTIMATES))
        return judgement

    def _may_be_erratic(self, measure: str, cell: Cell) -> bool:
        """Tell whether a few wild estimates in the paper's run could have given the number.

        They can only move it farther from what a perfect estimator would give.
        """
        simulated = self._numbers[measure]
        perfect = {"mean": self._truth, "ratio": 1.0}.get(measure, 0.0)
        is_farther_out = abs(simulated.printed.value - perfect) > abs(float(cell.value) - perfect)
        if measure in _ROBUST or not is_farther_out or cell.void == Cause.INACCURATE:
            return False
        return self._run.estimates(simulated.parameter, simulated.level).is_erratic

    def _printed_bias(self) -> tuple[Span, str] | None:
        """Give the size of the bias as the table has it, and the measure that it is taken from."""
        for measure, centre in (("bias", 0.0), ("absolute_bias", 0.0), ("mean", self._truth)):
            if measure in self._printed:
                return _size(_rounding(self._printed[measure], centre)), measure
        return None

    def _usual_slips(self, measure: str) -> Iterator[Slip]:
        """Work out what the mistakes that papers often make would give for a measure."""
        simulated = self._numbers[measure]

        def in_its_place(other: str, cause: Cause, power: float = 1) -> list[Slip]:
            cell = simulated.ours(other)
            value, span = abs(float(cell.value)) ** power, _power(_margins(cell), power)
            return [] if cell.void else [Slip(cause, value, span)]

        if measure in ("mse", "rmse"):
            power, bias = 2 if measure == "mse" else 1, self._printed_bias()
            if bias:
                size, source = bias
                detail = f"it follows from the printed {label(source)} alone"
                yield _slip(Cause.SQUARED_BIAS_FOR_MSE, _power(size, power), detail)
            yield from in_its_place("rmse" if measure == "mse" else "mse", Cause.ROOT_MIXED)
            if not bias:
                yield from in_its_place("bias", Cause.SQUARED_BIAS_FOR_MSE, power)
            yield from in_its_place(
                "variance" if measure == "mse" else "sd", Cause.VARIANCE_FOR_MSE
            )
        elif measure in ("variance", "sd"):
            yield from in_its_place("sd" if measure == "variance" else "variance", Cause.ROOT_MIXED)
        elif measure in ("bias", "relative_bias"):
            cell = simulated.ours(measure)
            if not cell.void:
                yield Slip(Cause.BIAS_SIGN, -float(cell.value), _turned(_margins(cell)))

    def _identities(self) -> Iterator[_Identity]:
        """Yield what the printed numbers must satisfy among themselves, in any run."""
        printed = self._printed
        if "mean" in printed:
            miss = _rounding(printed["mean"], self._truth)
            detail = (
                f"the printed mean {printed['mean'].text} less the true value {self._truth:g} is "
                f"{printed['mean'].value - self._truth:.6g}"
            )
            for measure, span in (("bias", miss), ("absolute_bias", _size(miss))):
                if measure in printed:
                    yield _Identity(measure, span, ("mean",), detail)
        if "mse" in printed and "rmse" in printed:
            detail = f"the root of the printed MSE is {abs(printed['mse'].value) ** 0.5:.6g}"
            yield _Identity("rmse", _power(_rounding(printed["mse"]), 0.5), ("mse",), detail)
        if bias := self._printed_bias():
            yield from self._identities_of_mse(*bias)

    def _identities_of_mse(self, bias: Span, source: str) -> Iterator[_Identity]:
        """Yield that the MSE is at least the squared bias, and is that plus the variance."""
        least, most = _power(bias, 2)
        for measure, power in (("mse", 1), ("rmse", 0.5)):
            if measure not in self._printed:
                continue
            detail = f"an MSE is at least the squared bias, which here is {(least + most) / 2:.4g}"
            yield _Identity(measure, (least**power, np.inf), (source,), detail)
            if "variance" in self._printed:
                low, high = _rounding(self._printed["variance"])
                low *= 1 - 2 / self._run.paper_replications  # it may have been divided by N - 1
                span = _power((low + least, high + most), power)
                detail = f"the printed variance and bias give an MSE of {high + most:.4g}"
                yield _Identity(measure, span, ("variance", source), detail)


def _agrees(printed: Printed, cell: Cell) -> bool:
    return not cell.void and printed.agrees(*_margins(cell))


def _margins(cell: Cell) -> Span:
    """Give the range in which another right simulation may lie."""
    return float(cell.value) - cell.margin, float(cell.value) + cell.margin


def _rounding(printed: Printed, centre: float = 0.0) -> Span:
    """Give the range of what may have been printed so, measured from `centre`."""
    return printed.value - centre - printed.unit, printed.value - centre + printed.unit


def _size(span: Span) -> Span:
    """Give the range of the absolute values in a range: (-1, 2) gives (0, 2)."""
    low, high = span
    return max(low, -high, 0), max(abs(low), abs(high))


def _power(span: Span, power: float) -> Span:
    """Give the range of a power of the absolute values in a range."""
    low, high = _size(span)
    return low**power, high**power


def _turned(span: Span) -> Span:
    """Give the range of the same numbers with their signs turned."""
    low, high = span
    return -high, -low


def _slip(cause: Cause, span: Span, detail: str = "") -> Slip:
    """Make a slip that gives any number in a range."""
    return Slip(cause, sum(span) / 2, span, detail)
