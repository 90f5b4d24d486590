"""Censored simulations against closed forms, and against life tests that are acted out."""

import json

import numpy as np
import pytest
from scipy import stats
from scipy.integrate import quad_vec

import lifeaudit as la
from lifeaudit.simulation.asymptotics import expected_errors
from lifeaudit.simulation.censoring import TIME_LAWS, Censoring, Streams
from lifeaudit.simulation.design import Design, run_designs
from lifeaudit.simulation.experiment import by_cell
from lifeaudit.simulation.stages import Gathered, Wanted, run_piece

REMOVED = (4, 0, 0, 3, 0, 0, 0, 5)  # of 20 units
TYPE_2, PROGRESSIVE = Censoring("type-2", (8,)), Censoring("progressive", REMOVED)
# Each with the number of failures that it expects of 20 exponential lifetimes of mean 2.
FAILURES = {
    TYPE_2: 8,
    PROGRESSIVE: 8,
    Censoring("type-1", (3.0,)): 20 * (1 - np.exp(-1.5)),
    Censoring("uniform", (8.0,)): 20 * (1 - (1 - np.exp(-4)) / 4),
    Censoring("exponential", (6.0,)): 15,
    **{Censoring("random", (0.3,), law): 14 for law in TIME_LAWS},
}
WEIBULL = {"shape": 1.5, "scale": 2.0}


def design_of(censoring, model="exponential", truth=None, n=20, replications=0):
    return Design("s", model, truth or {"scale": 2.0}, n, "mle", [], replications)._replace(
        censoring=censoring
    )


def drawn(censoring, life, size):
    scheme = censoring.scheme(life, 20)
    return scheme.observed(*scheme.variates(Streams(*np.random.default_rng(1).spawn(2)), size))


@pytest.mark.parametrize("censoring", [TYPE_2, PROGRESSIVE])
def test_the_exponential_mean_is_estimated_by_a_gamma_variate(censoring):
    estimates = design_of(censoring).trial(np.random.default_rng(1), 4000)["scale"]
    assert stats.kstest(estimates, stats.gamma(8, scale=2 / 8).cdf).pvalue > 0.001


@pytest.mark.parametrize("model", ["exponential", "S = exp(-x/scale)"])
@pytest.mark.parametrize("censoring", FAILURES)
def test_the_exponential_information_counts_the_failures(censoring, model):
    error = expected_errors(design_of(censoring, model), {"scale": 2.0})["scale"]
    assert error == pytest.approx(2 / np.sqrt(FAILURES[censoring]), rel=1e-4)
    _, event = drawn(censoring, la.distribution(model, scale=2), 4000)
    assert 20 * event.mean() == pytest.approx(FAILURES[censoring], abs=0.15)


@pytest.mark.parametrize(
    ("censoring", "n"),
    [
        (Censoring("type-2", (3000,)), 10_000),
        (Censoring("progressive", (1,) * 300), 600),
        (Censoring("progressive", (400, *(0,) * 99)), 500),
    ],
)
def test_the_information_of_a_large_test(censoring, n):
    failures = censoring.setting[0] if censoring.kind == "type-2" else len(censoring.setting)
    error = expected_errors(design_of(censoring, n=n), {"scale": 2.0})["scale"]
    assert error == pytest.approx(2 / np.sqrt(failures), rel=1e-3)


@pytest.mark.parametrize("law", TIME_LAWS)
@pytest.mark.parametrize("shape", [0.3, 8])
def test_the_share_censored_is_met_whatever_the_shape(law, shape):
    life = la.distribution("weibull", shape=shape, scale=1e4)
    _, event = drawn(Censoring("random", (0.6,), law), life, 2000)
    assert event.mean() == pytest.approx(0.4, abs=0.01)


def test_the_weibull_information_under_type_1_censoring_is_its_integral():
    def integrand(time):
        score = np.array([1 / 1.5 + np.log(time / 2), -1.5 / 2])  # of the log hazard
        return 20 * np.outer(score, score) * stats.weibull_min.pdf(time, 1.5, scale=2)

    information, _ = quad_vec(integrand, 0, 2)
    errors = expected_errors(design_of(Censoring("type-1", (2.0,)), "weibull", WEIBULL), WEIBULL)
    assert list(errors.values()) == pytest.approx(np.sqrt(np.diag(np.linalg.inv(information))))


def test_the_progressive_information_is_the_variance_of_the_score_of_tests_acted_out():
    rng, size = np.random.default_rng(2), 40_000
    running, score = 2 * rng.weibull(1.5, (size, 20)), np.zeros((2, size))
    for removed in REMOVED:
        running = np.sort(running, axis=1)
        ratio, running = running[:, 0] / 2, rng.permuted(running[:, 1:], axis=1)[:, removed:]
        left = 1 - (removed + 1) * ratio**1.5
        score += [1 / 1.5 + np.log(ratio) * left, -1.5 / 2 * left]
    errors = expected_errors(design_of(PROGRESSIVE, "weibull", WEIBULL), WEIBULL)
    acted_out = np.sqrt(np.diag(np.linalg.inv(np.cov(score))))
    assert list(errors.values()) == pytest.approx(acted_out, rel=0.02)


@pytest.mark.parametrize("censoring", [PROGRESSIVE, Censoring("random", (0.3,), "uniform")])
def test_the_stages_add_up_to_the_run_of_the_stored_design(censoring):
    design, gathered = design_of(censoring, replications=1100), Gathered(seed=7)
    for count in (60, 250, 1100):
        for piece in gathered.pieces([Wanted(design, count)]):
            gathered.add(run_piece(piece))
    stored = Design.from_stored(json.loads(json.dumps(list(design))))
    whole = by_cell(run_designs([stored], 7, 0, 1100))
    np.testing.assert_allclose(gathered[design.name]["scale"], whole[design.name]["scale"], 1e-6)


def test_complete_samples_are_those_of_rvs():
    times = la.distribution("exponential", scale=2).rvs((5, 20), np.random.default_rng(3))
    estimates = design_of(None).trial(np.random.default_rng(3), 5)["scale"]
    assert estimates == pytest.approx(times.mean(axis=1))
