import json
from itertools import pairwise

import pytest
from hypothesis import assume, example, given, settings
from hypothesis import strategies as st

import learnerfix_nn
from learnerfix_nn.corpora.schema import record
from learnerfix_nn.english.reading.tokenise import tokenise
from learnerfix_nn.english.words.misformed import irregular_form
from learnerfix_nn.files.conllu import format_conllu
from learnerfix_nn.tasks.spell.candidates import CandidateGenerator
from learnerfix_nn.tasks.spell.corpus_stats import CorpusStats
from learnerfix_nn.tasks.spell.data.supervision import GoldLabeller
from learnerfix_nn.tasks.spell.lattice import build_lattice
from learnerfix_nn.text.compose import compose
from learnerfix_nn.text.diff import diff
from learnerfix_nn.text.document import NamedText
from learnerfix_nn.text.edits import splice
from learnerfix_nn.text.language import could_be


@pytest.fixture(scope="module")
def spell():
    return learnerfix_nn.load("spell")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("I recieved your leter  yesterday .\r\n", "I received your letter  yesterday .\r\n"),
        ("It was to late.", "It was too late."),
        ("I think their are many reasons.", "I think there are many reasons."),
        ("I read a news paper on the bus.", "I read a newspaper on the bus."),
        ("I donnot know, but I like it alot.", "I do not know, but I like it a lot."),
        ("She teached us, and I am writting to her.", "She taught us, and I am writing to her."),
        ("I was very please when I heard it.", "I was very pleased when I heard it."),
        ("IT WAS A BEATIFUL DAY.", "IT WAS A BEAUTIFUL DAY."),
        ("We met in Septenber.", "We met in September."),
    ],
)
def test_each_kind_of_error(spell, text, expected):
    assert spell(text).corrected == expected


@pytest.mark.parametrize(
    "text",
    [
        "Yesterday Haruto and Siobhan ate yatsuhashi and natto at an izakaya in Kanazawa.",
        "Write to tarou@exmaple.org or see https://exmaple.org/recieve before the 3rd.",
        "Call `recieve` or recieve_all(), then open recieve.py with getRecieved.",
        "The word 学校 and привет are not English, and neither is naïveté.",
        "My favourite colour is grey, but her favorite color is gray.",
        "I don't think he can't, and I cannot say.",
    ],
)
def test_what_is_not_ours_to_correct(spell, text):
    assert spell(text).edits == []


def test_a_modal_with_an_ending_has_no_irregular_form():
    assert [irregular_form(word, ()) for word in ("musted", "oughted", "teached")] == [None, None, "taught"]


def test_tokens_have_the_corrected_words_and_their_tags(spell):
    tokens = spell("Inspite of that it is verey good.").tokens
    assert [(token.start, token.end, token.word, token.tag) for token in tokens[:2]] == [
        (0, 2, "In", "IN"),
        (2, 7, "spite", "NN"),
    ]
    assert (tokens[6].word, tokens[6].tag) == ("very", "RB")


def test_runners_up_are_ranked_below_the_correction(spell):
    (edit,) = spell("I was wating there.").edits
    confidences = [edit.confidence, *(other.confidence for other in edit.runners_up)]
    assert len(confidences) > 1
    assert confidences == sorted(confidences, reverse=True)


def test_a_chosen_variety_is_enforced():
    text = "My favourite theater program is at the Lincoln Center."
    assert learnerfix_nn.load("spell", variety="british")(text).corrected == text.replace("theater", "theatre")
    assert learnerfix_nn.load("spell", variety="american")(text).corrected == text.replace("favourite", "favorite")


@pytest.mark.parametrize("typed", ["zorblx", "zorblaxe"])
def test_a_dictionary_adds_words(typed, cli, spell, tmp_path):
    text = f"We use freind and the {typed} every day."
    (tmp_path / "essay.txt").write_text(text)
    (tmp_path / "words.txt").write_text("Freind\nzorblax\n", encoding="utf-16")
    result = json.loads(
        cli("spell", tmp_path / "essay.txt", "--dictionary", tmp_path / "words.txt", "--format=jsonl")[1]
    )
    assert "friend" in spell(text).corrected
    assert result["corrected"] == text.replace(typed, "zorblax")
    assert result["tokens"][2].keys() == {"start", "end", "word", "tag"}


def visible(text):
    return "".join(text.replace("\u00ad", "").split())


WORDS = ["teh", "Alot", "news", "paper", "can", "not", "n't", "BECUASE", "i", "😀", "e\u0301", "İ", "\u00ad", ".", "\n"]


@settings(max_examples=60)
@given(st.lists(st.tuples(st.sampled_from(WORDS), st.sampled_from([" ", " ", "  ", ""])), max_size=12))
@example(words=[("İ", " "), ("teh", " "), ("teh", ""), ("\u00ad", ""), ("news", " ")])
def test_the_path_covers_any_text(spell, words):
    text = "".join(word + gap for word, gap in words)
    assume(could_be("English", text))
    result = spell(text)
    covered = "".join(result.text[token.start : token.end] for token in result.tokens)
    assert visible(covered) == visible(result.text)
    assert visible("".join(token.word for token in result.tokens)) == visible(result.corrected)


def test_supervision_allows_only_the_annotated_path(analyzer):
    text = "Infact I read a news paper in libary"
    edits = [(0, 6, "In fact", "RP"), (16, 26, "newspaper", "RP"), (30, 30, "the ", "MD"), (30, 36, "library", "S")]
    lattice = build_lattice(text, tokenise(text), CandidateGenerator(CorpusStats()))
    tags = ["IN", "NN", "PRP", "DT"]
    labeller = GoldLabeller(record("d", text, edits), analyzer("In fact I read a newspaper in the library"))
    targets = labeller.targets(lattice, {tag: index for index, tag in enumerate(tags)})
    allowed = targets["allowed"].nonzero()[:, 0].tolist()
    assert " ".join(lattice.nodes[index].word for index in allowed) == "in fact i read a newspaper in library"
    assert targets["tag"][allowed].tolist() == [0, 1, 2, -1, 3, 1, 0, 1]


def test_an_essay_does_not_see_its_confusions():
    stats = CorpusStats().add("", [("teh", "the"), ("teh", "ten")])
    assert stats.without(CorpusStats().add("", [("teh", "ten")])).corrections("teh") == {"the": 1}


@pytest.mark.parametrize(("recipe", "measures"), [("pipeline", 2), ("spelling", 1), ("tagging", 2)])
def test_the_papers_recipes_train_and_evaluate(recipe, measures, run, tiny, essays, analyzer, tmp_path):
    text = "We saw a cat. It ran away."
    (tmp_path / "trees.conllu").write_text(format_conllu(NamedText("d", text), analyzer(text)))
    dev = f"data.dev=[{essays},{tmp_path / 'trees.conllu'}]"
    folder = run([f"experiment=spell_{recipe}", *tiny("spell", tmp_path / "run", dev, "trainer.epochs=1")])
    figures = learnerfix_nn.evaluate(f"checkpoint={folder}", "data=files", dev, f"output_dir={folder}")
    assert len(figures.keys() & {"xpos", "wide_f1"}) == measures
    assert (figures["spell_in_lattice"] > 80) == (recipe != "tagging")


texts = st.lists(st.sampled_from(["a", "b", "cc", " ", " ", "."]), max_size=12).map("".join)


@given(texts, texts, texts)
def test_two_rounds_of_edits_compose(text, middle, final):
    edits = compose(text, diff(text, middle), diff(middle, final))
    assert splice(text, edits) == final
    assert all(text[edit.start : edit.end] == edit.original for edit in edits)
    assert all(one.end <= other.start for one, other in pairwise(edits))


def test_check_gives_one_list_in_the_original_offsets(cli, tmp_path):
    text = "Yesterday was beatiful. I went out and I recieve a leter. Then I go home."
    (tmp_path / "essay.txt").write_text(text)
    result = json.loads(cli("check", tmp_path / "essay.txt", "--format=jsonl")[1])
    assert result["corrected"] == "Yesterday was beautiful. I went out and I received a letter. Then I went home."
    assert [text[edit["start"] : edit["end"]] for edit in result["edits"]] == ["beatiful", "recieve", "leter", "go"]
    assert "spell+tense" in [edit["kind"] for edit in result["edits"]]
