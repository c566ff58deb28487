"""Merge the best edits of three correctors."""

import learnerfix_nn

result = learnerfix_nn.load("rerank", combine=True)(
    {
        "source": "She go to school every days.",
        "candidates": [
            {"text": "She goes to school every days.", "system": "first"},
            {"text": "She go to school every day.", "system": "second"},
            {"text": "She goes to the school every day.", "system": "third"},
        ],
    }
)
print(result.corrected)
