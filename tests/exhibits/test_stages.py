"""Simulations that stop early, show their progress and survive Ctrl-C."""

import json
import os
import signal
import subprocess
import sys
from functools import partial

import numpy as np
import pytest

import lifeaudit as la
from lifeaudit.simulation.design import RESERVE, Design, run_designs
from lifeaudit.simulation.experiment import by_cell
from lifeaudit.simulation.stages import Gathered, Wanted, run_piece


def test_the_stages_add_up_to_the_pipelines_run():
    design = Design("s", "weibull", {"shape": 2.0, "scale": 1.0}, 12, "mle", [], 1300, reserve=30)
    gathered = Gathered(seed=7)
    for count in (60, 250, 1300):
        for piece in gathered.pieces([Wanted(design, count)]):
            gathered.add(run_piece(piece))
    whole = by_cell(run_designs([design], 7, 0, 1300))
    for name in (design.name, design.name + RESERVE):
        np.testing.assert_allclose(gathered[name]["shape"], whole[name]["shape"], rtol=1e-6)


def test_only_undecided_rows_are_run_on(paper):
    # The MSE is 1 / n. The first is three times that, and the second is at the edge of the margin.
    study = "exhibits: {t: {kind: simulation, model: exponential, common: {scale: 1}, "
    folder = paper(study + "replications: 10000, printed: t.csv}}", "n,MSE\n20,0.15\n40,0.02725")
    first, again = la.check(folder), la.check(folder)
    assert first.notes == ["We ran 250 to 10,000 replications of each row."]
    assert json.dumps(first.to_dict()) == json.dumps(again.to_dict())


@pytest.mark.skipif(sys.platform != "linux", reason="it looks for the workers by their group")
def test_ctrl_c_gives_what_is_known_and_leaves_no_worker(paper):
    folder = paper(
        "models: {W: weibull}\nexhibits:\n"
        "  t: {kind: simulation, common: {shape: 1, scale: 1}, printed: t.csv}\n"
        "  u: {kind: properties, printed: u.csv}\n",
        "n,MSE(shape)\n20,0.9\n" + "\n".join(f"{n},0.00001" for n in range(60_000, 60_100)),
    )
    (folder / "u.csv").write_text("shape,scale,Mean\n1,2,2.0000")
    command = [sys.executable, "-m", "lifeaudit", "check", folder, "--json"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    # A run of the tests in the background ignores Ctrl-C, and would pass that on.
    listen = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    with subprocess.Popen(command, start_new_session=True, preexec_fn=listen, **pipes) as process:
        progress = process.stderr.readline()
        os.killpg(process.pid, signal.SIGINT)  # as a terminal does
        printed, errors = process.communicate()
    assert progress.endswith(" left\n")
    assert (process.returncode, "Traceback" in errors) == (130, False)
    audit = json.loads(printed)
    assert (audit["cells"][0]["verdict"], audit["cells"][-1]["verdict"]) == (
        "unexplained",
        "reproduced",
    )
    assert "judged on the replications done by then" in " ".join(audit["notes"])
    with pytest.raises(ProcessLookupError):
        os.killpg(process.pid, 0)
