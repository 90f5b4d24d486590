"""What each row of a table is: a header, a section's heading, results, or part of the page."""

import re
from collections.abc import Sequence
from enum import Enum, auto

from lifeaudit.tables.facts import (
    ANYTHING,
    AT,
    COUNTER,
    DATA,
    LEVEL,
    METHOD,
    MODEL,
    PARAMETER,
    QUANTITY,
    Label,
    N,
    true_values,
)
from lifeaudit.tables.sheet import Sheet, are_round, are_whole, takes_numbers
from lifeaudit.tables.vocabulary import line_pattern

LONGEST_HEADER = 3  # words that are not understood; more are a title
_RUNNING_HEAD = re.compile(r"\d{1,4}(\s+[^\s\d=]+){3,}|([^\s\d=]+\s+){3,}\d{2,4}")


class Role(Enum):
    HEADER = auto()
    SECTION = auto()  # a title, or a heading that is true of the rows below it
    BODY = auto()
    PAGE = auto()  # a page's number or running head, which is no part of the table


def roles(sheet: Sheet) -> list[Role]:
    """Return the role of each row, from top to bottom."""
    classifier = _Classifier(sheet)
    for row in range(len(sheet.grid.rows)):
        classifier.add(row)
    return classifier.roles


def line_of(sheet: Sheet, row: int) -> str:
    """Return all the text of a row."""
    return " ".join(filter(None, sheet.grid.rows[row].cells))


def wrapped(sheet: Sheet, upper: str, lower: str) -> bool:
    """Say whether two cells of a header are one label, as "Std." above "Error" is."""
    if not (sheet.is_words(upper) and sheet.is_words(lower)):
        return False
    read, whole = sheet.labels.read, f"{upper} {lower}"
    if read(whole).doubt or DATA in read(whole).facts:
        return False
    is_one_name = sheet.labels.words.is_one_term(whole) and METHOD not in read(whole).facts
    return bool(read(upper).doubt or read(lower).doubt or lower.startswith("(") or is_one_name)


def _sets_the_scene(label: Label) -> bool:
    """Say whether a label states only true values, n, a level or the data set."""
    others = (
        len(label.facts)
        - len(true_values(label.facts))
        - len(label.facts.keys() & {N, LEVEL, DATA})
    )
    return not others and not label.doubt and label.heads in ((), (COUNTER,))


class _Classifier:
    """Goes down a table, and remembers the header that it last passed."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet, self.read = sheet, sheet.labels.read
        self.roles: list[Role] = []
        self.header: list[int] = []
        self.body: list[int] = []  # since that header

    def add(self, row: int) -> None:
        role = self._role(row)
        self.roles.append(role)
        if role is Role.HEADER and self.body:
            self.header, self.body = [], []
        if role is Role.HEADER:
            self.header.append(row)
        if role is Role.BODY:
            self.body.append(row)

    def _role(self, row: int) -> Role:
        words, numbers = self.sheet.words_in(row), self.sheet.numbers_in(row)
        if self._is_of_the_page(row):
            return Role.PAGE
        if line_pattern("caption").search(line_of(self.sheet, row)):
            return Role.SECTION
        if self._is_label_alone(row):
            return Role.BODY
        if numbers and not self.sheet.grid.rows[row].ragged:
            return self._role_with_numbers(row)
        if numbers or not words:
            return Role.BODY
        if len(words) == 1:
            ((column, text),) = words.items()
            return Role.HEADER if self._one_label_heads(row, column, text) else Role.SECTION
        return Role.HEADER if self._labels_head(row, words) else Role.SECTION

    def _header_labels(self) -> list[Label]:
        return [
            self.read(text) for row in self.header for text in self.sheet.words_in(row).values()
        ]

    def _is_of_the_page(self, row: int) -> bool:
        line = line_of(self.sheet, row)
        if re.fullmatch(r"[-–]? ?\d{1,4} ?[-–]?", line):
            return self._is_page_number(row)
        numbers = [entry for cell in self.sheet.numbers_in(row).values() for entry in cell]
        if (
            not are_whole(numbers)
            or not self.read(line).doubt
            or line in self.sheet.context.columns
        ):
            return False
        if line_pattern("page").search(line):
            return len(numbers) <= 2 and not self.sheet.labels.is_model(self.sheet.cells(row)[0])
        if not self.header or not _RUNNING_HEAD.fullmatch(line):
            return False
        # A row with one whole number looks the same, but its neighbours are then like it.
        neighbours = (self.sheet.numbers_in(other) for other in (row - 1, row + 1))
        return not numbers or all(
            cells.keys() != self.sheet.numbers_in(row).keys() for cells in neighbours
        )

    def _is_page_number(self, row: int) -> bool:
        """Say whether a lone whole number is neither a centred label nor a result."""
        if self.sheet.grid.rows[row].ragged or not self.header:
            return True
        column = next(column for column, text in enumerate(self.sheet.cells(row)) if text)
        others = [other for other in self._rows_under_header(row) if other != row]
        numbers = self.sheet.numbers_under(column, others)
        title = self._title(column)
        if not (takes_numbers(title) or title.heads in ((COUNTER,), (DATA,))):
            return not (title.quantity and are_whole(numbers))
        beside = [
            self.sheet.cells(other)[column] for other in (row - 1, row + 1) if other in others
        ]
        first = next(
            other for other in [*others, row] if other == row or self.sheet.numbers_in(other)
        )
        labels_start_groups = (
            bool(self.sheet.cells(first)[column]) and len(self.sheet.numbers_in(first)) > 1
        )
        return first < row and (labels_start_groups or any(beside))

    def _rows_under_header(self, row: int) -> list[int]:
        """Return the rows of the body so far, and those with numbers that follow straight on."""
        rows, following = list(self.body), row + 1
        while self.sheet.numbers_in(following):
            rows.append(following)
            following += 1
        return rows

    def _title(self, column: int) -> Label:
        texts = (self.sheet.cells(row)[column] for row in reversed(self.header))
        return self.read(next(filter(self.sheet.is_words, texts), ""))

    def _is_label_alone(self, row: int) -> bool:
        """Say whether a row without results only labels the rows around it, or has lost them."""
        words, cells = self.sheet.words_in(row), self.sheet.cells(row)
        if not self.header or not words or self.sheet.numbers_in(row):
            return False
        labels = [self.read(text) for column, text in words.items() if column]
        is_model = self.sheet.labels.is_model(cells[0])
        if any(cell and not self.sheet.is_words(cell) for cell in cells[1:]):  # dashes, or ∞
            return all(label.doubt for label in labels)
        if is_model and all(label.doubt for label in labels):
            return (
                bool(labels) or not self.sheet.cells(row + 1)[0] or self._title(0).heads == (MODEL,)
            )
        return all(self._fits_its_column(row, column, text) for column, text in words.items())

    def _fits_its_column(self, row: int, column: int, text: str) -> bool:
        """Say whether a label is of the sort that its column has, with blanks beside it there."""
        if self.sheet.cells(row + 1)[column] and not re.fullmatch(r"\(.*\)", text):
            return False
        if not self.sheet.numbers_in(row + 1) or self.sheet.numbers_under(
            column, self._rows_under_header(row)
        ):
            return False
        label, title = self.read(text), self._title(column)
        if label.facts.keys() & {DATA} and title.heads != (DATA,):
            return False
        others = (self.sheet.cells(other)[column] for other in self._rows_under_header(row))
        topics = {topic for other in others if other for topic in self.read(other).facts}
        is_unlike_the_rest = topics and label.facts and not topics & label.facts.keys()
        names_models = MODEL in self.sheet.kind.facts and title.heads in ((), (MODEL,))
        return not title.facts and (names_models or not is_unlike_the_rest)

    def _role_with_numbers(self, row: int) -> Role:
        """Tell a row of results from one whose numbers are facts, as in `n  50  100`."""
        cells, numbers = self.sheet.cells(row), self.sheet.numbers_in(row)
        labels = [self.read(text) for text in self.sheet.words_in(row).values()]
        order = self.sheet.order if AT in self.sheet.kind.facts else ()
        are_points = order and all(
            len(self.sheet.labels.numbers(cells[column])) == len(order)
            and cells[column].endswith(")")
            and cells[column].lstrip().startswith("(")
            for column in numbers
        )
        if are_points and not labels and len(numbers) == 1:
            (column,) = numbers
            is_in_its_column = (
                self._title(column).heads == order and not self.sheet.cells(row + 1)[column]
            )
            return Role.BODY if is_in_its_column else Role.SECTION
        if not all(label.heads for label in labels) or (
            AT not in self.sheet.kind.facts and not self._is_open()
        ):
            return Role.BODY
        if not labels:
            is_header = (are_points and self._is_open()) or self._completes_header(row)
        else:
            is_header = self._heads_its_numbers(row, labels[-1])
        return Role.HEADER if is_header else Role.BODY

    def _is_open(self) -> bool:
        """Say whether the rows just above are a header."""
        return bool(self.header) and not self.body

    def _completes_header(self, row: int) -> bool:
        """Say whether a row of numbers alone gives the values of a name that spans them."""
        numbers = self.sheet.numbers_in(row)
        if not self._is_open() or self.sheet.cells(row)[0]:
            return False
        above = self.sheet.words_in(self.header[-1])
        over = [self.read(above[column]) for column in numbers if column in above]
        over = over or [self.read(text) for text in list(above.values())[-1:]]
        header_goes_on = not self.sheet.numbers_in(row + 1) and bool(self.sheet.words_in(row + 1))
        is_spanned = len(numbers) > len(over) or (len(above) == 1 and header_goes_on)
        arguments = self.sheet.kind.arguments
        want_values = all(takes_numbers(label) or label.quantity in arguments for label in over)
        look_chosen = all(
            len(cell) == 1 and float(cell[0].text.lstrip("<>")) > 0 for cell in numbers.values()
        )
        return bool(over) and want_values and look_chosen and is_spanned

    def _heads_its_numbers(self, row: int, last: Label) -> bool:
        """Say whether a row's last label says what its numbers are, as n does in `n 50 100`."""
        if AT not in self.sheet.kind.facts:
            return False
        numbers, words = self.sheet.numbers_in(row), self.sheet.words_in(row)
        if PARAMETER not in last.facts:
            return (
                min(numbers) > min(words)
                and (takes_numbers(last) or not self.body or last.heads != (COUNTER,))
                and not self._counts_a_row(last)
            )
        # Beside a parameter's symbol they may be its estimates.
        header = self._header_labels()
        has_results = any(
            label.facts.keys() & {QUANTITY, METHOD} or label.heads in ((PARAMETER,), (ANYTHING,))
            for label in header
        )
        return not has_results and all(are_round(cell) for cell in numbers.values())

    def _counts_a_row(self, label: Label) -> bool:
        return label.heads == (COUNTER,) and any(other.quantity for other in self._header_labels())

    def _repeats(self, row: int) -> bool:
        """Say whether a row has some label twice, as the one under spanning headers does."""
        texts = list(self.sheet.words_in(row).values())
        return len(set(texts)) < len(texts) and not self.sheet.numbers_in(row)

    def _is_partly_spanned(self, row: int, column: int) -> bool:
        """Say whether a cell is merged over some columns, and leaves others on its right."""
        spans = (span for span in self.sheet.grid.spans if (span.top, span.left) == (row, column))
        return any(
            span.left < span.right and (span.left > 1 or span.right < self.sheet.width - 1)
            for span in spans
        )

    def _one_label_heads(self, row: int, column: int, text: str) -> bool:
        """Say whether the only label of a row is part of a header, and not a section's heading."""
        label, sheet = self.read(text), self.sheet
        above = sheet.cells(self.header[-1])[column] if self._is_open() else ""
        below_is_words = bool(sheet.words_in(row + 1)) and not sheet.numbers_in(row + 1)
        if wrapped(sheet, above, text) or (
            below_is_words and wrapped(sheet, text, sheet.cells(row + 1)[column])
        ):
            return True
        if label.heads and not label.facts and label.heads not in ((ANYTHING,), (COUNTER,)):
            return column > 0 or not self.body
        if column == 0:
            return sheet.width == 1 and not self.header
        if not below_is_words:
            return self._heads_the_numbers_below(row, column, label)
        if self._is_partly_spanned(row, column) or (
            self._repeats(row + 1) and not _sets_the_scene(label)
        ):
            return not label.doubt or len(text.split()) <= LONGEST_HEADER
        if label.doubt:
            return (
                DATA not in sheet.kind.facts
                and len(text.split()) <= LONGEST_HEADER
                and not self.body
            )
        return not _sets_the_scene(label) and not self._has_sibling(row, label)

    def _heads_the_numbers_below(self, row: int, column: int, label: Label) -> bool:
        if not self.header:
            return True
        if label.doubt:
            return bool(self.body) and self._covers_next_row(row)
        if label.facts.keys() == {PARAMETER} and any(
            PARAMETER in other.facts for other in self._header_labels()
        ):
            return True
        is_symbol = label.facts.keys() == {PARAMETER} and MODEL in self.sheet.kind.facts
        return is_symbol or (
            self._is_open() and not _sets_the_scene(label) and not self._has_sibling(row, label)
        )

    def _has_sibling(self, row: int, label: Label) -> bool:
        """Say whether another row has one label alone, on the same topics: Bias, and later MSE."""
        for other in range(len(self.sheet.grid.rows)):
            texts = list(self.sheet.words_in(other).values())
            if other != row and len(texts) == 1 and not self.sheet.numbers_in(other):
                sibling = self.read(texts[0])
                if sibling.facts.keys() == label.facts.keys() and sibling.facts != label.facts:
                    return True
        return False

    def _covers_next_row(self, row: int) -> bool:
        """Say whether every result in the next row has a word of this row above it."""
        words, below = self.sheet.words_in(row), self.sheet.numbers_in(row + 1)
        results = [column for column in below if not takes_numbers(self._title(column))]
        return bool(results) and all(column in words for column in results)

    def _labels_head(self, row: int, words: dict[int, str]) -> bool:
        """Say whether several labels each head their own columns, and not all the rows below."""
        labels = [self.read(text) for text in words.values()]
        unknown = [
            text
            for text in words.values()
            if self.read(text).doubt and not self.sheet.labels.is_model(text)
        ]
        if unknown and self.body:
            is_mostly_known = sum(bool(label.facts or label.heads) for label in labels) * 2 >= len(
                labels
            )
            return (
                is_mostly_known
                or self._covers_next_row(row)
                or (bool(self.sheet.words_in(row + 1)) and self._repeats(row + 1))
            )
        is_only_header = not self.header and bool(self.sheet.numbers_in(row + 1))
        spans_next = self._repeats(row + 1) and 0 not in words
        return is_only_header or spans_next or not self._could_be_one_label(row, labels)

    def _could_be_one_label(self, row: int, labels: Sequence[Label]) -> bool:
        """Say whether the labels are each on another topic, as "α = 1" and "β = 3" are."""
        topics = [topic for label in labels for topic in label.facts]
        others = [label for label in labels if not _sets_the_scene(label)]
        if len(set(topics)) < len(topics) or len(others) > 1:
            return False
        if any(label.heads or label.doubt or PARAMETER in label.facts for label in others):
            return False
        own = self.sheet.words_in(row)
        restates = any(
            self.read(text).facts.keys() & self._title(column).facts.keys()
            for column, text in own.items()
        )
        return not restates
