from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from learnerfix_nn.files.markup import Role, read_markup


def shown(text):
    """The blocks between bars, with markup left out and what must stay in angle quotes."""
    markup = read_markup(text)
    forms = {Role.MARKUP: "", Role.PROSE: "{}", Role.LITERAL: "‹{}›", Role.ENTITY: "‹{}›"}
    return "¦".join(
        "".join(forms[role].format(text[start:end]) for start, end, role in markup.runs(block.start, block.end)).strip()
        for block in markup.blocks
    )


@pytest.mark.parametrize(
    "text",
    [
        "I don`t know, and he can`t say.",
        "He said ``yes'' and she said ``no''.",
        "It costs $5, not $6, and from 7$ to 8$.",
        "I went home.it rained.Ask a friend/teacher(she is kind) or friend(s), as Lee[1] says.",
        "If a < b and c > d, we leave at 5 p.m. on 3/4/2020 -- or later.",
        "A line that ends in a space \r\nand another.",
        "入力/出力/エラーを確認します。",
    ],
)
def test_plain_text_is_all_prose(text):
    assert shown(text) == text


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("# A *b*\n\n- c **d**\n- [ ] _e_\n\n> f\n> g", "A b¦c d¦e¦f\ng"),
        ("See [the map](a.html 'x'), ![a cat](b.png) and <http://c.de>.", "See the map, a cat and ‹http://c.de›."),
        ("| a | `b` |\n|---|---|\n| c | d |", "a¦‹`b`›¦c¦d"),
        ("A[^1].\n\n[^1]: B c.\n\n[d]: http://e.org", "A.¦B c."),
        ("A:\n\n```py\nfor x in y\n```\n\n1. B\n\n   ~~~\n   c\n   ~~~\n", "A:¦B"),
        ("A:\n\n    def mean(vals):\n        return None\n\nB:\n\n\tmake instal\n", "A:¦B:"),
        ("    My town is small.\n\n\tit has a park (a big one).", "My town is small.¦it has a park (a big one)."),
        ("---\ntoc: true\n---\n\nA", "A"),
        ('+++\nslug = "a"\n+++\nB', "B"),
        ("---\nDear Ann, hello.\n\n---\n", "Dear Ann, hello."),
        (">>> for x in lst\n\nA `b`s and `c`.", "A ‹`b`›s and ‹`c`›."),
        ('<p class="a">B <b>c</b><br>d <code>e</code></p><!-- f -->', "B c¦d ‹<code>e</code>›"),
        ("<div>\n\n    <p>A</p>\n<script>\nb\n\nc\n</script>\n</div>", "A"),
        ("caf&eacute; <ruby>下<rt>した</rt></ruby>", "caf‹&eacute;› ‹<ruby>下<rt>した</rt></ruby>›"),
        ("\\section{Aims}\nA \\emph{b \\textbf{c}} \\cite[p. 2]{d, e}.", "Aims¦A b c ‹\\cite[p. 2]{d, e}›."),
        ("\\begin{itemize}\n\\item A \\href{b}{c}\n\\end{itemize}", "A c"),
        ("A\n\\begin{equation}\nb = c\n\\end{equation}\nd \\verb|e f|", "A¦d ‹\\verb|e f|›"),
        (
            "Let $a_i * b_j * c$ and \\(d e\\) be $x_{サーバ}$.",
            "Let ‹$a_i * b_j * c$› and ‹\\(d e\\)› be ‹$x_{サーバ}$›.",
        ),
        ("まずユーザ一覧.csvとC:\\ユーザ\\設定.txtを開く。", "まず‹ユーザ一覧.csv›と‹C:\\ユーザ\\設定.txt›を開く。"),
    ],
)
def test_markup_is_told_from_prose(text, expected):
    assert shown(text) == expected


@pytest.mark.parametrize(
    "literal",
    [
        *["https://a.org/b_c?d=e", "www.a.it", "ann@a.org", "shop.co.uk/sale", "@ann", "#tbt"],
        *["/usr/bin", "~/notes", "../a/b", "src/utils", "a/b/c", "my-notes.txt", ".bashrc", "C:\\Program Files\\a"],
        *["snake_case", "run()", "np.sum(x)", "os.path.join", "std::vec", "lst[0]", "a=b", "--dry-run", "$HOME"],
        *["{{ user }}", "{name}", "pip install numpy", "git rebase"],
    ],
)
def test_literals_need_no_marks(literal):
    assert shown(f"Use {literal}, then stop.") == f"Use ‹{literal}›, then stop."


def test_block_quotes_are_known():
    markup = read_markup("a\n\n> b\n> - c\n\n<blockquote>d</blockquote>e")
    assert [block.quoted for block in markup.blocks] == [False, True, True, True, False]


PIECES = [
    "a",
    "é",
    "😀",
    "\ud800",
    " ",
    "    ",
    "\n",
    "\r",
    "`",
    "```",
    "*",
    "> ",
    "- ",
    "|",
    "<b>",
    "\\emph{",
    "}",
    "$",
]


@given(st.lists(st.sampled_from(PIECES) | st.text(max_size=2), max_size=25).map("".join))
def test_any_text_has_a_role_for_each_character_and_ordered_blocks(text):
    markup = read_markup(text)
    assert len(markup.roles) == len(text)
    assert all(block.start < block.end for block in markup.blocks)
    assert all(one.end <= other.start for one, other in pairwise(markup.blocks))
    inside = {index for block in markup.blocks for index in range(block.start, block.end)}
    assert all(index in inside for index, role in enumerate(markup.roles) if role and not text[index].isspace())


def visible(text):
    markup = read_markup(text)
    return " ".join(text[block.start : block.end] for block in markup.blocks)


def test_a_banner_of_hashes_under_a_rule_is_no_front_matter():
    """With a pattern that backtracks, each # would double the time."""
    assert "I go." in visible(f"---\n{'#' * 200}\nMy holiday\n{'#' * 200}\n\nI go.")


@pytest.mark.parametrize(
    "ornament",
    ["My holiday\n~~~~~~~~", "~~~ My holiday ~~~", "```", "~~~ One ~~~\n\n~~~ Two ~~~\n\n```", "> ~~~\n> Hi"],
)
def test_a_fence_that_is_never_closed_hides_nothing(ornament):
    assert visible(f"{ornament}\nShe have two.\n\nI go.").endswith("She have two. I go.")


@pytest.mark.parametrize(
    "block", ["~~~\nx y\n~~~", "````md\n```\nx y\n```\n````", "> ```\n> x y\n> ```", "- ```\n  x y\n  ```"]
)
def test_a_closed_fence_hides_its_code(block):
    assert visible(f"{block}\n\nI go.") == "I go."
