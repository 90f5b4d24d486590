"""Formulas as papers print them, against the same text in hundreds of digits."""

import json
from pathlib import Path

import mpmath as mp
import numpy as np
import pytest

import lifeaudit as la
from lifeaudit.distributions.registry import find_family
from lifeaudit.estimation.likelihood import Likelihood
from lifeaudit.estimation.observations import Observations
from lifeaudit.formulas.special import beta_z

PUBLISHED = json.loads((Path(__file__).parent / "published.json").read_text(encoding="utf-8"))
BASELINES = [
    "1 - exp(-(λ*x)^c)",
    "1 - (1 + x^c)^(-λ)",
    "exp(-(λ/x)^c)",
    "x^c/(λ + x^c)",
    "1 - (1 + λ + λ*x)/(1 + λ)*exp(-λ*x)",
    "1 - exp(λ*(1 - exp(x^c)))",
    "1 - exp(-λ*x - c*x^2/2)",
    "(1 - exp(-λ*x))/(1 + exp(-λ*x))",
    "gammainc(c, λ*x)",
    "Phi(log(λ*x)/c)",
    "erf(λ*x^c)",
    "tanh(λ*x)^c",
    "2/pi*atan(λ*x^c)",
    "1 - (1 + λ*x + (λ*x)^2/2)*exp(-λ*x)",
]
GENERATORS = [
    "G^A",
    "1 - (1 - G)^A",
    "1 - (1 - G^A)^B",
    "G/(A + (1 - A)*G)",
    "G^A/(G^A + (1 - G)^A)",
    "1 - (1 - G^A/(G^A + (1 - G)^A))^B",
    "1 - exp(-A*(G/(1 - G))^B)",
    "(A^G - 1)/(A - 1)",
    "(exp(A*G) - 1)/(exp(A) - 1)",
    "(1 - exp(-A*G))/(1 - exp(-A))",
    "(1 + A/(1 + A))*G - A/(1 + A)*G^2",
    "(G*(2 - G))^A",
    "log(1 + A*G)/log(1 + A)",
    "sin(pi/2*G)",
    "1 - cos(pi/2*G)",
    "gammainc(A, -log(1 - G))",
    "betainc(A, B, G)",
    "G*(1 - log(G))",
]


def in_mpmath(formula, parameters):
    """The test's own reading of a formula, which shares nothing with the library's."""
    names = {
        **vars(mp),
        **{name: mp.mpf(value) for name, value in parameters.items()},
        "Phi": mp.ncdf,
        "gammainc": lambda a, z: mp.gammainc(a, 0, z, regularized=True),
        "betainc": lambda a, b, z: mp.betainc(a, b, 0, z, regularized=True),
    }
    steps = [x.replace("^", "**").strip() for x in formula.split(";") if "<" not in x]

    def cdf(x):
        exec("\n".join(steps), scope := names | {"x": mp.mpf(x)})
        return scope["F"] if "F" in scope else 1 - scope["S"]

    return cdf


def exact(cdf, x):
    step = abs(mp.mpf(x)) * mp.mpf(10) ** -40
    return [float(y) for y in (cdf(x), 1 - cdf(x), (cdf(x + step) - cdf(x - step)) / (2 * step))]


def random_formula(seed):
    rng = np.random.default_rng(seed)
    steps = [BASELINES[seed % len(BASELINES)]]
    for i, choice in enumerate(
        [seed % len(GENERATORS), *rng.integers(len(GENERATORS), size=seed % 2)]
    ):
        steps.append(
            GENERATORS[choice].replace("G", f"G{i}").replace("A", f"a{i}").replace("B", f"b{i}")
        )
    names = [f"G{i}" for i in range(len(steps) - 1)] + ["F"]
    formula = "; ".join(f"{name} = {step}" for name, step in zip(names, steps, strict=True))
    return formula, {
        name: float(np.exp(rng.uniform(-0.7, 1))) for name in find_family(formula).names
    }


def assert_six_digits(formula, parameters, digits=200):
    law, cdf = la.distribution(formula, **parameters), in_mpmath(formula, parameters)
    times = [law.ppf(1e-14), law.median(), law.isf(1e-14)]
    with mp.workdps(digits):
        for x, share in zip(times, (1e-14, 0.5, 1e-14), strict=True):
            if 1e-300 < x < 1e300:
                true = exact(cdf, float(x))
                assert [law.cdf(x), law.sf(x), law.pdf(x)] == pytest.approx(true, rel=1e-6, abs=0)
                assert min(true[:2]) == pytest.approx(share, rel=1e-6, abs=0)


@pytest.mark.parametrize("seed", range(36))
def test_random_formulas_keep_six_digits_in_both_tails(seed):
    assert_six_digits(*random_formula(seed), digits=400)


@pytest.mark.parametrize("generator", [*GENERATORS[:4], GENERATORS[6], *GENERATORS[7:13]])
@pytest.mark.parametrize("large", ["A", "λ"])
def test_parameters_of_a_hundred_thousand(generator, large):
    formula = f"G = 1 - exp(-(λ*x)^c); F = {generator}"
    if large == "A" and "exp(A" in generator.replace("-", ""):
        formula = formula.replace("A", "log(1 + A)")  # exp(100000) needs 43,000 digits to check
    values = {"λ": 0.5, "c": 1.3, "A": 1.7, "B": 2.0} | {large: 1e5}
    assert_six_digits(formula, {name: values[name] for name in find_family(formula).names})


@pytest.mark.parametrize("x", [1e-5, 0.06, 0.065, 0.3, 0.5])
@pytest.mark.parametrize(("a", "b"), [(1e-9, 3.0), (0.3, 200.0), (20.0, 900.0)])
@np.errstate(all="ignore")
def test_the_upper_tail_of_a_beta_keeps_its_digits(a, b, x):
    with mp.workdps(400):
        true = mp.log(-mp.log1p(-mp.betainc(a, b, 0, x, regularized=True)))
    w = np.log(x / (1 - x) * b / a)
    assert beta_z(*np.array([[a], [b], [w]])) == pytest.approx(float(true), rel=1e-12)


@pytest.mark.parametrize("seed", range(36, 54))
@np.errstate(all="ignore")
def test_random_derivatives_against_mpmath(seed):
    """The likelihood of an exact, a right-, a left- and an interval-censored lifetime."""
    formula, parameters = random_formula(seed)
    a, b, c, d, e = map(
        float, la.distribution(formula, **parameters).ppf([0.3, 0.8, 0.2, 0.5, 0.6])
    )
    sample = la.Sample.from_bounds([a, b, 0, d], [a, np.inf, c, e])
    problem, point = (
        Likelihood(find_family(formula), Observations.of(sample), {}),
        np.log([*parameters.values()]),
    )
    local = problem.derivatives(point[None], np.zeros(1, dtype=int))
    direction = np.random.default_rng(seed).normal(size=len(point))

    def loglik(s):
        moved = (mp.exp(x + s * y) for x, y in zip(point.tolist(), direction.tolist(), strict=True))
        cdf, h = (
            in_mpmath(formula, dict(zip(parameters, moved, strict=True))),
            a * mp.mpf(10) ** -25,
        )
        return mp.log(
            (cdf(a + h) - cdf(a - h)) / (2 * h) * (1 - cdf(b)) * cdf(c) * (cdf(e) - cdf(d))
        )

    with mp.workdps(90):
        down, level, up = (loglik(k * mp.mpf(10) ** -10) for k in (-1, 0, 1))
        true = [level, (up - down) * 10**10 / 2, (up - 2 * level + down) * 10**20]
    ours = [local.value[0], local.gradient[0] @ direction, direction @ local.hessian[0] @ direction]
    tolerance = 1e-6 if "inc" in formula else 1e-9  # a shape of those is differenced
    assert ours == pytest.approx(list(map(float, true)), rel=tolerance, abs=tolerance)


@pytest.mark.parametrize("case", PUBLISHED, ids=lambda case: case["name"])
def test_published_formulas(case, root):
    law = la.distribution(case["formula"], **case["at"])
    for point in case["points"]:
        found = [law.cdf(point["x"]), law.sf(point["x"]), law.pdf(point["x"])]
        assert found == pytest.approx([point[x] for x in ("cdf", "sf", "pdf")], rel=1e-6, abs=0)
    for known in case["fits"]:
        times = known["factor"] * np.loadtxt(root / f"data/{known['data']}.csv", skiprows=1)
        fit = la.fit(times, case["formula"])
        if fit.loglik < known["loglik"] + 1e-3:
            assert (fit.status, fit.loglik) == ("ok", pytest.approx(known["loglik"], abs=1e-3))
            continue
        with mp.workdps(100):  # a higher maximum must be real
            cdf = in_mpmath(case["formula"], fit.parameters)
            true = sum(np.log(exact(cdf, x)[2]) for x in times.tolist())
        assert fit.loglik == pytest.approx(true, abs=1e-4)


def test_many_times_with_lost_digits_are_interpolated():
    law, x = la.distribution("F = sin(pi/2*(1 - exp(-λ*x)))", λ=1), np.linspace(10, 30, 5000)
    assert law.sf(x) == pytest.approx(2 * np.sin(np.pi / 4 * np.exp(-x)) ** 2, rel=1e-7, abs=0)


def test_a_maximum_is_found_where_the_formula_as_printed_is_noise():
    """At a small b the data lie where 1 - G is 1e-300, and the sine is a rounding residue."""
    formula = "G = 1 - exp(-(λ*x)^c); F = 1 - (1 - (1 - sin(pi/2*(1 - sqrt(G)))))^b"
    times = 10 - np.random.default_rng(1).exponential(size=60)
    fit, limit = la.fit(times, formula), la.fit(times, "weibull")
    with mp.workdps(500):
        cdf = in_mpmath(formula, fit.parameters)
        true = sum(np.log(exact(cdf, x)[2]) for x in times.tolist())
    assert fit.loglik == pytest.approx(true, abs=1e-4)
    assert fit.status == "ok"
    assert fit.loglik > limit.loglik + 0.3
