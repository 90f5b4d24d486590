"""The percentile and right-tail Anderson-Darling estimators, against SciPy's minimisation."""

import numpy as np
import pytest
from scipy import optimize, stats

import lifeaudit as la

METHODS = ["percentile", "right-tail-anderson-darling"]


def distance(method, law, x):
    n, i = len(x), np.arange(1, len(x) + 1)
    if method == "percentile":
        return np.log(((x - law.ppf(i / (n + 1))) ** 2).sum())
    return n / 2 - 2 * law.cdf(x).sum() - ((2 * i - 1) * law.logsf(x[::-1])).sum() / n


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("model", "law", "shape", "scale"),
    [
        ("weibull", stats.weibull_min, 1.5, 1e-6),
        ("gamma", stats.gamma, 3, 1e5),
        ("loglogistic", stats.fisk, 0.7, 10),  # it has no mean
        ("scipy.gamma", stats.gamma, 3, 2),
        ("h = k/s*(x/s)^(k - 1)", stats.weibull_min, 2, 5),  # its quantile is numerical
    ],
)
def test_against_the_definitions(method, model, law, shape, scale):
    x = np.sort(law(shape, scale=scale).rvs(30, random_state=1))
    best = optimize.minimize(
        lambda point: distance(method, law(np.exp(point[0]), scale=np.exp(point[1])), x),
        np.log([shape, scale]),
        method="Nelder-Mead",
        options={"xatol": 1e-6},
    )
    fit = la.fit(x[::-1], model, method=method)
    assert fit.status == "ok"
    assert [*fit.parameters.values()] == pytest.approx(np.exp(best.x), rel=1e-4)


@pytest.mark.parametrize("method", METHODS)
def test_right_censoring_and_batches(method):
    rng = np.random.default_rng(1)
    life, limit = 10 * rng.weibull(2, (20, 400)), rng.uniform(0, 30, (20, 400))
    time, event = np.minimum(life, limit), life <= limit
    fits = la.fit_many(time, "weibull", event=event, method=method)
    assert [each.mean() for each in fits.parameters.values()] == pytest.approx([2, 10], rel=0.03)
    single = la.fit(la.Sample(time[3], event[3]), "weibull", method=method)
    assert single.parameters["shape"] == pytest.approx(fits.parameters["shape"][3], rel=1e-5)


def test_percentiles_that_fit_exactly():
    x = stats.weibull_min(2, scale=3).ppf(np.arange(1, 8) / 8)
    fit = la.fit(x, "weibull", method="percentile")
    assert (fit.status, fit.parameters) == ("ok", pytest.approx({"shape": 2, "scale": 3}))


@pytest.mark.parametrize("method", METHODS)
def test_refusals(method):
    with pytest.raises(la.InputError, match="cannot use left- or interval-censored"):
        la.fit(la.Sample.from_bounds([1, 2, 3], [1, 2, 4]), "weibull", method=method)
    with pytest.raises(la.InputError, match="a regression is fitted by maximum likelihood"):
        la.fit(la.Sample([1, 2, 3], covariates={"z": [0, 1, 1]}), "weibull", method=method)
