import pytest
from rapidfuzz.distance import OSA

from learnerfix_nn.corpora.schema import corrected_text, corrections, record
from learnerfix_nn.english.reading.tokenise import tokenise
from learnerfix_nn.english.words.lexicon import english
from learnerfix_nn.tasks.spell.candidates import CandidateGenerator
from learnerfix_nn.tasks.spell.corpus_stats import CorpusStats
from learnerfix_nn.tasks.spell.data.drills import drill_documents
from learnerfix_nn.tasks.spell.data.generate import ErrorGenerator
from learnerfix_nn.tasks.spell.data.prose import excerpt, user_dictionary, with_loanwords
from learnerfix_nn.tasks.spell.data.supervision import GoldLabeller, confusions, is_wide
from learnerfix_nn.tasks.spell.lattice import build_lattice


def lattice_of(text, weighs_forms):
    return build_lattice(text, tokenise(text), CandidateGenerator(CorpusStats()), weighs_forms=weighs_forms)


def test_generated_errors_lead_back_and_are_of_every_kind(analyzer):
    text = "We don't want their cats, so Tom came and shouted. " * 200
    generator = ErrorGenerator(CorpusStats().add(text, [("there", "their"), ("cat", "cats")] * 5))
    document = generator.corrupt("essay", text, analyzer.analyze([text])[0])
    assert corrected_text(document) == text
    errors = {(edit.original, edit.replacement) for edit in corrections(document)}
    assert errors >= {("dont", "don't"), ("wont", "want"), ("comed", "came"), ("shuted", "shouted"), ("there", "their")}
    assert not errors & {("cat", "cats"), ("come", "came")}
    assert "Tom" not in {word for _, word in errors}


def test_a_compound_is_parted_unless_correct_text_has_it_so(analyzer):
    text = "Last weekend he had shut one percent of them. " * 300
    generator = ErrorGenerator(CorpusStats().add(text + "One per cent. " * 3, []))
    written = {edit.original for edit in corrections(generator.corrupt("essay", text, analyzer.analyze([text])[0]))}
    assert written >= {"week end", "shuted", "shutted"}
    assert "per cent" not in written


def test_words_are_run_together_as_people_do_and_typos_are_no_words():
    text = "In fact the garden grew quietly. " * 300
    generator = ErrorGenerator(CorpusStats())
    without, with_typos = (generator.corrupt("prose", text, [], typo_prob) for typo_prob in (0, 0.2))
    assert corrected_text(with_typos) == text
    plain, more = ({edit.original for edit in corrections(document)} for document in (without, with_typos))
    assert "Infact" in plain
    assert "gardengrew" not in more
    assert sum(not english().knows(word.lower()) for word in more - plain) > 50


def test_prose_gives_its_rare_words_but_not_its_dialect():
    rare, dialect = "The crocobots slept.", "Dey wuz gwine ter de ribber."
    assert excerpt(f"It was late. {rare} {dialect}", share=0) == rare
    assert excerpt(f"It was late. {dialect}", share=1) == "It was late."


def test_loanwords_replace_only_nouns_and_move_nothing():
    text = "Maria ate the tomato with her cousin. " * 100
    pairs = set(zip(text.split(), with_loanwords(text).split(), strict=True))
    assert {old for old, new in pairs if old != new} == {"tomato", "cousin."}
    assert all(len(old) == len(new) for old, new in pairs)


def test_a_users_dictionary_has_words_to_mistype_and_look_alikes_to_ignore():
    text = with_loanwords("Maria ate the tomato with her cousin. " * 2000)
    words, listed = set(text.replace(".", "").split()), user_dictionary(text)
    assert not any(map(english().knows, listed))
    assert listed - words
    assert all(any(OSA.distance(other, word) == 2 for word in words) for other in listed - words)
    mistyped = corrections(ErrorGenerator(CorpusStats()).corrupt("essay", text, [], user_words=listed))
    assert len({edit.replacement for edit in mistyped} & listed) > len(listed & words) / 2


def test_some_drills_are_typed_as_messages():
    messages = [document["text"] for document in drill_documents() if document["text"][0].islower()]
    assert len(messages) > 100
    assert not set("".join(messages)) & set(",.!?")


@pytest.mark.parametrize(
    ("written", "word", "code", "is_learned"),
    [
        ("collage", "college", "", True),
        ("weak", "week", "", True),
        ("collage", "college", "RN", False),  # The annotator saw a choice of words.
        ("in", "on", "", False),
        ("cat", "cats", "", False),
        ("journey", "trip", "", False),
    ],
)
def test_a_mistaken_word_with_no_code_is_learned_but_not_scored(written, word, code, is_learned):
    document = record("essay", written, [(0, len(written), word, code)])
    assert list(confusions(document)) == [(written, word)] * is_learned
    assert not is_wide(corrections(document)[0])


@pytest.mark.parametrize(("every_slip", "is_offered"), [(False, False), (True, True)])
def test_training_may_offer_implausible_slips(every_slip, is_offered):
    generator = CandidateGenerator(CorpusStats(), every_slip=every_slip)
    assert ("comfort" in generator.for_word("confort", "in", "", is_name=False)) == is_offered


@pytest.mark.parametrize(
    ("text", "form", "others"), [("He shuted", "shut", {"shuted", "shouted"}), ("I wont", "won't", {"wont"})]
)
def test_a_form_competes_only_in_a_model_that_weighs_forms(text, form, others):
    def readings(weighs_forms):
        return {node.candidate.text for node in lattice_of(text, weighs_forms).nodes if node.candidate.first == 1}

    assert readings(False) == {form}
    assert readings(True) >= {form, *others}


def test_a_marked_contraction_is_the_only_right_path(analyzer):
    labeller = GoldLabeller(record("essay", "I dont", [(2, 6, "don’t", "MP")]), analyzer.analyze(["I don’t"])[0])
    lattice = lattice_of("I dont", weighs_forms=True)
    allowed = labeller.targets(lattice, {})["allowed"]
    assert [node.word for node, is_right in zip(lattice.nodes, allowed, strict=True) if is_right] == ["i", "do", "n't"]
