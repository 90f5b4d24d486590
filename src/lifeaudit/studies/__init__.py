"""One package per source: its exhibits, its slips and its conclusions. See docs/extending.md."""
