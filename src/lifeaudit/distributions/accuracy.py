"""Noticing that a value was computed under an `AccuracyWarning`, so that it can be marked."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from lifeaudit.errors import AccuracyWarning


@dataclass
class Accuracy:
    """Whether a block of code missed its accuracy. It is known once the block has ended."""

    missed: bool = False


@contextmanager
def watched_accuracy() -> Iterator[Accuracy]:
    """Take the block's accuracy warnings in place of the user, and pass any others on."""
    accuracy = Accuracy()
    with warnings.catch_warnings():
        show = warnings.showwarning

        def take(message: Warning | str, category: type[Warning], *place: object) -> None:
            if issubclass(category, AccuracyWarning):
                accuracy.missed = True
            else:
                show(message, category, *place)  # type: ignore[arg-type]

        warnings.simplefilter("always", AccuracyWarning)
        warnings.showwarning = take  # type: ignore[assignment]
        yield accuracy
