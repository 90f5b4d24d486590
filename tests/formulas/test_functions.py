"""Lambert's W, the Bessel functions and the shorthands, against mpmath."""

from graphlib import TopologicalSorter

import mpmath as mp
import numpy as np
import pytest

import lifeaudit as la
from lifeaudit.formulas import transcendental
from lifeaudit.formulas.derivatives import compile_derivatives
from lifeaudit.formulas.expression import symbol
from lifeaudit.formulas.logarithms import exp, log
from lifeaudit.pipeline.catalog import PACKAGE
from lifeaudit.pipeline.imports import imported

ORDER, LOG_X = symbol("order"), symbol("log_x")


@np.errstate(all="ignore")
def jet(node, *point):
    """The value, gradient and Hessian in the order and log x."""
    program = compile_derivatives([], [ORDER, LOG_X], [ORDER, LOG_X], [node])
    return [float(value) for value in program(*map(np.array, point))]


@pytest.mark.parametrize("name", ["besseli", "besselk"])
@pytest.mark.parametrize(
    ("order", "log_x"),
    [
        (0.01, -900),
        (-0.6, -3),
        (0.3, 0.5),
        (2.5, -400),
        (7.3, 7),
        (1.2, 21),
        (400.5, 1),
        (60.2, -800),
    ],
)
def test_bessel_functions_and_their_derivatives_in_logs(name, order, log_x):
    def exact(order, log_x):
        return mp.log(getattr(mp, name)(order, mp.exp(log_x)))

    ours = jet(log(getattr(transcendental, name)(ORDER, exp(LOG_X))), float(order), float(log_x))
    with mp.workdps(25):
        counts = [(0, 0), (1, 0), (0, 1), (2, 0), (1, 1), (0, 2)]
        true = [float(mp.diff(exact, (order, log_x), count)) for count in counts]
    assert ours[0] == pytest.approx(true[0], rel=1e-12)
    assert ours[1:3] == pytest.approx(true[1:3], rel=1e-7, abs=1e-7)
    assert ours[3:] == pytest.approx(true[3:], rel=1e-5, abs=1e-4)


@pytest.mark.parametrize(
    ("sign", "branch", "log_x"),
    [(1, 0, -900), (1, 0, 0.5), (1, 0, 900), (-1, 0, -1.01), (-1, -1, -1.0001), (-1, -1, -900)],
)
def test_lambert_functions_and_their_derivatives_in_logs(sign, branch, log_x):
    function = transcendental.lambertwm1 if branch else transcendental.lambertw
    ours = jet(log(sign * function(sign * exp(LOG_X))), 0.0, float(log_x))
    with mp.workdps(30):
        true = mp.diffs(lambda y: mp.log(sign * mp.lambertw(sign * mp.exp(y), branch)), log_x, 2)
        assert [ours[0], ours[2], ours[5]] == pytest.approx(list(map(float, true)), rel=1e-9)


@pytest.mark.parametrize(
    ("formula", "x", "name", "true"),
    [
        ("S = erfc(a*x)", 40, "logsf", lambda x: mp.log(mp.erfc(x))),
        ("S = erfc(a*log(x))/2", 1e20, "logsf", lambda x: mp.log(mp.erfc(mp.log(x)) / 2)),
        ("F = erfc(a/x)", 0.01, "logcdf", lambda x: mp.log(mp.erfc(1 / x))),
        ("S = gammaincc(2*a, x)", 5000, "logsf", lambda x: mp.log(1 + x) - x),
        ("F = -expm1(-a*x)", 1e-200, "logcdf", mp.log),
        ("H = log1p(a*x)", 1e-200, "logcdf", mp.log),
        ("H = max(a*x, x^2)", 1e9, "logsf", lambda x: -(x**2)),
        ("H = min(a*x, x^2)", 1e-99, "logcdf", lambda x: 2 * mp.log(x)),
        ("f = exp(-abs(x/a))/(2*a); -inf < x < inf", 900, "logsf", lambda x: -x - mp.log(2)),
    ],
)
def test_shorthands_keep_their_digits_in_the_tails(formula, x, name, true):
    ours = getattr(la.distribution(formula, a=1), name)(x)
    assert ours == pytest.approx(float(true(mp.mpf(x))), rel=1e-10)


def test_the_modules_of_formulas_import_in_no_circle():
    modules = set((PACKAGE / "formulas").glob("[a-z]*.py"))
    graph = {path: modules.intersection(imported(path)) for path in modules}
    assert sum(map(len, graph.values())) > 50
    TopologicalSorter(graph).prepare()  # raises CycleError
