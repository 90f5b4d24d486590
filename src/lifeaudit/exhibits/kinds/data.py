"""The kind `data`: a list of the lifetimes themselves."""

import numpy as np

from lifeaudit.audit.cells import Table
from lifeaudit.exhibits.definitions import Definitions
from lifeaudit.exhibits.exhibit import Computed, Exhibit
from lifeaudit.exhibits.nodes import Node
from lifeaudit.render.layout import Style
from lifeaudit.samples.sample import Sample

MAX_LISTED = 5000  # lifetimes, which fill about ten pages
LIFETIMES_ACROSS = 8


class Data(Exhibit):
    """One column of lifetimes, set in several blocks. `columns` may give it another header."""

    keys = ("data", "columns", "notes", "style")

    def __init__(self, key: str, node: Node, study: Definitions) -> None:
        super().__init__(key, node, study)
        self.data = study.one_data_set(node["data"])
        headers = node["columns"].named_texts()
        self.header = next((theirs for theirs, ours in headers.items() if ours == "time"), "time")

    @property
    def datasets(self) -> list[str]:
        return [self.data]

    def default_caption(self) -> str:
        return f"The observations of {self.study.data_in_words([self.data])}."

    def default_style(self) -> Style:
        return Style(stub="", wrap=1 if self.study.built_in else LIFETIMES_ACROSS)

    def validate_sample(self, sample: Sample) -> None:
        if sample.covariates:
            raise self.node["data"].error("has covariates, which this kind cannot show")
        if sample.n > MAX_LISTED:
            raise self.node["data"].error(f"has more than {MAX_LISTED:,} to list")

    def table(self, computed: Computed) -> Table:
        sample = computed.sample(self.data)
        bounds = np.repeat(np.c_[sample.lower, sample.upper], sample.count.astype(int), axis=0)
        rows = {
            str(position): {self.header: _lifetime(lower, upper)}
            for position, (lower, upper) in enumerate(bounds, start=1)
        }
        return Table.of(rows, ["* is censored."] if sample.running.any() else [])


def _lifetime(lower: float, upper: float) -> float | str:
    """Write a lifetime by what is known of it: 5, 5* if it is censored, or (5, 8]."""
    if lower == upper:
        return lower
    return f"{lower:g}*" if upper == np.inf else f"({lower:g}, {upper:g}]"
