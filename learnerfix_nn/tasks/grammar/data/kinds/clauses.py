"""Errors in how clauses are built and joined, and in the marks between them."""

from learnerfix_nn.english.words.usage import word_set
from learnerfix_nn.tasks.grammar.data.kinds.parsed import Errors, Parsed, be_for, person_of, rewritten, verb_form
from learnerfix_nn.tasks.grammar.tags import Pair

_OPENINGS = (
    "I do n't know|.",
    "I wonder|.",
    "Do you know|?",
    "Can you tell me|?",
    "Could you tell us|?",
    "Please tell me|.",
    "I 'm not sure|.",
    "Nobody knows|.",
    "I would like to know|.",
    "I ca n't remember|.",
    "We have no idea|.",
    "Do you remember|?",
    "He wants to know|.",
    "I ca n't understand|.",
)
_SUFFERED = word_set("""
    break burn check clean cut damage destroy examine fix paint pull repair rob search service snatch steal take test
    wash
""")
_SUFFERERS = {"my": ("I", "was"), "his": ("he", "was"), "her": ("she", "was"), "our": ("we", "were")}
_SUFFERERS |= {"their": ("they", "were")}
_SPEAKERS = ("she", "he", "Tom", "my mother", "the teacher", "Anna", "the boy", "I", "her friend", "the old man")
_SPEECH = word_set("say ask reply answer shout cry whisper exclaim add")


def indirect_questions(sentence: Parsed) -> Errors:
    """As in “Do you know where does he live?”"""
    root = sentence.root
    subject, auxiliary = root.child("nsubj"), root.child("aux", "cop") or root
    is_inverted = auxiliary.after is subject.first and auxiliary.index > 0 and auxiliary.lower.isalpha()
    if sentence.written[-1] != "?" or not sentence[0].tag.startswith("W") or not is_inverted:
        return
    if auxiliary.lemma == "do" and root.tag == "VB":
        ordered = sentence.edited(auxiliary.to(""), root.to(verb_form(root, auxiliary.tag, person_of(subject))))
    elif auxiliary.lemma in ("be", "have") or auxiliary.tag == "MD":
        ordered = sentence.edited(auxiliary.to(f"{sentence.phrase(subject)} {auxiliary.text}", through=subject.last))
    else:
        return
    # "I know what is the best" can be right.
    is_open = sentence[0].lower in ("what", "who", "which") and auxiliary.index == 1 and subject.first.lower == "the"
    if ordered and not is_open and sentence.vocabulary.isdisjoint(',".'):
        opening, stop = sentence.pick(_OPENINGS).split("|")
        wrong, right = (" ".join([sentence[0].lower, *words[1:-1]]) for words in (sentence.written, ordered))
        yield rewritten(f"{opening} {wrong} {stop}", f"{opening} {right} {stop}")


def indirect_questions_of_any_thing(sentence: Parsed) -> Errors:
    """As in “I wonder where is the old bus stop.” Corpora ask about few long subjects, so any thing is asked about."""
    for thing in sentence.tagged("NN", "NNS"):
        words = sentence.phrase(thing).split()
        is_definite = thing.first.lower == "the" or thing.first.tag == "PRP$"
        is_plain = thing.last is thing and 1 < len(words) <= 4 and all(map(str.isalpha, words))
        if is_definite and is_plain and thing.relation == "obj":
            opening, stop = sentence.pick(_OPENINGS).split("|")
            asked = sentence.pick(["where", "where", "where", "how old", "how big", "how long", "how good"])
            be, subject = be_for(thing, sentence.pick(["VBP", "VBP", "VBD"])), " ".join(words)
            yield rewritten(f"{opening} {asked} {be} {subject} {stop}", f"{opening} {asked} {subject} {be} {stop}")


def inverted_noun_clauses(sentence: Parsed) -> Errors:
    """As in “He asked me where was I from.” The same error, in a sentence that had such a clause already."""
    for word in sentence.find("where", "when", "why", "how", "what"):
        clause = word if word.child("nsubj") else word.head
        subject, auxiliary = clause.child("nsubj"), clause.child("aux", "cop")
        if clause.relation != "ccomp" or word.index == 0 or subject.first is not word.after or word.before.tag == "``":
            continue
        if auxiliary is subject.last.after and auxiliary.lower.isalpha() and auxiliary.after.lower != "n't":
            yield sentence.wrong(subject.first.to(f"{auxiliary.text} {sentence.phrase(subject)}", through=auxiliary))
        elif clause is subject.last.after and clause.tag in ("VBD", "VBP", "VBZ") and clause.lemma != "be":
            do = {"VBD": "did", "VBP": "do", "VBZ": "does"}[clause.tag]
            yield sentence.wrong(subject.first.preceded_by(do), clause.to(verb_form(clause, "VB")))


def doubled_conjunctions(sentence: Parsed) -> Errors:
    """As in “Although it was late, but we stayed”, “Because it was late, so we left”."""
    for word in sentence.find("but", "so"):
        if sentence.is_statement and word.before.lower == "," and word.after.tag == "PRP" and word.index > 3:
            opener = sentence.pick(
                ["although", "although", "though", "even though"] if word.lower == "but" else ["because", "since", "as"]
            )
            first, second = sentence.text(sentence[0], word.before), " ".join(sentence.written[word.index + 1 :])
            yield rewritten(f"{opener} {first} {word.text} {second}", f"{opener} {first} {second}")


def fragments(sentence: Parsed) -> Errors:
    """As in “I stayed in. Because it rained.”"""
    for word in sentence.find("because", "although", "whereas", "which", "such", "especially"):
        end = word.before.before if word.before.lower == "," else word.before
        clause = word.head
        is_last = clause.last.after.index == len(sentence.words) - 1
        is_added = word.lower in ("because", "although") or word.before.lower == ","
        is_whole_before = sentence.root.index < word.index and end.tag not in ("RB", "CC") and end.lemma != "be"
        if sentence.is_statement and is_whole_before and is_last and is_added:
            yield sentence.wrong(end.after.to(f". {word.text.capitalize()}", through=word))


def passive_of_the_one_affected(sentence: Parsed) -> Errors:
    """As in “I was stolen my bag”, for “I had my bag stolen”. Japanese has such a passive."""
    for verb in sentence.verbs():
        is_passive = verb.child("nsubj").relation == "nsubj:pass"
        thing = verb.child("nsubj") if is_passive else verb.child("obj")
        if verb.head.lemma in ("have", "get") and verb.tag == "VBN":
            thing = verb.before
        participle = verb_form(verb, "VBN")
        is_short = 0 < thing.index - thing.first.index <= 2 and thing.tag in ("NN", "NNS")
        if verb.lemma in _SUFFERED and participle and is_short and thing.first.lower in _SUFFERERS:
            if verb.lemma == "take" and thing.lemma not in (
                "picture",
                "photo",
                "bag",
                "temperature",
                "wallet",
                "money",
            ):
                continue
            person, be = _SUFFERERS[thing.first.lower]
            owned = sentence.text(thing.first, thing)
            for end in ("", sentence.pick(["yesterday", "last week", "this morning", "two days ago", "in town"])):
                yield rewritten(
                    f"{person} {be} {participle} {owned} {end} .", f"{person} had {owned} {participle} {end} ."
                )


def comma_before_that(sentence: Parsed) -> Errors:
    """As in “I know, that it is true.”"""
    for word in sentence.find("that", "if", "what", "whether"):
        if word.head.relation == "ccomp" and word.before is word.head.head:
            yield sentence.wrong(word.preceded_by(","))


def marks_of_dialogue(sentence: Parsed) -> Errors:
    """Speech with no comma or question mark to part it from its speaker."""
    for quote in sentence.find('"'):
        mark = quote.before
        reported_after = any(word.lemma in _SPEECH for word in sentence.words[quote.index : quote.index + 5])
        opens = sentence.written[: quote.index].count('"') % 2 == 0
        if mark.lower == "," and (mark.before.lemma in _SPEECH if opens else reported_after):
            yield sentence.wrong(mark.to(""))
    if sentence.vocabulary.isdisjoint('";:') and sentence.written[-1] in ".?" and len(sentence.words) < 9:
        *said, stop = sentence.written
        speech, speaker = " ".join(said), sentence.pick(_SPEAKERS)
        ending, verb = ("?", "asked") if stop == "?" else (",", sentence.pick(["said", "said", "replied", "answered"]))
        tag = f"{speaker} {verb}" if speaker.islower() or speaker == "I" else f"{verb} {speaker}"
        yield rewritten(f'" {speech} " {tag} .', f'" {speech} {ending} " {tag} .')
        yield rewritten(f'{speaker} {verb} " {speech} {stop} "', f'{speaker} {verb} , " {speech} {stop} "')


def question_marks(sentence: Parsed) -> Errors:
    """As in “Where do you live.”"""
    subject = sentence.root.child("nsubj")
    if sentence.written[-1] == "?" and subject.first.before.relation in ("aux", "cop"):
        yield Pair((*sentence.written[:-1], "."), sentence.written)


def capitals(sentence: Parsed) -> Errors:
    """As in “On monday i study french.”"""
    for word in sentence.words[1:]:
        is_alone = word.before.tag != "NNP" and word.after.tag != "NNP" and word.before.lower not in ('"', "the")
        if word.text.istitle() and word.tag in ("NNP", "JJ") and is_alone:
            yield sentence.wrong(word.to(word.lower))


KINDS = (
    indirect_questions,
    indirect_questions_of_any_thing,
    inverted_noun_clauses,
    doubled_conjunctions,
    fragments,
    passive_of_the_one_affected,
    comma_before_that,
    marks_of_dialogue,
    question_marks,
    capitals,
)
