"""Strings, words and edits. Nothing here needs torch."""
