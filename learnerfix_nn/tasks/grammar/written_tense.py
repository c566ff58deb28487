"""Mending agreement without changing the tense.

"She have" may become "she has" or "she had". The tagger sees one sentence, so if that shows no past, it is guessing.
The tense model, which reads the whole essay, can still change the verb afterwards.
"""

from learnerfix_nn.english.words.verbs import shows_past
from learnerfix_nn.tasks.grammar.transforms import Operation, transform
from learnerfix_nn.text.rules import rule
from learnerfix_nn.text.token_edits import ScoredEdits, Words

_LEAST_PROB = 0.1  # Of the agreeing form, for it to be a rival at all.


@rule("meaning", off=lambda _, proposals: proposals)
def with_written_tense(words: Words, proposals: ScoredEdits) -> ScoredEdits:
    """The tagger sees one sentence, so if that shows no past, a change of tense is a guess.

    Where both forms are proposed and the sentence shows no past, the present takes the probability of both.
    """
    pooled = dict(proposals)
    for index in {edit.start for edit in proposals if edit.end == edit.start + 1}:
        present, past = (transform(operation, words, index) for operation in (Operation.VBZ, Operation.VBD))
        if not (present and past and present in pooled and past in pooled):
            continue
        if pooled[present] >= _LEAST_PROB and not shows_past(words):
            pooled[present] += pooled.pop(past)
    return pooled
