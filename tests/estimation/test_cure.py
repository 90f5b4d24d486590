"""Formulas that do not reach 1, against closed forms and a direct search of the likelihood."""

import json
import pickle

import numpy as np
import pytest
from scipy import optimize

import lifeaudit as la
from lifeaudit.distributions.registry import find_family

MIXTURE = "S = p + (1 - p)*exp(-x/s); 0 < p < 1"
GOMPERTZ = "H = b/a*(exp(a*x) - 1); -inf < a < inf"


def cured_sample(share=0.4, n=120, seed=1):
    rng = np.random.default_rng(seed)
    life = np.where(rng.random(n) < share, np.inf, rng.exponential(size=n))
    limit = rng.uniform(1, 8, n)
    return np.minimum(life, limit), life <= limit


def test_a_share_that_outlasts_every_failure_is_binomial():
    fit = la.fit(la.Sample([1, 2, 3, 6, 500], [1, 1, 1, 1, 0], count=[5, 5, 5, 5, 30]), MIXTURE)
    share = fit.cured()
    assert (fit.status, fit.defective) == ("ok", True)
    assert share[:2] == pytest.approx((0.6, np.sqrt(0.6 * 0.4 / 50)), rel=1e-5)
    assert share[2:] == pytest.approx(fit.wald_intervals(log=True)["p"], rel=1e-5)
    assert fit.summary().loc["cured share"].tolist() == list(share)
    assert "cured share" in fit.notes[-1]
    assert pickle.loads(pickle.dumps(fit)).cured() == share


@pytest.mark.parametrize(
    ("formula", "unit"),
    [("S = exp(-θ*(1 - exp(-λ*x)))", 1e7), ("h = b*exp(-a*x)", 1.0), (GOMPERTZ, 1e-7)],
)
def test_one_promotion_time_model_in_three_forms(formula, unit):
    time, failed = cured_sample(share=0.8)

    def minus_loglik(logs):
        mean, rate = np.exp(logs)
        log_hazard = np.log(mean * rate) - rate * time
        return -(failed * log_hazard + mean * np.expm1(-rate * time)).sum()

    direct = optimize.minimize(minus_loglik, [0, 0])
    fit = la.fit(la.Sample(time * unit, failed), formula)
    assert fit.loglik + failed.sum() * np.log(unit) == pytest.approx(-direct.fun, abs=1e-6)
    assert fit.cured().value == pytest.approx(np.exp(-np.exp(direct.x[0])), rel=1e-4)


def test_data_without_a_cure_say_so():
    times = np.random.default_rng(1).weibull(2, 40)
    fit = la.fit(la.Sample(np.minimum(times, 1.2), times < 1.2), MIXTURE)
    assert (fit.status, fit.limits) == ("boundary", {"p": 0})
    assert "The cured share is 0" in fit.notes[-1]


def test_a_share_without_a_range_gets_one():
    assert find_family("F = q*(1 - exp(-x/s))").parameters[0].allowed[:2] == (0, 1)


def test_what_lies_beyond_the_share_that_fails_is_infinite():
    life = la.distribution(MIXTURE, p=0.6, s=2, allow_cure=True)
    assert life.ppf([0.2, 0.41]) == pytest.approx([2 * np.log(2), np.inf])
    assert [life.mean(), life.var(), life.median(), life.moment(0.1)] == [np.inf] * 4
    assert life.sf(np.inf) == pytest.approx(0.6)
    assert life.incomplete_moment(1, 2) == pytest.approx(0.8 * (1 - 2 / np.e))
    assert np.isinf(life.rvs(4000, random_state=1)).mean() == pytest.approx(0.6, abs=0.03)
    assert pickle.loads(pickle.dumps(life)).cured == life.cured
    assert la.distribution(
        f"exponentiated:{MIXTURE}", power=2, p=0.6, s=2, allow_cure=True
    ).cured == pytest.approx(1 - 0.4**2)
    assert not la.distribution(GOMPERTZ, a=0.1, b=1).defective
    with pytest.raises(la.InputError, match="never fails"):
        la.renewal_function(life, 1)


@pytest.mark.parametrize("formula", ["h = a*exp(-x)", "H = a*x/(1 + x)"])
def test_without_censoring_it_is_refused(formula):
    assert find_family(formula).defective
    with pytest.raises(la.InputError, match=r"not a distribution.*allow_cure"):
        la.distribution(formula, a=1)
    with pytest.raises(la.InputError, match=r"not a distribution.*right-censored"):
        la.fit([1, 2, 3], formula)
    with pytest.raises(la.InputError, match=r"not a distribution.*right-censored"):
        la.fit_many([[1, 2, 3]], formula)


def test_each_row_of_a_batch_needs_censoring_of_its_own():
    times = np.tile(np.random.default_rng(1).weibull(0.5, 30), (2, 1))
    event = [times[0] < 2, times[1] > 0]
    for formula in (MIXTURE, GOMPERTZ):
        assert la.fit_many(times, formula, event=event).status.tolist() == ["ok", "failed"]
    with pytest.raises(la.InputError, match=r"where it fits best.*right-censored"):
        la.fit(times[0], GOMPERTZ)


def test_the_command_reports_the_share(cli, tmp_path):
    time, failed = cured_sample()
    path = tmp_path / "cured.csv"
    np.savetxt(path, np.c_[time, failed], "%g", ",", header="time,event", comments="")
    options = ("--model", MIXTURE, "--quantile", "0.9", "--gof", "--resamples", "19")
    entry = json.loads(cli("fit", str(path), *options, "--json")[1])["fits"][0]
    assert entry["cured"]["value"] == pytest.approx(entry["parameters"]["p"])
    assert entry["quantiles"][0]["value"] is None
    assert entry["goodness_of_fit"]["resamples"] == 19
