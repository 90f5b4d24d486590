"""Printing. Whatever came from a user's file is shown as text, never as markup or control codes."""

import io
import json
import shlex
import shutil
import sys
import textwrap
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from math import inf
from typing import Any, TextIO

import numpy as np

from lifeaudit.estimation.result import Estimate
from lifeaudit.render.text import number, printable

PATIENCE = 2.0  # seconds of work before progress is logged
LONGEST_SILENCE = 60.0  # seconds, up to which the time between two such lines doubles


class _Pipe(io.FileIO):
    def write(self, data: Any) -> int:
        try:
            return super().write(data)
        except BrokenPipeError:
            return len(data)


def forgiving(stream: TextIO) -> TextIO:
    """A stream that outlasts a letter that it lacks, and a reader such as `head` that leaves early.

    The command can then still write its files, and exit with its own code. What goes to a file or
    a pipe is UTF-8, as the locale's code page may have no Greek letters.
    """
    if not isinstance(stream, io.TextIOWrapper):
        return stream
    if stream not in (sys.__stdout__, sys.__stderr__) or stream.isatty():
        stream.reconfigure(errors="replace")
        return stream
    stream.flush()
    pipe = io.BufferedWriter(_Pipe(stream.fileno(), "w", closefd=False))
    return io.TextIOWrapper(pipe, "utf-8", "replace", line_buffering=True)


def say(lines: Iterable[str], aside: bool = False, bullet: str = "") -> None:
    """An `aside` goes to standard error, out of the way of output that a program reads."""
    stream = sys.stderr if aside else sys.stdout
    width = shutil.get_terminal_size().columns if stream.isatty() else 10_000
    for line in lines:
        wrapped = textwrap.fill(
            printable(line),
            width,
            initial_indent=bullet,
            subsequent_indent="  ",
            break_on_hyphens=False,
        )
        print(wrapped, file=stream)


def show_command(*words: str) -> None:
    """Print a command that can be pasted, and so is never wrapped."""
    print(f"  {printable(shlex.join(words))}")


def show_table(header: Sequence[str], rows: Sequence[Sequence[str]], left: Sequence[int]) -> None:
    """Never cut to the window's width, as a cut number would be a wrong one."""
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False, padding=(0, 1, 0, 0))
    for j, title in enumerate(header):
        table.add_column(
            Text(printable(title)), justify="left" if j in left else "right", no_wrap=True
        )
    for row in rows:
        table.add_row(*(Text(printable(cell)) for cell in row))
    print()
    Console(width=10_000).print(table)


def figure(value: float, significant: int = 5) -> str:
    """With a hyphen for minus, so that it can be pasted."""
    rounded = float(f"{value:.{significant}g}")
    return number(rounded, significant=significant).replace("−", "-")


def interval(low: float, high: float) -> str:
    return "" if np.isnan([low, high]).any() else f"{figure(low, 4)} to {figure(high, 4)}"


def estimate_dict(estimate: Estimate, j: int) -> dict[str, float]:
    return {name: float(values[j]) for name, values in estimate._asdict().items()}


def show_json(content: Any) -> None:
    """Strict JSON has no NaN or infinity: they become null."""

    def strict(x: Any) -> Any:
        if isinstance(x, dict):
            return {key: strict(value) for key, value in x.items()}
        if isinstance(x, list | tuple):
            return list(map(strict, x))
        return (float(x) if np.isfinite(x) else None) if isinstance(x, float | np.floating) else x

    print(json.dumps(strict(content), indent=2, allow_nan=False))


@contextmanager
def progress(task: str, total: int) -> Iterator[Callable[[float], None]]:
    """Show the work done and the time left: in a bar on a terminal, elsewhere in a rare line."""
    if sys.stderr.isatty():
        from rich.console import Console
        from rich.progress import Progress

        with Progress(
            console=Console(stderr=True), transient=True, speed_estimate_period=inf
        ) as bar:
            job = bar.add_task(task, total=total)
            yield lambda steps: bar.advance(job, steps)
        return
    done, start, due = 0.0, time.monotonic(), PATIENCE

    def advance(steps: float) -> None:
        nonlocal done, due
        done += steps
        spent = time.monotonic() - start
        if spent > due and 0 < round(done, 6) < total:
            left = duration(spent * (total - done) / done)
            say([f"{task}: {int(done):,} of {total:,}, about {left} left"], aside=True)
            due = spent + min(spent, LONGEST_SILENCE)

    yield advance


def duration(seconds: float) -> str:
    """Write a rough length of time: 42.4 gives "42 s", and 400 gives "7 min"."""
    return f"{max(seconds, 1):.0f} s" if seconds < 100 else f"{seconds / 60:.0f} min"
