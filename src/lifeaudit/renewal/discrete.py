"""The renewal function of a law with finitely many values, such as Kaplan-Meier's."""

from fractions import Fraction
from math import lcm

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.renewal.series import divide


def lattice_step(values: Array, end: float, most: int) -> tuple[float, bool]:
    """A step that divides every value, if one reaches `end` within `most` steps; else end/most.

    It comes from the ratios of the values, so it does not depend on the time unit.
    """
    positive = values[(values > 0) & (values <= end)]
    if not positive.size:
        return end, True
    unit, parts = positive.min(), 1
    ratios = positive / unit
    while (limit := int(most * unit / end)) >= parts:
        off = np.abs(ratios * parts - np.round(ratios * parts)) > 1e-12 * ratios * parts
        if not off.any():
            return unit / parts, True
        finer = lcm(parts, Fraction(ratios[off][0]).limit_denominator(limit).denominator)
        if finer == parts:
            break
        parts = finer
    return end / most, False


def discrete_renewal(values: Array, masses: Array, times: Array, step: float) -> Array:
    """M at `times`, for each row of `masses`, with the sorted `values` rounded to the step."""
    index = np.floor(times / step + 1e-7).astype(int)
    size = index.max() + 1
    cell = np.rint(values / step)
    cumulative = np.c_[np.zeros(len(masses)), np.cumsum(masses, axis=1)]
    cdf = cumulative[:, np.searchsorted(cell, np.arange(size), side="right")]
    # M = F + dF * M, and so the increments of M are F/(1 - F) as power series.
    later = np.cumsum(divide(cdf, 1 - cdf), axis=1) - cdf
    first = cumulative[:, np.searchsorted(values, times * (1 + 1e-12), side="right")]
    return first + np.where(later[:, index] > 1e-12, later[:, index], 0)
