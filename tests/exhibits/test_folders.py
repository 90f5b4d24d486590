"""Study folders through `new` and `replicate`."""

import json
import re
import shutil
import subprocess
import sys

import pandas as pd
import pytest

import lifeaudit as la
from lifeaudit.audit.cells import Table
from lifeaudit.audit.simulations.numbers import Simulated
from lifeaudit.distributions.registry import find_family
from lifeaudit.exhibits.round_values import varied
from lifeaudit.exhibits.schema import read_study
from lifeaudit.exhibits.validation import validate
from lifeaudit.pipeline.plan import Plan
from lifeaudit.pipeline.records import Results
from lifeaudit.render.layout import Style
from lifeaudit.render.tables import to_latex

LABEL = r"<b>Δ≈Ω $x^ \input{a} 寿命 é_%"
HEAD = "data: {pigs: pigs.csv}\nmodels:\n  W: F = 1 - exp(-(x/s)^k)\nexhibits:\n  t:\n"


@pytest.fixture(scope="module")
def run(root, tmp_path_factory):
    """The made-up paper, and what `new` writes with a hostile label put in, in one run."""
    folder = tmp_path_factory.mktemp("folders")
    paper = shutil.copytree(root / "docs/examples/flexible_weibull", folder / "made-up")
    shutil.copy(root / "data/wheaton_floods.csv", paper)
    study = paper / "study.yaml"
    study.write_text(study.read_text().replace("../../../data/", ""))

    def command(*words):
        done = subprocess.run(
            [sys.executable, "-m", "lifeaudit", *words], cwd=folder, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stderr[-3000:]

    data = root / "data/device_failures.csv"
    command("new", "my paper", "--model", "F = 1 - exp(-λ*x)", "--data", data, "--event", "event")
    study = folder / "my paper/study.yaml"
    text = study.read_text().replace("  Gamma:", f"  '{LABEL}':")
    study.write_text(
        text.replace("    xlabel: Time", f"    xlabel: '{LABEL}'\n    caption: '{LABEL}'")
    )
    (folder / "config.yaml").write_text(
        "sources: [made-up, my paper]\nreplications: {my paper: 50}\n"
    )
    command("replicate", "made-up", "my paper/")
    return folder


def test_the_pipeline_and_check_give_the_same_verdicts(run, monkeypatch):
    cells = pd.read_csv(run / "results/audit/cells.csv", dtype={"printed": str})
    checked = la.check(run / "made-up")
    columns = ["exhibit", "row", "column", "printed", "verdict"]
    assert cells[columns].equals(checked.summary()[columns])
    # Unless `check` stops a simulation early, the numbers are the same too.
    monkeypatch.setattr(Simulated, "is_decided", property(lambda number: number.run.is_complete))
    in_full = la.check(run / "made-up").summary()
    assert cells.recomputed.tolist() == pytest.approx(in_full.recomputed.tolist())
    formulas = pd.read_csv(run / "results/audit/formulas.csv", dtype=str)
    assert list(formulas) == ["source", "formula", "outcome", "evidence"]
    assert formulas.outcome.tolist() == ["holds", "fails", "holds"]


def test_a_table_of_fits_has_the_numbers_of_fit(run):
    table = pd.read_csv(run / "results/made-up/tables/table_4.csv", index_col=0)
    fit = la.fit(la.read(run / "made-up/wheaton_floods.csv"), "gamma")
    assert table.Gamma[["shape", "se_shape", "aic"]].tolist() == pytest.approx(
        [fit.parameters["shape"], fit.standard_errors["shape"], fit.aic]
    )


def test_labels_stay_text_and_every_table_fits_its_page(run, tmp_path, program):
    page = (run / "results/report/my paper.html").read_text()
    assert "&lt;b&gt;Δ≈Ω" in page
    assert "<b>Δ" not in page
    every = "".join(map(chr, [*range(33, 127), *range(161, 0x500), *range(0x2010, 0x2300)]))
    letters = Table.of({every[j : j + 4]: {"x": 1} for j in range(0, len(every), 4)})
    large = Table.of({f"n={n}": {f"mse_{j}": 1 / 3 for j in range(30)} for n in range(70)})
    tables = [to_latex(x, Style(plain_rows=x is letters), "θ̂ " + LABEL) for x in (letters, large)]
    tables += [x.read_text() for x in run.glob("results/*/tables/*.tex")]
    (tmp_path / "all.tex").write_text(
        r"\documentclass{article}\usepackage[a4paper,margin=2cm]{geometry}\usepackage{booktabs}"
        + r"\begin{document}"
        + r"\clearpage".join(tables)
        + r"\end{document}"
    )
    command = [program("pdflatex"), "-halt-on-error", "all.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, input=b"")
    assert done.returncode == 0, done.stdout[-800:]
    assert not re.search(rb"Overfull|too large", done.stdout)


def test_the_document_has_every_exhibit_and_no_overfull_line(run, tmp_path, program):
    folder = shutil.copytree(run / "results/my paper", tmp_path / "copy")
    command = [program("pdflatex"), "-halt-on-error", "-draftmode", "exhibits.tex"]
    done = subprocess.run(command, cwd=folder, capture_output=True, input=b"")
    assert done.returncode == 0, done.stdout[-800:]
    assert not re.search(rb"Overfull|too large", done.stdout)
    made = [*folder.glob("tables/*.tex"), *folder.glob("figures/*.pdf")]
    assert len(made) == 10
    assert all(path.name in (folder / "exhibits.tex").read_text() for path in made)


@pytest.mark.parametrize(
    ("name", "old", "new", "steps"),
    [
        ("study.yaml", "citation: A", "citation: The", {"tabulate", "plot", "audit"}),
        ("study.yaml", "n: [30, 100]", "n: [30]", {"simulate_0-1000", "tabulate", "plot", "audit"}),
        ("study.yaml", "Gamma: gamma", "Gamma: lomax", {"fit", "tabulate", "plot", "audit"}),
        ("table_2.csv", "0.076650", "0.08", {"tabulate", "audit"}),
        ("wheaton_floods.csv", "1.7", "1.8", {"ingest", "fit", "tabulate", "plot", "audit"}),
    ],
)
def test_a_moved_folder_reruns_only_what_an_edit_touches(
    run, root, tmp_path, name, old, new, steps
):
    moved = shutil.copytree(run, tmp_path / "moved")
    config = json.loads((moved / "results/manifest.json").read_text())["config"]

    def stale():
        return set(Results(moved / "results").stale(Plan(config, root, moved, "").steps))

    assert stale() == set()
    path = moved / "made-up" / name
    path.write_text(path.read_text().replace(old, new, 1))
    assert stale() == {f"made-up/{x}" for x in steps} | {"collect", "report", "manifest"}


def test_a_folder_stays_in_the_report_and_no_result_names_its_place(run, cli):
    code, _, aside = cli("replicate", run / "made-up", "--out", run)
    assert (code, aside) == (0, "Every result is current.\n")
    assert "nothing would rerun" in cli("verify", run)[1]
    texts = (x for x in run.glob("results/**/*") if x.suffix in (".json", ".html", ".csv"))
    assert [x.name for x in texts if str(run) in x.read_text()] == ["manifest.json"]


@pytest.mark.parametrize(
    ("exhibit", "line", "said"),
    [
        ("kind: curve", 6, "did you mean curves?"),
        ("knid: curves", 6, "did you mean kind?"),
        ("kind: simulation\nreplicatons: 5", 7, "did you mean replications?"),
        ("kind: simulation\nmethods: [mle, mpss]", 7, "did you mean mps?"),
        ("kind: simulation\nn: [20, 2.5]", 7, "whole number"),
        ("kind: simulation\nshow: [bais]", 7, "did you mean bias?"),
        ("kind: curves\nmodel: WW", 7, "did you mean W?"),
        ("kind: curves\nat: {k: 1, z: 2}", 7, "no parameter 'z'"),
        ("kind: curves\nat: {k: 1}", 7, "needs a value for s"),
        ("kind: properties\nat: {k: -1, s: 1}", 7, "positive"),
        ("kind: properties\nshow:\n- mean\n- varance", 9, "did you mean variance?"),
        ("kind: fits\ndata: pig", 7, "did you mean pigs?"),
        ("kind: fits\nkind: fits", 7, "twice"),
        ("kind: fits\nprinted: lost.csv", 7, "cannot be read"),
        ('kind: curves\nmodel: "F = 1 - e^{-\\theta x}"', 7, "single quotation marks"),
        ("kind: properties\nmodel: S = p + (1 - p)*exp(-k*x)", 5, "this is a cure model"),
        ("kind: simulation\nmodel: F = p*(1 - exp(-x))\nat: {p: 0.7}", 8, "this is a cure model"),
        ("kind: fits\nmodels: [F = p*(1 - exp(-k*x))]", 7, "only if some units are right-censored"),
        ("kind: fits\ncaption: Fits: all", 7, "quotation marks"),
        ("kind: fits\nmodels: [W\ncaption: x", 7, "not valid YAML"),
        ("kind: fits\nmodule: os", 7, "unknown key 'module'"),
    ],
)
def test_a_mistake_gets_one_message_with_its_line(cli, paper, tmp_path, exhibit, line, said):
    folder = paper(HEAD + "".join(f"    {x}\n" for x in exhibit.split("\n")))
    code, _, error = cli("replicate", folder, "--out", tmp_path / "out")
    assert (code, len(error.splitlines())) == (2, 1)
    assert f"study.yaml, line {line}: " in error
    assert said in error
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("name", ["arik", "Kaya", "Audit", "records", "index", ".x", "a{b}", "a:b"])
def test_an_id_cannot_take_anothers_place(cli, paper, tmp_path, name):
    folder = paper(HEAD + "    kind: fits", name=name)
    code, _, error = cli("replicate", folder, "--out", tmp_path / "out")
    assert (code, "rename it" in error) == (2, True)


def test_a_key_cannot_lead_outside_the_results(cli, paper):
    code, _, error = cli("replicate", paper("exhibits: {../../x: {kind: curves, model: gamma}}"))
    assert (code, "is to name a file" in error) == (2, True)


def test_new_needs_nothing_and_overwrites_nothing(cli, root, tmp_path):
    assert cli("new", tmp_path / "a")[0] == 0
    validate(read_study(tmp_path / "a"))
    assert "will not be overwritten" in cli("new", tmp_path / "a")[2]
    (tmp_path / "voltage.csv").write_text("mine")
    assert "will not be overwritten" in cli("new", tmp_path, "--data", root / "data/voltage.csv")[2]
    assert cli("new", tmp_path / "b", "--model", "F = 1 - exp(")[0] == 2
    assert not (tmp_path / "b").exists()


@pytest.mark.parametrize("model", ["weibull", "pareto", "transmuted:weibull", "johnson-su"])
def test_chosen_values_differ_and_share_their_axes(model):
    laws = [la.distribution(model, **x) for x in varied(find_family(model), {}, 5)]
    spreads = [x.ppf(0.9) - x.ppf(0.1) for x in laws]
    assert len(set(map(repr, laws))) == 5
    assert max(spreads) < 10 * min(spreads)
