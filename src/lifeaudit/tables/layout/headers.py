"""From the lines of a header to a label for each column."""

from itertools import pairwise

from lifeaudit.tables.language.facts import (
    DATA,
    METHOD,
    MODEL,
    PARAMETER,
    QUANTITY,
    Label,
    N,
    clash,
    combined,
)
from lifeaudit.tables.layout.blocks import Block, HeaderLine
from lifeaudit.tables.layout.lines import MLE, model_votes, read_as, sure_methods, with_covariates
from lifeaudit.tables.layout.reach import Candidates, reaches
from lifeaudit.tables.layout.sheet import Sheet, takes_numbers

SMALLEST_SAMPLE = 5  # a smaller whole number, as a header on its own, is not taken for n


class Header:
    """The header of one block, with its wrapped labels joined."""

    def __init__(self, sheet: Sheet, block: Block) -> None:
        self.sheet, self.block = sheet, block
        self.lines = _unwrapped(sheet, block.header)
        self.line_of_models = self._line_of_models()
        self.model_places: dict[int, tuple[int, int]] = {}  # by column: where its model is named

    def texts(self, column: int) -> list[str]:
        """Return the labels that are printed in a column, from the top down."""
        texts = (line.cells[column] for line in self.lines)
        return list(filter(self.sheet.is_label, texts))

    def title(self, column: int) -> str:
        """Return a column's own label, which is its lowest."""
        return next(reversed(self.texts(column)), "")

    def labels(self, first: int) -> list[Label]:
        """Return a label for each column. Those before `first` are stubs."""
        result = [Label()] * self.sheet.width
        for line, reach in zip(self.lines, reaches(self.sheet, self.lines, first), strict=True):
            own = self._read(line, result, first)
            for column, candidates in enumerate(reach):
                result[column] = self._extended(result[column], line, own, candidates, column)
                if line is self.line_of_models and (owner := candidates[0]) is not None:
                    self.model_places[column] = (line.row, owner)
        return result

    def _line_of_models(self) -> HeaderLine | None:
        """Return the line that names the models, if they head the columns and not the rows."""
        if not self.sheet.kind.states(MODEL) or not self.lines:
            return None
        down = model_votes(self.sheet, [self.sheet.cells(row)[0] for row in self.block.rows])
        line = max(self.lines, key=lambda line: model_votes(self.sheet, line.cells[1:]))
        across = model_votes(self.sheet, line.cells[1:])
        return line if down <= 0 <= across and down < across else None

    def _extended(
        self, above: Label, line: HeaderLine, own: list[Label], candidates: Candidates, column: int
    ) -> Label:
        """Add the label that a line has over a column to what the lines above say of it."""
        kind, lowest = self.sheet.kind, self.sheet.labels.read(self.title(column))
        readings = []
        for owner in candidates:
            if owner is None:
                readings.append(above)
            # A label that is only taken to reach this far gives way to the column's own.
            elif owner == column or not clash(own[owner], lowest, kind):
                # Above its own values, a symbol says nothing about what is estimated.
                is_number = self.sheet.numbers(line.cells[owner])
                gives_value = is_number and own[owner].facts.keys() & set(above.heads)
                outer = above.without(PARAMETER) if gives_value else above
                readings.append(combined(outer, own[owner], kind))
        if len({_essence(reading, lowest) for reading in readings}) > 1:
            texts = [repr(line.cells[owner]) for owner in candidates if owner is not None]
            advice = "repeat each header over all of its columns"
            return Label(doubt=f"it is not clear if they are under {' or '.join(texts)}: {advice}")
        return readings[-1] if readings else above

    def _read(self, line: HeaderLine, above: list[Label], first: int) -> list[Label]:
        """Return the meaning of each cell of a line."""
        sheet, topic = self.sheet, self._topic(line, first)
        several_names_above = len({one.heads for one in above[first:] if takes_numbers(one)}) > 1
        labels, beside = [], Label()
        for column, text in enumerate(line.cells):
            if not sheet.is_label(text):
                label = Label()
            elif sheet.numbers(text) and several_names_above and takes_numbers(beside):
                label = self._of_numbers(text, Label(), beside)  # as in `True 1 3`, under α and β
            elif sheet.numbers(text):
                label = self._of_numbers(text, above[column], beside)
            elif column < first:
                label = beside = sheet.labels.read(text)
            else:
                label = beside = self._of_words(text, topic, above[column])
            labels.append(label)
        if line is self.lines[-1]:
            labels[first:] = with_covariates(sheet, line.cells, labels)[first:]
        return labels

    def _topic(self, line: HeaderLine, first: int) -> str:
        """Return what the labels of a line are, if they are models, methods or data sets."""
        if line is self.line_of_models:
            return MODEL
        sheet = self.sheet
        texts = list(filter(sheet.is_words, line.cells[first:]))
        others = [sheet.labels.read(text) for text in texts if not sheet.labels.method_named(text)]
        are_tests_at_most = all(
            label.doubt or sheet.kind.is_test(label.quantity) for label in others
        )
        if are_tests_at_most and sure_methods(sheet, texts) - {MLE}:
            return METHOD
        # Unknown labels side by side, each over the same columns, are taken to name data sets.
        lowest = list(filter(None, self.lines[-1].cells))
        span_repeats = line is not self.lines[-1] and len(set(lowest)) < len(lowest)
        labels = [sheet.labels.read(text) for text in texts]
        are_unknown = len(labels) > 1 and all(one.doubt or DATA in one.facts for one in labels)
        return DATA if sheet.kind.states(DATA) and span_repeats and are_unknown else ""

    def _of_words(self, text: str, topic: str, above: Label) -> Label:
        """Read a header by the topic of its line, or by one above it as I is under "Data set"."""
        label = self.sheet.labels.read(text)
        if above.heads == (DATA,) and not label.quantity:
            topic = DATA
        is_just_unknown = topic == METHOD and label.doubt and above.heads != (METHOD,)
        return label if is_just_unknown else read_as(self.sheet, topic, text)

    def _of_numbers(self, text: str, above: Label, beside: Label) -> Label:
        """Read a header that is a number, by the name above it or else the one on its left."""
        sheet = self.sheet
        if takes_numbers(above):
            topics = above.heads
        elif above.quantity in sheet.kind.arguments:
            topics = (sheet.kind.arguments[above.quantity],)
        elif takes_numbers(beside):
            topics = beside.heads
        elif sheet.kind.states(N) and text.isdigit() and int(text) >= SMALLEST_SAMPLE:
            topics = (N,)
        else:
            topics = ()
        is_single = len(sheet.labels.numbers(text)) == 1  # a corner α\β heads the columns with β
        return sheet.stated_by(text, topics[-1:] if is_single else topics)


def _essence(label: Label, lowest: Label) -> object:
    """Return what matters in a label. "Estimates" adds nothing to a column's own name."""
    if lowest.facts and not label.is_specific:
        label = label.without(QUANTITY)
    return frozenset(label.facts.items()), label.doubt, label.left_out


def _unwrapped(sheet: Sheet, header: list[HeaderLine]) -> list[HeaderLine]:
    """Join each label that runs over two lines, in the lower of them."""
    lines = [HeaderLine(line.row, list(line.cells)) for line in header]
    for column in range(sheet.width):
        # A line between the two may hold only a header that is centred on them.
        for upper, lower in pairwise([line for line in lines if line.cells[column]]):
            if sheet.is_wrapped(upper.cells[column], lower.cells[column]):
                lower.cells[column] = f"{upper.cells[column]} {lower.cells[column]}"
                upper.cells[column] = ""
    return [line for line in lines if any(line.cells)]
