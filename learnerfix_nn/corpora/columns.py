"""A record as Arrow columns. It stands apart from the schema, which inference needs, as datasets is slow to import."""

from datasets import Features, List, Value

from learnerfix_nn.text.document import Token

_TEXT, _NUMBER = Value("string"), Value("int32")
SENTENCES = List(List({name: _NUMBER if kind is int else _TEXT for name, kind in Token.__annotations__.items()}))
RECORD = Features(
    id=_TEXT,
    text=_TEXT,
    edits=List({"start": _NUMBER, "end": _NUMBER, "replacement": _TEXT, "kind": _TEXT}),
    sentences=SENTENCES,
    candidates=List({"text": _TEXT, "score": Value("float64"), "system": _TEXT}),
    annotators=List(List({"start": _NUMBER, "end": _NUMBER, "corrections": List(_TEXT), "kind": _TEXT})),
    proposals=List({"start": _NUMBER, "end": _NUMBER, "replacement": _TEXT, "prob": Value("float32")}),
)
