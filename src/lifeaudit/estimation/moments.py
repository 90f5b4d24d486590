"""The method of moments, with the distribution's moments computed by quadrature."""

from typing import Any

import numpy as np

from lifeaudit.arrays import CACHE_ELEMENTS, Array, slices, take
from lifeaudit.distributions.quadrature import nodes, nodes_by_density, partial_moment
from lifeaudit.errors import InputError
from lifeaudit.estimation.family_problem import FamilyProblem

SOLVED = -1e-8  # the value of a point that solves the equations
_Z, _LOG_WEIGHT = nodes(6.0, heavy_start=False)
_WEIGHT = np.exp(_LOG_WEIGHT)


class MomentEquations(FamilyProblem):
    """Minus the squared misses of the first moments, one moment for each free parameter.

    The equations are those for the raw moments, rearranged into the mean, the standard deviation
    and the standardized moments, which are far less correlated.
    """

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        if len(self.data.groups) > 1 or not self.data.has_exact:
            raise InputError("the method of moments needs complete data, with nothing censored")
        time, weight = self.data.groups[0].time, self.data.groups[0].weight
        share = weight / weight.sum(axis=1, keepdims=True)
        mean = np.vecdot(share, time)
        orders = range(2, len(self.free) + 1)
        central = [np.vecdot(share, (time - mean[:, None]) ** order) for order in orders]
        self.target = self._standardize(np.column_stack([mean, *central]), np.arange(len(mean)))
        self.size, self.multimodal = 100.0, False

    def kinked(self) -> None:
        """Moments are smooth in the position of a kink."""

    def value(self, points: Array, rows: Array) -> Array:
        blocks = slices(len(rows), 8 * CACHE_ELEMENTS // len(_Z))
        moments = np.vstack([self._moments(self.arguments(points[x], rows[x])) for x in blocks])
        miss = self._standardize(moments, rows) - take(self.target, rows)
        return np.nan_to_num(-self.size * (miss**2).sum(axis=1), nan=-np.inf, neginf=-np.inf)

    def _moments(self, values: tuple[Array, ...]) -> Array:
        """The mean and the central moments."""
        integral = self.family.formula and self.family.formula.model.integral
        if not (integral and integral.is_density):
            return self._by_quantiles(values)
        time, weight = nodes_by_density(self.family, values, len(self.free))
        mean = np.vecdot(time, weight)
        orders = range(2, len(self.free) + 1)
        central = (np.vecdot((time - mean[:, None]) ** k, weight) for k in orders)
        moments = np.column_stack([mean, *central])
        if (unsound := np.isnan(mean)).any():
            moments[unsound] = self._by_quantiles(tuple(x[unsound] for x in values))
        return moments

    def _by_quantiles(self, values: tuple[Array, ...]) -> Array:
        """The same, for any family. A heavy tail needs more care, one point at a time."""
        time, orders = self.family.time_at(_Z, *values), range(2, len(self.free) + 1)
        mean = time @ _WEIGHT
        moments = np.column_stack([mean, *((time - mean[:, None]) ** k @ _WEIGHT for k in orders)])
        terms = np.abs(time) ** len(self.free) * _WEIGHT
        for row in np.flatnonzero(~(terms[:, [0, -1]].max(axis=1) < 1e-16 * terms.sum(axis=1))):
            own = tuple(x[row, 0] for x in values)
            centre = partial_moment(self.family, own, 1)
            moments[row] = [centre, *(partial_moment(self.family, own, k, centre) for k in orders)]
        return moments

    def _standardize(self, moments: Array, rows: Array) -> Array:
        """Log mean, log standard deviation, and the higher central moments in units of that.

        On the real line the mean has no log, and is taken in units of the data's spread.
        """
        mean, sd = moments[:, :1], np.sqrt(moments[:, 1:2])
        level = mean / self._unit[rows, None] if self.data.real_line else np.log(mean)
        higher = [moments[:, k : k + 1] / sd ** (k + 1) for k in range(2, moments.shape[1])]
        return np.hstack([level, np.log(sd), *higher])
