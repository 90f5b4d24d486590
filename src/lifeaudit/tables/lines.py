"""Labels that stand in one line, across a header or down a column, and settle each other.

Alone, W may be a model or a statistic, AD a method or a test, and SE anybody's standard error.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from lifeaudit.tables.entries import Entry
from lifeaudit.tables.facts import (
    DATA,
    METHOD,
    MODEL,
    P_VALUE,
    PARAMETER,
    QUANTITY,
    SECOND,
    Label,
)
from lifeaudit.tables.labels import without_brackets
from lifeaudit.tables.sheet import Sheet, are_whole
from lifeaudit.tables.symbols import bare, has_hat
from lifeaudit.tables.transcript import ESTIMATE, STANDARD_ERROR

MLE = "mle"


def model_votes(sheet: Sheet, texts: Sequence[str]) -> int:
    """Count the labels that can only be models, less those that mean something else."""
    votes = 0
    for text in set(filter(sheet.is_words, texts)):
        label = sheet.labels.read(text)
        is_any_letter = label.facts.keys() == {PARAMETER} and text.isascii() and text.isupper()
        is_understood = not label.doubt and (
            not is_any_letter or sheet.labels.words.parameter(text)
        )
        if sheet.labels.is_model(text) and not is_understood:
            votes += 1
        elif is_understood and not sheet.labels.is_model(text):
            votes -= 1
    return votes


def sure_methods(sheet: Sheet, texts: Sequence[str]) -> set[str]:
    """Return the methods among some labels, but for those that also name a test, as AD does."""
    labels = [sheet.labels.read(text) for text in texts if sheet.is_words(text)]
    return {str(label.facts[METHOD]) for label in labels if label.facts.keys() == {METHOD}}


def read_as(sheet: Sheet, topic: str, text: str) -> Label:
    """Read a label in a line of models, methods, data sets or parameters."""
    labels = sheet.labels
    label = labels.read(text)
    is_model = labels.is_model(text)
    is_error = label.facts == {QUANTITY: STANDARD_ERROR}
    if not is_model and (label.left_out or is_error or "\\" in text):
        return label
    if topic == MODEL:
        return _as_model(sheet, text)
    if topic == METHOD:
        if method := labels.method_named(text):
            return Label({METHOD: method})
        is_estimator = PARAMETER in label.facts and (has_hat(text) or labels.words.parameter(text))
        if METHOD in label.facts or is_estimator:
            return label
        return Label({MODEL: text} if is_model else {METHOD: text})
    if topic == DATA:
        for heading in (text, f"data set {text}", f"data {text}", f"{text} data"):
            if labels.read(heading).facts.get(DATA) in sheet.context.data_sets.values():
                return labels.read(heading)
        return Label({DATA: text})
    if topic == PARAMETER and not labels.words.has_one_model:
        return _as_parameter(sheet, text)
    return label


def _as_model(sheet: Sheet, text: str) -> Label:
    """Take a label for a model, but a method or a data set in its brackets for just that."""
    name = without_brackets(text)
    if name and name != text and text not in sheet.context.models:
        inside = text.removeprefix(name).strip("() ")
        if method := sheet.labels.method_named(inside):
            return Label({MODEL: name, METHOD: method})
        if sheet.labels.read(inside).facts.keys() == {DATA}:
            return sheet.labels.read(inside).stating({MODEL: name})
    return Label({MODEL: text})


def _as_parameter(sheet: Sheet, text: str) -> Label:
    """Take a label for a parameter or a covariate, unless it is a criterion listed below them."""
    label = sheet.labels.read(text)
    if (label.facts and len(bare(text)) > 1) or "loglik" in label.quantity:
        return label
    return Label({PARAMETER: bare(sheet.labels.translated(text))})


def reconsidered(
    sheet: Sheet, texts: Sequence[str], labels: Sequence[Label], numbers: Sequence[list[Entry]]
) -> list[Label]:
    """Correct the labels that their neighbours or their numbers show to mean something else."""
    result = list(labels)
    for index, text in enumerate(texts):
        before = result[index - 1] if index else Label()
        if meaning := _other_meaning(sheet, text, before, labels[index + 1 :], numbers[index]):
            own = labels[index].without(QUANTITY, PARAMETER)
            result[index] = replace(own.stating(meaning.facts), doubt=own.doubt or meaning.doubt)
    return result


def _other_meaning(
    sheet: Sheet, text: str, before: Label, later: Sequence[Label], numbers: list[Entry]
) -> Label | None:
    kind, label = sheet.kind, sheet.labels.read(text)
    quantity = kind.quantities.name_of(sheet.labels.translated(text))
    after = later[0] if later else Label()
    if has_hat(text):
        return None
    if quantity == "loglik" and after.quantity == "upper":  # LL and UL
        return Label({QUANTITY: "lower"})
    if quantity == P_VALUE and len(text) == 1:
        are_shares = all(float(entry.text.lstrip("<>")) <= 1 for entry in numbers)
        heads_estimates = PARAMETER in label.facts and after.facts.keys() & {PARAMETER}
        is_p_value = _is_test(sheet, before) and are_shares and not heads_estimates
        is_symbol = (
            PARAMETER in label.facts or PARAMETER in before.facts or PARAMETER in after.facts
        )
        return Label({PARAMETER: text} if is_symbol and not is_p_value else {QUANTITY: P_VALUE})
    if quantity not in kind.counts:
        return None
    if not are_whole(numbers):
        return Label({PARAMETER: text}) if len(text) == 1 else sheet.labels.not_understood(text)
    is_of_a_test = (
        before.doubt or after.doubt or (after.quantity == P_VALUE and not _is_test(sheet, before))
    )
    if re.fullmatch(r"(?i)d\.?f\.?", text) and is_of_a_test:
        return sheet.labels.not_understood(text)
    # Although some model has a parameter k, several estimates would not all be whole.
    return Label({QUANTITY: quantity}) if len(numbers) > 1 else None


def _is_test(sheet: Sheet, label: Label) -> bool:
    return label.quantity in sheet.kind.follows and label.quantity != ESTIMATE


def partners(leaders: Sequence[int], followers: Sequence[int], nearest: bool) -> dict[int, int]:
    """Pair each follower, such as a standard error, with its leader, by their places in a line.

    Followers come after their leaders, unless the line begins with one. Runs pair off in order, as
    in α β SE SE. With `nearest`, a lone follower after a longer run goes to the last of them.
    """
    places = sorted([*leaders, *followers])
    runs = [list(run) for _, run in groupby(places, key=set(followers).__contains__)]
    come_first = bool(places) and places[0] in followers
    if come_first and len(runs) % 2:
        return {}
    paired = {}
    for first, second in zip(runs[::2], runs[1::2], strict=False):
        own, theirs = (first, second) if come_first else (second, first)
        if len(own) == len(theirs):
            paired.update(zip(own, theirs, strict=True))
        elif nearest and len(own) == 1 and not come_first:
            paired[own[0]] = theirs[-1]
    return paired


def with_partners(sheet: Sheet, labels: Sequence[Label]) -> tuple[list[Label], dict[int, int]]:
    """Complete each SE, Bias or p-value from the label that it goes with, and say which that is."""
    result, partner_of = list(labels), {}
    fits: dict[object, list[int]] = {}
    for index, label in enumerate(labels):
        fits.setdefault((label.facts.get(MODEL), label.facts.get(DATA)), []).append(index)
    for places in fits.values():
        line = {index: labels[index] for index in places}
        for follower, leader in _of_estimates(sheet, line).items():
            shared = labels[leader].without(QUANTITY, SECOND).facts
            result[follower] = replace(labels[follower], facts={**shared, **labels[follower].facts})
            partner_of[follower] = leader
        for follower, leader in _of_tests(sheet, line).items():
            name = sheet.kind.follows[labels[leader].quantity]
            result[follower] = labels[follower].stating({QUANTITY: name})
    return result, partner_of


def _of_estimates(sheet: Sheet, line: dict[int, Label]) -> dict[int, int]:
    """Pair the quantities that name no parameter with the estimates beside them."""
    kind = sheet.kind
    leaders = [
        index
        for index, label in line.items()
        if (label.quantity in (ESTIMATE, kind.estimate) and label.quantity)
        or (not label.quantity and label.facts.keys() & {PARAMETER, METHOD})
    ]
    followers: dict[object, list[int]] = {}
    for index, label in line.items():
        is_open = label.is_specific and kind.has_parameter(label.quantity)
        if is_open and PARAMETER not in label.facts and index not in leaders:
            followers.setdefault((label.quantity, label.facts.get("level")), []).append(index)
    paired = {}
    for places in followers.values():
        is_error = line[places[0]].quantity == kind.follows.get(ESTIMATE)
        paired.update(partners(leaders, places, nearest=is_error))
    return {
        follower: leader
        for follower, leader in paired.items()
        if _agree_in_setting(line[follower], line[leader])
    }


def _agree_in_setting(follower: Label, leader: Label) -> bool:
    shared = follower.facts.keys() & leader.facts.keys() - {QUANTITY, SECOND}
    return all(follower.facts[topic] == leader.facts[topic] for topic in shared)


def _of_tests(sheet: Sheet, line: dict[int, Label]) -> dict[int, int]:
    """Pair p-values with their tests. A label that is not understood may be another test."""
    followers = [index for index, label in line.items() if label.quantity == P_VALUE]
    tests = [index for index, label in line.items() if _is_test(sheet, label)]
    unknown = [index for index, label in line.items() if label.doubt and index + 1 in followers]
    paired = partners([*tests, *unknown], followers, nearest=True)
    if not paired or (unknown and max(tests, default=0) > max(followers) and len(followers) > 1):
        return {}
    lone_ks = [
        index for index in tests if line[index].quantity == "ks" and index not in paired.values()
    ]
    # After K-S, W and A, papers mostly mean K-S's, though it stands beside A.
    is_in_doubt = len(followers) == 1 and lone_ks
    return {
        follower: test for follower, test in paired.items() if test in tests and not is_in_doubt
    }
