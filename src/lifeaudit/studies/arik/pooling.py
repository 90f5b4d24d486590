"""Table 4.8's rows that repeat one experiment, taken together.

α only scales log time, so the three rows of one b and one n differ by chance alone, once the
columns of α are divided by it. Together they can reject a cause that each row would pass.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from lifeaudit.audit.causes import Cause, SourceCause
from lifeaudit.audit.cells import STANDARD_ERRORS, Key, Table
from lifeaudit.pipeline.published import Refutation, Row

TABLE, REPLICATIONS = "table_4_8", 1000
PARAMETERS = {"a": "a", "b": "b", "alpha": "α"}
Emulation = Mapping[str, Mapping[str, list[float]]]  # as `simplex.emulate` gives it


class Bias(NamedTuple):
    """One run's mean less the true value, its mean squared error, and its number of estimates."""

    value: float
    mse: float
    estimates: float = REPLICATIONS

    @property
    def squared_error(self) -> float:
        """The square of the bias's Monte Carlo error."""
        return (self.mse - self.value**2) / self.estimates


def pooled_z(pairs: list[tuple[Bias, Bias]], units: list[float]) -> float:
    """Give the summed gap between two runs of each row, in its standard errors."""
    rows = list(zip(pairs, units, strict=True))
    gap = sum((theirs.value - ours.value) / unit for (theirs, ours), unit in rows)
    variance = sum((one.squared_error + two.squared_error) / unit**2 for (one, two), unit in rows)
    return float(gap / np.sqrt(variance))


def refutations(
    printed: Mapping[str, Row], exact: Table, emulation: Emulation
) -> dict[Key, list[Refutation]]:
    """List the causes that an experiment's rows reject together, by the cells that lose them."""
    experiments: dict[tuple[str, str], dict[str, float]] = defaultdict(dict)
    for row in printed.keys() & emulation.keys():
        values = dict(part.split("=") for part in row.split())
        experiments[values["b"], values["n"]][row] = float(values["alpha"])
    refuted: dict[Key, list[Refutation]] = defaultdict(list)
    for alphas in experiments.values():
        for key, refutation in _of_experiment(alphas, printed, exact, emulation):
            refuted[key].append(refutation)
    return refuted


def _of_experiment(
    alphas: Mapping[str, float], printed: Mapping[str, Row], exact: Table, emulation: Emulation
) -> Iterator[tuple[Key, Refutation]]:
    """Test the biases of some rows, which are given with their α.

    The emulation is one recipe for the whole row, so it falls with any parameter. A turned sign
    falls for a parameter whose bias is neither the emulation's nor the exact estimator's.
    """
    for name, symbol in PARAMETERS.items():
        bias, mse = f"bias_{name}", f"mse_{name}"
        rows = sorted(alphas)
        theirs = [Bias(-printed[row][bias].value, printed[row][mse].value) for row in rows]
        emulated = [
            Bias(emulation[row][bias][0], emulation[row][mse][0], emulation[row][bias][2])
            for row in rows
        ]
        units = [alphas[row] if name == "alpha" else 1.0 for row in rows]
        z_emulated = pooled_z(list(zip(theirs, emulated, strict=True)), units)
        if abs(z_emulated) <= STANDARD_ERRORS:
            continue
        pooled = f"the bias of {symbol}, pooled over the {len(rows)} values of α, is"
        reason = f"{pooled} {abs(z_emulated):.1f} standard errors from the emulation's"
        for row in rows:
            for column in printed[row]:
                yield (TABLE, row, column), Refutation(SourceCause("stopped_optimiser"), reason)
        ours = [Bias(*(float(exact.rows[row][key].value) for key in (bias, mse))) for row in rows]
        if not np.isfinite([run.value for run in ours]).all():
            continue
        z_exact = pooled_z(list(zip(theirs, ours, strict=True)), units)
        if abs(z_exact) > STANDARD_ERRORS:
            reason = f"{pooled} {abs(z_exact):.1f} standard errors from ours with its sign turned"
            for row in rows:
                yield (TABLE, row, bias), Refutation(Cause.BIAS_SIGN, reason)
