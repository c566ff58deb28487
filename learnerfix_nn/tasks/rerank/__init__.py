"""Choosing among a grammar corrector's candidates, or merging the best of their edits."""
