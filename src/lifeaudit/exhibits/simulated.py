"""What the kinds share that show a simulation of the study in another way."""

from typing import ClassVar, NamedTuple

from lifeaudit.audit.cells import Cell
from lifeaudit.audit.simulations.runs import Run
from lifeaudit.exhibits.censoring import in_words
from lifeaudit.exhibits.definitions import Definitions
from lifeaudit.exhibits.exhibit import COMMON_KEYS, Computed, Exhibit
from lifeaudit.exhibits.kinds.simulation import Simulation
from lifeaudit.exhibits.nodes import Node
from lifeaudit.exhibits.simulation_table import KIND, notes_on_irregular
from lifeaudit.render.labels import point_label
from lifeaudit.simulation.design import Design

METHOD = "method"  # a factor of a row's key


class Row(NamedTuple):
    """One row of the simulation."""

    factors: dict[str, str]  # the true values, n and so on, as its key gives them
    run: Run

    @property
    def size_factor(self) -> str:
        """The name of the factor that is the sample size, since a parameter may be called n."""
        return "sample_size" if "sample_size" in self.factors else "n"


class OfSimulation(Exhibit):
    """An exhibit of the replications of the simulation that `of` names. They are run only once."""

    known_measures: ClassVar[tuple[str, ...]]
    usual_measures: ClassVar[tuple[str, ...]]

    def __init__(self, key: str, node: Node, study: Definitions) -> None:
        super().__init__(key, node, study)
        exhibits = study.node["exhibits"].mapping()
        simulations = [name for name, entry in exhibits.items() if entry["kind"].text() == KIND]
        if not node["of"] and len(simulations) != 1:
            raise node.error("needs `of`, the key of an exhibit of the kind `simulation`")
        name = node["of"].choice(simulations, "simulations") if node["of"] else simulations[0]
        exhibits[name].mapping(COMMON_KEYS + Simulation.keys)
        self.simulation = Simulation(name, exhibits[name], study)
        shown = [item.choice(self.known_measures, "measures") for item in node["show"].items()]
        self.measures = list(dict.fromkeys(shown or self.usual_measures))

    @property
    def has_output(self) -> bool:
        return self.simulation.has_output

    def validate(self) -> None:
        self.simulation.validate()

    def designs(self, replications: int = 0) -> list[Design]:
        return self.simulation.designs(replications)

    def rows(self, computed: Computed) -> list[Row]:
        """Give the simulation's rows, with their replications."""
        return [
            Row(dict(word.split("=", 1) for word in key.split()), run)
            for key, run in self.simulation.runs(computed).items()
        ]

    def cell(self, row: Row, measure: str, parameter: str) -> Cell:
        """Compute a measure as the simulation's own table does."""
        return row.run.cell(measure, parameter, self.simulation.level)

    def worded(self, factors: dict[str, str]) -> str:
        """Word some factors of a row, as in "α = 2, n = 50, ML"."""
        values = " ".join(f"{name}={value}" for name, value in factors.items() if name != METHOD)
        method = self.style.label(factors[METHOD]) if METHOD in factors else ""
        return ", ".join(filter(None, [point_label(values, self.style.labels), method]))

    def shared_factors(self, rows: list[Row]) -> dict[str, str]:
        """Give the factors that are the same in every row, and so need be stated only once."""
        return {
            name: value
            for name, value in rows[0].factors.items()
            if name != rows[0].size_factor and all(row.factors[name] == value for row in rows)
        }

    def sentences_on(self, rows: list[Row]) -> list[str]:
        """Say what was simulated, and what became of the irregular fits."""
        shared = self.worded(self.shared_factors(rows))
        return [
            f"{rows[0].run.count:,} replications{f', at {shared}' if shared else ''}.",
            *map(in_words, filter(None, dict.fromkeys(row.run.design.censoring for row in rows))),
            *self.simulation.values.note_on_common(self.style.labels),
            *notes_on_irregular([row.run for row in rows], self.simulation.only_regular),
        ]
