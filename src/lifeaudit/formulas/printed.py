"""One of a paper's equations, read in the light of the model that it is about."""

import unicodedata
from collections.abc import Collection

from lifeaudit.formulas.definition import Definition, interpreted, literal
from lifeaudit.formulas.notation.translation import Model
from lifeaudit.formulas.notation.vocabulary import GREEK
from lifeaudit.formulas.parser import Equation, parse
from lifeaudit.formulas.tokens import FormulaError
from lifeaudit.formulas.writing import written


def define_printed(text: str, model: Definition | None, parameters: Collection[str]) -> Definition:
    """The equation, which may use the abbreviations of a typed model, and its own F or S.

    `parameters` are the model's. They settle what a formula by itself leaves open: the y of
    h(y) = a*y is the variable, and ab is a product, if the model has no parameter of that name.
    """
    equations = model.equations if model else ()
    lent = Model(equations, model.variable if model else "x", parameters)
    try:
        plain = literal(_with_borrowed(text, equations))
    except FormulaError:
        return interpreted(text, lent)
    if not _foreign(plain, parameters):
        return plain
    try:
        other = interpreted(text, lent)
    except FormulaError:
        return plain
    return other if _foreign(other, parameters) < _foreign(plain, parameters) else plain


def _with_borrowed(text: str, equations: Collection[Equation]) -> str:
    """A plain text, after the model's equations if it uses any of them."""
    own = [statement for statement in parse(text) if isinstance(statement, Equation)]
    used = {name.text for equation in own for name in equation.body.names()}
    lent = [one for one in equations if one.name not in {equation.name for equation in own}]
    if not any(equation.name in used for equation in lent):
        return text
    return "; ".join([*(f"{one.name} = {written(one.body)}" for one in lent), text])


def _foreign(definition: Definition, parameters: Collection[str]) -> int:
    """How many of its parameters are not the model's, however they are spelled."""
    return len({*map(_key, definition.ranges)} - {*map(_key, parameters)})


def _key(name: str) -> str:
    spelled = {ord(letter): word for word, letter in GREEK.items()}
    return unicodedata.normalize("NFKC", name).translate(spelled).replace("_", "").lower()
