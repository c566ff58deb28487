"""Slips of typing and conversion, which need no history: where one may be, and what was meant there."""
