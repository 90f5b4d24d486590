"""Writing a tree as LaTeX, with its terms and factors in the order that they have."""

import re

from lifeaudit.formulas.notation.vocabulary import GREEK
from lifeaudit.formulas.parser import Tree
from lifeaudit.formulas.writing import applied, written

LONGEST_EXPONENT = 16  # characters; of a longer one, exp(…) is easier to read than a raised e
_COMMANDS = {letter: word for word, letter in GREEK.items()}
_COMMANDS |= {
    "ϕ": "phi",
    "ϵ": "epsilon",
    "ϑ": "vartheta",
    "ϱ": "varrho",
    "ς": "varsigma",
    "ℓ": "ell",
}
_OPERATORS = (
    "exp",
    "log",
    "sin",
    "cos",
    "tan",
    "cot",
    "sec",
    "csc",
    "sinh",
    "cosh",
    "tanh",
    "coth",
)
_FUNCTIONS = {
    **{name: f"\\{name}" for name in (*_OPERATORS, "min", "max", "Phi")},
    **{f"a{name}": f"\\arc{name}" for name in ("sin", "cos", "tan")},
    "gamma": r"\Gamma",
    "beta": "B",
    "gammainc": "P",
    "gammaincc": "Q",
    "lambertw": "W_{0}",
    "lambertwm1": "W_{-1}",
}


def symbol(name: str) -> str:
    """Write a name: "λ" and "lambda" give \\lambda, "a1" gives a_{1}, and a word is in italics."""
    indexed = re.fullmatch(r"([^_]+)_([A-Za-z\d]+)", name) or re.fullmatch(r"(\D+)(\d+)", name)
    stem, index = indexed.groups() if indexed else (name, "")
    if stem in GREEK:
        letters = f"\\{stem}"
    else:
        letters = "".join(map(_letter, stem))
        if len(stem) > 1:
            letters = rf"\mathit{{{letters}}}"
    return letters.strip() + (f"_{{{index}}}" if index else "")


def _letter(letter: str) -> str:
    if letter in _COMMANDS:
        return f"\\{_COMMANDS[letter]} "
    return letter.replace("_", r"\_")


def latex(tree: Tree, breakable: bool = False) -> str:
    """Write a formula for display. One that is `breakable` can run on over several lines."""
    return _Writer(breakable, joint=r"\allowbreak " if breakable else "").write(tree)


class _Writer:
    """TeX breaks no line inside a fraction or a bracket that grows, so `breakable` uses neither."""

    def __init__(self, breakable: bool, joint: str = "") -> None:
        self.breakable = breakable
        self.joint = joint  # between factors, where TeX would not break a line by itself

    def write(self, tree: Tree) -> str:
        arguments = tree.arguments
        match tree.kind:
            case "number":
                return re.sub(r"[eE]\+?(-?)0*(\d+)", r" \\times 10^{\1\2}", tree.text)
            case "name":
                return symbol(tree.text)
            case "sum":
                return self.write(arguments[0]) + "".join(map(self._later_term, arguments[1:]))
            case "negative":
                return "-" + self._grouped(arguments[0], "sum", "negative")
            case "product":
                return self._product(tree)
            case "power":
                return f"{self._base(arguments[0])}^{{{_raised(arguments[1])}}}"
            case "exp" if _fits_above(arguments[0]):
                return "e" if written(arguments[0]) == "1" else f"e^{{{_raised(arguments[0])}}}"
            case "sqrt" if not self.breakable:
                return rf"\sqrt{{{self.write(arguments[0])}}}"
            case "sqrt":
                return self._bracketed(self.write(arguments[0])) + "^{1/2}"
            case "abs":
                return self._bracketed(self.write(arguments[0]), "||")
            case "ifelse":
                return self._cases(*arguments)
            case "betainc":
                return self._call(f"I_{{{_raised(arguments[2])}}}", arguments[:2])
            case "besseli" | "besselk":
                letter = tree.kind[-1].upper()
                return self._call(f"{letter}_{{{_raised(arguments[0])}}}", arguments[1:])
        return self._call(_FUNCTIONS.get(tree.kind, rf"\operatorname{{{tree.kind}}}"), arguments)

    def _bracketed(self, text: str, brackets: str = "()") -> str:
        is_tall = not self.breakable and re.search(r"\\frac|\\left|\\begin|\^", text)
        if is_tall:
            return rf"\left{brackets[0]}{text}\right{brackets[1]}"
        return f"{brackets[0]}{text}{brackets[1]}"

    def _grouped(self, tree: Tree, *kinds: str) -> str:
        text = self.write(tree)
        return self._bracketed(text) if tree.kind in kinds else text

    def _base(self, tree: Tree) -> str:
        text = self.write(tree)
        stands_alone = (
            tree.kind in ("name", "number", "Phi", "gamma", "abs") and "times" not in text
        )
        return text if stands_alone else self._bracketed(text)

    def _call(self, name: str, arguments: tuple[Tree, ...]) -> str:
        return name + self._bracketed(", ".join(map(self.write, arguments)))

    def _later_term(self, term: Tree) -> str:
        if term.kind == "negative":
            text = self._grouped(term.arguments[0], "sum")
            return f" - {self._bracketed(text) if text.startswith('-') else text}"
        text = self._grouped(term, "sum")
        return f" - {text[1:]}" if text.startswith("-") else f" + {text}"

    def _product(self, tree: Tree) -> str:
        """Write the factors side by side, over those that divide."""
        first, *rest = tree.arguments
        if first.kind == "negative":
            return "-" + self._grouped(applied("product", first.arguments[0], *rest))
        above = [factor for factor in tree.arguments if factor.kind != "inverse"]
        below = [factor.arguments[0] for factor in tree.arguments if factor.kind == "inverse"]
        if not below:
            return self._side_by_side(above)
        if not self.breakable:
            numerator, denominator = (
                self.write(part[0]) if len(part) == 1 else self._side_by_side(part)
                for part in (above, below)
            )
            return rf"\frac{{{numerator}}}{{{denominator}}}"
        denominator = self._side_by_side(below)
        if len(below) > 1:
            denominator = self._bracketed(denominator)
        return f"{self._side_by_side(above)}/{self.joint}{denominator}"

    def _side_by_side(self, factors: list[Tree]) -> str:
        text, before = "", ""
        for factor in factors:
            # On one line, a quotient among the factors would seem to take in those after it.
            kinds = ("sum", "negative", "product") if self.breakable else ("sum", "negative")
            shown = self._grouped(factor, *kinds)
            if text and shown.startswith("-"):
                shown = self._bracketed(shown)
            if text and (shown[0].isdigit() or (before.isdigit() and shown.startswith(r"\frac"))):
                text += r" \cdot "
            elif text:
                text += (r"\," if "mathit" in before + shown[:8] else " ") + self.joint
            text, before = text + shown, shown
        return text

    def _cases(self, condition: Tree, first: Tree, second: Tree) -> str:
        greater, minus_lesser = condition.arguments
        test = f"{self.write(minus_lesser.arguments[0])} < {self.write(greater)}"
        if self.breakable:
            return (
                rf"[{self.write(first)} \text{{ if }} {test}\text{{, else }} {self.write(second)}]"
            )
        lines = rf"{self.write(first)} & \text{{if }} {test} \\ "
        lines += rf"{self.write(second)} & \text{{otherwise}}"
        return rf"\begin{{cases}} {lines} \end{{cases}}"


def _raised(tree: Tree) -> str:
    """Write an exponent or an index, in which a fraction would be too small to read."""
    return _Writer(breakable=True).write(tree)


def _fits_above(exponent: Tree) -> bool:
    text = written(exponent)
    return len(text) <= LONGEST_EXPONENT and "exp" not in text and "(" not in text
