import numpy as np
import pytest
from scipy import optimize, special, stats

import lifeaudit as la


@pytest.mark.parametrize("model", ["exponential", "weibull", "lognormal", "loglogistic"])
@pytest.mark.parametrize(
    ("name", "dataset"), [("device", "device_failures"), ("warranty", "product_warranty")]
)
def test_censored_fits_against_survreg(data, from_r, name, dataset, model):
    fit, r = la.fit(data(dataset), model), from_r[f"{name} {model}"]
    relative = [fit.standard_errors[x] / fit.parameters[x] for x in reversed(fit.parameters)]
    assert fit.loglik == pytest.approx(r["loglik"][0], abs=1e-8)
    assert np.log(fit.parameters["scale"]) == pytest.approx(r["coef"][0], abs=1e-7)
    assert fit.parameters.get("shape", 1) == pytest.approx(
        r["sigma"][0] ** (1 if model == "lognormal" else -1), rel=1e-7
    )
    assert relative == pytest.approx(r["errors"], rel=1e-4)


def test_exponential_by_hand():
    fit = la.fit(la.Sample([1, 2, 3, 6], [1, 1, 0, 1]), "exponential")
    loglik = -3 * np.log(4) - 3
    assert fit.parameters["scale"] == pytest.approx(4, rel=1e-9)
    assert fit.standard_errors["scale"] == pytest.approx(4 / np.sqrt(3), rel=1e-5)
    penalties = np.array([2, 4, np.log(4), 2 * np.log(np.log(4))])
    assert [fit.aic, fit.aicc, fit.bic, fit.hqic] == pytest.approx(penalties - 2 * loglik)
    reach = 1.6448536 * 4 / np.sqrt(3)
    assert fit.wald_intervals(0.9)["scale"] == pytest.approx((4 - reach, 4 + reach), abs=1e-4)
    ends = np.array(fit.profile_interval("scale"))
    assert -3 * np.log(ends) - 12 / ends == pytest.approx(loglik - stats.chi2.ppf(0.95, 1) / 2)
    factor = np.exp(stats.norm.ppf(0.975) / np.sqrt(3) * np.array([0, -1, 1]))
    assert fit.quantile(0.5) == pytest.approx(4 * np.log(2) * factor, rel=1e-5)
    assert fit.survival(2) == pytest.approx(np.exp(-0.5 / factor), rel=1e-5)
    assert fit.hazard(2) == pytest.approx(0.25 * factor, rel=1e-5)


@pytest.mark.parametrize("shape", [0.1, 3, 1e4])
def test_gamma_solves_its_equation_with_the_right_errors(shape):
    x = np.random.default_rng(1).gamma(shape, 2, 200)
    fit = la.fit(x, "gamma")
    k = optimize.brentq(
        lambda k: np.log(k / x.mean()) - special.digamma(k) + np.log(x).mean(), 1e-3, 1e6
    )
    assert fit.parameters["shape"] == pytest.approx(k, rel=1e-5)
    assert fit.standard_errors["shape"] == pytest.approx(
        np.sqrt(k / 200 / (k * special.polygamma(1, k) - 1)), rel=2e-3
    )


def test_a_very_narrow_lognormal():
    logs = 7 + 1e-5 * np.random.default_rng(1).normal(size=50)
    fit = la.fit(np.exp(logs), "lognormal")
    assert fit.status == "ok"
    assert (fit.parameters["shape"], fit.standard_errors["shape"]) == pytest.approx(
        (logs.std(), logs.std() / 10), rel=1e-4
    )


def test_every_kind_of_censoring_against_scipy():
    data = stats.CensoredData([3, 4.5, 6], left=[2, 2.5], right=[5, 9], interval=[[1, 4], [6, 8]])
    shape, _, scale = stats.gamma.fit(data, floc=0)
    fit = la.fit(data, "gamma")
    assert (fit.n, fit.events) == (9, 7)
    assert list(fit.parameters.values()) == pytest.approx([shape, scale], rel=1e-3)


def test_a_fixed_parameter(data):
    sample = data("guinea_pigs")
    fit = la.fit(sample, "gied", fixed={"scale": 100})
    shape = -sample.n / np.log1p(-np.exp(-100 / sample.lower)).sum()
    assert fit.parameters == {"shape": pytest.approx(shape), "scale": 100}
    assert fit.standard_errors["shape"] == pytest.approx(shape / np.sqrt(sample.n))
    assert np.isnan(fit.standard_errors["scale"])
    assert fit.n_parameters == 1
    held = la.fit(sample, "gied", fixed=fit.parameters)
    assert (held.loglik, held.n_parameters) == (pytest.approx(fit.loglik), 0)


def test_progressive_censoring_solves_the_likelihood_equations():
    removed = np.array([3, 0, 0, 2, 0, 1, 0, 0, 0, 4])
    x = la.distribution("gied", shape=2, scale=5).progressive_rvs(removed, random_state=1)
    fit = la.fit(la.Sample.progressive(x, removed), "gied")
    alpha, scale = fit.parameters.values()
    assert (fit.n, fit.events) == (20, 10)
    assert alpha == pytest.approx(-10 / ((removed + 1) @ np.log1p(-np.exp(-scale / x))))
    assert 10 / scale + (
        ((removed + 1) * alpha - 1) / x / np.expm1(scale / x)
    ).sum() == pytest.approx((1 / x).sum())
    assert fit.quantile(0.5).value == pytest.approx(-scale / np.log1p(-(0.5 ** (1 / alpha))))


def test_a_threshold_is_the_minimum_and_is_left_out(data):
    sample = data("wheaton_floods")
    fit, rest = la.fit(sample, "pareto"), np.sort(sample.lower)[1:]
    assert fit.parameters == pytest.approx({"shape": 1 / np.log(rest / 0.1).mean(), "scale": 0.1})
    assert (fit.n, fit.n_parameters) == (71, 1)
    assert "71 of 72" in " ".join(fit.notes)


def test_fits_on_different_samples_are_never_compared(data):
    sample = data("wheaton_floods")
    fits = [
        la.fit(sample, model) for model in ("pareto", "weibull", "odd-burr:pareto", "exponential")
    ]
    groups = [[fit.model for fit in group] for group in la.rank(fits)]
    assert groups == [["exponential", "weibull"], ["odd-burr:pareto", "pareto"]]
    with pytest.raises(la.InputError, match="same observations"):
        la.likelihood_ratio_test(fits[0], fits[1])
    test = la.likelihood_ratio_test(fits[3], fits[1])
    assert test.p_value == pytest.approx(stats.chi2.sf(2 * (fits[1].loglik - fits[3].loglik), 1))


@pytest.mark.parametrize("name", ["pearson3", "johnsonsu", "fatiguelife", "skewnorm"])
def test_scipy_families_reach_scipys_own_maximum(data, name):
    x, law = data("glass_fibre").lower, getattr(stats, name)
    fit = la.fit(x, law)
    theirs = law.fit(x, floc=0) if name == "fatiguelife" else law.fit(x)
    assert fit.status == "ok"
    assert fit.loglik == pytest.approx(law.logpdf(x, *theirs).sum(), abs=1e-4)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([],), "empty"),
        (([1, -2],), r"time\[1\] is -2"),
        (([1, np.nan],), "finite"),
        (([1, 2], [1, 2]), "1 .failed. or 0"),
        (([1, 2], [1]), "1 values for 2"),
        (([[1, 2]],), "one column"),
        ((["a"],), "numbers"),
        (([1, 2], [0, 0]), "no unit has failed"),
        (([0, 1, 2],), "time 0"),
    ],
)
def test_bad_samples_are_refused(arguments, message):
    with pytest.raises(la.InputError, match=message):
        la.fit(la.Sample(*arguments), "weibull")
