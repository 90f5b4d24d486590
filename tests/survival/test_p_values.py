"""The p-values of W and A, against simulated statistics and the published critical values."""

import numpy as np
import pytest
from scipy import stats

from lifeaudit.survival.p_values import ad_p_value, ad_star_p_value, cvm_p_value, cvm_star_p_value

SAMPLES = 100_000  # so that a share has a standard error of at most 0.0016
TAILS = (0.9, 0.5, 0.2, 0.05, 0.01)


def statistics(uniforms):
    ordered, n = np.sort(uniforms), uniforms.shape[1]
    odd = 2 * np.arange(1, n + 1) - 1
    cvm = 1 / (12 * n) + ((ordered - odd / (2 * n)) ** 2).sum(axis=1)
    ad = -n - (np.log(ordered) + np.log1p(-ordered[:, ::-1])) @ odd / n
    return cvm, ad


@pytest.mark.parametrize("n", [6, 25])
def test_for_known_parameters_they_are_the_tails_of_a_simulation(n):
    simulated = statistics(np.random.default_rng(n).random((SAMPLES, n)))
    for values, p_value in zip(simulated, (cvm_p_value, ad_p_value), strict=True):
        ours = [p_value(float(np.quantile(values, 1 - tail)), n, True) for tail in TAILS]
        assert ours == pytest.approx(TAILS, abs=0.005)


@pytest.mark.parametrize(
    ("tail", "cvm", "ad"),
    [(0.1, 0.34730, 1.93296), (0.05, 0.46136, 2.49237), (0.01, 0.74346, 3.8781)],
)
def test_in_the_limit_they_give_the_critical_values(tail, cvm, ad):
    assert cvm_p_value(cvm, 10, False) == pytest.approx(tail, abs=1e-5)
    assert ad_p_value(ad, 10, False) == pytest.approx(tail, abs=3e-5)


def test_the_starred_ones_are_those_of_a_normal_sample_with_estimated_parameters():
    n = 30
    normals = np.random.default_rng(1).standard_normal((SAMPLES // 2, n))
    cvm, ad = statistics(stats.norm.cdf(stats.zscore(normals, axis=1, ddof=1)))
    starred = (cvm * (1 + 0.5 / n), ad * (1 + 0.75 / n + 2.25 / n**2))
    for values, p_value in zip(starred, (cvm_star_p_value, ad_star_p_value), strict=True):
        ours = [p_value(float(np.quantile(values, 1 - tail))) for tail in TAILS]
        assert ours == pytest.approx(TAILS, abs=0.02)  # the formulas are rough in the middle
        assert ours[-2:] == pytest.approx(TAILS[-2:], rel=0.15)
