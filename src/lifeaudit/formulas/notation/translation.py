"""A printed formula as a plain one."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import NamedTuple

from lifeaudit.formulas.notation.clauses import Printed, equations_and_conditions
from lifeaudit.formulas.notation.conditions import Comparison, by_cases, comparisons, inequalities
from lifeaudit.formulas.notation.expressions import expression
from lifeaudit.formulas.notation.items import (
    COMPARISONS,
    Item,
    Items,
    Unreadable,
    ambiguous,
    is_before_bracket,
    item_at,
    levels,
    split,
)
from lifeaudit.formulas.notation.letters import Letters
from lifeaudit.formulas.notation.lexing import is_latex, lex
from lifeaudit.formulas.notation.nesting import nest
from lifeaudit.formulas.notation.scope import TOO_LONG, Abbreviation, Scope, replaced
from lifeaudit.formulas.notation.vocabulary import GREEK
from lifeaudit.formulas.parser import KINDS, NO_KIND, Equation, Tree
from lifeaudit.formulas.tokens import MAX_LENGTH, FormulaError, require_short
from lifeaudit.formulas.writing import applied, bases_of, named, number, written

PI_PARAMETER = "π_"  # in a plain formula, π is always the constant


class Translation(NamedTuple):
    plain: str
    cautions: tuple[str, ...]


class Model(NamedTuple):
    """What one of a paper's equations may use from the model that it is about."""

    equations: Sequence[Equation] = ()
    variable: str = "x"
    parameters: Collection[str] = ()


NO_MODEL = Model()


def translate(text: str, model: Model = NO_MODEL) -> Translation:
    r"""The plain formula for a text: "F = 1 - exp(-λ*x)" for "F(y) = 1 - e^{-\lambda y}"."""
    require_short(text)
    try:
        return _translate(text, model)
    except Unreadable as error:
        raise FormulaError(error.problem, text, error.place) from None
    except RecursionError:
        raise FormulaError("the formula is nested too deeply to be worked with") from None


def _translate(text: str, model: Model) -> Translation:
    equations, conditions = equations_and_conditions(nest(lex(text), is_latex(text)))
    if not equations:
        raise Unreadable(NO_KIND, None)
    equations, conditions, scope = _with_names(equations, conditions, model, text)
    final = _defining(equations)
    kind, arguments = final.left.kind, final.left.arguments
    if arguments:
        scope.variable = "x" if "x" in arguments and kind != "Q" else arguments[0]
    elif kind == "Q":
        scope.variable = "u"
    if scope.variable in model.parameters and arguments:
        problem = f"{scope.variable} is the variable here, and a parameter of the model"
        raise Unreadable(problem, final.left.place)
    scope.abbreviations = _lent(
        model, [equation.left.name for equation in equations], scope.variable, kind
    )
    for equation in equations:
        if equation is not final:
            scope.abbreviations[equation.left.name] = Abbreviation(
                equation.left.arguments, equation.body
            )
    for equation in equations:  # one that is not used may still hide a mistake
        if equation is not final:
            scope.body(equation.left.name, equation.left.place)
    if [item.kind for item in final.body] == ["cases"]:
        body, steps = by_cases(final.body[0], kind, scope)
    else:
        body, steps = expression(final.body, scope, final.left.place), []
    steps += comparisons(conditions, scope)
    return _plain(final, body, steps, scope)


def _lent(model: Model, own: Sequence[str], variable: str, kind: str) -> dict[str, Abbreviation]:
    """The model's equations in this variable. They do not see a name that the text defines anew."""
    values: dict[str, Tree] = {}
    if (kind == "Q") == (model.variable == "u"):  # a time is never a probability
        values[model.variable] = named(variable)
    kept = {}
    for index, equation in enumerate(model.equations):
        body = replaced(equation.body, values)
        if equation.name in (*own, *(later.name for later in model.equations[index + 1 :])):
            values[equation.name] = body
        else:
            kept[equation.name] = Abbreviation((), body)
    return kept


def _with_names(
    equations: list[Printed],
    conditions: list[Items],
    model: Model,
    text: str,
) -> tuple[list[Printed], list[Items], Scope]:
    """The same with their letters split into names, and what is known of those names."""
    lefts, parameters = [equation.left for equation in equations], model.parameters
    listed = {name for left in lefts for name in left.arguments} | {*parameters}
    sides = [side for condition in conditions for side in split(condition, *COMPARISONS)]
    bounded = {side[0].name for side in sides if len(side) == 1}
    variables = {left.arguments[0] for left in lefts if left.arguments}
    if any(left.kind == "Q" and not left.arguments for left in lefts):
        variables.add("u")
    defined = {equation.name for equation in model.equations} | {left.name for left in lefts}
    texts = [*(equation.body for equation in equations), *conditions]
    letters = Letters(texts, listed | defined, bounded, variables, is_latex(text))
    equations = [equation._replace(body=letters.resolved(equation.body)) for equation in equations]
    is_pi_a_parameter = PI_PARAMETER in parameters or _is_pi_a_parameter(equations, conditions)
    conditions = [letters.resolved(condition) for condition in conditions]
    if is_pi_a_parameter:
        equations = [one._replace(body=_with_pi_renamed(one.body)) for one in equations]
        conditions = list(map(_with_pi_renamed, conditions))
        listed.add(PI_PARAMETER)
    defined_or_function = {*defined, "Φ", "Γ"}
    mentioned, alone = set(), set()
    for items in (*(equation.body for equation in equations), *conditions):
        for level in levels(items):
            for index, item in enumerate(level):
                is_raised_base = item_at(level, index + 1).kind == "^"  # as a is in a^2(1 + x)
                is_called = is_before_bracket(level, index) and (
                    item.text in defined_or_function or not is_raised_base
                )
                if item.kind == "name":
                    mentioned.add(item.name)
                    alone |= set() if is_called else {item.name}
    candidates = ("x", "t", *(left.arguments[0] for left in lefts if left.arguments))
    variable = next((name for name in candidates if name in mentioned - {*parameters}), "x")
    scope = Scope(
        is_latex=is_latex(text),
        variable=variable,
        abbreviations={},
        declared=listed | bounded | defined,
        alone=alone | listed | {"π", "pi", variable},
        read=expression,
        parameters=parameters,
        mentioned=mentioned,
        cautions=letters.cautions,
    )
    return equations, conditions, scope


def _is_pi_a_parameter(equations: Sequence[Printed], conditions: Sequence[Items]) -> bool:
    """Whether π is listed on a left side, or has a range of its own, as a cured share has."""
    letters = (
        [item.name for item in condition if item.kind == "letters"] for condition in conditions
    )
    return ["π"] in letters or any("π" in equation.left.arguments for equation in equations)


def _with_pi_renamed(items: Items) -> tuple[Item, ...]:
    return tuple(
        replace(item, text=PI_PARAMETER)
        if item.name == "π"
        else replace(item, parts=tuple(map(_with_pi_renamed, item.parts)))
        for item in items
    )


def _mentions(items: Items) -> set[str]:
    """The names in these items, each with and without a bar."""
    names: set[str] = set()
    for level in levels(items):
        for item in level:
            names |= {item.name, replace(item, barred=not item.barred).name}
            names |= _mentions(item.subscript) if item.subscript else set()
    return names


def _defining(equations: Sequence[Printed]) -> Printed:
    """The last equation that no other uses, with those after "where" left for last."""
    seen: set[str] = set()
    for equation in equations:
        if equation.left.name in seen:
            problem = f"{equation.left.name} is defined twice; for cases, use ifelse(x < θ, A, B)"
            raise Unreadable(problem, equation.left.place)
        seen.add(equation.left.name)
    uses = [_mentions(equation.body) - {equation.left.name} for equation in equations]
    unused = [one for one in equations if not any(one.left.name in names for names in uses)]
    final = ([one for one in unused if not one.is_aside] or unused or equations)[-1]
    if final.left.kind not in KINDS:
        raise Unreadable(NO_KIND, final.left.place)
    return final


def _plain(final: Printed, body: Tree, steps: list[Comparison], scope: Scope) -> Translation:
    sides = [side for step in steps for side in (step.lesser, step.greater)]
    used = scope.free_names(body)
    bodies = {name: tree for name, tree in scope.bodies.items() if name in used}
    free = used - bodies.keys()
    if final.left.name in free:
        raise Unreadable(f"{final.left.name} is defined by itself", final.left.place)
    names = {word: named(letter) for word, letter in GREEK.items() if {word, letter} <= free}
    variable = _variable(final, free, scope)
    names[scope.variable] = named(variable)
    is_euler = "e" in free and _is_euler([body, *bodies.values(), *sides], final, free, scope)

    def finished(tree: Tree) -> Tree:
        tree = replaced(tree, names)
        return _with_exp(tree) if is_euler else tree

    _check_list(final, free - {"e", "pi"}, scope)
    reminders = {name for listed in scope.listed.values() for name in listed}
    absent = {*reminders, *scope.parameters} - free  # a paper repeats the ranges of them all
    bases = {written(base) for tree in (body, *bodies.values()) for base in bases_of(tree)}
    steps = [
        Comparison(finished(lesser), sign, finished(greater))
        for lesser, sign, greater in steps
        if not absent & {lesser.text, greater.text}
        # The base of a power, such as 1 + k*x/s, ends the support without being told to.
        and not (lesser.text == "0" and greater.kind == "sum" and written(greater) in bases)
    ]
    statements = [f"{name} = {written(finished(tree))}" for name, tree in bodies.items()]
    statements.append(f"{final.left.kind} = {written(finished(body))}")
    time = "x" if final.left.kind == "Q" else variable
    plain = "; ".join([*statements, *inequalities(steps, time)])
    if len(plain) > MAX_LENGTH:
        raise Unreadable(TOO_LONG, None)
    return Translation(plain, tuple(dict.fromkeys(scope.cautions)))


def _variable(final: Printed, free: set[str], scope: Scope) -> str:
    """The letter for the variable in the plain formula, where only x, t and u can be one."""
    usual = "u" if final.left.kind == "Q" else "x"
    stated = scope.variable
    if stated not in free:
        taken = next((name for name in ("u" if usual == "u" else "xt") if name in free), None)
        if taken:
            scope.cautions.append(
                f"The left side names {stated}, but the formula has none, so {taken} was taken "
                "for the variable."
            )
        return taken or usual
    if stated != usual and usual in free:
        problem = f"the variable is {stated}, so {usual} would be a parameter; rename one of them"
        raise Unreadable(problem, final.left.place)
    return "t" if (stated, usual) == ("t", "x") else usual


def _is_euler(trees: Sequence[Tree], final: Printed, free: set[str], scope: Scope) -> bool:
    """Whether e is Euler's number, and no parameter."""
    count = sum(name.text == "e" for tree in trees for name in tree.names())
    powers = sum(base.text == "e" for tree in trees for base in bases_of(tree))
    if "e" in scope.declared:
        is_certain = not powers
    elif powers:
        is_certain = powers == count or "d" not in free  # e may be the fifth of a, b, c, d and e
    else:
        is_certain = len(final.left.arguments) > 1 or bool(scope.parameters)
    if not is_certain:
        raise ambiguous(
            "Euler's number, exp(1),", "a parameter e, to be renamed", _place_of_e(final)
        )
    return "e" not in scope.declared


def _place_of_e(final: Printed) -> int:
    items: list[Item] = [item for level in levels(final.body) for item in level]
    return min((item.place for item in items if item.name == "e"), default=final.left.place)


def _with_exp(tree: Tree) -> Tree:
    if tree.kind == "power" and tree.arguments[0].text == "e":
        return applied("exp", _with_exp(tree.arguments[1]))
    if tree.text == "e":
        return applied("exp", number("1"))
    return tree._replace(arguments=tuple(map(_with_exp, tree.arguments)))


def _check_list(final: Printed, free: set[str], scope: Scope) -> None:
    """Where the left side lists the parameters, one more in the formula is likely a slip."""
    listed = set(final.left.arguments) - {scope.variable}
    extra = sorted(free - listed - {scope.variable})
    is_complete = bool(listed) and listed <= free  # and has no vector, as ξ is in F(x; a, ξ)
    if is_complete and extra and not scope.parameters:
        scope.cautions.append(
            f"The left side does not list {', '.join(extra)}, which the formula has as a parameter."
        )
