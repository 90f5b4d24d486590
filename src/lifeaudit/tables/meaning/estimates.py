"""Within one fit: which parameter each estimate is, and whose each standard error is."""

from collections import defaultdict

from lifeaudit.tables.language.facts import PARAMETER, QUANTITY
from lifeaudit.tables.layout.partners import partners
from lifeaudit.tables.meaning.readings import Reading
from lifeaudit.tables.transcript import ESTIMATE, STANDARD_ERROR, UNNAMED
from lifeaudit.tables.vocabulary import Kind

UNPAIRED = (
    "it is not clear which estimate each belongs to: give one for each, or a header such as SE(α)"
)


def settle_parameters(kind: Kind, readings: list[Reading]) -> None:
    """Give each estimate of a fit a symbol or a position, and each error that of its estimate."""
    _find_unmarked_errors(readings)
    estimates = [reading for reading in readings if reading.quantity == ESTIMATE]
    for position, reading in enumerate(estimates, start=1):
        if not reading.fact(PARAMETER):
            reading.state(PARAMETER, f"{UNNAMED}{position}")

    followers: dict[tuple[str, int], list[Reading]] = defaultdict(list)
    for reading in readings:
        if kind.has_parameter(reading.quantity) and not reading.fact(PARAMETER):
            column = (
                reading.column.index if reading.column.partner is None else reading.column.partner
            )
            followers[reading.quantity, column].append(reading)
    for (_, column), own in followers.items():
        paired = _paired([reading for reading in estimates if reading.column.index == column], own)
        for follower in own:
            if follower in paired:
                follower.state(PARAMETER, paired[follower].fact(PARAMETER))
            else:
                follower.doubt(UNPAIRED)


def _find_unmarked_errors(readings: list[Reading]) -> None:
    """Take a second number under an estimate for its error. A spreadsheet makes -0.1 of (0.1)."""
    by_parameter: dict[str, list[Reading]] = defaultdict(list)
    for reading in readings:
        if reading.fact(PARAMETER) and reading.quantity in (ESTIMATE, STANDARD_ERROR):
            by_parameter[reading.fact(PARAMETER)].append(reading)
    for upper, lower in (pair for pair in by_parameter.values() if len(pair) == 2):
        is_below = upper.column.index == lower.column.index and upper.row < lower.row
        is_bare = not lower.is_labelled and not lower.entry.name
        if is_below and is_bare and upper.quantity == lower.quantity == ESTIMATE:
            lower.state(QUANTITY, STANDARD_ERROR)
            lower.entry = lower.entry._replace(text=lower.entry.text.lstrip("-"))


def _paired(estimates: list[Reading], errors: list[Reading]) -> dict[Reading, Reading]:
    """Pair errors with the estimates of one column, in the order in which they are read."""
    line = sorted(estimates + errors, key=lambda one: (one.row, one.column.index, one.entry.start))
    leaders = [place for place, reading in enumerate(line) if reading.quantity == ESTIMATE]
    followers = [place for place, reading in enumerate(line) if reading.quantity != ESTIMATE]
    one_for_each = partners(leaders, followers, nearest=False)
    paired = {}
    for follower, leader in partners(leaders, followers, nearest=True).items():
        error, estimate = line[follower], line[leader]
        is_in_its_cell = (error.row, error.column.index) == (estimate.row, estimate.column.index)
        is_alone_in_row = [other.row for other in estimates].count(estimate.row) == 1
        if follower in one_for_each or is_in_its_cell or is_alone_in_row:
            paired[error] = estimate
    return paired
