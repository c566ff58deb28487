"""Model-written correct sentences, for the constructions that the corpora hardly have."""

from pathlib import Path
from typing import Any

from learnerfix_nn.corpora.drills import CREDIT, draw_drills
from learnerfix_nn.english.reading.tokenise import tokenise
from learnerfix_nn.text.token_edits import Words


def drill_sentences() -> list[Words]:
    """Give the words of each sentence that is drawn from drills.txt."""
    texts = draw_drills(Path(__file__).with_suffix(".txt"))
    return list(dict.fromkeys(tuple(token.text for token in tokenise(text)) for text in texts))


def credits(settings: dict[str, Any]) -> list[str]:
    """The model card's line, for a run that uses them."""
    mixes = [settings["mix"], *settings["pretraining"]]
    return [CREDIT] if any(mix.get("each_kind") or mix.get("drills") for mix in mixes) else []
