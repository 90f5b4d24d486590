"""Seeded Monte Carlo studies of estimators, with their Monte Carlo errors."""
