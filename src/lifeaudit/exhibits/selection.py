"""Sorting a transcript's numbers into those that can be judged, and sentences on the rest."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from typing import NamedTuple

from lifeaudit.audit.printed import Precision, Printed
from lifeaudit.errors import InputError
from lifeaudit.tables.transcript import Number, Transcript

MOST_PLACES = 3  # named in one sentence


class Selection(NamedTuple):
    """The numbers that can be judged, and a sentence on each thing that cannot."""

    numbers: list[Number]
    unread: list[str]


def select(transcript: Transcript, identify: Callable[[Number], Hashable]) -> Selection:
    """Keep each number that has all the facts that it needs, and that no other contradicts.

    `identify` gives a number's facts, or raises an InputError that says what it lacks.
    """
    left_out: dict[str, list[Number]] = defaultdict(list)
    identified: list[tuple[Number, Hashable]] = []
    texts: dict[Hashable, set[str]] = defaultdict(set)
    for number in transcript.understood:
        try:
            Printed(number.printed, Precision.EXACT)  # which refuses an absurdly long one
            facts = identify(number)
        except InputError as problem:
            left_out[str(problem)].append(number)
        else:
            identified.append((number, facts))
            texts[facts].add(number.printed)
    kept = []
    for number, facts in identified:
        if len(texts[facts]) == 1:
            kept.append(number)
        else:
            left_out["nothing that is understood tells some numbers apart"].append(number)
    sentences = [
        f"Numbers {_where(numbers, transcript)} are left: {problem}."
        for problem, numbers in left_out.items()
    ]
    return Selection(kept, [*transcript.unread, *sentences])


def _where(numbers: Sequence[Number], transcript: Transcript) -> str:
    """Say where numbers stand: "in rows 3 to 8" of their file, or else by a few of their texts."""
    grid = transcript.grid
    rows = [grid.rows[number.position.row].number for number in numbers if grid and number.position]
    if not rows:
        return f"such as {', '.join(number.printed for number in numbers[:MOST_PLACES])}"
    return f"in row {rows[0]}" if min(rows) == max(rows) else f"in rows {min(rows)} to {max(rows)}"
