"""Formulas as papers print them."""

import json
import re
import warnings
from pathlib import Path

import numpy as np
import pytest

import lifeaudit as la
from lifeaudit.distributions.registry import BASELINES, GENERATORS, find_family
from lifeaudit.formulas import precise
from lifeaudit.formulas.definition import define, literal
from lifeaudit.formulas.printed import define_printed
from lifeaudit.formulas.writing import written


def spellings():
    text = Path(__file__).with_name("spellings.txt").read_text(encoding="utf-8")
    plain = ""
    for line in text.splitlines():
        if line.startswith(" "):
            yield plain, line.strip().replace("⏎", "\n")
        elif line and not line.startswith("#"):
            plain = line


def values(definition):
    """At two points, with a value for each parameter that depends only on its name."""
    names = sorted(definition.ranges)
    parameters = [0.41 + 0.13 * names.index(name) for name in definition.ranges]
    return [
        precise.settled(lambda _, x, *v: precise.as_printed(definition, x, v), x, *parameters)
        for x in (0.23, 0.87)
    ]


def support(definition):
    return [bound and written(bound) for bound in definition.support]


@pytest.mark.parametrize(("plain", "printed"), list(spellings()), ids=lambda text: text[:20])
def test_a_spelling_means_its_plain_formula(plain, printed):
    expected, read = literal(plain), define(printed)
    assert (read.kind, read.ranges, support(read)) == (
        expected.kind,
        expected.ranges,
        support(expected),
    )
    assert np.isfinite(values(expected)).all()
    assert values(read) == pytest.approx(values(expected), rel=1e-12)
    assert literal(read.reading).equations == read.equations
    assert [caution for caution in read.cautions if "with a bar" not in caution] == []


@pytest.mark.parametrize(
    ("formula", "first", "second"),
    [
        ("F = 1 - exp(-x/2b)", "-x/(2*b)", "(-x/2)*b"),
        ("F = exp(-1/λx)", "-1/(λ*x)", "(-1/λ)*x"),
        ("f = 1/θ e^(-x/θ)", "1/(θ*e^(-x/θ))", "(1/θ)*e^(-x/θ)"),
        ("F = 1 - e^-λx", "e^(-λ*x)", "e^(-λ)*x"),
        ("F = 1 - e^-λ*x", "e^(-λ*x)", "e^(-λ)*x"),
        ("F = 1 - e^-x/θ", "e^(-x/θ)", "e^(-x)/θ"),
        (r"F = 1 - e^-\lambda x", "e^(-λ*x)", "e^(-λ)*x"),
        ("H = x^2y", "x^(2*y)", "x^2*y"),
        ("H = ax^1/k", "x^(1/k)", "x^1/k"),
        ("H = x^a(b + 1)", "x^(a*(b + 1))", "x^a*(b + 1)"),
        (r"H = \alpha x^12", "x^12", "x^1*2"),
        (r"H = x^\alpha_1", "^{α_1}", "_1^α"),
        (r"H = \alpha_12 x", "{12}", "{1} 2"),
        ("H = a log x + 1", "log(x + 1)", "log(x) + 1"),
        (r"H = \log 1 + ax", "log(1 + a*x)", "log(1) + a*x"),
        (r"H = \ln \lambda x", "log(λ*x)", "log(λ)*x"),
        (r"H = \log x/\theta", "log(x/θ)", "log(x)/θ"),
        (r"F = \sin\frac{\pi}{2}x^a", "sin((pi/2)*x^a)", "sin(pi/2)*x^a"),
        (r"S = \exp(-\lambda x)^\beta", "(exp(-λ*x))^β", "exp((-λ*x)^β)"),
        (r"H = {\lambda x}^\beta", "(λ*x)", "λ*x without brackets"),
        (r"H = \lambda{1 + x}", "(1 + x)", "1 + x without brackets"),
        ("F = γ(a, x)/Γ(a)", "gamma(a)*gammainc(a, x)", "gammainc(a, x)"),
        (r"S = \Gamma(a, x)", "gamma(a)*gammaincc(a, x)", "gammaincc(a, x)"),
        ("H = beta(x)", "the function beta(x, …)", "beta*x"),
        ("H = gamma(1 + x) - gamma x", "the function gamma", "gamma*(1 + x)"),
        (r"f = \phi(x/s)", "exp(-(x/s)^2/2)/sqrt(2*pi)", "φ*x/s"),
        ("Q = W(au)", "lambertw(a*u)", "W*a*u"),
        (r"Q = s\Phi^{-1}(u)", "1/Phi(u)", "the inverse of Φ"),
        ("G = 1 - e^(-x); F = G(x/s)", "G at x/s", "G*x/s"),
        ("H = λx2", "x^2", "x_2"),
        ("H = λ(1 + x)2", "…*2", "…^2"),
        ("F = 1 - e^(-λx) (3)", "…*3", "the equation's number"),
        ("F = 1 − e−λx", "Euler's number", "a parameter e"),
        ("F(x; e) = 1 - e^(-ex)", "Euler's number", "a parameter e"),
        ("H = x + xm^2, m2 > 0", "x*m", "one name"),
        (r"F = asin(\lambda x)", "a*sin", "arcsin"),
        (r"H = 2\frac12 ax", "2 + 1/2", "2*1/2"),
    ],
)
def test_what_is_ambiguous_is_refused_with_both_readings(formula, first, second):
    with pytest.raises(
        la.InputError, match=f"can mean .*{re.escape(first)}.* or .*{re.escape(second)}"
    ):
        define(formula)


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        ("F(x) = G(x)^b", "G is not defined"),
        (r"F(x) = 1 - \bar{G}(x)^b", "is not defined"),
        ("F(x) = 1 - e^(-x); G(x) = F(x)^a", "must define one of F"),
        ("F(y) = 1 - e^(-xy)", "x would be a parameter"),
        ("F = 1 - e^(-λx) x > 0", "put a comma"),
        ("F = 1 - e^(-λx)  α, λ > 0", "end the formula or start a condition"),
        ("F = 1 - e^(-λx) is the cdf", "needs its *"),
        ("F = ax, x < θ; F = 1, x > θ", "defined twice"),
        ("F = 1 - e^(-λx), x > 0, x > λ", "two lower bounds"),
        ("F = 1 - e^(-0,5λx)", "found ','"),
        (r"F = 1 - e^{-ax} \text{ say}", "leave out the word say"),
        ("f = a e^(-ax) J(x > 0)", "put a comma"),
        ("H = lgamma(ax)", "no function lgamma"),
        ("H = sinc(cx)", "no function sinc"),
        (r"F = \int_0^x e^{-at} dt", r"\int has no meaning"),
        (r"F = \input{secret} x", r"\input has no meaning"),
        (r"F = \frac{ax}", "lacks an argument"),
        (r"F = \begin{cases} ax & x < 1 \\ 1 & x > 2 \end{cases}", "follow one another"),
        ("G(x) = K(x)^a; K(x) = G(x); F = G(x)", "defined by itself"),
        (r"F = e^{-\lambda x}", "not a distribution.*read as F = exp(-λ*x)"),
        ("F = " + r"\sqrt" * 390 + " x", "nested"),
        ("F = " + r"\ln" * 600 + " x", "nested at most 40"),
        ("F = " + "a(1 + " * 39 + "1 + x" + ")" * 39 + "^", "found the end"),
        ("G(x) = x x; F = " + "G(" * 30 + "ax" + ")" * 30, "at most 2,000"),
        ("F = " + "λx" * 900, "at most 2,000"),
    ],
    ids=lambda text: text[:24],
)
def test_what_cannot_be_read_is_told_so(formula, message):
    with pytest.raises(la.InputError, match=".*".join(map(re.escape, message.split(".*")))):
        find_family(formula)


@pytest.mark.parametrize(
    ("formula", "parameters", "caution"),
    [
        ("F = 1 - E^(-a*x^b)", "E a b", "not Euler's number"),
        ("F = 1 - 𝑒^(-a*x)", "𝑒 a", "not Euler's number"),
        ("S = log(e + x)^(-a)*log(e)^a", "e a", "not Euler's number"),
        ("F(y) = 1 - exp(-t*y)", "y", "The left side names y"),
        ("h(y) = a + b*y", "a b y", "The left side names y"),
        ("h = a + b*z", "a b z", "does not depend on x"),
        ("F = 1 - exp(-λa*x)", "λa", "write λ*a"),
        ("H = a*x + b*x^2 + ab*x^3", "a b ab", "write a*b"),
        ("H = lambda*x + λ*x^2", "lambda λ", "different names"),
    ],
)
def test_a_plain_formula_keeps_a_doubtful_meaning_with_a_warning(formula, parameters, caution):
    with pytest.warns(la.FormulaWarning, match=re.escape(caution)):
        family = find_family(formula)
    assert (family.names, family.reading) == (tuple(parameters.split()), "")


@pytest.mark.filterwarnings("error::lifeaudit.FormulaWarning")
def test_ordinary_names_get_no_warning():
    find_family("F = 1 - (xm/x)^(shape*x0*max*mu*alpha1); x > xm")
    find_family("H = a*x + b*x^c + d*x^e")
    for catalogue in (BASELINES, GENERATORS):
        assert [name for name in catalogue if catalogue[name].cautions] == []


def test_a_plain_formula_that_is_no_distribution_is_read_as_notation():
    family = find_family("F(y) = (1 - exp(-y))^t")
    assert (family.names, family.reading) == (("t",), "F = (1 - exp(-x))^t")


def test_the_two_phis_are_one_name_unless_both_are_there():
    assert list(define(r"H = \phi x^\varphi").ranges) == ["ϕ", "φ"]
    assert list(define(r"H = \phi x^\epsilon").ranges) == ["φ", "ε"]


def test_a_parameter_that_the_left_side_does_not_list_is_pointed_out():
    assert "does not list b" in define("F(x; a) = 1 - e^(-ax^b)").cautions[0]


def test_the_reading_passes_through_generators_and_is_a_model_itself():
    model = r"scaled:cdf-F(y) = y^a, 0 < y < 1:F(x) := 1 - e^{-\lambda\:x} \label{eq:2}"
    family = find_family(model)
    assert family.reading == "scaled:cdf-F = x^a; 0 < x < 1:F = 1 - exp(-λ*x)"
    again = find_family(family.reading)
    assert (again.names, again.reading) == (family.names, "")
    with pytest.warns(la.FormulaWarning):
        assert len(find_family("beta:F = 1 - E^(-x)").cautions) == 1


def test_the_commands_show_the_reading_and_the_cautions(cli):
    printed, doubtful = r"F(y) = 1 - e^{-\lambda y}", "F(y) = 1 - exp(-t*y)"
    arguments = ("fit", "data/guinea_pigs.csv", "--model", printed, "--model", doubtful)
    with warnings.catch_warnings():
        _, shown, aside = cli(*arguments)
        fits = {fit["model"]: fit for fit in json.loads(cli(*arguments, "--json")[1])["fits"]}
        described = cli("models", printed)[1] + cli("models", doubtful)[1]
        as_json = json.loads(cli("models", printed, "--json")[1])
    for text in (shown, described):
        assert "F = 1 - exp(-λ*x)" in text
        assert "The left side names y" in text
    assert "warning" not in aside
    assert fits[printed]["reading"] == as_json["reading"] == "F = 1 - exp(-λ*x)"
    assert fits[printed]["loglik"] == pytest.approx(fits[doubtful]["loglik"])
    assert (len(fits[doubtful]["cautions"]), as_json["cautions"]) == (1, [])


@pytest.mark.parametrize(
    ("printed", "plain"),
    [
        ("S = 1 - F", "S = 1 - (1 - exp(-a*x))^b"),
        (r"\bar F(y) = 1 - G^b(y)", "S = 1 - (1 - exp(-a*x))^b"),
        (r"f(t) = ab\,\bar{G}(t)G(t)^{b-1}", "f = a*b*exp(-a*x)*(1 - exp(-a*x))^(b - 1)"),
        ("H(y) = -log(1 - F(y))", "H = -log(1 - (1 - exp(-a*x))^b)"),
        ("h(y) = a*y^b", "h = a*x^b"),
        ("h(t) = at, a, b > 0", "h = a*x"),
        ("h = ab*x", "h = a*b*x"),
        ("G = ax; H(x) = F(x) + G", "H = (1 - exp(-a*x))^b + a*x"),
        ("Q(p) = -ln(1 - p^(1/b))/a", "Q = -log(1 - u^(1/b))/a"),
    ],
)
def test_a_printed_equation_may_use_what_its_model_defines(printed, plain):
    model = define(r"G(x; a) = 1 - e^{-ax}; F(x; a, b) = G(x; a)^b")
    read, expected = define_printed(printed, model, ["a", "b"]), literal(plain)
    assert (read.kind, read.ranges) == (expected.kind, expected.ranges)
    assert values(read) == pytest.approx(values(expected), rel=1e-12)


@pytest.mark.parametrize(
    ("model", "printed", "reading"),
    [
        ("c = a + 1; H = c*x", "h(y) = c(1 + y)", "c = a + 1; h = c*(1 + x)"),
        ("z = a*t; H = z", "S(x) = e^(-z(1 + x))", "z = a*x; S = exp(-z*(1 + x))"),
        ("G = 1 - exp(-x); F = G^t", "f = tG^(t - 1)", "G = 1 - exp(-x); f = t*G^(t - 1)"),
        ("w = 1 - u; Q = a/w", "Q(p) = aw⁻¹", "w = 1 - u; Q = a*w^(-1)"),
    ],
)
def test_a_lent_abbreviation_is_a_factor_and_takes_the_equations_variable(model, printed, reading):
    definition = define(model)
    assert define_printed(printed, definition, definition.ranges).reading == reading
