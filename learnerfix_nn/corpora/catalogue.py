"""The corpora known by name: where their files lie, who made them, and on what terms."""

from collections.abc import Callable, Container, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from learnerfix_nn.corpora import conversions
from learnerfix_nn.corpora.schema import CorpusFile
from learnerfix_nn.errors import InputError, unknown

_BEA = "https://www.cl.cam.ac.uk/research/nl/bea2019st/data"
_GITHUB_FILES = "https://raw.githubusercontent.com"
_FIRST_THOUSAND = {"train": range(1, 501), "test": range(501, 1001)}
_NON_COMMERCIAL = "non-commercial research and education only"


@dataclass(frozen=True)
class Corpus:
    title: str
    terms: str
    folder: str | None  # Under the data root; None for what ships in the package.
    pattern: str  # Of a split's files, within the folder.
    splits: tuple[str, ...] = ("train", "dev", "test")
    url: str | None = None
    more_urls: tuple[str, ...] = ()  # Their files join those of the first.
    convert: Callable[[Path], conversions.Documents] | None = None  # If its makers publish it in another form.
    lines: Mapping[str, Container[int]] = field(default_factory=dict)  # Of each split, where they share one file.
    parts: Mapping[str, str] = field(default_factory=dict)  # What stands for {split} in the pattern, if not its name.
    gold: Mapping[str, str] = field(default_factory=dict)  # Of candidate lists: each part's M2, under the data root.


class _Blocks:
    """Every fifth run of 50 sentences, or all the others. Neighbours share an essay, so they stay together."""

    def __init__(self, fifths: bool) -> None:
        self._fifths = fifths

    def __contains__(self, line: object) -> bool:
        return isinstance(line, int) and (line // 50 % 5 == 2) == self._fifths


def _lists(title: str, folder: str, pattern: str, tuning: str, tuning_gold: str) -> Corpus:
    """Train and dev share the lists that their makers meant for tuning. Test is CoNLL-2014."""
    return Corpus(
        title,
        "research only",
        f"candidates/{folder}",
        pattern,
        lines={"train": _Blocks(fifths=False), "dev": _Blocks(fifths=True)},
        parts={"train": tuning, "dev": tuning, "test": "conll14"},
        gold={tuning: f"candidates/{tuning_gold}", "conll14": "conll14/official-2014.combined.m2"},
    )


def _prose(title: str, terms: str, folder: str, convert: Callable[[Path], conversions.Documents], *urls: str) -> Corpus:
    return Corpus(title, terms, f"prose/{folder}", "{split}.jsonl", ("train", "dev"), urls[0], urls[1:], convert)


def _archive(repository: str, commit: str) -> str:
    return f"https://github.com/{repository}/archive/{commit}.tar.gz"


def _history(title: str, terms: str, folder: str) -> Corpus:
    return Corpus(title, terms, f"ja/{folder}", "{split}.jsonl", parts={"train": "history"})


CORPORA = {
    "starter": Corpus(
        "Starter essays, model-written and model-labelled, for trying things out", "MIT", None, "*.essays", ("train",)
    ),
    "fce": Corpus(
        "FCE, labelled by Cambridge annotators (Yannakoudakis et al. 2011)",
        _NON_COMMERCIAL,
        "fce",
        "json/fce.{split}.json",
        url=f"{_BEA}/fce_v2.1.bea19.tar.gz",
    ),
    "wi": Corpus(
        "Write & Improve, labelled by its annotators (Yannakoudakis et al. 2018)",
        _NON_COMMERCIAL,
        "wi",
        "json/[ABC].{split}.json",
        ("train", "dev"),
        f"{_BEA}/wi+locness_v2.1.bea19.tar.gz",
    ),
    "ewt": Corpus(
        "UD English-EWT, labelled by the Universal Dependencies annotators",
        "CC BY-SA 4.0",
        "ud/ewt",
        "en_ewt-ud-{split}.conllu",
        url="https://github.com/UniversalDependencies/UD_English-EWT/archive/r2.15.tar.gz",
    ),
    "esl": Corpus(
        "UD English-ESL (Berzak et al. 2016), with its words from FCE",
        f"CC BY-SA 4.0; the words are for {_NON_COMMERCIAL}",
        "ud/esl",
        "en_esl-{split}.conllu",
    ),
    "conll14": Corpus(
        "CoNLL-2014 test essays, labelled by NUS annotators (Ng et al. 2014)",
        "free to distribute with its copyright notice",
        "conll14",
        "official-2014.0.sgml",
        ("test",),
    ),
    "realec": Corpus(
        "REALEC, labelled by students and teachers at HSE University (Vinogradova and Lyashevskaya 2022)",
        "CC BY-SA 4.0",
        "realec",
        "{split}.json",
        ("train",),  # Its annotators miss too many errors for a threshold to be chosen on it.
        _archive("lcl-hse/lab_inspector", "ae122a08"),
        convert=conversions.realec,
    ),
    "onestop": _prose(
        "OneStopEnglish news articles (Vajjala and Lučić 2018)",
        "CC BY-SA 4.0",
        "onestop",
        conversions.onestop,
        _archive("nishkalavallabhi/OneStopEnglishCorpus", "37f8db39"),
    ),
    "clear": _prose(
        "The CLEAR corpus of school reading (Crossley et al. 2021)",
        "CC BY-NC-SA 4.0",
        "clear",
        conversions.clear,
        f"{_GITHUB_FILES}/scrosseye/CLEAR-Corpus/dbf1cf0d/CLEAR_corpus_final.xlsx",
    ),
    "tatoeba": _prose(
        "Tatoeba's English sentences, by its contributors",
        "CC BY 2.0 FR",
        "tatoeba",
        conversions.tatoeba,
        _archive("facebookresearch/LASER", "74bc6ae7"),
    ),
    "common_voice": _prose(
        "Common Voice's English sentences, by its contributors",
        "CC0",
        "common-voice",
        conversions.common_voice,
        f"{_GITHUB_FILES}/mozilla/voice-web/e0bfbc4b/server/data/en/sentence-collector.txt",
    ),
    "stories": _prose(
        "Children's stories from Pratham Books and African Storybook",
        "CC BY, or public domain",
        "stories",
        conversions.stories,
        _archive("global-asp/pb-source", "9ea530df"),
        _archive("global-asp/asp-source", "99e02236"),
    ),
    "slash_starter": Corpus(
        "Starter sentences, model-written and model-labelled", "MIT", None, "phrase.txt", ("train",)
    ),
    "clauses": Corpus(
        "GUM's discourse units as slashes, labelled by its annotators",
        "CC BY 4.0; the texts are CC BY or CC BY-SA",
        "slash/clauses",
        "{split}.txt",
    ),
    "phrases": Corpus(
        "Greg Wilson's own line breaks in Software Design by Example",
        "CC BY-NC 4.0",
        "slash/phrases",
        "all.txt",
        tuple(_FIRST_THOUSAND),
        lines=_FIRST_THOUSAND,
    ),
    "verse": Corpus(
        "The Psalms' verse lines, by the editors of the Open English Bible",
        "CC0",
        "slash/verse",
        "all.txt",
        tuple(_FIRST_THOUSAND),
        lines=_FIRST_THOUSAND,
    ),
    "pillars": _lists(
        "Six correctors' outputs on W&I dev (Omelianchuk et al. 2024)", "pillars", "{split}", "wi-dev", "wi-dev.m2"
    ),
    "esc": _lists("Five correctors' outputs on W&I dev (Qorib et al. 2022)", "esc", "{split}", "wi-dev", "wi-dev.m2"),
    "t5_5best": _lists(
        "A T5 corrector's 5-best lists (Zhang et al. 2023) for CoNLL-2013, labelled by NUS annotators",
        "t5-5best",
        "{split}.jsonl",
        "conll13",
        "t5-5best/conll13.m2",
    ),
    "ja_starter": Corpus(
        "Starter corrections of technical Japanese, model-written", "MIT", None, "history.tsv", ("train",)
    ),
    "ja_learner": _history(
        "Learners' Japanese, corrected by teachers (ahkimn/japanese_gec)", "research only", "learner"
    ),
    "jsprimer": _history("The JavaScript Primer's history, by its editors", "CC BY 4.0", "jsprimer"),
    "rails": _history("The Japanese Rails Guides' history, by their editors", "CC BY-SA 4.0", "rails"),
    "vue": _history("The Japanese Vue manual's history, by its editors", "MIT", "vue"),
    "ja_prose": Corpus(
        "Finished Japanese: the Rust book and the Vue guide, by their translators, and Common Voice's sentences",
        "MIT or Apache 2.0; CC BY 4.0; CC0",
        "ja/prose",
        "*/{split}.txt",
        ("train", "dev"),
    ),
    "jwtd": Corpus(
        "JWTD, the typos that Japanese Wikipedia's editors corrected (Tanaka et al. 2021)",
        "CC BY-SA 3.0",
        "ja/jwtd",
        "{split}.jsonl",
        ("train",),
        "https://nlp.ist.i.kyoto-u.ac.jp/nl-resource/JWTD/jwtd_v2.0.tar.gz",
    ),
}


def corpus_files(name: str, split: str, root: Path) -> list[CorpusFile]:
    """The files of a split, or none if the corpus has no such split."""
    if name not in CORPORA:
        raise unknown("corpus", name, CORPORA)
    corpus = CORPORA[name]
    if split not in corpus.splits:
        return []
    folder = Path(__file__).parent / "starter" if corpus.folder is None else root / corpus.folder
    part = corpus.parts.get(split, split)
    pattern, gold = corpus.pattern.format(split=part), root / corpus.gold[part] if corpus.gold else None
    if files := sorted(folder.glob(pattern)):
        return [CorpusFile(file, corpus.lines.get(split), gold) for file in files]
    remedy = (
        f"run `learnerfix download {name}`" if corpus.url else "get it from its makers (`learnerfix download` cannot)"
    )
    raise InputError(f"corpus '{name}' is not at {folder / pattern}: {remedy}, or set data_root")
