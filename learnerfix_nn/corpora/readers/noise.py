"""Filters for crowd corrections, which often comment on a sentence or rewrite it outright."""

import re
from collections import Counter
from dataclasses import dataclass, field

from learnerfix_nn.text.diff import count_changes

MAX_CHANGES = 10

_COMMENT = re.compile(
    r"""[(\[（【][^()\[\]（）【】]*\w[^()\[\]（）【】]*[)\]）】]   # an aside in brackets
      | <-+ | -+> | => | [←→⇒※] | \bOR\b
      | (?i:\b(?:sounds?|is)\ more\ natural\b | \byou\ (?:can|could)\ also\ say\b)""",
    re.VERBOSE,
)


@dataclass
class NoiseFilter:
    """Counts what it drops. `crowd` says whether files of plain pairs are crowd corrections too."""

    crowd: bool = False
    dropped: Counter[str] = field(default_factory=Counter)

    def accepts(self, before: str, after: str) -> bool:
        """Whether a correction is usable. One that is not is counted, with the reason."""
        if len(_COMMENT.findall(after)) > len(_COMMENT.findall(before)):
            self.dropped["with comments"] += 1
        elif max(count_changes(before, after)) > MAX_CHANGES:
            self.dropped[f"with more than {MAX_CHANGES} insertions or deletions"] += 1
        else:
            return True
        return False
