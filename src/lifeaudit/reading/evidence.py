"""How strongly an unused column suggests a role that would change the lifetimes.

A weight is the greatest crowd in which the sign is worth a warning. The crowd is the unused
columns that could show it by chance: among ten clinical scores, one or two look like counts.
"""

from math import inf
from typing import NamedTuple

import numpy as np
from scipy import special

from lifeaudit.arrays import Array

NOTHING, FAINT, FAIR, LIKELY, STRONG = 0.0, 1.0, 4.0, 7.0, inf
NEARLY_STRONG = 1e6  # heard in any crowd, but named after a strong sign
FALSE_ALARMS = 0.05  # the share of tables in which a coincidence may pass for a sign
SMALL_COUNT = 10  # counts of units nearly always have one this low
LARGE_COUNT = 50  # whole numbers that are mostly above this are more often measurements
MAX_GROUPS, FEW_GROUPS = 30, 12  # the rows of grouped data: at most, and in a short table
MAX_CODES = 3  # so few values are as likely codes as counts
MOSTLY = 2 / 3  # the share of ones from which so few values are like counts of tied times
THIN_TAIL = 0.05  # the highest count has no greater share of the rows; the top of a scale may
BUNCHED = 0.27  # the standard deviation over the range; evenly spread codes have 0.29 or more
LONG_RUNS = 5  # the codes of groups change from row to row so many times less than by chance
MANY_SURVIVORS = 3  # times as many units in a censored row as in a row of failures, on average
ROWS_PER_STRAY = 20  # a typing error in one of so many rows must not hide an entry or a bound
CHANCE_PER_STRAY = 5  # such errors are fewer by this factor than the rows that chance would give
# The total of the earlier times as a share of that of the later: under the first it hardly
# changes a fit, and a covariate that reaches the second also passes the time in some row.
NEGLIGIBLE_SHARE, LARGE_SHARE = 0.02, 0.25


class Meaning(NamedTuple):
    """A role that a column could have."""

    text: str  # with the option that gives it the role
    weight: float = STRONG
    is_named: bool = False  # whether the header says so too, which puts it first
    is_count: bool = False  # whether it rests on small whole numbers, which few columns hold


def of_order(earlier: Array, later: Array) -> float:
    """Weigh the sign that `earlier` does not exceed `later`, which is NOTHING if it often does.

    The sign is strong if the rows, paired at random, would often break that order.
    """
    known = ~np.isnan(earlier + later)
    earlier, later = earlier[known], later[known]
    strays = np.count_nonzero(earlier > later)
    if not (earlier < later).any() or strays > len(earlier) // ROWS_PER_STRAY:
        return NOTHING
    by_chance = np.searchsorted(np.sort(later), np.sort(earlier)).sum() / len(later)
    chance = special.pdtr(strays, by_chance) if CHANCE_PER_STRAY * strays <= by_chance else 1.0
    telling = np.isfinite(later) & (earlier != 0)  # most units may have entered when new
    share = earlier[telling].sum() / later[telling].sum()
    if share >= LARGE_SHARE and not strays:
        of_size = NEARLY_STRONG
    else:
        of_size = FAINT if share < NEGLIGIBLE_SHARE else FAIR
    return float(max(of_size, FALSE_ALARMS / np.float64(chance)))


def of_counts(values: Array, times: Array, running: Array) -> float:
    """Weigh the sign that whole numbers count the units in each row; `running` are censored.

    Counts are seldom 0 or empty, and thin out toward the highest. Codes and scores need not.
    """
    is_sorted = bool((np.diff(times) >= 0).all())
    is_short_and_sorted = is_sorted and len(values) <= MAX_GROUPS
    known = ~np.isnan(values)
    values, running = values[known], running[known]
    smallest, largest = values.min(), values.max()
    are_small = smallest <= SMALL_COUNT or np.median(values) <= 2 * SMALL_COUNT
    are_few_and_uneven = len(values) <= FEW_GROUPS and largest >= 5 * smallest
    are_flags = largest < 2
    if are_flags or not (are_small or is_short_and_sorted or are_few_and_uneven):
        return NOTHING

    distinct, frequency = np.unique(values, return_counts=True)
    is_balanced_design = len(distinct) > MAX_CODES and frequency.min() == frequency.max() > 2
    if is_balanced_design:  # such as litters of three
        return FAINT if len(distinct) <= SMALL_COUNT else NOTHING
    if smallest == 1 and _survivors_come_in_bulk(values, running):
        return STRONG
    are_typical = known.all() and smallest > 0 and np.median(values) <= LARGE_COUNT
    is_varied = len(distinct) > MAX_CODES
    ones_lead = smallest == 1 and frequency[0] == frequency.max() > 1
    tails_off = frequency[-1] <= max(1, THIN_TAIL * len(values))
    if are_typical and is_varied and ones_lead and tails_off and np.median(values) <= SMALL_COUNT:
        return STRONG
    are_bunched = values.std() < BUNCHED * (largest - smallest)
    if is_short_and_sorted or (are_typical and is_varied and (is_sorted or are_bunched)):
        return LIKELY
    are_mostly_ones = ones_lead and frequency[0] >= MOSTLY * len(values)
    has_empty_periods = is_sorted and smallest == 0
    if has_empty_periods or (are_typical and (is_varied or are_mostly_ones)):
        return FAIR
    return FAINT  # codes, scores or measurements


def number_groups(values: Array, times: Array, running: Array) -> bool:
    """Tell whether codes such as 1, 1, 1, 2, 2, 2 number groups that are listed one after another.

    Counts come in such runs only if the rows are sorted by time, or by whether they failed.
    """
    are_codes = values[0] == 1 and values.min() == 1 and values.max() <= MAX_CODES
    if not are_codes or (np.diff(times) >= 0).all():
        return False
    of_failures = values[~running]
    _, frequency = np.unique(of_failures, return_counts=True)
    by_chance = len(of_failures) - (frequency**2).sum() / max(len(of_failures), 1)
    return bool(LONG_RUNS * np.count_nonzero(np.diff(of_failures)) < by_chance)


def _survivors_come_in_bulk(counts: Array, running: Array) -> bool:
    """Tell whether failures come one or two to a row and censored units many, as in field data."""
    if running.all() or not running.any():
        return False
    failures, survivors = counts[~running], counts[running]
    return bool(np.median(failures) <= 2 and survivors.mean() >= MANY_SURVIVORS * failures.mean())
