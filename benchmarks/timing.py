"""Timing both sides of a comparison in turn, so that a busy moment slows them alike."""

import os
import subprocess
import tempfile
import time
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

ROUNDS = int(os.environ.get("ROUNDS", 5))
Side = Callable[[], tuple[float, Any]]  # gives its seconds and its answer


def timed(work: Callable[[], Any], repeats: int = 1, warm: bool = True) -> Side:
    """In processor time. A `warm` side runs once before, so that a formula is compiled."""

    def side() -> tuple[float, Any]:
        if warm:
            work()
        start = time.process_time()
        for _ in range(repeats):
            answer = work()
        return (time.process_time() - start) / repeats, answer

    return side


def in_r(task: str, data: np.ndarray, repeats: int = 1, details: Sequence[str] = ()) -> Side:
    """R times itself, so that its start is not counted. `peers.R` explains the arguments."""

    def side() -> tuple[float, Any]:
        with tempfile.TemporaryDirectory() as folder:
            given, found = Path(folder, "input"), Path(folder, "output")
            data.astype(float).tofile(given)
            script = Path(__file__).with_name("peers.R")
            arguments = [task, given, str(len(data)), str(repeats), found, *details]
            subprocess.run(["Rscript", script, *arguments], check=True)
            seconds, *answer = np.fromfile(found)
        return seconds, np.array(answer)

    return side


def race(
    sides: Mapping[str, Side], rounds: int = ROUNDS
) -> tuple[dict[str, float], dict[str, Any]]:
    """Each side's median seconds, and its answer."""
    runs = [{name: side() for name, side in sides.items()} for _ in range(rounds)]
    medians = {name: float(np.median([run[name][0] for run in runs])) for name in sides}
    return medians, {name: answer for name, (_, answer) in runs[-1].items()}


def report(work: str, ours: float, peer: str, theirs: float, agreement: str) -> None:
    cells = (work, duration(ours), peer, duration(theirs), f"{theirs / ours:.1f}×", agreement)
    print(f"| {' | '.join(cells)} |", flush=True)


def duration(seconds: float) -> str:
    return f"{seconds:.3g} s" if seconds >= 0.1 else f"{1000 * seconds:.3g} ms"
