"""A program written against release 7c61bbc, with every name that it adds to program.py's.

Run by that release from the project's root, it printed answers.json. Change neither file, unless
an answer proves to be wrong. Of whatever is random, and of every sentence, only the shape is kept.
"""

import io
import json
import pickle
import tempfile
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from scipy import stats

import lifeaudit as la
from lifeaudit.audit.cells import Cell, Slip
from lifeaudit.audit.printed import Printed
from lifeaudit.audit.verdicts import judge
from lifeaudit.distributions import catalogue, registry

STUDY = Path("tests/release/7c61bbc/stored/valves")
BASELINES = {
    "generalized-exponential3": "shape scale location",
    "lindley": "theta",
    "lomax": "shape scale",
    "gompertz": "shape scale",
    "frechet": "shape scale",
    "dagum": "shape power scale",
    "generalized-pareto": "shape scale",
    "inverse-gaussian": "shape scale",
    "modified-weibull": "level shape rate",
    "generalized-gamma": "q sigma scale",
    "birnbaum-saunders": "shape scale",
    "johnson-sl": "gamma delta location",
    "johnson-sb": "gamma delta lower upper",
    "johnson-su": "gamma delta location scale",
    "skew-normal": "shape location scale",
    "generalized-lambda": "left right location scale",
    "lognormal-pareto": "shape scale",
}
GENERATORS = {
    "gamma": "a",
    "transmuted": "r",
    "topp-leone": "power",
    "alpha-power": "alpha",
    "poisson": "theta",
    "mcdonald": "a b c",
}
COMPOSITIONS = {
    "hazard-weibull:lomax": "hazard_shape hazard_scale shape scale",
    "log-odds-scipy.logistic:lomax": "log_odds_location log_odds_scale shape scale",
    "log-hazard-scipy.logistic:lomax": "log_hazard_location log_hazard_scale shape scale",
    "cdf-F = x^a; 0 < x < 1:weibull": "cdf_a shape scale",
    "odds-weibull:exponentiated:pareto": "odds_shape odds_scale power shape scale",
    "scaled:lindley": "theta scale",
    "transmuted:F = 1 - exp(-λ*x)": "r λ",
}
FORMULAS = {
    "F = 1 - (1 - (1 - exp(-(λ*x)^c))^a)^b": "λ c a b",
    "S = (1 + x/s)**(-a)": "s a",
    "H = a*t + b*t^2/2": "a b",
    "h = a + b*x": "a b",
    "f = θ^2/(1 + θ)*(1 + x)*exp(-θ*x)": "θ",
    "Q = s*(u/(1 - u))^c": "s c",
    "G = 1 - exp(-(x/s)^k)\nF = (1 + r)*G - r*G^2\n-1 <= r <= 1": "r s k",
    "F = 1 - exp(-lambda*x^beta - gamma*x)": "lambda beta gamma",
    "F = Phi((x - μ)/σ); -inf < μ < inf; -inf < x < inf": "μ σ",
    "F = p*erf(sqrt(x/s)) + (1 - p)*2/pi*atan(x/s); 0 < p < 1": "p s",
    "F = gammainc(a, ln(1 + x))*betainc(a, b, tanh(x))": "a b",
    "f = x^(a - 1)*exp(-x)/gamma(a)": "a",
    "f = x^(a - 1)*(1 + x)^(-a - b)/beta(a, b)": "a b",
    "H = ifelse(x < θ, a*x, a*θ + b*(x - θ))": "θ a b",
}
FUNCTIONS = "sin tan sinh asin acos arctan arcsin arccos asinh atanh cos cosh log"


def bearings():
    return la.read("data/ball_bearings.csv")


def axes():
    return Figure().subplots()


def pick(thing, names):
    return {name: getattr(thing, name) for name in names.split()}


def frame(table):
    """A data frame by its columns, so that it may gain more."""
    return {"index": list(table.index), **table.to_dict("list")}


def values_of(model, names):
    """The cdf and the density at 1.6, with the parameters at 0.7, 1.1, 1.5, ..."""
    values = {name: 0.7 + 0.4 * i for i, name in enumerate(names.split())}
    law = la.distribution(model, **values)
    return [law.cdf(1.6), law.pdf(1.6)]


def models():
    generated = {f"{name}:weibull": f"{own} shape scale" for name, own in GENERATORS.items()}
    named = BASELINES | generated | COMPOSITIONS
    return {
        **{model: values_of(model, names) for model, names in named.items()},
        "generalized-lambda-rs": la.distribution(
            "generalized-lambda-rs", lambda1=1, lambda2=-0.2, lambda3=-0.13, lambda4=-0.15
        ).cdf(1.6),
        "listed": [
            "lomax" in catalogue.BASELINES,
            "transmuted" in catalogue.GENERATORS,
            "weibull" in registry.BASELINES,
            callable(catalogue.Entry),
        ],
        "new style": la.fit(bearings(), stats.Normal).parameters,
    }


def formulas():
    constants = " + ".join(f"{name}(0.5)" for name in FUNCTIONS.split())
    return {
        **{formula: values_of(formula, names) for formula, names in FORMULAS.items()},
        "bounded": la.distribution("F = (x/θ)^a; 0 < x < θ", a=2, θ=3).support(),
        "functions": values_of(f"H = a*x*({constants})/9", "a"),
        "limit": la.distribution("F = (α^(1 - exp(-x)) - 1)/(α - 1)", α=1).cdf(1),
    }


def fits():
    sample = la.read("data/device_failures.csv")
    typed = la.fit(sample, "F = 1 - exp(-(λ*x)^k)", start={"λ": 0.02, "k": 10})
    edge, weibull = la.fit(sample, "lomax"), la.fit(bearings(), "weibull")
    stored = pickle.loads(pickle.dumps(typed)).to_dict()
    ranking = la.rank((la.fit(sample, name) for name in ("gamma", "weibull")), by="bic")
    value, low, high = weibull.survival(t=50, level=0.9)
    return {
        **pick(typed, "model method has_estimate n_parameters profilable lower_bound"),
        "stored": {key: stored[key] for key in stored if key != "notes"},
        "summary": frame(typed.summary(level=0.9)),
        "wald": typed.wald_intervals(level=0.9, log=True),
        "estimate": [value, low, high, pick(weibull.quantile(p=0.1, level=0.9), "value low high")],
        "hazard": weibull.hazard(t=50, level=0.9),
        "plot": typed.plot(ax=axes(), level=0.9, color="black").has_data(),
        "edge": pick(edge, "status limits lower_bound"),
        "shifted": la.fit(bearings(), "S = exp(-((x - μ)/s)^k); x > μ").loglik,
        "ranking": [ranking.by, ranking[0][0].model, frame(ranking.summary())],
        "test": pick(
            la.likelihood_ratio_test(null=la.fit(bearings(), "exponential"), alternative=weibull),
            "statistic df p_value",
        ),
        "statistics": la.goodness_statistics(data=bearings(), law=weibull.distribution),
        "goodness": pick(
            la.goodness_of_fit(fit=weibull, resamples=9, progress=lambda done: None), "ks resamples"
        ),
    }


def estimators():
    methods = ("mps", "cramer-von-mises", "anderson-darling")
    rows = np.arange(1.0, 25).reshape(3, 8) ** 1.5
    many = la.fit_many(times=rows, model="S = exp(-(x/s)^k)", method="mps", fixed={"k": 2})
    likeliest = la.fit_many(rows, "weibull")
    return {
        **{name: la.fit(bearings(), "weibull", method=name).parameters for name in methods},
        "many": pick(many, "status parameters n"),
        "likeliest": pick(likeliest, "events loglik aic aicc bic hqic standard_errors"),
    }


def samples():
    late = la.Sample([31, 45, 52, 60, 71], event=[1, 1, 0, 1, 1], entry=[0, 20, 25, 40, 10])
    bounds = la.Sample.from_bounds(
        [1, 2, 4], [2, 2, np.inf], count=[3, 5, 2], covariates={"z": [0, 1, 1]}, entry=[0, 1, 0]
    )
    late.require_right_censored("this program", entry=True)
    bearings().require_no_entry("this program")
    return {
        "late": [late.late_entries, la.fit(late, "exponential").parameters],
        "at risk": la.kaplan_meier(late).at_risk,
        "bounds": pick(bounds, "n events exact running bracketed lower upper count entry"),
        "select": late.select(late.lower > 50).n,
        "same": la.Sample([5, 3, 3]).same_lifetimes(la.Sample([3, 5], count=[2, 1])),
    }


def read(text, **options):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "data.csv").write_text(text, encoding="utf-8")
        return pick(la.read(path=Path(folder, "data.csv"), **options), "lower upper count n events")


def reading():
    dates = "a,b,c\n01/02/2024,11/02/2024,\n03/02/2024,,05/03/2024\n02/02/2024,09/02/2024,\n"
    table = pd.read_csv(io.StringIO("hours,state,joined\n310,F,5\n520,F,0\n800,S,90\n"))
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        read("time,event\n3,1\n,1\n8,0\n")
    with warnings.catch_warnings(action="ignore", category=la.DataWarning):
        in_hours = la.read(pd.Series(pd.to_timedelta([1, 2], unit="D")))
    return {
        "frame": pick(la.read(table, entry="joined"), "n events entry"),
        "series": la.read(table["hours"]).n,
        "timedelta": in_hours.lower,
        "dates": read(dates, start="a", end="b", until="c", date_order="dmy"),
        "until": read(
            dates, start="a", end="b", until="2024-03-01", date_order="dmy", ignore=["c"]
        ),
        "tallies": read("t,a,b\n5,2,1\n9,1,3\n", time="t", n_failed="a", n_censored="b"),
        "footer": read("time\n3\n5\n9\n40\n", footer=1, entry="none"),
        "signs": read("time\n<0.75\n3\n6200*\n6300+\n>6400\n"),
        "filled": read("time,why\n3,worn\n5,\n9,bent\n", event="why", failure="filled"),
        "list": read("1.5 2.5\n3.5 4.5\n", time="all", delimiter="space"),
        "warning": [warning.category is la.DataWarning for warning in caught],
    }


def without_a_model():
    curve = la.kaplan_meier(data=la.Sample([1, 2, 2, 4, 6], [1, 1, 1, 0, 1]), level=0.9)
    table = la.life_table([2, 3], [4, 1], n=10)
    return {
        **pick(curve, "time at_risk failed survival standard_error low high mass complete notes"),
        "methods": [curve.cdf(2), curve.mean(), curve.moment(2), curve.plot(axes()).has_data()],
        "summary": frame(curve.summary()),
        "life table": pick(table, "at_risk effective_at_risk conditional_survival standard_error"),
    }


def regression():
    voltage = la.read("data/voltage.csv", covariates=["kv"])
    fit = la.fit(voltage, "weibull")
    return {
        "summary": frame(fit.summary()),
        "formula": la.fit(voltage, "S = exp(-(x/s)^k)").parameters,
        "cox_snell": [points[:3] for points in fit.cox_snell()],
        "survival": fit.survival(1000, covariates={"kv": 55}),
        "plots": [
            fit.plot_cox_snell(ax=axes()).has_data(),
            fit.plot(axes(), covariates={"kv": 55}).has_data(),
            la.fit(voltage, "cox").plot(axes()).has_data(),
        ],
    }


def distributions():
    law = la.distribution("gamma", shape=2, scale=1)
    at_one = pick(law, "logcdf logsf log_cumulative_hazard")
    return {
        **pick(law, "model parameters"),
        **{name: method(1) for name, method in at_one.items()},
        "moments": [law.std(), law.mgf(0.5), law.mgf(1), law.incomplete_moment(1, t=1)],
        "progressive": law.progressive_rvs([2, 0, 3], size=5, random_state=1).shape,
    }


def renewal():
    law = la.distribution("weibull", shape=2, scale=10)
    count = la.renewal_count(distribution=stats.Uniform(a=2, b=9), t=24, tolerance=1e-6)
    estimates = la.estimate_renewal(
        bearings(), t=[100, 200], model="S = exp(-(x/s)^k)", resamples=0, progress=lambda done: None
    )
    return {
        "chances": [count.pmf([3, 4, 5]), count.cdf(5), count.sf(3)],
        "count": [count.mean(), count.var(), count.std(), count.spares(0.99), count.normal_limit()],
        "equation": la.solve_renewal_equation(law, a=lambda t: law.sf(t + 1), t=[12, 24]),
        "std": estimates.std(),
        "spares": estimates.spares(0.99),
        "counts": [one.mean() for one in estimates.counts["kaplan_meier"]],
    }


def verdicts(result):
    """Each number's verdict, under its exhibit, row and column."""
    cells = result.summary().set_index(["exhibit", "row", "column"])
    return {" | ".join(place): verdict for place, verdict in cells["verdict"].items()}


def check_of_a_table():
    result = la.check(
        source=STUDY / "table_3.tex",
        data=la.read(STUDY / "bench.csv"),
        models={
            "W": "F = 1 - exp(-(λ*x)^β)",
            "Ga": "F = gammainc(β, λ*x)",
            "LL": "S = 1/(1 + (λ*x)^β)",
        },
        columns={"Value": "neg_loglik"},
        best="W",
        decimal=".",
        sheet=None,
    )
    finding = result.findings[0]
    sentences = [finding.text, result.headline, result.all_clear, repr(result)]
    return {
        **pick(result, "material counts unchecked warnings formulas"),
        "verdicts": verdicts(result),
        "tables": len(result.tables),
        "finding": [finding.size, isinstance(finding.rows, list)],
        "sentences": all(isinstance(text, str) for text in [*sentences, *result.notes]),
        "columns": dict.fromkeys(result.summary().columns),
        "keys": dict.fromkeys(result.to_dict()),
        "html": result.to_html()[:15],
    }


def judging():
    printed = Printed("2.50", "exact")
    wrong = judge(printed=printed, cell=Cell(7.31), evidence=[Slip("another_recipe", 2.5)])
    return {
        "right": pick(judge(printed, Cell(2.503)), "verdict recomputed"),
        "wrong": pick(wrong, "verdict recomputed replicated cause size"),
        "no cause": judge(printed, Cell(7.31)).verdict,
    }


PARTS = [models, formulas, fits, estimators, samples, reading, without_a_model, regression]
PARTS += [distributions, renewal, check_of_a_table, judging]


def plain(answer):
    """As it would be after a trip through JSON."""
    return json.loads(json.dumps(answer, default=lambda value: value.tolist()))


if __name__ == "__main__":
    warnings.simplefilter("error")
    answers = {part.__name__: plain(part()) for part in PARTS}
    answers["check_of_the_study"] = verdicts(la.check(STUDY))
    print(json.dumps(answers, indent=1, ensure_ascii=False))
