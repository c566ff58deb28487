"""Tags, lemmas and dependency trees: the default analyzer of the English tasks."""
