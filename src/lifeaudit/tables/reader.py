"""The one algorithm that turns a printed table into its transcript.

A label states facts. A number takes the facts of the labels above it, beside it and over its
section. It comes back with its own meaning or with none, as a misreading would be an accusation.

    language/   what one label says
    layout/     which labels stand over and beside each cell
    meaning/    what each number is, from its labels and from the numbers around it

Kinds of table differ only in their part of vocabulary.yaml. A step that needs some fact, as the
sorting into fits needs models, runs for any kind whose labels may state it.
"""

from collections import defaultdict
from pathlib import Path

from lifeaudit.errors import InputError
from lifeaudit.reading.grid import Format
from lifeaudit.reading.reader import blaming
from lifeaudit.tables.context import Choice, Context
from lifeaudit.tables.grid import Grid
from lifeaudit.tables.language.facts import (
    AT,
    DATA,
    FORMULA,
    HEADING,
    LEVEL,
    METHOD,
    MODEL,
    PARAMETER,
    N,
    true_values,
)
from lifeaudit.tables.language.phrases import LabelReader
from lifeaudit.tables.layout.blocks import blocks
from lifeaudit.tables.layout.ragged import with_rows_placed
from lifeaudit.tables.layout.sheet import Sheet
from lifeaudit.tables.meaning.cells import with_quantities
from lifeaudit.tables.meaning.completion import complete
from lifeaudit.tables.meaning.fits import sort_into_fits
from lifeaudit.tables.meaning.guards import doubt_the_suspicious
from lifeaudit.tables.meaning.readings import Reading, readings_of
from lifeaudit.tables.meaning.truths import pool_true_values
from lifeaudit.tables.sources import read_grid
from lifeaudit.tables.transcript import Number, Position, Transcript
from lifeaudit.tables.transcript_file import is_transcript, transcript_of


def read_table(
    path: str | Path, form: Format | None, context: Context, choice: Choice | None = None
) -> Transcript:
    """Read a printed table from a file, or the chosen table of a whole paper.

    A file that is a transcript already is taken as it is.
    """
    with blaming(path):
        grid = read_grid(path, form, LabelReader(context).is_one_label, choice)
        if not choice and is_transcript(grid):
            return transcript_of(grid, context)
        transcript = transcribe(grid, context)
        if not transcript.numbers:
            problem = "has no numbers to check: it needs a header, and results below it."
            if choice:
                problem = f"table {choice.table}: {problem}"
            raise InputError(" ".join([problem, *transcript.unread[:3]]))
    return transcript


def transcribe(grid: Grid, context: Context) -> Transcript:
    """Return a line for each number of a grid, with what it is if its labels are understood."""
    sheet = Sheet(with_rows_placed(Sheet(grid, context)), context)
    by_block, notes = [], []
    for block in blocks(sheet):
        in_block, not_numbers = readings_of(sheet, block)
        by_block.append(with_quantities(sheet, in_block))
        notes += not_numbers
    readings = [reading for in_block in by_block for reading in in_block]

    if sheet.kind.states(AT) and sheet.kind.states(PARAMETER):
        pool_true_values(readings)
    for reading in readings:
        complete(sheet, reading)
    if sheet.kind.states(MODEL):
        sort_into_fits(sheet, by_block)
    else:
        _take_headings_for_data_sets(readings)
    doubt_the_suspicious(sheet, readings)

    numbers = [_number(sheet, reading) for reading in readings]
    return Transcript(numbers, [*_sentences(sheet, readings), *dict.fromkeys(notes)], sheet.grid)


def _take_headings_for_data_sets(readings: list[Reading]) -> None:
    for reading in readings:
        if reading.fact(HEADING):
            reading.state(DATA, reading.fact(HEADING))


def _number(sheet: Sheet, reading: Reading) -> Number:
    facts, entry, column = reading.label.facts, reading.entry, reading.column.index
    return Number(
        entry.text,
        quantity=reading.quantity,
        parameter=reading.fact(PARAMETER),
        model=reading.fact(MODEL),
        data=reading.fact(DATA),
        method=reading.fact(METHOD),
        n=int(facts[N]) if N in facts else None,
        at=true_values(facts),
        level=float(facts[LEVEL]) if LEVEL in facts else None,
        place=f"row {sheet.grid.rows[reading.row].number} column {column + 1}",
        formula=reading.fact(FORMULA),
        position=Position(reading.row, column, entry.start, entry.end),
    )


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
