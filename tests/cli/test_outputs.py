"""No output option overwrites an input, another output, or what is printed."""

import io
import os
import subprocess
import sys

import pytest

TIMES = "time\n3\n5\n8\n13\n21\n"
WRITERS = [
    ("fit", "--csv"),
    ("fit", "--latex"),
    ("fit", "--plot"),
    ("renewal", "--at", "5", "--plot"),
]


@pytest.fixture
def times(tmp_path):
    """Named as a picture, so that every option would take it."""
    (tmp_path / "times.svg").write_text(TIMES)
    return tmp_path / "times.svg"


def pipe(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(TIMES.encode())))


@pytest.mark.parametrize("writer", WRITERS)
@pytest.mark.parametrize("way", ["name", "symlink", "link", "redirect", "pipe"])
def test_the_data_are_never_overwritten(cli, monkeypatch, times, writer, way):
    source, target = times, times
    if "link" in way:
        target = times.with_name("other.svg")
        getattr(os, way)(times, target)
    with times.open() as stream:
        if way == "redirect":
            stream.buffer.read(5)  # so that the contents do not give it away
            monkeypatch.setattr(sys, "stdin", stream)
        if way == "pipe":
            pipe(monkeypatch)
        code, _, error = cli(*writer, target, "-" if way in ("redirect", "pipe") else source)
    assert (code, times.read_text()) == (2, TIMES)
    assert "will not be overwritten" in error


@pytest.mark.parametrize("pair", [("--csv", "--latex"), ("--csv", "--plot"), ("--latex", "--plot")])
@pytest.mark.parametrize("second", ["out.svg", "sub/../out.svg", "dangling.svg"])
def test_two_outputs_need_two_files(cli, times, tmp_path, pair, second):
    (tmp_path / "sub").mkdir()
    (tmp_path / "dangling.svg").symlink_to("out.svg")
    code, _, error = cli("fit", times, pair[0], tmp_path / "out.svg", pair[1], tmp_path / second)
    assert code == 2
    assert "name two files" in error
    assert not (tmp_path / "out.svg").exists()


def test_an_output_is_not_where_the_printing_goes(cli, monkeypatch, times, tmp_path):
    with (tmp_path / "log").open("a") as log, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", log)
        code, _, error = cli("fit", times, "--csv", tmp_path / "log")
    assert code == 2
    assert "printed output" in error


def test_an_earlier_output_is_replaced_and_a_device_may_be_shared(cli, monkeypatch, tmp_path):
    (tmp_path / "fits.csv").write_text("earlier")
    pipe(monkeypatch)
    outputs = ("--csv", tmp_path / "fits.csv", "--latex", os.devnull)
    assert cli("fit", "-", "--model", "exponential", *outputs)[0] == 0
    assert "exponential,ok" in (tmp_path / "fits.csv").read_text()


@pytest.mark.parametrize("command", ["fit", "check"])
def test_files_are_written_although_nobody_reads_the_output(tmp_path, command):
    """As in `lifeaudit ... | head`. The table is right, so the exit code is 0."""
    (tmp_path / "times.csv").write_text(TIMES)
    (tmp_path / "table.csv").write_text("model,scale\nexponential,10.00\n")
    arguments = {
        "fit": ["times.csv", "--csv"],
        "check": ["table.csv", "--data", "times.csv", "--html"],
    }[command]
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer, "w") as closed:
        line = [sys.executable, "-m", "lifeaudit", command, *arguments, "out"]
        run = subprocess.run(line, cwd=tmp_path, stdout=closed, stderr=closed)
    assert run.returncode == 0
    assert "exponential" in (tmp_path / "out").read_text()


def test_redirected_output_is_utf_8_whatever_the_locale(root):
    command = [
        sys.executable,
        "-m",
        "lifeaudit",
        "fit",
        "data/ball_bearings.csv",
        "--model",
        "weibull",
    ]
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    done = subprocess.run(command, cwd=root, env=environment, capture_output=True, check=True)
    assert "ΔAICc" in done.stdout.decode("utf-8")
