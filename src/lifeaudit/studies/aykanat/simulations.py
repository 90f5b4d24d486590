"""The simulation behind Tables 3.2 and 3.3."""

from functools import partial

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.distributions.law import distribution
from lifeaudit.estimation.batch import fit_many
from lifeaudit.simulation.experiment import outcomes

DESIGN = {
    f"alpha={alpha:g} n={n}": (alpha, n)
    for alpha in (0.3, 0.5, 1, 1.5, 2)
    for n in (20, 30, 40, 50, 100)
}
SOURCE_REPLICATIONS = 10_000  # not stated; the scatter of the printed means suggests this many


def trial(alpha: float, n: int, rng: np.random.Generator, size: int) -> dict[str, Array]:
    """Each parameter with the other known, as the thesis's numbers imply; and both together."""
    times = distribution("gied", shape=alpha, scale=1).rvs((size, n), rng)
    return {
        **outcomes(fit_many(times, "gied", fixed={"scale": 1}), {"shape": "alpha"}, "scale_known_"),
        **outcomes(
            fit_many(times, "gied", fixed={"shape": alpha}), {"scale": "lambda"}, "shape_known_"
        ),
        **outcomes(fit_many(times, "gied"), {"shape": "alpha", "scale": "lambda"}, "joint_"),
    }


TRIALS = {name: partial(trial, *cell) for name, cell in DESIGN.items()}
