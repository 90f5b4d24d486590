"""Which parameter a printed symbol stands for, and in what form: λ, log(λ), 1/λ or σ²."""

import re
from collections.abc import Collection, Mapping

from lifeaudit.audit.record import Symbol
from lifeaudit.reading.headers import fold
from lifeaudit.tables.symbols import bare, parameter_named, spelled

_LOG = re.compile(r"(?i:log|ln)[\s_]*\(?(.+?)\)?")
# Each pattern captures the name of the parameter.
_FORMS = {
    _LOG: Symbol("", log=True),
    re.compile(r"1\s*/\s*(.+)"): Symbol("", -1),
    re.compile(r"(.+?)(?:²|\^2|\^\{2\})"): Symbol("", 2),
}
_BRACKETED_LAST = re.compile(r"(.*)\((.+)\)")
_ROLE = re.compile(r"(?i)shape|scale|rate|loc")

# For these catalogue models log time has a location μ and a scale σ. This is their σ.
_SIGMA = {
    "weibull": Symbol("shape", -1),
    "loglogistic": Symbol("shape", -1),
    "lognormal": Symbol("shape"),
}
_LOCATIONS, _SIGMAS = ("mu", "meanlog"), ("sigma", "sdlog")
_INTERCEPTS = ("intercept", "constant", "const", "cons", "beta0", "b0")
INTERCEPT = "intercept"


def meanings_of(text: str, model: str, names: Collection[str]) -> list[Symbol]:
    """List what a printed symbol can mean in a model with these parameters, the usual one first.

    In a regression R's survreg prints σ as `scale`, where flexsurv has exp(intercept).
    """
    if own := resolve(text, names):
        return [own]
    if covariate := _covariate_named(text, names):
        return [Symbol(covariate)]
    aliases = _aliases(model.lower(), names)
    if logged := _LOG.fullmatch(bare(text)):
        inside = aliases.get(_letters(logged[1]), [])
        return [logarithm for symbol in inside if (logarithm := symbol.logarithm())]
    return aliases.get(_letters(text), [])


def _letters(text: str) -> str:
    """Reduce a name to its letters and digits: `(Intercept)` and `β₀` give intercept and beta0."""
    return re.sub(r"[\W_]", "", fold(spelled(bare(text))))


def _aliases(model: str, names: Collection[str]) -> Mapping[str, list[Symbol]]:
    """Give the field's other names for a catalogue model's parameters, by their letters."""
    aliases: dict[str, list[Symbol]] = {}
    sigma = [_SIGMA[model]] if model in _SIGMA else []
    if INTERCEPT in names:
        aliases |= {name: [Symbol(INTERCEPT)] for name in _INTERCEPTS}
        aliases["scale"] = [*sigma, Symbol(INTERCEPT, exp=True)]
        aliases["rate"] = [Symbol(INTERCEPT, -1, exp=True)]
    if sigma:
        location = Symbol(INTERCEPT) if INTERCEPT in names else Symbol("scale", log=True)
        aliases |= {name: [location] for name in _LOCATIONS} | dict.fromkeys(_SIGMAS, sigma)
    return aliases


def _covariate_named(text: str, names: Collection[str]) -> str | None:
    """Find the level of a factor that R writes as `groupMedium`, and we as `group=Medium`."""
    unwrapped = re.sub(r"^(?:as\.)?factor\((.*?)\)", r"\1", text)
    matches = [name for name in names if "=" in name and _letters(name) == _letters(unwrapped)]
    return matches[0] if len(matches) == 1 else None


def factor_of(text: str, names: Collection[str]) -> str | None:
    """Name the factor of which a symbol such as `groupGood` may be a level."""
    factors = {name.partition("=")[0] for name in names if "=" in name}
    letters = _letters(re.sub(r"^(?:as\.)?factor", "", text))
    return next((name for name in sorted(factors) if letters.startswith(_letters(name))), None)


def resolve(text: str, names: Collection[str]) -> Symbol | None:
    """Find what a printed symbol means among these parameters: `1/λ` is λ to the power −1."""
    text = bare(text)
    if name := parameter_named(text, names):
        return Symbol(name)
    if fold(text) == "rate" and "scale" in names:
        return Symbol("scale", -1)
    for pattern, form in _FORMS.items():
        match = pattern.fullmatch(text)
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
