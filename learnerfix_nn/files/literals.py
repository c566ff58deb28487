"""What stands in a sentence but is not language, though no markup says so: addresses, paths, code and formulas."""

import re

# None is also an English word, since "I went home.it rained" has only lost a space.
_EXTENSIONS = """
    bak bash bib c cc cfg conf cpp cs css csv dll docx? env erb exe gif gz h hpp html? ini ipynb java jpe?g js jsonl?
    jsx kt lock log md mjs mov mp[34] od[pst] pdf php png pptx? py rb rs rst rtf scss sh sql svg tar tex tmp toml ts tsv
    tsx txt vue wav xlsx? xml ya?ml zip
"""
_DOMAINS = "com org net edu gov info biz io dev ai co uk jp cn kr de fr es ru br ch nl pl ca au eu tv"
_FOLDERS = "src lib bin usr var tmp dist docs tests config app pkg cmd origin"
_PROGRAMS = "sudo git pip3? npm npx pnpm apt apt-get conda docker kubectl mkdir chmod grep wget ssh cd ls rm mv cp"


def _any_of(words: str) -> str:
    return f"(?:{'|'.join(words.split())})"


# Japanese has no spaces, so a name ends where hiragana begin.
_NAME = r"[^\Wぁ-ゖ]"
_PART = rf"(?:{_NAME}|[.~%+@*-])"
_WORD_START, _WORD_END = r"(?<![A-Za-z0-9_])", r"(?![A-Za-z0-9_])"
_IDENTIFIER = r"[A-Za-z_][A-Za-z0-9_]*+"
_ARGUMENT = r"[!-~]*[A-Za-z0-9/]"

_ADDRESS = rf"""
      {_WORD_START} (?:[a-z]{{2,12}}://|www\.|mailto:|doi:) [^\s<>"、。）」]* [\w/=#]
    | (?<![A-Za-z0-9_.+-]) [A-Za-z0-9_.+-]++ @ [A-Za-z0-9-]+ (?:\.[A-Za-z0-9-]+)*
    | (?<![A-Za-z0-9_.-]) (?:[A-Za-z0-9-]++\.)+ {_any_of(_DOMAINS)} {_WORD_END} (?:/{_ARGUMENT})?
"""
_PATH = rf"""
      (?: {_WORD_START}[A-Za-z]:[\\¥/] | (?<!\S)\\\\(?=\w) | %[A-Z]+%\\ )
        (?: \w[\w.$-]*+ (?:[ ][A-Z(][\w()]*+){{0,3}} [\\¥/] )* (?:{_PART}*{_NAME})?
    | (?<!{_PART}) (?<![/<)\]]) (?:~|\.\.?|{_any_of(_FOLDERS)})? / (?=[A-Za-z.]|\w+/)
        (?:{_PART}++/)* (?:{_PART}*{_NAME})?
    | (?<!{_PART}) (?<![/\\]) (?:{_PART}++[/\\])* {_PART}* \. {_any_of(_EXTENSIONS)} {_WORD_END} (?!\.[a-z]\.)
        (?<!\b[a-z]\.[a-z])
    | (?<![\w/-]) [a-z][a-z0-9_-]*+ (?:/[a-z0-9_-]++){{2,}}
    | (?<!\S) \. (?:[a-z]+rc|git[a-z]*|env|venv) {_WORD_END}
"""
_CODE = rf"""
      ^[ \t]* (?: \$[ ](?=[a-z.]) | {_any_of(_PROGRAMS)}[ ](?=[!-~]) ) [ -~]*
    | {_WORD_START} {_any_of(_PROGRAMS)} [ ] (?!(?:and|or|is|was|to|in|for|of)\b) {_ARGUMENT}
        (?: (?<=install) [ ] {_ARGUMENT} )?
    | \{{\{{ [^\n]{{0,500}}? \}}\}} | \{{[%\#] [^}}\n]{{0,500}} \}} | \$?\{{ {_IDENTIFIER} \}}
    | (?<![A-Za-z0-9_.]) {_IDENTIFIER} (?:
          (?:\.{_IDENTIFIER})*
            (?: \( (?:[a-rt-z]|\w*[_='"][^()\n]{{0,200}})? \) | \[ (?:0|[a-z]|['"][^\]\n]{{1,80}}) \] )
        | (?:\.{_IDENTIFIER})+ \( [^()\s]* \)
        | (?:\.[a-z_][A-Za-z0-9_]++){{2,}}
        | (?:(?:::|->|=){_IDENTIFIER})+ | =[0-9"'][!-~]*
      )
    | {_WORD_START} _*+ [A-Za-z0-9]++ (?:_++[A-Za-z0-9]++)+ _*
    | (?<![\w&-]) (?: --[a-z][a-z-]+ | -[a-z]{{1,3}}(?![\w']) | [@\#$]{_IDENTIFIER} | :[a-z_]+: )
"""
# A price has a digit beside its dollar sign: "from $5 to 6$".
_FORMULA = r"""
      \$\$ [^$]{1,2000} \$\$
    | (?<![0-9A-Za-z\\$]) \$ (?![\s$]|[\d.,]+\s+[A-Za-z]{2}) [^$\n]{1,300} (?<![\s\\]) \$ (?!\d)
    | \\\( [^\n]{1,500}? \\\) | \\\[ (?=[^\]]{0,200}[=^_\\][^\]]) [\s\S]{1,2000}? \\\]
"""

OBJECT = "\ufffc"  # Unicode's stand-in for what is no text, such as a symbol from a picture font.

LITERAL = re.compile("|".join([_ADDRESS, _FORMULA, _PATH, _CODE, OBJECT]), re.VERBOSE | re.MULTILINE)
