"""Correct an essay's tenses, and explain each change."""

import learnerfix_nn

result = learnerfix_nn.load("tense")("Yesterday I go to Kyoto. It was fun.")
print(result.corrected)
for edit in result.edits:
    print(f"{edit.original} → {edit.replacement}: {edit.note}")
