import numpy as np
import pytest
from scipy.optimize import minimize

import lifeaudit as la
from lifeaudit.distributions.registry import find_family
from lifeaudit.estimation.head_start import condensed

CASES = [
    ("odd-burr:rayleigh", {"a": 3, "b": 2, "scale": 0.5}, 50),
    ("odd-burr:rayleigh", {"a": 0.5, "b": 0.5, "scale": 0.5}, 250),
    ("odd-burr:pareto", {"a": 0.5, "b": 1, "shape": 1, "scale": 1}, 200),
    ("gied", {"shape": 0.3, "scale": 1}, 20),
    ("weibull3", {"shape": 1.5, "scale": 1, "location": 2}, 20),
    ("gamma", {"shape": 2, "scale": 1}, 30),
]


def assert_same(fits, row, fit):
    assert (fits.status[row], fits.n[row], fits.events[row]) == (fit.status, fit.n, fit.events)
    assert (fits.loglik[row], fits.bic[row]) == pytest.approx((fit.loglik, fit.bic), abs=1e-6)
    for name, value in fit.parameters.items() if fit.status == "ok" else ():
        assert fits.parameters[name][row] == pytest.approx(value, rel=1e-3)
        assert fits.standard_errors[name][row] == pytest.approx(
            fit.standard_errors[name], rel=1e-2, nan_ok=True
        )
    assert {name: x[row] for name, x in fits.limits.items() if not np.isnan(x[row])} == fit.limits


@pytest.mark.parametrize(("model", "truth", "n"), CASES)
def test_a_batch_equals_single_fits(model, truth, n):
    times = la.distribution(model, **truth).rvs((40, n), 1)
    fits = la.fit_many(times, model)
    for row, x in enumerate(times):
        assert_same(fits, row, la.fit(x, model))


def test_a_thorough_batch_equals_single_fits_where_there_are_several_peaks():
    times = la.distribution("odd-burr:rayleigh", a=0.5, b=0.5, scale=0.5).rvs((40, 20), 1)
    fits = la.fit_many(times, "odd-burr:rayleigh", thorough=True)
    singles = [la.fit(x, "odd-burr:rayleigh").loglik for x in times]
    assert fits.loglik == pytest.approx(singles, abs=1e-6)


@pytest.mark.parametrize("model", ["weibull", "lognormal", "pareto", "gied"])
def test_a_censored_batch_equals_single_fits(model):
    rng = np.random.default_rng(1)
    times, events = rng.weibull(1.5, (10, 30)), rng.random((10, 30)) < 0.7
    times[0, 0], events[0, 0] = 0, False
    fits = la.fit_many(times, model, event=events)
    for row in range(10):
        assert_same(fits, row, la.fit(la.Sample(times[row], events[row]), model))


def test_a_row_that_cannot_be_fitted_spoils_no_other():
    times = [[1, 2, 4], [2, 2, 2], [0, 1, 2], [1, 2, 3]]
    fits = la.fit_many(times, "weibull", event=[[1, 1, 1]] * 3 + [[0, 0, 0]])
    assert fits.status.tolist() == ["ok", "unbounded", "failed", "failed"]
    assert_same(fits, 0, la.fit(times[0], "weibull"))


def test_a_batch_finds_a_ridge():
    times = la.distribution("loglogistic", shape=2, scale=1).rvs((3, 40), 1)
    assert set(la.fit_many(times, "marshall-olkin:loglogistic").status) == {"not_identified"}


@pytest.mark.parametrize("times", [[1, 2, 3], [[1, -2]], [[1, np.nan]], [[1, 2], [3]], [[]]])
def test_bad_batches_are_refused(times):
    with pytest.raises(la.InputError):
        la.fit_many(times, "weibull")


@pytest.mark.parametrize(
    ("model", "truth"),
    [
        ("odd-burr:pareto", {"a": 0.5, "b": 0.5, "shape": 1, "scale": 1}),
        ("exponential-poisson", {"shape": 0.9, "scale": 1}),
        ("G = 1 - exp(-(x/c)^2); S = (1 + (G/(1 - G))^a)^(-b)", {"c": 1, "a": 2, "b": 2}),
    ],
)
def test_a_batch_seldom_ends_on_a_lower_maximum(model, truth):
    """One run from the usual start would do so in 3% to 9% of these samples."""
    times = la.distribution(model, **truth).rvs((300, 50), 1)
    quick, thorough = (la.fit_many(times, model, thorough=x).loglik for x in (False, True))
    assert np.mean(quick < thorough - 1e-3) <= 0.01


def test_a_batch_crosses_the_valley_between_two_peaks():
    """In about one of these samples in a hundred, the higher peak is at a shape above 10."""
    times = la.distribution("exponential-poisson", shape=0.9, scale=1).rvs((1000, 100), 1)
    quick, thorough = (
        la.fit_many(times, "exponential-poisson", thorough=x).loglik for x in (False, True)
    )
    assert np.mean(quick < thorough - 1e-3) < 0.005


def test_a_plot_estimate_with_nothing_to_search_may_fail():
    """At this shape some samples span more than a double holds, and have no line."""
    times = la.distribution("weibull", shape=0.01, scale=1).rvs((200, 20), 1)
    fits = la.fit_many(times, "weibull", method="weibull-plot")
    assert set(fits.status) == {"ok", "failed"}
    assert np.nanmedian(fits.parameters["shape"]) == pytest.approx(0.01, rel=0.2)


WEIBULL = "G = 1 - exp(-λ*x^β); "


@pytest.mark.parametrize(
    ("formula", "truth"),
    [
        (WEIBULL + "F = (α^G - 1)/(α - 1)", {"λ": 0.19, "β": 4.5, "α": 11}),
        (
            "G = 1 - exp(-λ*x); F = G^(α*θ)/(G^(α*θ) + (1 - G^θ)^α)",
            {"λ": 0.38, "α": 6.6, "θ": 0.84},
        ),
        (
            "f = c*λ^c/beta(a, b)*x^(c - 1)*exp(-b*(λ*x)^c)*(1 - exp(-(λ*x)^c))^(a - 1)",
            {"c": 0.67, "λ": 0.32, "a": 2.7, "b": 0.91},
        ),
    ],
)
def test_a_batch_is_as_high_as_a_search_from_the_true_values(formula, truth):
    """Each of these ridges has two peaks, and one run from the usual start often ends lower."""
    times = la.distribution(formula, **truth).rvs((24, 100), 1)
    log_density = find_family(formula).logpdf
    names = find_family(formula).names

    def cost(logs, sample):
        with np.errstate(all="ignore"):
            return np.nan_to_num(-log_density(sample, *np.exp(logs)).sum(), nan=1e9, posinf=1e9)

    start = np.log([truth[name] for name in names])
    near_truth = [(x - 6, x + 6) for x in start]
    reached = [-minimize(cost, start, args=(row,), bounds=near_truth).fun for row in times]
    assert np.all(la.fit_many(times, formula).loglik > np.array(reached) - 1e-3)


def test_a_sample_is_fitted_alike_whatever_else_is_in_its_batch():
    formula = WEIBULL + "F = (α^G - 1)/(α - 1)"
    own = la.distribution(formula, λ=0.19, β=4.5, α=11).rvs((12, 100), 1)
    others = la.distribution("lognormal", shape=2, scale=1e6).rvs((40, 100), 2)
    alone, among = (la.fit_many(times, formula) for times in (own, np.vstack([own, others])))
    assert alone.status.tolist() == among.status[:12].tolist()
    assert alone.loglik == pytest.approx(among.loglik[:12], abs=1e-7)


@pytest.mark.parametrize("model", ["odd-burr:rayleigh", "F = (1 - exp(-(x/scale)^b))^a"])
def test_long_samples_start_near_their_maxima_and_end_at_them(model):
    times = la.distribution(model, a=2, b=1.5, scale=3e5).rvs((6, 600), random_state=0)
    times[0], times[1, :300] = times[0].round(-4) + 1, 2e5  # with ties
    fits = la.fit_many(times, model)
    alone = [la.fit_many(row[None], model) for row in times]  # from the usual start
    assert fits.loglik == pytest.approx([fit.loglik[0] for fit in alone], abs=1e-7)
    for name in "ab":
        expected = [fit.parameters[name][0] for fit in alone]
        assert fits.parameters[name] == pytest.approx(expected, rel=1e-6)


def test_a_condensed_sample_keeps_its_ends_and_the_moments_of_its_logs():
    times = np.random.default_rng(0).weibull(0.7, (3, 500))
    (group,) = condensed(times).groups
    assert group.time.shape[1] <= 40
    assert group.time.min(axis=1) == pytest.approx(times.min(axis=1))
    assert group.time.max(axis=1) == pytest.approx(times.max(axis=1))
    for power, share in ((0, 1e-12), (1, 1e-12), (2, 1e-12), (4, 0.01)):
        moment = np.vecdot(group.weight, np.log(group.time) ** power)
        assert moment == pytest.approx((np.log(times) ** power).sum(axis=1), rel=share)
