"""The command line: thin layers on the library."""
