"""The reports' own words, which follow the language of the notes."""

_IN_JAPANESE = {
    "Here": "ここ",
    "Add {words}": "{words}を追加",
    "Remove {words}": "{words}を削除",
    "“{words}”": "「{words}」",
    "nothing": "削除",
    "a space": "空白",
    "spaces": "空白",
    "{change}. {note}": "{change}。{note}",
    "{share} sure": "確信度 {share}",
    "; or {others}": "、別案：{others}",
    "line {number}:": "{number} 行目:",
    "no corrections": "修正はありません",
    "1 correction": "修正 1 件",
    "{count} corrections": "修正 {count} 件",
    "it is empty": "文章がありません",
    "it does not look like English": "英語の文章ではないようです",
    "it does not look like Japanese": "日本語の文章ではないようです",
    "not checked, as {reason}": "未確認（{reason}）",
    "Not checked: {reason}.": "未確認：{reason}。",
    "No corrections.": "修正はありません。",
    "Suggested corrections": "修正の提案",
    "add ": "追加：",
    "remove ": "削除：",
    "Or ": "別案：",
    "Example: {example}": "例：{example}",
    "To work on:": "重点：",
    "For you to decide": "判断が必要な箇所",
    "Summary of 1 text": "1 件の文章のまとめ",
    "Summary of {count} texts": "{count} 件の文章のまとめ",
    "Not read": "読み込めなかったもの",
    "What the class gets wrong most": "クラスに多い誤り",
    "Point": "項目",
    "Errors": "誤り",
    "Texts": "文章数",
    "From the texts": "文章中の例",
    "Each text": "文章ごとの結果",
    "Text": "文章",
    "Corrections": "修正",
    "Most often": "多い種類",
    "Commonest": "多い修正",
    "All": "合計",
}


def say(notes: str, english: str, **values: object) -> str:
    """Word a part of a report in the language of its `notes`."""
    return (_IN_JAPANESE[english] if notes == "ja" else english).format(**values)


def usual_notes(language: str) -> str:
    """Give the language of the notes on a text in a language, where none was asked for."""
    return "ja" if language == "Japanese" else "en"
