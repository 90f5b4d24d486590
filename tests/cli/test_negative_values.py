"""Negative values through the reader, the commands and a study."""

import json

import numpy as np
import pytest
from scipy import stats

import lifeaudit as la
from lifeaudit.exhibits.fitting import fit_all
from lifeaudit.exhibits.paper import InMemory
from lifeaudit.exhibits.schema import read_study
from lifeaudit.exhibits.validation import validate
from lifeaudit.pipeline.datasets import load_lifetimes
from lifeaudit.pipeline.files import write_json
from lifeaudit.pipeline.stored import Stored

VALUES = stats.gumbel_r(-1, 2).rvs(50, random_state=3).round(4)
GUMBEL = "F = exp(-exp(-(x - μ)/σ))"


def written(path, *lines):
    path.write_text("\n".join(map(str, lines)) + "\n", encoding="utf-8")
    return path


@pytest.fixture
def values(tmp_path):
    return written(tmp_path / "d.csv", "change", *VALUES)


def study_of(values, exhibit, models=f"{{G: '{GUMBEL}', W: weibull}}"):
    lines = ("data: {d: d.csv}", f"models: {models}", f"exhibits: {{t: {exhibit}}}")
    return written(values.parent / "study.yaml", *lines).parent


def printed_row(label, law, shift=0):
    location, scale = law.fit(VALUES)
    loglik = law.logpdf(VALUES, location, scale).sum()
    return f"{label},{location + shift:.3f},{scale:.3f},{-loglik:.2f}"


def test_without_a_model_on_the_real_line_a_negative_time_names_its_row(cli, tmp_path):
    path = written(tmp_path / "d.csv", "time", 5, -99, 7, 8)
    error = "row 3: '-99' in column 'time' is a negative time"
    assert error in cli("fit", path)[2]
    assert error in cli("fit", path, "--model", "weibull3")[2]
    with pytest.raises(la.InputError, match=error):
        la.read(path)
    with pytest.raises(la.InputError, match=error):
        validate(read_study(study_of(path, "{kind: fits, models: [W]}")))
    assert "often a code for a missing one" in cli("fit", path, "--model", "normal")[1]
    assert "often a code" not in cli("fit", path, "--model", "normal", "--real-line")[1]
    assert "1 of the 4 observations is negative" in cli("fit", path, "--real-line")[2]
    assert "cannot use negative" in cli("renewal", path, "--at", 9, "--real-line")[2]


def test_a_positive_model_is_reported_as_not_fitted(cli, values):
    models = ("--model", GUMBEL, "--model", "weibull")
    code, output, _ = cli("fit", values, *models, "--json", "--at", -2)
    result, best = json.loads(output), stats.gumbel_r.fit(VALUES)
    (fit,) = result["fits"]
    assert (code, list(result["not_fitted"])) == (0, ["weibull"])
    assert [*fit["parameters"].values()] == pytest.approx(best)
    assert fit["survival"][0]["value"] == pytest.approx(stats.gumbel_r.sf(-2, *best))
    assert "Not fitted: weibull is for positive values" in cli("fit", values, *models)[1]


def test_censoring_on_the_real_line(tmp_path):
    marked = written(tmp_path / "a.csv", "time", "−1.5", "<-2", "<3", "-4+", "0+", 2)
    bounds = ["lower,upper", "-1.5,-1.5", ",-2", "-inf,3", "-4,", "0,", "2,2"]
    for path in (marked, written(tmp_path / "b.csv", *bounds)):
        sample = la.read(path, real_line=True)
        assert sample.lower.tolist() == [-1.5, -np.inf, -np.inf, -4, 0, 2]
        assert sample.upper.tolist() == [-1.5, -2, 3, np.inf, np.inf, 2]


def test_an_en_dash_is_a_minus_and_makes_no_title_of_its_row(tmp_path):
    path = written(tmp_path / "d.csv", "change", "\N{EN DASH}1.5", "\N{EN DASH}2", 3, 7)
    assert la.read(path, real_line=True).lower.tolist() == [-1.5, -2, 3, 7]
    with pytest.raises(la.InputError, match=r"row 2: .* is a negative time"):
        la.read(path)


@pytest.mark.parametrize("minus", ["-", "−"])
def test_a_minus_does_not_turn_a_comma_into_a_delimiter(tmp_path, minus):
    for lines in [("1234,5", "2,25"), ("1,234.5", "2.25")]:
        path = written(tmp_path / "d.csv", minus + lines[0], lines[1], minus + lines[0])
        assert la.read(path, real_line=True).lower.tolist() == [-1234.5, 2.25, -1234.5]


def test_check_of_a_study_and_of_a_table_alone(values):
    rows = [printed_row("G", stats.gumbel_r), printed_row("Normal", stats.norm, shift=1)]
    table = written(values.parent / "t.csv", "Model,μ,σ,-logL", *rows, "W,1.2,3.1,170.12")
    checks = [
        la.check(study_of(values, "{kind: fits, printed: t.csv}")),
        la.check(table, values, models={"G": GUMBEL, "W": "weibull"}),
        la.check(table, VALUES, models={"G": GUMBEL, "W": "weibull"}),
    ]
    for check in checks:
        cells = {(cell["row"], cell["column"]): cell for cell in check.to_dict()["cells"]}
        assert {cells["G", name]["verdict"] for name in ("μ", "σ", "neg_loglik")} == {"reproduced"}
        assert cells["Normal", "μ"]["recomputed"] == pytest.approx(VALUES.mean())
        assert cells["W", "neg_loglik"]["verdict"] == "unverifiable"
        assert check.material


def test_exhibits_from_stored_data(values):
    study = read_study(study_of(values, "{kind: fits}, p: {kind: fit-plots}"))
    write_json(values.parent / "d.json", {"d": load_lifetimes(values, study.reading_options("d"))})
    sample = Stored.load(values.parent / "d.json").sample("d")
    computed = InMemory({"d": sample}, fit_all(study.fits_wanted(), lambda _: sample), {})
    table = study.exhibits["t"].table(computed)
    assert table.rows["G"]["μ"].value == pytest.approx(stats.gumbel_r.fit(VALUES)[0])
    assert table.notes == ["W is not fitted, as the data have negative values."]
    histogram, *_, ttt, _ = study.exhibits["p"].figure(computed).axes
    assert sum(bar.get_width() * bar.get_height() for bar in histogram.patches) == pytest.approx(1)
    assert "positive data" in ttt.texts[0].get_text()
