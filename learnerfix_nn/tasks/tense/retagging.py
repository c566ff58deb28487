"""Finding the verbs that the analyzer takes for nouns.

"The baby is sleep" parses as well as "this is work". The grammar tagger tells them apart, by wanting "sleeping".
"""

from collections.abc import Sequence

from learnerfix_nn.english.verbs import inflect, lemma_of
from learnerfix_nn.text.document import Analyzer, Sentence, plain_words
from learnerfix_nn.text.token_edits import ScoredEdits, Tagger, TokenEdit, proposals_by_sentence

_LEAST_PROB = 0.8


class RetaggingAnalyzer:
    def __init__(self, analyzer: Analyzer, tagger: Tagger) -> None:
        self._analyzer, self._tagger = analyzer, tagger

    @property
    def fingerprint(self) -> str:
        return f"{self._analyzer.fingerprint} {self._tagger.fingerprint}"

    def analyze(self, texts: Sequence[str]) -> list[list[Sentence]]:
        documents = self._analyzer.analyze(texts)
        doubtful = [plain_words(sentence) for document in documents for sentence in document if _suspects(sentence)]
        proposals = proposals_by_sentence(self._tagger, doubtful)
        return [[_retagged(s, proposals.get(plain_words(s), {})) for s in document] for document in documents]


def _suspects(sentence: Sentence) -> list[int]:
    """Nouns right after `be` that are also the bare form of a verb."""
    return [
        index
        for index, token in enumerate(sentence)
        if index and token.xpos == "NN" and sentence[index - 1].lemma == "be" and lemma_of(token.text) == token.text
    ]


def _retagged(sentence: Sentence, proposals: ScoredEdits) -> Sentence:
    tokens = list(sentence)
    for index in _suspects(sentence) if proposals else []:
        participles = {inflect(tokens[index].text, form) for form in ("VBG", "VBN")}
        if sum(proposals.get(TokenEdit(index, index + 1, (word,)), 0) for word in participles) >= _LEAST_PROB:
            tokens[index] = tokens[index]._replace(upos="VERB", xpos="VB")
    return tokens
