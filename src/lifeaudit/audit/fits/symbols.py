"""Which parameter a printed symbol stands for, and in what form: λ, log(λ), 1/λ or σ²."""

import re
from collections.abc import Collection

from lifeaudit.audit.record import Symbol
from lifeaudit.reading.headers import fold
from lifeaudit.tables.symbols import bare, parameter_named

# Each pattern captures the name of the parameter.
_FORMS = {
    r"(?i:log|ln)[\s_]*\(?(.+?)\)?": Symbol("", log=True),
    r"1\s*/\s*(.+)": Symbol("", -1),
    r"(.+?)(?:²|\^2|\^\{2\})": Symbol("", 2),
}
_BRACKETED_LAST = re.compile(r"(.*)\((.+)\)")
_ROLE = re.compile(r"(?i)shape|scale|rate|loc")


def resolve(text: str, names: Collection[str]) -> Symbol | None:
    """Find what a printed symbol means among these parameters: `1/λ` is λ to the power −1."""
    text = bare(text)
    if name := parameter_named(text, names):
        return Symbol(name)
    if fold(text) == "rate" and "scale" in names:
        return Symbol("scale", -1)
    for pattern, form in _FORMS.items():
        match = re.fullmatch(pattern, text)
        if match and (name := parameter_named(bare(match[1]), names)):
            return form._replace(parameter=name)
    return _with_role(text, names)


def _with_role(text: str, names: Collection[str]) -> Symbol | None:
    """Read `shape (α)` or `α (shape)` as α. Any other function of α, as `exp(α)`, is not α."""
    match = _BRACKETED_LAST.fullmatch(text)
    if match and (inside := parameter_named(bare(match[2]), names)):
        return Symbol(inside) if _ROLE.match(text) else None
    outside = parameter_named(bare(text.partition("(")[0]), names) if text.endswith(")") else None
    return Symbol(outside) if outside else None
