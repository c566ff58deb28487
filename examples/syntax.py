"""Print each word with its tag and its head."""

import learnerfix_nn

for sentence in learnerfix_nn.load("syntax")("The children lost their cat."):
    for token in sentence:
        print(token.text, token.xpos, token.deprel, sentence[token.head - 1].text if token.head else "-")
