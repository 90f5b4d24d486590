"""What the optimiser needs to know about a function to be maximised."""

from abc import ABC, abstractmethod
from collections.abc import Mapping

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.distributions.family import Local
from lifeaudit.distributions.law import Distribution
from lifeaudit.errors import InputError
from lifeaudit.estimation.differences import differentiate

REACH = 120.0


class Problem(ABC):
    """A function of unit-free coordinates, for each sample of a batch.

    Methods take `points`, one to a row, and `rows`, the sample that each point belongs to.
    """

    names: tuple[str, ...]  # of the coordinates
    positive: tuple[str, ...] = ()  # the names of the parameters that must be
    anchor: Array  # a starting point for each sample
    free: tuple[int, ...]  # the coordinates to be estimated
    size: float  # the curvature of a well-determined direction: about the number of units
    reach: tuple[Array | float, Array | float] = (REACH, REACH)  # below and above the anchor
    closed_form: int | None = None  # a coordinate that `local` solves for
    rival: tuple[int, float] | None = None  # as in a family's kernel
    exact: bool = False  # whether the derivatives are
    explore: bool = False  # whether several maxima are likely

    @abstractmethod
    def value(self, points: Array, rows: Array) -> Array: ...

    @abstractmethod
    def natural(self, points: Array, rows: Array) -> Array:
        """The parameters as users see them."""

    @abstractmethod
    def coordinate(self, j: int, value: Array | float) -> Array | float:
        """Coordinate j for a value of parameter j."""

    @abstractmethod
    def jacobian(self, points: Array, rows: Array) -> Array:
        """Derivatives of the parameters (rows) in the coordinates (columns)."""

    def limits(self, points: Array, rows: Array, drift: Array) -> Array:
        """Where the parameters end up if the points go on along `drift`; NaN if they stay."""
        return np.where(drift != 0, self.natural(np.sign(drift) * np.inf, rows), np.nan)

    def law(self, point: Array, covariates: Mapping[str, float] | None = None) -> Distribution:
        raise InputError("this model has no lifetime distribution")

    def local(self, points: Array, rows: Array, free: tuple[int, ...]) -> Local:
        """The value, and its derivatives in the `free` coordinates."""
        moving = list(free)

        def function(moved: Array, index: Array) -> Array:
            full = points[index]
            full[:, moving] = moved
            return self.value(full, rows[index])

        return Local(points, *differentiate(function, points[:, moving], self.size))

    def settled_by_recentring(self, free: tuple[int, ...]) -> tuple[int, ...]:
        """The coordinates whose starting values follow from the others."""
        return ()

    def recentre(self, points: Array, rows: Array, free: tuple[int, ...]) -> Array:
        """Starting points, moved to where they describe the data."""
        return points

    def collapsed(self, points: Array, rows: Array) -> Array:
        """Whether the law has shrunk onto a failure time, where its density has no bound."""
        return np.zeros(len(points), dtype=bool)

    def abrupt(self, points: Array, rows: Array) -> Array:
        """Whether the density has become a cliff at the first or the last observation."""
        return np.zeros(len(points), dtype=bool)

    def sketch(self) -> "Problem | None":
        """A much cheaper problem with nearly the same maximum, if there is one."""
        return None


def restrict(local: Local, free: tuple[int, ...]) -> Local:
    """Derivatives in all coordinates, cut down to the free ones."""
    if len(free) == local.point.shape[1]:
        return local
    kept = list(free)
    return local._replace(
        gradient=local.gradient[:, kept], hessian=local.hessian[:, kept][..., kept]
    )
