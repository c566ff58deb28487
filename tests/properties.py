"""A pytest plugin that makes the property tests draw the same examples on every machine.

`pytest -m hypothesis --examples 20000` runs each of them, alone, with that many.
"""

from hypothesis import HealthCheck, settings
from hypothesis.internal.conjecture import providers
from hypothesis.internal.constants_ast import Constants

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    max_examples=150,
    deadline=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")

# A seed is not enough. Hypothesis also draws the literals of whichever of our modules are imported so far, and that
# depends on which tests this process ran before. It has no setting to stop that.
providers._get_local_constants = Constants


def pytest_addoption(parser):
    parser.addoption("--examples", type=int, help="how many examples each property test draws")


def pytest_collection_modifyitems(config, items):
    """A profile would not do, since a test's own `@settings` overrides it."""
    if count := config.getoption("examples"):
        for item in items:
            if current := getattr(item.obj, "_hypothesis_internal_use_settings", None):
                item.obj._hypothesis_internal_use_settings = settings(current, max_examples=count)
