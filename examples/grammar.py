"""Correct a whole essay, and explain each change."""

import learnerfix_nn

result = learnerfix_nn.load("correct")("She have two sister, and they lives in small village.")
print(result.corrected)
for edit in result.edits:
    print(f"{edit.category}: {edit.note}")
