"""Trees: making them, and writing them as plain text that parses to the same value."""

from collections.abc import Iterator

from lifeaudit.formulas.parser import TRIGONOMETRIC, Tree

# Papers write these without brackets too, so log(x)^2 could be taken for log(x^2).
OPERATOR_FUNCTIONS = ("exp", "log", "sqrt", *TRIGONOMETRIC)
_OPERATIONS = ("sum", "negative", "product", "inverse", "power")


def number(text: str) -> Tree:
    return Tree("number", (), 0, text)


def named(name: str) -> Tree:
    return Tree("name", (), 0, name)


def applied(kind: str, *arguments: Tree) -> Tree:
    return Tree(kind, arguments, 0)


def quotient(numerator: Tree, denominator: Tree) -> Tree:
    return applied("product", numerator, applied("inverse", denominator))


def difference(first: Tree, second: Tree) -> Tree:
    return applied("sum", first, applied("negative", second))


def bases_of(tree: Tree) -> Iterator[Tree]:
    """Whatever in the tree is raised to a power."""
    if tree.kind == "power":
        yield tree.arguments[0]
    for argument in tree.arguments:
        yield from bases_of(argument)


def written(tree: Tree) -> str:
    """The tree as a plain formula, such as "1 - exp(-λ*x^β)"."""
    arguments = tree.arguments
    match tree.kind:
        case "number" | "name":
            return tree.text
        case "sum":
            return written(arguments[0]) + "".join(map(_later_term, arguments[1:]))
        case "negative":
            return "-" + _bracketed(arguments[0], "sum", "negative")
        case "product":
            return _product(arguments)
        case "power":
            base = _bracketed(arguments[0], *_OPERATIONS, *OPERATOR_FUNCTIONS)
            return f"{base}^{_bracketed(arguments[1], *_OPERATIONS)}"
        case "ifelse":
            greater, minus_lesser = arguments[0].arguments
            condition = f"{written(minus_lesser.arguments[0])} < {written(greater)}"
            return f"ifelse({condition}, {written(arguments[1])}, {written(arguments[2])})"
    return f"{tree.kind}({', '.join(map(written, arguments))})"


def _bracketed(tree: Tree, *kinds: str) -> str:
    return f"({written(tree)})" if tree.kind in kinds else written(tree)


def _later_term(term: Tree) -> str:
    is_subtracted = term.kind == "negative"
    text = _bracketed(term.arguments[0] if is_subtracted else term, "sum")
    if text.startswith("-"):
        text = f"({text})"
    return f" - {text}" if is_subtracted else f" + {text}"


def _product(factors: tuple[Tree, ...]) -> str:
    """A fraction that more factors follow is put in brackets, to show where it ends."""
    text = ""
    for index, factor in enumerate(factors):
        if factor.kind == "inverse":
            text += "/" + _bracketed(factor.arguments[0], "sum", "negative", "product")
            continue
        shown = _bracketed(factor, "sum")
        is_fraction = factor.kind == "product" and factor.arguments[-1].kind == "inverse"
        if (is_fraction and index < len(factors) - 1) or (text and shown.startswith("-")):
            shown = f"({shown})"
        text += f"*{shown}" if text else shown
    return text
