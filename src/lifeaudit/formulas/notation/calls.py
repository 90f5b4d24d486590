"""What a name means: a function, an abbreviation, or a parameter that may multiply a bracket."""

from dataclasses import replace

from lifeaudit.formulas.notation.items import Item, Unreadable, ambiguous, has_kind, levels, split
from lifeaudit.formulas.notation.letters import no_function
from lifeaudit.formulas.notation.scope import Scope
from lifeaudit.formulas.notation.vocabulary import GREEK, NAME_OR_FUNCTION
from lifeaudit.formulas.parser import ARGUMENTS, RELATIONS, Tree
from lifeaudit.formulas.writing import applied, difference, named, number, quotient, written

# Papers use these for functions more often than for parameters.
_FUNCTION_LETTERS = {*"FGHSQRMWKIJEPBCDLfghΛΨψζφϕ", "psi", "zeta", "phi"}
_INDEX = ("letters", "name", "number", ",", "-")  # what a name's subscript may hold
_LAMBERT = {"_1": "lambertwm1", "0": "lambertw"}
_BESSEL = {"K": "besselk", "I": "besseli"}


def function_call(name: str, arguments: list[Tree], place: int) -> Tree:
    if len(arguments) != (count := ARGUMENTS[name]):
        raise Unreadable(f"{name} takes {count} argument{'s' if count > 1 else ''}", place)
    return applied(name, *arguments)


def choice(item: Item, bracket: Item | None, scope: Scope) -> Tree:
    """The tree of ifelse(x < θ, A, B)."""
    condition, *branches = split(bracket.parts[0] if bracket else (), ",")
    signs = [part.kind for part in condition if part.kind in RELATIONS]
    if len(signs) != 1:
        problem = "the condition of ifelse compares two things, as in x < θ"
        raise Unreadable(problem, item.place)
    left, right, *values = (
        scope.read(part, scope, item.place) for part in (*split(condition, *RELATIONS), *branches)
    )
    test = difference(right, left) if signs[0][0] == "<" else difference(left, right)
    return function_call("ifelse", [test, *values], item.place)


def parameter(item: Item, is_before_factor: bool, scope: Scope) -> Tree:
    """The value of a name that is neither a function nor an abbreviation."""
    if not all(part.kind in _INDEX for part in item.subscript):
        raise Unreadable("a subscript holds only letters and digits", item.place)
    if item.name in ("Γ", "Φ") and is_before_factor and item.name not in scope.declared:
        function = NAME_OR_FUNCTION[item.name]
        raise ambiguous(f"{function}(…)", f"{item.name}*…", item.place)
    if not item.barred:
        return named({"π": "pi"}.get(item.name, item.name))
    plain = replace(item, barred=False).name
    if plain not in scope.alone or plain == scope.variable or plain.isupper():
        raise Unreadable(f"{plain} with a bar is not defined", item.place)
    scope.cautions.append(f"{plain} with a bar was taken to be 1 - {plain}.")
    return difference(number("1"), named(plain))


def call(item: Item, bracket: Item, arguments: list[Tree], scope: Scope) -> Tree | None:
    """The value of a name at the arguments in its bracket, or None if it multiplies the bracket."""
    if scope.abbreviation(item):
        return _abbreviation(item, bracket, arguments, scope)
    may_be_special = item.subscript and item.name not in scope.alone
    if may_be_special and (special := _subscripted(item, arguments, scope)):
        return special
    if len(arguments) > 1:
        return _of_several(item, arguments)
    product = applied("product", named(item.name), arguments[0])
    function = NAME_OR_FUNCTION.get(item.name)
    is_parameter = item.name in scope.alone
    if function and ARGUMENTS[function] == 1:
        if is_parameter:
            raise ambiguous(
                f"the function {function}(…), if the parameter is renamed,", product, item.place
            )
        return applied(function, arguments[0])
    if function and not is_parameter:
        raise ambiguous(f"the function {function}({written(arguments[0])}, …)", product, item.place)
    if not is_parameter:
        return _undeclared(item, arguments[0], product, scope)
    return None


def _abbreviation(item: Item, bracket: Item, arguments: list[Tree], scope: Scope) -> Tree | None:
    own = scope.abbreviations[str(scope.abbreviation(item))].arguments
    first = arguments[0]
    is_constant = not own and scope.variable not in scope.free_names(scope.value(item))
    if is_constant and len(arguments) == 1:
        return None
    if first.text in (scope.variable, *own[:1]) or (own and len(arguments) > 1):
        return scope.value(item, arguments)
    is_written_as_factor = item.name in scope.alone or bracket.text != "()"
    if own and not is_written_as_factor:
        return scope.value(item, arguments)
    is_own_factor = any(name.text == scope.abbreviation(item) for name in first.names())
    is_factor = is_own_factor or not (own or item.text in _FUNCTION_LETTERS)
    if is_factor and len(arguments) == 1:
        return None
    at = f"{item.name} at {written(first)}"
    if not own:
        at += f", once it is defined as {item.name}(x) = …,"
    raise ambiguous(at, applied("product", named(item.name), first), item.place)


def _subscripted(item: Item, arguments: list[Tree], scope: Scope) -> Tree | None:
    """W_{-1}(z), K_p(z), I_p(z), and the incomplete beta functions I_z(a, b) and B_z(a, b)."""
    index = item.name.removeprefix("W_")
    if item.text == "W" and index in _LAMBERT:
        return function_call(_LAMBERT[index], arguments, item.place)
    if item.text not in ("I", "K", "B") or (item.text, len(arguments)) == ("B", 1):
        return None
    if any(has_kind(level, ",") for level in levels(item.subscript)) and len(arguments) == 1:
        raise Unreadable("write the support as a condition, as in 0 < x < 1", item.place)
    order = scope.read(item.subscript, scope, item.place)
    if item.text != "K" and len(arguments) == 2:
        share = applied("betainc", *arguments, order)
        return share if item.text == "I" else applied("product", applied("beta", *arguments), share)
    bessel = function_call(_BESSEL[item.text], [order, *arguments], item.place)
    if any(name.text not in scope.alone for name in order.names()):
        raise ambiguous(bessel, applied("product", named(item.name), arguments[0]), item.place)
    return bessel


def _of_several(item: Item, arguments: list[Tree]) -> Tree:
    function = NAME_OR_FUNCTION.get(item.name)
    if (function == "gamma" or item.name == "γ") and len(arguments) == 2:
        is_upper = item.name in ("Γ", "Gamma")
        regularized = applied("gammaincc" if is_upper else "gammainc", *arguments)
        whole = applied("product", applied("gamma", arguments[0]), regularized)
        raise ambiguous(whole, regularized, item.place)
    if item.name in ("B", "β") and len(arguments) == 2:
        function = "beta"
    if function:
        return function_call(function, arguments, item.place)
    if len(item.text) > 1:
        raise no_function(item.text, item.place)
    raise Unreadable(_undefined(item), item.place)


def _undeclared(item: Item, argument: Tree, product: Tree, scope: Scope) -> Tree | None:
    """A name that is only ever seen before a bracket is a factor, unless it looks like a call."""
    if item.name in ("φ", "ϕ", "phi"):
        square = applied("power", argument, number("2"))
        root = applied("sqrt", applied("product", number("2"), named("pi")))
        bell = quotient(applied("exp", applied("negative", quotient(square, number("2")))), root)
        if "Φ" in scope.mentioned:  # beside its cdf, it is the normal density
            return bell
        raise ambiguous(bell, product, item.place)
    if item.name == "W":
        raise ambiguous(f"lambertw({written(argument)}), or lambertwm1(…),", product, item.place)
    if len(item.text) > 1 and item.text not in (*GREEK, "pi") and not item.text[1:].isdigit():
        raise no_function(item.text, item.place)
    if item.text in _FUNCTION_LETTERS or item.barred or argument.kind == "name":
        problem = f"{_undefined(item)}; for a product, write {written(product)}"
        raise Unreadable(problem, item.place)
    return None


def _undefined(item: Item) -> str:
    return f"{item.name} is not defined; as a function, it needs a statement {item.text}(x) = …"
