"""The real pipeline's outputs against the published numbers."""

import io
import json
import re
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from PIL import Image

from lifeaudit.audit.printed import Printed

PINNED = Path(__file__).with_name("not_reproduced.csv")
KEY = ["source", "exhibit", "row", "column"]
NUMBERED = {
    "aykanat": {"table": {3: 3, 5: 5}, "figure": {2: 8, 3: 1, 4: 2, 5: 11}},
    "danis": {"table": {5: 4, 6: 1}},
    "arik": {"table": {4: 16}, "figure": {4: 12}},
}


@pytest.fixture(scope="module")
def published(root):
    files = sorted((root / "data/published").glob("*.csv"))
    tables = (pd.read_csv(path, dtype=str).assign(source=path.stem) for path in files)
    return pd.concat(tables).set_index(KEY).sort_index()


def test_every_published_cell_has_one_verdict(cells, published):
    assert len(cells) == 1403
    assert cells.printed.equals(published.printed)


def test_exactly_the_pinned_cells_are_not_reproduced(cells):
    """A change either way fails. If it is meant, docs/extending.md says how to pin it."""
    found = cells[~cells.verdict.isin(["reproduced", "consistent"])][["verdict", "cause"]]
    pinned = pd.read_csv(PINNED, keep_default_na=False)
    assert set(found.reset_index().itertuples(index=False)) == set(pinned.itertuples(index=False))


def test_the_verdicts_follow_from_the_numbers_beside_them(cells, published):
    for key, cell in cells[published.kind != "simulated"].iterrows():
        printed = Printed(cell.printed, published.kind[key])
        # This one is within tolerance, and contradicts the estimate that it restates.
        restated = key[1:] == ("text_5_5", "guinea_pigs MLE", "figure_lambda")
        agrees = cell.verdict == "reproduced" or cell.cause == "too_few_digits" or restated
        assert printed.agrees(cell.recomputed) == agrees, key
        if not np.isnan(cell.replicated) and cell.cause not in (
            "random_moments",
            "cv_formula+misprint",
        ):
            assert printed.agrees(cell.replicated), key


@pytest.mark.parametrize(
    ("key", "right"),
    [
        (("aykanat", "table_3_1", "alpha=5 lambda=1", "median"), "0.489126"),
        (("aykanat", "text_5_2_1", "ks", "GIED"), "0.0917"),
        (("aykanat", "text_5_3", "ball_bearings LS", "lambda"), "120.927"),
        (("aykanat", "text_5_3", "ball_bearings MOM", "alpha"), "7.4701"),
        (("aykanat", "table_5_5", "Gamma", "ks"), "0.1324"),
        (("arik", "table_4_1", "a=1.5 b=0.5", "kurtosis"), "3.7220"),
        (("arik", "table_4_10", "BPD", "neg_loglik"), "418.695"),
        (("arik", "table_4_11", "KwPD", "neg_loglik"), "251.48"),
        (("arik", "table_4_13", "KLL", "aic"), "1165.13"),
        (("arik", "table_4_13", "BLL", "aic"), "1165.77"),
        (("arik", "table_4_15", "OBu-L", "aic"), "167.314"),
        (("arik", "table_4_16", "OBu-L vs logistic", "lr_statistic"), "0.946"),
    ],
)
def test_right_values_from_a_separate_recomputation(cells, key, right):
    assert Printed(right, "exact").agrees(cells.recomputed[key])


def test_simulated_means_against_their_closed_form(results):
    table = pd.read_csv(results / "aykanat/tables/table_3_2.csv").query("quantity == 'mean'")
    for n in (20, 30, 40, 50, 100):
        assert np.all(abs(table[f"n={n}"] - table.alpha * n / (n - 1)) < 4 * table[f"n={n}_mcse"])


def outcomes(results, part, name):
    """Those that do not hold, by source and name."""
    audits = [json.loads(x.read_text()) for x in results.glob("*/audit.json")]
    rows = [(x["source"], row) for x in audits for row in x[part]]
    return {(source, x[name]): x["outcome"] for source, x in rows if x["outcome"] != "holds"}


def test_the_conclusions_that_do_not_hold(results):
    assert outcomes(results, "conclusions", "key") == {
        ("aykanat", "moments_fall_with_scale"): "fails",
        ("aykanat", "median_rises_with_shape"): "fails",
        ("aykanat", "moments_outside_bearings"): "unverifiable",
        ("aykanat", "hazard_curves_coincide"): "unverifiable",
        ("aykanat", "hazards_increase"): "unverifiable",
        ("aykanat", "ks_order"): "fails",
        ("danis", "unbiased_in_general"): "fails",
        ("arik", "beat_alternatives"): "unverifiable",
        ("arik", "shape_measures_fall"): "fails",
        ("arik", "obur_best_wind"): "unverifiable",
        ("arik", "obull_best_breast"): "unverifiable",
        ("arik", "obul_beats_logistic"): "fails",
        ("kaya", "em_limit_is_estimate"): "fails",
    }


def test_the_findings_page_names_the_formulas_that_fail(results, root):
    page = (root / "docs/findings.md").read_text()
    wrong = re.findall(
        r"^\| (\w+) \| (.*?) \|", page.split("\n## Formulas")[1].split("\n## ")[0], re.MULTILINE
    )[1:]
    ids = {"Aykanat": "aykanat", "Danış": "danis", "Arık": "arik"}
    failing = pd.read_csv(results / "audit/formulas.csv", dtype=str).query("outcome != 'holds'")
    scanned = failing.evidence.str.contains("may be a fault of our scan")
    assert {(ids[source], x) for source, names in wrong for x in names.split("; ")} == set(
        zip(failing.source[~scanned], failing.formula[~scanned], strict=True)
    )
    assert list(failing.formula[scanned]) == [
        "3.33", "3.42", "§4.3.2, step 3", "5.35", "§4.1.1, N(t)", "§4.1.1, M(t)",
        "§4.1.2, M(t) in the general case", "§4.1.2, M(t) as a sum", "4.42",
    ]  # fmt: skip
    assert scanned.equals(failing.outcome == "unverifiable")


def test_every_conclusion_says_where_the_source_has_it(results):
    locations = pd.read_csv(results / "audit/conclusions.csv").location
    assert locations.str.match("§|Abstract", na=False).all()


def test_every_numbered_exhibit_is_there(results):
    formats = {"table": ("csv", "tex"), "figure": ("png", "pdf")}
    names = [f"kaya/figures/figure_{i}.png" for i in (1, 2, 3, 4)]
    for source, kinds in NUMBERED.items():
        for kind, chapters in kinds.items():
            numbers = [
                f"{chapter}_{i + 1}" for chapter, count in chapters.items() for i in range(count)
            ]
            names += [
                f"{source}/{kind}s/{kind}_{x}.{suffix}" for x in numbers for suffix in formats[kind]
            ]
    assert [name for name in names if not (results / name).is_file()] == []
    for path in results.glob("*/figures/*.png"):
        pixels = np.array(Image.open(path).convert("RGB"), dtype=int)
        assert np.any(pixels[..., 2] - pixels[..., 0] > 100), f"{path.name} has no curve"


def test_tables_are_laid_out_as_in_the_source_with_and_without_the_slips(results):
    right, slipped = (
        pd.read_csv(results / f"arik/tables/table_4_7{x}.csv") for x in ("", "_as_published")
    )
    assert right.shape == (9, 8)
    assert right["b=0.75 kurtosis"][0] == np.inf
    assert slipped["b=0.75 kurtosis"][0] == pytest.approx(477.9953, abs=1e-4)


def test_the_stand_in_is_named_and_judges_nothing(results, cells):
    assert all(
        "STAND-IN" in (results / f"arik/tables/table_4_5.{x}").read_text() for x in ("csv", "tex")
    )
    assert cells.loc["arik", "table_4_5"].recomputed.isna().all()


def test_the_latex_tables_compile_and_fit_the_page(results, tmp_path, program):
    inputs = "\n".join(
        rf"\input{{{path}}}\clearpage" for path in sorted(results.glob("*/tables/*.tex"))
    )
    preamble = (
        r"\documentclass{article}\usepackage[a4paper,margin=2cm]{geometry}\usepackage{booktabs}"
    )
    (tmp_path / "all.tex").write_text(rf"{preamble}\begin{{document}}{inputs}\end{{document}}")
    run = subprocess.run(
        [program("pdflatex"), "-halt-on-error", "all.tex"],
        cwd=tmp_path,
        capture_output=True,
        input=b"",
    )
    assert run.returncode == 0
    assert not re.search(rb"Overfull|too large", run.stdout)


def test_the_run_ends_with_the_counts_and_the_docs_give_the_same(results, root, cells):
    summary = (results / "audit/summary.txt").read_text()
    counts = pd.read_csv(io.StringIO(summary.split("\n\n")[0]), sep=r"\s+")
    assert counts.loc["all"].drop("total").to_dict() == cells.verdict.value_counts().to_dict()
    assert summary in (results.parent / "printed.txt").read_text()
    assert summary in (root / "docs/findings.md").read_text()


def test_the_readme_has_the_counts(results, root):
    assert (results / "audit/summary.txt").read_text() in (root / "README.md").read_text()


def test_the_findings_page_counts_and_grades_each_cause(root, cells):
    page = (root / "docs/findings.md").read_text()
    rows = re.findall(r"^\| `([\w+]+)` \| (\d+) \| (\d+) \| (\d+) \| \D", page, re.MULTILINE)
    graded = cells.assign(
        all=1, material=cells["size"] == "material", shown=cells.strength == "shown"
    )
    counts = graded[graded.cause != ""].groupby("cause")[["all", "material", "shown"]].sum()
    assert {x[0]: list(map(int, x[1:])) for x in rows} == {k: list(x) for k, x in counts.iterrows()}
    for verdict in ("consistent", "explained", "unexplained"):
        own = cells[cells.verdict == verdict]
        found = pd.concat([own["size"], own.strength]).value_counts()
        grades = (found.get(x, "–") for x in ("material", "slight", "shown", "suggested"))
        assert f"| `{verdict}` | {' | '.join(map(str, grades))} |" in page


def test_every_discrepancy_has_a_size_and_every_explanation_a_strength(cells):
    assert cells["size"].notna().equals(cells.verdict.isin(["explained", "unexplained"]))
    assert cells.strength.notna().equals(cells.verdict.isin(["explained", "consistent"]))
    assert cells["size"]["arik", "table_4_5", "GD", "neg_loglik"] == "material"


def test_an_emulated_cell_keeps_its_infinite_value(cells):
    emulated = cells[np.isinf(cells.recomputed) & cells.cause.str.contains("stopped_optimiser")]
    assert len(emulated) > 90
    assert not [row for _, _, row, _ in emulated.index if "b=2 alpha" in row]
    assert np.isfinite(emulated.replicated).all()
    assert set(emulated.strength) == {"suggested"}


def test_aykanats_means_are_not_those_of_the_joint_estimator(results, published):
    tables, count = json.loads((results / "aykanat/tables.json").read_text()), 0
    for exhibit in ("table_3_2", "table_3_3"):
        for row, own in tables[exhibit]["rows"].items():
            joint, printed = own["joint_mean"], published.printed["aykanat", exhibit, row, "mean"]
            count += abs(float(printed) - joint["value"]) > 4 * np.sqrt(2) * joint["error"]
    assert count == 50
