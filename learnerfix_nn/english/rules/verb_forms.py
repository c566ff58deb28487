"""Forms of one verb that compete for the same word."""

from collections import defaultdict

from learnerfix_nn.english.words.verbs import lemma_of
from learnerfix_nn.text.rules import rule
from learnerfix_nn.text.token_edits import ScoredEdits, TokenEdit, Words


def with_forms_pooled(words: Words, proposals: ScoredEdits) -> ScoredEdits:
    """Give the likeliest form of a verb the confidence of its rivals too."""
    pooled = dict(proposals)
    for rivals in _rival_forms(words, proposals):
        pooled[max(rivals, key=proposals.__getitem__)] = min(1.0, sum(map(proposals.__getitem__, rivals)))
    return pooled


@rule("mechanics", off=())
def _rival_forms(words: Words, proposals: ScoredEdits) -> list[list[TokenEdit]]:
    """A tagger may be sure that "she have" is wrong, yet so torn between "has" and "had" that neither is made."""
    forms = defaultdict(list)
    for edit in proposals:
        if edit.end - edit.start == len(edit.words) == 1 and _is_another_form(words[edit.start], edit.words[0]):
            forms[edit.start].append(edit)
    return list(forms.values())


def _is_another_form(written: str, new: str) -> bool:
    written, new = written.lower(), new.lower()
    return new != written and lemma_of(written) is not None and lemma_of(written) == lemma_of(new)
