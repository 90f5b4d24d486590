"""A paper may give the share that it censored at random, and not the censoring times."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from lifeaudit.audit.simulations.conventions import under_conventions
from lifeaudit.audit.simulations.numbers import Simulated
from lifeaudit.audit.simulations.runs import Run
from lifeaudit.errors import InputError
from lifeaudit.simulation.censoring import EXPONENTIAL, RANDOM, UNIFORM
from lifeaudit.simulation.design import Design

FEWEST_REPLICATIONS = 1000  # with fewer, a right number can seldom earn its pass


def has_open_times(design: Design) -> bool:
    """Tell whether a design has a share censored, but no distribution of the censoring times."""
    censoring = design.censoring
    return bool(censoring and censoring.kind == RANDOM and not censoring.law)


def under_best_times(
    numbers: list[Simulated], rerun: Callable[[Run, Design], Run]
) -> list[Simulated]:
    """Pair the numbers with runs under those usual censoring times that leave the fewest off."""
    open_runs = dict.fromkeys(each.run for each in numbers if has_open_times(each.run.design))
    best = numbers
    for law in (UNIFORM, EXPONENTIAL):
        if not (open_runs and _count_off(best)):
            break
        try:
            runs = {run: rerun(run, _with_times(run, law)) for run in open_runs}
        except InputError:  # the lifetimes can be negative
            continue
        moved = [replace(each, run=runs.get(each.run, each.run)) for each in numbers]
        best = min(best, moved, key=_count_off)
    return best


def _with_times(run: Run, law: str) -> Design:
    """Give a run's design with other times. It is no shorter, as wider margins would favour it."""
    assert run.design.censoring
    return run.design._replace(
        censoring=run.design.censoring._replace(law=law),
        replications=max(run.count, FEWEST_REPLICATIONS),
    )


def _count_off(numbers: Sequence[Simulated]) -> int:
    return sum(each.is_off for each in under_conventions(numbers))
