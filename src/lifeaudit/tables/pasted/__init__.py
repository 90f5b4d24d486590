"""A table whose columns are parted only by spaces, as when pasted from a PDF or a console.

`lines` splits it into `words`, and `pages` sends each part to `aligned` or to `unaligned`.
"""
