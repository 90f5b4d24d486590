"""The one algorithm that turns a printed table into its transcript.

A label states facts. A number takes the facts of the labels above it, beside it and over its
section. The steps, each in its module:

    roles, blocks      which rows are headers, headings and results
    headers, columns   what each column's headers say, and which columns hold labels
    stubs              what each row's labels say
    readings           the facts of each number, and which is which within a cell
    records, truths    what only several numbers together can tell

Each number comes back with its own meaning or with none, as a misreading would be an accusation.
"""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import replace
from pathlib import Path

from lifeaudit.errors import InputError
from lifeaudit.reading.grid import Format
from lifeaudit.reading.reader import blaming
from lifeaudit.tables.blocks import blocks
from lifeaudit.tables.context import Context
from lifeaudit.tables.facts import (
    AT,
    DATA,
    FORMULA,
    LEVEL,
    METHOD,
    MODEL,
    P_VALUE,
    PARAMETER,
    QUANTITY,
    SECOND,
    TRUE,
    N,
    true_values,
    value_of,
)
from lifeaudit.tables.grid import Grid
from lifeaudit.tables.phrases import LabelReader
from lifeaudit.tables.ragged import with_rows_placed
from lifeaudit.tables.readings import Reading, readings_of
from lifeaudit.tables.records import sort_into_fits
from lifeaudit.tables.sheet import Sheet
from lifeaudit.tables.sources import read_grid
from lifeaudit.tables.transcript import ESTIMATE, Number, Position, Transcript
from lifeaudit.tables.transcript_file import is_transcript, transcript_of
from lifeaudit.tables.truths import pool_true_values

SMALLEST_SAMPLE = 10  # a whole number from here on, among results with decimals, may be an n


def read_table(path: str | Path, form: Format | None, context: Context) -> Transcript:
    """Read a printed table from a file. A file that is a transcript already is taken as it is."""
    with blaming(path):
        grid = read_grid(path, form, LabelReader(context).is_one_label)
        if is_transcript(grid):
            return transcript_of(grid, context)
        transcript = transcribe(grid, context)
        if not transcript.numbers:
            reasons = " ".join(transcript.unread[:3])
            raise InputError(
                f"has no numbers to check: it needs a header and results. {reasons}".strip()
            )
    return transcript


def transcribe(grid: Grid, context: Context) -> Transcript:
    """Return a line for each number of a grid, with what it is, if its labels are understood."""
    sheet = Sheet(with_rows_placed(Sheet(grid, context)), context)
    by_block, notes = [], []
    for block in blocks(sheet):
        readings, not_numbers = readings_of(sheet, block)
        by_block.append(readings)
        notes += not_numbers
    readings = [reading for block_readings in by_block for reading in block_readings]
    if AT in sheet.kind.facts and PARAMETER in sheet.kind.facts:
        pool_true_values(readings)
    for reading in readings:
        _complete(sheet, reading)
    if MODEL in sheet.kind.facts:
        sort_into_fits(sheet, by_block)
    if N in sheet.kind.facts:
        _doubt_sample_sizes(sheet, readings)
    _doubt_twins(readings)
    numbers = [_number(sheet, reading) for reading in readings]
    return Transcript(numbers, [*_sentences(sheet, readings), *dict.fromkeys(notes)], sheet.grid)


def _complete(sheet: Sheet, reading: Reading) -> None:
    """Put a number's quantity in its final form, or say what it lacks."""
    kind, parameters = sheet.kind, sheet.context.parameters
    facts, quantity = reading.label.facts, reading.label.quantity
    arguments = [topic for topic in dict.fromkeys(kind.letters.values()) if topic in facts]
    if not quantity and len(arguments) == 1:  # under u alone stand quantiles
        names = [name for name, topic in kind.arguments.items() if topic == arguments[0]]
        quantity = names[0] if len(names) <= 2 else ""
    argument = kind.arguments.get(quantity, LEVEL)
    if argument in arguments:
        quantity = f"{quantity}({facts[argument]:g})"
        arguments.remove(argument)
    elif argument != LEVEL:
        reading.doubt(f"it is not said at which {argument} the {quantity} is")
    if arguments and quantity:
        reading.doubt(f"their labels give a {arguments[0]}, which {quantity} does not have")
    if TRUE in facts and len(parameters) == 1:
        reading.state(value_of(parameters[0]), facts[TRUE])
    elif TRUE in facts:
        reading.doubt("it is not said which parameter the true value is of")
    if quantity == P_VALUE:
        reading.doubt(
            "it is not clear which test the p-value is of; `columns` can say, as in "
            f"{{{reading.column.title or 'p-value'}: ks_p}}"
        )
    if not quantity:
        title = reading.column.title
        how = "give `show`, as in [" + kind.example + "]"
        if kind.estimate == ESTIMATE:
            how = f"`columns` can say, as in {{{title}: {kind.example}}}"
        reading.doubt(f"it is not said what they are; {how}")
    if N in facts and (float(facts[N]) % 1 or not 0 < float(facts[N]) < 1e12):
        reading.doubt(f"{facts[N]:g} is no sample size")
    reading.state(QUANTITY, kind.estimate if quantity == ESTIMATE else quantity)
    reading.label = reading.label.without(SECOND, TRUE)
    if kind.arguments.get(quantity) != LEVEL:
        reading.label = reading.label.without(LEVEL)


def _doubt_sample_sizes(sheet: Sheet, readings: list[Reading]) -> None:
    """Give no meaning to a whole number among results with decimals, as it may be a stray n."""
    whole = [reading for reading in readings if reading.entry.text.isdigit()]
    if 2 * len(whole) > len(readings):
        return
    for reading in whole:
        size = int(reading.entry.text)
        may_be_per_cent = reading.quantity.startswith(tuple(sheet.kind.percent)) and size <= 100
        if size >= SMALLEST_SAMPLE and not may_be_per_cent:
            reading.doubt("they are whole numbers, and may be sample sizes")


def _doubt_twins(readings: list[Reading]) -> None:
    """Give no meaning to different numbers that have the very same facts."""
    twins: dict[Hashable, list[Reading]] = defaultdict(list)
    for reading in readings:
        if reading.quantity:
            number = _facts(reading)
            twins[
                number.quantity,
                number.parameter,
                number.model,
                number.formula,
                number.data,
                number.method,
                number.n,
                number.level,
                frozenset(number.at.items()),
            ].append(reading)
    for same in twins.values():
        if len({reading.entry.text for reading in same}) > 1:
            for reading in same:
                reading.doubt("nothing that is understood tells some numbers apart")


def _facts(reading: Reading) -> Number:
    facts = reading.label.facts
    return Number(
        reading.entry.text,
        quantity=reading.quantity,
        parameter=reading.fact(PARAMETER),
        model=reading.fact(MODEL),
        data=reading.fact(DATA),
        method=reading.fact(METHOD),
        n=int(facts[N]) if N in facts else None,
        at=true_values(facts),
        level=float(facts[LEVEL]) if LEVEL in facts else None,
        formula=reading.fact(FORMULA),
    )


def _number(sheet: Sheet, reading: Reading) -> Number:
    column, entry = reading.column.index, reading.entry
    place = f"row {sheet.grid.rows[reading.row].number} column {column + 1}"
    position = Position(reading.row, column, entry.start, entry.end)
    return replace(_facts(reading), place=place, position=position)


def _sentences(sheet: Sheet, readings: list[Reading]) -> list[str]:
    """Write a sentence for each reason why some numbers have no meaning."""
    rows: dict[str, list[int]] = defaultdict(list)
    for reading in readings:
        if reading.label.doubt:
            rows[reading.label.doubt].append(sheet.grid.rows[reading.row].number)
    sentences = []
    for reason, numbers in rows.items():
        first, last = min(numbers), max(numbers)
        where = f"row {first}" if first == last else f"rows {first} to {last}"
        sentences.append(f"Numbers in {where} are left: {reason}.")
    return sentences
