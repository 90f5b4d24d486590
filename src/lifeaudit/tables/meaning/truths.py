"""Where each parameter's rows or columns give only its own true value, neighbours pool them.

Under "α = 1" stand the results for α, and beside them under "β = 3" those for β. Both are of the
samples drawn at α = 1 and β = 3.
"""

from collections import defaultdict
from dataclasses import dataclass, field

from lifeaudit.tables.language.facts import PARAMETER, true_values, value_of
from lifeaudit.tables.meaning.readings import Reading


@dataclass
class _Run:
    """The true values met so far along one row or column."""

    point: dict[str, float] = field(default_factory=dict)
    latest: tuple[str, float] | None = None

    def add(self, name: str, value: float) -> dict[str, float]:
        """Add a value, and return its point. A parameter that comes again starts a new one."""
        if (name, value) != self.latest and name in self.point:
            self.point = {}
        self.latest, self.point[name] = (name, value), value
        return self.point


def pool_true_values(readings: list[Reading]) -> None:
    """Give each number the true values of the other parameters in its run of rows or columns."""
    down: dict[int, _Run] = defaultdict(_Run)
    across: dict[int, _Run] = defaultdict(_Run)
    pooled = []
    for reading in readings:
        sides = (down[reading.column.index], reading.beside), (across[reading.row], reading.above)
        for run, label in sides:
            stated = list(true_values(label.facts).items())
            if len(stated) == 1 and reading.fact(PARAMETER) in ("", stated[0][0]):
                name, value = stated[0]
                pooled.append((reading, name, run.add(name, value)))  # later numbers add to it
    for reading, own, point in pooled:
        others = point.keys() - true_values(reading.label.facts).keys()
        if others:
            reading.state(PARAMETER, own)
        for name in (name for name in point if name in others):
            reading.state(value_of(name), point[name])
