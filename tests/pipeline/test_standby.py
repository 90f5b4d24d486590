"""The process that runs the steps of local jobs, tried through the script that each job runs."""

import atexit
import json
import os
import pickle
import runpy
import socket
import sys
import time
from contextlib import ExitStack
from dataclasses import asdict, replace
from types import SimpleNamespace

import psutil
import pytest

from lifeaudit.pipeline import running, standby
from lifeaudit.pipeline.step import Step

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="it is used on Linux alone")

STEP = Step(
    "simulate",
    "simulate",
    "Simulating",
    code=["pipeline/steps/simulate.py"],
    libraries=[],
    outputs=["results/none.npz"],
    paths={"output": "results/none.npz"},
    settings={"source": "mine", "seed": 1, "first": 0, "last": 0, "designs": []},
)


@pytest.fixture
def started(tmp_path, monkeypatch):
    """Start it in an empty folder. Closing what this gives stands for the end of Snakemake."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv(standby.ADDRESS, "")
    (tmp_path / "results/logs").mkdir(parents=True)
    with ExitStack() as at_exit:
        with monkeypatch.context() as patch:
            patch.setattr(atexit, "register", at_exit.callback)
            standby.start_standby()
        yield at_exit


@pytest.fixture
def job(root, monkeypatch):
    """Run a job's script: its exit status, or "by itself" if it has to run the step."""
    monkeypatch.setattr(running, "run", lambda step: sys.exit("by itself"))
    monkeypatch.setattr("gc.set_threshold", lambda threshold: None)

    def run(step):
        snakemake = SimpleNamespace(params=SimpleNamespace(step=asdict(step)))
        with pytest.raises(SystemExit) as stop:
            runpy.run_path(str(root / "workflow/scripts/step.py"), {"snakemake": snakemake})
        return stop.value.code

    return run


def standby_process():
    return next(x for x in psutil.Process().children() if standby.__name__ in x.cmdline())


def test_it_runs_steps_and_passes_on_their_failures(started, job, tmp_path):
    failing = replace(STEP, paths={"output": "no folder/none.npz"})
    assert job(failing).startswith("lifeaudit: Simulating failed with FileNotFoundError")
    assert job(STEP) == 0
    record = json.loads((tmp_path / STEP.record).read_text())
    assert all(record["outputs"].values())


def test_a_job_runs_its_own_step_after_an_edit_of_the_code_or_the_end_of_the_process(
    started, job, tmp_path
):
    assert job(STEP) == 0
    (tmp_path / "edited.py").touch()
    assert job(replace(STEP, code=[str(tmp_path / "edited.py")])) == "by itself"
    process = standby_process()
    started.close()
    assert not process.is_running()
    assert not os.path.exists(os.environ[standby.ADDRESS])
    assert job(STEP) == "by itself"


def test_a_step_ends_with_its_job(started):
    os.mkfifo(STEP.log)  # nobody reads it, so the step waits for ever
    with socket.socket(socket.AF_UNIX) as job:
        job.connect(os.environ[standby.ADDRESS])
        job.sendall(pickle.dumps(asdict(STEP)))
        while not (copies := standby_process().children()):
            time.sleep(0.02)
    for _ in range(1000):
        if has_ended := copies[0].status() == psutil.STATUS_ZOMBIE:
            break
        time.sleep(0.02)
    else:
        copies[0].kill()
    assert has_ended
