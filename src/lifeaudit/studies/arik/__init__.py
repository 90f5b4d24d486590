"""Arık (2018): Odd Burr families, and regression with them."""
