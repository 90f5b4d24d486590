"""What a paper's folder is to hold: its tables, its data sets and the labels of its models."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from lifeaudit.audit.fits.rows import FITS, PrintedFits, model_named
from lifeaudit.drafting import captions
from lifeaudit.drafting.listed_data import ListedData, listed_data
from lifeaudit.drafting.matching import DataMatcher
from lifeaudit.drafting.recognition import SUMMARY, Recognised, recognise
from lifeaudit.errors import InputError
from lifeaudit.estimation.notes import listed
from lifeaudit.exhibits.incomplete import NEED_A_MODEL, SIMULATION, TESTS
from lifeaudit.samples.sample import Sample
from lifeaudit.tables.context import Choice
from lifeaudit.tables.document import Caption, Document
from lifeaudit.tables.documents import chosen_caption
from lifeaudit.tables.labels import bare_name, label_key, labelled
from lifeaudit.tables.vocabulary import line_pattern

PROPOSED = "Proposed"  # the label of the paper's own model, if the tables do not show it
MOST_TABLES = 100
LONGEST_LABEL = 60  # characters; a longer one is no model's
FEWEST_MENTIONS = 5  # of a label in the text, for it to be the paper's own model
_OF_THE_READER = re.compile(r"The row|Row \d+")  # for a row without a label


class GivenData(NamedTuple):
    """The user's own data file, as it was read."""

    path: Path
    options: Mapping[str, Any]
    sample: Sample


@dataclass
class DraftedTable:
    """One exhibit. `settings` are its keys in study.yaml, beside `kind` and `printed`."""

    key: str
    table: Recognised
    choice: Choice
    settings: dict[str, Any] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)  # on what was chosen
    doubts: list[str] = field(default_factory=list)  # on what was not, and why


@dataclass
class Draft:
    """All that was found in a paper, and all that was not."""

    paper: Path
    data: list[ListedData]
    given: GivenData | None
    tables: list[DraftedTable] = field(default_factory=list)
    left_out: list[Recognised] = field(default_factory=list)
    untyped: dict[str, str] = field(default_factory=dict)  # a label, and a remark on it
    plain: list[str] = field(default_factory=list)  # the labels that are catalogue models
    proposed: str = PROPOSED
    equations: Sequence[str] = ()
    unread_inputs: Sequence[str] = ()  # of a LaTeX paper, each with the reason


def draft_of(paper: Path, document: Document, given: GivenData | None = None) -> Draft:
    """Find a paper's tables and data, and pair them where that is plain."""
    if len(document.captions()) > MOST_TABLES:
        raise InputError(f"has more than the limit of {MOST_TABLES} tables for a draft")
    tables = [recognise(document, caption) for caption in document.captions()]
    lines = document.lines()
    data = listed_data(lines, {table.caption for table in tables if table.kind})
    draft = Draft(paper, data, given, equations=document.equations())
    draft.unread_inputs = document.unread
    for table in tables:
        choice = _choice_of(table.caption, document)
        if table.kind and choice:
            draft.tables.append(DraftedTable(_key_of(table.caption, draft), table, choice))
        elif table.kind:
            draft.left_out.append(table._replace(problem="another table has the same number"))
        elif not any(each.table == table.caption for each in data):
            draft.left_out.append(table)

    _list_labels(draft)
    draft.proposed = _proposed(list(draft.untyped), " ".join(line.text for line in lines))
    for drafted in draft.tables:
        if drafted.table.kind in NEED_A_MODEL:
            _set_model_and_values(drafted, draft)
        elif drafted.table.kind == FITS and _names_no_model(drafted.table):
            drafted.settings["model"] = draft.proposed
    _set_data(draft)
    in_settings = [label for drafted in draft.tables if (label := drafted.settings.get("model"))]
    if in_settings and draft.proposed not in (*in_settings, *draft.untyped):
        draft.proposed = in_settings[0]
    draft.untyped = dict.fromkeys(in_settings, "") | draft.untyped
    draft.plain = [label for label in draft.plain if label not in draft.untyped]
    return draft


def _choice_of(caption: Caption, document: Document) -> Choice | None:
    """Find the shortest way to name a table, if anything tells it from the others."""
    for choice in (
        Choice(caption.number),
        Choice(caption.number, caption.page),
        Choice(caption.label),
    ):
        with suppress(InputError):
            if choice.table and chosen_caption(document, choice) == caption:
                return choice
    return None


def _key_of(caption: Caption, draft: Draft) -> str:
    """Make a key such as table_4_2, which no other table has."""
    key = "_".join(["table", *re.findall(r"[A-Za-z0-9]+", caption.number[:20])])
    taken = {drafted.key.casefold() for drafted in draft.tables}
    while key.casefold() in taken:
        key += "_again"
    return key


def _labels_of(table: Recognised) -> list[str]:
    """List the labels of the models that a table of fits or of tests names."""
    if table.kind == FITS:
        labels = [row.label for row in PrintedFits.of(table.transcript, {}).rows]
    else:
        pairs = (
            line_pattern("versus").split(number.model) for number in table.transcript.understood
        )
        labels = [side.strip() for pair in pairs for side in pair if len(pair) == 2]
    return [
        label
        for label in dict.fromkeys(labels)
        if 0 < len(label) <= LONGEST_LABEL and "=" not in label
        if not _OF_THE_READER.fullmatch(label)
    ]


def _names_no_model(table: Recognised) -> bool:
    """Tell whether a table of fits is all about one model, as when it compares methods."""
    numbers = table.transcript.understood
    return bool(numbers) and not any(number.model or number.formula for number in numbers)


def _list_labels(draft: Draft) -> None:
    """Sort the tables' labels into the catalogue's models and those that need a formula."""
    tables = [drafted.table for drafted in draft.tables if drafted.table.kind in (FITS, TESTS)]
    for label in dict.fromkeys(label for table in tables for label in _labels_of(table)):
        # "GW" in a table of tests is the "GW model" or "GW(a, b)" of a table of fits.
        is_listed = bare_name(label) == label and labelled(label, draft.untyped)
        if _is_in_catalogue(label):
            draft.plain.append(label)
        elif not is_listed:
            draft.untyped[label] = ""


def _proposed(labels: list[str], text: str) -> str:
    """Take for the paper's own model the label that its text uses far more than any other."""

    def mentions(label: str) -> int:
        words = re.findall(r"[^\W\d_]+", bare_name(label))
        initials = "".join(word[0] for word in words).upper()
        is_spelled_out = len(words) > 1 and min(map(len, words)) > 2 and initials not in labels
        names = [bare_name(label), initials] if is_spelled_out else [bare_name(label)]
        name = f"(?:{'|'.join(map(re.escape, names))})"
        return len(re.findall(rf"(?<![\w-]){name}(?:\(|\)?\s(?:distribution|model))", text))

    counts = {label: mentions(label) for label in labels if len(bare_name(label)) > 1}
    first, second = [*sorted(counts.values(), reverse=True), 0, 0][:2]
    if first >= max(FEWEST_MENTIONS, 2 * second):
        return max(counts, key=counts.__getitem__)
    return PROPOSED


def _model_of(caption: str, draft: Draft) -> str:
    """Give the label of the model that a caption names, which is by default the paper's own."""
    name = captions.model_stated(caption)
    if known := labelled(name, draft.untyped):
        return known
    abbreviation = ".*".join(map(re.escape, label_key(draft.proposed)))
    if not name or re.match(abbreviation, label_key(name)):  # as UW is of "unit-Weibull"
        return draft.proposed
    # The catalogue's model of that name may have other parameters than the paper's.
    return f"{name} (as in the paper)" if _is_in_catalogue(name) else name


def _is_in_catalogue(label: str) -> bool:
    with suppress(InputError):
        return bool(model_named(label, {}))
    return False


def _set_model_and_values(drafted: DraftedTable, draft: Draft) -> None:
    """Give a simulation or a table of properties its model, and what its caption states."""
    table, settings = drafted.table, drafted.settings
    caption, numbers = table.caption.text, table.transcript.understood
    settings["model"] = _model_of(caption, draft)
    if table.columns:
        settings["columns"] = table.columns
    names_methods = bool(numbers) and all(number.method for number in numbers)
    if word := captions.beyond_us(caption, names_methods):
        settings["model"] = []
        drafted.doubts.append(f"Its caption says {word!r}, so it is given no model to recompute.")
    values = captions.values_stated(caption)
    size = values.pop("n", "")
    if values:
        settings["common"] = values
    if table.kind != SIMULATION:
        return
    if size.isdigit() and int(size) > 1 and not any(number.n for number in numbers):
        settings["n"] = size
    if replications := captions.replications_stated(caption):
        settings["replications"] = replications
    if table.show:
        settings["show"] = list(table.show)
    estimated = {number.parameter for number in numbers}
    if numbers and (held := [name for name in values if name not in estimated]):
        drafted.notes.append(
            f"If the paper did not estimate {listed(held)}, add `known: [{', '.join(held)}]`."
        )


def _set_data(draft: Draft) -> None:
    """Give each table its data where that is plain, and withdraw the labels that are not."""
    matcher = DataMatcher(draft.data, draft.given.sample if draft.given else None)
    # Each kind can use what those before it have confirmed.
    for kind in (SUMMARY, FITS, TESTS):
        for drafted in (drafted for drafted in draft.tables if drafted.table.kind == kind):
            is_recomputed = any(label in draft.plain for label in _labels_of(drafted.table))
            match = matcher.match(drafted.table, needs_confirmed=kind == TESTS and is_recomputed)
            drafted.settings["data"] = match.setting
            if labels := list(dict.fromkeys(match.other_parameters)):
                drafted.settings["other_parameters"] = labels
                drafted.doubts.append(
                    f"The estimates of {listed(labels)} are not judged, as they are not those of "
                    "our parameters. With a formula they can be; then remove `other_parameters`."
                )
            drafted.notes += match.notes
            drafted.doubts += match.doubts
            number = drafted.table.caption.number
            for label, reason in match.unplain.items():
                draft.untyped[label] = f"In table {number} {reason}."
