"""The grid on which times were recorded."""

from fractions import Fraction
from math import lcm

import numpy as np

from lifeaudit.arrays import Array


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
