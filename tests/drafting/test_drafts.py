"""`new --paper` and `check` of a whole paper, on variations of the manual's example."""

import json
import re

import pytest
import yaml

import lifeaudit as la
from lifeaudit.drafting import captions
from lifeaudit.drafting.folder import drafted, is_paper

EXAMPLE = "docs/examples/seals/paper"
RIGHT_GAMMA = "shape $= 1.8012$, scale $= 3.9158$ & 114.657 & 233.314 & 236.692 & 0.0799"


@pytest.fixture
def paper(root, tmp_path):
    """The example without the errors in its table of fits, and with some text replaced."""

    def write(*changes):
        text = (root / f"{EXAMPLE}.tex").read_text().replace("273.086", "237.086")
        text = re.sub(r"shape \$= 1.1167.*0.1189", lambda _: RIGHT_GAMMA, text)
        for old, new in changes:
            assert old in text
            text = text.replace(old, new)
        (tmp_path / "paper.tex").write_text(text, encoding="utf-8")
        return tmp_path / "paper.tex"

    return write


def study_in(folder):
    return yaml.load((folder / "study.yaml").read_text(encoding="utf-8"), yaml.BaseLoader)


def test_the_manual_shows_the_draft_and_what_one_formula_finds(cli, root, tmp_path):
    manual, folder = (root / "docs/check.md").read_text(), tmp_path / "review"
    draft, typed = re.findall(r"```yaml\n(.*?)```", manual, re.DOTALL)
    assert cli("new", folder, "--paper", f"{EXAMPLE}.pdf")[0] == 0
    study = study_in(folder)
    del study["citation"]
    for exhibit in study["exhibits"].values():
        del exhibit["caption"]
    assert study == yaml.load(draft, yaml.BaseLoader)
    unedited = json.loads(cli("check", folder, "--json")[1])
    assert unedited["cells"] == json.loads(cli("check", f"{EXAMPLE}.pdf", "--json")[1])["cells"]

    file = folder / "study.yaml"
    file.write_text(file.read_text().replace("models:\n  ER:\n", typed))
    code, printed, _ = cli("check", folder)
    assert code == 1
    assert "That is 100% judged" in printed
    for line in re.findall(r"```text\n(.*?)```", manual, re.DOTALL)[0].splitlines():
        assert line in printed


def test_an_offered_equation_needs_only_its_sign_removed(cli, paper, tmp_path):
    cli("new", tmp_path / "review", "--paper", paper())
    text = (tmp_path / "review/study.yaml").read_text().replace("#'F", "'F")
    law = la.distribution(yaml.safe_load(text)["models"]["ER"], α=2, λ=1)
    assert law.cdf(1.0) == pytest.approx(0.3995764)


def test_a_right_paper_passes_and_leaves_no_file(cli, paper, tmp_path):
    code, printed, _ = cli("check", paper())
    assert code == 0
    assert "Nothing material was found in the 25 of 43 numbers" in printed
    assert [path.name for path in tmp_path.iterdir()] == ["paper.tex"]


@pytest.mark.parametrize(
    ("change", "said"),
    [
        (("18.73", "187.3"), "does not agree with data_1"),
        (
            ("shape $= 1.4328$, scale $= 7.7776$", "shape $= 1.4328$, scale $= 0.0529$"),
            "parameters",
        ),
        (("Lognormal &", "Lomax &"), "may be another model of that name"),
    ],
)
def test_a_wrong_guess_accuses_nobody(paper, change, said):
    result = la.check(paper(change))
    assert not result.material
    assert said in " ".join(result.unchecked)


def test_a_row_in_other_parameters_is_judged_by_its_criteria(paper):
    rate = ("shape $= 1.8012$, scale $= 3.9158$", "shape $= 1.8012$, scale $= 0.2554$")
    cells = la.check(paper(rate, ("233.314", "235.314"))).summary().set_index(["row", "column"])
    assert dict(cells.loc["Gamma", "verdict"]) == {
        "neg_loglik": "reproduced",
        "aic": "explained",
        "bic": "reproduced",
        "ks": "reproduced",
    }


def test_a_doubtful_list_is_used_only_if_a_table_confirms_it(paper):
    doubt = ("of 40 pump seals", "of 45 units")
    assert drafted(paper(doubt)).tables[2].settings["data"] == "data_1"
    nothing_to_try = [("Weibull &", "W &"), ("Gamma &", "Ga &"), ("Lognormal &", "LN &")]
    no_summary = ("40 & 0.55 & 5.655 & 7.053 & 21.10 & 5.071 & 0.915", "")
    assert drafted(paper(no_summary, *nothing_to_try)).tables[-1].settings["data"] == "data_1"
    assert drafted(paper(doubt, no_summary, *nothing_to_try)).tables[-1].settings["data"] == []


def test_a_simulation_without_its_model_is_checked_against_itself(paper):
    (finding,) = [x for x in la.check(paper(("0.1650", "0.6500"))).findings if x.size == "material"]
    assert "bias 0.6500 means an MSE of at least 0.4225" in finding.text
    rescaled = paper(("0.1650", "0.6500"), ("Bias and MSE for", "Bias ($\\times 10$) and MSE for"))
    assert not la.check(rescaled).material


def test_the_users_model_and_data_are_used(cli, paper, tmp_path):
    source = paper()
    (tmp_path / "own.csv").write_text(drafted(source).data[0].as_csv())
    source = paper(("The data are the times to failure, in months, of 40 pump seals", "See"))
    assert not drafted(source).data
    model = "F = (1 - exp(-(λ*x)^2))^α"
    cli(
        "new",
        tmp_path / "review",
        "--paper",
        source,
        "--data",
        tmp_path / "own.csv",
        "--model",
        model,
    )
    study = study_in(tmp_path / "review")
    assert (study["models"], study["data"]) == ({"ER": model}, {"lifetimes": "own.csv"})
    assert study["exhibits"]["table_3"]["data"] == "lifetimes"
    assert la.check(source, tmp_path / "own.csv").counts["reproduced"] == 25


def test_a_strangers_text_stays_text(cli, paper, tmp_path):
    label = "E: \\{R\\} \\#'\u2028\x1b\x85*"
    source = paper(("ER & $", f"{label} & $"), ("fits to the", 'fits: "\\# [\u2028\x1b\x7f to the'))
    code, printed, _ = cli("new", tmp_path / "review", "--paper", source)
    assert code == 0
    assert "\x1b" not in printed
    assert list(study_in(tmp_path / "review")["exhibits"]) == ["table_1", "table_2", "table_3"]
    assert cli("check", tmp_path / "review")[0] == 0


def test_inputs_are_copied_and_nothing_is_overwritten(cli, paper, tmp_path):
    (tmp_path / "parts").mkdir()
    (tmp_path / "parts/end.tex").write_text("The end.")
    source, folder = (
        paper(("\\end{document}", "\\input{parts/end}\\end{document}")),
        tmp_path / "new",
    )
    folder.mkdir()
    (folder / "data_1.csv").write_text("mine")
    code, _, errors = cli("new", folder, "--paper", source)
    assert (code, [path.name for path in folder.iterdir()]) == (2, ["data_1.csv"])
    assert "will not be overwritten" in errors
    (folder / "data_1.csv").unlink()
    assert cli("new", folder, "--paper", source)[0] == 0
    assert (folder / "parts/end.tex").read_text() == "The end."


def test_a_document_with_one_tabular_is_one_table(root, tmp_path):
    table = (root / "docs/examples/bearings/table_2.tex").read_text()
    path = tmp_path / "table.tex"
    path.write_text(f"\\documentclass{{article}}\\begin{{document}}\n{table}\n\\end{{document}}")
    assert not is_paper(path)
    assert list(la.check(path).tables) == ["table"]


@pytest.mark.parametrize(
    ("caption", "values"),
    [
        ("Results for α = 0.5 and β = 2.", {"α": "0.5", "β": "2"}),
        ("a = b = 1/2, λ_{1} = −1,5 (n = 50)", {"a": "1/2", "b": "1/2", "λ_1": "-1.5", "n": "50"}),
        ("At (α, β) = (1, 3).", {"α": "1", "β": "3"}),
        ("α = 1, 2 and 3, θ = 0.5(0.5)2, c = 4", {"c": "4"}),
        ("β = 1 (left) and β = 2 (right); (a, b) = (1, 2), (3, 4)", {}),
    ],
)
def test_a_caption_gives_only_the_values_that_hold_throughout(caption, values):
    assert captions.values_stated(caption) == values


def test_a_caption_gives_replications_and_measures():
    assert captions.replications_stated("From 10,000 Monte Carlo samples of size 200.") == 10000
    assert captions.replications_stated("For 50 samples.") is None
    assert captions.measures_named("Estimated bias (root mean-squared error)") == ["bias", "rmse"]
    assert captions.measures_named("Integrated bias squared norm") == []
