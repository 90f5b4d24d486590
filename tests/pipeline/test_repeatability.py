"""Snakemake itself, on a copy of the project and one small source."""

import hashlib
import json
import os
import re
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

SNAKEMAKE = [sys.executable, "-P", "-m", "snakemake"]
PROJECT = ("Snakefile", "config.yaml", "profiles", "workflow", "data", "src")


@pytest.fixture(scope="module")
def copy(root, tmp_path_factory):
    folder = tmp_path_factory.mktemp("project") / "my {own} clone"
    folder.mkdir()
    for name in PROJECT:
        (shutil.copytree if (root / name).is_dir() else shutil.copy)(root / name, folder / name)
    (folder / "numpy.py").write_text("raise SystemExit('a file of the working folder was run')")
    return {"cwd": folder, "env": os.environ | {"PYTHONPATH": str(folder / "src")}}


def digests(folder):
    files = (x for x in folder.rglob("*") if x.is_file() and x.parent.name != "simulations")
    return {x.relative_to(folder): hashlib.sha256(x.read_bytes()).hexdigest() for x in files}


@pytest.fixture(scope="module")
def resumed(copy):
    """Killed midway, then finished on one core, with the simulation split into two jobs."""
    command = [*SNAKEMAKE, "danis", "--config", "replications_per_job=1000", "--cores"]
    run = subprocess.Popen(
        [*command, "2"], **copy, start_new_session=True, stderr=subprocess.DEVNULL
    )
    while run.poll() is None and not (copy["cwd"] / "results/danis/fits.json").exists():
        time.sleep(0.02)
    assert run.poll() is None
    os.killpg(run.pid, signal.SIGKILL)
    run.wait()
    subprocess.run([*command, "1"], **copy, check=True, capture_output=True)
    assert not (copy["cwd"] / "results/kept").exists()
    return command[:-1]


def test_a_killed_and_split_run_ends_with_the_same_bytes(copy, resumed, results):
    assert len(list(copy["cwd"].glob("results/danis/simulations/*"))) == 2
    whole = digests(results / "danis")
    del whole[Path("exhibits.tex")]  # which comes with the report, and this run asked for none
    assert digests(copy["cwd"] / "results/danis") == whole


def would_run(copy, command):
    run = subprocess.run([*command, "--dry-run"], **copy, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    return set(re.findall(r"^(\w+)_danis +\d+$", run.stdout, re.MULTILINE))


@pytest.mark.parametrize(
    ("changed", "expected"),
    [
        ("src/lifeaudit/studies/arik/tables.py", set()),
        ("data/published/danis.csv", {"audit"}),
        ("src/lifeaudit/render/style.py", {"plot"}),
        ("src/lifeaudit/renewal/solver.py", {"fit", "tabulate", "plot", "audit"}),
        ("src/lifeaudit/studies/danis/simulations.py", {"simulate", "tabulate", "audit"}),
        ("data/product_warranty.csv", {"ingest", "fit", "tabulate", "plot", "audit"}),
        ("bootstrap_resamples=500", {"fit", "tabulate", "plot", "audit"}),
    ],
)
def test_a_change_reruns_what_depends_on_it_and_no_more(copy, resumed, changed, expected):
    """The changed file is older than every result."""
    is_setting = "=" in changed
    path = copy["cwd"] / ("config.yaml" if is_setting else changed)
    before = path.read_bytes()
    path.write_bytes(before.replace(b"\n", b"\r\n"))
    os.utime(path, (1e9, 1e9))
    try:
        assert would_run(copy, [*resumed, *[changed] * is_setting]) == expected
    finally:
        path.write_bytes(before)  # the same again, but now newer than every result


def test_results_that_were_moved_are_judged_by_content_alone(copy, resumed, tmp_path):
    shutil.copytree(copy["cwd"] / "results", tmp_path / "results", copy_function=shutil.copy)
    os.utime(tmp_path / "results/danis/data.json", (4e9, 4e9))
    command = [*SNAKEMAKE, "--directory", tmp_path, *resumed[len(SNAKEMAKE) :]]
    assert would_run(copy, command) == set()
    assert would_run(copy, [*command, "seed=2"]) == {"simulate", "fit", "tabulate", "plot", "audit"}


def test_a_new_matplotlib_redraws_the_figures_and_fits_nothing(copy, resumed, tmp_path):
    """The printed tables are read again too, as Matplotlib names the glyphs of a PDF."""
    (tmp_path / "matplotlib-99.dist-info").mkdir()
    (tmp_path / "matplotlib-99.dist-info/METADATA").write_text("Name: matplotlib\nVersion: 99\n")
    paths = os.pathsep.join([copy["env"]["PYTHONPATH"], str(tmp_path)])
    steps = would_run(copy | {"env": copy["env"] | {"PYTHONPATH": paths}}, resumed)
    assert steps == {"plot", "tabulate", "audit"}


def test_snakemakes_own_report(copy, resumed):
    subprocess.run([*resumed, "--report", "own.html"], **copy, check=True, capture_output=True)
    assert "figure_renewal.png" in (copy["cwd"] / "own.html").read_text()


def test_plain_snakemake_stops_at_a_bad_value_with_one_message(copy):
    run = subprocess.run(
        [*SNAKEMAKE, "--cores", "1", "--config", "seed=x"], **copy, capture_output=True, text=True
    )
    assert run.returncode != 0
    assert run.stderr.count("seed must be") == 1
    assert "Traceback" not in run.stderr


def test_the_manifest(results, root):
    manifest = json.loads((results / "manifest.json").read_text())
    assert (manifest["seed"], manifest["config"]["replications"]["arik"]) == (1, 1000)
    assert manifest["versions"].keys() >= {"python", "lifeaudit", "numpy", "scipy"}
    assert {"data/voltage.csv", "results/audit/cells.csv"} <= {
        *manifest["inputs"],
        *manifest["outputs"],
    }
    for folder, group in ((root, "inputs"), (results.parent, "outputs")):
        for name, digest in manifest[group].items():
            assert hashlib.sha256((folder / name).read_bytes()).hexdigest() == digest
