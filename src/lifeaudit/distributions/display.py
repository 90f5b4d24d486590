"""A family's formulas as text and as LaTeX.

SymPy serves only for this, and is slow to import. It is given a parsed tree, never the text.
"""

from typing import Any

import sympy as sp
from sympy.printing.latex import LatexPrinter
from sympy.printing.str import StrPrinter

from lifeaudit.distributions.agreement import agrees, points
from lifeaudit.distributions.family import Family
from lifeaudit.formulas.definition import Arithmetic
from lifeaudit.formulas.notation.vocabulary import GREEK
from lifeaudit.formulas.parser import TRIGONOMETRIC

MAX_OPERATIONS = 120  # of a formula whose derivative is still worth reading
_GREEK = {letter: word for word, letter in GREEK.items()}


class Phi(sp.Function):
    def fdiff(self, argindex: int = 1) -> Any:
        return sp.exp(-(self.args[0] ** 2) / 2) / sp.sqrt(2 * sp.pi)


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


_SYMBOLIC: Arithmetic = {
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
_X, _U = sp.Symbol("x", real=True), sp.Symbol("u", real=True)
_INVERSES = {sp.exp: sp.log, sp.log: sp.exp, sp.atan: sp.tan, sp.tanh: sp.atanh, sp.sin: sp.asin}
_INVERSES |= {sp.sinh: sp.asinh, sp.asinh: sp.sinh}
_LATEX_NAMES = {"gammainc": "P", "gammaincc": "Q", "lambertw": "W_{0}", "lambertwm1": "W_{-1}"}


class _Text(StrPrinter):
    def _print_Exp1(self, expression: Any) -> str:
        return "exp(1)"

    def _print_Absolute(self, expression: Any) -> str:
        return f"abs({self._print(expression.args[0])})"

    _print_Abs = _print_Absolute  # which SymPy makes of the root of a square

    def _print_sign(self, expression: Any) -> str:
        return f"ifelse({self._print(expression.args[0])} > 0, 1, -1)"

    def _print_Piecewise(self, expression: Any) -> str:
        (first, test), *rest = expression.args
        if not rest:
            return self._print(first)
        return f"ifelse({', '.join(map(self._print, (test, first, sp.Piecewise(*rest))))})"


class _Latex(LatexPrinter):
    def _print_Symbol(self, symbol: Any, style: str = "plain") -> str:
        name = symbol.name
        if name[0] in _GREEK:
            name = _GREEK[name[0]] + ("_" + name[1:].lstrip("_")) * (len(name) > 1)
        stem = name.partition("_")[0].rstrip("0123456789")
        if len(stem) == 1 or stem in _GREEK.values():
            return super()._print_Symbol(sp.Symbol(name))
        return r"\mathit{" + name.replace("_", r"\_") + "}"

    def _print_betainc(self, expression: Any, exp: str | None = None) -> str:
        a, b, x = map(self._print, expression.args)
        text = rf"I_{{{x}}}\left({a}, {b}\right)"
        return text if exp is None else f"{text}^{{{exp}}}"

    def _print_Absolute(self, expression: Any, exp: str | None = None) -> str:
        return self._print_Abs(expression, exp)

    def _hprint_Function(self, name: str) -> str:
        return _LATEX_NAMES.get(name) or super()._hprint_Function(name)


def derived(family: Family) -> dict[str, tuple[str, str]]:
    """Those of F, S, f, h, H and Q that have a closed form, each as text and as LaTeX.

    One whose text does not give the family's own values is left out.
    """
    forms = _forms(family, [sp.Symbol(name, real=True) for name in family.names])
    texts = {letter: _text(forms[letter]) for letter in "FSfhHQ" if letter in forms}
    known = points(family) if texts else []
    return {
        letter: (text, _Latex().doprint(forms[letter]))
        for letter, text in texts.items()
        if agrees(letter, text, family.names, known)
    }


def _text(expression: Any) -> str:
    return _Text().doprint(expression).replace("**", "^")


def support(family: Family) -> str:
    """As declared, such as "x > θ"."""
    while family.parts and family.parts[0]:
        family = family.parts[1]
    if not (definition := family.definition):
        if family.foreign:
            return "as in SciPy"
        return "-inf < x < inf" if family.on_real_line else ""
    names = {name: sp.Symbol(name) for name in family.names}
    low, high = (x and definition.evaluate(_SYMBOLIC, names, x) for x in definition.support)
    start = "-inf" if low is None else _text(low)
    end = "inf" if high is None else _text(high)
    text = f"x > {start}" if high is None and low is not None else f"{start} < x < {end}"
    if family.formula and family.formula.implicit:
        return f"{text}, as far as the formula reaches"
    return text


def _forms(family: Family, symbols: list[Any]) -> dict[str, Any]:
    forms = _defining(family, symbols)
    if "H" in forms:
        forms["S"] = sp.exp(-forms["H"])
    if not forms.keys() & {"F", "S"}:
        return forms
    cdf = forms.setdefault("F", 1 - forms.get("S", 0))
    survival = forms.setdefault("S", 1 - cdf)
    forms.setdefault("H", -survival.exp if isinstance(survival, sp.exp) else -sp.log(survival))
    if sp.count_ops(cdf) <= MAX_OPERATIONS:
        forms["f"] = _tidy(sp.diff(cdf, _X))
        forms["h"] = _tidy(forms["f"] / survival)
    if (quantile := _isolated(cdf, _U)) is not None:
        forms["Q"] = quantile
    return forms


def _defining(family: Family, symbols: list[Any]) -> dict[str, Any]:
    if definition := family.definition:
        values = dict(zip(family.names, symbols, strict=True))
        values[definition.variable] = _U if definition.kind == "Q" else _X
        return {definition.kind: definition.evaluate(_SYMBOLIC, values)}
    if not family.parts:
        return {}
    generator, baseline = family.parts
    if generator is None:  # a scale factor
        cdf = _forms(baseline, symbols[:-1]).get("F")
        return {} if cdf is None else {"F": cdf.xreplace({_X: _X / symbols[-1]})}
    split = len(generator.outer.names)
    outer, g = (
        _forms(*part).get("F")
        for part in ((generator.outer, symbols[:split]), (baseline, symbols[split:]))
    )
    if outer is None or g is None or sp.count_ops(g) > MAX_OPERATIONS:
        return {}
    low, high = generator.transform.support
    w = g if high == 1 else g / (1 - g) if generator.transform.link == "odds" else -sp.log(1 - g)
    return {"F": outer.xreplace({_X: sp.log(w) if low < 0 else w})}


def _tidy(expression: Any) -> Any:
    return sp.powsimp(sp.factor_terms(expression, sign=False), combine="exp")


def _isolated(expression: Any, value: Any) -> Any:
    """x, where the expression has this value, if x occurs once and each step can be undone."""
    while expression != _X:
        inner = [part for part in expression.args if part.has(_X)]
        others = [part for part in expression.args if not part.has(_X)]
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
