"""What a random table says: a few axes of labels, and a number for each choice of their labels."""

import re
from dataclasses import dataclass, field, replace
from fractions import Fraction

from lifeaudit.tables.context import Context

SYMBOLS = [("α", "β", "λ"), ("a", "b", "c"), ("θ", "λ", "γ"), ("k", "s", "c")]
UNKNOWN_WORDS = ["jackknifed", "trimmed", "censored", "bootstrap", "zorp", r"\mymacro{x}"]
TRUE_VALUES = ["0.25", "0.5", "0.75", "0.8", "1", "1.2", "1.5", "2", "2.5", "3", "5"]
FRACTIONS = ["1/4", "1/3", "1/2", "2/3", "3/2", "5/2", "√(2)", "√(3)"]
METHODS = {
    "mle": ["MLE", "ML", "ML estimator", "Maximum likelihood"],
    "ls": ["LSE", "OLS", "Least squares"],
    "wls": ["WLSE", "WLS"],
    "mps": ["MPS", "MPSE"],
    "anderson-darling": ["ADE"],
}
MEASURES = {
    "mean": ["Mean", "AE", "Average"],
    "bias": ["Bias", "bias", "B"],
    "mse": ["MSE", "MSEs"],
    "rmse": ["RMSE"],
    "sd": ["SD", "Std Dev"],
    "variance": ["Variance", "Var"],
}
PROPERTIES = {
    "mean": ["Mean", "E(X)"],
    "variance": ["Variance", "Var(X)"],
    "sd": ["SD", "Std Dev"],
    "skewness": ["Skewness", "Skew."],
    "kurtosis": ["Kurtosis"],
    "median": ["Median"],
    "moment(2)": ["E(X^{2})", "μ′_{2}"],
    "quantile(0.25)": ["Q1", "Q(0.25)"],
}
CRITERIA = {
    "neg_loglik": ["−ℓ", "-log L"],
    "neg2_loglik": ["−2ℓ", "-2 log L"],
    "loglik": ["log L", "Log-likelihood"],
    "aic": ["AIC"],
    "bic": ["BIC"],
    "hqic": ["HQIC"],
    "cvm_star": ["W*"],
    "ad_star": ["A*"],
}
MODELS = ["EW", "KwW", "GIE", "Burr XII", "Odd Lomax", "MOEx", "Beta-Pareto"]
MAY_BE_NEGATIVE = ("bias", "skewness")
HAT = "\u0302"


@dataclass(frozen=True)
class Label:
    """One label of an axis, as it stands under the axis's heading and as it stands alone."""

    short: str
    alone: str
    facts: dict
    bracketed: dict | None = None  # what differs for a second number that goes with the first


@dataclass
class Axis:
    name: str
    heading: str
    labels: list[Label]
    may_head_sections: bool = True


@dataclass
class Content:
    context: Context
    axes: list[Axis]
    features: set[str] = field(default_factory=set)

    def has(self, facts):
        """Say whether there is a number with these facts. A model lacks some parameters."""
        own = self.context.parameters_of(facts.get("model", ""))
        return not own or facts.get("parameter", own[0]) in own


def label(text, **facts):
    return Label(text, text, facts)


def some(rng, choices, least, most):
    """Choose a few, in their order."""
    choices = list(choices)
    chosen = rng.sample(range(len(choices)), rng.randint(least, min(most, len(choices))))
    return [choices[index] for index in sorted(chosen)]


def value_of(text):
    root = re.fullmatch(r"√\((\d)\)", text)
    return int(root[1]) ** 0.5 if root else float(Fraction(text))


def true_value_axes(rng, parameters, features, most):
    """Give an axis for each parameter, or one whose labels state them all."""
    choices = TRUE_VALUES
    if rng.random() < 0.2:
        choices = sorted([*FRACTIONS, "1", "2"], key=value_of)
        features.add("fractions")
    if len(parameters) == 1 or rng.random() < 0.6:
        return [
            Axis(
                f"true {name}",
                name,
                [
                    Label(text, f"{name} = {text}", {f"at {name}": value_of(text)})
                    for text in some(rng, choices, 1 if index else 2, most)
                ],
            )
            for index, name in enumerate(parameters)
        ]
    labels = []
    for first in some(rng, choices, 2, most):
        point = dict(zip(parameters, [first, *rng.choices(choices, k=2)], strict=False))
        facts = {f"at {name}": value_of(text) for name, text in point.items()}
        alone = ", ".join(f"{name} = {text}" for name, text in point.items())
        labels.append(Label(f"({', '.join(point.values())})", alone, facts))
    return [Axis("true values", f"({', '.join(parameters)})", labels)]


def method_axis(rng):
    methods = some(rng, METHODS, 2, 4)
    return Axis("method", "Method", [label(rng.choice(METHODS[m]), method=m) for m in methods])


def quantity_labels(rng, table, least, most):
    return [label(rng.choice(table[name]), quantity=name) for name in some(rng, table, least, most)]


def properties(rng):
    parameters = rng.choice(SYMBOLS)[: rng.randint(1, 2)]
    features = set()
    axes = true_value_axes(rng, parameters, features, most=4)
    axes.append(Axis("quantity", "Measure", quantity_labels(rng, PROPERTIES, 2, 5), False))
    return Content(Context("properties", parameters), axes, features)


def simulation(rng):
    parameters = rng.choice(SYMBOLS)[:2]
    features = set()
    axes = true_value_axes(rng, parameters, features, most=2) if rng.random() < 0.7 else []
    sizes = some(rng, [10, 20, 30, 50, 100, 200, 500], 2, 4)
    axes.append(Axis("n", "n", [Label(str(n), f"n = {n}", {"n": n}) for n in sizes]))
    if rng.random() < 0.35:
        axes.append(method_axis(rng))
    hat = rng.choice([HAT, HAT, ""])
    symbols = [label(name + hat, parameter=name) for name in parameters]
    axes.append(Axis("parameter", "Parameter", symbols, False))
    measures = quantity_labels(rng, MEASURES, 2, 3)
    if rng.random() < 0.2:
        text = rng.choice(["Bias (MSE)", "Mean (MSE)"])
        measures = [Label(text, text, {"quantity": text[:4].lower()}, {"quantity": "mse"})]
    elif rng.random() < 0.3:
        features.add("levels")
        form = rng.choice(["CP {}%", "CP{}%", "{}% CP", "CP({}%)"])
        measures += [
            label(form.format(level), quantity="coverage", level=level / 100)
            for level in some(rng, [90, 95, 99], 1, 2)
        ]
    axes.append(Axis("quantity", "Measure", measures, False))
    return Content(Context("simulation", parameters), axes, features)


def fits(rng):
    parameters = rng.choice(SYMBOLS)
    by_method = rng.random() < 0.2
    names = some(rng, MODELS, 1, 1) if by_method else some(rng, MODELS, 2, 4)
    models = {name: some(rng, parameters, 2, 3) for name in names}
    used = [name for name in parameters if any(name in own for own in models.values())]
    axes, data_sets, features = [], {}, set()
    if rng.random() < 0.35:
        data_sets = {"Data Set I": "flood", "Data Set II": "rock"}
        axes.append(Axis("data", "Data", [label(k, data=name) for k, name in data_sets.items()]))
    if by_method:
        axes.append(method_axis(rng))
        axes[-1].labels = [
            replace(one, facts=one.facts | {"model": names[0]}) for one in axes[-1].labels
        ]
        axes[-1].may_head_sections = False
        features.add("methods without a model")
    else:
        heading = rng.choice(["Model", "Distribution"])
        axes.append(Axis("model", heading, [label(name, model=name) for name in names], False))
    axes += _fitted_axes(rng, used, features)
    context = Context("fits", used, names, models.get, data_sets)
    return Content(context, axes, features)


def _fitted_axes(rng, parameters, features):
    """Give one axis of estimates and criteria, or one of parameters and one of Estimate and SE."""
    hat = rng.choice([HAT, ""])
    errors = rng.choice(["none", "bracketed", "bracketed", "after", "before", "long"])
    features.add(f"errors {errors}")
    if errors == "long":
        pair = [label("Estimate", quantity="estimate"), label("Std. Error", quantity="se")]
        return [
            Axis("parameter", "Parameter", [label(p, parameter=p) for p in parameters], False),
            Axis("quantity", "", pair[:: rng.choice([1, 1, -1])], False),
        ]
    labels = []
    error_form = rng.choice(["SE", "SE({})"])
    for name in parameters:
        estimate = label(name + hat, quantity="estimate", parameter=name)
        error = label(error_form.format(name + hat), quantity="se", parameter=name)
        labels += {
            "none": [estimate],
            "bracketed": [replace(estimate, bracketed={"quantity": "se"})],
            "after": [estimate, error],
            "before": [error, estimate],
        }[errors]
    labels += quantity_labels(rng, CRITERIA, 1, 3)
    if rng.random() < 0.25:
        labels += [label("K-S", quantity="ks"), label("p-value", quantity="ks_p")]
    elif rng.random() < 0.2:
        text = "K-S (p-value)"
        labels.append(Label(text, text, {"quantity": "ks"}, {"quantity": "ks_p"}))
    return [Axis("quantity", "", labels, False)]


def plant_unknown_word(rng, content):
    """Add a word to one label, so that its numbers mean something that nobody can know."""
    axes = [axis for axis in content.axes if axis.name not in ("model", "data")]
    axis = rng.choice(axes)
    index, word = rng.randrange(len(axis.labels)), rng.choice(UNKNOWN_WORDS)
    old = axis.labels[index]
    # Before the first label of a line, the word could be the heading of the corner.
    form = rng.choice(["{0} {1}", "{0} ({1})", "{1} {0}" if index else "{0} {1}"])
    axis.labels[index] = replace(
        old,
        short=form.format(old.short, word),
        alone=form.format(old.alone, word),
        facts=old.facts | {"unknown": word},
    )
    content.features.add("unknown word")


KINDS = {"fits": fits, "properties": properties, "simulation": simulation}
