"""Model-written correct sentences whose words look like slips, since essays have them almost only as slips."""

import re
from pathlib import Path
from typing import Any

from learnerfix_nn.corpora.drills import CREDIT, draw_drills
from learnerfix_nn.corpora.schema import Record, record


def drill_documents() -> list[Record]:
    """Give each sentence that is drawn from drills.txt, as a document, and every third again as a typed message."""
    texts = draw_drills(Path(__file__).with_suffix(".txt"))
    texts += [_as_message(text) for text in texts[::3]]
    return [record(f"drill {number}", text) for number, text in enumerate(texts, 1)]


def _as_message(text: str) -> str:
    """With no punctuation and no first capital, a word has less to vouch for it."""
    return re.sub(r'[.,!?"]', "", text if text.startswith("I ") else text[0].lower() + text[1:])


def credits(settings: dict[str, Any]) -> list[str]:
    """Give the model card's line, for a run that uses them."""
    return [CREDIT] if settings["drills"] else []
