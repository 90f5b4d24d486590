"""What an author could reply to a finding about a fit. Every table is computed with SciPy alone."""

import numpy as np
import pytest
from scipy import optimize, stats

import lifeaudit as la

RNG = np.random.default_rng(11)
TIMES = stats.weibull_min.rvs(1.7, scale=12, size=60, random_state=RNG)
N = len(TIMES)
GROUP = np.array(["Good", "Medium", "Poor"])[np.arange(N) % 3]
DOSE = RNG.normal(size=N).round(2)
DOSED = TIMES * np.exp(0.6 * DOSE + 0.5 * (GROUP == "Medium") - 0.7 * (GROUP == "Poor"))
LAWS = {"weibull": stats.weibull_min, "gamma": stats.gamma, "lognormal": stats.lognorm}


def minimum(loss, start):
    options = {"xatol": 1e-9, "fatol": 1e-12, "maxiter": 20_000, "maxfev": 20_000}
    return optimize.minimize(loss, start, method="Nelder-Mead", options=options)


def errors_at(loss, point):
    steps = 1e-4 * np.diag(np.maximum(np.abs(point), 0.1))
    signs = [(1, 1), (1, -1), (-1, 1), (-1, -1)]
    hessian = [
        [
            sum(i * j * loss(point + i * one + j * other) for i, j in signs)
            / (4 * one.sum() * other.sum())
            for other in steps
        ]
        for one in steps
    ]
    return np.sqrt(np.linalg.inv(hessian).diagonal())


def fitted(model, times):
    shape, _, scale = LAWS[model].fit(times, floc=0)
    loglik = LAWS[model].logpdf(times, shape, scale=scale).sum()
    criteria = {"AIC": 4 - 2 * loglik, "BIC": 2 * np.log(len(times)) - 2 * loglik}
    return {"shape": shape, "scale": scale, "logL": loglik, **criteria}


def table_text(rows, stub="Model"):
    columns = list(dict.fromkeys(name for row in rows.values() for name in row))
    lines = [[stub, *columns]]
    lines += [[label, *(row.get(name, "-") for name in columns)] for label, row in rows.items()]
    return "\n".join(
        ";".join(cell if isinstance(cell, str) else f"{cell:.4f}" for cell in line)
        for line in lines
    )


@pytest.fixture
def check(tmp_path):
    def run(rows, data=TIMES, stub="Model", **options):
        (tmp_path / "table.csv").write_text(table_text(rows, stub), encoding="utf-8")
        return la.check(tmp_path / "table.csv", data, **options)

    return run


def cells(result, **having):
    every = result.to_dict()["cells"]
    return [cell for cell in every if all(cell[key] == value for key, value in having.items())]


def wrong(result):
    return {
        (cell["row"], cell["column"]) for cell in cells(result) if cell["verdict"] != "reproduced"
    }


def texts(result):
    return " ".join(finding.text for finding in result.findings)


# Rounded data.


def test_data_that_were_fitted_before_they_were_rounded_accuse_nobody(check):
    exact = TIMES / 30
    result = check({model: fitted(model, exact) for model in LAWS}, exact.round(2))
    assert not cells(result, size="material")
    assert {cell["cause"] for cell in cells(result, size="slight")} == {"rounded_data"}
    assert texts(result).count("rounding of the printed data") == 1


def test_rounded_data_excuse_no_more_than_they_can_give(check):
    exact = TIMES / 30
    rows = {model: fitted(model, exact) for model in LAWS}
    rows["gamma"]["shape"] *= 1.5
    rows["weibull"]["BIC"] += np.log(N)
    material = cells(check(rows, exact.round(2)), size="material")
    assert {(cell["row"], cell["column"]) for cell in material} == {
        ("gamma", "shape"),
        ("weibull", "bic"),
    }


def test_rows_that_are_right_for_the_printed_data_rule_out_their_rounding(check):
    printed = (TIMES / 30).round(2)
    rows = {model: fitted(model, printed) for model in LAWS}
    rows["gamma"] = fitted("gamma", TIMES / 30)
    result = check(rows, printed)
    assert wrong(result)
    assert not cells(result, cause="rounded_data")


# Labels.


@pytest.mark.parametrize("label", ["Weibull (with cure)", "Weibull (3-parameter)", "Weibull mix"])
@pytest.mark.parametrize("models", [None, {"Weibull": "weibull"}])
def test_a_label_that_says_more_than_a_name_is_not_refitted(check, label, models):
    right = fitted("weibull", TIMES)["AIC"]
    result = check({"Weibull": {"AIC": right}, label: {"AIC": right - 7}}, models=models)
    assert [cell["verdict"] for cell in cells(result)] == ["reproduced", "unverifiable"]
    assert not result.material
    assert "1 of 2 numbers" in result.all_clear
    assert "50% judged" in result.headline


@pytest.mark.parametrize("label", ["Weibull (W)", "Weibull(α, β)", "Weibull (Weibull, 1951)"])
def test_initials_symbols_or_a_citation_leave_a_label_its_model(check, label):
    assert not wrong(check({label: {"AIC": fitted("weibull", TIMES)["AIC"]}}))


# Regressions.

DESIGN = np.column_stack([np.ones(N), DOSE, GROUP == "Medium", GROUP == "Poor"])
REGRESSORS = la.Sample(
    DOSED, covariates={"dose": DOSE, "group=Medium": DESIGN[:, 2], "group=Poor": DESIGN[:, 3]}
)
COEFFICIENTS = ["(Intercept)", "dose", "groupMedium", "groupPoor"]


def log_time_loss(point):
    scale = np.exp(DESIGN @ point[:4])
    return -stats.weibull_min.logpdf(DOSED, np.exp(-point[4]), scale=scale).sum()


def hazard_loss(point):
    rate, shape = np.exp(DESIGN @ point[:4]), point[4]
    return -(np.log(shape * rate) + (shape - 1) * np.log(DOSED) - rate * DOSED**shape).sum()


@pytest.fixture(scope="module", params=["log time", "hazard"])
def regression(request):
    start = [*np.linalg.lstsq(DESIGN, np.log(DOSED))[0], -0.5]
    point = optimize.minimize(log_time_loss, start, jac="3-point").x
    loss, names = log_time_loss, [*COEFFICIENTS, "Log(scale)"]
    if request.param == "hazard":
        shape = np.exp(-point[4])
        point, loss, names = np.r_[-shape * point[:4], shape], hazard_loss, [*COEFFICIENTS, "shape"]
    columns = zip(names, point, errors_at(loss, point), strict=True)
    return {name: {"Estimate": value, "SE": error} for name, value, error in columns}


def test_a_weibull_regression_is_right_on_either_scale(check, regression):
    result = check(regression, REGRESSORS, "Parameter", models={"W": "weibull"})
    assert result.counts == {"reproduced": 10}
    assert "two-parameter" not in texts(result)


def test_a_regression_on_times_that_were_rounded_later_is_not_accused(check, regression):
    rounded = la.Sample(np.maximum(DOSED.round(), 1), covariates=REGRESSORS.covariates)
    result = check(regression, rounded, "Parameter", models={"W": "weibull"})
    assert not result.material
    assert cells(result, cause="rounded_data")


def test_a_wrong_coefficient_is_the_only_finding_on_either_scale(check, regression):
    spoilt = regression | {"dose": regression["dose"] | {"Estimate": 0.1234}}
    result = check(spoilt, REGRESSORS, "Parameter", models={"W": "weibull"})
    assert wrong(result) == {("W", "dose")}
    assert result.material


def test_a_wrong_estimate_of_a_typed_regression_is_a_finding(check):
    sample = la.Sample(DOSED, covariates={"dose": DOSE})
    rows = {"W": {"s": 12.0, "k": 1.2, "dose": -1.683}}
    result = check(rows, sample, models={"W": "F = 1 - exp(-(x/s)^k)"})
    assert [cell["size"] for cell in cells(result, column="dose")] == ["material"]


# Conventions of one fit.


def test_a_threshold_far_below_the_data_is_a_free_parameter(check):
    times = 5 * np.exp(stats.gamma.rvs(9, scale=0.2, size=80, random_state=4))

    def loss(point):
        shape, scale, start = point
        logpdf = stats.gamma.logpdf(np.log(times / abs(start)), shape, scale=scale) - np.log(times)
        return -logpdf.sum() if np.isfinite(logpdf).all() else np.inf

    best = minimum(loss, [9, 0.2, 5])
    assert best.x[2] < 0.9 * times.min()
    row = dict(zip(["α", "c", "θ", "logL"], [*best.x, -best.fun], strict=True))
    result = check({"GP": row}, times, models={"GP": "F = gammainc(α, log(x/θ)/c); x > θ"})
    assert result.counts == {"reproduced": 4}
    assert "observation" not in texts(result)


def test_errors_from_the_expected_information_are_right(check):
    row = fitted("weibull", TIMES)
    shape, scale = row["shape"], row["scale"]
    row["se(shape)"] = shape * np.sqrt(6 / N) / np.pi
    row["se(scale)"] = scale / shape * np.sqrt((1 + 6 * (1 - np.euler_gamma) ** 2 / np.pi**2) / N)
    result = check({"weibull": row})
    assert not wrong(result)
    assert "expected information" in cells(result, column="se_shape")[0]["detail"]


def test_sigma_is_the_reciprocal_of_a_weibulls_shape(check):
    row = fitted("weibull", TIMES)
    assert not wrong(check({"weibull": {"μ": np.log(row["scale"]), "σ": 1 / row["shape"]}}))


def by_criterion(criterion, times):
    ordered = np.sort(times)

    def loss(point):
        return criterion(stats.weibull_min.cdf(ordered, abs(point[0]), scale=abs(point[1])))

    return dict(zip(["shape", "scale"], np.abs(minimum(loss, [1.7, 12]).x), strict=True))


def spacings(cdf):
    return -np.log(np.diff(np.r_[0, cdf, 1])).sum()


def test_rows_of_other_methods_are_refitted_by_them(check):
    ranks = np.arange(1, N + 1)
    rows = {
        "LSE": by_criterion(lambda cdf: ((cdf - ranks / (N + 1)) ** 2).sum(), TIMES),
        "MPS": by_criterion(spacings, TIMES),
        "CvM": by_criterion(lambda cdf: ((cdf - (ranks - 0.5) / N) ** 2).sum(), TIMES),
    }
    rows["CvM"]["shape"] *= 1.4
    result = check(rows, stub="Method", models={"W": "weibull"})
    assert wrong(result) == {("W, cramer-von-mises", "shape")}
    assert result.material


def test_zero_spacings_may_be_dropped(check):
    tied = np.ceil(TIMES)
    rows = {"MPS": by_criterion(spacings, np.unique(tied))}
    result = check(rows, tied, "Method", models={"W": "weibull"})
    assert not wrong(result)
    assert "dropped" in cells(result)[0]["detail"]


# Limits and p-values.


def wald_rows(limit):
    row = fitted("weibull", TIMES)
    point = np.array([row["shape"], row["scale"]])
    errors = errors_at(lambda at: -stats.weibull_min.logpdf(TIMES, at[0], scale=at[1]).sum(), point)
    return {
        name: {"Estimate": value, "Lower": limit(value, -error), "Upper": limit(value, error)}
        for name, value, error in zip(["shape", "scale"], point, errors, strict=True)
    }


@pytest.mark.parametrize(
    "limit",
    [
        lambda value, error: value + 1.96 * error,
        lambda value, error: value + 1.645 * error,
        lambda value, error: value * np.exp(1.959964 * error / value),
    ],
)
def test_wald_limits_are_judged_by_the_rule_that_the_table_follows(check, limit):
    rows = wald_rows(limit)
    assert not wrong(check(rows, stub="Parameter", models={"W": "weibull"}))
    rows["scale"]["Upper"] *= 1.2
    result = check(rows, stub="Parameter", models={"W": "weibull"})
    assert wrong(result) == {("W", "upper_scale")}
    assert result.material


def test_limits_of_another_kind_are_not_judged(check):
    rows = wald_rows(lambda value, error: value + 2.2 * error + 0.1 * abs(error))
    result = check(rows, stub="Parameter", models={"W": "weibull"})
    assert result.counts == {"reproduced": 2, "unverifiable": 4}


def with_cvm():
    rows = {}
    for model, law in LAWS.items():
        row = fitted(model, TIMES)
        test = stats.cramervonmises(TIMES, law(row["shape"], scale=row["scale"]).cdf)
        rows[model] = {"AIC": row["AIC"], "W": test.statistic, "p-value": test.pvalue}
    return rows


def test_a_wrong_p_value_of_w_stands_out_among_right_ones(check):
    rows = with_cvm()
    rows["gamma"]["p-value"] /= 3
    assert wrong(check(rows)) == {("gamma", "cvm_p")}


def test_p_values_that_no_formula_gives_may_be_simulated(check):
    rows = {model: row | {"p-value": row["p-value"] / 1.7} for model, row in with_cvm().items()}
    result = check(rows)
    assert {cell["verdict"] for cell in cells(result, column="cvm_p")} == {"unverifiable"}


# One fault, said once and no more firmly than it is known.


def test_a_row_of_another_data_set_is_one_finding(tmp_path):
    data = {"first": TIMES.round(3), "second": DOSED.round(3)}
    tables = {name: {model: fitted(model, data[name]) for model in LAWS} for name in data}
    tables["first"]["gamma"] = tables["second"]["gamma"]
    study = "data: {first: first.csv, second: second.csv}\nexhibits:\n"
    for name in data:
        np.savetxt(tmp_path / f"{name}.csv", data[name], "%.3f", header="time", comments="")
        (tmp_path / f"{name}.txt").write_text(table_text(tables[name]), encoding="utf-8")
        study += f"  {name}: {{kind: fits, data: {name}, printed: {name}.txt}}\n"
    (tmp_path / "study.yaml").write_text(study, encoding="utf-8")
    result = la.check(tmp_path)
    assert {cell["cause"] for cell in cells(result, row="gamma", exhibit="first")} == {"other_data"}
    on_the_row = [finding.text for finding in result.findings if finding.rows == ["gamma"]]
    assert len(on_the_row) == 1
    assert "right for the data set second" in on_the_row[0]


def test_one_penalty_in_every_row_is_no_evidence_of_another_sample_size(check):
    rows = {model: fitted(model, TIMES) for model in LAWS}
    rows = {model: row | {"BIC": row["BIC"] + np.log(N)} for model, row in rows.items()}
    assert {cell["cause"] for cell in cells(check(rows), column="bic")} == {"parameter_count"}


def test_without_data_only_a_determined_k_or_n_is_named(check):
    row = fitted("weibull", TIMES)
    undetermined = check({"New": {"AIC": row["AIC"], "BIC": row["BIC"]}}, None)
    assert not any(" = " in cell["detail"] for cell in cells(undetermined))
    determined = check({"New": {name: row[name] for name in ("logL", "AIC", "BIC")}}, None)
    assert all(f"k = 2 and n = {N}" in cell["detail"] for cell in cells(determined))


def test_a_maximum_in_a_limit_is_the_cause_of_the_estimates(check):
    times = stats.lognorm.rvs(0.9, size=50, random_state=2) ** 1.3 + 1
    model = "F = gammainc(α, (λ*x)^β)"
    assert la.fit(times, model).limits
    result = check({"GG": {"α": 35.0, "λ": 9000.0, "β": 0.33}}, times, models={"GG": model})
    assert {cell["cause"] for cell in cells(result)} == {"at_a_limit"}
    assert "limit" in texts(result)
    assert "no cause" not in texts(result)


def test_numbers_that_were_not_understood_count_against_the_share_judged(check):
    result = check({"weibull": {"AIC": fitted("weibull", TIMES)["AIC"], "Zyx": 1.5, "Qrs": 2.5}})
    assert result.to_dict()["numbers"] == {"printed": 3, "judged": 1}
    assert result.headline == "3 printed numbers: 1 reproduced, 2 not checked. That is 33% judged."


def test_a_cure_model_is_audited_and_drawn(check):
    failed = TIMES < 14
    sample = la.Sample(np.where(failed, TIMES, 60), failed)

    def loss(point):
        cured, shape, scale = point
        law = stats.weibull_min(shape, scale=scale)
        density = np.log1p(-cured) + law.logpdf(TIMES[failed])
        return -density.sum() - (~failed).sum() * np.log(cured + (1 - cured) * law.sf(60))

    best = minimum(loss, [0.3, 2, 9])
    row = dict(zip(["π", "k", "s", "logL"], [*best.x, -best.fun], strict=True))
    result = check({"C": row}, sample, models={"C": "S = π + (1 - π)*exp(-(x/s)^k); 0 < π < 1"})
    assert result.counts == {"reproduced": 4}
    assert "over the Kaplan-Meier estimate" in result.to_html()


def test_errors_at_a_corner_of_the_likelihood_are_not_judged(check):
    logs = np.log(TIMES[1:])
    centre = np.median(logs)
    row = {"m": centre, "b": np.abs(logs - centre).mean(), "se(b)": 0.4}
    models = {"LL": "f = exp(-abs(log(x) - m)/b)/(2*b*x); -∞ < m < ∞"}
    result = check({"LL": row}, TIMES[1:], models=models)
    assert result.counts == {"reproduced": 2, "unverifiable": 1}


def test_ties_that_rounding_made_do_not_accuse_a_fit_by_spacings(check):
    exact = np.sort(TIMES / 60)

    def loss(point):
        steps = np.diff([0, *stats.weibull_min.cdf(exact, point[0], scale=point[1]), 1])
        return -np.log(steps).sum()

    shape, scale = minimum(loss, [1.7, 0.2]).x
    distance = stats.kstest(exact, stats.weibull_min(shape, scale=scale).cdf).statistic
    rows = {f"{model} MLE": fitted(model, exact) for model in LAWS}
    rows["weibull MPS"] = {"shape": shape, "scale": scale, "K-S": distance}
    result = check(rows, exact.round(2))
    assert not result.material
    assert cells(result, method="mps", verdict="unverifiable", cause="rounded_data")


def test_numbers_copied_from_another_row_are_said_to_be(check):
    rows = {model: fitted(model, TIMES) for model in LAWS}
    assert "prints the same" not in texts(check(rows))
    rows["lognormal"] |= {name: rows["weibull"][name] for name in ("logL", "AIC", "BIC")}
    assert "lognormal prints the same log-likelihood, AIC and BIC as weibull" in texts(check(rows))


@pytest.mark.parametrize("data", [TIMES, None])
def test_a_column_that_is_off_by_one_throughout_has_no_misprints(check, data):
    rows = {model: fitted(model, TIMES) for model in LAWS}
    for row in rows.values():
        row["CAIC"] = row["BIC"] + 2
    rows["gamma"]["CAIC"] -= 1
    assert len(cells(check(rows, data), cause="misprint")) == 1
    rows["weibull"]["CAIC"] -= 1
    rows["lognormal"]["CAIC"] -= 1
    result = check(rows, data)
    assert result.material
    assert not cells(result, cause="misprint")


@pytest.mark.parametrize("seed", range(4))
def test_no_k_or_n_is_named_for_criteria_that_are_random(check, seed):
    rng = np.random.default_rng(seed)
    columns = {"AIC": 0, "AICc": 1, "BIC": 3, "HQIC": 1}
    rows = {
        model: {name: f"{80 + excess + rng.uniform(0, 2):.2f}" for name, excess in columns.items()}
        for model in ("First", "Second", "Third", "Fourth")
    }
    result = check(rows, None)
    assert result.material
    assert not [cell["detail"] for cell in cells(result) if " = " in cell["detail"]]


def test_rounded_data_do_not_bind_a_row_to_a_convention_that_agrees_by_chance(check):
    """SciPy fitted these times unrounded. One error resembles the expected information's."""
    times = [9.9, 8.9, 7.0, 8.8, 4.3, 11.0, 6.6, 9.4, 5.7, 8.8]
    times += [5.9, 7.3, 10.8, 3.6, 2.4, 7.6, 4.3, 9.5, 7.6, 5.6]
    printed = {
        "weibull": ("3.51359 (0.645470)", "8.08650 (0.540079)", "94.869"),
        "gamma": ("7.67893 (2.37741)", "0.945460 (0.302495)", "97.490"),
        "lognormal": ("0.388816 (0.0614770)", "6.79286 (0.590584)", "99.606"),
    }
    columns = ("shape", "scale", "AIC")
    rows = {model: dict(zip(columns, row, strict=True)) for model, row in printed.items()}
    result = check(rows, times)
    assert cells(result, cause="rounded_data")
    assert not cells(result, size="material")
