"""From a printed table to its transcript. Nothing here knows any statistics.

Each source of a table gives a `Grid`, and one algorithm turns a grid into a `Transcript`.
"""
