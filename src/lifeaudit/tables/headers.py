"""From the lines of a header to a label for each column. A label may span several columns."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby, pairwise

from lifeaudit.tables.blocks import Block, HeaderLine
from lifeaudit.tables.facts import (
    DATA,
    METHOD,
    MODEL,
    PARAMETER,
    Label,
    N,
    clash,
    combined,
)
from lifeaudit.tables.groups import Line, owners, where_slots_repeat
from lifeaudit.tables.lines import MLE, model_votes, read_as, sure_methods
from lifeaudit.tables.roles import wrapped
from lifeaudit.tables.sheet import Sheet, takes_numbers

SMALLEST_SAMPLE = 5  # a smaller whole number, as a header on its own, is not taken for n
# For each column, the columns whose label may be over it. None is that no label is.
Reach = list[tuple[int | None, ...]]


class Header:
    """The header of one block, with its wrapped labels joined."""

    def __init__(self, sheet: Sheet, block: Block) -> None:
        self.sheet, self.block = sheet, block
        self.lines = _unwrapped(sheet, block.header)
        self.line_of_models = self._line_of_models()
        self.model_places: dict[int, tuple[int, int]] = {}  # by column: where its model is named

    def texts(self, column: int) -> list[str]:
        """Return the labels that are printed in a column, from the top down."""
        return [line.cells[column] for line in self.lines if self._is_label(line.cells[column])]

    def title(self, column: int) -> str:
        """Return a column's own label, which is its lowest."""
        return next(reversed(self.texts(column)), "")

    def _is_label(self, text: str) -> bool:
        return self.sheet.is_words(text) or bool(self.sheet.numbers(text))

    def _line_of_models(self) -> HeaderLine | None:
        """Return the line that names the models, if they head the columns and not the rows."""
        if MODEL not in self.sheet.kind.facts or not self.lines:
            return None
        down = model_votes(self.sheet, [self.sheet.cells(row)[0] for row in self.block.rows])
        line = max(self.lines, key=lambda line: model_votes(self.sheet, line.cells[1:]))
        across = model_votes(self.sheet, line.cells[1:])
        return line if down <= 0 <= across and down < across else None

    def labels(self, first: int) -> list[Label]:
        """Return a label for each column. Those before `first` hold the labels of the rows."""
        result = [Label()] * self.sheet.width
        for line, reach in zip(self.lines, self._reaches(first), strict=True):
            own = self._read(line, result, first)
            for column in range(self.sheet.width):
                result[column] = self._under(result[column], line, own, reach[column], column)
                if line is self.line_of_models and reach[column][0] is not None:
                    self.model_places[column] = (line.row, reach[column][0] or 0)
        return result

    def _under(
        self,
        above: Label,
        line: HeaderLine,
        own: list[Label],
        reach: tuple[int | None, ...],
        column: int,
    ) -> Label:
        """Add a line's label to what the lines above say of a column."""
        kind, lowest = self.sheet.kind, self.sheet.labels.read(self.title(column))
        readings = []
        for owner in reach:
            # A label that is only taken to reach here gives way to the column's own.
            gives_way = owner not in (None, column) and clash(own[owner or 0], lowest, kind)
            if owner is None or (gives_way and len(reach) == 1):
                readings.append(above)
            elif not gives_way:
                gives_values = self.sheet.numbers(line.cells[owner]) and own[
                    owner
                ].facts.keys() & set(above.heads)
                outer = above.without(PARAMETER) if gives_values else above
                both = combined(outer, own[owner], kind)
                is_lowest = owner == column and line.cells[column] == self.title(column)
                readings.append(
                    both
                    if is_lowest or not self.title(column) or both.heads
                    else replace(both, heads=())
                )
        if (
            len(
                {
                    (_essence(reading, lowest), reading.doubt, reading.left_out)
                    for reading in readings
                }
            )
            > 1
        ):
            texts = " or ".join(repr(line.cells[owner]) for owner in reach if owner is not None)
            return Label(
                doubt=f"it is not clear whether they are under {texts}: "
                "repeat it over each of its columns"
            )
        return readings[-1] if readings else above

    def _read(self, line: HeaderLine, above: list[Label], first: int) -> list[Label]:
        """Return the meaning of each cell of a line."""
        sheet, topic = self.sheet, self._topic(line, first)
        names_above = {label.heads for label in above[first:] if takes_numbers(label)}
        labels, beside = [], Label()
        for column, text in enumerate(line.cells):
            if sheet.numbers(text):
                over = above[column]
                if (
                    takes_numbers(beside) and len(names_above) > 1
                ):  # as "True" beside, under α and β
                    over = replace(over, heads=())
                labels.append(self._of_numbers(text, over, beside))
            elif not sheet.is_words(text):
                labels.append(Label())
            elif column >= first and (own_topic := topic or self._topic_from(above[column], text)):
                labels.append(read_as(sheet, own_topic, text))
            else:
                beside = sheet.labels.read(text)
                labels.append(beside)
        return labels

    def _topic(self, line: HeaderLine, first: int) -> str:
        """Return what all the labels of a line are, if they are models, methods or data sets."""
        if line is self.line_of_models:
            return MODEL
        texts = [text for text in line.cells[first:] if self.sheet.is_words(text)]
        labels = [self.sheet.labels.read(text) for text in texts]
        are_methods = all(self.sheet.labels.method_named(text) for text in texts)
        if are_methods and sure_methods(self.sheet, texts) - {MLE}:
            return METHOD
        below = [other for other in self.lines if other.row > line.row]
        names = [text for other in below[-1:] for text in other.cells if text]
        spans_repeats = len(texts) > 1 and len(set(names)) < len(names)
        are_unknown = all(label.doubt or DATA in label.facts for label in labels)
        return DATA if DATA in self.sheet.kind.facts and spans_repeats and are_unknown else ""

    def _topic_from(self, above: Label, text: str) -> str:
        """Return what a label is by the heading that spans it, as I and II are under "Data set"."""
        return DATA if above.heads == (DATA,) and not self.sheet.labels.read(text).quantity else ""

    def _of_numbers(self, text: str, above: Label, beside: Label) -> Label:
        """Read a header that is a number, by the name above it or else the one on its left."""
        sheet = self.sheet
        values = sheet.labels.numbers(text)
        argument = sheet.kind.arguments.get(above.quantity)
        if takes_numbers(above):
            topics = above.heads
        elif argument:
            topics = (argument,)
        elif takes_numbers(beside):
            topics = beside.heads
        elif N in sheet.kind.facts and text.isdigit() and int(text) >= SMALLEST_SAMPLE:
            topics = (N,)
        else:
            topics = ()
        return sheet.stated_by(text, topics[-1:] if len(values) == 1 else topics)

    def _reaches(self, first: int) -> list[Reach]:
        """Work out from the lowest line up which label is over each column."""
        reaches: list[Reach] = []
        below: list[tuple[object, ...]] = [()] * self.sheet.width
        for line in reversed(self.lines):
            reach = self._reach(line, first, below)
            reaches.insert(0, reach)
            below = [
                (*texts, *(line.cells[owner] for owner in candidates if owner is not None))
                for texts, candidates in zip(below, reach, strict=True)
            ]
        return reaches

    def _reach(self, line: HeaderLine, first: int, below: list[tuple[object, ...]]) -> Reach:
        width = self.sheet.width
        labelled = [column for column in range(width) if self._is_label(line.cells[column])]
        reach: Reach = [(column if column in labelled else None,) for column in range(width)]
        settled = {column for column in labelled if not below[column]}  # they stand on their own
        for owner, columns in self._spans(line, labelled):
            for column in columns:
                reach[column] = (owner,)
            settled.update(columns)
        if not any(below):
            return reach
        # A label may start over a column of labels that comes again, as n does in each panel.
        again = [column for column in labelled if column < first and below[column] in below[first:]]
        starts_panel = [
            column for column in again if not self.sheet.labels.read(line.cells[column]).heads
        ]
        loose = range(min(starts_panel, default=first), width)
        for is_settled, run in groupby(loose, key=settled.__contains__):
            columns = list(run)
            if not is_settled:
                reach[columns[0] : columns[-1] + 1] = _spread(columns, labelled, below)
        return reach

    def _spans(self, line: HeaderLine, labelled: list[int]) -> Iterator[tuple[int, range]]:
        """Yield each label that is merged over some columns, or has a short rule under them."""
        grid = self.sheet.grid
        ranges = [range(rule.left, rule.right + 1) for rule in grid.rules if rule.below == line.row]
        ranges = [columns for columns in ranges if columns.start > 0]
        ranges += [range(span.left, span.right + 1) for span in grid.spans if span.top == line.row]
        for columns in ranges:
            inside = [column for column in labelled if column in columns]
            if len(inside) == 1 and len(columns) > 1 and columns.stop <= self.sheet.width:
                yield inside[0], columns


def _essence(label: Label, lowest: Label) -> frozenset[object]:
    """Return a label's facts, but for "Estimates", which adds nothing to a column's own name."""
    adds_nothing = not label.is_specific and lowest.facts
    return frozenset((label.without("quantity") if adds_nothing else label).facts.items())


def _spread(columns: list[int], labelled: list[int], below: list[tuple[object, ...]]) -> Reach:
    """Share some columns out among the labels that stand over them."""
    places = [index for index, column in enumerate(columns) if column in labelled]
    lines = [Line(frozenset([below[column]] if below[column] else [])) for column in columns]
    start_groups = set(places) <= set(where_slots_repeat(lines))
    reach: Reach = []
    for index, owner in enumerate(owners(places, lines)):
        left = max((columns[place] for place in places if place <= index), default=None)
        right = min((columns[place] for place in places if place > index), default=None)
        if owner is not None:
            reach.append((columns[owner],))
        elif start_groups or right is None:
            reach.append((left,))
        else:
            reach.append((left, right))
    return reach


def _unwrapped(sheet: Sheet, header: list[HeaderLine]) -> list[HeaderLine]:
    """Join each label that runs over two lines, in the lower of them."""
    lines = [HeaderLine(line.row, list(line.cells)) for line in header]
    for upper, lower in pairwise(lines):
        for column in range(sheet.width):
            if wrapped(sheet, upper.cells[column], lower.cells[column]):
                lower.cells[column] = f"{upper.cells[column]} {lower.cells[column]}"
                upper.cells[column] = ""
    return [line for line in lines if any(line.cells)]
