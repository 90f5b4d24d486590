"""What each column of a block is: a stub, which holds the labels of the rows, or one of results."""

from dataclasses import dataclass, replace
from itertools import groupby

from lifeaudit.tables.language.facts import (
    AT,
    COUNTER,
    DATA,
    FIXED,
    METHOD,
    MODEL,
    PARAMETER,
    QUANTITY,
    TRUE,
    WORDED,
    Label,
    combined,
)
from lifeaudit.tables.layout.blocks import SHIFTED, Block
from lifeaudit.tables.layout.groups import Line, owners
from lifeaudit.tables.layout.headers import Header
from lifeaudit.tables.layout.lines import reconsidered
from lifeaudit.tables.layout.partners import with_partners
from lifeaudit.tables.layout.sheet import (
    Sheet,
    are_round,
    are_whole,
    count_up,
    decimals,
    takes_numbers,
)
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
    if contents.is_shifted(first):
        corner = Label(doubt=SHIFTED)
    columns = []
    for index, label in enumerate(labels):
        is_stub = index < first or contents.is_later_stub(index, label)
        if is_stub:
            label = replace(contents.own(index), facts=label.facts)
        else:
            label = combined(contents.as_results(index, label), corner, sheet.kind)
        place = header.model_places.get(index)
        columns.append(Column(index, header.title(index), label, is_stub, model_place=place))
    return _settled(sheet, block, _with_untitled(sheet, block, columns))


def _corner(sheet: Sheet, header: Header, labels: list[Label], first: int) -> Label:
    """Return what the labels above the first stubs say of the whole block, as "n = 50" may."""
    corner = Label()
    for index in range(first):
        for label in map(sheet.labels.read, header.texts(index)):
            starts_panel = any(
                label.facts.items() <= other.facts.items() for other in labels[first:]
            )
            if label.facts and not label.heads and not starts_panel:
                corner = combined(corner, label.without(PARAMETER), sheet.kind)
    return corner


class _Contents:
    """Tells labels from results, by a column's header and by what it holds."""

    def __init__(self, sheet: Sheet, block: Block, header: Header) -> None:
        self.sheet, self.header = sheet, header
        self.rows = [row for row in block.rows if not sheet.grid.rows[row].ragged] or block.rows
        self.numbers = [sheet.numbers_under(index, self.rows) for index in range(sheet.width)]

    def own(self, index: int) -> Label:
        """Return what a column's own header says. A number there only tells results apart."""
        title = self.header.title(index)
        return Label() if self.sheet.numbers(title) else self.sheet.labels.read(title)

    def _cells(self, index: int) -> list[str]:
        """Return the cells of a column that are not blank."""
        # A line of symbols is in the body only for the model's label at its start.
        of_header = {line.row for line in self.header.block.header if index > 0}
        cells = (self.sheet.cells(row)[index] for row in self.rows if row not in of_header)
        return [text for text in cells if text]

    def _words(self, index: int) -> list[str]:
        return [text for text in self._cells(index) if self.sheet.is_words(text)]

    def count_first_stubs(self) -> int:
        """Count the columns on the left that hold labels: up to the last before any results."""
        count, symbols = 0, set()
        for index in range(self.sheet.width):
            own, title = self.own(index), self.header.title(index)
            if self._holds_true_values(index) and title not in symbols:
                symbols.add(title)
            elif not self._holds_labels(index, follows_stubs=index == count):
                is_passed_over = own.left_out or (own.doubt and index == 0)
                if (title or self.numbers[index]) and not is_passed_over:
                    break
                continue
            count = index + 1
        return count if self.numbers[0] else max(count, 1)

    def _holds_labels(self, index: int, follows_stubs: bool) -> bool:
        if self._is_named_stub(index) or self._holds_words(index):
            return True
        own, title, numbers = self.own(index), self.header.title(index), self.numbers[index]
        is_unnamed = bool(own.doubt) or title in ("", "#")
        if not (is_unnamed and numbers and follows_stubs) or index == self.sheet.width - 1:
            return False
        # Round numbers under an unknown header may be a setting, such as a share censored.
        may_be_setting = (
            self.sheet.kind.states(AT) and are_round(numbers) and self._is_rounder(index)
        )
        return may_be_setting or count_up(numbers)

    def _holds_words(self, index: int) -> bool:
        """Say whether a column has more labels than numbers. A spoilt number is no label."""
        own, words = self.own(index), self._words(index)
        heads_results = index > 0 and own.facts and not own.heads
        count_of_numbers = sum(bool(self.sheet.numbers(text)) for text in self._cells(index))
        return bool(words) and len(words) >= count_of_numbers and not heads_results

    def _is_named_stub(self, index: int) -> bool:
        """Say whether a column's header makes it a stub, as n and Model do."""
        own = self.own(index)
        is_symbol = own.facts and own.heads != (TRUE,)
        if not own.heads or is_symbol:
            return False
        if own.heads[0] not in WORDED or own.heads == (FIXED,) or not self.numbers[index]:
            return True
        if own.heads == (PARAMETER,):  # over numbers: true values, or else estimates
            return self.sheet.kind.states(AT)
        return are_whole(self.numbers[index]) or self._holds_words(index)

    def _holds_true_values(self, index: int) -> bool:
        """Say whether the numbers under a symbol are its true values, and not its estimates."""
        own, numbers = self.own(index), self.numbers[index]
        if not (own.facts and takes_numbers(own)):
            return False
        above = [self.sheet.labels.read(text) for text in self.header.texts(index)[:-1]]
        if any(label.heads == (TRUE,) for label in above):
            return True
        if any(label.facts.keys() & {QUANTITY, METHOD} for label in above):
            return False
        is_rounder = self._is_rounder(index) or all(decimals(entry) <= 1 for entry in numbers)
        values = self._cells(index)
        is_for_several_rows = len(values) < len(self.rows) or 2 * len(set(values)) <= len(values)
        return is_rounder and (are_round(numbers) or is_for_several_rows)

    def _is_rounder(self, index: int) -> bool:
        """Say whether a column's numbers have fewer decimals than some others in the block."""
        most = [max(map(decimals, numbers), default=0) for numbers in self.numbers]
        return most[index] < max(most)

    def is_later_stub(self, index: int, label: Label) -> bool:
        """Say whether a column among the results holds labels, as in panels side by side."""
        own, labels = self.own(index), self.sheet.labels
        if self._is_named_stub(index):
            return True
        if own.facts and takes_numbers(own):
            repeats = len(set(self._cells(index))) < len(self.rows) or len(self.rows) == 1
            is_of_results = label.facts.keys() & {QUANTITY, METHOD}
            return repeats and not is_of_results and self._holds_true_values(index)
        words = self._words(index)
        are_known = all(labels.is_model(text) or not labels.read(text).doubt for text in words)
        return self._holds_words(index) and are_known

    def is_shifted(self, first: int) -> bool:
        """Say whether the header has slipped: a symbol is over labels, or Model over results."""
        labels = self.sheet.labels
        for index in range(self.sheet.width):
            is_symbol = self.own(index).facts.keys() == {PARAMETER} and not self.own(index).heads
            words = self._words(index) if is_symbol else []
            if any(labels.is_model(text) or labels.method_named(text) for text in words):
                return True
        return any(
            self.own(index).heads in ((MODEL,), (METHOD,), (DATA,))
            and not self._is_named_stub(index)
            and not self.header.title(index).casefold().startswith("estimator")
            for index in range(first, self.sheet.width)
        )

    def as_results(self, index: int, label: Label) -> Label:
        """Return the label of a column of results, where "Parameters" can only be estimates."""
        numbers, counts = self.numbers[index], self.sheet.kind.counts
        if self.own(index).heads in ((PARAMETER,), (METHOD,)) and not label.quantity:
            counts_parameters = counts and numbers and are_whole(numbers)
            label = label.stating({QUANTITY: counts[0] if counts_parameters else ESTIMATE})
        title = self.header.title(index)
        says_nothing = self.sheet.kind.lists_estimates and title and label == Label()
        if says_nothing and self.numbers[index - 1]:  # only straight after a stub is Value enough
            return self.sheet.labels.not_understood(title)
        return Label(left_out=True) if self.own(index).heads == (COUNTER,) else label


def _with_untitled(sheet: Sheet, block: Block, columns: list[Column]) -> list[Column]:
    """Give a meaning to the columns that have no header of their own, where that is safe."""
    result = list(columns)
    for column in columns[1:]:
        numbers, left = sheet.numbers_under(column.index, block.rows), result[column.index - 1]
        are_bracketed = numbers and all(entry.bracketed for entry in numbers)
        if are_bracketed and not (column.title or column.is_stub or left.is_stub):
            result[column.index] = replace(left, index=column.index, partner=left.index)
    if sheet.kind.lists_estimates:
        result = _with_estimates_spread(result)
    if not block.header and sheet.width == 2 and sheet.kind.facts == [DATA]:
        return result  # a list of names and values, whose numbers need no other fact
    for column in result:
        is_explained = column.label.facts and (
            sheet.kind.lists_estimates or _is_under_merged_cell(sheet, block, column.index)
        )
        if not (column.title or column.is_stub or is_explained):
            label = column.label.doubted(f"column {column.index + 1} has no header")
            result[column.index] = replace(column, label=label)
    return result


def _is_under_merged_cell(sheet: Sheet, block: Block, index: int) -> bool:
    lowest = block.header[-1].row if block.header else -1
    spans = (span for span in sheet.grid.spans if span.top <= lowest <= span.bottom)
    return any(span.left < index <= span.right for span in spans)


def _with_estimates_spread(columns: list[Column]) -> list[Column]:
    """Spread "Estimates" or "SE" over the untitled columns beside it, one for each parameter."""

    def may_be_spread(column: Column) -> bool:
        label = column.label
        is_method_alone = METHOD in label.facts and not label.quantity
        is_of_estimates = label.quantity in (ESTIMATE, STANDARD_ERROR) or is_method_alone
        is_open = not column.title or (is_of_estimates and PARAMETER not in label.facts)
        return is_open and not column.is_stub and column.partner is None

    result = list(columns)
    for run in [list(run) for is_open, run in groupby(columns, key=may_be_spread) if is_open]:
        titled = [place for place, column in enumerate(run) if column.title]
        for column, owner in zip(run, owners(titled, [Line(frozenset())] * len(run)), strict=True):
            if owner is not None and not column.label.quantity:
                label = column.label.stating(run[owner].label.facts)
                result[column.index] = replace(column, title=run[owner].title, label=label)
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
    labels, partner_of = with_partners(sheet.kind, labels)
    settled = list(columns)
    for place, (column, label) in enumerate(zip(results, labels, strict=True)):
        partner = results[partner_of[place]].index if place in partner_of else None
        settled[column.index] = replace(column, label=label, partner=partner)
    return settled
