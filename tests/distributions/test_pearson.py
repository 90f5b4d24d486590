"""Pearson's system against its own equation, its moments, SciPy and mpmath."""

import mpmath as mp
import numpy as np
import pytest
from scipy import stats

import lifeaudit as la

SHARES = [0.01, 0.3, 0.6, 0.99]


@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize(
    ("model", "known"),
    [
        ("normal", stats.norm(3, 2)),
        ("pearson-i", stats.beta(2, 5, 1, 4)),
        ("pearson-i", stats.beta(0.3, 0.4, -9, 4)),
        ("pearson-i", stats.uniform(1, 2)),
        ("pearson-iii", stats.gamma(0.7, 1, 3)),
        ("pearson-iv", stats.t(7, 1, 3)),
        ("pearson-v", stats.invgamma(9, 1, 3)),
        ("pearson-vi", stats.betaprime(3, 8, 1, 3)),
    ],
)
def test_four_moments_give_each_type_and_its_mirror_image(model, known, side):
    mean, variance, skewness, excess = map(float, known.stats("mvsk"))
    member = la.pearson_of_moments(side * mean, variance**0.5, side * skewness, excess + 3)
    assert member.model == model or side < 0
    tail = member.cdf if side > 0 else member.sf
    assert tail(side * known.ppf(SHARES)) == pytest.approx(SHARES, rel=1e-7)


def test_a_member_solves_the_equation_or_the_coefficients_are_refused():
    rng, models = np.random.default_rng(1), set()
    for a, b0, b1, b2 in rng.normal(size=(30, 4)) * [1, 2, 1, 0.3]:
        try:
            member = la.pearson(a, b0, b1, b2)
        except la.InputError:
            continue
        x = member.ppf([0.4, 0.6])
        step = 1e-6 * (x[1] - x[0])
        slope = (member.logpdf(x + step) - member.logpdf(x - step)) / (2 * step)
        assert slope == pytest.approx((a + x) / (b0 + b1 * x + b2 * x**2), rel=1e-4)
        models.add(member.model)
    assert len(models) == 4  # types I, IV, VI and its mirror image


@pytest.mark.parametrize(
    "coefficients", [(0, 1, 0, 0), (0, 0, 0, 0), (0, 1, 0, 1), (0, 0, 0, -1), (np.nan, -1, 0, 0)]
)
def test_coefficients_without_a_density(coefficients):
    with pytest.raises(la.InputError, match="Pearson's equation"):
        la.pearson(*coefficients)


def test_moments_that_no_density_has():
    with pytest.raises(la.InputError, match="kurtosis > skewness"):
        la.pearson_of_moments(0, 1, 2, 5)


def test_a_skewed_type_iv_has_its_moments():
    member = la.pearson_of_moments(10, 2, -0.5, 5)
    moments = member.mean(), member.std(), member.skewness(), member.kurtosis()
    assert (member.model, moments) == ("pearson-iv", pytest.approx((10, 2, -0.5, 5), rel=1e-6))


@pytest.mark.parametrize(
    ("m", "nu", "y"),
    [(0.52, 1, 3), (1, -30, 2), (1, -30, 1e6), (3, 2, -0.3), (200, 50, 0.2), (200, 50, -0.13)],
)
def test_both_tails_of_type_iv_against_mpmath(m, nu, y):
    def integrand(s):  # in s = asinh y
        return mp.cosh(s) ** (1 - 2 * m) * mp.exp(-nu * mp.atan(mp.sinh(s)))

    reach = np.r_[0, np.geomspace(0.01, 3000, 14)]
    with mp.workdps(20):
        start, peak = mp.asinh(y), integrand(mp.asinh(y))
        below, above = (
            abs(mp.quad(lambda s: integrand(s) / peak, [start + side * far for far in reach]))
            for side in (-1, 1)
        )
    member = la.distribution("pearson-iv", m=m, nu=nu, location=0, scale=1)
    expected = float(below / (below + above)), float(above / (below + above))
    assert (member.cdf(y), member.sf(y)) == pytest.approx(expected, rel=1e-9, abs=0)
