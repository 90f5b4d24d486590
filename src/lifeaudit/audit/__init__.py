"""Printed numbers, their tolerances, and the verdicts on them."""
