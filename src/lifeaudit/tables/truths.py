"""Where each parameter's rows or columns give only its own true value, neighbours pool them.

Under "α = 1" stand the results for α, and beside them under "β = 3" those for β. Both are of the
samples drawn at α = 1 and β = 3.
"""

from collections import defaultdict

from lifeaudit.tables.facts import PARAMETER, Label, true_values, value_of
from lifeaudit.tables.readings import Reading


def pool_true_values(readings: list[Reading]) -> None:
    """Give each number the true values of the other parameters in its run of rows or columns."""
    runs: dict[tuple[str, int], list[dict[str, float]]] = defaultdict(lambda: [{}])
    latest: dict[tuple[str, int], tuple[str, float]] = {}
    pooled: list[tuple[Reading, dict[str, float]]] = []
    for reading in readings:
        sides: dict[tuple[str, int], Label] = {
            ("down", reading.column.index): reading.beside,
            ("across", reading.row): reading.above,
        }
        for line, label in sides.items():
            own = list(true_values(label.facts).items())
            if len(own) != 1 or reading.fact(PARAMETER) not in ("", own[0][0]):
                continue
            name, value = own[0]
            if own[0] != latest.get(line) and name in runs[line][-1]:
                runs[line].append({})
            latest[line] = own[0]
            runs[line][-1][name] = value
            pooled.append((reading, runs[line][-1]))  # which later numbers still add to
    for reading, point in pooled:
        stated = true_values(reading.label.facts)
        own = [name for name in point if name in stated]
        if len(point) > 1 and len(own) == 1:
            reading.state(PARAMETER, own[0])
        for name, value in point.items():
            if name not in stated:
                reading.state(value_of(name), value)
