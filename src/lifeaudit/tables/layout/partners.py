"""Labels that lean on a neighbour: SE on its estimate, and a p-value on its test."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from lifeaudit.tables.language.facts import (
    DATA,
    LEVEL,
    METHOD,
    MODEL,
    P_VALUE,
    PARAMETER,
    QUANTITY,
    SECOND,
    Label,
)
from lifeaudit.tables.transcript import ESTIMATE
from lifeaudit.tables.vocabulary import Kind

Line = dict[int, Label]  # some labels of a header or of a stub, by their places


def partners(leaders: Sequence[int], followers: Sequence[int], nearest: bool) -> dict[int, int]:
    """Pair each follower, such as a standard error, with its leader, by their places in a line.

    Followers come after their leaders, unless the line begins with one. Runs pair off in order, as
    in α β SE SE. With `nearest`, a lone follower after a longer run goes to the last of them.
    """
    places = sorted([*leaders, *followers])
    runs = [list(run) for _, run in groupby(places, key=set(followers).__contains__)]
    come_first = bool(places) and places[0] in followers
    if come_first and len(runs) % 2:  # it also ends with one, so they could go either way
        return {}
    paired: dict[int, int] = {}
    for first, second in zip(runs[::2], runs[1::2], strict=False):
        own, theirs = (first, second) if come_first else (second, first)
        if len(own) == len(theirs):
            paired.update(zip(own, theirs, strict=True))
        elif nearest and len(own) == 1 and not come_first:
            paired[own[0]] = theirs[-1]
    return paired


def with_partners(kind: Kind, labels: Sequence[Label]) -> tuple[list[Label], dict[int, int]]:
    """Complete each SE, Bias or p-value from the label that it goes with, and say which that is.

    In `α̂  Bias  β̂  Bias` the places 1 and 3 take their parameters from the places 0 and 2.
    """
    lines: dict[object, Line] = {}
    for place, label in enumerate(labels):
        lines.setdefault((label.facts.get(MODEL), label.facts.get(DATA)), {})[place] = label
    result, partner_of = list(labels), {}
    for line in lines.values():
        for follower, leader in _of_estimates(kind, line).items():
            inherited = labels[leader].without(QUANTITY, SECOND).facts
            result[follower] = replace(line[follower], facts={**inherited, **line[follower].facts})
            partner_of[follower] = leader
        for follower, test in _of_tests(kind, line).items():
            name = kind.follows[line[test].quantity]
            result[follower] = line[follower].stating({QUANTITY: name})
    return result, partner_of


def _partners_in(
    line: Line, leaders: list[int], followers: list[int], nearest: bool
) -> dict[int, int]:
    """Pair them as `partners` does, but mind that an unknown label may be one more leader."""
    unknown = [
        place
        for place, label in line.items()
        if label.doubt and place not in followers and {place - 1, place + 1} & set(followers)
    ]
    known = [place for place in leaders if place not in unknown]
    paired = partners([*known, *unknown], followers, nearest)
    # In `Time SE α SE β`, only the unknown word makes it seem that errors come after.
    starts_unknown = (
        known and followers and min(unknown, default=known[0]) < min(followers) < known[0]
    )
    if starts_unknown and known[-1] > max(followers) and len(followers) > 1:
        return {}
    return {follower: leader for follower, leader in paired.items() if leader in known}


def _of_estimates(kind: Kind, line: Line) -> dict[int, int]:
    """Pair the quantities that name no parameter with the estimates beside them."""

    def is_estimate(label: Label) -> bool:
        if label.quantity:
            return label.quantity in (ESTIMATE, kind.estimate)
        return bool(label.facts.keys() & {PARAMETER, METHOD})

    leaders = [place for place, label in line.items() if is_estimate(label)]
    followers: dict[object, list[int]] = {}
    for place, label in line.items():
        needs_parameter = label.is_specific and kind.has_parameter(label.quantity)
        if needs_parameter and PARAMETER not in label.facts and place not in leaders:
            followers.setdefault((label.quantity, label.facts.get(LEVEL)), []).append(place)
    paired: dict[int, int] = {}
    for places in followers.values():
        if _may_start_with_follower(line, leaders, places):
            continue
        is_error = line[places[0]].quantity == kind.follows.get(ESTIMATE)
        paired.update(_partners_in(line, leaders, places, nearest=is_error))
    return {own: other for own, other in paired.items() if _agree(line[own], line[other])}


def _may_start_with_follower(line: Line, leaders: list[int], followers: list[int]) -> bool:
    """Say whether a line is as `? α SE β SE γ`, where the unknown label may be the first SE."""
    if len(leaders) != len(followers) + 1 or leaders[-1] < followers[-1]:
        return False
    return bool(line.get(leaders[0] - 1, Label()).doubt)


def _agree(follower: Label, leader: Label) -> bool:
    """Say whether two labels agree on all that both state, but for their quantities."""
    shared = (follower.facts.keys() & leader.facts.keys()) - {QUANTITY, SECOND}
    return all(follower.facts[topic] == leader.facts[topic] for topic in shared)


def _of_tests(kind: Kind, line: Line) -> dict[int, int]:
    """Pair p-values with their tests."""
    followers = [place for place, label in line.items() if label.quantity == P_VALUE]
    tests = [place for place, label in line.items() if kind.is_test(label.quantity)]
    paired = _partners_in(line, tests, followers, nearest=True)
    # A lone p-value after K-S, W and A is mostly that of K-S, though it stands beside A.
    passed_over = [line[place].quantity for place in tests if place not in paired.values()]
    return {} if len(followers) == 1 and "ks" in passed_over else paired
