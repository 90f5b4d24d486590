"""What a formula's statements mean: its kind, its parameters, and their ranges."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from lifeaudit.formulas.cautions import cautions
from lifeaudit.formulas.notation.translation import NO_MODEL, Model, translate
from lifeaudit.formulas.parser import KINDS, NO_KIND, Equation, Inequality, Tree, parse
from lifeaudit.formulas.shorthands import Arithmetic, apply_function
from lifeaudit.formulas.tokens import FormulaError

CONSTANTS = ("pi", "inf")
MAX_PARAMETERS = 10
MAX_NESTING = 100  # of operations, with the abbreviations written out


class Range(NamedTuple):
    low: float = 0.0
    high: float = math.inf
    closed: tuple[bool, bool] = (False, False)

    def allows(self, value: Any) -> Any:
        above = value >= self.low if self.closed[0] else value > self.low
        return above & (value <= self.high if self.closed[1] else value < self.high)

    def text(self, name: str) -> str:
        first, second = ("<=" if closed else "<" for closed in self.closed)
        if self.high == math.inf and self.low > -math.inf:
            return f"{name} {first.replace('<', '>')} {self.low:g}"
        return f"{self.low:g} {first} {name} {second} {self.high:g}"


@dataclass(frozen=True)
class Definition:
    text: str  # plain, and so the reading where there is one
    equations: tuple[Equation, ...]  # abbreviations, and last the one that defines
    variable: str
    ranges: dict[str, Range]  # of the parameters, in their order of appearance
    support: tuple[Tree | None, Tree | None]  # None is no bound
    reading: str = ""  # the plain formula, if what was typed needed interpreting
    cautions: tuple[str, ...] = ()  # where its meaning may not be what was meant

    @property
    def kind(self) -> str:
        return self.equations[-1].name

    def evaluate(
        self, arithmetic: Arithmetic, values: Mapping[str, Any], tree: Tree | None = None
    ) -> Any:
        """The last equation, or `tree`, in numbers or symbols of the arithmetic's own kind."""
        known, bodies = dict(values), {x.name: x.body for x in self.equations[:-1]}

        def value(part: Tree) -> Any:
            if part.kind == "number":
                return arithmetic["number"](part.text)
            if part.kind == "ifelse":  # its branches are evaluated only if they are asked for
                condition, first, second = part.arguments
                return arithmetic["ifelse"](
                    value(condition), lambda: value(first), lambda: value(second)
                )
            if part.kind != "name":
                return apply_function(arithmetic, part.kind, *map(value, part.arguments))
            if part.text not in known:
                known[part.text] = (
                    arithmetic["pi"]() if part.text == "pi" else value(bodies[part.text])
                )
            return known[part.text]

        return value(tree or self.equations[-1].body)


def define(text: str, variable: str | None = None) -> Definition:
    """What a formula means. One that has a meaning as it stands is never interpreted."""
    try:
        return literal(text, variable)
    except FormulaError:
        if variable:
            raise
    return interpreted(text)


def interpreted(text: str, model: Model = NO_MODEL) -> Definition:
    """The formula read as a paper's notation. It is defined by its reading, and by nothing else."""
    plain, doubts = translate(text, model)
    try:
        definition = literal(plain)
    except FormulaError as error:
        if "".join(plain.split()) == "".join(text.split()):
            raise
        raise FormulaError(with_reading(str(error), plain)) from None
    return replace(definition, reading=plain, cautions=(*doubts, *definition.cautions))


def with_reading(problem: str, reading: str) -> str:
    return f"{problem}. The formula was read as {reading}"


def literal(text: str, variable: str | None = None) -> Definition:
    """What a plain formula means, with no interpreting."""
    statements = parse(text)
    equations = tuple(x for x in statements if isinstance(x, Equation))
    if not equations or equations[-1].name not in KINDS:
        place = equations[-1].place if equations else None
        raise FormulaError(NO_KIND, text, place)
    free = _free_names(text, equations)
    variable = variable or _variable(text, equations[-1].name, free)
    ranges = {name: Range() for name in free if name != variable}
    if not 1 <= len(ranges) <= MAX_PARAMETERS:
        raise FormulaError(f"a formula has 1 to {MAX_PARAMETERS} parameters, not {len(ranges)}")
    support: list[Tree | None] = [Tree("number", (), 0, "0"), None]
    time = variable if equations[-1].name != "Q" else "x"
    for statement in statements:
        if isinstance(statement, Inequality):
            _apply(text, statement, time, ranges, support)
    doubts = cautions(equations, variable, ranges)
    return Definition(text, equations, variable, ranges, (support[0], support[1]), "", doubts)


def _free_names(text: str, equations: tuple[Equation, ...]) -> dict[str, int]:
    """The names that the last equation rests on and no equation defines, with their places."""
    uses: dict[str, dict[str, int]] = {}
    nesting: dict[str, int] = {}

    def depth(tree: Tree) -> int:
        return nesting.get(tree.text, 0) + max((1 + depth(x) for x in tree.arguments), default=0)

    defined = {x.name for x in equations[:-1]}
    for equation in equations:
        is_last, used = equation is equations[-1], dict[str, int]()
        if not is_last and equation.name in (*uses, *CONSTANTS, "x"):
            raise FormulaError(f"{equation.name} has a meaning already", text, equation.place)
        for name in equation.body.names():
            if name.text == "inf":
                raise FormulaError("inf belongs in a range, as in -inf < μ < inf", text, name.place)
            if name.text in defined - uses.keys():
                raise FormulaError(f"{name.text} is used before it is defined", text, name.place)
            used = uses.get(name.text, {name.text: name.place}) | used
        nesting[equation.name], uses[equation.name] = depth(equation.body), used
        if nesting[equation.name] > MAX_NESTING:
            problem = f"written out, a formula is at most {MAX_NESTING} operations deep"
            raise FormulaError(problem, text, equation.place)
    used.pop("pi", None)
    if (kind := equations[-1].name) in used:
        raise FormulaError(f"{kind} is defined by itself", text, used[kind])
    if "e" in used and "e^" in "".join(text.replace("**", "^").split()):
        raise FormulaError("e would be a parameter: write exp(…), or rename it", text, used["e"])
    return dict(sorted(used.items(), key=lambda pair: pair[1]))


def _variable(text: str, kind: str, free: Mapping[str, int]) -> str:
    letters = "u" if kind == "Q" else "xt"
    variable = next((x for x in letters if x in free), None)
    for name, place in free.items():
        if parts := _joined(name, free, variable, letters):
            raise FormulaError(f"for a product, write {'*'.join(parts)}", text, place)
    if variable is None:
        wanted = "u, the probability" if kind == "Q" else "x, the time"
        if kind != "h":  # a hazard may be constant
            raise FormulaError(f"the formula does not depend on {wanted}")
    if kind == "Q" and "x" in free:
        raise FormulaError("a quantile function depends on u, not on x", text, free["x"])
    return variable or "x"


def _joined(name: str, free: Mapping[str, int], variable: str | None, letters: str) -> list[str]:
    """The two parts of a name that is surely a product without its sign, as λx is but xm is not."""
    times = tuple(variable or letters)
    for cut in range(1, len(name)) if name not in _SPELLED and "_" not in name else ():
        first, second = parts = [name[:cut], name[cut:]]
        simple = all(x in free or x in _SPELLED or (len(x) == 1 and x.isalpha()) for x in parts)
        greek = [len(x) == 1 and not x.isascii() for x in parts]
        timed = second in times or (first in times and (variable is None or second in free))
        if simple and (timed or all(greek) or (any(greek) and {*parts} <= {*free, *times})):
            return parts
    return []


_SPELLED = {
    *("alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa"),
    *("lambda", "mu", "nu", "xi", "rho", "sigma", "tau", "phi", "chi", "psi", "omega"),
}


def _apply(
    text: str, rule: Inequality, time: str, ranges: dict[str, Range], support: list[Tree | None]
) -> None:
    """An inequality is about the time if it names it, and otherwise about a parameter."""
    bare = [x.text if x.kind == "name" else None for x in rule.sides]
    subjects = [j for j, name in enumerate(bare) if name == time] or [
        j for j, name in enumerate(bare) if name in ranges
    ]
    if bare.count("u") and "u" not in ranges and not subjects:  # 0 < u < 1 goes without saying
        return
    if not subjects or (len(bare) == 3 and 1 not in subjects):
        problem = f"an inequality must bound {time} or one of the parameters {', '.join(ranges)}"
        raise FormulaError(problem, text, rule.sides[0].place)
    j = 1 if len(bare) == 3 else subjects[0]
    name = str(bare[j])
    bounds = {side: rule.sides[k] for side, k in ((0, j - 1), (1, j + 1)) if 0 <= k < len(bare)}
    if name == time:
        for side, bound in bounds.items():
            endless = _constant(bound) == (-math.inf, math.inf)[side]
            for used in () if endless else bound.names():
                if used.text not in (*ranges, "pi"):
                    problem = f"{used.text} bounds {time}, but is no parameter of the formula"
                    raise FormulaError(problem, text, used.place)
            support[side] = None if endless else bound
        return
    ends, closed = [ranges[name].low, ranges[name].high], list(ranges[name].closed)
    for side, bound in bounds.items():
        if math.isnan(value := _constant(bound)):
            problem = "a parameter's bound must be a number; for b > a, write a + c in place of b"
            raise FormulaError(problem, text, bound.place)
        ends[side], closed[side] = value, rule.closed[j - 1 + side] and math.isfinite(value)
    if 0 not in bounds and ends[1] <= 0 == ends[0]:  # k < 0 cannot mean 0 < k < 0
        ends[0] = -math.inf
    if not ends[0] < ends[1]:
        raise FormulaError(f"this leaves {name} no values", text, rule.sides[j].place)
    ranges[name] = Range(ends[0], ends[1], (closed[0], closed[1]))


def _constant(tree: Tree) -> float:
    """The value of a bound made of numbers; otherwise NaN."""
    parts = list(map(_constant, tree.arguments))
    match tree.kind:
        case "number":
            return float(tree.text)
        case "name":
            return {"pi": math.pi, "inf": math.inf}.get(tree.text, math.nan)
        case "negative":
            return -parts[0]
        case "inverse" if parts[0]:
            return 1 / parts[0]
        case "sum":
            return sum(parts)
        case "product":
            return math.prod(parts)
    return math.nan
