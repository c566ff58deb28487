"""Marks that several test files share."""

import pytest


def slow_but(quick, cases):
    """Cases of which `make test` runs only the quick ones, and `make test-all` the rest."""
    return [pytest.param(case, marks=() if case in quick else pytest.mark.slow) for case in cases]
