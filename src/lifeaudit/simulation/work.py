"""The work of a simulation, counted and not timed, so that it is the same in every run.

Its unit is about a second of one core. The prices below were measured, and are mostly right to a
factor of three, where the work of two models can differ a thousandfold.
"""

from lifeaudit.distributions.family import Family
from lifeaudit.estimation.evaluations import Evaluations
from lifeaudit.estimation.methods import MLE
from lifeaudit.formulas import functions as fn
from lifeaudit.formulas.expression import Function, descendants

_CALL, _POINT = 6e-4, 1e-5  # the overhead of one step of a search, and of each sample in it
_DRAW = 1e-7  # of one lifetime
# Of one observation at one point: in closed form, and by the name of a dearer function in it.
_PLAIN = 8e-8
_DEAR = {"integral": 5e-7, "root": 1e-6, fn.GAMMA_Z.name: 1e-6, fn.BETA_Z.name: 5e-6}
_DEAR[fn.GAMMA_FROM_Z.name] = _DEAR["root"]
_MOMENT_NODES = 700  # a moment costs as much as so many observations


def work_of(
    family: Family, method: str, shape: tuple[int, ...], is_censored: bool, counted: Evaluations
) -> float:
    """Price the drawing and fitting of a table of samples that has this shape."""
    samples, n = shape
    terms = _MOMENT_NODES if method == "moments" else n
    per_point = _POINT + terms * _price(family, method, is_censored)
    return samples * n * _DRAW + counted.calls * _CALL + counted.points * per_point


def dearness(family: Family, method: str, is_censored: bool) -> float:
    """Tell how many times as much an observation costs as it would in closed form."""
    return _price(family, method, is_censored) / _PLAIN


def _price(family: Family, method: str, is_censored: bool) -> float:
    """Price one observation, by the dearest function in the expression that the method needs."""
    if not family.formula:
        return _PLAIN
    model = family.formula.model
    if method in ("percentile", "moments"):
        needed = model.quantile
    else:
        needed = model.log_density if method == MLE and not is_censored else model.cumhaz
    names = (node.op.name for node in descendants(needed) if isinstance(node.op, Function))
    return max((_DEAR.get(name, _PLAIN) for name in names), default=_PLAIN)
