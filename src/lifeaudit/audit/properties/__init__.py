"""Judging a printed table of moments, quantiles and measures of shape."""
