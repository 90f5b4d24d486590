"""Testing whether a simulation was run at other true values than those that it states."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.audit.causes import Cause
from lifeaudit.audit.cells import Slip
from lifeaudit.audit.other_values import (
    Values,
    best_fitting,
    changes,
    in_words,
    round_neighbours,
    swaps,
    total_misfit,
)
from lifeaudit.audit.simulations.conventions import under_conventions
from lifeaudit.audit.simulations.numbers import Simulated, margins
from lifeaudit.audit.simulations.runs import Run
from lifeaudit.audit.simulations.slips import slip_over
from lifeaudit.distributions.registry import find_family
from lifeaudit.errors import InputError
from lifeaudit.simulation.asymptotics import expected_errors

# Runs a row again at other true values, or raises an InputError if they give no distribution.
Rerun = Callable[[Run, Values], Run]

FEWEST_OFF = 4  # numbers of one block that are off, and a quarter of it, before a search is made
MOST_TRIED = 3  # guesses that are simulated, on a few rows each
ROWS_TRIED = 2
LEAST_AGREEING = 0.9  # of a block's numbers, at the other values
_POWERS = {"mse": 2, "variance": 2, "rmse": 1, "sd": 1, "mae": 1, "width": 1, "mean_se": 1}
_ROUGHNESS = 0.15  # of a spread that is carried over to other values by the information alone
_PLAUSIBLE = 2.0  # the mean squared misfit up to which a guess is worth simulating


def slips_of_other_values(
    numbers: Sequence[Simulated], off: set[Simulated], unsettled: set[Simulated], rerun: Rerun
) -> dict[Simulated, Slip]:
    """Look for other true values in each block of rows that has many numbers `off`.

    Some of those must be `unsettled`, which is to say without a cause so far.
    """
    blocks: dict[tuple[float, ...], list[Simulated]] = defaultdict(list)
    for each in numbers:
        blocks[tuple(each.run.truth.values())].append(each)
    slips: dict[Simulated, Slip] = {}
    for block in blocks.values():
        wrong = [each for each in block if each in off]
        if len(wrong) >= max(FEWEST_OFF, len(block) / 4) and unsettled.intersection(block):
            slips |= _slips_of_block(block, wrong, rerun)
    return slips


def _slips_of_block(
    block: Sequence[Simulated], off: Sequence[Simulated], rerun: Rerun
) -> dict[Simulated, Slip]:
    """Simulate the best guess, and give what it makes of each number if nearly all agree."""
    stated = block[0].run.truth
    runs = sorted(dict.fromkeys(each.run for each in off), key=lambda run: run.design.n)
    few = [each for each in block if each.run in runs[:ROWS_TRIED]]
    tried = [(guess, _moved(few, guess, rerun)) for guess in _guesses(block)]
    tried = [(guess, moved) for guess, moved in tried if _mostly_agree(moved)]
    if not tried:
        return {}
    guess, _ = min(tried, key=lambda trial: _distance(trial[1]))
    changed, moved = changes(stated, guess), _moved(block, guess, rerun)
    # Values can be found to fit as many columns as there are values, whatever is wrong with those.
    columns = {(each.measure, each.parameter) for each in off}
    if not (_mostly_agree(moved) and len(columns) > len(changed)):
        return {}
    instead = in_words({name: stated[name] for name in changed})
    statement = f"the table is right for {in_words(changed)}, and not for {instead} as stated"
    return {
        each: slip_over(Cause.OTHER_TRUE_VALUES, margins(other.ours()), statement)
        for each, other in zip(block, moved, strict=True)
        if not other.ours().void
    }


def _moved(numbers: Sequence[Simulated], values: Values, rerun: Rerun) -> list[Simulated]:
    """Pair the numbers with runs at other true values. There are none if those cannot be run."""
    try:
        runs = {run: rerun(run, values) for run in dict.fromkeys(each.run for each in numbers)}
    except InputError:
        return []
    return under_conventions([replace(each, run=runs[each.run]) for each in numbers])


def _mostly_agree(numbers: Sequence[Simulated]) -> bool:
    """Tell whether nearly all the numbers agree, and many in a test that a wrong one would fail."""
    agreeing = sum(each.agrees for each in numbers)
    passing = sum(each.is_right for each in numbers)
    return agreeing >= LEAST_AGREEING * len(numbers) and passing > len(numbers) / 4


def _distance(numbers: Sequence[Simulated]) -> float:
    """Sum the squared distances from our values, each in its own margin."""
    return sum(
        ((each.printed.value - float(cell.value)) / (cell.margin + each.printed.tolerance)) ** 2
        for each in numbers
        if not (cell := each.ours()).void
    )


def _guesses(block: Sequence[Simulated]) -> list[Values]:
    """List the round true values that fit the block best, by a rough model that refits nothing.

    It takes a mean to move with its true value, and a spread with the inverse information.
    """
    design, stated = block[0].run.design, block[0].run.truth
    errors = expected_errors(design, stated)
    telling = [
        each
        for each in block
        if not each.ours().void
        and (each.measure == "mean" or (each.measure in _POWERS and each.parameter in errors))
    ]
    if not telling:
        return []

    def misfit(values: Values) -> Array:
        moved = expected_errors(design, values) if errors else {}
        ratios = {name: moved.get(name, np.nan) / error for name, error in errors.items()}
        return np.array([_rough_misfit(each, values, ratios) for each in telling])

    family = find_family(design.model)
    free = list(dict.fromkeys(each.parameter for each in telling))
    best = best_fitting(misfit, family, stated, free)
    # A parameter may well be as stated, even if that is not round.
    kept = {
        name: stated[name] for name in free if abs(best[name] - stated[name]) < abs(best[name]) / 10
    }
    others = [name for name in free if name not in kept]
    guesses = [
        *swaps(stated),
        *round_neighbours(best | kept, others),
        *round_neighbours(best, free),
    ]
    misfits = {
        tuple(guess.items()): total_misfit(misfit, guess) for guess in guesses if guess != stated
    }
    plausible = [guess for guess, total in misfits.items() if total < _PLAUSIBLE * len(telling)]
    return [dict(guess) for guess in sorted(plausible, key=misfits.__getitem__)[:MOST_TRIED]]


def _rough_misfit(each: Simulated, values: Values, error_ratios: Values) -> float:
    """Give a number's distance from what it would roughly be at other values, in its own error."""
    cell, printed = each.ours(), each.printed
    ours, ratio = float(cell.value), error_ratios.get(each.parameter, 1.0)
    if each.measure == "mean":
        bias = ratio * (ours - each.truth)
        error = ratio * cell.margin / 2 + abs(bias) / 2 + printed.unit
        return (printed.value - values[each.parameter] - bias) / error
    expected = ours * ratio ** _POWERS[each.measure]
    error = (
        _ROUGHNESS + cell.margin / (4 * ours) + printed.unit / (abs(printed.value) + printed.unit)
    )
    return float(np.log(max(printed.value, printed.unit / 2) / expected)) / error
