"""What a formula's text means, and what is said when it means nothing."""

import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import lifeaudit as la
from lifeaudit.distributions.registry import find_family
from lifeaudit.formulas.definition import Range, define


@pytest.mark.parametrize(
    "formula",
    [
        "F = 1 - exp(-(x/s)^k)",
        "S = exp(-(t/s)**k)",
        "H = (x/s)^k",
        "h = k/s*(x/s)^(k - 1)",
        "f = k*x^(k-1)/s^k*exp(-x^k*s^-k)",
        "Q = s*(-log(1 - u))^(1/k)",
        "y = x/s\nz = y^k;; F(x) = 1 − exp{−[z]}",
        "F = 1 - 2^-((x/s)^k/ln(2)); k > 0; 0 < x < inf",
        "F = gammainc(1, (x/s)^k)",
        "F = betainc(1, 1, 1 - 1/exp((x/s)^k))",
        "F = 1 - (cosh((x/s)^k/2) - sinh((x/s)^k/2))^2",
    ],
)
def test_one_distribution_written_in_many_ways(formula):
    law, known = la.distribution(formula, k=1.7, s=3), stats.weibull_min(1.7, scale=3)
    x = known.ppf([1e-9, 0.3, 0.9999])
    for name in ("cdf", "sf", "pdf"):
        assert getattr(law, name)(x) == pytest.approx(getattr(known, name)(x), rel=1e-8, abs=0)
    assert (law.mean(), law.ppf(0.1)) == pytest.approx((known.mean(), known.ppf(0.1)), rel=1e-8)


@pytest.mark.parametrize(
    ("function", "inverse"),
    [(x, f"a{x}") for x in ("sin", "cos", "tan", "cot", "sinh", "cosh", "tanh", "sech", "csch")]
    + [("arcsin", "sin"), ("exp", "log")],
)
def test_each_function_is_undone_by_its_inverse(function, inverse):
    law = la.distribution(f"F = {inverse}({function}(x))^a; 0 < x < 1", a=2)
    assert (law.cdf(0.3), law.pdf(0.3)) == pytest.approx((0.09, 0.6), rel=1e-9)


def test_a_micro_sign_is_found_under_the_letter_that_python_makes_of_it():
    law = la.distribution("F = 1 - exp(-x/\u00b5)", **{"\u03bc": 2})
    assert (law.parameters, law.mean()) == ({"\u00b5": 2}, pytest.approx(2))


def test_names_and_ranges():
    assert list(define("F = 1 - (xm/x)^(λa*x0*max); x > xm").ranges) == ["xm", "λa", "x0", "max"]
    found = define("G = 1 - exp(-lambda*x^beta); F = G^gamma*Φ(μ + t); -inf < μ; 1 >= gamma; t > 2")
    assert found.ranges == {
        "lambda": Range(),
        "beta": Range(),
        "gamma": Range(0, 1, (False, True)),
        "μ": Range(-np.inf),
        "t": Range(2),
    }


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        ("F = 1 - expp(-a*x)", "did you mean exp"),
        ("F = 1 - exp(-a*x", "character 12 .*never closed"),
        ("F = 1 - exp(-a*x))", "character 18 "),
        ("F = 1 - ", "found the end"),
        ("F = gammainc(a*x)", "takes 2 arguments"),
        ("G = 1 - exp(-a*x)", "must define one of F"),
        ("A = B; B = a*A; F = 1 - exp(-A*x)", "defined by itself"),
        ("F = 1 - exp(-a*y)", "does not depend on x"),
        ("F = 1 - exp(-x)", "1 to 10 parameters"),
        ("F = 1 - exp(-a*x); 0 < p < 1", "must bound x or one of the parameters a"),
        ("F = 1 - exp(-a*b*x); a < b", "must be a number"),
        ("F = 1 - exp(-a*x); 2 < a < 1", "no values"),
        ("F = __import__('os').getcwd()", "no meaning here"),
        ("1 - exp(-a*x)", "says what it defines"),
        ("F = " + "(" * 900 + "a*x" + ")" * 900, "nested at most 40"),
        ("F = " + "-" * 900 + "a*x", "nested at most 40"),
        ("F = a" + "+x" * 1000, "at most 2,000 characters"),
        ("F = x" + "".join(f"*a{i}" for i in range(11)), "not 11"),
        ("G0 = a*x;" + "".join(f"G{i + 1}=G{i}^G{i};" for i in range(120)) + "F=G120", "100 oper"),
        ("exponentiated:" * 30 + "weibull", "at most 8 generators"),
        ("exponentiated:" * 2000 + "weibull", "at most 8 generators"),
        ("beta:" * 6 + "weibull", "at most 10 parameters"),
        ("odds-" * 2000 + "weibull:weibull", "unknown model"),
    ],
    ids=lambda text: text[:24],
)
def test_errors_say_where_and_what(formula, message):
    with pytest.raises(la.InputError, match=".*".join(map(re.escape, message.split(".*")))):
        find_family(formula)


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        ("F = exp(-a*x)", "it falls from F"),
        ("S = 1 - exp(-a*x)", "it rises from S"),
        ("F = 1 - exp(-a*x - 1)", r"does not start at 0: F\(.*\) = 0.632"),
        ("F = (1 - exp(-a*x))/2", r"does not reach 1: F\(.*\) = 0.5"),
        ("F = a*x", "which is above 1"),
        ("F = 1 - (θ/x)^k", "which is negative"),
        ("F = 1 - exp(-a*x) + sin(x)^2*exp(-x)/2 - sin(3*x)^2*exp(-a*x - 1/x)", "above 1"),
        ("f = a*exp(-a*x/2)", "its integral from 0 to inf is 2, not 1"),
        ("f = a*(2 - a*x)*exp(-a*x)", "which is negative"),
        ("h = exp(-x/a)/a", "does not reach 1"),
        ("h = a/x", "does not start at 0"),
        ("H = x/(a + x)", "does not grow without limit"),
        ("Q = a*log(1 - u)", "it falls from Q"),
        ("Q = 0*u^a", "no quartiles"),
        ("F = x^a/0", "no quartiles|above 1"),
        ("F = sqrt(-a - x^2)", "not a real number"),
    ],
)
def test_what_is_no_distribution_is_told_so(formula, message):
    with pytest.raises(la.InputError, match=f"not a distribution: at .*({message})"):
        find_family(formula)


def test_a_formula_that_is_a_distribution_only_for_some_values():
    formula = "G = 1 - exp(-λ*x); F = (1 + r)*G - r*G^2"
    assert la.distribution(formula, λ=1, r=0.5).cdf(np.log(2)) == pytest.approx(0.625)
    with pytest.raises(la.InputError, match=r"r = 3, .*above 1"):
        la.distribution(formula, λ=1, r=3)
    formula = "H = a*x + b*x^2/2; -inf < b < inf"
    times = np.random.default_rng(1).weibull(0.6, (1, 30))
    with pytest.raises(la.InputError, match=r"where it fits best.*Bound its parameters"):
        la.fit(times[0], formula)
    assert set(la.fit_many(times, formula).status) == {"failed"}


def accepted_or_refused(text):
    try:
        family = find_family(text)
    except la.InputError as error:
        return bool(str(error))
    return bool(family.names)


WORDS = [*"xxxaab120()()+-*/^,;<=>.λ² \n", "exp(", "log(", "F =", "inf", "1e999", "gammainc(", "pi"]


@given(st.one_of(st.text(max_size=30), st.lists(st.sampled_from(WORDS), max_size=20).map("".join)))
def test_any_text_is_accepted_or_refused(text):
    assert accepted_or_refused(f"F = {text}")


def calls(parts):
    one = st.sampled_from(
        ["exp", "log", "sqrt", "-", "1 - ", "Phi", "gamma", "tan", "erf", "acosh"]
    )
    two = st.sampled_from(
        ["({}+{})", "({}-{})", "({}*{})", "({}/{})", "({}^{})", "gammainc({},{})"]
    )
    return st.builds("({}({}))".format, one, parts) | st.builds(str.format, two, parts, parts)


@settings(max_examples=60)
@given(
    st.sampled_from("FSHhf"),
    st.recursive(st.sampled_from([*"xxab012", "1e300"]), calls, max_leaves=6),
)
def test_any_expression_is_accepted_or_refused(kind, body):
    assert accepted_or_refused(f"{kind} = {body} * x^a")
