"""What the optimiser needs to know about a function to be maximised."""

from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.optimize.differences import differentiate, noise_level

MAX_DISTANCE = 120.0


class Local(NamedTuple):
    """A function's value and derivatives at a batch of points."""

    point: Array
    value: Array
    gradient: Array
    hessian: Array


class Problem(ABC):
    """A function of unit-free coordinates, for each member of a batch.

    Methods take `points`, one to a row, and `rows`, the member that each point belongs to.
    """

    start: Array  # a point for each member
    free: tuple[int, ...]  # the coordinates that may move
    size: float  # the curvature of a well-determined direction
    # The box that is searched: how far it extends below the start, and above it.
    box: tuple[Array | float, Array | float] = (MAX_DISTANCE, MAX_DISTANCE)
    closed_form: int | None = None  # a coordinate that `local` maximises over exactly
    exact: bool = False  # whether the derivatives are
    stable: bool = False  # whether value and derivatives are known to keep their digits everywhere
    multimodal: bool = False  # whether several maxima are likely

    @abstractmethod
    def value(self, points: Array, rows: Array) -> Array: ...

    def local(self, points: Array, rows: Array, free: tuple[int, ...]) -> Local:
        """The value, and its derivatives in the `free` coordinates."""
        moving = list(free)

        def function(moved: Array, index: Array) -> Array:
            full = points[index]
            full[:, moving] = moved
            return self.value(full, rows[index])

        return Local(points, *differentiate(function, points[:, moving], self.size))

    def noise(self, points: Array, rows: Array) -> Array:
        """The rounding error in the value."""
        return noise_level(lambda moved, index: self.value(moved, rows[index]), points, self.free)

    def set_by_recentring(self, free: tuple[int, ...]) -> tuple[int, ...]:
        """The coordinates whose starting values follow from the others."""
        return ()

    def recentre(self, points: Array, rows: Array, free: tuple[int, ...]) -> Array:
        """Starting points, moved to where the function is not absurdly low."""
        return points

    def remoteness(self, points: Array, rows: Array) -> Array:
        """How far each coordinate is from an ordinary value, as a signed log; 0 if not known."""
        return np.zeros(points.shape)

    def singular(self, points: Array, rows: Array) -> Array:
        """Whether each point is near a singularity, towards which the function has no bound."""
        return np.zeros(len(points), dtype=bool)

    def degenerate(self, points: Array, rows: Array, nearly: bool = False) -> Array:
        """Whether each point is of a kind that is accepted only for want of another maximum.

        One that is `nearly` so where its run was cut short gives way only to a regular maximum.
        """
        return np.zeros(len(points), dtype=bool)

    def approximation(self) -> "Problem | None":
        """A much cheaper problem with nearly the same maximum, if there is one."""
        return None

    def head_start(self, free: tuple[int, ...]) -> Array:
        """Return where each member's first run begins: nearer its maximum, if that is cheap."""
        return self.start

    def for_multistart(self) -> "Problem":
        """The same function, as it is best searched from many starts."""
        return self

    @property
    def negligible(self) -> float:
        """A curvature, or a change in value, too small to tell from none."""
        return max(1e-5, (1e-11 if self.exact else 1e-7) * self.size)


def restrict(local: Local, free: tuple[int, ...]) -> Local:
    """Derivatives in all coordinates, cut down to the free ones."""
    if len(free) == local.point.shape[1]:
        return local
    kept = list(free)
    return local._replace(
        gradient=local.gradient[:, kept], hessian=local.hessian[:, kept][..., kept]
    )


def without(free: tuple[int, ...], coordinate: int) -> tuple[int, ...]:
    return tuple(j for j in free if j != coordinate)
