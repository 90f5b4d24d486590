"""The items of a printed formula, and the errors that point to one."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from lifeaudit.formulas.parser import RELATIONS, Tree
from lifeaudit.formulas.writing import written

COMPARISONS = (*RELATIONS, "≠", "∈")
OPERATORS = ("+", "-", "*", "/", "^")
INVISIBLE = ""  # the brackets of a group in LaTeX's own braces


@dataclass(frozen=True)
class Item:
    """A sign, a number, some letters, or a construction such as a bracket with its contents.

    A run of "letters" is later split into items of the kinds "name" and "function". A "group"
    has its two brackets for its text.
    """

    kind: str
    text: str
    place: int
    spaced: bool = False  # whether a space comes before it
    parts: tuple[tuple["Item", ...], ...] = ()
    subscript: tuple["Item", ...] = ()
    barred: bool = False

    @property
    def name(self) -> str:
        """Its name in a plain formula: α_1 for α₁, and Gbar for a G with a bar."""
        stem = f"{self.text}bar" if self.barred else self.text
        if not self.subscript:
            return stem
        index = "".join(part.text if part.text.isalnum() else "_" for part in self.subscript)
        return f"{stem}_{index}"

    @property
    def is_bracket(self) -> bool:
        """Whether it is a visible bracket, which may hold the arguments of a function."""
        return self.kind == "group" and self.text in ("()", "[]", "{}")


Items = Sequence[Item]
END = Item("end", "", -1)


class Unreadable(Exception):
    """A problem at a place in the text. `translate` turns it into a `FormulaError`."""

    def __init__(self, problem: str, place: int | None) -> None:
        self.problem, self.place = problem, place


def ambiguous(first: Tree | str, second: Tree | str, place: int) -> Unreadable:
    one, other = (way if isinstance(way, str) else written(way) for way in (first, second))
    return Unreadable(f"this can mean {one} or {other}; write the one that is meant", place)


def item_at(items: Items, index: int) -> Item:
    return items[index] if 0 <= index < len(items) else END


def split(items: Items, *kinds: str) -> list[list[Item]]:
    """The stretches between the items of these kinds, empty ones included."""
    stretches: list[list[Item]] = [[]]
    for item in items:
        if item.kind in kinds:
            stretches.append([])
        else:
            stretches[-1].append(item)
    return stretches


def has_kind(items: Items, *kinds: str) -> bool:
    return any(item.kind in kinds for item in items)


def levels(items: Items) -> Iterator[Items]:
    """These items, and the contents of every bracket or fraction among them, at any depth."""
    yield items
    for item in items:
        for part in item.parts:
            yield from levels(part)


def is_before_bracket(items: Items, index: int) -> bool:
    """Whether an item stands as a function would: G in G(x), or in G^2(x), but not a in x^a(…)."""
    if item_at(items, index - 1).kind == "^":
        return False
    following = index + 3 if item_at(items, index + 1).kind == "^" else index + 1
    return item_at(items, following).is_bracket
