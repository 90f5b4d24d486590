"""The bias and error of each estimator."""

from functools import partial

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.distributions.law import distribution
from lifeaudit.estimation.batch import fit_many
from lifeaudit.simulation.experiment import outcomes

METHODS = ("mle", "weibull-plot", "bergman", "faucher-tyson")
DESIGN = {
    f"true_shape={shape:g} n={n}": ({"shape": shape, "scale": 1.0, "location": 1.0}, n)
    for shape in (1.5, 3)
    for n in (25, 100)
}


def trial(truth: dict[str, float], n: int, rng: np.random.Generator, size: int) -> dict[str, Array]:
    times = distribution("weibull3", **truth).rvs((size, n), rng)
    found: dict[str, Array] = {}
    for method in METHODS:
        found |= outcomes(
            fit_many(times, "weibull3", method=method), {x: x for x in truth}, f"{method} "
        )
    return found


TRIALS = {name: partial(trial, *cell) for name, cell in DESIGN.items()}
