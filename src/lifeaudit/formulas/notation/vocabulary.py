"""What the commands of LaTeX, the signs of Unicode and a few words stand for."""

import unicodedata

from lifeaudit.formulas.parser import ALIASES, ARGUMENTS


def _spelled(letter: str) -> str:
    word = unicodedata.name(letter).split()[-1].replace("LAMDA", "LAMBDA").lower()
    return word.capitalize() if letter.isupper() else word


GREEK = {_spelled(letter): letter for letter in "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ"}
# LaTeX's \phi and \epsilon are ϕ and ϵ. They are kept apart only if φ or ε is there as well.
LETTER_COMMANDS = GREEK | {"phi": "ϕ", "varphi": "φ", "epsilon": "ϵ", "varepsilon": "ε"}
LETTER_COMMANDS |= {"vartheta": "ϑ", "varrho": "ϱ", "varsigma": "ς", "varpi": "ϖ", "varkappa": "ϰ"}
LETTER_COMMANDS |= {f"var{word}": letter for word, letter in GREEK.items() if letter.isupper()}
LETTER_COMMANDS |= {f"up{word}": letter for word, letter in GREEK.items()} | {"ell": "ℓ"}
LETTER_VARIANTS = {"ϕ": "φ", "ϵ": "ε"}

# Without a bracket, these are the names of parameters.
NAME_OR_FUNCTION = {word: word for word in ("gamma", "beta", "Phi", "min", "max", "abs")}
NAME_OR_FUNCTION |= {"Γ": "gamma", "Gamma": "gamma", "Φ": "Phi", "Beta": "beta"}
_FUNCTIONS = {word: word for word in ARGUMENTS} | ALIASES
_FUNCTIONS |= {f"ar{word}": f"a{word}" for word in ("sinh", "cosh", "tanh")} | {"cosec": "csc"}
_FUNCTIONS = {word: name for word, name in _FUNCTIONS.items() if word not in NAME_OR_FUNCTION}
FUNCTIONS = _FUNCTIONS | {word.capitalize(): name for word, name in _FUNCTIONS.items()}

CONNECTIVES = ("where", "with", "for", "all", "and", "if", "when")
OTHERWISE = ("otherwise", "elsewhere", "else")

SIGNS = {sign: sign for sign in "+-*/^_,;=<>|&.≠∈∖"}
SIGNS |= {"**": "^", "<=": "<=", ">=": ">=", "!=": "≠", ":=": "=", "≡": "=", ":": ";"}
SIGNS |= dict.fromkeys("−–‐‑", "-") | dict.fromkeys("·⋅∙×∗", "*") | dict.fromkeys("÷∕⁄", "/")
SIGNS |= dict.fromkeys("≤⩽≦", "<=") | dict.fromkeys("≥⩾≧", ">=") | {"∣": "|", "∊": "∈"}
SIGNS |= {"ℝ": "reals", "ℜ": "reals", "∀": "break"}
OPENING = {"(": "(", "[": "[", "{": "{", "〖": "("}
CLOSING = {")": ")", "]": "]", "}": "}", "〗": ")"}

# Each of these commands is read as the text that it prints.
PRINTED = {"{": "{", "}": "}", "lbrace": "{", "rbrace": "}", "lbrack": "[", "rbrack": "]"}
PRINTED |= {"lparen": "(", "rparen": ")", "infty": "∞", "in": "∈", "forall": "∀", "Re": "ℝ"}
PRINTED |= {"lt": "<", "gt": ">", "ne": "≠", "neq": "≠", "div": "/", "slash": "/", "_": "_"}
PRINTED |= {"equiv": "=", "coloneqq": "=", "setminus": "∖", "backslash": "∖", "colon": ";"}
PRINTED |= {"&": ";"}
PRINTED |= dict.fromkeys(("le", "leq", "leqslant", "leqq"), "≤")
PRINTED |= dict.fromkeys(("ge", "geq", "geqslant", "geqq"), "≥")
PRINTED |= dict.fromkeys(("cdot", "times", "ast"), "*")
PRINTED |= dict.fromkeys(("vert", "lvert", "rvert", "mid"), "|")

CONSTRUCTIONS = dict.fromkeys(("frac", "dfrac", "tfrac", "cfrac", "nicefrac", "sfrac"), "\\frac")
CONSTRUCTIONS |= dict.fromkeys(("bar", "overline", "widebar"), "\\bar")
CONSTRUCTIONS |= {"sqrt": "\\sqrt", "over": "\\over"}

# These change only how a formula looks.
APPEARANCE = {
    *("left", "right", "middle", "displaystyle", "textstyle", "scriptstyle", "limits", "nolimits"),
    *(size + side for size in ("big", "Big", "bigg", "Bigg") for side in ("", "l", "r", "m")),
    *("mathrm", "mathit", "mathbf", "mathsf", "mathcal", "mathnormal", "boldsymbol", "bm", "pmb"),
    *("rm", "it", "bf", "text", "textrm", "textit", "textbf", "textnormal", "mbox", "hbox"),
    *("mathbb", "mathbbm", "mathds", "underline", "vec"),
    *("operatorname", "mathop", "boxed", "ensuremath", "nonumber", "notag", "hfill"),
    *("small", "footnotesize", "scriptsize", "normalsize", "large", "Large", "!", "(", ")"),
}
SPACES = {",", ";", ":", " ", "\n", "\r", "\t", ">", "enspace", "thinspace", "medspace", "space"}
PAUSES = {"quad": "pause", "qquad": "pause", "[": "pause", "]": "pause", "cr": "row"}
