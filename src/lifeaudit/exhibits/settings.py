"""Reading the settings that several kinds of exhibit have. docs/study.md describes them."""

import math
from collections.abc import Collection, Mapping
from itertools import product
from typing import Any, NamedTuple

from lifeaudit.distributions.family import Family
from lifeaudit.distributions.registry import find_family
from lifeaudit.errors import InputError
from lifeaudit.estimation.cure import require_no_cure
from lifeaudit.estimation.methods import METHODS, MLE
from lifeaudit.exhibits.nodes import Node
from lifeaudit.fitting import COX
from lifeaudit.samples.sample import Sample

MAX_ROWS = 2000  # no paper prints more, so a larger grid is a slip that would run for hours
LAYOUT_KEYS = ("across", "first", "order", "wrap", "wrap_by_row")
STYLE_KEYS = ("decimals", "significant", "stub", "width", *LAYOUT_KEYS)
NARROWEST, WIDEST = 5, 100  # a page's text, in centimetres
WEIBULL_PLOTS = ("weibull-plot", "bergman", "faucher-tyson")  # methods for that model alone

Values = dict[str, float]  # of a model's parameters, by name


class Fitting(NamedTuple):
    """One model, and the estimator that it is fitted by."""

    model: str
    method: str


def read_methods(node: Node) -> dict[str, str]:
    """Read `methods`, and give our name for each estimator by its label."""
    if node.is_mapping:
        return {label: entry.choice(METHODS, "methods") for label, entry in node.mapping().items()}
    return {entry.text(): entry.choice(METHODS, "methods") for entry in node.items()} or {MLE: MLE}


def can_estimate(method: str, family: Family, known: Collection[str]) -> bool:
    """Tell whether we have an estimator of this name for a model, with `known` parameters."""
    if method in WEIBULL_PLOTS:
        return family.name in ("weibull", "weibull3") and set(known) <= {"location"}
    return method in METHODS


def read_fittings(exhibit: Node, models: Mapping[str, str]) -> dict[str, Fitting]:
    """Pair each model with each of the exhibit's `methods`, or with the one that it names itself.

    A label says only what differs: "W" for one method, "ls" for one model, and else "W ls".
    """
    usual_methods = read_methods(exhibit["methods"])
    fittings = {}
    for model_label, model in models.items():
        own_method = exhibit["models"][model_label]["method"]
        methods = {"": own_method.choice(METHODS, "methods")} if own_method else usual_methods
        for method_label, method in methods.items():
            if len(methods) == 1:
                label = model_label
            elif len(models) == 1:
                label = method_label
            else:
                label = f"{model_label} {method_label}"
            fittings[label] = Fitting(model, method)
    return fittings


def read_points(node: Node) -> list[Values]:
    """Read `at`. Lists make a grid: {a: [1, 2], b: 3} gives a = 1, b = 3 and a = 2, b = 3."""
    points: list[Values] = []
    for item in node.items():
        choices = {
            name: [value.number() for value in given.items() or [given]]
            for name, given in item.mapping().items()
        }
        if len(points) + math.prod(map(len, choices.values())) > MAX_ROWS:
            raise item.error(f"makes more than the limit of {MAX_ROWS:,} sets of values")
        points += [dict(zip(choices, values, strict=True)) for values in product(*choices.values())]
    return points


def read_style(node: Node) -> dict[str, Any]:
    """Read `style`, and give only the fields of a `Style` that it sets."""
    ranges = {"decimals": (0, 15), "significant": (1, 15), "wrap": (1, 20)}
    style: dict[str, Any] = {}
    for key, setting in node.mapping(STYLE_KEYS).items():
        if not setting:
            continue
        if key in ranges:
            style[key] = setting.whole(*ranges[key])
        elif key == "width":
            style[key] = setting.number(NARROWEST, WIDEST)
        elif key == "stub":
            style[key] = setting.text()
        elif key == "wrap_by_row":
            style[key] = setting.flag()
        else:
            style[key] = setting.texts()
    if style.keys() & {"decimals", "significant"}:  # which then do not follow the errors
        style["error_digits"] = 0
    return style


def labels_as_written(models: Mapping[str, str]) -> dict[str, str]:
    """Keep a model's label such as GE_2 from being reworded, as the key of a column would be."""
    return {label: label for label in models if "_" in label}


def require_fittable(exhibit: Node, fittings: Mapping[str, Fitting], sample: Sample) -> None:
    """Refuse data without a failure, and a cdf that stops short of 1 where every unit failed."""
    if not sample.events:
        raise exhibit["data"].error("has no failures, so nothing can be fitted")
    for label, fitting in fittings.items():
        if sample.running.any() or fitting.model.lower() == COX:
            continue
        try:
            require_no_cure(find_family(fitting.model), {})
        except InputError as error:
            raise exhibit["models"].error(f"{label}: {error}") from None
