"""Aykanat (2013): the generalized inverted exponential distribution."""
