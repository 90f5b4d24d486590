"""Estimators, the optimiser under them, and the diagnosis of what it finds."""
