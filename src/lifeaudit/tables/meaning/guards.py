"""Signs of a misreading that only show in the table as a whole. Each takes meanings away."""

from collections import defaultdict
from collections.abc import Hashable

from lifeaudit.tables.language.facts import DATA, HEADING, METHOD, QUANTITY, N
from lifeaudit.tables.layout.lines import MLE
from lifeaudit.tables.layout.sheet import Sheet
from lifeaudit.tables.meaning.readings import Reading

SMALLEST_SAMPLE = 10  # a whole number from here on, among results with decimals, may be an n
FEWEST_RANKED = 4  # with fewer numbers in a row, their last digits may count up by chance


def doubt_the_suspicious(sheet: Sheet, readings: list[Reading]) -> None:
    """Take the meaning from each number that may well be something else."""
    if sheet.kind.states(N):
        _stray_sample_sizes(sheet, readings)
    _ranks_as_last_digits(readings)
    _left_without(DATA, "data set", readings)
    if any(reading.quantity and reading.fact(METHOD) not in ("", MLE) for reading in readings):
        _left_without(METHOD, "method", readings)
    _headings_that_come_late(readings)
    _twins(readings)


def _stray_sample_sizes(sheet: Sheet, readings: list[Reading]) -> None:
    """Doubt a whole number among results with decimals, lest a sample size be taken for a bias."""
    whole = [reading for reading in readings if reading.entry.text.isdigit()]
    if 2 * len(whole) > len(readings):
        return
    for reading in whole:
        value = int(reading.entry.text)
        may_be_per_cent = reading.quantity.startswith(tuple(sheet.kind.percent)) and value <= 100
        if value >= SMALLEST_SAMPLE and not may_be_per_cent:
            reading.doubt("they are whole numbers, and may be sample sizes")


def _ranks_as_last_digits(readings: list[Reading]) -> None:
    """Doubt all numbers if most rows end in the digits 1, 2, 3, … in some order.

    Text pasted from a PDF has 0.0316 for 0.031 with a raised rank 6.
    """
    last_digits: dict[int, list[str]] = defaultdict(list)
    for reading in readings:
        last_digits[reading.row].append(reading.entry.text[-1])
    ranked = [
        digits
        for digits in last_digits.values()
        if len(digits) >= FEWEST_RANKED
        and sorted(digits) == sorted(str(rank)[-1] for rank in range(1, len(digits) + 1))
    ]
    if len(ranked) > 1 and 2 * len(ranked) > len(last_digits):
        for reading in readings:
            reading.doubt("their last digits seem to be ranks: write 0.031^6 for 0.0316")


def _left_without(topic: str, name: str, readings: list[Reading]) -> None:
    """Doubt the numbers that lack a fact which others have, lest they be judged under a default."""
    if any(reading.quantity and reading.fact(topic) for reading in readings):
        for reading in readings:
            if not reading.fact(topic):
                reading.doubt(f"other numbers have a {name}, and no label gives theirs")


def _headings_that_come_late(readings: list[Reading]) -> None:
    """Doubt the numbers under headings such as Bias or n = 50, if the first rows have none.

    Those may be labels in the middle of their groups, and so be true of rows above them too.
    """
    if not readings:
        return
    first_row = [reading for reading in readings if reading.row == readings[0].row]
    labels = [label for one in first_row for label in (one.above, one.beside, one.over)]
    lacking = {QUANTITY, N} - {topic for label in labels for topic in label.facts}
    if not all(one.quantity and N in one.label.facts for one in first_row):
        for reading in readings:
            if lacking & reading.over.facts.keys():
                reading.doubt("the first rows lack a heading like theirs: label every row")


def _twins(readings: list[Reading]) -> None:
    """Doubt different numbers that have the very same facts, as one at least is misread."""
    by_facts: dict[Hashable, list[Reading]] = defaultdict(list)
    for reading in readings:
        if reading.quantity:
            by_facts[frozenset(reading.label.without(HEADING).facts.items())].append(reading)
    for twins in by_facts.values():
        if len({reading.entry.text for reading in twins}) > 1:
            for reading in twins:
                reading.doubt("nothing that is understood tells some numbers apart")
