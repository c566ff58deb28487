"""The corpora known by name: where their files lie, who made them, and on what terms."""

from dataclasses import dataclass
from pathlib import Path

from learnerfix_nn.errors import InputError, unknown

_BEA = "https://www.cl.cam.ac.uk/research/nl/bea2019st/data"
_NON_COMMERCIAL = "non-commercial research and education only"


@dataclass(frozen=True)
class Corpus:
    title: str
    terms: str
    folder: str
    pattern: str  # Of a split's files, within the folder.
    splits: tuple[str, ...] = ("train", "dev", "test")
    url: str | None = None


CORPORA = {
    "starter": Corpus(
        "Starter essays, model-written and model-labelled, for trying things out", "MIT", "", "*.essays", ("train",)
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
}


def corpus_files(name: str, split: str, root: Path) -> list[Path]:
    """The files of a split, or none if the corpus has no such split."""
    if name not in CORPORA:
        raise unknown("corpus", name, CORPORA)
    corpus = CORPORA[name]
    if split not in corpus.splits:
        return []
    folder = Path(__file__).parent / "starter" if name == "starter" else root / corpus.folder
    pattern = corpus.pattern.format(split=split)
    if files := sorted(folder.glob(pattern)):
        return files
    remedy = (
        f"run `learnerfix download {name}`" if corpus.url else "get it from its makers (`learnerfix download` cannot)"
    )
    raise InputError(f"corpus '{name}' is not at {folder / pattern}: {remedy}, or set data_root")
