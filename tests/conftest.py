import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import settings

import lifeaudit as la
from lifeaudit.cli.main import main

ROOT = Path(__file__).parents[1]
settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=150
)
settings.load_profile("seeded")
PIPELINE_RUNS = ("results", "upgraded")  # the fixtures that are too slow to make in each process


def pytest_collection_modifyitems(items):
    """Give one process all the tests of a file, and all the files that share a pipeline's run."""
    runs = {
        item.path: name for item in items for name in PIPELINE_RUNS if name in item.fixturenames
    }
    for item in items:
        item.add_marker(pytest.mark.xdist_group(runs.get(item.path, str(item.path))))


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def data():
    """A shipped data set as a Sample."""
    return lambda name, **options: la.read(ROOT / "data" / f"{name}.csv", **options)


@pytest.fixture(scope="session")
def from_r():
    return json.loads((ROOT / "tests/reference/survival.json").read_text())


@pytest.fixture(scope="session")
def voltage():
    """With the columns that tests/reference/survival.R adds."""
    table = pd.read_csv(ROOT / "data/voltage.csv")
    return table.assign(rig=list("abc") * 20, coarse=-(-table.time // 250), units=[1, 2, 3, 4] * 15)


@pytest.fixture
def cli(monkeypatch, capsys):
    """Run the command in this process, from the project's root: (exit code, output, errors)."""
    monkeypatch.chdir(ROOT)

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["lifeaudit", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            main()
        return stop.value.code, *capsys.readouterr()

    return run


@pytest.fixture(scope="session")
def program():
    """The path of an outside program. Without it a test is skipped, except in CI."""

    def find(*names):
        path = next(filter(None, map(shutil.which, names)), None)
        if path is None:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{names[0]} is not installed")
        return path

    return find


@pytest.fixture(scope="session")
def results(tmp_path_factory):
    """The whole pipeline, run once from nothing with the shipped config."""
    folder = tmp_path_factory.mktemp("replication")
    command = [sys.executable, "-m", "lifeaudit", "replicate", "--out", folder]
    run = subprocess.run(command, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr[-3000:]
    (folder / "printed.txt").write_text(run.stdout)
    return folder / "results"


@pytest.fixture(scope="session")
def upgraded(tmp_path_factory):
    """The release's stored folder, run again among a user's files: (folder, output, errors)."""
    folder = tmp_path_factory.mktemp("upgraded") / "my {own} audit"
    shutil.copytree(ROOT / "tests/release/stored", folder)
    shutil.copytree(ROOT / "data", folder / "{data}")
    own = {
        "config.yaml": "data_dir: '{data}'\n",
        "random.py": "raise SystemExit('a file of the working folder was run')\n",
        "profiles/default/config.yaml": "dry-run: true\n",
        "results/report/files/notes.txt": "mine\n",
        "results/old data/notes.txt": "mine\n",
        "results/danis/tables/table_5_1.tex": "% mine\n",
    }
    for name, text in own.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        with (folder / name).open("a") as file:
            file.write(text)
    os.utime(folder / "{data}/published/danis.csv", (4e9, 4e9))  # in the future
    command = [sys.executable, "-P", "-m", "lifeaudit", "replicate", "--cores", "2"]
    run = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr[-3000:]
    return folder, run.stdout, run.stderr


@pytest.fixture(scope="session")
def cells(results):
    table = pd.read_csv(results / "audit/cells.csv", dtype={"printed": str})
    return (
        table.fillna({"cause": ""}).set_index(["source", "exhibit", "row", "column"]).sort_index()
    )
