"""The forms of a verb or adjective. A form takes in whatever varies with the word: 書いて, 読んで, 見られ, 書かれ."""

from functools import lru_cache

FORMS = ("plain", "te", "ta", "nai", "passive", "potential", "causative", "ba", "volitional", "stem")

_ROWS = "かきくけこ がぎぐげご さしすせそ たちつてと なにぬねの ばびぶべぼ まみむめも らりるれろ わいうえお"
_VOWELS = {row[2]: list(row) for row in _ROWS.split()}
_BEFORE_TE = {"く": "い", "ぐ": "い", "す": "し", "ぬ": "ん", "ぶ": "ん", "む": "ん"}
_ONE_ROW = ("る", "て", "た", "な", "られ", "られ", "させ", "れば", "よう", "")
_SURU = ("する", "して", "した", "しな", "され", "でき", "させ", "すれば", "しよう", "し")
_KURU = ("くる", "きて", "きた", "こな", "こられ", "こられ", "こさせ", "くれば", "こよう", "き")
_ADJECTIVE = {"te": "くて", "ta": "かった", "ba": "ければ", "stem": "く", "root": ""}
_HONORIFIC = ("くださる", "下さる", "なさる", "いらっしゃる", "おっしゃる", "ござる")


@lru_cache(maxsize=1 << 15)
def conjugate(base: str, conjugation: str) -> dict[str, str]:
    """Give the forms of a word.

    By UniDic's dictionary form and conjugation type. Empty for a type that is not known here.
    """
    if conjugation == "形容詞" and base.endswith("い"):
        root = base[:-2] + "よ" if base.endswith("いい") and base != "かわいい" else base[:-1]
        return {"plain": base} | {form: root + ending for form, ending in _ADJECTIVE.items()}
    if conjugation == "サ行変格" and base.endswith("する"):
        return _forms(base[:-2], _SURU)
    if conjugation == "カ行変格" and base.endswith("くる"):
        return _forms(base[:-2], _KURU)
    if conjugation.startswith(("上一段", "下一段", "カ行変格")) and base.endswith("る"):
        return _forms(base[:-1], _ONE_ROW)
    if not conjugation.startswith("五段") or base[-1] not in _VOWELS:
        return {}
    a, i, u, e, o = _VOWELS[base[-1]]
    sound = "っ" if base.endswith(("行く", "いく")) else "う" if base == "問う" else _BEFORE_TE.get(u, "っ")
    te, ta = ("で", "だ") if u in "ぐぬぶむ" else ("て", "た")
    stem = "い" if base in _HONORIFIC else i
    forms = _forms(base[:-1], (u, sound + te, sound + ta, f"{a}な", f"{a}れ", e, f"{a}せ", f"{e}ば", f"{o}う", stem))
    return forms | {"nai": "な"} if base in ("ある", "有る") else forms


def _forms(root: str, endings: tuple[str, ...]) -> dict[str, str]:
    return {form: root + ending for form, ending in zip(FORMS, endings, strict=True)}
