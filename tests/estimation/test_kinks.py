"""Parameters that place a kink or a jump, against closed-form profiles and linear programming."""

import pickle

import numpy as np
import pytest
from scipy import optimize
from scipy.special import xlogy

import lifeaudit as la
from lifeaudit.distributions.registry import find_family

CHANGE_POINT = "H = ifelse(x < τ, a*x, a*τ + b*(x - τ))"
TWO_CHANGES = "H = ifelse(x < r, a*x, ifelse(x < s, a*r + b*(x - r), a*r + b*(s - r) + c*(x - s)))"
LOG_LAPLACE = "F = ifelse(x < δ, (x/δ)^β/2, 1 - (δ/x)^β/2)"
SKEW_LOG_LAPLACE = "F = ifelse(x < δ, α/(α + β)*(x/δ)^β, 1 - β/(α + β)*(δ/x)^α)"


def change_point_sample(seed, n=30):
    rng = np.random.default_rng(seed)
    hazard, limit = rng.exponential(size=n), rng.uniform(0, 6, n)
    life = np.minimum(hazard, 0.6) + np.maximum(hazard - 0.6, 0) / 3
    return np.minimum(life, limit), life <= limit


def piecewise_exponential(time, failed, changes=1):
    """The maximum over either side of every time, with two failures or more in each piece."""
    places = np.r_[time * (1 - 1e-12), time * (1 + 1e-12)]
    cuts = np.array(np.meshgrid([0], *[places] * changes, [np.inf])).reshape(changes + 2, -1)
    cuts = np.sort(cuts, axis=0)[..., None]
    failures = np.diff((failed & (time < cuts)).sum(axis=2), axis=0)
    exposure = np.diff(np.minimum(time, cuts).sum(axis=2), axis=0)
    kept = failures.min(axis=0) >= 2
    failures, exposure = failures[:, kept], exposure[:, kept]
    return (xlogy(failures, failures / exposure) - failures).sum(axis=0).max()


@pytest.mark.parametrize(
    ("formula", "unit"),
    [
        (CHANGE_POINT, 1e6),
        ("f = ifelse(x < τ, a*exp(-a*x), b*exp(-a*τ - b*(x - τ)))", 1),
        ("S = exp(-a*min(x/δ, 1) - b*max(x/δ - 1, 0))", 1e-6),
        ("H = ifelse((x/τ)^(a + b) < 1, a*x, a*τ + b*(x - τ))", 1),
        ("H = ifelse(a*x < c, a*x, c + b*(x - c/a))", 1),
        ("Q = ifelse(-log(1 - u) < c, -log(1 - u)/a, c/a - (log(1 - u) + c)/b)", 1),
    ],
)
def test_a_change_point_however_it_is_written(formula, unit):
    time, failed = change_point_sample(1)
    fit = la.fit(la.Sample(time * unit, failed), formula)
    assert fit.status == "ok"
    assert fit.loglik == pytest.approx(piecewise_exponential(time * unit, failed), abs=1e-6)
    without_error = [name for name, error in fit.standard_errors.items() if np.isnan(error)]
    assert without_error == list(fit.kinks)
    assert len(without_error) == 1


def test_many_samples_and_a_large_one():
    times, failed = np.transpose([change_point_sample(seed) for seed in range(30)], (1, 0, 2))
    fits = la.fit_many(times, CHANGE_POINT, event=failed)
    wanted = [piecewise_exponential(*row) for row in zip(times, failed > 0, strict=True)]
    assert fits.loglik == pytest.approx(wanted, abs=1e-6)
    assert set(fits.status) == {"ok"}
    time, failed = change_point_sample(0, 1200)
    fit = la.fit(la.Sample(time, failed), CHANGE_POINT)
    assert fit.loglik == pytest.approx(piecewise_exponential(time, failed), abs=1e-6)


def test_two_change_points():
    time, failed = change_point_sample(2)
    fit = la.fit(la.Sample(time, failed), TWO_CHANGES)
    assert (fit.status, fit.kinks) == ("ok", ("r", "s"))
    assert fit.loglik == pytest.approx(piecewise_exponential(time, failed, 2), abs=1e-6)


def test_what_a_jump_has_and_lacks():
    time, failed = change_point_sample(1)
    fit = pickle.loads(pickle.dumps(la.fit(la.Sample(time, failed), CHANGE_POINT)))
    early = (failed & (time < fit.parameters["τ"])).sum()
    assert fit.standard_errors["a"] == pytest.approx(fit.parameters["a"] / np.sqrt(early))
    assert np.isnan(fit.quantile(0.5)[1:]).all()
    assert fit.profile("τ", [fit.parameters["τ"]]) == pytest.approx(fit.loglik)
    with pytest.raises(la.InputError, match="places a jump"):
        fit.profile_interval("τ")
    held = la.fit(fit.sample, CHANGE_POINT, fixed={"τ": fit.parameters["τ"]})
    assert held.kinks == ()
    assert np.isfinite(held.quantile(0.5)).all()
    with pytest.raises(la.InputError, match="at least 4 distinct failure times"):
        la.fit([1, 2, 2, 3], CHANGE_POINT)


def test_the_mode_of_a_log_laplace_is_the_median():
    logs = np.random.default_rng(1).laplace(1, 0.5, 41)
    fit = la.fit(np.exp(logs), "f = exp(-abs(log(x) - m)/b)/(2*b*x); -inf < m < inf")
    spread = np.abs(logs - np.median(logs)).mean()
    assert fit.parameters == pytest.approx({"m": np.median(logs), "b": spread})
    assert fit.standard_errors["b"] == pytest.approx(spread / np.sqrt(41), rel=1e-3)
    ends = np.log(la.fit(np.exp(logs), LOG_LAPLACE).profile_interval("δ"))
    drops = 41 * np.log(np.abs(logs - ends[:, None]).mean(axis=1) / spread)
    assert drops == pytest.approx([1.9207] * 2, abs=1e-3)
    assert la.fit([5, 5, 5], LOG_LAPLACE).status == "unbounded"


def test_errors_allow_for_the_uncertainty_of_a_kink():
    """With δ known, α would have a standard error smaller by a factor of √(4/3)."""
    n = 1000
    times = la.distribution(SKEW_LOG_LAPLACE, δ=1, α=2, β=2).ppf((np.arange(n) + 0.5) / n)
    fit = la.fit(times, SKEW_LOG_LAPLACE)
    assert fit.standard_errors["α"] == pytest.approx(2 * np.sqrt(2 / n), rel=0.02)


def test_expected_information_across_a_kink():
    information = la.expected_information(la.distribution(SKEW_LOG_LAPLACE, δ=1, α=2, β=2))
    assert information[0] == pytest.approx([4, -0.5, 0.5], rel=1e-7)
    with pytest.raises(la.InputError, match="no Fisher information"):
        la.expected_information(la.distribution(CHANGE_POINT, τ=1, a=1, b=2))


def test_a_maximum_between_observations():
    times = np.array([0.2, 0.5, 0.9, 1.4, 1.6, 1.8, 1.9, 2.1, 2.2, 2.4, 2.6, 3.0])
    formula = "H = a*x + b*max(x - τ, 0)^2/2"
    fit = la.fit(times, formula, fixed={"a": 0.2, "b": 1})
    past = np.maximum(times - np.linspace(0.5, 2.6, 100_000)[:, None], 0)
    loglik = (np.log(0.2 + past) - 0.2 * times - past**2 / 2).sum(axis=1)
    assert fit.loglik == pytest.approx(loglik.max(), abs=1e-7)
    assert np.abs(times - fit.parameters["τ"]).min() > 0.01


def test_log_laplace_regression_is_least_absolute_deviations():
    rng = np.random.default_rng(2)
    design = np.c_[np.ones(50), rng.normal(3, 2, 50), rng.integers(0, 3, 50)]
    logs = design @ [1, 0.3, -0.2] + rng.laplace(0, 0.5, 50)
    least = -optimize.linprog(-logs, A_eq=design.T, b_eq=np.zeros(3), bounds=(-1, 1)).fun
    sample = la.Sample(np.exp(logs), covariates={"load": design[:, 1], "batch": design[:, 2]})
    fit = la.fit(sample, LOG_LAPLACE)
    assert (fit.status, 1 / fit.parameters["β"]) == ("ok", pytest.approx(least / 50, rel=1e-7))
    textbook = least / 50 * np.sqrt(np.linalg.inv(design.T @ design)[1, 1])
    assert fit.standard_errors["load"] == pytest.approx(textbook, rel=0.15)


@pytest.mark.parametrize("method", ["mps", "ls"])
def test_other_estimators_recover_exact_quantiles(method):
    truth = {"τ": 1.1, "a": 0.5, "b": 2}
    times = la.distribution(CHANGE_POINT, **truth).ppf(np.arange(1, 21) / 21)
    assert la.fit(times, CHANGE_POINT, method=method).parameters == pytest.approx(truth, rel=1e-3)


def test_a_weibull_hazard_with_a_change_of_level():
    time, failed = change_point_sample(1)
    formula = "H = a*min(x, τ)^k + b*(max(x, τ)^k - τ^k)"
    fit = la.fit(la.Sample(time, failed), formula)
    shape = fit.parameters["k"]
    stretch = np.log(shape * time[failed] ** (shape - 1)).sum()
    assert fit.loglik == pytest.approx(piecewise_exponential(time**shape, failed) + stretch)


def test_a_generator_keeps_the_join():
    time, failed = change_point_sample(1)
    fit = la.fit(la.Sample(time, failed), f"exponentiated:{CHANGE_POINT}", fixed={"power": 1})
    assert fit.loglik == pytest.approx(piecewise_exponential(time, failed), abs=1e-6)


@pytest.mark.parametrize("name", ["lognormal-pareto", "generalized-gamma"])
def test_a_smooth_join_or_a_condition_on_parameters_is_no_kink(name):
    assert find_family(find_family(name).description).joins is None


def test_cases_that_do_not_meet_are_refused():
    with pytest.raises(la.InputError, match="cases do not meet"):
        la.distribution("H = ifelse(x < τ, a*x, (a + b)*x)", τ=1, a=1, b=1)
