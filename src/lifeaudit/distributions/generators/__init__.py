"""Generators, which turn any baseline into a new family.

A generator is the law of the baseline's cumulative hazard H, so it is a `Family` too. Its
functions take and give log H where a baseline's take and give time; its hazard and density are
with respect to H.
"""
