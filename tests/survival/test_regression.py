import numpy as np
import pytest

import lifeaudit as la

LAWS = ["exponential", "weibull", "lognormal", "loglogistic"]


def with_rig(voltage, time="time", **options):
    return la.Sample(voltage[time], voltage.event, covariates=voltage[["kv", "rig"]], **options)


def assert_as_survreg(fit, r):
    names = [name for name in fit.parameters if name != "shape"]
    errors = [
        x / (fit.parameters[name] if name == "shape" else 1)
        for name, x in fit.standard_errors.items()
    ]
    assert fit.status == "ok"
    assert fit.loglik == pytest.approx(r["loglik"][0], abs=1e-8)
    assert [fit.parameters[name] for name in names] == pytest.approx(r["coef"], rel=1e-6)
    assert errors == pytest.approx(r["errors"], rel=1e-4)


@pytest.mark.parametrize("model", LAWS)
def test_regression_with_categories_against_survreg(voltage, from_r, model):
    fit = la.fit(with_rig(voltage), model)
    assert list(fit.parameters)[:4] == ["intercept", "kv", "rig=b", "rig=c"]
    assert_as_survreg(fit, from_r[f"voltage {model}"])


@pytest.mark.parametrize("model", LAWS)
def test_interval_censoring_with_counts_against_survreg(voltage, from_r, model):
    upper = np.where(voltage.event == 1, voltage.coarse, np.inf)
    sample = la.Sample.from_bounds(
        voltage.coarse - 1, upper, count=voltage.units, covariates=voltage[["kv"]]
    )
    assert_as_survreg(la.fit(sample, model), from_r[f"interval {model}"])


def test_residuals_against_survreg(voltage, from_r):
    fit, r = la.fit(with_rig(voltage), "weibull"), from_r["voltage weibull"]
    found, event = fit.residuals(), voltage.event.to_numpy()
    z = (np.log(voltage.time.to_numpy()) - r["predictor"]) / r["sigma"][0]
    assert found.standardized == pytest.approx(z, abs=1e-6)
    assert found.cox_snell == pytest.approx(np.exp(z), rel=1e-6)
    assert found.martingale == pytest.approx(event - np.exp(z), abs=1e-6)
    assert found.deviance == pytest.approx(
        np.sign(event - np.exp(z)) * np.sqrt(2 * (np.exp(z) - event * (1 + z))), abs=1e-5
    )
    assert found.score["intercept"] == pytest.approx(r["score"], abs=1e-6)
    assert found.score["kv"] == pytest.approx(voltage.kv.to_numpy() * r["score"], abs=1e-4)
    assert -fit.parameters["shape"] * found.score["shape"] == pytest.approx(
        r["log_sigma_score"], abs=1e-5
    )


def test_the_law_at_given_covariates(data):
    fit = la.fit(data("voltage", covariates=["kv"]), "weibull")
    scale = np.exp(fit.parameters["intercept"] + 50 * fit.parameters["kv"])
    assert fit.distribution_at({"kv": 50}).parameters["scale"] == pytest.approx(scale)
    low, high = fit.profile_interval("kv")
    assert fit.profile("kv", [low, high]) == pytest.approx(fit.loglik - 1.92073, abs=1e-4)


def test_cox_against_coxph(voltage, from_r):
    for name, sample in (
        ("cox", with_rig(voltage)),
        ("cox ties", with_rig(voltage, "coarse", count=voltage.units)),
    ):
        fit, r = la.fit(sample, "cox"), from_r[name]
        assert list(fit.parameters.values()) == pytest.approx(r["coef"], rel=1e-6)
        assert list(fit.standard_errors.values()) == pytest.approx(r["errors"], rel=1e-4)
        assert fit.loglik == pytest.approx(r["loglik"][0], abs=1e-8)


@pytest.mark.parametrize("model", ["weibull", "cox"])
def test_the_unit_of_a_covariate_only_rescales_its_coefficient(voltage, model):
    fits = [
        la.fit(la.Sample(voltage.time, voltage.event, covariates={"x": x}), model)
        for x in (voltage.kv, 1e9 * voltage.kv + 1e12)
    ]
    assert fits[0].parameters["x"] == pytest.approx(1e9 * fits[1].parameters["x"], rel=1e-6)


@pytest.mark.parametrize(
    ("model", "limit"), [("weibull", np.inf), ("lognormal", np.inf), ("cox", -np.inf)]
)
def test_a_group_without_failures_has_an_infinite_coefficient(model, limit):
    sample = la.Sample(
        [2, 3, 5, 7, 4, 6, 8, 9], [1] * 4 + [0] * 4, covariates={"x": [0] * 4 + [1] * 4}
    )
    fit = la.fit(sample, model)
    assert (fit.status, fit.limits) == ("boundary", {"x": limit})


@pytest.mark.parametrize("model", ["weibull", "cox"])
def test_collinear_covariates_are_not_identified(voltage, model):
    covariates = {"kv": voltage.kv, "volts": 1000 * voltage.kv}
    fit = la.fit(la.Sample(voltage.time, voltage.event, covariates=covariates), model)
    assert (fit.status, fit.unidentified) == ("not_identified", ("kv", "volts"))


@pytest.mark.parametrize(
    ("covariates", "model", "message"),
    [
        ({"x": [1, 1, 1]}, "weibull", "every row"),
        ({"shape": [1, 2, 3]}, "weibull", "rename"),
        ({"x": [1, 2, 3]}, "pareto", "cannot take"),
        ({}, "cox", "at least one"),
    ],
)
def test_bad_regressions_are_refused(covariates, model, message):
    with pytest.raises(la.InputError, match=message):
        la.fit(la.Sample([1, 2, 3], covariates=covariates), model)
