"""What was written against release 7c61bbc still works: its names, options and JSON keys."""

import json
import runpy
from pathlib import Path

import pytest
import yaml

HERE = Path(__file__).parent
PROGRAM = runpy.run_path(str(HERE / "program.py"))
ANSWERS = json.loads((HERE / "answers.json").read_text(encoding="utf-8"))
FIRST_RELEASE = runpy.run_path(str(HERE.parent / "test_promises.py"))
assert_kept, has = FIRST_RELEASE["assert_kept"], FIRST_RELEASE["has"]
STUDY = HERE / "stored/valves"

DATED = """\
fitted,removed,joined,tag
01/02/2024,11/02/2024,02/02/2024,1
03/02/2024,,03/02/2024,0
02/02/2024,09/02/2024,04/02/2024,1
02/02/2024,04/02/2024,02/02/2024,0
"""
# A file, the options that read it, and its numbers of units and of failures.
READINGS = {
    "dates": (
        DATED,
        "--start fitted --end removed --until 2024-03-01 --date-order dmy --footer 1 "
        "--ignore tag --ignore joined --entry none",
        (3, 2),
    ),
    "tallies": ("t,a,b\n5,2,1\n9,1,3\n12,2,0\n", "--time t --n-failed a --n-censored b", (9, 5)),
}


@pytest.mark.parametrize("part", PROGRAM["PARTS"], ids=lambda part: part.__name__)
def test_a_program_gets_the_answers_of_the_release(root, monkeypatch, part):
    monkeypatch.chdir(root)
    assert_kept(PROGRAM["plain"](part()), ANSWERS[part.__name__])


def test_check_of_the_study(cli, tmp_path):
    page = tmp_path / "check.html"
    code, printed, _ = cli("check", STUDY, "--json", "--html", page, "--fail-on", "material")
    audit = json.loads(printed)
    verdicts = {
        " | ".join([cell["exhibit"], cell["row"], cell["column"]]): cell["verdict"]
        for cell in audit["cells"]
    }
    assert verdicts == ANSWERS["check_of_the_study"]
    assert len(audit["cells"]) == len(verdicts)
    outcomes = {equation["formula"]: equation["outcome"] for equation in audit["formulas"]}
    assert outcomes == {"2": "holds", "3": "fails", "4": "holds"}
    assert code == 1
    assert page.read_text(encoding="utf-8").startswith("<!doctype html>")

    assert has(audit, "notes warnings")
    keys = {
        "cells": "exhibit printed recomputed replicated cause detail size strength",
        "rankings": "exhibit criterion printed recomputed stands",
        "fits": "exhibit row status loglik n parameters model",
        "findings": "exhibit size rows text",
        "formulas": "formula outcome evidence printed",
    }
    for part, names in keys.items():
        assert audit[part]
        assert all(has(entry, names) for entry in audit[part]), part
    refitted = [fit for fit in audit["fits"] if fit["exhibit"] == "table_3"]
    assert [fit["status"] for fit in refitted] == ["ok"] * 3
    assert has(refitted[0], "standard_errors limits lower_bound")
    accused = {finding["exhibit"] for finding in audit["findings"] if finding["size"] == "material"}
    assert accused >= {"table_1", "table_2", "table_3"}


def test_a_slight_discrepancy_fails_only_on_request(cli, tmp_path):
    """The mean of the bench's lifetimes is the exponential's scale, 8.864."""
    table = tmp_path / "table.csv"
    table.write_text("label,model,scale\nE,exponential,8.90\n")
    command = ["check", table, "--data", STUDY / "bench.csv", "--fail-on"]
    assert (cli(*command, "any")[0], cli(*command, "material")[0]) == (1, 0)


def test_a_table_is_checked_without_data(cli, tmp_path):
    table = tmp_path / "table.csv"
    table.write_text("model,loglik,aic\nweibull,-100.00,204.00\ngamma,-101.00,206.00\n")
    audit = json.loads(cli("check", table, "--json")[1])
    assert [cell["verdict"] for cell in audit["cells"]] == ["unverifiable"] * 4
    assert {fit["status"] for fit in audit["fits"]} == {"not_refitted"}


def test_fit(cli):
    command = ["fit", STUDY / "bench.csv", "--model", "F = 1 - exp(-(λ*x)^β)", "--json"]
    result = json.loads(cli(*command, "--gof", "--resamples", "19")[1])
    (fit,) = result["fits"]
    assert (result["warnings"], fit["lower_bound"]) == ([], False)
    assert fit["parameters"] == pytest.approx({"λ": 0.1021, "β": 1.5027}, abs=1e-4)
    assert has(fit["goodness_of_fit"], "resamples cvm ad cvm_star ad_star")
    assert has(fit["goodness_of_fit"], "ks_p_exact ks_p_asymptotic")
    for method in ("mps", "cramer-von-mises", "anderson-darling"):
        assert json.loads(cli(*command, "--method", method)[1])["fits"][0]["method"] == method


@pytest.mark.parametrize("reading", READINGS)
def test_every_command_takes_the_options_of_the_reader(cli, tmp_path, reading):
    text, options, expected = READINGS[reading]
    data, table = tmp_path / "data.csv", tmp_path / "table.csv"
    data.write_text(text)
    table.write_text("model,scale\nexponential,999\n")
    options = [*options.split(), "--json"]
    for command in (["fit"], ["renewal", "--at", "5", "--resamples", "0"]):
        result = json.loads(cli(*command, data, "--model", "exponential", *options)[1])
        assert (result["n"], result["events"]) == expected
    audit = json.loads(cli("check", table, "--data", data, *options)[1])
    assert audit["fits"][0]["n"] == expected[0]


def test_entry_dates(cli, tmp_path):
    """Three failures in 9 + 27 + 5 + 2 days at risk."""
    (tmp_path / "data.csv").write_text(DATED)
    options = "--start fitted --end removed --until 2024-03-01 --date-order dmy --ignore tag "
    options += "--entry joined --model exponential --json"
    (fit,) = json.loads(cli("fit", tmp_path / "data.csv", *options.split())[1])["fits"]
    assert fit["parameters"]["scale"] == pytest.approx(43 / 3)


def test_renewal(cli):
    options = ["--at", "20", "--probability", "0.99", "--resamples", "0", "--json"]
    result = json.loads(cli("renewal", STUDY / "bench.csv", *options)[1])
    assert (result["probability"], result["warnings"]) == (0.99, [])
    for name in ("parametric", "kaplan_meier", "asymptotic"):
        assert has(result["renewals"][0][name], "std spares")


def test_models(cli):
    listed = json.loads(cli("models", "--json")[1])
    assert set(listed["models"]) >= {*PROGRAM["BASELINES"], "generalized-lambda-rs"}
    assert set(listed["generators"]) >= set(PROGRAM["GENERATORS"])
    shown = json.loads(cli("models", "F = 1 - exp(-a*x)", "--json")[1])
    assert has(shown, "model support")
    assert list(shown["parameters"]) == ["a"]
    assert all(has(shown["formulas"][name], "text latex") for name in "FSfhHQ")


def test_new(cli, tmp_path):
    folder = tmp_path / "paper"
    options = "--model exponential --model rayleigh --time time --event event --covariate kv"
    assert cli("new", folder, "--data", "data/voltage.csv", *options.split())[0] == 0
    study = yaml.safe_load((folder / "study.yaml").read_text(encoding="utf-8"))
    assert has(study["exhibits"], "figure_shapes table_moments table_simulation table_fits")
    assert (folder / "voltage.csv").is_file()
    assert cli("new", folder, "--model", "exponential")[0] == 2
