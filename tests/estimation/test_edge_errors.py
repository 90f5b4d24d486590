"""At an edge, the parameters that stay have the errors of the limiting model's own fit."""

import pytest

import lifeaudit as la
from lifeaudit.estimation.edge_errors import errors_at_edge


@pytest.mark.parametrize(
    ("data", "model", "limit", "staying"),
    [
        # Two parameters run off together, and their combination is the limit's scale.
        ("glass_fibre", "F = 1 - (1 + (x/s)^c)^(-k)", "F = 1 - exp(-(x/s)^c)", "c"),
        ("device_failures", "F = 1 - (1 + (x/s)^c)^(-k)", "F = 1 - exp(-(x/s)^c)", "c"),
        ("ball_bearings", "F = 1 - exp(-a*x^b*exp(λ*x))", "F = 1 - exp(-a*x^b)", "ab"),
        (
            "ball_bearings",
            "G = 1 - exp(-(x/s)^c); F = (1 + r)*G - r*G^2; -1 < r < 1",
            "F = (1 - exp(-(x/s)^c))^2",
            "sc",
        ),
    ],
)
def test_the_errors_are_those_of_the_limiting_model(root, data, model, limit, staying):
    sample = la.read(root / f"data/{data}.csv")
    expected = la.fit(sample, limit).standard_errors
    errors = errors_at_edge(la.fit(sample, model))
    assert errors == pytest.approx({name: expected[name] for name in staying}, rel=1e-3)


def test_there_are_none_where_all_run_off_or_the_likelihood_still_rises(root):
    assert errors_at_edge(la.fit(la.read(root / "data/glass_fibre.csv"), "lomax")) == {}
    rising = la.fit(la.read(root / "data/device_failures.csv"), "weibull3")
    assert (rising.lower_bound, errors_at_edge(rising)) == (True, {})
