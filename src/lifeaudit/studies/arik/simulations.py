"""The simulations behind Tables 4.2 and 4.8."""

from functools import partial
from typing import NamedTuple

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.distributions.law import distribution
from lifeaudit.estimation.batch import fit_many
from lifeaudit.simulation.experiment import outcomes

SOURCE_REPLICATIONS = 1000


class Case(NamedTuple):
    model: str
    truth: dict[str, float]
    symbols: dict[str, str]  # the thesis's, for each of our parameters
    n: int


RAYLEIGH = {
    f"a={a:g} b={b:g} c={c:g} n={n}": Case(
        "odd-burr:rayleigh", {"a": a, "b": b, "scale": c}, {"a": "a", "b": "b", "scale": "c"}, n
    )
    for a, b, c in ((0.5, 0.5, 0.5), (3, 2, 0.5), (2.5, 1.5, 0.5), (2, 2, 1))
    for n in (50, 100, 250, 500, 1000)
}
PARETO = {
    f"a=0.5 b={b:g} alpha={alpha:g} n={n}": Case(
        "odd-burr:pareto",
        {"a": 0.5, "b": b, "shape": alpha, "scale": 1},
        {"a": "a", "b": "b", "shape": "alpha", "scale": "theta"},
        n,
    )
    for n in (50, 100, 500)
    for b in (0.5, 1, 2)
    for alpha in (0.5, 1, 2)
}


def trial(case: Case, rng: np.random.Generator, size: int) -> dict[str, Array]:
    times = distribution(case.model, **case.truth).rvs((size, case.n), rng)
    return outcomes(fit_many(times, case.model), case.symbols)


TRIALS = {name: partial(trial, case) for name, case in (RAYLEIGH | PARETO).items()}
# In small samples an estimate lands far out about once in a thousand, so one run's own standard
# deviation says little about how another run may differ from it.
RESERVE_TRIALS = {
    f"{name} reserve": TRIALS[name] for name, case in (RAYLEIGH | PARETO).items() if case.n <= 100
}
