"""Run a range of a source's replications, and store every estimate."""

from importlib import import_module

import numpy as np

from lifeaudit.simulation.experiment import run


def simulate(source: str, seed: int, first: int, last: int, output: str) -> None:
    trials = import_module(f"lifeaudit.studies.{source}.simulations").TRIALS
    np.savez(output, allow_pickle=False, **run(trials, seed, first, last))
