"""The paper's features of a verb phrase (its tables 1 and 2), and the templates that combine them (table 3)."""

import zlib
from collections.abc import Sequence

from learnerfix_nn.english.verb_phrases.phrases import Phrase, time_expressions, word_at

_TIME_KEYWORDS = {
    "past": ("yesterday", "last"),
    "present": ("now",),
    "future": ("tomorrow", "next"),
    "this": ("today", "this"),
}

# A prime marks a feature of the previous phrase.
_LOCAL = """
    head  head,tense  head,left,right  left  left,head  left,tense  right  right,head  right,tense
    nsubj  nsubj,tense  aux  aux,head  aux,tense  prep  prep,tense  xcomp  xcomp,head  xcomp,tense
    time  time,tense  advmod  advmod,tense  tmod  tmod,tense  main-sub  main-sub,tense  sub-main  sub-main,tense
    dobj  dobj,tense
"""
_GLOBAL = """
    tmod'  tmod',tense  tmod',tense'  tmod',tense',tense  time'  time',tense  time',tense'  time',tense',tense
"""
LOCAL_TEMPLATES = [template.split(",") for template in _LOCAL.split()]
TEMPLATES = LOCAL_TEMPLATES + [template.split(",") for template in _GLOBAL.split()]
FEATURES = sorted({name for template in LOCAL_TEMPLATES for name in template})
# All templates at once, one a line. No word holds a line break.
_FILLED = "\n".join("\t".join([str(n), *(f"{{{name}}}" for name in names)]) for n, names in enumerate(TEMPLATES))


def describe(phrase: Phrase) -> dict[str, str]:
    """The 14 features of table 1."""
    tree, head = phrase.tree, phrase.head

    def words(indices: Sequence[int]) -> str:
        return " ".join(word_at(tree, index) for index in indices)

    def conjunction(clause: int) -> str:
        openers = tree.children(clause, "mark", "advmod")
        return words([i for i in openers if tree.relation(i) == "mark" or tree.tokens[i].xpos == "WRB"][:1])

    times = time_expressions(phrase)
    when = words(times[0]) if times else ""
    parent = tree.parent(head)
    follows_main_clause = tree.relation(head) in ("advcl", "ccomp") and parent is not None and parent < head
    leading_clauses = [clause for clause in tree.children(head, "advcl") if clause < head]
    linked = [index for index in tree.children(head, "xcomp", "conj") if tree.tokens[index].xpos.startswith("VB")]
    return {
        "tense": phrase.tense.name,
        "head": phrase.main.lemma or phrase.main.word,
        "left": word_at(tree, phrase.verb_indices[0] - 1),
        "right": word_at(tree, phrase.verb_indices[-1] + 1),
        "nsubj": word_at(tree, phrase.subject),
        "dobj": word_at(tree, tree.child(head, "obj")),
        "aux": " ".join(verb.word for verb in phrase.chain[:-1]),
        "prep": words([case for noun in tree.children(head, "obl") for case in tree.children(noun, "case")][:1]),
        "xcomp": tree.tokens[linked[0]].lemma.lower() if linked else "",
        "tmod": when,
        "time": next((time for time, keywords in _TIME_KEYWORDS.items() if set(keywords) & set(when.split())), ""),
        "advmod": words([i for i in tree.children(head, "advmod") if not any(i in span for span in times)][:1]),
        "main-sub": conjunction(head) if follows_main_clause else "",
        "sub-main": conjunction(leading_clauses[0]) if leading_clauses else "",
    }


def hashed_features(phrases: Sequence[Phrase]) -> list[list[int]]:
    """Fill in each phrase's templates, as numbers. A checkpoint lists those it knows, and so holds no text."""
    rows, previous = [], dict.fromkeys(("tmod'", "time'", "tense'"), "")
    for phrase in phrases:
        features = describe(phrase)
        filled = _FILLED.format_map(features | previous).encode(errors="replace")
        rows.append([zlib.crc32(line) for line in filled.split(b"\n")])
        previous = {name: features[name.removesuffix("'")] for name in previous}
    return rows
