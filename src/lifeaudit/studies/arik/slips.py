"""The thesis's slips, repeated on purpose."""

from collections.abc import Callable, Mapping

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.audit.causes import Cause, SourceCause
from lifeaudit.audit.cells import Cell, Slip
from lifeaudit.audit.record import ModelRow, Record
from lifeaudit.distributions.law import Distribution
from lifeaudit.fitting import fit
from lifeaudit.samples.sample import Sample
from lifeaudit.simulation.performance import Average

UPPER_LIMIT = 100.0
# The 15-point Kronrod rule's nodes from the outside in, and its weights.
_HALF = np.array(
    [
        0.991455371120812639,
        0.949107912342758525,
        0.864864423359769073,
        0.741531185599394440,
        0.586087235467691130,
        0.405845151377397167,
        0.207784955007898468,
        0.0,
    ]
)
_HALF_WEIGHTS = np.array(
    [
        0.022935322010529225,
        0.063092092629978553,
        0.104790010322250184,
        0.140653259715525919,
        0.169004726639267903,
        0.190350578064785410,
        0.204432940075298892,
        0.209482141084727828,
    ]
)
_NODES, _KRONROD = np.r_[-_HALF, _HALF[-2::-1]], np.r_[_HALF_WEIGHTS, _HALF_WEIGHTS[-2::-1]]
_GAUSS = np.polynomial.legendre.leggauss(7)[1]


def loose_integral(function: Callable[[Array], Array], start: float, end: float) -> float:
    """Adaptive Gauss-Kronrod quadrature to a relative error of 1e-6, in MATLAB's manner.

    It starts from ten panels, after a cubic change of variable that softens a pole at either end.
    """
    edges, done, done_error = np.linspace(-1, 1, 11), 0.0, 0.0
    left, right = edges[:-1], edges[1:]
    for _ in range(40):
        middle, half = (left + right) / 2, (right - left) / 2
        u = middle[:, None] + half[:, None] * _NODES
        x = 0.25 * (end - start) * u * (3 - u**2) + 0.5 * (start + end)
        values = function(x) * 0.75 * (end - start) * (1 - u**2) * half[:, None]
        areas = values @ _KRONROD
        errors, total = areas - values[:, 1::2] @ _GAUSS, done + areas.sum()
        allowed = max(1e-10, 1e-6 * abs(total))
        good = np.abs(errors) <= allowed * half
        done, done_error = done + areas[good].sum(), done_error + errors[good].sum()
        if good.all() or abs(done_error) + np.abs(errors[~good]).sum() <= allowed:
            break
        left, right = np.r_[left[~good], middle[~good]], np.r_[middle[~good], right[~good]]
    return float(total)


def truncated_moments(law: Distribution) -> dict[str, Slip]:
    """The four summaries, from raw moments integrated loosely and only up to 100."""

    def raw(order: int) -> float:
        return loose_integral(lambda x: x**order * law.pdf(x), law.support()[0], UPPER_LIMIT)

    m1, m2, m3, m4 = map(raw, (1, 2, 3, 4))
    variance = m2 - m1**2
    values = {
        "mean": m1,
        "variance": variance,
        "skewness": (m3 - 3 * m1 * m2 + 2 * m1**3) / variance**1.5,
        "kurtosis": (m4 - 4 * m1 * m3 + 6 * m1**2 * m2 - 3 * m1**4) / variance**2,
    }
    return {name: Slip(SourceCause("truncated_integrals"), value) for name, value in values.items()}


def reversed_bias(bias: Cell) -> Slip:
    value = -float(bias.value)
    return Slip(Cause.BIAS_SIGN, value, (value - bias.margin, value + bias.margin))


def stopped_optimiser(column: str, emulated: Average, source_replications: int) -> Slip:
    """The printed biases have their sign reversed as well."""
    cell, turned = Cell.simulated(emulated, source_replications), column.startswith("bias")
    value = -emulated.value if turned else emulated.value
    detail = (
        f"the {emulated.replications:,} runs of Nelder-Mead that converge give {value:.4g}, and "
        f"another such simulation may differ by {cell.margin:.2g}"
    )
    span, further = (value - cell.margin, value + cell.margin), (Cause.BIAS_SIGN,) if turned else ()
    return Slip(SourceCause("stopped_optimiser"), value, span, detail, further=further)


def keeping_minimum(times: Array, exhibit: str) -> tuple[Sample, float]:
    """All n observations, and a threshold just short of the first.

    Both gaps are inferred from the printed values: the thesis gives neither.
    """
    times = np.sort(times)
    if exhibit == "table_4_11":
        return Sample(np.r_[times[0] + 1e-4, times[1:]]), times[0]
    return Sample(times), times[0] - 1e-5


def fit_keeping_minimum(
    row: ModelRow, times: Array, exhibit: str, held: Mapping[str, float]
) -> dict[str, Slip]:
    """The row's cells from such a fit. Table 4.11 then rounds -log L to one decimal."""
    sample, threshold = keeping_minimum(times, exhibit)
    theirs = ModelRow(
        Record.of(fit(sample, row.record.model, fixed={"theta": threshold, **held})), row.symbols
    )
    free = [name for name in row.with_errors if name.removeprefix("se_") not in held]
    values = {name: float(theirs.cell(name).value) for name in [*free, "ks"]}
    loglik = round(theirs.loglik, 1) if exhibit == "table_4_11" else theirs.loglik
    values |= {name: row.criterion(name, loglik) for name in ("neg_loglik", "aic", "bic")}
    return {name: Slip(SourceCause("minimum_kept"), value) for name, value in values.items()}
