"""Cut sentences into sense groups. A list of texts is faster than one at a time."""

import learnerfix_nn

texts = ["When the rain stopped, we walked to the old bridge.", "She said that she would call us after lunch."]
for result in learnerfix_nn.load("slash")(texts):
    print(result.slashed)
