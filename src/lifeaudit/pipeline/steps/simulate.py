"""Run a range of a source's replications, and store every estimate."""

from collections.abc import Sequence
from importlib import import_module
from typing import Any

import numpy as np

from lifeaudit.pipeline.files import PACKAGE
from lifeaudit.simulation.design import Design, run_designs
from lifeaudit.simulation.experiment import run


def simulate(
    source: str, seed: int, first: int, last: int, designs: Sequence[Sequence[Any]], output: str
) -> None:
    results: dict[str, Any] = run_designs(map(Design.from_stored, designs), seed, first, last)
    if (PACKAGE / "studies" / source / "simulations.py").exists():
        trials = import_module(f"lifeaudit.studies.{source}.simulations").TRIALS
        results |= run(trials, seed, first, last)
    np.savez(output, **results)
