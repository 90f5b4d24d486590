"""From a plain formula to statements, by recursive descent. Nothing in it is ever executed."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from lifeaudit.formulas.tokens import FormulaError, Token, tokenize

MAX_DEPTH = 40  # of brackets, calls and powers inside one another

KINDS = {
    "F": "cdf",
    "S": "survival function",
    "H": "cumulative hazard",
    "h": "hazard",
    "f": "density",
    "Q": "quantile function",
}
NO_KIND = "the last equation must define one of " + ", ".join(
    f"{name} ({meaning})" for name, meaning in KINDS.items()
)

_CIRCULAR = ("sin", "cos", "tan", "cot", "sec", "csc")
TRIGONOMETRIC = tuple(f"{a}{x}{h}" for x in _CIRCULAR for a in ("", "a") for h in ("", "h"))
_RESERVED = {
    **dict.fromkeys(("exp", "log", "sqrt", "erf", "Phi", "gamma", *TRIGONOMETRIC), 1),
    **{"beta": 2, "gammainc": 2, "betainc": 3, "ifelse": 3},
}
# These are functions only before a bracket, so a parameter may be called max.
ARGUMENTS = {
    **_RESERVED,
    **dict.fromkeys(("abs", "erfc", "expm1", "log1p", "lambertw", "lambertwm1"), 1),
    **dict.fromkeys(("min", "max", "gammaincc", "besseli", "besselk"), 2),
}
ALIASES = {"ln": "log", "Φ": "Phi", "Γ": "gamma"}
ALIASES |= {f"arc{x[1:]}": x for x in TRIGONOMETRIC if x.startswith("a")}
RELATIONS = ("<", "<=", ">", ">=")
_CLOSING = {"(": ")", "[": "]", "{": "}"}


class Tree(NamedTuple):
    """A "number" or "name" with its text, or else an operation or function with its arguments."""

    kind: str
    arguments: tuple["Tree", ...]
    place: int
    text: str = ""

    def names(self) -> Iterator["Tree"]:
        if self.kind == "name":
            yield self
        for argument in self.arguments:
            yield from argument.names()


class Equation(NamedTuple):
    name: str
    body: Tree
    place: int
    argument: str = ""  # the y of F(y) = …, which has no bearing on a plain formula


class Inequality(NamedTuple):
    """The sides in rising order, and whether each step between them allows equality."""

    sides: tuple[Tree, ...]
    closed: tuple[bool, ...]


def parse(text: str) -> list[Equation | Inequality]:
    return _Parser(text).statements()


class _Parser:
    def __init__(self, text: str) -> None:
        self.text, self.tokens, self.position, self.depth = text, tokenize(text), 0, 0

    @property
    def next(self) -> Token:
        return self.tokens[self.position]

    def take(self, *kinds: str) -> Token | None:
        if self.next.kind not in kinds:
            return None
        self.position += 1
        return self.tokens[self.position - 1]

    def error(self, problem: str, token: Token | None = None) -> FormulaError:
        return FormulaError(problem, self.text, (token or self.next).place)

    def unexpected(self, wanted: str) -> FormulaError:
        found = self.next
        shown = "the end" if found.kind == "end" or found.text.isspace() else repr(found.text)
        return self.error(f"expected {wanted}, but found {shown}")

    def statements(self) -> list[Equation | Inequality]:
        found = []
        while self.next.kind != "end":
            if not self.take(";"):
                found.append(self.statement())
                if self.next.kind not in (";", "end"):
                    raise self.unexpected("an operator or ;")
        return found

    def statement(self) -> Equation | Inequality:
        ahead = [token.kind for token in self.tokens[self.position : self.position + 5]]
        for start in (["name", "="], ["name", "(", "name", ")", "="]):  # F = or F(x) =
            if ahead[: len(start)] == start:
                name, *rest = self.tokens[self.position : self.position + len(start)]
                self.position += len(start)
                argument = rest[1].text if len(rest) > 1 else ""
                return Equation(name.text, self.sum(), name.place, argument)
        return self.inequality()

    def inequality(self) -> Inequality:
        sides, signs = [self.sum()], list[Token]()
        while sign := self.take(*RELATIONS):
            if len(signs) == 2 or (signs and sign.kind[0] != signs[0].kind[0]):
                raise self.error("write a range as 0 < p < 1", sign)
            signs.append(sign)
            sides.append(self.sum())
        if not signs:
            raise self.unexpected("a statement such as F = … or 0 < p < 1")
        step = 1 if signs[0].kind[0] == "<" else -1
        return Inequality(tuple(sides[::step]), tuple("=" in x.kind for x in signs[::step]))

    def sum(self) -> Tree:
        terms = [self.product()]
        while sign := self.take("+", "-"):
            term = self.product()
            terms.append(term if sign.kind == "+" else Tree("negative", (term,), sign.place))
        return terms[0] if len(terms) == 1 else Tree("sum", tuple(terms), terms[0].place)

    def product(self) -> Tree:
        factors = [self.signed()]
        while sign := self.take("*", "/"):
            factor = self.signed()
            factors.append(factor if sign.kind == "*" else Tree("inverse", (factor,), sign.place))
        return (
            factors[0] if len(factors) == 1 else Tree("product", tuple(factors), factors[0].place)
        )

    def signed(self) -> Tree:
        """A power binds tighter than a sign on its left, and groups from the right."""
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise self.error(f"a formula is nested at most {MAX_DEPTH} deep")
        if sign := self.take("+", "-"):
            tree = self.signed()
            tree = Tree("negative", (tree,), sign.place) if sign.kind == "-" else tree
        else:
            tree = self.atom()
            if self.take("^"):
                tree = Tree("power", (tree, self.signed()), tree.place)
        self.depth -= 1
        return tree

    def atom(self) -> Tree:
        if token := self.take("number"):
            digits = token.text.lower().partition("e")[0].strip("0.")
            if digits and not 0 < float(token.text) < math.inf:
                raise self.error("this number is out of range", token)
            return Tree("number", (), token.place, token.text if digits else "0")
        if token := self.take("name"):
            if self.next.kind == "(":
                return self.call(token)
            if token.text in _RESERVED.keys() - {"beta", "gamma"}:
                raise self.error(f"{token.text} is a function: write {token.text}(…)", token)
            return Tree("name", (), token.place, token.text)
        if token := self.take("("):
            tree = self.sum()
            self.close(token)
            return tree
        shown = "the end" if self.next.kind == "end" else repr(self.next.text)
        raise self.error(f"expected a number, a name or a bracket, but found {shown}")

    def close(self, opening: Token) -> None:
        if self.next.kind in (";", "end"):
            raise self.error("this bracket is never closed", opening)
        if self.next.text != _CLOSING[opening.text]:
            raise self.unexpected(repr(_CLOSING[opening.text]))
        self.position += 1

    def call(self, token: Token) -> Tree:
        name, opening = ALIASES.get(token.text, token.text), self.next
        if name not in ARGUMENTS:
            raise self.error(f"there is no function {name}", token)
        self.position += 1
        arguments = [self.condition() if name == "ifelse" else self.sum()]
        while self.take(","):
            arguments.append(self.sum())
        self.close(opening)
        if len(arguments) != (count := ARGUMENTS[name]):
            raise self.error(f"{name} takes {count} argument{'s' * (count > 1)}", token)
        return Tree(name, tuple(arguments), token.place)

    def condition(self) -> Tree:
        """As a quantity that is positive where the condition holds."""
        first, sides = self.next, self.inequality().sides
        if len(sides) != 2:
            raise self.error("the condition of ifelse compares two things, as in x < θ", first)
        return Tree("sum", (sides[1], Tree("negative", sides[:1], first.place)), first.place)
