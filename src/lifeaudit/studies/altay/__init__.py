"""Altay and Balcı: estimating the three-parameter Weibull law."""
