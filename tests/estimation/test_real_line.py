"""Negative values, for models on the real line. SciPy and closed forms give the right answers."""

import pickle

import numpy as np
import pytest
from scipy import optimize, stats

import lifeaudit as la
from lifeaudit.distributions.real_line import any_on_real_line, for_negative_values
from lifeaudit.estimation.methods import METHODS
from lifeaudit.exhibits.settings import WEIBULL_PLOTS

GUMBEL = "F = exp(-exp(-(x - μ)/σ))"
PLACES = [(0, 1), (-50, 2), (-1e7, 1), (1e-9, 1e-8), (-3e6, 1e6)]  # a location and a scale
VALUES = stats.norm(-1, 2).rvs(40, random_state=1)


@pytest.mark.parametrize(
    ("model", "law"),
    [
        ("normal", stats.norm),
        ("logistic", stats.logistic),
        ("gumbel-min", stats.gumbel_l),
        ("scipy.gumbel_r", stats.gumbel_r),
        (GUMBEL, stats.gumbel_r),
        (f"{GUMBEL}; -∞ < x < ∞", stats.gumbel_r),
        ("F = 1/2 + atan((x - μ)/s)/pi", stats.cauchy),
        ("Q = μ + σ*log(u/(1 - u))", stats.logistic),
        ("F = ifelse(x < μ, exp((x - μ)/b)/2, 1 - exp((μ - x)/b)/2)", stats.laplace),
    ],
)
def test_fits_at_any_location_and_scale(model, law):
    standard = law.rvs(size=41, random_state=2)
    expected = law.fit(standard)
    for location, scale in PLACES:
        fit = la.fit(location + scale * standard, model)
        centre, spread = fit.parameters.values()
        assert fit.status == "ok"
        assert ((centre - location) / scale, spread / scale) == pytest.approx(expected, abs=2e-4)


def test_a_support_that_moves_with_the_parameters():
    x = stats.genextreme(-0.1, -20, 3).rvs(60, random_state=2)
    shape, location, scale = stats.genextreme.fit(x, -0.1, loc=-20, scale=3)
    fit = la.fit(x, "F = exp(-(1 + k*(x - μ)/σ)^(-1/k)); -inf < k < inf")
    assert fit.parameters == pytest.approx({"k": -shape, "μ": location, "σ": scale}, rel=1e-3)


@pytest.mark.parametrize(("location", "scale"), PLACES)
def test_standard_errors_of_the_normal(location, scale):
    x = location + scale * VALUES
    fit, error = la.fit(x, "normal"), x.std() / np.sqrt(len(x))
    assert fit.standard_errors == pytest.approx(
        {"mu": error, "sigma": error / np.sqrt(2)}, rel=1e-5, abs=0
    )
    median = fit.quantile(0.5)
    assert median.high - median.low == pytest.approx(2 * 1.96 * error, rel=0.05, abs=0)


def test_censoring_of_every_kind_with_bounds_at_zero():
    exact, left, right, between = VALUES[:9], [-2, 0, 1], [-3, 0, 0], [[-1, 0], [0, 2], [-4, 1]]
    data = stats.CensoredData(exact, left=left, right=right, interval=between)
    fit = la.fit(data, "normal")
    assert [*fit.parameters.values()] == pytest.approx(stats.norm.fit(data), abs=1e-3)
    assert pickle.loads(pickle.dumps(fit)).survival(-1) == fit.survival(-1)


@pytest.mark.parametrize("method", [name for name in METHODS if name not in WEIBULL_PLOTS])
def test_every_estimator_moves_with_the_data(method):
    positive = la.fit(VALUES + 100, "gumbel-max", method=method).parameters
    fits = la.fit_many([VALUES, VALUES - 100], GUMBEL, method=method)
    assert fits.parameters["μ"] + [100, 200] == pytest.approx(positive["location"], abs=1e-4)
    assert fits.parameters["σ"] == pytest.approx(positive["scale"], rel=1e-4)


def test_a_batch_keeps_a_unit_that_is_censored_at_zero():
    time, failed = np.minimum(VALUES, 0), VALUES < 0
    fits = la.fit_many([time], "normal", event=[failed])
    expected = stats.norm.fit(stats.CensoredData.right_censored(time, ~failed))
    assert np.ravel([*fits.parameters.values()]) == pytest.approx(expected, abs=1e-3)


def test_goodness_of_fit():
    law = stats.norm(-1, 2)
    statistics = la.goodness_statistics(VALUES, law)
    assert statistics["ks"] == pytest.approx(stats.kstest(VALUES, law.cdf).statistic)
    assert statistics["cvm"] == pytest.approx(stats.cramervonmises(VALUES, law.cdf).statistic)
    skewed = (stats.expon.rvs(size=80, random_state=1) - 3).round(1)
    assert la.goodness_of_fit(la.fit(skewed, "normal"), 49).p_value == 0.02
    assert la.goodness_of_fit(la.fit(VALUES.round(1), "normal"), 49).p_value > 0.1


@pytest.mark.parametrize(
    "model",
    ["weibull", "weibull3", "scipy.gamma", "F = 1 - exp(-λ*x)", "h = exp((x - μ)/σ)/σ", "nothing"],
)
def test_a_lifetime_model_refuses_a_negative_time(model):
    with pytest.raises(la.InputError, match=r"time\[1\] is -99; it must be a finite number, 0 or"):
        la.fit([3, -99, 5], model)
    with pytest.raises(la.InputError, match=r"times\[0, 1\] is -99"):
        la.fit_many([[3, -99, 5]], model)


def test_what_needs_lifetimes_refuses_a_sample_with_negative_values():
    sample = la.Sample([3, -1, 5], real_line=True)
    for model in ("weibull", "pareto"):
        with pytest.raises(la.InputError, match="1 of the 3 observations is negative"):
            la.fit(sample, model)
    with pytest.raises(la.InputError, match=r"a regression.* cannot use negative values"):
        la.fit(la.Sample([3, -1, 5], covariates={"z": [0, 1, 1]}, real_line=True), "skew-normal")
    with pytest.raises(la.InputError, match="normal takes no covariates"):
        la.fit(la.Sample([3, 1, 5], covariates={"z": [0, 1, 1]}), "normal")
    with pytest.raises(la.InputError, match="entry times"):
        la.Sample([3, -1], entry=[1, 0], real_line=True)
    with pytest.raises(la.InputError, match="the time -2 is not inside the model's support"):
        la.fit([-2, 0.5, 3], "F = 1 - exp(-λ*(x + 1)); x > -1")
    assert la.fit_many([[3, -1, 5]], "weibull", real_line=True).status == ["failed"]


def test_a_shifted_model_takes_a_sample_of_the_real_line():
    x = stats.weibull_min(3, -10, 4).rvs(60, random_state=1)
    best = optimize.minimize(lambda p: -stats.weibull_min(*p).logpdf(x).sum(), [3, -10, 4])
    assert la.fit(la.Sample(x, real_line=True), "weibull3").loglik == pytest.approx(-best.fun)


def test_positive_values_declared_on_the_real_line_compare_with_lifetimes():
    sample = la.Sample.from_bounds([-np.inf, 2, 3, 5], [1, 2, 3, 5], real_line=True)
    assert len(la.rank(la.fit(sample, model) for model in ("normal", "weibull"))) == 1


def test_only_ranges_that_are_left_open_are_widened():
    assert for_negative_values(f"beta:{GUMBEL}") == f"beta:{GUMBEL}; -inf < x < inf; -inf < μ < inf"
    assert for_negative_values(f"{GUMBEL}; μ > 0") == f"{GUMBEL}; μ > 0; -inf < x < inf"
    assert not any_on_real_line([f"{GUMBEL}; x > 0"])
    assert la.fit(VALUES + 100, GUMBEL).model == GUMBEL


def test_ramberg_and_schmeisers_lambda_distribution_with_a_bounded_support():
    def lambdas(*values):
        names = ("lambda1", "lambda2", "lambda3", "lambda4")
        return la.distribution("generalized-lambda-rs", **dict(zip(names, values, strict=True)))

    life = lambdas(1, 0.2, 0.13, 0.15)
    assert life.support() == pytest.approx((-4, 6))
    assert life.mean() == pytest.approx(1 + (1 / 1.13 - 1 / 1.15) / 0.2)
    for falling in [(1, -0.2, 0.13, 0.15), (1, 0.2, -0.13, -0.15), (0, -1, 0.5, -0.1)]:
        with pytest.raises(la.InputError, match="not a distribution"):
            lambdas(*falling)
