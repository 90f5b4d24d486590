"""Estimates that are far out, and intervals that stay in their parameter's range."""

import numpy as np
import pytest

import lifeaudit as la


def test_no_simulated_fit_is_regular_at_an_absurd_value():
    formula = "G = 1 - exp(-λ*x^k); F = (α^G - 1)/(α - 1)"
    times = la.distribution(formula, α=2, λ=1, k=1.5).rvs((200, 20), random_state=1)
    fits = la.fit_many(times, formula)
    absurd = fits.parameters["α"] > 1e9
    assert absurd.sum() > 3
    assert set(fits.status[absurd]) == {"boundary"}
    assert np.all(fits.limits["α"][absurd] == np.inf)
    assert np.mean(fits.status == "ok") > 0.9


def test_the_verdict_on_a_wall_at_the_last_failure_is_the_same_in_any_unit():
    formula = "F = 1 - exp(-α*x^θ - β*x^γ*exp(λ*x))"
    truth = {"α": 0.5, "θ": 0.6, "β": 0.3, "γ": 1.5, "λ": 0.4}
    times = la.distribution(formula, **truth).rvs((4, 30), random_state=1)[3]
    fits = la.fit_many(times / times.max() * np.array([[0.55], [1], [2.4]]), formula)
    assert np.all(fits.parameters["θ"] > 90)
    assert set(fits.status) == {"boundary"}


@pytest.mark.parametrize("formula", ["F = 1 - exp(-a*x^b)", "F = (1 - exp(-a*x^b))^c"])
def test_a_large_estimate_that_has_a_unit_is_regular(formula):
    times = np.random.default_rng(3).weibull(3, 25)
    fit = la.fit(times * 1e-9, formula)
    assert fit.parameters["a"] > 1e15
    assert fit.status == la.fit(times, formula).status == "ok"


def test_a_large_estimate_that_is_well_determined_is_regular():
    fit = la.fit(np.random.default_rng(1).gumbel(100, 2, 20), "F = (1 - exp(-λ*x))^α")
    assert (fit.status, fit.parameters["α"] > 1e15) == ("ok", True)


def test_shown_intervals_stay_in_the_range():
    formula = "G = 1 - exp(-λ*x); F = (1 + r)*G - r*G^2; -1 <= r <= 1"
    fit = la.fit(la.distribution(formula, λ=1, r=-0.6).ppf((np.arange(20) + 0.5) / 20), formula)
    value, error = fit.parameters["r"], fit.standard_errors["r"]
    reach = 1.959964 * error * np.array([-1, 1])
    assert fit.wald_intervals()["r"] == pytest.approx(value + reach)
    assert value + reach[0] < -1
    fisher_z = np.tanh(np.arctanh(value) + reach / (1 - value**2))
    assert fit.summary().loc["r", ["low", "high"]].tolist() == pytest.approx(fisher_z)
