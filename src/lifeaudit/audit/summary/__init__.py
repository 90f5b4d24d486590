"""The audit of a printed table of descriptive statistics."""
