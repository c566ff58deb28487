"""A correction carried back to an earlier version of its text."""

from hypothesis import given
from hypothesis import strategies as st

from learnerfix_nn.text.diff import TYPED, carried_back, diff
from learnerfix_nn.text.edits import Correction, Edit, splice

texts = st.lists(st.sampled_from(["a", "bb", " ", " ", ".", "\n"]), max_size=14).map("".join)


@given(texts, texts, texts)
def test_carried_back_edits_give_the_same_corrected_text(earlier, typed, corrected):
    assert splice(earlier, carried_back(Correction(typed, diff(typed, corrected)), earlier)) == corrected


def test_an_edit_away_from_the_typing_keeps_its_note():
    edits = carried_back(Correction("Now he go.", [Edit(7, 9, "go", "goes", note="Why.")]), "Then he go.")
    assert [(edit.start, edit.kind, edit.note) for edit in edits] == [(0, TYPED, ""), (8, "", "Why.")]
