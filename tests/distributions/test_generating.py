import numpy as np
import pytest
from scipy import integrate, special

import lifeaudit as la
from lifeaudit.distributions.registry import BASELINES, find_family

CLOSED_FORMS = [
    ("exponential", {"scale": 2}, [-1e6, -1, 1e-9, 0.25, 0.49999], lambda s: 1 / (1 - 2 * s)),
    ("gamma", {"shape": 0.2, "scale": 1e-6}, [-1e8, 9e5], lambda s: (1 - 1e-6 * s) ** -0.2),
    ("gamma", {"shape": 40, "scale": 1}, [-9, 0.5, 0.99], lambda s: (1 - s) ** -40),
    ("h = 1/b", {"b": 2}, [-1, 0.4], lambda s: 1 / (1 - 2 * s)),
    ("f = exp(-x/b)/b", {"b": 2}, [-1, 0.4], lambda s: 1 / (1 - 2 * s)),
    ("Q = -b*log(1 - u)", {"b": 2}, [-1, 0.4], lambda s: 1 / (1 - 2 * s)),
    ("F = x/b; 0 < x < b", {"b": 2}, [-30, 1, 30], lambda s: np.expm1(2 * s) / (2 * s)),
    ("scipy.norm", {"location": 1, "scale": 2}, [-12, 0.1, 12], lambda s: np.exp(s + 2 * s**2)),
    ("scipy.logistic", {"location": 0, "scale": 1}, [-0.99, 0.5], lambda s: 1 / np.sinc(s)),
    # The inverse Gaussian's is finite at the end of its domain.
    ("scipy.wald", {"scale": 1}, [-2, 0.3, 0.5], lambda s: np.exp(1 - np.sqrt(1 - 2 * s))),
    (
        "gied",
        {"shape": 1, "scale": 1},
        [-400, -1, -1e-4],
        lambda s: 2 * np.sqrt(-s) * special.k1(2 * np.sqrt(-s)),
    ),
    (
        "weibull",
        {"shape": 2, "scale": 2},
        [-3, 1, 20],
        lambda s: 1 + s * np.sqrt(np.pi) * special.erfcx(-s),
    ),
]


@pytest.mark.parametrize(("model", "parameters", "s", "exact"), CLOSED_FORMS)
def test_against_closed_forms(model, parameters, s, exact):
    found = la.distribution(model, **parameters).mgf(s)
    assert found == pytest.approx(exact(np.array(s, dtype=float)), rel=1e-7, abs=0)


@pytest.mark.parametrize(
    ("model", "parameters", "s"),
    [
        ("exponential", {"scale": 2}, [0.5, 0.500001, 9]),
        ("gamma", {"shape": 0.2, "scale": 1}, [1, 1.1]),
        ("weibull", {"shape": 0.999, "scale": 1}, [1e-9, 0.1]),
        ("lognormal", {"shape": 0.01, "scale": 1}, [1e-20, 1]),
        ("odd-burr:pareto", {"a": 2, "b": 3, "shape": 4, "scale": 1}, [1e-9]),
        ("gied", {"shape": 50, "scale": 1}, [1e-9]),
        ("scipy.t", {"df": 30, "location": 0, "scale": 1}, [-1e-3, 1e-3]),
        ("scipy.logistic", {"location": 0, "scale": 1}, [-1, 1]),
        ("scipy.wald", {"scale": 1}, [0.5001]),
        ("S = exp(-sqrt(x/b))", {"b": 1}, [1e-6]),
        ("Q = b*(-log(1 - u))^1.2", {"b": 1}, [1e-3]),
        ("f = exp(-sqrt(x/b))/(2*sqrt(x*b))", {"b": 1}, [1e-6]),
    ],
)
def test_it_is_infinite_where_it_does_not_exist(model, parameters, s):
    life = la.distribution(model, **parameters)
    assert np.all(life.mgf(s) == np.inf)
    assert life.mgf(0) == 1


# Two have heavy tails on both sides, and the last warns of its farthest quantiles.
@pytest.mark.parametrize(
    "model", sorted({*BASELINES} - {"johnson-su", "pearson-iv", "generalized-lambda-rs"})
)
def test_every_baseline_against_an_integral_of_its_quantiles(model):
    values = {p.name: 1.5 if p.allows(1.5) else 0.5 for p in find_family(model).parameters}
    life = la.distribution(model, **values)
    exact = integrate.tanhsinh(lambda u: np.exp(-0.3 * life.ppf(u)), [0, 0.5], [0.5, 1]).integral
    assert life.mgf(-0.3) == pytest.approx(exact.sum(), rel=1e-5)
