"""What a file is, by its bytes before its name, and what to do with one that we cannot read."""

import io
import re
import zipfile
from pathlib import PurePath

from learnerfix_nn.errors import InputError

_AS_WORD, _AS_EXCEL = "save it as .docx", "save it as .xlsx or CSV"
_PICTURE = "a picture; type its text, or run OCR on it"
_ADVICE = {
    ".doc .dot": f"a Word 97-2003 file; {_AS_WORD}",
    ".xls .xlsb": f"an Excel file in a binary format; {_AS_EXCEL}",
    ".ods": f"an OpenDocument spreadsheet; {_AS_EXCEL}",
    ".pages": "an Apple Pages file; export it as Word (.docx)",
    ".numbers": "an Apple Numbers file; export it as Excel (.xlsx)",
    ".gdoc": "a link to Google Docs, without the text; download the document as .docx",
    ".gsheet .gform": "a link to Google Sheets or Forms, without the text; download the sheet as .xlsx",
    ".url .webloc .lnk": "a shortcut, without the text; download the document that it leads to",
    ".wps .wpd .jtd .hwp .one .epub": f"a document in a format that we do not read; {_AS_WORD} or PDF",
    ".ppt .pptx .odp .key": "a presentation; export it as PDF",
    ".zip .7z .rar .tar .gz .tgz": "an archive; unpack it, and give the folder",
    ".png .jpg .jpeg .gif .heic .webp .bmp .tif .tiff": _PICTURE,
    ".mp3 .m4a .wav .ogg .mp4 .mov .webm": "a recording; give a transcript",
}
_ADVICE_BY_SUFFIX = {suffix: advice for suffixes, advice in _ADVICE.items() for suffix in suffixes.split()}
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"  # Of old Office files, and of encrypted new ones.
_STREAMS = {
    "EncryptedPackage": "an Office file with a password; save a copy without one",
    "WordDocument": _ADVICE_BY_SUFFIX[".doc"],
    "Workbook": _ADVICE_BY_SUFFIX[".xls"],
}
_PICTURE_OPENING = re.compile(rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|RIFF....WEBP|....ftyphei", re.DOTALL)
_BINARY_KINDS = {".docx": "docx", ".docm": "docx", ".odt": "odt", ".xlsx": "xlsx", ".xlsm": "xlsx", ".pdf": "pdf"}


def identify(name: str, data: bytes) -> str:
    """Tell which a file is: docx, odt, xlsx, pdf, rtf or text."""
    suffix = PurePath(name).suffix.lower()
    if data.startswith(b"PK\x03\x04") and (kind := _zipped_kind(data)):
        return kind
    if data.lstrip()[:5] in (b"%PDF-", b"{\\rtf"):
        return "pdf" if data.lstrip().startswith(b"%") else "rtf"
    if advice := _advice(suffix, data):
        raise InputError(f"{name}: is {advice}")
    return _BINARY_KINDS.get(suffix, "text") if data else "text"


def advice_for(suffix: str) -> str | None:
    """Say what to do with a kind of file that cannot be read, if its suffix is a known one."""
    return _ADVICE_BY_SUFFIX.get(suffix)


def _advice(suffix: str, data: bytes) -> str | None:
    if data.startswith(_COMPOUND_FILE):
        found = (advice for stream, advice in _STREAMS.items() if stream.encode("utf-16-le") in data)
        return next(found, advice_for(suffix) or f"an old Office file; {_AS_WORD} or .xlsx")
    if _PICTURE_OPENING.match(data):
        return _PICTURE
    if data.startswith(b"PK\x03\x04") and suffix not in _BINARY_KINDS:
        return advice_for(suffix) or advice_for(".zip")
    return advice_for(suffix)


def _zipped_kind(data: bytes) -> str | None:
    try:
        members = zipfile.ZipFile(io.BytesIO(data)).namelist()
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        return None
    if any(member.startswith("word/document") for member in members):
        return "docx"
    if "xl/workbook.xml" in members:
        return "xlsx"
    return "odt" if b"application/vnd.oasis.opendocument.text" in data[:200] else None
