"""A grid whose cells have been told apart into numbers and words."""

import re
from collections.abc import Iterable, Sequence
from functools import cached_property

from lifeaudit.tables.context import Context
from lifeaudit.tables.entries import Entry, entries, is_nothing
from lifeaudit.tables.grid import Grid
from lifeaudit.tables.language.facts import (
    AT,
    COUNTER,
    DATA,
    LEVEL,
    METHOD,
    PARAMETER,
    WORDED,
    Label,
    N,
)
from lifeaudit.tables.language.phrases import LabelReader

_INFINITE = re.compile(r"[(\[]?[-−+]?(∞|(?i:inf))[)\]]?")
ROUND_DECIMALS = 2  # a value that was chosen, and not computed, seldom has more


def decimals(entry: Entry) -> int:
    """Count the decimals that matter: 0.250 has two, and a fraction such as 1/3 has none."""
    digits, _, exponent = entry.text.lower().partition("e")
    if entry.worked_out:
        return 0
    return max(len(digits.partition(".")[2].rstrip("0")) - int(exponent or 0), 0)


def are_whole(numbers: Iterable[Entry]) -> bool:
    """Say whether all these numbers are printed without a sign or a decimal point."""
    return all(entry.text.isdigit() for entry in numbers)


def are_round(numbers: Iterable[Entry]) -> bool:
    """Say whether all these numbers look chosen, as true values do, rather than computed."""
    return all(decimals(entry) <= ROUND_DECIMALS for entry in numbers)


def count_up(numbers: Sequence[Entry]) -> bool:
    """Say whether some numbers are 1, 2, 3 and so on, as those that only number the rows are."""
    texts = [entry.text for entry in numbers]
    return len(texts) > 1 and texts == [str(count) for count in range(1, len(texts) + 1)]


def takes_numbers(label: Label) -> bool:
    """Say whether a label heads numbers that are facts, as n and α do, and Method does not."""
    return bool(label.heads) and label.heads[-1] not in (*WORDED, COUNTER)


class Sheet:
    """A grid, with the reader of its labels. Rows and columns are given by their indices."""

    def __init__(self, grid: Grid, context: Context) -> None:
        self.grid, self.context = grid, context
        self.labels = LabelReader(context, grid.decimal_mark)
        self.kind = self.labels.kind
        self.width = max((len(row.cells) for row in grid.rows if not row.ragged), default=1)

    def cells(self, row: int) -> list[str]:
        """Return a row's cells. Of a ragged row, only a label at its start has a known place."""
        if not 0 <= row < len(self.grid.rows):
            return [""] * self.width
        cells = self.grid.rows[row].cells
        if not self.grid.rows[row].ragged:
            return [*cells, *[""] * (self.width - len(cells))]
        first = " ".join(filter(None, cells))
        if any(map(self.numbers, cells)):
            first = cells[0] if self.is_words(cells[0]) else ""
        return [first, *[""] * (self.width - 1)]

    def line(self, row: int) -> str:
        """Return all the text of a row."""
        return " ".join(filter(None, self.grid.rows[row].cells))

    def numbers(self, text: str) -> list[Entry]:
        """Return the numbers in a cell, and none if it is a label such as n = 50."""
        listed = entries(text, self.grid.decimal_mark) or []
        names = {entry.name for entry in listed} - {""}
        # Where a table has true values, α = 1 states one. Elsewhere it is an estimate.
        is_label = bool(names) and (self.kind.states(AT) or names == {N})
        return [] if is_label else [entry for entry in listed if entry.text]

    def is_words(self, text: str) -> bool:
        """Say whether a cell has a label: not numbers, a dash, or ∞."""
        is_blank = is_nothing(text) or entries(text, self.grid.decimal_mark) == []
        return not (is_blank or self.numbers(text) or _INFINITE.fullmatch(text))

    def is_label(self, text: str) -> bool:
        """Say whether a cell of a header or a stub says anything, in words or in numbers."""
        return self.is_words(text) or bool(self.numbers(text))

    def words_in(self, row: int) -> dict[int, str]:
        """Return a row's cells of words, by their columns."""
        return {column: text for column, text in enumerate(self.cells(row)) if self.is_words(text)}

    def numbers_in(self, row: int) -> dict[int, list[Entry]]:
        """Return the numbers of a row, by their cells."""
        cells = self.grid.rows[row].cells if 0 <= row < len(self.grid.rows) else []
        return {
            column: self.numbers(text) for column, text in enumerate(cells) if self.numbers(text)
        }

    def numbers_under(self, column: int, rows: Iterable[int]) -> list[Entry]:
        """Return all the numbers that a column has in these rows."""
        return [entry for row in rows for entry in self.numbers(self.cells(row)[column])]

    def is_wordy(self, row: int) -> bool:
        """Say whether a row has words and no numbers."""
        return bool(self.words_in(row)) and not self.numbers_in(row)

    def repeats_a_label(self, row: int) -> bool:
        """Say whether a row of words has some label twice, as one under spanning headers does."""
        texts = list(self.words_in(row).values())
        return self.is_wordy(row) and len(set(texts)) < len(texts)

    def is_wrapped(self, upper: str, lower: str) -> bool:
        """Say whether two cells of a header are one label, as "Std." above "Error" is."""
        if not (self.is_words(upper) and self.is_words(lower)):
            return False
        read, text = self.labels.read, f"{upper} {lower}"
        if read(text).doubt or DATA in read(text).facts:
            return False
        needs_the_other = read(upper).doubt or read(lower).doubt or lower.startswith("(")
        # "MLE" above "Estimate" is one term too, as is α̂ above ML, but the first may span more.
        may_span = read(upper).facts.keys() & {METHOD, PARAMETER}
        is_one_name = self.labels.words.is_one_term(text) and not may_span
        return bool(needs_the_other or is_one_name)

    def is_point(self, text: str) -> bool:
        """Say whether a cell has true values in brackets, as many as some header has names."""
        is_bracketed = text.startswith("(") and text.endswith(")")
        if not (is_bracketed and self.kind.states(AT) and self.order):
            return False
        return len(self.labels.numbers(text)) == len(self.order)

    @cached_property
    def order(self) -> tuple[str, ...]:
        """The topics of the values in a label such as (0.5, 2), from a header such as (α, β)."""
        texts = (text for row in range(len(self.grid.rows)) for text in self.words_in(row).values())
        orders = {self.labels.read(text).heads for text in texts if re.search(r"[,;]", text)}
        orders = {order for order in orders if len(order) > 1}
        return orders.pop() if len(orders) == 1 else ()

    def stated_by(self, text: str, topics: Sequence[str]) -> Label:
        """Return what numbers say under a heading: 50 under n, or (1, 2) under (α, β)."""
        if text in self.context.columns:
            return self.labels.read(text)
        values = self.labels.numbers(text)
        if len(values) > 1 and len(values) != len(topics):
            topics = self.order
        if len(values) > 1 and len(values) != len(topics):
            example = ", ".join(self.context.parameters)
            return Label(doubt=f"{text!r} needs a header such as ({example}) to give its order")
        if not values or len(values) != len(topics):
            return self.labels.not_understood(text)
        if list(topics) == [LEVEL] and values[0] > 1:
            values = [values[0] / 100]
        return Label(dict(zip(topics, values, strict=True)))
