"""Random trees in random spellings come back equal or are refused, and garbage is only refused."""

import math
import operator
import random

import pytest

import lifeaudit as la
from lifeaudit.formulas.definition import define, literal

VALUES = {"x": 0.7, "a": 1.3, "b": 0.6, "λ": 0.9, "β": 1.7, "θ_1": 1.1}
COMMANDS = {"λ": r"\lambda ", "β": r"\beta ", "θ_1": r"\theta_1 "}
OPERATIONS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
OPERATIONS |= {"^": math.pow}
FUNCTIONS = {"exp": math.exp, "log": math.log, "sqrt": math.sqrt, "sin": math.sin}
FUNCTIONS |= {"abs": abs, "gamma": math.gamma, "negative": operator.neg}
ARITHMETIC = FUNCTIONS | {
    "number": float,
    "sum": lambda *terms: sum(terms),
    "product": lambda *factors: math.prod(factors),
    "inverse": lambda value: 1 / value,
    "power": math.pow,
}
SUM, PRODUCT, POWER, ATOM = range(4)  # how tightly a spelling holds together


def random_tree(rng, depth):
    if depth == 0 or rng.random() < 0.15:
        return rng.choice([*VALUES, "x", "x", "2", "3", "12", "0.5"])
    if rng.random() < 0.3:
        return rng.choice(list(FUNCTIONS)), random_tree(rng, depth - 1)
    return rng.choice("+-**/^"), random_tree(rng, depth - 1), random_tree(rng, depth - 1)


def value_of(tree):
    if isinstance(tree, str):
        return VALUES.get(tree) or float(tree)
    return (OPERATIONS | FUNCTIONS)[tree[0]](*map(value_of, tree[1:]))


class Printer:
    """It prints carelessly, as papers do: a/bc, e^-x and log ax are among its spellings."""

    def __init__(self, rng, is_latex):
        self.rng, self.is_latex = rng, is_latex

    def pick(self, text, latex):
        return self.rng.choice(latex if self.is_latex else text)

    def bracket(self, text):
        latex = ["(%s)", r"\left(%s\right)", r"\bigl[%s\bigr]", r"\left\{ {%s} \right\}"]
        return self.pick(["(%s)", "(%s)", "[%s]", "{%s}"], latex) % text

    def at(self, level, tree):
        text, tightness = self.spelled(tree)
        return text if tightness >= level else self.bracket(text)

    def spelled(self, tree):
        if isinstance(tree, str):
            return self.pick([tree, tree.replace("_1", "₁")], [COMMANDS.get(tree, tree)]), ATOM
        match tree:
            case ("+" | "-" as sign, first, second):
                return f"{self.at(SUM, first)} {sign} {self.at(PRODUCT, second)}", SUM
            case ("*", first, second):
                sign = self.pick(["", " ", "*", "·"], ["", " ", r"\,", r"\cdot ", r"\times "])
                left, right = self.at(PRODUCT, first), self.at(POWER, second)
                if not sign and (right[0].isdigit() or left[-1].isalpha()):
                    sign = " " if right[0].isdigit() or "\\" in left[-7:] else ""
                return left + sign + right, PRODUCT
            case ("/", first, second) if self.is_latex and self.rng.random() < 0.7:
                form = self.rng.choice([r"\frac{%s}{%s}", r"\dfrac{%s}{%s}", r"{%s \over %s}"])
                return form % (self.at(SUM, first), self.at(SUM, second)), POWER
            case ("/", first, second):
                return f"{self.at(PRODUCT, first)}/{self.at(POWER, second)}", PRODUCT
            case ("^", base, exponent):
                return self.at(ATOM, base) + self.raised(exponent), POWER
            case ("negative", argument):
                return f"-{self.at(PRODUCT, argument)}", SUM
        return self.function(*tree)

    def raised(self, exponent):
        text = self.at(SUM, exponent)
        if text.isdigit() and not self.is_latex and self.rng.random() < 0.5:
            return text.translate(str.maketrans("123", "¹²³"))
        if isinstance(exponent, str) and self.rng.random() < 0.5:
            return f"^{text} " if self.is_latex else f"^{text}"
        return self.pick(["^(%s)", "^{%s}", "**(%s)"], ["^{%s}"]) % text

    def function(self, name, argument):
        text = self.at(SUM, argument)
        if name == "abs":
            return self.pick(["abs(%s)", "(|%s|)"], [r"\left(\left|%s\right|\right)"]) % text, ATOM
        if name == "gamma":
            return self.pick(["Γ"], [r"\Gamma"]) + self.bracket(text), POWER
        if name == "sqrt":
            return self.pick(["sqrt(%s)", "√(%s)"], [r"\sqrt{%s}", r"\sqrt[2]{%s}"]) % text, POWER
        if name == "exp" and self.rng.random() < 0.6:
            return self.pick(["e"], ["e", r"\mathrm{e}", r"{\rm e}"]) + self.raised(argument), POWER
        head = self.pick([name], [f"\\{name}", f"\\operatorname{{{name}}}"])
        if isinstance(argument, str) and self.rng.random() < 0.5:
            return f"{head} {text} ", POWER
        return head + self.bracket(text), POWER


def round_trips(seed, count):
    """For each tree that has a value: its text, its value, and what was read or None."""
    rng = random.Random(seed)
    for _ in range(count):
        tree = "+", ("*", "a", "x"), random_tree(rng, 4)
        try:
            value = value_of(tree)
        except (ValueError, ArithmeticError):
            continue
        printer = Printer(rng, is_latex=rng.random() < 0.5)
        text = printer.pick(["H(x) = %s, x > 0"], ["$H(x) = %s$"]) % printer.at(SUM, tree)
        try:
            yield text, value, define(text)
        except la.InputError:
            yield text, value, None


def is_pointed_out(read):
    """Whether letters, as in ab or asin, were taken for one word, with a caution."""
    return any("one parameter" in text or "as arcsin" in text for text in read.cautions)


def test_a_random_spelling_comes_back_equal_or_is_refused():
    cases = list(round_trips(1, 300))
    accepted = [case for case in cases if case[2] and not is_pointed_out(case[2])]
    assert len(accepted) > 0.7 * len(cases)
    for text, value, read in accepted:
        assert read.evaluate(ARITHMETIC, VALUES) == pytest.approx(value, rel=1e-7, abs=1e-9), text
        assert literal(read.reading).equations == read.equations


PIECES = [
    *"xxxaabeGFtu120.(){}[]||+-*/^^_,;=<>λβΓΦ²₁½√∞∈≠ℝ&$%' \n\u0304",
    *(f"\\{word}" for word in ("frac", "sqrt", "left", "right", "bar", "over", "ln", "exp", "sin")),
    *(f"\\{word}" for word in (*"\\{},", "quad", "lambda", "pi", "text", "mathit{ab}", "right.")),
    *(r"\begin{cases}", r"\end{cases}", r"\begin{array}{ll}", r"\end{array}"),
    *("G(x)", "G(x) =", "F =", "x > 0", " where ", " otherwise", "ifelse(", "K_", "I_", "W_", "e^"),
]


def garbage(seed, count, texts):
    """Random pieces, and right formulas with a few pieces put in or taken out."""
    rng = random.Random(seed)
    for _ in range(count):
        yield "F = " + "".join(rng.choices(PIECES, k=rng.randint(1, 12)))
        text = rng.choice(texts)
        for _ in range(rng.randint(1, 3)):
            cut = rng.randrange(len(text) + 1)
            text = (
                text[:cut] + rng.choice(["", rng.choice(PIECES)]) + text[cut + rng.randint(0, 4) :]
            )
        yield text


def test_garbage_is_accepted_or_refused(root):
    lines = (root / "tests/formulas/spellings.txt").read_text(encoding="utf-8").splitlines()
    for text in garbage(1, 400, [line for line in lines if line.startswith(" ")]):
        try:
            read = define(text)
        except la.InputError:
            continue
        assert literal(read.text).equations == read.equations
