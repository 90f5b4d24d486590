"""What is known about a printed table before it is read."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple


class Choice(NamedTuple):
    r"""Which table of a paper is meant: its number or `\label`, and the page if that is needed."""

    table: str
    page: int | None = None


def _no_model(label: str) -> None:
    return None


@dataclass(frozen=True)
class Context:
    """What study.yaml, or the command line, says about a table.

    `kind` chooses the part of the vocabulary that applies, and the facts that a number needs.
    `parameters_of` gives the parameters of the model that a label names, and None if it names none.
    """

    kind: str
    parameters: Sequence[str] = ()  # of the table's one model, or of all the study's
    models: Sequence[str] = ()  # the study's labels
    parameters_of: Callable[[str], Sequence[str] | None] = _no_model
    data_sets: Mapping[str, str] = field(default_factory=dict)  # the table's heading: our name
    methods: Mapping[str, str] = field(default_factory=dict)  # the table's label: our name
    columns: Mapping[str, str] = field(default_factory=dict)  # the table's words: ours, or facts
    show: Sequence[str] = ()  # the quantities, if only the caption names them
