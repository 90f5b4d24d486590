import numpy as np
import pytest

import lifeaudit as la


def by_recursion(values, masses, t):
    return sum(
        p * (1 + by_recursion(values, masses, t - x))
        for x, p in zip(values, masses, strict=True)
        if x <= t
    )


@pytest.mark.parametrize("unit", [1, 1e-7, np.pi, 8766])
def test_the_kaplan_meier_estimate_in_any_unit(data, unit):
    sample = data("product_warranty")
    curve, times = la.kaplan_meier(sample), np.array([4.54, 4.55, 9.1, 12, 24])
    exact = [by_recursion(np.round(100 * curve.time), curve.mass, round(100 * t)) for t in times]
    found = la.estimate_renewal(
        la.Sample(unit * sample.lower, sample.exact), unit * times, resamples=0
    )
    assert found.kaplan_meier.value == pytest.approx(exact, abs=1e-9)
    assert found.asymptotic.value == pytest.approx(times / 7.2878 - 0.49105, abs=1e-4)


def test_lifetimes_on_no_common_grid():
    values = np.sqrt([2.0, 3, 7])
    found = la.estimate_renewal(values, [5, 9], resamples=0)
    assert found.kaplan_meier.value == pytest.approx(
        [by_recursion(values, [1 / 3] * 3, t) for t in (5, 9)]
    )


@pytest.mark.filterwarnings("ignore::lifeaudit.AccuracyWarning")  # of the parametric estimate
@pytest.mark.parametrize("far", [1e6, 1e9, 1e12])
def test_a_far_time_follows_the_asymptote_and_spoils_no_other(far):
    values = [10.1, 20.3, 35.7, 50.9]
    found = la.estimate_renewal(values, [0, 30, far], "exponential", resamples=0)
    exact = [0, by_recursion(values, [0.25] * 4, 30), far / np.mean(values)]
    assert found.kaplan_meier.value == pytest.approx(exact, rel=1e-4)


def test_nothing_is_claimed_beyond_a_censored_last_time():
    found = la.estimate_renewal(la.Sample([2, 3, 4, 9], [1, 1, 1, 0]), [8, 10], resamples=50)
    assert found.kaplan_meier.value[0] == pytest.approx(by_recursion([2, 3, 4], [0.25] * 3, 8))
    assert np.isnan([*(x[1] for x in found.kaplan_meier), *found.asymptotic.value]).all()
    assert np.isfinite(found.parametric).all()
    assert "not determined" in " ".join(found.notes)


def test_bands_are_seeded_and_match_large_sample_theory():
    times = np.random.default_rng(1).exponential(2, 400)
    first, again, other = (
        la.estimate_renewal(times, 20, "exponential", resamples=300, seed=x) for x in (1, 1, 2)
    )
    assert np.array_equal(first.parametric, again.parametric)
    assert not np.array_equal(first.parametric, other.parametric)
    width = 2 * 1.96 * 20 / times.mean() ** 2 * times.std() / 20
    for band in (first.parametric, first.kaplan_meier, first.asymptotic):
        assert band.high - band.low == pytest.approx(width, rel=0.2)
