"""Descriptive statistics against SciPy, and against values worked out by hand."""

import numpy as np
import pytest
from scipy import stats

from lifeaudit.survival.descriptive import described

TIMES = np.sort(np.random.default_rng(1).gamma(2, 3, 23))
STANDARDISED = stats.zscore(TIMES, ddof=1)


@pytest.mark.parametrize(
    ("key", "expected"),
    [
        ("variance", [TIMES.var(ddof=1), TIMES.var()]),
        ("se", [stats.sem(TIMES), stats.sem(TIMES, ddof=0)]),
        ("cv_percent", [100 * stats.variation(TIMES, ddof=1), 100 * stats.variation(TIMES)]),
        ("skewness", [stats.skew(TIMES), stats.skew(TIMES, bias=False), np.mean(STANDARDISED**3)]),
        (
            "excess_kurtosis",
            [
                stats.kurtosis(TIMES),
                stats.kurtosis(TIMES, bias=False),
                np.mean(STANDARDISED**4) - 3,
            ],
        ),
        ("geometric_mean", [stats.gmean(TIMES)]),
        ("harmonic_mean", [stats.hmean(TIMES)]),
        ("trimmed_mean", [stats.trim_mean(TIMES, cut) for cut in (0.1, 0.05, 0.2, 0.25)]),
        ("central(3)", [stats.moment(TIMES, 3)]),
    ],
)
def test_each_definition_is_that_of_scipy(key, expected):
    assert list(described(TIMES, key).values()) == pytest.approx(expected)


def test_the_quantile_types_are_those_of_hyndman_and_fan():
    # Of the times 1 to 10 a quantile is its own position, n p + m.
    positions = {1: 3, 2: 3, 3: 2, 4: 2.5, 5: 3, 6: 2.75, 7: 3.25, 8: 2.5 + 1.25 / 3, 9: 2.9375}
    expected = {f"quantiles of type {number}": value for number, value in positions.items()}
    quartiles = described(np.arange(1.0, 11), "quantile(0.25)")
    assert quartiles == pytest.approx(expected | {"Tukey's hinges": 3})
    assert described(np.arange(1.0, 10), "iqr")["Tukey's hinges"] == 7 - 3


def test_shapes_from_quantiles():
    squares = np.arange(9.0) ** 2  # whose octiles of type 7 are the times themselves
    assert described(squares, "galton")["quantiles of type 7"] == (36 - 32 + 4) / (36 - 4)
    assert described(squares, "moors")["quantiles of type 7"] == (49 - 25 + 9 - 1) / (36 - 4)


@pytest.mark.parametrize(
    ("times", "key"), [([2.0], "sd"), ([0.1] * 7, "skewness"), ([1.0, 2.0], "mode")]
)
def test_what_is_not_defined_is_not_a_number(times, key):
    assert np.isnan(next(iter(described(np.array(times), key).values())))
