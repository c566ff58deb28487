"""Foreign phrases that English uses whole. Alone, many of their words would be misspellings."""

import re

_PHRASES = """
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

_LISTED = "|".join(phrase.strip().translate(_WITH_ACCENTS) for phrase in _PHRASES.split(","))
LOAN_PHRASE = re.compile(rf"\b(?:{_LISTED})\b", re.IGNORECASE)
LINKED_PHRASE = re.compile(rf"\b{_LINKED}")
