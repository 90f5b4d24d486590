"""The renewal function of a law with finitely many values, such as Kaplan-Meier's."""

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.renewal.series import divide
from lifeaudit.renewal.solver import SPAN
from lifeaudit.samples.lattice import lattice_step


def discrete_renewal(values: Array, masses: Array, times: Array, steps: int) -> Array:
    """M at `times`, for each row of `masses` on the sorted `values`.

    It is exact where the values share a grid that reaches the time within `steps`.
    """
    result, waiting = np.empty((len(masses), len(times))), np.ones(len(times), dtype=bool)
    while waiting.any():
        end = times[waiting].max()
        step, exact = lattice_step(values, end or values.max(), steps)
        group = waiting & (exact | (times >= end / SPAN))
        result[:, group] = _on_lattice(values, masses, times[group], step)
        waiting &= ~group
    return result


def _on_lattice(values: Array, masses: Array, times: Array, step: float) -> Array:
    index = np.floor(times / step + 1e-7).astype(int)
    points = np.arange(index.max() + 1)
    # A value between two points is shared out so as to keep the mean, and so M's long-run slope.
    position = values / step
    on_point = np.isclose(position, np.rint(position), rtol=1e-11, atol=0)
    cell, up = np.divmod(np.where(on_point, np.rint(position), position), 1)
    cdf = _up_to(points, cell, masses * (1 - up)) + _up_to(points, cell + 1, masses * up)
    # M = F + dF * M, and so the increments of M are F/(1 - F) as power series.
    later = (np.cumsum(divide(cdf, 1 - cdf), axis=1) - cdf)[:, index]
    return _up_to(times * (1 + 1e-12), values, masses) + np.where(later > 1e-12, later, 0)


def _up_to(ends: Array, values: Array, masses: Array) -> Array:
    cumulative = np.c_[np.zeros(len(masses)), np.cumsum(masses, axis=1)]
    return cumulative[:, np.searchsorted(values, ends, side="right")]
