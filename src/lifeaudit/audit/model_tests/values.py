"""The right values of a test's numbers, under each convention."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import product

import numpy as np
from scipy import special

from lifeaudit.audit.choices import Choice, Convention, Option
from lifeaudit.audit.model_tests.fitting import PairFits, Side
from lifeaudit.audit.printed import SEARCH_ACCURACY
from lifeaudit.distributions.registry import find_family
from lifeaudit.estimation.methods import MLE
from lifeaudit.estimation.two_models import (
    Terms,
    chi_square_tail,
    likelihood_terms,
    vuong_statistic,
)
from lifeaudit.fitting import refit_nearby
from lifeaudit.samples.sample import Sample

LR, VUONG, EITHER = "lr", "vuong", "statistic"  # the last is a statistic whose test is not named
DF, CRITICAL_VALUE, P_SUFFIX = "df", "critical_value", "_p"
QUANTITIES = (LR, VUONG, EITHER, "lr_p", "vuong_p", "statistic_p", DF, CRITICAL_VALUE)
LEVELS = (0.05, 0.01, 0.1)
ACCURACY = 2 * SEARCH_ACCURACY  # of a statistic, which comes of two searches

_SIGN, _SIDES = "the sign of Vuong's statistic", "the sides of Vuong's test"
_CORRECTION, _DIVISOR = "the correction of Vuong's statistic", "the divisor in Vuong's statistic"
_SIGNS: dict[Choice, Callable[[float], float]] = {
    Choice(_SIGN, "positive in favour of the first model"): lambda z: z,
    Choice(_SIGN, "positive in favour of the second model"): lambda z: -z,
    Choice(_SIGN, "no sign"): abs,
}
_DIVISORS = {Choice(_DIVISOR, "the divisor n"): 0, Choice(_DIVISOR, "the divisor n − 1"): 1}
# The p-value of a statistic, by the convention for it.
Tails = dict[Convention, Callable[[float], float]]
_NORMAL_TAILS: Tails = {
    (Choice(_SIDES, "a two-sided p-value"),): lambda z: 2 * special.ndtr(-abs(z)),
    (Choice(_SIDES, "a one-sided p-value"),): lambda z: special.ndtr(-abs(z)),
    (Choice(_SIDES, "the upper tail"),): lambda z: special.ndtr(-z),
    (Choice(_SIDES, "the lower tail"),): lambda z: special.ndtr(z),
}
_MIXTURE = Choice("", "the 50:50 mixture of χ² for a parameter on its boundary")
_RATIO = Choice("", "the ratio of the likelihoods itself", is_last_resort=True)


class Tested:
    """A pair of fits to one sample."""

    def __init__(self, fits: PairFits, sample: Sample) -> None:
        self.fits, self.sample = fits, sample

    @property
    def is_nested(self) -> bool:
        return self.fits.full is not None

    @property
    def likelihood_ratio(self) -> float:
        """Twice the log-likelihood of the larger model less that of the smaller."""
        sides, larger = self.fits.sides, self.fits.larger
        statistic = 2 * (sides[larger].loglik - sides[1 - larger].loglik)
        return max(statistic, 0.0) if self.is_nested else statistic

    @cached_property
    def _terms(self) -> list[Terms]:
        sides = self.fits.sides
        return [likelihood_terms(self.sample, find_family(one.model), one.values) for one in sides]

    def statistics(self, test: str) -> list[Option]:
        """Give the statistic of the likelihood-ratio test or of Vuong's, by each convention."""
        if test == LR:
            options = [Option((), self.likelihood_ratio, ACCURACY)]
            if not self.is_nested:  # then neither model has to be on top
                options.append(
                    Option((Choice("", "the other way round"),), -options[0].value, ACCURACY)
                )
            return options
        first, second = self.fits.sides
        of_first, of_second = self._terms
        extra = first.n_parameters - second.n_parameters
        penalties = {
            Choice(_CORRECTION, "no correction"): 0.0,
            Choice(_CORRECTION, "the correction of AIC"): extra,
            Choice(_CORRECTION, "the correction of BIC"): extra * np.log(self.sample.n) / 2,
        }
        options = []
        for correction, divisor in product(penalties, _DIVISORS):
            z = vuong_statistic(of_first, of_second, penalties[correction], _DIVISORS[divisor])
            margin = ACCURACY * max(abs(z), 0.5)  # its denominator moves with the estimates
            options += [
                Option((correction, divisor, sign), signed(z), margin)
                for sign, signed in _SIGNS.items()
            ]
        return options

    @property
    def degrees_of_freedom(self) -> dict[Convention, int]:
        """The difference in parameters, and the other counts where some are not identified."""
        fits = self.fits
        identified = [side.n_parameters - side.unidentified for side in fits.sides]
        others = {
            "counting the values that are held": fits.n_held,
            "counting identified parameters only": abs(identified[0] - identified[1]),
        }
        return {(): fits.df} | {
            (Choice("", words),): df for words, df in others.items() if df not in (0, fits.df)
        }

    def tails(self, test: str) -> Tails:
        """Give the ways from a statistic to its p-value. Without nesting, χ² is none of them."""
        if test == VUONG:
            return _NORMAL_TAILS
        tails: Tails = {}
        for counting, df in self.degrees_of_freedom.items() if self.is_nested else ():
            tails[counting] = chi_square(df)
            if self.fits.on_boundary:
                tails[(*counting, _MIXTURE)] = chi_square(df, on_boundary=True)
        return tails

    def options(self, quantity: str, test: str) -> list[Option]:
        """Give the right values of any number of a test. There are none if it does not apply."""
        if quantity == DF:
            counts = self.degrees_of_freedom if self.fits.df else {}
            return [Option(counting, df) for counting, df in counts.items()]
        if quantity == CRITICAL_VALUE:
            return self._critical_values(test)
        statistics = [option for option in self.statistics(test) if not np.isnan(option.value)]
        if not quantity.endswith(P_SUFFIX):
            ratio = [Option((_RATIO,), np.exp(-self.likelihood_ratio / 2))]
            return statistics + ratio if test == LR and self.is_nested else statistics
        options = []
        for statistic, (convention, tail) in product(statistics, self.tails(test).items()):
            value = float(tail(statistic.value))
            nearby = [tail(statistic.value + side * statistic.margin) for side in (-1, 1)]
            margin = float(np.abs(np.subtract(nearby, value)).max())
            options.append(Option(statistic.convention + convention, value, margin))
        return options

    def _critical_values(self, test: str) -> list[Option]:
        options = []
        for level in LEVELS:
            at_level = Choice("the level", f"the level {level:.0%}")
            if test == VUONG:
                options += [
                    Option((at_level, Choice("", words)), -special.ndtri(level / sides))
                    for words, sides in (("two sides", 2), ("one side", 1))
                ]
            elif self.is_nested:
                options += [
                    Option((at_level, *counting), special.chdtri(df, level))
                    for counting, df in self.degrees_of_freedom.items()
                ]
                if self.fits.on_boundary:
                    options.append(Option((at_level, _MIXTURE), _mixed_point(self.fits.df, level)))
        return options


def chi_square(df: int, on_boundary: bool = False) -> Callable[[float], float]:
    """Make the function from a likelihood-ratio statistic to its p-value."""
    return lambda statistic: chi_square_tail(statistic, df, on_boundary)


def _mixed_point(df: int, level: float) -> float:
    """Find the critical value of the mixture, which is below that of χ²."""
    from scipy.optimize import brentq  # slow to import, and few tables need it

    tail = chi_square(df, on_boundary=True)
    return float(brentq(lambda point: tail(point) - level, 0, special.chdtri(df, level)))


class Unrounded:
    """Follows fits to samples that would be printed as the given one, each fit once."""

    def __init__(self, samples: Sequence[Sample]) -> None:
        self.samples = samples
        self._moved: dict[tuple[object, ...], list[Side]] = {}

    def versions(self, fits: PairFits) -> list[Tested]:
        """Give the pair as it is fitted to each of the samples."""
        moved = zip(self.samples, *map(self._followed, fits.sides), strict=True)
        return [Tested(replace(fits, sides=sides), sample) for sample, *sides in moved]

    def _followed(self, side: Side) -> list[Side]:
        key = (side.model, *side.held.items())
        if key not in self._moved:
            self._moved[key] = [_refitted(side, sample) for sample in self.samples]
        return self._moved[key]


def _refitted(side: Side, sample: Sample) -> Side:
    """Refit a side to slightly other data. Failing that, its estimates are right to first order."""
    is_regular = side.n_parameters and not (side.is_in_a_limit or side.unidentified)
    nearby = refit_nearby(sample, side.model, MLE, side.held, side.values) if is_regular else None
    values = side.values | nearby.parameters if nearby else side.values
    loglik = likelihood_terms(sample, find_family(side.model), values).total
    return replace(side, values=values, loglik=loglik)
