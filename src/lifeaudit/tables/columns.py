"""What each column of a block is: a stub, which holds the labels of the rows, or one of results."""

from dataclasses import dataclass, replace
from itertools import groupby

from lifeaudit.tables.blocks import Block
from lifeaudit.tables.facts import (
    AT,
    COUNTER,
    FIXED,
    METHOD,
    PARAMETER,
    QUANTITY,
    TRUE,
    WORDED,
    Label,
    combined,
)
from lifeaudit.tables.groups import Line, owners
from lifeaudit.tables.headers import Header
from lifeaudit.tables.lines import reconsidered, with_partners
from lifeaudit.tables.sheet import Sheet, are_round, are_whole, decimals, takes_numbers
from lifeaudit.tables.transcript import ESTIMATE, STANDARD_ERROR


@dataclass(frozen=True)
class Column:
    index: int
    title: str  # its own header, as printed
    label: Label  # what all its headers say
    is_stub: bool = False
    partner: int | None = None  # the column of estimates that its standard errors are of
    model_place: tuple[int, int] | None = None  # the row and column that name its model


def columns_of(sheet: Sheet, block: Block) -> list[Column]:
    """Return the columns of a block, each with what its headers say."""
    header = Header(sheet, block)
    contents = _Contents(sheet, block, header)
    first = contents.count_first_stubs()
    labels = header.labels(first)
    corner = _corner(sheet, header, labels, first)
    columns = []
    for index, label in enumerate(labels):
        title = header.title(index)
        is_stub = index < first or contents.is_later_stub(index, label)
        if is_stub:
            own = sheet.labels.read(title)
            label = replace(label, heads=own.heads, doubt=own.doubt, left_out=own.left_out)
        else:
            label = combined(corner, contents.as_results(index, label), sheet.kind)
        columns.append(
            Column(index, title, label, is_stub, model_place=header.model_places.get(index))
        )
    return _settled(sheet, block, _with_untitled(sheet, block, columns))


def _corner(sheet: Sheet, header: Header, labels: list[Label], first: int) -> Label:
    """Return what the labels above the first stubs say of the whole block, as "n = 50" may."""
    corner = Label()
    for index in range(first):
        for text in header.texts(index):
            label = sheet.labels.read(text)
            is_spread = any(label.facts.items() <= other.facts.items() for other in labels[first:])
            if label.facts and not label.heads and not is_spread:
                corner = combined(corner, label.without(PARAMETER), sheet.kind)
    return corner


class _Contents:
    """Tells labels from results, by a column's header and by what it holds."""

    def __init__(self, sheet: Sheet, block: Block, header: Header) -> None:
        self.sheet, self.header = sheet, header
        self.rows = [row for row in block.rows if not sheet.grid.rows[row].ragged] or block.rows
        self.numbers = [sheet.numbers_under(index, self.rows) for index in range(sheet.width)]

    def _own(self, index: int) -> Label:
        """Return what a column's own header says. A number there only tells results apart."""
        title = self.header.title(index)
        return Label() if self.sheet.numbers(title) else self.sheet.labels.read(title)

    def _cells(self, index: int) -> list[str]:
        # A line of symbols is in the body only for the model's label at its start.
        of_header = {line.row for line in self.header.block.header if index > 0}
        return [self.sheet.cells(row)[index] for row in self.rows if row not in of_header]

    def _holds_words(self, index: int) -> bool:
        """Say whether a column has more labels than numbers. A spoilt number is no label."""
        cells = self._cells(index)
        words = [text for text in cells if self.sheet.is_words(text)]
        if self._own(index).quantity and index > 0:
            return False
        return bool(words) and len(words) >= sum(bool(self.sheet.numbers(text)) for text in cells)

    def _is_named_stub(self, index: int) -> bool:
        """Say whether a column's header makes it a stub, as n and Model do."""
        own = self._own(index)
        if not own.heads or (own.facts and own.heads != (TRUE,)):
            return False
        if own.heads[0] not in WORDED or own.heads == (FIXED,) or not self.numbers[index]:
            return True
        if own.heads == (PARAMETER,):  # over numbers: true values, or else estimates
            return AT in self.sheet.kind.facts
        return are_whole(self.numbers[index]) or self._holds_words(index)

    def _holds_true_values(self, index: int) -> bool:
        """Say whether the numbers under a symbol are its true values, and not its estimates."""
        own, numbers = self._own(index), self.numbers[index]
        if not (own.facts and takes_numbers(own)):
            return False
        above = [self.sheet.labels.read(text) for text in self.header.texts(index)[:-1]]
        if any(label.heads == (TRUE,) for label in above):
            return True
        if any(label.facts.keys() & {QUANTITY, METHOD} for label in above):
            return False
        own_decimals = max(map(decimals, numbers), default=0)
        most_decimals = max(
            (decimals(entry) for column in self.numbers for entry in column), default=0
        )
        values = [text for text in self._cells(index) if text]
        is_set_once = len(values) < len(self.rows) or len(set(values)) * 2 <= len(values)
        is_rounder = own_decimals <= 1 or own_decimals < most_decimals
        return (are_round(numbers) and is_rounder) or (is_set_once and is_rounder)

    def _is_counter(self, index: int) -> bool:
        """Say whether a column without a known header only numbers the rows."""
        texts = [entry.text for entry in self.numbers[index]]
        counts = [str(count) for count in range(1, len(texts) + 1)]
        return (
            len(texts) > 1
            and texts == counts
            and not self.sheet.is_words(self.header.title(index).strip("#"))
            and not self.sheet.numbers(self.header.title(index))
        )

    def count_first_stubs(self) -> int:
        """Count the columns on the left that hold labels: up to the last before any results."""
        count, symbols = 0, set()
        for index in range(self.sheet.width):
            own, title = self._own(index), self.header.title(index)
            numbers = self.numbers[index]
            is_point = not title and any(
                len(self.sheet.labels.numbers(text)) > 1 and text[0] == "("
                for text in self._cells(index)
            )
            # Round numbers under an unknown header may be a setting, such as a share censored.
            may_be_setting = (
                own.doubt and AT in self.sheet.kind.facts and numbers and are_round(numbers)
            )
            if self._holds_true_values(index) and title not in symbols:
                symbols.add(title)
                count = index + 1
            elif (
                self._is_named_stub(index)
                or self._holds_words(index)
                or (
                    index == count < self.sheet.width - 1
                    and (is_point or may_be_setting or self._is_counter(index))
                )
            ):
                count = index + 1
            elif (numbers and not own.left_out and not (own.doubt and index == 0)) or (
                title and not numbers and not own.left_out
            ):
                break
        return max(count, 1) if not self.numbers[0] else count

    def is_later_stub(self, index: int, label: Label) -> bool:
        """Say whether a column among the results holds labels, as in panels side by side."""
        own = self._own(index)
        if self._is_named_stub(index):
            return True
        if own.facts and takes_numbers(own):
            values = [text for text in self._cells(index) if text]
            repeats = len(set(values)) < len(self.rows) or len(self.rows) == 1
            is_of_results = label.facts.keys() & {QUANTITY, METHOD}
            return not is_of_results and repeats and self._holds_true_values(index)
        words = [text for text in self._cells(index) if self.sheet.is_words(text)]
        are_known = all(
            self.sheet.labels.is_model(text) or not self.sheet.labels.read(text).doubt
            for text in words
        )
        return self._holds_words(index) and are_known and not own.facts

    def as_results(self, index: int, label: Label) -> Label:
        """Return the label of a column of results, where "Parameters" can only be estimates."""
        own, numbers = self._own(index), self.numbers[index]
        if own.heads in ((PARAMETER,), (METHOD,)) and not label.quantity:
            counts_them = numbers and are_whole(numbers) and self.sheet.kind.counts
            label = label.stating(
                {QUANTITY: self.sheet.kind.counts[0] if counts_them else ESTIMATE}
            )
        if own.heads == (COUNTER,):
            return Label(left_out=True)
        return replace(label, heads=())


def _holds_several(label: Label) -> bool:
    """Say whether a header may be over a column for each parameter, as "Estimates" may."""
    is_of_estimates = label.quantity in (ESTIMATE, STANDARD_ERROR) or (
        METHOD in label.facts and not label.quantity
    )
    return is_of_estimates and PARAMETER not in label.facts


def _with_untitled(sheet: Sheet, block: Block, columns: list[Column]) -> list[Column]:
    """Give a meaning to the columns that have no header of their own, where that is safe."""
    result = list(columns)
    has_vectors = sheet.kind.estimate == ESTIMATE
    for column in columns[1:]:
        numbers, left = sheet.numbers_under(column.index, block.rows), result[column.index - 1]
        is_bracketed = numbers and all(entry.bracketed for entry in numbers)
        if not column.title and not column.is_stub and not left.is_stub and is_bracketed:
            result[column.index] = replace(left, index=column.index, partner=left.index)

    def may_be_spanned(column: Column) -> bool:
        is_open = not column.title or _holds_several(column.label)
        return has_vectors and is_open and not column.is_stub and column.partner is None

    for is_spanned, run in groupby(list(result), key=may_be_spanned):
        group = list(run)
        titled = [place for place, column in enumerate(group) if column.title]
        spread = owners(titled, [Line(frozenset())] * len(group)) if is_spanned else []
        for column, owner in zip(group, spread, strict=False):
            if owner is not None and not column.label.facts:
                result[column.index] = replace(group[owner], index=column.index)
    for column in result:
        is_merged = any(
            span.left < column.index <= span.right
            and span.top <= block.header[-1].row <= span.bottom
            for span in sheet.grid.spans
            if block.header
        )
        if (
            not column.title
            and not column.is_stub
            and not (column.label.facts and (is_merged or has_vectors))
        ):
            doubt = f"column {column.index + 1} has no header"
            result[column.index] = replace(
                column, label=replace(column.label, doubt=column.label.doubt or doubt)
            )
    return result


def _settled(sheet: Sheet, block: Block, columns: list[Column]) -> list[Column]:
    """Let the columns of results settle each other, as SE is settled by the symbol beside it."""
    results = [column for column in columns if not column.is_stub and column.partner is None]
    labels = reconsidered(
        sheet,
        [column.title if column.model_place is None else "" for column in results],
        [column.label for column in results],
        [sheet.numbers_under(column.index, block.rows) for column in results],
    )
    labels, partner_of = with_partners(sheet, labels)
    settled = {column.index: column for column in columns}
    for place, (column, label) in enumerate(zip(results, labels, strict=True)):
        partner = results[partner_of[place]].index if place in partner_of else None
        settled[column.index] = replace(column, label=label, partner=partner)
    return list(settled.values())
