"""The cold pipeline on two cores, beside that of another version of lifeaudit.

Run it as `python benchmarks/against_release.py CHECKOUT [ROUNDS]` on a quiet machine, where
CHECKOUT is a clone at that version. The two run in turn, with this interpreter and its libraries.
"""

import compileall
import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

OURS = Path(__file__).parents[1]


def processor_time() -> float:
    """Give the seconds that all the finished child processes have used."""
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def cold_run(checkout: Path) -> tuple[float, float]:
    """Run a checkout's pipeline from nothing, and give its clock and processor seconds."""
    command = [sys.executable, "-m", "lifeaudit", "replicate", "--cores", "2"]
    environment = os.environ | {"PYTHONPATH": str(checkout.absolute() / "src")}
    with tempfile.TemporaryDirectory() as folder:
        start, used = time.perf_counter(), processor_time()
        subprocess.run(command, cwd=folder, env=environment, check=True, capture_output=True)
        return time.perf_counter() - start, processor_time() - used


def main(other: str, rounds: str = "3") -> None:
    checkouts = {"this version": OURS, other: Path(other)}
    if not (Path(other) / "src/lifeaudit").is_dir():
        sys.exit(f"{other} is not a checkout of lifeaudit")
    for path in checkouts.values():  # as an installation does
        compileall.compile_dir(path / "src", quiet=1)
    runs = [[cold_run(path) for path in checkouts.values()] for _ in range(int(rounds))]
    print("| pipeline | by the clock | processor |\n| --- | --- | --- |")
    medians = []
    for name, own_runs in zip(checkouts, zip(*runs, strict=True), strict=True):
        clock, processor = map(median, zip(*own_runs, strict=True))
        medians.append((clock, processor))
        print(f"| {name} | {clock:.1f} s | {processor:.1f} s |")
    ratios = (f"{ours / theirs:.2f}" for ours, theirs in zip(*medians, strict=True))
    print(f"| ratio | {' | '.join(ratios)} |")


if __name__ == "__main__":
    main(*sys.argv[1:])
