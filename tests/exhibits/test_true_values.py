"""The starter's choice of true values, and of rivals."""

import numpy as np
import pytest
import yaml

import lifeaudit as la
from lifeaudit.distributions.registry import find_family
from lifeaudit.exhibits import starter
from lifeaudit.exhibits.round_values import varied
from lifeaudit.exhibits.true_values import true_values


@pytest.mark.parametrize("model", ["F = 1 - exp(-a*x - b*x^c)", "scipy.gompertz", "johnson-su"])
def test_fresh_samples_determine_the_values_that_are_chosen(model):
    family = find_family(model)
    truth = true_values(model, family, varied(family, {}, 1)[0])
    assert truth.is_well_determined
    life = la.distribution(model, **truth.values)
    fits = la.fit_many(
        life.rvs((60, truth.sizes[-1]), np.random.default_rng(7)), model, real_line=True
    )
    assert np.mean(fits.status == "ok") > 0.95
    for name, value in truth.values.items():
        assert np.nanmean(fits.parameters[name]) == pytest.approx(value, rel=0.2), name


@pytest.fixture
def started(monkeypatch):
    """Gives the starter of a model, on a machine of any speed."""

    def start(model, seconds_per_fit):
        monkeypatch.setattr(starter, "_seconds_per_fit", lambda *_: seconds_per_fit)
        return yaml.safe_load(starter.study_text([model], "", {}, None))

    return start


def test_the_values_and_sizes_do_not_depend_on_the_clock(started):
    fast, slow = (started("burr12", seconds)["exhibits"]["table_simulation"] for seconds in (0, 9))
    assert fast["replications"] > slow["replications"]
    assert (fast["at"], fast["n"]) == (slow["at"], slow["n"])


def test_it_is_said_when_no_values_determine_the_model(cli, tmp_path):
    code, _, aside = cli("new", tmp_path / "a", "--model", "F = 1 - exp(-a*b*x)")
    exhibits = yaml.safe_load((tmp_path / "a/study.yaml").read_text())["exhibits"]
    assert (code, "No round parameter values" in aside) == (0, True)
    assert "bias" not in exhibits["table_simulation"]["show"]


@pytest.mark.parametrize("model", ["F = exp(-a*(-log(x))^b); 0 < x < 1", "Q = u^a"])
def test_a_model_on_the_unit_interval_gets_rivals_there(started, model):
    assert list(started(model, 1)["models"]) == ["Proposed", "Beta", "Kumaraswamy", "Topp-Leone"]
