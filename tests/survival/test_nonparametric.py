import numpy as np
import pytest
from scipy import stats

import lifeaudit as la
from lifeaudit.survival.turnbull import turnbull


@pytest.mark.parametrize(
    ("name", "dataset"), [("device", "device_failures"), ("warranty", "product_warranty")]
)
def test_kaplan_meier_against_survfit(data, from_r, name, dataset):
    curve, r = la.kaplan_meier(data(dataset)), from_r[f"{name} km"]
    for field in ("time", "at_risk", "survival", "low", "high"):
        assert getattr(curve, field) == pytest.approx(r[field], nan_ok=True)
    assert curve.standard_error == pytest.approx(r["error"], nan_ok=True)


def test_a_curve_that_ends_censored_says_what_it_cannot_tell():
    curve = la.kaplan_meier(la.Sample([1, 2, 2, 5], [1, 1, 0, 0]))
    assert curve.sf([0.5, 1, 2, 5, 6]) == pytest.approx([1, 0.75, 0.5, 0.5, np.nan], nan_ok=True)
    assert np.isnan(curve.mean())
    assert "not determined" in curve.notes[0]


@pytest.mark.parametrize(
    ("when", "at_risk"), [("middle", [90, 65]), ("end", [100, 70]), ("start", [80, 60])]
)
def test_life_table_by_hand(when, at_risk):
    table = la.life_table([10, 5], [20, 10], n=100, withdrawals=when)
    assert table.effective_at_risk.tolist() == at_risk
    assert table.survival == pytest.approx(np.cumprod(1 - np.array([10, 5]) / at_risk))


def test_a_life_table_without_withdrawals_has_binomial_errors():
    assert la.life_table([10, 30], [0, 0], n=100).standard_error == pytest.approx(
        np.sqrt([0.09, 0.24]) / 10
    )


def test_turnbull_is_kaplan_meier_under_right_censoring(data):
    curve = la.kaplan_meier(data("device_failures"))
    assert turnbull(data("device_failures"))[1] == pytest.approx(curve.survival, abs=1e-6)


def test_turnbull_of_two_inspections_is_the_shares_failed():
    sample = la.Sample.from_bounds([0, 1, 0, 2], [1, np.inf, 2, np.inf], count=[2, 8, 6, 4])
    assert turnbull(sample)[1] == pytest.approx([0.8, 0.4], abs=1e-6)


def test_ks_distance_against_scipy(data):
    x, law = data("guinea_pigs").lower, la.distribution("gied", shape=2.5, scale=100)
    assert la.ks_distance(x, law) == pytest.approx(stats.kstest(x, law.cdf).statistic)


def test_the_bootstrap_p_value_against_scipy(data):
    x = data("wheaton_floods").lower
    theirs = stats.goodness_of_fit(
        stats.expon, x, known_params={"loc": 0}, statistic="ks", n_mc_samples=4000, rng=1
    )
    ours = la.goodness_of_fit(la.fit(x, "exponential"), resamples=2000)
    assert ours.p_value == pytest.approx(
        theirs.pvalue, abs=4 * np.sqrt(theirs.pvalue * (1 / 2000 + 1 / 4000))
    )
    assert ours.p_value < stats.kstest(x, "expon", (0, x.mean())).pvalue / 2


def test_p_values_of_a_true_model_are_uniform_under_censoring():
    rng = np.random.default_rng(1)
    life, limit = rng.weibull(1.5, (60, 40)), rng.uniform(0, 3, (60, 40))
    fits = (
        la.fit(la.Sample(np.minimum(x, c), x <= c), "weibull")
        for x, c in zip(life, limit, strict=True)
    )
    p_values = [la.goodness_of_fit(fit, 99, seed).p_value for seed, fit in enumerate(fits)]
    assert stats.kstest(p_values, "uniform").pvalue > 0.001


def test_rounding_does_not_count_against_a_true_model():
    months = np.maximum(np.round(10 * np.random.default_rng(1).weibull(2, (30, 300))), 1)
    p_values = [
        la.goodness_of_fit(la.fit(x, "weibull"), 49, seed).p_value for seed, x in enumerate(months)
    ]
    assert stats.kstest(p_values, "uniform").pvalue > 0.001
    assert la.goodness_of_fit(la.fit(months[0], "exponential"), 49).p_value == 1 / 50
