"""Why the log-likelihood or a criterion of one row may be off."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from math import prod
from typing import NamedTuple

from lifeaudit.audit.causes import Cause, causes_text
from lifeaudit.audit.cells import Slip
from lifeaudit.audit.criteria import Agreement, Mistake, Recipe
from lifeaudit.audit.grading import PLAUSIBLE, RARE, Span, chance_among
from lifeaudit.audit.printed import Printed
from lifeaudit.audit.verdicts import confirmed_misprint, joined_details
from lifeaudit.estimation.criteria import MULTIPLES


class Origin(NamedTuple):
    """A log-likelihood that columns may have been computed from, and what is wrong with it."""

    logliks: Span
    fault: Slip | None = None


class _Match(NamedTuple):
    """The values that a mistake gives in one column, and how often a wrong number is among them."""

    span: Span
    chance: float


def speculative(slip: Slip, chance: float) -> Slip:
    """Give a guessed cause its chance, or turn it into a hint if that chance is too high."""
    # An n that is off by one moves a criterion about as far as an inexact search does.
    limit = RARE if slip.cause == Cause.SAMPLE_SIZE else PLAUSIBLE
    if chance < limit:
        return replace(slip, chance=chance)
    return Slip.hint(f"a usual error would give it ({_in_words(slip)}), but that could be chance")


def _in_words(slip: Slip) -> str:
    return slip.detail or causes_text(slip.causes).replace("_", " ")


def miscounted(
    printed: Mapping[str, Printed], origin: Origin, recipes: Sequence[Recipe]
) -> dict[str, Slip]:
    """Find the columns that a wrong recipe gives from this log-likelihood.

    The recipe that accounts for the most columns is preferred, and they bear each other out.
    """
    matches: dict[Mistake, dict[str, _Match]] = {}
    for column, number in printed.items():
        for mistake, match in _mistakes_giving(column, number, origin.logliks, recipes).items():
            matches.setdefault(mistake, {})[column] = match
    chances = {
        mistake: prod(match.chance for match in columns.values())
        for mistake, columns in matches.items()
    }
    slips: dict[str, Slip] = {}
    for mistake in sorted(matches, key=lambda one: (-len(matches[one]), chances[one])):
        for column, match in matches[mistake].items():
            slip = Slip(None, sum(match.span) / 2, match.span, mistake.detail)
            slip = speculative(slip.due_to(mistake.causes), chances[mistake])
            slips.setdefault(column, _on_top_of(slip, origin.fault))
    return slips


def _mistakes_giving(
    column: str, printed: Printed, logliks: Span, recipes: Sequence[Recipe]
) -> dict[Mistake, _Match]:
    """Find the mistakes that give one printed number. The first of `recipes` is the right one."""
    right = recipes[0]
    wrong = {mistake: recipe for recipe in recipes if (mistake := recipe.mistake(column, right))}
    spans = {mistake: recipe.span(column, logliks) for mistake, recipe in wrong.items()}
    right_value = right.value(column, sum(logliks) / 2)
    return {
        mistake: _Match(span, chance_among(printed, right_value, span, spans.values()))
        for mistake, span in spans.items()
        if printed.agrees(*span)
    }


def _on_top_of(slip: Slip, fault: Slip | None) -> Slip:
    """Join a wrong recipe to the fault of its log-likelihood. It is no better shown than that."""
    if fault is None or not slip.cause:
        return slip
    detail = joined_details(_in_words(slip), fault.detail)
    if fault.chance is None:
        return Slip.hint(detail).due_to(fault.causes)
    chance = max(slip.chance or 0, fault.chance)
    return replace(slip, detail=detail, chance=chance).due_to(slip.causes + fault.causes)


def from_the_row(
    printed: Mapping[str, Printed], theirs: Agreement, recipes: Sequence[Recipe], fault: Slip | None
) -> dict[str, Slip]:
    """Explain columns by the log-likelihood that their row implies, which has this `fault`."""
    right, slips = recipes[0], dict[str, Slip]()
    for column, number in printed.items():
        follows_rightly = column in theirs.implied and not theirs.recipe.mistake(column, right)
        if follows_rightly:
            slips |= {column: fault} if fault else {}
        elif theirs.implied.keys() - {column}:
            origin = Origin(theirs.span(without=column), fault)
            slips |= miscounted({column: number}, origin, recipes)
        elif column in MULTIPLES:  # a criterion cannot vouch for its own miscount
            slips |= miscounted({column: number}, Origin(theirs.span(), fault), recipes)
    return slips


def from_rounded(printed: Mapping[str, Printed], right: Recipe, maximum: float) -> dict[str, Slip]:
    """Find the criteria that follow from a printed log-likelihood which is right to its digits."""
    slips = {}
    for source in (column for column in printed if column in MULTIPLES):
        if not printed[source].agrees(right.value(source, maximum)):
            continue
        rounded_loglik = right.loglik(source, printed[source])
        detail = f"it follows from the printed {printed[source].text}"
        for column, number in printed.items():
            if number.agrees(value := right.value(column, rounded_loglik)):
                slips[column] = Slip(Cause.ROUNDED_LIKELIHOOD, value, detail=detail)
    return slips


def carried_misprint(
    printed: Mapping[str, Printed], theirs: Agreement, right: Recipe, maximum: float
) -> dict[str, Slip]:
    """Find a misprint in the most believed column from which the row's other criteria follow."""
    source, *followers = theirs.implied
    misprint = confirmed_misprint(printed[source], right.value(source, maximum))
    if misprint is None or theirs.recipe != right or not followers:
        return {}
    misprinted_loglik = right.loglik(source, printed[source])
    detail = f"it follows from the printed {source}, {printed[source].text}"
    slips = {source: misprint}
    for column in followers:
        value = right.value(column, misprinted_loglik)
        span = right.span(column, theirs.implied[source])
        slips[column] = Slip(Cause.CARRIED_MISPRINT, value, span, detail, misprint.chance)
    return slips
