"""Tables of properties and of simulations, and equations, against closed forms."""

import math
import re

import numpy as np
import pytest

import lifeaudit as la
from lifeaudit.audit.properties.quantities import Quantity
from lifeaudit.exhibits.formulas import check_formula
from lifeaudit.simulation.design import Design
from lifeaudit.simulation.measures import MEASURES, Estimates
from lifeaudit.tables.vocabulary import quantities_named

EXPONENTIAL = "F = 1 - exp(-x/θ)"


@pytest.fixture
def verdicts(paper):
    def run(kind, table, model=EXPONENTIAL, more=""):
        study = f"exhibits:\n  t: {{kind: {kind}, model: '{model}', printed: t.csv, {more}}}"
        cells = la.check(paper(study, table)).to_dict()["cells"]
        return [x["cause"] or x["verdict"] for x in cells]

    return run


def test_exactly_the_planted_errors_of_the_made_up_paper_are_found(root):
    result = la.check(root / "docs/examples/flexible_weibull")
    cells = result.to_dict()["cells"]
    assert len(cells) == 27
    assert {x["printed"]: x["cause"] for x in cells if x["size"]} == {
        "0.9845": "second_moment_for_variance",
        "0.000982": "squared_bias_for_mse",
        "0.000038": "squared_bias_for_mse",
    }
    assert [x["outcome"] for x in result.formulas] == ["holds", "fails", "holds"]
    assert len(result.findings) == 3
    assert "Equation 2.3" in result.to_html()


@pytest.mark.parametrize(
    ("header", "right"),
    [
        *[("Mean", 2), ("Var", 4), ("SD", 2), ("CV", 1), ("Index of dispersion", 2)],
        *[("Skewness", 2), ("β1", 4), ("Kurtosis", 9), ("Excess kurtosis", 6), ("Mode", 0)],
        *[("Median", math.log(4)), ("IQR", math.log(9)), ("Q3", math.log(16)), ("μ'3", 48)],
        *[("μ3", 16), ("Bowley", math.log(4 / 3, 3)), ("Moors", math.log(21 / 5, 3))],
        *[("Mean deviation", 4 / math.e), ("Entropy", 1 + math.log(2)), ("h(3)", 0.5)],
        *[("mrl(1)", 2), ("F(2)", 1 - 1 / math.e), ("f(2)", 0.5 / math.e), ("2nd moment", 8)],
    ],
)
def test_each_quantity_of_the_exponential(header, right):
    law = la.distribution("exponential", scale=2)
    assert Quantity.parse(quantities_named(header, "properties")[0]).of(law) == pytest.approx(
        right, rel=1e-8
    )


def test_conventions_are_not_errors_and_slips_are_named(verdicts):
    table = "θ,Kurtosis,CV,Skewness\n2,6.000,100.0,0.2619\n3,9.000,100.0,0.2619"
    assert verdicts("properties", table) == ["reproduced"] * 6
    table = "θ,Variance,SD,CV,Skewness,Mean\n3,18.000,9.000,3.000,-2.000,3.217"
    assert verdicts("properties", table) == [
        *("second_moment_for_variance", "root_mixed", "dispersion_for_cv", "turned_sign"),
        "unexplained",
    ]


def test_a_moment_that_does_not_exist(verdicts):
    table = "k,Mean,Variance,Kurtosis\n1.5,2.0000,41.37,∞\n2.5,0.6667,2.2222,190.2"
    found = verdicts("properties", table, "S = (1 + x)^(-k)")
    assert found == ["reproduced", "infinite_moment", "reproduced", "reproduced", "infinite_moment"]


# The rate's estimate from n = 20 has the mean 1.0526, the MSE 0.0643 and the variance 0.0616.
@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("1.0550,0.0550,0.0650", ["consistent", "consistent", "consistent"]),
        ("1.0550,0.0550,0.0030", ["consistent", "consistent", "squared_bias_for_mse"]),
        ("1.0550,-0.0550,0.0650", ["consistent", "bias_sign", "consistent"]),
        ("1.0550,0.0450,0.0650", ["contradiction", "contradiction", "consistent"]),
        ("1.0550,0.0550,0.0010", ["consistent", "consistent", "contradiction"]),
        ("1.3550,0.0550,0.0650", ["contradiction", "consistent", "consistent"]),
        ("1.0550,0.0550,0.1400", ["consistent", "consistent", "unexplained"]),
    ],
)
def test_a_simulation_against_ours_and_itself(verdicts, row, expected):
    table = f"λ,n,Mean,Bias,MSE\n1,20,{row}"
    assert verdicts("simulation", table, "F = 1 - exp(-λ*x)") == expected


def test_a_turned_sign_is_seen_even_within_monte_carlo_error(verdicts):
    table = "θ,n,Mean,Bias\n2,50,2.0043,-0.0043"
    assert verdicts("simulation", table) == ["consistent", "bias_sign"]


def test_the_monte_carlo_error_of_each_measure_is_its_spread_between_runs():
    design = Design("s", "exponential", {"scale": 2.0}, 30, "mle", [], 0, errors=True)
    found = design.trial(np.random.default_rng(1), 40_000)
    parts = [{k: x[j::100] for k, x in found.items()} for j in range(100)]
    runs = [Estimates(x["scale"], x["error of scale"], 2.0, 0.95) for x in parts]
    exact = {"mean": 2, "mse": 4 / 30, "sd": (4 / 30) ** 0.5, "width": 2 * 1.96 * 2 / 30**0.5}
    for name, measure in MEASURES.items():
        values, errors = np.array([(x.value, x.error) for x in map(measure, runs)]).T
        if not name.startswith("absolute"):  # the size of a bias near 0 spreads less
            assert values.std() == pytest.approx(errors.mean(), rel=0.25), name
        assert values.mean() == pytest.approx(exact.get(name, values.mean()), rel=0.02), name


WEIBULL = "z = (x/s)^k; F = 1 - exp(-z)"


@pytest.mark.parametrize(
    ("model", "printed", "holds", "said"),
    [
        (WEIBULL, "f = k/s*(t/s)^(k - 1)*exp(-(t/s)^k)", True, "agrees"),
        (WEIBULL, "h = k*z/x", True, "agrees"),
        (WEIBULL, "f = k*z/x*(1 - F)", True, "agrees"),
        ("weibull", "Q = scale*(-log(1 - u))^(1/shape)", True, "agrees"),
        ("F = Phi((x - μ)/σ); -inf < x < inf; -inf < μ < inf", "S = Phi((μ - x)/σ)", True, ""),
        (WEIBULL, "f = k*(x/s)^(k - 1)*exp(-z)", False, "the right formula is f ="),
        (WEIBULL, "h = 2*k*z/x", False, "2 times the right one"),
        (WEIBULL, "F = exp(-z)", False, "the model's survival function"),
        (WEIBULL, "Q = s*(-log(u))^(1/k)", False, "Q(1 − u)"),
        (WEIBULL, "Q = s*log(1 - u)^(1/k)", False, ""),
        ("S = (θ/x)^a; x > θ", "h = a/(x + θ/1000)", False, ""),
    ],
)
def test_equations(model, printed, holds, said):
    outcome = check_formula(model, printed)
    assert outcome.holds is holds
    assert said in outcome.evidence


def test_a_counterexample_can_be_checked_by_hand():
    evidence = check_formula(EXPONENTIAL, "f = θ*exp(-x/θ)").evidence
    theta, x, theirs, ours = map(float, re.findall(r"\d[\d.]*", evidence)[:4])
    assert (theirs, ours) == pytest.approx(
        (theta * math.exp(-x / theta), math.exp(-x / theta) / theta), rel=1e-5
    )
    assert check_formula(EXPONENTIAL, evidence.rpartition(" is ")[2]).holds
