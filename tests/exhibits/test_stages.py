"""Simulations that stop early, show their progress and survive Ctrl-C."""

import json
import os
import signal
import subprocess
import sys
from functools import partial
from types import SimpleNamespace

import numpy as np
import pytest

import lifeaudit as la
from lifeaudit.cli.workers import parallel_map
from lifeaudit.exhibits import checking_tables
from lifeaudit.simulation.censoring import Censoring
from lifeaudit.simulation.design import RESERVE, Design, run_designs
from lifeaudit.simulation.experiment import by_cell
from lifeaudit.simulation.stages import Gathered, Wanted, run_piece


@pytest.mark.parametrize(
    "censoring", [None, Censoring("type-2", (9,)), Censoring("type-1", (1.5,))]
)
def test_the_stages_add_up_to_the_pipelines_run(censoring):
    truth = {"shape": 2.0, "scale": 1.0}
    design = Design("s", "weibull", truth, 12, "mle", [], 1300, reserve=1030, censoring=censoring)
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


def test_a_slow_table_is_judged_in_part_unless_thorough(paper, monkeypatch):
    # The MSE is 1 / n. The budget lasts for the first row to be run, and for a part of the next.
    study = "exhibits: {t: {kind: simulation, model: exponential, common: {scale: 1}, "
    folder = paper(study + "printed: t.csv}}", "n,MSE\n400,0.0100\n4000,0.00025\n9000,0.00100")
    monkeypatch.setattr(checking_tables, "BUDGET", 0.06)
    cut, whole = (la.check(folder, thorough=thorough) for thorough in (False, True))
    cells = cut.to_dict()["cells"]
    assert [cell["verdict"] for cell in cells] == ["unexplained", "unverifiable", "unverifiable"]
    assert {cell["cause"] for cell in cells[1:]} == {"too_slow"}
    assert "--thorough" in " ".join(cut.notes)
    assert "slow to simulate" in cut.to_html()
    verdicts = [cell["verdict"] for cell in whole.to_dict()["cells"]]
    assert verdicts == ["unexplained", "consistent", "unexplained"]
    assert "--thorough" not in " ".join(whole.notes)


def test_the_budget_ends_at_the_same_replication_on_any_number_of_cores():
    truth = {"shape": 2.0, "scale": 1.0}
    designs = [Design(f"n={n}", "gamma", truth, n, "mle", [], 1000) for n in (20, 400, 3000)]
    counts = []
    for tasks in (1, 2):
        gathered = Gathered(seed=7, budget=0.5)
        with parallel_map(tasks) as mapper:
            list(gathered.run([Wanted(design, 1000) for design in designs], mapper))
        counts.append([gathered.work, *map(gathered.count, designs)])
    assert counts[0] == counts[1]
    assert gathered.ran_out
    assert counts[0][1:3] == [0, 1000]


def test_work_counts_the_steps_of_the_search_and_dear_functions():
    def work(method):
        design = Design("s", "gamma", {"shape": 2.0, "scale": 1.0}, 500, method, [], 40)
        gathered = Gathered(seed=7)
        list(gathered.run([Wanted(design, 40)]))
        return gathered.work

    assert work("ls") > 4 * work("mle") > 4 * 3 * 40 * 500 * 1e-7


def test_a_row_that_was_settled_can_be_reopened():
    truth = {"shape": 1.5, "scale": 2.0}
    rows = [Design("s", "weibull", truth, n, "mle", [], 300) for n in (20, 30)]
    first, second = (partial(Wanted, row) for row in rows)
    stages = iter([[first(60), second(60)], [second(120)], [first(120)], []])
    table = SimpleNamespace(designs=lambda: rows, replications_wanted=lambda _: next(stages))
    gathered, shares = Gathered(1), []
    checking_tables._simulate(table, gathered, shares.append, map)
    assert [gathered.count(row) for row in rows] == [120, 120]
    assert sum(shares) == pytest.approx(2)
