"""Adaptive integrals of a density or hazard, for the times that `body` cannot serve.

The stretches between the times are integrated and summed from either end, in logs, so that both
tails keep their digits however far out.
"""

from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from lifeaudit.arrays import Array
from lifeaudit.formulas.body import Integrand

TOLERANCE = 1e-9  # between two rules, of which the finer is far better than that
MAX_ROUNDS, MAX_PANELS = (
    28,
    1000,
)  # the panels are for each set of parameters, and bound a noisy one
_CUTS = np.linspace(0, 1, 5)  # a round costs more than its panels, so a rough one is quartered
LEAST_COMPLEMENT = 1e-9  # a tail that keeps six digits when it is taken from the other


def clenshaw_curtis(count: int) -> tuple[Array, Array]:
    """Return the nodes and weights of the rule on (-1, 1)."""
    nodes, orders = chebyshev.chebpts2(count), np.arange(0, count, 2)
    moments = np.zeros(count)
    moments[::2] = 2 / (1 - orders**2)
    return nodes, np.linalg.solve(chebyshev.chebvander(nodes, count - 1).T, moments)


# A rule that includes its ends cannot miss a peak just inside one.
(_NODES, _FINE), _COARSE = clenshaw_curtis(17), clenshaw_curtis(9)[1]
_LOG_TIMES = np.r_[-13, -10, np.arange(-8, 8.5), 10, 13]
_REAL_TIMES = np.r_[-700, -100, np.arange(-30, 31, 3), 100, 700]


class _Panels(NamedTuple):
    """Pieces of the axis asinh(v), each within one stretch between neighbouring times."""

    stretch: Array
    low: Array
    high: Array


class Stretches:
    """Integrates rows of times v, each with a set of parameters of its own.

    `weighed` gives the log of the integrand, and then the functions that are to be averaged.
    """

    def __init__(
        self, integrand: Integrand, weighed: Integrand, is_density: bool, real: bool, may_end: bool
    ) -> None:
        self._integrand, self._weighed, self.is_density = integrand, weighed, is_density
        self._may_end = may_end
        self.grid = _REAL_TIMES if real else _LOG_TIMES

    def smaller_tail(self, v: Array, values: list[Array], differentiate: bool) -> Array:
        """Return the fields of a `Tail`, stacked."""
        v = np.where(np.isnan(v), v[:, :1], v)
        tails, missed, means = self.tails(v, values, differentiate)
        early = tails[0] < tails[1] if self.is_density else np.ones(v.shape, dtype=bool)
        averaged = () if means is None else np.where(early, *means)
        return np.array([early, np.where(early, *tails), np.where(early, *missed), *averaged])

    def _log_terms(self, panels: _Panels, values: list[Array]) -> tuple[Array, Array]:
        """The nodes of each panel, and the log of the integrand there times half its width."""
        half = (panels.high - panels.low)[:, None] / 2
        u = panels.low[:, None] + half * (_NODES + 1)
        v = np.sinh(u)
        log_terms = self._integrand(v, *(x[:, None] for x in values))[0] + np.log(half * np.cosh(u))
        return v, np.where(log_terms < np.inf, log_terms, -np.inf)  # NaN is beyond the support

    def tails(
        self, v: Array, values: list[Array], differentiate: bool = False
    ) -> tuple[Array, Array, Array | None]:
        """Logs of the integrals below and above each time, their errors and the score's moments."""
        u = np.arcsinh(v)
        ends = np.c_[u.min(axis=1) - 2, u.max(axis=1) + 2].clip(-709, 709)
        edges = np.c_[u, np.broadcast_to(self.grid, (len(u), len(self.grid))), ends]
        order = np.argsort(edges, axis=1, kind="stable")
        edges, asked = np.take_along_axis(edges, order, 1), order < u.shape[1]
        masses, errors, panels = self._integrate(edges, asked, values)
        place = np.argsort(order, axis=1)[:, : u.shape[1]]

        def either_side(logs: Array) -> Array:
            return np.array(
                [np.take_along_axis(x, place, 1) for x in _cumulate(np.logaddexp, logs)]
            )

        tails = either_side(masses)
        missed = np.exp(either_side(errors) - tails) if errors.max() > -np.inf else 0 * tails
        if not differentiate:
            return tails, missed, None
        top = masses.max(axis=1)
        sums = self._moments(panels, masses.shape, values, top)
        found = np.array([np.take_along_axis(x, place[None], 2) for x in _cumulate(np.add, sums)])
        means = found[:, 1:] / found[:, :1]
        if self.is_density and self._may_end:
            means = self._with_moving_ends(means, tails, values)
        return tails, missed, means

    def _with_moving_ends(self, means: Array, tails: Array, values: list[Array]) -> Array:
        """Correct the derivatives of a tail in which the support ends, as (1 - x/s)^a does at s.

        The integrand's own derivatives miss the movement of that end, and may not be integrable.
        But such a tail loses what the other one gains.
        """
        outermost = np.sinh(self.grid[[0, -1]])[:, None, None]
        has_end = np.isnan(self._integrand(outermost, *(value[:, None] for value in values))[0])
        from_other = has_end & ~has_end[::-1] & (tails > np.log(LEAST_COMPLEMENT))
        mirrored = -means[::-1] * np.exp(tails[::-1] - tails)[:, None]
        return np.where(from_other[:, None], mirrored, means)

    def _integrate(
        self, edges: Array, asked: Array, values: list[Array]
    ) -> tuple[Array, Array, _Panels]:
        """The log mass of each stretch, by dividing the panels whose error matters to some tail.

        Then the log of the error that is left in each, where dividing had to stop.
        """
        shape = (len(edges), edges.shape[1] - 1)
        panels = _Panels(np.arange(np.prod(shape)), edges[:, :-1].ravel(), edges[:, 1:].ravel())
        if not self.is_density:  # a hazard is needed only up to the last time
            wanted = np.logical_or.accumulate(asked[:, :0:-1], axis=1)[:, ::-1].ravel()
            panels = _Panels(*(x[wanted] for x in panels))
        settled, kept = np.full(np.prod(shape), -np.inf), []
        unresolved, most_panels = settled.copy(), MAX_PANELS + asked.sum(axis=1)
        for remaining in range(MAX_ROUNDS, -1, -1):
            _, log_terms = self._log_terms(panels, [x[panels.stretch // shape[1]] for x in values])
            top = log_terms.max(axis=1).clip(-1e308)
            scaled = np.exp(log_terms - top[:, None])
            fine = scaled @ _FINE
            mass, error = top + np.log(fine), top + np.log(np.abs(fine - scaled[:, ::2] @ _COARSE))
            masses = settled.copy()
            np.logaddexp.at(masses, panels.stretch, mass)
            least = self._least_tail(masses.reshape(shape), asked).ravel()[panels.stretch]
            rough = error > least + np.log(TOLERANCE + 1e-14 * np.abs(least))
            row = panels.stretch // shape[1]
            is_noisy = np.bincount(row[rough], minlength=len(edges)) >= most_panels
            given_up = rough & (is_noisy[row] | (remaining == 0))
            np.logaddexp.at(unresolved, panels.stretch[given_up], error[given_up])
            rough &= ~given_up
            np.logaddexp.at(settled, panels.stretch[~rough], mass[~rough])
            kept.append([x[~rough & (mass > least - 45)] for x in panels])
            if not rough.any():
                break
            stretch, low, high = (x[rough] for x in panels)
            cuts = low[:, None] + (high - low)[:, None] * _CUTS
            cuts[:, -1] = high
            panels = _Panels(stretch.repeat(4), cuts[:, :-1].ravel(), cuts[:, 1:].ravel())
        used = _Panels(*map(np.concatenate, zip(*kept, strict=True)))
        return settled.reshape(shape), unresolved.reshape(shape), used

    def _least_tail(self, masses: Array, asked: Array) -> Array:
        """For each stretch, the smallest of the wanted integrals that it is part of."""
        below, above = (np.where(asked, x, np.inf) for x in _cumulate(np.logaddexp, masses))
        least = np.minimum.accumulate(below[:, :0:-1], axis=1)[:, ::-1]
        if self.is_density:
            least = np.minimum(least, np.minimum.accumulate(above[:, :-1], axis=1))
        return least

    def _moments(
        self, panels: _Panels, shape: tuple[int, ...], values: list[Array], top: Array
    ) -> Array:
        """Over each stretch: the integrand and its first two derivatives, relative to exp(top)."""
        row = panels.stretch // shape[1]
        own = [x[row] for x in values]
        v, log_terms = self._log_terms(panels, own)
        weight = np.exp(log_terms - top[row, None]) * _FINE
        _, *ratios = self._weighed(v, *(x[:, None] for x in own))
        sums = (np.where(weight > 0, weight * x, 0).sum(axis=1) for x in (1, *ratios))
        return np.array([np.bincount(panels.stretch, x, np.prod(shape)) for x in sums]).reshape(
            -1, *shape
        )


def _cumulate(operation: np.ufunc, parts: Array) -> tuple[Array, Array]:
    """At each edge between the parts along the last axis: all before it, and all after it."""
    nothing = np.full((*parts.shape[:-1], 1), operation.identity, dtype=float)
    before = operation.accumulate(np.concatenate([nothing, parts], axis=-1), axis=-1)
    after = operation.accumulate(np.concatenate([nothing, parts[..., ::-1]], axis=-1), axis=-1)
    return before, after[..., ::-1]
