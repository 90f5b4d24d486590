"""Starting near the maximum, from that of a function which is much the same and far cheaper."""

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.estimation.observations import Group, Kind, Observations
from lifeaudit.optimize.continuation import WEAK
from lifeaudit.optimize.diagnosis import evidence
from lifeaudit.optimize.problem import Problem
from lifeaudit.optimize.trust_region import maximize

STEPS = 10  # in which most well-determined maxima are reached
GROUPS = 20  # of a condensed sample


def well_determined_peaks(stand_in: Problem, free: tuple[int, ...]) -> Array:
    """Return each member's maximum, or its usual start where that maximum is weak or not found.

    Near a weak maximum, a slightly different function can lead to a different peak.
    """
    rows = np.arange(len(stand_in.start))
    result = maximize(stand_in, stand_in.start, rows, free, STEPS)
    flattest, _, is_maximum = evidence(stand_in, result, rows, free)
    return np.where((is_maximum & (flattest < -WEAK))[:, None], result.point, stand_in.start)


def condensed(times: Array) -> Observations:
    """Return a few weighted failures for each row of times, with nearly the same likelihood.

    Each group of neighbours becomes two times, which keep the mean and variance of its logs. The
    groups are small in the tails, where times lie far apart: the outermost have two each.
    """
    count = times.shape[1]
    log_odds = np.linspace(-1, 1, GROUPS - 1) * np.log(count / 2 - 1)
    firsts = np.unique(np.r_[0, np.rint(count / (1 + np.exp(-log_odds)))]).astype(int)
    sizes, logs = np.diff(firsts, append=count), np.log(np.sort(times, axis=1))
    mean, square = (np.add.reduceat(power, firsts, axis=1) / sizes for power in (logs, logs**2))
    sd = np.sqrt(np.maximum(square - mean**2, 0))
    pairs = np.exp(np.hstack([mean - sd, mean + sd]))
    return Observations((Group(Kind.EXACT, pairs, np.tile(sizes / 2, (1, 2)), pairs),))
