"""Finding the faults of whole columns or tables, before any cell is given a cause of its own.

A mistake in a program or a heading affects every number that it applies to. So a cause has to
account for most of a column, and one that fits a single cell only roughly is chance.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations
from math import log, prod
from typing import NamedTuple

from lifeaudit.audit.causes import AnyCause, Cause
from lifeaudit.audit.cells import Slip
from lifeaudit.audit.grading import RARE, Span, chance_within
from lifeaudit.audit.printed import Printed
from lifeaudit.audit.verdicts import span_of_recipe

LEAST_SHARE = 0.75  # of the numbers that can tell a fault from none, which must bear it out
FEWEST_WITNESSES = 3  # numbers that bear out a fault; in a small table, two will do
SMALL_TABLE = 12  # numbers
# Errors in one column are seldom independent, so no more numbers than these count as evidence.
MOST_WITNESSES = 6
_OF_EVERY_QUANTITY = (Cause.OTHER_TRUE_VALUES, Cause.RECIPROCAL_PARAMETER)
_FARTHEST_FACTOR = 1000  # by which a wrong number is taken to be too small


class Suspect(NamedTuple):
    """A printed number, and the mistakes that may have given it.

    Slips of different numbers are one fault if they have the same cause and detail. A slip that
    `proves` follows from the table's own numbers, and counts even where `is_right`.
    """

    printed: Printed
    ours: float
    margin: float
    is_right: bool  # whether it agrees with ours, in a test that a clearly wrong number fails
    is_off: bool  # whether it differs from ours; if it is neither, our value cannot tell
    slips: Sequence[Slip]
    facts: tuple[Hashable, ...]  # that it shares with its column, its quantity first


class _Test(NamedTuple):
    """What one number says of one fault."""

    place: int  # among the suspects
    slip: Slip
    supports: bool  # or else it speaks against the fault
    chance: float  # that a wrong number would have fitted


def diagnose(suspects: Sequence[Suspect]) -> list[Slip | None]:
    """Give each number the fault that accounts for it, if one does. The widest fault goes first."""
    tests: dict[tuple[AnyCause | None, str], list[_Test]] = defaultdict(list)
    in_order = [test for place, each in enumerate(suspects) for test in _tests_of(place, each)]
    for test in in_order:
        tests[test.slip.cause, test.slip.detail].append(test)
    faults: list[Slip | None] = [None] * len(suspects)
    while True:
        unsettled = [[test for test in all_ if not faults[test.place]] for all_ in tests.values()]
        borne_out = [part for fault in unsettled for part in _borne_out(fault, suspects)]
        if not borne_out:
            break
        witnesses = max(borne_out, key=_merit)
        chance = _joint_chance(witnesses)
        for test in witnesses:
            faults[test.place] = replace(test.slip, chance=chance, proves=False)
    for test in in_order:
        # Alone, a number must fit so closely that no cell of the column would by chance.
        # Within a Monte Carlo error, it never does.
        is_exact = test.slip.chance is not None or not suspects[test.place].margin
        chance_of_any = test.chance * len(tests[test.slip.cause, test.slip.detail])
        if test.supports and is_exact and chance_of_any < RARE and not faults[test.place]:
            faults[test.place] = replace(test.slip, chance=test.chance, proves=False)
    return faults


def _tests_of(place: int, suspect: Suspect) -> Iterator[_Test]:
    """Try each slip on a number. One that is right with the fault and without it says nothing."""
    printed = suspect.printed
    for slip in suspect.slips:
        span = span_of_recipe(slip)
        if not printed.agrees(*span):
            if suspect.is_right or suspect.is_off:
                yield _Test(place, slip, False, 1.0)
        elif suspect.is_off or slip.proves:
            yield _Test(place, slip, True, slip.chance or _chance_of_fitting(suspect, span))


def _chance_of_fitting(suspect: Suspect, span: Span) -> float:
    """Compute how often a wrong number would lie in a range.

    A number that is far too small may be so by any factor, and so falls easily into a range near 0.
    """
    chance = chance_within(suspect.printed, suspect.ours, span, suspect.margin)
    low, high = span[0] - suspect.printed.tolerance, span[1] + suspect.printed.tolerance
    if abs(suspect.printed.value) > abs(suspect.ours) / 2:
        return chance
    by_factor = abs(log(high / low)) / log(_FARTHEST_FACTOR) if low * high > 0 else 1.0
    return max(chance, min(by_factor, 1.0))


def _borne_out(tests: Sequence[_Test], suspects: Sequence[Suspect]) -> Iterator[list[_Test]]:
    """Yield the witnesses of a fault in each part of the table that bears it out.

    A part is the numbers that share some facts: none for the whole table, and all for a column.
    """
    if not any(test.supports for test in tests):
        return
    # A fault in the parameters cannot spare some of the quantities.
    first_fact = 1 if tests[0].slip.cause in _OF_EVERY_QUANTITY else 0
    facts = range(first_fact, len(suspects[0].facts))
    fewest = FEWEST_WITNESSES if len(suspects) > SMALL_TABLE else 2
    for shared in (
        chosen for size in range(len(facts) + 1) for chosen in combinations(facts, size)
    ):
        parts: dict[tuple[Hashable, ...], list[_Test]] = defaultdict(list)
        for test in tests:
            parts[tuple(suspects[test.place].facts[fact] for fact in shared)].append(test)
        for part in parts.values():
            witnesses = [test for test in part if test.supports]
            is_most = len(witnesses) >= max(LEAST_SHARE * len(part), fewest)
            is_unlikely = is_most and _joint_chance(witnesses) < RARE
            if is_unlikely and not _is_one_factor(witnesses, suspects):
                yield witnesses


def _is_one_factor(witnesses: Sequence[_Test], suspects: Sequence[Suspect]) -> bool:
    """Tell whether a reciprocal shows only in one of several simulated quantities.

    It multiplies that column by about one factor, as many other errors do.
    """
    first = witnesses[0]
    if first.slip.cause != Cause.RECIPROCAL_PARAMETER or not suspects[first.place].margin:
        return False
    showing = {suspects[test.place].facts[0] for test in witnesses}
    return len(showing) == 1 < len({suspect.facts[0] for suspect in suspects})


def _merit(witnesses: Sequence[_Test]) -> tuple[float, float]:
    """Rank a fault by how many numbers it accounts for, and then by how closely.

    A parameter and its reciprocal have nearly the same relative errors, so a reciprocal has to do
    clearly better than a plainer fault.
    """
    weight = LEAST_SHARE if witnesses[0].slip.cause == Cause.RECIPROCAL_PARAMETER else 1.0
    return weight * len(witnesses), -_joint_chance(witnesses)


def _joint_chance(witnesses: Sequence[_Test]) -> float:
    """Compute how often wrong numbers would have fitted the most telling of these tests."""
    return prod(sorted(test.chance for test in witnesses)[:MOST_WITNESSES])
