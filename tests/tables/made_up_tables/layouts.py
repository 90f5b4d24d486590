"""A table's content set in cells, with each axis in the header, the stub or the sections."""

from dataclasses import dataclass, field
from itertools import groupby, product

from made_up_tables.contents import MAY_BE_NEGATIVE, Axis, Label

MOST_COLUMNS = 12  # of numbers, as on a page
MOST_ROWS = 48


@dataclass
class Cell:
    """Text as a grid has it. The cells that a span covers are blank ones."""

    text: str = ""
    width: int = 1
    height: int = 1
    is_number: bool = False


@dataclass
class Table:
    rows: list[list[Cell]]
    n_header_rows: int
    n_stub_columns: int
    group_starts: list[int]  # the rows above which a rule may be drawn
    meanings: dict[str, dict]  # the facts of each number, by its digits
    features: set[str] = field(default_factory=set)


class Numbers:
    """Makes numbers that differ from one another, so that each is known by its digits."""

    def __init__(self, rng, features):
        self.rng, self.meanings = rng, {}
        self.decimals = rng.choice([3, 4, 4, 5])
        self.has_powers = rng.random() < 0.1
        self.rank_form = rng.choice(["^{{{}}}", "^{{{{{}}}}}", "{{{}}}"] + [""] * 15)
        if self.has_powers:
            features.add("powers of ten")
        if self.rank_form:
            features.add("ranks")

    def text(self, facts, may_have_rank=False):
        quantity = facts["quantity"]
        largest = 900 if quantity.endswith(("ic", "loglik")) else 9
        if quantity in ("coverage", "ks", "ks_p"):
            largest = 1
        printed = ""
        while not printed or printed in self.meanings:
            printed = f"{self.rng.uniform(0.001, largest):.{self.decimals}f}"
            if quantity == "loglik" or (quantity in MAY_BE_NEGATIVE and self.rng.random() < 0.4):
                printed = "-" + printed
            if self.has_powers and quantity in ("mse", "se", "variance"):
                printed += f"e-{self.rng.randint(2, 5)}"
        self.meanings[printed] = facts
        digits, _, exponent = printed.partition("e")
        text = f"{digits}×10^{{{exponent}}}" if exponent else digits
        if may_have_rank and not exponent:
            text += self.rank_form.format(self.rng.randint(1, 8))
        return text


def lay_out(rng, content):
    features = set(content.features)
    sections, stub, header = _shared_out(rng, content.axes)
    features |= {f"{axis.name} in header" for axis in header}
    features |= {f"{axis.name} in sections" for axis in sections}
    header = _with_symbols_in_measures(rng, content, header)
    columns = [
        choice
        for choice in product(*(axis.labels for axis in header))
        if content.has(_facts(choice))
    ]
    # Without a heading over them, labels have to say what they are.
    is_headed = [rng.random() < 0.85 for _ in stub]
    head = _header_rows(rng, header, columns, stub, is_headed, features)
    table = Table(list(head), len(head), len(stub), [], {}, features)
    numbers = Numbers(rng, features)
    body = _Body(rng, content, stub, is_headed, columns, numbers, features)
    repeats_header = rng.random() < 0.2
    for index, section in enumerate(product(*(axis.labels for axis in sections))):
        if index and repeats_header:
            table.rows += [[Cell(**vars(cell)) for cell in row] for row in head]
        for heading in section:
            width = len(stub) + len(columns)
            table.rows.append([Cell(heading.alone, width), *(Cell() for _ in range(width - 1))])
        rows, starts = body.rows(section)
        table.group_starts += [len(table.rows) + start for start in starts if start]
        table.rows += rows
    table.meanings = numbers.meanings
    return table


def _facts(labels):
    return {name: value for one in labels for name, value in one.facts.items()}


def _size(axes):
    return len(list(product(*(axis.labels for axis in axes))))


def _shared_out(rng, axes):
    """Put each axis in the sections, the stub or the header, so that the table fits a page."""
    while True:
        sections, stub, header = [], [], []
        for axis in axes:
            usual = header if axis.name == "quantity" else stub
            places = [usual, usual, stub, header]
            if axis.may_head_sections and not sections:
                places.append(sections)
            rng.choice(places).append(axis)
        for place in (stub, header):
            if rng.random() < 0.25 and all(axis.heading for axis in place):
                rng.shuffle(place)
        fits_a_page = _size(header) <= MOST_COLUMNS and len(header) <= 3 and len(stub) <= 4
        if stub and header and fits_a_page and (_size(stub) <= MOST_ROWS or rng.random() < 0.1):
            return sections, stub, header


def _with_symbols_in_measures(rng, content, header):
    """Sometimes make one line of the header from two, with labels such as Bias(α)."""
    last_two = {axis.name for axis in header[-2:]}
    has_brackets = any(one.bracketed for axis in header for one in axis.labels)
    if last_two != {"parameter", "quantity"} or content.context.kind == "fits":
        return header
    if rng.random() < 0.5:
        return header
    form = "{} of {}" if has_brackets else rng.choice(["{}({})", "{}({})", "{} ({})", "{} of {}"])
    labels = []
    for pair in product(header[-2].labels, header[-1].labels):
        measure, symbol = pair if header[-2].name == "quantity" else pair[::-1]
        text = form.format(measure.alone, symbol.alone)
        labels.append(Label(text, text, _facts(pair), measure.bracketed))
    return [*header[:-2], Axis("quantity", "", labels)]


def _header_rows(rng, header, columns, stub, is_headed, features):
    style = rng.choice(["spanning", "spanning", "spanning", "repeated"])
    if len(header) > 1:
        features.add(f"header {style}")
    rows = []
    for depth, axis in enumerate(header):
        is_lowest = depth == len(header) - 1
        # As `n` over 20, 50 and 100.
        is_named_above = depth == 0 and axis.labels[0].short != axis.labels[0].alone
        is_named_above = is_named_above and len(columns) > 1 and rng.random() < 0.25
        if is_named_above:
            rows.append([Cell(axis.heading, len(columns)), *(Cell() for _ in columns[1:])])
            features.add("heading over its values")
        row = []
        for choice, group in groupby(columns, key=lambda choice, depth=depth: choice[: depth + 1]):
            width = len(list(group))
            text = choice[-1].short if is_named_above else choice[-1].alone
            if style == "repeated" or is_lowest:
                row += [Cell(text) for _ in range(width)]
            else:
                row += [Cell(text, width), *(Cell() for _ in range(width - 1))]
        rows.append(row)
    corner = [[Cell() for _ in stub] for _ in rows]
    on_top = rng.random() < 0.3
    for column, axis in enumerate(stub):
        if is_headed[column]:
            corner[0 if on_top else -1][column] = Cell(axis.heading, 1, len(rows) if on_top else 1)
    return [left + right for left, right in zip(corner, rows, strict=True)]


class _Body:
    def __init__(self, rng, content, stub, is_headed, columns, numbers, features):
        self.content, self.stub, self.is_headed = content, stub, is_headed
        self.columns, self.numbers = columns, numbers
        self.brackets = rng.choice(["beside", "below"])
        if content.context.kind == "fits" and rng.random() < 0.15:
            self.brackets = "±"
        self.style = rng.choice(["repeated", "blank", "spanning", "spanning"])
        self.gap = rng.choice(["–", "-", ""])
        self.features = features
        if len(stub) > 1:
            features.add(f"stub {self.style}")

    def rows(self, section):
        """Give a section's rows, and the indices at which its outermost groups start."""
        choices, rows = [], []
        for choice in product(*(axis.labels for axis in self.stub)):
            if self.content.has(_facts(choice)):
                lines = self._lines((*section, *choice))
                choices += [choice] * len(lines)
                rows += [[Cell() for _ in self.stub] + line for line in lines]
        starts = []
        for depth in range(len(self.stub)):
            is_innermost = depth == len(self.stub) - 1
            compared = len(self.stub) if self.style == "repeated" else depth + 1
            top = 0
            for choice, group in groupby(choices, key=lambda choice, n=compared: choice[:n]):
                height = len(list(group))
                text = choice[depth].short if self.is_headed[depth] else choice[depth].alone
                spans = self.style == "spanning" and not is_innermost
                rows[top][depth] = Cell(text, 1, height if spans else 1)
                if depth == 0 and len(self.stub) > 1 and self.style != "repeated":
                    starts.append(top)
                top += height
        return rows, starts

    def _lines(self, row_labels):
        """Give the cells of a row, and those of a second line if brackets stand below."""
        first, second = [], []
        is_ranked = self.content.context.kind == "simulation"
        for column in self.columns:
            labels = (*row_labels, *column)
            facts = _facts(labels)
            text, below = self.gap, ""
            if self.content.has(facts):
                other = next((one.bracketed for one in labels if one.bracketed), None)
                text = self.numbers.text(facts, is_ranked and not other)
                if other:
                    text, below = self._with_brackets(text, facts | other)
            first.append(Cell(text, is_number=True))
            second.append(Cell(below, is_number=True))
        return [first, second] if any(cell.text for cell in second) else [first]

    def _with_brackets(self, text, facts):
        other = self.numbers.text(facts)
        self.features.add(f"brackets {self.brackets}")
        if self.brackets == "below":
            return text, f"({other})"
        if self.brackets == "±" and facts["quantity"] == "se":
            return f"{text} ± {other}", ""
        return f"{text} ({other})", ""
