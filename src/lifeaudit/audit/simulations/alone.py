"""A printed simulation against itself, where there is no model to run it with."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np

from lifeaudit.audit.causes import Cause
from lifeaudit.audit.grading import Size
from lifeaudit.audit.simulations.identities import FEWEST_REPLICATIONS, Row
from lifeaudit.audit.simulations.numbers import Simulated
from lifeaudit.audit.simulations.runs import Run
from lifeaudit.audit.verdicts import Judgement, Verdict
from lifeaudit.tables.transcript import Number

# The measures that mean the same under every convention, each as it is taken. A bias may have
# either sign, and a relative one may be in per cent.
_SAFE_MEASURES = {
    "estimate": "mean",
    "bias": "absolute_bias",
    **{name: name for name in ("mean", "mse", "rmse", "variance", "sd", "mae")},
    **{name: name for name in ("width", "lower", "upper")},
}
_NOT_RUN = Judgement(np.nan, np.nan, Verdict.UNVERIFIABLE, (Cause.NOT_SIMULATED,))
_IN_STEP = _NOT_RUN._replace(detail="it is in step with the rest of its row")


class _RowNotRun(Run):
    """All that the identities need of a row: its true values, as far as they are printed."""

    def __init__(self, truth: Mapping[str, float]) -> None:
        self.truth = defaultdict(lambda: np.nan, truth)
        self.paper_replications = FEWEST_REPLICATIONS


def against_itself(numbers: Sequence[Number]) -> tuple[list[Judgement], bool]:
    """Judge each number by the others of its row, and say whether the table has a material fault.

    What agrees is `unverifiable`, as it may all be wrong alike. Of numbers that disagree it is not
    known which is wrong, so none is material by itself.
    """
    judgements = dict.fromkeys(map(id, numbers), _NOT_RUN)
    rows_far_apart = []
    for simulated in _rows(numbers):
        row = Row(simulated)
        for source in row.related:
            judgements[id(source.number)] = _IN_STEP
        contradictions = sorted(row.contradictions(), key=lambda broken: broken.is_large)
        if row.related:
            rows_far_apart.append(any(broken.is_large for broken in contradictions))
        for broken in contradictions:
            for source in broken.numbers:
                judgements[id(source.number)] = Judgement(
                    np.nan,
                    np.nan,
                    Verdict.UNEXPLAINED,
                    (Cause.CONTRADICTION,),
                    broken.detail.replace("absolute bias", "bias"),
                    Size.SLIGHT,
                )
    # What runs through most rows may be a factor or a definition that only the text gives.
    is_material = 0 < sum(rows_far_apart) <= len(rows_far_apart) / 2
    return [judgements[id(number)] for number in numbers], is_material


def _rows(numbers: Sequence[Number]) -> list[list[Simulated]]:
    """Gather the numbers that are about one parameter, by one method, in one setting."""
    rows: dict[tuple[object, ...], list[Simulated]] = defaultdict(list)
    for number in numbers:
        measure = _SAFE_MEASURES.get(number.quantity)
        lacks_truth = measure == "mean" and number.parameter not in number.at
        if measure and not lacks_truth:
            setting = (number.parameter, number.n, number.method, *sorted(number.at.items()))
            run = _RowNotRun(number.at)
            rows[setting].append(
                Simulated(number, number.parameter, number.level or 0.0, run, measure)
            )
    return list(rows.values())
