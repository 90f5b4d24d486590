"""Far tails and moments are right, or else flagged."""

import math

import mpmath as mp
import numpy as np
import pytest
from scipy import optimize, special

import lifeaudit as la
from lifeaudit.distributions import moments

pytestmark = pytest.mark.filterwarnings("error::lifeaudit.AccuracyWarning")

SINE = "F = sin(pi/2*(1 - exp(-a*x)))"
# No series serves here: the time reaches the sum through two baselines.
UNMENDED = "S = (1 - sin(pi/2*(1 - exp(-a*x))*(1 - exp(-x^2))))"


def test_the_sine_and_cosine_families():
    assert la.distribution(SINE, a=1).hazard([20, 1e3, 1e6]) == pytest.approx(2, rel=1e-9)
    cosine = la.distribution("F = 1 - cos(pi/2*(1 - exp(-a*x)))", a=1)
    assert cosine.mean() == pytest.approx(special.sici(math.pi / 2)[0], rel=1e-10)
    assert cosine.mean_residual_life(5000) == pytest.approx(1, rel=1e-8)


@pytest.mark.parametrize(
    ("formula", "power"),
    [
        (f"exponentiated:{SINE}", 1),
        ("f = a*pi/2*exp(-a*x)*cos(pi/2*(1 - exp(-a*x)))", None),
        ("h = a*pi/2*exp(-a*x)*cos(pi/2*(1 - exp(-a*x)))/(1 - sin(pi/2*(1 - exp(-a*x))))", None),
        ("Q = -log(1 - 2/pi*asin(u))/a", None),
    ],
)
def test_every_form_of_the_sine_family(formula, power):
    law = la.distribution(formula, a=1, **({"power": power} if power else {}))
    log_sf = math.log(math.pi**2 / 8) - 2 * 100
    assert [law.logsf(100), law.hazard(100)] == pytest.approx([log_sf, 2], rel=1e-8)
    assert law.isf(math.exp(log_sf)) == pytest.approx(100, rel=1e-8)


@pytest.mark.parametrize("censored", [False, True])
def test_a_likelihood_with_a_far_observation(censored):
    times = np.r_[np.random.default_rng(0).exponential(size=2000), 300]
    failed = np.r_[np.ones(2000), not censored]

    def loglik(a):
        angle = np.pi / 2 * np.exp(-a * times)
        log_sf = np.log(2) + 2 * np.log(np.sin(angle / 2))
        return np.where(failed, np.log(a * angle) + np.log(np.sin(angle)), log_sf).sum()

    best = optimize.minimize_scalar(lambda a: -loglik(a), (0.3, 0.6), tol=1e-10)
    fit = la.fit(la.Sample(times, failed), SINE)
    assert (fit.status, fit.loglik) == ("ok", pytest.approx(-best.fun, abs=1e-7))
    assert fit.parameters["a"] == pytest.approx(best.x, rel=1e-6)


def test_a_fit_that_rests_on_lost_digits_is_flagged():
    times = np.random.default_rng(0).exponential(size=2000)
    formula = UNMENDED.replace("x^2", "(100*x)^2")
    assert la.fit(times, formula).status == "ok"
    with pytest.warns(la.AccuracyWarning):
        la.fit(np.r_[times, 120], formula)


def test_what_no_series_mends_is_computed_in_more_digits_and_then_flagged():
    law = la.distribution(UNMENDED, a=1)
    assert law.hazard([20, 300]) == pytest.approx(2, rel=1e-9)
    assert law.isf(math.pi**2 / 8 * math.exp(-60)) == pytest.approx(30, rel=1e-8)
    assert [law.sf(1e5), law.cdf(1e5), law.pdf(1e5)] == [0, 1, 0]
    for method in (law.hazard, law.logsf, law.mean_residual_life):
        with pytest.warns(la.AccuracyWarning):
            method(1e5)


@pytest.mark.parametrize(
    ("model", "parameters", "time"),
    [
        ("gamma", {"shape": 2, "scale": 1}, 1e13),
        ("scipy.gamma", {"a": 2, "scale": 1}, 1e13),
        ("f = a^2*x*exp(-a*x)", {"a": 1}, 1e13),
    ],
)
def test_a_hazard_that_is_a_ratio_of_vanishing_numbers_is_flagged(model, parameters, time):
    with pytest.warns(la.AccuracyWarning):
        la.distribution(model, **parameters).hazard(time)


def test_an_integral_that_does_not_converge_is_flagged():
    law = la.distribution("h = a*(1 + sin(x)^2)", a=1)
    assert law.cumulative_hazard(30) == pytest.approx(45 - math.sin(60) / 4, rel=1e-9)
    with pytest.warns(la.AccuracyWarning):
        law.cumulative_hazard(1e7)


def test_moments_at_a_jump_in_the_density():
    law = la.distribution("H = ifelse(x < τ, x, τ + 5*(x - τ))", τ=0.9)
    left = math.exp(-0.9)
    assert law.mean() == pytest.approx(1 - left + left / 5, rel=1e-8)
    assert law.mgf(0.5) == pytest.approx(2 - (2 - 5 / 4.5) * math.exp(-0.45), rel=1e-8)


def test_a_residue_in_a_quantile_function_does_not_end_the_support():
    law = la.distribution(
        "Q = -log(1 - (beta(2 - u, 2) - beta(2, 2))/(beta(1, 2) - beta(2, 2)))/b", b=1
    )
    assert law.support() == (0, math.inf)
    assert law.logsf(50) == pytest.approx(-50 - math.log(9 / 4), rel=1e-9)


def test_a_bessel_function_near_1_is_known_to_lose_digits():
    law = la.distribution("H = besseli(0, a*x) - 1", a=1)
    assert law.cdf(1e-25) == pytest.approx(1e-50 / 4, rel=1e-9, abs=0)


def test_a_gap_in_the_support_draws_no_warning():
    law = la.distribution("F = ifelse(x < 1, x/2, ifelse(x < 2, 1/2, 1 - exp(a*(2 - x))/2))", a=1)
    assert [law.pdf(1.5), law.mean()] == pytest.approx([0, 1.75], rel=1e-7)


def test_heavy_tails_keep_their_finite_and_infinite_moments():
    law = la.distribution("G = 1 - (1 + x)^(-a); F = sin(pi/2*G)", a=0.55)
    series = mp.nsum(
        lambda k: -((-(mp.pi**2) / 4) ** k) / mp.factorial(2 * k) / (1.1 * k - 1), [1, mp.inf]
    )
    assert [law.mean(), law.var()] == pytest.approx([float(series), math.inf], rel=1e-8)


def test_a_moment_that_lies_beyond_the_doubles_is_flagged():
    """The mean is infinite, but only by the log of a log."""
    with pytest.warns(la.AccuracyWarning):
        la.distribution("S = 1/((1 + a*x)*(1 + log(1 + x)))", a=1).mean()


def test_a_wrong_first_route_is_overruled(monkeypatch):
    monkeypatch.setattr(moments, "partial_moment", lambda *_: 6.7e83)
    assert la.distribution("gamma", shape=0.3, scale=2).mean() == pytest.approx(0.6, rel=1e-9)
