"""The models on (0, 1), and the literature's other names for those of the catalogue."""

import numpy as np
import pytest
from scipy import stats

import lifeaudit as la
from lifeaudit.audit.fits.rows import model_named
from lifeaudit.distributions.registry import find_family

SHARES = np.round(stats.beta(3, 5).rvs(40, random_state=1), 3)


@pytest.mark.parametrize(
    ("name", "parameters", "cdf"),
    [
        ("beta", {"a": 2.5, "b": 0.7}, stats.beta(2.5, 0.7).cdf),
        ("kumaraswamy", {"a": 2.5, "b": 0.7}, lambda x: stats.beta(1, 0.7).cdf(x**2.5)),
        ("Topp–Leone", {"power": 1.8}, lambda x: (2 * x - x**2) ** 1.8),
        ("Fisk", {"shape": 3, "scale": 2}, stats.fisk(3, scale=2).cdf),
        ("inverse Weibull", {"shape": 3, "scale": 0.5}, stats.invweibull(3, scale=0.5).cdf),
        ("Pareto type II", {"shape": 3, "scale": 2}, stats.lomax(3, scale=2).cdf),
        ("singh-maddala", {"shape": 3, "tail": 2, "scale": 2}, stats.burr12(3, 2, scale=2).cdf),
        ("wald", {"shape": 1, "scale": 1}, stats.wald.cdf),
        ("fatigue life", {"shape": 0.5, "scale": 2}, stats.fatiguelife(0.5, scale=2).cdf),
        ("exponentiated exponential", {"shape": 3, "scale": 1}, stats.exponweib(3, 1).cdf),
        ("inverted exponential", {"scale": 2}, stats.invgamma(1, scale=2).cdf),
        ("smallest extreme value", {"location": 1, "scale": 2}, stats.gumbel_l(1, 2).cdf),
    ],
)
def test_a_name_gives_the_distribution_that_others_know_by_it(name, parameters, cdf):
    x = np.array([0.2, 0.5, 0.9])
    assert la.distribution(name, **parameters).cdf(x) == pytest.approx(cdf(x), rel=1e-9)


def test_fits_on_the_unit_interval_are_the_known_maxima():
    a, b, *_ = stats.beta.fit(SHARES, floc=0, fscale=1)
    assert la.fit(SHARES, "beta").parameters == pytest.approx({"a": a, "b": b}, rel=1e-6)
    power = -1 / np.log(2 * SHARES - SHARES**2).mean()
    assert la.fit(SHARES, "topp-leone").parameters == pytest.approx({"power": power}, rel=1e-6)


def test_before_a_colon_the_same_name_is_the_generator():
    law = la.distribution("beta:exponential", a=2, b=3, scale=1)
    assert law.cdf(1.5) == pytest.approx(stats.beta(2, 3).cdf(stats.expon.cdf(1.5)))


@pytest.mark.parametrize(
    ("label", "name"),
    [
        ("Birnbaum–Saunders", "birnbaum-saunders"),
        ("Generalised Exponential (GE)", "generalized-exponential"),
        ("Fréchet", "frechet"),
        ("Wald distribution", "inverse-gaussian"),
        ("Kumaraswamy(a, b)", "kumaraswamy"),
    ],
)
def test_a_label_may_be_another_name(label, name):
    assert find_family(model_named(label, {})).name == name


@pytest.mark.parametrize(
    "label", ["GE", "EW", "B", "K", "Kw", "IW", "β", "Wald", "Gumbel", "Burr XII", "Beta-Weibull"]
)
def test_a_label_with_several_meanings_is_no_model(label):
    with pytest.raises(la.InputError):
        model_named(label, {})


@pytest.mark.parametrize(
    ("row", "data", "reason"),
    [
        ("Beta,2.1,3.2,,,-40.2", 10 * SHARES, "not inside the model's support"),
        ("Kumaraswamy,2.1,3.2,,,-40.2", 10 * SHARES, "not inside the model's support"),
        ("Beta,2.1,3.2,1.2,0.5,-40.2", SHARES, "number of estimates is 4"),
        ("Inverse Weibull,2.1,,,,-40.2", SHARES, "number of estimates is 1"),
    ],
)
def test_another_model_of_the_same_name_is_not_accused(row, data, reason, tmp_path):
    aic = 2 - 2 * stats.expon(scale=data.mean()).logpdf(data).sum()
    (tmp_path / "fits.csv").write_text(f"Model,a,b,c,d,AIC\n{row}\nExponential,,,,,{aic:.2f}\n")
    check = la.check(tmp_path / "fits.csv", data)
    assert not check.material
    assert reason in " ".join(check.unchecked)


def test_a_wrong_beta_row_is_found(tmp_path):
    (tmp_path / "fits.csv").write_text("Model,a,b,AIC\nBeta,2.1,3.2,-40.2\n")
    assert la.check(tmp_path / "fits.csv", SHARES).material
