"""The categories of English errors: ERRANT's names (Bryant et al. 2017), and what a learner would call each."""

from collections.abc import Iterable

from learnerfix_nn.errors import unknown

CATEGORIES = {
    "ADJ": "Choice of adjective",
    "ADJ:FORM": "Comparatives",
    "ADV": "Adverbs",
    "CONJ": "Conjunctions",
    "CONTR": "Contractions",
    "DET": "Articles and determiners",
    "MORPH": "Word formation",
    "NOUN": "Choice of noun",
    "NOUN:INFL": "Irregular and uncountable nouns",
    "NOUN:NUM": "Singular and plural",
    "NOUN:POSS": "Possessives",
    "ORTH": "Capitals and spaces",
    "OTHER": "Wording",
    "PART": "Phrasal verbs",
    "PREP": "Prepositions",
    "PRON": "Pronouns",
    "PUNCT": "Punctuation",
    "SPELL": "Spelling",
    "VERB": "Choice of verb",
    "VERB:FORM": "Verb forms",
    "VERB:INFL": "Irregular verbs",
    "VERB:SVA": "Subject and verb agreement",
    "VERB:TENSE": "Tense",
    "WO": "Word order",
}

Names = str | Iterable[str]


def chosen_categories(only: Names, ignore: Names) -> frozenset[str]:
    """Work out which categories `--only` and `--ignore` leave.

    Each is a list of names, or a string of them with commas between.
    """
    return (_parsed(only) or frozenset(CATEGORIES)) - _parsed(ignore)


def _parsed(names: Names) -> frozenset[str]:
    listed = names if isinstance(names, str) else ",".join(names)
    parsed = [name.strip().upper() for name in listed.split(",") if name.strip()]
    for name in parsed:
        if name not in CATEGORIES:
            raise unknown("category", name, CATEGORIES)
    return frozenset(parsed)
