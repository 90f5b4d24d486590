"""A paper's LaTeX source as a `Document`. Nothing in it is run.

folder, tokens              the files that the paper may read, and their characters as tokens
macros, counters, prelude   what commands mean: the author's own, and LaTeX's that we follow
expansion, conditions       the tokens that are left when macros, conditions and inputs are resolved
outline, floats             the text of those tokens, with each caption's number and tabulars
prose, document             plain lines, and the `Document`
"""
