"""Sums over a sample, without the cost of a formula's tail series unless a time needs them."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache

import numpy as np

from lifeaudit.arrays import Array, quiet, take
from lifeaudit.formulas import functions as fn
from lifeaudit.formulas.definition import Range
from lifeaudit.formulas.expression import Function, Node, call, descendants, number, replace, total
from lifeaudit.formulas.logarithms import apply
from lifeaudit.formulas.model import Model, V, typical_values
from lifeaudit.formulas.program import Program, compile_values

LOSS = 1e-8  # in one term of a likelihood, which a search can bear
_PROBES = np.sinh(np.linspace(-7.2, 7.2, 1200))[:, None]  # values of v, as far as doubles reach
_EXCEEDS = Function("exceeds", lambda margin, limit: (margin > limit).astype(float))


def without_series(node: Node) -> Node:
    """Return an expression as it would be with no series joined to it."""
    while joints := [part for part in descendants(node) if part.op is fn.JOIN]:
        node = replace(node, {joints[-1]: joints[-1].args[2]}, apply)
    return node


@quiet
def needs_series(whole: Model, body: Model, names: Sequence[str]) -> Node:
    """Return an expression in v that is positive where these attributes of `body` lose digits.

    How far past each joint that happens is found by trial, and depends on the attribute: the
    density of 1 - cos(pi/2*G) is accurate long after its survival function is not.
    """
    parts = descendants(*(getattr(whole, name) for name in names))
    joints = list(dict.fromkeys(part.args[0] for part in parts if part.op is fn.JOIN))
    margins = list(map(without_series, joints))
    values = typical_values([Range(p.low, p.high) for p in whole.parameters], 4, spread=2)

    def probe(*nodes: Node) -> Array:
        outputs = compile_values([V], whole.parameters, *nodes)(_PROBES, *values)
        return np.array([np.broadcast_to(output, (len(_PROBES), 4)) for output in outputs])

    right, rough = (probe(*(getattr(model, name) for name in names)) for model in (whole, body))
    differs = np.isfinite(right) & ~(np.abs(rough - right) < LOSS + 1e-12 * np.abs(right))
    lost, counts = differs.any(axis=0), []
    depths = probe(*joints)
    for margin, depth in zip(margins, depths, strict=True):
        first_loss = np.min(depth[lost & (depth > 0)], initial=np.inf)
        if first_loss < np.inf:
            last_right = np.max(depth[depth < first_loss], initial=0)
            counts.append(call(_EXCEEDS, margin, number(last_right)))
    return total(counts)


def _overflowed(value: Array, with_derivatives: Array) -> Array:
    """Without its series a tail's derivatives can overflow, long before its value is lost."""
    return np.isfinite(value) & ~np.isfinite(with_derivatives)


class Shortcut(Program):
    """A program that runs `body`, and the whole formula only for the samples that reach a tail.

    The last output of `body` counts the times that do. `whole` is compiled when first needed.
    """

    def __init__(self, body: Program, whole: Callable[[], Program], columns: int) -> None:
        self._body, self._whole, self._columns = body, cache(whole), columns

    def prepare(self, *data: Array) -> list[Array]:
        return [*data, *self._body.prepare(*data)]

    def run(self, prepared: Sequence[Array], parameters: Iterable[Array]) -> list[Array]:
        data, parameters = prepared[: self._columns], list(parameters)
        *sums, far_times = self._body.run(prepared[self._columns :], parameters)
        needs_whole = np.any(far_times) or np.any(_overflowed(sums[0], sum(sums[1:], sums[0])))
        return self._whole()(*data, *parameters) if needs_whole else sums

    def run_blocks(
        self, prepared: Sequence[Array], parameters: Sequence[Array], rows: Array, step: int
    ) -> Array:
        sums = self._body.run_blocks(prepared[self._columns :], parameters, rows, step)
        needs_whole = (sums[:, -1] != 0) | _overflowed(sums[:, 0], sums.sum(axis=1))
        if (far := np.flatnonzero(needs_whole)).size:
            whole = self._whole()
            data = whole.prepare(*(take(column, rows[far]) for column in prepared[: self._columns]))
            values = [parameter[far] for parameter in parameters]
            sums[far, :-1] = whole.run_blocks(data, values, np.arange(len(far)), step)
        return sums[:, :-1]
