"""The JSON API's bodies. Requests are checked against them. Records come from the commands, and are only described."""

from typing import Any

from pydantic import BaseModel, ConfigDict, Field, JsonValue, StrictInt, create_model

from learnerfix_nn.tasks.proofread.cases import Case, CaseEdit
from learnerfix_nn.tasks.spell.results import TaggedWord
from learnerfix_nn.text.document import Token
from learnerfix_nn.text.edits import Edit


class Document(BaseModel):
    text: str
    id: StrictInt | str | None = Field(None, description="Given back in the record. By default its place, from 1.")


class Candidate(BaseModel):
    text: str
    score: float | None = None
    system: str | None = None


class NBestList(BaseModel):
    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: dict[str, JsonValue]

    source: str
    candidates: list[Candidate | str]


class NewCase(BaseModel):
    before: str
    after: str


class AddedCases(BaseModel):
    added: list[Case] = Field(description="Empty if the base had the case already.")


class Refusal(BaseModel):
    detail: str


class _Record(BaseModel):
    id: int | str
    text: str


class CorrectionRecord(_Record):
    corrected: str
    edits: list[Edit]


class SpellRecord(CorrectionRecord):
    tokens: list[TaggedWord]


class ProofreadRecord(_Record):
    corrected: str
    edits: list[CaseEdit]
    alternatives: list[str]
    undecided: list[CaseEdit]


class SlashRecord(_Record):
    slashed: str
    breaks: list[int]


_TOKEN_FIELDS: dict[str, Any] = dict(Token.__annotations__)
_Token: Any = create_model("Token", **_TOKEN_FIELDS)  # An object, where pydantic would take the tuple for an array.


class SyntaxRecord(_Record):
    sentences: list[list[_Token]]


class RerankRecord(BaseModel):
    model_config = ConfigDict(extra="allow")

    source: str
    candidates: list[Candidate]
    corrected: str


_RECORDS = {"spell": SpellRecord, "proofread": ProofreadRecord, "slash": SlashRecord, "syntax": SyntaxRecord}


def record_schema(task: str) -> Any:
    """Give the schema of a task's JSON record."""
    return _RECORDS.get(task, CorrectionRecord)
