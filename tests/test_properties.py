import sys
from types import ModuleType, SimpleNamespace

from hypothesis import given, settings
from hypothesis import strategies as st
from properties import pytest_collection_modifyitems


def recorder():
    drawn = []

    @settings(max_examples=40)
    @given(st.lists(st.integers() | st.text(), min_size=5))
    def record(values):
        drawn.append(values)

    return record, drawn


def test_examples_do_not_depend_on_what_is_imported(tmp_path_factory, monkeypatch):
    record, drawn = recorder()
    record()
    path = tmp_path_factory.mktemp("source") / "literals.py"
    path.write_text(f"NUMBERS = {list(range(1000, 1300))}\nWORDS = {[f'w{n}' for n in range(300)]}")
    monkeypatch.setitem(sys.modules, "literals", ModuleType("literals"))
    sys.modules["literals"].__file__ = str(path)
    record()
    assert drawn[:40] == drawn[40:]


def test_the_examples_option_overrides_a_tests_own_number():
    record, drawn = recorder()
    pytest_collection_modifyitems(SimpleNamespace(getoption=lambda name: 45), [SimpleNamespace(obj=record)])
    record()
    assert len(drawn) == 45
