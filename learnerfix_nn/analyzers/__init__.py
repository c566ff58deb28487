"""Analyzers other than the `syntax` task, behind the same protocol."""
