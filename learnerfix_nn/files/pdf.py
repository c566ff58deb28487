"""The text of a PDF, with its printed lines joined into paragraphs again."""

import re
import threading
import unicodedata
from itertools import pairwise

from learnerfix_nn.errors import InputError, first_line
from learnerfix_nn.files import limits

_PDFIUM = threading.Lock()  # It is not thread-safe.
_FULL_LINE = 0.85  # Of the longest line's characters. Letters differ in width.
_PAGE_NUMBER = re.compile(r"[-–\s]*(?:page\s*)?\d{1,4}(?:\s*(?:/|of)\s*\d+)?[-–\s]*", re.IGNORECASE)
_BROKEN_WORD = re.compile(r"(\w{0,40})[\x02\ufffe\xad]\s*(\w*)")  # PDFium's marks for a hyphen at the end of a line.
_JAPANESE = re.compile("[\u3000-\u9fff\uff01-\uff5e]")


def read_pdf(data: bytes, name: str) -> tuple[str, list[int]]:
    """A paragraph a line, and the numbers of the pages that show something but have no text."""
    import pypdfium2

    lines: list[str] = []
    scanned, length = [], 0
    try:
        with _PDFIUM, pypdfium2.PdfDocument(data) as document:
            for number, page in enumerate(document, 1):
                text = page.get_textpage().get_text_range()
                length += len(text)
                limits.require_within(length, limits.DOCUMENT_CHARACTERS, "characters or more", name)
                page_lines = _printed_lines(text)
                if not page_lines and any(page.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_IMAGE])):
                    scanned.append(number)
                lines += page_lines
    except pypdfium2.PdfiumError as error:
        if "password" in str(error).lower():
            raise InputError(f"{name}: is a PDF with a password; save a copy without one") from None
        raise InputError(f"{name}: not a readable PDF ({first_line(error)}); save it again") from None
    if not lines:
        raise InputError(f"{name}: is a PDF with no text, such as a scan; run OCR on it, or ask for the original")
    return _BROKEN_WORD.sub(_rejoined, _paragraphs(lines)), scanned


def _printed_lines(page: str) -> list[str]:
    page = re.sub("[\ufb00-\ufb06]", lambda ligature: unicodedata.normalize("NFKC", ligature.group()), page)
    lines = [line.strip() for line in re.split(r"[\r\n]+|(?<=[\x02\ufffe])", page) if line.strip()]
    edges = (0, len(lines) - 1)
    return [line for index, line in enumerate(lines) if not (index in edges and _PAGE_NUMBER.fullmatch(line))]


def _paragraphs(lines: list[str]) -> str:
    """A line was wrapped if the next goes on in lower case, or if the next word would not have fitted on it."""
    full = _FULL_LINE * max(map(len, lines))
    pieces = []
    for line, following in pairwise(lines):
        if _JAPANESE.match(line[-1]):
            pieces.append(line if len(line) >= full else line + "\n")
        elif following[0].islower() or len(line) + len(following.split()[0]) >= full:
            pieces.append(line if re.search(r"\w-$", line) else line + " ")
        else:
            pieces.append(line + "\n")
    return "".join(pieces) + lines[-1] + "\n"


def _rejoined(broken: re.Match[str]) -> str:
    """The hyphen of "beauti-ful" goes, and that of "well-known" stays."""
    from wordfreq import zipf_frequency

    first, second = broken.groups()
    are_words = min(zipf_frequency(first, "en"), zipf_frequency(second, "en")) >= 3
    return f"{first}-{second}" if are_words and zipf_frequency(first + second, "en") < 2.5 else first + second
