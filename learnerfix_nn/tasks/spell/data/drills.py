"""Model-written correct sentences whose words look like slips, since essays have them almost only as slips."""

from pathlib import Path
from typing import Any

from learnerfix_nn.corpora.drills import CREDIT, draw_drills
from learnerfix_nn.corpora.schema import Record, record


def drill_documents() -> list[Record]:
    """Give each sentence that is drawn from drills.txt, as a document."""
    texts = draw_drills(Path(__file__).with_suffix(".txt"))
    return [record(f"drill {number}", text) for number, text in enumerate(texts, 1)]


def credits(settings: dict[str, Any]) -> list[str]:
    """Give the model card's line, for a run that uses them."""
    return [CREDIT] if settings["drills"] else []
