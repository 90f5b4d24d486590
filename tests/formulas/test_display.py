"""Formulas as `lifeaudit models` shows them."""

import json

import pytest

import lifeaudit as la
from lifeaudit.distributions.display import formulas_of, written_out
from lifeaudit.distributions.registry import find_family
from lifeaudit.formulas.latex import latex
from lifeaudit.formulas.writing import written

ODD = "G = 1 - exp(-λ*x^β); F = G^a/(G^a + (1 - G)^a)"


@pytest.mark.parametrize(
    ("model", "lines"),
    [
        ("F = 1 - exp(-λ*t^β)", ["f = λ*β*x^(β - 1)*exp(-λ*x^β)", "Q = (-log(1 - u)/λ)^(1/β)"]),
        ("F = 1 - exp(-a*x - b*x^c)", ["H = a*x + b*x^c", "h = a + b*c*x^(c - 1)"]),
        (
            ODD,
            [
                "G = 1 - exp(-λ*x^β)",
                "F = G^a/(G^a + (1 - G)^a)",
                "f = a*g*G^(a - 1)*(1 - G)^(a - 1)/(G^a + (1 - G)^a)^2",
            ],
        ),
        ("kumaraswamy:lomax", ["f = a*b*g*G^(a - 1)*(1 - G^a)^(b - 1)"]),
        ("H = a*x; S = 1/(1 + H)", ["H1 = a*x", "S = 1/(1 + H1)", "H = log(1 + H1)"]),
    ],
)
def test_formulas_are_written_as_papers_write_them(cli, model, lines):
    shown = cli("models", model)[1].splitlines()
    assert [line for line in lines if not any(each.endswith(f" {line}") for each in shown)] == []


def test_the_json_has_formulas_that_stand_alone_and_abbreviated_ones(cli):
    shown = json.loads(cli("models", ODD, "--json")[1])
    steps = "".join(f"{name} = {form['text']}; " for name, form in shown["abbreviations"].items())
    values = {"λ": 0.7, "β": 1.3, "a": 2.1}
    expected = la.distribution(ODD, **values).hazard(0.9)
    for model in (
        f"{steps}h = {shown['abbreviated']['h']['text']}",
        f"h = {shown['formulas']['h']['text']}",
    ):
        assert la.distribution(model, **values).hazard(0.9) == pytest.approx(expected)


@pytest.mark.parametrize("breakable", [False, True])
@pytest.mark.parametrize(
    "model", ["S = exp(-x/2/b - 3*x/b*a)*(1 + sqrt(x)*2)^(-1/a)", "F = Phi(log(x/a)/b)"]
)
def test_the_latex_reads_back_as_the_same_function(model, breakable):
    abbreviations, forms = formulas_of(find_family(model), "S")
    tree = written_out(forms["S"], abbreviations)
    typeset = latex(tree, breakable).replace(r"\allowbreak", "")
    again = la.distribution(f"S(x) = {typeset}", a=1.3, b=0.7)
    assert again.sf(0.4) == pytest.approx(la.distribution(model, a=1.3, b=0.7).sf(0.4)), written(
        tree
    )
