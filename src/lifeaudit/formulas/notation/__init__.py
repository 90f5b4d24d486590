"""From a formula as a paper prints it, in LaTeX or in text, to the plain formula that it means.

lexing → nesting → clauses → letters → expressions read it, with `scope` for what its names stand
for, and `conditions` for its ranges and cases. `translation` puts these together. The result is
text for the plain parser, so a reading that is shown is the very formula that is computed.
"""
