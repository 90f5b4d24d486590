"""The one function that gives verdicts."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lifeaudit.audit.cells import Cell, Slip
from lifeaudit.audit.printed import MOVED_POINT, Printed

REPRODUCED, CONSISTENT, EXPLAINED, UNEXPLAINED, UNVERIFIABLE = VERDICTS = (
    "reproduced",
    "consistent",
    "explained",
    "unexplained",
    "unverifiable",
)
DISCREPANCIES = (EXPLAINED, UNEXPLAINED)
MISPRINT = "misprint"
# Causes that prove a number wrong without showing how it came about.
ABOVE_MAXIMUM, CONTRADICTION = MERE_PROOFS = ("above_maximum", "contradiction")


class Judgement(NamedTuple):
    recomputed: float
    replicated: float
    verdict: str
    cause: str = ""
    detail: str = ""


def judge(printed: Printed, cell: Cell, evidence: Sequence[Slip] = ()) -> Judgement:
    """`evidence` is what was computed with sight of the print; `cell` was computed without."""
    right = np.nan if cell.stand_in else float(cell.value)
    slips = [*(() if cell.stand_in else cell.slips), *evidence]
    recipes = [(slip, slip.value) for slip in slips if slip.value is not None]
    if not cell.void and printed.agrees(right - cell.margin, right + cell.margin):
        return Judgement(right, np.nan, CONSISTENT if printed.kind == "simulated" else REPRODUCED)

    for slip, value in recipes:
        if printed.agrees(*(slip.span or (value,))):
            return Judgement(right, value, EXPLAINED, slip.cause, slip.detail)
    if how := printed.misprint_of(right):
        return Judgement(right, np.nan, EXPLAINED, MISPRINT, how)
    for slip, value in recipes:
        # Two mistakes at once are believed only if every digit of the print is accounted for.
        if slip in cell.slips and printed.misprint_of(value) == MOVED_POINT:
            return Judgement(right, value, EXPLAINED, f"{slip.cause}+{MISPRINT}", MOVED_POINT)
    for slip in slips:
        if slip.value is None:
            verdict = UNEXPLAINED if slip.cause in MERE_PROOFS else EXPLAINED
            return Judgement(right, np.nan, verdict, slip.cause, slip.detail)
    if cell.void:
        return Judgement(right, np.nan, UNVERIFIABLE, cell.void)
    return Judgement(right, np.nan, UNEXPLAINED)
