"""Verb tense correction, as sequence labelling over an essay's verb phrases."""
