"""Likelihood-ratio intervals of quantiles and survival, against likelihoods written out here."""

import json

import numpy as np
import pytest
from scipy import optimize, stats

import lifeaudit as la

DROP = stats.chi2.ppf(0.95, 1) / 2


def weibull_profile(sample, b10):
    """The greatest log-likelihood among the Weibull distributions that have this B10."""

    def cost(log_shape):
        shape = np.exp(log_shape)
        law = stats.weibull_min(shape, scale=b10 / (-np.log(0.9)) ** (1 / shape))
        return -np.where(sample.exact, law.logpdf(sample.lower), law.logsf(sample.lower)).sum()

    return -optimize.minimize_scalar(cost, bounds=(-3, 4), method="bounded").fun


def test_the_command_profiles_b10(cli, data):
    command = "fit data/product_warranty.csv --model weibull --profile --quantile B10 --json"
    (fit,) = json.loads(cli(*command.split())[1])["fits"]
    (b10,) = fit["quantiles"]
    at_ends = [weibull_profile(data("product_warranty"), b10[end]) for end in ("low", "high")]
    assert at_ends == pytest.approx([fit["loglik"] - DROP] * 2, abs=1e-4)
    assert b10["low"] < b10["value"] < b10["high"]


def test_a_wald_interval_among_profile_ones_is_labelled(cli):
    command = "fit data/device_failures.csv --model lomax --profile --quantile B10"
    assert "quantiles and survival are Wald's" in cli(*command.split())[1]


def test_a_level_of_a_regression_has_the_interval_of_its_own_group():
    """With exponential lifetimes the groups share no parameter, so the ends solve one equation."""
    sample = la.Sample([1, 3, 8, 4, 12], covariates={"rig": list("aaabb")})
    scales = np.array(
        [
            optimize.brentq(lambda scale: 2 * (np.log(scale / 8) + 8 / scale - 1) - DROP, *span)
            for span in ((0.1, 8), (8, 999))
        ]
    )
    fit, level = la.fit(sample, "exponential"), {"rig": "b"}
    assert fit.quantile("50%", covariates=level, profile=True)[1:] == pytest.approx(
        np.log(2) * scales, rel=1e-4
    )
    assert fit.survival(5, covariates=level, profile=True)[1:] == pytest.approx(
        np.exp(-5 / scales), rel=1e-4
    )


def test_a_quantile_that_the_cured_share_may_exceed_has_no_upper_limit():
    sample = la.Sample([1, 2, 3, 100], event=[1, 1, 1, 0], count=[2, 2, 2, 4])
    fit = la.fit(sample, "S = p + (1 - p)*exp(-x/s); 0 < p < 1")
    value, low, high = fit.quantile(0.5, profile=True)
    assert (0 < low < value, high) == (True, np.inf)


def test_a_share_may_be_written_as_text():
    fit = la.fit([1, 2, 3, 6], "exponential")
    assert fit.quantile(["B10", "10%", 0.1]).value == pytest.approx([-3 * np.log(0.9)] * 3)
    with pytest.raises(la.InputError, match="not 'B200'"):
        fit.quantile("B200")
