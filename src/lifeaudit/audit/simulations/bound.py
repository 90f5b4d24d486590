"""Comparing a printed spread with the inverse of the expected information.

The bound holds only for unbiased estimators in regular models. So it counts against a number only
where our own estimates, by the same method and at the same n, are as spread out as it says.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import bdtr

from lifeaudit.audit.printed import Printed
from lifeaudit.audit.simulations.numbers import Simulated
from lifeaudit.simulation.asymptotics import expected_errors
from lifeaudit.simulation.design import Design

FAR_BELOW = 5  # a variance is far below another if it is under a fifth of it
# By Chebyshev's inequality, this share of any estimates lies within two standard deviations.
_WITHIN_TWO = 0.75
_BEYOND_CHANCE = 3e-5  # one tail of the normal distribution, beyond four standard errors
_POWERS = {"mse": 1, "variance": 1, "rmse": 2, "sd": 2}  # that turn each measure into a variance


class Shortfall(NamedTuple):
    """A printed spread that is far below the bound. Both are given as variances."""

    printed: float  # the most that it can have been before rounding
    bound: float
    fits_known_others: bool  # whether it is near the bound with every other parameter known


def shortfall(design: Design, parameter: str, measure: str, printed: Printed) -> Shortfall | None:
    """Compare a number with the bound, which needs no replication. Most are not far below it."""
    if measure not in _POWERS or printed.text.startswith(">") or printed.value < 0:
        return None
    truth = design.whole_truth
    bound = expected_errors(design, truth).get(parameter, np.nan) ** 2
    spread = float(np.float64(printed.value + printed.unit) ** _POWERS[measure])
    if not FAR_BELOW * spread < bound:
        return None
    alone = design._replace(known=[name for name in truth if name != parameter])
    bound_alone = expected_errors(alone, truth).get(parameter, np.nan) ** 2
    return Shortfall(spread, bound, bound_alone / 2 < spread < 2 * bound_alone)


def shortfall_of(simulated: Simulated) -> Shortfall | None:
    """Give a number's shortfall, unless our own estimates are far below the bound too."""
    run = simulated.run
    if simulated.is_right or run.missed_accuracy:
        return None
    short = shortfall(run.design, simulated.parameter, simulated.measure, simulated.printed)
    if short and FAR_BELOW * simulated.estimates().typical_miss ** 2 > short.bound:
        return short
    return None


def is_borne_out(simulated: Simulated, short: Shortfall) -> bool:
    """Tell whether our estimates are too spread out for the printed number, wherever they centre.

    This counts estimates, and so does not depend on how far the wildest of them ran.
    """
    values = np.sort(simulated.estimates().values)
    finite = values[np.isfinite(values)]  # another search could have stopped the rest anywhere
    ends = np.searchsorted(finite, finite + 4 * np.sqrt(short.printed), side="right")
    most_in_a_window = int(np.max(ends - np.arange(len(finite)), initial=0))
    return bool(bdtr(most_in_a_window, len(finite), _WITHIN_TWO) < _BEYOND_CHANCE)


def is_far_below(simulated: Simulated) -> bool:
    """Tell whether both the bound and our own estimates rule a number out."""
    short = shortfall_of(simulated)
    return bool(short and is_borne_out(simulated, short))


def _ratio(simulated: Simulated, short: Shortfall) -> float:
    """Divide the bound by the printed variance, or by the most that a printed 0 can have been."""
    return short.bound / (simulated.printed.value ** _POWERS[simulated.measure] or short.printed)


def detail_on(simulated: Simulated, short: Shortfall) -> str:
    """Word the comparison of one number with its bound."""
    ratio = _ratio_text(_ratio(simulated, short))
    return f"the printed spread is 1/{ratio} of the inverse information, {short.bound:.3g}"


def statement_on(shortfalls: dict[Simulated, Shortfall]) -> str:
    """Say in one clause how far below the bound these numbers lie, and what may be behind it."""
    ratios = [_ratio(each, short) for each, short in shortfalls.items()]
    extremes = dict.fromkeys(f"1/{_ratio_text(ratio)}" for ratio in (min(ratios), max(ratios)))
    statement = (
        f"the spread is {' to '.join(extremes)} of the variance that the inverse information "
        "gives, and far below that of our own estimates. "
    )
    if all(short.fits_known_others for short in shortfalls.values()):
        return statement + "It would fit if the other parameters were known, which `known` sets"
    return statement + (
        "That happens when an optimiser stays near its start at the true values, or when the "
        "estimates are constrained"
    )


def _ratio_text(ratio: float) -> str:
    """Write a ratio to two digits: 187.3 gives "190"."""
    return f"{float(f'{ratio:.2g}'):g}"
