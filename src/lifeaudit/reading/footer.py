"""Rows at the end of a table that sum up the others."""

import re
from dataclasses import replace
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from lifeaudit.arrays import Array, quiet
from lifeaudit.errors import InputError
from lifeaudit.reading import headers, numbers
from lifeaudit.reading.column import Column, listed
from lifeaudit.reading.grid import Grid

MAX_ROWS = 8  # of a summary that has words in it
MAX_BARE_ROWS = 3  # of one that has only numbers
MAX_COLUMNS = 50  # a label stands among the first, and so does a total
MAX_LABEL = 30  # characters; a longer cell is a remark
MAX_SEARCHED = 100_000  # rows, in a table that is searched for totals in its midst
BODY = 30  # rows that show what a column usually holds
SURE = 5  # so many lifetimes do not add up to the next by chance
# In units of a cell's rounding: the spread within which a value equals the mean by chance, and
# the size below which values add up by chance.
CHANCE_SPREAD, CHANCE_SUM = 20, 200
TOTALS = headers.phrases(
    "total, totals, grand total, subtotal, sum, toplam, genel toplam, summe, gesamt, somme, suma, "
    "soma, totale, totaal, razem, итого, всего, 合计, 总计, 合計, 합계"
)
AVERAGES = headers.phrases(
    "mean, average, avg, median, ortalama, mittelwert, durchschnitt, moyenne, media, promedio, "
    "среднее, 平均"
)


class Footer(NamedTuple):
    """The last rows of a table, where they seem to sum up the others."""

    rows: int
    reason: str  # such as "it is labelled 'Total'"
    is_sure: bool = True


class _Content(Enum):
    EMPTY = auto()
    DIGITS = auto()
    WORD = auto()


def without_last(grid: Grid, rows: int) -> Grid:
    """Drop the last rows of a table, of which at least one must be left."""
    if not 0 <= rows < len(grid.lines):
        raise InputError(f"--footer takes a number of rows from 0 to {len(grid.lines) - 1}")
    end = len(grid.lines) - rows
    return replace(grid, columns=[cells[:end] for cells in grid.columns], lines=grid.lines[:end])


def left_out(grid: Grid, footer: Footer) -> Grid:
    """Drop a footer from a table, and add a note that says why and how to keep it."""
    lines = grid.lines[-footer.rows :]
    subject = f"Row {lines[0]} is" if footer.rows == 1 else f"Rows {listed(lines)} are"
    note = (
        f"{subject} left out as a summary of the others: {footer.reason}. To keep every row, give "
        "--footer 0."
    )
    return replace(without_last(grid, footer.rows), notes=(*grid.notes, note))


def find_worded(columns: list[Column]) -> Footer | None:
    """Find the longest run of last rows whose words show them to be a summary.

    Each must have a word where the rows above have digits, or be labelled as a total or a mean,
    and one must be so labelled or hold such a value.
    This comes before the columns have roles, since such a row can hide what they are.
    """
    columns = columns[:MAX_COLUMNS]
    ends = [column.texts(slice(-BODY - MAX_ROWS, None)) for column in columns]
    contents = [list(map(_content, cells)) for cells in ends]
    most_rows = min(MAX_ROWS, len(columns[0].lines) - 2)
    for rows in range(most_rows, 0, -1):
        if reason := _why_a_summary(columns, ends, contents, rows):
            return Footer(rows, reason)
    return None


def _why_a_summary(
    columns: list[Column], ends: list[list[str]], contents: list[list[_Content]], rows: int
) -> str | None:
    """Give the reason why the last `rows` rows are a summary, if they are one.

    `ends` holds the last cells of each column, and `contents` what kind of cell each is.
    """
    last_rows = range(-rows, 0)
    labels_by_row, have_words = [], []
    for row in last_rows:
        labels_by_row.append([cells[row] for cells in ends if _is_label(cells[row], cells[:-rows])])
        have_words.append(any(_is_word_under_digits(kinds, row, rows) for kinds in contents))
        if not (labels_by_row[-1] or have_words[-1]):
            return None

    labels = [label for in_row in labels_by_row for label in in_row]
    statistics = [
        f"the {statistic} of column {column}"
        for column in columns
        for row in last_rows
        if (statistic := _statistic_in(column, row, rows))
    ]
    subject = "it" if rows == 1 else "one"
    begins_with_total = any(headers.key(label) in TOTALS for label in labels_by_row[0])
    if labels and (statistics or all(have_words) or begins_with_total):
        return f"{subject} is labelled {labels[0]!r}"
    if statistics and len(columns[0].lines) - rows > 2:
        return f"{subject} holds {statistics[0]}"
    return None


def _content(cell: str) -> _Content:
    if cell.lower() in numbers.MISSING:
        return _Content.EMPTY
    has_digits = re.search(r"\d|∞|^[-+]?inf", cell, re.IGNORECASE)
    return _Content.DIGITS if has_digits else _Content.WORD


def _is_word_under_digits(contents: list[_Content], row: int, footer_rows: int) -> bool:
    """Tell whether a column has a word in this row, and digits in every row above the footer."""
    if contents[row] is not _Content.WORD:
        return False
    return all(content is _Content.DIGITS for content in contents[:-footer_rows])


def _is_label(cell: str, cells_above: list[str]) -> bool:
    """Tell whether a cell labels its row as a total or a mean.

    Among a few categories, such as good and average, the word is one more of them.
    """
    above = list(filter(None, cells_above))
    holds_categories = len(set(above)) < len(above) and _content(above[0]) is _Content.WORD
    if len(cell) > MAX_LABEL or cell in above or holds_categories:
        return False
    return headers.key(cell) in TOTALS | AVERAGES


@quiet
def _statistic_in(column: Column, row: int, footer_rows: int) -> str | None:
    """Give "sum" or "mean" if a cell is, to its digits, that of the values above the footer.

    `row` counts from the end, so -1 is the last.
    """
    values = _values_despite_words(column, footer_rows)
    if values is None or len(values) - footer_rows < 2 or not np.isfinite(values[row]):
        return None
    value, above = values[row], values[:-footer_rows]
    total = above.sum()
    if not np.isfinite(total):  # asked first, to spare a long column a copy
        above = above[np.isfinite(above)]
        total = above.sum()
    if len(above) < 2:
        return None
    rounding = _rounding(column, row, value)
    if abs(total - value) <= rounding and value > above.max():
        return "sum"
    if abs(total / len(above) - value) <= rounding:
        is_beyond_chance = np.ptp(above) > CHANCE_SPREAD * rounding and not column.is_few_valued
        return "mean" if is_beyond_chance else None
    return None


def _values_despite_words(column: Column, footer_rows: int) -> Array | None:
    """Give a column's numbers, with NaN for each word in the footer; or None if it has none."""
    if column.values is not None or not column.is_numeric:
        return column.values
    footer = slice(-footer_rows, None)
    cells = column.stored.copy()
    # The first cell stands in for each word while the column is read.
    cells[footer] = [
        cell if numbers.looks_numeric(cell) else cells[0] for cell in cells[footer].tolist()
    ]
    values = Column(replace(column.grid, header=None, columns=[cells]), 0).values
    if values is not None:
        are_words = [not numbers.looks_numeric(cell) for cell in column.texts(footer)]
        values[footer][are_words] = np.nan
    return values


def _rounding(column: Column, row: int, value: float = 0) -> float:
    """Give half a unit of a cell's last digit (0.005 for 12.34), plus float error in `value`."""
    text = column.texts([row])[0].removesuffix("e0")
    if "e" in text.lower():
        return 1e-4 * abs(value)
    if column.is_clock:
        unit = 1 / 60
    elif decimals := re.search(rf"\{column.mark}(\d+)$", text):
        unit = 10.0 ** -len(decimals[1])
    else:
        unit = 1.0
    return 0.5 * unit + 1e-9 * abs(value)


def find_bare(time: Column) -> Footer | None:
    """Find last rows with no label, of which the first is the sum or mean of the times above."""
    size = len(time.lines)
    for rows in range(min(MAX_BARE_ROWS, size - 3), 0, -1):
        statistics = [_statistic_in(time, row, rows) for row in range(-rows, 0)]
        if not statistics[0]:
            continue
        has_sum_of_many = "sum" in statistics and size - rows >= SURE
        # A lifetime often equals the mean by chance, so further up it counts only if it stands out.
        if rows == 1 or has_sum_of_many or _has_more_digits_than_those_above(time, -rows):
            is_sure = (
                has_sum_of_many
                and all(statistics)
                and _is_too_precise_for_chance(time, statistics.index("sum") - rows)
            )
            return Footer(rows, f"it holds the {statistics[0]} of column {time}", is_sure)
    return None


def _is_too_precise_for_chance(column: Column, row: int) -> bool:
    """Tell whether a sum has three digits or more. Small whole numbers may add up by chance."""
    return column.values is not None and column.values[row] > CHANCE_SUM * _rounding(column, row)


def _has_more_digits_than_those_above(column: Column, row: int) -> bool:
    """Tell whether a cell has more decimals than the BODY above it. `row` counts from the end."""
    rows_above = range(-min(BODY, len(column.lines)), row)
    return _rounding(column, row) < min(_rounding(column, above) for above in rows_above)


def totals_within(spare: list[Column], time: Column | None) -> list[str]:
    """Warn of rows in the midst of a table that seem to be totals, and yet are read as units."""
    advice = "Remove any row that sums up others; if there is none, give --footer 0."
    for column in spare[:MAX_COLUMNS]:
        if complaint := _labelled_totals(column):
            return [f"{complaint} {advice}"]
    if time and (complaint := _sum_of_the_others(time)):
        return [f"{complaint} {advice}"]
    return []


def _labelled_totals(column: Column) -> str | None:
    """Name the rows that a column labels as totals, unless they are many enough for a category."""
    if column.typed or len(column.lines) > MAX_SEARCHED:
        return None
    are_totals = column.for_each_row(
        lambda cell: len(cell) < MAX_LABEL and headers.key(cell) in TOTALS
    )
    if not 0 < are_totals.sum() <= len(are_totals) / 3:
        return None
    label, rows = column.texts(are_totals)[0], listed(column.lines[are_totals], 8)
    return f"Column {column} says {label!r} in row {rows}, which is read as a unit."


def _sum_of_the_others(time: Column) -> str | None:
    """Name the row whose time is the sum of all others, if it is above those of a bare footer."""
    if time.values is None or not SURE < len(time.lines) <= MAX_SEARCHED:
        return None
    times = np.nan_to_num(time.values, posinf=0, neginf=0)
    row = int(times.argmax())
    longest = times[row]
    if row >= len(times) - MAX_BARE_ROWS or longest <= 0:
        return None
    if abs(times.sum() - 2 * longest) <= _rounding(time, row, longest):
        return f"Row {time.lines[row]} is read as a unit, but holds the sum of column {time}."
    return None
