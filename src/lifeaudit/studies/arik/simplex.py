"""The simulations again, as a general-purpose optimiser would have run them.

The thesis does not say how they were fitted. It names Nelder and Mead's method and MATLAB for its
regressions, so this is MATLAB's `fminsearch` with its defaults (Lagarias et al. 1998): on the raw
parameters, here from the true values, and with the runs that do not converge left out.
"""

from collections.abc import Callable
from itertools import product

import numpy as np

from lifeaudit.arrays import Array, quiet, slices
from lifeaudit.distributions.law import distribution
from lifeaudit.simulation.experiment import stream
from lifeaudit.simulation.performance import performance

FIRST_STEP, TOLERANCE, EVALUATIONS = 0.05, 1e-4, 200  # the last for each parameter
REPLICATIONS = 1000
_CACHED = 30_000  # observations at a time
Truth = tuple[float, float, float]
Objective = Callable[[Array, Array], Array]  # (a point for each of some problems, their numbers)

# By n, the rows in which some samples have no finite maximum.
_TRUTHS: list[Truth] = [(0.5, 0.5, 0.5), (3, 2, 0.5), (2.5, 1.5, 0.5), (2, 2, 1)]
RAYLEIGH = {50: _TRUTHS, 100: _TRUTHS, 250: _TRUTHS, 500: _TRUTHS[1:], 1000: _TRUTHS[3:]}
PARETO: dict[int, list[Truth]] = {
    n: list(product([0.5], (0.5, 1, 2), (0.5, 1, 2))) for n in (50, 100)
}


def nelder_mead(objective: Objective, starts: Array) -> Array:
    """Minimises a problem for each row of `starts`. A row is NaN if its run did not converge."""
    count, size = starts.shape
    simplex = starts[:, None] * (1 + FIRST_STEP * np.eye(size + 1, size, -1))
    rows, found = np.arange(count), np.full((count, size), np.nan)
    values = np.column_stack([objective(simplex[:, j], rows) for j in range(size + 1)])
    used = np.full(count, size + 1)
    while len(rows):
        order = np.arange(len(rows))[:, None], np.argsort(values, axis=1, kind="stable")
        simplex, values = simplex[order], values[order]
        width = np.abs(simplex - simplex[:, :1]).reshape(len(rows), -1).max(axis=1)
        spent = used >= EVALUATIONS * size
        done = ~spent & (width <= TOLERANCE) & (values[:, -1] - values[:, 0] <= TOLERANCE)
        found[rows[done]] = simplex[done, 0]
        rows, simplex, values, used = (x[~done & ~spent] for x in (rows, simplex, values, used))
        used += _step(objective, rows, simplex, values)
    return found


def _step(objective: Objective, rows: Array, simplex: Array, values: Array) -> Array:
    """Moves each sorted simplex in place, and returns the evaluations that it took."""
    centre = simplex[:, :-1].mean(axis=1)
    away = centre - simplex[:, -1]
    point = centre + away
    value = objective(point, rows)
    expands, contracts = value < values[:, 0], value >= values[:, -2]
    inside = value >= values[:, -1]
    again = expands | contracts
    other = centre + np.where(expands, 2, np.where(inside, -0.5, 0.5))[:, None] * away
    second = np.full(len(rows), np.inf)
    second[again] = objective(other[again], rows[again])
    better = again & np.where(
        expands, second < value, np.where(inside, second < values[:, -1], second <= value)
    )
    point[better], value[better] = other[better], second[better]
    shrinks = contracts & ~better
    simplex[~shrinks, -1], values[~shrinks, -1] = point[~shrinks], value[~shrinks]
    for j in range(1, simplex.shape[1] if shrinks.any() else 0):
        simplex[shrinks, j] = (simplex[shrinks, 0] + simplex[shrinks, j]) / 2
        values[shrinks, j] = objective(simplex[shrinks, j], rows[shrinks])
    return 1 + again + shrinks * simplex.shape[2]


def odd_burr(exposure: Array, power: float) -> Objective:
    """Minus the log-likelihood of (a, b, p), up to a constant, for each row of `exposure`.

    Both baselines have the cumulative hazard p^power × exposure.
    """
    n, totals, ones = exposure.shape[1], exposure.sum(axis=1), np.ones(exposure.shape[1])

    def objective(points: Array, rows: Array) -> Array:
        a, b, p = points.T
        rate, log_odds, log_burr = p**power, np.empty(len(rows)), np.empty(len(rows))
        for part in slices(len(rows), max(_CACHED // n, 1)):
            work = exposure[rows[part]]
            work *= rate[part, None]
            np.log(np.expm1(work, out=work), out=work)
            log_odds[part] = work @ ones
            work *= a[part, None]
            log_burr[part] = np.log1p(np.exp(work, out=work), out=work) @ ones
        loglik = n * np.log(a * b * rate) + rate * totals[rows]
        loglik += (a - 1) * log_odds - (b + 1) * log_burr
        return np.where(np.isfinite(loglik) & (a > 0) & (b > 0), -loglik, np.inf)

    return objective


def _rayleigh(truth: Truth, n: int, rng: np.random.Generator) -> Array:
    a, b, c = truth
    return distribution("odd-burr:rayleigh", a=a, b=b, scale=c).rvs((REPLICATIONS, n), rng) ** 2 / 2


def _pareto(truth: Truth, n: int, rng: np.random.Generator) -> Array:
    """θ is the first observation, and the others are fitted, as in Tables 4.10 and 4.11."""
    a, b, alpha = truth
    model = distribution("odd-burr:pareto", a=a, b=b, shape=alpha, scale=1)
    times = np.sort(model.rvs((REPLICATIONS, n), rng))
    return np.log(times[:, 1:] / times[:, :1])


@quiet
def emulate(seed: int) -> dict[str, dict[str, list[float]]]:
    """By the row and column of Tables 4.2 and 4.8: a value, its spread, and the runs kept."""
    found: dict[str, dict[str, list[float]]] = {}
    for draw, power, last, settings in (
        (_rayleigh, -2, "c", RAYLEIGH),
        (_pareto, 1, "alpha", PARETO),
    ):
        for n, truths in settings.items():
            rows = {f"a={x[0]:g} b={x[1]:g} {last}={x[2]:g} n={n}": x for x in truths}
            exposure = np.vstack(
                [draw(x, n, stream(seed, f"simplex {k}")) for k, x in rows.items()]
            )
            ends = nelder_mead(odd_burr(exposure, power), np.repeat(truths, REPLICATIONS, axis=0))
            for (row, truth), estimates in zip(
                rows.items(), np.split(ends, len(rows)), strict=True
            ):
                found[row] = {
                    f"{measure}_{name}": list(getattr(performance(column, value), measure))
                    for name, value, column in zip(
                        ("a", "b", last), truth, estimates.T, strict=True
                    )
                    for measure in ("mean", "bias", "mse")
                }
    return found
