"""A table that may list data, as a passage in which each data set is one run of numbers."""

import re
from itertools import groupby, pairwise

from lifeaudit.drafting.runs import Passage
from lifeaudit.tables.document import Caption, Line

FEWEST_COUNTED = 4  # numbers that go up by one, for a row or a column to be a counter
MOST_REPEATS = 1000  # of one value, by its frequency
_NUMBER = re.compile(r"[-−]?\.?\d\S*")
_FREQUENCY = re.compile(r"(?i)\bfreq|\bcounts?\b|\b(no\.?|number) of\b|\bf(_\{?i\}?)?$")
_COUNTER = re.compile(r"(?i)\b(i|j|no|nr|s\.?no|obs|unit|item|index|year|rank|order)\b\.?|#")
_HEADING = re.compile(r"(?i)\b(data(set)?|dados|set|sample)\b")


def passage_of_table(caption: Caption, rows: list[Line]) -> tuple[Passage, list[str]]:
    """Keep what may be data in a table's rows, without its counters, and list the doubts.

    Columns under headers of their own are different things, and are never run together.
    """
    lines: list[Line] = []
    doubts: list[str] = []
    header = ""
    for are_numbers, group in groupby(_with_labels_merged(rows), key=_is_only_numbers):
        block = list(group)
        if are_numbers:
            cells = [line.text.split() for line in block]
            texts, doubt = _of_block(cells, header)
            lines += [Line(text, caption.page) for text in texts]
            doubts += [doubt] if doubt else []
        else:
            header = block[-1].text
            # The full stop keeps the lists on either side of a label apart.
            lines += [Line(f". {line.text}", caption.page) for line in block]
    if sum(_has_label(row) for row in _with_labels_merged(rows)) > 1:
        doubts.append("it is one of several labelled rows, which may be different things")
    if any(_FREQUENCY.search(_label_of(row)) for row in rows if _has_label(row)):
        return Passage([]), []
    return Passage(lines), doubts


def _is_only_numbers(line: Line) -> bool:
    return all(map(_NUMBER.fullmatch, line.text.split()))


def _label_of(row: Line) -> str:
    """Give the words before a row's first number."""
    return re.split(r"(?<!\S)[-−]?\.?\d", row.text, maxsplit=1)[0].strip()


def _has_label(row: Line) -> bool:
    """Tell whether a row is a list with a label before it that is not the name of a data set."""
    numbers = list(filter(_NUMBER.fullmatch, row.text.split()))
    label = _label_of(row)
    return len(numbers) >= FEWEST_COUNTED and bool(label) and not _HEADING.search(label)


def _with_labels_merged(rows: list[Line]) -> list[Line]:
    """Leave out the rows that only count, and join those that have the same label."""
    merged: list[Line] = []
    for row in rows:
        label = _label_of(row)
        numbers = row.text.strip().removeprefix(label)
        if _counts_up(numbers.split()):
            continue
        if merged and label and numbers and label == _label_of(merged[-1]) and _has_label(row):
            merged[-1] = merged[-1]._replace(text=f"{merged[-1].text} {numbers}")
        else:
            merged.append(row)
    return merged


def _counts_up(cells: list[str]) -> bool:
    numbers = [int(cell) for cell in cells if re.fullmatch(r"\d{1,9}", cell)]
    is_long = len(numbers) == len(cells) >= FEWEST_COUNTED
    return is_long and all(second == first + 1 for first, second in pairwise(numbers))


def _of_block(rows: list[list[str]], header: str) -> tuple[list[str], str]:
    """Give the lines of data in rows that have only numbers, and any doubt about them."""
    width = max(map(len, rows))
    columns = [[row[index] for row in rows if index < len(row)] for index in range(width)]
    kept = [column for column in columns if not _counts_up(column)]
    if _FREQUENCY.search(header):
        return _by_frequency(columns), "its second column is taken as frequencies"
    words = _COUNTER.sub("", header).split()
    is_one_variable = len(kept) == 1 or not words or _is_repeated(words, len(kept))
    has_own_numbers = len(list(filter(_NUMBER.fullmatch, words))) >= FEWEST_COUNTED
    is_titled = len(words) < len(kept) / 2 or _is_one_heading(header)
    if not (is_one_variable or is_titled or has_own_numbers):
        return [], ""
    if len(kept) < len(columns):
        return [" ".join(cell for column in kept for cell in column)], ""
    return [" ".join(row) for row in rows], ""


def _is_one_heading(header: str) -> bool:
    return len(re.findall(r"(?i)\b(?:data\s?set|data|dados|set|sample)\b", header)) == 1


def _is_repeated(words: list[str], times: int) -> bool:
    """Tell whether a header says the same over each of its columns, as "Time Time Time" does."""
    return words == words[: len(words) // times] * times if times else False


def _by_frequency(columns: list[list[str]]) -> list[str]:
    """Repeat each value of one column as often as the other says. Any other table gives nothing."""
    if len(columns) != 2 or len(columns[0]) != len(columns[1]):
        return []
    if not all(re.fullmatch(r"\d{1,4}", cell) and int(cell) <= MOST_REPEATS for cell in columns[1]):
        return []
    return [
        " ".join(value for value, count in zip(*columns, strict=True) for _ in range(int(count)))
    ]
