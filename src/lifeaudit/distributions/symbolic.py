"""The algebra for showing formulas. SymPy is given a parsed tree, never the text."""

from typing import Any

import sympy as sp

from lifeaudit.formulas.definition import Arithmetic
from lifeaudit.formulas.parser import TRIGONOMETRIC

MOST_TO_FACTOR, HIGHEST_POWER = 60, 4  # operations, and a whole exponent; more can take long
TWO_PI = sp.Dummy("2π", positive=True)  # whose root SymPy would take apart


class Phi(sp.Function):
    def fdiff(self, argindex: int = 1) -> Any:
        return sp.exp(-(self.args[0] ** 2) / 2) / sp.sqrt(TWO_PI)


class gammainc(sp.Function):  # named as a formula names it
    def fdiff(self, argindex: int = 2) -> Any:
        a, x = self.args
        if argindex != 2:
            return super().fdiff(argindex)
        return x ** (a - 1) * sp.exp(-x) / sp.gamma(a)


class gammaincc(sp.Function):
    def fdiff(self, argindex: int = 2) -> Any:
        return -gammainc(*self.args).fdiff(argindex)


class lambertw(sp.Function):
    def fdiff(self, argindex: int = 1) -> Any:
        return self / (self.args[0] * (1 + self))


class lambertwm1(lambertw):
    pass


class Absolute(sp.Function):
    """SymPy's own would bring in real and imaginary parts when it is differentiated."""

    def fdiff(self, argindex: int = 1) -> Any:
        return sp.Piecewise((1, self.args[0] > 0), (-1, True))


class betainc(sp.Function):
    def fdiff(self, argindex: int = 3) -> Any:
        a, b, x = self.args
        if argindex != 3:
            return super().fdiff(argindex)
        return x ** (a - 1) * (1 - x) ** (b - 1) / sp.beta(a, b)


def _power(base: Any, exponent: Any) -> Any:
    """An exact power of large numbers could take for ever."""
    if exponent.is_number and (abs(exponent) > 100 or (base.is_number and abs(base) > 1e6)):
        exponent = exponent.evalf()
    return base**exponent


SYMBOLIC: Arithmetic = {
    **{x: getattr(sp, x) for x in ("exp", "log", "sqrt", "erf", "gamma", "beta", *TRIGONOMETRIC)},
    "number": lambda text: sp.Rational(text) if len(text) < 4 else sp.Float(text),
    "pi": lambda: sp.pi,
    "sum": sp.Add,
    "product": sp.Mul,
    "negative": lambda u: -u,
    "inverse": lambda u: 1 / u,
    "power": _power,
    **{name: getattr(sp, name) for name in ("erfc", "besseli", "besselk")},
    **{own.__name__: own for own in (Phi, gammainc, gammaincc, betainc, lambertw, lambertwm1)},
    "abs": Absolute,
    "ifelse": lambda test, first, second: sp.Piecewise((first(), test > 0), (second(), True)),
}
X, U = sp.Symbol("x", real=True), sp.Symbol("u", real=True)
_INVERSES = {sp.exp: sp.log, sp.log: sp.exp, sp.atan: sp.tan, sp.tanh: sp.atanh, sp.sin: sp.asin}
_INVERSES |= {sp.sinh: sp.asinh, sp.asinh: sp.sinh}


def tidied(expression: Any) -> Any:
    """Write an expression in the shortest of a few ways, with its common factors drawn out."""
    merged = sp.powsimp(expression, combine="exp")
    forms = [sp.factor_terms(form, sign=False) for form in (expression, merged)]
    if sp.count_ops(expression) <= MOST_TO_FACTOR:
        forms.append(_factored(expression))
    forms = [merged, *(sp.powsimp(form, combine="exp") for form in forms)]
    return min(reversed(forms), key=_length)


def _length(expression: Any) -> tuple[bool, int]:
    """Order forms by their operations, but those that divide by x last: x^(a - 1) is usual."""
    return 1 / X in sp.Mul.make_args(expression), sp.count_ops(expression)


def _factored(expression: Any) -> Any:
    """Factor a ratio of polynomials in the functions and the symbolic powers, which stay whole."""
    stand_ins: dict[Any, Any] = {}

    def masked(part: Any) -> Any:
        if part.is_Atom:
            return part
        if part.is_Add or part.is_Mul:
            return part.func(*map(masked, part.args))
        whole = 0
        if part.is_Pow:  # G^(a - 1) is G^a/G, so that it can cancel against other powers of G
            whole = part.exp.as_coeff_Add()[0]
            whole = whole if whole.is_Integer and abs(whole) <= HIGHEST_POWER else 0
        if not whole:
            return stand_ins.setdefault(part, sp.Dummy())
        return masked(part.base) ** whole * masked(part.base ** (part.exp - whole))

    factored = sp.factor(masked(expression))
    return factored.xreplace({stand_in: part for part, stand_in in stand_ins.items()})


def isolated(expression: Any, value: Any) -> Any:
    """x, where the expression has this value, if x occurs once and each step can be undone."""
    while expression != X:
        inner = [part for part in expression.args if part.has(X)]
        others = [part for part in expression.args if not part.has(X)]
        if len(inner) != 1:
            return None
        if expression.is_Add:
            value -= sp.Add(*others)
        elif expression.is_Mul:
            value /= sp.Mul(*others)
        elif expression.is_Pow:
            base, exponent = expression.args
            value = value ** (1 / exponent) if inner[0] == base else sp.log(value) / sp.log(base)
        elif expression.func in _INVERSES:
            value = _INVERSES[expression.func](value)
        else:
            return None
        expression = inner[0]
    return value
