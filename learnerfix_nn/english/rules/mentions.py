"""What a writer spelt that way on purpose: words quoted as words, foreign phrases, [sic], and "singin'"."""

import re
from collections.abc import Iterator
from itertools import chain

from learnerfix_nn.english.words.lexicon import english
from learnerfix_nn.text.rules import rule

Span = tuple[int, int]

_QUOTATION = re.compile(
    r"""(?<!\w) (?: ["“„«]|``|'' ) (?P<double> [^\s"“”«»] [^"“”«»]{0,400}? ) (?: ["”“»]|'' ) (?!\w)
      | (?<![\w'’]) ['‘`] (?P<single> \w (?:[^'‘’\n]|(?<=\w)['’](?=\w)){0,200}+ ) ['’] (?!\w)
      | [「『] (?P<corner> [^」』\n]{1,200} ) [」』]""",
    re.VERBOSE,
)
_WORD = re.compile(r"[^\W\d_]+(?:['’-][^\W\d_]+)*")
_SIC = re.compile(r"[\[(]sic[.!]?[\])]", re.IGNORECASE)
_BEFORE_SIC = re.compile(r"\S+\s*\Z")
_CUE_BEFORE = re.compile(
    r"""\b(?: words?|phrases?|terms?|expressions?|typos?|mistakes?|errors?|(?:mis)?spel[lt]\w*|typed?|writes?
            | instead\ of|rather\ than|not(?:\ say)?|means?|called ) [:,]?\s*\Z""",
    re.VERBOSE | re.IGNORECASE,
)
_CUE_AFTER = re.compile(
    r""",?\s*(?:which\ )?(?: means?|meaning|instead|rather\ than|should\ be
            | (?:is|was)\ (?: wrong|incorrect|not\ (?:correct|right|a\ word)|(?:mis)?spel
                            | an?\ (?:\w+\ )?(?:mistake|error|typo)) )""",
    re.VERBOSE,
)
_NAMED_WORD = re.compile(r"\b[Tt]he (?:word|misspelling|spelling|typo) (?P<word>\w+)")
_ETYMON = re.compile(
    r"\bfrom (?:the )?(?:Old )?(?:Latin|Greek|[A-Z][a-z]+(?:ish|ese|an|ic|ch)) (?P<word>[a-z]+)(?=[,)]| \()"
)
_ELISION = re.compile(
    r"\b(?P<stem>[a-z]+in)['’](?!\w)|(?<!\w)['’](?:em|til|cause|cos|bout|round|tis|twas|n)\b|\b(?:ol|o)['’](?!\w)",
    re.IGNORECASE,
)
_LONGEST_MENTION = 6  # In words.
_EVERYDAY_ZIPF = 3.8
_CUE_REACH = 30  # In characters.

_LOANS = """
    a cappella, a fortiori, a la carte, a la mode, a posteriori, a priori, ad hoc, ad hominem, ad infinitum, ad lib,
    ad nauseam, agent provocateur, al dente, al fresco, alma mater, alter ego, anno domini, ante meridiem, art nouveau,
    au contraire, au fait, au gratin, au naturel, au pair, au revoir, avant garde, bete noire, bon appetit, bon mot,
    bon vivant, bon voyage, bona fide, bona fides, carpe diem, carte blanche, casus belli, cause celebre, caveat emptor,
    c'est la vie, ceteris paribus, chaise longue, cordon bleu, corpus delicti, coup d'etat, coup de grace, cul de sac,
    cum laude, curriculum vitae, de facto, de jure, de rigueur, deja vu, deus ex machina, dolce vita, double entendre,
    du jour, en bloc, en masse, en route, en suite, enfant terrible, entre nous, esprit de corps, et al, et cetera,
    ex ante, ex gratia, ex nihilo, ex officio, ex parte, ex post, fait accompli, faux pas, femme fatale, film noir,
    fin de siecle, foie gras, force majeure, habeas corpus, haute couture, haute cuisine, hoi polloi, hors d'oeuvre,
    hors d'oeuvres, idee fixe, in absentia, in camera, in extremis, in loco parentis, in medias res, in memoriam,
    in situ, in toto, in utero, in vitro, in vivo, inter alia, ipso facto, je ne sais quoi, joie de vivre,
    laissez faire, lingua franca, magnum opus, mea culpa, memento mori, mens rea, mise en place, mise en scene,
    modus operandi, modus vivendi, mot juste, mutatis mutandis, noblesse oblige, nom de plume, non sequitur, nota bene,
    nouveau riche, par excellence, per annum, per capita, per diem, per se, persona non grata, piece de resistance,
    post hoc, post mortem, prima donna, prima facie, prix fixe, pro bono, pro forma, pro rata, quid pro quo,
    raison d'etre, rigor mortis, savoir faire, sine die, sine qua non, sotto voce, status quo, sub judice, sui generis,
    tabula rasa, terra firma, terra incognita, tete a tete, tour de force, ultra vires, vice versa, vis a vis,
    viva voce, vox populi
"""
_WITH_ACCENTS = str.maketrans({"a": "[aàâ]", "e": "[eéèê]", " ": r"[\s-]", "'": "['’]"})
# A foreign article or preposition between two words marks a phrase that is not listed: "pain au chocolat".
_LINKED = r"\w+[ ](?-i:aux?|du|del|della|di|de[ ]la|a[ ]la|alla|con|al|de|en|el|y|und|mit)[ ](?!the\b)\w+"

_LISTED = "|".join(phrase.strip().translate(_WITH_ACCENTS) for phrase in _LOANS.split(","))
_LOAN_PHRASE = re.compile(rf"\b(?:{_LISTED})\b", re.IGNORECASE)
_LINKED_PHRASE = re.compile(rf"\b{_LINKED}")


def verbatim_spans(text: str) -> Iterator[Span]:
    """Find the spans of a text that no model may change."""
    return chain(*(find(text) for find in (_quoted_words, _marked_sic, _named_words, _foreign_phrases, _elisions)))


@rule("protection", off=())
def _quoted_words(text: str) -> Iterator[Span]:
    """A word that is quoted as a word may be wrong on purpose."""
    return (quotation.span() for quotation in _QUOTATION.finditer(text) if _is_verbatim(text, quotation))


@rule("protection", off=())
def _marked_sic(text: str) -> Iterator[Span]:
    """The writer knows that the word before [sic] is wrong."""
    for sic in _SIC.finditer(text):
        word = _BEFORE_SIC.search(text, max(0, sic.start() - 2 * _CUE_REACH), sic.start())
        yield (word or sic).start(), sic.end()


@rule("protection", off=())
def _named_words(text: str) -> Iterator[Span]:
    """An unknown word after "the word" or "from Latin" is the subject of its sentence."""
    for named in chain(_NAMED_WORD.finditer(text), _ETYMON.finditer(text)):
        if not english().knows(named["word"].lower()):
            yield named.span("word")


@rule("protection", off=())
def _foreign_phrases(text: str) -> Iterator[Span]:
    """Alone, many words of "quid pro quo" or "pain au chocolat" would be misspellings."""
    yield from (phrase.span() for phrase in _LOAN_PHRASE.finditer(text))
    for phrase in _LINKED_PHRASE.finditer(text):
        if english().zipf(phrase[0].split()[-1].lower()) < _EVERYDAY_ZIPF:
            yield phrase.span()


@rule("protection", off=())
def _elisions(text: str) -> Iterator[Span]:
    """The apostrophe of "singin'" shows that the letter was dropped on purpose."""
    for elision in _ELISION.finditer(text):
        if not elision["stem"] or english().knows(elision["stem"].lower() + "g"):
            yield elision.span()


def _is_verbatim(text: str, quotation: re.Match[str]) -> bool:
    """Quoted speech is the writer's own, and is corrected like the rest."""
    quoted = quotation[quotation.lastgroup or 0]
    before, after = text[max(0, quotation.start() - _CUE_REACH) : quotation.start()], text[quotation.end() :][:60]
    if _SIC.search(quoted) or _SIC.match(after.lstrip()):
        return True
    words = _WORD.findall(quoted.lower())
    if len(words) == 1 and quoted[-1] not in "!?":
        return True
    if len(words) <= _LONGEST_MENTION and (_CUE_BEFORE.search(before) or _CUE_AFTER.match(after)):
        return True
    return len(words) > 1 and _is_foreign(words)


def _is_foreign(words: list[str]) -> bool:
    """Hardly a word of it is everyday English."""
    lexicon = english()
    everyday = sum(lexicon.zipf(word) >= (5 if len(word) <= 3 else _EVERYDAY_ZIPF) for word in words)
    return 3 * everyday <= len(words) and not all(map(lexicon.lists, words))
