"""Exact derivatives of the log-likelihood, for the families that are fitted by the thousand."""
