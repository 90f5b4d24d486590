"""Turnbull's nonparametric estimate, which stands in for Kaplan-Meier under interval censoring."""

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.samples.sample import Sample

MAX_WORK = 2e8  # rows times iterations


def turnbull(sample: Sample) -> tuple[Array, Array]:
    """The finite upper bounds, and survival at each, by the self-consistency iteration."""
    times = np.unique(sample.upper)
    last = np.searchsorted(times, sample.upper) + 1
    first = np.where(sample.exact, last - 1, np.searchsorted(times, sample.lower, side="right"))
    mass = np.full(len(times), 1 / len(times))
    for _ in range(int(min(5000, MAX_WORK / len(last)))):
        cdf = np.r_[0, np.cumsum(mass)]
        share = sample.count / (cdf[last] - cdf[first]) / sample.n
        change = np.bincount(first, share, len(cdf)) - np.bincount(last, share, len(cdf))
        mass, before = mass * np.cumsum(change)[:-1], mass
        if np.abs(mass - before).max() < 1e-9:
            break
    finite = np.isfinite(times)
    return times[finite], np.clip(1 - np.cumsum(mass), 0, 1)[finite]
