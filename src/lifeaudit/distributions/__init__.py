"""Lifetime laws: baselines, generators, and what follows from them for every family."""
