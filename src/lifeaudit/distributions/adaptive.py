"""Adaptive integration from the middle of a distribution to its ends, which knows when it fails.

The way to an end is measured by u, the log of the distance gone or of the distance left. A heavy
tail or a pole then falls exponentially in u, so that what lies beyond the doubles can be added.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.formulas.stretches import clenshaw_curtis

TOLERANCE = 1e-9  # for a panel's coarser rule, relative to the integral of the absolute value
BEARABLE = 1e-7  # for all the errors together
NEGLIGIBLE = 30.0  # in the log of an integrand, below its peak
RESOLUTION = 1e-8  # the relative distance from an end within which a time has too few digits
FURTHEST = 600.0  # in u
OVERFLOW = 800.0  # the log of an integrand whose integral is surely beyond the doubles
MAX_ROUNDS, MAX_PANELS = 45, 200
(_NODES, _FINE), _COARSE = clenshaw_curtis(33), clenshaw_curtis(17)[1]

# From times to the logs of several integrands' sizes, and their signs, with a row for each.
Integrands = Callable[[Array], tuple[Array, Array]]


class Estimate(NamedTuple):
    value: float
    size: float  # the integral of the absolute value


class Stretch(NamedTuple):
    """From `start` to `end`. The time `typical` between them sets the scale of the first steps."""

    start: float
    typical: float
    end: float
    singular: bool  # whether the integrand may have a pole at the end

    def at(self, u: Array) -> tuple[Array, Array]:
        """Return the times at these values of u, and the log of the size of their slope in u."""
        if np.isinf(self.end):
            unit = self.typical - self.start
            return self.start + unit * np.expm1(u), np.log(abs(unit)) + u
        width = self.end - self.start
        return self.end - width * np.exp(-u), np.log(abs(width)) - u

    def edges(self) -> Array:
        """Return values of u in growing steps, as far as times can be told apart."""
        if np.isinf(self.end):
            first, last = np.log(2), 690 - np.log(abs(self.typical - self.start))
        else:
            width = abs(self.end - self.start)
            first = min(-np.log(abs(self.end - self.typical) / width), 1)
            nearest = RESOLUTION * abs(self.end) if self.singular else 0
            last = np.log(width) - np.log(max(nearest, 1e-300))
        last, first = np.clip(last, 6, FURTHEST), max(first, 1e-15)
        steps = first * 1.6 ** np.arange(np.log((last - 5) / first) / np.log(1.6))
        return np.concatenate([[0], steps, [last - 4, last - 2, last]])


class _Remainder(NamedTuple):
    """The integral beyond the last edge: the log of its size, its sign, and its relative error."""

    log_size: float
    sign: float = 1.0
    error: float = 0.0


def integrate(integrands: Integrands, stretches: Sequence[Stretch]) -> list[Estimate | None]:
    """Return each integral over all the stretches, or None for one that is in doubt."""

    def on_stretches(points: Sequence[Array]) -> tuple[Array, Array]:
        times, log_slopes = zip(*map(Stretch.at, stretches, points), strict=True)
        logs, signs = integrands(np.concatenate(times, axis=None))
        return logs + np.concatenate(log_slopes, axis=None), signs

    edges = [stretch.edges() for stretch in stretches]
    joints = np.cumsum([len(u) for u in edges])[:-1]
    logs, signs = (np.split(part, joints, axis=1) for part in on_stretches(edges))
    panels, remainders = [], []
    for u, own_logs, own_signs in zip(edges, logs, signs, strict=True):
        count, beyond = _cut(u, own_logs, own_signs)
        panels.append(np.column_stack([u[: count - 1], u[1:count]]))
        remainders.append(beyond)
    diverges = np.any([[part.log_size == np.inf for part in side] for side in remainders], axis=0)
    bodies = _refined(on_stretches, panels, ~diverges)
    return [_total(body, ends) for body, *ends in zip(bodies, *remainders, strict=True)]


def _cut(u: Array, logs: Array, signs: Array) -> tuple[int, list[_Remainder]]:
    """Return how many edges are needed, and each integrand's remainder beyond those."""
    lengths = np.logical_and.accumulate(logs < np.inf, axis=1).sum(axis=1)
    remainders, count = [], 1
    for row, sign, known in zip(logs, signs, lengths, strict=True):
        if known < 4:
            remainders.append(_Remainder(0.0, error=np.inf))
            continue
        peak = row[:known].max()
        relevant = np.flatnonzero((row[:known] >= peak - NEGLIGIBLE) & (peak > -np.inf))
        last = int(relevant.max(initial=0))
        remainder = _Remainder(-np.inf)
        if last == known - 1:
            remainder = _extrapolated(u[known - 3 : known], row[known - 3 : known], sign[last])
        if remainder.log_size < np.inf:
            count = max(count, min(last + 2, known))
        remainders.append(remainder)
    return count, remainders


def _extrapolated(u: Array, logs: Array, sign: float) -> _Remainder:
    """Return the integral beyond three points, if its rate of decay has settled there."""
    earlier, rate = -np.diff(logs) / np.diff(u)
    drift = (rate - earlier) / ((u[2] - u[0]) / 2)
    if rate > 1e-9:
        return _Remainder(logs[2] - np.log(rate), sign, abs(drift) / rate**2)
    may_turn = drift > 1e-10 and rate + 3 * drift * u[2] > 0  # as a wide lognormal's does
    return _Remainder(np.inf, sign, np.inf if may_turn else 0.0)


def _refined(
    evaluate: Callable[[Sequence[Array]], tuple[Array, Array]], panels: list[Array], wanted: Array
) -> Array:
    """Halve the panels until the wanted integrals are accurate.

    Each row of the result has the log of a unit, and in that unit an integral, the integral of the
    absolute value, and the error.
    """
    top, settled = np.full(len(wanted), -1e308), np.zeros((3, len(wanted)))
    for remaining in range(MAX_ROUNDS, -1, -1):
        halves = [np.diff(side) / 2 for side in panels]
        points = [
            side[:, :1] + half * (_NODES + 1) for side, half in zip(panels, halves, strict=True)
        ]
        logs, signs = (part.reshape(len(wanted), -1, len(_NODES)) for part in evaluate(points))
        logs = logs + np.log(np.concatenate(halves))
        highest = np.fmax(top, np.fmax.reduce(logs, axis=(1, 2), initial=-np.inf))
        settled, top = settled * np.exp(top - highest), highest
        sizes = np.exp(logs - top[:, None, None])
        terms = sizes * signs
        errors = np.abs(terms @ _FINE - terms[..., ::2] @ _COARSE)
        parts = np.array([terms @ _FINE, sizes @ _FINE, errors])
        size = settled[1] + parts[1].sum(axis=1)
        rough = np.any((errors > TOLERANCE * size[:, None])[wanted], axis=0)
        rough &= remaining > 0 and rough.sum() < MAX_PANELS
        settled += parts[..., ~rough].sum(axis=2)
        if not rough.any():
            break
        chosen = np.split(rough, np.cumsum([len(side) for side in panels])[:-1])
        panels = [_halved(side[own]) for side, own in zip(panels, chosen, strict=True)]
    return np.vstack([top, settled]).T


def _halved(panels: Array) -> Array:
    low, high = panels.T
    middle = (low + high) / 2
    return np.column_stack([low, middle, middle, high]).reshape(-1, 2)


def _total(body: Array, remainders: Sequence[_Remainder]) -> Estimate | None:
    if any(not part.error < np.inf for part in remainders):
        return None
    if infinite := [part.sign * np.inf for part in remainders if part.log_size == np.inf]:
        return Estimate(float(sum(infinite)), np.inf)
    log_unit, value, size, error = body
    if log_unit > OVERFLOW:
        return Estimate(float(np.copysign(np.inf, value)), np.inf)
    for part in remainders:
        rest = np.exp(part.log_size - log_unit)
        value, size, error = value + part.sign * rest, size + rest, error + part.error * rest
    if not error <= BEARABLE * size:
        return None
    unit = np.exp(log_unit + np.log(size))
    return Estimate(float(value / size * unit), float(unit)) if size else Estimate(0.0, 0.0)
