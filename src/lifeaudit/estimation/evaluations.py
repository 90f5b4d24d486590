"""Counting how often the searches evaluate their functions, which measures work without a clock."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass


@dataclass
class Evaluations:
    """How many times a function was called, and at how many points in all."""

    calls: int = 0
    points: int = 0


_OPEN: ContextVar[Evaluations | None] = ContextVar("evaluations", default=None)


@contextmanager
def counted_evaluations() -> Iterator[Evaluations]:
    """Count the evaluations of all the fits within a block."""
    evaluations = Evaluations()
    token = _OPEN.set(evaluations)
    try:
        yield evaluations
    finally:
        _OPEN.reset(token)


def count_evaluation(points: int) -> None:
    """Note one call at so many points, if anything is counting."""
    if evaluations := _OPEN.get():
        evaluations.calls += 1
        evaluations.points += points
