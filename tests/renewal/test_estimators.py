import json

import numpy as np
import pytest
from matplotlib.figure import Figure
from scipy import stats

import lifeaudit as la
from lifeaudit.renewal import bands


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


@pytest.mark.parametrize("model", ["exponential", "weibull"])
def test_times_beyond_every_grid(model):
    values, times = [10.1, 20.3, 35.7, 50.9], np.array([30, 1e16, 1e19, 1e300])
    found = la.estimate_renewal(values, times, model, resamples=20)
    assert found.kaplan_meier.value[1:] == pytest.approx(times[1:] / np.mean(values))
    assert found.parametric.value[1:] == pytest.approx(times[1:] / found.fit.distribution.mean())
    for band in (found.parametric, found.kaplan_meier):
        assert band.high[2:] / times[2:] == pytest.approx(band.high[1] / times[1])
    variance = times[1:] * np.var(values) / np.mean(values) ** 3
    assert found.std()["kaplan_meier"][1:] == pytest.approx(np.sqrt(variance))


def test_a_far_time_without_a_variance_is_not_guessed():
    with pytest.warns(la.AccuracyWarning):
        assert np.isnan(la.renewal_function(stats.pareto(0.5), 1e40))


def at_least(values, masses, t, n):
    pairs = zip(values, masses, strict=True)
    return sum(p * at_least(values, masses, t - x, n - 1) for x, p in pairs if x <= t) if n else 1


@pytest.mark.parametrize("values", [[2, 3, 7], np.sqrt([5, 11, 47])])
@pytest.mark.parametrize("censored", [0, 1])
def test_the_kaplan_meier_count_against_enumeration(values, censored):
    sample = la.Sample([*values, *[13] * censored], [1, 1, 1, *[0] * censored])
    found = la.estimate_renewal(sample, [0, 2.5, 12], resamples=0)
    for t, count in zip(found.times, found.counts["kaplan_meier"], strict=True):
        exact = [at_least(values, [1 / (3 + censored)] * 3, t, n + 1) for n in range(8)]
        assert count.sf(range(8)) == pytest.approx(exact, abs=1e-9)
        assert count.spares(0.9) == np.sum(np.array(exact) > 0.1)
    assert np.isnan(found.std()["asymptotic"]).tolist() == [True, True, bool(censored)]


def test_the_command_gives_poisson_spares(cli, tmp_path):
    (tmp_path / "lives.csv").write_text("time\n1\n2\n6\n")
    options = "--at 12 --model exponential --probability 0.99 --resamples 0 --json"
    answer = json.loads(cli("renewal", tmp_path / "lives.csv", *options.split())[1])
    row = answer["renewals"][0]["parametric"]
    assert (answer["probability"], row["spares"]) == (0.99, stats.poisson(4).ppf(0.99))
    assert row["std"] == pytest.approx(2, rel=1e-5)


def test_the_interval_is_scipys_bca():
    values = np.random.default_rng(2).lognormal(size=20)
    theirs = stats.bootstrap([values], np.mean, n_resamples=50_000, rng=1)
    kept, weights = bands.jackknife(np.ones(20), slice(0, 20), None)
    accelerated = bands.acceleration((kept @ values / 19)[:, None], weights)[0]
    z = bands.expanded_quantile(0.95, 10**9)
    ours = bands.bca_interval(values.mean(), theirs.bootstrap_distribution, accelerated, z)
    assert ours == pytest.approx(tuple(theirs.confidence_interval), rel=1e-3)


def test_random_deletions_give_the_jackknifes_acceleration():
    rng = np.random.default_rng(2)
    values, found = rng.lognormal(size=300), []
    for _ in range(100):
        kept, weights = bands.jackknife(np.ones(300), slice(0, bands.DELETIONS), rng)
        found.append(bands.acceleration((kept @ values / kept.sum(axis=1))[:, None], weights))
    assert np.mean(found) == pytest.approx(stats.skew(values) / 6 / 300**0.5, rel=0.3)


def test_the_summary_and_the_plot_hold_the_estimates():
    """Exponential lifetimes of mean 2 give a Poisson count of mean t/2."""
    estimates = la.estimate_renewal([1, 3], [18, 8], "exponential", resamples=0)
    table = estimates.summary().xs("parametric", level="estimator")
    assert table.loc[[8, 18], ["estimate", "std"]].to_numpy().ravel() == pytest.approx(
        [4, 2, 9, 3], 1e-4
    )
    (line,) = estimates.plot(Figure().subplots(), estimator="parametric").lines
    assert line.get_xydata().ravel() == pytest.approx([8, 4, 18, 9], 1e-4)
