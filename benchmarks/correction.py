"""A corrector on M2 files: MaxMatch, and with --errant its exact edits and how far its categories are ERRANT's.

The sentences are read as `--tokenised` reads them.
"""

import argparse
import subprocess
import tempfile
from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from measuring import add_model_arguments, load_model

from learnerfix_nn.corpora.load import load_path
from learnerfix_nn.corpora.sentences import corrected_sentences
from learnerfix_nn.english.reading.tokenised import token_edits
from learnerfix_nn.files.decode import read_text
from learnerfix_nn.files.m2 import M2Sentence, parse_m2
from learnerfix_nn.scoring.maxmatch import match_corpus, summarise
from learnerfix_nn.scoring.spans import percent
from learnerfix_nn.text.edits import Correction, Edit
from learnerfix_nn.text.token_edits import TokenEdit, Words, apply_edits

_SENTENCES_IN_A_DOCUMENT = 20


class Hypothesis(NamedTuple):
    source: Words
    edits: dict[TokenEdit, Edit]

    @property
    def words(self) -> Words:
        return apply_edits(self.source, self.edits)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_model_arguments(parser)
    parser.add_argument("files", nargs="+", type=Path, help="M2, or corrected essays")
    parser.add_argument("--errant", type=Path, metavar="DIR", help="the folder of errant_parallel and errant_compare")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="take only every Nth run of 20 sentences")
    arguments = parser.parse_args()
    blocks = [block for path in arguments.files for block in m2_blocks(path)]
    taken = (block for number, block in enumerate(blocks) if number // _SENTENCES_IN_A_DOCUMENT % arguments.every == 0)
    m2 = "\n\n".join(taken) + "\n\n"
    sentences = list(parse_m2(m2, "the M2 files"))
    found = hypotheses(load_model(arguments), sentences)
    scores = summarise(match_corpus(sentences, [hypothesis.words for hypothesis in found]))
    print(
        f"MaxMatch on {len(sentences)} sentences:",
        ", ".join(f"{name} {100 * value:.1f}" for name, value in scores.items()),
    )
    print_calibration(sentences, found)
    if arguments.errant:
        print_errant(arguments.errant, m2, found)


def m2_blocks(path: Path) -> list[str]:
    """Corrected essays in another format give their wholly corrected sentences, with the smallest edits."""
    if path.suffix == ".m2":
        return read_text(path).strip().split("\n\n")
    blocks = []
    for document in load_path(path):
        for words, edits in corrected_sentences(document):
            lines = [f"A {start} {end}|||OTHER|||{' '.join(new)}|||REQUIRED|||-NONE-|||0" for start, end, new in edits]
            blocks.append("\n".join([f"S {' '.join(words)}", *lines]))
    return blocks


def hypotheses(model: Callable[[list[str]], list[Correction]], sentences: Sequence[M2Sentence]) -> list[Hypothesis]:
    sources = [tuple(sentence.words) for sentence in sentences]
    return list(map(Hypothesis, sources, token_edits(model, sources)))


def print_calibration(sentences: Sequence[M2Sentence], found: Sequence[Hypothesis]) -> None:
    """An edit is right if MaxMatch finds it, on its own, among some annotator's."""
    made: Counter[int] = Counter()
    right: Counter[int] = Counter()
    for sentence, hypothesis in zip(sentences, found, strict=True):
        for token_edit, edit in hypothesis.edits.items():
            tenth = min(int(10 * edit.confidence), 9)
            made[tenth] += 1
            right[tenth] += bool(match_corpus([sentence], [apply_edits(hypothesis.source, [token_edit])])[0].found)
    print("| Confidence from | Edits | Right |\n|---|---|---|")
    for tenth in sorted(made):
        print(f"| {tenth / 10} | {made[tenth]} | {percent(right[tenth], made[tenth])} |")


def print_errant(programs: Path, m2: str, found: Sequence[Hypothesis]) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        gold, source, corrected, ours = (Path(scratch, name) for name in ("gold", "source", "corrected", "ours"))
        gold.write_text(m2, encoding="utf-8")
        source.write_text("".join(" ".join(each.source) + "\n" for each in found), encoding="utf-8")
        corrected.write_text("".join(" ".join(each.words) + "\n" for each in found), encoding="utf-8")
        subprocess.run([programs / "errant_parallel", "-orig", source, "-cor", corrected, "-out", ours], check=True)
        subprocess.run([programs / "errant_compare", "-hyp", ours, "-ref", gold, "-cat", "2"], check=True)
        annotated = parse_m2(read_text(ours), "ERRANT's output")

    pairs: Counter[tuple[str, str]] = Counter()
    for hypothesis, sentence in zip(found, annotated, strict=True):
        theirs = {(edit.start, edit.end): edit.kind.partition(":")[2] for edit in sentence.annotators[0]}
        pairs.update((edit.category, theirs[span[:2]]) for span, edit in hypothesis.edits.items() if span[:2] in theirs)
    same = sum(count for (our, their), count in pairs.items() if our == their)
    edits = sum(len(hypothesis.edits) for hypothesis in found)
    print(f"ERRANT draws {pairs.total()} of our {edits} edits alike, and {percent(same, pairs.total())}% agree.")
    for (our, their), count in [item for item in pairs.most_common() if item[0][0] != item[0][1]][:15]:
        print(f"{count} that we call {our} are {their} to it.")


if __name__ == "__main__":
    main()
