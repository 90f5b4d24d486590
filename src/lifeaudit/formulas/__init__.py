"""From the text of a formula to accurate values and exact derivatives.

tokens → parser → definition read a plain text, and notation turns a paper's spelling into one.
expression, functions, logarithms, stabilize and tails rewrite it so that it keeps its digits.
calculus and derivatives differentiate it, program evaluates it, and guard checks the result.
building puts these together into the model of one family.
"""
