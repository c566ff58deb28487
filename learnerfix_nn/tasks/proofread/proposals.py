"""The edits that retrieval proposes for a sentence, each with the evidence that the scorer weighs."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from learnerfix_nn.japanese.parse import Parse
from learnerfix_nn.japanese.protection import Protection, protection
from learnerfix_nn.layers.batching import Tensors
from learnerfix_nn.tasks.proofread.analysed_cases import Embedder
from learnerfix_nn.tasks.proofread.case_index import CaseIndex, Match
from learnerfix_nn.tasks.proofread.cases import Case
from learnerfix_nn.tasks.proofread.features import features
from learnerfix_nn.tasks.proofread.guard import warranted
from learnerfix_nn.tasks.proofread.rules import only_changes_width, trimmed
from learnerfix_nn.text.edits import Edit, splice
from learnerfix_nn.text.rules import rule

# Proposals for a sentence. Those far down are seldom right, so training, where they would cost most, does with fewer.
SHORTLIST, TRAINING_SHORTLIST = 128, 32

_MATCHES_FOR_A_PROPOSAL = 4
_MARKUP = re.compile(r"[*_~|\[\]\\`<>]|\{[{%#]|&#?\w+;|https?://")


class Proposal(NamedTuple):
    edit: Edit
    minimal: Edit  # The letters that it really changes.
    result: str
    case: Case
    slip: str = ""  # Its kind, if it mends a slip and comes of no case.
    precedent: tuple[str, str] | None = None  # The case's sentence, before and after this one correction.


class Shortlist(NamedTuple):
    """For one sentence. Several proposals may have one result, each by a rule of its own."""

    proposals: list[Proposal]
    tensors: Tensors


def propose(index: CaseIndex, embed: Embedder, parses: Sequence[Parse], size: int = SHORTLIST) -> Iterator[Shortlist]:
    """Shortlist the edits that the history's likest cases would make in each sentence."""
    protections = [protection(parse.text) for parse in parses]
    sites = [
        [site for site in index.find_sites(parse) if not protected.is_fixed(*site.span)]
        for parse, protected in zip(parses, protections, strict=True)
    ]
    embedded = embed([(parse, [site.span for site in found]) for parse, found in zip(parses, sites, strict=True)])
    for parse, protected, parse_sites, vectors in zip(parses, protections, sites, embedded, strict=True):
        ranked = index.retrieve(parse, parse_sites, vectors.astype(np.float32))
        tried = islice(ranked, _MATCHES_FOR_A_PROPOSAL * size)
        allowed = (match for match in tried if _respects_quotations(index, protected, match))
        usable = ((match, edit) for match in allowed if (edit := _edit(parse, match)))
        found = list(islice(usable, size))
        proposals = [_proposal(parse.text, match, edit) for match, edit in found]
        yield Shortlist(proposals, features(index, parse, *zip(*found, strict=True)) if found else {})


def _proposal(text: str, match: Match, edit: Edit) -> Proposal:
    theirs, (site, output, _) = match.analysed.before.text, match.rule
    precedent = theirs, splice(theirs, [site.edit(theirs, output.at(site) or "")])
    return Proposal(edit, trimmed(edit), splice(text, [edit]), match.analysed.case, precedent=precedent)


@rule("protection", off=True)
def _respects_quotations(index: CaseIndex, protected: Protection, match: Match) -> bool:
    """Quoted words are someone else's, unless the team has made this very correction inside a quotation."""
    return not protected.is_quoted(*match.site.span) or (match.site.pattern, match.output) in index.made_in_quotes


def _edit(parse: Parse, match: Match) -> Edit | None:
    replacement = match.output.at(match.site)
    if replacement is None or _MARKUP.search(replacement):
        return None
    edit = match.site.edit(parse.text, replacement)
    is_needless = only_changes_width(edit) or _already_there(parse.text, edit)
    return edit if not is_needless and warranted(parse, match, edit) else None


@rule("protection", off=False)
def _already_there(text: str, edit: Edit) -> bool:
    """Letters that stand there already are not added again: サーバー is not to become サーバーー."""
    if not edit.original:
        return text.endswith(edit.replacement, 0, edit.start) or text.startswith(edit.replacement, edit.end)
    front = edit.replacement.find(edit.original)
    return 0 <= front <= edit.start and text.startswith(edit.replacement, edit.start - front)
