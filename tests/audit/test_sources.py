"""The computations behind the sources' conclusions and cells, against independent answers."""

import mpmath
import numpy as np
import pytest
from scipy.optimize import minimize

import lifeaudit as la
from lifeaudit.audit.cells import Cell, Slip, Table
from lifeaudit.audit.conclusions import course, falls_within_error
from lifeaudit.audit.printed import Printed
from lifeaudit.audit.verdicts import judge
from lifeaudit.pipeline.catalog import load_study
from lifeaudit.pipeline.datasets import load_published
from lifeaudit.studies.arik import pooling, series, simplex
from lifeaudit.studies.arik.printed import ESTIMATES
from lifeaudit.studies.aykanat.figures import PRINTED
from lifeaudit.studies.danis import formulas as danis
from lifeaudit.studies.danis.tables import renewals
from lifeaudit.studies.kaya.conclusions import TWO_PEAKS, em_limit_is_estimate


@pytest.mark.parametrize(
    ("values", "expected"),
    [([1, 2, 3], "+"), ([1, 3, 3, 2], "+-"), ([3, 1, 2, 0], "-+-"), ([2, 2, 2], "")],
)
def test_the_course_of_a_curve(values, expected):
    assert course(values) == expected


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ([1, -0.5, 0.2], True),
        ([np.inf, np.inf, 0.2], True),
        ([0.001, -0.002, 0.003], True),
        ([1, 2, 0.2], False),
        ([1, 1.01, 1.02], False),
        ([1, np.inf, 0.2], False),
        ([np.inf, np.inf, np.inf], False),
    ],
)
def test_a_fall_allows_for_monte_carlo_error_and_no_more(values, expected):
    assert falls_within_error(values, [0.01] * 3) == expected


@pytest.mark.parametrize("model", ["weibull", "lognormal"])
def test_many_renewal_functions_at_once_are_the_solvers(model):
    estimates = {"shape": np.array([1.0, 1.5]), "scale": np.array([1.0, 2.0])}
    expected = [
        la.renewal_function(la.distribution(model, shape=shape, scale=scale), 6)
        for shape, scale in zip(*estimates.values(), strict=True)
    ]
    assert renewals(model, estimates, 6) == pytest.approx(expected, rel=2e-3)


def test_the_emulation_ends_where_scipys_nelder_mead_does():
    model = la.distribution("odd-burr:rayleigh", a=2, b=2, scale=1)
    times, start = model.rvs((25, 30), 1), np.array([2.0, 2.0, 1.0])
    objective = simplex.odd_burr(times**2 / 2, -2)
    with np.errstate(all="ignore"):
        ends = simplex.nelder_mead(objective, np.tile(start, (len(times), 1)))
        for row, end in enumerate(ends):
            run = minimize(
                lambda x, row=row: objective(x[None], np.array([row]))[0],
                start,
                method="Nelder-Mead",
            )
            assert end == pytest.approx(
                run.x if run.success else np.full(3, np.nan), rel=1e-4, nan_ok=True
            )
    assert 0 < np.isnan(ends[:, 0]).sum() < len(ends) / 2


@pytest.mark.parametrize(
    ("model", "name", "exposure", "power"),
    [("rayleigh", "scale", lambda x: x**2 / 2, -2), ("pareto", "shape", np.log, 1)],
)
def test_the_emulation_maximises_the_librarys_likelihood(model, name, exposure, power):
    times, points = np.array([1.2, 1.5, 2.5]), np.array([[2, 3, 1.5], [0.5, 1, 0.8]])
    fitted = (
        la.distribution(f"odd-burr:{model}", **{"a": a, "b": b, "scale": 1, name: p})
        for a, b, p in points
    )
    first, second = (x.logpdf(times).sum() for x in fitted)
    ours = simplex.odd_burr(exposure(times)[None], power)(points, np.array([0, 0]))
    assert ours[1] - ours[0] == pytest.approx(first - second)


def test_a_proof_outweighs_agreement_and_explains_no_more_than_it_proves():
    proof = Slip("bias_sign", None, chance=1e-9, proves=True)
    cell = Cell(0.002, (Slip("bias_sign", -0.002, (-0.01, 0.006)),), error=0.002)
    near, far = (Printed(x, "simulated") for x in ("-0.0010", "-0.5000"))
    assert judge(near, cell).verdict == "consistent"
    found = judge(near, cell, [proof])
    assert (found.verdict, found.cause, found.strength) == ("explained", "bias_sign", "shown")
    assert judge(far, cell, [proof]).verdict == "unexplained"


def test_the_coefficients_of_the_expansion_are_taylors():
    expected = mpmath.taylor(lambda g: 1 - (1 + (g / (1 - g)) ** 2) ** -3, 0, 11)
    assert series.cdf_coefficients(2, 3, 12) == pytest.approx(list(map(float, expected)), abs=1e-8)


@pytest.mark.parametrize(("shift", "refuted"), [(0.05, False), (0.12, True)])
def test_three_rows_together_refute_what_each_would_pass(shift, refuted):
    """One row's gap has a standard error of about 0.044, so 0.12 is 2.7 of them, and pooled 4.7."""
    printed, ours, emulation = {}, {}, {}
    for alpha in (0.5, 1, 2):
        row, units = f"a=0.5 b=2 alpha={alpha} n=50", {"a": 1, "b": 1, "alpha": alpha}
        ours[row] = {f"bias_{name}": 0.1 * unit for name, unit in units.items()}
        ours[row] |= {f"mse_{name}": unit**2 for name, unit in units.items()}
        emulation[row] = {column: [value, 1, 1000] for column, value in ours[row].items()}
        theirs = ours[row] | {"bias_a": -0.1, "bias_b": -0.1, "bias_alpha": -(0.1 + shift) * alpha}
        printed[row] = {key: Printed(f"{value:.4f}", "simulated") for key, value in theirs.items()}
    refutations = pooling.refutations(printed, Table.of(ours), emulation)
    causes = {(key[2], str(each.cause)) for key, of_cell in refutations.items() for each in of_cell}
    expected = {("bias_alpha", "bias_sign"), *((key, "stopped_optimiser") for key in theirs)}
    assert causes == (expected if refuted else set())


def test_kayas_counterexample_against_a_grid_of_the_likelihood():
    rate, shape = np.geomspace(0.1, 20, 400)[:, None, None], np.linspace(0, 20, 81)[:, None]
    parts = shape * np.exp(-rate * TWO_PEAKS)
    profile = np.sum(np.log(rate * (1 + parts)) - shape - rate * TWO_PEAKS + parts, 2).max(axis=0)
    assert (profile[0], profile.max()) == pytest.approx((20.348, 20.493), abs=0.002)
    holds, evidence = em_limit_is_estimate(None)
    assert (holds, "20.348" in evidence, "20.493" in evidence) == (False, True, True)


@pytest.mark.parametrize(
    ("check", "printed", "right"),
    [
        (danis.uniform_count, "0.75", "0.375"),  # Irwin-Hall cdfs of 7/8 and 1/2
        (danis.shifted_count, "-0.520056", "0.479944"),  # 2.2 exp(-1.2) - exp(-1.7)
    ],
)
def test_danis_counts_of_renewals(check, printed, right):
    holds, evidence = check()
    assert (holds, f"gives {printed}," in evidence, evidence.endswith(right)) == (False, True, True)


def published(root, source):
    cells = load_published(root / f"data/published/{source}.csv", load_study(source).printed_cells)
    return {key: x.value for key, x in cells.items()}


def test_ariks_figures_are_drawn_from_the_transcribed_estimates(root):
    drawn = {
        (table, row, name): x
        for table, rows in ESTIMATES.items()
        for row, values in rows.items()
        for name, x in values.items()
    }
    assert drawn.items() <= published(root, "arik").items()


def test_aykanats_figures_are_drawn_from_the_transcribed_estimates(root):
    cells = published(root, "aykanat")
    methods = {"Maximum likelihood": "MLE", "Least squares": "LS", "Weighted least squares": "WLS"}
    for data, table in (("ball_bearings", "table_5_2"), ("guinea_pigs", "table_5_4")):
        for label, values in PRINTED[data].items():
            place, prefix = (table if "IED" in label else "table_5_5", label), ""
            if label in methods:
                place, prefix = ("text_5_4", f"{data} {methods[label]}"), "figure_"
            names = ("alpha", "lambda")[-len(values) :]
            assert values == tuple(cells[*place, prefix + x] for x in names)
