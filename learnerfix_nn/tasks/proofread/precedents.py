"""All that a history decides: by its cases' own sentences, by its dictionary, and by retrieval."""

from collections.abc import Callable, Sequence

from learnerfix_nn.japanese.parse import Parse
from learnerfix_nn.japanese.sentences import Sentence
from learnerfix_nn.tasks.proofread.analysed_cases import EmbeddedCase
from learnerfix_nn.tasks.proofread.case_index import CaseIndex
from learnerfix_nn.tasks.proofread.cases import Case, CaseEdit, History
from learnerfix_nn.tasks.proofread.dictionary import Dictionary, Rulings
from learnerfix_nn.tasks.proofread.overriding import not_undone, standing
from learnerfix_nn.tasks.proofread.remembered import Memory
from learnerfix_nn.tasks.proofread.terms import is_term


class Precedents:
    def __init__(
        self, history: History, finished: Sequence[Parse], embed: Callable[[list[Case]], dict[Case, EmbeddedCase]]
    ) -> None:
        embedded = embed([case for case in history.cases if not is_term(case)])
        edits = [embedded[case].analysed.edits if case in embedded else [] for case in history.cases]
        self.cases = standing(history.cases, edits)
        # Editors correct one sentence in several ways. The latest wins there, and the others still count elsewhere.
        self.embedded = [embedded[case] for case in not_undone(history.cases, edits) if case in embedded]
        self.index = CaseIndex(self.embedded, finished)
        self._order = {case: number for number, case in enumerate(self.cases)}
        self._memory = Memory(case for case in self.cases if case in embedded)
        self._dictionary = Dictionary([case for case in self.cases if case not in embedded], history.patterns)

    def rulings(self, text: str, sentences: Sequence[Sentence]) -> Rulings:
        """Make the edits that need no model. In a case's own sentence, only a later term or a pattern has a say."""
        demanded, settled = self._dictionary(text)
        for case, start, end, edits in self._memory(text, sentences):
            inside = [edit for edit in demanded if edit.start < end and start < edit.end]
            later = [edit for edit in inside if self._order.get(edit.case, len(self.cases)) > self._order[case]]
            own = [edit for edit in edits if not any(_touch(edit, other) for other in later)]
            demanded = [*(edit for edit in demanded if edit not in inside), *later, *own]
            settled.update(range(start, end))
        return Rulings(demanded, settled)


def _touch(a: CaseEdit, b: CaseEdit) -> bool:
    """Overlap, or an insertion at the other's edge, which may be the same correction."""
    return a.start <= b.end and b.start <= a.end if not a.original else a.start < b.end and b.start < a.end
