"""A model at the parameter values that an exhibit gives, or else at round ones of ours."""

import re
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence

from lifeaudit.distributions.family import Family
from lifeaudit.distributions.law import Distribution, distribution
from lifeaudit.distributions.real_line import with_free_location
from lifeaudit.distributions.registry import find_family
from lifeaudit.errors import InputError
from lifeaudit.estimation.cure import shortfall
from lifeaudit.exhibits.definitions import Definitions
from lifeaudit.exhibits.nodes import Node, nearest
from lifeaudit.exhibits.round_values import in_order, varied
from lifeaudit.exhibits.settings import Values, read_points
from lifeaudit.render.labels import point_label
from lifeaudit.tables.symbols import parameter_named
from lifeaudit.tables.transcript import Number

MODEL_KEYS = ("model", "at", "common")
NO_CURE = "this is a cure model, which only the kinds `fits` and `fit-plots` can take"


def row_key(values: Mapping[str, float]) -> str:
    """Name a table's row by its values, as in "a=0.5 b=2"."""
    return " ".join(f"{name}={value:.10g}" for name, value in values.items())


def parameter(name: str, names: Sequence[str]) -> str:
    """Find the model's own spelling of a parameter among `names`, as α for alpha."""
    if spelling := parameter_named(name, names):
        return spelling
    raise InputError(f"the model has no parameter {name!r}; {nearest(name, names, 'parameters')}")


def model_in_words(label: str) -> str:
    """Name a model as a caption does: "the Weibull distribution". A formula is no name."""
    if "=" in label:
        return "the distribution"
    return f"the {label.replace('Proposed', 'proposed')} distribution"


class ModelAtValues:
    """An exhibit's `model`, with its `at` and its `common`.

    A point is the values of one row or curve. It leaves out those that are common to them all.
    """

    def __init__(self, node: Node, study: Definitions) -> None:
        self._node, self._study = node, study
        self.label, self.model = study.one_model(node["model"])
        self.at = read_points(node["at"])
        self.common = {name: value.number() for name, value in node["common"].mapping().items()}
        if self.at or self.common or node["printed"]:  # whose location may well be 0 or less
            self.model = with_free_location(self.model)
        self._whole: dict[Hashable, tuple[float, ...]] = {}  # checking a point takes time

    @property
    def family(self) -> Family:
        """The model, built."""
        return find_family(self.model)

    @property
    def in_words(self) -> str:
        """The model as a caption names it."""
        return model_in_words(self.label)

    def rename(self, our_name: Callable[[str], str]) -> None:
        """Translate the names in `at` and `common`, where a source has symbols of its own."""
        self.at = [{our_name(name): value for name, value in each.items()} for each in self.at]
        self.common = {our_name(name): value for name, value in self.common.items()}

    def note_on_common(self, labels: Mapping[str, str] | None = None) -> list[str]:
        """State the common values in a sentence. A built-in source's captions do so themselves."""
        if not self.common or self._study.built_in:
            return []
        return [f"Throughout, {point_label(self.common, labels)}."]

    def respelled(self, values: Mapping[str, float]) -> Values:
        """Put values under the model's own spelling of their parameters."""
        return {parameter(name, self.family.names): value for name, value in values.items()}

    def distribution(self, point: Mapping[str, float]) -> Distribution:
        """Give the distribution at a point, whose values prevail over the common ones."""
        values = self.respelled(self.common) | self.respelled(point)
        try:
            return distribution(self.model, **values)
        except InputError as error:
            raise InputError(re.sub(r"pass allow_cure=True$", NO_CURE, str(error))) from None

    def with_stated(self, printed: Mapping[str, float]) -> Values:
        """Add to a printed number's true values those of `common`, and of `at` if it is one point.

        The result is in the model's order, and may still lack some parameters.
        """
        stated = self.respelled(self.at[0]) if len(self.at) == 1 else {}
        values = self.respelled(self.common) | stated | self.respelled(printed)
        return {name: values[name] for name in self.family.names if name in values}

    def whole(self, printed: Mapping[str, float]) -> tuple[float, ...]:
        """Give the value of every parameter for a printed number, or say which one is not known."""
        values = self.with_stated(printed)
        needed = [each.name for each in self.family.parameters if each.default is None]
        if missing := [name for name in needed if name not in values]:
            raise InputError(
                f"the table gives no value of {', '.join(missing)}; put it in `common`"
            )
        key = tuple(values.items())
        if key not in self._whole:
            self._whole[key] = tuple(self.distribution(values).parameters.values())
        return self._whole[key]

    def printed_points(self, numbers: Sequence[Number]) -> list[Values]:
        """Give each number's point, without the common values unless the table has others."""
        common = self.respelled(self.common)
        values = [self.with_stated(number.at) for number in numbers]
        shared = {name for name in common if all(each[name] == common[name] for each in values)}
        points = [{name: each[name] for name in each if name not in shared} for each in values]
        return self.points(points, default_count=1) if points else []

    def points(self, given: Iterable[Mapping[str, float]], default_count: int) -> list[Values]:
        """Give these points the same parameters in the same order. If there are none, choose some.

        A point that lacks a parameter of the others gets its common or its default value.
        """
        points = [self.respelled(point) for point in given]
        if not points:
            if problem := shortfall(self.family, self.respelled(self.common)):
                raise InputError(f"{problem}. If a share is meant never to fail, {NO_CURE}")
            return in_order(varied(self.family, self.respelled(self.common), default_count))
        names = dict.fromkeys(name for point in points for name in point)
        filled = []
        for point in points:
            known = point if len(point) == len(names) else self.distribution(point).parameters
            filled.append({name: known[name] for name in names})
        return filled

    def validate_model(self) -> None:
        """Refuse a model that cannot be built, and a name in `common` that it does not have."""
        self._study.require_model(self._node["model"], self.model)
        with self._node["common"].blamed():
            self.respelled(self.common)

    def validate_points(self, given: Iterable[Values], whole: bool = True) -> None:
        """Refuse a point that gives no distribution.

        Beside a printed table a point need not be `whole`, so only its names are checked.
        """
        node = self._node
        with (node["at"] or node["panels"] or node["common"] or node).blamed():
            if whole:
                for point in self.points(given, default_count=1):
                    self.distribution(point)
            else:
                for point in given:
                    self.respelled(point)
