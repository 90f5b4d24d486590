"""The p-values that papers print for the Cramér-von Mises and Anderson-Darling statistics.

Those of W² and A² are for a distribution that was not fitted to the sample. Those of W* and A* are
for a normal sample with its mean and variance estimated, to which Chen and Balakrishnan reduce any.
"""

from functools import lru_cache

import numpy as np
from numpy.polynomial.polynomial import polyval
from scipy import special

_SERIES_TERMS = 30  # enough up to a W² of 10, whose p-value is below 1e-20
_LARGEST_CVM = 10.0

# Marsaglia and Marsaglia, Journal of Statistical Software 9(2), 2004. Powers rise to the right.
_AD_BELOW_TWO = (2.00012, 0.247105, -0.0649821, 0.0347962, -0.011672, 0.00168691)
_AD_ABOVE_TWO = (1.0776, -2.30695, 0.43424, -0.082433, 0.008056, -0.0003146)
_AD_ERROR_MIDDLE = (-0.00022633, 6.54034, -14.6538, 14.458, -8.259, 1.91864)
_AD_ERROR_HIGH = (-130.2137, 745.2337, -1705.091, 1950.646, -1116.360, 255.7844)

# D'Agostino and Stephens, Goodness-of-Fit Techniques, 1986, Table 4.9: up to each statistic, the
# log of the lower tail for the first two pieces, and of the upper tail for the others.
_CVM_STAR = {
    0.0275: (-13.953, 775.5, -12542.61),
    0.051: (-5.903, 179.546, -1515.29),
    0.092: (0.886, -31.62, 10.897),
    1.1: (1.111, -34.242, 12.832),
}
_AD_STAR = {
    0.2: (-13.436, 101.14, -223.73),
    0.34: (-8.318, 42.796, -59.938),
    0.6: (0.9177, -4.279, -1.38),
    10.0: (1.2937, -5.709, 0.0186),
}


@lru_cache(maxsize=1024)
def cvm_p_value(statistic: float, n: int, exact: bool) -> float:
    """Compute the p-value of W², with its correction for n if `exact`, and else in the limit."""
    if np.isnan(statistic) or statistic >= _LARGEST_CVM:
        return np.nan if np.isnan(statistic) else 0.0
    if exact and n > 1:
        return _cvm_for_size(statistic, n)
    order = np.arange(_SERIES_TERMS)  # Anderson and Darling's series of 1952
    weight = np.exp(special.gammaln(order + 0.5) - special.gammaln(order + 1))
    argument = (4 * order + 1) ** 2 / (16 * statistic)
    terms = weight * np.sqrt(4 * order + 1) * np.exp(-argument) * special.kv(0.25, argument)
    return float(np.clip(1 - terms.sum() / (np.pi**1.5 * np.sqrt(statistic)), 0, 1))


def _cvm_for_size(statistic: float, n: int) -> float:
    """Ask SciPy, which takes only a sample, about a uniform one that has this statistic."""
    from scipy.stats import cramervonmises  # slow to import

    middles = (np.arange(n) + 0.5) / n
    shrinkage = np.sqrt(max(statistic - 1 / (12 * n), 0) / (middles @ middles))
    return float(cramervonmises(middles * max(1 - shrinkage, 0), "uniform").pvalue)


def ad_p_value(statistic: float, n: int, exact: bool) -> float:
    """Compute the p-value of A², with its correction for n if `exact`, and else in the limit."""
    if not statistic > 0:
        return np.nan if np.isnan(statistic) else 1.0
    if statistic < 2:
        cdf = (
            np.exp(-1.2337141 / statistic) / np.sqrt(statistic) * polyval(statistic, _AD_BELOW_TWO)
        )
    else:
        cdf = np.exp(-np.exp(polyval(min(statistic, 1e3), _AD_ABOVE_TWO)))
    return float(np.clip(1 - cdf - (_ad_error(cdf, n) if exact else 0), 0, 1))


def _ad_error(cdf: float, n: int) -> float:
    """Approximate how far the cdf of A² for n observations lies above this value of its limit."""
    if cdf > 0.8:
        return polyval(cdf, _AD_ERROR_HIGH) / n
    crossing = 0.01265 + 0.1757 / n
    if cdf >= crossing:
        shape = polyval((cdf - crossing) / (0.8 - crossing), _AD_ERROR_MIDDLE)
        return shape * (0.04213 + 0.01365 / n) / n
    share = cdf / crossing
    shape = np.sqrt(share) * (1 - share) * (49 * share - 102)
    return shape * (0.0037 / n**2 + 0.00078 / n + 0.00006) / n


def cvm_star_p_value(statistic: float) -> float:
    """Compute the p-value of Chen and Balakrishnan's W*."""
    return _by_pieces(statistic, _CVM_STAR)


def ad_star_p_value(statistic: float) -> float:
    """Compute the p-value of Chen and Balakrishnan's A*."""
    return _by_pieces(statistic, _AD_STAR)


def _by_pieces(statistic: float, pieces: dict[float, tuple[float, float, float]]) -> float:
    """Evaluate one of the tables above. Beyond its last piece the p-value stays as it is there."""
    if np.isnan(statistic):
        return np.nan
    ends = list(pieces)
    index = min(int(np.searchsorted(ends, statistic, side="right")), len(ends) - 1)
    tail = float(np.exp(polyval(min(statistic, ends[-1]), pieces[ends[index]])))
    is_lower_tail = index < 2
    return 1 - tail if is_lower_tail else tail
