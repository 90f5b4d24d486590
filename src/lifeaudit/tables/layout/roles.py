"""What each row of a table is: a header, a section's heading, results, or part of the page."""

from enum import Enum, auto

from lifeaudit.tables.language.facts import (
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
    is_true_value,
)
from lifeaudit.tables.layout import page
from lifeaudit.tables.layout.sheet import Sheet, are_round, takes_numbers
from lifeaudit.tables.vocabulary import line_pattern

LONGEST_HEADER = 3  # words that are not understood; more are a title
LONGEST_LABEL = 6  # and more still are prose


class Role(Enum):
    HEADER = auto()
    SECTION = auto()  # a title, or a heading that is true of the rows below it
    BODY = auto()
    PAGE = auto()  # a page's number or running head, which is no part of the table


def roles(sheet: Sheet) -> list[Role]:
    """Return the role of each row, from top to bottom."""
    classifier = _Classifier(sheet)
    return [classifier.take(row) for row in range(len(sheet.grid.rows))]


def _sets_the_scene(label: Label) -> bool:
    """Say whether a label states no more than true values, n, a level and the data set."""
    are_settings = all(topic in (N, LEVEL, DATA) or is_true_value(topic) for topic in label.facts)
    return are_settings and not label.doubt and label.heads in ((), (COUNTER,))


class _Classifier:
    """Goes down a table, and remembers the header that it last passed."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet, self.read = sheet, sheet.labels.read
        self.header: list[int] = []
        self.body: list[int] = []  # the rows since that header

    def take(self, row: int) -> Role:
        """Return the role of the next row."""
        role = self._role(row)
        if role is Role.HEADER and self.body:
            self.header, self.body = [], []
        if role is Role.HEADER:
            self.header.append(row)
        if role is Role.BODY:
            self.body.append(row)
        return role

    def _role(self, row: int) -> Role:
        sheet = self.sheet
        words = sheet.words_in(row)
        if self._is_of_the_page(row):
            return Role.PAGE
        if line_pattern("caption").search(sheet.line(row)):
            return Role.SECTION
        if sheet.numbers_in(row):
            return self._role_with_numbers(row)
        if not words or self._only_labels_rows(row):
            return Role.BODY
        if len(words) == 1:
            ((column, text),) = words.items()
            return Role.HEADER if self._one_label_heads(row, column, text) else Role.SECTION
        return Role.HEADER if self._several_labels_head(row) else Role.SECTION

    # What has been passed.

    @property
    def _header_is_open(self) -> bool:
        """Whether the rows just above are a header, which the next may still be part of."""
        return bool(self.header) and not self.body

    def _header_labels(self) -> list[Label]:
        texts = (text for row in self.header for text in self.sheet.words_in(row).values())
        return [self.read(text) for text in texts]

    def _title(self, column: int) -> Label:
        """Return the lowest label that the header has in a column."""
        texts = (self.sheet.cells(row)[column] for row in reversed(self.header))
        return self.read(next(filter(self.sheet.is_words, texts), ""))

    def _others_under_header(self, row: int) -> list[int]:
        """Return the rows of the body so far, and those with numbers that follow straight on."""
        others, following = list(self.body), row + 1
        while self.sheet.numbers_in(following):
            others.append(following)
            following += 1
        return others

    def _is_of_the_page(self, row: int) -> bool:
        column = page.lone_number(self.sheet, row)
        if column is None:
            return page.is_running_head(self.sheet, row, is_below_header=bool(self.header))
        others = self._others_under_header(row)
        return not page.belongs_to_column(self.sheet, row, column, self._title(column), others)

    # Rows with numbers.

    def _role_with_numbers(self, row: int) -> Role:
        """Tell a row of results from one whose numbers are facts, as in `n  50  100`."""
        sheet = self.sheet
        numbers = sheet.numbers_in(row)
        words = sheet.words_in(row).values()
        labels = [self.read(text) for text in words if self.body or not self._is_like_number(text)]
        words_have_results_below = sheet.words_in(row).keys() <= sheet.numbers_in(row + 1).keys()
        if labels and words_have_results_below and self._header_is_open:
            is_header = self._gives_values_of_name_above(row)  # as `Mean 0.25 0.5` under Quantiles
            if is_header and all(label.is_specific for label in labels):
                return Role.HEADER
        if sheet.grid.rows[row].ragged or not all(label.heads for label in labels):
            return Role.BODY
        if labels:
            return Role.HEADER if self._heads_its_numbers(row, labels[-1]) else Role.BODY
        are_points = all(sheet.is_point(sheet.cells(row)[column]) for column in numbers)
        if are_points and len(numbers) == 1:
            (column,) = numbers
            has_own_column = self._title(column).heads == sheet.order
            is_centred = has_own_column and not sheet.cells(row + 1)[column]
            return Role.BODY if is_centred else Role.SECTION
        is_header = self._header_is_open and (are_points or self._gives_values_of_name_above(row))
        return Role.HEADER if is_header else Role.BODY

    def _is_like_number(self, text: str) -> bool:
        """Say whether words stand in for a number of a header, as 95% and "2 (censored)" do."""
        label = self.read(text)
        has_number = any(word.lstrip("(")[:1].isdigit() for word in text.split())
        return label.facts.keys() == {LEVEL} or (bool(label.doubt) and has_number)

    def _heads_its_numbers(self, row: int, last: Label) -> bool:
        """Say whether a row's last label says what its numbers are, as n does in `n 50 100`."""
        numbers = self.sheet.numbers_in(row)
        if not self.sheet.kind.states(AT) or min(numbers) < min(self.sheet.words_in(row)):
            return False
        header = self._header_labels()
        if last.heads == (COUNTER,):  # as in `Set II  0.13  0.27`
            return not self.body and not any(label.quantity for label in header)
        if PARAMETER not in last.facts:
            return True
        # Beside a parameter's symbol they may be its estimates.
        awaits_results = any(
            label.facts.keys() & {QUANTITY, METHOD} or label.heads in ((PARAMETER,), (ANYTHING,))
            for label in header
        )
        return not awaits_results and all(are_round(cell) for cell in numbers.values())

    def _gives_values_of_name_above(self, row: int) -> bool:
        """Say whether a row of numbers alone completes the header, as 0.90 and 0.95 do under CP."""
        sheet = self.sheet
        numbers, above = sheet.numbers_in(row), sheet.words_in(self.header[-1])
        names = [above[column] for column in numbers if column in above]
        labels = [self.read(text) for text in names or list(above.values())[-1:]]
        want_values = all(
            takes_numbers(label) or label.quantity in sheet.kind.arguments for label in labels
        )
        are_single = all(len(cell) == 1 for cell in numbers.values())
        n_values = len(numbers) + sum(map(self._is_like_number, sheet.words_in(row).values()))
        are_spanned = n_values > len(labels) or (len(above) == 1 and sheet.is_wordy(row + 1))
        return (
            bool(labels) and want_values and are_single and are_spanned and not sheet.cells(row)[0]
        )

    # Rows without numbers.

    def _only_labels_rows(self, row: int) -> bool:
        """Say whether a row's words label the rows around it, or a row that has no results."""
        if not self.header:
            return False
        sheet = self.sheet
        words, (first, *rest) = sheet.words_in(row), sheet.cells(row)
        remarks = [text for text in rest if sheet.is_words(text)]
        are_only_remarks = all(self.read(text).doubt for text in remarks)
        has_dashes = any(text and text not in remarks for text in rest)
        # With models in columns, a row such as `status ok ok` is no header.
        has_models_across = any(map(sheet.labels.is_model, sheet.cells(self.header[-1])[1:]))
        is_new_label = first not in ("", sheet.cells(self.header[-1])[0])
        is_row_of_remarks = has_models_across and is_new_label and self._covers_next_row(row)
        if has_dashes or (is_row_of_remarks and not any(map(sheet.labels.is_model, rest))):
            return are_only_remarks
        if sheet.labels.is_model(first) and are_only_remarks:
            is_under_model = self._title(0).heads == (MODEL,)
            return bool(remarks) or is_under_model or not sheet.cells(row + 1)[0]
        return all(self._fits_its_column(row, column, text) for column, text in words.items())

    def _fits_its_column(self, row: int, column: int, text: str) -> bool:
        """Say whether a label is of the sort that its column has, and the next row lacks one."""
        sheet, label, title = self.sheet, self.read(text), self._title(column)
        others = self._others_under_header(row)
        next_has_own = sheet.cells(row + 1)[column] and not sheet.labels.symbols(text)
        if next_has_own or not sheet.numbers_in(row + 1) or sheet.numbers_under(column, others):
            return False
        if title.facts or (DATA in label.facts and title.heads != (DATA,)):
            return False
        if sheet.kind.states(MODEL) and title.heads in ((), (MODEL,)):
            return True
        topics = {
            topic for other in others for topic in self.read(sheet.cells(other)[column]).facts
        }
        return not (topics and label.facts) or bool(topics & label.facts.keys())

    def _one_label_heads(self, row: int, column: int, text: str) -> bool:
        """Say whether the only label of a row is part of a header, and not a section's heading."""
        sheet, label = self.sheet, self.read(text)
        above = sheet.cells(self.header[-1])[column] if self._header_is_open else ""
        below = sheet.cells(row + 1)[column] if sheet.is_wordy(row + 1) else ""
        if sheet.is_wrapped(above, text) or sheet.is_wrapped(text, below):
            return True
        if label.heads not in ((), (ANYTHING,), (COUNTER,)) and not label.facts:
            return column > 0 or not self.body
        if column == 0:
            return sheet.width == 1 and not self.header
        if not sheet.is_wordy(row + 1):
            return self._one_label_ends_header(row, label)
        if _sets_the_scene(label):
            return False
        spans_a_part = self._is_merged_over_a_part(row, column) or sheet.repeats_a_label(row + 1)
        if label.doubt:
            may_name_data = sheet.kind.states(DATA) and not spans_a_part
            is_short = len(text.split()) <= LONGEST_HEADER
            return is_short and not may_name_data and (spans_a_part or not self.body)
        return spans_a_part or not self._has_sibling(row, label)

    def _one_label_ends_header(self, row: int, label: Label) -> bool:
        """Say whether the only label of a row heads the column of numbers straight below it."""
        if not self.header:
            return True
        if label.doubt:
            return bool(self.body) and self._covers_next_row(row)
        if label.facts.keys() == {PARAMETER}:
            header_has_symbols = any(PARAMETER in other.facts for other in self._header_labels())
            if header_has_symbols or self.sheet.kind.lists_estimates:
                return True
        is_heading = _sets_the_scene(label) or self._has_sibling(row, label)
        return self._header_is_open and not is_heading

    def _is_merged_over_a_part(self, row: int, column: int) -> bool:
        """Say whether a cell is merged over several columns, but not over all but the first."""
        for span in self.sheet.grid.spans:
            if (span.top, span.left) == (row, column) and span.left < span.right:
                return span.left > 1 or span.right < self.sheet.width - 1
        return False

    def _has_sibling(self, row: int, label: Label) -> bool:
        """Say whether another row has one label alone, on the same topics: Bias, and later MSE."""
        for other in range(len(self.sheet.grid.rows)):
            if other != row and self.sheet.is_wordy(other) and len(self.sheet.words_in(other)) == 1:
                sibling = self.read(self.sheet.line(other))
                if sibling.facts.keys() == label.facts.keys() and sibling.facts != label.facts:
                    return True
        return False

    def _covers_next_row(self, row: int) -> bool:
        """Say whether every result in the next row has a word of this row above it."""
        words, cells = self.sheet.words_in(row), self.sheet.cells(row + 1)
        below = [column for column, text in enumerate(cells) if self.sheet.numbers(text)]
        results = [column for column in below if not takes_numbers(self._title(column))]
        return bool(results) and all(column in words for column in results)

    def _several_labels_head(self, row: int) -> bool:
        """Say whether a row's labels each head their own columns, and not all the rows below."""
        sheet, words = self.sheet, self.sheet.words_in(row)
        known = [text for text in words.values() if not self.read(text).doubt]
        unknown = [text for text in words.values() if text not in known]
        unknown = [text for text in unknown if not sheet.labels.is_model(text)]
        is_prose = any(len(text.split()) > LONGEST_LABEL for text in unknown)
        if is_prose and not known:
            return False
        spans_next_row = sheet.repeats_a_label(row + 1)
        if unknown and self.body:  # a new header, lest what follows be read under the last one
            return len(known) >= len(unknown) or spans_next_row or self._covers_next_row(row)
        is_only_header = not self.header and bool(sheet.numbers_in(row + 1))
        if is_only_header or (spans_next_row and 0 not in words):
            return True
        return not self._could_be_one_heading(words)

    def _could_be_one_heading(self, words: dict[int, str]) -> bool:
        """Say whether the labels are each on another topic, as "α = 1" and "β = 3" are."""
        labels = {column: self.read(text) for column, text in words.items()}
        topics = [topic for label in labels.values() for topic in label.facts]
        others = [label for label in labels.values() if not _sets_the_scene(label)]
        if len(set(topics)) < len(topics) or len(others) > 1:
            return False
        if any(label.heads or label.doubt or PARAMETER in label.facts for label in others):
            return False
        return not any(
            label.facts.keys() & self._title(column).facts.keys()
            for column, label in labels.items()
        )
