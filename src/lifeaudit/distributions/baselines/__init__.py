"""Families that stand alone, one to a file."""
