"""Spelling, grammar and then tense, in three qualities."""

STAGES = {
    "correct-fast": {"grammar": "grammar-fast"},  # Its tagger also spells.
    "correct": {"spell": "spell", "grammar": "grammar", "tense": "tense"},
    "correct-best": {"rerank": "rerank", "spell": "spell", "grammar": "grammar-large", "tense": "tense"},
}
