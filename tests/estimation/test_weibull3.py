import numpy as np
import pytest
from scipy import optimize, special, stats

import lifeaudit as la


def profile(x, gaps):
    """By bisection on the shape's equation, for every location at once."""
    y = np.log(x - x.min() + gaps[:, None])
    low, high = np.full(len(gaps), -5.0), np.full(len(gaps), 16.0)
    for _ in range(60):
        k = np.exp((low + high) / 2)
        small = 1 / k + y.mean(axis=1) > (special.softmax(k[:, None] * y, axis=1) * y).sum(axis=1)
        low, high = np.where(small, np.log(k), low), np.where(small, high, np.log(k))
    return len(x) * (np.log(k * len(x)) - special.logsumexp(k[:, None] * y, axis=1) - 1) + (
        k - 1
    ) * y.sum(axis=1)


@pytest.mark.parametrize("optimizer", ["newton", "cma-es"])
@pytest.mark.parametrize(
    ("dataset", "expected"),
    [("glass_fibre", [11.856, 3.2350, -1.5934]), ("ball_bearings", [1.5940, 63.872, 14.878])],
)
def test_the_interior_maximum(data, dataset, expected, optimizer):
    fit = la.fit(data(dataset), "weibull3", optimizer=optimizer, seed=3)
    assert fit.status == "ok"
    assert list(fit.parameters.values()) == pytest.approx(expected, rel=1e-4)
    assert "No CMA-ES run" not in " ".join(fit.notes)


@pytest.mark.parametrize("optimizer", ["newton", "cma-es"])
def test_no_interior_maximum_gives_no_estimate(optimizer):
    fit = la.fit([500, 600, 700, 800], "weibull3", optimizer=optimizer)
    assert fit.status == "unbounded"
    assert np.isnan(fit.parameters["location"])
    assert "two-parameter" in " ".join(fit.notes)


@pytest.mark.parametrize("shape", [0.8, 1.3, 4])
def test_a_maximum_is_found_exactly_when_a_dense_profile_has_one(shape):
    times = 5 + np.random.default_rng(1).weibull(shape, (40, 20))
    fits = la.fit_many(times, "weibull3")
    for x, status, loglik in zip(times, fits.status, fits.loglik, strict=True):
        curve = profile(x, x.std() * np.geomspace(1e-7, 500, 400))
        peaks = curve[1:-1][(curve[1:-1] > curve[:-2]) & (curve[1:-1] > curve[2:])]
        assert (status == "ok") == bool(peaks.size)
        assert not peaks.size or loglik == pytest.approx(peaks.max(), abs=1e-3)


WEIGHTS = {
    "weibull-plot": np.ones_like,
    "bergman": lambda p: ((1 - p) * np.log(1 - p)) ** 2,
    "faucher-tyson": lambda p: 3.3 * p - 27.5 * (1 - (1 - p) ** 0.025),
}


@pytest.mark.parametrize("method", WEIGHTS)
def test_weibull_plot_against_polyfit(data, method):
    x, p = np.sort(data("ball_bearings").lower), np.arange(1, 24) / 24

    def line(at):
        return np.polyfit(
            np.log(x - at), np.log(-np.log(1 - p)), 1, w=np.sqrt(WEIGHTS[method](p)), full=True
        )

    at = optimize.minimize_scalar(
        lambda at: line(at)[1][0], bounds=(-50, 17), options={"xatol": 1e-9}
    ).x
    for model, location in (("weibull3", [at]), ("weibull", [])):
        slope, intercept = line(sum(location))[0]
        found = la.fit(x[::-1], model, method=method).parameters
        assert list(found.values()) == pytest.approx(
            [slope, np.exp(-intercept / slope), *location], rel=1e-5
        )


def test_a_sample_skewed_beyond_any_weibull_ends_at_the_extreme_value_law():
    x = 100 - np.random.default_rng(1).exponential(size=80)
    fit = la.fit(x, "weibull3")
    assert (fit.status, fit.limits["location"]) == ("boundary", -np.inf)
    assert fit.loglik == pytest.approx(
        stats.gumbel_l.logpdf(x, *stats.gumbel_l.fit(x)).sum(), abs=0.01
    )
