"""Telling the user how typed formulas were read, so that no misreading passes unseen."""

import warnings
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress

from lifeaudit.distributions.registry import find_family
from lifeaudit.errors import FormulaWarning, InputError
from lifeaudit.exhibits.exhibit import Exhibit
from lifeaudit.exhibits.formulas import read_printed
from lifeaudit.exhibits.study import Equation


def notes_on_formulas(exhibits: Iterable[Exhibit], equations: Mapping[str, Equation]) -> list[str]:
    """Give sentences on the models of these exhibits and equations, and on the equations."""
    labels = {equation.model: equation.label for equation in equations.values()}
    for exhibit in exhibits:
        labels |= {model: label for label, model in exhibit.models_used.items()}
    notes: list[str] = []
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", FormulaWarning)  # these sentences say the same
        # What cannot be read is reported where it is used.
        for model, label in labels.items():
            with suppress(InputError):
                notes += _on_model(label, model)
        for name, equation in equations.items():
            with suppress(InputError):
                definition, _ = read_printed(equation.model, equation.printed)
                notes += _on_formula(f"Equation {name}", definition.reading, definition.cautions)
    return notes


def _on_model(label: str, model: str) -> Iterator[str]:
    family = find_family(model)
    subject = f"The model {label}"
    yield from _on_formula(subject, family.reading, family.cautions)
    if family.defective:
        yield (
            f"{subject} has a cdf that stops short of 1, and is taken for a cure model, in which "
            "a share never fails. If that is not meant, the formula is mistyped."
        )


def _on_formula(subject: str, reading: str, cautions: Iterable[str]) -> Iterator[str]:
    if reading:
        yield f"{subject} was read as {reading}"
    for caution in cautions:
        yield f"{subject}: {caution}"
