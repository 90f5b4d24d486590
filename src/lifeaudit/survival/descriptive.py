"""Descriptive statistics of a list of times, under each of the definitions that are in use."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from lifeaudit.arrays import Array, quiet
from lifeaudit.errors import InputError
from lifeaudit.samples.sample import Sample

# A statistic's values, each under the words for its definition. Our own tables have the first.
Definitions = dict[str, float]

MAX_UNITS = 10**7  # a file of counts can stand for more than fit in memory
NORMAL_MAD = 1.4826  # makes the median absolute deviation estimate a normal σ
# Hyndman and Fan's numbers for NumPy's methods. The default of R, NumPy and Excel is first.
_QUANTILE_TYPES: dict[int, Any] = {
    7: "linear",
    6: "weibull",
    2: "averaged_inverted_cdf",
    5: "hazen",
    1: "inverted_cdf",
    8: "median_unbiased",
    9: "normal_unbiased",
    4: "interpolated_inverted_cdf",
    3: "closest_observation",
}
_HINGES = "Tukey's hinges"


def recorded_times(sample: Sample) -> Array:
    """List each unit's time in rising order, whether it failed then or was censored."""
    if sample.n > MAX_UNITS:
        raise InputError(f"has more than the limit of {MAX_UNITS:,} units to describe")
    return np.sort(np.repeat(sample.lower, sample.count.astype(int)))


def _only(value: float) -> Definitions:
    return {"": value}


def _mapped(definitions: Definitions, function: Callable[[float], float]) -> Definitions:
    return {words: function(value) for words, value in definitions.items()}


def _central(times: Array, order: float) -> float:
    # The mean of equal times may differ from them by rounding, which must not pass for a spread.
    centre = times[0] if times[0] == times[-1] else times.mean()
    return np.mean((times - centre) ** order)


def _variances(times: Array) -> Definitions:
    n, about_mean = np.float64(len(times)), _central(times, 2)
    return {"the divisor n − 1": about_mean * n / (n - 1), "the divisor n": about_mean}


def _deviations(times: Array) -> Definitions:
    return _mapped(_variances(times), np.sqrt)


def _skewnesses(times: Array) -> Definitions:
    """Give the three estimators that Joanes and Gill (1998) compare."""
    n, g1 = np.float64(len(times)), _central(times, 3) / _central(times, 2) ** 1.5
    return {
        "g₁, from the sample's moments": g1,
        "G₁, adjusted as in Excel, SAS and SPSS": g1 * np.sqrt(n * (n - 1)) / (n - 2),
        "b₁, with n − 1 in the standard deviation": g1 * ((n - 1) / n) ** 1.5,
    }


def _kurtoses(times: Array) -> Definitions:
    """Give the same three for the kurtosis, each on the scale where a normal one is 3."""
    n, ratio = np.float64(len(times)), _central(times, 4) / _central(times, 2) ** 2
    adjusted = ((n + 1) * (ratio - 3) + 6) * (n - 1) / ((n - 2) * (n - 3))
    return {
        "g₂, from the sample's moments": ratio,
        "G₂, adjusted as in Excel, SAS and SPSS": adjusted + 3,
        "b₂, with n − 1 in the standard deviation": ratio * ((n - 1) / n) ** 2,
    }


def _of_quantiles(
    times: Array, shares: Sequence[float], formula: Callable[..., float]
) -> Definitions:
    """Compute a statistic from the quantiles at some shares, which are all of the same type."""
    definitions = {
        f"quantiles of type {number}": formula(*np.quantile(times, shares, method=method))
        for number, method in _QUANTILE_TYPES.items()
    }
    half = (len(times) + 1) // 2
    parts = {0.25: times[:half], 0.5: times, 0.75: times[-half:]}
    if all(share in parts for share in shares):
        definitions[_HINGES] = formula(*(np.median(parts[share]) for share in shares))
    return definitions


def _quantiles(times: Array, share: float) -> Definitions:
    return _of_quantiles(times, [share], float)


def _interquartile_ranges(times: Array) -> Definitions:
    return _of_quantiles(times, [0.25, 0.75], lambda low, high: high - low)


def _galtons(times: Array) -> Definitions:
    def skewness(low: float, median: float, high: float) -> float:
        return (high - 2 * median + low) / (high - low)

    return _of_quantiles(times, [0.25, 0.5, 0.75], skewness)


def _moorses(times: Array) -> Definitions:
    def kurtosis(*octiles: float) -> float:
        first, second, third, _, fifth, sixth, seventh = octiles
        return (seventh - fifth + third - first) / (sixth - second)

    return _of_quantiles(times, [eighths / 8 for eighths in range(1, 8)], kurtosis)


def _modes(times: Array) -> Definitions:
    """Give the most frequent times, the smallest first. If no time is repeated there is none."""
    distinct, counts = np.unique(times, return_counts=True)
    modes = distinct[counts == counts.max()]
    if counts.max() == 1 or len(modes) == 1:
        return _only(modes[0] if counts.max() > 1 else np.nan)
    return {f"{mode:g} is one of {len(modes)} modes": mode for mode in modes}


def _absolute_deviations(times: Array) -> Definitions:
    distances = np.abs(times - np.median(times))
    return {
        "the median absolute deviation": np.median(distances),
        f"the median absolute deviation times {NORMAL_MAD}": NORMAL_MAD * np.median(distances),
        "the mean absolute deviation": np.abs(times - times.mean()).mean(),
    }


def _trimmed_means(times: Array) -> Definitions:
    def trimmed(per_cent: int) -> float:
        cut = len(times) * per_cent // 100
        return times[cut : len(times) - cut].mean()

    return {f"{share}% cut from each end": trimmed(share) for share in (10, 5, 20, 25)}


def _errors_of_shape(times: Array) -> tuple[float, float]:
    """Give the standard errors of G₁ and G₂ for a normal sample of this size."""
    n = np.float64(len(times))
    of_skewness = 6 * n * (n - 1) / ((n - 2) * (n + 1) * (n + 3))
    return np.sqrt(of_skewness), np.sqrt(4 * (n**2 - 1) * of_skewness / ((n - 3) * (n + 5)))


class Statistic(NamedTuple):
    """How a statistic is computed from sorted times, and what its definitions differ in."""

    compute: Callable[..., Definitions]
    topic: str = ""
    is_location: bool = False  # it cannot fall when any time rises


DIVISOR, QUANTILES = "the divisor", "the type of quantile"
SKEWNESS, KURTOSIS = "the estimator of skewness", "the estimator of kurtosis"


def _location(function: Callable[[Array], float]) -> Statistic:
    return Statistic(lambda times: _only(function(times)), is_location=True)


def _plain(function: Callable[[Array], float]) -> Statistic:
    return Statistic(lambda times: _only(function(times)))


def _from_deviation(function: Callable[[float, Array], float]) -> Statistic:
    return Statistic(
        lambda times: _mapped(_deviations(times), lambda sd: function(sd, times)), DIVISOR
    )


PLAIN = {
    "minimum": _location(np.min),
    "maximum": _location(np.max),
    "sum": _location(np.sum),
    "mean": _location(np.mean),
    "geometric_mean": _location(lambda times: np.exp(np.log(times).mean())),
    "harmonic_mean": _location(lambda times: 1 / np.mean(1 / times)),
    "trimmed_mean": Statistic(_trimmed_means, "the trimming", is_location=True),
    "median": Statistic(lambda times: _quantiles(times, 0.5), QUANTILES, is_location=True),
    "mode": Statistic(_modes),
    "range": _plain(np.ptp),
    "iqr": Statistic(_interquartile_ranges, QUANTILES),
    "variance": Statistic(_variances, DIVISOR),
    "sd": Statistic(_deviations, DIVISOR),
    "se": _from_deviation(lambda sd, times: sd / np.sqrt(len(times))),
    "cv": _from_deviation(lambda sd, times: sd / times.mean()),
    "cv_percent": _from_deviation(lambda sd, times: 100 * sd / times.mean()),
    "dispersion": _from_deviation(lambda sd, times: sd**2 / times.mean()),
    "mad": Statistic(_absolute_deviations, "the meaning of MAD"),
    "mean_deviation": _plain(lambda times: np.abs(times - times.mean()).mean()),
    "median_deviation": _plain(lambda times: np.abs(times - np.median(times)).mean()),
    "skewness": Statistic(_skewnesses, SKEWNESS),
    "squared_skewness": Statistic(lambda times: _mapped(_skewnesses(times), np.square), SKEWNESS),
    "kurtosis": Statistic(_kurtoses, KURTOSIS),
    "excess_kurtosis": Statistic(
        lambda times: _mapped(_kurtoses(times), lambda kurtosis: kurtosis - 3), KURTOSIS
    ),
    "skewness_error": _plain(lambda times: _errors_of_shape(times)[0]),
    "kurtosis_error": _plain(lambda times: _errors_of_shape(times)[1]),
    "galton": Statistic(_galtons, QUANTILES),
    "moors": Statistic(_moorses, QUANTILES),
}
WITH_ARGUMENT = {
    "quantile": Statistic(_quantiles, QUANTILES, is_location=True),
    "moment": Statistic(lambda times, order: _only(np.mean(times**order))),
    "central": Statistic(lambda times, order: _only(_central(times, order))),
}
COUNTS: dict[str, Callable[[Sample], int]] = {
    "sample_size": lambda sample: sample.n,
    "failures": lambda sample: sample.events,
    "censored": lambda sample: sample.n - sample.events,
}
# As a message lists them.
NAMES = [*COUNTS, *PLAIN, "quantile(0.25)", "moment(2)", "central(2)"]


def parts_of(key: str) -> tuple[str, tuple[float, ...]]:
    """Split a statistic's key into its name and any argument: moment(2) gives moment and (2,)."""
    name, _, argument = key.removesuffix(")").partition("(")
    return name, (float(argument),) if argument else ()


def statistic_named(key: str) -> Statistic | None:
    """Find the statistic of a key such as `sd` or `quantile(0.25)`, or None if we have none."""
    name, arguments = parts_of(key)
    if name == "quantile" and not all(0 <= share <= 1 for share in arguments):
        return None
    return (WITH_ARGUMENT if arguments else PLAIN).get(name)


@quiet
def described(times: Array, key: str) -> Definitions:
    """Compute a statistic of sorted times. It is NaN where too few times leave it undefined.

    For 1, 2 and 6, `variance` gives 7 with the divisor n − 1, and 4.67 with n.
    """
    statistic = statistic_named(key)
    assert statistic
    definitions = statistic.compute(times, *parts_of(key)[1])
    return _mapped(definitions, lambda value: float(value) if np.isfinite(value) else np.nan)
