"""Spelling, grammar and then tense."""

STAGES = ("spell", "grammar", "tense")
