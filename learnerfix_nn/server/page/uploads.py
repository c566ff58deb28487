"""A file that the page has opened."""

from pathlib import PurePath
from typing import Annotated, Any

from pydantic import Base64Bytes, BaseModel, Field

from learnerfix_nn.files import tables
from learnerfix_nn.files.documents import read_upload
from learnerfix_nn.files.kinds import identify
from learnerfix_nn.files.markup import Typeset

_Label = Annotated[str, Field(max_length=1000)]


class Upload(BaseModel):
    name: _Label  # Its suffix tells the kind of file. It is never opened.
    data: Base64Bytes
    column: _Label | None = None


def open_upload(upload: Upload) -> dict[str, Any]:
    """Give a file's texts. A table gives its headings, and its texts only once one of those is chosen."""
    name, data, column = upload.name, upload.data, upload.column
    is_table = identify(name, data) == "xlsx" or PurePath(name).suffix.lower() in tables.SUFFIXES
    headings = tables.headings(data, name) if is_table and data else []
    essays, omissions = ([], []) if headings and not column else read_upload(name, data, column)
    texts = [{"name": str(e.id), "text": e.text, "isTypeset": isinstance(e.text, Typeset)} for e in essays]
    return {"texts": texts, "omissions": omissions, "headings": headings}
