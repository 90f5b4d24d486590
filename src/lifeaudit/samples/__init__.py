"""Lifetime data: the Sample type, and reading it from files."""
