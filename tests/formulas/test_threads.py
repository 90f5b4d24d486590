"""Several threads get what one gets."""

import sys
import warnings
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import lifeaudit as la
from lifeaudit.formulas.expression import symbol
from lifeaudit.formulas.logarithms import exp, log


@pytest.fixture
def pool():
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    with ThreadPoolExecutor(4) as executor:
        yield executor
    sys.setswitchinterval(interval)


def test_values_in_many_digits(pool):
    law, times = (
        la.distribution("F = 1/2 + atan(x/a)/pi; -inf < x < inf", a=1),
        np.logspace(9, 99, 9),
    )
    for row in pool.map(law.sf, [times] * 12):
        assert row == pytest.approx(1 / (np.pi * times), rel=1e-12, abs=0)


def test_equal_expressions_are_one_object(pool):
    def chain(_):
        return [log(1 + exp(symbol(f"shared{j}", varies=True) * j)) for j in range(1, 200)]

    first, *others = pool.map(chain, range(4))
    assert all(other == first for other in others)


def test_fits_of_a_formula_that_is_new_to_every_thread(pool):
    samples = np.random.default_rng(0).weibull(1.5, (4, 40))

    def loglik(times):
        return la.fit(times, "S = exp(-(x/threaded)^k)").loglik

    expected = [la.fit(times, "weibull").loglik for times in samples]
    assert list(pool.map(loglik, samples)) == pytest.approx(expected, rel=1e-9)


def test_scipy_models_leave_the_warning_filters_alone(pool):
    law = la.distribution("scipy.expon", scale=1)
    before = list(warnings.filters)
    list(pool.map(law.sf, range(100)))
    assert warnings.filters == before
