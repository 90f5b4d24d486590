"""The one function that gives verdicts."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from lifeaudit.audit import grading
from lifeaudit.audit.causes import MERE_PROOFS, Cause, Causes, causes_text
from lifeaudit.audit.cells import Cell, Slip
from lifeaudit.audit.grading import RARE, Grade, Size, Span, Strength
from lifeaudit.audit.printed import MOVED_POINT, Precision, Printed


class Verdict(Grade):
    """What the audit says of one printed number. docs/audit.md defines each."""

    REPRODUCED = "reproduced"
    CONSISTENT = "consistent"
    EXPLAINED = "explained"
    UNEXPLAINED = "unexplained"
    UNVERIFIABLE = "unverifiable"


VERDICTS = tuple(verdict.value for verdict in Verdict)  # as the output has them
DISCREPANCIES = (Verdict.EXPLAINED, Verdict.UNEXPLAINED)


class Judgement(NamedTuple):
    """The verdict on one printed number, with our value and the value that its cause gives."""

    recomputed: float
    replicated: float
    verdict: Verdict
    causes: Causes = ()
    detail: str = ""
    size: Size = Size.NONE  # of a discrepancy
    strength: Strength = Strength.NONE  # of an explanation, or of agreement by simulation

    @property
    def cause(self) -> str:
        """Its causes as the output has them, as in `sign+factor_of_two`."""
        return causes_text(self.causes)

    @property
    def is_discrepancy(self) -> bool:
        """Whether the printed number is off, with a cause or without."""
        return self.verdict in DISCREPANCIES

    def due_to(self, *causes: Cause) -> bool:
        """Say whether it has exactly one cause, and that is among these."""
        return len(self.causes) == 1 and self.causes[0] in causes

    def with_remarks(self, *remarks: str) -> "Judgement":
        """Return the same judgement with these remarks after its detail."""
        return self._replace(detail=joined_details(self.detail, *remarks))

    def without_cause(self, why: str) -> "Judgement":
        """Take back its explanation for the reason given, and keep that only as a hint."""
        hint = f"a usual error would give it ({self.cause.replace('_', ' ')}), but {why}"
        return Judgement(self.recomputed, np.nan, Verdict.UNEXPLAINED, (), hint, self.size)

    def to_dict(self) -> dict[str, Any]:
        """Return the judgement as it is printed and stored, in plain numbers and text."""
        return {
            "recomputed": self.recomputed,
            "replicated": self.replicated,
            "verdict": str(self.verdict),
            "cause": self.cause,
            "detail": self.detail,
            "size": str(self.size),
            "strength": str(self.strength),
        }


def joined_details(*details: str) -> str:
    """Join the details that are not empty, with semicolons."""
    return "; ".join(filter(None, details))


def judge(printed: Printed, cell: Cell, evidence: Sequence[Slip] = ()) -> Judgement:
    """Compare a printed number with ours, and if it is off look for the cause.

    `evidence` was computed with the printed values at hand, and the value of `cell` without them.
    """
    right = np.nan if cell.stand_in else float(cell.value)
    if cell.void == Cause.INACCURATE:  # neither agreeing with it nor missing it shows anything
        return Judgement(right, np.nan, Verdict.UNVERIFIABLE, (Cause.INACCURATE,))
    all_slips = [*(() if cell.stand_in else cell.slips), *evidence]
    proof = next((slip for slip in all_slips if slip.proves), None)
    agrees = not cell.void and printed.agrees(right - cell.margin, right + cell.margin)
    if agrees and not proof:
        return _agreement(printed, right, cell.margin)

    implied = next((slip.implied for slip in all_slips if slip.implied is not None), np.nan)
    size = grading.size_of(printed, implied if np.isnan(right) else right, cell.material)
    slips = [slip for slip in all_slips if not slip.proves]
    explanation = _explanation(printed, right, cell, slips)
    if proof and (explanation or agrees):
        explanation = _with_proof(explanation, proof)
    if explanation:
        return Judgement(
            right,
            np.nan if explanation.value is None else explanation.value,
            Verdict.EXPLAINED,
            explanation.causes,
            explanation.detail,
            size,
            grading.strength_of(explanation.chance),
        )
    if mere_proof := next(filter(_is_mere_proof, slips), None):
        causes, detail = mere_proof.causes, mere_proof.detail
        return Judgement(right, np.nan, Verdict.UNEXPLAINED, causes, detail, size)
    hints = _hints(printed, right, slips)
    if cell.void:
        return Judgement(right, np.nan, Verdict.UNVERIFIABLE, (cell.void,), hints)
    return Judgement(right, np.nan, Verdict.UNEXPLAINED, (), hints, size)


def _agreement(printed: Printed, right: float, margin: float) -> Judgement:
    """Give the verdict on a number that agrees with ours, exactly or within Monte Carlo error."""
    if printed.kind != Precision.SIMULATED:
        return Judgement(right, np.nan, Verdict.REPRODUCED)
    chance = grading.chance_consistent(printed, right, margin)
    return Judgement(right, np.nan, Verdict.CONSISTENT, strength=grading.strength_of(chance))


def _is_mere_proof(slip: Slip) -> bool:
    return slip.cause in MERE_PROOFS


def _explanation(printed: Printed, right: float, cell: Cell, slips: list[Slip]) -> Slip | None:
    """Find why a number is off: a recipe first, then what its row shows, and a misprint last."""
    if recipe := _matching_recipe(printed, right, cell.margin, slips):
        return recipe
    for slip in slips:
        if slip.cause and slip.value is None and not _is_mere_proof(slip):
            return slip
    if any(slip.shared for slip in slips):
        return None
    own_slips = [slip for slip in slips if slip in cell.slips]
    return confirmed_misprint(printed, right) or _misprinted_recipe(printed, own_slips)


def span_of_recipe(slip: Slip) -> Span:
    """Return the range of the numbers that a slip with a value gives."""
    assert slip.value is not None
    low, high = slip.span or (slip.value, slip.value)
    return low, high


def _matching_recipe(
    printed: Printed, right: float, margin: float, slips: list[Slip]
) -> Slip | None:
    """Find the first slip whose value is the printed one, and work out its chance."""
    recipes = [slip for slip in slips if slip.cause and slip.value is not None]
    spans = list(map(span_of_recipe, recipes))
    for recipe, span in zip(recipes, spans, strict=True):
        if not printed.agrees(*span):
            continue
        if recipe.chance is not None:
            return recipe
        return replace(recipe, chance=grading.chance_among(printed, right, span, spans, margin))
    return None


def _misprinted_recipe(printed: Printed, slips: list[Slip]) -> Slip | None:
    """Find a slip that gives the printed value but for its decimal point.

    Two mistakes at once are believed only like this, with every printed digit accounted for.
    """
    for slip in slips:
        misprint = printed.misprint(slip.value) if slip.cause and slip.value is not None else None
        if misprint and misprint.how == MOVED_POINT:
            both = replace(slip, detail=MOVED_POINT, chance=misprint.chance)
            return both.due_to((*slip.causes, Cause.MISPRINT))
    return None


def _with_proof(explanation: Slip | None, proof: Slip) -> Slip:
    """Add a proof to an explanation. Any cause but the proof's stays as doubtful as it was."""
    if explanation is None:
        return replace(proof, value=None)
    if explanation.causes == proof.causes:
        return replace(proof, value=explanation.value)
    chance = None if explanation.chance is None else max(explanation.chance, proof.chance or 1.0)
    detail = joined_details(explanation.detail, proof.detail)
    causes = tuple(dict.fromkeys(explanation.causes + proof.causes))
    return replace(explanation, detail=detail, chance=chance).due_to(causes)


def _hints(printed: Printed, right: float, slips: list[Slip]) -> str:
    """Gather what was noticed about a number that stays without a cause."""
    hints = [slip.detail for slip in slips if not slip.cause]
    misprint = printed.misprint(right)
    if misprint and not any(slip.shared for slip in slips):
        doubtful = f"it may be a misprint ({misprint.how}), but that could be chance"
        hints.append(doubtful if misprint.later else "only its last digit differs")
    return "; ".join(hints)


def confirmed_misprint(printed: Printed, right: float) -> Slip | None:
    """Find a misprint after which so many digits agree that chance would seldom give it."""
    misprint = printed.misprint(right)
    if misprint and misprint.chance < RARE:
        return Slip(Cause.MISPRINT, None, detail=misprint.how, chance=misprint.chance)
    return None
