"""A whole paper to a draft of its folder.

runs, listed_data, data_tables   the data sets that the paper lists
captions, recognition            what kind each table is, and what its caption says
naming, trials, matching         which data and models a table plainly uses
draft, study_text, folder        the draft, its study.yaml and its files
"""
