"""The code and the labels of Re:VIEW and reStructuredText, which a Markdown parser takes for prose."""

import re

_STYLES = "b|i|u|strong|em|kw|ami|bou|del|ins|tcy"  # Re:VIEW's inline commands whose argument is prose.
_LISTINGS = "(?:em)?list(?:num)?|source|cmd|terminal|texequation|raw|embed|graph"
_DIRECTIVES = "code(?:-block)?|sourcecode|literalinclude|math|raw|toctree|graphviz|doctest|testcode|testoutput"
# The lines that are indented further than the opening one, and the blank lines among them.
_INDENTED = r"(?:(?:[ \t]*+\r?\n)++(?P=indent)[ \t]++[^\r\n]++)"

# What stands in a sentence, and must stay.
INLINE = re.compile(
    rf"""@<(?!(?:{_STYLES})>)[a-z_]+> (?: \{{(?:\\.|[^}}\\\n]){{0,500}}\}} | (?P<fence>[$|])[^\n]{{0,500}}?(?P=fence) )
      | (?<!\S) [^\W_]{{1,80}}(?<![\0-\x7f])__? (?!\S)  # reST's reference to a label of one word.
    """,
    re.VERBOSE,
)
# The marks around prose, which is group 1.
STYLED = re.compile(rf"@<(?:{_STYLES})>\{{([^}}\n]{{0,500}})\}}")
# What is no part of any sentence.
BLOCK = re.compile(
    rf"""^//(?:{_LISTINGS})\b [^\n]*\{{[ \t]*\r?\n (?:(?!//)[^\n]*+\n|//[^}}][^\n]*+\n)*+ //\}}
      | ^//[a-z]+(?=[\[{{])[^\r\n]* | ^//\}} | ^\#@[^\r\n]* | ^=+(?:\[\w+\])?\{{[^}}\n]*\}}
      | ^(?P<indent>[ \t]*+) (?:
            \.\.[ ] (?:{_DIRECTIVES}) ::[^\r\n]* {_INDENTED}*
          | \.\.[ ] (?: _[^\r\n]*: | (?:\|[^|\r\n]+\|[ ])? (?:image|figure|include|index|replace):: ) [^\r\n]*
        )
    """,
    re.VERBOSE | re.MULTILINE,
)
# reST's literal block, which is group "code", after a paragraph that ends in two colons.
LITERAL_BLOCK = re.compile(
    rf"^(?P<indent>[ \t]*+)(?!\.\. )[^\r\n]*::(?P<code>(?=(?:[ \t]*\r?\n){{2}}){_INDENTED}+)", re.M
)
