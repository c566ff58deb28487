"""Finding the verbs that the analyzer takes for nouns.

"The baby is sleep" parses as well as "this is work". The grammar tagger tells them apart, by wanting "sleeping".
"""

from collections.abc import Sequence
from itertools import chain

from learnerfix_nn.english.words.verbs import inflect, lemma_of
from learnerfix_nn.predictor import regroup
from learnerfix_nn.text.document import Analyzer, Sentence, plain_words
from learnerfix_nn.text.rules import rule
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
        return list(regroup(self._retag(list(chain(*documents))), documents))

    def parse(self, sentences: Sequence[Sentence]) -> list[Sentence]:
        return self._retag(self._analyzer.parse(sentences))

    def _retag(self, sentences: Sequence[Sentence]) -> list[Sentence]:
        proposals = proposals_by_sentence(self._tagger, map(plain_words, filter(_verbs_tagged_as_nouns, sentences)))
        return [_retagged(sentence, proposals.get(plain_words(sentence), {})) for sentence in sentences]


@rule("meaning", off=())
def _verbs_tagged_as_nouns(sentence: Sentence) -> list[int]:
    """The parser takes the bare verb of "is sleep" for a noun, and the tense model would then never see it."""
    return [
        index
        for index, token in enumerate(sentence)
        if index and token.xpos == "NN" and sentence[index - 1].lemma == "be" and lemma_of(token.text) == token.text
    ]


def _retagged(sentence: Sentence, proposals: ScoredEdits) -> Sentence:
    tokens = list(sentence)
    for index in _verbs_tagged_as_nouns(sentence) if proposals else []:
        participles = {inflect(tokens[index].text, form) for form in ("VBG", "VBN")}
        if sum(proposals.get(TokenEdit(index, index + 1, (word,)), 0) for word in participles) >= _LEAST_PROB:
            tokens[index] = tokens[index]._replace(upos="VERB", xpos="VB")
    return tokens
