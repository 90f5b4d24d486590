"""Which rows a label is for, when it is printed once for several. The same serves for columns.

A label may stand at the start of its group, in the middle or at the end. Every way of cutting the
lines into groups that fits the evidence is tried, and a line gets a label only if all agree.
"""

from collections.abc import Collection, Hashable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

MOST_WAYS = 64  # beyond this many ways to centre the labels, none is believed
Cuts = list[int]  # the first line of each group, and at the end the number of lines


class Line(NamedTuple):
    """What tells a row from the others in its group, as n = 50 does."""

    slots: frozenset[Hashable]  # no two lines of one group share any
    value: float | None = None  # its innermost label, if that is a number
    strangers: frozenset[int] = (
        frozenset()
    )  # labels that hardly fit it, as a model that has no such parameter


def owners(
    labelled: Sequence[int], lines: Sequence[Line], rules: Collection[int] = ()
) -> list[int | None]:
    """Return for each line the line that has its label, or None if that is not certain.

    `labelled` lists the lines that have a label, and `rules` those that have a rule before them.
    With labels on lines 1 and 4, and n = 20, 40, 80, 20, 40, 80, the result is [1, 1, 1, 4, 4, 4].
    """
    if not labelled:
        return [None] * len(lines)
    ways = _likeliest_cuts(list(labelled), lines, rules)
    if not ways:
        return [line if line in labelled else None for line in range(len(lines))]
    result: list[int | None] = []
    for opinions in zip(*(_owners_under(cuts, labelled) for cuts in ways), strict=True):
        result.append(opinions[0] if len(set(opinions)) == 1 else None)
    return result


def _owners_under(cuts: Cuts, labelled: Sequence[int]) -> list[int]:
    groups = zip(pairwise(cuts), labelled, strict=True)
    return [label for (start, end), label in groups for _ in range(start, end)]


def _likeliest_cuts(
    labelled: list[int], lines: Sequence[Line], rules: Collection[int]
) -> list[Cuts]:
    """Return the cuts that the strongest evidence allows: rules, then position, then pattern."""
    count = len(lines)
    by_rules = [0, *sorted(rule for rule in set(rules) if 0 < rule < count), count]
    if len(labelled) > 1 and _has_one_label_each(by_rules, labelled):
        return [by_rules]
    from_each_label = [*labelled, count]
    starts_with_label = labelled[0] == 0
    if starts_with_label and _is_orderly(from_each_label, labelled, lines):
        return [from_each_label]
    fitting = [cuts for cuts in _patterns(labelled, lines) if _repeats_nothing(cuts, lines)]
    if orderly := [cuts for cuts in fitting if _is_orderly(cuts, labelled, lines)]:
        return orderly
    if starts_with_label and (not fitting or _repeats_nothing(from_each_label, lines)):
        return [from_each_label]
    return fitting


def _patterns(labelled: list[int], lines: Sequence[Line]) -> Iterator[Cuts]:
    """Yield the cuts that leave one label in each group, and have some regularity to them."""
    size, remainder = divmod(len(lines), len(labelled))
    if not remainder and all(later - earlier == size for earlier, later in pairwise(labelled)):
        yield list(range(0, len(lines) + 1, size))
    for cuts in (where_slots_repeat(lines), _where_values_turn(lines)):
        if _has_one_label_each(cuts, labelled) and _is_set_alike(cuts, labelled):
            yield cuts
    for lean in (-1, 1):
        yield from _centred(labelled, lines, lean)


def _centred(labelled: list[int], lines: Sequence[Line], lean: int) -> list[Cuts]:
    """Return the cuts that put each label in the middle of its group.

    An even group has no middle line. It then has `lean` more lines after its label than before.
    """
    ways = [[0]]
    for label, following in zip(labelled, [*labelled[1:], len(lines)], strict=True):
        ways = [
            [*cuts, end]
            for cuts in ways
            for end in (2 * label - cuts[-1] + 1, 2 * label - cuts[-1] + 1 + lean)
            if label < end <= following and _repeats_nothing([cuts[-1], end], lines)
        ]
        if len(ways) > MOST_WAYS:
            return []
    return [cuts for cuts in ways if cuts[-1] == len(lines)]


def where_slots_repeat(lines: Sequence[Line]) -> Cuts:
    """Cut before each line that repeats one of its group, as the second 20 of 20, 40, 20 does."""
    cuts, taken = [0], set[Hashable]()
    for index, line in enumerate(lines):
        if taken & line.slots:
            cuts.append(index)
            taken = set()
        taken |= line.slots
    return [*cuts, len(lines)]


def _where_values_turn(lines: Sequence[Line]) -> Cuts:
    """Cut where rising values fall back, as 20, 40, 80, 10, 30 do before the 10; or the reverse."""
    valued = [(index, line.value) for index, line in enumerate(lines) if line.value is not None]
    steps = [(index, new - old) for (_, old), (index, new) in pairwise(valued) if new != old]
    turns = [index for index, step in steps if step * steps[0][1] < 0]
    return [0, *turns, len(lines)]


def _has_one_label_each(cuts: Cuts, labelled: list[int]) -> bool:
    if len(cuts) != len(labelled) + 1:
        return False
    groups = zip(pairwise(cuts), labelled, strict=True)
    return all(start <= label < end for (start, end), label in groups)


def _repeats_nothing(cuts: Cuts, lines: Sequence[Line]) -> bool:
    for start, end in pairwise(cuts):
        slots = [slot for line in lines[start:end] for slot in line.slots]
        if len(set(slots)) < len(slots):
            return False
    return True


def _is_orderly(cuts: Cuts, labelled: list[int], lines: Sequence[Line]) -> bool:
    """Say whether in each group nothing repeats, the values run one way, and the label fits."""
    for (start, end), label in zip(pairwise(cuts), labelled, strict=True):
        group = lines[start:end]
        runs_one_way = _where_values_turn(group) == [0, len(group)]
        if not runs_one_way or any(label in line.strangers for line in group):
            return False
    return _repeats_nothing(cuts, lines)


def _is_set_alike(cuts: Cuts, labelled: list[int]) -> bool:
    """Say whether all labels are in the middle of their groups, or all as far from one end."""
    groups = list(zip(pairwise(cuts), labelled, strict=True))
    before = [label - start for (start, _), label in groups]
    after = [end - 1 - label for (_, end), label in groups]
    are_centred = all(abs(above - below) <= 1 for above, below in zip(before, after, strict=True))
    return are_centred or len(set(before)) == 1 or len(set(after)) == 1
