"""For each rule, how many edits it changes on dev, and what dev loses without it."""

import argparse
from collections.abc import Callable, Sequence
from pathlib import Path

from measuring import add_model_arguments, load_model

from learnerfix_nn.corpora.load import load_path
from learnerfix_nn.corpora.schema import corrected_text
from learnerfix_nn.english.reading.tokenise import tokenise
from learnerfix_nn.layers.sentence_cache import shared_outputs
from learnerfix_nn.scoring.spans import f_score
from learnerfix_nn.text.edits import Correction
from learnerfix_nn.text.rules import RULES, switched_off
from learnerfix_nn.text.token_edits import TokenEdit, Words, minimal_edits

Edits = set[tuple[int, TokenEdit]]  # Each with the number of its document.


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_model_arguments(parser)
    parser.add_argument("files", nargs="+", type=Path, help="corrected essays or pairs, and edited prose")
    parser.add_argument("--cases", help="the history, for proofread")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="take only every Nth document")
    arguments = parser.parse_args()
    documents = [document for path in arguments.files for document in load_path(path)][:: arguments.every]
    model = load_model(arguments, **({"cases": arguments.cases} if arguments.cases else {}))
    is_japanese = model.language == "Japanese"
    model = model if is_japanese else model.for_text_alone()
    split: Callable[[str], Words] = tuple if is_japanese else english_words
    texts = [document["text"] for document in documents]
    gold = edits_of(texts, list(map(corrected_text, documents)), split)

    def made() -> Edits:
        results: list[Correction] = model(texts)
        return edits_of(texts, [result.corrected for result in results], split)

    with shared_outputs():  # A rule changes few of the networks' inputs.
        usual = made()
        print(f"{len(documents)} documents, {len(gold)} corrections, F0.5 {score(usual, gold)}.")
        print("| Rule | Kind | Edits changed | Right edits lost | Wrong edits added | F0.5 lost | Why |")
        print("|---" * 7 + "|")
        for name, rule in RULES.items():
            if ("proofread" in rule.module) == is_japanese:
                with switched_off(name):
                    without = made()
                lost, added = len(usual & gold) - len(without & gold), len(without - gold) - len(usual - gold)
                cost = round(score(usual, gold) - score(without, gold), 1)
                print(f"| {name} | {rule.kind} | {len(usual ^ without)} | {lost} | {added} | {cost} | {rule.why} |")


def english_words(text: str) -> Words:
    return tuple(token.text for token in tokenise(text))


def edits_of(texts: Sequence[str], corrected: Sequence[str], split: Callable[[str], Words]) -> Edits:
    pairs = enumerate(zip(texts, corrected, strict=True))
    return {(number, edit) for number, (text, right) in pairs for edit in minimal_edits(split(text), split(right))}


def score(made: Edits, gold: Edits) -> float:
    return f_score(len(made & gold), len(made), len(gold), 0.5)


if __name__ == "__main__":
    main()
