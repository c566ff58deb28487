"""Apply a past correction to a new sentence. `cases` may also name a file."""

import learnerfix_nn

history = [("引数のエンコード転換はされていない", "引数がエンコード変換されていない")]
result = learnerfix_nn.load("proofread", cases=history)("パラメータの文字列転換はされていない")
print(result.corrected)
for edit in result.edits:
    print(f"{edit.original} → {edit.replacement}, as in {edit.case.before}")
