"""Random printed tables whose every number has a known meaning.

`contents` makes what a table says, `layouts` sets it in cells, `formats` writes those as a file,
and `trips` reads the file back and compares. A new type of file is a new entry in `FORMATS`.
"""
