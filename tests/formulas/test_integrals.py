"""Models typed by their density or hazard, against closed forms and mpmath."""

import mpmath
import numpy as np
import pytest
from scipy import stats

import lifeaudit as la
from lifeaudit.distributions.quadrature import nodes_by_density
from lifeaudit.distributions.registry import find_family
from lifeaudit.estimation.distances import Spacings
from lifeaudit.estimation.least_squares import Percentiles
from lifeaudit.estimation.methods import METHODS
from lifeaudit.estimation.observations import Observations
from lifeaudit.formulas.stretches import Stretches

WEIBULL = "h = a/b*(x/b)^(a - 1)"
BETA = "f = gamma(a + b)/(gamma(a)*gamma(b))*x^(a - 1)*(1 - x)^(b - 1); 0 < x < 1"
LOMAX = "f = a/b*(1 + x/b)^(-a - 1)"
STUDENT = (
    "f = gamma((a + 1)/2)/(b*sqrt(a*pi)*gamma(a/2))*(1 + (x/b)^2/a)^(-(a + 1)/2); -inf < x < inf"
)
LAWS = {
    WEIBULL: lambda a, b: stats.weibull_min(a, scale=b),
    BETA: stats.beta,  # infinite at an end where a shape is below 1
    LOMAX: lambda a, b: stats.lomax(a, scale=b),
    STUDENT: lambda a, b: stats.t(a, scale=b),
}


@pytest.mark.parametrize("formula", LAWS)
def test_both_tails_and_quantiles_for_any_number_of_times(formula):
    rng = np.random.default_rng(0)
    for count in (1, 2, 7, 60, 3000):
        a, b = np.exp(rng.uniform(-0.8, 2.5, 2))
        ours, law = la.distribution(formula, a=a, b=b), LAWS[formula](a, b)
        times = law.rvs(count, random_state=rng)
        assert ours.cdf(times) == pytest.approx(law.cdf(times), rel=1e-10, abs=0)
        assert ours.sf(times) == pytest.approx(law.sf(times), rel=1e-10, abs=0)
        assert ours.ppf(law.cdf(times)) == pytest.approx(times, rel=1e-8, abs=1e-10)


def test_far_tails_keep_their_digits_among_ordinary_times():
    times = np.array([1e-40, 0.5, 1, 2, 3, 1e30])
    ours, law = la.distribution(LOMAX, a=2, b=3), stats.lomax(2, scale=3)
    assert ours.cdf(times) == pytest.approx(law.cdf(times), rel=1e-11, abs=0)
    assert ours.sf(times) == pytest.approx(law.sf(times), rel=1e-11, abs=0)


@pytest.mark.parametrize("times", [[0.2, 0.5, 0.9, 1.4], [0.3, 2.0, 6.9, 7.05, 9.0], [12.0]])
def test_a_narrow_second_peak_is_not_missed(times):
    formula = "f = 0.99*exp(-x) + 0.01*exp(-(log(x/m)/s)^2/2)/(x*s*sqrt(2*pi))"
    peak = stats.lognorm(0.02, scale=7)
    expected = 0.99 * stats.expon.sf(times) + 0.01 * peak.sf(times)
    assert la.distribution(formula, m=7, s=0.02).sf(times) == pytest.approx(expected, rel=1e-10)


def test_a_hazard_without_a_closed_integral():
    times = [0.01, 0.4, 1.3, 2.0, 5.5]
    expected = [
        float(mpmath.quad(lambda t: t ** (0.7 - 1) / (1 + mpmath.exp(-1.5 * t)), [0, 1e-9, end]))
        for end in times
    ]
    ours = la.distribution("h = x^(a - 1)/(1 + exp(-b*x))", a=0.7, b=1.5)
    assert -ours.logsf(times) == pytest.approx(expected, rel=1e-10)


def test_a_sample_needs_no_adaptive_rule(monkeypatch):
    family, times = find_family(BETA), stats.beta(0.7, 3).rvs((20, 50), random_state=0)
    monkeypatch.delattr(Stretches, "smaller_tail")
    z = family.log_cumhaz(times, np.full((20, 1), 0.7), np.full((20, 1), 3.0))
    assert np.exp(z) == pytest.approx(-stats.beta(0.7, 3).logsf(times), rel=1e-10)


@pytest.mark.parametrize("formula", [WEIBULL, BETA, LOMAX])
@pytest.mark.parametrize("scale", [1e-6, 1, 1e7])
def test_rough_quantiles_are_near(formula, scale):
    a, b = 3.0, 2.0 if formula == BETA else scale
    family, shares = find_family(formula), np.array([0.05, 0.5, 0.95])
    values = [np.array({"a": a, "b": b}[name]) for name in family.names]
    with np.errstate(all="ignore"):
        v = family.formula.model.integral.rough_quantile(np.log(-np.log1p(-shares)), *values)
        times = family.formula.function("time_of_v")(v, *values)
    assert LAWS[formula](a, b).cdf(times) == pytest.approx(shares, abs=0.03)


@pytest.mark.parametrize("censored", [False, True])
def test_spacings_in_one_pass_match_the_cdf(censored):
    rng = np.random.default_rng(1)
    times = np.ceil(rng.weibull(1.5, 40) * 20)  # with ties
    sample = la.Sample(times, rng.random(40) > 0.3 if censored else None)
    data, points = Observations.of(sample), np.array([[0.2, 3.0], [1.0, 2.5], [3.0, 4.5]])
    rows = np.zeros(len(points), dtype=int)
    with np.errstate(all="ignore"):
        ours = Spacings(find_family(WEIBULL), data, {}).derivatives(points, rows)
        closed = Spacings(find_family("H = (x/b)^a"), data, {}).derivatives(points[:, ::-1], rows)
    assert ours.value == pytest.approx(closed.value, rel=1e-9)
    assert ours.gradient == pytest.approx(closed.gradient[:, ::-1], rel=1e-8)
    assert ours.hessian == pytest.approx(closed.hessian[:, ::-1, ::-1], rel=1e-7)


@pytest.mark.parametrize("formula", LAWS)
def test_a_large_sample_has_the_quantiles_of_its_variates(formula):
    ours, law = la.distribution(formula, a=2.5, b=0.8), LAWS[formula](2.5, 0.8)
    cumhaz = np.random.default_rng(0).exponential(size=(90, 100))
    assert ours.rvs((90, 100), 0) == pytest.approx(law.isf(np.exp(-cumhaz)), rel=1e-8, abs=1e-10)


@pytest.mark.parametrize("shapes", [(0.4, 0.6), (3, 8), (200, 90)])
def test_the_method_of_moments_for_the_beta_density(shapes):
    times = stats.beta(*shapes).rvs(40, random_state=0)
    mean = times.mean()
    total = mean * (1 - mean) / times.var() - 1
    expected = {"a": mean * total, "b": (1 - mean) * total}
    assert la.fit(times, BETA, method="moments").parameters == pytest.approx(expected, rel=1e-5)


def test_moments_by_the_density_are_right_or_left_to_the_quantiles():
    shapes = np.array([[5.0], [2.5], [2.01], [1.5]])
    with np.errstate(all="ignore"):
        time, weight = nodes_by_density(find_family(LOMAX), (shapes, np.ones((4, 1))), 2)
    second = np.vecdot(time, time * weight)
    assert second[:2] == pytest.approx(stats.lomax(shapes[:2, 0]).moment(2), rel=1e-11)
    assert np.isnan(second[2:]).all()


@pytest.mark.parametrize("formula", [WEIBULL, "S = (1 + a*x/(1 + a))*exp(-a*x^b - a*x)"])
def test_the_exact_derivatives_of_the_percentile_distance(formula):
    rng = np.random.default_rng(2)
    data = Observations.of(la.Sample(rng.weibull(1.5, 30), rng.random(30) > 0.2))
    points, rows = np.array([[0.2, 0.3], [-0.4, 0.6]]), np.zeros(2, dtype=int)
    with np.errstate(all="ignore"):
        problem = Percentiles(find_family(formula), data, {})
        assert problem.exact
        exact = problem.local(points, rows, (0, 1))
        problem.exact = False
        by_differences = problem.local(points, rows, (0, 1))
    for ours, expected in zip(exact, by_differences, strict=True):
        assert ours == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("method", ["mps", "mle"])
@pytest.mark.parametrize("shape", [0.7, 1.4, 2.6])
def test_derivatives_where_the_support_ends_undeclared(shape, method):
    rng = np.random.default_rng(3)
    data = Observations.of(la.Sample(3 * rng.beta(1, shape, 30), rng.random(30) > 0.3))
    points, rows = np.log([[shape, 3.1], [1.0, 3.5]]), np.zeros(2, dtype=int)
    with np.errstate(all="ignore"):
        ours, closed = (
            METHODS[method](find_family(formula), data, {}).derivatives(points, rows)
            for formula in ("f = a/s*(1 - x/s)^(a - 1)", "H = -a*log(1 - x/s)")
        )
    assert ours.gradient == pytest.approx(closed.gradient, rel=1e-7)
    assert ours.hessian == pytest.approx(closed.hessian, rel=1e-7)


@pytest.mark.parametrize(
    ("density", "cdf"),
    [
        (LOMAX, "S = exp(-a*log(1 + x/b))"),  # its weak maxima keep the usual start
        (
            "f = 1/(pi*b*(1 + ((x - a)/b)^2)); -inf < x < inf; -inf < a < inf",
            "F = 1/2 + arctan((x - a)/b)/pi; -inf < x < inf; -inf < a < inf",
        ),
    ],
)
def test_a_density_has_the_spacings_estimates_of_its_cdf(density, cdf):
    samples = la.distribution(cdf, a=1.5, b=2).rvs((30, 40), random_state=0)
    ours, closed = (la.fit_many(samples, formula, method="mps") for formula in (density, cdf))
    assert (ours.status == closed.status).all()
    for name in "ab":
        pair = (fits.parameters[name][closed.status == "ok"] for fits in (ours, closed))
        assert next(pair) == pytest.approx(next(pair), rel=1e-5)


@pytest.mark.parametrize(
    ("formula", "has_one_peak"),
    [
        (WEIBULL, True),
        ("f = a*b*x^(-a - 1)*exp(-b*x^(-a))", True),
        (LOMAX, False),  # a is a shape
        ("f = 2*a/(pi*x*(1 + (a*log(x/b))^2)^2)", False),  # a log-t is not log-concave
    ],
)
def test_one_peak_is_recognised_behind_an_integral(formula, has_one_peak):
    assert find_family(formula).scaling.integral_has_one_peak == has_one_peak
