import numpy as np
import pytest
from scipy import optimize, stats

import lifeaudit as la
from lifeaudit.estimation.em import exponential_poisson_em


@pytest.mark.parametrize("method", ["ls", "wls"])
def test_least_squares_against_curve_fit(data, method):
    x = data("guinea_pigs").lower
    i = np.arange(1, len(x) + 1)
    sigma = np.sqrt(i * (len(x) + 1 - i)) if method == "wls" else None
    expected = optimize.curve_fit(
        lambda t, k, s: stats.gamma.cdf(t, k, scale=s),
        np.sort(x),
        i / (len(x) + 1),
        [2, 40],
        sigma,
        ftol=1e-14,
    )[0]
    values, counts = np.unique(x, return_counts=True)
    for sample in (x[::-1], la.Sample(values, count=counts)):
        fit = la.fit(sample, "gamma", method=method)
        assert list(fit.parameters.values()) == pytest.approx(expected, rel=1e-5)
        assert fit.loglik == pytest.approx(
            stats.gamma.logpdf(x, expected[0], scale=expected[1]).sum(), rel=1e-5
        )


def test_least_squares_under_censoring_uses_herd_johnson_positions():
    fit = la.fit(la.Sample([1, 2, 3, 4], [1, 0, 1, 0]), "weibull", method="ls")
    assert fit.distribution.sf([1, 3]) == pytest.approx([4 / 5, 4 / 5 * 2 / 3])


def test_the_higher_of_two_exponential_poisson_peaks_is_found(data):
    sample = data("bladder_cancer")
    best = la.fit(sample, "exponential-poisson")
    profile = [
        la.fit(sample, "exponential-poisson", fixed={"shape": x}).loglik
        for x in np.geomspace(0.01, 500, 25)
    ]
    assert profile[0] > profile[1]  # the lower peak, at shape 0
    assert best.loglik >= max(profile) > profile[0]


def test_moments_of_the_gamma_law_by_hand(data):
    x = data("ball_bearings").lower
    found = la.fit(x, "gamma", method="moments").parameters
    assert found == pytest.approx(
        {"shape": x.mean() ** 2 / x.var(), "scale": x.var() / x.mean()}, rel=1e-8
    )


def test_gied_moments_solve_the_equations(data):
    x = data("guinea_pigs").lower
    law = la.fit(x, "gied", method="moments").distribution
    assert (law.mean(), law.moment(2)) == pytest.approx((x.mean(), (x**2).mean()), rel=1e-8)


def test_moment_equations_without_a_solution(data):
    assert la.fit(data("glass_fibre"), "exponential-poisson", method="moments").status == "failed"
    assert la.fit(data("glass_fibre"), "ied", method="moments").status == "failed"
    with pytest.raises(la.InputError, match="complete data"):
        la.fit(data("device_failures"), "weibull", method="moments")


@pytest.mark.parametrize(
    ("dataset", "status"), [("wheaton_floods", "ok"), ("breast_cancer", "boundary")]
)
def test_em_never_falls_and_reaches_the_direct_maximum(data, dataset, status):
    direct = la.fit(data(dataset), "exponential-poisson")
    trace = exponential_poisson_em(data(dataset), rate=100, shape=1, max_steps=20_000)
    assert direct.status == status
    assert np.diff(trace.loglik).min() > -1e-10
    assert trace.loglik[-1] == pytest.approx(direct.loglik, abs=1e-5)
    assert trace.shape[-1] == pytest.approx(
        direct.limits.get("shape", direct.parameters["shape"]), abs=1e-3
    )
    assert trace.rate[-1] == pytest.approx(1 / direct.parameters["scale"], rel=1e-3)
