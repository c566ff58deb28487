"""Spelling correction and part-of-speech tagging as one decision, on a lattice over the text's characters."""
