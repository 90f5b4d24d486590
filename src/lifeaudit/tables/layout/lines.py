"""Labels that stand in one line, across a header or down a column, and settle each other.

Alone, W may be a model or a statistic, AD a method or a test, and k a parameter or their number.
"""

import re
from collections.abc import Sequence
from dataclasses import replace

from lifeaudit.tables.entries import Entry
from lifeaudit.tables.labels import labelled, without_brackets
from lifeaudit.tables.language.facts import (
    DATA,
    METHOD,
    MODEL,
    P_VALUE,
    PARAMETER,
    QUANTITY,
    Label,
)
from lifeaudit.tables.layout.sheet import Sheet, are_whole
from lifeaudit.tables.symbols import bare, has_hat
from lifeaudit.tables.transcript import STANDARD_ERROR
from lifeaudit.tables.vocabulary import letters, terms

MLE = "mle"


def model_votes(sheet: Sheet, texts: Sequence[str]) -> int:
    """Count the labels that can only be models, less those that mean something else."""
    votes = 0
    for text in set(filter(sheet.is_words, texts)):
        label = sheet.labels.read(text)
        is_capital = label.facts.keys() == {PARAMETER} and text.isascii() and text.isupper()
        is_any_letter = is_capital and not sheet.labels.words.parameter(text)  # as a model B is
        is_understood = not label.doubt and not is_any_letter
        if _model_and_method(sheet, text) or (sheet.labels.is_model(text) and not is_understood):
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
        if labelled(text, sheet.context.models) and len(text) > 2:  # II may name either
            return Label(doubt=f"the model {text!r} stands where a data set is due")
        return Label({DATA: text})
    if topic == PARAMETER and not labels.words.has_one_model:
        return _as_parameter(sheet, text)
    return label


def _model_and_method(sheet: Sheet, text: str) -> Label | None:
    """Read a label such as "Weibull LSE", or return None if it is none of that sort."""
    name, _, last = text.rpartition(" ")
    name, method = name.rstrip(","), sheet.labels.method_named(last)
    if method and sheet.labels.is_model(name) and not sheet.labels.is_model(text):
        return Label({MODEL: name, METHOD: method})
    return None


def _as_model(sheet: Sheet, text: str) -> Label:
    """Take a label for a model, but a method or a data set in its brackets for just that."""
    name = without_brackets(text)
    if name and name != text and text not in sheet.context.models:
        inside = text.removeprefix(name).strip("() ")
        if method := sheet.labels.method_named(inside):
            return Label({MODEL: name, METHOD: method})
        if sheet.labels.read(inside).facts.keys() == {DATA}:
            return sheet.labels.read(inside).stating({MODEL: name})
    return _model_and_method(sheet, text) or Label({MODEL: text})


def _as_parameter(sheet: Sheet, text: str) -> Label:
    """Take a label for a parameter or a covariate, unless it is a criterion listed below them."""
    label = sheet.labels.read(text)
    is_letter = len(bare(text)) == 1 and "loglik" not in label.quantity
    if label.facts and not is_letter:
        return label
    return Label({PARAMETER: bare(sheet.labels.translated(text))})


def reconsidered(
    sheet: Sheet, texts: Sequence[str], labels: Sequence[Label], numbers: Sequence[list[Entry]]
) -> list[Label]:
    """Correct the labels that their neighbours or their numbers show to mean something else."""
    result = list(labels)
    for index, text in enumerate(texts):
        before = result[index - 1] if index else Label()
        after = labels[index + 1] if index + 1 < len(labels) else Label()
        if meaning := _other_meaning(sheet, text, before, after, numbers[index]):
            own = labels[index].without(QUANTITY, PARAMETER)
            result[index] = replace(own.stating(meaning.facts), doubt=own.doubt or meaning.doubt)
    return result


def _other_meaning(
    sheet: Sheet, text: str, before: Label, after: Label, numbers: list[Entry]
) -> Label | None:
    """Return what a label means between these two and over these numbers, or None if as ever."""
    kind = sheet.kind
    quantity = "" if has_hat(text) else kind.quantities.name_of(sheet.labels.translated(text))
    if quantity == "loglik" and after.quantity == "upper":  # LL and UL
        return Label({QUANTITY: "lower"})
    if quantity == P_VALUE and len(text) == 1:
        is_parameter = PARAMETER in sheet.labels.read(text).facts
        are_shares = all(float(entry.text.lstrip("<>")) <= 1 for entry in numbers)
        opens_estimates = is_parameter and PARAMETER in after.facts
        is_p_value = kind.is_test(before.quantity) and are_shares and not opens_estimates
        is_among_symbols = is_parameter or PARAMETER in before.facts or PARAMETER in after.facts
        if is_among_symbols and not is_p_value:
            return Label({PARAMETER: text})
        return Label({QUANTITY: P_VALUE})
    if quantity not in kind.counts:
        return None
    if not are_whole(numbers):
        return Label({PARAMETER: text}) if len(text) == 1 else sheet.labels.not_understood(text)
    has_own_p_value = after.quantity == P_VALUE and not kind.is_test(before.quantity)
    if letters(text).casefold() == "df" and (before.doubt or after.doubt or has_own_p_value):
        return sheet.labels.not_understood(text)  # they are a test's degrees of freedom
    # Although some model has a parameter k, several of its estimates would not all be whole.
    return Label({QUANTITY: quantity}) if len(numbers) > 1 else None


def with_covariates(sheet: Sheet, texts: Sequence[str], labels: Sequence[Label]) -> list[Label]:
    """Take unknown single words for covariates where estimates stand: before any statistic.

    The judge lists one that its data do not have.
    """
    kind, result = sheet.kind, list(labels)
    lists_parameters = any(label.heads == (PARAMETER,) for label in labels)
    if not kind.lists_estimates or lists_parameters or not any(label.facts for label in labels):
        return result
    for place, (text, label) in enumerate(zip(texts, labels, strict=True)):
        if label.is_specific and not kind.has_parameter(label.quantity):
            break
        is_word = re.fullmatch(r"[^\W\d][\w.:]*", text) and not terms("no_covariate").name_of(text)
        if label.doubt and is_word and not sheet.labels.is_model(text):
            result[place] = Label({PARAMETER: text})
    return result
