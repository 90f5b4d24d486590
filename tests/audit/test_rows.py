"""Tables computed with SciPy, with known errors planted in them."""

import json
import runpy
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

import lifeaudit as la
from lifeaudit.audit.check import check_fits
from lifeaudit.audit.fits.refit import Refits, refit
from lifeaudit.audit.fits.rows import PrintedFits, context_for
from lifeaudit.audit.point_likelihoods import log_likelihoods
from lifeaudit.distributions.registry import find_family
from lifeaudit.tables.reader import read_table

X = np.round(stats.weibull_min.rvs(1.6, scale=40, size=60, random_state=3), 2)
N = len(X)
SHAPE, _, SCALE = stats.weibull_min.fit(X, floc=0)
BEST = stats.weibull_min.logpdf(X, SHAPE, scale=SCALE).sum()
RIGHT = ("reproduced", "", "", "")


@pytest.fixture
def check(tmp_path):
    def run(rows, data=X, **options):
        """`rows` has each model's printed numbers; floats get four decimals."""
        columns = list(dict.fromkeys(name for row in rows.values() for name in row))
        lines = [["Model", *columns]] + [
            [label, *(row.get(name, "-") for name in columns)] for label, row in rows.items()
        ]
        text = [";".join(x if isinstance(x, str) else f"{x:.4f}" for x in line) for line in lines]
        (tmp_path / "table.csv").write_text("\n".join(text), encoding="utf-8")
        return la.check(tmp_path / "table.csv", data, **options)

    return run


def verdicts(result, row=None):
    return {
        x["column"]: (x["verdict"], x["cause"], x["size"], x["strength"])
        for x in result.to_dict()["cells"]
        if row in (None, x["row"])
    }


def details(result):
    return {x["column"]: x["detail"] for x in result.to_dict()["cells"]}


def criteria(loglik, k=2, n=N):
    penalties = {"AIC": 2 * k, "BIC": k * np.log(n), "HQIC": 2 * k * np.log(np.log(n))}
    return {"logL": loglik} | {name: x - 2 * loglik for name, x in penalties.items()}


def weibull_errors(shape, scale):
    """From the Hessian, derived on paper."""
    z, log = (X / scale) ** shape, np.log(X / scale)
    cross = (N - z.sum() - shape * z @ log) / scale
    information = [
        [N / shape**2 + z @ log**2, cross],
        [cross, shape * ((shape + 1) * z.sum() - N) / scale**2],
    ]
    return np.sqrt(np.diag(np.linalg.inv(information)))


def test_what_follows_from_the_printed_estimates_needs_no_likelihood(check):
    law, (first, second) = stats.weibull_min(1.41, scale=35.2), weibull_errors(1.41, 35.2)
    tests = {
        "KS": stats.kstest(X, law.cdf).statistic,
        "W": stats.cramervonmises(X, law.cdf).statistic,
    }
    result = check(
        {"weibull": {"shape": f"1.410 ({first:.4f})", "scale": f"35.20 ({second:.3f})"} | tests}
    )
    assert {(x[0], x[1], x[3]) for x in verdicts(result).values()} == {
        ("explained", "not_a_maximum", "shown")
    }
    assert "are not the maximum" in result.findings[0].text


def test_errors_of_a_log_are_from_the_curvature_in_that_log(check):
    """Away from the maximum the delta method gives another number."""

    def loglik(shape, log_scale):
        return stats.weibull_min.logpdf(X, shape, scale=np.exp(log_scale)).sum()

    steps, at = 1e-4 * np.eye(2), np.array([1.41, 3.5])
    signs = [(i, j) for i in (1, -1) for j in (1, -1)]
    hessian = [
        [sum(i * j * loglik(*at + i * a + j * b) for i, j in signs) for a in steps] for b in steps
    ]
    errors = np.sqrt(np.diag(np.linalg.inv(-np.array(hessian) / 4e-8)))
    row = {"shape": f"1.4100 ({errors[0]:.5f})", "log(scale)": f"3.5000 ({errors[1]:.5f})"}
    assert {x[1] for x in verdicts(check({"weibull": row})).values()} == {"not_a_maximum"}


def test_estimates_that_do_not_give_their_row(check):
    result = check({"weibull": {"shape": 2.9, "scale": 21.7} | criteria(BEST)})
    assert verdicts(result)["shape"] == ("unexplained", "", "material", "")
    assert "do not give their own row" in result.findings[0].text


@pytest.mark.parametrize(("gap", "hinted"), [(0.02, True), (0.3, False)])
def test_estimates_that_narrowly_miss_their_row_explain_nothing_but_give_a_hint(check, gap, hinted):
    loglik = stats.weibull_min.logpdf(X, 1.41, scale=35.2).sum() + gap
    result = check({"weibull": {"shape": 1.41, "scale": 35.2} | criteria(loglik)})
    assert {x[:2] for x in verdicts(result).values()} == {("unexplained", "")}
    assert ("may have stopped" in details(result)["aic"]) == hinted
    assert ("may have stopped" in result.findings[0].text) == hinted


def test_estimates_that_put_an_observation_outside_the_support(check):
    times = X + 10
    row = {"shape": 1.4, "scale": 33.0, "location": times.min() + 1}
    result = check({"weibull3": row}, times)
    assert verdicts(result)["location"][:2] == ("unexplained", "outside_support")
    assert "outside the support" in result.findings[0].text


def test_a_miscount_is_found_where_the_search_stopped_short_too(check):
    loglik = stats.weibull_min.logpdf(X, 1.41, scale=35.2).sum()
    row = {"shape": 1.41, "scale": 35.2} | criteria(loglik) | {"HQIC": criteria(loglik, 4)["HQIC"]}
    found = verdicts(check({"weibull": row}))
    assert (found["aic"][1], found["hqic"][1]) == ("not_a_maximum", "parameter_count+not_a_maximum")


def test_the_cause_of_the_whole_row_is_preferred(check):
    """Taken alone, this AIC would count one parameter too many."""
    loglik = BEST - 1
    found = verdicts(check({"weibull": criteria(loglik)}))
    assert [x[1] for x in found.values()] == ["misprint", *["carried_misprint"] * 3]
    found = verdicts(check({"weibull": criteria(BEST, k=3)}))
    assert [x[1] for x in found.values()] == ["", *["parameter_count"] * 3]
    found = verdicts(check({"weibull": criteria(BEST, n=45)}))
    assert [x[1] for x in found.values()] == ["", "", "sample_size", "sample_size"]


@pytest.mark.parametrize(
    ("row", "column", "expected"),
    [
        ({"-2logL": -BEST}, "neg2_loglik", ("explained", "factor_of_two", "material", "shown")),
        (
            {"shape": SCALE, "scale": SHAPE},
            "shape",
            ("explained", "swapped_estimates", "material", "shown"),
        ),
        (
            {"logL": f"{BEST:.1f}", "AIC": 4 - 2 * round(BEST, 1)},
            "aic",
            ("explained", "rounded_likelihood", "slight", "shown"),
        ),
        ({"AIC": f"{6 - 2 * BEST:.0f}"}, "aic", ("unexplained", "", "material", "")),
        (
            {"shape": f"{SHAPE + 0.004:.3f}", "logL": BEST},
            "shape",
            ("unexplained", "", "slight", ""),
        ),
        (
            {"shape": f"{SHAPE + 0.03:.3f}", "scale": SCALE, "logL": f"{BEST:.1f}"},
            "shape",
            ("unexplained", "", "material", ""),
        ),
    ],
)
def test_single_slips(check, row, column, expected):
    assert verdicts(check({"weibull": row}))[column] == expected


def test_conventions_are_reproduced_and_named(check):
    law = la.distribution("weibull", shape=SHAPE, scale=SCALE)
    ours = la.goodness_statistics(X, law)
    for caic, w, p, named in (
        (4 * N / (N - 3), "cvm", "exact", ("AICc", "plain", "exact")),
        (2 * np.log(N) + 2, "cvm_star", "asymp", ("Bozdogan", "Chen", "asymptotic")),
    ):
        test = stats.kstest(X, law.cdf, method=p)
        row = {
            "CAIC": caic - 2 * BEST,
            "W": ours[w],
            "KS": f"{test.statistic:.4f} ({test.pvalue:.3f})",
        }
        result = check({"weibull": row})
        assert set(verdicts(result).values()) == {RIGHT}
        assert all(
            x in details(result)[y] for x, y in zip(named, ("caic", "cvm", "ks_p"), strict=True)
        )


@pytest.mark.parametrize("k", [1, 2])
@pytest.mark.parametrize("kept", [True, False])
def test_a_right_pareto_row_under_each_convention(check, kept, k):
    times = X if kept else X[X.min() < X]
    shape = len(times) / np.log(times / X.min()).sum()
    loglik = stats.pareto.logpdf(times, shape, scale=X.min()).sum()
    pareto = {"shape": shape, "scale": X.min()} | criteria(loglik, k, len(times))
    result = check({"pareto": pareto, "weibull": criteria(BEST)})
    assert set(verdicts(result, "pareto").values()) == {RIGHT}
    assert result.to_dict()["fits"][0]["n"] == len(times)
    assert result.material != kept
    assert ("not likelihoods of the same observations" in repr(result)) != kept


def test_rows_without_data_or_a_model_are_checked_against_themselves(check):
    rows = {
        "A1": criteria(-210.33, 3, 87),
        "B1": criteria(-208.71, 4, 87),
        "C1": criteria(-215.02, 2, 87),
    }
    result = check(rows, None)
    assert result.counts == {"unverifiable": 12}
    assert "k = 2 and n = 87" in details(result)["bic"]
    rows["A1"]["HQIC"] = criteria(-210.33, 5, 87)["HQIC"]
    rows["B1"]["AIC"] += 0.77
    rows["C1"]["logL"] *= -1
    result = check(rows, None)
    assert result.counts == {"explained": 2, "unexplained": 1, "unverifiable": 9}
    assert verdicts(result, "A1")["hqic"] == ("explained", "parameter_count", "material", "shown")
    assert verdicts(result, "B1")["aic"][:3] == ("unexplained", "contradiction", "material")
    assert verdicts(result, "C1")["loglik"][1] == "sign"


def test_there_is_no_ranking_without_a_row(check):
    result = check(
        {"weibull": criteria(BEST), "gamma": criteria(BEST + 3), "New": criteria(BEST + 9)}
    )
    assert result.to_dict()["rankings"] == []
    assert "not ranked, since New could not be refitted" in repr(result)
    assert verdicts(result, "weibull")["aic"] == RIGHT


def test_a_slight_gap_that_changes_the_order_is_material(check):
    """The log-logistic is a Burr XII, so the two cannot be this way round."""
    times = stats.fisk.ppf((np.arange(40) + 0.5) / 40, 3)
    fisk, burr = (la.fit(times, name).loglik for name in ("loglogistic", "burr12"))
    assert 0 <= burr - fisk < 0.05
    result = check({"loglogistic": {"logL": fisk + 0.06}, "burr12": {"logL": burr}}, times)
    assert verdicts(result, "loglogistic")["loglik"][2] == "material"


def test_remarks_on_the_winner(check):
    fits = {name: la.fit(X, name) for name in ("odd-burr:loglogistic", "exponentiated:gied")}
    result = check({name: {"AIC": x.aic} for name, x in fits.items()}, best="exponentiated:gied")
    text = repr(result)
    assert "The paper prefers exponentiated:gied. By AIC, odd-burr:loglogistic is better" in text
    assert "parameters of odd-burr:loglogistic are not identified" in text
    assert "distribution does better than odd-burr:loglogistic" in text
    fits = {name: la.fit(X, name) for name in ("weibull", "burr12")}
    assert "lead is within noise" in repr(check({k: {"AIC": x.aic} for k, x in fits.items()}))


def test_estimates_without_symbols_are_put_in_the_order_that_fits(check):
    result = check({"weibull": {"MLE": f"{SCALE:.3f} {SHAPE:.3f}"}})
    assert verdicts(result) == {"scale": RIGHT, "shape": RIGHT}
    assert "taken as scale, shape" in result.unchecked[0]


def test_stored_refits_give_the_same_audit(tmp_path):
    (tmp_path / "t.csv").write_text("model,shape,aic\npareto,0.4,600.1\nweibull,1.2,530.0\n")
    table = PrintedFits.of(read_table(tmp_path / "t.csv", None, context_for({})), {})
    sample = la.Sample(X)
    refits = refit(table, {"": sample})
    stored = Refits.from_dict(json.loads(json.dumps(refits.to_dict())))
    audits = [json.dumps(check_fits(table, {"": sample}, x).to_dict()) for x in (refits, stored)]
    assert audits[0] == audits[1]


@pytest.mark.parametrize("kind", ["maximum likelihood", "regressions", "other methods"])
def test_simulated_tables_raise_no_false_alarm(root, monkeypatch, kind):
    monkeypatch.syspath_prepend(root / "benchmarks")
    counts = runpy.run_path(str(root / "benchmarks/check_error_rates.py"))["measure"](kind, 1)
    assert counts["right"] > 50
    assert counts["slight"] == counts["material"] == counts["unjudged"] == 0
    assert counts["large found"] == counts["large"]


def test_the_likelihood_at_printed_estimates_honours_entry_and_censoring():
    sample = la.Sample.from_bounds([3, 5, 0, 2], [3, np.inf, 4, 6], entry=[1, 2, 1, 0])
    law = stats.weibull_min(1.5, scale=4)
    chances = [law.pdf(3), law.sf(5), law.sf(1) - law.sf(4), law.sf(2) - law.sf(6)]
    found = log_likelihoods(find_family("weibull"), sample, {"shape": 1.5, "scale": 4.0})
    assert found[0] == pytest.approx(np.log(chances / law.sf([1, 2, 1, 0])).sum())


def test_the_documented_folder_has_its_planted_errors_and_no_others(root):
    result = la.check(root / "docs/examples/bearings")
    off = {
        row: {k: x[1] for k, x in verdicts(result, row).items() if x != RIGHT}
        for row in ("EW", "W")
    }
    assert off == {"EW": {}, "W": {"bic": "parameter_count"}}
    assert {x[1] for x in verdicts(result, "Ga").values()} == {"not_a_maximum"}
    assert "By AIC the best model is Ga, not W" in result.findings[0].text


def test_a_likelihood_that_our_search_missed_is_sought_from_the_printed_estimates(
    check, monkeypatch
):
    def short_sighted(sample, model, method, fixed, start=None):
        found = la.fit(sample, model, fixed=fixed if start else {"shape": 1.0}, start=start)
        return replace(found, n_parameters=2)

    monkeypatch.setattr("lifeaudit.audit.fits.refit.fit", short_sighted)
    result = check({"weibull": {"shape": SHAPE, "scale": SCALE} | criteria(BEST)})
    assert set(verdicts(result).values()) == {RIGHT}
    assert "found by searching from the printed estimates" in result.notes[0]


def test_a_mistake_in_one_formula_stops_no_other_row(check):
    models = {"W": "F = 1 - exp(-(x/s)^c)", "Bad": "F = 1 - exp(-(x/s"}
    result = check({"W": criteria(BEST), "Bad": criteria(BEST)}, models=models)
    assert result.counts == {"reproduced": 4, "unverifiable": 4}
    assert result.unchecked[0].startswith("Bad is checked only against itself")


def test_rows_that_count_a_threshold_differently(check):
    shape = N / np.log(X / X.min()).sum()
    loglik = stats.pareto.logpdf(X, shape, scale=X.min()).sum()
    rows = {"One": criteria(loglik, 1), "Two": criteria(loglik, 2)}
    result = check(rows, models={"One": "pareto", "Two": "S = (x/θ)^(-k); x > θ"})
    assert (result.counts, result.material) == ({"reproduced": 8}, False)
    assert "counted as a parameter for Two, but not for One" in repr(result)


def test_coarse_estimates_do_not_vouch_for_a_factor_of_two(check):
    found = verdicts(check({"weibull": {"shape": "2", "scale": "1e1", "logL": "-231.7"}}))
    assert found["loglik"][:2] == ("unexplained", "above_maximum")


def fitted_by_scipy(times):
    families = {"weibull": stats.weibull_min, "gamma": stats.gamma, "lognormal": stats.lognorm}
    return {name: x(*x.fit(times, floc=0)) for name, x in families.items()}


@pytest.mark.parametrize("wrong", [2, 3])
def test_a_column_that_is_off_in_every_row_is_one_finding(check, wrong):
    rows = {
        name: criteria(law.logpdf(X).sum())
        | {"W": stats.cramervonmises(X, law.cdf).statistic + 0.9 / (j + 1) ** 3 * (j < wrong)}
        for j, (name, law) in enumerate(fitted_by_scipy(X).items())
    }
    result = check(rows)
    assert result.counts["unexplained"] == wrong
    material = [x.text for x in result.findings if x.size == "material"]
    ranked = "cvm" in [x["criterion"] for x in result.to_dict()["rankings"]]
    expected = (1, True, False) if wrong == 3 else (3, False, True)
    assert (len(material), "another way" in material[0], ranked) == expected


def test_a_table_of_other_data_says_so_first(check):
    other = np.r_[X[1:], 3 * X[0]]
    rows = {name: criteria(x.logpdf(other).sum()) for name, x in fitted_by_scipy(other).items()}
    first, *others = check(rows).findings
    assert "may have used other data" in first.text
    assert "Whatever its data" not in first.text
    assert not any(
        finding.text.startswith(tuple(rows)) for finding in others if finding.size == "material"
    )
    at_odds = rows | {"gamma": rows["gamma"] | {"BIC": rows["gamma"]["BIC"] + 1.7}}
    assert "Whatever its data, the criteria of gamma do" in check(at_odds).findings[0].text
    assert "other data" not in repr(check(rows | {"weibull": criteria(BEST)}))


def test_a_count_is_given_as_one(check):
    assert "parameters 2 (printed 4)" in repr(check({"weibull": {"logL": BEST, "df": "4"}}))


@pytest.mark.parametrize("unit", [1e-3, 1, 1e4])
def test_anderson_darling_is_infinite_where_the_support_starts_at_a_failure(unit):
    fit = la.fit(unit * (X + 100), "F = 1 - exp(-λ*(x - γ)); x > γ")
    assert fit.limits["γ"] == pytest.approx(unit * (X.min() + 100))
    assert la.goodness_statistics(fit.sample, fit.distribution)["ad"] == np.inf


def test_a_convention_is_not_chosen_for_having_no_value(check):
    """A² is infinite for the Pareto, and A* does not exist."""
    shape = N / np.log(X / X.min()).sum()
    loglik = stats.pareto.logpdf(X, shape, scale=X.min()).sum()
    pareto = {"shape": shape, "scale": X.min() - 0.2, "logL": loglik, "A": 9.1}
    result = check({"pareto": pareto, "weibull": {"logL": BEST, "A": 5.2}})
    assert "plain" in details(result)["ad"]


@pytest.mark.parametrize(("weight", "cause"), [(1, "factor_of_two"), (-2, "sign")])
def test_criteria_from_a_wrong_multiple_are_one_finding(check, weight, cause):
    logliks = {name: law.logpdf(X).sum() for name, law in fitted_by_scipy(X).items()}
    result = check({k: criteria(weight * x / 2) | {"logL": x} for k, x in logliks.items()})
    assert [x[1] for x in verdicts(result).values()] == ["", cause, cause, cause]
    assert result.findings[0].text.startswith(
        "Every refitted row has the same error in AIC, BIC and HQIC"
    )
    assert not any(len(x.rows) == 1 and x.size == "material" for x in result.findings)


def test_criteria_that_share_an_error_are_not_each_a_misprint(check):
    """5 off the log-likelihood changes one digit of each criterion."""
    assert 5 < -BEST % 100 < 95
    shift = 5 if -BEST % 10 < 5 else -5
    found = verdicts(check({"weibull": criteria(BEST + shift)}))
    assert {x[0] for x in found.values()} == {"unexplained"}


def test_rows_that_changed_places(check):
    laws = fitted_by_scipy(X)
    rows = {"weibull": criteria(laws["gamma"].logpdf(X).sum()), "gamma": criteria(BEST)}
    assert "may have changed places" in check(rows).findings[0].text


def test_the_rivals_of_a_threshold_model_may_leave_its_observation_out(check):
    rest = X[X.min() < X]
    shape = len(rest) / np.log(rest / X.min()).sum()
    logliks = {
        "pareto": stats.pareto.logpdf(rest, shape, scale=X.min()).sum(),
        "weibull": fitted_by_scipy(rest)["weibull"].logpdf(rest).sum(),
    }
    result = check({name: criteria(x, 2, N - 1) for name, x in logliks.items()})
    assert (result.counts, result.material) == ({"reproduced": 8}, False)
    assert details(result)["aic"] == "the smallest observation is left out"


def test_a_row_without_data_that_has_another_n(check):
    rows = {"A1": criteria(-210.33, 3, 87), "B1": criteria(-208.71, 4, 87)}
    result = check(rows | {"C1": criteria(-215.02, 2, 87), "D1": criteria(-171.4, 2, 70)}, None)
    assert [x[1] for x in verdicts(result, "D1").values()][2:] == ["sample_size"] * 2
    assert "n = 70 for 87" in result.findings[0].text


def test_without_data_nothing_is_passed(check):
    result = check({"A1": criteria(-210.33), "B1": criteria(-208.71)}, None, best="A1")
    assert repr(result).startswith("No number could be recomputed")
    assert "prefers A1, but prints a lower AIC for B1" in result.findings[0].text


@pytest.mark.parametrize("panels", [("Data set I\n", "Data set II\n"), ("", "Model,AIC,BIC\n")])
def test_panels_of_two_data_sets_are_not_compared_with_one(tmp_path, panels):
    def lines(loglik, n):
        rows = {"weibull": criteria(loglik, 2, n), "gamma": criteria(loglik - 1.3, 2, n)}
        return "".join(f"{k},{x['AIC']:.3f},{x['BIC']:.3f}\n" for k, x in rows.items())

    text = f"Model,AIC,BIC\n{panels[0]}{lines(BEST, N)}{panels[1]}{lines(-410.2, 128)}"
    (tmp_path / "t.csv").write_text(text)
    result = la.check(tmp_path / "t.csv", X)
    assert (result.counts, result.material) == ({"unverifiable": 8}, False)
    assert repr(result).count("only against themselves: the table seems to be of several") == 1


def test_a_maximum_on_a_bound_is_identified(check):
    times = X + 100
    loglik = -N * (np.log(np.mean(times - times.min())) + 1)
    result = check({"E": criteria(loglik)}, times, models={"E": "S = exp(-λ*(x - μ)); x > μ"})
    assert "highest on a bound" in repr(result)
    assert "not identified" not in repr(result)


def test_a_distance_may_be_least_inside_the_rounding_of_the_estimates(check):
    scales = np.linspace(35, 50, 301)
    least = min(stats.kstest(X, stats.weibull_min(1.5, scale=x).cdf).statistic for x in scales)
    result = check({"weibull": {"shape": "1.5000", "scale": "4e1", "KS": f"{least + 0.004:.3f}"}})
    assert "do not give" not in repr(result)
    assert float(details(result)["ks"].split()[-3]) == pytest.approx(least, abs=0.003)


@pytest.mark.parametrize("seed", range(16))
def test_right_criteria_never_contradict_each_other(check, seed):
    """Without data or models, so that k and n have to be found."""
    rng = np.random.default_rng(seed)
    n, digits, rows = int(rng.integers(15, 300)), 1 + seed % 4, {}
    columns = rng.choice(["logL", "AIC", "CAIC", "BIC", "HQIC"], 3 + seed % 2, replace=False)
    for k in (1, 2, 3, 5):
        row = criteria(-2 * n - rng.uniform(0, 9), k, n)
        row["CAIC"] = row["AIC"] + 2 * k * (k + 1) / (n - k - 1)
        rows[f"M{k}"] = {x: f"{row[x]:.{digits}f}" for x in columns}
    assert list(check(rows, None).counts) == ["unverifiable"]


def test_columns_that_are_slightly_off_do_not_hide_a_gross_error(check):
    laws = fitted_by_scipy(X)
    rows = {
        name: {"logL": law.logpdf(X).sum(), "KS": stats.kstest(X, law.cdf).statistic + 0.0007}
        for name, law in laws.items()
    }
    rows["lognormal"]["KS"] = 0.011
    text = repr(check(rows))
    assert "(printed 0.0110)" in text
    assert "another way" not in text


def test_a_rival_with_a_miscount_still_leaves_the_observation_out(check):
    rest = X[X.min() < X]
    loglik = fitted_by_scipy(rest)["weibull"].logpdf(rest).sum()
    weibull = criteria(loglik, 2, N - 1) | {"BIC": criteria(loglik, 3, N - 1)["BIC"]}
    result = check(
        {"pareto": {"shape": len(rest) / np.log(rest / X.min()).sum()}, "weibull": weibull}
    )
    assert [x[1] for x in verdicts(result, "weibull").values()] == ["", "", "parameter_count", ""]


@pytest.mark.parametrize(("error", "verdict"), [(0.01, "unexplained"), (0.1, "explained")])
def test_a_misprint_takes_three_later_digits_that_agree(check, error, verdict):
    """Two agree by chance for more than one wrong number in a hundred."""
    shape = round(SHAPE, 4) + error
    result = check({"weibull": {"shape": shape, "scale": SCALE, "logL": BEST}})
    assert verdicts(result)["shape"][0] == verdict
    assert "one digit differs" in details(result)["shape"]
