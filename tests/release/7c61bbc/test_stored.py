"""The folder `stored` was left by `lifeaudit replicate` of release 7c61bbc. Never remake it.

It lacks only Snakemake's own folder and log, which name the machine that ran it.
"""

import csv
import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

STORED = Path(__file__).parent / "stored"
NAMES = sorted(path.relative_to(STORED) for path in STORED.glob("results/**/*.*"))
# The release listed an empty fit for each row of a table that has no fits. That list may be empty.
PLACEHOLDERS = ("/table_1/check/fits/", "/table_2/check/fits/")


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(STORED, tmp_path / "stored")


@pytest.fixture(scope="module")
def rerun(tmp_path_factory):
    """A copy of the stored folder after `replicate` has brought it up to date."""
    folder = shutil.copytree(STORED, tmp_path_factory.mktemp("rerun") / "stored")
    command = [sys.executable, "-m", "lifeaudit", "replicate", "--cores", "2"]
    run = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr[-3000:]
    return folder


def stored_and_rerun(rerun, pattern):
    """The name of each file that matches, with its text then and now."""
    names = [name for name in NAMES if name.match(pattern)]
    assert names
    for name in names:
        yield name, *((folder / name).read_text(encoding="utf-8") for folder in (STORED, rerun))


def key_paths(content, above=""):
    """Every key at every depth: {"a": [{"b": 1}]} has /a and /a/b."""
    if isinstance(content, list):
        for item in content:
            yield from key_paths(item, above)
    elif isinstance(content, dict):
        for key, value in content.items():
            yield f"{above}/{key}"
            yield from key_paths(value, f"{above}/{key}")


def test_a_stored_folder_is_verified(cli, folder):
    code, printed, _ = cli("verify", folder, "--config", folder / "config.yaml")
    assert code == 0
    assert "whole and unaltered" in printed
    (folder / "results/valves/tables/table_1.csv").write_text("")
    code, printed, _ = cli("verify", folder / "results")
    assert (code, "valves/tables/table_1.csv: altered" in printed) == (1, True)


def test_a_stored_folder_is_known_to_be_ours(cli, folder):
    assert cli("clean", folder)[0] == 0
    assert list((folder / "results").iterdir()) == []
    assert (folder / "valves/study.yaml").is_file()


def test_a_rerun_keeps_every_name(rerun):
    assert len(NAMES) > 70
    assert [name for name in NAMES if not (rerun / name).is_file()] == []
    assert not (rerun / "results/kept").exists()
    # A file that is merely left over is not in the new manifest.
    for _, then, now in stored_and_rerun(rerun, "results/manifest.json"):
        assert json.loads(then)["outputs"].keys() <= json.loads(now)["outputs"].keys()
    for _, then, now in stored_and_rerun(rerun, "report/valves.html"):
        anchors = [set(re.findall(r' id="(valves[^"]*)"', page)) for page in (then, now)]
        assert set() < anchors[0] <= anchors[1]


def test_a_rerun_keeps_every_json_key(rerun):
    for name, then, now in stored_and_rerun(rerun, "results/valves/*.json"):
        lost = set(key_paths(json.loads(then))) - set(key_paths(json.loads(now)))
        assert {path for path in lost if not path.startswith(PLACEHOLDERS)} == set(), name
    # Further down, the keys of a record are the names of modules and libraries.
    for name, then, now in stored_and_rerun(rerun, "*.json"):
        assert json.loads(then).keys() <= json.loads(now).keys(), name
    for _, then, now in stored_and_rerun(rerun, "results/manifest.json"):
        assert json.loads(then)["config"].items() <= json.loads(now)["config"].items()


def test_a_rerun_keeps_every_csv_column(rerun):
    for name, then, now in stored_and_rerun(rerun, "*.csv"):
        old_columns, new_columns = (next(csv.reader(text.splitlines())) for text in (then, now))
        assert new_columns[: len(old_columns)] == old_columns, name


def test_a_rerun_keeps_every_verdict(rerun):
    def verdicts(text):
        cells = csv.DictReader(text.splitlines())
        return {(cell["exhibit"], cell["row"], cell["column"]): cell["verdict"] for cell in cells}

    for _, then, now in stored_and_rerun(rerun, "results/audit/cells.csv"):
        assert verdicts(now) == verdicts(then)
