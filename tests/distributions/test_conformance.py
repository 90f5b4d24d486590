"""What every registered family must satisfy. A new baseline or generator is picked up by itself."""

from itertools import pairwise

import mpmath as mp
import numpy as np
import pytest
from scipy import integrate

import lifeaudit as la
from lifeaudit.distributions.family import Role
from lifeaudit.distributions.registry import BASELINES, GENERATORS, find_family
from lifeaudit.estimation.likelihood import Likelihood
from lifeaudit.estimation.observations import Observations
from lifeaudit.optimize.problem import Problem

MODELS = [
    *BASELINES,
    *(f"{name}:rayleigh" for name in GENERATORS),
    "odd-burr:pareto",
    "odds-gamma:exponential",
    "hazard-weibull:gompertz",
    "log-odds-scipy.logistic:rayleigh",
    "scaled:lindley",
]
pytestmark = pytest.mark.parametrize("model", MODELS)
ON_UNIT_INTERVAL = ("beta", "kumaraswamy", "topp-leone")
NEAR_ONE = 1e-4  # a share of units whose time is still far more than a rounding error below 1
TIMES = (Role.SCALE, Role.THRESHOLD, Role.SHIFT, Role.LOCATION)
# Where the usual values would be out of range, or leave no regular maximum.
SPECIAL = {
    "generalized-pareto": {"shape": 0.3},
    "generalized-exponential3": {"shape": 3.0},
    "johnson-sl": {"delta": 1.5, "gamma": -1.0},
    "johnson-sb": {"gamma": 0.4, "delta": 1.3, "upper": 9.0},
    "johnson-su": {"gamma": -1.0, "delta": 1.5, "location": 40.0, "scale": 3.0},
    "pearson-i": {"a": 3.0, "b": 4.0, "upper": 9.0},
    "pearson-iii": {"shape": 3.0},
    "pearson-iv": {"m": 4.0, "nu": -2.0, "location": 300.0},
    "pearson-v": {"shape": 3.0},
    "pearson-vi": {"a": 3.0, "b": 3.0},
    "normal": {"mu": 30.0},
    **{name: {"location": 30.0} for name in ("logistic", "gumbel-max", "gumbel-min")},
    "skew-normal": {"shape": 3.0, "location": 30.0, "scale": 3.0},
    "generalized-lambda": {"left": 0.2, "right": -0.2, "location": 30.0, "scale": 3.0},
    "generalized-lambda-rs": {"lambda1": 30, "lambda2": -0.3, "lambda3": -0.1, "lambda4": -0.2},
    "hazard-weibull:gompertz": {"hazard_scale": 1.0},
    "transmuted:rayleigh": {"r": -0.6},
    "mcdonald:rayleigh": {"a": 0.5, "b": 0.3, "c": 6.0},
    "log-odds-scipy.logistic:rayleigh": {"log_odds_location": 0.5},
}


def typical(model):
    shapes = iter([1.7, 0.6, 1.3, 0.8])
    values = {
        p.name: 3.0 if p.role in TIMES else next(shapes) for p in find_family(model).parameters
    }
    return la.distribution(model, **values | SPECIAL.get(model, {}))


def censored(law, n, seed):
    rng = np.random.default_rng(seed)
    life, limit = law.rvs(n, rng), law.ppf(rng.uniform(0.5, 1, n))
    if law.model == "pearson-iv" and n > 100:  # each censored time takes a numerical integral
        limit[5:] = np.inf
    return np.minimum(life, limit), life <= limit


def test_density_integrates_to_the_cdf_and_to_one(model):
    law = typical(model)
    edges = law.ppf([0, 0.01, 0.2, 0.5, 0.8, 0.99, 0.9999, 1])
    areas = [integrate.quad(law.pdf, a, b)[0] for a, b in pairwise(edges)]
    assert np.cumsum(areas) == pytest.approx(law.cdf(edges[1:]), abs=1e-7)
    assert sum(areas) == pytest.approx(1, abs=1e-7)


def test_quantile_inverts_the_cdf(model):
    law, p = typical(model), np.array([1e-6, 0.01, 0.3, 0.5, 0.9, 0.999])
    assert law.cdf(law.ppf(p)) == pytest.approx(p, rel=1e-8)
    far = [1e-100 if law.support()[1] == np.inf else 1e-20, 1e-12]
    far = [NEAR_ONE] if model in ON_UNIT_INTERVAL else far
    assert law.sf(law.isf(far)) == pytest.approx(far, rel=1e-8, abs=0)


def test_hazard_is_density_over_survival(model):
    law = typical(model)
    t = law.ppf([0.001, 0.4, 0.999])
    assert law.hazard(t) == pytest.approx(law.pdf(t) / law.sf(t), rel=1e-10)


def test_outside_the_support(model):
    law = typical(model)
    below = law.support()[0] - 1  # -inf, if there is no end
    assert (law.pdf(below), law.cdf(below), law.hazard(below)) == (0, 0, 0)
    assert (law.pdf(np.inf), law.cdf(np.inf)) == (0, 1)
    assert np.isnan([law.cdf(np.nan), law.pdf(np.nan), law.ppf(1.5)]).all()


# Survival functions as textbooks write them, for arithmetic with hundreds of digits.
SURVIVAL = {
    "exponential": lambda t, s: mp.exp(-t / s),
    "weibull": lambda t, k, s: mp.exp(-((t / s) ** k)),
    "weibull3": lambda t, k, s, at: mp.exp(-(((t - at) / s) ** k)),
    "gamma": lambda t, k, s: 1 - mp.gammainc(k, 0, t / s, regularized=True),
    "lognormal": lambda t, k, s: mp.ncdf(-mp.log(t / s) / k),
    "loglogistic": lambda t, k, s: 1 / (1 + (t / s) ** k),
    "rayleigh": lambda t, s: mp.exp(-(t**2) / (2 * s**2)),
    "pareto": lambda t, k, s: (t / s) ** -k,
    "burr12": lambda t, c, k, s: (1 + (t / s) ** c) ** -k,
    "ied": lambda t, s: 1 - mp.exp(-s / t),
    "gied": lambda t, k, s: (1 - mp.exp(-s / t)) ** k,
    "generalized-exponential": lambda t, k, s: 1 - (1 - mp.exp(-t / s)) ** k,
    "chen": lambda t, k, level, s: mp.exp(level * (1 - mp.exp((t / s) ** k))),
    "nadarajah-haghighi": lambda t, k, s: mp.exp(1 - (1 + t / s) ** k),
    "exponential-poisson": lambda t, k, s: mp.exp(k * mp.exp(-t / s) - k - t / s),
    "generalized-exponential3": lambda t, k, s, at: 1 - (1 - mp.exp((at - t) / s)) ** k,
    "lindley": lambda t, r: (1 + r + r * t) / (1 + r) * mp.exp(-r * t),
    "lomax": lambda t, k, s: (s / (s + t)) ** k,
    "gompertz": lambda t, k, s: mp.exp(-k * mp.expm1(t / s)),
    "frechet": lambda t, k, s: 1 - mp.exp(-((s / t) ** k)),
    "dagum": lambda t, k, p, s: 1 - (t**k / (s**k + t**k)) ** p,
    "generalized-pareto": lambda t, k, s: (1 + k * t / s) ** (-1 / k),
    "inverse-gaussian": lambda t, k, m: (
        mp.ncdf(mp.sqrt(k * m / t) * (1 - t / m))
        - mp.exp(2 * k) * mp.ncdf(-mp.sqrt(k * m / t) * (1 + t / m))
    ),
    "modified-weibull": lambda t, a, b, r: mp.exp(-a * t**b * mp.exp(r * t)),
    "generalized-gamma": lambda t, q, sigma, s: SURVIVAL["gamma"](
        (t / s) ** (q / sigma), q**-2, q**2
    ),
    "birnbaum-saunders": lambda t, k, s: mp.ncdf((s - t) / (k * mp.sqrt(s * t))),
    "johnson-sl": lambda t, g, d, at: mp.ncdf(-g - d * mp.log(t - at)),
    "johnson-sb": lambda t, g, d, a, b: mp.ncdf(-g - d * mp.log((t - a) / (b - t))),
    "johnson-su": lambda t, g, d, at, s: mp.ncdf(-g - d * mp.asinh((t - at) / s)),
    "pearson-i": lambda t, a, b, low, high: 1 - SURVIVAL["beta"]((t - low) / (high - low), b, a),
    # Generators, of the baseline's survival.
    "odd-burr": lambda s, a, b: (1 + ((1 - s) / s) ** a) ** -b,
    "exponentiated": lambda s, a: 1 - (1 - s) ** a,
    "marshall-olkin": lambda s, a: a * s / (1 - s + a * s),
    "beta": lambda s, a, b: mp.betainc(b, a, 0, s, regularized=True),
    "kumaraswamy": lambda s, a, b: (1 - (1 - s) ** a) ** b,
    "gamma:": lambda s, a: SURVIVAL["gamma"](-mp.log(s), a, 1),
    "transmuted": lambda s, r: s * (1 - r * (1 - s)),
    "topp-leone": lambda s, a: 1 - (1 - s**2) ** a,
    "alpha-power": lambda s, a: (a - a ** (1 - s)) / (a - 1),
    "poisson": lambda s, r: mp.expm1(r * s) / mp.expm1(r),
    "mcdonald": lambda s, a, b, c: SURVIVAL["beta"](1 - (1 - s) ** c, a, b),
    "hazard-weibull": lambda s, k, scale: SURVIVAL["weibull"](-mp.log(s), k, scale),
    "log-odds-scipy.logistic": lambda s, at, k: 1 / (1 + mp.exp((mp.log(1 / s - 1) - at) / k)),
    "odds-gamma": lambda s, k, scale: SURVIVAL["gamma"]((1 - s) / s, k, scale),
}


def reference_survival(model, values):
    """For a family that is not listed above, None: its density is then the reference."""
    *generator, baseline = model.split(":")
    if not SURVIVAL.keys() >= {*generator, baseline}:
        return None
    values, split = list(map(mp.mpf, values)), -len(BASELINES[baseline].names)
    if model in ON_UNIT_INTERVAL:  # the generator, on a uniform baseline
        return lambda t: SURVIVAL[model](1 - t, *values)
    if not generator:
        return lambda t: SURVIVAL[baseline](t, *values)
    outer = SURVIVAL.get(f"{generator[0]}:", SURVIVAL[generator[0]])
    return lambda t: outer(SURVIVAL[baseline](t, *values[split:]), *values[:split])


def test_far_tails_against_mpmath(model):
    law = typical(model)
    early, late = law.ppf(1e-60 if law.support()[0] == 0 else 1e-9), law.isf(1e-120)
    late = late if law.support()[1] == np.inf else law.isf(1e-30)
    late = 1 - 1e-9 if model in ON_UNIT_INTERVAL else late
    survival = reference_survival(model, law.parameters.values())
    if survival is None:
        edges = late + np.r_[0, np.geomspace(1e-6, 1e12, 60)] / law.hazard(late)
        areas = integrate.tanhsinh(
            lambda t: np.exp(law.logpdf(t) - law.logsf(late)), edges[:-1], edges[1:], atol=1e-12
        )
        assert areas.integral.sum() == pytest.approx(1, rel=1e-6)
        return
    with mp.workdps(480):
        for t in (early, late):
            x = mp.mpf(float(t))
            density = (survival(x) - survival(x * (1 + mp.mpf("1e-20")))) / (x * mp.mpf("1e-20"))
            assert law.logsf(t) == pytest.approx(float(mp.log(survival(x))), rel=1e-9, abs=0)
            assert law.logcdf(t) == pytest.approx(float(mp.log(1 - survival(x))), rel=1e-9, abs=0)
            assert law.logpdf(t) == pytest.approx(float(mp.log(density)), rel=1e-9)


@pytest.mark.parametrize("censor", [False, True])
@np.errstate(all="ignore")
def test_derivatives_against_plain_differences(model, censor):
    """The optimiser's derivatives, exact or extrapolated, at a point that is no maximum."""
    law, family = typical(model), find_family(model)
    time, event = censored(law, 60, 1)
    threshold = np.array([3.0]) if family.index(Role.THRESHOLD) else None
    problem = Likelihood(
        family, Observations.of(la.Sample(time, event | (not censor))), {}, threshold
    )
    point, row, free = problem.point_at(law.parameters) - 0.03, np.zeros(1, dtype=int), problem.free

    def value(offset):
        return problem.value(point + offset, row)[0]

    steps = 1e-4 * np.eye(len(free))
    gradient = [(value(a) - value(-a)) / 2e-4 for a in steps]
    hessian = [
        [(value(a + b) - value(a - b) - value(b - a) + value(-a - b)) / 4e-8 for a in steps]
        for b in steps
    ]
    found = [Problem.local(problem, point, row, free)]
    assert problem.exact == ("scipy" not in model and model != "pearson-iv")
    if problem.exact:
        found.append(problem.derivatives(point, row))
        settled = problem.local(point, row, free)
        assert settled.value == pytest.approx(problem.value(settled.point, row), rel=1e-12)
        assert settled.value >= value(0) - 1e-10
    for local in found:
        assert local.value[0] == pytest.approx(value(0), rel=1e-12)
        assert local.gradient[0] == pytest.approx(np.array(gradient), rel=1e-5, abs=1e-5)
        assert local.hessian[0] == pytest.approx(np.array(hessian), rel=1e-4, abs=1e-3)


def test_parameters_are_recovered_from_a_large_censored_sample(model):
    law = typical(model)
    # In these, another parameter does the same work.
    fixed = {
        name: law.parameters[name]
        for name in law.parameters.keys() & {"log_odds_location", "hazard_scale"}
    }
    has_slow_cdf = model.startswith(("pearson", "mcdonald", "beta:", "generalized-lambda"))
    n = 1000 if has_slow_cdf else 3000
    fit = la.fit(la.Sample(*censored(law, n, 2)), model, fixed=fixed)
    assert fit.status == "ok"
    for name, truth in law.parameters.items():
        error = np.nan_to_num(fit.standard_errors[name], nan=0.01)  # a threshold has none
        assert abs(fit.parameters[name] - truth) < 4 * error


def test_fit_ignores_the_time_unit_the_row_order_and_grouping(model):
    if model in ("lindley", *ON_UNIT_INTERVAL):
        pytest.skip("this family has no scale")
    time, event = censored(typical(model), 300, 3)
    time, event = np.r_[time, time[:20]], np.r_[event, event[:20]]
    base = la.fit(la.Sample(time, event), model)
    counts = np.r_[np.full(20, 2), np.ones(280)]
    for unit in (1e-9, 1e7):
        other = la.fit(la.Sample(unit * time[299::-1], event[299::-1], count=counts[::-1]), model)
        assert other.status == base.status
        assert other.loglik + base.events * np.log(unit) == pytest.approx(base.loglik, abs=1e-6)
        shares = [0.01, 0.5, 0.9]
        assert other.distribution.ppf(shares) == pytest.approx(
            unit * base.distribution.ppf(shares), rel=1e-4
        )
        for p in find_family(model).parameters if base.status == "ok" else ():
            if not find_family(model).scaling:
                factor = unit if p.role in TIMES else 1
                assert other.parameters[p.name] / factor == pytest.approx(
                    base.parameters[p.name], rel=1e-4
                )


def test_mean_is_the_area_under_the_survival_curve(model):
    law = typical(model)
    start, cut = max(law.support()[0], float(law.ppf(1e-13))), float(law.ppf(0.9))
    area = start + integrate.quad(law.sf, start, cut, epsabs=1e-12, points=law.ppf([1e-6, 1e-3]))[0]
    assert law.incomplete_moment(1, cut) + cut * law.sf(cut) == pytest.approx(area, rel=1e-8)
    whole = law.incomplete_moment(1, cut) + law.conditional_moment(1, cut) * law.sf(cut)
    assert law.mean() == pytest.approx(whole, rel=1e-8)
