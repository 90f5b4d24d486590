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

_CELLS, _ZOOMS = 64, 12
_LOWEST_LEVEL, _HIGHEST_LEVEL = -12.0, 2.5  # of z: tail probabilities of about 1e-5


class Tail(NamedTuple):
    """The integral up to each time or, where that is the smaller for a density, beyond it."""

    is_lower: Array
    log_mass: Array
    error: Array  # relative
    means: Array  # over the tail, of each function that the integrand gives after its log


class _Rule(NamedTuple):
    nodes: Array  # on (0, 1)
    cumulative: Array  # takes values at the nodes to the integrals up to each node
    last_terms: Array  # takes them to the last coefficients of their series
    barycentric: Array


@cache
def _rule(count: int) -> _Rule:
    nodes = chebyshev.chebpts2(count)
    to_series = np.linalg.inv(chebyshev.chebvander(nodes, count - 1))
    integrated = chebyshev.chebint(to_series, lbnd=-1, scl=0.5)
    barycentric = (-1.0) ** np.arange(count)
    barycentric[[0, -1]] /= 2
    return _Rule(
        (nodes + 1) / 2,
        chebyshev.chebval(nodes, integrated),
        to_series[-_LAST_TERMS:].T.copy(),
        barycentric,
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
        self.centre, self.width = median, np.where(upper > lower, 0.75 * (upper - lower), 1)
        self.u = np.arcsinh((v - median) / self.width)
        low, high = np.arcsinh((np.array([first, final]) - median) / self.width)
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

    def tails(self, integrand: Integrand, count: int, rows: Array) -> Tail:
        """Integrate for the given rows, with `count` nodes in each panel."""
        rule, edges = _rule(count), self.edges[rows]
        lengths = np.diff(edges)
        top, terms = self._terms(integrand, rule, edges[:, :-1], lengths, rows)
        masses = terms @ rule.cumulative[:, -1]
        at_nodes = terms[:, :, 1] @ rule.cumulative + masses[:, :, :1]
        position = (self.u[rows] - edges[:, 1:2]) / np.maximum(lengths[:, 1:2], 1e-300)
        sums = _interpolated(rule, at_nodes, position)

        # Integrating divides a term by its degree, and over a whole panel by that again.
        left_out = np.abs(terms[0] @ rule.last_terms).sum(axis=2) / count
        left_out[:, ::2] /= count / 4
        cut_off = terms[0, :, 0, 0] + (terms[0, :, 2, -1] if self.is_density else 0)
        error = left_out.sum(axis=1) + cut_off + np.finfo(float).eps * masses[0].sum(axis=1)
        is_lower = np.ones(position.shape, dtype=bool)
        if self.is_density:
            totals = masses.sum(axis=2, keepdims=True)
            is_lower = sums[0] < totals[0] / 2
            sums = np.where(is_lower, sums, totals - sums)
            error[~(np.abs(np.log(totals[0]) + top)[:, 0] < TOTAL_SLACK)] = np.inf
        relative = np.where(sums[0] > 0, error[:, None] / sums[0], np.inf)
        return Tail(is_lower, np.log(sums[0]) + top, relative, sums[1:] / sums[0])

    def _terms(
        self, integrand: Integrand, rule: _Rule, starts: Array, lengths: Array, rows: Array
    ) -> tuple[Array, Array]:
        """Return the log of each row's unit, and in that unit what is to be integrated.

        Its axes are the functions, the rows, the panels and the nodes.
        """
        u = starts[:, :, None] + lengths[:, :, None] * rule.nodes
        width, flat = self.width[rows], u.reshape(len(u), -1)
        v = self.centre[rows] + width * np.sinh(flat)
        logs, *functions = integrand(v, *(value[rows] for value in self.values))
        logs = np.broadcast_to(_usable(logs), v.shape)
        top = logs.max(axis=1, keepdims=True)
        terms = np.empty((1 + len(functions), *v.shape))
        terms[0] = np.exp(logs - top) * np.cosh(flat) * (width * lengths).repeat(u.shape[2], 1)
        for term, function in zip(terms[1:], functions, strict=True):
            np.multiply(terms[0], function, out=term)
        if functions and not terms[0].all():
            terms[:, terms[0] == 0] = 0  # and not 0 × ∞
        return top, terms.reshape(-1, *u.shape)


def _interpolated(rule: _Rule, at_nodes: Array, position: Array) -> Array:
    """Return several polynomials for each row at its positions, by the barycentric formula."""
    functions, rows, count = at_nodes.shape
    weighted = np.empty((rows, functions + 1, count))
    weighted[:, 0], weighted[:, 1:] = rule.barycentric, at_nodes.swapaxes(0, 1) * rule.barycentric
    sums = np.empty((functions + 1, *position.shape))
    room = 4 * CACHE_ELEMENTS // count
    for columns in slices(position.shape[1], room):
        for block in slices(rows, room // position.shape[1]):
            gaps = position[block, None, columns] - rule.nodes[:, None]
            gaps += 1e-100  # a position at a node then takes its value, without dividing by 0
            products = weighted[block] @ np.divide(1, gaps, out=gaps)
            sums[:, block, columns] = products.swapaxes(0, 1)
    return sums[1:] / sums[0]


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
