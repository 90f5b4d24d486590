"""The commented study.yaml that `lifeaudit new` writes."""

import json
import re
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cache
from itertools import takewhile
from typing import Any, NamedTuple

import numpy as np

from lifeaudit.distributions.family import Family, Role
from lifeaudit.distributions.law import Distribution
from lifeaudit.distributions.real_line import for_negative_values
from lifeaudit.distributions.registry import find_family
from lifeaudit.errors import InputError
from lifeaudit.estimation.cure import shortfall
from lifeaudit.exhibits.round_values import in_order, varied
from lifeaudit.exhibits.settings import Values
from lifeaudit.exhibits.true_values import SIZES, TrueValues, true_values
from lifeaudit.fitting import fit
from lifeaudit.samples.sample import Sample
from lifeaudit.simulation.design import Design
from lifeaudit.survival.descriptive import MAX_UNITS

EXAMPLE = "F = (1 - exp(-λ*x))^α"
RIVALS = {"Weibull": "weibull", "Gamma": "gamma", "Lognormal": "lognormal"}
RIVALS_ON_REAL_LINE = {"Normal": "normal", "Logistic": "logistic", "Gumbel": "gumbel-max"}
RIVALS_ON_UNIT = {"Beta": "beta", "Kumaraswamy": "kumaraswamy", "Topp-Leone": "topp-leone"}
METHODS = (
    "mle",
    "ls",
    "mps",
    "anderson-darling",
    "wls",
    "cramer-von-mises",
    "moments",
    "percentile",
    "right-tail-anderson-darling",
)
BUDGET = 10.0  # seconds, for the whole simulation
PILOT_N = 100  # the size of the samples that are timed
ENOUGH_TIMED = 0.4  # seconds; a shorter trial is mostly overhead
PAPER_REPLICATIONS = 1000


class SimulationPlan(NamedTuple):
    """The size of the simulation."""

    methods: int  # how many of METHODS
    replications: int


PLANS = [  # from the smallest
    SimulationPlan(2, 20),
    SimulationPlan(2, 50),
    SimulationPlan(2, 100),
    SimulationPlan(3, 100),
    SimulationPlan(3, 200),
    SimulationPlan(3, 500),
    SimulationPlan(3, 1000),
    SimulationPlan(4, 1000),
]
_TEXT = """\
# Make the tables and figures:   lifeaudit replicate FOLDER
# Audit what a paper prints:     lifeaudit check FOLDER   (see the end of this file)
citation: ""

# A name for each data file. With options: {{file: times.csv, time: days, event: status}}
{data}

# Other wording for any name. With this one, captions would speak of "the Wheaton River data".
#labels: {{lifetimes: Wheaton River}}

# A label for each model, and a formula or a name from `lifeaudit models`.
models:
{models}

# Each exhibit's key names its files. One named like table_2 is numbered so in LaTeX.
exhibits:
{exhibits}

# To audit a paper, paste each of its tables into a file of this folder, and add it above:
#  table_1: {{kind: properties, model: {label}, printed: table_1.csv}}
#  table_2: {{kind: simulation, model: {label}, replications: 1000, printed: table_2.csv}}
#  table_3: {{kind: fits, data: lifetimes, printed: table_3.csv, best: {label}}}
# Its equations are compared with the model:
#formulas:
#  "2.3": {{model: {label}, printed: "h = ..."}}
"""
_OF_THE_MODEL = """\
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
    style: {{significant: 4}}
    at:  # a row for each; a list of values, as in {{a: [1, 2], b: [1, 2]}}, makes a grid
{curves}

  table_simulation:
    kind: simulation
    model: {label}
    at: [{truth}]
    n: {sizes}
    methods: [{methods}]  # also {others}
    replications: {replications}{more}
{measures}
"""
_OF_GOOD_ESTIMATES = """\
    show: [bias, mse, share_ok]  # also mean, median, rmse, sd, coverage and width
    only_regular: {only_regular}  # leave out fits at an edge, whose estimates may be infinite?

  figure_simulation:
    kind: simulation-plots
    of: table_simulation
    show: [bias, mse]

  table_ranks:
    kind: ranks
    of: table_simulation
    show: [absolute_bias, mse, mre]  # what the methods are ranked on
"""
_OF_POOR_ESTIMATES = """\
    show: [median, share_ok, share_boundary]  # a bias or an MSE would rest on a few wild estimates
    notes:
      - No round parameter values were found at which samples of up to {n} determine the
        parameters well, so the simulation shows medians.
"""
_SUMMARY = """\
  table_summary:
    kind: summary
    data: lifetimes
    style: {{{layout}significant: 4}}

"""
_ON_ONE_LINE = 'across: [column], stub: "", '
_FITS = """\
  table_fits:
    kind: fits
    data: lifetimes  # every model is fitted, unless `models` lists some
"""
_TESTS = """
  table_tests:
    kind: tests
    data: lifetimes
    model: {label}  # against each other model; `against: ["a = 1"]` would test a special case
"""
_PROFILES = """
  figure_profiles:
    kind: profiles
    data: lifetimes
    model: {label}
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
    """Write a study of the first of `models`, with the rest as its rivals.

    `sample` is what `file` holds when it is read with `options`.
    """
    if sample and sample.real_line:
        models = list(map(for_negative_values, models))
    labelled = labelled_models(models or [EXAMPLE])
    for name, model in labelled.items():
        require_fittable(name, model, sample)
    label, own_model = next(iter(labelled.items()))
    family = find_family(own_model)
    if len(labelled) == 1:
        labelled |= _rivals(family, sample)
    if family.defective and sample is None:
        raise InputError(
            f"{label} cannot be used: {shortfall(family, {})}. If a share is meant never to fail, "
            "give --data with some censored units"
        )
    # A cure model has no moments, and no sample of it is complete.
    of_the_model = "" if family.defective else _exhibits_of_model(label, own_model)
    return _TEXT.format(
        data=_data_entry(file, options) if sample else "#data:\n#  lifetimes: times.csv",
        models="\n".join(
            f"  {scalar(name)}: {scalar(model, alone=True)}" for name, model in labelled.items()
        ),
        label=scalar(label),
        exhibits=of_the_model + _exhibits_of_data(labelled, sample).rstrip(),
    )


def _exhibits_of_model(label: str, model: str) -> str:
    """Write the exhibits that need no data: curves, moments and a simulation."""
    points = varied(find_family(model), {}, 5)
    truth = true_values(model, find_family(model), points[0])
    plan = _affordable_plan(model, truth)
    if truth.is_well_determined:
        measures = _OF_GOOD_ESTIMATES.format(only_regular=json.dumps(truth.is_regular))
    else:
        measures = _OF_POOR_ESTIMATES.format(n=SIZES[-1][0])
    too_few = f"  # few, for a quick first run; a paper needs {PAPER_REPLICATIONS}"
    return _OF_THE_MODEL.format(
        label=scalar(label),
        curves="\n".join(f"      - {_point(point)}" for point in in_order(points)),
        truth=_point(truth.values),
        sizes=list(truth.sizes),
        measures=measures,
        methods=", ".join(METHODS[: plan.methods]),
        others=", ".join(METHODS[plan.methods :]),
        replications=plan.replications,
        more=too_few if plan.replications < PAPER_REPLICATIONS else "",
    )


def labelled_models(models: Sequence[str]) -> dict[str, str]:
    """Label a catalogue name by itself, and a formula as Proposed, Rival 1 and so on."""
    labelled = {}
    for position, model in enumerate(models):
        if "=" not in model:
            labelled[model[:1].upper() + model[1:]] = model
        else:
            labelled[f"Rival {position}" if position else "Proposed"] = model
    return labelled


def require_fittable(label: str, model: str, sample: Sample | None) -> None:
    """Refuse a model that cannot be built, or cannot be fitted to the data."""
    try:
        find_family(model)
        if sample:
            fit(sample, model)
    except InputError as error:
        raise InputError(f"{label} cannot be used: {error}") from None


def _rivals(family: Family, sample: Sample | None) -> dict[str, str]:
    """Give those of the usual rivals that have an estimate on these data."""
    usual = RIVALS_ON_UNIT if _is_on_unit_interval(family) else RIVALS
    if sample and sample.real_line:
        usual = RIVALS_ON_REAL_LINE
    rivals = {}
    for label, model in usual.items():
        with suppress(InputError):
            if model != family.name and (sample is None or fit(sample, model).has_estimate):
                rivals[label] = model
    return rivals


def _is_on_unit_interval(family: Family) -> bool:
    """Tell whether the support is (0, 1), as it is declared or as far as the formula reaches."""
    if family.defective or family.index(Role.END) is not None:
        return False
    lives = (Distribution(family, *point.values()) for point in varied(family, {}, 3))
    return all(np.allclose(life.support(), (0, 1)) for life in lives)


def _data_entry(file: str, options: Mapping[str, Any]) -> str:
    return f"data:\n  lifetimes: {_flow({'file': file, **options}) if options else scalar(file)}"


def _exhibits_of_data(models: Mapping[str, str], sample: Sample | None) -> str:
    """Write those exhibits that these data allow. Without any data, all are there as comments."""
    label, model = next(iter(models.items()))
    tests, profiles = (text.format(label=scalar(label)) for text in (_TESTS, _PROFILES))
    if sample is None:
        summary = _SUMMARY.format(layout=_ON_ONE_LINE)
        return re.sub(r"(?m)^(?=.)", "#", summary + _FITS + tests + _PLOTS + profiles)
    can_be_described = not sample.bracketed.any() and sample.n <= MAX_UNITS
    # With the counts of censored units, the statistics do not fit on one line.
    layout = "" if sample.running.any() else _ON_ONE_LINE
    summary = _SUMMARY.format(layout=layout) if can_be_described else ""
    if sample.covariates:
        return summary + _FITS + profiles
    has_threshold = any(
        find_family(each).index(Role.THRESHOLD) is not None for each in models.values()
    )
    if len(models) == 1 or has_threshold:
        tests = ""
    plots = _PLOTS.replace(", ttt]", "]") if sample.real_line else _PLOTS
    if sample.real_line or _is_on_unit_interval(find_family(model)):
        plots = plots.replace("xlabel: Time", "xlabel: x")
    return summary + _FITS + tests + plots + profiles


def _affordable_plan(model: str, truth: TrueValues) -> SimulationPlan:
    """Choose the largest plan that this machine runs within the budget, by a timed trial."""

    @cache
    def seconds_per_observation(method: str) -> float:
        return _seconds_per_fit(model, truth.values, method) / PILOT_N

    def is_affordable(plan: SimulationPlan) -> bool:
        observations = sum(truth.sizes) * plan.replications
        return observations * sum(map(seconds_per_observation, METHODS[: plan.methods])) < BUDGET

    return [PLANS[0], *takewhile(is_affordable, PLANS[1:])][-1]


def _seconds_per_fit(model: str, truth: Values, method: str) -> float:
    """Time batches of fits, each larger than the last, until one takes long enough to tell."""
    design = Design("", model, truth, PILOT_N, method, [], 0)
    for batch in (4, 20, 100):
        start = time.process_time()
        try:
            design.trial(np.random.default_rng(batch), batch)
        except InputError:
            return np.inf
        seconds = time.process_time() - start
        if seconds > ENOUGH_TIMED:
            break
    return seconds / batch


def _point(values: Values) -> str:
    return _flow({name: f"{value:g}" for name, value in values.items()})


def _flow(entries: Mapping[str, Any]) -> str:
    """Write a mapping on one line of YAML, as in {file: a.csv, covariates: [age, dose]}."""

    def written(value: Any) -> str:
        is_list = isinstance(value, list | tuple)
        return f"[{', '.join(map(scalar, value))}]" if is_list else scalar(str(value))

    return "{" + ", ".join(f"{name}: {written(value)}" for name, value in entries.items()) + "}"


def scalar(text: str, alone: bool = False) -> str:
    """Write text for YAML, in quotation marks if need be. `alone` on its line, fewer signs do."""
    plain = r"\w[\w .=;<>+*/^(),-]*[\w)]" if alone else r"-?\w([\w .-]*\w)?"
    if re.fullmatch(plain, text):
        return text
    if "\\" in text and text.isprintable():  # LaTeX, whose backslashes would have to be doubled
        return "'" + text.replace("'", "''") + "'"
    # YAML refuses some characters as they stand, and takes others for the end of a line.
    quoted = json.dumps(text, ensure_ascii=False)
    return "".join(sign if sign.isprintable() else f"\\U{ord(sign):08x}" for sign in quoted)
