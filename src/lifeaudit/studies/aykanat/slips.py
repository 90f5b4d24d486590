"""The thesis's slips, repeated on purpose."""

import numpy as np
from scipy.optimize import least_squares, root

from lifeaudit.arrays import Array, quiet
from lifeaudit.audit.causes import SourceCause
from lifeaudit.audit.cells import Cell, Slip
from lifeaudit.distributions.law import Distribution, distribution

DRAWS, REPEATS = 5000, 200


def gied(alpha: float, scale: float) -> Distribution:
    return distribution("gied", shape=alpha, scale=scale)


def squared_bias(bias: Cell) -> Slip:
    size = abs(float(bias.value))
    return Slip(
        SourceCause("mse_is_squared_bias"),
        size**2,
        (max(size - bias.margin, 0) ** 2, (size + bias.margin) ** 2),
    )


def appendix_least_squares(times: Array, start: Array, weighted: bool) -> Array:
    """The times in their printed order, against the positions i/n."""
    n = len(times)
    i = np.arange(1, n + 1)
    root_weight = 1 / np.sqrt(i * (n + 1 - i)) if weighted else 1

    def residuals(point: Array) -> Array:
        return root_weight * (gied(*np.exp(point)).cdf(times) - i / n)

    return np.exp(least_squares(residuals, np.log(start), xtol=1e-14, ftol=1e-14, gtol=1e-14).x)


@quiet
def random_moment_estimates(times: Array, start: Array, rng: np.random.Generator) -> Array:
    """Solutions of the moment equations with the integrals replaced as in equation 3.88.

    A row for each repetition that has a solution.
    """
    target = np.array([times.mean(), (times**2).mean()])

    def misses(point: Array, x: Array, weights: Array) -> Array:
        alpha, scale = np.exp(point)
        decay = np.exp(-scale / x)
        return np.log(
            weights @ (alpha * scale / x**2 * decay * (1 - decay) ** (alpha - 1)) / target
        )

    solutions = []
    for u in rng.random((REPEATS, DRAWS)):
        x = 1 / u - 1
        found = root(
            misses,
            np.log(start),
            args=(x, np.array([x, x**2]) / u**2 / DRAWS),
            options={"maxfev": 60},
        )
        if np.abs(found.fun).max() < 1e-6:
            solutions.append(np.exp(found.x))
    return np.array(solutions)


def scatter_of(estimates: Array) -> Slip:
    low, median, high = np.quantile(estimates, [0.025, 0.5, 0.975])
    detail = f"95% of {len(estimates)} repetitions of the recipe give {low:.4g} to {high:.4g}"
    return Slip(SourceCause("random_moments"), median, (low, high), detail)
