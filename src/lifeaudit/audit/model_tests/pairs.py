"""Which two models a test compares, from its labels and what the study says."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from lifeaudit.audit.fits.rows import model_named
from lifeaudit.distributions.registry import find_family
from lifeaudit.errors import InputError
from lifeaudit.estimation.notes import limit_text, listed
from lifeaudit.tables.labels import labelled
from lifeaudit.tables.language.hypotheses import Hypotheses, hypotheses_in
from lifeaudit.tables.symbols import parameter_named

# The reader's name for a row without a label, and its mark on a label that comes twice.
_BY_THE_READER = re.compile(r"^Row \d+$| \(row \d+(, no\. \d+)?\)$")


class Pair(NamedTuple):
    """Two models, or one and a restriction of it. With both, `held` says how they are nested."""

    labels: tuple[str, ...]
    models: tuple[str, ...]
    held: tuple[tuple[str, float], ...] = ()

    @property
    def restriction(self) -> str:
        """The held values, as in "a = 1, b = 1"."""
        return ", ".join(f"{name} = {limit_text(value)}" for name, value in self.held)

    @property
    def sides(self) -> tuple[str, str]:
        """What each of the two is called."""
        return self.labels[0], self.labels[1] if len(self.labels) > 1 else self.restriction

    @property
    def name(self) -> str:
        return " vs ".join(self.sides)


def held_in(model: str, held: Mapping[str, float]) -> dict[str, float]:
    """Put held values under a model's own names, or give none unless it has them all."""
    names = find_family(model).names
    own = {parameter_named(symbol, names) or "": value for symbol, value in held.items()}
    return {} if "" in own or len(own) < len(held) else own


class Pairing:
    """Reads the labels of tests. `main` is the model that a label need not name, if any."""

    def __init__(self, models: Mapping[str, str], main: str = "") -> None:
        self.models, self.main = models, main

    def is_model(self, label: str) -> bool:
        """Say whether a label names a model, of the study or of the catalogue."""
        with suppress(InputError):
            return bool(model_named(label, self.models))
        return label in self.models

    def hypotheses(self, text: str) -> Hypotheses | None:
        """Read one label, or give None if it is not wholly understood."""
        if text in self.models:
            return Hypotheses([text], {})
        return hypotheses_in(text, self.is_model)

    def pair(self, texts: Sequence[str], held: Mapping[str, float] | None = None) -> Pair:
        """Find the pair that a test's labels describe together, or say why they describe none."""
        labels: list[str] = []
        held = dict(held or {})
        for text in filter(None, (_BY_THE_READER.sub("", text) for text in texts)):
            stated = self.hypotheses(text)
            if stated is None:
                raise InputError(
                    f"{text!r} is not understood as a model, as two in the form 'A vs B', or as "
                    "values such as 'a = 1'; `models` can say which model a label is"
                )
            if held and stated.held and stated.held != held:
                raise InputError("their labels hold different values")
            labels += [labelled(name, self.models) or name for name in stated.models]
            held |= stated.held
        labels = self._completed(list(dict.fromkeys(labels)), held)
        models = tuple(model_named(label, self.models) for label in labels)
        if len(models) == 1 and not held_in(models[0], held):
            names = ", ".join(find_family(models[0]).names)
            raise InputError(
                f"{labels[0]} has the parameters {names}, and not {listed(list(held))}"
            )
        return Pair(tuple(labels), models, tuple(held.items()))

    def _completed(self, labels: list[str], held: Mapping[str, float]) -> list[str]:
        """Add the model that the labels leave unsaid."""
        if len(labels) > 2:
            raise InputError(f"their labels name more than two models: {listed(labels)}")
        if len(labels) == 2:
            return labels
        if self.main and self.main not in labels and (labels or held):
            has_own_restriction = labels and held and not self._has(self.main, held)
            return labels if has_own_restriction else [self.main, *labels]
        if not held:
            what = f"what {labels[0]} is tested against" if labels else "which models they compare"
            raise InputError(f"it is not said {what}; give `model`, or a label such as 'A vs B'")
        if labels and self._has(labels[0], held):
            return labels
        owners = [label for label in self.models if self._has(label, held)]
        if len(owners) != 1:
            raise InputError(f"it is not said which model has {listed(list(held))}; give `model`")
        return owners + labels

    def _has(self, label: str, held: Mapping[str, float]) -> bool:
        with suppress(InputError):
            return bool(held_in(model_named(label, self.models), held))
        return False
