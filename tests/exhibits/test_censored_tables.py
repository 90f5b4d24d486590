"""Making and auditing tables of censored simulations, with exact laws for the printed numbers."""

import csv

import numpy as np
import pytest
from scipy import stats

import lifeaudit as la

RATE = "model: 'F = 1 - exp(-λ*x)', common: {λ: 2}, replications: 2000"
FAILURES = {20: 12, 40: 25, 80: 60}
TYPE_2 = ", ".join(f"{{type-2: {r}, n: {n}}}" for n, r in FAILURES.items())
PROGRESSIVE = ", ".join(f"{{progressive: [{n - r}, 0*{r - 1}]}}" for n, r in FAILURES.items())


@pytest.fixture
def checked(paper):
    def run(table, settings):
        study = f"exhibits:\n  t: {{kind: simulation, printed: t.csv, {settings}}}"
        return la.check(paper(study, table))

    return run


def outcomes(result):
    return {cell["cause"] or cell["verdict"] for cell in result.to_dict()["cells"]}


def exact_table(rate=2, mse_factor=1):
    """After r failures the estimate of an exponential rate is r over a gamma variate."""
    lines = ["n,Mean,Bias,MSE"]
    for n, failures in FAILURES.items():
        law = stats.invgamma(failures, scale=failures * rate)
        bias = law.mean() - rate
        lines.append(f"{n},{law.mean():.4f},{bias:.4f},{(law.var() + bias**2) * mse_factor:.4f}")
    return "\n".join(lines)


@pytest.mark.parametrize("schemes", [TYPE_2, PROGRESSIVE])
def test_an_exact_table_passes_under_its_scheme(checked, schemes):
    assert outcomes(checked(exact_table(), f"{RATE}, censoring: [{schemes}]")) == {"consistent"}


def test_it_does_not_pass_for_complete_samples(checked):
    assert checked(exact_table(), RATE).findings


def test_one_scheme_is_picked_out_of_a_table_of_several(checked):
    table = "n,Censoring,MSE\n20,20%,0.3429\n20,40%,0.5091"  # exact for 16 and 12 failures
    result = checked(table, f"{RATE}, censoring: {{type-2: 12}}, columns: {{40%: '', 20%: ignore}}")
    assert [(cell["printed"], cell["verdict"]) for cell in result.to_dict()["cells"]] == [
        ("0.5091", "consistent")
    ]


def test_other_true_values_are_found(checked):
    result = checked(exact_table(rate=3), f"{RATE}, censoring: [{TYPE_2}]")
    assert "other_true_values" in outcomes(result)
    assert "right for λ = 3" in " ".join(finding.text for finding in result.findings)


def test_the_bound_is_that_of_the_censored_test(checked):
    # A complete sample would give 4/200, which is not five times this.
    result = checked("n,MSE\n200,0.0137", f"{RATE}, censoring: {{type-2: 20}}")
    assert outcomes(result) == {"below_information"}
    assert "inverse information, 0.2" in result.to_dict()["cells"][0]["detail"]


def test_a_share_censored_is_tried_with_the_usual_times(checked):
    rng, limit = np.random.default_rng(5), 1.5
    lifetimes, limits = rng.weibull(6, (4000, 60)), rng.uniform(0, limit, (4000, 60))
    assert (lifetimes > limits).mean() == pytest.approx(0.62, abs=0.01)
    fits = la.fit_many(np.minimum(lifetimes, limits), "weibull", event=lifetimes <= limits)
    table = f"n,MSE(scale)\n60,{np.mean((fits.parameters['scale'] - 1) ** 2):.6f}"
    settings = "model: weibull, common: {shape: 6, scale: 1}, replications: 4000, censoring: "
    result = checked(table, settings + "{random: 0.62}")
    assert outcomes(result) == {"consistent"}
    assert "at times that are uniform" in " ".join(result.notes)
    assert checked(table, settings + "{random: 0.62, times: proportional}").findings


@pytest.mark.parametrize(
    ("title", "settings", "reason"),
    [
        ("Results for censored samples,,,\n", "", "speaks of censoring"),
        ("", "censoring: [{type-2: 10}, {type-2: 15}]", "which of `censoring`"),
        ("", "censoring: {type-2: 100}", "units cannot give 100 failures"),
        ("", "censoring: {progressive: [1, 1]}", "only for n = 4"),
        ("", "censoring: {type-1: 1}, methods: wls", "papers differ"),
    ],
)
def test_what_is_not_settled_is_not_judged(checked, title, settings, reason):
    with pytest.raises(la.InputError, match=reason):
        checked(title + exact_table(), f"{RATE}, {settings}")


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ("censoring: 0.2", "one scheme, such as"),
        ("censoring: {type-1: 1, random: 0.2}", "one scheme, such as"),
        ("censoring: {type-3: 1}", "did you mean type-"),
        ("censoring: {random: 20}", "above 0 and below 1"),
        ("censoring: {type-2: 0.8}", "whole number"),
        ("censoring: {type-2: 30}", "25 units cannot give 30"),
        ("censoring: {type-1: -1}", "next to none"),
        ("censoring: {progressive: [1, -2]}", "whole numbers"),
        ("censoring: {progressive: []}", "from 2 to"),
        ("censoring: {progressive: [1, 2]}, n: 20", "no scheme for n = 20"),
        ("censoring: {type-2: 9, times: uniform}", "only for `random`"),
        ("censoring: {type-2: 9}, methods: [mle, moments]", "moments cannot take censored"),
    ],
)
def test_a_wrong_setting_is_refused_with_its_line(paper, replicated, settings, message):
    with pytest.raises(la.InputError, match=f"line 2: .*{message}"):
        replicated(paper(f"exhibits:\n  t: {{kind: simulation, {RATE}, {settings}}}"))


def test_a_table_is_made_with_a_row_for_each_scheme(paper, replicated, tmp_path):
    (tmp_path / "results/paper/simulations").mkdir(parents=True)
    schemes = "[none, {type-2: 10}, {progressive: [15, 0*4]}]"
    settings = f"model: exponential, at: {{scale: 1}}, n: 20, show: mse, censoring: {schemes}"
    results = replicated(paper(f"exhibits:\n  t: {{kind: simulation, {settings}}}"))
    with (results / "tables/t.csv").open(encoding="utf-8") as file:
        mse = [float(row["mse"]) for row in csv.DictReader(file)]
    assert mse == pytest.approx([1 / 20, 1 / 10, 1 / 5], rel=0.15)
    assert "failure number 10" in (results / "tables/t.tex").read_text(encoding="utf-8")
