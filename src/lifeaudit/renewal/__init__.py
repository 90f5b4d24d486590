"""The renewal function M(t): the expected number of replacements by time t."""
