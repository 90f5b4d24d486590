"""Run a range of a source's replications, and store every estimate."""

from importlib import import_module

import numpy as np

from lifeaudit.simulation.experiment import RESERVE, run


def simulate(source: str, seed: int, first: int, last: int, output: str) -> None:
    study = import_module(f"lifeaudit.studies.{source}.simulations")
    results = run(study.TRIALS, seed, first, last)
    if first == 0 and hasattr(study, "RESERVE_TRIALS"):
        results |= run(study.RESERVE_TRIALS, seed, 0, RESERVE)
    np.savez(output, allow_pickle=False, **results)
