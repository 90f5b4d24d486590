"""The arithmetic of tests between two fitted models: the χ² tail, and Vuong's statistic."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from scipy import special

from lifeaudit.arrays import Array, quiet
from lifeaudit.distributions.family import Family
from lifeaudit.estimation.observations import Observations
from lifeaudit.samples.sample import Sample

# A smaller spread of the units' log-likelihood ratios is only the error of the two searches.
SAME_FIT = 1e-5


def chi_square_tail(statistic: float, df: int, on_boundary: bool = False) -> float:
    """Give the p-value of a likelihood-ratio statistic.

    With one parameter on the boundary of its range, the statistic is χ² with `df` or with `df` − 1
    degrees of freedom, each half of the time (Self and Liang, 1987).
    """
    statistic = max(statistic, 0.0)
    tail = float(special.chdtrc(df, statistic))
    if not on_boundary or statistic == 0:
        return tail
    return (tail + (float(special.chdtrc(df - 1, statistic)) if df > 1 else 0.0)) / 2


class Terms(NamedTuple):
    """The terms of a log-likelihood, and the number of units that have each."""

    values: Array
    units: Array

    @property
    def total(self) -> float:
        return float(self.values @ self.units)


@quiet
def likelihood_terms(sample: Sample, family: Family, values: Mapping[str, float]) -> Terms:
    """Compute each unit's log-likelihood, however it was censored or truncated."""
    arguments = [np.full((1, 1), values[name]) for name in family.names]
    groups = Observations.of(sample).groups
    return Terms(
        np.concatenate([group.unit_terms(family, *arguments).ravel() for group in groups]),
        np.concatenate([group.weight.ravel() for group in groups]),
    )


@quiet
def vuong_statistic(first: Terms, second: Terms, penalty: float = 0.0, ddof: int = 0) -> float:
    """Compute Vuong's (1989) statistic, which is positive if the first model fits better.

    `penalty` is taken off the difference of the log-likelihoods, and the variance has the divisor
    n − `ddof`. The result is NaN if the two fits are the same distribution.
    """
    ratios, n = first.values - second.values, first.units.sum()
    total = ratios @ first.units
    deviation = np.sqrt((ratios - total / n) ** 2 @ first.units / (n - ddof))
    return float((total - penalty) / (deviation * np.sqrt(n))) if deviation > SAME_FIT else np.nan
