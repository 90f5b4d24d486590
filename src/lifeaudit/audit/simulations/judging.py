"""The verdicts on a printed simulation. Its columns are diagnosed before its cells."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from lifeaudit.audit.causes import Cause
from lifeaudit.audit.cells import Slip
from lifeaudit.audit.faults import Suspect, diagnose
from lifeaudit.audit.grading import Size, Strength
from lifeaudit.audit.results import OwnEvidence
from lifeaudit.audit.simulations import bound
from lifeaudit.audit.simulations.conventions import measures_meant, under_conventions
from lifeaudit.audit.simulations.identities import Contradiction, name_of, rows_of
from lifeaudit.audit.simulations.numbers import Simulated
from lifeaudit.audit.simulations.runs import Run
from lifeaudit.audit.simulations.slips import slips_from_our_run, slips_from_the_row
from lifeaudit.audit.simulations.true_values import FEWEST_OFF, Rerun, slips_of_other_values
from lifeaudit.audit.verdicts import Judgement, Verdict, joined_details, judge
from lifeaudit.simulation.measures import Intervals

CANNOT_TELL = "our run cannot tell which of them is wrong"


class JudgedMeasure(NamedTuple):
    """A number as it was read, its verdict, and what its fault comes to if it has one."""

    simulated: Simulated
    judgement: Judgement
    statement: str


class JudgedSimulation(NamedTuple):
    """The verdicts on a table, and whether some of its numbers are far from each other."""

    numbers: list[JudgedMeasure]
    has_large_contradiction: bool


def undecided_runs(numbers: Sequence[Simulated]) -> set[Run]:
    """Find the runs whose further replications could change a verdict."""
    undecided = set()
    for each in under_conventions(numbers):
        short = bound.shortfall_of(each)
        if not (bound.is_borne_out(each, short) if short else each.is_decided):
            undecided.add(each.run)
    return {run for run in undecided if not run.is_complete}


def judge_simulation(
    numbers: Sequence[Simulated], own: OwnEvidence, rerun: Rerun | None = None
) -> JudgedSimulation:
    """Judge each number. Without `rerun`, no other true values than the stated ones are tried."""
    table = under_conventions(numbers)
    by_row = [row.contradictions() for row in rows_of(table).values()]
    contradicted = {each for row in by_row for broken in row for each in broken.numbers}
    faults = _faults(table, contradicted, rerun)
    judgements = {each: _verdict(each, faults.get(each), own(each.number)) for each in table}
    statements = {each: fault.detail for each, fault in faults.items()}
    statements |= _mark_shortfalls(judgements)
    unresolved = [broken for row in by_row for broken in _mark_contradictions(row, judgements)]
    judged = [
        JudgedMeasure(each, _with_reading(each, judgements[each]), statements.get(each, ""))
        for each in table
    ]
    return JudgedSimulation(judged, any(broken.is_large for broken in unresolved))


def _faults(
    table: Sequence[Simulated], contradicted: set[Simulated], rerun: Rerun | None
) -> dict[Simulated, Slip]:
    """Find the mistakes that account for whole columns, or closely for single numbers."""
    in_doubt = {each for each in table if each in contradicted or not each.is_right}
    if not in_doubt:
        return {}
    rows = rows_of(table)
    off = {each for each in table if each.is_off or bound.is_far_below(each)}
    slips = {}
    for each in table:
        # Agreement in few digits is no reason to look for a mistake.
        is_suspect = each in contradicted or each.doubt not in (None, Cause.TOO_FEW_DIGITS)
        slips[each] = list(slips_from_the_row(each, rows[each.run, each.parameter], is_suspect))
        from_the_row = {slip.cause for slip in slips[each]}
        from_our_run = slips_from_our_run(each, *_columns_it_may_be(each, table)) if off else ()
        slips[each] += [slip for slip in from_our_run if slip.cause not in from_the_row]
    faults = _diagnosed(table, off, slips)
    unsettled = off - faults.keys()
    if rerun and (at_other_values := slips_of_other_values(table, off, unsettled, rerun)):
        for each, slip in at_other_values.items():
            slips[each].append(slip)
        faults = _diagnosed(table, off, slips)
    # Where much else is wrong for no known reason, a rough match with our run may be part of that.
    if len(off - faults.keys()) >= max(FEWEST_OFF, len(off) / 4):
        return {each: fault for each, fault in faults.items() if _is_safe(fault, slips[each])}
    return faults


def _is_safe(fault: Slip, tried: Sequence[Slip]) -> bool:
    """Tell whether a fault follows from the printed numbers, or is unlike any other error."""
    is_from_the_row = any(slip.detail == fault.detail and slip.chance is not None for slip in tried)
    return is_from_the_row or fault.cause in (Cause.OTHER_TRUE_VALUES, Cause.ROOT_MIXED)


def _columns_it_may_be(
    simulated: Simulated, table: Sequence[Simulated]
) -> tuple[list[str], list[str]]:
    """List the measures, and the parameters, whose value may have been printed for this one.

    A value that the row prints rightly as another number is not among them: the authors had that.
    """
    printed_otherwise = {
        (other.measure, other.parameter)
        for other in table
        if other.run == simulated.run
        and other.is_right
        and not simulated.printed.agrees(*other.printed.originals)
    }
    measures = dict.fromkeys(each.measure for each in table)
    parameters = simulated.run.estimated
    return (
        [name for name in measures if (name, simulated.parameter) not in printed_otherwise],
        [name for name in parameters if (simulated.measure, name) not in printed_otherwise],
    )


def _diagnosed(
    table: Sequence[Simulated], off: set[Simulated], slips: Mapping[Simulated, Sequence[Slip]]
) -> dict[Simulated, Slip]:
    suspects = [
        Suspect(
            each.printed,
            float(each.ours().value),
            each.ours().margin,
            each.is_right,
            each in off,
            slips[each],
            (each.measure, each.parameter, each.run.design.method),
        )
        for each in table
    ]
    return {each: fault for each, fault in zip(table, diagnose(suspects), strict=True) if fault}


def _verdict(simulated: Simulated, fault: Slip | None, own_slips: Sequence[Slip]) -> Judgement:
    """Judge one number against our run, with the source's own errors tried before its `fault`."""
    cell = simulated.ours().with_own(own_slips)
    if fault:  # which stands even if the number lies within the Monte Carlo error of ours
        return judge(simulated.printed, replace(cell, void=cell.void or fault.cause), [fault])
    judgement = judge(simulated.printed, cell)
    if simulated.doubt and judgement.verdict != Verdict.EXPLAINED:
        return judge(simulated.printed, replace(simulated.ours(), void=simulated.doubt))
    return judgement


def _mark_shortfalls(judgements: dict[Simulated, Judgement]) -> dict[Simulated, str]:
    """Mark the spreads that lie far below the bound for no known cause, and word that once."""
    shortfalls = {}
    for each, judgement in judgements.items():
        short = None if judgement.verdict == Verdict.EXPLAINED else bound.shortfall_of(each)
        if short and bound.is_borne_out(each, short):
            shortfalls[each] = short
            detail = bound.detail_on(each, short)
            judgements[each] = _proved_off(
                judgement, Cause.BELOW_INFORMATION, detail, Size.MATERIAL
            )
    return dict.fromkeys(shortfalls, bound.statement_on(shortfalls)) if shortfalls else {}


def _mark_contradictions(
    row: Sequence[Contradiction], judgements: dict[Simulated, Judgement]
) -> list[Contradiction]:
    """Blame the contradictions of one row, and give those in which no number can be blamed.

    A number is to blame if it is off from ours, or if it alone contradicts several others.
    Failing that, none of the numbers passes, and none is a material discrepancy by itself.
    """
    off = {each for broken in row for each in broken.numbers if judgements[each].is_discrepancy}
    unblamed = [broken for broken in row if not off.intersection(broken.numbers)]
    for broken in row:
        for each in off.intersection(broken.numbers):
            judgement = judgements[each]
            if judgement.verdict == Verdict.UNEXPLAINED and not judgement.due_to(
                Cause.CONTRADICTION
            ):
                judgements[each] = _contradicted(judgement, broken, judgement.size)
    counts = Counter(each for broken in unblamed for each in broken.numbers)
    in_all = [each for each, count in counts.items() if count == len(unblamed)]
    if len(in_all) == 1:
        worst = max(unblamed, key=lambda broken: broken.is_large)
        size = Size.MATERIAL if worst.is_large else Size.SLIGHT
        judgements[in_all[0]] = _contradicted(judgements[in_all[0]], worst, size)
        return []
    for broken in sorted(unblamed, key=lambda broken: broken.is_large):
        for each in broken.numbers:
            if each in in_all or not in_all:
                marked = _contradicted(judgements[each], broken, Size.SLIGHT)
                judgements[each] = marked._replace(
                    detail=joined_details(broken.detail, CANNOT_TELL)
                )
    return unblamed


def _contradicted(judgement: Judgement, broken: Contradiction, size: Size) -> Judgement:
    return _proved_off(judgement, Cause.CONTRADICTION, broken.detail, size)


def _proved_off(judgement: Judgement, cause: Cause, detail: str, size: Size) -> Judgement:
    """Turn a verdict into that on a number which is shown to be off, but not how."""
    return judgement._replace(
        verdict=Verdict.UNEXPLAINED,
        causes=(cause,),
        detail=detail,
        size=size,
        strength=Strength.NONE,
    )


def _with_reading(simulated: Simulated, judgement: Judgement) -> Judgement:
    """Name the convention under which a number was judged, unless it is the usual one."""
    if simulated.measure != measures_meant(simulated.number.meanings)[0]:
        judgement = judgement.with_remarks(f"taken as the {name_of(simulated.measure)}")
    if simulated.intervals != Intervals.OBSERVED:
        judgement = judgement.with_remarks(f"with {simulated.intervals}")
    return judgement
