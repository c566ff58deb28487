"""Slash-reading material: English text cut into sense groups, in the style of a given book."""
