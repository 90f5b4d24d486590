"""Formulas as models: fitted in any unit, with bounds, covariates and every estimator."""

import json

import numpy as np
import pytest
from scipy import optimize, stats

import lifeaudit as la
from lifeaudit.distributions.display import derived
from lifeaudit.distributions.registry import BASELINES, find_family
from lifeaudit.estimation.information import observed_information

WEIBULLS = [
    "F = 1 - exp(-a*x^b)",
    "S = exp(-exp((log(x) - μ)/σ)); -inf < μ < inf",
    "h = a*x^(b - 1)",
    "f = c*λ^c*x^(c - 1)*exp(-(λ*x)^c)",
    "Q = s*(-log(1 - u))^(1/k)",
]


def mixed_censoring():
    time = np.random.default_rng(1).weibull(2.5, 40)
    lower, upper = time.copy(), time.copy()
    upper[:8], lower[8:12], lower[12:16] = np.inf, 0, time[12:16] * 0.8
    return lower, upper


@pytest.mark.parametrize("formula", WEIBULLS)
@pytest.mark.parametrize("unit", [1e-3, 1e6])
def test_any_form_in_any_unit_under_any_censoring(formula, unit):
    sample = la.Sample.from_bounds(*(unit * x for x in mixed_censoring()))
    fit, known = la.fit(sample, formula), la.fit(sample, "weibull")
    assert (fit.status, fit.loglik) == ("ok", pytest.approx(known.loglik, abs=1e-7))
    assert fit.quantile(0.1) == pytest.approx(known.quantile(0.1), rel=1e-4)


@pytest.mark.parametrize(
    ("formula", "law"),
    [
        ("F = Phi((x - μ)/σ); -inf < x < inf", stats.norm),
        ("F = exp(-exp(a - b*x)); -inf < x < inf; -inf < a < inf", stats.gumbel_r),
        ("Q = m + s*log(u/(1 - u))", stats.logistic),
    ],
)
@pytest.mark.parametrize("unit", [1e-3, 1e6])
def test_the_real_line(formula, law, unit):
    x = unit * np.random.default_rng(1).normal(50, 1, 60)
    fit = la.fit(x, formula)
    best = law.logpdf(x / unit, *law.fit(x / unit)).sum() - 60 * np.log(unit)
    assert (fit.status, fit.loglik) == ("ok", pytest.approx(best, abs=1e-5))


@pytest.mark.parametrize("unit", [1e-3, 1, 1e6])
def test_lindley_has_no_scale_and_a_closed_form(unit):
    x = unit * np.random.default_rng(1).gamma(1.5, size=50)
    theta = (1 - x.mean() + np.sqrt((x.mean() - 1) ** 2 + 8 * x.mean())) / (2 * x.mean())
    for model in ("lindley", "f = θ^2/(1 + θ)*(1 + x)*exp(-θ*x)"):
        assert [*la.fit(x, model).parameters.values()] == pytest.approx([theta], rel=1e-6)


def test_a_maximum_on_a_bound(data):
    sample = data("guinea_pigs")
    fit = la.fit(sample, "S = exp(-(x/s)^k); 0.5 <= k <= 1")
    assert (fit.status, fit.limits, fit.lower_bound) == ("boundary", {"k": 1}, False)
    assert fit.loglik == pytest.approx(la.fit(sample, "exponential").loglik, abs=1e-8)
    held = la.fit(sample, "S = exp(-(x/s)^k); 0.5 <= k <= 1", fixed={"k": 1})
    assert (held.status, held.loglik) == ("ok", pytest.approx(fit.loglik))
    assert la.fit(sample, "S = exp(-(x/s)^k); k > 2").limits == {"k": 2}
    with pytest.raises(la.InputError, match=r"0.5 <= k <= 1"):
        la.distribution("S = exp(-(x/s)^k); 0.5 <= k <= 1", k=2, s=1)


def test_supports_that_depend_on_parameters(data):
    sample = data("ball_bearings")
    x = sample.lower
    for formula, name in [
        ("F = 1 - (θ/x)^k; x > θ", "pareto"),
        ("F = 1 - exp(-((x - μ)/σ)^k); x > μ", "weibull3"),
        ("F = 1 - exp(-((x - μ)/σ)^k)", "weibull3"),
    ]:
        assert la.fit(sample, formula).loglik == pytest.approx(la.fit(sample, name).loglik)
    power = la.fit(sample, "F = (x/θ)^a; 0 < x < θ")
    assert (power.status, power.limits) == ("boundary", {"θ": x.max()})
    assert power.parameters["a"] == pytest.approx(1 / np.log(x.max() / x).mean(), rel=1e-6)
    kept = la.fit(sample, "F = 1 - (θ/x)^k; x > θ", fixed={"θ": x.min()})
    assert kept.parameters["k"] == pytest.approx(1 / np.log(x / x.min()).mean())
    with pytest.raises(la.InputError, match="not inside the model's support, 0 to 1"):
        la.fit(sample, "F = x^a; 0 < x < 1")


def test_a_support_that_the_formula_only_implies():
    formula, known = "F = 1 - (1 - k*x/θ)^(1/k); -inf < k < inf", stats.genpareto(-0.3, scale=6)
    law = la.distribution(formula, k=0.3, θ=6)
    assert law.support() == pytest.approx((0, 20))
    assert (law.cdf(25), law.pdf(25), law.mean()) == (1, 0, pytest.approx(known.mean()))
    x = known.rvs(80, random_state=1)
    data = stats.CensoredData(x[2:], interval=[[x[0], 100]], right=[x[1]])
    shape, _, scale = stats.genpareto.fit(data, floc=0)
    assert [*la.fit(data, formula).parameters.values()] == pytest.approx([-shape, scale], rel=1e-3)


@pytest.mark.parametrize(
    ("model", "values"),
    [
        ("F = (α^(1 - exp(-x/s)) - 1)/(α - 1)", {"α": 1, "s": 2}),
        ("generalized-pareto", {"shape": 0, "scale": 2}),
        ("poisson:exponential", {"theta": 0, "scale": 2}),
        ("h = a + b*x; b >= 0", {"a": 0.5, "b": 0}),
    ],
)
def test_a_limit_is_taken_where_a_formula_is_zero_over_zero(model, values):
    assert la.distribution(model, **values).sf([0.1, 9]) == pytest.approx(np.exp([-0.05, -4.5]))


@pytest.mark.parametrize("formula", WEIBULLS)
def test_covariates_multiply_the_time(data, formula):
    sample = data("voltage", covariates=["kv"])
    fit, known = la.fit(sample, formula), la.fit(sample, "weibull")
    assert (fit.status, fit.loglik) == ("ok", pytest.approx(known.loglik, abs=1e-6))
    assert fit.parameters["kv"] == pytest.approx(known.parameters["kv"], rel=1e-4)
    assert fit.standard_errors["kv"] == pytest.approx(known.standard_errors["kv"], rel=1e-3)
    at_zero = la.distribution(formula, **{k: x for k, x in fit.parameters.items() if k != "kv"})
    assert at_zero.median() == pytest.approx(known.distribution_at({"kv": 0}).median(), rel=1e-3)
    assert fit.distribution.sf(500) == pytest.approx(known.distribution.sf(500), rel=1e-4)
    assert fit.residuals().cox_snell == pytest.approx(known.residuals().cox_snell, rel=1e-3)


@pytest.mark.parametrize("formula", [WEIBULLS[0], WEIBULLS[2], WEIBULLS[4]])
def test_generators_and_batches_and_renewal(data, formula):
    sample = data("guinea_pigs")
    assert la.fit(sample, f"exponentiated:{formula}").loglik == pytest.approx(
        la.fit(sample, "exponentiated:weibull").loglik, abs=1e-6
    )
    times = 1e3 * np.random.default_rng(1).weibull(2, (20, 30))
    assert la.fit_many(times, formula).loglik == pytest.approx(la.fit_many(times, "weibull").loglik)
    ours, known = (la.fit(sample, x).distribution for x in (formula, "weibull"))
    assert la.renewal_function(ours, 300) == pytest.approx(
        la.renewal_function(known, 300), rel=1e-5
    )


def objective(method, cdf, pdf):
    n, i = len(cdf), np.arange(1, len(cdf) + 1)
    if method == "mps":
        steps = np.diff(np.r_[0, cdf, 1])
        return -np.log(np.where(steps > 0, steps, np.r_[pdf, 1])).sum()
    if method == "anderson-darling":
        return -n - np.mean((2 * i - 1) * np.log(cdf * (1 - cdf[::-1])))
    return 1 / (12 * n) + ((cdf - (2 * i - 1) / (2 * n)) ** 2).sum()


@pytest.mark.parametrize("method", ["mps", "anderson-darling", "cramer-von-mises"])
@pytest.mark.parametrize("model", ["gamma", "scipy.gamma"])
def test_estimators_against_their_definitions(data, method, model):
    x = np.sort(data("guinea_pigs").lower)  # it has ties

    def cost(point):
        law = stats.gamma(np.exp(point[0]), scale=np.exp(point[1]))
        return objective(method, law.cdf(x), law.pdf(x))

    best = optimize.minimize(cost, [0.7, 4], method="Nelder-Mead", options={"xatol": 1e-7})
    found = la.fit(x[::-1], model, method=method)
    assert [*found.parameters.values()] == pytest.approx(np.exp(best.x), rel=1e-5)


@pytest.mark.parametrize("method", ["mps", "anderson-darling", "cramer-von-mises", "ls", "wls"])
def test_estimators_are_consistent_under_censoring_and_in_batches(method):
    rng = np.random.default_rng(1)
    life, limit = (10 * rng.weibull(2, (40, 400))).round(2) + 0.005, rng.uniform(0, 30, (40, 400))
    time, event = np.minimum(life, limit), life <= limit
    fits = la.fit_many(time, WEIBULLS[4], event=event, method=method)
    assert [x.mean() for x in fits.parameters.values()] == pytest.approx([10, 2], rel=0.03)
    single = la.fit(la.Sample(time[3], event[3]), "weibull", method=method)
    assert single.parameters["shape"] == pytest.approx(fits.parameters["k"][3], rel=1e-5)


def test_spacings_give_an_estimate_where_the_likelihood_has_no_bound():
    x = 5 + np.random.default_rng(1).weibull(0.6, 200)
    assert la.fit(x, "weibull3").status == "unbounded"
    found = la.fit(x, "weibull3", method="mps").parameters
    assert (found["shape"], found["location"]) == pytest.approx((0.6, 5), abs=0.06)


def test_information_at_any_point():
    x = np.array([0.5, 1.0, 4.0])
    formula, r = "F = Phi((log(x) - μ)/σ); -inf < μ < inf; 0 < σ < 5", np.log(x) + 0.3
    cross = 2 * r.sum() / 8
    assert observed_information(la.Sample(x), formula, {"μ": -0.3, "σ": 2}) == pytest.approx(
        np.array([[3 / 4, cross], [cross, 3 * r @ r / 16 - 3 / 4]])
    )
    law = la.distribution(formula, μ=-0.3, σ=2)
    assert la.expected_information(law) == pytest.approx(np.diag([1 / 4, 2 / 4]), abs=1e-9)


@pytest.mark.parametrize(
    "model", ["gied", "beta:lindley", "gamma", "odds-weibull:lomax", "lognormal"]
)
def test_the_derived_formulas_are_the_same_distribution(model):
    family = find_family(model)
    values = dict(zip(family.names, (1.7, 0.6, 1.3, 0.8), strict=False))
    law, formulas = la.distribution(model, **values), derived(family)
    assert formulas.keys() >= set("FSfhH")
    for letter, (text, _) in formulas.items():
        again = la.distribution(f"{letter} = {text}", **values)
        assert again.cdf(law.ppf([0.1, 0.9])) == pytest.approx([0.1, 0.9]), letter


@pytest.mark.parametrize(
    ("model", "letters"),
    [
        ("F = exp(1)/(exp(1) - 1)*(1 - exp(-(1 - exp(-λ*x))))", "FSfhHQ"),
        ("H = a*lambertw(x)^2", "FSfhH"),
        ("S = gammaincc(a, x)*erfc(sqrt(x))", "FSfhH"),
        ("H = log(besseli(0, a*x))", "FSfhH"),
        ("F = (1 + x/(s + abs(x)))/2; -inf < x < inf", "FSfhH"),
        ("F = 1 - exp(-u*x)", "FSfhH"),  # in its Q, u would be two things
        ("S = 1 - (1 - (x - 1)^2)^a; 0 < x < 1", "FSfhH"),  # Q would take the wrong root
    ],
)
def test_only_right_formulas_are_derived(model, letters):
    assert "".join(derived(find_family(model))) == letters


def test_the_kavya_manoharan_quantile():
    text = derived(find_family(r"F(x) = \frac{e}{e-1}(1 - e^{-(1 - e^{-\lambda x})})"))["Q"][0]
    expected = -np.log1p(np.log1p(-0.3 * (np.e - 1) / np.e)) / 2
    assert la.distribution(f"Q = {text}", λ=2).ppf(0.3) == pytest.approx(expected)


def test_the_models_command(cli):
    code, shown, _ = cli("models", "F = 1 - exp(-λ*x^p); 0 < p <= 1")
    assert code == 0
    for part in ("0 < p <= 1", "λ > 0", "H = λ*x^p", r"H(x) = \lambda x^{p}"):
        assert part in shown
    found = json.loads(cli("models", "kumaraswamy:pareto", "--json")[1])
    assert (found["support"], list(found["formulas"])) == ("x > scale", list("FSfhHQ"))
    assert all(name in cli("models")[1] for name in BASELINES)
    code, _, error = cli("fit", "data/guinea_pigs.csv", "--model", "F = 1 - exp(-x/2λ)")
    assert (code, "can mean" in error) == (2, True)


def test_the_composite_is_smooth_where_its_parts_meet():
    law = la.distribution("lognormal-pareto", shape=1.5, scale=2)
    before, at, after = law.logpdf(2 * np.exp([-1e-6, 0, 1e-6]))
    assert ((at - before) / 1e-6, (after - at) / 1e-6) == pytest.approx((-2.5, -2.5), rel=1e-4)


@pytest.mark.parametrize("q", [-0.8, -1e-5, 0, 1e-5, 0.8])
def test_prentices_form_passes_through_the_lognormal(q):
    law, x = la.distribution("generalized-gamma", q=q, sigma=0.5, scale=2), np.array([0.4, 2, 9])
    known = stats.lognorm(0.5, scale=2)
    if abs(q) > 0.1:
        known = stats.gengamma(q**-2, 2 * q, scale=2 * (q * q) ** (0.5 / q))
    for name in ("cdf", "sf", "pdf"):
        assert getattr(law, name)(x) == pytest.approx(
            getattr(known, name)(x), rel=1e-9 + 10 * abs(q) * (abs(q) < 0.1)
        )


def test_a_formula_as_the_outer_part_of_a_t_x_family():
    ours = la.distribution("cdf-F = x^A; 0 < x < 1:rayleigh", cdf_A=3, scale=2)
    assert ours.cdf(1.5) == pytest.approx(stats.rayleigh.cdf(1.5, scale=2) ** 3)


def test_a_singular_end_is_no_estimate_while_the_other_end_is_flat(data):
    """With c < 1 the likelihood grows without limit as a nears the first failure."""
    sample = data("ball_bearings")
    fit = la.fit(sample, "F = ((x - a)/(b - a))^c; a < x < b")
    assert fit.status == "unbounded" or (fit.status, fit.parameters["c"] >= 1) == ("boundary", True)


@pytest.mark.parametrize(
    ("formula", "at"),
    [
        ("G = (1 - exp(-x))^a; F = (exp(θ*G) - 1)/(exp(θ) - 1)", {"a": 2e-9, "θ": 5e8}),
        ("G = 1 - exp(-x); F = (exp(a*G^2) - 1)/(exp(a) - 1)", {"a": 3e6}),
        ("G = 1 - (1 + x)^(-k); F = 1 - (1 - G^a)^b", {"k": 3e-9, "a": 21, "b": 4e155}),
        ("S = (1 + x)^(-k)", {"k": 1e-12}),
    ],
)
def test_a_distribution_stays_one_at_remote_parameters(formula, at):
    """A fit that ends at an edge has such values, and each of these is a cdf for any."""
    family = find_family(formula)
    assert family.fault([at[name] for name in family.names], False) == ""
