"""A paper's LaTeX source as a `Document`. Nothing in it is run.

folder      the files that the paper may read
expansion   one text from those files, with the author's macros expanded
outline     the tables in that text, numbered as LaTeX numbers them
prose       the running text, and the displayed equations
"""
