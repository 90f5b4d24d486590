"""What one label says: its `words` make `phrases`, and those state `facts`."""
