"""A function to be maximised whose coordinates stand for a model's parameters."""

from abc import abstractmethod
from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.distributions.law import Distribution
from lifeaudit.errors import InputError
from lifeaudit.formulas.definition import Range
from lifeaudit.formulas.joins import Joins
from lifeaudit.optimize.problem import Problem


class Kinked(NamedTuple):
    """What the search needs of a problem whose density has kinks or jumps."""

    joins: Joins
    times: Callable[[Array, Array], Array]  # of the joins, for points and their rows
    log_times: Array  # for each sample, all the times in its likelihood; NaN for none
    failures: Array  # which of those are failures, counting ties once
    # For points and their rows: each unit's log-likelihood, and its weight.
    unit_terms: Callable[[Array, Array], tuple[Array, Array]]
    in_closed_form: bool
    slopes: tuple[int, ...]  # the coordinates of a regression's coefficients
    design: Array  # a row for each of those: the centred covariate at each of the times
    origin: float = 0.0  # from which the first sample's times and joins are measured


class Estimation(Problem):
    """The members of its batch are samples, and `size` is about their number of units."""

    names: tuple[str, ...]  # of the coordinates
    allowed: Mapping[str, Range] = {}  # by name; a parameter that is left out has no bounds
    may_be_faulty = False  # whether `fault` is worth asking

    @abstractmethod
    def natural(self, points: Array, rows: Array) -> Array:
        """The parameters as users see them."""

    @abstractmethod
    def coordinate(self, j: int, value: Array | float) -> Array | float:
        """Coordinate j for a value of parameter j."""

    @abstractmethod
    def jacobian(self, points: Array, rows: Array) -> Array:
        """Derivatives of the parameters (rows) in the coordinates (columns)."""

    def point_at(self, values: Mapping[str, float]) -> Array:
        """A parameter that is missing, or at a value that the data rule out, keeps its start."""
        point = self.start[:1].copy()
        for j in self.free:
            position = np.ravel(self.coordinate(j, values.get(self.names[j], np.nan)))[0]
            point[0, j] = position if np.isfinite(position) else point[0, j]
        return point

    def limits(self, points: Array, rows: Array, drift: Array) -> Array:
        """Where the parameters end up if the points go on along `drift`; NaN if they stay."""
        return np.where(drift != 0, self.natural(np.sign(drift) * np.inf, rows), np.nan)

    def law(self, point: Array, covariates: Mapping[str, float] | None = None) -> Distribution:
        raise InputError("this model has no lifetime distribution")

    def kinked(self) -> Kinked | None:
        """None if the function is smooth."""
        return None

    def is_defective(self, point: Array) -> bool:
        """Whether the model's cdf stops short of 1 at this point."""
        return False

    def fault(self, point: Array, row: int) -> str:
        """Why the model's formula is no distribution at this point; or ""."""
        return ""
