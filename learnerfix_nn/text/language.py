"""Whether a text is in the language that a model knows. In doubt it is, since a learner's text is odd by nature."""

import re
from statistics import mean

_SAMPLE = 4000  # Characters.
_WORD = re.compile(r"[^\W\d_]+")
_KANA, _KANJI = re.compile(r"[ぁ-ヿｦ-ﾝ]"), re.compile(r"[㐀-鿿]")
_ENGLISH = re.compile(
    r"the|and|of|to|is|are|it|you|that|with|for|have|this|my|they|she|he|not|very|but|from|at|we|was|our"
)
_NEIGHBOURS = ("es", "fr", "de", "it", "pt", "nl", "id", "tr", "pl", "sv", "vi", "fi", "cs", "ro", "hu", "fil")
_FEWEST_WORDS = 4
_CLEAR_LEAD = 0.8  # In mean Zipf frequency.
_MOST_KANJI_ALONE = 12  # A heading may have no kana, but a sentence has.


class WrongLanguageWarning(UserWarning):
    pass


def could_be(language: str, text: str) -> bool:
    """Whether a text could be in a language: English or Japanese."""
    if language == "Japanese":
        return _could_be_japanese(text)
    words = _WORD.findall(text.lstrip()[:_SAMPLE].lower())
    letters = "".join(words)
    if 2 * sum(letter > "\u1eff" or "\u036f" < letter < "\u1e00" for letter in letters) > len(letters):
        return False
    if len(words) < _FEWEST_WORDS or 10 * sum(bool(_ENGLISH.fullmatch(word)) for word in words) >= len(words):
        return True
    from wordfreq import zipf_frequency

    def familiarity(code: str) -> float:
        return mean(zipf_frequency(word, code, "small") for word in words[:200])

    english = familiarity("en")
    return all(familiarity(code) < english + _CLEAR_LEAD for code in _NEIGHBOURS)


def _could_be_japanese(text: str) -> bool:
    """A heading may be only a product's name."""
    if _KANA.search(text) or 0 < len(_KANJI.findall(text)) <= _MOST_KANJI_ALONE:
        return True
    words = _WORD.findall(text[:_SAMPLE].lower())
    return len(words) < _FEWEST_WORDS and not _KANJI.search(text) and not any(map(_ENGLISH.fullmatch, words))
