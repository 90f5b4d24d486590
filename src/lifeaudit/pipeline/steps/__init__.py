"""One module for each rule, so that editing a step reruns that step alone."""
