"""A family's formulas as text and as LaTeX.

The formula that defines it is shown as it was typed. The others are derived by SymPy, which is slow
to import, and are written with the same abbreviations.
"""

from collections.abc import Iterable, Iterator, Mapping
from itertools import count
from typing import Any, NamedTuple

import sympy as sp

from lifeaudit.distributions.agreement import agrees, points
from lifeaudit.distributions.family import Family
from lifeaudit.distributions.ordering import Ordering
from lifeaudit.distributions.symbolic import SYMBOLIC, U, X, isolated, tidied
from lifeaudit.formulas.definition import Definition
from lifeaudit.formulas.latex import latex, symbol
from lifeaudit.formulas.parser import Equation, Tree, parse
from lifeaudit.formulas.writing import applied, difference, named, number, quotient, written

LETTERS = "FSfhHQ"
MAX_OPERATIONS = 120  # of a formula whose derivative is still worth reading
SHORT_SLOPE = 4  # operations; a longer derivative of an abbreviation gets a name of its own


class Formulas(NamedTuple):
    """A family's closed forms by their letters, and the abbreviations that they use, in order."""

    abbreviations: dict[str, Tree]
    closed_forms: dict[str, Tree]

    def equations(self) -> Iterator[tuple[str, Tree]]:
        """Yield each left side in LaTeX, as G or F(x), with its right side."""
        for name, tree in self.abbreviations.items():
            yield symbol(name), tree
        for letter, tree in self.closed_forms.items():
            yield f"{letter}({'u' if letter == 'Q' else 'x'})", tree


def formulas_of(family: Family, letters: str = LETTERS) -> Formulas:
    """Give those of F, S, f, h, H and Q that have a closed form.

    One whose text does not give the family's own values is left out.
    """
    abbreviations: dict[str, Tree] = {}
    defining = _defining(family, list(family.names), abbreviations, family.names)
    if defining is None:
        return Formulas({}, {})
    derivation, known = _Derivation(family.names, abbreviations, *defining), points(family)
    forms = {}
    for letter in letters:
        for tree in derivation.candidates(letter):
            text = written(written_out(tree, derivation.abbreviations))
            if agrees(letter, text, family.names, known):
                forms[letter] = tree
                break
    used = {name.text for tree in forms.values() for name in tree.names()}
    for name, body in reversed(derivation.abbreviations.items()):
        if name in used:
            used |= {inner.text for inner in body.names()}
    return Formulas(
        {name: body for name, body in derivation.abbreviations.items() if name in used}, forms
    )


def derived(family: Family, formulas: Formulas | None = None) -> dict[str, tuple[str, str]]:
    """Give each closed form as text and as LaTeX that stand alone, without abbreviations."""
    abbreviations, forms = formulas or formulas_of(family)
    whole = {letter: written_out(tree, abbreviations) for letter, tree in forms.items()}
    return {letter: (written(tree), latex(tree)) for letter, tree in whole.items()}


def written_out(tree: Tree, bodies: Mapping[str, Tree]) -> Tree:
    """Put each abbreviation's body in its place, and so on within that."""
    if tree.kind == "name" and tree.text in bodies:
        return written_out(bodies[tree.text], bodies)
    return tree._replace(arguments=tuple(written_out(part, bodies) for part in tree.arguments))


def support(family: Family) -> str:
    """As declared, such as "x > θ"."""
    while family.parts and family.parts[0]:
        family = family.parts[1]
    if not (definition := family.definition):
        if family.foreign:
            return "as in SciPy"
        return "-inf < x < inf" if family.on_real_line else ""
    low, high = definition.support
    start, end = written(low) if low else "-inf", written(high) if high else "inf"
    text = f"x > {start}" if high is None and low is not None else f"{start} < x < {end}"
    if family.formula and family.formula.implicit:
        return f"{text}, as far as the formula reaches"
    return text


def _replaced(tree: Tree, meanings: Mapping[str, Tree]) -> Tree:
    """Replace names once, so that two of them may swap."""
    if tree.kind == "name":
        return meanings.get(tree.text, tree)
    return tree._replace(arguments=tuple(_replaced(part, meanings) for part in tree.arguments))


def _unused(name: str, *taken: Iterable[str]) -> str:
    """Keep a name, or number it if it means something already."""
    in_use = {*LETTERS, "x", "u"}.union(*taken)
    names = (f"{name}{index}" if index else name for index in count())
    return next(each for each in names if each not in in_use)


def _defining(
    family: Family,
    names: list[str],
    abbreviations: dict[str, Tree],
    reserved: tuple[str, ...],
    argument: Tree | None = None,
) -> tuple[str, Tree] | None:
    """Give the letter and the formula that define a family, and add to `abbreviations`.

    Its parameters are called `names`, and it is taken at `argument` in place of x.
    """
    if definition := family.definition:
        variable = named("u") if definition.kind == "Q" else argument or named("x")
        meanings = dict(zip(family.names, map(named, names), strict=True))
        meanings[definition.variable] = variable
        for name, body, *_ in definition.equations[:-1]:
            own = _unused(name, abbreviations, reserved)
            abbreviations[own], meanings[name] = _replaced(body, meanings), named(own)
        return definition.kind, _replaced(definition.equations[-1].body, meanings)
    if not family.parts:
        return None
    generator, baseline = family.parts
    if generator is None:  # a scale factor
        scaled = quotient(argument or named("x"), named(names[-1]))
        inner = _defining(baseline, names[:-1], abbreviations, reserved, scaled)
        return inner if inner and inner[0] in "FSH" else None
    split = len(generator.outer.names)
    inner = _defining(baseline, names[split:], abbreviations, reserved, argument)
    if not inner or inner[0] not in "FSH":
        return None
    survival = applied("exp", applied("negative", inner[1])) if inner[0] == "H" else inner[1]
    name = _unused("G", abbreviations, reserved)
    abbreviations[name] = inner[1] if inner[0] == "F" else difference(number("1"), survival)
    (transform,) = parse(f"W = {generator.transform.text}")
    assert isinstance(transform, Equation)
    value = _replaced(transform.body, {"G": named(name)})
    outer = _defining(generator.outer, names[:split], abbreviations, reserved, value)
    return outer if outer and outer[0] in "FSH" else None


class _Derivation:
    """Derives the other functions from the one that defines, by the chain rule in abbreviations."""

    def __init__(
        self, names: tuple[str, ...], abbreviations: dict[str, Tree], letter: str, tree: Tree
    ) -> None:
        self._letter, self._tree, self._taken = letter, tree, set(abbreviations)
        self.abbreviations: dict[str, Tree] = {}
        self._symbols = {"x": X, "u": U} | {name: sp.Symbol(name, real=True) for name in names}
        self._constants, self._varying = [self._symbols[name] for name in names], [X, U]
        self._bodies: dict[Any, Any] = {}  # of the abbreviations that vary
        self._slopes: dict[Any, Any] = {X: 1}
        for name, body in abbreviations.items():
            self._abbreviate(name, body)

    def _expression(self, tree: Tree) -> Any:
        return Definition("", (), "x", {}, (None, None)).evaluate(SYMBOLIC, self._symbols, tree)

    def _ordered(self, expression: Any) -> Tree:
        return Ordering(self._constants, self._varying).tree(expression)

    def _abbreviate(self, name: str, tree: Tree) -> None:
        """Make a symbol of an abbreviation, and of its derivative unless that is short."""
        body, short = self._expression(tree), sp.Dummy(name, real=True)
        self.abbreviations[name], self._symbols[name] = tree, short
        if body.free_symbols.isdisjoint(self._varying):
            self._constants.append(short)
            return
        slope = self._slope(body)
        shortest = tidied(slope.subs(body, short)) if body.is_Pow or body.is_Mul else slope
        if sp.count_ops(shortest) > SHORT_SLOPE or name == "G":
            wanted = "g" + name[1:] if name[0] == "G" else f"d{name}"
            slope_name = _unused(wanted, self._symbols, self._taken)
            self.abbreviations[slope_name] = self._ordered(slope)
            shortest = self._symbols[slope_name] = sp.Dummy(slope_name, real=True)
            self._varying.append(shortest)
        self._varying.append(short)
        self._bodies[short], self._slopes[short] = body, shortest

    def _slope(self, expression: Any) -> Any:
        """Differentiate in x."""
        return tidied(
            sum(sp.diff(expression, inner) * slope for inner, slope in self._slopes.items())
        )

    def candidates(self, letter: str) -> Iterator[Tree]:
        """Yield the ways of writing one function, the shortest first."""
        if letter == self._letter:
            yield self._tree
        elif self._letter in "FSH":
            trees = list(map(self._ordered, self._forms(letter)))
            yield from sorted(trees, key=lambda tree: len(written(tree)))

    def _forms(self, letter: str) -> list[Any]:
        given = self._expression(self._tree)
        survival = {"F": 1 - given, "S": given, "H": sp.exp(-given)}[self._letter]
        cdf = 1 - survival
        survivals = [survival, tidied(survival)]
        logs = [-sp.log(form) for form in survivals]
        cumulative_hazard = sp.expand_log(logs[0], force=True)
        if letter in "FSH":
            return {"F": [cdf, tidied(cdf)], "S": survivals, "H": [cumulative_hazard, *logs]}[
                letter
            ]
        if letter == "Q":
            for short, body in reversed(self._bodies.items()):
                cdf = cdf.xreplace({short: body})
            quantile = isolated(cdf, U)
            return [] if quantile is None else [quantile]
        if sp.count_ops(cdf) > MAX_OPERATIONS:
            return []
        density, hazard = self._slope(cdf), self._slope(cumulative_hazard)
        forms = {"f": [density, hazard * survival], "h": [density / survivals[1], hazard]}
        return list(map(tidied, forms[letter]))
