import numpy as np
import pytest

import lifeaudit as la
from lifeaudit.simulation.experiment import Replications, outcomes, run
from lifeaudit.simulation.performance import performance, shares


def draw(rng, size):
    return {"x": rng.random(size)}


def test_streams_belong_to_the_cell_and_the_block(tmp_path):
    whole = run({"a": draw, "b": draw}, 1, 0, 2500)
    for first, last in ((0, 1000), (1000, 2500)):
        np.savez(tmp_path / f"{first}.npz", **run({"b": draw, "c": draw}, 1, first, last))
    assert np.array_equal(
        Replications([tmp_path / "0.npz", tmp_path / "1000.npz"])["b"]["x"], whole["b|x"]
    )
    assert len(np.unique([*whole.values(), run({"a": draw}, 2, 0, 2500)["a|x"]])) == 7500


def test_monte_carlo_errors_against_the_exact_law_of_an_estimator():
    """With the scale known, the GIED shape's estimate is inverse gamma."""
    n, times = 20, la.distribution("gied", shape=2, scale=1).rvs((8000, 20), 1)
    found = performance(la.fit_many(times, "gied", fixed={"scale": 1}).parameters["shape"], 2)
    variance = 4 * n**2 / (n - 1) ** 2 / (n - 2)
    assert found.mean.error == pytest.approx(np.sqrt(variance / 8000), rel=0.05)
    assert found.bias.value == pytest.approx(2 / (n - 1), abs=4 * found.bias.error)
    assert found.mse.value == pytest.approx(variance + (2 / (n - 1)) ** 2, abs=4 * found.mse.error)


def test_a_reserve_moves_the_error_but_not_the_mean():
    found = performance(np.array([1.0, 3.0]), 0, reserve=np.array([8.0, np.inf]))
    assert found.mean == pytest.approx((2, np.std([1, 3, 8], ddof=1), 2))


def test_an_estimate_at_an_edge_counts_as_infinite():
    times = la.distribution("odd-burr:rayleigh", a=3, b=2, scale=0.5).rvs((100, 50), 1)
    found = outcomes(la.fit_many(times, "odd-burr:rayleigh"), {"b": "b"})
    share, result = shares(found["status"]), performance(found["b"], 2)
    assert sum(share.values()) == pytest.approx(1)
    assert share["boundary"] == np.isinf(found["b"]).mean() > 0
    assert result.mean.value == np.inf
    assert np.isfinite(result.median)
