"""LanguageTool and Harper, measured as `correct` is: in British English, and by their first suggestions.

With --plot, the three qualities of `correct` are measured in the same run, and all are drawn together.
"""

import argparse
import subprocess
import time
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from correction import hypotheses
from false_alarms import recent_texts
from measuring import essays

import learnerfix_nn
from learnerfix_nn.corpora.load import load_path
from learnerfix_nn.english.reading.tokenised import Corrector
from learnerfix_nn.english.verb_phrases.phrases import ParsedEssay
from learnerfix_nn.english.words.varieties import VARIANTS
from learnerfix_nn.files.decode import read_text
from learnerfix_nn.files.m2 import parse_m2
from learnerfix_nn.layers.runtime import keep_freed_memory
from learnerfix_nn.scoring.maxmatch import match_corpus, summarise
from learnerfix_nn.scoring.spans import score_spans
from learnerfix_nn.storage import data_root
from learnerfix_nn.tasks.spell.data.supervision import is_misspelling
from learnerfix_nn.tasks.spell.learning.evaluation import gold_of
from learnerfix_nn.tasks.tense.learning.gold import GoldCorpus
from learnerfix_nn.text.edits import Correction, Edit, without_overlaps

_HERE = Path(__file__).parent / "peers"
_TIMED_ESSAYS = 100
_WARM_UP_ESSAYS = 5
_QUALITIES = ("correct-fast", "correct", "correct-best")


class Figures(NamedTuple):
    maxmatch: dict[str, float]  # On CoNLL-2014, in percent.
    speed: float  # Words a second.
    others: Sequence[float] = ()  # Of another tool. Our own models have benchmarks of their own for these.

    def row(self, name: str) -> str:
        cells = [f"{self.maxmatch[measure]:.1f}" for measure in ("precision", "recall", "f")]
        cells += [f"{figure:.1f}" for figure in self.others] or ["", "", ""]
        return f"| {name} | {' | '.join(cells)} | {self.speed:,.0f} |"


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


def _on_conll(corrector: Corrector, root: Path) -> dict[str, float]:
    sentences = list(parse_m2(read_text(root / "conll14/official-2014.combined.m2"), "CoNLL-2014"))
    scores = summarise(match_corpus(sentences, [found.words for found in hypotheses(corrector, sentences)]))
    return {measure: 100 * score for measure, score in scores.items()}


def measure_ours(name: str, root: Path) -> Figures:
    corrector, timed = learnerfix_nn.load(name), essays(root)[:_TIMED_ESSAYS]
    corrector(essays(root)[-_WARM_UP_ESSAYS:])
    began = time.perf_counter()
    corrector(timed)
    speed = len(" ".join(timed).split()) / (time.perf_counter() - began)
    return Figures(_on_conll(corrector, root), speed)


def measure(tool: Tool, root: Path) -> Figures:
    documents = load_path(root / "fce/json/fce.test.json")
    edits = [result.edits for result in tool(list(documents["text"]))]
    misspellings = [gold_of(document, is_misspelling) for document in documents]
    spelling = score_spans(misspellings, ([edit for edit in found if edit.kind == "spell"] for found in edits))
    gold = GoldCorpus.of(documents, learnerfix_nn.load("syntax-fast"))
    tense = score_spans(gold.tense_edits, map(_of_verbs, gold.essays, edits))

    prose = [text for name in ("onestop", "clear") for text in recent_texts(root / "prose" / name / "dev.jsonl")]
    alarms = 1000 * sum(len(result.edits) for result in tool(prose)) / len(" ".join(prose).split())
    timed = essays(root)[:_TIMED_ESSAYS]
    tool(timed)
    speed = len(" ".join(timed).split()) / tool.seconds
    return Figures(_on_conll(tool, root), speed, [spelling["f1"], tense["f0.5"], alarms])


def plot(measured: Mapping[str, Figures], path: Path) -> None:
    from matplotlib.figure import Figure
    from matplotlib.ticker import LogLocator

    figure = Figure(figsize=(6, 3.6), layout="constrained")
    axes = figure.subplots()
    for name, figures in measured.items():
        point = figures.speed, figures.maxmatch["f"]
        axes.plot(*point, "o", color="tab:blue" if name in _QUALITIES else "tab:grey")
        axes.annotate(name, point, xytext=(0, 7), textcoords="offset points", ha="center")
    axes.set(xscale="log", ylim=(0, 75), xlabel="Words a second", ylabel="F0.5 on CoNLL-2014")
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axes.xaxis.set_major_formatter("{x:,.0f}")
    axes.minorticks_off()
    axes.margins(x=0.15)
    axes.grid(alpha=0.3)
    axes.spines[["top", "right"]].set_visible(False)
    figure.savefig(path, dpi=120)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--languagetool", type=Path, metavar="DIR", help="a folder of its jars; java must be a JDK's")
    parser.add_argument("--harper", type=Path, metavar="DIR", help="node_modules/harper.js")
    parser.add_argument("--plot", type=Path, metavar="PNG", help="also measure `correct`, and draw F0.5 by speed")
    arguments = parser.parse_args()
    tools = {}
    if arguments.languagetool:
        jars = arguments.languagetool / "*"
        tools["LanguageTool"] = Tool("java", "-Dstdout.encoding=UTF-8", "-cp", jars, _HERE / "Check.java")
    if arguments.harper:
        tools["Harper"] = Tool("node", _HERE / "check.mjs", arguments.harper.resolve())
    print("| Tool | Precision | Recall | F0.5 | Spelling F1 | Tense F0.5 | Edits in 1,000 words | Words a second |")
    print("|---" * 8 + "|")
    keep_freed_memory()  # As the `learnerfix` command does.
    measured = {}
    for name in [*tools, *(_QUALITIES if arguments.plot else ())]:
        measured[name] = measure(tools[name], data_root()) if name in tools else measure_ours(name, data_root())
        print(measured[name].row(name), flush=True)
    if arguments.plot:
        plot(measured, arguments.plot)


if __name__ == "__main__":
    main()
