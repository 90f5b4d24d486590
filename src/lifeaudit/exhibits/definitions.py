"""The data sets and models that the top of a study.yaml defines, and the references to them."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from lifeaudit.distributions.real_line import for_negative_values
from lifeaudit.distributions.registry import find_family
from lifeaudit.errors import InputError
from lifeaudit.estimation.notes import listed
from lifeaudit.exhibits.nodes import Node, nearest
from lifeaudit.fitting import COX


@dataclass(frozen=True)
class Definitions:
    """What an exhibit or an equation may refer to."""

    key: str  # the study's id
    node: Node
    built_in: bool
    data: list[str]  # the names of the data sets
    models: dict[str, str]  # a formula or a catalogue name, by its label
    labels: dict[str, str]  # the study's own wording of rows, columns and symbols
    # The data sets with negative values. If there is one, every formula is read as it needs.
    signed_data: tuple[str, ...] = field(default=(), kw_only=True)
    untyped: tuple[str, ...] = field(default=(), kw_only=True)  # labels without a formula as yet

    @property
    def printable_models(self) -> dict[str, str]:
        """The models that a printed table may name. One that is not typed yet is empty."""
        return self.models | dict.fromkeys(self.untyped, "")

    def one_model(self, node: Node) -> tuple[str, str]:
        """Read a `model` setting, and give the label and the model.

        A model that is written in place is its own label. The study's only one need not be named.
        """
        if node:
            return node.formula(), self._model_called(node.formula())
        if len(self.models) == 1:
            return next(iter(self.models.items()))
        choices = f", one of {', '.join(self.models)}" if self.models else ""
        raise node.error(f"is needed{choices}")

    def listed_models(self, node: Node) -> dict[str, str]:
        """Read a `models` setting: a list of labels, or a mapping from further labels to models."""
        if not node.is_mapping:
            labels = [item.formula() for item in node.items()]
            return {label: self._model_called(label) for label in labels}
        models = {}
        for label, entry in node.mapping().items():
            if not entry.is_text:
                entry.mapping(("model", "method"))
                entry = entry.required("model")
            models[label] = self._model_called(entry.formula())
        return models

    def _model_called(self, label: str) -> str:
        model = self.printable_models.get(label, label)
        return for_negative_values(model) if model and self.signed_data else model

    def one_data_set(self, node: Node) -> str:
        """Read a `data` setting. The study's only data set need not be named."""
        if node:
            return node.choice(self.data, "data sets under `data`")
        if len(self.data) > 1:
            raise node.error(f"say which data it uses ({', '.join(self.data)})")
        if not self.data:
            raise node.error("needs a data set under `data`, at the top of the file")
        return self.data[0]

    def data_in_words(self, names: Sequence[str]) -> str:
        """Name data sets as a caption does: "the flood data". The only one is just "the data"."""
        if len(self.data) == 1 and self.data[0] not in self.labels:
            return "the data"
        words = [self.labels.get(name, name.replace("_", " ")) for name in names]
        return f"the {listed(words)} data"

    def require_model(self, node: Node, model: str, allow_cox: bool = False) -> None:
        """Refuse a model that cannot be built, and blame the line that defines it.

        `node` is the setting that refers to the model.
        """
        if allow_cox and model.lower() == COX:
            return
        if not model and self.untyped:
            raise node.error(f"names a model whose formula is not given: {', '.join(self.untyped)}")
        try:
            find_family(model)
        except InputError as error:
            raise self._blame(node, model, str(error)) from None

    def _blame(self, node: Node, model: str, problem: str) -> InputError:
        """Point at a bad model's definition, or else at the label that was probably meant."""
        for label, defined in self.models.items():
            if defined == model:
                return self.node["models"][label].error(problem)
        hint = nearest(model, self.models, "models")
        may_be_label = "=" not in model and bool(self.models)
        only_catalogue_is_near = "did you mean" in problem and "did you mean" not in hint
        if may_be_label and not only_catalogue_is_near:
            return node.error(f"there is no model {model!r}; {hint}")
        return node.error(problem)
