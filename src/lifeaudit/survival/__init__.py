"""Nonparametric estimates of survival, and regression on covariates."""
