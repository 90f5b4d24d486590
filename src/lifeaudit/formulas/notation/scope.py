"""What the names of a printed formula stand for: its variable, parameters and abbreviations."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import NamedTuple

from lifeaudit.formulas.notation.items import Item, Items, Unreadable
from lifeaudit.formulas.parser import Tree
from lifeaudit.formulas.tokens import MAX_LENGTH
from lifeaudit.formulas.writing import difference, named, number, written

TOO_LONG = f"written out, a formula has at most {MAX_LENGTH:,} characters"
_TIMES = ("x", "t", "y")


class Abbreviation(NamedTuple):
    arguments: tuple[str, ...]
    body: Items | Tree  # a tree if it is lent by a model


@dataclass
class Scope:
    is_latex: bool
    variable: str
    abbreviations: dict[str, Abbreviation]
    declared: set[str]  # on a left side, in a condition, or by the model
    alone: set[str]  # names that stand somewhere with no bracket after them, or are declared
    read: Callable[[Items, "Scope", int], Tree]
    parameters: Collection[str] = ()  # of the model, if this is one of a paper's equations
    mentioned: set[str] = field(default_factory=set)  # every name on a right side
    bodies: dict[str, Tree] = field(default_factory=dict)  # each after those that it uses
    unfinished: list[str] = field(default_factory=list)
    listed: dict[str, list[str]] = field(default_factory=dict)  # the ξ of each G(x; ξ)
    cautions: list[str] = field(default_factory=list)
    # By the identities of their items, which are kept so that no other can take their place.
    trees: dict[tuple[int, ...], tuple[Items, Tree]] = field(default_factory=dict)
    depth: int = 0

    def body(self, name: str, place: int) -> Tree:
        if name in self.unfinished:
            raise Unreadable(f"{name} is defined by itself", place)
        if name not in self.bodies:
            self.unfinished.append(name)
            body = self.abbreviations[name].body
            if not isinstance(body, Tree):
                body = self.read(body, self, place)
            for used in body.names():
                if used.text in self.abbreviations:
                    self.body(used.text, place)
            self.bodies[self.unfinished.pop()] = body
        return self.bodies[name]

    def abbreviation(self, item: Item) -> str | None:
        """The abbreviation that the item names, or whose complement it names."""
        candidates = [item.name, replace(item, barred=not item.barred).name]
        if item.name == "Fbar":
            candidates.append("S")
        return next((name for name in candidates if name in self.abbreviations), None)

    def value(self, item: Item, arguments: Sequence[Tree] = ()) -> Tree:
        """The value of an abbreviation, as in G, G(x; ξ) or G(λ*x), or of its complement."""
        name = str(self.abbreviation(item))
        body, own = self.body(name, item.place), self.abbreviations[name].arguments
        if not arguments and own and own[0] in _TIMES:
            arguments = [named(self.variable)]
        own = own or (self.variable,)
        if len(arguments) != len(own) and len(arguments) > 1:
            self.require_same_list(name, arguments[1:], item.place)
            arguments = arguments[:1]
        changes = {old: new for old, new in zip(own, arguments, strict=False) if new.text != old}
        value = named(name)
        if changes:
            used = self.free_names(body)
            if unused := [old for old in changes if old not in used and old != own[0]]:
                self.require_same_list(name, arguments[1:], item.place)
                changes = {old: new for old, new in changes.items() if old not in unused}
            value = self.substituted(value, changes, item.place)
        is_complement = name not in (item.name, "S") or (name == "S" and item.name == "Sbar")
        return difference(number("1"), value) if is_complement else value

    def require_same_list(self, name: str, parameters: Sequence[Tree], place: int) -> None:
        """Parameters that the definition does not match can only be a reminder of its own."""
        texts = list(map(written, parameters))
        are_names = all(parameter.kind == "name" for parameter in parameters)
        if not are_names or self.listed.setdefault(name, texts) != texts:
            problem = f"to give {name} other parameters, list its own, as in {name}(x; a, b) = …"
            raise Unreadable(problem, place)

    def free_names(self, *trees: Tree) -> set[str]:
        """The names that the trees rest on, with the abbreviations on the way to them."""
        names: set[str] = set()
        waiting = list(trees)
        while waiting:
            new = {name.text for name in waiting.pop().names()} - names
            names |= new
            waiting += [self.bodies[name] for name in new if name in self.bodies]
        return names

    def substituted(self, tree: Tree, changes: Mapping[str, Tree], place: int) -> Tree:
        """The tree with these names replaced, and the abbreviations that use them written out."""
        values = dict(changes)
        needed = self.free_names(tree)
        for name, body in self.bodies.items():
            if name in needed and any(used.text in values for used in body.names()):
                values.setdefault(name, replaced(body, values, place))
        return replaced(tree, values, place)


def replaced(tree: Tree, values: Mapping[str, Tree], place: int | None = None) -> Tree:
    def rebuilt(part: Tree) -> Tree:
        if part.kind == "name":
            return values.get(part.text, part)
        return part._replace(arguments=tuple(map(rebuilt, part.arguments)))

    result = rebuilt(tree)
    if next(islice(_nodes(result), MAX_LENGTH, None), None):  # each call can double the size
        raise Unreadable(TOO_LONG, place)
    return result


def _nodes(tree: Tree) -> Iterator[Tree]:
    waiting = [tree]
    while waiting:
        yield (node := waiting.pop())
        waiting += node.arguments
