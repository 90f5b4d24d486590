from pathlib import Path

import numpy as np
import pytest
from scipy import optimize, stats

import lifeaudit as la


def test_odd_burr_loglogistic_is_burr_xii_and_not_identified(data):
    sample = data("guinea_pigs")
    fit, burr = la.fit(sample, "odd-burr:loglogistic"), la.fit(sample, "burr12")
    assert (fit.status, fit.unidentified) == ("not_identified", ("a", "shape"))
    assert fit.loglik == pytest.approx(burr.loglik, abs=1e-7)
    assert np.isnan([fit.standard_errors["a"], fit.standard_errors["shape"]]).all()
    assert fit.standard_errors["b"] == pytest.approx(burr.standard_errors["tail"], rel=1e-3)
    assert fit.profile_interval("a") == (0, np.inf)
    assert la.likelihood_ratio_test(la.fit(sample, "loglogistic"), fit).df == 1


@pytest.mark.parametrize(
    ("model", "ridge"),
    [
        ("marshall-olkin:loglogistic", {"tilt", "scale"}),
        ("exponentiated:ied", {"power", "scale"}),
        ("exponentiated:exponentiated:rayleigh", {"power", "outer_power"}),
    ],
)
def test_ridges_are_found_from_the_likelihood(data, model, ridge):
    fit = la.fit(data("ball_bearings"), model)
    assert (fit.status, set(fit.unidentified)) == ("not_identified", ridge)


def test_a_ridge_that_comes_from_the_data():
    """One inspection fixes one probability, and cannot fix two parameters."""
    fit = la.fit(la.Sample.from_bounds([0, 5], [5, np.inf], count=[30, 70]), "weibull")
    assert fit.status == "not_identified"
    assert fit.loglik == pytest.approx(30 * np.log(0.3) + 70 * np.log(0.7))
    assert fit.survival([5, 10]).value == pytest.approx([0.7, np.nan], nan_ok=True)


def test_beta_pareto_on_the_floods_ends_at_its_gamma_limit(data):
    sample = data("wheaton_floods")
    fit, rest = la.fit(sample, "beta:pareto"), np.sort(sample.lower)[1:]
    logs = np.log(rest / 0.1)
    supremum = stats.gamma.logpdf(logs, *stats.gamma.fit(logs, floc=0)).sum() - np.log(rest).sum()
    assert (fit.status, fit.limits) == ("boundary", {"b": np.inf, "shape": 0})
    assert fit.loglik == pytest.approx(supremum, abs=1e-6)
    assert np.isnan(list(fit.standard_errors.values())).all()
    assert "gamma" in " ".join(fit.notes)
    low, high = fit.profile_interval("b")
    assert high == np.inf
    assert la.fit(sample, "beta:pareto", fixed={"b": low}).loglik == pytest.approx(
        supremum - 1.92073, abs=1e-4
    )


@pytest.mark.parametrize(
    ("model", "limit"), [("burr12", "weibull"), ("exponential-poisson", "exponential")]
)
def test_a_limit_is_named(data, model, limit):
    fit = la.fit(data("breast_cancer"), model)
    assert fit.status == "boundary"
    assert fit.loglik == pytest.approx(la.fit(data("breast_cancer"), limit).loglik, abs=1e-6)
    assert f"is {limit}" in " ".join(fit.notes)


def test_a_regular_fit_can_have_an_open_interval(data):
    fit = la.fit(data("glass_fibre"), "odd-burr:rayleigh")
    assert fit.status == "ok"
    assert fit.profile_interval("b")[1] == np.inf
    assert np.isfinite(fit.profile_interval("a")).all()


@pytest.mark.parametrize(
    "model", ["weibull", "gamma", "lognormal", "loglogistic", "gied", "weibull3", "burr12"]
)
@pytest.mark.parametrize(
    "sample", [la.Sample([7e-5] * 4), la.Sample([3, 5, 9], [0, 0, 1])], ids=["tied", "last"]
)
def test_a_law_that_can_collapse_onto_the_failures_gives_no_estimate(sample, model):
    fit = la.fit(sample, model)
    assert fit.status in ("unbounded", "failed")
    assert np.isnan(list(fit.parameters.values())).all()
    with pytest.raises(la.InputError, match="no estimate"):
        fit.distribution.sf(1)


def test_a_maximum_far_along_a_ridge_is_no_boundary():
    """Near the lognormal, Stacy's parameters are extreme where Prentice's are ordinary."""
    x = la.read(Path(__file__).parents[1] / "cases/gengamma_near_lognormal.csv")
    prentice = la.fit(x, "generalized-gamma")
    q, error = prentice.parameters["q"], prentice.standard_errors["q"]
    assert prentice.loglik == pytest.approx(-200.23718, abs=1e-5)
    for model in ("scipy.gengamma", "F = gammainc(a, (x/s)^c)"):
        fit = la.fit(x, model)
        assert (fit.status, fit.loglik) == ("ok", pytest.approx(prentice.loglik, abs=1e-6))
        assert fit.standard_errors["a"] == pytest.approx(2 * error / q**3, rel=0.1)


def test_an_ascent_that_outlasts_the_arithmetic_gives_a_lower_bound(data):
    """The limit is Rayleigh's in minus log time; the derivatives lose their digits first."""
    sample = data("glass_fibre")
    fit, logs = la.fit(sample, "exponentiated:lognormal"), np.log(sample.lower)
    limit = optimize.minimize_scalar(
        lambda top: (
            -stats.weibull_min.logpdf(
                top - logs, 2, scale=np.sqrt(np.mean((top - logs) ** 2))
            ).sum()
        ),
        bounds=(logs.max(), 2),
    )
    assert (fit.status, fit.lower_bound) == ("boundary", True)
    assert "lower bound" in " ".join(fit.notes)
    assert 0 < -limit.fun - logs.sum() - fit.loglik < 0.01


@pytest.mark.parametrize("model", ["weibull", "lognormal", "loglogistic", "gamma"])
def test_overlapping_intervals_leave_the_scale_open(model):
    fit = la.fit(la.Sample.from_bounds([10, 20, 30], [50, 60, 70]), model)
    assert (fit.status, fit.loglik) == ("not_identified", pytest.approx(0, abs=1e-6))
    assert fit.survival([20, 40, 60]).value == pytest.approx([1, np.nan, 0], abs=1e-6, nan_ok=True)
    assert np.isnan(fit.quantile(0.5).value)
    if model != "gamma":  # whose scale does shrink to 0, as its shape grows
        assert (fit.unidentified, list(fit.limits)) == (("scale",), ["shape"])
        assert "from 30 to 50" in fit.notes[0]


def test_a_point_of_inflection_is_no_maximum(data):
    """The skew-normal likelihood is always stationary at shape 0."""
    x = data("guinea_pigs").lower
    near = stats.skewnorm.fit(x, 15, loc=16, scale=115)
    best = stats.skewnorm.logpdf(x, *near).sum()
    assert la.fit(x, "skew-normal").loglik == pytest.approx(best, abs=1e-4)


def test_a_cliff_at_the_first_failure_is_passed_over_and_reported():
    times = la.distribution("odd-burr:rayleigh", a=0.5, b=0.5, scale=0.5).rvs((150, 25), 1)
    fits = (la.fit(row, "odd-burr:rayleigh") for row in times)
    fit = next(fit for fit in fits if fit.status == "ok" and "passed over" in " ".join(fit.notes))
    assert fit.parameters["a"] < 10


@pytest.mark.parametrize("row", [3, 17, 72])
def test_an_abrupt_edge_is_not_passed_over_for_an_edge_below_the_true_values(row):
    """Here the other edge is a log-logistic, which is 3 to 12 below them."""
    formula = "G = (1 - exp(-(λ*x)^c))^a; F = G/(p + (1 - p)*G)"
    life = la.distribution(formula, λ=0.5, c=1.6, a=1.4, p=2.5)
    times = life.rvs((200, 100), random_state=1)[row]
    at_truth = life.logpdf(times).sum()
    assert la.fit(times, "loglogistic").loglik < at_truth - 3
    fit = la.fit(times, formula)
    assert fit.status == "boundary"
    assert min(fit.loglik, la.fit_many([times], formula).loglik[0]) > at_truth
