"""The zip files of XML that office programs save."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from learnerfix_nn.errors import InputError, first_line
from learnerfix_nn.files import limits

_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, LookupError, ValueError, SyntaxError, RuntimeError)


@contextmanager
def office_file(data: bytes, name: str, kind: str) -> Iterator[zipfile.ZipFile]:
    """Whatever goes wrong in the block is put down to the file."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            size = sum(member.file_size for member in archive.infolist())  # No more than this is ever read.
            limits.require_within(size, limits.UNZIPPED_BYTES, "bytes when unzipped", name)
            yield archive
    except InputError:
        raise
    except (*_DAMAGE, TypeError, AttributeError) as error:  # Libraries raise these two on a missing element.
        raise InputError(f"{name}: not a readable {kind} file ({first_line(error)}); save it again") from None


def count_in_xml(archive: zipfile.ZipFile, *marks: bytes) -> int:
    """Count some bytes in the XML parts, in far less time and memory than parsing them takes."""
    count = 0
    for member in archive.infolist():
        if member.filename.endswith(".xml"):
            with archive.open(member) as part:
                while chunk := part.read(1 << 22):
                    count += sum(map(chunk.count, marks))
    return count


def parse_xml(data: bytes) -> Any:
    """Parse a part of an office file, and refuse one that declares entities."""
    from lxml import etree

    root = etree.fromstring(data, etree.XMLParser(resolve_entities=False, no_network=True))
    declarations = root.getroottree().docinfo.internalDTD
    if declarations is not None and declarations.entities():
        raise ValueError("it declares XML entities")
    return root


def local_name(element: Any) -> str:
    """Give an element's tag without its namespace."""
    return str(element.tag).rpartition("}")[2]
