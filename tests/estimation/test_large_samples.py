"""A large sample is searched on a subsample first, and must still end at its own maximum."""

import numpy as np
import pytest
from scipy import optimize, stats

import lifeaudit as la
from lifeaudit.estimation.likelihood import SUBSAMPLE, Likelihood

SIZE = 6 * SUBSAMPLE


@pytest.fixture(autouse=True)
def _require_a_subsample(monkeypatch):
    """Fail a test whose fit did not go by way of a subsample."""
    subsamples, approximation = [], Likelihood.approximation

    def recording(self):
        subsamples.append(approximation(self))
        return subsamples[-1]

    monkeypatch.setattr(Likelihood, "approximation", recording)
    yield
    assert any(subsample is not None for subsample in subsamples)


def weibull_maximum(times, failed):
    """Give the shape, the scale and log L, from the root of the profile score."""
    logs = np.log(times)

    def score(shape):
        return 1 / shape + logs[failed].mean() - np.average(logs, weights=times**shape)

    shape = optimize.brentq(score, 0.1, 10, xtol=1e-13)
    scale = ((times**shape).sum() / failed.sum()) ** (1 / shape)
    law = stats.weibull_min(shape, scale=scale)
    return shape, scale, law.logpdf(times[failed]).sum() + law.logsf(times[~failed]).sum()


@pytest.mark.parametrize("model", ["weibull", "S = exp(-(x/scale)^shape)"])
def test_a_censored_weibull_sample(model):
    random = np.random.default_rng(1)
    lives, ends = 50 * random.weibull(1.7, SIZE), random.uniform(0, 120, SIZE)
    times, failed = np.minimum(lives, ends), lives <= ends
    shape, scale, loglik = weibull_maximum(times, failed)
    fit = la.fit(la.Sample(times, failed), model)
    assert fit.status == "ok"
    assert fit.parameters == pytest.approx({"shape": shape, "scale": scale}, rel=1e-6)
    assert fit.loglik == pytest.approx(loglik, abs=1e-6)


def test_a_supremum_at_an_edge():
    """On a tail lighter than the exponential's, the Lomax distribution runs to the exponential."""
    times = np.random.default_rng(2).weibull(1.5, SIZE)
    fit = la.fit(times, "lomax")
    assert (fit.status, fit.limits) == ("boundary", {"shape": np.inf, "scale": np.inf})
    assert fit.loglik == pytest.approx(-SIZE * (np.log(times.mean()) + 1), abs=1e-3)


def test_a_maximum_that_the_subsample_does_not_have():
    """The subsample misses the three long lives that make the tail heavy, and ends at an edge."""
    times = np.sort(np.random.default_rng(3).weibull(1.1, SIZE))
    times[-3:] = [150, 200, 300]

    def profile(log_scale):
        log_terms = np.log1p(times / np.exp(log_scale))
        shape = 1 / log_terms.mean()
        return stats.lomax(shape, scale=np.exp(log_scale)).logpdf(times).sum()

    best = optimize.minimize_scalar(lambda log_scale: -profile(log_scale), bounds=(0, 8))
    fit = la.fit(times, "lomax")
    assert fit.status == "ok"
    assert fit.loglik == pytest.approx(-best.fun, abs=1e-6)
    assert fit.parameters["scale"] == pytest.approx(np.exp(best.x), rel=1e-3)
