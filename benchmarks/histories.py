"""Studies of a history: a split by date, edits in finished text, its own sentences, recall and its bound, and speed."""

import argparse
import json
import random
import shutil
import tempfile
import time
from collections import Counter, defaultdict
from operator import attrgetter
from pathlib import Path
from statistics import mean
from typing import Any

from measuring import peak_megabytes

import learnerfix_nn
from learnerfix_nn.japanese.sentences import sentences
from learnerfix_nn.japanese.style import is_change_of_politeness, is_respelling
from learnerfix_nn.layers.runtime import keep_freed_memory
from learnerfix_nn.reports.changes import sentence_around
from learnerfix_nn.scoring.plots import new_axes, save_plot
from learnerfix_nn.scoring.spans import percent
from learnerfix_nn.tasks.proofread.analysed_cases import AnalysedCase
from learnerfix_nn.tasks.proofread.cases import Case
from learnerfix_nn.tasks.proofread.data.history import read_history
from learnerfix_nn.tasks.proofread.data.pairing import sentence_cases
from learnerfix_nn.tasks.proofread.learning.evaluation import measure, within_top
from learnerfix_nn.tasks.proofread.overriding import standing
from learnerfix_nn.tasks.proofread.rules import SiteFinder
from learnerfix_nn.text.edits import splice

_SAMPLES = 5
_SIZES = (1000, 3000, 5000)
_EARLIER_SHARE = 0.85
_MOST_TRIED = 400


def load(arguments: argparse.Namespace, cases: list[Case], **options: Any) -> Any:
    return learnerfix_nn.load(arguments.checkpoint, cases=[(case.before, case.after) for case in cases], **options)


def by_date(arguments: argparse.Namespace) -> None:
    """The history's earlier cases are the base. Dev and test cases from after them are tried."""
    for folder in arguments.folders:
        history, dev, test = (
            [json.loads(line) for line in (folder / f"{name}.jsonl").read_text(encoding="utf-8").splitlines()]
            for name in ("history", "dev", "test")
        )
        day = sorted(record["date"] for record in history)[int(len(history) * _EARLIER_SHARE)]
        earlier, later = (
            [
                case
                for record in records
                if (record["date"] >= day) == late
                for case in sentence_cases(record["before"], record["after"], "")
            ]
            for records, late in ((history, False), (dev + test, True))
        )
        model = load(arguments, earlier)
        print(
            folder.name, day, len(earlier), len(later), measure(model.score_cases(later), model.threshold), flush=True
        )


def pages(arguments: argparse.Namespace) -> None:
    """Every other page is given as evidence, and the edits in the rest are counted. Then dev or test is tried."""
    for folder in arguments.folders:
        files = sorted((folder / "pages").iterdir())
        with tempfile.TemporaryDirectory() as given:
            for path in files[::2]:
                shutil.copy(path, given)
            model = load(arguments, read_history(folder / "history.jsonl").cases, pages=given)
        texts = [path.read_text(encoding="utf-8") for path in files[1::2]]
        count = sum(len(list(sentences(text))) for text in texts)
        rate = 100 * sum(len(result.edits) for result in model(texts)) / count
        figures = measure(model.score_cases(read_history(folder / f"{arguments.split}.jsonl").cases), model.threshold)
        print(f"{folder.name}: threshold {model.threshold}, {rate:.1f} edits in 100 of {count} sentences;", figures)


def prose(arguments: argparse.Namespace) -> None:
    """Edits in other people's finished sentences. A team's notation and polite style are counted apart."""
    files = sorted(arguments.prose.glob("*/dev.txt"))
    texts = [line for path in files for line in path.read_text(encoding="utf-8").splitlines()]
    for folder in arguments.folders:
        cases = "starter" if folder.name == "starter" else folder / "history.jsonl"
        kinds: Counter[str] = Counter()
        for result in learnerfix_nn.load(arguments.checkpoint, cases=cases)(texts):
            for edit in result.edits:
                old, new = result.text, splice(result.text, [edit])
                is_style = is_respelling(old, new) or is_change_of_politeness(old, new)
                kind = "slips" if edit.case.source.startswith("slip:") else "style" if is_style else "others"
                kinds[kind] += 1
                if kind != "style":
                    before, after = sentence_around(old, edit)
                    print(f"{kind} {edit.confidence}: {before[-20:]}[{edit.original}>{edit.replacement}]{after[:20]}")
        rates = {kind: percent(count, len(texts)) for kind, count in kinds.items()}
        print(f"{folder.name}: edits in 100 of {len(texts)} sentences:", rates, flush=True)


def own(arguments: argparse.Namespace) -> None:
    """How many cases correct their own sentence, of those that no later one contradicts."""
    for folder in arguments.folders:
        cases = read_history(folder / "history.jsonl").cases
        kept = standing(cases)
        rulings = load(arguments, cases, threshold=0.5)._precedents.rulings  # No model is asked about these.
        edits = (
            sorted(rulings(case.before, list(sentences(case.before))).edits, key=attrgetter("start", "end"))
            for case in kept
        )
        missed = [case for case, own in zip(kept, edits, strict=True) if splice(case.before, own) != case.after]
        print(f"{folder.name}: {len(kept)} of {len(cases)} stand, and {len(missed)} of those miss", *missed, sep="\n")


def curve(arguments: argparse.Namespace) -> None:
    """Recall as the paper has it: the editor's sentence is among those that a person would be shown."""
    axes = new_axes(6, 4)
    for folder in arguments.folders:
        history, test = read_history(folder / "history.jsonl").cases, read_history(folder / "test.jsonl").cases
        test = random.Random(0).sample(test, min(len(test), _MOST_TRIED))
        sizes, means = sorted({min(size, len(history)) for size in _SIZES}), []
        for size in sizes:
            samples = range(_SAMPLES if size < len(history) else 1)
            models = (load(arguments, random.Random(seed).sample(history, size), threshold=0.5) for seed in samples)
            recalls = [within_top(model.score_cases(test), 0.5) for model in models]
            means.append(mean(recalls))
            axes.scatter([size] * len(recalls), recalls, s=8, color="grey")
            print(folder.name, size, f"{means[-1]:.1f}", recalls, flush=True)
        axes.plot(sizes, means, label=folder.name)
    axes.set(xlabel="Cases", ylabel="Editor's sentence within the top five, %", xlim=0, ylim=0)
    axes.legend()
    save_plot(axes, Path("proofread_curve.png"))


def bound(arguments: argparse.Namespace) -> None:
    """The paper's table 3: the share of test sentences that the cases could correct, if the check never erred."""
    for folder in arguments.folders:
        history, test = (
            [AnalysedCase.of(case) for case in read_history(folder / f"{name}.jsonl").cases]
            for name in ("history", "test")
        )
        for size in sorted({min(size, len(history)) for size in (*_SIZES, len(history))}):
            seeds = range(_SAMPLES if size < len(history) else 1)
            shares = [_share_within_reach(random.Random(seed).sample(history, size), test) for seed in seeds]
            print(folder.name, size, f"{mean(shares):.1f}", shares, flush=True)


def _share_within_reach(history: list[AnalysedCase], test: list[AnalysedCase]) -> float:
    outputs = defaultdict(set)
    for rule in (rule for case in history for rule in case.rules):
        outputs[rule.site.pattern].add(rule.output)
    find_sites, hits = SiteFinder(outputs), 0
    for case in test:
        text, edits = case.before.text, case.edits
        offered = ((site, output.at(site)) for site in find_sites(case.before) for output in outputs[site.pattern])
        results = {splice(text, [site.edit(text, new)]) for site, new in offered if new is not None}
        covered = {0}  # How many of the editor's edits, from the first, some cases make between them.
        for stop in range(1, len(edits) + 1):
            if any(splice(text, edits[start:stop]) in results for start in covered):
                covered.add(stop)
        hits += len(edits) in covered
    return percent(hits, len(test))


def speed(arguments: argparse.Namespace) -> None:
    """Where the histories hold too few cases, they are repeated: that makes as many rows to search."""
    cases = [case for folder in arguments.folders for case in read_history(folder / "history.jsonl").cases]
    texts = [case.before for folder in arguments.folders for case in read_history(folder / "dev.jsonl").cases[:100]]
    random.Random(0).shuffle(cases)
    for size in (10_000, 100_000):
        began = time.perf_counter()
        model = load(arguments, (cases * (1 + size // len(cases)))[:size], threshold=0.5)
        opened = time.perf_counter()
        model(texts)
        rate = len(texts) / (time.perf_counter() - opened)
        print(
            f"{size:,} cases: open in {opened - began:.0f} s, {rate:.0f} sentences a second, {peak_megabytes():,.0f} MB"
        )
        del model


def main() -> None:
    studies = {
        "date": by_date,
        "pages": pages,
        "prose": prose,
        "own": own,
        "curve": curve,
        "bound": bound,
        "speed": speed,
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("study", choices=studies)
    parser.add_argument("folders", nargs="+", type=Path, help="each with history.jsonl, dev.jsonl and test.jsonl")
    parser.add_argument("--checkpoint", default="proofread")
    parser.add_argument("--split", default="dev", help="for `pages`")
    parser.add_argument("--prose", type=Path, help="for `prose`: the folder of ja_prose")
    arguments = parser.parse_args()
    keep_freed_memory()
    studies[arguments.study](arguments)


if __name__ == "__main__":
    main()
