"""Spelling and then tense."""

STAGES = {"check": {"spell": "spell", "tense": "tense"}}
