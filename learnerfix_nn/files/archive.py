"""The zip files that Word and Excel save."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager

from learnerfix_nn.errors import InputError, first_line
from learnerfix_nn.files import limits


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
    except (zipfile.BadZipFile, zlib.error, OSError, LookupError, ValueError, SyntaxError, RuntimeError) as error:
        raise InputError(f"{name}: not a readable {kind} file ({first_line(error)})") from None
