"""From a SymPy expression to a tree whose terms and factors are in the order that papers use."""

from collections.abc import Sequence
from typing import Any

import sympy as sp

from lifeaudit.distributions.symbolic import TWO_PI
from lifeaudit.formulas.parser import Tree
from lifeaudit.formulas.writing import applied, difference, named, number

_RENAMED = {"Absolute": "abs", "Abs": "abs"}


class Ordering:
    """Constants come before what varies, and a sum starts with a term that is added.

    `constants` are the parameters in their order, and `varying` the time and what depends on it.
    """

    def __init__(self, constants: Sequence[Any], varying: Sequence[Any]) -> None:
        self._places = {
            symbol: place for place, symbol in enumerate([TWO_PI, *constants, *varying])
        }
        self._varying = set(varying)

    def tree(self, expression: Any) -> Tree:
        """Convert an expression. Its functions have the names that a formula gives them."""
        if expression.is_Add:
            return self._sum(expression)
        if expression == TWO_PI:
            return applied("product", number("2"), named("pi"))
        if expression.is_Symbol:
            return named(expression.name)
        if expression.is_Mul or expression.is_Number or _divides(expression):
            return self._product(expression)
        if expression in (sp.pi, sp.E):
            return named("pi") if expression == sp.pi else applied("exp", number("1"))
        if expression.is_Pow:
            base, exponent = map(self.tree, expression.args)
            is_root = expression.exp == sp.S.Half
            return applied("sqrt", base) if is_root else applied("power", base, exponent)
        if isinstance(expression, sp.sign):
            return self.tree(sp.Piecewise((1, expression.args[0] > 0), (-1, True)))
        if isinstance(expression, sp.Piecewise):
            (first, test), *rest = expression.args
            if not rest:
                return self.tree(first)
            terms = sp.Add.make_args(test.gts - test.lts)
            lesser = -sp.Add(*(term for term in terms if _is_subtracted(term)))
            condition = difference(self.tree(sp.Add(*terms, lesser)), self.tree(lesser))
            return applied("ifelse", condition, self.tree(first), self.tree(sp.Piecewise(*rest)))
        name = type(expression).__name__
        return applied(_RENAMED.get(name, name), *map(self.tree, expression.args))

    def _varies(self, expression: Any) -> bool:
        return not self._varying.isdisjoint(expression.free_symbols)

    def _place(self, expression: Any) -> list[int]:
        return sorted(self._places[symbol] for symbol in expression.free_symbols)

    def _sum(self, expression: Any) -> Tree:
        """Write 1 + λ*x and 1 - G, but β - 1 and x - μ."""

        def order(term: Any) -> tuple[Any, ...]:
            is_last = term.is_number and not self._varies(expression)
            varying = term.as_independent(*self._varying, as_Add=False)[1]
            size = sp.count_ops(varying.base if varying.is_Pow else varying)
            degree = varying.exp if varying.is_Pow and varying.exp.is_Number else 1
            return is_last, self._varies(term), size, abs(degree), self._place(term), str(term)

        terms = list(map(self.tree, sorted(expression.args, key=order)))
        lead = next((index for index, term in enumerate(terms) if term.kind != "negative"), 0)
        return applied("sum", terms.pop(lead), *terms)

    def _is_reversed(self, total: Any) -> bool:
        """Tell a sum such as G - 1 or -a - b, which reads better with its signs changed."""
        constant, varying = total.as_independent(*self._varying, as_Add=True)
        terms = sp.Add.make_args(constant) if constant != 0 and varying != 0 else total.args
        return all(map(_is_subtracted, terms))

    def _product(self, expression: Any) -> Tree:
        coefficient, rest = expression.as_coeff_Mul()
        is_negative = bool(coefficient < 0)
        factors = [factor for factor in sp.Mul.make_args(rest) if factor != 1]
        for index, factor in enumerate(factors):
            base, power = factor.as_base_exp()
            if base.is_Add and power.is_Integer and self._is_reversed(base):
                factors[index], is_negative = (-base) ** power, is_negative != bool(power % 2)
        for index, factor in enumerate(factors):  # a difference takes in a minus sign that is left
            base, power = factor.as_base_exp()
            is_difference = base.is_Add and any(map(_is_subtracted, base.args))
            if is_negative and is_difference and power in (1, -1):
                factors[index], is_negative = (-base) ** power, False
        factors.sort(key=self._factor_order)
        above = [self.tree(factor) for factor in factors if not _divides(factor)]
        below = [self.tree(1 / factor) for factor in factors if _divides(factor)]
        size = abs(coefficient)
        numerator, denominator = (size.p, size.q) if size.is_Rational else (float(size), 1)
        if numerator != 1 or not above:
            above.insert(0, number(repr(numerator).removesuffix(".0")))
        if denominator != 1:
            below.insert(0, number(str(denominator)))
        if below:
            above.append(applied("inverse", _multiplied(below)))
        return applied("negative", _multiplied(above)) if is_negative else _multiplied(above)

    def _factor_order(self, factor: Any) -> tuple[Any, ...]:
        """Put constants first, and of each sort: symbols, sums, functions and powers of sums."""
        base = factor.base if factor.is_Pow else factor
        if base.is_Atom or base.is_Mul:
            rank = 0
        elif factor.is_Add:
            rank = 1
        else:
            rank = 2 + sp.count_ops(base) if factor.is_Pow else 2
        return self._varies(factor), rank, base.is_Mul, self._place(base), str(factor)


def _is_subtracted(term: Any) -> bool:
    return bool(term.as_coeff_Mul()[0] < 0)


def _divides(factor: Any) -> bool:
    """Tell a power that belongs in a denominator: one whose exponent is a negative number."""
    return bool(factor.is_Pow and factor.exp.is_Number and factor.exp < 0)


def _multiplied(factors: list[Tree]) -> Tree:
    return factors[0] if len(factors) == 1 else applied("product", *factors)
