"""The audit of a printed table of tests, from its verdicts to what a referee would report."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from lifeaudit.audit import choices
from lifeaudit.audit.causes import Cause
from lifeaudit.audit.choices import Conventions
from lifeaudit.audit.grading import Size
from lifeaudit.audit.model_tests.judging import LEVEL, Judge
from lifeaudit.audit.model_tests.lines import STATISTICS, Line, PrintedTest, line_of
from lifeaudit.audit.model_tests.values import (
    LR,
    VUONG,
)
from lifeaudit.audit.results import CheckedCell, Finding, TableCheck, check_of_cells
from lifeaudit.audit.verdicts import Verdict
from lifeaudit.audit.wording import like
from lifeaudit.estimation.notes import listed
from lifeaudit.tables.transcript import Transcript


def check_tests(
    transcript: Transcript, rows: Sequence[PrintedTest], label: Callable[[str], str] = str
) -> TableCheck:
    """Judge the numbers of some tests. `label` words a quantity for a reader."""
    lines = [line_of(row, number) for row in rows for number in row.numbers]
    judge = Judge(lines, Conventions([line.claim for line in lines]))
    cells = {
        line.claim: CheckedCell(
            line.row.name, line.number.quantity, line.number, judge.judgements[line.claim]
        )
        for line in lines
    }
    # A p-value that only follows its statistic is not another finding.
    singly = {
        claim: cell
        for claim, cell in cells.items()
        if not cell.judgement.due_to(Cause.FROM_PRINTED_STATISTIC)
    }
    decisions = []
    for line in judge.changed_decisions:
        statistic = judge.beside(line, *STATISTICS)
        wrong_statistic = None
        if statistic and cells[statistic.claim].judgement.verdict == Verdict.UNEXPLAINED:
            wrong_statistic = singly.pop(statistic.claim, None)
        if cells[line.claim].judgement.verdict == Verdict.UNEXPLAINED:
            del singly[line.claim]
        decisions.append(_changed_decision(cells[line.claim], wrong_statistic))
    unread = [f"{row.name}: {row.tested.fits.problem}." for row in rows if row.tested.fits.problem]
    check = check_of_cells(transcript, list(singly.values()), _notes(rows), label)
    findings = [
        *decisions,
        *check.findings,
        *_remarks_on_nesting(lines),
        *choices.remark_on_rounding(list(cells.values())),
        *choices.remarks_on_conventions(cells),
    ]
    return replace(
        check, cells=list(cells.values()), findings=findings, unread=[*check.unread, *unread]
    )


def _changed_decision(p_value: CheckedCell, statistic: CheckedCell | None) -> Finding:
    """Say that a test has the other outcome, and name the wrong statistic that led to it."""
    ours = p_value.judgement.recomputed
    outcome = "significant" if ours < LEVEL else "not significant"
    text = (
        f"At the {LEVEL:.0%} level, {p_value.row} is {outcome}: we get p = {ours:.3g} "
        f"(printed {p_value.printed})"
    )
    if statistic:
        right = like(statistic.judgement.recomputed, statistic.printed)
        text += f", from a statistic of {right} (printed {statistic.printed})"
    return Finding(Size.MATERIAL, [p_value.row], f"{text}.")


def _remarks_on_nesting(lines: Sequence[Line]) -> list[Finding]:
    """Remark on each test that is not the one for its pair of models."""
    fitted = [line for line in lines if line.row.tested.fits.sides]
    wordings = {
        (LR, False): "We did not find one model to be a special case of the other in {}. Unless "
        "it is, the likelihood ratio has no χ² distribution.",
        (VUONG, True): "One model is a special case of the other in {}, so Vuong's statistic has "
        "no normal distribution.",
    }
    findings = []
    for (test, is_nested), text in wordings.items():
        rows = [
            one.row for one in fitted if (one.test, one.row.tested.is_nested) == (test, is_nested)
        ]
        if names := list(dict.fromkeys(row.name for row in rows)):
            findings.append(Finding(Size.REMARK, names, text.format(listed(names))))
    return findings


def _notes(rows: Sequence[PrintedTest]) -> list[str]:
    """Name the tests whose null hypothesis is on a boundary."""
    names = [row.name for row in rows if row.tested.fits.on_boundary]
    if not names:
        return []
    return [
        f"In {listed(names)} the smaller model lies on the boundary of the larger. Both χ² and "
        "its 50:50 mixture are accepted."
    ]
