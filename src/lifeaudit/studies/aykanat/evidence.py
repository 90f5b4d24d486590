"""Evidence that needs sight of the printed numbers."""

import numpy as np

from lifeaudit.audit.causes import Cause, SourceCause
from lifeaudit.audit.cells import Key, Slip
from lifeaudit.audit.grading import chance_within
from lifeaudit.pipeline.published import Evidence, Published
from lifeaudit.pipeline.stored import Stored


def evidence(stored: Stored, published: Published) -> Evidence:
    """Gather what the thesis's numbers prove about each other."""
    return Evidence(_restated(published) | _squared_biases(published), {})


def _restated(published: Published) -> dict[Key, list[Slip]]:
    """§5.4 and §5.5 copy estimates that are printed earlier, so another digit is a misprint."""
    first = {
        **published["text_5_3"],
        "ball_bearings MLE": published["table_5_2"]["GIED"],
        "guinea_pigs MLE": published["table_5_4"]["GIED"],
    }
    proofs = {}
    for exhibit in ("text_5_4", "text_5_5"):
        for row, copies in published[exhibit].items():
            for column, copy in copies.items():
                original = first[row].get(column.removeprefix("figure_"))
                if (
                    original is None
                    or abs(copy.value - original.value) <= copy.unit + original.unit
                ):
                    continue
                if typed := copy.misprint(original.value):
                    detail = f"it restates {original.text}, and {typed.how}"
                    slip = Slip(Cause.MISPRINT, None, None, detail, typed.chance, proves=True)
                    proofs[exhibit, row, column] = [slip]
    return proofs


def _squared_biases(published: Published) -> dict[Key, list[Slip]]:
    """An MSE that is the square of the printed bias, to every digit."""
    proofs = {}
    for exhibit in ("table_3_2", "table_3_3"):
        for row, printed in published[exhibit].items():
            bias, mse = printed["bias"], printed["mse"]
            low, high = sorted(end**2 for end in bias.originals)
            if mse.agrees(low, high):
                detail = f"it is the square of the printed bias, {bias.text}"
                chance = chance_within(mse, np.nan, (low, high))
                slip = Slip(
                    SourceCause("mse_is_squared_bias"), None, None, detail, chance, proves=True
                )
                proofs[exhibit, row, "mse"] = [slip]
    return proofs
