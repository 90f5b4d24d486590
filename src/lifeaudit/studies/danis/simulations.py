"""The sampling distributions behind the thesis's simulated examples."""

from functools import partial

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.distributions.law import distribution
from lifeaudit.estimation.batch import fit_many
from lifeaudit.simulation.censoring import UNIFORM, Censoring, Streams
from lifeaudit.simulation.experiment import outcomes

CENSORING = Censoring(UNIFORM, (8,))
SIZES = (25, 100, 400)
FAMILIES: dict[str, dict[str, float]] = {
    "exponential": {"scale": 2},
    "weibull": {"shape": 1.5, "scale": 2},
    "lognormal": {"shape": 1, "scale": 1},
}


def trial(
    model: str, truth: dict[str, float], n: int, rng: np.random.Generator, size: int
) -> dict[str, Array]:
    """Draw and fit censored samples. One stream gives the lifetimes, and then their limits."""
    scheme = CENSORING.scheme(distribution(model, **truth), n)
    times, event = scheme.observed(*scheme.variates(Streams(rng, rng), size))
    return outcomes(fit_many(times, model, event=event), {name: name for name in truth})


TRIALS = {
    "lognormal": partial(trial, "lognormal", {"shape": 1, "scale": 1}, 50),
    "gamma": partial(trial, "gamma", {"shape": 2, "scale": 1}, 50),
    **{f"{x} n={n}": partial(trial, x, FAMILIES[x], n) for x in FAMILIES for n in SIZES},
}
