"""The thesis's models as compositions, under its own symbols."""

from lifeaudit.audit.record import Symbol

Models = dict[str, tuple[str, dict[str, str | Symbol]]]

RAYLEIGH_RIVALS: Models = {
    "RD": ("rayleigh", {"c": "scale"}),
    "GD": ("gamma", {"c": "scale", "a": "shape"}),
    "ERD": ("exponentiated:rayleigh", {"c": "scale", "a": "power"}),
    "EWD": ("exponentiated:weibull", {"c": Symbol("scale", -1), "a": "power", "b": "shape"}),
    "OBu-R": ("odd-burr:rayleigh", {"c": "scale", "a": "a", "b": "b"}),
}
_PARETO: Models = {
    "PD": ("pareto", {"alpha": "shape"}),
    "WPD": ("odds-weibull:pareto", {"c": "odds_shape", "gamma": "odds_scale", "k": "shape"}),
    "EPD": ("exponentiated:pareto", {"a": "power", "k": "shape"}),
    "BPD": ("beta:pareto", {"a": "a", "b": "b", "k": "shape"}),
    "BEPD": ("beta:exponentiated:pareto", {"a": "a", "b": "b", "k": "shape", "alpha": "power"}),
    "KwPD": ("kumaraswamy:pareto", {"a": "a", "b": "b", "k": "shape"}),
    "OBu-P": ("odd-burr:pareto", {"a": "a", "b": "b", "alpha": "shape"}),
}
_SLOPES: dict[str, str | Symbol] = {"beta_0": "intercept", "beta_1": "kv"}

# For each comparison: its data set and its models.
COMPARISONS: dict[str, tuple[str, Models]] = {
    "table_4_4": ("glass_fibre", RAYLEIGH_RIVALS),
    "table_4_5": ("wind", RAYLEIGH_RIVALS),
    "table_4_10": (
        "bladder_cancer",
        {x: _PARETO[x] for x in ("PD", "WPD", "BPD", "BEPD", "OBu-P")},
    ),
    "table_4_11": (
        "wheaton_floods",
        {x: _PARETO[x] for x in ("PD", "EPD", "BPD", "KwPD", "OBu-P")},
    ),
    "table_4_13": (
        "breast_cancer",
        {
            "KLL": (
                "kumaraswamy:loglogistic",
                {"a": "a", "b": "b", "gamma": "shape", "alpha": "scale"},
            ),
            "BLL": ("beta:loglogistic", {"a": "a", "b": "b", "alpha": "scale", "beta": "shape"}),
            "OBu-LL": (
                "odd-burr:loglogistic",
                {"a": "a", "b": "b", "gamma": "shape", "beta": "scale"},
            ),
        },
    ),
    "table_4_15": (
        "voltage",
        {
            "OBu-L": (
                "odd-burr:loglogistic",
                {"sigma": Symbol("shape", -1), **_SLOPES, "a": "a", "b": "b"},
            ),
            "logistic": ("loglogistic", {"sigma": Symbol("shape", -1), **_SLOPES}),
            "log-Weibull": ("weibull", {"sigma": Symbol("shape", -1), **_SLOPES}),
        },
    ),
}
