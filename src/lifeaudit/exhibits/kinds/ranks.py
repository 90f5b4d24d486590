"""The kind `ranks`: which estimator of a simulation does best."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from lifeaudit.arrays import Array
from lifeaudit.audit.cells import Table
from lifeaudit.estimation.notes import listed
from lifeaudit.exhibits.exhibit import Computed
from lifeaudit.exhibits.simulated import METHOD, OfSimulation, Row
from lifeaudit.render.layout import Style

SUM, OVERALL = "sum of ranks", "overall rank"


class Ranks(OfSimulation):
    """A column for each method, and a row for each point and sample size."""

    keys = ("of", "show", "notes", "style")
    known_measures = ("absolute_bias", "mse", "rmse", "mae", "mre", "variance", "sd")
    usual_measures = ("absolute_bias", "mse", "mre")

    def default_caption(self) -> str:
        return f"Ranks of the estimators of {self.simulation.values.in_words}."

    def default_style(self) -> Style:
        return replace(super().default_style(), stub="samples", plain_rows=True, zeros=False)

    def validate(self) -> None:
        super().validate()
        if self.has_output and len({design.method for design in self.designs()}) < 2:
            raise self.node.error(f"needs {self.simulation.key} to have several `methods`")

    def table(self, computed: Computed) -> Table:
        rows = self.rows(computed)
        if not rows:
            return Table({})
        left_out = {METHOD, *self.shared_factors(rows)}
        groups: dict[str, dict[str, Row]] = {}
        for row in rows:
            own = {name: value for name, value in row.factors.items() if name not in left_out}
            groups.setdefault(self.worded(own), {})[row.factors[METHOD]] = row
        methods = list(dict.fromkeys(row.factors[METHOD] for row in rows))
        ranks = {
            label: self._ranks([group[method] for method in methods])
            for label, group in groups.items()
            if len(group) == len(methods)  # which a printed table need not have
        }
        ranks[SUM] = sum(ranks.values(), np.zeros(len(methods)))
        ranks[OVERALL] = ranked(ranks[SUM])
        sentences = [
            f"The methods are ranked on {listed(list(map(self.style.label, self.measures)))} for "
            "each parameter, and a row ranks the sums of those ranks. 1 is the best, and ties "
            "share their mean rank. Ranks take no account of Monte Carlo error.",
            *self.sentences_on(rows),
        ]
        cells = {label: dict(zip(methods, line, strict=True)) for label, line in ranks.items()}
        return Table.of(cells, [" ".join(sentences)])

    def _ranks(self, rows: list[Row]) -> Array:
        """Rank the methods that were given the same samples."""
        partial = [
            ranked([self.cell(row, measure, parameter).value for row in rows])
            for measure in self.measures
            for parameter in self.simulation.estimated
        ]
        return ranked(np.sum(partial, axis=0))


def ranked(values: ArrayLike) -> Array:
    """Rank from the least. Ties share their mean rank, and what is missing comes last."""
    from scipy.stats import rankdata  # slow to import

    return rankdata(np.where(np.isnan(values), np.inf, values))
