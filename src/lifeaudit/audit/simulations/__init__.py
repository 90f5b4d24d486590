"""Judging a printed simulation: against our own run, the information bound and itself."""
