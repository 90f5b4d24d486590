"""The tables and the text of a PDF, from the places of its glyphs and lines.

    ink, isolation   what each page draws, listed by PDFium in a process of its own
    characters       what each glyph is
    strokes          the rules, and the small shapes that may be text
    words, rows      glyphs as words with their hats and scripts, and words as rows
    pages            the rows of each page, without running heads and line numbers
    captions         the rows that are captions
    bodies, finding  the rows that belong to each caption
    wrapped, labels  the cells that run over several lines
    cells            the rows as a grid
    order            all rows in the order of reading

Lengths are in points, or in ems (the size of the type) where a name or a comment says so.
"""
