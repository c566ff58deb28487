"""The text of a PDF, with its printed lines joined into paragraphs again."""

import math
import re
import threading
from itertools import accumulate, pairwise

from learnerfix_nn.errors import InputError, first_line
from learnerfix_nn.files import limits
from learnerfix_nn.files.pdf_lines import Line, body_and_headers, read_page

_PDFIUM = threading.Lock()  # It is not thread-safe.
_NEARBY = 20  # Lines.
_NARROWEST_COLUMN = 10  # Times the height of its letters.
_ENDS_SENTENCE = re.compile(r"""[.!?:。！？]["'”’)」』）]?\Z""")
_BROKEN_WORD = re.compile(r"(\w{0,40})[\x02\ufffe\xad]\s*(\w*)")  # PDFium's marks for a hyphen at the end of a line.
_JAPANESE = re.compile("[\u3000-\u9fff\uff01-\uff5e]")


def read_pdf(data: bytes, name: str) -> tuple[str, list[int]]:
    """A paragraph a line, then any headers and footers. Also the numbers of the pages that are only pictures."""
    import pypdfium2

    pages, scanned = [], []
    try:
        with _PDFIUM, pypdfium2.PdfDocument(data) as document:
            limits.require_within(len(document), limits.PAGES, "pages", name)
            for length in accumulate(page.get_textpage().count_chars() for page in document):
                limits.require_within(length, limits.DOCUMENT_CHARACTERS, "characters or more", name)
            for number, page in enumerate(document, 1):
                pages.append(read_page(page))
                has_words = any(not line.text.isdecimal() for line in pages[-1].lines)
                if not has_words and any(page.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_IMAGE])):
                    scanned.append(number)
    except pypdfium2.PdfiumError as error:
        if "password" in str(error).lower():
            raise InputError(f"{name}: is a PDF with a password; save a copy without one") from None
        raise InputError(f"{name}: not a readable PDF ({first_line(error)}); save it again") from None
    body, headers = body_and_headers(pages)
    if not body and not headers:
        raise InputError(f"{name}: is a PDF with no text, such as a scan; run OCR on it, or ask for the original")
    text = "".join(line.text + _separator(body, index) for index, line in enumerate(body))
    return _BROKEN_WORD.sub(_rejoined, "\n".join([text, *(f"{header}\n" for header in headers)])), scanned


def _separator(lines: list[Line], index: int) -> str:
    if index + 1 == len(lines) or not _is_wrapped(lines, index):
        return "\n"
    return "" if _JAPANESE.match(lines[index].text[-1]) or re.search(r"\w-\Z", lines[index].text) else " "


def _is_wrapped(lines: list[Line], index: int) -> bool:
    """The next line goes on in lower case, or it is not set off and its first word would not have fitted."""
    line, following = lines[index], lines[index + 1]
    if following.text[0].islower() or line.text[-1] in "\x02\ufffe":
        return True
    if _is_set_off(lines, index):
        return False
    letters = 2 if _JAPANESE.match(following.text) else len(following.text.split()[0]) + 2
    word = (following.box.right - following.box.left) * letters / len(following.text)
    return line.box.right + word > _column_edge(lines, index)


def _is_set_off(lines: list[Line], index: int) -> bool:
    """Space or an indent comes before the next line."""
    line, following = lines[index], lines[index + 1]
    steps = (upper.box.bottom - lower.box.bottom for upper, lower in pairwise(lines[max(0, index - 1) : index + 3]))
    spacing = min((step for step in steps if step > line.box.height / 2), default=math.inf)
    is_indented = following.box.left > line.box.left + line.box.height * 0.7 and line.box.shares_column(following.box)
    has_space = line.box.bottom - following.box.bottom > 1.35 * spacing
    return has_space or (is_indented and bool(_ENDS_SENTENCE.search(line.text)))


def _column_edge(lines: list[Line], index: int) -> float:
    """Where the nearest line ends that was clearly wrapped, or else the longest nearby. A page may mix widths."""
    box = lines[index].box
    nearby = range(max(0, index - _NEARBY), min(len(lines) - 1, index + _NEARBY))
    column = [other for other in nearby if lines[other].box.shares_column(box) and _is_long(lines[other])]
    wrapped = [other for other in column if _runs_on(lines[other], lines[other + 1])]
    if wrapped:
        return min((abs(other - index), lines[other].box.right) for other in wrapped)[1]
    return max((lines[other].box.right for other in column), default=math.inf)


def _is_long(line: Line) -> bool:
    return line.box.right - line.box.left > _NARROWEST_COLUMN * line.box.height


def _runs_on(line: Line, following: Line) -> bool:
    return following.text[0].islower() or abs(line.box.right - following.box.right) < 1


def _rejoined(broken: re.Match[str]) -> str:
    """The hyphen of "beauti-ful" goes, and that of "well-known" stays."""
    from wordfreq import zipf_frequency

    first, second = broken.groups()
    are_words = min(zipf_frequency(first, "en"), zipf_frequency(second, "en")) >= 3
    return f"{first}-{second}" if are_words and zipf_frequency(first + second, "en") < 2.5 else first + second
