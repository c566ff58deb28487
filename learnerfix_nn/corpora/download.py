"""Fetching a corpus into the data folder, whole or not at all."""

import http.client
import json
import shutil
import tarfile
import tempfile
import urllib.request
import zlib
from collections.abc import Callable
from pathlib import Path, PurePosixPath
from typing import IO
from zipfile import BadZipFile

from tqdm import tqdm

from learnerfix_nn.corpora.catalogue import Corpus
from learnerfix_nn.corpora.conversions import Documents
from learnerfix_nn.errors import InputError, first_line
from learnerfix_nn.storage import atomic

MAX_BYTES = 1 << 30  # Packed or unpacked.
_TIMEOUT_SECONDS = 60
_ONE_DEV_IN = 32


def is_complete(corpus: Corpus, folder: Path) -> bool:
    """Whether the folder has files for every split of the corpus."""
    return all(any(folder.glob(corpus.pattern.format(split=split))) for split in corpus.splits)


def download(corpus: Corpus, root: Path) -> Path:
    """Fetch a corpus into its folder under the data root, and give that folder."""
    target = root / str(corpus.folder)
    if target.exists() and any(target.iterdir()):
        raise InputError(f"{target} is in the way: move it, then download again")
    with atomic(target) as draft:
        published = draft.with_name("published") if corpus.convert else draft
        for url in (str(corpus.url), *corpus.more_urls):
            fetch_into(url, published)
        if corpus.convert:
            _convert(corpus, corpus.convert, published, draft)
        if not is_complete(corpus, draft):
            raise InputError(f"{corpus.url} does not hold the files of this corpus")
    return target


def fetch_into(url: str, folder: Path) -> None:
    """Download a file into a folder, or unpack an archive there."""
    folder.mkdir(exist_ok=True)
    try:
        if url.endswith((".tar.gz", ".tgz")):
            with tempfile.TemporaryFile(dir=folder.parent) as archive:
                _fetch(url, archive)
                archive.seek(0)
                _unpack(archive, folder)
        else:
            with (folder / url.rpartition("/")[2]).open("wb") as file:
                _fetch(url, file)
    except (OSError, EOFError, InputError, http.client.HTTPException, tarfile.TarError, zlib.error) as error:
        raise InputError(f"cannot download {url}: {first_line(error)}") from None


def _convert(corpus: Corpus, convert: Callable[[Path], Documents], published: Path, folder: Path) -> None:
    """Write each split's file, beside any licence. An article's versions, NAME-ele and NAME-adv, stay together."""
    lines: dict[str, list[str]] = {split: [] for split in corpus.splits}
    try:
        for document in convert(published):
            is_dev = "dev" in lines and zlib.crc32(document["id"].rsplit("-", 1)[0].encode()) % _ONE_DEV_IN == 0
            lines["dev" if is_dev else "train"].append(json.dumps(document) + "\n")
    except (ValueError, KeyError, BadZipFile) as error:
        raise InputError(f"{corpus.url} does not hold the files of this corpus ({first_line(error)})") from None
    folder.mkdir()
    for split in filter(lines.get, lines):
        (folder / corpus.pattern.format(split=split)).write_text("".join(lines[split]), encoding="utf-8")
    for licence in filter(Path.is_file, published.glob("LICEN*")):
        shutil.copy(licence, folder)


def _fetch(url: str, file: IO[bytes]) -> None:
    with urllib.request.urlopen(url, timeout=_TIMEOUT_SECONDS) as response:
        size = int(response.headers.get("Content-Length", 0)) or None
        with tqdm(desc=url.rpartition("/")[2], total=size, unit="B", unit_scale=True) as bar:
            while chunk := response.read(1 << 16):
                bar.update(file.write(chunk))
                if file.tell() > MAX_BYTES:
                    raise InputError("it is far larger than the corpus")
    if size and file.tell() != size:
        raise InputError(f"it stopped after {file.tell()} of {size} bytes")


def _unpack(file: IO[bytes], folder: Path) -> None:
    """Plain files only, less the archive's top folder. Links and permissions are left behind."""
    unpacked = 0
    with tarfile.open(fileobj=file) as archive:
        for member in archive:
            name = PurePosixPath(member.name)
            target = folder.joinpath(*name.parts[1:])
            if name.is_absolute() or ".." in name.parts or not target.resolve().is_relative_to(folder.resolve()):
                raise InputError(f"its entry '{member.name}' points outside its folder")
            unpacked += member.size
            if unpacked > MAX_BYTES:
                raise InputError("it unpacks to far more than the corpus")
            if member.isfile() and len(name.parts) > 1 and (source := archive.extractfile(member)):
                target.parent.mkdir(parents=True, exist_ok=True)
                with target.open("wb") as copy:
                    shutil.copyfileobj(source, copy)
