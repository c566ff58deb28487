"""LanguageTool and Harper, measured as `correct` is: in British English, and by their first suggestions."""

import argparse
import subprocess
from collections.abc import Sequence
from pathlib import Path

from correction import hypotheses
from false_alarms import recent_texts
from measuring import essays

import learnerfix_nn
from learnerfix_nn.corpora.load import load_path
from learnerfix_nn.english.verb_phrases.phrases import ParsedEssay
from learnerfix_nn.english.words.varieties import VARIANTS
from learnerfix_nn.files.decode import read_text
from learnerfix_nn.files.m2 import parse_m2
from learnerfix_nn.scoring.maxmatch import match_corpus, summarise
from learnerfix_nn.scoring.spans import score_spans
from learnerfix_nn.storage import data_root
from learnerfix_nn.tasks.spell.data.supervision import is_misspelling
from learnerfix_nn.tasks.spell.learning.evaluation import gold_of
from learnerfix_nn.tasks.tense.learning.gold import GoldCorpus
from learnerfix_nn.text.edits import Correction, Edit, without_overlaps

_HERE = Path(__file__).parent / "peers"
_TIMED_ESSAYS = 100


class Tool:
    """A program that reads texts with NULs between them, and prints a line for each edit and then its seconds."""

    def __init__(self, *command: str | Path) -> None:
        self._command, self.seconds = command, 0.0

    def __call__(self, texts: list[str]) -> list[Correction]:
        done = subprocess.run(self._command, input="\0".join(texts).encode(), stdout=subprocess.PIPE, check=True)
        *lines, seconds = done.stdout.decode().removesuffix("\n").split("\n")
        self.seconds = float(seconds)
        edits: list[list[Edit]] = [[] for _ in texts]
        for line in lines:
            *numbers, kind, replacement = line.split("\t", 4)
            number, start, end = map(int, numbers)
            edit = Edit(start, end, texts[number][start:end], replacement, kind)
            if _is_correction(edit):
                edits[number].append(edit)
        return [Correction(text, without_overlaps(found)) for text, found in zip(texts, edits, strict=True)]


def _is_correction(edit: Edit) -> bool:
    """We leave runs of spaces and the other variety's spellings alone, so they do not count against the others."""
    is_respelling = VARIANTS.get(edit.original.lower()) == edit.replacement.lower()
    return edit.original.split() != edit.replacement.split() and not is_respelling


def _of_verbs(essay: ParsedEssay, edits: Sequence[Edit]) -> list[Edit]:
    """These tools name no edit as one of tense, so all that change a verb phrase count, but for spelling."""
    spans = [(phrase.first.start, phrase.last.end) for phrase in essay.phrases]
    return [e for e in edits if e.kind != "spell" and any(start < e.end and e.start < end for start, end in spans)]


def measure(tool: Tool, root: Path) -> list[str]:
    sentences = list(parse_m2(read_text(root / "conll14/official-2014.combined.m2"), "CoNLL-2014"))
    maxmatch = summarise(match_corpus(sentences, [found.words for found in hypotheses(tool, sentences)]))

    documents = load_path(root / "fce/json/fce.test.json")
    edits = [result.edits for result in tool(list(documents["text"]))]
    misspellings = [gold_of(document, is_misspelling) for document in documents]
    spelling = score_spans(misspellings, ([edit for edit in found if edit.kind == "spell"] for found in edits))
    gold = GoldCorpus.of(documents, learnerfix_nn.load("syntax-fast"))
    tense = score_spans(gold.tense_edits, map(_of_verbs, gold.essays, edits))

    prose = [text for path in sorted(root.glob("prose/*/dev.jsonl")) for text in recent_texts(path)]
    alarms = 1000 * sum(len(result.edits) for result in tool(prose)) / len(" ".join(prose).split())
    timed = essays(root)[:_TIMED_ESSAYS]
    tool(timed)
    figures = [*(100 * maxmatch[name] for name in ("precision", "recall", "f")), spelling["f1"], tense["f0.5"], alarms]
    return [*(f"{figure:.1f}" for figure in figures), f"{len(' '.join(timed).split()) / tool.seconds:,.0f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--languagetool", type=Path, metavar="DIR", help="a folder of its jars; java must be a JDK's")
    parser.add_argument("--harper", type=Path, metavar="DIR", help="node_modules/harper.js")
    arguments = parser.parse_args()
    tools = {}
    if arguments.languagetool:
        jars = arguments.languagetool / "*"
        tools["LanguageTool"] = Tool("java", "-Dstdout.encoding=UTF-8", "-cp", jars, _HERE / "Check.java")
    if arguments.harper:
        tools["Harper"] = Tool("node", _HERE / "check.mjs", arguments.harper.resolve())
    print("| Tool | Precision | Recall | F0.5 | Spelling F1 | Tense F0.5 | Edits in 1,000 words | Words a second |")
    print("|---" * 8 + "|")
    for name, tool in tools.items():
        print("|", " | ".join([name, *measure(tool, data_root())]), "|", flush=True)


if __name__ == "__main__":
    main()
