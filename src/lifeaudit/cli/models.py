"""`lifeaudit models`."""

import warnings
from typing import Annotated

import typer

from lifeaudit.cli import options, terminal
from lifeaudit.distributions import catalogue
from lifeaudit.distributions.compose import TRANSFORMS
from lifeaudit.distributions.family import Family, Role
from lifeaudit.distributions.pearson_iv import PEARSON_IV
from lifeaudit.distributions.registry import (
    BASELINES,
    GENERATORS,
    SCALED,
    bare_generator,
    find_family,
)
from lifeaudit.errors import FormulaWarning
from lifeaudit.formulas.definition import KINDS
from lifeaudit.formulas.latex import latex
from lifeaudit.formulas.parser import Tree
from lifeaudit.formulas.writing import written

_ROLES = {
    Role.SCALE: "multiplies the time",
    Role.LOCATION: "shifts the time",
    Role.SHIFT: "where the support starts; searched for below the first failure",
    Role.THRESHOLD: "where the support starts; estimated by the first failure",
    Role.END: "where the support ends",
}


def models_command(
    model: Annotated[
        str | None,
        typer.Argument(
            metavar="[NAME_OR_FORMULA]",
            help='Show this one in full, such as gied or "F = 1 - exp(-(λ*x)^c)".',
            show_default=False,
        ),
    ] = None,
    as_json: options.Json = False,
) -> None:
    """List the models, or show one's parameters and formulas."""
    if model is not None:
        _show(model, as_json)
    elif as_json:
        terminal.show_json({"models": list(BASELINES), "generators": list(GENERATORS)})
    else:
        _list()


def _rows(entries: dict[str, catalogue.Entry]) -> list[list[str]]:
    rows = []
    for name, entry in entries.items():
        names = ", ".join(word.partition("=")[0] for word in entry.order.split())
        parts = [part.strip() for part in entry.formula.split(";")]
        first, *rest = (part for part in parts if "-inf" not in part)
        rows += [[name, names, first], *(["", "", part] for part in rest)]
    return rows


def _list() -> None:
    rows = _rows(catalogue.BASELINES)
    rows += _rows(
        {PEARSON_IV.name: catalogue.Entry(" ".join(PEARSON_IV.names), PEARSON_IV.description)}
    )
    rows.append(["cox", "one per covariate", "proportional hazards, with Efron's ties"])
    rows.append(
        ["scipy.NAME", "SciPy's", "any continuous one of scipy.stats, as in scipy.gompertz"]
    )
    terminal.show_table(["model", "parameters", "formula"], rows, left=(0, 1, 2))
    rows = [[name, ", ".join(others)] for name, others in catalogue.OTHER_NAMES.items()]
    terminal.show_table(["model", "also called"], rows, left=(0, 1))
    rows = _rows(catalogue.GENERATORS)
    for name, transform in TRANSFORMS.items():
        example = f"MODEL's, as {name.replace('-', '_')}_shape"
        rows.append([f"{name}-MODEL", example, f"{transform.text} follows MODEL"])
    rows.append([SCALED, "scale", "the baseline's lifetime times a factor"])
    header = ["generator", "adds", "formula, where G is the baseline's cdf"]
    terminal.show_table(header, rows, left=(0, 1, 2))
    terminal.say(
        [
            "",
            "Write generator:baseline, as in odd-burr:rayleigh or beta:exponentiated:pareto.",
            'Any formula is a model too, as in "F = 1 - exp(-a*x^b*exp(λ*x))".',
            "`lifeaudit models NAME_OR_FORMULA` shows one in full.",
        ]
    )


def _family(model: str) -> Family:
    """A generator by itself is shown as the distribution of G."""
    key = bare_generator(model.strip().lower())
    return GENERATORS[key] if key else find_family(model)


def _show(model: str, as_json: bool) -> None:
    if model.strip().lower() == "cox":
        terminal.say(["cox has one parameter for each covariate, and no lifetime distribution."])
        return
    warnings.simplefilter("ignore", FormulaWarning)  # each is shown below
    family = _family(model)
    from lifeaudit.distributions import display  # SymPy is slow to import

    formulas, support = display.formulas_of(family), display.support(family)
    ranges = {p.name: p.allowed.text(p.name) for p in family.parameters}
    if as_json:
        whole = display.derived(family, formulas)
        found = {key: {"text": text, "latex": tex} for key, (text, tex) in whole.items()}
        terminal.show_json(
            {
                "model": family.name,
                "parameters": ranges,
                "support": support,
                "formulas": found,
                "abbreviations": _as_json(formulas.abbreviations),
                "abbreviated": _as_json(formulas.closed_forms),
                "reading": family.reading,
                "cautions": list(family.cautions),
                "may_be_defective": family.may_be_defective,
            }
        )
        return
    terminal.say([family.name])
    if family.reading:
        terminal.say([f"Read as: {family.reading}"])
    terminal.say(family.cautions, bullet="! ")
    terminal.say([f"Support: {support}"])
    if family.may_be_defective:
        when = "" if family.defective else " at some parameters"
        terminal.say(
            [f"The cdf does not reach 1{when}: a share never fails. That needs censored data."],
            bullet="! ",
        )
    if family.definition and family.definition.variable == "G":
        terminal.say(["This is a generator: x stands for G, the baseline's cdf."])
    elif family.name in GENERATORS and support == "0 < x < 1":
        terminal.say(["This is a generator too: x then stands for G, the baseline's cdf."])
    rows = [[p.name, ranges[p.name], _ROLES.get(p.role, "")] for p in family.parameters]
    width = 3 if any(row[2] for row in rows) else 2
    header = ["parameter", "range", "role"][:width]
    terminal.show_table(header, [row[:width] for row in rows], left=(0, 1, 2))
    print()
    for name, tree in formulas.abbreviations.items():
        print(f"{'with':<19}{name} = {written(tree)}")
    for letter, tree in formulas.closed_forms.items():
        print(f"{KINDS[letter]:<19}{letter} = {written(tree)}")
    if missing := [KINDS[letter] for letter in KINDS if letter not in formulas.closed_forms]:
        terminal.say([f"Computed, with no formula to show: {', '.join(missing)}."])
    if formulas.closed_forms:
        print("\nLaTeX:")
    for left_side, tree in formulas.equations():
        print(f"{left_side} = {latex(tree)}")


def _as_json(trees: dict[str, Tree]) -> dict[str, dict[str, str]]:
    return {name: {"text": written(tree), "latex": latex(tree)} for name, tree in trees.items()}
