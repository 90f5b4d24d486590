"""What a study.yaml says. `schema.py` reads it."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from lifeaudit.distributions.real_line import any_on_real_line
from lifeaudit.exhibits.definitions import Definitions
from lifeaudit.exhibits.exhibit import Auditable, Exhibit
from lifeaudit.exhibits.files import ALLOWS_NEGATIVE, File
from lifeaudit.exhibits.nodes import Node


class Equation(NamedTuple):
    """A formula that a paper prints, and the model that it should agree with."""

    label: str  # of the model
    model: str
    printed: str
    node: Node
    note: str = ""
    function: str = ""  # in a built-in source's formulas.py, which then evaluates it


@dataclass(frozen=True)
class Study(Definitions):
    """A paper: its data and models, and the exhibits and equations that use them."""

    name: str
    citation: str
    files: dict[str, File]  # of the data sets; a built-in source's are in data/ instead
    formulas: dict[str, Equation]
    exhibits: dict[str, Exhibit]
    # The rest is for a built-in source.
    settings: list[str]  # the keys of the config that its fits use
    printed_cells: int  # how many rows its file in data/published has
    causes: dict[str, dict[str, str]]
    conclusions: dict[str, dict[str, str]]

    @property
    def path(self) -> Path:
        """Where the study.yaml is."""
        return self.node.file

    @property
    def tables(self) -> list[Exhibit]:
        """The exhibits that are tables."""
        return [exhibit for exhibit in self.exhibits.values() if not exhibit.is_figure]

    @property
    def figures(self) -> list[Exhibit]:
        """The exhibits that are figures."""
        return [exhibit for exhibit in self.exhibits.values() if exhibit.is_figure]

    @property
    def printed_tables(self) -> list[Auditable]:
        """The tables of which the paper's own version is given."""
        return [table for table in self.tables if isinstance(table, Auditable) and table.printed]

    def reading_options(self, name: str) -> dict[str, Any]:
        """Give the options for a data file. Negative values need a model that is meant for them.

        That is one of those that are fitted to the data set or, if none is, any of the study's.
        """
        options = self.files[name].options
        if name not in self.signed_data:
            return options
        users = (exhibit for exhibit in self.exhibits.values() if name in exhibit.datasets)
        fitted = [model for exhibit in users for model in exhibit.models_used.values()]
        if any_on_real_line(fitted or self.models.values()):
            return options | {ALLOWS_NEGATIVE: True}
        return options

    def fits_wanted(self) -> dict[str, dict[str, Any]]:
        """Gather what the exhibits want fitted, by the name under which each group is stored."""
        return {
            group: request
            for exhibit in self.exhibits.values()
            for group, request in exhibit.fits_wanted().items()
        }
