"""Printed tables through their transcripts: `transcribe`, `check` and the pipeline's steps."""

import csv
import json
import warnings

import numpy as np
import pytest
from scipy import stats

import lifeaudit as la
from lifeaudit.audit.causes import SourceCause
from lifeaudit.audit.cells import Slip
from lifeaudit.audit.properties import quantities
from lifeaudit.distributions.law import Distribution
from lifeaudit.exhibits.paper import InMemory
from lifeaudit.exhibits.schema import read_study
from lifeaudit.pipeline.catalog import load_study
from lifeaudit.pipeline.files import read_json
from lifeaudit.simulation.design import Design, run_designs
from lifeaudit.simulation.experiment import by_cell
from lifeaudit.tables.transcript import Number, Transcript

EXPONENTIAL = "models: {E: exponential}\n"
MOMENTS = "scale,Mean,Variance,Time\n2,2.000,4.000,7\n3,3.000,18.00,8"
LONG, SHORT = np.arange(1.0, 21), np.arange(1.0, 11) / 4


def study_of(kind, more=""):
    return f"{EXPONENTIAL}exhibits:\n  t: {{kind: {kind}, printed: t.csv, {more}}}\n"


def verdicts(folder):
    """Each number with its facts and its verdict, as text, since NaN equals nothing."""
    return json.dumps(la.check(folder).to_dict()["cells"])


@pytest.fixture
def two_data_sets(paper):
    """A right row for each of two data sets, but for the second one's AIC."""

    def row(times, slip):
        aic = 2 - 2 * stats.expon.logpdf(times, scale=times.mean()).sum() + slip
        return f"E,{times.mean():.3f},{aic:.3f}"

    table = f"Model,scale,AIC\nData Set I,,\n{row(LONG, 0)}\nData Set II,,\n{row(SHORT, 7.3)}"
    fits = study_of("fits", "data: {Data Set I: flood, Data Set II: rock}")
    folder = paper(f"data: {{flood: long.csv, rock: short.csv}}\n{fits}", table)
    for name, times in (("long", LONG), ("short", SHORT)):
        np.savetxt(folder / f"{name}.csv", times, header="time", comments="")
    return folder


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8")


@pytest.mark.parametrize(
    ("study", "table"),
    [
        (study_of("properties"), MOMENTS),
        (
            study_of("simulation", "common: {scale: 2}, n: 30"),
            "Method,Bias,CP 90%,CP 95%\nMLE,0.004,0.88,0.72\nBayes,0.1,0.9,0.9",
        ),
        ("data: {pigs: pigs.csv}\n" + study_of("fits"), "Model,scale,KS,p-value\nE,99.89,0.31,0.2"),
    ],
)
def test_a_transcript_gets_the_verdicts_of_its_table(cli, paper, study, table):
    folder = paper(study, table)
    before = verdicts(folder)
    assert '"material"' in before
    code, said, _ = cli("transcribe", folder)
    assert (code, "printed: transcripts/t.csv" in said) == (0, True)
    edit(folder / "study.yaml", "printed: t.csv", "printed: transcripts/t.csv")
    assert verdicts(folder) == before


def test_a_translated_word_leaves_a_known_name_whole(paper):
    study = "data: {pigs: pigs.csv}\n" + study_of("fits", "columns: {Value: neg_loglik}")
    table = read_study(paper(study, "Model,KS,p-value,Value\nE,0.21,0.002,409.1")).exhibits["t"]
    assert [number.quantity for number in table.transcript.numbers] == ["ks", "ks_p", "neg_loglik"]


def test_transcribe_overwrites_no_edit_and_an_edit_is_judged(cli, paper):
    folder = paper(study_of("properties"), MOMENTS)
    assert "4 of 6" in cli("transcribe", folder)[1]
    assert "is current" in cli("transcribe", folder)[1]
    path = folder / "transcripts/t.csv"
    edit(path, "18.00,variance", "18.00,moment(2)")
    edited = path.read_bytes()
    assert "Kept" in cli("transcribe", folder)[1]
    edit(folder / "study.yaml", "printed: t.csv", "printed: transcripts/t.csv")
    assert "Kept" in cli("transcribe", folder)[1]
    assert path.read_bytes() == edited
    assert la.check(folder).counts == {"reproduced": 4}


@pytest.mark.parametrize(
    ("kind", "table", "more", "said"),
    [
        ("properties", "Mean,Variance\n2.0,4.0", "", "no value of scale; put it in `common`"),
        ("properties", "scale,Mean\n-2,2.0", "", "positive"),
        ("simulation", "scale,Bias,MSE\n2,0.01,0.1", "", "set `n`"),
        ("simulation", "scale,n,Bias\n2,20,0.01", "methods: [mle, ls]", "which of `methods`"),
        ("simulation", "scale,n,Method,Bias\n2,20,Bayes,0.01", "", "cannot compute"),
        ("simulation", "scale,n,Method,Bias\n2,20,Bergman,0.01", "", "cannot compute"),
        (
            "properties",
            "printed,quantity,at\n2.0,mean,\n3.0,mean,scale=2",
            "at: {scale: 2}",
            "apart",
        ),
    ],
)
def test_a_missing_fact_is_never_guessed(cli, paper, kind, table, more, said):
    folder = paper(study_of(kind, more), table)
    code, _, error = cli("check", folder)
    assert (code, said in error) == (2, True)
    # What the labels did say is kept, so that only the missing fact has to be typed.
    assert cli("transcribe", folder)[0] == 0
    with (folder / "transcripts/t.csv").open(encoding="utf-8-sig") as file:
        assert all(line["quantity"] for line in csv.DictReader(file))


def test_each_coverage_is_of_its_own_level(paper):
    # The Wald interval covers where the mean over the scale, which is gamma, is within these.
    def coverage(level, n=200):
        reach = stats.norm.ppf(0.5 + level / 2) / n**0.5
        return np.diff(stats.gamma.cdf([1 / (1 + reach), 1 / (1 - reach)], n, scale=1 / n))[0]

    study = study_of("simulation", "common: {scale: 2}, n: 200, replications: 4000")
    right = f"CP 80%,CP 99%\n{coverage(0.8):.3f},{coverage(0.99):.3f}"
    assert la.check(paper(study, right)).counts == {"consistent": 2}
    assert la.check(paper(study, right.replace("80%,CP 99", "99%,CP 80"))).counts == {
        "unexplained": 2
    }


def test_two_data_sets_in_check_and_in_the_pipeline(cli, two_data_sets, replicated):
    cells = la.check(two_data_sets).to_dict()["cells"]
    assert [(cell["data"], cell["quantity"], cell["verdict"]) for cell in cells] == [
        ("flood", "estimate", "reproduced"),
        ("flood", "aic", "reproduced"),
        ("rock", "estimate", "reproduced"),
        ("rock", "aic", "unexplained"),
    ]
    results = replicated(two_data_sets)
    stored = read_json(results / "audit.json")["cells"]
    assert json.dumps(stored, sort_keys=True) == json.dumps(cells, sort_keys=True)
    assert "E [rock],1.37" in (results / "tables/t.csv").read_text()


def test_a_transcript_that_names_its_data_needs_no_data(cli, two_data_sets):
    before = verdicts(two_data_sets)
    cli("transcribe", two_data_sets)
    edit(two_data_sets / "study.yaml", "data: {Data Set I: flood, Data Set II: rock}", "")
    code, _, error = cli("check", two_data_sets)
    assert (code, "{Data Set I: NAME, Data Set II: NAME}" in error) == (2, True)
    edit(two_data_sets / "study.yaml", "printed: t.csv", "printed: transcripts/t.csv")
    assert verdicts(two_data_sets) == before


def test_a_printed_table_of_fits_in_the_pipeline(paper, replicated, data):
    mean = data("guinea_pigs").lower.mean()
    study = "data: {pigs: pigs.csv}\n" + study_of("fits")
    results = replicated(paper(study, f"Model,scale\nE,{1 / mean:.6f}"))
    (cell,) = read_json(results / "audit.json")["cells"]
    assert (cell["cause"], cell["recomputed"]) == ("rate_for_scale", pytest.approx(mean))


UNREADABLE = """\
  lost: {kind: simulation, printed: lost.csv}
  words: {kind: fits, printed: study.yaml}
formulas:
  "4": {printed: "f = hypergeom(x, scale)"}
"""


def test_what_cannot_be_read_stops_nothing_else(cli, paper, replicated):
    folder = paper(study_of("properties") + UNREADABLE, "scale,Mean\n2,2.000")
    result = la.check(folder)
    assert (result.counts, result.formulas[0]["outcome"]) == ({"reproduced": 1}, "unverifiable")
    assert {line.split(":")[0] for line in result.unchecked} == {"lost", "words", "Equation 4"}
    code, said, _ = cli("transcribe", folder)
    assert (code, "lost.csv: cannot be read" in said) == (0, True)
    results = replicated(folder)
    assert {path.stem for path in (results / "tables").iterdir()} == {"t"}
    assert "Lost: lost.csv: cannot be read" in read_json(results / "audit.json")["unchecked"][0]


@pytest.mark.parametrize("command", ["check", "transcribe", "replicate"])
def test_a_paper_of_which_nothing_can_be_read_is_no_pass(cli, paper, tmp_path, command):
    study = EXPONENTIAL + "exhibits:\n" + UNREADABLE.replace("study.yaml", "t.csv")
    out = ["--out", tmp_path / "out"] if command == "replicate" else []
    code, _, error = cli(command, paper(study), *out)
    assert (code, "lost.csv: cannot be read" in error) == (2, True)


def test_the_page_says_what_each_number_was_taken_to_be(cli, paper):
    table = r"""\begin{tabular}{cccc} & \multicolumn{2}{c}{Moments} & \\
        scale & Mean & Variance & Time \\ 2 & 2.000 & 4.000 & 7 \\ 3 & 3.000 & 9.000 & 8
        \end{tabular}"""
    folder = paper(study_of("properties"), table)
    page = la.check(folder).to_html()
    assert '<th colspan="2">Moments</th>' in page
    assert page.count('<span class="taken">variance</span><span class="taken">scale = 3') == 1
    assert page.count("<b>not understood</b>") == 2
    cli("transcribe", folder)
    edit(folder / "study.yaml", "printed: t.csv", "printed: transcripts/t.csv")
    assert "<td>variance</td><td>scale = 3</td>" in la.check(folder).to_html()


def test_how_formulas_were_read_is_said(paper):
    study = r"""models: {E: 'F(x) = 1 - e^{-\lambda x}', C: S = p + (1 - p)*exp(-x)}
formulas:
  a: {model: E, printed: 'h(x) = \frac{\lambda^2}{\lambda}'}
  b: {model: C, printed: F = p*(1 - exp(-x))}"""
    result = la.check(paper(study))
    assert [row["outcome"] for row in result.formulas] == ["holds", "fails"]
    for said in ("E was read as F = 1 - exp(-λ*x)", "Equation a was read as", "for a cure model"):
        assert said in " ".join(result.to_dict()["notes"])
        assert said in result.to_html()


def doubted(function):
    def with_warning(*arguments):
        warnings.warn("it may be wrong", la.AccuracyWarning, stacklevel=1)
        return function(*arguments)

    return with_warning


def test_a_value_that_missed_its_accuracy_is_marked_and_not_judged(paper, replicated, monkeypatch):
    monkeypatch.setitem(quantities.PLAIN, "variance", doubted(Distribution.var))
    made = "  u: {kind: properties, at: {scale: 1.5}, show: [mean, variance]}"
    folder = paper(study_of("properties") + made, MOMENTS)
    causes = [cell["cause"] or cell["verdict"] for cell in la.check(folder).to_dict()["cells"]]
    assert causes == ["reproduced", "inaccurate"] * 2
    tables = replicated(folder) / "tables"
    assert "may be wrong: variance at scale=1.5." in (tables / "u.csv").read_text()
    assert r"1.50000 & 2.25000\dag" in (tables / "u.tex").read_text().replace("{\\dag", "\\dag")


@pytest.mark.filterwarnings("ignore::lifeaudit.AccuracyWarning")
def test_nor_is_a_simulation_or_a_fit_that_missed_it(paper, monkeypatch):
    monkeypatch.setattr(Design, "fitted", doubted(Design.fitted))
    with pytest.raises(la.InputError, match="none of its numbers could be checked"):
        la.check(paper(study_of("simulation"), "scale,n,MSE\n2,20,0.9"))
    monkeypatch.setattr(Distribution, "cdf", doubted(Distribution.cdf))
    study = "data: {pigs: pigs.csv}\n" + study_of("fits")
    with pytest.raises(la.InputError, match="missed its accuracy"):
        la.check(paper(study, "Model,scale\nE,55.5"))


def test_any_transcript_is_audited_against_an_exhibits_own_rows():
    study, ours = load_study("aykanat"), SourceCause("cv_formula")
    at = {"lambda": 2.0, "alpha": 5.0}
    numbers = [Number("1.16655", "mean", at=at), Number("0.3210", "cv", at=at)]
    own = {"0.3210": [Slip(ours, 0.321)]}
    check = (
        study.exhibits["table_3_1"]
        .audit(Transcript(numbers), None, lambda number: own.get(number.printed, ()))
        .check
    )
    assert [(cell.row, cell.number, cell.judgement.cause) for cell in check.cells] == [
        ("alpha=5 lambda=2", numbers[0], ""),
        ("alpha=5 lambda=2", numbers[1], "cv_formula"),
    ]

    # With the other parameter known, n α / estimate is gamma, so the mean is α n / (n - 1).
    simulation, numbers = (
        study.exhibits["table_3_2"],
        [
            Number("1.0526", "mean", n=20, at={"alpha": 1.0}),
            Number("1.0500", "mean", n=21, at={"alpha": 1.0}),
        ],
    )
    designs = [design for design in simulation.designs(200) if design.stream == "alpha=1 n=20"]
    computed = InMemory({}, {}, by_cell(run_designs(designs[:1], 1, 0, 200)), count=200)
    check = simulation.audit(Transcript(numbers), computed).check
    (cell,) = check.cells
    assert (cell.row, cell.column, cell.judgement.verdict) == ("alpha=1 n=20", "mean", "consistent")
    assert cell.number is numbers[0]
    assert "no such row" in check.unread[0]


def test_any_transcript_of_fits_is_audited_on_an_exhibits_data(paper, data):
    study = f"data: {{pigs: pigs.csv}}\n{EXPONENTIAL}exhibits: {{t: {{kind: fits}}}}"
    table, pigs = read_study(paper(study)).exhibits["t"], data("guinea_pigs")
    numbers = [
        Number(f"{pigs.lower.mean():.2f}", "estimate", "scale", "E"),
        Number("777.7", "aic", model="gamma"),
    ]
    cells = table.audit(Transcript(numbers), InMemory({"pigs": pigs}, {}, {})).check.cells
    assert [cell.judgement.verdict for cell in cells] == ["reproduced", "unexplained"]


def test_a_parameter_s_is_not_the_plural_of_a_measure(paper):
    study = "exhibits: {t: {kind: simulation, model: S = exp(-(x/s)^k), at: {s: 1, k: 2}, n: 20, "
    table = read_study(paper(study + "show: mse_s}}")).exhibits["t"]
    computed = InMemory({}, {}, by_cell(run_designs(table.designs(20), 1, 0, 20)), count=20)
    assert list(table.table(computed).rows["s=1 k=2 n=20"]) == ["mse_s"]
