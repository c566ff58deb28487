"""Spelling and then tense."""

STAGES = ("spell", "tense")
