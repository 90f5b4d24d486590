"""From the items of one expression to its tree. What can be read in two ways is refused."""

import math
from dataclasses import replace

from lifeaudit.formulas.notation.calls import call, choice, function_call, parameter
from lifeaudit.formulas.notation.clauses import is_equation_number, listed_arguments
from lifeaudit.formulas.notation.items import (
    COMPARISONS,
    INVISIBLE,
    Item,
    Items,
    Unreadable,
    ambiguous,
    has_kind,
    is_before_bracket,
    item_at,
)
from lifeaudit.formulas.notation.scope import Scope
from lifeaudit.formulas.notation.vocabulary import GREEK, NAME_OR_FUNCTION
from lifeaudit.formulas.parser import MAX_DEPTH, TRIGONOMETRIC, Tree
from lifeaudit.formulas.writing import (
    OPERATOR_FUNCTIONS,
    applied,
    number,
    quotient,
    written,
)

_FACTORS = ("name", "function", "number", "group", "fraction", "root")


def expression(items: Items, scope: Scope, place: int) -> Tree:
    """The tree of all these items. `place` is where they belong, in case there are none."""
    # A bracket is looked into before it is known to be a factor. Twice at each depth is too often.
    key = tuple(map(id, items))
    if key not in scope.trees:
        scope.trees[key] = (items, _whole(items, scope, place))
    return scope.trees[key][1]


def _whole(items: Items, scope: Scope, place: int) -> Tree:
    reader = _Reader(items, scope, place)
    tree = reader.sum()
    if reader.next.kind in COMPARISONS:
        raise Unreadable("put a comma before a condition, as in F = …, x > 0", reader.next.place)
    if reader.next.kind != "end":
        raise reader.unexpected("an operator")
    return tree


def _combined(sign: str, first: Tree, second: Tree) -> Tree:
    if sign == "/":
        return quotient(first, second)
    return applied("product", first, second)


def _power(base: Tree, exponent: Tree) -> Tree:
    return applied("power", base, exponent)


class _Reader:
    def __init__(self, items: Items, scope: Scope, place: int) -> None:
        self.items, self.scope, self.position = items, scope, 0
        self.place = items[-1].place if items else place

    @property
    def next(self) -> Item:
        return item_at(self.items, self.position)

    def take(self, *kinds: str) -> Item | None:
        if self.next.kind not in kinds:
            return None
        self.position += 1
        return self.items[self.position - 1]

    def unexpected(self, wanted: str) -> Unreadable:
        if self.next.kind == "end":
            return Unreadable(f"expected {wanted}, but found the end", self.place)
        if self.next.kind == "cases":
            return Unreadable("cases must be the whole right side", self.next.place)
        return Unreadable(f"expected {wanted}, but found {self.next.text!r}", self.next.place)

    def inner(self, item: Item, index: int = 0) -> Tree:
        return expression(item.parts[index], self.scope, item.place)

    @property
    def at_function(self) -> bool:
        """Whether the next item is a function, or the e of e^x."""
        is_raised = item_at(self.items, self.position + 1).kind == "^"
        is_called = is_before_bracket(self.items, self.position)
        is_function = self.next.name in NAME_OR_FUNCTION and is_called
        return self.next.kind == "function" or is_function or (self.next.name == "e" and is_raised)

    def sum(self) -> Tree:
        terms = [self.product()]
        while sign := self.take("+", "-"):
            term = self.product()
            terms.append(term if sign.kind == "+" else applied("negative", term))
        return terms[0] if len(terms) == 1 else applied("sum", *terms)

    def product(self) -> Tree:
        factors = [self.signed()]
        while self.next.kind in ("*", "/", *_FACTORS):
            place, sign = self.next.place, self.take("*", "/")
            if not sign:
                self.require_factor()
            factor = self.signed()
            if not sign and factors[-1].kind == "inverse":
                top, below = applied("product", *factors[:-1]), factors[-1].arguments[0]
                raise ambiguous(
                    quotient(top, applied("product", below, factor)),
                    applied("product", quotient(top, below), factor),
                    place,
                )
            factors.append(applied("inverse", factor) if sign and sign.kind == "/" else factor)
        return factors[0] if len(factors) == 1 else applied("product", *factors)

    def require_factor(self) -> None:
        """Refuse what is seldom a factor when it stands beside another with no sign."""
        before, item = self.items[self.position - 1], self.next
        is_raised = item_at(self.items, self.position + 1).kind == "^"
        is_after_number = (
            before.kind == "number" and item_at(self.items, self.position - 2).kind != "^"
        )
        if (
            item.kind == "number"
            and before.kind != "fraction"
            and (before.kind == "number" or not is_raised)
        ):
            raise ambiguous(f"…*{item.text}", f"…^{item.text}", item.place)
        if (
            is_equation_number(item)
            and self.position == len(self.items) - 1
            and not is_after_number
        ):
            label = item.parts[0][0].text
            raise ambiguous(f"…*{label}", "the equation's number, to be left out", item.place)
        parts = [part.kind for side in item.parts for part in side]
        if is_after_number and item.kind == "fraction" and parts == ["number", "number"]:
            whole, share = number(before.text), self.atom()
            raise ambiguous(
                applied("sum", whole, share), applied("product", whole, share), item.place
            )
        for word in (before, item):
            is_word = word.kind == "name" and len(word.text) > 1 and word.text.isalpha()
            is_known = word.text in (*GREEK, *NAME_OR_FUNCTION, *self.scope.declared)
            if is_word and not is_known and not self.scope.is_latex:
                problem = f"if {word.text} is a parameter, a product with it needs its *"
                raise Unreadable(problem, item.place)

    def signed(self) -> Tree:
        self.scope.depth += 1
        if self.scope.depth > MAX_DEPTH:
            raise Unreadable(f"a formula is nested at most {MAX_DEPTH} deep", self.place)
        if sign := self.take("+", "-"):
            tree = self.signed()
            tree = applied("negative", tree) if sign.kind == "-" else tree
        else:
            tree = self.power()
        self.scope.depth -= 1
        return tree

    def power(self) -> Tree:
        start, item = self.position, self.next
        base = self.atom()
        if item.kind == "group" and item.text == INVISIBLE:
            self.require_unseen_braces_to_agree(start, base)
        if not self.take("^"):
            return base
        is_loose = self.next.kind not in ("group", "fraction", "root")
        exponent = self.exponent(base)
        if is_loose:
            self.require_exponent_to_end(base, exponent)
        if item.kind == "function" and base.kind in OPERATOR_FUNCTIONS and base.kind != "sqrt":
            inside = applied(base.kind, _power(base.arguments[0], exponent))
            if self.scope.is_latex:
                raise ambiguous(_power(base, exponent), inside, item.place)
            self.scope.cautions.append(
                f"A power after the bracket of {base.kind} was read as "
                f"{written(_power(base, exponent))}, and not as {written(inside)}."
            )
        return _power(base, exponent)

    def require_unseen_braces_to_agree(self, start: int, tree: Tree) -> None:
        """LaTeX prints {1 + x}^2 as 1 + x², so the source and the page may differ."""
        before, group = item_at(self.items, start - 1), self.items[start]
        inside = group.parts[0]
        is_sum = has_kind(inside, "+", "-")
        is_factor = before.kind not in ("end", "+") or self.next.kind not in ("end", "+", "-")
        is_closed = inside[-1].is_bracket and tree.kind not in ("product", "power")
        if (is_sum and is_factor) or (self.next.kind == "^" and not is_closed):
            text = written(tree)
            raise ambiguous(
                f"({text})", f"{text} without brackets, as LaTeX prints it", group.place
            )

    def exponent(self, base: Tree) -> Tree:
        item = self.next
        if item.kind == "group" and item.text == INVISIBLE:
            self.position += 1
            return self.inner(item)
        if not self.scope.is_latex or item.kind in ("+", "-"):
            return self.signed()
        if item.kind == "number" and len(item.text) > 1:  # LaTeX raises one sign only
            printed = f"{written(_power(base, number(item.text[0])))}*{item.text[1:]}"
            raise ambiguous(_power(base, number(item.text)), printed, item.place)
        return self.atom()

    def require_exponent_to_end(self, base: Tree, exponent: Tree) -> None:
        """An exponent without brackets may be meant to take in what follows, as in e^-λx."""
        item, is_signed = self.next, exponent.kind == "negative"
        is_exponential = base.text == "e"
        if item.kind == "/" and written(exponent) in ("1", "-1") and base.text != "10":
            is_doubtful = True
        elif self.scope.is_latex and not is_signed:
            is_doubtful = False
        elif item.kind in ("*", "/"):
            is_doubtful = is_exponential
        elif self.at_function:
            is_doubtful = is_exponential and is_signed
        elif item.kind == "name":
            is_doubtful = is_exponential or is_signed or not item.spaced
        elif item.kind == "group":  # x^a(1 - x) is a product, but x^a(b - 1) may not be
            is_doubtful = is_exponential or (
                not item.spaced and self.varies(base) and not self.varies(self.inner(item))
            )
        else:
            is_doubtful = False
        if is_doubtful:
            self.take("*", "/")
            rest = self.signed()
            raise ambiguous(
                _power(base, _combined(item.kind, exponent, rest)),
                _combined(item.kind, _power(base, exponent), rest),
                item.place,
            )

    def varies(self, tree: Tree) -> bool:
        return self.scope.variable in self.scope.free_names(tree)

    def atom(self) -> Tree:
        item = self.take(*_FACTORS)
        if not item:
            raise self.unexpected("a number, a name or a bracket")
        match item.kind:
            case "number" if item.subscript:
                raise Unreadable("a subscript belongs on a letter", item.place)
            case "number":
                if (
                    item.text.lower().partition("e")[0].strip("0.")
                    and not 0 < float(item.text) < math.inf
                ):
                    raise Unreadable("this number is out of range", item.place)
                return number(item.text)
            case "fraction":
                return quotient(self.inner(item), self.inner(item, 1))
            case "root" if len(item.parts) == 2:
                return _power(self.inner(item), quotient(number("1"), self.inner(item, 1)))
            case "root":
                return applied("sqrt", self.inner(item))
            case "group":
                return applied("abs", self.inner(item)) if item.text == "||" else self.inner(item)
            case "function":
                return self.function(item)
        return self.name(item)

    def arguments(self, bracket: Item) -> list[Tree]:
        return [expression(part, self.scope, bracket.place) for part in listed_arguments(bracket)]

    def name(self, item: Item) -> Tree:
        """A name, with its arguments if it has any, and with a power between them as in G^2(x)."""
        start = self.position
        is_function = bool(self.scope.abbreviation(item)) or item.name in NAME_OR_FUNCTION
        if is_before_bracket(self.items, start - 1) or (is_function and self.next.is_bracket):
            is_raised = self.next.kind == "^"
            bracket = self.items[start + 2 if is_raised else start]
            is_plain_base = is_raised and not (is_function or item.text in "FG")
            value = (
                None if is_plain_base else call(item, bracket, self.arguments(bracket), self.scope)
            )
            if value:
                exponent = self.power_of_function() if is_raised else None
                self.position += 1
                if exponent and written(exponent) == "-1":
                    raise ambiguous(
                        quotient(number("1"), value),
                        f"the inverse of {item.name}, which has to be written out",
                        item.place,
                    )
                return _power(value, exponent) if exponent else value
        if self.scope.abbreviation(item):
            return self.scope.value(item)
        return parameter(item, self.next.kind in _FACTORS, self.scope)

    def power_of_function(self) -> Tree:
        """The exponent of sin^2 x, tan^{-1} x or G^a(x), which is one item."""
        self.position += 1
        start = self.position
        self.take("-")
        if not self.take(*_FACTORS):
            raise self.unexpected("an exponent")
        power = [
            replace(item, text="()") if item.kind == "group" and item.text == INVISIBLE else item
            for item in self.items[start : self.position]
        ]
        return expression(power, self.scope, power[0].place)

    def function(self, item: Item) -> Tree:
        name = item.text
        exponent = self.power_of_function() if self.next.kind == "^" else None
        if exponent and written(exponent) == "-1":
            if f"a{name}" not in TRIGONOMETRIC:
                raise ambiguous(f"1/{name}(…)", f"the inverse of {name}", item.place)
            name, exponent = f"a{name}", None
        if name == "ifelse":
            value = choice(item, self.take("group"), self.scope)
        elif self.next.kind == "group" and self.next.text != "||":
            self.position += 1
            value = function_call(name, self.arguments(self.items[self.position - 1]), item.place)
        else:
            value = self.without_brackets(name, item.place)
        if item.subscript and name != "log":
            raise Unreadable(f"{name} takes no subscript", item.place)
        if item.subscript and [part.text for part in item.subscript] != ["e"]:
            base = expression(item.subscript, self.scope, item.place)
            value = quotient(value, applied("log", base))
        return _power(value, exponent) if exponent else value

    def without_brackets(self, name: str, place: int) -> Tree:
        """The argument of "log x" is one power, where nothing that follows could belong to it."""
        if name not in OPERATOR_FUNCTIONS or self.next.kind not in (*_FACTORS, "-"):
            raise Unreadable(f"{name} is a function: write {name}(…)", place)
        argument = self.signed()
        value, item = applied(name, argument), self.next
        is_loose = not self.scope.is_latex or argument.kind == "negative"
        is_factor = item.kind in _FACTORS and (
            item.kind != "function" or argument.kind == "negative"
        )
        if is_factor or item.kind == "/" or (item.kind == "*" and is_loose):
            self.take("*", "/")
            rest = self.signed()
            whole = applied(name, _combined(item.kind, argument, rest))
            raise ambiguous(whole, _combined(item.kind, value, rest), item.place)
        adds_number = is_loose and item_at(self.items, self.position + 1).kind == "number"
        if item.kind in ("+", "-") and (adds_number or argument.text == "1"):
            self.position += 1
            term = self.product()
            term = term if item.kind == "+" else applied("negative", term)
            whole = applied(name, applied("sum", argument, term))
            raise ambiguous(whole, applied("sum", value, term), item.place)
        return value
