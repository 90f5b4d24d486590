"""The sentences that sum up an audit. They always say how much of the paper they cover."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from lifeaudit.audit.causes import Cause
from lifeaudit.audit.grading import Size, Strength
from lifeaudit.audit.verdicts import Judgement, Verdict
from lifeaudit.audit.wording import by_number


class Tally(NamedTuple):
    """The verdicts on a paper's numbers. `printed` also counts the numbers that have none."""

    judgements: list[Judgement]
    printed: int

    @property
    def judged(self) -> int:
        """How many numbers were found right or wrong."""
        return sum(judgement.verdict != Verdict.UNVERIFIABLE for judgement in self.judgements)


def on_numbers(tally: Tally) -> list[str]:
    """Count the verdicts, the share that was judged and the material discrepancies, in turn."""
    if not tally.printed:
        return []
    counts = Counter(judgement.verdict for judgement in tally.judgements)
    parts = [f"{counts[verdict]} {verdict}" for verdict in Verdict if counts[verdict]]
    if unchecked := tally.printed - len(tally.judgements):
        parts.append(f"{unchecked} not checked")
    numbers = by_number(tally.printed, "number", "numbers")
    return [
        f"{tally.printed} printed {numbers}: {', '.join(parts)}.",
        f"That is {_per_cent(tally)} judged.",
        *_on_discrepancies(tally.judgements),
        *on_explanations(
            [each.strength for each in tally.judgements if each.verdict == Verdict.EXPLAINED]
        ),
    ]


def on_explanations(strengths: Sequence[str]) -> list[str]:
    """Count the explained numbers whose cause is shown, unless that is all of them."""
    suggested = strengths.count(Strength.SUGGESTED)
    if not suggested:
        return []
    return [f"Explained: {len(strengths) - suggested} shown, {suggested} only suggested."]


def extent(tally: Tally) -> str:
    """Write how far a pass reaches, as in " in the 8 of 88 numbers that could be judged"."""
    if tally.judged == tally.printed:
        return ""
    if not tally.judged:
        return ", but no number of a table could be judged"
    return f" in the {tally.judged} of {tally.printed} numbers that could be judged"


def _per_cent(tally: Tally) -> str:
    """Write the share that was judged, rounded down so that only all of them make 100%."""
    share = 100 * tally.judged // tally.printed
    return "under 1%" if tally.judged and not share else f"{share}%"


def _on_discrepancies(judgements: list[Judgement]) -> list[str]:
    """Say how many of the discrepancies are material, if there are any."""
    sizes = [judgement.size for judgement in judgements if judgement.is_discrepancy]
    material = sizes.count(Size.MATERIAL)
    if len(sizes) <= 1:
        return [f"The discrepancy is {size}." for size in sizes]
    wordings = {0: "none is", 1: "one is", len(sizes): "all are"}
    how_many = wordings.get(material, f"{material} are")
    # A contradiction can be material although none of its numbers can be blamed.
    has_contradiction = any(judgement.due_to(Cause.CONTRADICTION) for judgement in judgements)
    reservation = " by itself" if has_contradiction and not material else ""
    return [f"Of the {len(sizes)} discrepancies, {how_many} material{reservation}."]
