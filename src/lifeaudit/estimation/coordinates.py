"""Coordinates that run over the whole real line while a parameter runs over its range.

Positive parameters are taken in logs, so a change of time unit only shifts the problem.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.special import expit, logit

from lifeaudit.arrays import Array, take
from lifeaudit.distributions.family import Parameter, Role, Summary
from lifeaudit.formulas.definition import Range
from lifeaudit.optimize.problem import MAX_DISTANCE

# How far a coordinate may go towards a bound other than 0, and away from an observed time. Past
# these, the differences have lost their digits.
NEAR_BOUND, FAR_FROM_DATA = 25.0, 10.0
_ZERO, _ONE = np.zeros(1), np.ones(1)
_Function = Callable[[Array], Array]


class Link(NamedTuple):
    value: _Function
    inverse: _Function
    slope: _Function
    bend: _Function


LOG = Link(np.exp, np.log, np.exp, np.exp)
LINEAR = Link(np.positive, np.positive, np.ones_like, np.zeros_like)
SIGNED_LOG = Link(np.sinh, np.arcsinh, np.cosh, np.sinh)
LOGIT = Link(
    expit,
    lambda p: logit(p).clip(-40, 40),  # a value may be held at a bound
    lambda c: expit(c) * expit(-c),
    lambda c: -expit(c) * expit(-c) * np.tanh(c / 2),
)


class Axis(NamedTuple):
    """parameter = origin + unit × link(coordinate), with an origin and a unit for each sample."""

    link: Link
    origin: Array
    unit: Array
    box: tuple[float, float]  # how far the coordinate is searched below its start, and above

    def value(self, coordinate: Array, rows: Array) -> Array:
        return take(self.origin, rows) + take(self.unit, rows) * self.link.value(coordinate)

    def coordinate(self, value: Array | float, rows: Array | None = None) -> Array:
        origin, unit = (x if rows is None else take(x, rows) for x in (self.origin, self.unit))
        return self.link.inverse((value - origin) / unit)

    def slope(self, coordinate: Array, rows: Array) -> Array:
        return take(self.unit, rows) * self.link.slope(coordinate)

    def bend(self, coordinate: Array, rows: Array) -> Array:
        return take(self.unit, rows) * self.link.bend(coordinate)


def interval_within(allowed: Range, value: float, reach: Array) -> Array:
    """The ends value + reach, taken on a scale on which the range has no bounds.

    That is the log of the distance from a single bound, and the log odds between two.
    """
    low, high, _ = allowed
    if np.isfinite([low, high]).all():
        share, width = (value - low) / (high - low), high - low
        return low + width * expit(logit(share) + reach / (width * share * (1 - share)))
    if np.isfinite([low, high]).any():
        bound = low if np.isfinite(low) else high
        return bound + (value - bound) * np.exp(reach / (value - bound))
    return value + reach


def is_plain(parameter: Parameter) -> bool:
    """Whether its coordinate is simply its log."""
    return parameter.allowed[:2] == (0, np.inf) and parameter.role not in (Role.SHIFT, Role.END)


def spread_in_time(data: Summary) -> Array:
    return data.scale * np.minimum(data.spread, 1)


def axis(parameter: Parameter, data: Summary, reached: Array, far: float = MAX_DISTANCE) -> Axis:
    """`reached` is the latest time that some unit is known to have lived to."""
    if is_plain(parameter):
        return Axis(LOG, _ZERO, _ONE, (far, far))
    (low, high, _), near = parameter.allowed, NEAR_BOUND
    origin: Array | float
    unit: Array | float
    link, origin, unit, box = SIGNED_LOG if parameter.range else LINEAR, 0.0, 1.0, (far, far)
    if parameter.role is Role.LOCATION:
        origin, unit = data.median, spread_in_time(data)
    elif parameter.role is Role.SHIFT:
        origin = np.minimum(data.first, high)
        link, unit, box = LOG, -1.0, (near, FAR_FROM_DATA)
        if np.isfinite(low):
            link, unit, box = LOGIT, low - origin, (near, near)
    elif parameter.role is Role.END and high == np.inf:
        link, origin, box = LOG, np.maximum(reached, low), (near, FAR_FROM_DATA)
    elif np.isfinite([low, high]).all():
        link, origin, unit, box = (
            LOGIT,
            low,
            high - low,
            (near if low else far, near if high else far),
        )
    elif np.isfinite([low, high]).any():
        origin, unit = (low, 1.0) if np.isfinite(low) else (high, -1.0)
        link, box = LOG, (near if origin else far, far)
    return Axis(link, np.atleast_1d(origin), np.atleast_1d(unit), box)
