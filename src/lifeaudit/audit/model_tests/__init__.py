"""The audit of a printed table of likelihood-ratio tests, or of Vuong's."""
