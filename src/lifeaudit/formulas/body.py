"""Integrals over the body of a distribution, where samples lie, at a cost that times hardly add to.

The integrand is interpolated at Chebyshev points between the first and the last time, and the
interpolant's integral is read off at every time (Trefethen, Approximation Theory and Approximation
Practice, chapters 5 and 19). Each tail beyond them is one more panel. The error is absolute, so a
time far out in a tail needs the adaptive rule of `integrals`.
"""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from lifeaudit.arrays import CACHE_ELEMENTS, Array, slices

# (v, *parameters) -> the log of a density or hazard in v, and then any functions to be averaged
Integrand = Callable[..., list[Array]]

NEGLIGIBLE = 32.0  # a fall in the log of the integrand, beyond which a tail is left out
TOTAL_SLACK = 1e-9  # a density whose integral is further from 1 may have a peak that was missed
_DISTANCES = np.r_[0, np.geomspace(0.15, 60, 27)]  # from a last time, at which a tail is probed
_LAST_TERMS = 3  # of a Chebyshev series, which stand for those that are left out
_ROUNDING = float(np.finfo(float).eps)
_HEAVY = 10.0  # interquartile ranges from the first time to the last, which light tails seldom span

_CELLS, _ZOOMS = 64, 12
_LOWEST_LEVEL, _HIGHEST_LEVEL = -12.0, 2.5  # of z: tail probabilities of about 1e-5


class Tail(NamedTuple):
    """The integral up to each time or, where that is the smaller for a density, beyond it."""

    is_lower: Array
    log_mass: Array
    error: Array  # relative
    means: Array  # over the tail, of each function that the integrand gives after its log


class Nodes(NamedTuple):
    """The number of nodes in each tail, and between the first and the last time."""

    tail: int
    middle: int


class _Rule(NamedTuple):
    """Panels side by side. Each matrix multiplies a row of values, at their edges or nodes."""

    places: Array  # takes the edges of the panels to their nodes
    lengths: Array  # takes them to the length of each node's panel
    masses: Array  # takes values at the nodes to the first panel's integral, and to that of all
    left_out: Array  # takes them to terms whose sizes add up to the error
    middle: slice  # the nodes of the middle panel
    series: Array  # takes values at those to the Chebyshev series of their integral


@cache
def _rule(nodes: Nodes, is_density: bool) -> _Rule:
    counts = (*nodes, nodes.tail) if is_density else nodes
    edges, places, lengths = np.eye(len(counts) + 1), [], []
    weights, integrals = [], []
    left_out = np.zeros((len(counts), sum(counts), _LAST_TERMS))
    for panel, count in enumerate(counts):
        points = chebyshev.chebpts2(count)
        start, length = edges[:, panel, None], (edges[panel + 1] - edges[panel])[:, None]
        places.append(start + length * (points + 1) / 2)
        lengths.append(length.repeat(count, axis=1))
        to_series = np.linalg.inv(chebyshev.chebvander(points, count - 1))
        integrals.append(chebyshev.chebint(to_series, lbnd=-1, scl=0.5).T)
        weights.append(integrals[-1].sum(axis=1))
        # Integrating divides a term by its degree, and over a whole tail by that again.
        divisor, offset = count if panel == 1 else count**2 / 4, sum(counts[:panel])
        left_out[panel, offset : offset + count] = to_series[-_LAST_TERMS:].T / divisor
    whole = np.concatenate(weights)
    first = np.where(np.arange(len(whole)) < nodes.tail, whole, 0)
    cut_off = np.eye(len(whole))[:, [0, -1] if is_density else [0]]
    return _Rule(
        np.hstack(places),
        np.hstack(lengths),
        np.column_stack([first, whole]),
        np.hstack([*left_out, cut_off]),
        slice(nodes.tail, nodes.tail + nodes.middle),
        np.ascontiguousarray(integrals[1]),
    )


def _usable(log_rate: Array) -> Array:
    return np.where(log_rate < np.inf, log_rate, -np.inf)  # NaN is beyond the support


class Body:
    """Rows of times v, with NaN for none, each with a set of parameters of its own.

    It works in u = asinh((v - median)/width), in which even a heavy tail falls exponentially.
    """

    def __init__(
        self, log_rate: Integrand, is_density: bool, v: Array, values: list[Array]
    ) -> None:
        self.is_density, self.values = is_density, [value[:, None] for value in values]
        ordered = np.sort(v, axis=1)
        last = np.count_nonzero(ordered < np.inf, axis=1) - 1
        ranks = np.rint(np.array([[0], [0.25], [0.5], [0.75], [1]]) * last).astype(int)
        first, lower, median, upper, final = ordered[np.arange(len(v)), ranks][:, :, None]
        spread = np.where(upper > lower, upper - lower, 1)
        self.is_heavy = (final - first > _HEAVY * spread)[:, 0]
        # Heavy tails come with a peak that is narrow beside the quartiles.
        self.centre, self.width = median, np.where(self.is_heavy[:, None], spread / 2, spread)
        low, high = np.arcsinh((np.array([first, final]) - median) / self.width)
        u = np.arcsinh((v - median) / self.width)
        self.position = (u - low) * (2 / np.maximum(high - low, 1e-300)) - 1
        edges = [self._end_of_tail(log_rate, low, -1), low, high]
        if is_density:
            edges.append(self._end_of_tail(log_rate, high, 1))
        self.edges = np.hstack(edges)

    def _end_of_tail(self, log_rate: Integrand, start: Array, side: int) -> Array:
        """Return the u beyond which the integrand stays negligible beside its value at `start`."""
        u = start + side * _DISTANCES
        logs = log_rate(self.centre + self.width * np.sinh(u), *self.values)[0] + np.abs(u)
        matters = logs > logs[:, :1] - NEGLIGIBLE
        beyond = len(_DISTANCES) - matters[:, ::-1].argmax(axis=1)
        return start + side * _DISTANCES.take(beyond[:, None], mode="clip")

    def tails(self, integrand: Integrand, nodes: Nodes, rows: Array) -> Tail:
        """Integrate for the given rows, with so many nodes."""
        rule = _rule(nodes, self.is_density)
        top, terms = self._terms(integrand, rule, rows)
        masses = terms @ rule.masses
        series, totals = terms[:, :, rule.middle] @ rule.series, masses[:, :, 1:]
        series[:, :, 0] += masses[:, :, 0]
        sums = _series_at(series, self.position[rows])

        error = np.abs(terms[0] @ rule.left_out).sum(axis=1, keepdims=True)
        error += _ROUNDING * totals[0]
        is_lower, mass = np.ones(sums.shape[1:], dtype=bool), sums[0]
        if self.is_density:
            is_lower = sums[0] < totals[0] / 2
            np.subtract(sums, totals, out=sums, where=~is_lower)  # which is minus the upper tail
            mass = np.where(is_lower, sums[0], -sums[0])
            error[~(np.abs(np.log(totals[0]) + top) < TOTAL_SLACK)] = np.inf
        sums[1:] /= sums[0]
        relative = np.where(mass > 0, error / mass, np.inf)
        return Tail(is_lower, np.log(mass) + top, relative, sums[1:])

    def _terms(self, integrand: Integrand, rule: _Rule, rows: Array) -> tuple[Array, Array]:
        """Return the log of each row's unit, and in that unit what is to be integrated.

        Its axes are the functions, the rows and the nodes.
        """
        edges, width = self.edges[rows], self.width[rows]
        u = edges @ rule.places
        v = self.centre[rows] + width * np.sinh(u)
        logs, *functions = integrand(v, *(value[rows] for value in self.values))
        logs = np.broadcast_to(logs, v.shape)
        # Where the support ends within a panel this is NaN, and the row is left to the other rule.
        top = logs.max(axis=1, keepdims=True)
        terms = np.empty((1 + len(functions), *v.shape))
        np.multiply(np.exp(logs - top), np.cosh(u) * width * (edges @ rule.lengths), out=terms[0])
        for term, function in zip(terms[1:], functions, strict=True):
            np.multiply(terms[0], function, out=term)
        if functions and not terms[0].all():
            np.copyto(terms, 0, where=terms[0] == 0)  # and not 0 × ∞
        return top, terms


def _series_at(series: Array, position: Array) -> Array:
    """Return several Chebyshev series for each row, at its positions in (-1, 1)."""
    functions, rows, count = series.shape
    sums = np.empty((functions, *position.shape))
    room = 4 * CACHE_ELEMENTS // count
    for columns in slices(position.shape[1], room):
        for block in slices(rows, room // position.shape[1]):
            polynomials = _polynomials(position[block, columns], count)
            by_row = sums[:, block, columns].swapaxes(0, 1)
            np.matmul(series[:, block].swapaxes(0, 1), polynomials.swapaxes(0, 1), out=by_row)
    return sums


def _polynomials(position: Array, count: int) -> Array:
    """Return the first Chebyshev polynomials, stacked. T(m + k) is 2 T(m) T(k) - T(m - k)."""
    stack, known = np.empty((count, *position.shape)), 1
    stack[0], stack[1] = 1, position
    while more := min(known, count - 1 - known):
        new = stack[known + 1 : known + 1 + more]
        np.multiply(2 * stack[known], stack[1 : 1 + more], out=new)
        new -= stack[known - 1 :: -1][:more]
        known += more
    return stack


def rough_quantiles(
    log_rate: Integrand, is_density: bool, reach: float, z: Array, values: list[Array]
) -> Array:
    """Return the v at each row of levels z, to a few hundredths in probability.

    A grid over asinh(v), from -`reach` to `reach`, closes in on the body. A level beyond that
    gets the end of the grid.
    """
    low, step = np.full((len(z), 1), -reach), np.full((len(z), 1), 2 * reach / _CELLS)
    levels, rows = np.empty((len(z), _CELLS)), np.arange(len(z))
    for zoom in range(_ZOOMS):
        u = low[rows] + step[rows] * (np.arange(_CELLS) + 0.5)
        logs = log_rate(np.sinh(u), *(value[rows, None] for value in values))[0]
        logs = logs + np.log(np.cosh(u) * step[rows])
        if is_density:
            logs = _usable(logs)
            below = np.exp(logs - logs.max(axis=1, keepdims=True)).cumsum(axis=1)
            cumhaz = -np.log1p(-below / below[:, -1:])
        else:
            cumhaz = np.fmax(np.exp(logs), 0).cumsum(axis=1)
        levels[rows] = reached = np.log(cumhaz)  # at the upper edge of each cell
        first = np.count_nonzero(reached < _LOWEST_LEVEL, axis=1, keepdims=True) - 1
        last = np.count_nonzero(reached < _HIGHEST_LEVEL, axis=1, keepdims=True) + 2
        is_coarse = (last - first)[:, 0] < _CELLS / 2
        is_coarse &= np.isfinite(logs).any(axis=1)
        if zoom == _ZOOMS - 1 or not is_coarse.any():
            break
        rows, first, last = rows[is_coarse], first[is_coarse], last[is_coarse]
        low[rows] += step[rows] * first
        step[rows] *= (last - first) / _CELLS
    return np.sinh(low + step * (1 + _place(levels.clip(-40, 4), z)))


def _place(rising: Array, targets: Array) -> Array:
    """Return the fractional index at which each row reaches each of its targets."""
    rows, index, stride = np.arange(len(rising))[:, None], np.zeros(targets.shape, int), _CELLS // 2
    while stride:
        index += np.where(rising[rows, index + stride] < targets, stride, 0)
        stride //= 2
    index = index.clip(max=_CELLS - 2)
    before, after = rising[rows, index], rising[rows, index + 1]
    return index + ((targets - before) / np.maximum(after - before, 1e-9)).clip(0, 1)
