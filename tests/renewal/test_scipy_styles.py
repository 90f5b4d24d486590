"""SciPy's new-style distributions give what its classic ones give."""

import numpy as np
import pytest
from scipy import stats

import lifeaudit as la

Gamma = stats.make_distribution(stats.gamma)


@pytest.mark.parametrize(
    ("new", "classic"),
    [
        (stats.Normal(mu=10, sigma=1), stats.norm(10, 1)),
        (stats.Uniform(a=1, b=9), stats.uniform(1, 8)),
        (3 * Gamma(a=2) + 1, stats.gamma(2, 1, 3)),
        (stats.exp(stats.Normal()), stats.lognorm(1)),
        (stats.truncate(stats.Normal(mu=2, sigma=4), 0), stats.truncnorm(-0.5, np.inf, 2, 4)),
        (stats.Mixture([Gamma(a=4), Gamma(a=4)]), stats.gamma(4)),
    ],
)
def test_in_renewal(new, classic):
    for answer in (
        lambda life: la.renewal_function(life, [21, 1e30]),
        lambda life: la.renewal_density(life, 21),
        lambda life: la.renewal_count(life, 21).std(),
    ):
        assert answer(new) == pytest.approx(answer(classic))


@pytest.mark.parametrize(("new", "classic"), [(stats.Normal, stats.norm), (Gamma, stats.gamma)])
def test_as_a_model(new, classic):
    sample = la.Sample([2.0, 3.5, 4, 5.5, 7, 9, 12], [1, 1, 0, 1, 1, 1, 0])
    found, expected = la.fit(sample, new), la.fit(sample, classic)
    assert found.status == "ok"
    assert found.parameters == pytest.approx(expected.parameters, rel=1e-5)
    assert la.distribution(new, **found.parameters).mean() == pytest.approx(
        expected.distribution.mean(), rel=1e-5
    )


@pytest.mark.parametrize(
    ("given", "words"),
    [
        (stats.Normal, "parameters set"),
        (stats.gamma, "parameters set"),
        (stats.poisson(30), "continuous"),
        (stats.Normal(mu=[10, 20], sigma=1), "one distribution"),
        (Gamma(a=-1), "valid parameters"),
        (stats.Normal(), "below 0"),
    ],
)
def test_what_makes_no_renewal_process(given, words):
    with pytest.raises(la.InputError, match=words):
        la.renewal_function(given, 1)


@pytest.mark.skipif(not hasattr(stats, "Binomial"), reason="SciPy 1.15 has no such distributions")
def test_a_discrete_distribution_of_the_new_style_is_refused():
    with pytest.raises(la.InputError, match="continuous"):
        la.renewal_function(stats.make_distribution(stats.poisson)(mu=30), 1)


@pytest.mark.parametrize("model", [stats.Normal(), stats.Mixture])
def test_what_is_no_model(model):
    with pytest.raises(la.InputError):
        la.fit([1, 2, 3], model)
