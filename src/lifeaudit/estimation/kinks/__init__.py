"""Estimation where a parameter places a kink or a jump of the density.

The likelihood is then smooth only while no observation changes sides. docs/architecture.md explains
the search.
"""
