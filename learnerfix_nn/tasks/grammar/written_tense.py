"""Mending agreement without changing the tense.

"She have" may become "she has" or "she had". The tagger sees one sentence, so if that shows no past, it is guessing.
The tense model, which reads the whole essay, can still change the verb afterwards.
"""

import re

from learnerfix_nn.tasks.grammar.textbook import verb_forms
from learnerfix_nn.tasks.grammar.transforms import Operation, transform
from learnerfix_nn.text.token_edits import ScoredEdits, Words

_PAST_TIME = re.compile(r"yesterday|ago|last|once|then|when|after|later|suddenly|would|could|(?:1\d|20)\d\d")
_LEAST_PROB = 0.1  # Of the agreeing form, for it to be a rival at all.


def with_written_tense(words: Words, proposals: ScoredEdits) -> ScoredEdits:
    """Where both forms are proposed and the sentence shows no past, the present takes the probability of both."""
    pooled = dict(proposals)
    for index in {edit.start for edit in proposals if edit.end == edit.start + 1}:
        present, past = (transform(operation, words, index) for operation in (Operation.VBZ, Operation.VBD))
        if not (present and past and present in pooled and past in pooled):
            continue
        if pooled[present] >= _LEAST_PROB and not any(map(_shows_past, words)):
            pooled[present] += pooled.pop(past)
    return pooled


def _shows_past(word: str) -> bool:
    forms = verb_forms(word.lower())
    return bool(_PAST_TIME.fullmatch(word.lower())) or ("VBD" in forms and "VB" not in forms)
