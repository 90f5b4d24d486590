"""The kind of each table, from how well it is understood as each kind and from its caption."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from lifeaudit.audit.fits.rows import FITS, STATISTICS, PrintedFits, context_for
from lifeaudit.drafting import captions
from lifeaudit.errors import InputError
from lifeaudit.exhibits.incomplete import NEED_A_MODEL, SIMULATION, TESTS, context_without_model
from lifeaudit.reading.grid import Format
from lifeaudit.tables.context import Context
from lifeaudit.tables.document import Caption, Document
from lifeaudit.tables.entries import entries
from lifeaudit.tables.grid import Grid
from lifeaudit.tables.language.phrases import LabelReader
from lifeaudit.tables.reader import transcribe
from lifeaudit.tables.transcript import ESTIMATE, Number, Transcript

SUMMARY, PROPERTIES = "summary", "properties"
KINDS = (FITS, SIMULATION, SUMMARY, PROPERTIES, TESTS)
FEWEST_NUMBERS, FEWEST_BY_CAPTION = 2, 10
FEWEST_STATISTICS = 3  # of a summary, for its other labels to be taken for the names of data
RESCALED = "by its caption, some numbers are multiplied, relative or in per cent"
# A kind scores the share of the numbers that it understands, and these for its other signs.
FOR_FIRST_CUE, FOR_OTHER_CUE, FOR_LABELS = 0.45, 0.2, 0.35
ENOUGH = 0.6
# The quantities that are a sign of one kind, wherever a label names them.
_TELLING = {
    FITS: r"(neg2?_)?loglik|aicc?|caic|bic|hqic|ks|cvm.*|ad.*",
    SIMULATION: r".*bias.*|r?mse|coverage|mre.*",
    SUMMARY: r"minimum|maximum",
    PROPERTIES: r".*skewness.*|.*kurtosis|moment.*|central.*|quantile.*",
    TESTS: r"lr|vuong",
}


class Recognised(NamedTuple):
    """A table of the paper. Its `kind` is empty if it has none, and `problem` may say why."""

    caption: Caption
    kind: str
    transcript: Transcript
    show: tuple[str, ...] = ()  # the quantities, if only the caption names them
    problem: str = ""
    columns: Mapping[str, str] = {}  # as in study.yaml


def recognise(document: Document, caption: Caption) -> Recognised:
    """Read a table as each kind, and keep the reading that has the most to be said for it."""
    try:
        grid = document.grid(caption, Format(), lambda _: False)
    except InputError as error:
        return Recognised(caption, "", Transcript([]), problem=str(error))
    readings = []
    for kind in KINDS:
        with suppress(InputError):
            readings.append(_read_as(kind, document, caption, grid))
    if not readings:
        return Recognised(caption, "", Transcript([]))
    score, best = max(readings, key=lambda reading: reading[0])
    if captions.is_of_ranks(caption.text):
        return Recognised(caption, "", best.transcript)
    quantities = {number.quantity for number in best.transcript.numbers}
    if best.kind == SIMULATION and captions.is_rescaled(caption.text, quantities):
        return Recognised(caption, "", best.transcript, problem=RESCALED)
    count = len(best.transcript.numbers)
    is_by_caption = score >= FOR_FIRST_CUE and count >= FEWEST_BY_CAPTION
    if is_by_caption or (score >= ENOUGH and count >= FEWEST_NUMBERS):
        return best
    return Recognised(caption, "", best.transcript)


def _read_as(
    kind: str, document: Document, caption: Caption, grid: Grid
) -> tuple[float, Recognised]:
    context = context_for({}) if kind == FITS else context_without_model(kind, grid)
    quantities = _quantities_labelled(grid, context)
    if kind == SIMULATION and not quantities - {"", ESTIMATE}:
        context = replace(context, show=captions.measures_named(caption.text))
    transcript = _transcript(document, caption, context)
    if kind == SUMMARY and _share(transcript, kind) < 1 / 2 and len(quantities) > FEWEST_STATISTICS:
        named = replace(context, data_sets={text: text for text in _names_of_data(grid, context)})
        transcript = _transcript(document, caption, named)
    if kind in NEED_A_MODEL and (names := _names_of_settings(grid)):
        nameless = replace(context, columns=dict.fromkeys(names, "nothing"))
        without_names = _transcript(document, caption, nameless)
        if all(number.at for number in without_names.understood) and without_names.understood:
            context, transcript = nameless, without_names
    if kind == FITS:
        PrintedFits.of(transcript, {})  # which refuses a table of too many rows

    suggested = captions.kinds_suggested(caption.text)
    has_telling_labels = any(re.fullmatch(_TELLING[kind], name) for name in quantities)
    score = _share(transcript, kind)
    if kind in suggested:
        score += FOR_FIRST_CUE if kind == suggested[0] else FOR_OTHER_CUE
    if has_telling_labels:
        score += FOR_LABELS
    elif kind not in suggested and not _is_telling(transcript, kind):
        score = 0
    if kind == SIMULATION and suggested[:1] == [kind] and _has_sample_sizes(grid, context):
        score += FOR_LABELS
    show = tuple(context.show) if kind == SIMULATION else ()
    return score, Recognised(caption, kind, transcript, show, columns=context.columns)


def _transcript(document: Document, caption: Caption, context: Context) -> Transcript:
    return transcribe(document.grid(caption, Format(), LabelReader(context).is_one_label), context)


def _labels(grid: Grid) -> list[str]:
    cells = dict.fromkeys(cell for row in grid.rows for cell in row.cells if cell)
    return [cell for cell in cells if not entries(cell, grid.decimal_mark)]


def _quantities_labelled(grid: Grid, context: Context) -> set[str]:
    """Gather the quantities that a table's labels name, wherever those stand."""
    reader = LabelReader(context, grid.decimal_mark)
    # A single letter, such as A or w, means too many things.
    return {reader.read(text).quantity for text in _labels(grid) if len(text) > 1}


def _names_of_data(grid: Grid, context: Context) -> list[str]:
    """List the strange labels that run across a summary's statistics, as its data sets would."""
    reader = LabelReader(context, grid.decimal_mark)
    header, stub = grid.rows[0].cells[1:], [row.cells[0] for row in grid.rows[1:] if row.cells]
    statistics_go_down = sum(bool(reader.read(text).quantity) for text in stub) > 1
    labels = header if statistics_go_down else stub
    return [text for text in labels if text and reader.read(text).doubt]


def _names_of_settings(grid: Grid) -> list[str]:
    """List the labels that only name sets of true values, as A, B, C and S-I, S-II do."""
    labels = _labels(grid)
    letters = [text for text in labels if re.fullmatch(r"[A-H]", text)]
    numbered = [text for text in labels if re.fullmatch(r"S-?([IVX]+|\d\d?)", text)]
    are_from_a = len(letters) > 1 and "ABCDEFGH".startswith("".join(letters))
    return letters if are_from_a else numbered


def _has_sample_sizes(grid: Grid, context: Context) -> bool:
    labels = map(LabelReader(context, grid.decimal_mark).read, _labels(grid))
    return any("n" in (*label.heads, *label.facts) for label in labels)


def _share(transcript: Transcript, kind: str) -> float:
    """Give the share of a table's numbers that have the facts which its kind needs most."""

    def is_complete(number: Number) -> bool:
        if kind == PROPERTIES:
            return bool(number.at)
        if kind == SIMULATION:
            return bool(number.n) or bool(re.fullmatch(_TELLING[kind], number.quantity))
        return True

    return sum(map(is_complete, transcript.understood)) / max(len(transcript.numbers), 1)


def _is_telling(transcript: Transcript, kind: str) -> bool:
    """Tell whether what is understood could hardly be of another kind, whatever its caption."""
    quantities = {number.quantity for number in transcript.understood}
    if kind == FITS:
        return len(quantities & set(STATISTICS) - {"sample_size", "n_parameters"}) > 1
    has_centre = bool(quantities & {"mean", "median", "quantile(0.5)"})
    return kind in (SUMMARY, PROPERTIES) and has_centre and len(quantities) > 2
