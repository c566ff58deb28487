"""Correct spelling, with a word of your own, and tag the corrected words."""

import learnerfix_nn

result = learnerfix_nn.load("spell", dictionary=["okonomiyaki"])("My freind made okonomiyaki.")
print(result.corrected)
print(" ".join(f"{token.word}/{token.tag}" for token in result.tokens))
