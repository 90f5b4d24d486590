"""Judging numbers that have several right values, one for each convention.

Any convention is right. The table as a whole shows which it follows, and that decides what a wrong
number is compared with. A table that mixes conventions gets a remark, and no more.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import erf

from lifeaudit.audit.causes import Cause
from lifeaudit.audit.cells import Cell, Slip
from lifeaudit.audit.fits.rounded_data import REACH, due_to_rounded_data
from lifeaudit.audit.grading import PLAUSIBLE, SLIGHT_SHARE, Size, chance_within
from lifeaudit.audit.printed import Printed
from lifeaudit.audit.results import CheckedCell, Finding, rows_of
from lifeaudit.audit.verdicts import Judgement, Verdict, judge
from lifeaudit.audit.wording import by_number
from lifeaudit.estimation.notes import listed

# If the unusual conventions would pass more than this share of all numbers, none earns a pass.
TOO_EASY = 0.1
TELLING = 0.3  # a number that unrounded data would give less often speaks for the printed ones
ABOUT_AS_NEAR = (
    1.25  # a wrong number is compared with the usual convention, unless another is nearer
)


class Choice(NamedTuple):
    """One way to settle a topic: "the divisor n" settles "the divisor"."""

    topic: str  # empty if each number may choose for itself
    words: str
    is_last_resort: bool = False  # the label does not suggest it


Convention = tuple[Choice, ...]


class Option(NamedTuple):
    """Our value under one convention. `margin` allows for the accuracy of a paper's optimiser."""

    convention: Convention
    value: float
    margin: float = 0.0

    @property
    def is_last_resort(self) -> bool:
        return any(choice.is_last_resort for choice in self.convention)

    @property
    def in_words(self) -> str:
        return "; ".join(choice.words for choice in self.convention if choice.words)


@dataclass(frozen=True, eq=False)
class Claim:
    """A printed number, and its right value under each convention, the usual one first."""

    printed: Printed
    options: Sequence[Option]
    is_count: bool = False  # it has no rounding, so it has to be exact

    def agrees(self, option: Option, margin: float = 0.0) -> bool:
        """Say whether the number is this option's value, or within a further margin of it."""
        if self.is_count:
            return self.printed.value == option.value
        reach = option.margin + margin
        return self.printed.agrees(option.value - reach, option.value + reach)

    @property
    def agreeing(self) -> list[Option]:
        """The options that give the printed number."""
        return [option for option in self.options if self.agrees(option)]

    @property
    def is_plainly_right(self) -> bool:
        """Whether a convention that its label suggests gives the printed number."""
        return any(not option.is_last_resort for option in self.agreeing)


class Conventions:
    """The conventions that the numbers of one table bear out."""

    def __init__(self, claims: Sequence[Claim]) -> None:
        self.votes: Counter[Choice] = Counter()
        self.most_votes: dict[str, int] = defaultdict(int)  # that any choice has, by its topic
        for claim in claims:
            self.votes.update({choice for option in claim.agreeing for choice in option.convention})
        for choice, votes in self.votes.items():
            self.most_votes[choice.topic] = max(self.most_votes[choice.topic], votes)

    def departures(self, option: Option) -> list[Choice]:
        """List the choices of an option on which more of the table's numbers go another way."""
        return [
            choice
            for choice in option.convention
            if choice.topic and self.votes[choice] < self.most_votes[choice.topic]
        ]

    def meant(self, claim: Claim) -> Option:
        """Choose the option that gives a number, or else the nearest that the table allows."""
        if claim.agreeing:
            return min(
                claim.agreeing, key=lambda one: (one.is_last_resort, len(self.departures(one)))
            )

        def unlikeliness(option: Option) -> tuple[bool, int]:
            is_far_fetched = any(
                choice.is_last_resort and not self.votes[choice] for choice in option.convention
            )
            return is_far_fetched, len(self.departures(option))

        least = min(map(unlikeliness, claim.options))
        allowed = [option for option in claim.options if unlikeliness(option) == least]
        gaps = np.array([abs(option.value - claim.printed.value) for option in allowed])
        return allowed[int(np.argmax(gaps <= ABOUT_AS_NEAR * gaps.min()))]

    def judge(
        self, claim: Claim, slips: Sequence[Slip] = (), material: float | None = None
    ) -> Judgement:
        """Give a number its verdict, with its convention in the detail.

        `slips` are the mistakes to try, and `material` the gap beyond which an error is material.
        """
        option = self.meant(claim)
        if np.isnan(option.value):
            return Judgement(np.nan, np.nan, Verdict.UNVERIFIABLE, (Cause.NOT_COMPUTABLE,))
        if not claim.agrees(option):
            if claim.is_count:
                return Judgement(option.value, np.nan, Verdict.UNEXPLAINED, size=Size.MATERIAL)
            cell = Cell(option.value, tuple(slips), material=material)
            judgement = judge(claim.printed, cell)
            if option.in_words and not judgement.causes:
                return judgement.with_remarks(f"no convention gives it (ours: {option.in_words})")
            return judgement
        if not self._is_earned(claim, option):
            detail = f"an unusual convention gives it ({option.in_words}), but may by chance"
            usual = claim.options[0].value
            return Judgement(usual, np.nan, Verdict.UNVERIFIABLE, (Cause.TOO_FEW_DIGITS,), detail)
        is_the_same_by_all = len(claim.agreeing) == len(claim.options)
        detail = "" if is_the_same_by_all else option.in_words
        return Judgement(option.value, np.nan, Verdict.REPRODUCED, detail=detail)

    def _is_earned(self, claim: Claim, option: Option) -> bool:
        """Say whether a clearly wrong number would have failed, for all the conventions tried."""
        usual = claim.options[0]

        def is_far(other: Option) -> bool:
            gap = abs(other.value - usual.value)
            return gap > max(SLIGHT_SHARE * abs(usual.value), claim.printed.tolerance)

        unusual = [choice for choice in option.convention if choice not in usual.convention]
        is_borne_out = not self.departures(option) and all(self.votes[one] > 1 for one in unusual)
        if claim.agrees(usual) or claim.is_count or claim.printed.is_bound or is_borne_out:
            return True
        if not is_far(option):
            return True
        tried = [
            other.value
            for other in claim.options
            if is_far(other) and other.is_last_resort == option.is_last_resort
        ]
        # A wrong number is taken to be anywhere up to twice the larger of ours and the printed one.
        window = 2 * claim.printed.tolerance
        covered = window + np.minimum(np.diff(np.sort(tried)), window).sum()
        chance = covered / (2 * max(abs(usual.value), abs(claim.printed.value)))
        return bool(chance < (PLAUSIBLE if option.is_last_resort else TOO_EASY))


def remarks_on_conventions(cells: Mapping[Claim, CheckedCell]) -> list[Finding]:
    """Remark on each topic on which no one choice gives all the numbers that are right."""
    # On other data than the paper's, a number may agree under any convention by chance.
    rounded = {
        one.number.data for one in cells.values() if one.judgement.due_to(Cause.ROUNDED_DATA)
    }
    right = [
        claim
        for claim, cell in cells.items()
        if cell.judgement.verdict == Verdict.REPRODUCED and cell.number.data not in rounded
    ]
    conventions = Conventions(right)
    chosen: dict[str, list[tuple[Choice, CheckedCell]]] = defaultdict(list)
    for claim in right:
        for choice in conventions.meant(claim).convention:
            chosen[choice.topic].append((choice, cells[claim]))
    findings = []
    for topic, uses in chosen.items():
        if topic and conventions.most_votes[topic] < len(uses):
            words = " and also ".join(dict.fromkeys(f"“{choice.words}”" for choice, _ in uses))
            text = f"The table varies in {topic}: it has {words}. Each is right in itself."
            findings.append(Finding(Size.REMARK, rows_of(cell for _, cell in uses), text))
    return findings


def guessed(claim: Claim, right: float, slips: Sequence[Slip]) -> list[Slip]:
    """Keep those of some guessed mistakes that a wrong number would seldom match."""
    return [
        slip
        for slip in slips
        if slip.value is not None
        and chance_within(claim.printed, right, slip.span or (slip.value, slip.value)) < PLAUSIBLE
    ]


# How far the rounding of the data moves a number, as a standard deviation, by its convention.
Spread = Mapping[Convention, float]


def spread_of(claim: Claim, versions: Sequence[Sequence[Option]]) -> dict[Convention, float]:
    """Measure how far a number's values lie from ours, given its options on unrounded data."""
    ours = {option.convention: option.value for option in claim.options}
    gaps: dict[Convention, list[float]] = defaultdict(list)
    for options in versions:
        for option in (option for option in options if option.convention in ours):
            gaps[option.convention].append(option.value - ours[option.convention])
    return {convention: float(np.sqrt(np.mean(np.square(gaps[convention])))) for convention in gaps}


def is_of_data_as_printed(spreads: Mapping[Claim, Spread], conventions: Conventions) -> bool:
    """Say whether the numbers that unrounded data would have moved speak for the printed data.

    Those that are reproduced have to be two at least, and twice as many as rounding would excuse.
    """
    reproduced, excusable = 0, 0
    for claim, spread in spreads.items():
        option = conventions.meant(claim)
        deviation, room = (
            spread.get(option.convention, 0.0),
            claim.printed.tolerance + option.margin,
        )
        if not (deviation > 0 and erf(room / (deviation * np.sqrt(2))) < TELLING):
            continue
        if claim.agrees(option) and not conventions.departures(option):
            reproduced += 1
        elif put_down_to_rounding(claim, spread, conventions):
            excusable += 1
    return reproduced >= 2 * max(excusable, 1)


def put_down_to_rounding(
    claim: Claim, spread: Spread, conventions: Conventions
) -> Judgement | None:
    """Explain a number by the rounding of the data, or give None if that cannot give it."""
    within = [
        option
        for option in claim.options
        if not option.is_last_resort
        and claim.agrees(option, REACH * spread.get(option.convention, np.nan))
    ]
    if not within or claim.is_count:
        return None
    option = min(within, key=lambda option: len(conventions.departures(option)))
    return due_to_rounded_data(option.value, spread[option.convention])


def remark_on_rounding(cells: Sequence[CheckedCell]) -> list[Finding]:
    """Say once how many numbers were put down to the rounding of the data."""
    excused = [cell for cell in cells if cell.judgement.due_to(Cause.ROUNDED_DATA)]
    if not excused:
        return []
    subject = by_number(len(excused), "One number differs", f"{len(excused)} numbers differ")
    data_sets = listed(list(dict.fromkeys(cell.number.data for cell in excused)))
    text = (
        f"{subject} from ours by no more than the rounding of the printed data ({data_sets}) can "
        "give. The paper may have used the data before it rounded them."
    )
    return [Finding(Size.REMARK, rows_of(excused), text)]
