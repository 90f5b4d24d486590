"""The verdicts and findings on a printed table of descriptive statistics."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from lifeaudit.audit import choices
from lifeaudit.audit.causes import Cause
from lifeaudit.audit.choices import Claim, Convention, Conventions
from lifeaudit.audit.fits.data_rounding import rounding_units, unrounded_versions
from lifeaudit.audit.fits.rounded_data import REACH
from lifeaudit.audit.grading import SLIGHT_SHARE, Size, size_of, strength_of
from lifeaudit.audit.results import CheckedCell, Finding, TableCheck, check_of_cells, rows_of
from lifeaudit.audit.summary.claims import Described
from lifeaudit.audit.summary.faults import Diagnosis, Fault, Line
from lifeaudit.audit.verdicts import Judgement, Verdict
from lifeaudit.audit.wording import MOST_LISTED, like
from lifeaudit.estimation.notes import listed
from lifeaudit.samples.sample import Sample
from lifeaudit.survival import descriptive
from lifeaudit.tables.transcript import Number, Transcript

FEWEST_FOR_OTHER_DATA = 3  # numbers that are off, before a row is said to be of other data
# These have no unit and may be near 0, where 5% of them would be next to nothing.
_SHAPES = ("skewness", "squared_skewness", "galton", "kurtosis", "excess_kurtosis")
_OF_A_ROW = (Cause.OTHER_DATA, Cause.OTHER_UNIT, Cause.ONE_OBSERVATION)


def check_summary(
    transcript: Transcript,
    numbers: Sequence[Number],
    samples: Mapping[str, Sample],
    label: Callable[[str], str] = str,
) -> TableCheck:
    """Judge some numbers of a transcript, each of which names one of `samples` as its `data`.

    `label` words a quantity for a reader.
    """
    data = {name: Described(sample, is_as_given=True) for name, sample in samples.items()}
    lines = [Line(number, data[number.data].claim(number)) for number in numbers]
    conventions = Conventions([line.claim for line in lines])
    judgements = {line.claim: _judged_alone(line, conventions) for line in lines}
    for name, described in data.items():
        row = [line for line in lines if line.number.data == name]
        judgements |= _put_down_to_rounding(row, judgements, described, conventions)
    faults = _accepted(list(Diagnosis(lines, data, conventions).faults()), judgements)
    for fault in faults:
        judgements |= {claim: _explained(claim, fault, conventions) for claim in fault.values}

    cells = {
        line.claim: CheckedCell(
            line.number.data, line.number.meanings[0], line.number, judgements[line.claim]
        )
        for line in lines
    }
    findings, singly = _said_once(cells, faults, label)
    check = check_of_cells(transcript, singly, _notes(samples, numbers), label)
    all_cells = list(cells.values())
    # In a row of other data, a number that agrees under some convention does so by chance.
    doubted = {row for finding in findings for row in finding.rows}
    trusted = {claim: cell for claim, cell in cells.items() if cell.row not in doubted}
    findings += [
        *check.findings,
        *choices.remark_on_rounding(all_cells),
        *choices.remarks_on_conventions(trusted),
    ]
    findings.sort(key=lambda finding: finding.size != Size.MATERIAL)
    return replace(check, cells=all_cells, findings=findings)


def _material_gap(quantity: str, right: float) -> float | None:
    return SLIGHT_SHARE * max(abs(right), 1) if quantity in _SHAPES else None


def _judged_alone(line: Line, conventions: Conventions) -> Judgement:
    """Judge a number before anything is known of the faults of its row and its column."""
    quantity, right = line.number.meanings[0], conventions.meant(line.claim).value
    if quantity == "mode" and not line.claim.agreeing:
        detail = "it is no most frequent value, but may be a histogram's or a density's peak"
        return Judgement(right, np.nan, Verdict.UNVERIFIABLE, (Cause.NOT_COMPUTABLE,), detail)
    return conventions.judge(line.claim, material=_material_gap(quantity, right))


def _put_down_to_rounding(
    row: list[Line],
    judgements: Mapping[Claim, Judgement],
    data: Described,
    conventions: Conventions,
) -> dict[Claim, Judgement]:
    """Excuse each number of a row that the rounding of its data can give, unless others deny it."""
    suspects = [line.claim for line in row if judgements[line.claim].is_discrepancy]
    samples = unrounded_versions(data.sample) if suspects and data.sample.lower.any() else []
    if not samples:
        return {}
    versions = [Described(sample) for sample in samples]
    spreads = {line.claim: _spread(line, data, versions) for line in row}
    if choices.is_of_data_as_printed(spreads, conventions):
        return {}
    excuses = {
        claim: choices.put_down_to_rounding(claim, spreads[claim], conventions)
        for claim in suspects
    }
    return {claim: excuse for claim, excuse in excuses.items() if excuse}


def _spread(line: Line, data: Described, versions: list[Described]) -> dict[Convention, float]:
    """Measure how far unrounded data move a number. A location moves half a unit at the most."""
    spread = choices.spread_of(line.claim, [one.claim(line.number).options for one in versions])
    statistic = descriptive.statistic_named(line.number.meanings[0])
    if statistic and statistic.is_location:
        highest = data.with_times(data.sample.lower + rounding_units(data.sample.lower) / 2)
        furthest = choices.spread_of(line.claim, [highest.claim(line.number).options])
        return {key: min(value, furthest.get(key, np.inf) / REACH) for key, value in spread.items()}
    return spread


def _accepted(faults: list[Fault], judgements: Mapping[Claim, Judgement]) -> list[Fault]:
    """Keep the first fault for each number, if it accounts for more than rounding does."""
    accepted: list[Fault] = []
    for fault in faults:
        is_new = all(fault.values.keys().isdisjoint(other.values) for other in accepted)
        is_needed = any(
            judgements[claim].is_discrepancy and not judgements[claim].due_to(Cause.ROUNDED_DATA)
            for claim in fault.values
        )
        if is_new and is_needed:
            accepted.append(fault)
    return accepted


def _explained(claim: Claim, fault: Fault, conventions: Conventions) -> Judgement:
    """Give the verdict on a number that a fault accounts for."""
    alone = conventions.judge(claim)
    right = alone.recomputed if alone.is_discrepancy else claim.options[0].value
    size = fault.size or alone.size or size_of(claim.printed, right)
    return Judgement(
        right,
        fault.values[claim],
        Verdict.EXPLAINED,
        (fault.cause,),
        fault.detail,
        size,
        strength_of(fault.chance),
    )


def _said_once(
    cells: Mapping[Claim, CheckedCell], faults: list[Fault], label: Callable[[str], str]
) -> tuple[list[Finding], list[CheckedCell]]:
    """Write one finding for each fault of a row or of two columns, and give the cells left over."""
    findings, left = [], dict(cells)

    def report(claims: Sequence[Claim], opening: str) -> None:
        alike = [left.pop(claim) for claim in claims]
        material = [cell for cell in alike if cell.judgement.size == Size.MATERIAL]
        examples = [
            f"{label(cell.column)} {like(cell.judgement.recomputed, cell.printed)} "
            f"(printed {cell.printed})"
            for cell in (material or alike)[:MOST_LISTED]
        ]
        size = Size.MATERIAL if material else Size.REMARK
        findings.append(Finding(size, rows_of(alike), f"{opening} We get {listed(examples)}."))

    for fault in faults:
        rows = listed(rows_of(cells[claim] for claim in fault.values))
        if fault.cause in _OF_A_ROW:
            report(list(fault.values), f"The statistics of {rows} are off, but {fault.detail}.")
        elif fault.detail:
            report(list(fault.values), f"For {rows}, {fault.detail}.")
    for row in rows_of(cells.values()):
        judged = [
            claim
            for claim, cell in left.items()
            if cell.row == row and cell.judgement.verdict != Verdict.UNVERIFIABLE
        ]
        off = [
            claim
            for claim in judged
            if left[claim].judgement.is_discrepancy
            and not left[claim].judgement.due_to(Cause.ROUNDED_DATA)
        ]
        if len(off) >= FEWEST_FOR_OTHER_DATA and 2 * len(off) > len(judged):
            report(
                off,
                f"The statistics of {row} seem to be of other data than those given: "
                f"{len(off)} of {len(judged)} are off.",
            )
    return findings, list(left.values())


def _notes(samples: Mapping[str, Sample], numbers: Sequence[Number]) -> list[str]:
    """Say how the censored units of each data set were treated."""
    notes = []
    for name in dict.fromkeys(number.data for number in numbers):
        if samples[name].bracketed.any():
            notes.append(f"{name} has times that lie in intervals, so only its counts are checked.")
        elif samples[name].running.any():
            notes.append(
                f"{name} has censored times. A statistic may take them as they stand or leave them "
                "out, and a mean or a quantile may be Kaplan and Meier's; the details say which."
            )
    return notes
