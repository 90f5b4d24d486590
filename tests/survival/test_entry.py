"""Left truncation, against R and closed forms."""

from functools import partial

import numpy as np
import pytest
from scipy import stats

import lifeaudit as la
from lifeaudit.estimation.em import exponential_poisson_em
from lifeaudit.estimation.methods import METHODS
from lifeaudit.survival.cox import PartialLikelihood
from lifeaudit.survival.turnbull import turnbull


@pytest.fixture(scope="module")
def late(voltage):
    """The samples with entry times that tests/reference/survival.R makes."""
    entry = np.floor(voltage.time * np.tile([0, 0.3, 0.6, 0.9, 0.5], 12))
    coarse_entry = np.maximum(voltage.coarse - np.tile([1, 2, 9], 20), 0)

    def make(kind="", covariates=None):
        if not kind:
            return la.Sample(voltage.time, voltage.event, entry=entry, covariates=covariates)
        lower = voltage.coarse - (kind == "interval")
        upper = np.where(voltage.event == 1, voltage.coarse, np.inf)
        return la.Sample.from_bounds(
            lower, upper, entry=coarse_entry, count=voltage.units, covariates=covariates
        )

    return make


@pytest.mark.parametrize("kind", ["", "ties"])
def test_kaplan_meier_agrees_with_r(late, from_r, kind):
    curve, wanted = la.kaplan_meier(late(kind)), from_r[f"entry km {kind}".strip()]
    for name in ("time", "at_risk", "survival", "low", "high"):
        np.testing.assert_allclose(getattr(curve, name), wanted[name], rtol=1e-10)
    np.testing.assert_allclose(curve.standard_error, wanted["error"], rtol=1e-10)


@pytest.mark.parametrize("kind", ["", "ties"])
def test_cox_agrees_with_r(late, voltage, from_r, kind):
    fit = la.fit(late(kind, voltage[["kv", "rig"]]), "cox")
    wanted = from_r[f"entry cox {kind}".strip()]
    assert fit.loglik == pytest.approx(wanted["loglik"][0], abs=1e-8)
    assert list(fit.parameters.values()) == pytest.approx(wanted["coef"], abs=1e-6)
    assert list(fit.standard_errors.values()) == pytest.approx(wanted["errors"], rel=1e-5)


@pytest.mark.parametrize("name", ["cox", "cox ties", "entry cox", "entry cox ties"])
def test_cox_residuals_agree_with_r(late, voltage, from_r, name):
    """R has a row for each unit, where ours have counts."""
    sample = late("ties" if "ties" in name else "", voltage[["kv", "rig"]])
    if "entry" not in name:
        sample = la.Sample(
            sample.lower, sample.exact, count=sample.count, covariates=sample.covariates
        )
    residuals = la.fit(sample, "cox").residuals()
    ours = {
        "martingale": residuals.martingale,
        "deviance": residuals.deviance,
        "kv_score": residuals.score["kv"],
    }
    for kind, values in ours.items():
        by_unit = np.repeat(values, sample.count.astype(int))
        np.testing.assert_allclose(by_unit, from_r[name][kind], atol=1e-5)


def test_turnbulls_estimate_is_kaplan_meiers_where_both_apply(late, from_r):
    """Failures in whole intervals, with entries at their ends, are ties in discrete time."""
    tied = late("ties")
    lower = tied.lower - tied.exact
    binned = la.Sample.from_bounds(lower, tied.upper, count=tied.count, entry=tied.entry)
    for sample in (tied, binned):
        times, survival = turnbull(sample)
        wanted = from_r["entry km ties"]
        found = survival[np.searchsorted(times, wanted["time"])]
        np.testing.assert_allclose(found, wanted["survival"], atol=1e-4)


def test_a_huge_risk_that_enters_late_leaves_earlier_risk_sets_their_digits():
    sample = la.Sample(
        [1, 2, 4, 5], [1, 0, 1, 0], entry=[0, 0, 3, 3], covariates={"x": [0, 1, 90, 91]}
    )
    problem = PartialLikelihood(sample)
    value = problem.value(np.array([problem.sd]), np.zeros(1, dtype=int))
    assert value[0] == pytest.approx(-2 * np.log1p(np.e))


def test_a_curve_says_what_late_entry_does_to_it():
    notes = la.kaplan_meier(la.Sample([2, 6], entry=[1, 4])).notes
    assert ["before 1" in notes[0], "0 from there on" in notes[1]] == [True, True]


@pytest.mark.parametrize(("event", "entry"), [(1, 5), (0, 6), (1, -1), (1, np.nan)])
def test_an_impossible_entry_is_refused(event, entry):
    with pytest.raises(la.InputError, match=r"entry\[1\]"):
        la.Sample([3, 5], [1, event], entry=[0, entry])


def test_entry_times_belong_to_the_sample():
    sample = la.Sample([3, 5, 7], entry=[0, 2, 1], count=[1, 2, 0])
    assert (sample.entry.tolist(), sample.late_entries) == ([0, 2], 2)
    assert sample.select([0]).entry is None
    assert sample.same_lifetimes(la.Sample([5, 3, 5], entry=[2, 0, 2]))
    assert not sample.same_lifetimes(la.Sample([5, 3, 5]))
    assert la.Sample.from_bounds([0], [4], entry=[1]).lower.tolist() == [1]


@pytest.mark.parametrize("model", ["weibull", "lognormal", "loglogistic", "gamma"])
@pytest.mark.parametrize("kind", ["", "kv", "interval"])
def test_likelihoods_agree_with_r(late, voltage, from_r, model, kind):
    sample = late(covariates={"kv": voltage.kv - 29}) if kind == "kv" else late(kind)
    fit, wanted = la.fit(sample, model), from_r[" ".join(f"entry {kind} {model}".split())]
    found, errors = dict(fit.parameters), dict(fit.standard_errors)
    shape = found.pop("shape")
    assert (fit.status, fit.loglik) == ("ok", pytest.approx(wanted["loglik"][0], abs=1e-7))
    assert (shape if model == "lognormal" else 1 / shape) == pytest.approx(
        wanted["sigma"][0], rel=1e-5
    )
    assert errors.pop("shape") / shape == pytest.approx(wanted["errors"][-1], rel=1e-3)
    if kind != "kv":
        found, errors = {"": np.log(found["scale"])}, {"": errors["scale"] / found["scale"]}
    assert list(found.values()) == pytest.approx(wanted["coef"], abs=1e-5)
    assert list(errors.values()) == pytest.approx(wanted["errors"][:-1], rel=1e-3)


def test_the_exponential_mean_is_the_time_observed_over_the_failures(late):
    sample = late()
    mean = (sample.lower - sample.entry).sum() / sample.events
    assert la.fit(sample, "exponential").parameters["scale"] == pytest.approx(mean)
    assert la.fit(sample, "S = exp(-r*x)").parameters["r"] == pytest.approx(1 / mean)


@pytest.mark.parametrize(
    "model", ["gied", "pareto", "odd-burr:rayleigh", "scipy.invgauss", "h = a + b*x"]
)
def test_every_kind_of_model_conditions_on_the_entry(late, model):
    fit = la.fit(late(), model)
    law, sample = fit.distribution, fit.sample
    terms = np.where(sample.exact, law.logpdf(sample.lower), -law.cumulative_hazard(sample.lower))
    assert fit.loglik == pytest.approx((terms + law.cumulative_hazard(sample.entry)).sum())


def test_a_location_may_lie_between_the_entries(data):
    times = data("ball_bearings").lower
    entry = np.floor(times * np.resize([0.1, 0.5], len(times)))
    fit = la.fit(la.Sample(times, entry=entry), "weibull3")
    shape, scale, location = fit.parameters.values()
    law = stats.weibull_min(shape, location, scale)
    assert fit.loglik == pytest.approx((law.logpdf(times) - law.logsf(entry)).sum())


def test_residuals_count_the_hazard_from_the_entry(late, voltage):
    found = la.fit(late(covariates={"kv": voltage.kv}), "weibull").residuals()
    sums = [found.martingale.sum(), *(x.sum() for x in found.score.values())]
    assert sums == pytest.approx([0] * 4, abs=1e-4)


def test_what_cannot_honour_entry_times_refuses_them(late):
    sample = late()
    fit = la.fit(sample, "weibull")
    attempts = [partial(la.fit, sample, "weibull", method=x) for x in METHODS if x != "mle"]
    attempts += [
        partial(la.estimate_renewal, sample, 500),
        partial(la.goodness_of_fit, fit),
        partial(la.ks_distance, sample, fit.distribution),
        partial(la.goodness_statistics, sample, fit.distribution),
        partial(exponential_poisson_em, sample),
    ]
    for attempt in attempts:
        with pytest.raises(la.InputError, match="entry times"):
            attempt()
