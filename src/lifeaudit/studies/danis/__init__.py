"""Danış (2008): the renewal function from censored lifetimes."""
