"""Earned passes, the information bound and the faults of whole columns, against closed forms."""

import math

import numpy as np
import pytest
from scipy import stats

import lifeaudit as la
from lifeaudit.audit.causes import Cause
from lifeaudit.audit.cells import Slip
from lifeaudit.audit.faults import Suspect, diagnose
from lifeaudit.audit.printed import Printed
from lifeaudit.audit.simulations.runs import Run
from lifeaudit.simulation.asymptotics import expected_errors
from lifeaudit.simulation.design import Design
from lifeaudit.simulation.measures import Intervals

RATE = "F = 1 - exp(-λ*x)"
SIZES = (20, 40, 80)


@pytest.fixture
def checked(paper):
    def run(table, model=RATE, more="common: {λ: 2}, replications: 2000", kind="simulation"):
        study = f"exhibits:\n  t: {{kind: {kind}, model: '{model}', printed: t.csv, {more}}}"
        return la.check(paper(study, table))

    return run


def outcomes(result):
    return [cell["cause"] or cell["verdict"] for cell in result.to_dict()["cells"]]


def exact(rate, n):
    """The estimate of an exponential rate is n over a gamma variate."""
    law = stats.invgamma(n, scale=n * rate)
    bias = law.mean() - rate
    return {"mean": law.mean(), "bias": bias, "mse": law.var() + bias**2, "law": law}


def table_of(header, cells, rate=2, sizes=SIZES):
    rows = [[n, *(f"{value:.4f}" for value in cells(**exact(rate, n)))] for n in sizes]
    return "\n".join([f"n,{header}", *(",".join(map(str, row)) for row in rows)])


def test_a_bias_near_0_passes_but_not_against_a_wild_run_or_in_one_digit(checked, monkeypatch):
    scale = {"model": "exponential", "more": "common: {scale: 2}"}
    assert outcomes(checked("n,Bias,MSE\n400,0.0003,0.01", **scale)) == [
        "consistent",
        "too_few_digits",
    ]
    fitted = Design.fitted

    def with_one_wild(design, *sample):
        results = fitted(design, *sample)
        results["scale"][0] = 1e79
        return results

    monkeypatch.setattr(Design, "fitted", with_one_wild)
    assert outcomes(checked("n,Bias\n40,0.8265", **scale)) == ["too_uncertain"]


def test_a_contradiction_blames_a_number_only_if_something_tells_which(checked):
    neither = checked("n,Mean,RB\n40,2.0513,0.0200")
    assert outcomes(neither) == ["contradiction"] * 2
    assert {cell["size"] for cell in neither.to_dict()["cells"]} == {"slight"}
    assert "cannot tell which" in neither.findings[0].text
    outvoted = checked("n,Mean,Bias,RB\n40,2.0513,0.0513,0.0200")
    assert outcomes(outvoted) == ["consistent", "consistent", "contradiction"]


@pytest.mark.parametrize("divisor", [2000, 1999])
def test_right_numbers_satisfy_every_identity(checked, divisor):
    def cells(mean, bias, mse, law):
        return mean, bias, 100 * bias / 2, mse, mse**0.5, law.var() * 2000 / divisor

    result = checked(table_of("Mean,Bias,RB,MSE,RMSE,Variance", cells))
    assert set(outcomes(result)) == {"consistent"}


@pytest.mark.parametrize(
    ("cause", "header", "cells", "rate"),
    [
        ("root_mixed", "Bias,MSE", lambda bias, mse, **_: (bias, mse**0.5), 2),
        ("bias_sign", "Bias,MSE", lambda bias, mse, **_: (-bias, mse), 2),
        ("bias_for_relative", "Bias,RB", lambda bias, **_: (bias, 100 * bias), 2),
        ("other_column", "Mean,MSE", lambda mean, mse, **_: (mse, mean), 2),
        ("power_of_ten", "Bias,MSE", lambda bias, mse, **_: (bias, 100 * mse), 2),
        ("other_true_values", "Mean,MSE", lambda mean, mse, **_: (mean, mse), 3),
    ],
)
def test_a_fault_of_a_column_is_one_finding(checked, cause, header, cells, rate):
    table = table_of(header, cells, rate, sizes=(10, 15, 20, 30))
    result = checked(table)
    assert set(outcomes(result)) - {"consistent"} == {cause}
    assert len(result.findings) == 1


def test_a_scale_for_a_rate_is_a_fault_of_every_column_or_of_none(checked):
    # The mean of a sample estimates the scale, 1/2, without bias.
    scales = "n,Mean,MSE\n" + "\n".join(f"{n},0.5000,{0.25 / n:.4f}" for n in SIZES)
    assert set(outcomes(checked(scales))) == {"reciprocal_parameter"}
    only_the_mean = table_of("Mean,MSE", lambda mse, **_: (0.5, mse))
    assert "reciprocal_parameter" not in outcomes(checked(only_the_mean))


def test_other_true_values_are_named_and_ours_stay_those_stated(checked):
    result = checked(table_of("Bias,MSE,Mean", lambda mean, bias, mse, **_: (bias, mse, mean), 3))
    assert "right for λ = 3, and not for λ = 2" in result.findings[0].text
    last = result.to_dict()["cells"][-1]
    assert last["recomputed"] == pytest.approx(exact(2, 80)["mean"], rel=0.03)


def test_a_cause_that_the_rest_of_its_column_refutes_is_not_given(checked):
    table = "n,Bias\n10,0.2222\n15,0.1429\n20,-0.1053\n25,0.0833"
    assert outcomes(checked(table)) == ["consistent", "consistent", "unexplained", "consistent"]


def test_a_wide_range_that_starts_at_0_is_no_cause_of_small_numbers():
    squared_bias = Slip(Cause.SQUARED_BIAS_FOR_MSE, 0.45, (0.0, 0.9))
    suspects = [
        Suspect(Printed(text, "simulated"), 1.4, 1.5, False, True, [squared_bias], ("mse",))
        for text in ("0.003", "0.016", "0.005")
    ]
    assert diagnose(suspects) == [None] * 3


def test_many_numbers_without_a_cause_are_one_finding(checked):
    table = table_of("MSE", lambda mse, **_: [2.6 * mse], sizes=(30, 40, 60, 80, 100))
    (finding,) = checked(table).findings
    assert finding.text.startswith("All 5 numbers under MSE are off, and we found no cause.")


def test_intervals_on_the_log_scale_are_a_convention(checked):
    def cells(n):
        mean, factor = exact(2, n)["mean"], math.exp(1.96 / n**0.5)
        return f"{n},{mean / factor:.4f},{mean * factor:.4f}"

    result = checked("\n".join(["n,Lower,Upper", cells(10), cells(15)]))
    assert set(outcomes(result)) == {"consistent"}
    assert "log scale" in result.to_dict()["cells"][0]["detail"]


def test_intervals_from_the_expected_information_have_their_closed_form():
    design = Design("s", "weibull", {"shape": 2.0, "scale": 1.0}, 10, "mle", [], 20, errors=True)
    run = Run(design, {design.name: design.trial(np.random.default_rng(1), 20)}, 1000, False)
    estimates = run.estimates("shape", 0.95, Intervals.EXPECTED)
    assert estimates.errors == pytest.approx(estimates.values * 0.6**0.5 / math.pi, rel=1e-5)


def test_the_inverse_information_has_its_closed_form():
    weibull = Design("s", "weibull", {"shape": 1.5, "scale": 2.0}, 50, "mle", [], 0)
    of_shape = 6 / math.pi**2 * 1.5**2 / 50
    of_scale = (1 + 6 / math.pi**2 * (1 - np.euler_gamma) ** 2) * (2 / 1.5) ** 2 / 50
    errors = expected_errors(weibull, weibull.truth)
    assert np.square([*errors.values()]) == pytest.approx([of_shape, of_scale], rel=1e-5)
    alone = expected_errors(weibull._replace(known=["shape"]), weibull.truth)
    assert alone == pytest.approx({"scale": 2 / 1.5 / 50**0.5}, rel=1e-5)


@pytest.mark.parametrize("model", ["S = (b/x)^a; x > b", "F = 1 - exp(-a*b*x)"])
def test_a_threshold_or_a_singular_information_gives_no_bound(model):
    design = Design("s", model, {"a": 2.0, "b": 1.0}, 50, "mle", [], 0)
    assert expected_errors(design, design.truth) == {}


def test_a_spread_far_below_the_bound_is_found_at_a_glance(checked):
    result = checked("n,MSE\n100,0.000211\n400,0.000052")  # the bound is 4 / n
    assert outcomes(result) == ["below_information"] * 2
    (finding,) = result.findings
    assert "1/190 of" in finding.text
    assert "impossible" not in finding.text
    assert "We ran 60 replications of each row." in result.notes


def test_the_bound_says_nothing_where_our_own_estimates_beat_it(checked, monkeypatch):
    fitted = Design.fitted

    def shrunk(design, *sample):
        results = fitted(design, *sample)
        return results | {"λ": 2 + (results["λ"] - 2) / 10}

    monkeypatch.setattr(Design, "fitted", shrunk)
    assert outcomes(checked("n,MSE\n100,0.00042\n400,0.00001")) == ["consistent", "unexplained"]


def weibull_table(values_of, stated=((0.8, 2), (1.5, 2), (3, 2))):
    lines = ["shape,Mean,Variance,Median"]
    for shape, scale in stated:
        true_shape, true_scale = values_of(shape, scale)
        law = stats.weibull_min(true_shape, scale=true_scale)
        lines.append(f"{shape},{law.mean():.4f},{law.var():.4f},{law.median():.4f}")
    return "\n".join(lines)


@pytest.mark.parametrize(
    ("values_of", "said"),
    [
        (lambda shape, scale: (shape, 1 / scale), "1/scale for scale"),
        (lambda shape, scale: (scale, shape), "shape and scale exchanged"),
        (lambda shape, scale: (shape, 2.4), "right for scale = 2.4, and not for scale = 2"),
        (lambda shape, scale: (1.7 if shape == 1.5 else shape, scale), "right for shape = 1.7"),
    ],
)
def test_properties_at_other_values_are_one_finding(checked, values_of, said):
    result = checked(weibull_table(values_of), "weibull", "common: {scale: 2}", "properties")
    (finding,) = result.findings
    assert said in finding.text


def test_a_property_passes_only_with_digits_enough(checked):
    table = "σ,Median,Variance,Bowley\n0.02,0.000,0.000,0.000\n2,0.000,4,0.000"
    model = "F = Phi(x/σ); -inf < x < inf"
    assert outcomes(checked(table, model, "", "properties")) == [
        *("reproduced", "too_few_digits", "reproduced"),
        *("reproduced", "reproduced", "reproduced"),
    ]


def test_a_column_is_not_taken_for_one_that_its_rows_print_otherwise(checked):
    sizes = (20, 30, 40, 60, 80, 120)
    near = checked(table_of("Bias,RMSE", lambda mse, **_: [1.03 * mse**0.5, mse**0.5], sizes=sizes))
    assert "other_column" not in outcomes(near)
    copied = checked(table_of("Bias,RMSE", lambda mse, **_: [mse**0.5, mse**0.5], sizes=sizes))
    assert outcomes(copied)[:2] == ["other_column", "consistent"]


def test_a_column_is_not_taken_for_that_of_a_parameter_which_is_printed_otherwise(checked):
    """With σ = 1, the MSE of μ is 1/n, and that of σ about half of it."""

    def table(mse_of_sigma):
        rows = [f"{n},{1 / n:.6f},{mse_of_sigma / n:.6f}" for n in (40, 60, 80, 120, 160, 200)]
        return "\n".join(["n,MSE(μ),MSE(σ)", *rows])

    normal = {
        "model": "F = Phi((log(x) - μ)/σ); -inf < μ < inf",
        "more": "common: {μ: 1, σ: 1}, replications: 2000",
    }
    assert set(outcomes(checked(table(1.03), **normal))[1::2]) == {"unexplained"}
    assert set(outcomes(checked(table(1.0), **normal))[1::2]) == {"other_column"}


def test_the_headline_allows_for_a_contradiction_in_which_no_number_is_to_blame(checked):
    result = checked("n,MSE,RMSE\n20,0.2900,0.4700", more="common: {λ: 2}, replications: 100")
    assert outcomes(result) == ["contradiction", "contradiction"]
    assert result.material
    assert "none is material by itself." in str(result)
