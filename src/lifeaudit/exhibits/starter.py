"""The commented study.yaml that `lifeaudit new` writes."""

import json
import re
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cache, partial
from itertools import takewhile
from typing import Any

import numpy as np

from lifeaudit.distributions.family import Family
from lifeaudit.distributions.registry import find_family
from lifeaudit.errors import InputError
from lifeaudit.exhibits.round_values import in_order, varied
from lifeaudit.exhibits.settings import Values
from lifeaudit.fitting import fit
from lifeaudit.samples.sample import Sample
from lifeaudit.simulation.design import Design

EXAMPLE = "F = (1 - exp(-λ*x))^α"
RIVALS = {"Weibull": "weibull", "Gamma": "gamma", "Lognormal": "lognormal"}
METHODS = ("mle", "ls", "mps", "anderson-darling", "wls", "cramer-von-mises", "moments")
# Of the simulation, from the smallest: how many of the methods, the sizes, and the replications.
PLANS = [
    (1, (50, 100), 20),
    (2, (50, 100), 20),
    (2, (50, 100), 50),
    (2, (50, 100), 100),
    (3, (50, 100, 200), 100),
    (3, (50, 100, 200), 200),
    (3, (50, 100, 200), 500),
    (3, (50, 100, 200), 1000),
    (4, (25, 50, 100, 200), 1000),
]
BUDGET, PILOT_N = 10.0, 100  # seconds, and the size of the samples that are timed
_TEXT = """\
# Make the tables and figures:   lifeaudit replicate FOLDER
# Audit what a paper prints:     lifeaudit check FOLDER   (see the end of this file)
citation: ""

# A name for each data file. With options: {{file: times.csv, time: days, event: status}}
{data}

# A label for each model, and a formula or a name from `lifeaudit models`.
models:
{models}

# Each exhibit's key names its files. One named like table_2 is numbered so in LaTeX.
exhibits:
  figure_shapes:
    kind: curves
    model: {label}
    show: [pdf, hazard]  # also cdf, sf, cumulative-hazard and quantile
    at:  # a curve for each; `range: [0, 5]` and `top: 2` would set the axes
{curves}

  table_moments:
    kind: properties
    model: {label}
    show: [mean, variance, skewness, kurtosis, median]  # also cv, mode, moment(3), quantile(0.9)
    at:  # a row for each; a list of values, as in {{a: [1, 2], b: [1, 2]}}, makes a grid
{curves}

  table_simulation:
    kind: simulation
    model: {label}
    at: [{truth}]
    n: {sizes}
    methods: [{methods}]  # also {others}
    replications: {replications}{more}
    show: [bias, mse, share_ok]  # also mean, median, rmse, sd, coverage and width
    only_regular: true  # leave out the fits that end at an edge, where an estimate may be infinite

{fits}

# To audit a paper, paste each of its tables into a file of this folder, and add it above:
#  table_1: {{kind: properties, model: {label}, printed: table_1.csv}}
#  table_2: {{kind: simulation, model: {label}, replications: 1000, printed: table_2.csv}}
#  table_3: {{kind: fits, data: lifetimes, printed: table_3.csv, best: {label}}}
# Its equations are compared with the model:
#formulas:
#  "2.3": {{model: {label}, printed: "h = ..."}}
"""
_FITS = """\
  table_fits:
    kind: fits
    data: lifetimes  # every model is fitted, unless `models` lists some
"""
_PLOTS = """
  figure_diagnostics:
    kind: fit-plots
    data: lifetimes
    show: [histogram, cdf, pp, qq, ttt]  # also sf, hazard, quantile and weibull
    xlabel: Time
"""


def study_text(
    models: Sequence[str], file: str, options: Mapping[str, Any], sample: Sample | None
) -> str:
    """The first of `models` is the paper's own, and the rest are its rivals."""
    labelled = _labelled(models or [EXAMPLE])
    label, family = next(iter(labelled)), find_family(next(iter(labelled.values())))
    for name, model in labelled.items():
        try:
            fit(sample, model) if sample else find_family(model)
        except InputError as error:
            raise InputError(f"{name} cannot be used: {error}") from None
    if len(labelled) == 1:
        labelled |= _rivals(family, sample)
    points = varied(family, {}, 5)
    given = {"file": file, **options}
    data = f"data:\n  lifetimes: {_flow(given) if options else _scalar(file)}"
    fits = _FITS + _PLOTS * (not (sample and sample.covariates))
    if not sample:
        data, fits = "#data:\n#  lifetimes: times.csv", re.sub(r"(?m)^(?=.)", "#", fits)
    return _TEXT.format(
        data=data,
        models="\n".join(f"  {_scalar(k)}: {_scalar(x, block=True)}" for k, x in labelled.items()),
        label=_scalar(label),
        curves="\n".join(f"      - {_point(x)}" for x in in_order(points)),
        truth=_point(points[0]),
        fits=fits.rstrip(),
        **_simulation(labelled[label], points[0]),
    )


def _labelled(models: Sequence[str]) -> dict[str, str]:
    labels = [
        ("Proposed" if j == 0 else f"Rival {j}") if "=" in x else x[:1].upper() + x[1:]
        for j, x in enumerate(models)
    ]
    return dict(zip(labels, models, strict=True))


def _rivals(family: Family, sample: Sample | None) -> dict[str, str]:
    """The usual ones that these data allow."""
    found = {}
    for label, model in RIVALS.items():
        with suppress(InputError):
            if model != family.name and (sample is None or fit(sample, model).has_estimate):
                found[label] = model
    return found


def _simulation(model: str, truth: Values) -> dict[str, Any]:
    """The largest plan that this machine runs within the budget, by a timed trial."""
    cost = cache(partial(_seconds_per_fit, model, truth))

    def affordable(plan: tuple[int, tuple[int, ...], int]) -> bool:
        return sum(map(cost, METHODS[: plan[0]])) * sum(plan[1]) / PILOT_N * plan[2] < BUDGET

    count, sizes, replications = [PLANS[0], *takewhile(affordable, PLANS[1:])][-1]
    return {
        "sizes": list(sizes),
        "methods": ", ".join(METHODS[:count]),
        "others": ", ".join(METHODS[count:]),
        "replications": replications,
        "more": "  # few, for a quick first run; a paper needs 1000" * (replications < 1000),
    }


def _seconds_per_fit(model: str, truth: Values, method: str) -> float:
    """A small batch is mostly overhead, so a larger one is tried while that is quick."""
    design = Design("", model, truth, PILOT_N, method, [], 0)
    for size in (4, 20, 100):
        start = time.process_time()
        try:
            design.trial(np.random.default_rng(size), size)
        except InputError:
            return np.inf
        if (spent := time.process_time() - start) > 0.4:
            break
    return spent / size


def _point(values: Values) -> str:
    return _flow({name: f"{x:g}" for name, x in values.items()})


def _flow(entries: Mapping[str, Any]) -> str:
    def shown(value: Any) -> str:
        is_list = isinstance(value, list | tuple)
        return f"[{', '.join(map(_scalar, value))}]" if is_list else _scalar(str(value))

    return "{" + ", ".join(f"{name}: {shown(x)}" for name, x in entries.items()) + "}"


def _scalar(text: str, block: bool = False) -> str:
    """In quotation marks, unless YAML reads it right without."""
    plain = r"\w[\w .=;<>+*/^(),-]*[\w)]" if block else r"-?\w([\w .-]*\w)?"
    return text if re.fullmatch(plain, text) else json.dumps(text, ensure_ascii=False)
